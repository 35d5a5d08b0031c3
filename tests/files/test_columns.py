"""Which column is which: what is certain is read, and the rest is asked about."""

import networkx as nx
import pytest

from gcmc_teach import InputError
from gcmc_teach.files import read_graph, read_weights

pytestmark = pytest.mark.filterwarnings("error")
NAMED = {("a", "b"): 2, ("b", "c"): 3.5}
NUMBERED = {(5, 6): 2, (6, 7): 3, (6, 8): 9}
PATH = {(5, 6): 1, (6, 7): 1, (7, 8): 1}


def read(path, **options):
    """The weights in a file, once they are seen to lie on its graph's edges."""
    graph = read_graph(path, **options)
    weights = read_weights(path, graph, **options)
    assert nx.utils.edges_equal(graph.edges, weights) and not list(nx.isolates(graph))
    return weights


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("Source Label,Target Label,Source,Target,Weight\nA,B,a,b,2\nB,C,b,c,3.5\n", NAMED),
        ("Source,Target,Type,Id,Label,Weight\na,b,Undirected,0,,2\nb,c,Undirected,1,,3.5\n", NAMED),
        ("city1,city2,source,weight\na,b,survey,2\nb,c,census,3.5\n", NAMED),
        ("target,source,weight\nb,a,2\nc,b,3.5\n", NAMED),
        ("edge ID,source,target,weight\n0,5,6,2\n1,6,7,3\n2,6,8,9\n", NUMBERED),
        ("from,to,remark\n5,6,checked\n6,7,\n7,8,new\n", PATH),
        (",0,1\n0,5,6\n1,6,7\n2,7,8\n", PATH),
        (",,0\n5,6,2\n6,7,3\n6,8,9\n", NUMBERED),
        ('"","V1","V2"\n"1",5,6\n"2",6,7\n"3",7,8\n', PATH),
        ('"V1" "V2"\n"1" 5 6\n"2" 6 7\n"3" 7 8\n', PATH),
        ('"";"Var1";"Var2";"Freq"\n"1";"a";"b";2\n"2";"b";"c";3,5\n', NAMED),
        ("a b {'weight': np.int64(2)}\nb c {'weight': np.float32(3.5)}\n", NAMED),
        ("a,b,{'weight': 2, 'kind': 'road'}\nb,c,{'weight': 3.5, 'kind': 'rail'}\n", NAMED),
        ("# weight,source,target\n2,5,6\n3,6,7\n9,6,8\n", NUMBERED),
        ("# FromNodeId\tToNodeId\n5\t6\n6\t7\n7\t8\n", PATH),
        ("#\tsource\ttarget\tweight\n1\t5\t6\t2\n2\t6\t7\t3\n3\t6\t8\t9\n", NUMBERED),
        ("Roads, 2020\nsource,target,weight\na,b,2\nb,c,3.5\n", NAMED),
        ("u,v,year\na,b,2\nb,c,3.5\n", NAMED),
        ("from,to,2020\na,b,2\nb,c,3.5\n", NAMED),
        ("| u | v | w |\n|---|---|--:|\n| a | b | 2 |\n| b | c | 3.5 |\n", NAMED),
        ("5,6,7,8\n0,2,0,0\n2,0,3,9\n0,3,0,0\n0,9,0,0\n", NUMBERED),
    ],
)
def test_what_programs_write_is_read_unasked(file, text, weights):
    assert read(file(text)) == weights


