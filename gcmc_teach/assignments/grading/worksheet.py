"""Read Moodle's offline grading worksheet, which says who each participant is."""

import re
import unicodedata
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from gcmc_teach.assignments.class_list import plain
from gcmc_teach.errors import InputError
from gcmc_teach.files.rows import read_rows

#: Moodle takes a worksheet back only with these columns, and `Grade`.
KEPT = ("Identifier", "Full name", "Maximum Grade", "Last modified (grade)")
_TIMES = ("%A, %d %B %Y, %I:%M %p", "%A, %B %d, %Y, %I:%M %p", "%A, %d %B %Y, %H:%M")


class Participant(NamedTuple):
    """One row. `time` is when the work came, in UTC, or "" if the row does not say."""

    ids: list[str]
    email: str
    time: str
    is_late: bool | None
    cells: dict[str, str]


def _time(text: str) -> str:
    for layout in _TIMES:
        with suppress(ValueError):
            return datetime.strptime(" ".join(text.split()), layout).astimezone(UTC).isoformat()
    return ""


def read_worksheet(path: Path) -> dict[str, Participant]:
    """The rows, by the number that the download's names hold."""
    rows = read_rows(path)
    headings = [[plain(cell) for cell in row.cells] for row in rows[:20]]
    top = next((i for i, found in enumerate(headings) if "identifier" in found), None)
    if top is None:
        raise InputError(f"{path} has no column Identifier; download it with Moodle set to English")
    found = {}
    for line, cells in rows[top + 1 :]:
        row = dict(zip(headings[top], cells, strict=False))
        if not (number := re.search(r"\d+$", row.get("identifier", ""))):
            continue
        if number[0] in found:
            raise InputError(f"{path}, line {line}: participant {number[0]} is there twice")
        most = unicodedata.normalize("NFKC", row.get("maximumgrade", "")).replace(",", ".")
        if not re.fullmatch(r"\d+(\.\d+)?", most):
            raise InputError(f"{path}, line {line}: Maximum Grade must be a number of points")
        row["maximumgrade"] = most
        email = row.get("emailaddress", "")
        found[number[0]] = Participant(
            [*filter(None, [email, row.get("idnumber"), row.get("username")])],
            email,
            _time(row.get("lastmodifiedsubmission", "")),
            bool(re.search(r"\blate\b", row.get("status", ""))) or None,
            {heading: row.get(plain(heading)) or "-" for heading in KEPT},
        )
    if not found:
        raise InputError(f"{path} lists no participants")
    return found
