"""Encodings, and paths that hold no readable text."""

import gzip

import networkx as nx
import pytest

from gcmc_teach import InputError
from gcmc_teach.files import read_graph, read_weights


@pytest.mark.parametrize(
    ("page", "a", "b"),
    [
        ("cp1252", "Zürich", "Besançon"),
        ("cp1250", "Łódź", "Wrocław"),
        ("cp1251", "Омск", "Тула"),
        ("cp932", "東京", "大阪"),
    ],
)
def test_other_code_pages_are_asked_about(file, page, a, b):
    path = file(f"from,to,weight\n{a},{b},2\n".encode(page))
    with pytest.raises(InputError, match="line 2: .*encoding="):
        read_graph(path)
    graph = read_graph(path, encoding=page)
    assert list(graph) == [a, b]
    assert read_weights(path, graph, encoding=page) == {(a, b): 2}


@pytest.mark.parametrize(
    ("content", "name", "cause"),
    [
        (b"", "a.csv", "empty"),
        ("# nothing\n", "a.csv", "only comments"),
        ("just\nwords\n", "a.txt", "no row holds a pair"),
        (b"PK\x03\x04abc", "a.xlsx", "save the sheet as CSV"),
        (gzip.compress(b"a,b", mtime=0)[:-4], "a.csv.gz", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "a.png", "not UTF-8"),
        ("a,b\n".encode("utf-16")[:-1], "a.csv", "not UTF-16"),
        ('{"nodes": [1, 2]}', "a.txt", "JSON"),
        ("%%MatrixMarket matrix\n2 2 1\n1 2 1\n", "a.txt", "Matrix Market"),
        ("s td 1 1 1\nb 1 1\n", "a.td", "tree decomposition"),
    ],
)
def test_what_is_no_graph_is_named(file, content, name, cause):
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        read_graph(file(content, name))


def test_bad_paths_and_options(file, tmp_path):
    path = file("a,b\n")
    for call, cause in [
        (lambda: read_graph(tmp_path / "absent.csv"), "absent.csv: no such file"),
        (lambda: read_graph(tmp_path), "a directory"),
        (lambda: read_graph(None), "path of a file"),
        (lambda: read_graph(path, format="xls"), "unknown format"),
        (lambda: read_graph(path, encoding="martian"), "unknown encoding"),
        (lambda: read_graph(path, separator="::"), "one character"),
        (lambda: read_graph(path, repeated="add"), "sum once mean min max"),
        (lambda: read_weights(path, "graph.csv"), "networkx graph"),
        (lambda: read_weights(path, nx.Graph(), decimal=";"), "decimal mark"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()
