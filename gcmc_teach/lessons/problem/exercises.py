"""The exercises of lesson 01, The problem."""

import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from itertools import combinations
from typing import Any

import networkx as nx

from gcmc_teach.errors import InputError
from gcmc_teach.exact import brute_force
from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    FindTheBug,
    Implement,
    Part,
    Predict,
    Proof,
    Wrong,
    as_graph,
    as_set,
    small_graphs,
    subsets,
)
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.instance import cut_value

Pairs = Mapping[tuple[Any, Any], float]

_CUT = """
    Weights are given as a dict from pairs of vertices to numbers, none negative. The *cut* of a set
    $S$ is the total weight of the pairs with exactly one end in $S$.
"""

_CONNECTED = """
    A set of vertices is *connected* if any two of them are joined by a path that stays inside the
    set. The empty set counts as connected.
"""

_DOMINATING = """
    A set of vertices is *dominating* if every vertex outside it has a neighbour in it.
"""


def _weight(weights: Pairs, chosen: Set[Any], ends: int) -> float:
    """The total weight of the pairs with this many ends in `chosen`."""
    return sum(w for (u, v), w in weights.items() if (u in chosen) + (v in chosen) == ends)


def _connected(graph: nx.Graph, chosen: Set[Any]) -> bool:
    return not chosen or nx.is_connected(graph.subgraph(chosen))


def _cut_on_a_path(rng: random.Random) -> Case:
    while True:
        pairs = sorted(rng.sample(list(combinations(range(5), 2)), 6))
        weights: Pairs = {pair: rng.randint(1, 9) for pair in pairs}
        chosen = set(rng.sample(range(5), 2))
        if len({0, _weight(weights, chosen, 1), *_cut_mistakes(weights, chosen)}) == 4:
            return {"weights": weights, "chosen": chosen}


def _cut_mistakes(weights: Pairs, chosen: Set[int]) -> dict[float, str]:
    on_edges = {(u, v): w for (u, v), w in weights.items() if v == u + 1}
    touching = _weight(weights, chosen, 1) + _weight(weights, chosen, 2)
    return {
        _weight(on_edges, chosen, 1): "A pair counts whether or not it is an edge.",
        touching: "A pair with both ends in S is not cut.",
    }


CUT_BY_HAND = Predict(
    id="cut-by-hand",
    title="A cut by hand",
    difficulty=1,
    context=_CUT,
    instance=_cut_on_a_path,
    prompt="""
        The graph is the path 0–1–2–3–4, and the weights are `<<weights>>`. What is the cut of the
        set `<<chosen>>`?
    """,
    stub="my_cut = ...",
    value=lambda weights, chosen: _weight(weights, chosen, 1),
    mistakes=_cut_mistakes,
    hints=[
        "Go through the six pairs, and count how many ends of each are in the set.",
        "Add up the pairs for which that count is exactly one. You do not need the graph.",
    ],
    explanation="""
        The pairs with exactly one end in the set weigh <<answer>> together. The path plays no
        part: a graph decides which sets are allowed, and never what they are worth.
    """,
)


def _graphs_and_sets(rng: random.Random) -> Iterator[Case]:
    for graph in small_graphs(rng, range(1, 4)):
        for chosen in subsets(graph):
            yield {"graph": graph, "chosen": set(chosen)}
    for size in range(4, 7):
        for graph in (nx.path_graph(size), *small_graphs(rng, [size], each=2)):
            for chosen in subsets(graph):
                yield {"graph": graph, "chosen": set(chosen)}


CONNECTED_BUG = FindTheBug(
    id="connected-set-search",
    title="A search that strays",
    difficulty=1,
    context=_CONNECTED,
    prompt="""
        `holds_together` should say whether the set `chosen` is connected in `graph`, by a search
        of its own and without the connectivity functions of networkx. It accepts some sets that it
        should refuse. Mend it.
    """,
    stub="""
        def holds_together(graph, chosen):
            reached = list(chosen)[:1]
            for u in reached:  # the list grows as the search goes on
                for v in graph[u]:
                    if v not in reached:
                        reached.append(v)
            return all(v in reached for v in chosen)
    """,
    solution="""
        def holds_together(graph, chosen):
            reached = list(chosen)[:1]
            for u in reached:  # the list grows as the search goes on
                for v in graph[u]:
                    if v in chosen and v not in reached:
                        reached.append(v)
            return all(v in reached for v in chosen)
    """,
    hints=[
        "Follow the code on a path of three vertices, with the two ends chosen.",
        "Through which vertices may the search pass?",
    ],
    explanation="""
        The search walked through vertices outside the set, so it asked only whether the set lies
        in one component of the graph. The paths must stay inside the set.
    """,
    cases=_graphs_and_sets,
    expected=_connected,
    off_limits=[
        "networkx.is_connected",
        "networkx.connected_components",
        "networkx.node_connected_component",
    ],
)

