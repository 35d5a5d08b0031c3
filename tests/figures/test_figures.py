"""The shared drawing: layouts, legibility, and marks that match the numbers."""

import io
import os
import subprocess
import sys

import matplotlib
import networkx as nx
import numpy as np
import pytest
from matplotlib.patches import Rectangle
from PIL import Image

import gcmc_teach as gt
from gcmc_teach import figures
from gcmc_teach.families import FAMILIES, hop_weights, make_graph, random_weights
from gcmc_teach.figures import legend, new_figure, palette
from gcmc_teach.figures.text import Labels
from tests.course import text_faults

GRAPHS = {f"{family} {n}": make_graph(family, n, 3) for family in FAMILIES for n in (4, 20)} | {
    "empty": nx.Graph(),
    "one vertex": nx.empty_graph(1),
    "no edges": nx.empty_graph(9),
    "tree 35": make_graph("tree", 35),
    "florentine": nx.florentine_families_graph(),
    "karate": nx.karate_club_graph(),
    "grid": nx.grid_2d_graph(4, 5),
    "directed": nx.gn_graph(12, seed=1),
    "disconnected": nx.disjoint_union(nx.cycle_graph(5), nx.star_graph(4)),
    "odd labels": nx.MultiGraph([(1, "$a^"), ("$a^", (2, "b")), (1, 1), (1, "$a^"), (1, "x" * 60)]),
}


def decomposition(graph):
    simple = nx.Graph([(u, v) for u, v in graph.edges() if u != v])
    simple.add_nodes_from(graph)
    return gt.TreeDecomposition.from_networkx(nx.approximation.treewidth_min_fill_in(simple)[1])


def strings(ax):
    return [text for labels in ax.findobj(Labels) for text in labels.strings]


def colour_at(figure, ax, point):
    image = Image.open(io.BytesIO(figures.to_png(figure))).convert("RGB")
    x, y = ax.transData.transform(point)
    return np.array(image.getpixel((int(x), int(image.height - y)))) / 255


@pytest.mark.parametrize("name", GRAPHS)
def test_no_label_overlaps_another_or_leaves_the_figure(name):
    graph = GRAPHS[name]
    some = list(graph)[::3]
    figure, panels = new_figure(2, 2, height=6.4, title=name, legend=["in", "out"])
    chances = dict.fromkeys(graph, 0.5)
    figures.draw_graph(panels[0], graph, focus=some, probabilities=chances, title="graph")
    tree = decomposition(graph)
    figures.draw_decomposition(panels[1], tree, notes={tree.root: "12"}, numbered=True)
    figures.draw_weights(panels[2], graph, random_weights(graph), some, title="weights")
    figures.draw_heat_map(panels[3], graph, lambda u, v: 0.25, title="chances")
    figures.to_png(figure)
    assert text_faults(figure) == []


def test_the_check_on_labels_sees_faults():
    figure, (ax,) = new_figure()
    figures.draw_labels(ax, [(0.5, 0.5), (1.02, 0.2)], ["one", "far"])
    ax.text(0.5, 0.5, "two", va="center")
    figures.to_png(figure)
    assert text_faults(figure) == ["'far' leaves the figure", "'one' overlaps 'two'"]


