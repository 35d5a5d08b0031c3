"""What lesson 16 says of its explorers and its figure."""

import pytest

import gcmc_teach as gt
from gcmc_teach.lessons import formulas as lesson
from gcmc_teach.tables import build_tables
from tests.course import words_of
from tests.logic.plain import true_sets

TWINS = "all(any(all(edge(u, h) == edge(v, h) for h in H) for v in S & R) for u in S & L)"


def test_fewer_sets_can_need_more_states():
    explorer = lesson.explorer()
    for formula, sets, most in [("True", 128, 8), ("len(S) % 2 == 0", 64, 16)]:
        note = explorer.set(formula=formula).note
        assert f"true of {sets} of the 128 sets, and the largest table has {most} states" in note
    states = explorer.computed.result.tables.states
    assert [len(states[node]) for node in range(5)] == [8, 16, 16, 4, 8]


def test_the_sets_on_show_are_the_formulas_own_and_a_mistake_is_explained():
    explorer = lesson.explorer().set(formula=(text := "connected(S) and len(S) <= 3"))
    assert {s for s, _ in explorer.computed.ranking} == true_sets(text, explorer.computed.graph)
    assert explorer.touch("Worse sets").scene.sheets[0].title.startswith("Set 5 cuts")
    assert "a set is needed here" in str(explorer.set(formula="connected(s)").error)


def classes_of(explorer):
    return [word for word in words_of(explorer.scene) if word.startswith(("class ", "hopeless"))]


def test_the_classes_remember_a_debt_or_a_link():
    explorer = lesson.classes_explorer()
    assert classes_of(explorer) == ["hopeless", "class 1", "class 2", "class 1"]
    assert classes_of(explorer.touch("vertex c")) == ["hopeless", *["class 1"] * 3]
    explorer.set(formula="connected(S)").touch("vertex e")
    assert classes_of(explorer) == ["class 1", "class 2", "class 1", "class 2"]


@pytest.mark.parametrize("hubs", [1, 2])
def test_twins_need_a_class_for_each_list_of_neighbourhoods(hubs):
    graph, tree, sets = lesson.hub_graph(hubs)
    states = build_tables(graph, gt.Formula(TWINS, **sets), tree).states["left"]
    assert sum(not state.chosen for state in states) == 2 ** (2**hubs)


@pytest.mark.sweep
def test_four_hubs_are_refused():
    graph, tree, sets = lesson.hub_graph(4)
    with pytest.raises(gt.TooLargeError, match="this part of the formula"):
        build_tables(graph, gt.Formula(TWINS, **sets), tree)
