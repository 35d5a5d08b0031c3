"""Lesson 09: Observation 1 in exact arithmetic, and the numbers in its figures."""

from fractions import Fraction
from itertools import permutations, product

import pytest

from gcmc_teach.exercises.bank import find, reference
from gcmc_teach.lessons import observation as lesson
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
        assert lesson.differ(table) == pytest.approx((d, a))
        assert lesson.joint_table(p, q, table[1, 1]) == table
        if d:
            lowest[p, q] = min(lowest.get((p, q), a / d), a / d)
    for (p, q), ratio in lowest.items():
        assert lesson.lowest_ratio(float(p), float(q)) == pytest.approx(float(ratio))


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
    assert "1.000 times" in explorer.set(both=0.25).figure.heading
    assert "no ratio" in explorer.set(both=1).note


def test_the_figures_are_legible():
    for figure in (lesson.tables_figure(GRID[99]), lesson.cloud_figure(GRID, GRID[::7])):
        figure.canvas.draw()
        assert text_faults(figure) == []