def test_a_picture_is_the_same_under_any_hash_seed_and_needs_no_pyplot():
    script = """
import hashlib, sys, networkx as nx
from gcmc_teach import TreeDecomposition, figures
graph = nx.florentine_families_graph()
figure, (left, right) = figures.new_figure(2)
figures.draw_graph(left, graph, set(list(graph)[:5]), focus=set(list(graph)[3:8]))
figures.draw_decomposition(right, TreeDecomposition({0: list(graph)[:6]}, {}))
print(hashlib.sha256(figures.to_png(figure)).hexdigest(), "matplotlib.pyplot" in sys.modules)
"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}, text=True
        )
        for seed in "12"
    )
    assert first == second and first.split()[1] == "False"


def test_marks_colour_vertices_and_do_not_move_them():
    graph = make_graph("tree", 10)
    settings = dict(matplotlib.rcParams.copy())
    figure, (plain, marked) = new_figure(2)
    before = figures.draw_graph(plain, graph)
    after = figures.draw_graph(marked, graph, {1}, bad_vertices={2}, focus={3}, notes={4: "x"})
    assert np.allclose(list(before.values()), list(after.values()))
    beside_label = np.add(after[1], (6, 0))
    assert np.allclose(
        colour_at(figure, marked, beside_label), palette.tint(palette.IN_S, 1), 0, 0.04
    )
    assert np.allclose(colour_at(figure, plain, beside_label), 1)
    assert dict(matplotlib.rcParams.copy()) == settings


def test_children_hang_below_their_parent_and_room_for_notes_keeps_them_still():
    tree = decomposition(make_graph("2-tree", 10))
    _, (left, right) = new_figure(2)
    bare = figures.draw_decomposition(left, tree, note_room="000", direction="down")
    notes = {tree.root: "1"}
    noted = figures.draw_decomposition(right, tree, notes=notes, note_room="000", direction="down")
    assert np.allclose(list(bare.values()), list(noted.values()))
    assert all(bare[node][1] < bare[tree.parent[node]][1] for node in tree.nodes[1:])


def test_a_heat_map_keeps_its_scale_whatever_the_values():
    figure, (ax,) = new_figure()
    figures.draw_heat_map(ax, "abc", {("a", "b"): 0.25, ("c", "a"): -1e-12}, "lp")
    assert strings(ax)[:4] == [".25", "0", ".25", "0"]
    cells = ax.collections[0].get_facecolor()
    assert np.allclose(cells[1], figures.colour_map("lp")(0.25))
    assert np.allclose(cells[2], 1) and not np.allclose(cells[5], 1)  # zero is not "no value"


def test_the_weights_box_exactly_the_cut_pairs():
    graph = nx.path_graph(5)
    _, (ax,) = new_figure()
    figures.draw_weights(ax, graph, hop_weights(graph), {0, 3})
    assert len(ax.collections[2].get_paths()) == 2 * 2 * 3


def test_bars_are_in_proportion():
    figure, (ax,) = new_figure()
    figures.draw_bars(ax, [("found", 3, "value"), ("bound", 4.5, "bound")], mark=("half", 2.25))
    found, bound = (bar for bar in ax.patches if isinstance(bar, Rectangle))
    assert bound.get_width() / found.get_width() == pytest.approx(1.5)
    assert {"3", "4.50"} <= set(strings(ax))
    assert text_faults(figure) == []


def test_no_quantity_is_told_apart_by_colour_alone():
    looks = {colour: (marker, dashes) for colour, marker, dashes, _ in palette.QUANTITIES.values()}
    assert len(set(looks.values())) == len(looks)


@pytest.mark.parametrize("start", range(0, len(legend.WORDS), 7))
def test_every_legend_entry_draws(start):
    names = list(legend.WORDS)[start : start + 7]
    figure, (ax,) = new_figure(legend=names, height=1)
    figures.to_png(figure)
    assert strings(ax) == [legend.WORDS[name] for name in names]
    assert text_faults(figure) == []


def test_unknown_names_are_refused():
    with pytest.raises(gt.InputError, match="unknown legend entry 'inn'"):
        new_figure(legend=["inn"])
    with pytest.raises(gt.InputError, match="unknown kind of quantity 'red'"):
        figures.line_style("red")
    with pytest.raises(gt.InputError, match="does not have 2 entries"):
        figures.Table("ab", [[1]])


def test_a_table_is_stable_and_escapes_its_text():
    table = figures.Table(["<b>", "p", "ok"], [(frozenset("ba"), -1e-9, np.True_)])
    assert repr(table).splitlines()[-1] == "{a, b}  0.000  yes"
    assert "&lt;b&gt;" in table._repr_html_()
