"""Run one notebook from the top, and give the hidden tests what each of its checks is given.

This happens in a process of its own, which `isolation.py` starts and watches.
"""

import copy
import io
import re
from collections.abc import Callable
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from gcmc_teach.assignments import my_variant, visible
from gcmc_teach.assignments.grading.archives import files_in
from gcmc_teach.assignments.grading.cells import code_answer, completed, written_answers
from gcmc_teach.assignments.grading.results import NOT_ATTEMPTED, ExerciseResult, PartResult
from gcmc_teach.assignments.grading.scheme import MarkScheme, has_flag, is_by_hand
from gcmc_teach.assignments.screening import Screening, ruled_out
from gcmc_teach.assignments.variants import Variant, exercise_of, fill_in
from gcmc_teach.exercises.kinds import Exercise, Predict
from gcmc_teach.exercises.marks import Cell
from gcmc_teach.exercises.report import Report
from gcmc_teach.exercises.session import CellResult, Session
from gcmc_teach.exercises.showing import show
from gcmc_teach.runtime.atomic import write_file

#: These say that a cell met something here that it may not have met on the student's computer.
_CIRCUMSTANCES = (TimeoutError, MemoryError, ImportError, FileNotFoundError, EOFError)
_MOST_OUTPUT = 10_000


@dataclass(frozen=True)
class MarkingJob:
    """A notebook to run. `left_out` says how each step ended an earlier process."""

    scheme: MarkScheme
    notebook: str
    cells: list[Cell]
    variant: Variant | None
    files: dict[str, bytes]
    left_out: dict[str, str] = field(default_factory=dict)


class NotebookRun(NamedTuple):
    """What running found. `mishaps` are cells that were stopped or skipped."""

    exercises: list[ExerciseResult]
    cells: list[Cell]
    typed_id: str
    mishaps: list[str]
    doubts: list[str]


class _TestTrial(NamedTuple):
    """One run of a lecturer's test."""

    share: float
    report: Report | None
    error: str
    is_in_place: bool
    is_for_other_numbers: bool

    @property
    def is_attempt(self) -> bool:
        return self.report.status != NOT_ATTEMPTED if self.report else self.share > 0


class _CappedOutput(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: _MOST_OUTPUT - self.tell()])
        return len(text)


def _described(error: BaseException | None) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")[:300] if error else ""


