"""What lesson 03 tells its reader to do, and then to notice."""

from gcmc_teach.examples import example_graph
from tests.lessons.notices import (
    click,
    failing_unions,
    notice,
    read,
    table,
)
from tests.reference import feasible_sets


def rejecting(explorer):
    outlines = read(explorer, "node", "stroke")
    return {node for node, paint in outlines.items() if paint == "violation"}


@notice("Adding d changes only")
def test_a_vertex_changes_only_the_nodes_that_hold_it(explorer):
    before, after = read(explorer, "remark"), read(click(explorer, "d"), "remark")
    assert {node for node in before if before[node] != after[node]} == {"2", "4"}
    assert before["0"] == after["0"] == read(click(explorer, "f"), "remark")["0"] == "{a}"
    assert "is not independent" in click(explorer.touch("Undo"), "e").note
    assert rejecting(explorer) == {"0", "2", "4"}
    for pair in example_graph().edges:
        assert rejecting(click(explorer.reset(), {"a"} ^ set(pair)))


@notice("Nothing is decided until step 6")
def test_the_root_adds_up_to_13_and_node_3_goes_without_b(explorer):
    run = explorer.computed
    assert max(run.profits, key=run.profits.get) == "b"
    assert max(feasible_sets(example_graph(), "independent_set"), key=run.profit) == set("adf")
    for step in range(1, 6):
        assert explorer.set(step=step).note.startswith("Going up")
    assert explorer.note.endswith("adds 4, and the row {d} of node 2 adds 5. The entry is 13.")
    assert ["{a}", "8", "4"] in table(explorer, 4)
    assert explorer.touch("row 0").note.endswith("The entry is 11.")
    assert explorer.set(step=6).note.startswith("Going down")
    assert explorer.set(step=10).note.endswith("S = {a, d, f}, of profit 13.")
    assert explorer.computes == 1


@notice("All six are independent")
def test_only_a_grey_set_clashes(explorer):
    failing = failing_unions(explorer, 2, 3)
    assert "a–e" in failing[2, 0]
    assert "b–f" in failing[1, 3]
