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
import pulp
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from gcmc_teach.constraints import get_constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exercises.authoring import Part, Wrong, subsets
from gcmc_teach.exercises.showing import show
from gcmc_teach.figures import set_text
from gcmc_teach.instance import Floats
from gcmc_teach.lessons.literal import Equation, LiteralLP, printed_equations
from gcmc_teach.runtime.milp import milp
from gcmc_teach.tables import Tables, build_tables

_UNPRUNED = "independent_set, with every subset of a bag as a state"
_SLACK = 1e-6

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


class _Polytope:
    """The student's rows as arrays. The columns are y, then z, then any variables of their own."""

    def __init__(self, lp: LiteralLP) -> None:
        self.events = [s for nodes in lp.family for s in lp.assignments(nodes)]
        ours = [*map(lp.y, self.events), *lp.z.values()]
        variables = {v.name: v for v in [*ours, *lp.problem.variables()]}
        self.column = {name: k for k, name in enumerate(variables)}
        self.known = len(ours)
        self.names = [*map(_y_text, self.events), *(f"z[{u}, {v}]" for u, v in lp.z)]
        self.names += list(variables)[self.known :]
        self.low = np.array([_or(v.lowBound, -np.inf) for v in variables.values()])
        self.high = np.array([_or(v.upBound, np.inf) for v in variables.values()])
        self.rows = list(lp.problem.constraints())
        self.matrix = sparse.lil_array((len(self.rows), len(variables)))
        for k, row in enumerate(self.rows):
            for variable, factor in row.items():
                self.matrix[k, self.column[variable.name]] = factor
        self.matrix = self.matrix.tocsr()
        rhs = -np.array([row.constant for row in self.rows], dtype=float)
        sense = np.array([row.sense for row in self.rows])
        self.floor = np.where(sense == pulp.LpConstraintLE, -np.inf, rhs)
        self.ceiling = np.where(sense == pulp.LpConstraintGE, np.inf, rhs)

    def best(self, gain: Floats, least: Any = -1.0, most: Any = 2.0) -> Floats | None:
        """A point that maximises gain·x with y and z between `least` and `most`, if any exists."""
        low, high, cost = self.low.copy(), self.high.copy(), np.zeros(len(self.low))
        low[: self.known] = np.maximum(low[: self.known], least)
        high[: self.known] = np.minimum(high[: self.known], most)
        cost[: self.known] = -gain
        if (low > high).any():
            return None
        rows = LinearConstraint(self.matrix, self.floor, self.ceiling)
        return milp(cost, constraints=rows, bounds=Bounds(low, high)).x

    def row_broken_by(self, point: Floats) -> str:
        """A sentence that quotes a row which the point breaks, if one can be singled out."""
        values = self.matrix[:, : self.known] @ point
        broken = (values < self.floor - _SLACK) | (values > self.ceiling + _SLACK)
        broken &= abs(self.matrix[:, self.known :]).sum(axis=1) == 0
        if not broken.any():
            return ""
        row = self.rows[broken.argmax()]
        terms = sorted((self.column[v.name], factor) for v, factor in row.items())
        left = " ".join(f"{factor:+g} {self.names[k]}" for k, factor in terms[:6]) or "0"
        sign = {pulp.LpConstraintLE: "≤", pulp.LpConstraintGE: "≥"}.get(row.sense, "=")
        return f" It breaks your row `{left}{' …' * (len(terms) > 6)} {sign} {0 - row.constant:g}`."


def _or(bound: float | None, default: float) -> float:
    return default if bound is None else float(bound)


def _y_text(assignment: Mapping[Any, Any]) -> str:
    return f"y({show(assignment)})"


def judge(lp: LiteralLP, numbers: Container[int] = range(3, 9), **_: Any) -> None:
    """Raise `Wrong` if the rows allow too little, or do not imply the rows with these numbers."""
    if not lp.problem.constraints():
        raise Wrong("No row was added. Write `problem += left == right`.", got="no rows")
    if lp.problem.isMIP():
        raise Wrong("An LP has no integer variables.", got="an integer program")
    polytope = _Polytope(lp)
    _allows_feasible_sets(lp, polytope, with_z=3 in numbers)
    _allows_nothing_else(lp, polytope, numbers)


