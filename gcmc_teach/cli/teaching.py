"""`gcmc-teach assignments` and `gcmc-teach grade`."""

import argparse
import os
import shlex
import signal
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from gcmc_teach import assignments
from gcmc_teach.assignments.course import require_nbgrader
from gcmc_teach.assignments.course_file import FILE, offer_plan
from gcmc_teach.assignments.roster import stored_roster
from gcmc_teach.errors import InputError

if TYPE_CHECKING:
    from gcmc_teach.assignments.grading.standing import Standing


def write(arguments: argparse.Namespace) -> None:
    """Write the course, and say what to do next."""
    root = _path(arguments.directory)
    given = {name: getattr(arguments, name) for name in ("students", "encoding", "sheet")}
    options = {name: value for name, value in given.items() if value is not None}
    paths = assignments.write_course(arguments.directory, seed=arguments.seed, **options)
    roster = stored_roster(root)
    offer_plan(root, roster is not None)
    print(f"Wrote {len(paths)} file{'s' * (len(paths) != 1)} of the nbgrader course in {root}.")
    if roster:
        print(f"All {len(roster.students)} students get the same notebooks, in {root / 'release'}.")
        print(f"Each enters their {roster.heading}, such as {roster.students[0].id}.")
        print(f"{root / 'students.json'} holds the secret. Keep it, and show it to no student.")
    print(f"To choose lessons, exercises and points, edit {root / FILE} and run this again.")


def grade(arguments: argparse.Namespace) -> None:
    """Mark one assignment, with a line for each submission, and say what to do next."""
    if arguments.worksheet and not arguments.download:
        raise InputError("--worksheet goes with --from, which names Moodle's zip")
    if arguments.gradescope and arguments.download:
        raise InputError("--gradescope marks nothing, so it does not go with --from")
    require_nbgrader("grade")
    from gcmc_teach.assignments.grading.isolation import warm_up

    warm_up()  # It imports beside this process, which is about to import nbgrader.
    from gcmc_teach.assignments.grading.marking import Marking
    from gcmc_teach.assignments.insights.page import write_class_page

    marking = Marking(_path(arguments.course))
    name = marking.settings.assignment_called(arguments.assignment)
    if arguments.gradescope:
        from gcmc_teach.assignments.grading.gradescope import write_autograder

        path = marking.root / f"gradescope-{name}.zip"
        write_autograder(path, marking.root, scheme := marking.scheme(name))
        print(f"Wrote {path}. It holds the course's secret, so give it only to Gradescope.")
        print(f"Set the autograder's points there to {scheme.automatic_points:g}.")
        return
    if arguments.download:
        worksheet = _path(arguments.worksheet) if arguments.worksheet else None
        sorting = marking.take_in(name, _path(arguments.download), worksheet)
        print(f"The download has {sorting.new} new and {sorting.unchanged} unchanged submissions.")
    with _stopping_tidily():
        marking.mark(name, _say, arguments.again)
    rows = marking.write_back(name)
    if arguments.download and sorting.unmatched:
        print(f"\nNot marked, and copied to {marking.root / 'unmatched' / name}:")
        for line in sorting.unmatched:
            _say(f"  {line}")
    _sum_up(marking.root, name, rows)
    if page := write_class_page(marking.settings, name, rows):
        print(f"To see what the class learned, open {page}.")


def _path(text: str) -> Path:
    return Path(os.path.expanduser(text))


def _say(line: str) -> None:
    """A student's file name or error must not steer the lecturer's terminal."""
    print("".join(letter if letter.isprintable() else "?" for letter in line), flush=True)


@contextmanager
def _stopping_tidily() -> Iterator[None]:
    """Treat SIGTERM as Ctrl-C, on which the students' processes are ended."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _sum_up(root: Path, name: str, rows: "list[Standing]") -> None:
    from gcmc_teach.assignments.grading.download import CANVAS, MOODLE
    from gcmc_teach.assignments.grading.standing import FAILED, MARKED, MISSING, TO_CHECK
    from gcmc_teach.assignments.proofs import write_notebook

    if held := [row for row in rows if row.status in (TO_CHECK, FAILED)]:
        print(f"\nLook at these. Mend the files in submitted/, or add an [[exception]] to {FILE}:")
        for row in held:
            _say(f"  {row.student.id}: {row.summary()}")
    counts = Counter(row.status for row in rows)
    told = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    print(f"\n{name}: {told or 'no students'}. The marks are in {root / 'grades.csv'}.")
    if counts.keys() <= {MISSING}:
        place = root / "submitted" / "STUDENT" / name
        print(f"Nothing has been handed in. Give --from ZIP, or put each notebook in {place}.")
    if any(x.status == "written" for row in rows if row.result for x in row.result.exercises):
        notebook = write_notebook(root, name)
        if waiting := sum(bool(row.points_to_mark) for row in rows):
            print(f"Proofs are waiting in {waiting} of them. Mark those, and run this again:")
            print(f"  jupyter lab {shlex.quote(str(notebook))}")
    if not (finished := [row for row in rows if row.status == MARKED]):
        return
    platforms = {row.delivery.platform for row in finished}
    sheet = "grades-canvas.csv or grades-moodle.csv"
    if all(row.delivery.worksheet for row in finished):
        sheet = f"worksheet-{name}.csv"
    elif platforms & {CANVAS, MOODLE}:
        sheet = f"grades-{'canvas' if CANVAS in platforms else 'moodle'}.csv"
    print(f"To return the finished marks, upload {sheet} and feedback-{name}.zip from there.")
    if (by_hand := [row.student.id for row in finished if not row.delivery.platform]) and any(
        platforms
    ):
        _say(f"The platform has no upload from {', '.join(by_hand)}, so send their pages yourself.")
