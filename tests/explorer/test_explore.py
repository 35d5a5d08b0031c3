"""`explore`: the weights that it starts from, and the manual's way to read the board back."""

import re

import networkx as nx
import pytest

import gcmc_teach as gt
from tests.kernels import ROOT


def test_a_graph_keeps_its_own_weights():
    graph = nx.Graph([("a", "b", {"weight": 40}), ("b", "c", {"weight": 0.5})])
    assert gt.explore(graph).weights == {("a", "b"): 40, ("a", "c"): 0, ("b", "c"): 0.5}
    assert all(1 <= w <= 9 for w in gt.explore(nx.path_graph(3)).weights.values())
    with pytest.raises(gt.InputError, match="some have 'length'"):
        gt.explore(nx.Graph([("a", "b", {"length": 40})]))


def test_the_manuals_read_back_keeps_every_pin():
    page = (ROOT / "docs" / "board.md").read_text("utf-8")
    example = re.search(r"(?s)```python\n(.*?)```", page)[1]
    pinned = example.replace('"connected")', '"connected", forced_in=[4], forced_out=[0, 3])')
    exec(pinned, names := {})
    assert names["best"].value == 0 and 4 in names["best"].vertices
