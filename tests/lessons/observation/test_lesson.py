"""Lesson 09: Observation 1 in exact arithmetic, and the numbers in its figures."""

import random
from fractions import Fraction
from itertools import permutations, product

import pytest

from gcmc_teach.exercises.bank import find, reference
from gcmc_teach.lessons import observation as lesson
from gcmc_teach.lessons.observation.coins import differ, joint_table, lowest_ratio
from tests.course import text_faults

OUTCOMES = list(product((0, 1), repeat=2))
GRID = [
    {outcome: Fraction(n, 16) for outcome, n in zip(OUTCOMES, counts, strict=True)}
    for counts in product(range(17), repeat=4)
    if sum(counts) == 16
]


def together(table):
    return sum(p for (x, y), p in table.items() if x != y)


def apart(table):
    """X from one toss of the pair, and Y from another."""
    return sum(p * q for ((x, _), p), ((_, y), q) in product(table.items(), repeat=2) if x != y)


def biases(table):
    return tuple(sum(p for outcome, p in table.items() if outcome[k]) for k in (0, 1))


def test_observation_1_and_each_step_of_its_proof():
    for table in GRID:
        (p, q), d, a = biases(table), together(table), apart(table)
        s = p + q
        assert 2 * a == s * (2 - s) + (p - q) ** 2
        assert 2 * a >= s * (2 - s) >= min(s, 2 - s) >= d


def test_one_half_is_tight_only_for_fair_coins_that_always_differ():
    tight = [tuple(t.values()) for t in GRID if 2 * apart(t) == together(t)]
    assert tight == [(0, 0, 0, 1), (0, 0.5, 0.5, 0), (1, 0, 0, 0)]


def test_the_floor_of_the_cloud():
    for d in (Fraction(k, 8) for k in range(9)):
        assert min(apart(t) for t in GRID if together(t) == d) == d - d * d / 2


def test_the_figures_numbers_and_the_surface():
    lowest = {}
    for table in GRID:
        d, a, (p, q) = together(table), apart(table), biases(table)
        assert differ(table) == pytest.approx((d, a))
        assert joint_table(p, q, table[1, 1]) == table
        if d:
            lowest[p, q] = min(lowest.get((p, q), a / d), a / d)
    for (p, q), ratio in lowest.items():
        assert lowest_ratio(float(p), float(q)) == pytest.approx(float(ratio))


def test_the_exercises_against_brute_force():
    table = {(0, 0): 0.05, (0, 1): 0.25, (1, 0): 0.55, (1, 1): 0.15}
    ratio = find("two-coins-ratio").value(neither=5, second=25, first=55, both=15)
    assert ratio == pytest.approx(apart(table) / together(table))

    tosses = [(1, 0), (0, 1), (1, 0), (1, 1), (0, 0)]
    xs, ys = zip(*tosses, strict=True)
    differing = sum(x != y for order in permutations(ys) for x, y in zip(xs, order, strict=True))
    assert reference("average-over-shuffles")(tosses) == pytest.approx(differing / (120 * 5))


def test_the_sliders_reach_only_tables():
    explorer = lesson.explorer()
    assert explorer.set(p=0.8, q=0.7).extremes("both") == [0.5, 0.7]
    assert explorer.settings["both"] == 0.5
    assert "tight case" in explorer.set(p=0.5, q=0.5).note
    assert "1.000 times" in explorer.set(both=0.25).note
    assert "no ratio" in explorer.set(both=1).note


def test_a_drag_sets_one_entry_and_leaves_a_distribution():
    explorer, rng = lesson.explorer(), random.Random(0)
    for chance in [1, 0, *(rng.randrange(101) / 100 for _ in range(40))]:
        x, y = rng.choice(OUTCOMES)
        settings = explorer.touch(f"lp {x} {y}", chance).settings
        table = joint_table(settings["p"], settings["q"], settings["both"])
        assert table[x, y] == pytest.approx(chance) and min(table.values()) > -1e-9
    explorer.reset().touch("lp 0 0", 0).touch("lp 0 1", 0.5)
    assert "tight case" in explorer.note
    assert "differed 100.0% of the time together" in explorer.touch("1,000").note


def test_the_pairs_of_solved_lps_come_near_one_half_and_never_under():
    def least(explorer):
        return float(explorer.note.removesuffix(".").split()[-1])

    explorer = lesson.pairs_explorer()
    for table in explorer.computed.joints.values():
        assert min(table.values()) > -1e-6 and apart(table) >= together(table) / 2
    assert least(explorer) == pytest.approx(
        min(apart(t) / together(t) for t in explorer.computed.joints.values()), abs=1e-3
    )
    assert "of 20 instances" in explorer.touch("10 more seeds").touch("every size").note
    assert 0.5 <= least(explorer.set(family="star").touch("10 more seeds")) < 0.51
    assert explorer.touch("upper a c").note.startswith("The pair a–c")


def test_each_family_has_a_plot_of_its_own():
    explorer = lesson.pairs_explorer().touch("every family").touch("family star")
    shares = {s.title: int(s.marks[-1]["text"].split()[-1][:-1]) for s in explorer.scene.sheets[4:]}
    near = [apart(t) < 0.6 * together(t) for t in explorer.computed.joints.values()]
    assert len(shares) == 6 and shares["path"] < shares["star"] == round(
        100 * sum(near) / len(near)
    )


def test_the_figures_are_legible():
    for figure in (lesson.tables_figure(GRID[99]), lesson.cloud_figure(GRID, GRID[::7])):
        assert text_faults(figure) == []
