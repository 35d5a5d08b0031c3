"""Turn a claim into a minimal automaton for one graph and one decomposition."""

from dataclasses import replace
from functools import reduce
from textwrap import shorten

from gcmc_teach.errors import TooLargeError
from gcmc_teach.logic import atoms
from gcmc_teach.logic.assembly import Assembly
from gcmc_teach.logic.automata import Automaton, AutomatonBuilder
from gcmc_teach.logic.rewriting import (
    among_neighbours,
    conjuncts,
    holds_neighbours,
    membership,
    narrowed,
)
from gcmc_teach.logic.syntax import (
    CONNECTIVES,
    BoundVariable,
    Claim,
    Connective,
    Count,
    Exists,
    IsConnected,
    IsMember,
    Negation,
    Neighbours,
    SetOperation,
)
from gcmc_teach.runtime.progress import Progress

#: The entries of tables that one formula may cost: a few seconds, and more on a large graph.
MOST_ENTRIES, ENTRIES_PER_VERTEX = 750_000, 4_000


class FormulaCompiler:
    """Compiles the parts of a formula, and keeps each one's automaton in `automata`."""

    def __init__(self, plan: Assembly, progress: Progress) -> None:
        self.automata: dict[Claim, Automaton] = {}
        self._plan, self._progress = plan, progress
        self._builder = AutomatonBuilder(plan, self._spend)
        self._limit = MOST_ENTRIES + ENTRIES_PER_VERTEX * len(plan.bits)
        self._spent, self._due = 0, 0
        self._open: list[str] = []

    def accepting(self, claim: Claim) -> Automaton:
        """The claim's automaton, with only the states that some set which meets it reaches."""
        whole = self._automaton(claim)
        return self._builder.minimal(0, whole.tables, [truth or None for truth in whole.truths])

    def _spend(self, entries: int) -> None:
        self._spent += entries
        if self._spent < self._due:
            return
        self._due, part = self._spent + 5_000, shorten(self._open[-1], 100, placeholder=" ...")
        if self._spent > self._limit:
            bag = max(self._plan.bits.values()).bit_length()
            raise TooLargeError(
                f"the tables for this part of the formula grew past {self._limit:,} entries:\n"
                f"  {part}\nThe decomposition has bags of {bag} "
                "vertices. Try a narrower graph, fewer loops inside each other, or Sized in "
                "place of a large number beside len(S)"
            )
        self._progress.tick(f"compiling {shorten(part, 50, placeholder=' ...')}")

    def _automaton(self, claim: Claim) -> Automaton:
        if claim not in self.automata:
            self._open.append(claim.text)
            self._spend(len(self._plan.shapes) * 2)
            self.automata[claim] = self._compile(claim)
            self._open.pop()
        return self.automata[claim]

    def _compile(self, claim: Claim) -> Automaton:
        builder, text = self._builder, claim.text
        match claim:
            case Negation():
                return self._automaton(claim.claim).negated()
            case Connective(symbol=symbol):
                operands = map(self._automaton, claim.claims)
                return reduce(lambda a, b: builder.product(a, b, CONNECTIVES[symbol]), operands)
            case Exists() if (simpler := narrowed(claim)) is not claim:
                return self._automaton(simpler)
            case Exists(variable=variable):
                within: Claim = IsMember(text, variable, claim.domain)
                if not variable.is_vertex:
                    within = Count(text, SetOperation("-", variable, claim.domain), "==", 0)
                inner = self._automaton(Connective(text, "and", (within, *conjuncts(claim.claim))))
                return builder.projection(inner, variable.bit)
            case IsMember(members=Neighbours(of=other)) if other != claim.vertex:
                return atoms.adjacency(builder, other.bit | claim.vertex.bit)
            case IsMember():
                return self._automaton(membership(claim))
            case Count() if near := among_neighbours(claim.members):
                return atoms.degree(builder, claim, *near)
        assert isinstance(claim, Count | IsConnected)
        if holds_neighbours(claim.members):
            return self._named(claim)
        if isinstance(claim, Count):
            return atoms.counting(builder, claim)
        return atoms.connectivity(builder, claim.members)

    def _named(self, claim: Count | IsConnected) -> Automaton:
        """A claim about a set with N(v) in it: some X equals that set, and the claim holds of X."""
        text, free = claim.text, 1 << atoms.variables_in(claim.members).bit_length()
        copy, v = BoundVariable(free, is_vertex=False), BoundVariable(2 * free, is_vertex=True)
        alike = Connective(text, "==", (IsMember(text, v, copy), IsMember(text, v, claim.members)))
        equal = self._builder.projection(self._automaton(alike).negated(), v.bit).negated()
        about = self._automaton(replace(claim, members=copy))
        return self._builder.projection(
            self._builder.product(equal, about, CONNECTIVES["and"]), copy.bit
        )
