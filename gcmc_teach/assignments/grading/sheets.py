"""The grade sheet, and one assignment's finished marks as Canvas and Moodle import them."""

import csv
import io
import itertools
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import Any

from gcmc_teach.assignments.grading.download import CANVAS
from gcmc_teach.assignments.grading.standing import MARKED, Standing
from gcmc_teach.assignments.grading.worksheet import KEPT
from gcmc_teach.assignments.roster import CANVAS_COLUMNS
from gcmc_teach.errors import InputError, warn
from gcmc_teach.runtime.atomic import write_file
from gcmc_teach.runtime.digest import digest

_COLUMNS = (
    *("assignment", "duedate", "timestamp", "student_id", "last_name", "first_name", "email"),
    *("raw_score", "late_submission_penalty", "score", "max_score"),  # So far, nbgrader's.
    *("status", "points_to_mark", "notes"),
)


def _cell(value: Any) -> str:
    """A spreadsheet takes text that starts with one of these signs for a formula."""
    if isinstance(value, str) and value != "-" and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    if isinstance(value, datetime):
        return value.astimezone().isoformat(" ", "seconds")
    return "" if value is None else str(round(value, 4) if isinstance(value, float) else value)


def _text(rows: Iterable[Iterable[Any]]) -> str:
    csv.writer(text := io.StringIO()).writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def grade_line(row: Standing) -> list[Any]:
    """One line of `grades.csv`."""
    student = row.student
    return [
        *(row.assignment, row.deadline, row.handed_in),
        *(student.id, student.last_name, student.first_name, student.email),
        *(row.raw_score, row.penalty, row.score, row.max_score),
        *(row.status, row.points_to_mark, "; ".join([*row.remarks, *row.notes])),
    ]


def grade_sheet(lines: list[list[Any]]) -> str:
    return _text([_COLUMNS, *lines])


def import_sheets(assignment: str, max_score: float, rows: list[Standing]) -> dict[str, str]:
    """The text of each file, by name. A blank cell can erase a mark, so only finished rows go."""
    finished = [row for row in rows if row.status == MARKED]
    canvas: list[list[Any]] = [
        ["Student", *CANVAS_COLUMNS, assignment],
        ["Points Possible", *[""] * len(CANVAS_COLUMNS), max_score],
    ]
    for row in finished:
        student = row.student
        name = ", ".join(filter(None, [student.last_name, student.first_name])) or student.id
        # Canvas reads "ID" as its own number for a student, so no other id may go there.
        keys = student.canvas or dict.fromkeys(("SIS User ID", "SIS Login ID"), student.id)
        if not student.canvas and row.delivery.platform == CANVAS:
            keys = {"ID": row.delivery.number}
        canvas.append([name, *map(keys.get, CANVAS_COLUMNS), row.score])
    columns = {
        "Student id": [row.student.id for row in finished],
        "Email address": [row.student.email for row in finished],
        "First name": [row.student.first_name for row in finished],
        "Last name": [row.student.last_name for row in finished],
    }
    # Moodle would match a blank to whoever else has one, so a column is whole or left out.
    whole = [[heading, *cells] for heading, cells in columns.items() if all(cells)]
    moodle = zip(*whole, [assignment, *(row.score for row in finished)], strict=True)
    sheets = {"grades-canvas.csv": _text(canvas), "grades-moodle.csv": _text(moodle)}
    if any(row.delivery.worksheet for row in rows):
        lines = (_worksheet_line(row) for row in finished if row.delivery.worksheet)
        sheets[f"worksheet-{assignment}.csv"] = _text([(*KEPT, "Grade"), *lines])
    return sheets


def _worksheet_line(row: Standing) -> list[Any]:
    """Moodle's assignment has a maximum of its own, often 100, to which the mark is scaled."""
    cells = row.delivery.worksheet
    scale = float(cells["Maximum Grade"]) / (row.max_score or 1)
    return [*map(cells.get, KEPT), round((row.score or 0) * scale, 2)]


def replace_sheet(path: Path, text: str, last_written: str | None) -> str:
    """Write the sheet and return its digest. One that someone has changed is kept beside it."""
    try:
        if path.is_file() and digest(path.read_bytes(), 16) not in (last_written, digest(text, 16)):
            names = (path.with_stem(f"{path.stem}-kept-{n}") for n in itertools.count(1))
            kept = path.rename(next(name for name in names if not name.exists()))
            warn(f"{path.name} was not as this command left it, and is now {kept.name}")
        write_file(path, text)
    except PermissionError:
        raise InputError(f"cannot write {path}; if a spreadsheet has it open, close it") from None
    return digest(text, 16)
