"""The checks of the steps by which the reader builds the LP of lesson 07."""

import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from typing import Any

import networkx as nx
import pulp

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exercises.authoring import Part, Wrong, expect, reference
from gcmc_teach.exercises.polytope import Polytope, Sum, add_rows
from gcmc_teach.exercises.showing import show
from gcmc_teach.lessons.building_the_lp import LP_PARTS, gap_example
from gcmc_teach.lessons.building_the_lp.variables import (
    Assignment,
    Window,
    all_windows,
    new_variables,
    solve_lp,
)
from gcmc_teach.pipeline import solve
from gcmc_teach.runtime.words import set_text, state_text
from gcmc_teach.tables import Tables, build_tables

Case = dict[str, Any]


def _instances() -> Iterator[Case]:
    """From one bag up to three branches. Under domination and connectivity a state is no set."""
    graph, _, three_branches = gap_example()
    chain = TreeDecomposition({0: "ab", 1: "bc"}, {0: [1]})
    fork = TreeDecomposition({0: "b", 1: "ab", 2: "bc"}, {0: [1, 2]})
    long_fork = TreeDecomposition(
        {0: "c", 1: "bc", 2: "cd", 3: "ab", 4: "de"}, {0: [1, 2], 1: [3], 2: [4]}
    )
    for one, tree, constraints in [
        (nx.path_graph("ab"), TreeDecomposition({0: "ab"}, {}), ["independent_set"]),
        (nx.path_graph("abc"), chain, ["independent_set", "dominating_set"]),
        (nx.path_graph("abc"), fork, ["vertex_cover", "connected"]),
        (nx.path_graph("abcde"), long_fork, ["independent_set"]),
        (graph, three_branches, ["independent_set", "connected"]),
    ]:
        for constraint in constraints:
            yield {"graph": one, "tree": tree, "constraint": constraint}


def _valid(tables: Tables, window: Window) -> list[Assignment]:
    """The valid assignments, by trying them all."""
    tree = tables.decomposition
    nodes = [i for i in tree.nodes if i in window]
    every = product(*(tables.states[i] for i in nodes))
    return [
        s
        for s in (Assignment(zip(nodes, states, strict=True)) for states in every)
        if all(
            tuple(s[j] for j in tree.children[i]) in tables.combinations[i][s[i]]
            for i in nodes
            if window.issuperset(tree.children[i])
        )
    ]


def _text(s: Mapping[Any, Any]) -> str:
    return "{" + ", ".join(f"{node}: {state_text(state)}" for node, state in s.items()) + "}"


# The rows by hand.

_ROOT, _LEFT = ("", "d", "e"), ("", "a", "d", "e", "ae")


def run_by_hand(answer: Callable[..., Any]) -> tuple[pulp.LpProblem, dict[str, Any]]:
    """The problem with the answer's rows, and its eight variables under the reader's names."""
    problem = pulp.LpProblem("by_hand")
    root = {key: problem.add_variable(f"root_{key}", 0) for key in _ROOT}
    left = {key: problem.add_variable(f"left_{key}", 0) for key in _LEFT}
    add_rows(problem, answer(dict(root), dict(left)))
    named = {f'root["{key}"]': x for key, x in root.items()}
    return problem, named | {f'left["{key}"]': x for key, x in left.items()}


def judge_by_hand(got: tuple[pulp.LpProblem, dict[str, Any]]) -> None:
    """Raise `Wrong` unless the rows allow just the two distributions that agree."""
    polytope, x = Polytope(*got), list(got[1].values())
    root, left = dict(zip(_ROOT, x[:3], strict=True)), dict(zip(_LEFT, x[3:], strict=True))
    polytope.require_allowed(
        {
            f"the independent set {set_text(key)}": [
                *(key.strip("a") == other for other in _ROOT),
                *(key == other for other in _LEFT),
            ]
            for key in _LEFT
        }
    )
    sums: list[Sum] = [([left[k] for k in _LEFT if k.strip("a") == r], root[r]) for r in _ROOT]
    sums.append((root.values(), 1))
    if fault := polytope.find_fault(sums):
        place, point = fault
        assert place is not None  # The variables have the lower bound 0.
        raise Wrong(
            f"Your rows allow a solution in which {polytope.sum_text(sums[place], point)}.",
            expected="two distributions that agree",
            got="rows that are too weak",
        )


# The windows.


def tree_cases(rng: random.Random) -> Iterator[Case]:
    """The instances' trees, and random ones with up to 15 nodes."""
    for tree in dict.fromkeys(case["tree"] for case in _instances()):
        yield {"tree": tree}
    for size in (9, 12, 15):
        children: dict[Any, list[int]] = {0: []}
        for node in range(1, size):
            children[rng.choice([i for i in children if len(children[i]) < 2])].append(node)
            children[node] = []
        yield {"tree": TreeDecomposition(dict.fromkeys(children, ()), children)}


