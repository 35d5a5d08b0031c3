"""What the project tells its reader to do, and then to notice."""

import pytest

from gcmc_teach.lessons import project
from tests.lessons.notices import assert_no_dot_is_under_the_line, click, dots, notice, table
from tests.reference import all_subsets


@notice("that a group which fails now")
def test_a_click_that_merges_two_groups_can_mend_a_set_or_spoil_it(explorer):
    outcomes = set()
    for chosen in all_subsets(range(6)):
        if len(before := table(explorer.set(chosen=chosen), 1)) == 2:
            for v in range(6):
                after = table(click(explorer.set(chosen=chosen), [v]), 1)
                if len(after) == 1 and after[0] not in before:
                    outcomes.add((all(test == "passes" for _, test in before), after[0][1]))
    assert outcomes >= {(True, "fails"), (False, "passes")}


@notice("that where the bound equals the optimum")
def test_the_rounding_loses_where_the_bound_is_loose():
    """The package's parts stand in for the reader's."""
    tight, loose = map(project.Program("Type your name here").measure, (9, 3))
    assert (tight.bound, tight.over_bound) == pytest.approx((tight.optimum, 1))
    assert loose.bound > loose.optimum + 1 and loose.over_optimum > loose.over_bound
    assert any(chance < z - 0.01 for z, chance, _ in loose.pairs)
    assert all(chance >= z / 2 - 1e-9 for z, chance, _ in loose.pairs)


@notice("that the LP answers each change")
def test_on_the_board_z_follows_a_weight_and_no_dot_crosses_the_line():
    explorer = project.board(project.Program("Type your name here"), seed=0).explorer
    before = dots(explorer.touch("Challenge"))
    z, chance = before["0 1"]
    assert chance < z and before["0 4"][0] == before["0 4"][1]
    assert dots(explorer.touch("lower 0 1", 100))["0 1"][0] > z
    assert_no_dot_is_under_the_line(explorer.touch("lower 0 4", 0))
    for tool, vertices in [("Join", [8, 9]), ("Remove", [7])]:
        before = dots(explorer)
        assert dots(click(explorer.touch(tool), vertices)) != before
        assert_no_dot_is_under_the_line(explorer)
