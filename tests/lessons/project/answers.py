"""Wrong answers and other right answers to the project's two exercises with worked solutions."""

from tests.exercises.support import edit

WRONG = {
    "project-observation-1": [
        (edit("y_h * A for", "A for"), "At position 1"),
        (edit(" if D > 1e-9", ""), "ZeroDivisionError"),
    ],
    "project-ratios": [
        (edit("max(map(cut, feasible_sets))", "max(map(cut, runs))"), "At position 1"),
        (edit("(u in S) != (v in S)", "u in S and v not in S"), "too low"),
    ],
}

RIGHT = {"project-observation-1": [edit("p * (1 - q) + (1 - p) * q", "p + q - 2 * p * q")]}