STAR = Proof(
    id="hard-on-a-star",
    title="Hard even on a star",
    difficulty=2,
    context=_CUT + _CONNECTED + _DOMINATING,
    prompt="""
        A *star* has one centre, joined to each of the other vertices, and no other edges. Take any
        weights on a set $U$ of vertices. Build a star, and weights on it, whose best *connected*
        set cuts exactly as much as the best of all the subsets of $U$. Prove it, and show that the
        same instance serves for *dominating set*.
    """,
    hints=[
        "Make the vertices of $U$ the leaves, and add a new vertex as the centre.",
        "Give no weight to any pair that includes the centre. What does it then cost to choose it?",
    ],
    explanation=r"""
        Let the leaves be $U$, with the given weights, and let the centre be a new vertex $r$ whose
        pairs all weigh 0. Then any set $S$ has the same cut as $S \cap U$, so no feasible set cuts
        more than the best subset $A$ of $U$. The set $A \cup \lbrace r \rbrace$ cuts as much as
        $A$. It is connected and it is dominating, since every leaf is a neighbour of $r$. So under
        either constraint the optimum is the cut of $A$.
    """,
    rubric={
        "Builds the star: the leaves are $U$, and the centre's pairs weigh 0.": 1,
        "Shows that no feasible set cuts more than the best subset of $U$.": 1,
        "Adds the centre to the best subset, and shows that this set is connected.": 1,
        "Shows that the same set is dominating.": 1,
    },
)


def _weighted_vertices(rng: random.Random) -> Iterator[Case]:
    for graph in small_graphs(rng, range(1, 11)):
        pairs = [pair[:: rng.choice([1, -1])] for pair in graph.edges]
        weights = {pair: rng.choice([1, 1, 2, 3, 9, 40]) for pair in pairs}
        yield {"vertices": list(graph), "weights": weights}


def _judge_half(got: Any, vertices: list[int], weights: Pairs) -> None:
    value, total = _weight(weights, as_set(got, within=vertices), 1), sum(weights.values())
    if 2 * value < total:
        message = f"This set cuts {value} of {total}, which is less than half."
        raise Wrong(message, expected=f"a set that cuts at least {total / 2:g}")


HALF_CUT = Implement(
    id="half-without-coins",
    title="Half the weight, without luck",
    difficulty=2,
    context=_CUT,
    prompt="""
        With no constraint, fair coins cut half of the total weight on average. Write
        `half_cut(vertices, weights)`, which returns a set that *always* cuts at least half. Aim to
        decide each vertex once, in turn, and never go back. A pair may be listed in either order.
    """,
    stub='''
        def half_cut(vertices, weights):
            """A set that cuts at least half of the total weight."""
            raise NotImplementedError
    ''',
    solution='''
        def half_cut(vertices, weights):
            """A set that cuts at least half of the total weight."""

            def towards(v, side):
                return sum(weights.get((u, v), 0) + weights.get((v, u), 0) for u in side)

            inside, outside = set(), set()
            for v in vertices:
                if towards(v, outside) >= towards(v, inside):
                    inside.add(v)
                else:
                    outside.add(v)
            return inside
    ''',
    hints=[
        "Keep two sets: the vertices already put in, and those already left out.",
        "Placing a vertex settles its pairs with the earlier vertices. One of its two choices cuts "
        "at least half of their weight.",
    ],
    explanation="""
        Each pair is settled once, when its later end is placed. Each step cuts at least half of
        the weight that it settles, so the steps together cut at least half of the total. Put
        another way, each coin is replaced by the choice that keeps the expected cut highest.
        Lesson 10 takes the luck out of the paper's algorithm in the same way.
    """,
    cases=_weighted_vertices,
    judge=_judge_half,
    off_limits=["gcmc_teach.brute_force", "gcmc_teach.solve", "gcmc_teach.solve_exact"],
    parts=[
        Part(
            "pairs listed with the smaller vertex first",
            when=lambda weights, **_: bool(weights) and all(u < v for u, v in weights),
        ),
        Part("pairs listed in either order", 2),
    ],
)


def _greedy_connected(graph: nx.Graph, weights: Pairs) -> frozenset[Any]:
    chosen: frozenset[Any] = frozenset()
    while True:
        moves = [chosen ^ {v} for v in graph if _connected(graph, chosen ^ {v})]
        best = max([chosen, *moves], key=lambda move: _weight(weights, move, 1))
        if best == chosen:
            return chosen
        chosen = best


def _judge_trap(graph: Any, weights: Any) -> None:
    graph = as_graph(graph)
    if not isinstance(weights, Mapping):
        raise Wrong("Give the weights as a dict, such as {(0, 3): 2}.")
    try:
        optimum = brute_force(graph, weights, "connected").value
    except InputError as error:
        raise Wrong(f"These weights do not fit: {error}.") from None
    once: Pairs = {(u, v): w for (u, v), w in weights.items() if u != v}
    if min(once.values(), default=0) < 0:
        raise Wrong("Weights cannot be negative.")
    if len(set(map(frozenset, once))) < len(once):
        raise Wrong("List each pair once, in one order only.")
    found = _greedy_connected(graph, once)
    if 2 * (value := cut_value(graph, weights, found)) >= optimum:
        message = f"Greedy search cuts {value:g}, and the optimum is {optimum:g}."
        raise Wrong(message, expected="less than half of the optimum", marked=found)


