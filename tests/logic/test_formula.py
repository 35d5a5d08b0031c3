"""Formulas against what Python makes of the same text, and in every solver."""

import pickle
import random
import re

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.cli import main
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.tables import build_tables
from tests import reference
from tests.kernels import ROOT
from tests.logic.plain import random_formula, subsets, true_sets

RESTATED = {
    "independent_set": "not any(edge(u, v) for u in S for v in S)",
    "vertex_cover": "all(u in S or v in S for u in V for v in N(u))",
    "dominating_set": "all(v in S or any(edge(u, v) for u in S) for v in V)",
    "connected": "connected(S)",
}
BOTH = "connected(S) and connected(V - S)"
_TABLE = (ROOT / "docs" / "constraints.md").read_text("utf-8").split("| formula |")[1]
MANUAL = re.findall(r"\| `(.*)` \|", _TABLE.split("\n\n")[0])
CONSTRUCTS = [
    "True",
    "not True or 1 <= len(S) < 3",
    "2 > len(S | T) or 1 == len(S) % 3",
    "all([u == v or edge(u, v) for u in S for v in S])",
    "any(u != v and not edge(u, v) for u in S if u not in T for v in T if v in S if u != v)",
    "any(edge(v, v) or v in N(v) for v in V) != (len(S) > 2)",
    "any(len(N(u) & N(v) & S) == 2 for u in V for v in V if u != v)",
    "all(len(S - N(v)) % 2 == 0 for v in T)",
    "all(connected(N(v) & S) for v in V)",
    "any(len((N(v) | T) - S) <= 1 for v in S)",
    "all(connected(X) or len(X) != 2 for X in subsets(S))",
    "all(any(connected(X | Y) and len(Y) == 1 for Y in subsets(T)) for X in subsets(S - T))",
    "all(any(len(X) == 2 and connected(X) for X in subsets(N(v))) for v in S)",
]
GRAPHS = [
    nx.Graph(),
    nx.empty_graph(1),
    nx.empty_graph(4),
    nx.complete_graph(4),
    nx.Graph(["ab", "bc", "cd", "de", "ea", "bf", "df", "cg"]),
    nx.Graph([(0, 1), (1, 2), (2, 0), (2, 2), (3, 4), (4, 5)]),
]


def compiled_sets(graph, rule, tree=None):
    try:
        return build_tables(graph, rule, tree).feasible_sets()
    except gt.InputError as error:
        assert "no feasible set" in str(error)
        return set()


def assert_as_python(text, graph, named, tree=None):
    expected, rule = true_sets(text, graph, T=named), gt.Formula(text, T=named)
    assert compiled_sets(graph, rule, tree) == expected, text
    assert {s for s in subsets(graph) if rule.is_feasible(graph, s)} == expected, text
    return 0 < len(expected) < 2 ** len(graph)


@pytest.mark.parametrize("text", [*MANUAL, *CONSTRUCTS])
def test_each_construct_and_each_formula_of_the_manual(text):
    telling = [assert_as_python(text, graph, list(graph)[1::3]) for graph in GRAPHS]
    assert any(telling) or text == "True"
    assert len(MANUAL) >= 12


