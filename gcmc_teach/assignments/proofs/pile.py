"""The proofs of one assignment, as the gradebook and `results/` have them at this moment."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from nbgrader.api import Gradebook, MissingEntry

from gcmc_teach.assignments.grading.gradebook import CellMark, cell_marks, mark_by_hand
from gcmc_teach.assignments.grading.marking import Marking
from gcmc_teach.assignments.grading.results import ExerciseResult, read_result, result_path
from gcmc_teach.assignments.grading.scheme import is_by_hand, recorded_scheme
from gcmc_teach.assignments.grading.submissions import Submission
from gcmc_teach.assignments.proofs.rubric import ProofMark, Rubric, rubric_of
from gcmc_teach.errors import InputError
from gcmc_teach.runtime.digest import digest

#: A notebook, and the name of a cell in it.
QuestionKey = tuple[str, str]


@dataclass
class OpenProof:
    """One student's answer to one question, and its entry as one marker last saw it."""

    student: str
    answer: ExerciseResult
    rubric: Rubric
    seen: CellMark
    #: The files that it was read from, and their digest then.
    submission: Submission | None
    digest: str

    @property
    def is_current(self) -> bool:
        """False from the moment that newer work arrives, which is before `grade` clears marks."""
        return self.submission is not None and self.submission.digest() == self.digest


class Pile:
    """Hands out proofs and takes marks. Any number of these may share a course with `grade`."""

    def __init__(self, root: Path, assignment: str) -> None:
        self._course = Marking(root)
        self.assignment = self._course.settings.assignment_called(assignment)
        if not (self._course.root / "results" / self.assignment).is_dir():
            raise InputError(f"nothing of {self.assignment} is in; run `gcmc-teach grade` first")
        self._cells = recorded_scheme(self._course.settings, self.assignment).notebooks
        self.questions: list[QuestionKey] = [
            (notebook, cell["name"])
            for notebook, cells in self._cells.items()
            for cell in filter(is_by_hand, cells)
        ]
        if not self.questions:
            raise InputError(f"{self.assignment} has no proof to mark")
        self._submissions = self._course.submissions(self.assignment)
        self._gradebook = self._course.settings.gradebook()

    @contextmanager
    def _book(self) -> Iterator[Gradebook]:
        try:
            yield self._gradebook
        finally:
            self._gradebook.db.close()  # so that it holds no lock, and remembers no row

    def close(self) -> None:
        """Let go of the gradebook."""
        self._gradebook.close()

    def title(self, question: QuestionKey) -> str:
        """The heading over the question, or else the name of its cell."""
        text = rubric_of(self._cells[question[0]], question[1], None).question
        return [*re.findall(r"(?m)^#+ (.+)", text), question[1]][0]

    def marks(self) -> dict[QuestionKey, dict[str, CellMark]]:
        """Each question's entries, without blank proofs, in an order that gives away no name."""
        with self._book() as book:
            marks = cell_marks(book, self.assignment)
        return {
            key: {
                student: marks[student][key]
                for student in sorted(marks, key=lambda student: digest(repr([key, student])))
                if key in marks[student] and marks[student][key].automatic is None
            }
            for key in self.questions
        }

    def _entry(self, student: str, question: QuestionKey) -> CellMark:
        with self._book() as book:
            return (
                cell_marks(book, self.assignment, student)
                .get(student, {})
                .get(question, CellMark())
            )

    def open(self, student: str, question: QuestionKey) -> OpenProof:
        """The proof that the last `grade` found."""
        result = read_result(result_path(self._course.root, self.assignment, student))
        answer = next((x for x in (result.exercises if result else ()) if x.key == question), None)
        if not result or not answer:
            raise InputError("`gcmc-teach grade` has not finished; run it again")
        known = self._submissions.get(student)
        if not known or known.digest() != result.digest:
            self._course = Marking(self._course.root)  # A student may have joined.
            self._submissions = self._course.submissions(self.assignment)
        cells = self._cells[question[0]]
        if rubric_of(cells, question[1], None).points != answer.points:
            self._cells = recorded_scheme(self._course.settings, self.assignment).notebooks
        variant = self._course.variant(student, self.assignment)
        rubric = rubric_of(self._cells[question[0]], question[1], variant)
        seen, submission = self._entry(student, question), self._submissions.get(student)
        return OpenProof(student, answer, rubric, seen, submission, result.digest)

    def anonymous(self, proof: OpenProof) -> str:
        """The proof's text without its writer's full name, address and id."""
        roster = self._course.roster
        student = roster.find(proof.student) if roster else None
        names = [proof.student, *([student.name, student.email] if student else [])]
        # One plain word, or a small number, may well be part of the mathematics.
        names = [name for name in names if len(name) > 4 and not name.isalpha()]
        pattern = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
        return re.sub(rf"(?i)(?<!\w)({pattern})(?!\w)", "[name]", proof.answer.answer)

    def save(self, proof: OpenProof, verdict: ProofMark) -> None:
        """Put the verdict in the gradebook, unless the proof or its entry has changed since."""
        score, comment = proof.rubric.entry(verdict)
        student, question = proof.student, proof.answer.key
        result = read_result(result_path(self._course.root, self.assignment, student))
        if not (proof.is_current and result and result.digest == proof.digest):
            raise InputError("this student has handed in again since the proof was shown")
        if proof.answer not in result.exercises:
            raise InputError("the question has changed since the proof was shown")
        if self._entry(student, question) != proof.seen:
            raise InputError("another marker has just marked this proof, and theirs is shown")
        with self._book() as book:
            try:
                mark_by_hand(book, self.assignment, student, *question, score, comment)
            except MissingEntry:
                raise InputError("this submission has been withdrawn") from None
        proof.seen = proof.seen._replace(by_hand=score, comment=comment)
