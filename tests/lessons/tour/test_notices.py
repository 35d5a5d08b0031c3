"""What lesson 00 tells its reader to do, and then to notice."""

from itertools import product

import gcmc_teach as gt
from gcmc_teach.explorer import INTEGRAL_NOTE
from tests.lessons.notices import (
    assert_no_dot_is_under_the_line,
    bars,
    notice,
    play,
    read,
)


def test_the_opening_drag_does_what_the_tour_says():
    board = gt.explore()
    before = board.result
    board.explorer.touch("handle", 20)
    assert [pair for pair, weight in board.weights.items() if weight > 9] == [("b", "e")]
    moved = board.result.rounding.cut_probabilities - before.rounding.cut_probabilities
    assert moved[1, 4] > 0.3 and moved.min() < -0.1
    neighbours = list(board.graph["b"])
    chances = read(board.explorer.touch("vertex b"), "note")
    assert neighbours and {chances[v] for v in neighbours} == {"0"}
    assert "which is feasible" in play(board.explorer.touch("Run")).note
    assert_no_dot_is_under_the_line(play(board.explorer.touch("1,000 runs")))


@notice("On a path the bound")
def test_the_bound_is_looser_on_a_star_than_on_a_path(explorer):
    assert len({bars(explorer.touch("Round again"))[0] for _ in range(4)}) > 1
    integral = 0
    for family, seed in product(("path", "star"), range(3)):
        _, expected, optimum, bound = bars(explorer.set(family=family, seed=seed))
        assert bound < 1.05 * optimum if family == "path" else bound > 1.3 * optimum
        assert expected >= bound / 2
        integral += explorer.note == INTEGRAL_NOTE
    assert integral >= 2
