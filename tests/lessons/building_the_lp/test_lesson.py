"""The numbers behind lesson 07, and the literal LP that it shares with lesson 10."""

from itertools import combinations, combinations_with_replacement, product
from math import prod

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.examples import example_decomposition, example_graph, example_weights
from gcmc_teach.examples.growing import grown_weights
from gcmc_teach.exercises import bank
from gcmc_teach.families import FAMILIES, make_graph, random_weights
from gcmc_teach.lessons import building_the_lp as lesson
from gcmc_teach.lessons.building_the_lp.explorers.solution import CONSTRAINTS, rows_holding
from gcmc_teach.lessons.literal import LiteralLP, count_variables, solve_literal
from gcmc_teach.tables import build_tables
from tests import reference
from tests.lessons.definitions import definitions

PARTS = {name: bank.reference(name) for name in lesson.LP_PARTS}
STAR = nx.Graph(["xa", "xb", "xc"])
TRIANGLE = dict.fromkeys(combinations("abc", 2), 1)


def t_of(tree, node):
    parent = tree.parent[node]
    return {node} if parent is None else t_of(tree, parent) | set(tree.children[parent])


def family_of(tree):
    unions = [t_of(tree, a) | t_of(tree, b) for a, b in product(tree.leaves, repeat=2)]
    return {
        nodes for nodes in reference.all_subsets(tree.nodes) if any(map(nodes.issubset, unions))
    }


def complete_tree(depth):
    """Empty bags on the nodes 1, 2, ..., where the children of k are 2k and 2k + 1."""
    children = {k: [2 * k, 2 * k + 1] for k in range(1, 2**depth)}
    return gt.TreeDecomposition(dict.fromkeys(range(1, 2 ** (depth + 1)), ()), children)


@pytest.fixture(scope="module")
def page():
    """The functions that the notebook defines."""
    return definitions("07_building_the_lp")


@pytest.mark.parametrize("constraint", reference.FOUR)
@pytest.mark.parametrize("family", ["tree", "star", "cycle"])
def test_variables_are_counted_as_the_definition_lists_them(family, constraint):
    tables = build_tables(make_graph(family, 6, 1), constraint)
    sets = family_of(tables.decomposition)
    assert count_variables(tables) == sum(prod(len(tables.states[i]) for i in n) for n in sets)


def test_the_family_is_that_of_the_definition():
    tables = build_tables(STAR, "independent_set")
    sets = family_of(tables.decomposition)
    assert set(LiteralLP(tables, TRIANGLE).family) == sets
    windows = PARTS["lp-windows"](tables.decomposition)
    assert {part for window in windows for part in reference.all_subsets(window)} == sets
    assert frozenset(tables.decomposition.leaves) not in sets


def test_the_readers_rows_give_the_star_its_gap_and_tables_that_agree():
    tables = build_tables(STAR, "independent_set")
    found = solve_literal(tables, TRIANGLE, bank.reference("lp-constraints"))
    assert found.value == pytest.approx(3)
    assert reference.optimum(STAR, TRIANGLE, "independent_set") == 2
    assert found.z == pytest.approx(dict.fromkeys(TRIANGLE, 1))
    top = tables.decomposition.highest
    for u, v in TRIANGLE:
        assert found.y({top[u]: frozenset(u)}) == pytest.approx(0.5)
        assert found.y({top[u]: frozenset(u), top[v]: frozenset()}) == pytest.approx(0.5)
    with pytest.raises(gt.InputError, match="not a set in P"):
        found.y({top[v]: frozenset() for v in "abc"})
    with pytest.raises(gt.InputError, match="not one of the states"):
        found.y({top["a"]: frozenset("b")})
    with pytest.raises(gt.InputError, match="not a node"):
        found.y({"a": frozenset()})
    with pytest.raises(gt.InputError, match="takes a dict"):
        found.y([0])


@pytest.mark.parametrize("constraint", reference.FOUR)
def test_lemma_1_and_two_leaves_make_the_literal_lp_exact(constraint):
    graph = nx.path_graph("abcde")
    tree = gt.TreeDecomposition({0: "c", 1: "abc", 2: "cde"}, {0: [1, 2]})
    weights = random_weights(graph, 3)
    found = solve_literal(build_tables(graph, constraint, tree), weights)
    assert found.value == pytest.approx(reference.optimum(graph, weights, constraint))


