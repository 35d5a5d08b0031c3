"""The marking page's side in Python, on a course that `grade` has marked."""

import json
import shutil

import nbformat
import pytest

from gcmc_teach.assignments.grading.gradebook import CellMark
from gcmc_teach.assignments.grading.scheme import rubric_in
from gcmc_teach.assignments.notebooks import assignment
from gcmc_teach.assignments.proofs import marking_page
from gcmc_teach.assignments.proofs.rubric import ProofMark, rubric_of
from gcmc_teach.assignments.variants import Variant
from gcmc_teach.errors import InputError
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Proof
from tests.assignments.small import NUMBER, PROOF, mark_proof, small_course, work_of
from tests.assignments.support import LESSON, cell, grade, hand_in
from tests.promises.test_stored_courses import STORED, opened

PROOFS = {"s1001": "By Ada Quill, s1001. First, $x^2$.", "s1002": "Second.", "s1003": ""}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    students = ["s1001,Ada Quill", "s1002,Ben Rook", "s1003,Cy Stone"]
    root = small_course(tmp_path_factory.mktemp("proofs") / "course", students)
    for student, proof in PROOFS.items():
        hand_in(root, student, work_of(root, student, NUMBER, proof=proof))
    grade(root)
    return root


@pytest.fixture
def root(marked, tmp_path):
    return shutil.copytree(marked, tmp_path / "course")


class Tab:
    """Sends what the browser would."""

    def __init__(self, root):
        self.page, self.replies = marking_page(root, 1), []
        self.page.send = self.replies.append

    def ask(self, action, **arguments):
        message = {"tab": "one", "ticket": 1, "action": action, "arguments": arguments}
        self.page._receive(None, message, None)
        return self.replies[-1].get("error") or self.replies[-1]["value"]

    def find(self, words):
        pages = (self.ask("show", question=0, place=place) for place in range(2))
        page = next(page for page in pages if words in page["proof"]["typed"])
        self.steps = len(page["proof"]["steps"])
        return page

    def save(self, tick, comment="", finished=True):
        ticks = [tick] * self.steps
        return self.ask("save", ticks=ticks, adjustment=0, comment=comment, finished=finished)


def test_ticks_reach_the_sheet_the_feedback_and_the_class_page(root, capsys):
    tab = Tab(root)
    assert tab.find("First")["states"] == ["waiting"] * 2  # A blank proof needs nobody.
    assert tab.save(0.5, "Why is $y<1$? <b>") is None
    assert tab.find("Second")["comments"] == ["Why is $y<1$? <b>"]
    assert tab.save(1, finished=False) is None
    rows = grade(root)
    assert (rows["s1001"]["score"], rows["s1001"]["status"]) == ("3.5", "marked")
    assert rows["s1002"]["status"] == "not yet marked"
    feedback = next((root / "feedback" / "s1001").rglob("*.html")).read_text("utf-8")
    for page in (feedback, (root / f"class-{LESSON}.html").read_text("utf-8")):
        assert "Why is <math" in page and "? &lt;b&gt;" in page
    assert feedback.count("½ ") == tab.steps
    assert f"proofs-{LESSON}.ipynb" in capsys.readouterr().out
    nbformat.validate(nbformat.read(root / f"proofs-{LESSON}.ipynb", 4))

    later = Tab(root).ask("show", waiting=True)["proof"]
    assert "Second" in later["typed"] and later["verdict"]["ticks"] == (1,) * tab.steps


def test_the_browser_is_sent_no_name(root):
    tab = Tab(root)
    proof = tab.find("First")["proof"]
    assert "By [name], [name]. First, <math" in proof["typeset"]
    assert proof["model"] and proof["question"] and tab.steps > 1
    tab.find("Second")
    assert not any(word in json.dumps(tab.replies) for word in ("s100", "Quill", "Rook"))


def test_a_new_proof_takes_no_mark_that_was_meant_for_the_old(root):
    tab = Tab(root)
    tab.find("First")
    tab.save(1)
    hand_in(root, "s1001", work_of(root, "s1001", NUMBER, proof="Changed."))
    assert "handed in again" in tab.save(0.5)
    assert not tab.find("First")["proof"]["current"]
    assert grade(root)["s1001"]["status"] == "not yet marked"
    assert "handed in again" in tab.save(0.5)
    assert tab.find("Changed")["proof"]["verdict"] == vars(ProofMark())
    assert tab.save(1) is None


