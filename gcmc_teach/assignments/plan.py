"""The usual choice of lessons, exercises and points, which `course.toml` can change."""

import math

from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Exercise, Proof
from gcmc_teach.syllabus import LESSONS, Lesson

#: The points of each exercise of an assignment, in order.
Points = dict[Exercise, float]
Plan = dict[Lesson, Points]


def settable_lessons() -> list[Lesson]:
    """The lessons that can be assignments."""
    modules = bank.modules()
    return [lesson for lesson in LESSONS[1:] if lesson.module in modules]


def usual_points(lesson: Lesson, has_roster: bool) -> Points:
    """With a roster, what can be copied from the package is at most a sixth of what is tested."""
    points: Points = {exercise: exercise.points for exercise in bank.exercises_of(lesson.module)}
    problems = bank.credit_of(lesson.module) if has_roster else ()
    if not problems:
        return points
    practice = [exercise for exercise in points if not isinstance(exercise, Proof)]
    least = math.ceil(5 * len(practice) / len(problems))
    return points | dict.fromkeys(practice, 1) | {p: max(p.points, least) for p in problems}


def is_usually_set(lesson: Lesson, has_roster: bool) -> bool:
    """Whether the lesson is an assignment unless the lecturer says otherwise."""
    return not has_roster or bool(bank.credit_of(lesson.module))


def copyable_share(points: Points) -> float:
    """The share of the automatic points that is for exercises which the package solves."""
    tested = {e: worth for e, worth in points.items() if not isinstance(e, Proof)}
    solved = {e.id for module in bank.modules() for e in bank.exercises_of(module)}
    return sum(worth for e, worth in tested.items() if e.id in solved) / (sum(tested.values()) or 1)
