"""The claims of lesson 12, on the classes that the notebook itself defines."""

import ast
from itertools import combinations, pairwise
from math import log2

import nbformat
import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.checker.checking import trace_states
from gcmc_teach.checker.small_cases import all_graphs, decompositions
from gcmc_teach.examples import example_decomposition, example_graph, example_weights
from gcmc_teach.exercises.bank import find
from gcmc_teach.lessons.own_constraint import (
    counts_explorer,
    dissociation,
    explorer,
    states_explorer,
)
from gcmc_teach.lessons.own_constraint.explorers import audit
from gcmc_teach.tables import build_tables
from tests import reference
from tests.kernels import NOTEBOOKS

DRAFTS = ("FirstDraft", "SecondDraft", "Dissociation")


def dissociated(graph, chosen):
    return all(len(part) <= 2 for part in nx.connected_components(graph.subgraph(chosen)))


@pytest.fixture(scope="module")
def drafts():
    """Run the notebook's imports and definitions, and nothing else."""
    names = {"EMPTY": frozenset()}
    kept = ast.Import | ast.ImportFrom | ast.FunctionDef | ast.ClassDef
    for cell in nbformat.read(NOTEBOOKS / "12_your_own_constraint.ipynb", as_version=4).cells:
        if cell.cell_type == "code":
            body = [line for line in ast.parse(cell.source).body if isinstance(line, kept)]
            exec(compile(ast.Module(body, []), "cell", "exec"), names)
    return {name: names[name]() for name in DRAFTS}


def test_the_first_draft_is_right_on_the_example_by_luck(drafts):
    graph, weights = example_graph(), example_weights()
    sets = [s for s in reference.all_subsets(graph) if dissociated(graph, s)]
    result = gt.solve(graph, weights, drafts["FirstDraft"])
    assert result.value == max(reference.cut(weights, s) for s in sets)
    assert result.tables.feasible_sets() > set(sets)


@pytest.mark.parametrize(("name", "children"), [("FirstDraft", 1), ("SecondDraft", 2)])
def test_both_bugs_show_on_a_path_of_three(drafts, name, children):
    found = gt.check_constraint(drafts[name])
    assert (found.kind, found.vertices) == ("extra set", set("abc"))
    assert list(found.graph.edges) == [("a", "b"), ("a", "c")]
    assert (
        len(found.decomposition.nodes) == 1 + children == 1 + len(found.decomposition.children[0])
    )


def test_the_third_draft_meets_an_independent_definition(drafts):
    assert gt.check_constraint(drafts["Dissociation"], dissociated) is None


@pytest.mark.parametrize("name", DRAFTS)
def test_the_helpers_drafts_are_the_notebooks(drafts, name):
    graph = example_graph()
    for tree in (example_decomposition(), gt.decompose(graph)):
        ours = build_tables(graph, getattr(dissociation, name)(), tree)
        assert ours.combinations == build_tables(graph, drafts[name], tree).combinations


def test_the_states_that_the_figures_describe(drafts):
    def states(constraint, chosen):
        tables = build_tables(example_graph(), constraint, example_decomposition())
        return trace_states(tables, frozenset(chosen))

    spare = states(drafts["Dissociation"], "bceg")
    assert ["c" in spare[node].spare for node in (0, 1, 2)] == [True, False, False]
    owed = states("triangle_matching", "deg")
    assert [owed[node].owed for node in (0, 2, 4)] == [{"e"}, {"d", "e"}, set()]


def test_every_triangle_lies_in_the_lowest_of_its_highest_bags():
    for graph in all_graphs(5, directed=False):
        triangles = [t for t in combinations(graph, 3) if len(graph.subgraph(t).edges) == 3]
        for tree in decompositions(graph):
            for corners in triangles:
                lowest = max((tree.highest[v] for v in corners), key=lambda n: len(tree.path(n)))
                assert set(corners) <= tree.bags[lowest]


