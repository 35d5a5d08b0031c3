"""The check of `lp-constraints`: do a student's rows allow just what (3)–(8) allow?

It looks at solutions and never at how the rows are written. Solutions made from feasible sets must
be allowed, and then a solver searches the student's LP for a point that breaks a printed row.
"""

import random
from collections.abc import Callable, Container, Iterator, Mapping
from functools import partial
from itertools import combinations, product
from typing import Any

import networkx as nx
import numpy as np

from gcmc_teach.constraints import get_constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exercises.authoring import Part, Wrong, subsets
from gcmc_teach.exercises.polytope import Polytope
from gcmc_teach.exercises.showing import show
from gcmc_teach.figures import set_text
from gcmc_teach.lessons.literal import Equation, LiteralLP, printed_equations
from gcmc_teach.tables import Tables, build_tables

_UNPRUNED = "independent_set, with every subset of a bag as a state"

# Bags and children, in letters that stand for vertices. Two letters in a bag are an edge.
_SHAPES: list[tuple[list[str], dict[Any, list[int]], list[str]]] = [
    (["ab"], {}, ["independent_set", _UNPRUNED]),
    (["ab", "bc"], {0: [1]}, ["vertex_cover", "dominating_set", _UNPRUNED]),
    (["b", "ab", "bc"], {0: [1, 2]}, ["independent_set", "connected", _UNPRUNED]),
    (["b", "b", "bc", "ab", "d"], {0: [1, 2], 1: [3], 2: [4]}, ["independent_set"]),
    (
        ["", "", "", "", "", "a", "b", "c"],
        {0: [1, 2], 1: [3, 4], 2: [5], 3: [6], 4: [7]},
        ["independent_set"],
    ),
]


def cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    """Tiny instances. In the last, P is not every set of nodes."""
    for bags, children, constraints in _SHAPES:
        for constraint in constraints:
            letters = sorted(set("".join(bags)))
            name = dict(zip(letters, rng.sample(range(len(letters)), len(letters)), strict=True))
            named = [[name[letter] for letter in bag] for bag in bags]
            graph = nx.empty_graph(len(letters))
            graph.add_edges_from(bag for bag in named if len(bag) == 2)
            yield {
                "graph": graph,
                "tree": TreeDecomposition(dict(enumerate(named)), children),
                "constraint": constraint,
                "weights": {pair: rng.randint(1, 9) for pair in combinations(graph, 2)},
            }


def _unpruned(graph: nx.Graph, tree: TreeDecomposition) -> Tables:
    """Tables that keep states with no partial solution, so that (7) has work to do."""
    rule, bags = get_constraint("independent_set"), tree.bags

    def valid(node: Any, state: frozenset) -> tuple[tuple[frozenset, ...], ...]:
        options = (
            [s for s in subsets(sorted(bags[j], key=repr)) if s & bags[node] == state & bags[j]]
            for j in tree.children[node]
        )
        return tuple(product(*options)) if rule.is_feasible(graph, state) else ()

    table = {i: {s: valid(i, s) for s in subsets(sorted(bags[i], key=repr))} for i in tree.nodes}
    return Tables(graph, rule, tree, table)


def run(
    answer: Callable[..., Any],
    graph: nx.Graph,
    tree: TreeDecomposition,
    constraint: str,
    weights: Mapping[Any, int],
) -> LiteralLP:
    """The LP, once the answer has added its rows."""
    live = constraint != _UNPRUNED
    lp = LiteralLP(
        build_tables(graph, constraint, tree) if live else _unpruned(graph, tree), weights
    )
    answer(lp.problem, lp)
    return lp


def _y_text(assignment: Mapping[Any, Any]) -> str:
    return f"y({show(assignment)})"


def judge(lp: LiteralLP, numbers: Container[int] = range(3, 9), **_: Any) -> None:
    """Raise `Wrong` if the rows allow too little, or do not imply the rows with these numbers."""
    events = [s for nodes in lp.family for s in lp.assignments(nodes)]
    named = {_y_text(s): lp.y(s) for s in events} | {f"z[{u}, {v}]": lp.z[u, v] for u, v in lp.z}
    polytope = Polytope(lp.problem, named)
    play = np.array([1e-9] * len(events) + [1e-9 if 3 in numbers else 1e3] * len(lp.z))
    polytope.require_allowed(_feasible_points(lp, events), play)

    equations = [equation for equation in printed_equations(lp) if equation.number in numbers]
    sums = [(equation.parts, equation.total) for equation in equations]
    reach = np.array([1.0] * len(events) + [1.0 if 3 in numbers else 2e3] * len(lp.z))
    if not sums or not (found := polytope.find_fault(sums, reach)):
        return
    place, point = found
    if place is not None:
        fault = _fault(equations[place], polytope.sum_text(sums[place], point))
    elif 8 in numbers:
        lowest = int(point[: len(events)].argmin())
        fault = f"(8): {polytope.names[lowest]} is {point[lowest]:.3g}"
    else:
        return
    raise Wrong(
        f"Your rows allow a solution that breaks {fault}.",
        expected="rows that imply all of (3)–(8)",
        got="rows that are too weak",
    )


PARTS = (
    Part("what is cut: (3)", judge=partial(judge, numbers={3})),
    Part("distributions that agree: (4), (5) and (8)", 3, judge=partial(judge, numbers={4, 5, 8})),
    Part("valid combinations: (6)", judge=partial(judge, numbers={6})),
    Part("leaves: (7)", judge=partial(judge, numbers={7})),
)


def _feasible_points(lp: LiteralLP, events: list[dict[Any, Any]]) -> dict[str, Any]:
    points = {}
    for b in lp.assignments(lp.tree.nodes):
        if all(
            tuple(b[j] for j in kids) in lp.combinations[i][b[i]]
            for i, kids in lp.tree.children.items()
        ):
            chosen = frozenset().union(*map(lp.chosen, b.values()))
            y = [s.items() <= b.items() for s in events]
            z = [(u in chosen) != (v in chosen) for u, v in lp.z]
            points[f"the solution that stands for the feasible set {set_text(chosen)}"] = y + z
    return points | {"an even mixture of the feasible sets": np.mean([*points.values()], axis=0)}


def _fault(equation: Equation, sides: str) -> str:
    subject = equation.subject
    match equation.number:
        case 3:
            return f"(3): z{list(subject)} is not the chance that the pair is cut"
        case 4:
            return f"(4): summing over node {equation.node} does not give {_y_text(subject)}"
        case 5:
            return f"(5): {sides}"
        case 6:
            return f"(6): {sides}, though that is no valid combination"
    return f"(7): {sides}, though no partial solution has that state"
