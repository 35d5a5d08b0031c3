"""Each lesson states the time that `timing` estimates. The project's is not of that kind."""

import re

import pytest

from gcmc_teach.syllabus import LESSONS
from tests.kernels import NOTEBOOKS
from tests.lessons.timing import estimate


@pytest.mark.parametrize("stem", [lesson.stem for lesson in LESSONS if lesson.stem != "project"])
def test_a_lesson_states_its_estimated_time(stem):
    text = (NOTEBOOKS / f"{stem}.ipynb").read_text(encoding="utf-8")
    assert re.findall(r"\*\*Time\*\* about (\d+) minutes", text) == [str(estimate(stem))]
