"""Marking a class: `python -m tests.benchmarks.marking [--students 100 1000]`.

The commands are timed on a Canvas download of right answers to one assignment, since a right answer
is run on every instance. The memory is the most that all their processes held together.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from gcmc_teach.syllabus import LESSONS
from tests.assignments.platforms import zip_at
from tests.assignments.support import SEED, answered, handout, sheet, solved
from tests.benchmarks.harness import header, row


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


def a_class(size, folder, lesson):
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


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.marking", description=__doc__)
    parser.add_argument("--lesson", type=int, default=7, help="the assignment that is timed")
    parser.add_argument("--students", type=int, nargs="+", default=[100], help="class sizes")
    options = parser.parse_args()
    for size in options.students:
        with tempfile.TemporaryDirectory() as folder:
            a_class(size, Path(folder), LESSONS[options.lesson])


if __name__ == "__main__":
    main()
