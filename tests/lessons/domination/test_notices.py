"""What lesson 04 tells its reader to do, and then to notice."""

from gcmc_teach.examples import example_graph
from tests.lessons.notices import (
    click,
    failing_unions,
    notice,
    read,
    table,
    titles,
)
from tests.reference import feasible_sets


@notice("Owing e leaves three sets")
def test_a_debt_only_removes_sets(explorer):
    def members():
        return {title.split(":")[0] for title in titles(explorer) if title.endswith(": yes")}

    assert len(titles(click(explorer, "a"))[2:]) == 4
    free = members()
    for debt, count in [("e", 3), ("c", 2), ("a", 0)]:
        assert f"stands for {count or 'no'} set" in click(explorer, debt).note
        assert len(members()) == count and members() <= free and ("{d}" in members()) == (count > 0)
        explorer.touch("Undo")
    assert click(explorer, "aa").settings["chosen"] == {"a"}
    for v in "deg":
        assert "stands for no set" in click(explorer.reset().touch("node 4"), v).note


@notice("The debt c gets as far")
def test_an_unpaid_debt_travels_to_the_last_bag_that_holds_it(explorer):
    assert "c by d at node 2" in explorer.note
    assert "Node 2 rejects it: it owes c" in click(explorer, "dg").note
    states = read(click(explorer, "b"), "remark")
    assert not explorer.scene.alarm and len(states) == 5
    assert not any("c" in state.partition("owing")[2] for state in states.values())


@notice("With the partner {e, f}")
def test_a_grey_set_works_with_one_partner_only(explorer):
    assert "leaves {b} undominated" in failing_unions(explorer, 2, 2)[0, 2]
    assert "happens to work" in explorer.touch("left 1").touch("right 2").note
    assert "{e, f} ∪ {c, z}" in explorer.note


@notice("Node 0 keeps {a, g}")
def test_the_two_rows_that_choose_a(explorer):
    rows = [row[:2] for row in table(explorer.set(step=4), 2)]
    assert titles(explorer)[2].startswith("The table of node 0")
    assert [debts for chosen, debts in rows if chosen == "{a}"] == ["∅", "{c}"]
    for debts, best, cost in [("∅", "{a, g}", 3), ("{c}", "{a, d}", 5)]:
        row = rows.index(["{a}", debts])
        assert read(explorer, "row", "tip")[str(row)].endswith(f"{best}, of cost {cost}")
        assert explorer.touch(f"row {row}").note.endswith(f"The entry is {cost}.")
    assert explorer.set(step=10).note.endswith("S = {a, d, f}, of cost 9.")
    sets = feasible_sets(example_graph(), "dominating_set")
    assert max(sets, key=explorer.computed.profit) == set("adf")
