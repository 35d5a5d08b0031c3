"""How quick the course is: `python -m tests.benchmarks.course [lesson ...]`, such as 03.

A redraw is timed from the moved control to the finished picture, with the LP solved afresh where
the control needs that. "Near the defaults" is the slowest move of one slider by one notch, or of
any other control to a neighbouring setting. A notebook's time includes starting its kernel.
"""

import argparse
import gc
import platform
import time

import nbformat
from nbformat.v4 import new_code_cell

from gcmc_teach.explorer import Slider
from gcmc_teach.explorer.controls import Held
from gcmc_teach.syllabus import LESSONS
from tests.benchmarks.harness import isolated, row
from tests.course import explorer_makers
from tests.kernels import NOTEBOOKS
from tests.refresh import execute

# Run as a notebook's last cell. Linux counts in kilobytes, and macOS in bytes.
USAGE = """
import resource, sys
_usage = resource.getrusage(resource.RUSAGE_SELF)
_peak = _usage.ru_maxrss
if sys.platform == "linux":  # where ru_maxrss inherits the peak of the process that started us
    _peak = 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
print(_usage.ru_utime + _usage.ru_stime, _peak)
"""


def redraw(make, name, value, clock):
    """Seconds to move one control of a fresh explorer from its default."""
    explorer = make()
    _ = explorer.widget
    gc.collect()  # A reader makes one explorer, and would not meet the litter of the others.
    start = clock()
    explorer.set(**{name: value})
    return clock() - start


def slowest(make, moves, clock):
    timed = [(redraw(make, name, value, clock), name) for name, value in moves]
    return "{:.2f} ({})".format(*max(timed)) if timed else "–"


def moves(explorer):
    """The moves near the defaults, and those to the sliders' ends."""
    near, ends = [], []
    for control in (c for c in explorer.controls if not isinstance(c, Held)):
        name, now = control.name, explorer.settings[control.name]
        others = [value for value in explorer.extremes(name) if value != now]
        if isinstance(control, Slider) and others:
            near.append((name, now + (control.step if others[-1] > now else -control.step)))
            ends += [(name, value) for value in others]
        else:
            near += [(name, value) for value in others[:1]]
            ends += [(name, value) for value in others[1:]]
    return near, ends


def redraws(make, clock):
    return [slowest(make, some, clock) for some in moves(make())]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.course", description=__doc__)
    parser.add_argument("lessons", nargs="*", help="the starts of their names (default: all)")
    parser.add_argument("--cpu", action="store_true", help="time redraws in CPU seconds")
    options = parser.parse_args()
    lessons = [x for x in LESSONS if x.stem.startswith(tuple(options.lessons) or "")]
    clock = time.process_time if options.cpu else time.perf_counter
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}\n")

    row("explorer", "slowest redraw near the defaults (s)", "at any control's end (s)")
    row("---", "---", "---")
    for lesson in lessons:
        for name, make in explorer_makers(lesson).items():
            row(f"`{lesson.module}.{name}`", *isolated(redraws, make, clock))

    print()
    row("notebook", "wall time (s)", "CPU time (s)", "peak memory (MB)")
    row("---", "---:", "---:", "---:")
    for lesson in lessons:
        notebook = nbformat.read(NOTEBOOKS / f"{lesson.stem}.ipynb", as_version=4)
        notebook.cells.append(new_code_cell(USAGE))
        start = time.perf_counter()
        execute(notebook, NOTEBOOKS)
        wall = time.perf_counter() - start
        cpu, peak = map(float, notebook.cells[-1].outputs[0].text.split())
        row(lesson.stem, f"{wall:.1f}", f"{cpu:.1f}", f"{peak / 1e6:.0f}")


if __name__ == "__main__":
    main()
