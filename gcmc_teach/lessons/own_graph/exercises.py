"""Exercises of lesson 14: reading weights, and what a certificate does and does not prove."""

import random
from collections.abc import Iterator
from itertools import combinations
from typing import Any

import networkx as nx

from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    FindTheBug,
    Implement,
    Part,
    Predict,
    Proof,
    Wrong,
    as_graph,
    as_number,
    expect,
    small_graphs,
    subsets,
)

_CERTIFICATE = r"""
    `gt.solve` returns a feasible set with its cut, the *value*, and an upper bound on the cut of
    every feasible set. The *gap* is (bound − value) / value.
"""


def _listings(rng: random.Random) -> Iterator[dict[str, Any]]:
    for graph in small_graphs(rng, range(2, 7)):
        rows = []
        for u, v in graph.edges:
            weight = rng.randint(1, 9)
            ways = rng.choice([[(u, v)], [(v, u)], [(u, v), (v, u)], [(u, v), (u, v)]])
            rows += [(*ends, weight) for ends in ways]
        rows += [(v, v, rng.randint(1, 9)) for v in graph if rng.random() < 0.3]
        rng.shuffle(rows)
        yield {"rows": rows}


def _oddities(rows: list[tuple[int, int, int]]) -> set[str]:
    listed = {(u, v) for u, v, _ in rows}
    return {"loop" if u == v else "reversed" for u, v in listed if (v, u) in listed}


def _judge_total(got: Any, rows: list[tuple[int, int, int]]) -> None:
    pairs = {frozenset((u, v)): weight for u, v, weight in rows if u != v}
    expect(got, sum(pairs.values()), "Each pair of two different vertices counts once.")


TOTAL = FindTheBug(
    id="total-weight-of-a-listing",
    title="A total that is too large",
    difficulty=1,
    prompt="""
        A file of weights has been read into `rows`, a list of triples `(u, v, weight)`. As in many
        real files, a pair may be listed more than once, either way round and always with the same
        weight, and a row may pair a vertex with itself. `total_weight` should add up the weights
        of the pairs that a set could cut. Its author allowed for repeated rows, and yet its totals
        are too large. Mend it.
    """,
    stub="""
        def total_weight(rows):
            weights = {}
            for u, v, weight in rows:
                weights[u, v] = weight
            return sum(weights.values())
    """,
    solution="""
        def total_weight(rows):
            weights = {}
            for u, v, weight in rows:
                if u != v:
                    weights[frozenset((u, v))] = weight
            return sum(weights.values())
    """,
    hints=[
        "How many keys do the rows `(0, 1, 5)` and `(1, 0, 5)` make?",
        "Can any set separate a vertex from itself?",
    ],
    explanation="""
        A pair has no order, so its key must have none. A vertex paired with itself is never cut.
        Neither mistake raises an error, which is why it pays to compare a total or a count with
        what you know of your data.
    """,
    cases=_listings,
    judge=_judge_total,
    parts=[
        Part("a pair listed both ways round", when=lambda rows: _oddities(rows) == {"reversed"}),
        Part("a vertex paired with itself", when=lambda rows: _oddities(rows) == {"loop"}),
    ],
)


def _graphs(rng: random.Random) -> Iterator[dict[str, Any]]:
    for graph in small_graphs(rng, range(2, 9)):
        yield {"graph": graph}


def _judge_strangers(got: Any, graph: nx.Graph, edges_too: bool = True) -> None:
    if not isinstance(got, dict):
        raise Wrong("Return a dict from pairs (u, v) to weights.", expected="a dict")
    found: dict[tuple[int, int], float] = {}
    for pair, weight in got.items():
        if not (isinstance(pair, tuple | frozenset) and len(pair) == 2 and set(pair) <= set(graph)):
            raise Wrong(f"The key {pair!r} is not a pair of the graph's vertices.")
        u, v = sorted(pair)
        if found.setdefault((u, v), as_number(weight)) != weight and u != v:
            raise Wrong(f"The pair {u}, {v} has two different weights.", marked=pair)
    for u, v in combinations(graph, 2):
        if graph.has_edge(u, v) and not edges_too:
            continue
        wanted = sum(graph.has_edge(u, x) != graph.has_edge(v, x) for x in set(graph) - {u, v})
        if (weight := found.get((u, v), 0)) != wanted:
            raise Wrong(
                f"The pair {u}, {v} should weigh {wanted}: that many other vertices are joined to "
                "exactly one of them.",
                expected=wanted,
                got=weight,
                marked=(u, v),
            )


STRANGERS = Implement(
    id="weights-from-neighbourhoods",
    title="Weights of your own",
    difficulty=2,
    prompt="""
        Hop distance is one measure of how unlike two members are. Another counts the people who
        know one of the two but not the other. Write `unlikeness(graph)`, which returns weights
        `{(u, v): w}` in which `w` is the number of vertices, other than `u` and `v` themselves,
        that are joined to exactly one of the two. A pair of weight 0 may be left out.
    """,
    stub='''
        def unlikeness(graph):
            """For each pair, how many other vertices are joined to exactly one of the two."""
            raise NotImplementedError
    ''',
    solution='''
        def unlikeness(graph):
            """For each pair, how many other vertices are joined to exactly one of the two."""
            vertices = list(graph)
            return {
                (u, v): len((set(graph[u]) ^ set(graph[v])) - {u, v})
                for k, u in enumerate(vertices)
                for v in vertices[k + 1 :]
            }
    ''',
    hints=[
        "`set(graph[u])` is the set of neighbours of `u`, and `^` is symmetric difference.",
        "If `u` and `v` are neighbours, each is in the other's set. Take them out.",
    ],
    explanation="""
        The weight is the size of a symmetric difference, less the pair itself. Pairs that are not
        edges get weights too, and the result can go straight to `gt.solve`.
    """,
    cases=_graphs,
    judge=_judge_strangers,
    parts=[
        Part(
            "pairs that are not edges", judge=lambda got, graph: _judge_strangers(got, graph, False)
        ),
        Part("all pairs"),
    ],
)

