"""What lesson 07 tells its reader to do, and then to notice."""

from itertools import combinations

import pytest

from gcmc_teach.lessons.building_the_lp.explorers.solution import rows_holding
from tests import reference
from tests.course import words_of
from tests.lessons.notices import (
    bars,
    notice,
    numbers,
    table,
)


@notice("It is not enough")
def test_a_pairs_window_must_be_tied_down_on_both_paths(explorer):
    assert "the bound is 8." in explorer.touch("One path").note
    assert "13 of the 13 links are on, and the bound is 7." in explorer.touch("All").note
    for link in ("T₇ to T₆ ∪ T₇", "T₆ to T₆ ∪ T₇"):
        assert "12 of the 13 links are on, and the bound is 8." in explorer.touch(link).note
        assert bars(explorer.touch(link))[0] == 7


@notice("The distant one covers more")
def test_a_distant_leaf_covers_more_than_a_neighbour(explorer):
    def covered():
        return [int(row[-1]) for row in table(explorer, 1)]

    assert {18, 20, 21} <= set(explorer.computed.decomposition.leaves)
    near, far = (numbers(explorer.reset().touch(f"node {leaf}").note) for leaf in (18, 20))
    assert near[1] < far[1] == sum(covered()) and far[-1] < far[-2] / 100
    before = covered()
    explorer.set(constraint="connected")
    assert covered() == before
    for leaf in explorer.set(size=16).computed.decomposition.leaves:
        explorer.touch(f"node {leaf}")
        assert max(covered()) <= 4


@notice("It puts a opposite both")
def test_the_solved_lp_opens_on_the_triangle(explorer):
    lp, event = explorer.computed, explorer.settings["event"]
    assert (str(event), lp.y[event]) == ("y(−b +e −g)", pytest.approx(0.5))
    assert (lp.value, lp.optimum) == pytest.approx((80.5, 77))
    assert rows_holding(lp, event)[-1][0] == "(4) sum out d"
    for pair in combinations("ade", 2):
        assert sum(lp.y[part] for part in lp.program.z_rows[pair].parts) == pytest.approx(1)
    assert not any(window >= set("ade") for window in lp.program.events)
    assert {80.5, 77} <= set(numbers(" ".join([explorer.note, *words_of(explorer.scene)])))
    explorer.touch("node 10").touch("row 0")
    assert {"y(+a −b −c −d)", "y(+a −b −c −e)"} <= set(explorer.scene.clicks)
    for variable in ("y(+a −b −c)", "y(−b −c)", "y(−b)"):
        explorer.touch(variable)
    assert explorer.settings["node"] == lp.tree.root
    histories = [event for window in lp.windows.values() for event in lp.program.events[window]]
    assert sum(lp.y[event] < 1e-9 for event in histories) > len(histories) / 2
    assert min(explorer.set(softened=True).computed.y.values()) > 0


@notice("The `lean` LP grows")
def test_how_the_three_lps_grow(explorer):
    small, large = (explorer.set(size=size).computed[-1] for size in (16, 32))
    assert (round(large.lean / small.lean), round(large.paper / small.paper)) == (4, 9)
    assert large.literal > 10_000 * small.literal
    for family in ("tree", "2-tree", "ladder"):
        columns = {}
        for name in reference.FOUR:
            explorer.set(size=16, family=family, constraint=name)
            columns[name] = explorer.computed[-1].paper
        assert max(columns, key=columns.get) == "dominating_set"
    assert (
        columns["connected"]
        > explorer.set(family="tree", size=32, constraint="connected").computed[-1].paper
    )
