"""Edge lists and matrices, as people save them."""

import random

import networkx as nx
import pytest

from gcmc_teach import InputError
from gcmc_teach.files import read_graph, read_weights

WEIGHTS = {("Ada", "Bo"): 1.5, ("Ada", "Cy"): 3, ("Bo", "Cy"): 2, ("Cy", "Di"): 1200}
GRAPH = nx.Graph(list(WEIGHTS))
ROWS = "Ada,Bo,1.5\nAda,Cy,3\nBo,Cy,2\nCy,Di,1200\n"
CLEAN = "source,target,weight\n" + ROWS
MATRIX = ",Ada,Bo,Cy,Di\nAda,0,1.5,3,0\nBo,1.5,0,2,0\nCy,3,2,0,1200\nDi,0,0,1200,0\n"


def edges(graph):
    return {frozenset(edge) for edge in graph.edges}


def semicolons(text):
    return text.replace(",", ";").replace(".", ",")


SAVED_AS = {
    "clean": lambda text: text,
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "tabs": lambda text: text.replace(",", "\t"),
    "spaces": lambda text: text.replace(",", "   "),
    "spaces and decimal commas": lambda text: text.replace(",", " ").replace(".", ","),
    "semicolons": semicolons,
    "sep line": lambda text: "sep=;\n" + semicolons(text),
    "grouped digits": lambda text: semicolons(text).replace("1200", "1.200"),
    "quoted decimal comma": lambda text: text.replace("1.5", '"1,5"'),
    "stray spaces": lambda text: text.replace(",", " , ").replace("\n", " \n"),
    "spaced quotes": lambda text: text.replace("Bo", ' "Bo" '),
    "blank rows": lambda text: "\n" + text.replace("\n", "\n,,\n\n"),
    "title": lambda text: "Who knows whom\n" + text,
    "padded title": lambda text: "Who knows whom,,\n\n" + text,
    "title in plain text": lambda text: "Who knows whom here\n" + text.replace(",", " "),
    "comments": lambda text: "# one, two\n" + text + "#end\n",
    "empty columns": lambda text: "".join(f",{line},\n" for line in text.splitlines()),
}


@pytest.mark.parametrize("text", [CLEAN, ROWS, MATRIX], ids=["header", "no header", "matrix"])
@pytest.mark.parametrize("how", SAVED_AS)
def test_a_file_as_people_save_it_reads_like_the_clean_one(file, text, how):
    path = file(SAVED_AS[how](text))
    graph = read_graph(path)
    assert list(graph) == list(GRAPH)
    assert edges(graph) == edges(GRAPH)
    assert read_weights(path, graph) == WEIGHTS


@pytest.mark.parametrize(
    "text",
    [
        "SOURCE,Target,WEIGHT\n" + ROWS,
        "Person,Friend,Years\n" + ROWS,
        "Friends, 2020\nFrom,To,Weight (kg)\n" + ROWS,
        "weight,u,v\n1.5,Ada,Bo\n3,Ada,Cy\n2,Bo,Cy\n1200,Cy,Di\n",
        ",source,target,weight\n0,Ada,Bo,1.5\n1,Ada,Cy,3\n2,Bo,Cy,2\n3,Cy,Di,1200\n",
        ",p,q,weight\n0,Ada,Bo,1.5\n1,Ada,Cy,3\n2,Bo,Cy,2\n3,Cy,Di,1200\n",
        "Source,Target,Type,Weight\nAda,Bo,x,1.5\nAda,Cy,x,3\nBo,Cy,x,2\nCy,Di,x,1200\n",
        CLEAN + "source,target,weight\n",
        CLEAN + "Di,Di,7\n",
        "Ada Bo {'weight': 1.5, 'k': 1}\nAda Cy {'weight': 3}\nBo Cy {'weight': 2}\n"
        "Cy Di {'weight': 1200}\n",
        "Ada\tBo 1.5\nAda  Cy\t\t3\nBo Cy 2  # a note\nCy\tDi\t1200\n",
        MATRIX.replace(",Ada,Bo", "name,Ada,Bo"),
        MATRIX[1:],
        MATRIX.replace(",Ada,Bo,Cy,Di", ",ADA,BO,CY,DI"),
        ",Ada,Bo,Cy,Di\nAda,,1.5,3,\nBo,,,2,\nCy,,,,1200\nDi,,,,\n",
        ",Ada,Bo,Cy,Di\nAda,0,1.5,3,0\nBo,0,0,2,0\nCy,0,0,0,1200\nDi,0,0,0,0\n",
        "Ada Bo Cy Di\nAda -\nBo 1.5 -\nCy 3 2 -\nDi 0 0 1200 -\n",
        ",Ada,Bo,Cy,Di\nDi,0,0,1200,0\nAda,0,1.5,3,0\nCy,3,2,0,1200\nBo,1.5,0,2,0\n",
    ],
)
def test_other_layouts_of_the_same_table(file, text):
    assert edges(read_graph(file(text))) == edges(GRAPH)
    assert read_weights(file(text), GRAPH) == WEIGHTS


