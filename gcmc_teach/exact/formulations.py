"""Each constraint as linear inequalities on 0–1 variables, for the exact integer program."""

import math
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations, islice
from typing import TypeAlias

import networkx as nx
import pulp

from gcmc_teach.constraints import Constraint, Sized
from gcmc_teach.constraints.connected import Connected
from gcmc_teach.constraints.connected_dominating_set import ConnectedDominatingSet
from gcmc_teach.constraints.dominating_set import DominatingSet
from gcmc_teach.constraints.independent_set import IndependentSet
from gcmc_teach.constraints.precedence import Precedence
from gcmc_teach.constraints.sized import without_limits
from gcmc_teach.constraints.triangle_matching import TriangleMatching
from gcmc_teach.constraints.vertex_cover import VertexCover
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.errors import InputError, TooLargeError
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.tables import build_tables
from gcmc_teach.tables.arrays import make_steps

Variables: TypeAlias = Mapping[Vertex, pulp.LpVariable]


def check_size(graph: nx.Graph, pairs: int, constraint: Constraint, size_limit: float) -> None:
    """Raise `TooLargeError` if the program would have more than `size_limit` parts."""
    parts, kinds = len(graph) + graph.number_of_edges() + pairs, "edges"
    if type(without_limits(constraint)[0]) is TriangleMatching and parts <= size_limit < math.inf:
        parts += sum(1 for _ in islice(_triangles(graph), int(size_limit)))
        kinds = "edges, triangles"
    if parts > size_limit:
        raise TooLargeError(
            f"the integer program would have at least {parts:,} vertices, {kinds} and weighted "
            f"pairs, and size_limit is {size_limit:,.0f}. Try solve_certified, fewer weighted "
            "pairs, or a larger size_limit"
        )


def add_feasibility(
    problem: pulp.LpProblem,
    graph: nx.Graph,
    constraint: Constraint,
    x: Variables,
    size_limit: float,
    clock: Progress,
) -> None:
    """Add rows that 0–1 values of `x` can meet exactly when they mark a feasible set."""
    if type(constraint) is Sized:
        add_feasibility(problem, graph, constraint.constraint, x, size_limit, clock)
        add_size_rows(problem, constraint, x)
    elif formulation := _FORMULATIONS.get(type(constraint)):
        formulation(problem, graph, x)
    else:
        _from_tables(problem, graph, constraint, x, size_limit, clock)


def add_size_rows(
    problem: pulp.LpProblem, rule: Sized, x: Variables, slack: pulp.LpVariable | int = 0
) -> None:
    """Keep the number of chosen vertices within `slack` of the limits."""
    if rule.at_least:
        problem += pulp.lpSum(x.values()) + slack >= rule.at_least
    if rule.at_most is not None and rule.at_most < len(x):
        problem += pulp.lpSum(x.values()) - slack <= rule.at_most


def _independent_set(problem: pulp.LpProblem, graph: nx.Graph, x: Variables) -> None:
    for u, v in graph.edges:
        problem += x[u] + x[v] <= 1


def _vertex_cover(problem: pulp.LpProblem, graph: nx.Graph, x: Variables) -> None:
    for u, v in graph.edges:
        problem += x[u] + x[v] >= 1


def _dominating_set(problem: pulp.LpProblem, graph: nx.Graph, x: Variables) -> None:
    for v in graph:
        problem += x[v] + pulp.lpSum(x[u] for u in graph[v]) >= 1


def _connected(problem: pulp.LpProblem, graph: nx.Graph, x: Variables) -> None:
    """At most one vertex is a source. Each chosen vertex uses up one unit that flows within S."""
    size = len(graph)
    arcs = [arc for u, v in graph.edges for arc in ((u, v), (v, u))]
    flow = {arc: problem.add_variable(f"flow_{k}", 0) for k, arc in enumerate(arcs)}
    source = [problem.add_variable(f"source_{k}", 0, 1, pulp.LpInteger) for k in range(size)]
    problem += pulp.lpSum(source) <= 1
    for v, is_source in zip(graph, source, strict=True):
        arriving = pulp.lpSum(flow[u, v] for u in graph[v])
        leaving = pulp.lpSum(flow[v, u] for u in graph[v])
        problem += is_source <= x[v]
        problem += arriving <= (size - 1) * x[v]
        problem += arriving - leaving + size * is_source >= x[v]


def _connected_dominating_set(problem: pulp.LpProblem, graph: nx.Graph, x: Variables) -> None:
    if graph and not nx.is_connected(graph):
        raise InputError("no feasible set: a disconnected graph has no connected dominating set")
    _connected(problem, graph, x)
    _dominating_set(problem, graph, x)


def _triangle_matching(problem: pulp.LpProblem, graph: nx.Graph, x: Variables) -> None:
    """A 0–1 variable for each triangle. A vertex is in one chosen triangle if in S, else none."""
    holding: dict[Vertex, list[pulp.LpVariable]] = {v: [] for v in graph}
    for number, corners in enumerate(_triangles(graph)):
        triangle = problem.add_variable(f"triangle_{number}", 0, 1, pulp.LpInteger)
        for corner in corners:
            holding[corner].append(triangle)
    for v in graph:
        problem += x[v] == pulp.lpSum(holding[v])


def _triangles(graph: nx.Graph) -> Iterator[tuple[Vertex, Vertex, Vertex]]:
    """Each triangle once, from its corner of least degree, so that a hub's pairs are not tried."""
    rank = {v: (len(graph[v]), k) for k, v in enumerate(graph)}
    for v in graph:
        for u, w in combinations([u for u in graph[v] if rank[u] > rank[v]], 2):
            if graph.has_edge(u, w):
                yield v, u, w


def _precedence(problem: pulp.LpProblem, graph: nx.DiGraph, x: Variables) -> None:
    for u, v in graph.edges:
        problem += x[v] <= x[u]


def _from_tables(
    problem: pulp.LpProblem,
    graph: nx.Graph,
    constraint: Constraint,
    x: Variables,
    size_limit: float,
    clock: Progress,
) -> None:
    """For any constraint: pick one valid combination at each node of its dynamic program."""
    tree = min_degree_decomposition(graph)
    steps = make_steps(build_tables(graph, constraint, tree, size_limit=size_limit, progress=clock))
    vertices, picks = list(graph), []
    for number, step in clock.during(enumerate(steps), "building the integer program"):
        pick = [problem.add_variable(f"pick_{number}_{k}", 0, 1) for k in range(len(step.states))]
        picks.append(pick)
        for state, (start, count) in enumerate(zip(step.starts, step.counts, strict=True)):
            arriving = 1
            if number:
                leads_here = steps[step.parent].states[:, step.slot] == state
                arriving = pulp.lpSum(picks[step.parent][k] for k in leads_here.nonzero()[0])
            problem += pulp.lpSum(pick[start : start + count]) == arriving
        for v, inside in zip(step.vertices, step.inside.T, strict=True):
            problem += x[vertices[v]] == pulp.lpSum(pick[k] for k in inside.nonzero()[0])


_FORMULATIONS: dict[type, Callable[[pulp.LpProblem, nx.Graph, Variables], None]] = {
    IndependentSet: _independent_set,
    VertexCover: _vertex_cover,
    DominatingSet: _dominating_set,
    Connected: _connected,
    ConnectedDominatingSet: _connected_dominating_set,
    TriangleMatching: _triangle_matching,
    Precedence: _precedence,
}
