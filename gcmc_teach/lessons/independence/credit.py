"""The problems for credit of lesson 03, Independent set and vertex cover."""

import random
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import networkx as nx

from gcmc_teach.exercises import steps
from gcmc_teach.exercises.authoring import Construct, Implement, Wrong, as_number, as_set, subsets
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.problems import (
    as_dict,
    in_turn,
    independent,
    require,
    with_data,
    word,
)
from gcmc_teach.exercises.steps import Bag, Subtree

_EIGHT = "abcdefgh"


def _table(edges: list[str], bag: str, profits: Mapping[str, float]) -> dict[str, float]:
    """The most profit for each state, by trying every set."""
    table: dict[str, float] = {}
    for chosen in subsets(_EIGHT):
        if independent(edges, chosen):
            state = word(chosen.intersection(bag))
            table[state] = max(table.get(state, 0), sum(profits[v] for v in chosen))
    return dict(sorted(table.items(), key=lambda entry: (len(entry[0]), entry[0])))


def _table_instance(rng: random.Random) -> Case:
    """One shape under other names, with a table in which neither pair's entry follows by adding."""
    x, y, z, p, q, r, s, t = rng.sample(_EIGHT, len(_EIGHT))
    edges = [x + z, x + p, y + p, y + q, q + r, r + z, x + s, s + t, t + z]
    table = {"": rng.randint(100, 199)}
    table |= {v: table[""] + rng.randint(5, 60) for v in sorted([x, y, z])}
    surplus = {word(x + y): rng.randint(10, 40), word(y + z): -rng.randint(10, 40)}
    for u, v in map(tuple, sorted(surplus)):
        table[u + v] = table[u] + table[v] - table[""] + surplus[u + v]
    return {"edges": sorted(map(word, edges)), "bag": word(x + y + z), "table": table}


def _entries(size: int, answer: Any, edges: list[str], bag: str, table: dict[str, int]) -> None:
    given = as_dict(answer, '{"a": 12, "b": 30}')
    if missing := set(_EIGHT) - as_set(list(given), _EIGHT):
        raise Wrong(f"Give every vertex a profit. There is none for {min(missing)}.")
    profits = {v: as_number(given[v]) for v in _EIGHT}
    for v, profit in profits.items():
        if profit < 0 or not profit.is_integer():
            raise Wrong(f"The profit of {v} must be a whole number, and not negative.")
    for state, entry in _table(edges, bag, profits).items():
        if len(state) <= size:
            require(entry, table[state], f'With your profits, the entry for the state "{state}"')


PROFITS = Construct(
    id="profits-from-a-table",
    title="The profits behind a table",
    difficulty=2,
    for_credit=True,
    context="""
        For independent set, a *state* of node $i$ is an independent subset of its bag. It stands
        for the independent sets within $V_i$ that meet the bag in exactly that subset. Every vertex
        has a *profit*, and the state's *entry* is the largest total profit of any of those sets.
    """,
    instance=_table_instance,
    preamble="import networkx as nx",
    prompt="""
        The cell below makes `profit_graph`, the graph on $V_i$ for a node whose bag is
        `"<<bag>>"`. It also lists the entry of each state, where a state is written as the string
        of its vertices. Give profits that lead to these entries, as a dict from the vertices a to h
        to whole numbers, none negative, such as `{"a": 12, "b": 0, ...}`. There are many right
        answers. The second of these two properties counts only if the first holds.

        1. The states with at most one vertex have the right entries.
        2. So do the states with two vertices.
    """,
    stub=with_data(["profit_graph = nx.Graph(<<edges>>)", "entries = <<table>>"], "my_profits"),
    hints=[
        "An entry is the profit of the state's own vertices, plus the best that can be had below "
        "the bag without their neighbours.",
        "For a state with two vertices $u$ and $v$, add the entries of $uv$ and of the empty "
        "state, and subtract those of $u$ and of $v$. The profits in the bag cancel. Which profits "
        "are left? Choose those first.",
    ],
    parts=in_turn(
        ("states with at most one vertex", 1, partial(_entries, 1)),
        ("states with two vertices", 2, partial(_entries, 2)),
    ),
)


def _prices(rng: random.Random) -> Case:
    modulus = rng.choice([17, 19, 23, 29, 31])
    slope, base = rng.sample(range(2, modulus), 2)
    return {"slope": slope, "base": base, "modulus": modulus}


def _edge_in(graph: nx.Graph, chosen: set[int]) -> str:
    inside = (f"{u}–{v}" for u, v in graph.edges if u in chosen and v in chosen)
    return next((f"both ends of the edge {edge} are chosen" for edge in inside), "")


def _bill_cases(rng: random.Random, slope: int, base: int, modulus: int) -> Iterator[Case]:
    def state_of(_: nx.Graph, bag: Bag, chosen: Bag) -> tuple[Bag, int]:
        return chosen & bag, sum(slope * v + base for v in chosen) % modulus

    scenes: list[Subtree] = [steps.random_scene(rng, count) for count in (0, 1, 2) * 30]
    for scene in scenes:  # Only the node's own bag may hold a fault.
        for u, v in list(scene.graph.edges):
            if {u, v} <= scene.chosen and any({u, v} <= below for below in scene.below):
                scene.graph.remove_edge(u, v)
    for count in (0, 1, 2):  # Each part has something to refuse.
        empty: list[set[int]] = [set() for _ in range(count)]
        bags = [frozenset[int]()] * count
        scenes.append(Subtree(nx.Graph([(3, 8)]), frozenset({3, 8}), bags, empty, {3, 8}))
    return steps.cases_from(scenes, state_of, lambda scene: _edge_in(scene.graph, scene.chosen))


BILL = Implement(
    id="independent-with-a-bill",
    aim="write the transitions of a dynamic program",
    title="A state that carries a remainder",
    difficulty=2,
    for_credit=True,
    context="""
        $V_i$ is the set of vertices in the bags at or below node $i$. A *state* records all that
        the rest of the graph needs to know about a partial solution $S$ within $V_i$.
    """,
    instance=_prices,
    prompt="""
    The vertices are whole numbers, and the vertex $v$ costs $<<slope>> v + <<base>>$. Your
    constraint asks for an independent set whose total cost is a multiple of <<modulus>>.

    A partial solution is any independent set $S$ within $V_i$. Its state is the pair
    `(chosen, remainder)`. Here `chosen` is the part of $S$ in the bag. `remainder` is the cost of
    the whole of $S$, with its part in the bag, modulo <<modulus>>.
    """
    + steps.ARGUMENTS
    + """
    Write `bill_state`. It returns the node's state, or `None` if the union of `chosen` and the
    children's partial solutions is not independent. Do not ask for the remainder 0: only the root
    does that, and it is not your function's job.
    """,
    stub='''
        def bill_state(graph, bag, chosen, child_bags, child_states):
            """The node's (chosen, remainder), or None."""
            raise NotImplementedError
    ''',
    hints=[
        "Each child's set is independent already. Where can an edge lie that no child has seen?",
        "A chosen vertex may be in the node's bag and in both children's. How many times have you "
        "paid for it?",
    ],
    cases=_bill_cases,
    judge=partial(steps.judge_state, ("chosen", "remainder")),
    parts=[
        steps.with_children("leaves", 1, 0),
        steps.with_children("nodes with one child", 2, 1),
        steps.with_children("nodes with two children", 3, 2),
    ],
)