SHARE = Predict(
    id="share-certified-by-a-gap",
    title="What a gap proves",
    difficulty=1,
    context=_CERTIFICATE,
    instance=lambda rng: {"gap": rng.choice([25, 28, 35, 40, 45, 55, 60, 70, 75])},
    prompt="""
        A solve reports a gap of <<gap>>%. Its set cuts at least what fraction of the optimum? Give
        the largest number between 0 and 1 that the report proves, to three decimals.
    """,
    stub="certified_share = ...",
    value=lambda gap: round(100 / (100 + gap), 4),
    mistakes=lambda gap: {
        1 - gap / 100: "The gap is measured against the cut, not against the bound.",
        0.5: "`gt.solve` promises a half on every instance. This report proves more.",
    },
    hints=["Take the cut to be 100. What is the bound, and how large can the optimum be?"],
    explanation="""
        The optimum is at most the bound, which is the cut times 1 + gap. So the cut is at
        least 1 / (1 + gap) = <<answer>> of the optimum.
    """,
)


def _best_connected(graph: nx.Graph) -> int:
    sets = (s for s in subsets(graph) if s and nx.is_connected(graph.subgraph(s)))
    return max((len(s) * (len(graph) - len(s)) for s in sets), default=0)


def _judge_thinning(graph: Any, edge: Any) -> None:
    graph = as_graph(graph, max_size=10)
    if not (isinstance(edge, tuple | list) and len(edge) == 2 and all(v in graph for v in edge)):
        raise Wrong("Give the edge as a pair of the graph's vertices, such as (0, 1).")
    if not graph.has_edge(*edge):
        raise Wrong(f"{tuple(edge)} is not an edge of the graph.")
    before = _best_connected(graph)
    graph.remove_edge(*edge)
    if _best_connected(graph) == before:
        raise Wrong(
            f"The best connected set cuts {before}, with the edge and without it.",
            expected="a smaller optimum once the edge is gone",
        )


THINNING = FindCounterexample(
    id="deleting-an-edge-breaks-the-bound",
    title="Thinning a graph that is too wide",
    difficulty=2,
    context=_CERTIFICATE,
    preamble="import networkx as nx",
    prompt="""
        A colleague's graph is too wide for the connectivity constraint, so they delete a few edges
        and solve what is left. They claim that the set is connected in the original graph, which
        is true, and that the upper bound holds there too. Refute the second claim. Let every pair
        of vertices weigh 1, and give a graph of at most 10 vertices, and an edge of it whose
        deletion makes the optimum smaller.
    """,
    stub="""
        wide_graph = ...
        deleted_edge = ...
    """,
    solution="""
        wide_graph = nx.empty_graph(4)
        wide_graph.add_edge(0, 1)
        deleted_edge = (0, 1)
    """,
    hints=[
        "A set of $k$ vertices out of $n$ cuts $k(n - k)$, so the best size is $n/2$.",
        "Nothing says that the graph itself is connected.",
    ],
    explanation="""
        With the edge, a connected set of two vertices cuts 4. Without it only single vertices are
        left, and they cut 3. Deleting edges removes connected sets, so a bound for the thinner
        graph says nothing of the sets that were lost. For independent set it is the other way
        round: the bound still holds in the original graph, but the set may not be feasible there.
    """,
    judge=_judge_thinning,
)

LIGHT_PAIRS = Proof(
    id="dropping-light-pairs",
    title="Dropping the light pairs",
    difficulty=2,
    context=_CERTIFICATE + "    The value is always at least half of the bound.",
    prompt=r"""
        Fewer weighted pairs can make a smaller LP. Suppose that you drop some pairs, of total
        weight $D$, and that `gt.solve` returns a set $S$ and a bound $B$ for the weights that
        remain. Prove that, under the original weights, $B + D$ is an upper bound and $S$ cuts at
        least $(\mathrm{OPT} - D)/2$, where $\mathrm{OPT}$ is the original optimum.
    """,
    hints=[
        "Split the cut of any set into the part from kept pairs and the part from dropped pairs.",
        "Which sets are feasible does not depend on the weights.",
    ],
    explanation=r"""
        Write $c'$ for the weights that remain. Weights are not negative, so every set $T$ has
        $c'(\delta T) \le c(\delta T) \le c'(\delta T) + D$. The feasible sets are the same for
        both, and each has $c'(\delta T) \le B$. So $\mathrm{OPT} \le B + D$. Finally
        $c(\delta S) \ge c'(\delta S) \ge B/2 \ge (\mathrm{OPT} - D)/2$.
    """,
    rubric={
        "Shows that dropping the pairs lowers every cut by between 0 and $D$.": 1,
        "Deduces that $B + D$ is an upper bound.": 1,
        "Finishes by the guarantee of half of $B$, or of half of the remaining optimum.": 2,
    },
)
