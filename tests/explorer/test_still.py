"""Still pictures: what the back end draws, and that nothing loads it sooner than it must."""

import os
import subprocess
import sys

import matplotlib
import networkx as nx
import numpy as np

import gcmc_teach as gt
from gcmc_teach.exercises.pictures import draw_case, picture_of
from gcmc_teach.explorer.still import Page, StillFigure, scene_figure
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.figures.palette import tint
from tests.course import words_of
from tests.kernels import ROOT


def run(script, **environment):
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, env=os.environ | environment, text=True).split()


def test_each_mark_and_plot_is_drawn_in_its_place_and_colour():
    settings = dict(matplotlib.rcParams.copy())
    figure = StillFigure("Two discs", ["in"])
    left, right = figure.band([1, 1], 200)
    graph_view(left, nx.path_graph(2), title="Shades", probabilities={0: 1, 1: 0.5}, notes={})
    figure.plot(right, lambda ax: ax.set_facecolor("red"), xlabel="x", ylabel="y", title="Red")
    page, drawn = Page(figure), scene_figure(figure)
    image = drawn.image()

    def colour_at(x, y):
        scale = image.width / page.width
        return np.array(image.getpixel((int(x * scale), int(y * scale)))) / 255

    for v, share in ((0, 1), (1, 0.5)):
        x, y = next(mark["at"][:2] for mark in page.marks if mark.get("key") == f"vertex {v}")
        assert np.allclose(colour_at(x + 8, y), tint("in", share), 0, 0.01)
        assert np.allclose(colour_at(x, y + 20), 1)
    assert np.allclose(colour_at(650, 121), (1, 0, 0))
    assert drawn.description == "Two discs. Shades. Red."
    assert dict(matplotlib.rcParams.copy()) == settings


def test_a_picture_is_the_same_under_any_hash_seed_and_needs_no_pyplot():
    script = """
import hashlib, sys, networkx as nx
from gcmc_teach import TreeDecomposition
from gcmc_teach.explorer.still import StillFigure, to_png
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
graph, figure = nx.florentine_families_graph(), StillFigure()
left, right = figure.band([1, 1], 300)
names = list(graph)
graph_view(left, graph, set(names[:5]), focus=set(names[3:8]), bad_vertices=set(names[6:]))
tree_view(right, TreeDecomposition({0: names[:6]}, {}))
print(hashlib.sha256(to_png(figure)).hexdigest(), "matplotlib.pyplot" in sys.modules)
"""
    first, second = (run(script, PYTHONHASHSEED=seed) for seed in "12")
    assert first == second and first[1] == "False"


def test_lessons_exercises_and_scenes_load_neither_matplotlib_nor_ipywidgets():
    script = """
import importlib, sys
from gcmc_teach.syllabus import LESSONS
from tests.course import all_explorer_makers

def loaded():
    return [name for name in ("matplotlib", "ipywidgets", "anywidget") if name in sys.modules]

for lesson in LESSONS:
    name = f"gcmc_teach.lessons.{lesson.module}"
    importlib.import_module(name)
    if importlib.util.find_spec(f"{name}.exercises"):
        importlib.import_module(f"{name}.exercises")
    assert not loaded(), (name, loaded())
for name, make in all_explorer_makers().items():
    assert make().scene.data()["bands"] and not loaded(), (name, loaded())
from gcmc_teach.lessons import objectives
assert objectives.gap_figure().plots and not loaded()
print("done")
"""
    assert run(script, PYTHONPATH=str(ROOT)) == ["done"]


def test_a_failed_case_is_drawn_with_its_set_and_its_bags():
    graph = nx.path_graph("abc")
    case = {"graph": graph, "S": {"a"}, "tree": gt.decompose(graph)}
    left, right = draw_case(case, None).sheets
    assert [mark["key"] for mark in left.marks if mark["fill"] == "in"] == ["vertex a"]
    assert (left.title, len(words_of(right))) == ("filled: S", len(case["tree"].nodes))
    assert 'width="540"' in picture_of(case, None) and picture_of({"n": 3}, None) == ""
