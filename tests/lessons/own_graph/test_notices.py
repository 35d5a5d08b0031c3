"""What lesson 14 tells its reader to do, and then to notice."""

import networkx as nx
import pytest

from tests.course import words_of
from tests.lessons.notices import (
    dots,
    notice,
)

CLUB = nx.karate_club_graph()


def words(explorer):
    return " ".join(" ".join(words_of(explorer.scene)).split())


@notice("In `survey.csv`")
def test_the_sample_files_read_as_the_lesson_says(explorer):
    assert "5 vertices, 4 edges" in words(explorer) and "of total 19.5" in words(explorer)
    assert explorer.set(sample="survey.csv").scene.alarm
    explorer.touch("source 0").touch("target 1").touch("weight 3")
    assert "of total 95" in words(explorer) and "source=0, target=1, weight=3" in explorer.note
    assert "5 vertices" in words(explorer.set(sample="pandas.csv").touch("header=True"))
    assert "7 vertices" in words(explorer.touch("Undo").touch("header=False"))


@notice("With member 33")
def test_a_click_forces_a_vertex_across_and_a_second_frees_it(explorer):
    result = explorer.touch("vertex 33").computed.result
    assert CLUB.degree[33] == 17 == max(degree for _, degree in CLUB.degree)
    assert 33 in result.vertices and result.value == result.upper_bound == 595
    assert "no feasible set" in explorer.touch("vertex 32").note
    assert explorer.touch("Undo").touch("vertex 33").computed.result.value == 732


@notice("With member 33")
def test_the_papers_algorithm_finds_the_optimum_and_cannot_tell(explorer):
    for relaxation, gap in [("paper", "14.8%"), ("lean", "49.5%")]:
        assert explorer.set(relaxation=relaxation).computed.result.value == 732
        assert gap in words(explorer) + explorer.note


@notice("The LP answers a heavy pair")
def test_the_rounding_follows_one_heavy_pair_and_not_the_other(explorer):
    assert dots(explorer)["0 1"][1] == 0.2
    assert dots(explorer.touch("lower 0 1", 100))["0 1"] == [1, 1]
    z, chance = dots(explorer.touch("Reset").touch("lower 4 8", 100))["4 8"]
    assert z == 1 and chance == pytest.approx(0.5, abs=0.03)
