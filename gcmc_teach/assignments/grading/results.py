"""What running a submission found, and where that is kept: `results/ASSIGNMENT/STUDENT.json`."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from gcmc_teach.assignments.generated import read_record, save_record
from gcmc_teach.assignments.names import file_name
from gcmc_teach.errors import InputError

NOT_ATTEMPTED = "not attempted"


@dataclass(frozen=True)
class PartResult:
    """One named part of an exercise, and its share of the points."""

    name: str
    share: float
    passed: bool
    message: str = ""


@dataclass(frozen=True)
class ExerciseResult:
    """One cell that carries points, as nbgrader names it.

    `earned` is None while a person has to read the answer. `answer` is the student's Markdown or
    code. `text` and `html` are the hidden test's whole report, with the failing instance.
    """

    notebook: str
    cell: str
    exercise: str
    title: str
    points: float
    by_hand: bool
    answer: str = ""
    earned: float | None = 0.0
    status: str = NOT_ATTEMPTED
    message: str = ""
    parts: list[PartResult] = field(default_factory=list)
    text: str = ""
    html: str = ""
    attachments: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def key(self) -> tuple[str, str]:
        return self.notebook, self.cell


@dataclass
class SubmissionResult:
    """One student's work on one assignment.

    `digest` stands for the files, and `terms` for all else that the result depends on. `notes` say
    what was irregular. `doubts` say why the marks may be wrong, and hold them back.
    """

    student: str
    digest: str = ""
    terms: str = ""
    exercises: list[ExerciseResult] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    @property
    def failed(self) -> bool:
        return not self.exercises


def result_path(root: Path, assignment: str, student: str) -> Path:
    return root / "results" / assignment / f"{file_name(student)}.json"


def save_result(root: Path, assignment: str, result: SubmissionResult) -> None:
    save_record(result_path(root, assignment, result.student), asdict(result))


def _exercise(entry: dict[str, Any]) -> ExerciseResult:
    entry["parts"] = [PartResult(**part) for part in entry["parts"]]
    return ExerciseResult(**entry)


def read_result(path: Path) -> SubmissionResult | None:
    """The result in this file, if there is one."""
    if not (record := read_record(path)):
        return None
    try:
        del record["version"]
        record["exercises"] = [*map(_exercise, record["exercises"])]
        return SubmissionResult(**record)
    except (KeyError, TypeError):
        raise InputError(f"{path} is damaged; delete it, and it will be made again") from None


def read_results(root: Path, assignment: str) -> dict[str, SubmissionResult]:
    """The results of an assignment, by student."""
    found = map(read_result, sorted((root / "results" / assignment).glob("[!.]*.json")))
    return {result.student: result for result in found if result}
