"""Estimate how long each lesson's core takes: `python -m tests.lessons.timing`.

The core is all that stands above "Going further". A reader is given a minute for every 100 words,
a minute for each code cell and 3 minutes for each explorer. An exercise takes 5, 10 or 20 minutes,
by its stars. The sum is rounded up to 5 minutes. The rates are judgement: no student was timed.
"""

import math
import re

import nbformat

from gcmc_teach.exercises import bank
from gcmc_teach.syllabus import LESSONS
from tests.kernels import NOTEBOOKS

_BY_STARS = {1: 5, 2: 10, 3: 20}


def core_minutes(stem):
    """The minutes for reading the core, and for its exercises."""
    reading = working = 0
    for cell in nbformat.read(NOTEBOOKS / f"{stem}.ipynb", as_version=4).cells:
        if mark := cell.metadata.get("gcmc_teach"):
            if mark["role"] == "prompt":
                working += _BY_STARS[bank.find(mark["exercise"]).difficulty]
        elif cell.cell_type == "code":
            reading += 3 if re.search(r"explore(r)?\(", cell.source) else 1
        else:
            core, *further = re.split(r"(?m)^#+ Going further", cell.source)
            reading += len(core.split()) / 100
            if further:
                break
    return reading, working


def estimate(stem):
    return 5 * math.ceil(sum(core_minutes(stem)) / 5)


if __name__ == "__main__":
    print("lesson                       reading  exercises  estimate")
    for lesson in LESSONS:
        reading, working = core_minutes(lesson.stem)
        print(f"{lesson.stem:<28} {reading:7.0f} {working:10} {estimate(lesson.stem):9}")
