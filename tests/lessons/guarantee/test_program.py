"""The program that the reader assembles in lesson 10, with the worked solutions as its parts."""

import random
import re

import pytest

from gcmc_teach.exercises import bank
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.lessons import guarantee as lesson
from gcmc_teach.lessons.decompositions import decompose_with
from gcmc_teach.lessons.transitions import tables_with
from tests import reference
from tests.course import text_faults, words_of
from tests.kernels import NOTEBOOKS
from tests.lessons.building_the_lp.test_students_lp import has_one_optimum

PARTS = {name: bank.reference(name) for name in lesson.ALL_PARTS}
SEED = int(
    re.search(
        r"constraint, seed = [^#]*, (\d+)",
        (NOTEBOOKS / "10_the_guarantee.ipynb").read_text("utf-8"),
    )[1]
)
GRAPH = make_graph("2-tree", 12, SEED)
WEIGHTS = random_weights(GRAPH, SEED)


@pytest.mark.parametrize("constraint", reference.FOUR)
def test_it_cuts_a_dozen_vertices_within_its_bound(constraint):
    bound, found = PARTS["whole-program"](PARTS, GRAPH, WEIGHTS, constraint, 20, random.Random(0))
    assert reference.feasible(GRAPH, constraint, found)
    best = reference.optimum(GRAPH, WEIGHTS, constraint)
    assert bound / 2 <= reference.cut(WEIGHTS, found) <= best <= bound + 1e-6


def test_the_stored_run_does_not_depend_on_the_solvers_choice():
    tables = tables_with(PARTS, GRAPH, "connected", decompose_with(PARTS, GRAPH))
    assert has_one_optimum(PARTS, tables, WEIGHTS)


def test_the_figure_says_how_near_the_set_is():
    graph, weights = make_graph("path", 3), {(0, 1): 2, (0, 2): 1}
    figure = lesson.program_figure(graph, weights, {1}, {0}, 3)
    assert "66% of the optimum" in figure.heading and "half the bound" in words_of(figure)
    assert text_faults(figure) == []
