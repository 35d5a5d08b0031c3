"""The steps of `grade`: take in a download, mark what is new, and write what goes back."""

import re
import shutil
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from datetime import UTC
from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook

from gcmc_teach.assignments import generated
from gcmc_teach.assignments.course_file import private_ids
from gcmc_teach.assignments.grading import feedback, gradebook, sheets
from gcmc_teach.assignments.grading.archives import files_in
from gcmc_teach.assignments.grading.assessment import assess
from gcmc_teach.assignments.grading.download import Sorting, sort_download
from gcmc_teach.assignments.grading.isolation import side_by_side
from gcmc_teach.assignments.grading.migration import migrate
from gcmc_teach.assignments.grading.results import SubmissionResult, read_results, result_path
from gcmc_teach.assignments.grading.scheme import MarkScheme, has_flag, recorded_scheme
from gcmc_teach.assignments.grading.standing import FAILED, MARKED, Standing, settle
from gcmc_teach.assignments.grading.submissions import Submission, submission_in
from gcmc_teach.assignments.grading.worksheet import read_worksheet
from gcmc_teach.assignments.handouts import release
from gcmc_teach.assignments.names import file_name, folded
from gcmc_teach.assignments.policy import read_policy
from gcmc_teach.assignments.roster import FILE, Student, stored_roster
from gcmc_teach.assignments.settings import Settings
from gcmc_teach.assignments.variants import Variant, grade_id
from gcmc_teach.errors import InputError, warn
from gcmc_teach.exercises.marks import parse_notebook
from gcmc_teach.runtime.digest import digest

#: The digests of the sheets and sources as they were last seen, and the download's open questions.
_RECORD = "marking.json"


