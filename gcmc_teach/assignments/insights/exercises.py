"""How the class did on each exercise: the parts that it passed, and where it went wrong."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from statistics import fmean

from gcmc_teach.assignments.grading.gradebook import CellMark
from gcmc_teach.assignments.grading.results import NOT_ATTEMPTED, ExerciseResult
from gcmc_teach.assignments.grading.standing import Standing
from gcmc_teach.assignments.proofs.rubric import split_comment

_VALUE = re.compile(r"-?\d+(?:\.\d+)?(?:e-?\d+)?|(?<!\w)'[^'\n]*'|\"[^\"\n]*\"|∅")
_COLLECTION = re.compile(r"[(\[{][\s#,:]*[)\]}]|\{[^{}]*\}|#(?:\s*,\s*#)+")


@dataclass
class CommonMistake:
    """Students who were told the same, but for the values. The texts are the first one's."""

    part: str
    message: str
    answer: str
    students: list[str] = field(default_factory=list)


@dataclass
class ExerciseSummary:
    """`passed` counts students for each part or, out of those `ticked`, each step of a rubric."""

    title: str
    points: float
    by_hand: bool
    scores: list[float] = field(default_factory=list)
    blank: int = 0
    waiting: int = 0
    ticked: int = 0
    passed: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    mistakes: dict[tuple[str, str], CommonMistake] = field(default_factory=dict)

    @property
    def mean_share(self) -> float | None:
        """The mean share of the points, of the answers that have a mark."""
        if not self.points or (self.waiting and len(self.scores) == self.blank):
            return None
        return fmean(self.scores) / self.points

    def commonest(self) -> list[CommonMistake]:
        """The mistakes, with the one that most students made first."""
        return sorted(self.mistakes.values(), key=lambda mistake: -len(mistake.students))

    def add(self, student: str, result: ExerciseResult, mark: CellMark) -> None:
        """Count one student's answer."""
        if mark.score is None:
            self.waiting += 1
            return
        self.scores.append(mark.score)
        told = []
        if result.status == NOT_ATTEMPTED:
            self.blank += 1
        elif self.by_hand:
            ticks, _, comment = split_comment(mark.comment)
            self.ticked += bool(ticks)
            for sign, step in ticks:
                self.passed[step] += {"✓": 1, "½": 0.5, "✗": 0}[sign]
            told = [("", line) for line in dict.fromkeys(comment.splitlines()) if line.strip()]
        else:
            for part in result.parts:
                self.passed[part.name] += part.passed
            # One fault often fails several parts in the same words. It counts for the first.
            failed = {x.message: x.name for x in result.parts[::-1] if x.message and not x.passed}
            told = [(name, message) for message, name in reversed(failed.items())]
            if not told and result.status != "passed":
                told = [("", result.message)]
        for name, message in told:
            kind = name, message if self.by_hand else _without_values(message)
            first = CommonMistake(name, message, "" if self.by_hand else result.answer)
            self.mistakes.setdefault(kind, first).students.append(student)


def _without_values(message: str) -> str:
    """Each student has their own instance, so one mistake is reported with different values."""
    text, changes = _VALUE.subn("#", message[:2000])[0], 1
    while changes:
        text, changes = _COLLECTION.subn("#", text)
    return text


def summarise(rows: list[Standing]) -> list[ExerciseSummary]:
    """A summary of each exercise, over the submissions that could be marked."""
    found: dict[tuple[str, str], ExerciseSummary] = {}
    for row in rows:
        for result in row.result.exercises if row.result else ():
            blank = ExerciseSummary(result.title, result.points, result.by_hand)
            mark = row.marks.get(result.key, CellMark())
            found.setdefault(result.key, blank).add(row.student.id, result, mark)
    return list(found.values())


def spread(scores: list[float], total: float) -> list[int]:
    """How many scores fall in each tenth of the points. The last tenth includes full marks."""
    tenths = Counter(min(9, int(round(10 * max(0, x) / (total or 1), 6))) for x in scores)
    return [tenths[tenth] for tenth in range(10)]
