"""Right answers to the problems for credit. None can be had from what a student sees.

Students can read this folder, so it holds no program that solves a problem's variants.
"""

import ast
import json
from pathlib import Path

from gcmc_teach.assignments.solutions import answer_cell

#: From ea7a462: a digest of each problem's variants 0 to 4, and a right answer to the variant 0.
RELEASED = json.loads(Path(__file__).with_name("released_problems.json").read_text("utf-8"))


def released_answer(problem_id):
    return ast.literal_eval(RELEASED[problem_id]["answer"])


def can_solve(exercise):
    return bool(exercise.plant or exercise.solution)


def solve(exercise, seed):
    """A right answer cell, given the seed behind the card. Where there is none, the stub."""
    return answer_cell(exercise, seed) or exercise.fill(exercise.stub, seed)
