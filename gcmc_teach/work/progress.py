"""What a student has solved, tried and left untouched, and what comes next."""

import html
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple
from urllib.parse import quote

from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Exercise
from gcmc_teach.exercises.marks import Cell, role_of
from gcmc_teach.exercises.replay import State
from gcmc_teach.exercises.report import inline, panel
from gcmc_teach.exercises.verdicts import STATES, saved_notebooks, verdicts
from gcmc_teach.files.source import FilePath
from gcmc_teach.syllabus import LESSONS, Lesson
from gcmc_teach.work.cells import answer_cells
from gcmc_teach.work.folder import find_folder

_LOOKS = {
    "solved": ("✓", "#009E73"),
    "written": ("✎", "#0072B2"),
    "tried": ("✗", "#D55E00"),
    "untouched": ("○", "#999999"),
}
_CAVEAT = (
    "Only saved notebooks are read, so save those that are open. "
    "Written means a proof, or a number that is compared only at marking."
)


class ProgressRow(NamedTuple):
    lesson: Lesson
    number: str
    exercise: Exercise
    notebook: str
    state: State = "untouched"
    note: str = ""

    @property
    def name(self) -> str:
        return f"{self.number} {self.exercise.title}"


@dataclass(frozen=True, repr=False)
class CourseProgress:
    """The state of every exercise, in the order of the course."""

    rows: tuple[ProgressRow, ...]

    @property
    def states(self) -> dict[str, State]:
        return {row.exercise.id: row.state for row in self.rows}

    @property
    def next(self) -> ProgressRow | None:
        """The first open exercise from the furthest lesson begun, or else any open one."""
        begun = max((row.lesson.number for row in self.rows if row.state != "untouched"), default=0)
        waiting = [row for row in self.rows if row.state in ("tried", "untouched")]
        return min(waiting, key=lambda row: row.lesson.number < begun, default=None)

    def _totals(self) -> str:
        counts = Counter(self.states.values())
        return ", ".join(f"{_LOOKS[state][0]} {counts[state]} {state}" for state in STATES)

    def _lessons(self) -> Iterator[tuple[Lesson, list[ProgressRow]]]:
        for lesson in dict.fromkeys(row.lesson for row in self.rows):
            yield lesson, [row for row in self.rows if row.lesson == lesson]

    def _caveat(self) -> str:
        has_credit = any(row.exercise.for_credit for row in self.rows)
        return _CAVEAT + " An A marks an assignment's problem for credit." * has_credit

    def _tried(self) -> list[str]:
        return [f"✗ {row.name}: {row.note}" for row in self.rows if row.state == "tried"]

    def __repr__(self) -> str:
        width = max(len(row.lesson.heading) for row in self.rows)
        lines = [f"Of {len(self.rows)} exercises: {self._totals()}.", ""]
        for lesson, rows in self._lessons():
            signs = "  ".join(f"{_LOOKS[row.state][0]} {row.number:4}" for row in rows)
            lines.append(f"{lesson.heading:{width}}  {signs}".rstrip())
        step = "Nothing is left to do."
        if row := self.next:
            step = f"Next: exercise {row.name}, in {row.notebook}."
        return "\n".join([*lines, "", *self._tried(), step, self._caveat()])

    def _repr_html_(self) -> str:
        def link(lesson: Lesson) -> str:
            title = html.escape(lesson.heading)
            return f'<a href="{lesson.stem}.ipynb">{title}</a>'

        def chip(row: ProgressRow) -> str:
            sign, colour = _LOOKS[row.state]
            style = f"display:inline-block;min-width:4.2em;margin:2px;border:1px solid {colour}"
            style += ";text-align:center;border-radius:4px"
            style += f";background:{colour}40" * (row.state != "untouched")
            title = html.escape(f"{row.exercise.title}: {row.state}")
            return f'<span title="{title}" style="{style}">{sign} {row.number}</span>'

        step = "Nothing is left to do."
        if row := self.next:
            place = f'<a href="{quote(row.notebook)}">{html.escape(row.notebook)}</a>'
            step = f"<b>Next:</b> exercise {html.escape(row.name)}, in {place}."
        table = "".join(
            f'<tr style="background:none"><td style="text-align:left;padding:0 1em 0 0">'
            f'{link(lesson)}</td><td style="text-align:left;padding:0">'
            f"{''.join(map(chip, rows))}</td></tr>"
            for lesson, rows in self._lessons()
        )
        return panel(
            f"<div><b>Of {len(self.rows)} exercises:</b> {self._totals()}.</div><div>{step}</div>"
            f'<table style="margin:.6em 0;font-size:100%">{table}</table>'
            + "".join(f"<div>{inline(line)}</div>" for line in self._tried())
            + f'<div style="margin-top:.4em;font-size:90%">{self._caveat()}</div>',
            "#999999",
        )


def _rows(lesson: Lesson, notebooks: dict[str, list[Cell]]) -> Iterator[ProgressRow]:
    """The lesson's exercises, and the problems for credit that the student has been set.

    Each has the number that the student's own notebook gives it.
    """
    own = f"{lesson.stem}.ipynb"
    places = {name: place for place, name in enumerate(answer_cells(notebooks.get(own, [])))}
    exercises = bank.exercises_of(lesson.module)
    for k, exercise in enumerate(sorted(exercises, key=lambda e: places.get(e.id, len(places))), 1):
        yield ProgressRow(lesson, lesson.exercise_number(k), exercise, own)
    for problem in (p for p in bank.credit_of(lesson.module) if p not in exercises):
        prompts = (
            (name, re.search(r"Exercise (\w+\.\d+)", cell["source"]))
            for name, cells in notebooks.items()
            for cell in cells
            if role_of(cell) == (problem.id, "prompt")
        )
        for name, number in islice(prompts, 1):
            yield ProgressRow(lesson, f"A{number[1] if number else ''}", problem, name)


def status(folder: FilePath | None = None) -> CourseProgress:
    """Which exercises you have solved, tried and left untouched, and which comes next.

    Each state is what the exercise's own check says when your saved lesson or assignment is run
    from the top. That is done in another process, and only for notebooks that have changed.

    Parameters
    ----------
    folder : path, optional
        Where your notebooks are. By default the present folder, or the one that
        ``gcmc-teach lab`` made.

    Returns
    -------
    CourseProgress
        It displays as a table. Its ``states`` maps each exercise's id to "solved", "tried",
        "untouched", or "written" for an answer that only a person or the marking can judge.

    Raises
    ------
    InputError
        If the folder holds no notebooks.

    Examples
    --------
    >>> from gcmc_teach import work
    >>> work.status().states["cut-by-hand"] in ("solved", "written", "tried", "untouched")
    True
    """
    place = find_folder(folder)
    notebooks, modules = saved_notebooks(place), bank.modules()
    rows = [row for x in LESSONS if x.module in modules for row in _rows(x, notebooks)]
    found = verdicts(place, [row.exercise for row in rows])
    for k, row in enumerate(rows):
        rows[k] = row._replace(state=found[row.exercise.id].state, note=found[row.exercise.id].note)
    return CourseProgress(tuple(rows))