@pytest.mark.parametrize(
    "seeds", [range(150), pytest.param(range(150, 2000), marks=pytest.mark.sweep)]
)
def test_random_formulas_on_random_graphs(seeds):
    telling = 0
    for seed in seeds:
        rng = random.Random(seed)
        graph = nx.gnp_random_graph(size := rng.randint(0, 6), rng.choice([0.3, 0.5]), seed)
        tree = min_degree_decomposition(graph) if seed % 2 else None
        named = rng.sample(range(size), size // 2)
        telling += assert_as_python(random_formula(rng), graph, named, tree)
    assert telling > len(seeds) / 4


@pytest.mark.parametrize("name", RESTATED)
@pytest.mark.parametrize("family", ["tree", "2-tree", "cycle"])
def test_the_built_in_constraints_restated(name, family):
    graph = make_graph(family, 10, 3)
    expected = {s for s in subsets(graph) if reference.feasible(graph, name, s)}
    assert compiled_sets(graph, gt.Formula(RESTATED[name])) == expected


def assignments(tables, node, state):
    children = tables.decomposition.children[node]
    total = 0
    for way in tables.combinations[node][state]:
        below = [assignments(tables, child, s) for child, s in zip(children, way, strict=True)]
        total += below[0] * below[1] if below[1:] else sum(below) if below else 1
    return total


@pytest.mark.parametrize("text", [BOTH, RESTATED["dominating_set"], MANUAL[2]])
def test_states_are_exactly_the_classes_that_no_continuation_tells_apart(text):
    graph = make_graph("2-tree", 9, 2)
    tables, feasible = build_tables(graph, gt.Formula(text)), true_sets(text, graph)
    tree = tables.decomposition
    for node in tree.nodes:
        below, bag, rests = tree.vertices_below(node), tree.bags[node], {}
        for chosen in feasible:
            rests.setdefault(chosen & below, set()).add(chosen - (below - bag))
        classes = {frozenset(p for p in rests if rests[p] == rest) for rest in rests.values()}
        states = tables.states[node]
        assert {frozenset(tables.partial_solutions(node, s)) for s in states} == classes
    assert sum(assignments(tables, tree.root, s) for s in tables.states[tree.root]) == len(feasible)


@pytest.mark.parametrize("text", [BOTH, MANUAL[2], MANUAL[-2]])
def test_local_search_is_told_the_truth_about_each_flip(text):
    graph, rng = make_graph("2-tree", 8, 1), random.Random(0)
    tables, feasible = build_tables(graph, gt.Formula(text)), true_sets(text, graph)
    for chosen in rng.choices(sorted(feasible, key=sorted), k=30):
        other = frozenset(rng.sample(list(graph), 4))
        assert tables.constraint.is_feasible(tables.graph, other) == (other in feasible)
        for v in graph:
            allowed = tables.constraint.allows_flip(tables.graph, chosen, v)
            assert allowed == (chosen ^ {v} in feasible)


@pytest.mark.parametrize("most", [None, 3])
def test_every_solver_takes_a_formula_with_limits_and_forced_vertices(most):
    graph = make_graph("2-tree", 9, 4)
    weights, rule = random_weights(graph), gt.Formula(BOTH)
    rule = rule if most is None else gt.Sized(rule, at_most=most)
    allowed = {s for s in true_sets(BOTH, graph) if len(s) <= (most or 9)}

    def cut(chosen):
        return sum(c for (u, v), c in weights.items() if (u in chosen) != (v in chosen))

    for exact in (gt.brute_force, gt.solve_exact):
        assert exact(graph, weights, rule).value == max(map(cut, allowed))
    profits = {v: (-1) ** v * v for v in graph}
    best = max(sum(profits[v] for v in s) for s in allowed)
    assert gt.maximise_linear(graph, profits, rule).value == best

    forced = {"forced_in": [8], "forced_out": [0]}
    allowed = {s for s in allowed if 8 in s and 0 not in s}
    optimum = max(map(cut, allowed))
    paper, proved = (f(graph, weights, rule, **forced) for f in (gt.solve, gt.solve_certified))
    assert paper.vertices in allowed and optimum <= paper.upper_bound <= 2 * paper.expected_value
    assert proved.vertices in allowed and proved.value == optimum and proved.is_optimal
    softened = gt.solve_softened(graph, weights, rule, **forced)
    assert set(softened.sample(10)) <= allowed


def test_one_formula_serves_several_graphs_and_survives_pickling():
    rule, path = gt.Formula(BOTH), nx.path_graph(4)
    used = build_tables(path, rule).constraint
    path.add_edge(0, 3)
    for again in (rule, used, pickle.loads(pickle.dumps(rule))):
        assert compiled_sets(path, again) == true_sets(BOTH, path)
        assert again.is_feasible(path, {0, 3})


def test_the_checker_finds_nothing_wrong():
    assert gt.check_constraint(gt.Formula(BOTH), max_vertices=4) is None


def test_the_command_takes_a_formula(tmp_path, capsys):
    (path := tmp_path / "ring.csv").write_text("a,b\nb,c\nc,d\nd,a\n")
    command = ["solve", str(path), "--weights", str(path), "--formula"]
    assert main([*command, BOTH]) == 0
    assert re.search(r"cut +2\n", capsys.readouterr().out)
    assert main([*command, "connected(s)"]) != 0
    assert "at character 11, a set is needed" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("graph", "part"),
    [
        (
            nx.path_graph(30),
            "any(len(N(u) | N(v) | X) % 5 == 2 for u in V for v in V for X in subsets(V))",
        ),
        (nx.complete_graph(40), "connected(S)"),
    ],
    ids=["deep", "wide"],
)
def test_tables_that_would_explode_are_refused_by_the_part_that_grew(graph, part, monkeypatch):
    monkeypatch.setattr("gcmc_teach.logic.compiling.MOST_ENTRIES", 0)
    with pytest.raises(gt.TooLargeError, match="this part of the formula") as caught:
        build_tables(graph, gt.Formula(f"({part}) and True"))
    assert str(caught.value).splitlines()[1].strip() in part


def test_compiling_shows_progress(capsys):
    gt.maximise_linear(nx.path_graph(5), {}, gt.Formula(BOTH), progress=True)
    assert re.search("compiling connected", capsys.readouterr().err)
