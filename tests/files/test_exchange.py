"""Files that other programs write: GEXF, JSON, Pajek, Matrix Market, DIMACS, .gz and .xlsx."""

import gzip
import json
import zipfile

import networkx as nx
import openpyxl
import pytest
import scipy.io

from gcmc_teach import InputError
from gcmc_teach.files import read_graph, read_weights
from gcmc_teach.files.workbook import MAX_BYTES

WEIGHTS = {("Zoë", "La Paz"): 1e-05, ("La Paz", "Bo"): 2e20, ("Bo", "Cy"): 1.234}
GRAPH = nx.Graph([(u, v, {"weight": w}) for (u, v), w in WEIGHTS.items()])
ROWS = [("source", "target", "weight"), *GRAPH.edges(data="weight")]


def read(path, **options):
    graph = read_graph(path, **options)
    return list(graph), read_weights(path, graph, **options)


def as_json(convert, **options):
    return lambda graph, path: path.write_text(json.dumps(convert(graph, **options)))


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(
    "write",
    [
        nx.write_gexf,
        nx.write_pajek,
        nx.write_graphml,
        as_json(nx.node_link_data, edges="links"),
        as_json(nx.node_link_data, edges="edges"),
        as_json(nx.cytoscape_data),
        lambda graph, path: workbook(path, pairs=ROWS),
        lambda graph, path: nx.write_weighted_edgelist(graph, path, delimiter=","),
    ],
)
def test_what_a_library_writes_comes_back_under_any_name(tmp_path, write, packed):
    write(GRAPH, path := tmp_path / "no suffix")
    if packed:
        path.write_bytes(gzip.compress(path.read_bytes()))
    assert read(path) == (list(GRAPH), WEIGHTS)


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("matrix", [nx.to_numpy_array, nx.to_scipy_sparse_array])
def test_matrix_market_numbers_from_one(tmp_path, matrix, symmetry):
    scipy.io.mmwrite(path := tmp_path / "m.mtx", matrix(GRAPH), symmetry=symmetry)
    assert read(path) == ([1, 2, 3, 4], {(1, 2): 1e-05, (2, 3): 2e20, (3, 4): 1.234})
    with pytest.raises(InputError, match="numbers vertices from 1"):
        read_weights(path, nx.path_graph(5))


GML = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ]\n%s ]"
GEXF = """<gexf xmlns="http://gexf.net/1.3" version="1.3"><graph defaultedgetype="undirected">
<nodes><node id="1"/><node id="2"/><node id="3"/><node id="4"/></nodes><edges>
<edge id="0" source="1" target="2" weight="2e1"/><edge id="1" source="2" target="3"/>
</edges></graph></gexf>"""


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        (
            GML % "edge [source 1 target 2 weight 1e-05] edge [source 2 target 3 weight 2e+20]",
            1e-5,
            2e20,
        ),
        (GEXF, 20, 1),
        (
            GML
            % "edge [source 1 target 2 weight NP.FLOAT64(0.5)] edge [source 2 target 3 weight 2]",
            0.5,
            2,
        ),
        ("*Vertices 4\n*Edges\n1 2 2.5\n2 3\n", 2.5, 1),
        ("*vertices 4\n*edgeslist\n2 1 3\n", 1, 1),
        ("*Vertices 4\n*Matrix\n0 2 0 0\n2 0 3 0\n0 3 0 0\n0 0 0 0\n", 2, 3),
        ("c a path\np edge 4 2\ne 1 2\ne 2 3\n", 1, 1),
        ("p edge 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", 1, 1),
        ("p sp 4 2\na 1 2 7\na 2 3 8\n", 7, 8),
        ("p ds 4 2\n1 2\n2 3\n", 1, 1),
        ("%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 2\n", 1, 1),
    ],
)
def test_each_format_keeps_its_numbers_and_its_lone_vertex(file, text, first, second):
    assert read(file(text)) == ([1, 2, 3, 4], {(1, 2): first, (2, 3): second})