PARTS = (
    Part("what is cut: (3)", judge=partial(judge, numbers={3})),
    Part("distributions that agree: (4), (5) and (8)", 3, judge=partial(judge, numbers={4, 5, 8})),
    Part("valid combinations: (6)", judge=partial(judge, numbers={6})),
    Part("leaves: (7)", judge=partial(judge, numbers={7})),
)


def _allows_feasible_sets(lp: LiteralLP, polytope: _Polytope, with_z: bool) -> None:
    points = {}
    for b in lp.assignments(lp.tree.nodes):
        if all(
            tuple(b[j] for j in kids) in lp.combinations[i][b[i]]
            for i, kids in lp.tree.children.items()
        ):
            chosen = frozenset().union(*map(lp.chosen, b.values()))
            y = [s.items() <= b.items() for s in polytope.events]
            z = [(u in chosen) != (v in chosen) for u, v in lp.z]
            points[f"the feasible set {set_text(chosen)}"] = np.array(y + z, dtype=float)
    points["an even mixture of the feasible sets"] = np.mean(list(points.values()), axis=0)
    play = np.array([1e-9] * len(polytope.events) + [1e-9 if with_z else 1e3] * len(lp.z))
    for name, point in points.items():
        if polytope.best(0 * point, point - play, point + play) is None:
            raise Wrong(
                f"Your rows rule out the solution that stands for {name}."
                + polytope.row_broken_by(point),
                expected="rows that every feasible set meets",
                got="rows that are too strong",
            )


def _allows_nothing_else(lp: LiteralLP, polytope: _Polytope, numbers: Container[int]) -> None:
    equations = [equation for equation in printed_equations(lp) if equation.number in numbers]
    if not equations:
        return
    matrix, totals = sparse.lil_array((len(equations), polytope.known)), np.zeros(len(equations))
    for k, equation in enumerate(equations):
        for part in equation.parts:
            matrix[k, polytope.column[part.name]] = 1
        if isinstance(equation.total, int):
            totals[k] = equation.total
        else:
            matrix[k, polytope.column[equation.total.name]] = -1
    matrix, rng = matrix.tocsr(), np.random.default_rng(0)
    reach = np.array([1.0] * len(polytope.events) + [1.0 if 3 in numbers else 2e3] * len(lp.z))
    # If any equation can fail, a random blend of them all can be pushed up or down from zero.
    blend, anywhere = rng.normal(size=len(equations)) @ matrix, rng.normal(size=polytope.known)
    for gain in (blend, -blend, anywhere, -anywhere):
        found = polytope.best(gain, -reach, 1 + reach)
        assert found is not None  # The feasible sets are allowed, and y and z are bounded.
        errors = matrix @ found[: polytope.known] - totals
        y = found[: len(polytope.events)]
        if (failed := np.abs(errors) > _SLACK).any():
            fault = _fault(equations[failed.argmax()], float(errors[failed.argmax()]))
        elif 8 in numbers and y.min() < -_SLACK:
            fault = f"(8): {polytope.names[y.argmin()]} is {y.min():.3g}"
        else:
            continue
        raise Wrong(
            f"Your rows allow a solution that breaks {fault}.",
            expected="rows that imply all of (3)–(8)",
            got="rows that are too weak",
        )


def _fault(equation: Equation, error: float) -> str:
    subject = equation.subject
    match equation.number:
        case 3:
            return f"(3): z{list(subject)} is not the chance that the pair is cut"
        case 4:
            return f"(4): summing over node {equation.node} does not give {_y_text(subject)}"
        case 5:
            return f"(5): the root's variables add up to {round(1 + error, 6):.3g}"
        case 6:
            return f"(6): {_y_text(subject)} is {error:.3g}, and that is no valid combination"
    return f"(7): {_y_text(subject)} is {error:.3g}, and no partial solution has that state"
