"""What lesson 10 tells its reader to do, and then to notice."""

from tests.lessons.notices import (
    assert_no_dot_is_under_the_line,
    bars,
    dots,
    keys,
    notice,
    numbers,
    read,
    table,
    titles,
)


@notice("A pair on the diagonal")
def test_the_challenge_is_won_with_pairs_off_the_diagonal(explorer):
    def score():
        return numbers(titles(explorer)[-1])[0]

    opening = score()
    z, chance = dots(explorer.touch("lower a b", 100))["a b"]
    assert z == chance and score() < opening
    explorer.touch("Undo")
    for pair in ("e f", "f h", "e h"):
        assert_no_dot_is_under_the_line(explorer.touch(f"lower {pair}", 100))
    assert score() >= 85


@notice("Under Lemma 4 the history")
def test_a_certain_coin_loses_nothing_and_only_a_frequency_strays(explorer):
    tips = read(explorer, "exact", "tip")
    certain = [pair for pair in tips if "Lemma 4" in tips[pair]]
    assert 0 < len(certain) < len(tips)
    for pair in certain:
        rows = table(explorer.touch(f"upper {pair}"), 2)
        assert {float(p) for row in rows if len(row) > 3 for p in row[1:3]} <= {0, 1}, rows
    tips = read(explorer.set(samples=10), "sampled", "tip").values()
    assert any(seen < z / 2 - 0.01 for *_, z, _, seen in map(numbers, tips))
    assert_no_dot_is_under_the_line(explorer, "exact")
    points = dots(explorer.set(constraint="independent_set"), "exact").values()
    assert sum(p < z for z, p in points) > sum(p > z + 0.05 for z, p in points) > 0


@notice("Under Lemma 4 the history")
def test_a_heavy_pair_jumps_to_a_z_of_1_but_not_to_a_probability_of_1(explorer):
    weights = range(explorer.settings["weight"], 61, 3)
    points = [tuple(dots(explorer.set(weight=w), "exact")["1 8"]) for w in weights]
    assert 1 < len(set(points)) < len(points) / 3 and points[-1][0] == 1
    before = dots(explorer.reset().touch("upper 4 7"), "exact")["4 7"]
    assert before[0] < 0.9 and dots(explorer.set(weight=60), "exact")["4 7"] == [1, 0.5]


@notice("Before any draw")
def test_the_best_outcome_never_lowers_the_expected_cut(explorer):
    ends = []
    for pick in (max, min):
        start = now = bars(explorer.reset())[0]
        while keys(explorer, "row"):
            then = [float(row[-1]) for row in table(explorer, 2)]
            assert min(then) - 0.051 <= now <= max(then) + 0.051
            now = pick(then)
            explorer.touch(f"row {then.index(now)}")
        assert set(read(explorer, "upper").values()) <= {"0", "1"}
        ends.append(now)
    assert ends[0] > start > ends[1] and start >= explorer.computed.upper_bound / 2