@pytest.mark.parametrize(
    ("text", "vertices", "count"),
    [
        ("a,b\nb,c\n", ["a", "b", "c"], 2),
        ("1,2\n3,4\n", [1, 2, 3, 4], 2),
        ("Ada,Bo\n", ["Ada", "Bo"], 1),
        ("u,v\nv,w\n", ["u", "v", "w"], 2),
        ("u,v\n1,2\n", [1, 2], 1),
        ("u,v\na,b\n", ["a", "b"], 1),
        ("Node 1,Node 2\nAda,Bo\n", ["Ada", "Bo"], 1),
        ("node1,node2\nnode2,node3\n", ["node1", "node2", "node3"], 2),
        ("links,rechts\n1,2\n", [1, 2], 1),
        ("a,b\nb,c\nu,v\n", ["a", "b", "c", "u", "v"], 3),
        ("Roads\nfrom,to\nAda,Bo\n", ["Ada", "Bo"], 1),
        ("Roads\n1 2\n", [1, 2], 1),
        ("a,b\nc\nd,\n", ["a", "b", "c", "d"], 1),
        ("c\na,b\n", ["c", "a", "b"], 1),
        ("a,b\nb,a\nc,c\n", ["a", "b", "c"], 1),
        ("1,01\n01,001\n", ["1", "01", "001"], 2),
        ("1,2.0\n2,3.0e+00\n", [1, 2, 3], 2),
        ("1.1,1.10\n1.1,x\n", ["1.1", "1.10", "x"], 2),
        ("1,2\n2,x\n", ["1", "2", "x"], 2),
        ("NA,null\nnull,nan\n", ["NA", "null", "nan"], 2),
        ("New York,Rome\nRome,La Paz\n", ["New York", "Rome", "La Paz"], 2),
        ('"New York" Rome\nRome Oslo\n', ["New York", "Rome", "Oslo"], 2),
        ("Doe, J\tRoe, K\nRoe, K\tPoe, E\n", ["Doe, J", "Roe, K", "Poe, E"], 2),
        ("#a,#b\n#b,#c\n", ["#a", "#b", "#c"], 2),
        ("1 2\n#2 3\n", [1, 2], 1),
        ("(0, 0) (0, 1) {}\n", ["(0, 0)", "(0, 1)"], 1),
        ("caf\xe9,b\ncafe\u0301,c\n", ["caf\xe9", "b", "c"], 2),
        ("0 1 2\n1 2 3\n2 3 4\n", [0, 1, 2, 3], 3),
        (",1,2\n1,0,1\n2,1,0\n", [1, 2], 1),
        ("source,target,kind\na,b,road\n", ["a", "b"], 1),
    ],
)
def test_headers_titles_and_vertices_are_told_apart(file, text, vertices, count):
    graph = read_graph(file(text))
    assert (list(graph), graph.number_of_edges()) == (vertices, count)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("Person,Friend\nAda,Bo\n", 1, "header or an edge"),
        ("source,target\nsource,a\na,target\n", 1, "header or an edge"),
        ("0,1\nAda,Bo\n", 1, "header or an edge"),
        ("3 2\n1 2\n1 3\n", 1, "numbers of vertices and edges"),
        ("Friends\nAda,Bo\nBo,Cy\n", 1, "title or a vertex"),
        ("3\n0 1\n1 2\n", 1, "title or a vertex"),
        ("a,b\nb,c\nc;d\n", 3, "neither an edge"),
        ("a,b\nb,c\n2 rows in all\n", 3, "neither an edge"),
        ("a,b\nb,c\n#c,d\n", 3, "comment or a vertex"),
        ("a,b\n,b\n", 2, "vertex is missing"),
        ("a b\nb New York\n", 2, "quote a label"),
        ("1 2 3\n2 4\n3 4\n", 2, "2 cells, but line 1 has 3"),
        ("x,2\n2.0,x\n", 2, "one vertex"),
        ("from,to\n,2\n2,3\n3,4\n4,10\n", 2, "vertex is missing"),
        ("from,to\n1,2\nNaN,3\n", 3, "vertex is missing"),
        ("from,to\na,b\n---\n", 3, "neither an edge"),
        (",a,b,c,d\n", 1, "which columns"),
        ("a,b\nb,c\0\n", 2, "control character"),
        ('a,b\n"b,c\nc,d\n', 2, "quotation mark"),
        ("0 1 1\n1 0 1\n1 1 0\n", 1, "matrix with no labels"),
        ("0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n", 1, "matrix with no labels"),
        ("a,b,c\n0,3,2\n3,0,5\n2,5,0\n", 2, "no labels on its rows"),
        ("source,target,weight\n", 1, "no rows"),
        ("1\t2\t\n2\t3\t4\n3\t4\t1\n", 2, 'taken to be "rudy"'),
        ("town,weight\nAda,2\nBo,3\n", 1, "which columns"),
        ("p,q,r,s\n1,2,3,4\n", 1, "which columns"),
        (",a,b\na,0,1\nc,1,0\n", 3, "no column"),
        (",a,b,c\na,0,1,1\nb,1,0,1\n", 1, "'c' has no row"),
        (",a,a\na,0,1\na,1,0\n", 1, "2 columns have the label"),
        (",a,b\na,0,x\nb,1,0\n", 2, "not a number"),
        (",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n", 4, "not symmetric"),
        ("a b c d\na 0 1 1 1\nb 0 1 1\nc 0 1\nd 0\n", 3, "3 values for 4 columns"),
    ],
)
def test_a_doubtful_graph_is_refused_with_its_line(file, text, line, cause):
    with pytest.raises(InputError, match=rf"data\.txt, line {line}: .*{cause}"):
        read_graph(file(text))