def test_d3_counts_its_nodes_from_zero(file):
    nodes, links = [{"name": "a"}, {"name": "b"}], [{"source": 1, "target": 0, "value": 4}]
    assert read(file(json.dumps({"nodes": nodes, "links": links}))) == (["a", "b"], {("a", "b"): 4})


def test_weights_find_igraphs_vertices_by_name(file, tmp_path):
    graph = nx.path_graph(["n0", "n1", "n2"])
    nx.set_node_attributes(graph, {"n0": "a", "n1": "b", "n2": "c"}, "name")
    nx.write_graphml(graph, path := tmp_path / "g.graphml")
    assert read_weights(file("from,to,w\nc,a,3\n"), read_graph(path)) == {("n0", "n2"): 3}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            '{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "x"}]}',
            "'x', which is not",
        ),
        ('{"nodes": [{"id": "a"}, {"id": "a"}], "links": []}', "two nodes are named 'a'"),
        ('{"a": ["b"]}', 'needs "nodes"'),
        (GEXF.replace('target="3"', 'target="9"'), "line 3: the edge ends at '9'"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: a vertex must be between 1 and 2"),
        ("p edge 3 2\ne 1 2\n", "claims 2 edges"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n", "2 by 3"),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n", "do not fill"),
        ("p edge 3 2\ne 1 2\na 2 3\n", "all edges 'e' or all arcs 'a'"),
        ("*Vertices 2\n*Matrix\n0 1 1\n", "3 values for 2 columns"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 2\n", "line 4: expected one network"),
        ('{"nodes": [\n}', "line 2: not valid JSON"),
        (gzip.compress(b"a,b\n", mtime=0)[:-6], "damaged"),
        (b"\xd0\xcf\x11\xe0", "save the sheet as CSV or .xlsx"),
    ],
)
def test_a_wrong_file_is_refused_with_its_cause(file, content, words):
    with pytest.raises(InputError, match=words):
        read_graph(file(content))


def test_a_workbook_reads_like_its_text_wherever_the_table_stands(tmp_path):
    moved = [("Who knows whom",), (), *((None, *row) for row in ROWS), ()]
    typed = [(u, v, str(w).replace(".", ",")) for u, v, w in ROWS[:-1]] + ROWS[-1:]
    for rows in (moved, typed, ROWS[1:]):
        path = workbook(tmp_path / "w.xlsx", notes=[("Read me",)], pairs=rows)
        assert read(path) == (list(GRAPH), WEIGHTS)


def test_a_workbook_asks_for_its_sheet_and_for_its_formulas_values(tmp_path):
    path = workbook(tmp_path / "w.xlsx", old=[("a", "b", "=1+1")], new=ROWS)
    with pytest.raises(InputError, match="cell C1 of 'old' has not been calculated"):
        read(path, sheet="old")
    path = workbook(path, old=[("a", "b", 2)], new=ROWS)
    with pytest.raises(InputError, match='sheet="old" or sheet="new"'):
        read(path)
    assert read(path, sheet="new")[1] == WEIGHTS


def test_a_file_that_unpacks_past_the_limit_is_refused(file, tmp_path):
    data = b" " * (MAX_BYTES + 1)
    with zipfile.ZipFile(book := tmp_path / "w.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", data, compresslevel=1)
    for path in (book, file(gzip.compress(data, 1))):
        with pytest.raises(InputError, match="more than 50 MB"):
            read_graph(path)


def test_a_workbook_keeps_the_zeros_that_it_shows_and_skips_a_hidden_sheet(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "w.xlsx", old=ROWS, new=[(7, 12, 3)]))
    book["old"].sheet_state = "hidden"
    book["new"]["A1"].number_format = "000"
    book.save(path := tmp_path / "w.xlsx")
    assert read(path) == (["007", "12"], {("007", "12"): 3})
    assert read(path, sheet="old")[1] == WEIGHTS
    with pytest.raises(InputError, match="no sheet is named 'newer'"):
        read(path, sheet="newer")