def judge_windows(got: Any, tree: TreeDecomposition) -> None:
    """Raise `Wrong` unless these are the windows, each once and each a frozenset."""
    expect(got, set(all_windows(tree)), "A window is T_i ∪ T_j, where i may be j.")
    if not all(isinstance(window, frozenset) for window in got):
        raise Wrong("Make each window a frozenset, so that it can be the key of a dict.")
    if len(got) > len(set(got)):
        raise Wrong("A window is listed twice. Return a set.")


# The valid assignments.


def window_cases(rng: random.Random) -> Iterator[Case]:
    """Windows of every instance, and last one with 6,561 assignments of which 3 are valid."""
    for case in _instances():
        windows = all_windows(case["tree"])
        for window in [w for w in windows if len(w) <= 6][-4:]:
            yield case | {"window": window}
    chain = TreeDecomposition(dict.fromkeys(range(8), "ab"), {i: [i + 1] for i in range(7)})
    case = {"graph": nx.path_graph("ab"), "tree": chain, "constraint": "independent_set"}
    yield case | {"window": frozenset(chain.nodes)}


def run_valid(
    answer: Callable[..., Any], graph: nx.Graph, tree: Any, constraint: str, window: Window
) -> Any:
    """What the answer lists, unless it does so by trying every assignment."""
    tables, looks = build_tables(graph, constraint, tree), 0

    class CountedTable(dict[Any, Any]):
        def __getitem__(self, state: Any) -> Any:
            nonlocal looks
            looks += 1
            return super().__getitem__(state)

    counted = {node: CountedTable(table) for node, table in tables.combinations.items()}
    got = answer(replace(tables, combinations=counted), window)
    got = list(got) if isinstance(got, Iterator) else got
    if len(window) == 8 and looks > 2000:
        raise Wrong(
            "This seems to try every assignment, which would never finish on a dozen vertices. "
            "Extend only the assignments that are valid so far.",
            expected="a few dozen looks at the tables",
            got=f"{looks:,} looks",
        )
    return got


def judge_valid(got: Any, graph: nx.Graph, tree: Any, constraint: str, window: Window) -> None:
    """Raise `Wrong` unless these are the valid assignments, each once."""
    if not isinstance(got, list | tuple) or not all(isinstance(s, Mapping) for s in got):
        raise Wrong("Return a list of dicts, each from the window's nodes to states.")
    wanted, found = _valid(build_tables(graph, constraint, tree), window), [*map(Assignment, got)]
    sizes: Case = {"expected": f"{len(wanted)} assignments", "got": f"{len(found)} assignments"}
    for s in found:
        if s.keys() != window:
            message = f"One assignment has the nodes {set_text(s)}, which is not the window."
        elif s not in wanted:
            message = f"The assignment {_text(s)} is not valid."
        elif found.count(s) > 1:
            message = f"{_text(s)} is listed twice. Does each extension make a new dict?"
        else:
            continue
        raise Wrong(message, **sizes)
    for s in wanted:
        if s not in found:
            raise Wrong(f"The valid assignment {_text(s)} is missing.", **sizes)


# The chance of a cut.


def pair_cases(rng: random.Random) -> Iterator[Case]:
    """Some pairs of every instance, in either order."""
    for case in _instances():
        pairs = list(combinations(case["graph"], 2))
        for pair in pairs if case["constraint"] == "independent_set" else pairs[:3]:
            u, v = rng.sample(pair, 2)
            yield case | {"u": u, "v": v}


def run_cut(
    answer: Callable[..., Any], graph: nx.Graph, tree: Any, constraint: str, u: str, v: str
) -> Any:
    """Each assignment in the answer's sum, with its factor."""
    tables, problem = build_tables(graph, constraint, tree), pulp.LpProblem("cut")
    valid = reference("lp-valid-assignments")
    y = {window: new_variables(problem, valid(tables, window)) for window in all_windows(tree)}
    owner = {x.name: s for variables in y.values() for s, x in variables.items()}
    got = answer(tables, y, u, v)
    if not isinstance(got, pulp.LpAffineExpression | pulp.LpVariable):
        raise Wrong("Return a sum of variables, made with `pulp.lpSum`.", got=got)
    total = pulp.lpSum([got])
    return {owner[x.name]: factor for x, factor in total.items() if factor}, total.constant


