"""What lesson 15 tells its reader to do, and then to notice."""

import numpy as np

from gcmc_teach.lessons import proving
from tests import reference
from tests.lessons.notices import (
    bars,
    click,
    keys,
    notice,
    numbers,
    read,
)


@notice("The share is least")
def test_the_share_is_least_near_134_degrees(explorer):
    stops = [angle for angle in explorer.scene.drags["vector v"].stops if 100 <= angle <= 170]
    shown = {angle: numbers(explorer.touch("vector v", angle).note) for angle in stops}
    assert min(found[3] for found in shown.values()) == shown[134][3] == 0.879
    assert shown[140][1] - shown[140][2] > shown[134][1] - shown[134][2]


@notice("Before mending")
def test_mending_lowers_the_mean_and_one_direction_gives_the_optimum(explorer):
    before = read(explorer, "direction", "tip")
    after = read(explorer.touch("Mend by the dynamic program"), "direction", "tip")
    feasible = [arrow for arrow, tip in before.items() if "not feasible" not in tip]
    assert (len(feasible), len(before)) == (3, 36) and all(before[a] == after[a] for a in feasible)
    assert all(tip.endswith("and is feasible") for tip in after.values())
    raw, mended = ([numbers(tip)[0] for tip in tips.values()] for tips in (before, after))
    assert (round(np.mean(raw), 1), round(np.mean(mended), 1)) == (144.6, 127.4)
    assert max(mended) == reference.optimum(*proving.example(), "independent_set")
    assert mended.count(max(mended)) == 1


@notice("Multipliers on vertices")
def test_a_multiplier_helps_on_an_edge_that_is_hardly_cut(explorer):
    shares = read(explorer, "lower")
    assert float(shares["a c text"]) > 0.9 and float(shares["d e text"]) < 0.2
    assert "the bound is 149.2" in explorer.note and bars(explorer)[0] == bars(explorer)[1]
    for key, bound in [("edge a c", 149.2), ("edge d e", 146.5), ("All pairs in a bag", 144.7)]:
        assert f"the bound is {bound}" in explorer.touch(key).note
        explorer.touch("Undo")


@notice("If $X$ has almost decided")
def test_undecided_vertices_need_fewer_splits_but_not_the_fewest(explorer):
    def splits(pick, first=""):
        click(explorer.reset(), first)
        made = len(first)
        while "Proved" not in explorer.note:
            shares = read(explorer, "note")
            free = [key.removeprefix("vertex ") for key in keys(explorer, "vertex")]
            click(explorer, pick(free, key=lambda v: abs(float(shares[v]) - 0.5)))
            made += 1
        return made

    assert (splits(min), splits(max), splits(min, first="a")) == (3, 8, 2)
