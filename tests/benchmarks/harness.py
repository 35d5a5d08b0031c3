"""Runs one measurement in a process of its own, and prints Markdown tables.

Nothing here imports the package, since OR-Tools and highspy cannot share a process.
"""

import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def isolated(function, *arguments, **options):
    """Call `function` in a fresh process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments, **options).result()


def peak_megabytes():
    """The most memory that this process has held."""
    if sys.platform == "linux":  # where ru_maxrss inherits the peak of the parent process
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(title, *columns):
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def span(numbers, style):
    """The least and the largest of some numbers, as "1.2–3.4"."""
    numbers = list(numbers)
    return "–".join(dict.fromkeys(format(pick(numbers), style) for pick in (min, max)))
