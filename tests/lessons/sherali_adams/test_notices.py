"""What lesson 06 tells its reader to do, and then to notice."""

from itertools import combinations

import networkx as nx
import pytest
from scipy.optimize import linprog

from gcmc_teach.examples.growing import grown_weights
from tests import reference
from tests.lessons.notices import (
    click,
    notice,
    read,
)


@notice("They agree all the way")
def test_the_triangle_has_a_global_distribution_up_to_two_thirds(explorer):
    sets = reference.all_subsets("abc")
    rows = [[len(s & set(pair)) == 1 for s in sets] for pair in combinations("abc", 2)]
    for twelfths in range(13):
        found = linprog([0] * 8, A_eq=[*rows, [1] * 8], b_eq=[twelfths / 12] * 3 + [1])
        assert explorer.touch("lp 0 1", twelfths).scene.alarm != found.success == (twelfths <= 8)


@notice("Level 3 already removes")
def test_with_random_weights_level_3_removes_most_of_the_gap_and_level_4_the_rest(explorer):
    assert "is 1.70" in explorer.note and "is 1.13" in explorer.touch("level 3").note
    assert "met the optimum" in explorer.touch("level 4").note and explorer.computes == 1
    for seed in range(21):
        hierarchy = explorer.set(seed=seed).computed
        weights = grown_weights(hierarchy.graph, seed)
        optimum = reference.optimum(hierarchy.graph, weights, "connected")
        two, three, four = (hierarchy.levels[r].bound for r in (2, 3, 4))
        assert (two, four) == pytest.approx((sum(weights.values()), optimum))
        assert three - optimum < (two - optimum) / 2


@notice("Level 3 already removes")
@pytest.mark.parametrize("size", [5, 7])
def test_with_equal_weights_only_the_top_level_is_exact(explorer, size):
    explorer.set(weights="unit", constraint="none", size=size)
    for level in range(2, size + 1):
        assert ("met the optimum" in explorer.touch(f"level {level}").note) == (level == size)


@notice("The whole path from d to g")
def test_two_conditions_use_up_level_3(explorer):
    chances = read(click(explorer, "dg"), "note")
    path = nx.shortest_path(explorer.computed.graph, "d", "g")[1:-1]
    assert path and {chances[v] for v in path} == {"1"} and chances["a"] in ("0", "1")
    assert read(explorer, "upper")["a f text"] == "?" and "vertex f" not in explorer.scene.clicks
    assert read(click(explorer.set(level=4), "dg"), "upper")["a f text"] != "?"
    assert click(explorer, "ff").settings["given"][-1] == ("f", False)
    chances = read(click(explorer.touch("Reset"), "bc"), "note")
    assert all(0 < float(chances[v]) < 1 for v in "df")
    assert read(explorer, "upper")["d f text"] == "?"
