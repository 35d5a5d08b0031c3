"""From the board's settings to an instance and its softened solution, with the slow parts kept."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import networkx as nx
import numpy as np

from gcmc_teach.constraints import Constraint, get_constraint
from gcmc_teach.decomposition import TreeDecomposition, decompose
from gcmc_teach.errors import InputError, SolverError, TooLargeError
from gcmc_teach.examples.growing import grown, grown_weight
from gcmc_teach.explorer.board.edits import Edits
from gcmc_teach.instance import Floats, simple_graph
from gcmc_teach.logic import Formula
from gcmc_teach.softened import Softener, SoftResult

#: The setting that stands for the reader's own graph, or their own constraint.
OWN = "own"
#: The choice of constraint that takes the text of the setting "formula".
FORMULA = "formula"
#: Past these the board would be too slow to drag, and its squares too small to point at.
MOST_COLUMNS = 40_000
MOST_VERTICES = 40


@dataclass(frozen=True)
class InstanceSettings:
    """The settings that fix an instance and its LP."""

    family: str
    constraint: str
    formula: str
    size: int
    seed: int
    form: str
    edits: Edits


@dataclass(frozen=True, eq=False)
class BoardSolution:
    """An instance, with its solution or with the reason why it has none."""

    graph: nx.Graph
    #: None while the formula has a mistake in it.
    rule: Constraint | None
    tree: TreeDecomposition
    weights: Floats
    pins: dict
    result: SoftResult | None
    error: Exception | None
    softener: Softener | None


class BoardSolver:
    """Solves one board's instances. It holds what the reader brought, if anything."""

    def __init__(
        self,
        graph: nx.Graph | None,
        weights: Floats | None,
        rule: Constraint | None,
        decomposition: TreeDecomposition | None,
    ) -> None:
        self.graph, self.weights, self.rule, self._tree = graph, weights, rule, decomposition
        #: The size of an ordinary weight, by which the reader's own are dragged.
        self.unit = 1.0
        typical = np.median(weights[weights > 0]) if weights is not None and weights.any() else 1
        if not 1 <= typical <= 12:
            self.unit = 10.0 ** round(np.log10(typical / 4))
        self.solve = lru_cache(12)(self._solve)
        self._formula = lru_cache(4)(Formula)
        self._shape = lru_cache(8)(self._make_shape)
        self._softener = lru_cache(6)(self._make_softener)

    def base(self, choices: InstanceSettings) -> nx.Graph:
        """The graph before any edit."""
        if self.graph is not None and choices.family == OWN:
            return self.graph
        graph = grown(choices.family, choices.size, choices.seed)
        if choices.constraint == FORMULA or not self._rule(choices).directed:
            return graph
        directed = graph.to_directed(as_view=True).copy()
        directed.remove_edges_from([(u, v) for u, v in directed.edges if u > v])
        return directed

    def _rule(self, choices: InstanceSettings) -> Constraint:
        if choices.constraint == FORMULA:
            return self._formula(choices.formula)
        own = self.rule if choices.constraint == OWN else None
        return own or get_constraint(choices.constraint)

    def _make_shape(self, choices: InstanceSettings) -> tuple[nx.Graph, TreeDecomposition, Floats]:
        """The edited graph, its decomposition, and its weights before any was dragged."""
        graph, own = choices.edits.applied_to(self.base(choices)), choices.family == OWN
        given = self._tree if own else None
        tree = (
            given.binary()
            if given and not given.violation(simple_graph(graph))
            else decompose(graph)
        )
        weights = np.zeros((len(graph), len(graph)))
        place = {v: k for k, v in enumerate(self.graph or ())}
        for (i, u), (j, v) in combinations(enumerate(graph), 2):
            if not own or self.weights is None:
                weights[i, j] = grown_weight(u, v, choices.seed)
            elif u in place and v in place:
                weights[i, j] = self.weights[place[u], place[v]]
            else:
                weights[i, j] = self.unit
        return graph, tree, weights + weights.T

    def _make_softener(self, choices: InstanceSettings) -> Softener | Exception:
        edits = choices.edits
        graph, tree, _ = self._shape(replace(choices, edits=replace(edits, pins=())))
        try:
            return Softener(
                graph,
                self._rule(choices),
                forced_in=[v for v, inside in edits.pins if inside and v in graph],
                forced_out=[v for v, inside in edits.pins if not inside and v in graph],
                relaxation=choices.form,
                decomposition=tree,
                size_limit=MOST_COLUMNS,
            )
        except (InputError, TooLargeError) as error:
            return error.with_traceback(None)

    def _solve(self, choices: InstanceSettings, temperature: float) -> BoardSolution:
        edits = choices.edits
        unweighted = replace(choices, edits=replace(edits, weights=()))
        graph, tree, weights = self._shape(
            replace(choices, edits=replace(edits, weights=(), pins=()))
        )
        weights, place = weights.copy(), {v: k for k, v in enumerate(graph)}
        for (u, v), weight in edits.weights:
            if u in graph and v in graph:
                weights[place[u], place[v]] = weights[place[v], place[u]] = weight
        outcome: Softener | SoftResult | Exception = self._softener(unweighted)
        softener = outcome if isinstance(outcome, Softener) else None
        if softener:
            try:
                outcome = softener.solve(weights, temperature)
            except SolverError as error:
                outcome = error
        result = outcome if isinstance(outcome, SoftResult) else None
        failure = outcome if isinstance(outcome, Exception) else None
        pins = {v: inside for v, inside in edits.pins if v in graph}
        rule = None
        with suppress(InputError, TooLargeError):  # `failure` holds the same error
            rule = self._rule(choices)
        return BoardSolution(graph, rule, tree, weights, pins, result, failure, softener)
