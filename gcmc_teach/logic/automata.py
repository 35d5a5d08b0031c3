"""Automata on the pieces of one graph, and the operations of logic on them.

An automaton reads S and its free variables at the leaves, and has a table at each join. Each state
also has a *context*: the part of S on the piece's boundary. Two states can meet only if their
contexts agree. Without this, a state would have to say what happens for every such part.

A rule is missing where the input is not well formed, as when a vertex variable has two vertices.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from gcmc_teach.logic.assembly import Assembly, Join, Leaf, submasks

#: At a join, from the states of the two halves. At a leaf, from the context and the variables that
#: hold its vertex.
Rules: TypeAlias = dict[tuple[int, int], int]
#: Each state's context, and what it remembers. Interned, so compared by identity.
_States: TypeAlias = tuple[tuple[int, Any], ...]


@dataclass(frozen=True, eq=False)
class PieceTable:
    rules: Rules
    contexts: tuple[int, ...]


@dataclass(frozen=True)
class Automaton:
    """A table for each piece, and the truth of each state of the last."""

    variables: int
    tables: Sequence[PieceTable]
    truths: tuple[bool, ...]

    def negated(self) -> "Automaton":
        return replace(self, truths=tuple(not truth for truth in self.truths))


@dataclass
class AutomatonBuilder:
    """Makes minimal automata for one assembly. `spend` hears of all work, and may raise."""

    plan: Assembly
    spend: Callable[[int], None]
    _tables: dict[Any, PieceTable] = field(default_factory=dict)

    def build(
        self,
        variables: int,
        at_leaf: Callable[..., Any],
        at_join: Callable[..., Any],
        truth: Callable[[Any], bool | None],
        operands: Sequence[Automaton] = (),
    ) -> Automaton:
        """The automaton whose states are what can be remembered, from the leaves up.

        The memories come from `at_leaf(shape, context, marks, *rules)` and `at_join(shape, left,
        right, *rules)`, with the rules of each operand at that piece. None means not well formed.
        """
        states: list[_States] = []
        tables: list[PieceTable] = []
        known: dict[Any, tuple[_States, PieceTable]] = {}
        interned: dict[_States, _States] = {}
        pieces = zip(self.plan.shapes, self.plan.halves, *(x.tables for x in operands), strict=True)
        for shape, halves, *given in pieces:
            below = [states[half] for half in halves]
            key = (shape, *given, *map(id, below))
            if key not in known:
                rules = [table.rules for table in given]
                if isinstance(shape, Leaf):
                    found = self._leaf(shape, variables, at_leaf, rules)
                else:
                    found = self._join(shape, below[0], below[1], at_join, rules)
                listed = tuple(sorted(set(found.values())))
                number = {state: k for k, state in enumerate(listed)}
                table = self._table({pair: number[s] for pair, s in found.items()}, listed)
                known[key] = interned.setdefault(listed, listed), table
            states.append(known[key][0])
            tables.append(known[key][1])
        return self.minimal(variables, tables, [truth(memory) for _, memory in states[-1]])

    def _leaf(
        self, shape: Leaf, variables: int, at_leaf: Callable[..., Any], rules: list[Rules]
    ) -> dict[tuple[int, int], Any]:
        seen, variables = shape.own | shape.later, variables if shape.own else 0
        self.spend(2 << (seen.bit_count() + variables.bit_count()))
        return {
            (context, marks): (context, memory)
            for context in submasks(seen)
            for marks in submasks(variables)
            if (memory := at_leaf(shape, context, marks, *rules)) is not None
        }

    def _join(
        self,
        shape: Join,
        left: _States,
        right: _States,
        at_join: Callable[..., Any],
        rules: list[Rules],
    ) -> dict[tuple[int, int], Any]:
        shared, kept, found = shape.shared, ~shape.added, {}
        agreeing = defaultdict(list)
        for b, (context, memory) in enumerate(right):
            agreeing[context & shared].append((b, context, memory))
        self.spend(sum(len(agreeing[context & shared]) for context, _ in left))
        for a, (context, one) in enumerate(left):
            for b, beside, other in agreeing[context & shared]:
                if (memory := at_join(shape, one, other, *rules)) is not None:
                    found[a, b] = (context | beside) & kept, memory
        return found

    def _table(self, rules: Rules, states: Sequence[tuple[int, Any]]) -> PieceTable:
        contexts = tuple(context for context, _ in states)
        return self._tables.setdefault((contexts, *rules.items()), PieceTable(rules, contexts))

    def minimal(
        self, variables: int, tables: Sequence[PieceTable], truths: Sequence[bool | None]
    ) -> Automaton:
        """Merge, from the root down, the states whose rows agree. A truth of None is dropped."""
        kept = tuple(sorted({truth for truth in truths if truth is not None}))
        classes = {len(tables) - 1: tuple(-1 if t is None else kept.index(t) for t in truths)}
        merged, known = list(tables), dict[Any, Any]()
        for k in reversed(range(len(tables))):
            halves = self.plan.halves[k]
            key: tuple[Any, ...] = (
                tables[k],
                classes.pop(k),
                *(tables[half].contexts for half in halves),
            )
            if key not in known:
                known[key] = self._merged(*key)
            merged[k], below = known[key]
            classes.update(zip(halves, below, strict=True))
        return Automaton(variables, merged, kept)

    def _merged(
        self, table: PieceTable, classes: tuple[int, ...], *halves: tuple[int, ...]
    ) -> tuple[PieceTable, list[tuple[int, ...]]]:
        """The table on these classes, and the classes of each half's states. -1 is useless."""
        rules = {pair: classes[c] for pair, c in table.rules.items() if classes[c] >= 0}
        below = []
        for side, contexts in enumerate(halves):
            rows = [[context] for context in contexts]
            for pair, c in rules.items():
                rows[pair[side]] += pair[1 - side], c
            number: dict[tuple[int, ...], int] = {}
            below.append(
                tuple(number.setdefault(tuple(r), len(number)) if r[1:] else -1 for r in rows)
            )
        if halves:
            rules = dict(
                sorted({(below[0][a], below[1][b]): c for (a, b), c in rules.items()}.items())
            )
        context_of = dict(zip(classes, table.contexts, strict=True))
        return self._table(rules, [(context_of[c], c) for c in sorted(context_of) if c >= 0]), below

    def product(
        self, one: Automaton, other: Automaton, connective: Callable[[bool, bool], bool]
    ) -> Automaton:
        """Run two automata side by side."""

        def at_leaf(_: Leaf, context: int, marks: int, first: Rules, second: Rules) -> Any:
            a = first.get((context, marks & one.variables))
            b = second.get((context, marks & other.variables))
            return None if a is None or b is None else (a, b)

        def at_join(_: Join, left: Any, right: Any, first: Rules, second: Rules) -> Any:
            a, b = first.get((left[0], right[0])), second.get((left[1], right[1]))
            return None if a is None or b is None else (a, b)

        def truth(pair: tuple[int, int]) -> bool:
            return connective(one.truths[pair[0]], other.truths[pair[1]])

        return self.build(one.variables | other.variables, at_leaf, at_join, truth, (one, other))

    def projection(self, inner: Automaton, bit: int) -> Automaton:
        """The subset construction: remember every state that some value of a variable reaches."""

        def reached(states: set[Any]) -> tuple[int, ...] | None:
            return tuple(sorted(states - {None})) or None

        def at_leaf(_: Leaf, context: int, marks: int, rules: Rules) -> Any:
            return reached({rules.get((context, marks)), rules.get((context, marks | bit))})

        def at_join(_: Join, left: Any, right: Any, rules: Rules) -> Any:
            if (pairs := len(left) * len(right)) > 16:
                self.spend(pairs // 16)
            return reached({rules.get((a, b)) for a in left for b in right})

        def truth(states: tuple[int, ...]) -> bool:
            return any(inner.truths[state] for state in states)

        return self.build(inner.variables & ~bit, at_leaf, at_join, truth, (inner,))
