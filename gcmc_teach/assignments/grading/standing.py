"""Where one student stands in one assignment: the status, and the mark before and after."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime

from gcmc_teach.assignments.grading.download import Delivery, delivery_of
from gcmc_teach.assignments.grading.gradebook import CellMark, Marks
from gcmc_teach.assignments.grading.results import SubmissionResult
from gcmc_teach.assignments.grading.submissions import Submission
from gcmc_teach.assignments.policy import HandIn, Policy
from gcmc_teach.assignments.roster import Student
from gcmc_teach.runtime.digest import digest

MARKED, UNMARKED, TO_CHECK = "marked", "not yet marked", "to check"
MISSING, FAILED = "missing", "failed"


@dataclass
class Standing:
    """A row of the grade sheet. `remarks` are for the student too, and `notes` are not."""

    student: Student
    assignment: str
    max_score: float
    status: str = MISSING
    raw_score: float | None = None
    penalty: float | None = None
    score: float | None = None
    points_to_mark: float | None = None
    deadline: datetime | None = None
    handed_in: datetime | None = None
    remarks: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    result: SubmissionResult | None = None
    marks: Marks = field(default_factory=dict)
    delivery: Delivery = field(default_factory=Delivery)

    def summary(self) -> str:
        """One line for the lecturer."""
        told = [] if self.score is None else [f"{self.score:g} point{'s' * (self.score != 1)}"]
        if self.points_to_mark:
            told.append(f"{self.points_to_mark:g} to mark by hand")
        if self.status not in (MARKED, UNMARKED) or not told:
            told.append(self.status)
        notes = "; ".join([*self.remarks, *self.notes])
        return ", ".join(told) + f" ({notes})" * bool(notes)


def _hand_in(submission: Submission, delivery: Delivery) -> HandIn:
    time = datetime.fromisoformat(delivery.time) if delivery.time else None
    if not delivery.platform:  # Through a platform, this file could only be the student's own.
        with suppress(OSError, ValueError):
            text = (submission.folder / "timestamp.txt").read_text("ascii").strip()
            time = datetime.fromisoformat(text.removesuffix("UTC").strip())
            time = (
                time if time.tzinfo else time.replace(tzinfo=UTC)
            )  # as nbgrader's exchange has it
    received = max((path.stat().st_mtime for path in submission.files), default=0)
    return HandIn(time, delivery.is_late, datetime.fromtimestamp(received, UTC))


def settle(row: Standing, submission: Submission | None, policy: Policy, doubt: str = "") -> None:
    """Fill in a row that has its `result` and `marks`. `doubt` is one from the download."""
    own = policy.exception(row.student.id, row.assignment)
    row.deadline = own.deadline
    if submission:
        row.delivery = delivery_of(submission.folder, row.student.id)
    if not submission or not row.result or row.result.digest != submission.digest():
        row.status, row.result = UNMARKED if submission else MISSING, None
        row.notes += [doubt.replace("newer work", "theirs")] * bool(doubt)
    elif row.result.failed:
        row.status, row.notes = FAILED, row.delivery.doubts or row.result.notes[:]
    else:
        hand_in = _hand_in(submission, row.delivery)
        late = policy.lateness(row.student.id, row.assignment, hand_in)
        scores = [(x, row.marks.get(x.key, CellMark()).score) for x in row.result.exercises]
        row.handed_in = own.handed_in or hand_in.time
        row.raw_score = round(sum((score or 0.0 for _, score in scores), 0.0), 4)
        row.points_to_mark = float(sum(x.points for x, score in scores if score is None))
        row.penalty = round(min(row.raw_score, late.percent / 100 * row.max_score), 4)
        row.score = round(row.raw_score - row.penalty, 4)
        row.status = UNMARKED if row.points_to_mark else MARKED
        row.remarks += filter(None, [*row.result.notes, late.note])
        doubts = [*row.result.doubts, *row.delivery.doubts, *filter(None, [late.doubt, doubt])]
        # The code lapses with the work and with the doubts, so that nothing is accepted unseen.
        code = digest(repr([row.result.digest, doubts]), 6)
        if doubts and own.accept == code:
            row.notes.append(f"accepted, although {'; '.join(doubts)}")
        elif doubts and own.mark is None:
            row.status = TO_CHECK
            row.notes += [*doubts, f'if the mark is right, accept = "{code}"']
    if own.mark is not None:
        row.status, row.score, row.points_to_mark = MARKED, float(own.mark), 0.0
        row.penalty = row.penalty and 0.0
        row.remarks.append(f"mark set by hand: {own.reason}")
    elif own.reason:
        row.notes.append(own.reason)