def judge_cut(got: Any, graph: nx.Graph, tree: Any, constraint: str, u: str, v: str) -> None:
    """Raise `Wrong` unless the sum holds just the separating assignments of the pair's window."""
    (terms, constant), tables = got, build_tables(graph, constraint, tree)
    window = frozenset(k for w in (u, v) for k in tree.history_nodes(tree.highest[w]))
    words: Case = {"got": f"a sum of {len(terms)} variables"}
    if strangers := [s for s in terms if s.keys() != window]:
        raise Wrong(
            f"Your sum has a variable of the window {set_text(strangers[0])}. The pair's own "
            f"window is {set_text(window)}.",
            **words,
        )
    for s in reference("lp-valid-assignments")(tables, window):
        inside = {u, v} & frozenset().union(*map(tables.constraint.chosen, s.values()))
        if terms.get(Assignment(s), 0) + constant != (len(inside) == 1):
            which = ["neither of them", "exactly one of them", "both of them"][len(inside)]
            raise Wrong(
                f"For the pair {u}, {v}, the assignment {_text(s)} puts {which} in S. So it "
                f"should {'count once' if len(inside) == 1 else 'not count'}.",
                marked=inside,
                **words,
            )


# The whole LP.


def weighted_cases(rng: random.Random) -> Iterator[Case]:
    """Every instance, with a weight on each pair."""
    for case in _instances():
        yield case | {"weights": {p: rng.randint(1, 9) for p in combinations(case["graph"], 2)}}


def run_build(
    answer: Callable[..., Any], graph: nx.Graph, tree: Any, constraint: str, weights: Any
) -> Any:
    """Call the answer with the worked solutions as its parts."""
    parts = {name: reference(name) for name in LP_PARTS if name != "lp-build"}
    return answer(parts, build_tables(graph, constraint, tree), weights)


def _variables(got: Any, tables: Tables) -> dict[Window, Mapping[Assignment, Any]]:
    """The answer's y, smallest window first, once it is seen to have the right keys."""
    if not (isinstance(got, tuple | list) and len(got) == 2 and isinstance(got[0], pulp.LpProblem)):
        raise Wrong("Return two things: the PuLP problem, and `y`.", got="something else")
    windows, y = all_windows(tables.decomposition), got[1]
    expect(set(y), set(windows), "The keys of `y` are the windows.")
    for window in windows:
        if set(y[window]) != set(
            map(Assignment, reference("lp-valid-assignments")(tables, window))
        ):
            message = f"`y[{show(window)}]` should have a variable for each valid assignment."
            raise Wrong(message, got="other keys")
    return {window: y[window] for window in windows}


def _sums(y: Mapping[Window, Mapping[Assignment, Any]]) -> Iterator[tuple[str, Sum]]:
    """What the rows must imply, each after the words for its failure."""
    for small, large in combinations(y, 2):
        if small < large:
            for s, x in y[small].items():
                words = f"the windows {set_text(small)} and {set_text(large)} do not agree"
                yield words, ([other for t, other in y[large].items() if s == t & small], x)
    for window, variables in y.items():
        yield f"the window {set_text(window)} has no distribution", (variables.values(), 1)


def judge_build(
    got: Any,
    graph: nx.Graph,
    tree: Any,
    constraint: str,
    weights: Any,
    objective: bool = True,
) -> None:
    """Raise `Wrong` unless the rows allow just what (4), (5) and (8) do, and the value is right."""
    tables = build_tables(graph, constraint, tree)
    y = _variables(got, tables)
    problem = got[0]
    events = {s: x for variables in y.values() for s, x in variables.items()}
    polytope = Polytope(problem, {f"y({_text(s)})": x for s, x in events.items()})
    points = {}
    for b in reference("lp-valid-assignments")(tables, frozenset(tree.nodes))[:12]:
        chosen = frozenset().union(*map(tables.constraint.chosen, b.values()))
        points[f"the feasible set {set_text(chosen)}"] = [s.items() <= b.items() for s in events]
    polytope.require_allowed(points)
    words, sums = zip(*_sums(y), strict=True)
    if fault := polytope.find_fault(sums):
        place, point = fault
        found = "a variable is negative"
        if place is not None:
            found = f"{words[place]}: {polytope.sum_text(sums[place], point)}"
        raise Wrong(
            f"Your rows allow a solution in which {found}.",
            expected="distributions that agree",
            got="rows that are too weak",
        )
    if objective:
        if problem.sense != pulp.LpMaximize or problem.objective is None:
            raise Wrong("The problem needs an objective, to be maximised.", got="no such objective")
        bound = solve(
            graph, weights, constraint, relaxation="paper", decomposition=tree
        ).upper_bound
        advice = "That is your LP's value. Its rows are right, so look at the objective."
        expect(solve_lp(tables, problem, y).value, bound, advice, tolerance=1e-4)


def _one_branch(tree: TreeDecomposition, **_: Any) -> bool:
    return len(all_windows(tree)[-1]) == len(tree.history_nodes(tree.nodes[-1]))


_ROWS = partial(judge_build, objective=False)
BUILD_PARTS = (
    Part("the rows along one path", 2, judge=_ROWS, when=_one_branch),
    Part("the rows of the windows with two branches", 2, judge=_ROWS),
    Part("the objective"),
)
