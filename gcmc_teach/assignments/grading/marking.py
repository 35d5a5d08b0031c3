"""Mark what is new in one assignment, and write the sheets of the whole course."""

import difflib
import tempfile
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.api import Gradebook, MissingEntry

from gcmc_teach.assignments import generated
from gcmc_teach.assignments.course_file import load_private
from gcmc_teach.assignments.grading import sheets
from gcmc_teach.assignments.grading.pool import outcomes
from gcmc_teach.assignments.grading.submissions import Submission, files_in, submission_in
from gcmc_teach.assignments.grading.worker import Job
from gcmc_teach.assignments.handouts import notebooks_in, release
from gcmc_teach.assignments.roster import FILE, Student, stored_roster
from gcmc_teach.assignments.settings import Settings
from gcmc_teach.errors import InputError, warn

_RECORD = "marking.json"
#: A submission may take as long as this many cells that run out of time.
_PATIENCE = 10


class Marking:
    """A course, with its record of which submissions were marked and what was noticed."""

    def __init__(self, root: Path) -> None:
        self.settings = Settings(root)
        self.root = self.settings.root
        self.roster = stored_roster(self.root)
        self.private = list(load_private(self.root))
        self.record = {"assignments": {}, "sheets": {}, **generated.read_record(root / _RECORD)}

    def assignment_called(self, name: str) -> str:
        """The assignment with this name, folder or lesson number."""
        names, name = self.settings.assignments(), Path(name).name
        numbered = [x for x in names if name.isdecimal() and x.startswith(f"{int(name):02}_")]
        if name in names or len(numbered) == 1:
            return name if name in names else numbered[0]
        close = difflib.get_close_matches(name, names, n=1, cutoff=0)
        advice = f"; did you mean {close[0]}?" if close else ""
        raise InputError(f"{self.settings.folder('source')} has no assignment {name!r}{advice}")

    def submissions(self, assignment: str) -> dict[str, Submission]:
        """What has been handed in, by student."""
        names = [
            path.name for path in (self.settings.folder("source") / assignment).glob("*.ipynb")
        ]
        found: dict[str, Submission] = {}
        for home in sorted(self.settings.folder("submitted").glob("[!.]*")):
            listed = self.roster and self.roster.find(home.name)
            student = listed.id if listed and listed.id not in found else home.name
            if submission := submission_in(home, student, assignment, names):
                found[student] = submission
        return found

    def _released(self, assignment: str) -> dict[str, NotebookNode]:
        """The students' version, which the gradebook is brought into line with."""
        source = self.settings.folder("source") / assignment
        stamps = [generated.examine(path)[0] for path in source.glob("*.ipynb")]
        if not self.roster and any(stamp.get("origin") == "roster" for stamp in stamps):
            raise InputError(f"{self.root / FILE} is missing, and the variants are drawn from it")
        with self.settings.gradebook() as book:
            is_known = any(x.name == assignment and x.notebooks for x in book.assignments)
        # A course that an earlier release wrote is marked as nbgrader has recorded it.
        follows_source = any(stamps) or not is_known
        if not follows_source and (
            found := notebooks_in(self.settings.folder("release") / assignment)
        ):
            return found
        with tempfile.TemporaryDirectory() as scratch:
            return notebooks_in(
                release(self.settings, assignment, Path(scratch), record=follows_source)
            )

    def _terms(self, assignment: str) -> str:
        """A digest of all that the marks depend on, other than the submission."""
        with self.settings.gradebook() as book:
            found = book.find_assignment(assignment)
            cells = [(c.name, c.checksum) for nb in found.notebooks for c in nb.source_cells]
            facts = generated.digest_of(repr([sorted(cells), str(found.duedate)]).encode())
        source = self.settings.folder("source") / assignment
        files = (self.root / "nbgrader_config.py", *self.private, *files_in(source))
        return facts + generated.digest_of(b"\0".join(path.read_bytes() for path in files))

    def mark(self, assignment: str, say: Callable[[str], None], again: bool = False) -> None:
        """Mark each submission that is new, changed or failed, and write all the feedback."""
        released = self._released(assignment)
        self._enrol()
        terms, entries = (
            self._terms(assignment),
            self.record["assignments"].setdefault(assignment, {}),
        )
        submitted = self.settings.folder("submitted")
        for stray in filter(Path.is_file, submitted.glob("[!.]*")):
            warn(f"{stray} is in no student's folder, so it is not marked")
        jobs, digests = [], {}
        for student, submission in self.submissions(assignment).items():
            digests[student], entry = submission.digest(), entries.get(student, {})
            if self.roster and not self.roster.find(student):
                entries[student] = {"failed": True, "notes": ["this id is not on the roster"]}
                say(f"{student}: failed (this id is not on the roster)")
                continue
            is_done = (entry.get("digest"), entry.get("terms")) == (digests[student], terms)
            is_done &= self._is_in_gradebook(assignment, student) and not entry.get("failed")
            jobs.append(Job(self.root, assignment, released, submission, again or not is_done))
        seconds = _PATIENCE * max(self.settings.config.Execute.get("timeout", 30) or 360, 30)
        with closing(outcomes(jobs, seconds)) as ended:
            for done, (job, outcome) in enumerate(ended, start=1):
                student = job.submission.student
                if job.is_due:
                    old, notes = entries.get(student, {}), outcome.notes
                    entries[student] = entry = {"digest": digests[student], "terms": terms}
                    entry |= {"failed": not outcome.is_marked, "notes": notes}
                    if old.get("digest") not in (None, digests[student]):
                        entry["replaced"] = self._has_hand_marks(assignment, student)
                    else:
                        entry["replaced"] = old.get("replaced", False)
                    generated.save_record(self.root / _RECORD, self.record)
                elif outcome.notes:
                    warn(f"{student}: {outcome.notes[0]}")
                with self.settings.gradebook() as book:
                    told = _told(self._marks(book, assignment, student))
                say(f"[{done}/{len(jobs)}] {student}: {told}")

    def _enrol(self) -> None:
        with self.settings.gradebook() as book:
            for s in self.roster.students if self.roster else ():
                names = {"last_name": s.last_name, "first_name": s.first_name, "email": s.email}
                book.update_or_create_student(s.id, **{k: v for k, v in names.items() if v})

    def _is_in_gradebook(self, assignment: str, student: str) -> bool:
        with self.settings.gradebook() as book, suppress(MissingEntry):
            book.find_submission(assignment, student)
            return (self.settings.folder("autograded") / student / assignment).is_dir()
        return False

    def _has_hand_marks(self, assignment: str, student: str) -> bool:
        with self.settings.gradebook() as book, suppress(MissingEntry):
            notebooks = book.find_submission(assignment, student).notebooks
            return any(g.manual_score is not None for nb in notebooks for g in nb.grades)
        return False

    def _marks(self, book: Gradebook, assignment: str, student: str) -> sheets.Row:
        entry = self.record["assignments"].get(assignment, {}).get(student, {})
        notes = [*entry.get("notes", ())]
        if entry.get("replaced"):
            notes.append("handed in again after it was marked by hand, and those marks were kept")
        if entry.get("failed"):
            row = {"status": sheets.FAILED}
        elif (self.settings.folder("autograded") / student / assignment).is_dir():
            row = sheets.scores(book, assignment, student)
        else:
            row = {"status": sheets.UNMARKED}
        return row | {"notes": "; ".join(notes)}

    def write_sheets(self) -> list[sheets.Row]:
        """Write the sheets, with a row for each student in each assignment that has been set."""
        rows = []
        with self.settings.gradebook() as book:
            names = set(self.settings.assignments())
            assignments = sorted(
                (x for x in book.assignments if x.name in names), key=lambda x: x.name
            )
            handed_in = {x.name: self.submissions(x.name) for x in assignments}
            students = self._students(
                book, {name for found in handed_in.values() for name in found}
            )
            for assignment in assignments:
                name, total = assignment.name, assignment.max_score
                for student in students:
                    row: dict[str, Any] = self._marks(book, name, student.id)
                    if student.id not in handed_in[name] and "score" not in row:
                        row = {"status": sheets.MISSING}
                    about = {"assignment": name, "duedate": assignment.duedate, "max_score": total}
                    rows.append({**vars(student), "student_id": student.id, **about, **row})
        enrolled = [s for s in students if not self.roster or self.roster.find(s.id)]
        digests = self.record["sheets"]
        for name, text in sheets.sheets(rows, enrolled).items():
            digests[name] = sheets.replace_sheet(self.root / name, text, digests.get(name))
            generated.save_record(self.root / _RECORD, self.record)
        return rows

    def _students(self, book: Gradebook, others: set[str]) -> list[Student]:
        listed = [
            Student(s.id, s.last_name or "", s.first_name or "", s.email or "")
            for s in book.students
        ]
        students = list(self.roster.students) if self.roster else listed
        return students + [Student(name) for name in sorted(others - {s.id for s in students})]


def _told(row: sheets.Row) -> str:
    score = row.get("score")
    text = row["status"] if score is None else f"{score:g} point{'s' * (score != 1)}"
    if row.get("points_to_mark"):
        text += f", and {row['points_to_mark']:g} to mark by hand"
    return f"{text} ({row['notes']})" if row["notes"] else text
