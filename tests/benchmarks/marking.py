"""Marking a class: `python -m tests.benchmarks.marking [class] [copying]`.

`class` times the commands on 60 right answers to one assignment, since a right answer is run on
every instance. `copying` gives the figures of docs/teaching.md.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from gcmc_teach.syllabus import LESSONS
from tests.assignments.copying import shares
from tests.assignments.support import SEED, answered, hand_in, handout, sheet, solved
from tests.benchmarks.harness import header, row, span


def timed(label, *arguments):
    """Run a command. The fork server is never waited for, so its CPU time is read as it runs."""
    start, seconds = time.perf_counter(), {}
    command = psutil.Popen(
        [sys.executable, "-m", "gcmc_teach", *map(str, arguments)], stdout=subprocess.DEVNULL
    )
    while command.poll() is None:
        try:
            for process in [command, *command.children()]:
                seconds[process.pid] = sum(process.cpu_times()[:4])
        except psutil.Error:
            pass
        time.sleep(0.2)
    assert command.returncode == 0
    row(label, f"{time.perf_counter() - start:.0f}", f"{sum(seconds.values()):.0f}")


def a_class(folder, options):
    root, roster, lesson = folder / "course", folder / "roster.csv", LESSONS[options.lesson]
    students = [f"s{number:02}" for number in range(options.students)]
    roster.write_text("\n".join(["id", *students]))
    header(f"{len(students)} students", "command", "wall time (s)", "CPU time (s)")
    timed("`assignments`, ten lessons", "assignments", root, "--students", roster, "--seed", SEED)
    for student in students:
        nb, name = handout(root, student, lesson.stem), f"assignment_{lesson.number:02}.ipynb"
        hand_in(root, student, answered(nb, solved(nb)), name, lesson.stem)
    timed(f"`grade`, lesson {lesson.number:02}", "grade", root, lesson.stem)
    rows = sheet(root)
    assert len(rows) == len(students) and not any(line["notes"] for line in rows)
    assert len({line["score"] for line in rows}) == 1 and float(rows[0]["score"]) > 0
    timed("`grade` again, with nothing changed", "grade", root, lesson.stem)


def copying(folder, options):
    header("Automatic points earned", "answers", "mean of all", "in one assignment")
    for kind, tables in shares(folder / "copying", options.copiers).items():
        each = [share for table in tables for key, share in table.items() if key != "all"]
        row(kind, f"{statistics.mean(table['all'] for table in tables):.1%}", span(each, ".1%"))


def main():
    parts = {"class": a_class, "copying": copying}
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.marking", description=__doc__)
    parser.add_argument("parts", nargs="*", help="class, copying (default: both)")
    parser.add_argument("--lesson", type=int, default=4, help="the assignment that is timed")
    parser.add_argument("--students", type=int, default=60, help="in the class that is timed")
    parser.add_argument("--copiers", type=int, default=5, help="students of each kind")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in options.parts or parts:
            parts[name](Path(folder), options)


if __name__ == "__main__":
    main()