GREEDY_TRAP = FindCounterexample(
    id="greedy-trap-connected",
    title="Trap greedy search again",
    difficulty=3,
    context=_CUT
    + _CONNECTED
    + """
    *Greedy search* starts from the empty set. It adds or removes the one vertex that raises the cut
    most and keeps the set connected, and stops when no such move raises the cut.
    """,
    preamble="import networkx as nx",
    prompt="""
        Give a graph of at most 12 vertices, and weights, on which greedy search for a *connected*
        set ends with less than half of the optimum. It starts from the empty set, and a tie goes
        to the vertex that comes first in the graph.
    """,
    stub="""
        trap_graph = ...
        trap_weights = ...
    """,
    solution="""
        trap_graph = nx.path_graph(9)
        trap_weights = {(0, 8): 3, (2, 5): 2, (3, 6): 2}
    """,
    hints=[
        "The first move takes the vertex whose pairs weigh most. After that the set can grow only "
        "into its neighbours.",
        "A path will do. Let its two ends form the heaviest pair, and next to each end put a "
        "vertex that is in no weighted pair.",
    ],
    explanation="""
        Greedy search takes an end of the path, for a cut of 3. The next vertex along gains
        nothing, so it stops. The set {0, 1, 2, 3} cuts all three pairs, for 7. A longer path with
        more pairs of weight 2 makes the ratio as small as you like.
    """,
    judge=_judge_trap,
)


def _small_graphs(rng: random.Random) -> Iterator[Case]:
    for graph in small_graphs(rng, range(1, 7), each=4):
        yield {"graph": graph}


def _allowed_sets(answer: Callable[..., Any], graph: nx.Graph) -> set[frozenset[int]]:
    """The sets whose 0–1 values meet every one of the answer's inequalities."""
    import pulp

    problem = pulp.LpProblem("domination", pulp.LpMaximize)
    x = {v: problem.add_variable(f"x_{v}", 0, 1) for v in graph}
    rows = answer(graph.copy(), dict(x))
    rows = list(rows) if isinstance(rows, Iterable) else [rows]
    # Python's sum of no variables is the number 0, and comparing that gives a bool.
    rows = [pulp.lpSum([]) >= int(not row) if isinstance(row, bool) else row for row in rows]
    if any(getattr(row, "sense", None) is None for row in rows):
        raise Wrong("Return a list of PuLP inequalities, such as [x[0] + x[1] >= 1].")
    allowed = set()
    for chosen in subsets(graph):
        for v in graph:
            x[v].varValue = float(v in chosen)
        if all(row.valid(1e-9) for row in rows):
            allowed.add(chosen)
    return allowed


def _judge_rows(allowed: Set[frozenset[int]], graph: nx.Graph) -> None:
    for chosen in subsets(graph):
        dominates = nx.is_dominating_set(graph, chosen)
        if dominates != (chosen in allowed):
            got, expected = ("refused", "allowed") if dominates else ("allowed", "refused")
            fact = "is dominating" if dominates else "is not dominating"
            message = f"The set {sorted(chosen)} {fact}, but your inequalities have {got} it."
            raise Wrong(message, expected=expected, got=got, marked=chosen)


DOMINATION_ROWS = Implement(
    id="domination-inequalities",
    title="Domination in PuLP",
    difficulty=2,
    context=_DOMINATING,
    preamble="import pulp",
    prompt="""
        Write `domination_rows(graph, x)`, where `x[v]` is a PuLP variable that is 1 if the vertex
        `v` is chosen and 0 if not. Return a list of linear inequalities, each written like
        `x[u] + x[v] <= 1`, that all hold exactly when the chosen set is dominating. Then ask
        yourself: on which graphs does $x_v = 1/2$ for every $v$ satisfy yours?
    """,
    stub='''
        def domination_rows(graph, x):
            """Inequalities that hold exactly for the dominating sets."""
            raise NotImplementedError
    ''',
    solution='''
        def domination_rows(graph, x):
            """Inequalities that hold exactly for the dominating sets."""
            return [x[v] + pulp.lpSum(x[u] for u in graph[v]) >= 1 for v in graph]
    ''',
    hints=[
        "Write one inequality for each vertex. `graph[v]` gives its neighbours.",
        "A vertex can be dominated by a neighbour or by itself. `pulp.lpSum` adds up variables.",
    ],
    explanation="""
        Of each vertex and its neighbours, at least one must be chosen. If every vertex has a
        neighbour, each sum has two terms or more, and setting every variable to ½ satisfies it.
        So for dominating set too, the plain LP claims the total weight.
    """,
    cases=_small_graphs,
    run=_allowed_sets,
    judge=_judge_rows,
)
