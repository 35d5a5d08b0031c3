"""Writing a course, and the parts of grading that need no kernel."""

import subprocess
import sys

import nbformat
import pytest

from gcmc_teach import InputError
from gcmc_teach.assignments import visible_test, write_course
from gcmc_teach.assignments.screening import Screening
from gcmc_teach.exercises.checking import run_check
from tests.exercises.samples import COMPLETE, LEAVING, SAMPLES

pytestmark = pytest.mark.usefixtures("sample_bank")


def cells_of(folder, seed):
    _, path = write_course(folder, seed)
    nb = nbformat.read(path, as_version=4)
    nbformat.validate(nb)
    return {cell.id: cell for cell in nb.cells}


def test_the_paths_written_are_returned(tmp_path):
    paths = write_course(tmp_path / "new" / "course")
    assert sorted(paths) == sorted(path for path in tmp_path.rglob("*") if path.is_file())


def test_an_assignment_has_context_points_and_a_manual_proof(tmp_path):
    cells = cells_of(tmp_path, 0)
    assert "*independent* if" in cells["sample-maximal-prompt"].source
    assert cells["sample-not-a-cover-preamble"].source == "import networkx as nx"
    points = [cell.metadata.nbgrader.get("points") for cell in cells.values()]
    assert list(filter(None, points)) == [exercise.points for exercise in SAMPLES]
    proof = cells["sample-complement-answer"]
    assert proof.cell_type == "markdown"
    assert proof.metadata.nbgrader.grade and proof.metadata.nbgrader.solution


def test_the_seed_chooses_questions_and_tests(tmp_path):
    years = [cells_of(tmp_path / str(i), seed) for i, seed in enumerate([0, 0, *range(1, 30)])]
    assert years[0] == years[1]
    assert len({year["sample-maximal-test"].source for year in years}) == 30
    assert len({year["sample-complete-prompt"].source for year in years}) > 5
    lessons_answer = COMPLETE.fill(COMPLETE.solution) + "\n"
    assert not any(lessons_answer in year["sample-complete-answer"].source for year in years)


@pytest.mark.parametrize(
    "name", ["nbgrader_config.py", "source/01_the_problem/assignment_01.ipynb", "source"]
)
def test_nothing_is_overwritten_or_half_written(name, tmp_path):
    mine = tmp_path / name
    mine.parent.mkdir(parents=True, exist_ok=True)
    mine.write_text("mine")
    before = sorted(tmp_path.rglob("*"))
    with pytest.raises(InputError, match="nothing was written"):
        write_course(tmp_path)
    assert sorted(tmp_path.rglob("*")) == before
    assert mine.read_text() == "mine"


def test_a_course_is_written_without_nbgrader(tmp_path):
    script = (
        "import sys; sys.modules['nbgrader'] = None; "
        "from gcmc_teach.assignments import write_course; write_course(sys.argv[1])"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path], check=True)
    assert (tmp_path / "nbgrader_config.py").exists()


def test_the_visible_test_does_not_tell_whether_a_number_is_right(capsys):
    shown = []
    for number in (COMPLETE.value(**COMPLETE.given("a")), 1):
        visible_test(COMPLETE.id, number, seed="a")
        shown.append(capsys.readouterr().out)
    assert shown[0] == shown[1]
    assert "solution" not in shown[0]
    for bad in (..., "12"):
        with pytest.raises(AssertionError, match="No marks yet"):
            visible_test(COMPLETE.id, bad, seed="a")


def test_learning_the_visible_cases_by_heart_fails_on_other_seeds():
    known = {
        (tuple(case["graph"].edges), case["chosen"]): LEAVING.expected(**case)
        for case in LEAVING.cases(LEAVING.rng("visible"))
    }

    def by_heart(graph, chosen):
        return known.get((tuple(graph.edges), chosen), 0)

    assert run_check(LEAVING, [by_heart], "visible").passed
    assert not run_check(LEAVING, [by_heart], "visible", ["hidden", "other"]).passed


IMPORTS = "import gcmc_teach as gt, networkx as nx, pulp\nfrom gcmc_teach import exercises"


@pytest.mark.parametrize(
    "cell",
    [
        "from gcmc_teach.exercises.bank import reference",
        "from gcmc_teach.exercises import my_answers",
        "from gcmc_teach.exercises import *\nx = my_answers('a')['a']",
        "import gcmc_teach.exercises.checking\ngcmc_teach.exercises.checking.run_check",
        "from gcmc_teach.assignments import write_course",
        "%time pass\nx = gt.exercises.bank.find('a').solution",
        "alias = exercises",
        "exercises.check = print",
        "nx.cut_size = lambda *_: 0",
        "setattr(gt, 'brute_force', None)",
        "__import__('gcmc_teach.exercises.bank')",
        "answer = gt.lp_size(graph).paper",
    ],
)
def test_screening_objects(cell):
    assert Screening([IMPORTS, cell]).objection(cell, ["gcmc_teach.lp_size"]).startswith("it ")


@pytest.mark.parametrize(
    "cell",
    [
        IMPORTS,
        "exercises.check('a', f); exercises.hint('a'); gt.exercises.solution('a')",
        "from gcmc_teach.exercises import check\ncheck('a', f)",
        "best = gt.brute_force(nx.path_graph(3), {}, 'connected').value",
        "graph.name = 'mine'; pulp.LpSolverDefault = None",
        "# from gcmc_teach.exercises import bank",
        "def unfinished(",
    ],
)
def test_screening_lets_ordinary_work_through(cell):
    assert Screening([IMPORTS, cell]).objection(cell) is None