def test_options_settle_the_doubts(file):
    path = file("Person,Friend\nAda,Bo\n")
    assert list(read_graph(path, header=True)) == ["Ada", "Bo"]
    assert len(read_graph(path, header=False)) == 4
    assert edges(read_graph(file("0 1 1\n1 0 1\n1 1 0\n"), format="edges")) == {frozenset((0, 1))}
    path = file("Ada\tBo\t1,234\n")
    assert read_weights(path, GRAPH, decimal=",") == {("Ada", "Bo"): 1.234}
    assert read_weights(path, GRAPH, decimal=".") == {("Ada", "Bo"): 1234}


def test_arcs_keep_their_direction(file):
    for text in ("a,b\nc,b\n", "to,from\nb,a\nb,c\n", ",a,b,c\na,0,1,0\nb,0,0,0\nc,0,1,0\n"):
        assert set(read_graph(file(text), directed=True).edges) == {("a", "b"), ("c", "b")}


def test_the_graph_keeps_weights_that_are_sound(file):
    assert nx.get_edge_attributes(read_graph(file(CLEAN)), "weight") == WEIGHTS


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("Ada,Bo,nan\nBo,Cy,1\n", 1, "not a finite number"),
        ("Ada,Bo,1e999\n", 1, "not a finite number"),
        ("Ada,Bo,heavy\nBo,Cy,1\n", 1, "not a number"),
        ("Ada,Bo,1_0\n", 1, "not a finite number"),
        ("Ada,Bo,\nBo,Cy,1\n", 2, "every pair a weight"),
        ("u,v,w\nAda,Bo,\n", 2, "no weight"),
        ("u,v,w\nAda,Bo,1,5\n", 2, "4 cells"),
        ("Ada,Bo,1\n\nBo,Ada,2\n", 3, "weighs 2 here and 1 on line 1"),
        ("ada,Bo,1\n", 1, "did you mean 'Ada'"),
        ("Xe,Yo,1\nAda,Bo,1\n", 1, "'Xe' is not a vertex"),
        ("Ada\tBo\t1,234\n", 1, "could be 1234 or 1.234"),
        ("Ada;Bo;1.234\n", 1, "could be 1.234 or 1234"),
        ("Ada;Bo;1,5\nBo;Cy;2.5\n", 2, "decimal mark"),
        ("from,to,p,q\nAda,Bo,1,2\n", 1, "which column holds the weights"),
        (",Ada,Bo\nAda,0,1\nBo,2,0\n", 3, "repeated="),
        (",Ada,Xe\nAda,0,0\nXe,0,0\n", 1, "'Xe' is not a vertex"),
    ],
)
def test_wrong_weights_are_refused_with_their_line(file, text, line, cause):
    with pytest.raises(InputError, match=rf"data\.txt, line {line}: .*{cause}"):
        read_weights(file(text), GRAPH)