def test_the_literal_lp_refuses_what_it_cannot_do():
    with pytest.raises(gt.TooLargeError, match='relaxation="paper"'):
        solve_literal(build_tables(make_graph("tree", 300), "independent_set"), {})
    with pytest.raises(gt.InputError, match="build_tables"):
        solve_literal(STAR, TRIANGLE)
    tables = build_tables(nx.path_graph("ab"), "independent_set")
    with pytest.raises(gt.SolverError, match="infeasible or unbounded"):
        solve_literal(tables, {("a", "b"): 1}, lambda problem, lp: None)


@pytest.mark.parametrize("constraint", reference.FOUR)
@pytest.mark.parametrize(("family", "seed"), [("tree", 0), ("tree", 4), ("star", 1), ("2-tree", 2)])
def test_the_notebooks_two_forms_are_the_packages(page, family, seed, constraint):
    graph = make_graph(family, 8, seed)
    weights, tables = random_weights(graph, seed), build_tables(graph, constraint)
    paper = lesson.solve_with(PARTS, tables, weights).value
    bounds = [paper, page["lean_bound"](PARTS, tables, weights)]
    theirs = [gt.solve(graph, weights, constraint, relaxation=form) for form in ("paper", "lean")]
    assert bounds == pytest.approx([result.upper_bound for result in theirs])
    assert reference.optimum(graph, weights, constraint) <= bounds[0] <= bounds[1]


def test_the_examples_are_as_the_lesson_describes():
    graph, weights = example_graph(), example_weights()
    tables = build_tables(graph, "independent_set", example_decomposition())
    best = reference.optimum(graph, weights, "independent_set")
    assert solve_literal(tables, weights).value == pytest.approx(best)
    graph = make_graph("tree", 12, 0)
    assert 2e8 < count_variables(build_tables(graph, "independent_set")) < 1e9
    size = gt.lp_size(graph, random_weights(graph), "independent_set")
    assert size.histories < size.paper / 2


def test_lemma_2_t_bounds_the_states_and_not_the_partial_solutions():
    for size in (4, 8, 10):
        graph = make_graph("star", size)
        tables = build_tables(graph, "independent_set")
        tree = tables.decomposition
        sets = reference.feasible_sets(graph, "independent_set")
        without_the_root = {chosen for chosen in sets if not chosen & tree.bags[tree.root]}
        assert tables.partial_solutions(tree.root, frozenset()) == without_the_root
        assert len(without_the_root) == 2 ** (size - 1)
        assert max(map(len, tables.states.values())) == 3


@pytest.mark.parametrize("depth", [1, 3, 4])
def test_lemma_2_t_i_can_have_2d_plus_1_nodes_and_a_union_stays_below_4d(depth):
    tree = complete_tree(depth)
    assert {len(t_of(tree, leaf)) for leaf in tree.leaves} == {2 * depth + 1}
    pairs = combinations_with_replacement(tree.leaves, 2)
    assert max(len(t_of(tree, a) | t_of(tree, b)) for a, b in pairs) == 4 * depth - 1


@pytest.mark.parametrize(("depth", "fork"), [(3, 1), (4, 1), (4, 2)])
def test_the_counting_exercise(depth, fork):
    tree, first = complete_tree(depth), 2**depth
    union = t_of(tree, first) | t_of(tree, first + 2 ** (depth - fork - 1))
    listed = sum(2 ** len(nodes) for nodes in reference.all_subsets(union))
    assert bank.find("lp-count-variables").value(depth=depth, fork=fork, states=2) == listed


def test_the_leaf_explorer_counts_what_feasible_sets_show():
    explorer = lesson.explorer().set(size=9)
    explorer.touch(f"node {explorer.computed.decomposition.leaves[0]}")
    tables, settings = explorer.computed, explorer.settings
    tree = tables.decomposition
    union = t_of(tree, settings["first"]) | t_of(tree, settings["second"])
    seen = frozenset().union(*(tree.bags[node] for node in union))
    shown = {chosen & seen for chosen in reference.feasible_sets(tables.graph, "independent_set")}
    assert f"All {2 ** len(union):,} subsets" in explorer.note
    assert f"of which {len(shown)} are valid" in explorer.note
    computes = explorer.computes
    assert f"All {2 ** len(t_of(tree, settings['first'])):,} " in (
        explorer.set(second=settings["first"]).note
    )
    assert explorer.computes == computes


