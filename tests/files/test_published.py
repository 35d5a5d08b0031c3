"""Published graphs and decompositions, which lie beside the repository in ../shared/data."""

import csv
import math
from pathlib import Path

import pytest

import gcmc_teach as gt
from gcmc_teach.files import read_decomposition, read_graph

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")

ZOO = {
    "Abilene": (11, 14),
    "Amres": (25, 24),
    "Carnet": (44, 43),
    "Airtel": (16, 26),
    "Geant2012": (40, 61),
}
# The validator rejects these for blank lines or the order of lines alone.
HARMLESS = {
    "edge-before-s",
    "empty-line-in-gr",
    "empty-line-in-td",
    "td-bag-edges-mixed",
    "td-s-line-wrong-order",
    "wrong-order",
}


def index(folder):
    if not DATA.is_dir():
        return [pytest.param(None, id="absent")]
    with open(DATA / folder / "index.csv", newline="") as stream:
        return [pytest.param(row, id=next(iter(row.values()))) for row in csv.DictReader(stream)]


@pytest.mark.parametrize("row", index("treewidth"))
def test_published_decompositions_validate_and_balance(row):
    path = DATA / "treewidth" / row["file"]
    graph = read_graph(path)
    assert (len(graph), graph.number_of_edges()) == (int(row["n"]), int(row["m"]))
    tree = read_decomposition(path.with_suffix(".td"), graph)
    assert tree.width == int(row["published_width"])
    balanced = gt.balance(tree)
    balanced.validate(graph)
    assert balanced.width <= 3 * tree.width + 2
    assert balanced.depth <= 2 * math.ceil(math.log(2 * len(graph), 5 / 4))
    assert all(len(children) <= 2 for children in balanced.children.values())


@pytest.mark.parametrize("suffix", ["gml", "graphml"])
@pytest.mark.parametrize("name", ZOO)
def test_the_topology_zoo_has_its_published_counts(name, suffix):
    graph = read_graph(DATA / "zoo" / f"{name}.{suffix}")
    assert (len(graph), graph.number_of_edges()) == ZOO[name]


@pytest.mark.parametrize("row", index("pace-format"))
def test_the_verdicts_of_the_pace_validator_hold(row):
    def read():
        graph = read_graph(DATA / "pace-format" / row["gr"])
        if row["td"]:
            assert (
                read_decomposition(DATA / "pace-format" / row["td"], graph).violation(graph) is None
            )

    if row["expected"] == "valid" or Path(row["gr"]).stem in HARMLESS:
        read()
    else:
        with pytest.raises(gt.InputError, match=Path(row["gr"]).stem):
            read()