def test_labels_find_vertices_of_any_type(file):
    assert read_weights(file("2,1,5\n02,3.0,6\n"), nx.path_graph(4)) == {(1, 2): 5, (2, 3): 6}
    assert read_weights(file("1,01,5\n"), nx.Graph([(1, "01")])) == {(1, "01"): 5}
    grid = nx.grid_2d_graph(2, 2)
    assert read_weights(file('"(0, 0)","(1, 1)",2\n'), grid) == {((0, 0), (1, 1)): 2}
    with pytest.raises(InputError, match="could be vertex 1 or '1'"):
        read_weights(file("1,2,5\n"), nx.path_graph([1, "1", 2]))
    with pytest.raises(InputError, match="did you mean '01'"):
        read_weights(file("1,02,5\n"), nx.path_graph(["01", "02"]))


def test_pairs_without_weights_weigh_one(file):
    assert read_weights(file("from,to\nBo,Ada\n"), GRAPH) == {("Ada", "Bo"): 1}


@pytest.mark.sweep
@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize("label", [int, "v{}".format, lambda k: "abcdefgh"[k]])
def test_small_random_edge_lists_are_read_right_or_refused(file, delimiter, label):
    rng, refused = random.Random(0), 0
    for _ in range(150):
        pairs = {
            tuple(sorted(rng.sample(range(6), 2))): rng.randint(1, 4)
            for _ in range(rng.randint(1, 6))
        }
        rows = [(label(u), label(v), w) for (u, v), w in pairs.items()]
        width = rng.choice([2, 3])
        path = file("\n".join(delimiter.join(map(str, row[:width])) for row in rows))
        try:
            graph = read_graph(path)
        except InputError:
            refused += 1
            continue
        assert edges(graph) == {frozenset(row[:2]) for row in rows}
        weights = {frozenset(pair): w for pair, w in read_weights(path, graph).items()}
        assert weights == {frozenset(row[:2]): row[2] if width == 3 else 1 for row in rows}
    assert refused <= 10  # a first edge that touches no other could be a header