class _NotebookMarker:
    def __init__(self, job: MarkingJob, announce: Callable[[str], None]) -> None:
        self.job, self.announce = job, announce
        self.given = copy.deepcopy(job.scheme.notebooks[job.notebook])
        if job.variant:
            fill_in(self.given, job.variant)
        self.cells = completed(job.cells, self.given)
        graded = (cell for cell in self.given if has_flag(cell, "grade") and not is_by_hand(cell))
        self.tests = {cell["name"]: (cell, exercise_of(cell, "test")) for cell in graded}
        self.trials: dict[str, list[_TestTrial]] = {name: [] for name in self.tests}
        self.mishaps: list[str] = []
        self.doubts: list[str] = []
        self.heard: dict[str, tuple[tuple[Any, ...], Any]] = {}
        self.reports: list[Report] = []
        my_variant.state.imposed = job.variant
        visible.report_listeners[:] = [self.reports.append]
        self.session = Session(lambda name, *call: self.heard.update({f"{name}-test": call}))
        self.session.namespace |= {"my_variant": my_variant, "visible_test": visible.visible_test}

    def _step(self, label: str, source: str) -> tuple[CellResult, str]:
        self.heard.clear()
        if reason := self.job.left_out.get(label):
            self.mishaps.append(f"{label} {reason}")
            return CellResult(RuntimeError(f"this {reason}")), ""
        self.announce(label)
        with redirect_stdout(printed := _CappedOutput()):
            result = self.session.run(source, self.job.scheme.seconds)
        if isinstance(result.error, _CIRCUMSTANCES):
            self.mishaps.append(f"{label} was stopped ({_described(result.error)})")
        return result, printed.getvalue()

    def run_cells(self) -> None:
        screening = Screening(c["source"] for c in self.cells if c["cell_type"] == "code")
        for number, cell in enumerate(self.cells, start=1):
            name, label = cell["name"], f"cell {number}"
            is_test, self.heard = name in self.tests, {}
            # What a student has made of a test counts only for what it gives to the check.
            is_skipped = is_test and (cell.get("is_put_back") or not self.tests[name][1])
            if cell["cell_type"] == "code" and not is_skipped:
                off_limits = ruled_out(exercise_of(cell, "answer"))
                if objection := screening.objection(cell["source"], off_limits):
                    cell["error"] = f"This cell was not run at marking: {objection}."
                    self.mishaps.append(f"{label} was not run, since {objection}")
                else:
                    result, cell["printed"] = self._step(label, cell["source"])
                    cell["error"] = _described(result.error)
            calls = {test: call for test, call in self.heard.items() if test in self.tests}
            for test in dict.fromkeys([*calls, *[name] * is_test]):
                trial = self._try(test, f"the test {test} at {label}", calls.get(test))
                self.trials[test].append(trial._replace(is_in_place=test == name))

    def _try(self, name: str, label: str, call: tuple[tuple[Any, ...], Any] | None) -> _TestTrial:
        test, exercise = self.tests[name]
        names = self.session.namespace
        lent: dict[str, Any] = {"visible_test": visible.visible_test}
        if call and exercise and len(call[0]) == len(exercise.names):
            lent |= zip(exercise.names, call[0], strict=True)
        own = {key: names[key] for key in lent if key in names}
        names |= lent
        self.reports.clear()
        result, _ = self._step(label, test["source"])
        for key in lent:
            names.pop(key, None)
        names |= {"visible_test": visible.visible_test} | own
        report = self.reports[-1] if self.reports else None
        seed = self.heard.get(name, (None, None))[1]
        is_other = False
        if call and exercise and exercise.instance and seed and seed != call[1]:
            # An older notebook has the seed itself where a newer one has its card.
            is_other = show(exercise.given(seed), 10**6) != show(exercise.given(call[1]), 10**6)
        return _TestTrial(
            _share(test, result, report), report, _described(result.error), True, is_other
        )

    def _counted(self, name: str, exercise: Exercise | None, title: str) -> _TestTrial:
        """The best, except that a number gets one try: the one in the test's own cell."""
        trials = self.trials[name][::-1]
        best = max(trials, key=lambda trial: (trial.share, trial.is_attempt, trial.is_in_place))
        one = max(trials, key=lambda trial: (trial.is_attempt, trial.is_in_place))
        counted = one if isinstance(exercise, Predict) or not exercise else best
        if counted.share < best.share:
            self.doubts.append(f"{title} is answered twice, and only the other answer is right")
        if counted.is_for_other_numbers and counted.is_attempt and counted.share < 1:
            self.doubts.append(f"{title} was answered for other numbers than this student's")
        return counted

    def _tested(self, blank: ExerciseResult) -> ExerciseResult:
        trial = self._counted(blank.cell, self.tests[blank.cell][1], blank.title)
        block = code_answer(self.cells, blank.cell)
        answer = "\n\n".join(filter(None, (cell["source"].strip() for cell in block)))
        result = replace(blank, answer=answer, earned=round(trial.share * blank.points, 2))
        errors = [cell["error"] for cell in block if cell.get("error")]
        if trial.share == 1 and not trial.report:
            return replace(result, status="passed")
        if not trial.report or (errors and not trial.is_attempt):
            status = "error" if answer else NOT_ATTEMPTED
            message = next(filter(None, [*errors, trial.error]), "The test gave no full marks.")
            return replace(result, status=status, message=message * bool(answer))
        report = replace(trial.report, offers_help=False)
        total = sum(mark.weight for mark in report.parts)
        parts = [PartResult(m.name, m.weight / total, m.passed, m.message) for m in report.parts]
        result = replace(result, status=report.status, message=report.message, parts=parts)
        if report.passed and trial.share < 1:  # The lecturer has added to the test.
            return replace(result, status="wrong", message=trial.error)
        return replace(result, text=report.details(), html=report._repr_html_())

    def results(self) -> list[ExerciseResult]:
        results, written, title = [], written_answers(self.cells, self.given), ""
        for cell in self.given:
            if cell["cell_type"] == "markdown" and not has_flag(cell, "solution"):
                title = [title, *re.findall(r"(?m)^#+ (.+)", cell["source"])[:1]][-1]
            if not has_flag(cell, "grade", "task"):
                continue
            exercise, name = exercise_of(cell, "answer", "test"), cell["name"]
            of, heading = (exercise.id, title or exercise.title) if exercise else ("", name)
            points = cell["metadata"]["nbgrader"]["points"]
            result = ExerciseResult(self.job.notebook, name, of, heading, points, is_by_hand(cell))
            if not result.by_hand:
                result = self._tested(result)
            elif any(written[name].values()) or has_flag(cell, "task"):
                answer, attached = written[name]["source"], written[name]["attachments"]
                result = replace(result, answer=answer, attachments=attached)
                result = replace(result, earned=None, status="written")
            results.append(result)
        return results


def _share(test: Cell, result: CellResult, report: Report | None) -> float:
    """The share of its points that a test gives. A lecturer's own follows nbgrader's rules."""
    if report and report.passed:
        return float(result.error is None)
    if report:
        return report.share * ("token=" in test["source"])
    if result.error or "hidden_test" in test["source"]:
        return 0.0
    points = test["metadata"]["nbgrader"]["points"]
    with suppress(TypeError, ValueError, ZeroDivisionError):
        if type(result.value) is not bool and float(result.value) >= 0:
            return min(float(result.value) / points, 1.0)
    return 1.0


def run_job(job: MarkingJob, announce: Callable[[str], None]) -> NotebookRun:
    """Run the job in the current folder. `announce` hears of each step as it starts."""
    data = [path for path in files_in(job.scheme.data) if path.suffix != ".ipynb"]
    lecturers = {str(path.relative_to(job.scheme.data)): path.read_bytes() for path in data}
    for name, content in (job.files | lecturers).items():
        with suppress(OSError):  # A file may be named as another's folder is.
            write_file(name, content)
    runner = _NotebookMarker(job, announce)
    runner.run_cells()
    announce("")
    results = runner.results()
    given = {cell["name"]: cell for cell in runner.given}
    # The marker sees the lecturer's text, with this student's numbers in it.
    shown = [
        cell | {"rubric": own["rubric"]} if has_flag(own, "solution") else own
        for cell in runner.cells
        for own in [given.get(cell["name"], cell)]
    ]
    return NotebookRun(results, shown, my_variant.state.typed[:60], runner.mishaps, runner.doubts)
