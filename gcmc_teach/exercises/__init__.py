"""Exercises that check themselves: what a student calls from a notebook.

Each exercise has one source, in its lesson's folder. To write one, see
`gcmc_teach.exercises.authoring`.
"""

from gcmc_teach.exercises.saved import my_answers
from gcmc_teach.exercises.student import check, hint, solution

__all__ = ["check", "hint", "my_answers", "solution"]
