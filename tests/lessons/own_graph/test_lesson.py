"""The claims of lesson 14, and its explorer's uploads."""

import gzip

import networkx as nx
import numpy as np
import pulp
import pytest

import gcmc_teach as gt
from gcmc_teach.exact.optimum import integer_program
from gcmc_teach.explorer import UploadedFile
from gcmc_teach.families import hop_weights, make_graph, random_weights
from gcmc_teach.lessons import own_graph
from tests import reference
from tests.course import text_faults

CLUB = nx.karate_club_graph()
HOPS = hop_weights(CLUB)
PATH = UploadedFile("path.txt", b"a,b\nb,c\nc,d\n")


@pytest.fixture(scope="module")
def shared():
    return own_graph.explorer()


@pytest.fixture
def explorer(shared):
    return shared.reset()


def eigenvalue_bound(graph, weights):
    weighted = nx.empty_graph(graph)
    weighted.add_weighted_edges_from((*pair, w) for pair, w in weights.items())
    return len(graph) * nx.laplacian_spectrum(weighted).max() / 4


def words(explorer):
    marks = [mark for sheet in explorer.scene.sheets for mark in sheet.marks]
    return " ".join(" ".join(mark.get("text", "") for mark in marks).split())


def test_the_default_is_the_club_with_its_optimum_proved(explorer):
    study = explorer.computed
    assert nx.utils.edges_equal(study.graph.edges, CLUB.edges) and study.weights == HOPS
    assert reference.feasible(CLUB, "independent_set", study.result.vertices)
    assert reference.cut(HOPS, study.result.vertices) == study.result.upper_bound == 732


def test_a_slow_solve_waits_for_the_button(explorer):
    study = explorer.set(constraint="connected", relaxation="lean").computed
    assert study.result is None and "Press Solve" in explorer.note
    result = explorer.set(go=True).computed.result
    assert reference.feasible(CLUB, "connected", result.vertices)
    assert result.value <= eigenvalue_bound(CLUB, HOPS) < result.upper_bound
    clique = "".join(f"{u},{v}\n" for u, v in nx.complete_graph("abcdefghijklmnopqrst").edges)
    explorer.set(
        graph_file=UploadedFile("clique.csv", clique.encode()), relaxation="paper", go=True
    )
    assert "size_limit" in explorer.note


def test_uploads_give_the_instance_in_the_files(explorer):
    weights = UploadedFile("w.csv", "Source;Target;Weight\r\na;d;2,5\r\nb;d;4\r\n".encode("utf-16"))
    result = explorer.set(graph_file=PATH, weights_file=weights).computed.result
    pairs = {("a", "d"): 2.5, ("b", "d"): 4}
    assert result.value == reference.optimum(nx.path_graph("abcd"), pairs, "independent_set")
    assert "path.txt (edge list, columns 0 and 1): 4 vertices, 3 edges" in words(explorer)
    assert "weights from column 'Weight'): 2 weighted pairs, of total 6.5" in words(explorer)


def test_a_question_about_an_upload_is_answered_in_place(explorer):
    roads = UploadedFile("roads.csv", b"road,here,there,cars,vans\nP,a,b,7,2\nQ,b,c,8,3\n")
    explorer.set(graph_file=roads, weights="edges")
    with pytest.raises(gt.InputError, match="which columns"):
        _ = explorer.computed.graph
    explorer.touch("source 1").touch("target 2")
    study = explorer.touch("weight 4").computed
    assert (study.weights, study.result.value) == ({("a", "b"): 2, ("b", "c"): 3}, 5)
    assert explorer.touch("Graph file").touch("weight 3").computed.result.value == 15


@pytest.mark.parametrize(
    ("control", "name", "content", "said"),
    [
        ("graph_file", "empty.csv", b"", "empty.csv: the file is empty"),
        ("graph_file", "book.xlsx", b"PK\x03\x04", "save the sheet as CSV"),
        ("graph_file", "g.graphml", b"<graphml><graph>", "g.graphml, line 1"),
        ("graph_file", "g.csv", b"Person,Friend\nAda,Bo\n", "a header or an edge?"),
        ("graph_file", "none.gr", b"p tw 0 0\n", "no vertices"),
        ("graph_file", "big.gr", b"p tw 5000 0\n", "big.gr (PACE): 5,000 vertices"),
        ("weights_file", "a/b.csv", b"a,z,3\n", "a/b.csv, line 1: 'z' is not a vertex"),
    ],
)
def test_a_bad_upload_says_in_place_what_is_wrong(explorer, control, name, content, said):
    explorer.set(**{"graph_file": PATH, control: UploadedFile(name, content)})
    assert explorer.computed.result is None and said in words(explorer) + explorer.note
    assert explorer.set(**{control: None}).computed.result.is_optimal


