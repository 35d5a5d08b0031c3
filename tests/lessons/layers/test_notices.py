"""What lesson 11 tells its reader to do, and then to notice."""

import re
from itertools import product

from gcmc_teach.examples import example_graph, example_weights
from tests.lessons.notices import (
    bars,
    click,
    keys,
    notice,
    numbers,
    read,
    table,
    titles,
)
from tests.reference import optimum


@notice("The whole grid gets wider")
def test_the_explorer_follows_h_and_a_piece_is_only_redrawn(explorer):
    assert explorer.computed.widths == [1, 1, 1] and "2/3" in explorer.note
    assert explorer.touch("piece 2").settings["piece"] == 2 and explorer.computes == 1
    whole = explorer.computed.whole_width
    assert explorer.set(side=10).computed.widths == [1, 1, 1]
    assert explorer.computed.whole_width > whole
    assert explorer.touch("vertex 4 4").computed.widths == [2, 2, 2]
    assert max(explorer.set(side=8, h=6).computed.widths) == 3
    assert "too small" in explorer.set(h=2, constraint="connected").note
    assert "whole graph" in explorer.set(h=8).note
    assert max(explorer.computed.widths) == explorer.computed.whole_width


@notice("Each cut pair is lost")
def test_the_three_losses_add_up_to_the_cut(explorer):
    click(explorer, "bef")
    assert bars(explorer)[0] == optimum(example_graph(), example_weights(), "dominating_set")
    spare = []
    for forced, v in product(("in", "out"), "aadgc"):
        cut, *kept = bars(click(explorer.set(forced=forced), v))
        lost = [
            sum(int(row[1]) for row in table(explorer, 1) if row[2] == f"class {k}")
            for k in range(3)
        ]
        assert sum(lost) == cut and all(k >= cut - loss for k, loss in zip(kept, lost, strict=True))
        spare.append(sum(kept) - 2 * cut)
    assert max(spare) > 0


@notice("With one set aside")
def test_both_apices_are_needed_and_the_search_finds_them(explorer):
    assert max(explorer.computed.widths) == explorer.computed.whole_width
    assert max(explorer.touch("vertex apex 1").computed.widths) > 3
    assert explorer.touch("vertex apex 2").computed.widths == [3, 3, 3]
    for cell in product((0, 3, 7), repeat=2):
        assert max(explorer.set(aside=frozenset(["apex 1", "apex 2", cell])).computed.widths) >= 3
    found = explorer.touch("Reset").touch("Search").computed
    assert found.classes.apex == {"apex 1", "apex 2"} and found.widths == [3, 3, 3]
    assert bars(explorer.reset())[0] == 12
    assert max(bars(explorer.touch("vertex apex 1"))[1:]) == 5


@notice("Shrinking can take away")
def test_only_growing_is_safe(explorer):
    shown = titles(explorer.touch("edge b f"))
    assert shown[1:] == ["Shrunk to fit: not connected", "Grown to fit: connected"]
    for edge in keys(explorer, "edge") * 2:
        assert titles(explorer.touch(edge))[2] == "Grown to fit: connected"


@notice("A vertex meets at most two")
def test_a_vertex_meets_two_classes_and_the_torus_is_wider(explorer):
    widest = {}
    for family in ("grid", "torus"):
        widest[family], met = max(bars(explorer.set(family=family))[1:]), {}
        for edge, tip in read(explorer, "edge", "tip").items():
            ends = re.findall(r"\d+", edge)
            for v in (ends[:2], ends[2:4]):
                met.setdefault(tuple(v), set()).add(numbers(tip)[1])
        assert len(met) == 64 and max(map(len, met.values())) == 2
    assert widest["torus"] > 1.5 * widest["grid"]
