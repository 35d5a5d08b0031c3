import csv
import json
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms.approximation import treewidth_min_degree

from gcmc_teach import InputError, TreeDecomposition
from gcmc_teach.files import read_decomposition, write_decomposition, write_result


def result_on(labels, chosen):
    return SimpleNamespace(
        graph=nx.path_graph(labels),
        vertices=frozenset(chosen),
        constraint="connected",
        value=np.float64(0),
        upper_bound=2.5,
        gap=float("inf"),
    )


@pytest.mark.parametrize(
    "graph",
    [
        nx.florentine_families_graph(),
        nx.grid_2d_graph(2, 4),
        nx.path_graph([3, 1, 2]),
        nx.path_graph([2, 0, 1]),
        nx.path_graph(["two\nlines", "Zoë", 1, "1"]),
        nx.Graph(),
    ],
)
def test_a_decomposition_comes_back_with_its_bags_and_root(tmp_path, graph):
    tree = TreeDecomposition.from_networkx(treewidth_min_degree(graph)[1])
    write_decomposition(tree, tmp_path / "t.td", graph)
    back = read_decomposition(tmp_path / "t.td", graph)
    assert [back.bags[n] for n in back.nodes] == [tree.bags[n] for n in tree.nodes]
    assert back.depth == tree.depth


def test_an_invalid_decomposition_is_not_written(tmp_path):
    with pytest.raises(InputError, match="vertex coverage"):
        write_decomposition(TreeDecomposition({0: [0]}, {}), tmp_path / "t.td", nx.path_graph(2))
    assert not list(tmp_path.iterdir())


def test_json_keeps_labels_as_they_are(tmp_path):
    labels = ["=1+1", (0, "a"), np.int64(3), "left out"]
    write_result(result_on(labels, labels[:3]), tmp_path / "r.JSON")
    assert json.loads((tmp_path / "r.JSON").read_text()) == {
        "constraint": "connected",
        "value": 0,
        "upper_bound": 2.5,
        "gap": None,
        "vertices": ["=1+1", [0, "a"], 3],
    }


def test_csv_keeps_formulas_as_text(tmp_path):
    formulas = ["=1+1", "+a", "-a", "@a", " =a", "\ta"]
    write_result(result_on([*formulas, -3, "Zoë, Z"], [-3]), tmp_path / "r.csv")
    with open(tmp_path / "r.csv", encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["vertex"] for row in rows] == [*("'" + f for f in formulas), "-3", "Zoë, Z"]
    assert [row["vertex"] for row in rows if row["chosen"] == "1"] == ["-3"]
    assert {row["upper_bound"] for row in rows} == {"2.5"}


def test_nothing_is_overwritten_unasked(file, tmp_path):
    path, result = file("mine", "r.json"), result_on("ab", "a")
    with pytest.raises(InputError, match="exists"):
        write_result(result, path)
    with pytest.raises(InputError, match="exists"):
        write_decomposition(TreeDecomposition({0: "ab"}, {}), path, result.graph)
    assert path.read_text() == "mine"
    write_result(result, path, overwrite=True)
    assert json.loads(path.read_text())["vertices"] == ["a"]
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("name", "cause"), [("r.txt", "csv or .json"), ("a/r.csv", "no directory")]
)
def test_a_bad_target_is_named(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write_result(result_on("ab", "a"), tmp_path / name)
