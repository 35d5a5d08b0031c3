"""What lesson 13 tells its reader to do, and then to notice."""

import math
from itertools import product

import pytest

from gcmc_teach.examples import example_graph
from tests import reference
from tests.lessons.notices import (
    bars,
    click,
    notice,
    numbers,
    read,
)


@notice("Every town that d reaches")
def test_what_a_mast_adds_only_falls(explorer):
    assert "reaches 23" in explorer.note and "reaches 23" in click(explorer, "d").note
    assert read(explorer, "note")["d"] == "+0"
    assert read(click(explorer, "b"), "note")["d"] == "+21"
    assert "reaches 36" in click(explorer, "bg").note and not explorer.scene.alarm
    for chosen in reference.feasible_sets(example_graph(), "independent_set"):
        assert numbers(explorer.set(chosen=chosen).note)[0] <= 36


@notice("The best coupling always")
def test_no_coupling_leaves_less_than_three_quarters(explorer):
    def share(p, q):
        return numbers(explorer.set(p=p, q=q).touch("lp 1 1", 0).note)[-1]

    assert explorer.touch("lp 1 1", 0).note.endswith("share of 0.750.")
    assert bars(explorer)[:2] == [1, 0.75]
    assert share(0.1, 0.1) > share(0.3, 0.3) > 0.75
    assert min(share(p / 10, q / 10) for p, q in product(range(1, 10), repeat=2)) == 0.75


@notice("Algorithm 1 loses in two places")
def test_the_gates_are_drawn_independently_and_so_are_their_vertices(explorer):
    def captions():
        return [" ".join(sheet.marks[0]["text"].split()) for sheet in explorer.scene.sheets[3::2]]

    click(explorer, ["p1", "p2"])
    lp, algorithm = captions()
    assert "never" in lp and "has probability 1/4" in algorithm
    click(explorer, ["p1"])
    lp, algorithm = captions()
    assert lp.endswith("probability 1.") and algorithm.endswith("probability 3/4.")


@notice("Terms of split depth 0")
def test_larger_terms_keep_about_as_much(explorer):
    kept = {}
    for seed, size in product((explorer.settings["seed"], 4), (2, 3, 4)):
        kept[seed, size] = numbers(explorer.set(seed=seed, term_size=size).note)[-1]
        shares = explorer.computed.shares
        assert all(share.kept == pytest.approx(1) for share in shares if share.depth == 0)
        assert all(share.kept > 0.65 for share in shares if share.depth > 1)
        if len(kept) == 1:
            assert sum(math.isclose(share.kept, 0.75) for share in shares) >= 10
    two, three, four, *others = kept.values()
    assert two < three < four and (two, four) == pytest.approx((0.91, 0.95), abs=0.0051)
    assert others[0] > others[1] > others[2] > 0.9
