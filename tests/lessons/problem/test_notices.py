"""What lesson 01 tells its reader to do, and then to notice."""

from gcmc_teach.examples import example_graph, example_weights
from tests import reference
from tests.lessons.notices import (
    bars,
    click,
    notice,
    read,
)

GRAPH, WEIGHTS = example_graph(), example_weights()


@notice("No set cuts more than 26")
def test_no_set_cuts_more_than_26_of_29(explorer):
    cuts = {}
    for turn in range(1, 65):  # a Gray code, in which g stays out
        click(explorer, "abcdef"[min((turn & -turn).bit_length(), 6) - 1])
        cuts[explorer.settings["chosen"]] = bars(explorer)[0]
        tips = read(explorer, "lower", "tip")
        assert any("does not cut" in tips[pair] for pair in ("c d", "c f", "d f"))
    assert cuts == {s: reference.cut(WEIGHTS, s) for s in reference.all_subsets("abcdef")}
    assert (max(cuts.values()), sum(WEIGHTS.values())) == (26, 29)


@notice("Adding e loses least")
def test_no_single_repair_is_best(explorer):
    assert explorer.scene.alarm and bars(explorer)[0] > 23
    repairs = {}
    for v in GRAPH:
        if not click(explorer, v).scene.alarm:
            repairs[v] = bars(explorer)[0]
            assert f"{23 - repairs[v]:g} short of the optimum" in explorer.note
        explorer.touch("Undo")
    assert set(repairs) == set("abe") and repairs["e"] == 22 > max(repairs["a"], repairs["b"])
    click(explorer, "e")
    for v in GRAPH:
        assert click(explorer, v).scene.alarm or bars(explorer)[0] < 22
        explorer.touch("Undo")
    assert click(explorer, "degb").note.startswith("S = {a, b, c}")
    assert "no feasible set cuts more" in explorer.note and explorer.computes == 1
    assert bars(explorer)[0] == 23 == reference.optimum(GRAPH, WEIGHTS, "connected")
    assert bars(explorer.set(constraint="independent_set"))[0] == 23 and explorer.scene.alarm


@notice("The search stops at 18")
def test_greedy_search_by_hand_stops_at_18(explorer):
    assert "The greedy move is f, which gains 14" in explorer.note
    assert "stops, 2 short" in explorer.touch("vertex f").touch("vertex e").note
    assert "optimal" in explorer.reset().touch("vertex d").touch("vertex a").note
    assert bars(explorer)[0] == 20 and bars(click(explorer.reset(), "fe"))[0] == 18


@notice("With every vertex half in")
def test_the_plain_lp_by_hand_reaches_the_total_weight(explorer):
    assert explorer.touch("vertex c", 0.25).scene.alarm and "c–d" in explorer.note
    assert set(read(click(explorer, GRAPH), "upper").values()) == {"1"}
    assert bars(explorer)[0] == 29 and "claims 9 more" in explorer.note and not explorer.scene.alarm
