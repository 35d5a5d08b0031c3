"""The board, worked from Python. `tests/browser/test_board.py` works it from the page."""

import random
from itertools import combinations

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.constraints import get_constraint
from gcmc_teach.families import FAMILIES
from tests import reference
from tests.course import random_gesture, text_faults, words_of


@pytest.mark.parametrize("seed", range(8))
def test_after_any_gestures_it_shows_a_solution_of_the_instance_that_it_hands_back(seed):
    rng, name = random.Random(seed), reference.FOUR[seed % 4]
    board = gt.explore(constraint=name, family=rng.choice(FAMILIES), size=5, seed=seed)
    for _ in range(25):
        board.explorer.touch(*random_gesture(board.explorer.scene, rng))
        allowed = {
            chosen
            for chosen in reference.feasible_sets(board.graph, name)
            if board.forced_in <= chosen and not board.forced_out & chosen
        }
        if not allowed:
            assert board.explorer.scene.alarm and "No set meets" in board.explorer.note
            continue
        result = board.result
        assert set(result.sample(20)) <= allowed
        expected = sum(w * result.cut_probability(*pair) for pair, w in board.weights.items())
        assert result.expected_value == pytest.approx(expected)
        for pair in board.weights:
            assert result.cut_probability(*pair) >= result.lp_cut(*pair) / 2 - 1e-6


def test_a_readers_own_objects_are_shown_and_never_changed():
    graph, weights = nx.path_graph([(0, 0), "<b>&", 7]), {((0, 0), 7): 0.002}
    rule = gt.Sized("connected", at_most=2)
    board = gt.explore(graph, weights, rule)
    assert board.constraint is rule and board.weights[(0, 0), 7] == 0.002
    board.explorer.touch("Remove").touch("vertex 7")
    assert list(board.graph) == [(0, 0), "<b>&"]
    assert len(graph) == 3 and weights == {((0, 0), 7): 0.002}


@pytest.mark.parametrize("weight", [0.002, 2, 30_000])
def test_a_lone_weight_of_any_size_can_be_dragged_to_ten_times_itself(weight):
    board = gt.explore(nx.path_graph("abc"), {("a", "c"): weight})
    board.explorer.touch("lower a c", 10 * weight)
    assert board.weights["a", "c"] == 10 * weight


def test_temperature_0_is_the_optimum_of_the_paper_s_lp():
    board = gt.explore(constraint="dominating_set", temperature=0)
    solved = gt.solve(board.graph, board.weights, "dominating_set", relaxation="paper")
    assert board.result.lp_value == pytest.approx(solved.upper_bound)


def test_too_large_an_lp_is_explained_and_an_edit_mends_it():
    board = gt.explore(nx.grid_2d_graph(5, 5), constraint="connected")
    assert "too large for the board" in board.explorer.note
    with pytest.raises(gt.TooLargeError):
        _ = board.result
    assert board.explorer.set(family="path").computed.result and not board.explorer.scene.alarm


def test_precedence_gets_arcs_and_its_sets_respect_them():
    board = gt.explore(constraint=get_constraint("precedence"))
    assert board.graph.is_directed()
    assert set(board.result.sample(50)) <= reference.feasible_sets(board.graph, "precedence")


def test_a_thousand_runs_pile_up_by_themselves():
    explorer = gt.explore(size=4).explorer.touch("1,000 runs")
    while explorer.scene.change("tick"):
        explorer.touch("tick")
    assert explorer.note.startswith("After 1,000 runs")
    marks = {m.get("key"): m for sheet in explorer.scene.sheets for m in sheet.marks}
    for u, v in combinations("abcd", 2):
        frequency = float(marks[f"frequency {u} {v}"]["tip"].split()[-1])
        assert frequency == pytest.approx(explorer.computed.result.cut_probability(u, v), abs=0.07)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"weights": {(0, 1): 1}}, "need the graph"),
        ({"family": "lattice"}, "unknown graph family"),
        ({"size": 13}, "from 3 to 12"),
        ({"temperature": -1}, "temperature"),
        ({"relaxation": "auto"}, "paper"),
        ({"forced_in": ["a"], "forced_out": ["a"]}, "both in and out"),
        ({"graph": nx.path_graph(41)}, "up to 40 vertices"),
    ],
)
def test_a_wrong_argument_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        gt.explore(**arguments)


def test_on_a_reader_s_own_graph_the_edits_outlast_a_new_seed():
    board = gt.explore(nx.path_graph("abcd"))
    before = board.explorer.touch("lower a c", 40).touch("vertex b").computed.weights
    board.explorer.set(seed=5)
    assert board.weights["a", "c"] == 40 and board.forced_in == {"b"}
    assert (board.explorer.computed.weights != before).any()


def test_undo_takes_back_one_move_and_leaves_the_tool_in_hand():
    board = gt.explore()
    explorer = board.explorer.touch("lower a b", 12).touch("lower a b", 14, continued=True)
    explorer.touch("lower a b", 20).touch("Remove").touch("Undo")
    assert (board.weights["a", "b"], explorer.settings["tool"]) == (14, "Remove")
    assert explorer.touch("Undo").settings["edits"] == gt.explore().explorer.settings["edits"]


def test_a_new_vertex_takes_the_next_free_letter_and_survives_a_larger_size():
    board = gt.explore()
    board.explorer.touch("Add a vertex").touch("vertex a").touch("Add a vertex")
    assert list(board.graph)[-3:] == ["h", "i", "j"]
    board.explorer.set(size=11)
    assert sorted(board.graph) == list("abcdefghijk") and board.graph.has_edge("a", "i")


@pytest.mark.parametrize(
    "graph",
    [
        nx.random_labeled_tree(30, seed=1),
        nx.relabel_nodes(
            nx.ladder_graph(13), "The Department of Applied Science {} (north)".format
        ),
        nx.florentine_families_graph(),
        nx.path_graph([f"a name that is long, {k}" for k in range(4)]),
    ],
    ids=["30", "26 long", "15", "4 long"],
)
def test_a_crowded_board_is_legible_and_every_pair_can_be_reached(graph):
    board = gt.explore(graph)
    marks = [mark for sheet in board.explorer.scene.sheets for mark in sheet.marks]
    assert min(mark["size"] for mark in marks if mark.get("text", "").strip()) >= 8
    assert text_faults(board.explorer.scene) == []
    keyed = {mark.get("key"): mark for mark in marks}
    assert "handle" not in keyed
    for kind in ("name", "heading"):
        assert len({keyed[f"{kind} {v}"]["text"] for v in graph}) == len(graph)
    *_, u, v = graph
    if "click" in keyed[f"row {v}"]:
        board.explorer.touch(f"row {v}")
    board.explorer.touch(f"lower {u} {v}", 30)
    assert board.weights[u, v] == 30
    assert f"row {v}" not in board.explorer.scene.clicks, "the list stays on the same vertex"


def test_a_formula_is_one_more_constraint_and_a_mistake_in_it_is_pointed_at():
    board = gt.explore(size=6)
    board.explorer.set(constraint="formula")
    for chosen in board.result.sample(30):
        sides = (chosen, set(board.graph) - chosen)
        assert all(not side or nx.is_connected(board.graph.subgraph(side)) for side in sides)
    scene = board.explorer.touch("lower a b", 30).set(formula="connected(S) and conected(V)").scene
    assert "at character 18" in words_of(scene)[0] and "conected(V)" in words_of(scene)
    assert scene.alarm and board.weights["a", "b"] == 30
    with pytest.raises(gt.InputError, match="at character 18"):
        _ = board.constraint
    assert board.explorer.touch("Undo").error is None