def test_one_marker_does_not_overwrite_another(root):
    one, other = Tab(root), Tab(root)
    one.find("First"), other.find("Second")
    assert one.save(1) is other.save(0) is None
    one.find("Second")
    mark_proof(root, "s1002", 2, "From Formgrader.")
    assert "another marker" in one.save(1)
    page = one.find("Second")
    assert page["proof"]["verdict"] == vars(ProofMark((), 2, "From Formgrader.", True))
    assert page["questions"][0]["left"] == 0


def test_points_that_change_under_an_open_page_are_followed(root):
    tab = Tab(root)
    tab.find("First")
    (path,) = (root / "source" / LESSON).glob("*.ipynb")
    nb = nbformat.read(path, 4)
    cell(nb, f"{PROOF}-answer").metadata.nbgrader.points = 10
    nbformat.write(nb, path)
    grade(root)
    assert "question has changed" in tab.save(1)
    assert tab.find("First")["proof"]["points"] == 10


def test_an_assignment_that_is_not_in_is_refused(tmp_path):
    root = small_course(tmp_path / "course", ["s1001,Ada Quill"])
    with pytest.raises(InputError, match="run `gcmc-teach grade` first"):
        marking_page(root, 1)


def rubric(text, points=6):
    cell = {"name": "mine", "rubric": text, "metadata": {"nbgrader": {"points": points}}}
    return rubric_of([{"name": "", "source": "Prove it."}, cell], "mine", None)


TWO_STEPS = "- **1 point.** Base (10%)\n  case.\n- **2 points.** Step.\n\nBy induction."


@pytest.mark.parametrize(
    ("verdict", "score"),
    [
        (ProofMark((1, 0.5), 0, "Good.\n✓ mine (5%)", True), 4),
        (ProofMark((0, 1), -0.5, "", True), 3.5),
        (ProofMark((0, 0), 1, "Begun."), None),
        (ProofMark(), None),
    ],
)
def test_a_verdict_is_read_back_from_its_entry(verdict, score):
    entry = rubric(TWO_STEPS).entry(verdict)
    assert entry[0] == score
    assert rubric(TWO_STEPS).verdict(CellMark(None, score, None, entry[1])) == verdict


def test_the_lecturers_edits_are_followed_and_change_no_score():
    before = rubric(TWO_STEPS)
    assert (before.question, before.model_answer) == ("Prove it.", "By induction.")
    assert before.entry(ProofMark((1, 1), 9, "", True))[0] == 6
    mark = CellMark(None, 4, None, before.entry(ProofMark((0, 1)))[1])
    assert rubric(TWO_STEPS.replace("Step", "Go on")).verdict(mark) == ProofMark(
        (0, 1), 0, "", True
    )
    longer = rubric(f"- **1 point.** New.\n{TWO_STEPS}")
    assert longer.verdict(mark) == ProofMark((0, 0, 1), 1, "", True)
    assert [step.share for step in rubric("No list.").steps] == [1]


def test_each_proof_of_the_project_is_shown_with_the_students_own_constraint():
    proofs = [x for x in bank.exercises_of("project") if isinstance(x, Proof)]
    lesson = bank.lesson_in("project")
    cells = [
        {**cell, "name": cell.id, "rubric": rubric_in(cell.source)}
        for cell in assignment(lesson, dict.fromkeys(proofs, 10), True, {}).cells
    ]
    for proof in proofs:
        one, other = (rubric_of(cells, f"{proof.id}-answer", Variant(k, k)) for k in (1, 2))
        assert len(one.steps) == len(proof.rubric) and one.model_answer != other.model_answer
        assert "<<" not in one.question + one.model_answer


def test_the_proofs_of_a_course_of_release_ea7a462_are_marked(tmp_path):
    root = opened(STORED / "ea7a462" / "course", tmp_path)
    before, tab = grade(root), Tab(root)
    proof = tab.ask("show", waiting=True)["proof"]
    tab.steps = len(proof["steps"])
    assert tab.steps > 1 and proof["model"] and proof["current"]
    assert tab.save(0.5) is None
    assert sum(row != before[student] for student, row in grade(root).items()) == 1