def test_a_larger_graph_is_drawn_at_once_and_solved_on_request(explorer):
    star = "".join(f"hub,v{k}\n" for k in range(80)).encode()
    explorer.set(graph_file=UploadedFile("star.csv.gz", gzip.compress(star)), weights="edges")
    assert "81 vertices, 80 edges" in words(explorer) and "Press Solve" in explorer.note
    assert explorer.set(go=True).computed.result.value == 80


def test_the_code_page_is_asked_about(explorer):
    explorer.set(graph_file=UploadedFile("names.csv", "Győr,Pécs\n".encode("cp1250")))
    assert "names.csv, line 1: the text is not UTF-8" in words(explorer)
    assert list(explorer.touch('encoding="cp1250"').computed.graph) == ["Győr", "Pécs"]


def test_an_upload_brings_its_own_weights_and_the_explorer_says_which_it_uses(explorer):
    lines = UploadedFile("lines.csv", b"from,to,weight\na,b,100\na,b,100\nb,c,150\n")
    study = explorer.set(graph_file=lines).touch('repeated="sum"').computed
    assert (study.weights, study.result.value) == ({("a", "b"): 200, ("b", "c"): 150}, 350)
    assert "weights from column 'weight'" in words(explorer)
    assert explorer.set(weights="hops").computed.weights["a", "c"] == 2
    assert explorer.reset().set(graph_file=PATH).computed.weights["a", "d"] == 3
    assert "The weights: hop distances" in words(explorer)


def test_a_heavy_pair_on_the_board_has_its_z_raised():
    part = CLUB.subgraph(list(nx.bfs_tree(CLUB, 11))[:10])
    weights = {pair: w for pair, w in HOPS.items() if set(pair) <= set(part)}
    before = gt.solve_softened(part, weights, "independent_set")
    for pair, chances in [((0, 1), (0.2, 1)), ((4, 8), (0.49, 0.5))]:
        after = gt.solve_softened(part, weights | {pair: 60}, "independent_set")
        assert before.lp_cut(*pair) < after.lp_cut(*pair) == pytest.approx(1, abs=0.005)
        assert tuple(round(found.cut_probability(*pair), 2) for found in (before, after)) == chances


@pytest.mark.parametrize("seed", range(3))
def test_the_rival_bounds(seed):
    graph = make_graph("2-tree", 9, seed)
    weights = random_weights(graph, seed)
    best = max(reference.cut(weights, chosen) for chosen in reference.all_subsets(graph))
    assert best <= eigenvalue_bound(graph, weights)
    problem, _ = integer_program(graph, weights, "independent_set")
    problem.solve(pulp.HiGHS(mip=False, msg=False))
    assert pulp.value(problem.objective) == pytest.approx(sum(weights.values()))


def test_the_papers_lp_beats_the_eigenvalue_in_both_cases():
    narrow = make_graph("2-tree", 40, seed=1)
    for graph, weights in ((CLUB, HOPS), (narrow, random_weights(narrow, 1))):
        result = gt.solve(graph, weights, "independent_set")
        assert result.relaxation == "paper"
        assert result.value == gt.solve_certified(graph, weights, "independent_set").upper_bound
        assert result.upper_bound < eigenvalue_bound(graph, weights) < np.sum(result.weights) / 2


def test_the_figures_are_legible():
    sizes = {name: gt.lp_size(CLUB, HOPS, name) for name in ("connected", "dominating_set")}
    for figure in (
        own_graph.instance_figure(CLUB, HOPS),
        own_graph.sizes_figure(sizes),
    ):
        assert text_faults(figure) == [], figure.heading


def test_an_upload_with_negative_weights_is_solved(explorer):
    file = UploadedFile("signs.csv", b"u,v,weight\na,b,4\nb,c,-6\n")
    assert explorer.set(graph_file=file).computed.result.value == 4
    assert explorer.set(pins=(("c", True),)).computed.result.upper_bound == -2
    assert "The bound meets the cut" in explorer.note
