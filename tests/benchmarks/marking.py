"""Marking a class: `python -m tests.benchmarks.marking [class] [copying]`.

`class` times the commands on a Canvas download of right answers to one assignment, since a right
answer is run on every instance. `--students 100 1000` shows how time and memory grow. `copying`
gives the shares of the points that copied answers earn.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from gcmc_teach.syllabus import LESSONS
from tests.assignments.copying import shares
from tests.assignments.platforms import zip_at
from tests.assignments.support import SEED, answered, handout, sheet, solved
from tests.benchmarks.harness import header, row, span


def timed(label, *arguments):
    """Run a command. The fork server is never waited for, so its CPU time is read as it runs."""
    start, seconds, memory = time.perf_counter(), {}, 0
    command = psutil.Popen(
        [sys.executable, "-m", "gcmc_teach", *map(str, arguments)], stdout=subprocess.DEVNULL
    )
    while command.poll() is None:
        with suppress(psutil.Error):
            for process in [command, *command.children()]:
                seconds[process.pid] = sum(process.cpu_times()[:4])
            family = [command, *command.children(recursive=True)]
            memory = max(memory, sum(process.memory_info().rss for process in family))
        time.sleep(0.2)
    assert command.returncode == 0
    wall, cpu = time.perf_counter() - start, sum(seconds.values())
    row(label, f"{wall:.1f}", f"{cpu:.1f}", f"{memory / 2**20:.0f}")


def a_class(folder, options):
    for size in options.students:
        _class_of(size, folder / str(size), LESSONS[options.lesson])


def _class_of(size, folder, lesson):
    root, roster, download = folder / "course", folder / "roster.csv", folder / "submissions.zip"
    root.mkdir(parents=True)
    (root / "course.toml").write_text(f"[{lesson.stem}]")
    lines = (f"Student {k},{k},s{k},A" for k in range(1, size + 1))
    roster.write_text("\n".join(["Student,ID,SIS Login ID,Section", *lines]))
    header(f"{size} students, {lesson.name}", "command", "wall (s)", "CPU (s)", "memory (MB)")
    timed("`assignments`", "assignments", root, "--students", roster, "--seed", SEED)
    files = {}
    for k in range(1, size + 1):
        nb = handout(root, f"s{k}", lesson.stem)
        files[f"student_{k}_{k}_assignment.ipynb"] = answered(nb, solved(nb))
    grade = ("grade", root, lesson.stem, "--from", download)
    zip_at(download, files)
    timed("`grade`", *grade)
    rows = sheet(root)
    assert len(rows) == size and not any(line["notes"] for line in rows)
    assert len({line["score"] for line in rows}) == 1 and float(rows[0]["score"]) > 0
    nb.cells[-1].source += "\n# handed in again"
    zip_at(download, files)
    timed("`grade` again, with one changed", *grade)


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
    parser.add_argument("--students", type=int, nargs="+", default=[100], help="class sizes")
    parser.add_argument("--copiers", type=int, default=5, help="students of each kind")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in options.parts or parts:
            parts[name](Path(folder), options)


if __name__ == "__main__":
    main()
