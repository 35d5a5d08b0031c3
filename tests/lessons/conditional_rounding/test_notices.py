"""What lesson 08 tells its reader to do, and then to notice."""

import pytest

from tests import reference
from tests.lessons.notices import (
    dots,
    keys,
    notice,
    numbers,
    play,
    read,
)


@notice("Once b is in and c is out")
def test_the_draw_of_c_moves_only_its_own_half(explorer):
    seen = set()
    for _ in range(3):
        *_, before, after = (read(explorer.touch("Step"), "note") for _ in range(4))
        assert after["b"] == "in" and before["c"] not in ("in", "out")
        assert [after[v] for v in "dh"] == [before[v] for v in "dh"]
        assert (after["e"] == after["f"] == "0") == (after["c"] == "out")
        seen.add(after["c"])
        assert "which is feasible" in play(explorer.touch("Run")).note
    assert seen == {"in", "out"}


@notice("With 7 in, vertex 2")
def test_7_brings_2_with_it(explorer):
    chances = read(explorer.touch("row 0"), "note")
    assert [chances[v] for v in "7138"] == ["out", "0", "0", "0"]
    chances = read(explorer.touch("Undo").touch("row 1"), "note")
    assert (chances["7"], chances["2"]) == ("in", "1")
    while rows := keys(explorer, "row"):
        explorer.touch(rows[-1])
    assert set(read(explorer, "upper").values()) <= {"0", "1"}
    chosen = {int(v) for v, side in read(explorer, "note").items() if side == "in"}
    assert reference.feasible(explorer.computed.graph, "connected", chosen)


@notice("The vertex c is decided")
def test_only_a_pair_in_one_history_must_be_on_the_diagonal(explorer):
    exact = dots(explorer)
    assert exact["c e"][0] == exact["c e"][1] and abs(exact["d e"][0] - exact["d e"][1]) > 0.02
    for _ in range(3):
        play(explorer.touch("1,000 runs"))
    assert explorer.note.startswith("After 3,000 runs")
    tips = read(explorer, "upper", "tip")
    for pair in ("c e", "d e"):
        assert numbers(tips[pair])[-1] == pytest.approx(exact[pair][1], abs=0.03)
