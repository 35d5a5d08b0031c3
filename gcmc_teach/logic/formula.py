"""A constraint stated in one line of logic (lesson 16)."""

from collections.abc import Iterable, Set
from copy import copy
from typing import NamedTuple, Self

import networkx as nx

from gcmc_teach.constraints.base import Bag, Constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.errors import InputError
from gcmc_teach.instance import Vertex, vertex_set
from gcmc_teach.logic.assembly import Assembly, assemble
from gcmc_teach.logic.automata import Automaton
from gcmc_teach.logic.compiling import FormulaCompiler
from gcmc_teach.logic.evaluation import evaluate
from gcmc_teach.logic.parsing import RESERVED, parse
from gcmc_teach.logic.program import AutomatonRun, tabulate
from gcmc_teach.logic.syntax import BoundVariable, Count, NamedSet, parts
from gcmc_teach.runtime.collector import collector_paused
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.runtime.words import set_text
from gcmc_teach.tables.minimal import ClassState, Combinations


class _Compiled(NamedTuple):
    #: The vertices, the edges and the decomposition, if one was given.
    key: tuple[object, ...]
    plan: Assembly
    automaton: Automaton
    table: Combinations


class Formula(Constraint):
    """The sets S of which a formula is true. It is compiled to a dynamic program for each graph.

    A formula is a Python expression, which is read and never run. It is made of:

    - the sets `S`, `V`, `N(v)` (the neighbours of v), any set given by keyword, and `A - B`,
      `A & B` and `A | B`;
    - `all(...)` and `any(...)` over `for v in A` or `for X in subsets(A)`, with `if` and with
      several `for`;
    - `v in A`, `v not in A`, `u == v`, `u != v`, `edge(u, v)`, `connected(A)` (true of the empty
      set), `len(A)` compared with a whole number, and `len(A) % k == r`;
    - `and`, `or`, `not`, and `==` or `!=` between truths.

    Parameters
    ----------
    text : str
        The formula: at most 2,000 characters, with at most 8 loops inside each other.
    **sets : iterable of vertices
        The other sets that it names.

    Attributes
    ----------
    text : str
        The formula, on one line.
    sets : dict
        The named sets.

    Raises
    ------
    InputError
        If the text is not a formula. The message marks the place. A solver raises it if a named
        set holds something that is no vertex, and `TooLargeError` if the tables would explode.

    Examples
    --------
    >>> import networkx as nx
    >>> import gcmc_teach as gt
    >>> both = gt.Formula("connected(S) and connected(V - S)")
    >>> gt.solve(nx.cycle_graph(6), nx.cycle_graph(6), both).value
    2.0
    >>> guarded = gt.Formula("all(len(N(t) & S) >= 2 for t in T)", T={"b"})
    >>> guarded.is_feasible(nx.path_graph("abc"), {"a", "c"})
    True
    """

    # Only the copy that `_on` makes for one graph has these.
    _graph: nx.Graph | None = None
    _table: Combinations
    _run: AutomatonRun
    _node: Node

    def __init__(self, text: str, /, **sets: Iterable[Vertex]) -> None:
        if not isinstance(text, str):
            raise InputError(f"a formula is text, in quotes, and not a {type(text).__name__}")
        for name, members in sets.items():
            if name in RESERVED:
                raise InputError(
                    f"{name} has a meaning in every formula; give the set another name"
                )
            if isinstance(members, str) or not isinstance(members, Iterable):
                raise InputError(f"{name} must be a set of vertices, such as {{{members!r}}}")
        self.text = " ".join(text.split())
        self.sets = {name: frozenset(members) for name, members in sets.items()}
        self._claim = parse(self.text, sets)
        variables = (part for part in parts(self._claim) if isinstance(part, BoundVariable))
        self._needs_tables = not all(variable.is_vertex for variable in variables)
        #: The latest compilation for tables, and for `is_feasible`. Copies share it.
        self._latest: dict[bool, _Compiled] = {}

    @property
    def name(self) -> str:
        """The text of the formula."""
        return self.text

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        if graph is self._graph:
            return self._run.accepts(vertices)
        if not self._needs_tables:
            return evaluate(self._claim, graph, {**self._sets_in(graph), "S": frozenset(vertices)})
        compiled = self._compiled(graph, None, Progress(False))  # Subsets are too many to try.
        return AutomatonRun(compiled.plan, compiled.automaton, vertices).accepts(vertices)

    def allows_flip(self, graph: nx.Graph, vertices: Set[Vertex], vertex: Vertex) -> bool:
        if graph is self._graph:
            return self._run.accepts_flip(vertices, vertex)
        return super().allows_flip(graph, vertices, vertex)

    def chosen(self, state: ClassState) -> Bag:
        return state.chosen

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterable[ClassState]:
        return next(iter(self._states().values()))

    def combinations(
        self, graph: nx.Graph, bag: Bag, state: ClassState, child_bags: tuple[Bag, ...]
    ) -> Iterable[tuple[ClassState, ...]]:
        return self._states()[self._node][state]

    def _states(self) -> Combinations:
        if self._graph is None:
            raise InputError("a formula's states depend on the decomposition: see build_tables")
        return self._table

    def _on(self, graph: nx.Graph, tree: TreeDecomposition, progress: Progress) -> Self:
        compiled, ready = self._compiled(graph, tree, progress), copy(self)
        ready._graph, ready._table = graph, compiled.table
        ready._run = AutomatonRun(compiled.plan, compiled.automaton)
        return ready

    def _at_node(self, node: Node, rooms: tuple[int, ...]) -> Self:
        self._node = node
        return self

    def _sets_in(self, graph: nx.Graph) -> dict[str, Bag]:
        return {name: vertex_set(graph, self.sets[name], f"the set {name}") for name in self.sets}

    @collector_paused()
    def _compiled(
        self, graph: nx.Graph, given: TreeDecomposition | None, progress: Progress
    ) -> _Compiled:
        key, latest = (tuple(graph), tuple(graph.edges), given), self._latest.get(given is None)
        if latest and latest.key == key:
            return latest
        claim, sets = self._claim, self._sets_in(graph)
        if not graph:  # No vertex variable can be placed, which the automata take for granted.
            truth = evaluate(claim, graph, {**sets, "S": frozenset()})
            claim = Count(claim.text, NamedSet("V"), "==" if truth else "!=", 0)
        tree = min_degree_decomposition(graph).binary() if given is None else given
        plan = assemble(graph, tree, sets)
        automaton = FormulaCompiler(plan, progress).accepting(claim)
        table = {} if given is None else tabulate(graph, tree, plan, automaton)
        self._latest[given is None] = compiled = _Compiled(key, plan, automaton, table)
        return compiled

    def __repr__(self) -> str:
        sets = (f", {name}={set_text(map(repr, members))}" for name, members in self.sets.items())
        return f"Formula({self.text!r}{''.join(sets)})"
