"""The exercises as an nbgrader course. Writing the course does not need nbgrader."""

from gcmc_teach.assignments.course import write_course
from gcmc_teach.assignments.visible import visible_test

__all__ = ["visible_test", "write_course"]