@pytest.mark.parametrize(
    ("text", "words", "options", "weights"),
    [
        (
            "origin,destination,source,weight\na,b,survey,2\nb,c,census,3.5\n",
            "0 'origin', 1 'destination', 2 'source', 3 'weight'; .* source= and target=",
            {"source": "origin", "target": "destination"},
            NAMED,
        ),
        (
            "branch,fbus,tbus\n1,5,6\n2,6,7\n3,7,8\n",
            "source= and target=",
            {"source": 1, "target": "2", "weight": False},
            PATH,
        ),
        (
            "count,home,away\n2,5,6\n3,6,7\n9,6,8\n",
            "source= and target=",
            {"source": "HOME", "target": "away", "weight": "count"},
            NUMBERED,
        ),
        (
            "0,a,b,2\n1,b,c,3.5\n",
            "0 '0', 1 'a', 2 'b', 3 '2'",
            {"source": 1, "target": 2, "weight": 3},
            NAMED,
        ),
        ("u,v,cars,vans\na,b,7,2\nb,c,8,3.5\n", "with weight=", {"weight": "vans"}, NAMED),
        ("a b {'load': 2}\nb c {'load': 3.5}\n", 'weight="load"', {"weight": "load"}, NAMED),
        ("0,1,2\n5,6,2\n6,7,3\n6,8,9\n", "header=True", {"header": True}, NUMBERED),
        (",0,1,2\n0,5,6,2\n1,6,7,3\n2,6,8,9\n", 'format="edges"', {"format": "edges"}, NUMBERED),
        ("name,from,to,length\nP,5,6,2\nQ,6,7,3\nR,6,8,9\n", "weight=", {"weight": 3}, NUMBERED),
        ("w,u,v\n2,a,b\n3.5,b,c\n", "weight=", {"weight": "w"}, NAMED),
        ("a b {'cost': 2, 'km': 1}\nb c {'cost': 3.5}\n", "weight=", {"weight": "cost"}, NAMED),
        ("A,B\na,b\n", "header=True", {"header": True}, {("a", "b"): 1}),
        (
            "Bo,Cy\nBo,BO\n",
            'format="edges"',
            {"format": "edges"},
            {("Bo", "Cy"): 1, ("Bo", "BO"): 1},
        ),
        ("0.5,0.3\n", "source=", {"source": 0, "target": 1}, {("0.5", "0.3"): 1}),
        ("a,b;c\n", 'separator=";" or separator=","', {"separator": ";"}, {("a,b", "c"): 1}),
        ("a,b,c\n0,2,0\n2,0,3.5\n0,3.5,0\n", 'format="matrix"', {"format": "matrix"}, NAMED),
    ],
)
def test_a_question_names_the_argument_that_settles_it(file, text, words, options, weights):
    with pytest.raises(InputError, match=words):
        read(file(text))
    assert read(file(text), **options) == weights


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(1, 2)\n(2, 3)\n(3, 4)\n", "printout"),
        ("[('a', 'b'), ('b', 'c')]\n", "printout"),
        ("[[1 2]\n [2 3]]\n", "printout"),
        ("a -> b\nb -> c\n", "printout"),
        ("a 1\nb {}\nb 1\nc {}\nc 0\n", "printout"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "METIS"),
        ("3 2 1\n2 5\n1 5 3 7\n2 7\n", "METIS"),
        ("1 one\n2 two\n3 three\n#\n1 2\n2 3\n", "Trivial Graph Format"),
        ("0 1 2\n1 2\n2\n", "adjacency list"),
        ("# a\nb 2\n# b\nc 3\n", "LGL"),
        ("graph {\n a -- b\n}\n", "DOT"),
        ("% bip unweighted\n1 1\n1 2\n", "bipartite KONECT"),
        ("graph TD\nA-->B\n", "Mermaid"),
        ("Id,Label,degree\n1,a,2\n2,b,1\n3,c,1\n", "which columns"),
        ("Id,Label,timeset\n1,a,\n2,b,\n3,c,\n", "which columns"),
    ],
)
def test_another_format_is_never_taken_for_an_edge_list(file, text, words):
    with pytest.raises(InputError, match=words):
        read_graph(file(text))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"source": "u"}, "both source= and target="),
        ({"source": "u", "target": "x"}, "no column 'x'. The columns are 0 'u'"),
        ({"source": 0, "target": 0}, "no column 0 left"),
        ({"weight": 7}, "no column 7"),
        ({"weight": -1}, "name or number from 0"),
        ({"weight": "note"}, "'new' is not a finite number"),
        ({"sheet": "one"}, "not a workbook"),
    ],
)
def test_a_wrong_option_is_named(file, options, words):
    with pytest.raises(InputError, match=words):
        read_graph(file("u,v,w,note\na,b,2,new\n"), **options)


def test_vertices_that_no_edge_names_are_kept(file):
    graph = read_graph(file("6 2\n1 2\n2 3\n"), header=True)
    assert (list(graph), list(graph.edges)) == ([1, 2, 3, 4, 5, 6], [(1, 2), (2, 3)])
    with pytest.raises(InputError, match="numbers of vertices and edges"):
        read_graph(file("6 2\n1 2\n2 3\n"), weight=False)
    graph = read_graph(file("4\n5\n6\n"))
    assert (list(graph), list(graph.edges)) == ([4, 5, 6], [])


def test_a_header_alone_is_no_file_of_weights(file):
    with pytest.raises(InputError, match="no rows"):
        read_weights(file("from,to,weight\n"), nx.path_graph(3))
