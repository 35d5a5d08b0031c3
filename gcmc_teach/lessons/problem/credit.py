"""The problems for credit of lesson 01, The problem."""

import random
from itertools import combinations
from typing import Any

import networkx as nx

from gcmc_teach.constraints.partitions import components
from gcmc_teach.exercises.authoring import Construct, Wrong, subsets
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.problems import (
    CUT,
    Pair,
    as_weights,
    connected_edges,
    cut,
    in_turn,
    independent,
    planted,
    require,
    with_data,
)
from gcmc_teach.exercises.showing import show

_NINE, _TEN = range(9), range(10)


def _price_instance(rng: random.Random) -> Case:
    while True:
        graph = nx.Graph(edges := connected_edges(rng, len(_NINE), 11))
        winner = set(rng.sample(_NINE, 4))
        if not (independent(edges, winner) and nx.is_dominating_set(graph, winner)):
            continue
        if len(nx.max_weight_matching(graph.subgraph(set(graph) - winner))) == 2:
            best, price = rng.randint(60, 99), rng.randint(2, 6)
            return {"edges": edges, "winner": winner, "best": best, "free": best + price}


def _only_best(answer: Any, edges: list[Pair], winner: set[int], **_: Any) -> None:
    weights = as_weights(answer, _NINE)
    rivals = [s for s in subsets(_NINE) if s != winner and independent(edges, s)]
    rival = max(rivals, key=lambda s: cut(weights, s))
    if cut(weights, rival) >= cut(weights, winner):
        raise Wrong(
            f"The independent set {show(rival)} cuts {cut(weights, rival)}. The set "
            f"{show(winner)} has to cut more than that, and it cuts {cut(weights, winner)}."
        )


def _winning_cut(answer: Any, winner: set[int], best: int, **_: Any) -> None:
    require(cut(as_weights(answer, _NINE), winner), best, f"The cut of {show(winner)}")


def _free_cut(answer: Any, free: int, **_: Any) -> None:
    weights = as_weights(answer, _NINE)
    top = max(subsets(_NINE), key=lambda s: cut(weights, s))
    require(cut(weights, top), free, f"With no constraint, a best set is {show(top)}. Its cut")


PRICE = Construct(
    id="price-of-the-constraint",
    title="What the constraint costs",
    difficulty=2,
    for_credit=True,
    context=CUT,
    instance=_price_instance,
    preamble="import networkx as nx",
    prompt="""
        The cell below makes your graph on the vertices 0 to 8. To see it, call
        `nx.draw_networkx(price_graph)`.

        Give weights that are whole numbers, such as `{(0, 3): 2, (1, 5): 7}`, with these three
        properties. Each counts only if those before it hold.

        1. The set `<<winner>>` cuts more than every other independent set.
        2. Its cut is exactly <<best>>.
        3. With no constraint, the best cut is exactly <<free>>.
    """,
    stub=with_data(["price_graph = nx.Graph(<<edges>>)"], "price_weights"),
    hints=[
        "Start with weights that your set cuts completely. Which other sets cut all of them too?",
        "For the third property, some set that is not independent has to cut a pair that your set "
        "leaves uncut. No independent set may gain by going after that pair.",
    ],
    parts=in_turn(
        ("the set is the only best one", 1, _only_best),
        ("its cut", 1, _winning_cut),
        ("the best cut with no constraint", 4, _free_cut),
    ),
)


def _route_instance(rng: random.Random) -> Case:
    """A graph with room both beside the route and far from it."""
    while True:
        graph = nx.Graph(edges := connected_edges(rng, len(_TEN), 10))
        middle = rng.choice([v for v in _TEN if graph.degree[v] > 1])
        first, last = rng.sample(sorted(graph[middle]), 2)
        route = [first, middle, last]
        near = nx.node_boundary(graph, route)
        far = set(graph) - near - set(route)
        ends = {v for v in graph if graph.degree[v] == 1}
        roomy = len(far) == 4 and len(ends & far) >= 2 and len(ends & near) >= 2
        if roomy and not graph.has_edge(first, last):
            stop = rng.randint(30, 60)
            optimum = 2 * stop + rng.randint(1, 15)
            return {"edges": edges, "route": route, "stop": stop, "optimum": optimum}


