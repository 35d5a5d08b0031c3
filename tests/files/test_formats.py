"""GML, GraphML, PACE and rudy."""

import networkx as nx
import pytest

from gcmc_teach import InputError
from gcmc_teach.files import read_decomposition, read_graph, read_weights

GML = """graph [
  node [ id 0 label "Hub" ]
  node [ id 1 label "edge [" ]
  node [ id 2 label "Hub" ]
  edge [ source 0 target 1 value 2.5 ]
  edge [ source 1 target 1 value 2.5 ]
  edge [ source 1 target 2 value 1.234 ]
]
"""
GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>7</default></key>
<key id="n" for="node" attr.name="label" attr.type="string"/>
<graph edgedefault="undirected">
<node id="1"><data key="n">Zoë</data></node>
<node id="2"/>
<node id="3"/>
<edge source="1" target="2"><data key="w">2.5</data></edge>
<edge source="2" target="3"/>
</graph></graphml>
"""


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("labels", [[3, 1, 2], ["Zoë", "a b", 'q"&']])
@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
def test_what_networkx_writes_comes_back(tmp_path, write, labels, kind):
    a, b, c = labels
    written = kind()
    written.add_weighted_edges_from([(a, b, 1.5), (c, b, 2.0)])
    write(written, path := tmp_path / "no suffix")
    graph = read_graph(path)
    assert list(graph) == labels
    assert graph.is_directed() == written.is_directed()
    assert graph.has_edge(c, b) and graph.number_of_edges() == 2
    assert read_weights(path, graph) == {(a, b): 1.5, (b, c): 2}
    assert not read_graph(path, directed=False).is_directed()


def test_gml_keeps_vertices_of_one_label_apart(file):
    graph = read_graph(file(GML))
    assert list(graph.edges) == [("Hub (0)", "edge ["), ("edge [", "Hub (2)")]
    assert list(read_weights(file(GML), graph).values()) == [2.5, 1.234]
    assert read_weights(file("0,2,4\n"), graph) == {("Hub (0)", "Hub (2)"): 4}
    with pytest.raises(InputError, match=r"'Hub' could be vertex 'Hub \(0\)' or 'Hub \(2\)'"):
        read_weights(file("Hub,1,4\n"), graph)


@pytest.mark.parametrize(
    "content",
    [
        GRAPHML,
        "\n" + GRAPHML,
        GRAPHML.encode("utf-16"),
        GRAPHML.replace('for="edge"', 'for="all"'),
        GRAPHML.replace(' for="edge"', ""),
    ],
)
def test_graphml_has_default_weights_and_labels_as_aliases(file, content):
    graph = read_graph(file(content))
    assert read_weights(file(content), graph) == {(1, 2): 2.5, (2, 3): 7}
    assert read_weights(file("Zoë,3,4\n"), graph) == {(1, 3): 4}


def test_an_undirected_file_has_no_arcs(file):
    with pytest.raises(InputError, match="undirected"):
        read_graph(file(GML), directed=True)


def test_rudy_is_told_from_its_content(file):
    path = file("4 2 \n1 2 3\n3 2 1.5\n", "g05_4.0")
    graph = read_graph(path)
    assert list(graph) == [1, 2, 3, 4]
    assert read_weights(path, graph) == {(1, 2): 3, (2, 3): 1.5}
    with pytest.raises(InputError, match="from 1, but the graph has a vertex 0"):
        read_weights(path, nx.path_graph(4))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (GML.replace("target 2", "target 9"), 7, "undefined target"),
        (GML.replace("id 2", "id 1"), 4, "duplicated"),
        (GML.replace("id 1", "id @"), 3, "not valid GML"),
        (GML.replace("1 target 1", "1 target 0"), 6, "repeated="),
        (GML.replace(" value 1.234", ""), 7, "no weight"),
        (GML.replace("value", "speed"), 5, 'weight="speed"'),
        (GRAPHML.replace('id="3"', 'id="2"'), 8, "already on line 7"),
        (GRAPHML.replace('target="3"', 'target="4"'), 10, "not a node"),
        (GRAPHML.replace(' target="3"', ""), 10, "no target"),
        (GRAPHML.replace("2.5", "lots"), 9, "'lots'"),
        (GRAPHML.replace("</graph>", "</graph><graph/>"), 11, "only one"),
        (GRAPHML.replace("</node>", ""), 11, "not valid XML"),
        (GRAPHML.replace("?>", '?><!DOCTYPE g [<!ENTITY a "b">]>'), 1, "entity"),
        ("p tw 1000000000 0\n", 1, "1,000,000,000 vertices"),
        ("1000000000 1\n1 2 1\n", 1, "1,000,000,000 vertices"),
        ("3 1000000000\n1 2 1\n", 1, "but the file has 1"),
        ("3 1\n1 4 1\n", 2, "between 1 and 3"),
        ("c note\np tw 2 1\n1 x\n", 3, "whole number"),
    ],
)
def test_faults_are_named_with_their_line(file, text, line, cause):
    path = file(text)
    with pytest.raises(InputError, match=rf"data\.txt, line {line}: .*{cause}"):
        read_weights(path, read_graph(path))


@pytest.mark.parametrize("labels", [[1, 2, 3], [0, 1, 2], ["1", "2", "3"], ["x", "b", "a"]])
def test_a_decomposition_finds_the_vertices_by_number(file, labels):
    tree = read_decomposition(file("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n"), nx.path_graph(labels))
    assert dict(tree.bags) == {1: set(labels[:2]), 2: set(labels[1:])}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("s td 1000000000 2 3\nb 1 1 2\n", "line 1: the header claims 1000000000 bags"),
        ("s td 1 2 1000000000\nb 1 1 2\n", "line 1: .*the graph has 3"),
        ("s td 2 2 3\nb 1 1 2\nb 2 3\n1 2\n", r"edge coverage.*\(2, 3\)"),
        ("s td 2 2 3\nb 1 1 2\nb 2 2 3\n", "line 3: not a tree"),
        ("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n2 1\n", "line 5: .*cycle"),
    ],
)
def test_a_wrong_decomposition_is_refused(file, text, cause):
    with pytest.raises(InputError, match=cause):
        read_decomposition(file(text), nx.path_graph([1, 2, 3]))