def test_the_number_of_states_in_the_exercise():
    bag = nx.Graph([(0, 1), (2, 3)])
    bag.add_nodes_from([4, 5])
    count = sum(2 ** nx.number_of_isolates(bag.subgraph(s)) for s in reference.all_subsets(bag))
    assert find("own-count-spare-states").value(edges=2, alone=2) == count


@pytest.mark.parametrize("size", range(3, 8))
def test_what_the_explorer_asks_the_reader_to_notice(drafts, size):
    for rule in drafts.values():
        found = audit(rule, "2-tree", size, 0, "one bag")
        assert found.extra == 0 and found.missed == []
    assert audit(drafts["SecondDraft"], "path", size, 0, "narrow").extra == 0
    assert audit(drafts["SecondDraft"], "path", size, 0, "that of solve").extra > 0


def test_the_explorer_opens_on_a_wrong_set_and_steps_without_recomputing():
    shown = explorer()
    found = shown.computed
    graph = found.tables.graph
    wrong = [s for s in found.sets if not dissociated(graph, s)]
    assert wrong and wrong == found.sets[: found.extra]
    assert shown.set(number=5).computes == 1
    assert shown.touch("row 1").settings["chosen"] == wrong[1] and shown.scene.alarm
    assert "and the tables reject it" in shown.set(constraint="Dissociation", chosen=wrong[1]).note


def test_a_clicked_set_is_judged_by_the_definition_and_by_the_tables(drafts):
    first, third = states_explorer(drafts["FirstDraft"]), states_explorer()
    assert first.touch("vertex a").touch("vertex f").note == (
        "S = {a, b, f} is not feasible, but the tables accept it."
    )
    for chosen in reference.all_subsets(example_graph()):
        assert not third.set(chosen=chosen).scene.alarm
        assert ("accept" in third.note) == dissociated(example_graph(), chosen)


def test_a_missed_set_is_listed():
    class Timid(dissociation.FirstDraft):
        def root_states(self, graph, bag):
            return [frozenset()]

    shown = explorer(Timid()).set(shape="one bag")
    assert "is feasible, but the tables reject it" in shown.touch("row 0").note


def test_the_counts_add_up():
    shown = counts_explorer()
    assert shown.note.startswith("The count of node 0 is 2:")
    note = shown.touch("vertex f").touch("vertex g").note
    assert "is 4: (1 new at node 1 + 1 below it) + (1 new at node 2 + 1 below it)" in note


def test_the_exponent_climbs_only_when_the_limit_grows():
    def exponents(limits):
        sizes = [
            gt.lp_size(nx.empty_graph(n), nx.complete_graph(n), gt.Sized(*limits(n))).paper
            for n in (8, 16, 32, 64, 128)
        ]
        return [log2(new / old) for old, new in pairwise(sizes)]

    assert exponents(lambda n: ["independent_set"]) == pytest.approx([2] * 4, abs=0.02)
    assert all(2 < b < a < 3 for a, b in pairwise(exponents(lambda n: ["independent_set", 0, 3])))
    halves = exponents(lambda n: ["independent_set", n // 2, n // 2])
    assert all(1.6 < b - a < 2 for a, b in pairwise(halves))


@pytest.mark.parametrize(("limit", "depth"), [(2, 2), (3, 2), (2, 3)])
def test_the_exercise_counts_the_histories_of_the_packages_tables(limit, depth):
    shape = nx.bfs_tree(nx.balanced_tree(2, depth), 0)
    bags, children = dict.fromkeys(shape, ()), {node: list(shape[node]) for node in shape}
    for node in [node for node in shape if not shape[node]]:
        bags[f"below {node}"], children[node] = [(node, k) for k in range(limit)], [f"below {node}"]
    tree = gt.TreeDecomposition(bags, children)
    graph = nx.empty_graph(sorted(tree.vertices_below(0)))
    tables = build_tables(graph, gt.Sized("independent_set", limit, limit), tree)
    states = tables.states[0]
    for node in tree.path(2**depth - 1)[:-1]:
        states = [first for state in states for first, _ in tables.combinations[node][state]]
    assert len(states) == find("own-count-sized-histories").value(limit, depth)
