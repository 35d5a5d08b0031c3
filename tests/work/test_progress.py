"""`work status`, and the answers that lesson 10 takes from assignments."""

import shutil

import nbformat

from gcmc_teach import exercises, work
from gcmc_teach.cli import main
from gcmc_teach.exercises.bank import find
from tests.assignments.support import answered, handout, make_course, solved
from tests.work.student import LESSON, add, answer, edit


def test_each_state_and_what_comes_next(new_folder, run):
    home = new_folder("home")
    fresh = work.status(home)
    assert set(fresh.states.values()) == {"untouched"} and fresh.next.number == "1.1"
    answer(home / LESSON)
    answer(home / LESSON, "sa-glue-a-path", "def glue(path, local):\n    return '<b>'")
    answer(home / LESSON, "sa-clique-is-slow", "By averaging.")
    add(home / LESSON, "sa-table-entry-answer", find("sa-table-entry").solution)
    progress = work.status(home)
    assert {name: state for name, state in progress.states.items() if state != "untouched"} == {
        "sa-another-obstacle": "solved",
        "sa-table-entry": "solved",
        "sa-glue-a-path": "tried",
        "sa-clique-is-slow": "written",
    }
    assert progress.next.lesson.number == 6
    assert f'href="{LESSON}"' in progress._repr_html_()
    assert "✓ 2 solved, ✎ 1 written, ✗ 1 tried" in run("status", home)


def test_an_answer_in_an_assignment_counts_for_lesson_10(new_folder, tmp_path):
    home, name = new_folder("home"), "rounding-step"
    assert main(["assignments", str(tmp_path / "course"), "--seed", "5"]) == 0
    source = tmp_path / "course" / "source" / "08_conditional_rounding"
    (assignment,) = shutil.copytree(source, home / source.name).glob("*.ipynb")

    def write(text):
        def change(cells):
            for cell in cells:
                if (mark := cell.metadata.get("nbgrader", {})).get("solution"):
                    cell.source = text if mark["grade_id"] == f"{name}-answer" else ""

        edit(assignment, change)
        return exercises.my_answers(name, folder=home)

    assert write("").mine == ()
    parts = write(find(name).solution)
    assert parts.mine == (name,) and "assignment_08" in parts.notes[name]
    assert work.status(home).states[name] == "solved"


def test_the_problems_for_credit_are_listed_once_they_are_set(new_folder, tmp_path):
    home, first, second = new_folder("home"), "price-to-order", "price-of-the-constraint"
    assert first not in work.status(home).states
    nb = handout(
        make_course(tmp_path / "course", ["ada"], f"[01]\n{first} = 5\n{second} = 5"), "ada"
    )
    nbformat.write(answered(nb, {first: solved(nb)[first]}), home / "assignment_01 (1).ipynb")
    progress = work.status(home)
    assert (progress.states[first], progress.states[second]) == ("solved", "untouched")
    assert "✓ A1.1" in repr(progress) and "○ A1.2" in repr(progress)