def test_the_size_explorer_counts_the_lps_that_are_built():
    explorer = lesson.size_explorer()
    assert explorer.computed[-1].vertices == explorer.settings["size"]
    for row in explorer.computed:
        graph = make_graph("tree", row.vertices)
        for form in ("paper", "lean"):
            built = gt.build_lp(graph, random_weights(graph), "independent_set", relaxation=form)
            assert getattr(row, form) == built.columns
        assert row.lean < row.paper < row.literal


@pytest.mark.parametrize("constraint", reference.FOUR)
def test_variables_are_named_for_their_assignments_and_can_be_saved(constraint, tmp_path):
    lp = LiteralLP(build_tables(nx.path_graph("ab"), constraint), {("a", "b"): 1})
    names = [lp.y(s).name for nodes in lp.family for s in lp.assignments(nodes)]
    assert len(set(names)) == len(names) and all(name.startswith("y(") for name in names)
    bank.reference("lp-constraints")(lp.problem, lp)
    lp.problem.writeLP(str(tmp_path / "a.lp"))
    assert names[-1] in (tmp_path / "a.lp").read_text()


def test_a_name_that_would_clash_or_be_illegal_gives_way_to_a_number():
    graph = nx.Graph([(1, "1"), ("1", "x + y")])
    lp = LiteralLP(build_tables(graph, "independent_set", gt.TreeDecomposition({0: graph}, {})), {})
    names = [lp.y(s).name for s in lp.assignments([0])]
    assert len(set(names)) == 5 and {name for name in names if "(" in name} == {"y(0{})", "y(0{1})"}


@pytest.mark.parametrize("constraint", CONSTRAINTS)
@pytest.mark.parametrize("family", FAMILIES)
def test_the_lp_on_show_is_the_paper_lp_and_its_rows_hold(family, constraint):
    explorer = lesson.solution_explorer().set(family=family, constraint=constraint, size=8)
    lp = explorer.computed
    weights = grown_weights(lp.graph, explorer.settings["seed"])
    assert lp.value == pytest.approx(
        gt.solve(lp.graph, weights, constraint, relaxation="paper").upper_bound
    )
    assert lp.optimum == reference.optimum(lp.graph, weights, constraint)
    soft = explorer.set(softened=True).computed
    assert soft.value < lp.value and min(soft.y.values()) > 0
    for y, (total, parts) in product((lp.y, soft.y), lp.program.rows):
        assert y[total] == pytest.approx(sum(y[part] for part in parts), abs=1e-7)


def test_the_histories_on_show_are_the_valid_assignments():
    lp = lesson.solution_explorer().computed
    tables = build_tables(lp.graph, "independent_set", lp.tree)
    for node in lp.tree.nodes:
        valid = PARTS["lp-valid-assignments"](tables, t_of(lp.tree, node))
        shown = [event.inside for event in lp.program.events[lp.windows[node]]]
        assert len(shown) == len(valid)
        assert set(shown) == {frozenset().union(*s.values()) for s in valid}


def test_every_row_of_a_variable_is_listed_and_can_be_reached():
    explorer = lesson.solution_explorer().touch("node 10").touch("row 0")
    lp, event = explorer.computed, explorer.settings["event"]
    every = [*lp.program.rows, *lp.program.z_rows.values()]
    holding = [row for row in every if event in (row.total, *row.parts)]
    assert str(event) == "y(+a −b −c)" and len(holding) == 6
    assert sorted(map(str, holding)) == sorted(str(row) for _, row in rows_holding(lp, event))
    assert {"y(+a −b −c −d)", "y(+a −b −c −e)"} <= set(explorer.scene.clicks)
    assert explorer.touch("More rows").scene.sheets[-1].title.startswith("Rows 5 to 6 of the 6")
    assert "Two histories" in explorer.touch("y(+a −b −c −f)").note
    explorer.touch("y(+a −b −c)").touch("y(−b −c)").touch("y(−b)")
    assert explorer.settings["node"] == lp.tree.root and explorer.computes == 1
