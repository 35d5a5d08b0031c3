"""`gcmc-teach assignments` and `gcmc-teach grade`."""

import argparse
import os
from collections import Counter
from functools import partial
from pathlib import Path

from gcmc_teach import assignments
from gcmc_teach.assignments.course import require_nbgrader
from gcmc_teach.assignments.course_file import FILE, offer_plan
from gcmc_teach.assignments.roster import stored_roster


def write(arguments: argparse.Namespace) -> None:
    """Write the course, and say what to do next."""
    root = Path(os.path.expanduser(arguments.directory))
    given = {name: getattr(arguments, name) for name in ("students", "encoding", "sheet")}
    options = {name: value for name, value in given.items() if value is not None}
    paths = assignments.write_course(arguments.directory, seed=arguments.seed, **options)
    roster = stored_roster(root)
    offer_plan(root, roster is not None)
    print(f"Wrote {len(paths)} file{'s' * (len(paths) != 1)} of the nbgrader course in {root}.")
    if roster:
        example = root / "release" / roster.students[0].id
        print(f"Each of the {len(roster.students)} students has a folder, such as {example}.")
        print(f"{root / 'students.json'} holds the secret. Keep it, and show it to no student.")
    print(f"To choose lessons, exercises and points, edit {root / FILE} and run this again.")


def grade(arguments: argparse.Namespace) -> None:
    """Mark one assignment, with a line for each submission and a summary."""
    require_nbgrader("grade")
    from gcmc_teach.assignments.grading.marking import Marking

    marking = Marking(Path(os.path.expanduser(arguments.course)))
    name = marking.assignment_called(arguments.assignment)
    marking.mark(name, partial(print, flush=True), arguments.again)
    counts = Counter(row["status"] for row in marking.write_sheets() if row["assignment"] == name)
    told = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    print(f"{name}: {told or 'no students'}.")
    if not marking.submissions(name):
        place = marking.settings.folder("submitted") / "STUDENT" / name
        print(f"Nothing has been handed in. Each student's notebook goes in {place}.")
    print(f"The marks are in {marking.root / 'grades.csv'}, and the feedback is beside it.")
