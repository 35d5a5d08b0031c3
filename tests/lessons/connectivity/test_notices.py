"""What lesson 05 tells its reader to do, and then to notice."""

from tests.lessons.notices import (
    click,
    failing_unions,
    notice,
    read,
    table,
    titles,
)
from tests.reference import feasible_sets


@notice("A node knows only")
def test_a_node_knows_only_the_paths_below_it(explorer):
    assert read(click(explorer, "b"), "remark")["1"] == "{a | c}"
    states = read(click(explorer, "e"), "remark")
    assert (states["1"], states["0"]) == ("{a | c}", "{a, c, e}") and not explorer.scene.alarm
    assert "Node 1 rejects it: the component {f}" in click(explorer, "f").note


@notice("Without b, node 1 reports")
def test_either_child_may_link_c_and_g_alone_is_rejected(explorer):
    states = read(click(explorer, "b"), "remark")
    assert (states["1"], states["0"]) == ("{a | c}", "{a, e | c}")
    states = read(click(explorer, "d"), "remark")
    assert [states[node] for node in "120"] == ["{a | c}", "{c, d, e}", "{a, c, e}"]
    assert titles(explorer.touch("node 2"))[2].startswith("The merge at node 2")
    assert "{g} is connected, and yet node 2 rejects it" in click(explorer, "acde").note


@notice("The state *finished below*")
def test_finished_below_runs_down_one_branch(explorer):
    def finished():
        return {node for node, state in read(explorer, "remark").items() if "finished" in state}

    assert click(explorer, "cd").note.startswith("S = {g} is connected. Node 4 is the highest")
    assert finished() == {"0", "2"}
    assert "Node 0 rejects it" in click(explorer, "f").note and finished() == {"1", "2"}


@notice("It does not matter")
def test_any_two_paths_glue(explorer):
    assert {(2, 0), (0, 2)} <= set(failing_unions(explorer, 2, 2))


@notice("The cheapest route is through c")
def test_the_tables_find_8_with_the_repair_and_6_without(explorer):
    run = explorer.computed
    assert (run.profits["c"], run.profit(frozenset("bf"))) == (-9, 7)
    states = [row[0] for row in table(explorer.set(step=4), 2)]
    assert titles(explorer)[2].startswith("The table of node 1")
    for state in ("{a | c}", "{a, b, c}"):
        assert f"In the row {state}" in explorer.touch(f"row {states.index(state)}").note
    assert "In the row “finished below”" in explorer.set(step=5).note
    assert len(table(explorer, 3)) == 4
    assert explorer.set(step=10).note.endswith("S = {d, g}, of profit 8.")
    assert max(map(run.profit, feasible_sets(run.graph, "connected"))) == 8
    assert explorer.set(repaired=False).note.endswith("of profit 6.")
    assert not explorer.scene.alarm