def _connected(graph: nx.Graph, chosen: frozenset[int]) -> bool:
    return len(components(graph, chosen)) <= 1


def _follows_route(answer: Any, edges: list[Pair], route: list[int], **_: Any) -> None:
    graph, weights = nx.Graph(edges), as_weights(answer, _TEN)
    for step, wanted in enumerate([*route, None]):
        now = frozenset(route[:step])
        moves = [v for v in _TEN if _connected(graph, now ^ {v})]
        gains = {v: cut(weights, now ^ {v}) - cut(weights, now) for v in moves}
        rival = max((v for v in moves if v != wanted), key=gains.__getitem__)
        place = f"From {show(now) if now else 'the empty set'}"
        other = f"{'removing' if rival in now else 'adding'} {rival} gains {gains[rival]}"
        if wanted is None:
            if gains[rival] > 0:
                raise Wrong(f"{place}, {other}, so the search does not stop.")
        elif gains[wanted] <= 0:
            raise Wrong(f"{place}, adding {wanted} does not raise the cut.")
        elif gains[wanted] <= gains[rival]:
            raise Wrong(f"{place}, {other}, and adding {wanted} gains only {gains[wanted]}.")


def _stops_with(answer: Any, route: list[int], stop: int, **_: Any) -> None:
    require(cut(as_weights(answer, _TEN), set(route)), stop, "The cut at which the search stops")


def _optimum(answer: Any, edges: list[Pair], optimum: int, **_: Any) -> None:
    graph, weights = nx.Graph(edges), as_weights(answer, _TEN)
    ranked = sorted(subsets(_TEN), key=lambda s: -cut(weights, s))
    top = next(s for s in ranked if _connected(graph, s))
    require(cut(weights, top), optimum, f"A best connected set is {show(top)}. Its cut")


ROUTE = Construct(
    id="lead-greedy-astray",
    title="Lead greedy search astray",
    difficulty=3,
    for_credit=True,
    context=CUT
    + """
    *Greedy search* for a connected set starts from the empty set. It adds or removes the one vertex
    that raises the cut most and keeps the set connected. It stops when no such move raises the cut.
    """,
    instance=_route_instance,
    preamble="import networkx as nx",
    prompt="""
        The cell below makes your graph on the vertices 0 to 9. To see it, call
        `nx.draw_networkx(route_graph)`.

        Give weights that are whole numbers, such as `{(0, 3): 2, (1, 5): 7}`, with these three
        properties. Each counts only if those before it hold.

        1. Greedy search adds the vertices `<<route>>` in this order, and then stops. Each of these
           moves gains more than any other move would, so there are no ties.
        2. The cut at which it stops is exactly <<stop>>.
        3. The best connected set cuts exactly <<optimum>>, which is more than twice as much.
    """,
    stub=with_data(["route_graph = nx.Graph(<<edges>>)"], "route_weights"),
    hints=[
        "The first move may take any vertex, but each later one can only take a "
        "neighbour of the set.",
        "Weight that lies far from the route is out of the search's reach, provided that it does "
        "not win the first move.",
    ],
    parts=in_turn(
        ("the search takes your route", 2, _follows_route),
        ("the cut at which it stops", 1, _stops_with),
        ("the optimum", 3, _optimum),
    ),
)


def _planted_price(rng: random.Random) -> tuple[Case, dict[Pair, int]]:
    """Random weights, under which one set of four is the best and the constraint costs a little."""
    pairs = list(combinations(_NINE, 2))
    while True:
        edges = connected_edges(rng, len(_NINE), 11)
        allowed = [chosen for chosen in subsets(_NINE) if independent(edges, chosen)]
        for _ in range(20):
            weights = {pair: rng.randint(4, 16) for pair in sorted(rng.sample(pairs, 10))}
            *_rest, second, winner = sorted(allowed, key=lambda chosen: cut(weights, chosen))
            if len(winner) == 4 and (best := cut(weights, winner)) > cut(weights, second):
                free = max(cut(weights, chosen) for chosen in subsets(_NINE[1:]))
                if 2 <= free - best <= 9:
                    given = {"edges": edges, "winner": set(winner), "best": best, "free": free}
                    return given, weights


PLANTED_PRICE = planted(
    PRICE,
    id="price-to-order",
    aim="tell the constraint graph from the weights",
    plant=_planted_price,
)
