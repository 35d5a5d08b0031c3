"""Read a class list, as Canvas, Moodle or a spreadsheet saves it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from gcmc_teach.assignments.names import folded
from gcmc_teach.assignments.roster import CANVAS_COLUMNS, Student
from gcmc_teach.errors import InputError
from gcmc_teach.files.rows import Row, read_rows

# Headings as `plain` writes them. The first that is filled in for every student is the id.
_EMAIL = ("email", "emailaddress", "mail")
_IDS = (
    *("studentid", "sisloginid", "id", "username", "login", "loginid", "userid", "netid"),
    *("studentnumber", "studentno", "idnumber", "sisuserid", "matriculationnumber", *_EMAIL),
)
_FIRST = ("firstname", "givenname", "forename", "first")
_LAST = ("lastname", "surname", "familyname", "last")
_WHOLE = ("name", "fullname", "studentname", "student")
_KNOWN = {*_IDS, *_FIRST, *_LAST, *_WHOLE}
# Canvas adds rows that describe the columns, and a student to test with.
_NOT_STUDENTS = ("pointspossible", "studenttest", "teststudent")

Cells = dict[str, str]


class ClassList(NamedTuple):
    """The students, and what to call their ids when the notebook asks for one."""

    students: tuple[Student, ...]
    heading: str


def plain(heading: str) -> str:
    """A heading without its case, spaces and signs."""
    return re.sub(r"[\W_]", "", heading.lower())


def _headings(row: Row) -> list[str]:
    return [plain(cell) for cell in row.cells]


def _first(row: Cells, headings: Sequence[str]) -> str:
    return next((row[heading] for heading in headings if row.get(heading)), "")


def _as_id(cell: str) -> str:
    return re.sub(r"^(\d+)[.,]0+$", r"\1", cell)


def _is_canvas(row: Cells) -> bool:
    return {"id", "section"} <= row.keys() and (
        "sisloginid" in row
        or list(row)[:3] in (["student", "id", "section"], ["lastname", "firstname", "id"])
    )


def _is_student(row: Cells) -> bool:
    start = [plain(cell) for cell in row.values()][:2]
    if start[0] in _NOT_STUDENTS or "".join(start) in _NOT_STUDENTS:
        return False
    # In every language, Canvas gives its test student a long random login.
    is_test = re.fullmatch(r"[0-9a-f]{40}", row.get("sisloginid", "")) and not row.get("sisuserid")
    return not is_test and any(map(row.get, _KNOWN))


def _table(path: Path, rows: list[Row]) -> tuple[Cells, dict[int, Cells]]:
    """Each heading as it is spelt, and each student's cells by line."""
    header = max(rows[:20], key=lambda row: len(_KNOWN.intersection(_headings(row))))
    below = rows[rows.index(header) + 1 :]
    if plain("".join(header.cells)) in _IDS and all(len(row.cells) == 1 for row in below):
        header = Row(header.line, [" ".join(header.cells)])  # one column, such as "Student ID"
    headings, table = _headings(header), {}
    if not {*_IDS, "student"}.intersection(headings):
        raise InputError(
            f"{path} has no column of ids; head one with id, student_id, username or email"
        )
    for row in below:
        cells = dict(zip(headings, row.cells + [""] * len(headings), strict=False))
        if _headings(row) != headings and _is_student(cells):
            if len(row.cells) > len(headings) and _KNOWN.issuperset(headings):
                raise InputError(
                    f"{path}, line {row.line}: there are more cells than headings; head each "
                    "column, and put quotation marks round a name that holds a comma"
                )
            table[row.line] = cells
    if not table:
        raise InputError(f"{path} lists no students")
    return dict(zip(headings, header.cells, strict=True)), table


def read_class_list(
    path: Path, encoding: str | None = None, sheet: str | None = None, known: Sequence[Student] = ()
) -> ClassList:
    """The students of a table with a heading row. Those who are `known` keep their ids."""
    spelt, table = _table(path, read_rows(path, encoding, sheet))
    columns = [name for name in _IDS if name in spelt] or ["student"]
    ids = {folded(student.id) for student in known}

    def merit(column: str) -> tuple[int, bool]:
        cells = [folded(_as_id(row[column])) for row in table.values()]
        return len(ids.intersection(cells)), all(cells)

    column = max(columns, key=merit)
    # One who joins a course before they have a username is known by their email from then on.
    order = [column, *_EMAIL, *columns] if known else [column]
    listed = {line: _student(row, order, f"{path}, line {line}") for line, row in table.items()}
    listed = _recognised(path, listed, known)
    lines: dict[str, int] = {}
    for line, student in listed.items():
        if (other := lines.setdefault(folded(student.id), line)) != line:
            raise InputError(f"{path}: lines {other} and {line} both have the id {student.id!r}")
    heading = {"sisloginid": "Canvas login", "student": "id"}.get(column, spelt[column])
    return ClassList(tuple(listed.values()), heading)


def _recognised(
    path: Path, listed: dict[int, Student], known: Sequence[Student]
) -> dict[int, Student]:
    """The rows, in which each student who is known by id, Canvas's number or email has that id."""
    rows, left, found = dict(listed), {student.id: student for student in known}, {}
    for key in (
        lambda s: s.canvas.get("ID", ""),
        lambda s: folded(s.id),
        lambda s: folded(s.email or s.id),
    ):
        keys = [key(student) for student in (*rows.values(), *left.values())]
        owners = {key(student): student for student in left.values() if key(student)}
        for line, row in list(rows.items()):
            if (old := owners.get(key(row))) and keys.count(key(row)) == 2:
                kept = {name: value for name, value in vars(row).items() if value}
                found[line] = replace(replace(old, **kept), id=old.id)
                del rows[line], left[old.id]
    namesakes = {folded(student.name): student.id for student in left.values() if student.name}
    for line, row in rows.items():
        if old_id := namesakes.get(folded(row.name)):
            raise InputError(
                f"{path}, line {line}: the course knows a {row.name} as {old_id!r}. If this is "
                "that student, give them that id; if not, list them both"
            )
    if known and not found:
        raise InputError(
            f"{path} has none of this course's students, such as {known[0].id!r}; list the whole "
            "class with those ids, or choose another folder for a new class"
        )
    return listed | found


def _student(row: Cells, columns: Sequence[str], place: str) -> Student:
    name = _as_id(_first(row, columns))
    if not name:
        raise InputError(f"{place}: this row has no id; give it one, or delete it")
    if re.fullmatch(r"\d[.,]\d+E\+\d+", name, re.IGNORECASE):
        raise InputError(f"{place}: the spreadsheet has rounded the id to {name}; save it as text")
    if re.search(r'[\x00-\x1f/\\:*?"<>|\[\]`]|^\.|\.$', name) or len(name.encode()) > 200:
        raise InputError(f"{place}: the id {name!r} cannot be the name of a folder")
    last, first = _first(row, _LAST), _first(row, _FIRST)
    if not (last or first):
        whole = _first(row, _WHOLE)
        last, _, first = whole.partition(", ") if whole.count(",") == 1 else (whole, "", "")
    canvas = {key: row.get(plain(key), "") for key in CANVAS_COLUMNS} if _is_canvas(row) else {}
    return Student(name, last, first, _first(row, _EMAIL), canvas)