class Marking:
    """A course that is being marked."""

    def __init__(self, root: Path) -> None:
        self.settings = Settings(root)
        self.root = self.settings.root
        self.roster = stored_roster(self.root)
        self.private = private_ids(self.root)
        self.policy = read_policy(self.settings, self.roster)
        found = generated.read_record(self.root / _RECORD, newest=2)
        self.record: dict[str, Any] = {"sheets": {}, "sources": {}, "unmatched": {}} | found
        migrate(self.settings, self.record.pop("assignments", {}))

    def _save_record(self) -> None:
        generated.save_record(self.root / _RECORD, self.record, version=2)

    def scheme(self, assignment: str) -> MarkScheme:
        """The assignment as it is in `source/`, which the gradebook is brought into line with."""
        source = self.settings.folder("source") / assignment
        stamps = [generated.examine(path)[0] for path in source.glob("*.ipynb")]
        if not self.roster and any(stamp.get("origin") == "roster" for stamp in stamps):
            raise InputError(f"{self.root / FILE} is missing, and the variants are drawn from it")
        files = [self.root / "nbgrader_config.py", *files_in(source)]
        state = digest(b"\0".join(path.read_bytes() for path in files), 16)
        with self.settings.gradebook() as book:
            is_known = any(x.name == assignment and x.notebooks for x in book.assignments)
            # A course of release 9c1f520 has no stamps, and is marked as nbgrader recorded it.
            recorded = self.record["sources"].get(assignment, "" if any(stamps) else state)
            if is_due := recorded != state or not is_known:
                self.record["sources"][assignment] = ""  # in case this is cut short
                self._save_record()
                gradebook.rescale(book, assignment, source)
        if is_due:
            with tempfile.TemporaryDirectory() as scratch:
                release(self.settings, assignment, Path(scratch), record=True)
            self.record["sources"][assignment] = state
            self._save_record()
        return recorded_scheme(self.settings, assignment)

    def _answer_cells(self, assignment: str) -> list[str]:
        paths = (self.settings.folder("source") / assignment).glob("*.ipynb")
        cells = (cell for path in paths for cell in parse_notebook(path.read_bytes())["cells"])
        return [grade_id(cell) for cell in cells if has_flag(cell, "solution", "grade")]

    def _homes(self) -> dict[str, list[Path]]:
        """The folders of `submitted/`, by the id of their student or else by their own name."""
        listed = self.roster.students if self.roster else ()
        ids = {folded(name): s.id for s in listed for name in (file_name(s.id), s.id)}
        homes: dict[str, list[Path]] = {}
        for home in filter(Path.is_dir, sorted(self.settings.folder("submitted").glob("[!.]*"))):
            homes.setdefault(ids.get(folded(home.name), home.name), []).append(home)
        return homes

    def submissions(self, assignment: str) -> dict[str, Submission]:
        """What has been handed in, by student."""
        cells, every = self._answer_cells(assignment), self.settings.assignments()
        found = (submission_in(h, s, assignment, cells, every) for s, h in self._homes().items())
        return {submission.student: submission for submission in found if submission}

    def take_in(self, assignment: str, download: Path, worksheet: Path | None = None) -> Sorting:
        """Sort a platform's zip into `submitted/`."""
        if not self.roster:
            raise InputError("--from needs a course that was written with --students")
        homes, folders = self._homes(), {}
        for student in self.roster.students:
            usual = self.settings.folder("submitted") / file_name(student.id)
            own = [home / assignment for home in homes.get(student.id, [usual])]
            folders[student.id] = next(filter(Path.is_dir, own), own[0])
        rows, cells = read_worksheet(worksheet) if worksheet else {}, self._answer_cells(assignment)
        sorting = sort_download(download, self.root, folders, self.roster, cells, rows)
        self.record["unmatched"][assignment] = sorting.doubts
        self._save_record()
        return sorting

    def variant(self, student: str, assignment: str) -> Variant | None:
        """The questions on which this student is marked. A course without a roster has none."""
        if not self.roster:
            return None
        name = self.policy.exception(student, assignment).variant or student
        return self.roster.variant(name, self.private)

    def mark(self, assignment: str, say: Callable[[str], None], again: bool = False) -> None:
        """Mark each new or changed submission, and withdraw the mark of any that is gone."""
        scheme, results = self.scheme(assignment), read_results(self.root, assignment)
        for stray in filter(Path.is_file, self.settings.folder("submitted").glob("[!.]*")):
            warn(f"{stray} is in no student's folder, so it is not marked")
        found, common = self.submissions(assignment), scheme.digest()
        with self.settings.gradebook() as book:
            self._enrol(book)
            marks = gradebook.cell_marks(book, assignment)
            for student in results.keys() - found.keys():
                gradebook.record(self.settings, book, assignment, SubmissionResult(student), {})
                result_path(self.root, assignment, student).unlink()
            due = {}
            for student, submission in found.items():
                if self.roster and not self.roster.find(student):
                    continue
                variant = self.variant(student, assignment)
                terms = digest(repr([common, variant and (variant.questions, variant.hidden)]), 16)
                old, own = results.get(student), marks.get(student, {})
                if (
                    again
                    or not old
                    or (old.digest, old.terms) != (submission.digest(), terms)
                    or any(x.key not in own or own[x.key][0] != x.earned for x in old.exercises)
                ):
                    due[student] = (submission, variant, terms)
            stop, pool = threading.Event(), ThreadPoolExecutor(side_by_side())
            try:
                ended = as_completed(
                    pool.submit(assess, submission, scheme, variant, stop)
                    for submission, variant, _ in due.values()
                )
                for done, future in enumerate(ended, start=1):
                    result, notebooks = future.result()
                    result.terms = due[result.student][2]
                    gradebook.record(self.settings, book, assignment, result, notebooks)
                    say(f"[{done}/{len(due)}] {result.student}: {_told(result)}")
            finally:
                stop.set()
                pool.shutdown(cancel_futures=True)

    def _enrol(self, book: Gradebook) -> None:
        known = {s.id: (s.last_name, s.first_name, s.email) for s in book.students}
        for s in self.roster.students if self.roster else ():
            names = {"last_name": s.last_name, "first_name": s.first_name, "email": s.email}
            if known.get(s.id) != tuple(names.values()):
                book.update_or_create_student(s.id, **names)

    def standings(self, assignment: str) -> list[Standing]:
        """A row for each student, and for each folder in `submitted/` that is nobody's."""
        found, results = self.submissions(assignment), read_results(self.root, assignment)
        with self.settings.gradebook() as book:
            recorded, marks = (
                book.find_assignment(assignment),
                gradebook.cell_marks(book, assignment),
            )
            total = recorded.max_score
            if recorded.duedate:
                self.policy.deadlines.setdefault(assignment, recorded.duedate.replace(tzinfo=UTC))
            listed = self.roster.students if self.roster else tuple(map(_student, book.students))
        others = sorted(found.keys() - {student.id for student in listed})
        rows = []
        for student in (*listed, *map(Student, others)):
            rows.append(row := Standing(student, assignment, total))
            if self.roster and not self.roster.find(student.id):
                row.status, row.notes = FAILED, ["this id is not on the roster"]
                continue
            row.result, row.marks = results.get(student.id), marks.get(student.id, {})
            doubt = self.record["unmatched"].get(assignment, {}).get(student.id, "")
            settle(row, found.get(student.id), self.policy, doubt)
        return rows

    def write_back(self, assignment: str) -> list[Standing]:
        """Write the feedback and the sheets, and return this assignment's rows."""
        scheme, rows = recorded_scheme(self.settings, assignment), self.standings(assignment)
        first, cells = min(scheme.notebooks.items())
        headings = (found for cell in cells for found in re.findall(r"^# (.+)", cell["source"]))
        title, pages = next(headings, assignment), []
        for row in rows:
            folder = self.settings.folder("feedback") / file_name(row.student.id) / assignment
            if row.score is None:
                shutil.rmtree(folder, ignore_errors=True)
                continue
            generated.refresh(folder / f"{first}.html", text := feedback.page(row, title))
            pages += [(row, text)] * (row.status == MARKED)
        generated.refresh(self.root / f"feedback-{assignment}.zip", feedback.zip_of(pages))
        lines: list[list[Any]] = []
        with self.settings.gradebook() as book:
            begun = {x.name for x in book.assignments}.intersection(self.settings.assignments())
        for name in sorted(begun):
            lines += map(sheets.grade_line, rows if name == assignment else self.standings(name))
        total = rows[0].max_score if rows else 0.0
        texts = sheets.import_sheets(assignment, total, rows)
        digests = self.record["sheets"]
        for name, text in (texts | {"grades.csv": sheets.grade_sheet(lines)}).items():
            digests[name] = sheets.replace_sheet(self.root / name, text, digests.get(name))
            self._save_record()
        return rows


def _student(row: Any) -> Student:
    return Student(row.id, row.last_name or "", row.first_name or "", row.email or "")


def _told(result: SubmissionResult) -> str:
    if result.failed:
        return FAILED
    earned = round(sum(x.earned or 0 for x in result.exercises), 2)
    return f"{earned:g} of {sum(x.points for x in result.exercises if not x.by_hand):g} for code"
