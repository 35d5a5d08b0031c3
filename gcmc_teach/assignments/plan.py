"""The usual choice of lessons, exercises and points, which `course.toml` can change."""

from functools import cache

from gcmc_teach.exercises import bank
from gcmc_teach.exercises.kinds import Exercise, Implement, Proof
from gcmc_teach.syllabus import LESSONS, Lesson

#: The points of each exercise of an assignment, in order.
Points = dict[Exercise, float]
Plan = dict[Lesson, Points]

#: With a roster: a lesson's practice, a part of the algorithm, and a problem for credit that asks
#: for an object or for transitions. Proofs and the project keep their own points.
_PRACTICE, _PART, _OBJECT, _TRANSITIONS = 1, 4, 20, 40
#: It is set for credit, but the worked solutions of lessons 07 and 08 pass it.
_SOLVED_ELSEWHERE = "project-own-parts"


def settable_lessons() -> list[Lesson]:
    """The lessons that can be assignments."""
    modules = bank.modules()
    return [lesson for lesson in LESSONS[1:] if lesson.module in modules]


@cache
def algorithm_parts() -> frozenset[str]:
    """The ids of the lessons' exercises whose answers make up the student's own program."""
    from gcmc_teach.lessons.guarantee import ALL_PARTS  # which imports most of the lessons

    return frozenset(ALL_PARTS)


def _problems(lesson: Lesson) -> list[Exercise]:
    return [problem for problem in bank.credit_of(lesson.module) if problem.aim]


def _worth(exercise: Exercise) -> float:
    if isinstance(exercise, Proof):
        return exercise.points
    if exercise.for_credit:
        return _TRANSITIONS if isinstance(exercise, Implement) else _OBJECT
    return _PART if exercise.id in algorithm_parts() else _PRACTICE


def usual_points(lesson: Lesson, has_roster: bool) -> Points:
    """With a roster, most points are for the work that each student gets in their own variant."""
    exercises = bank.exercises_of(lesson.module)
    if has_roster and (problems := _problems(lesson)):
        return {exercise: _worth(exercise) for exercise in (*exercises, *problems)}
    return {exercise: exercise.points for exercise in exercises}


def is_usually_set(lesson: Lesson, has_roster: bool) -> bool:
    """Whether the lesson is an assignment unless the lecturer says otherwise."""
    return not has_roster or lesson.is_project or bool(_problems(lesson))


def is_copyable(exercise: Exercise) -> bool:
    """Whether the package holds a worked solution or a model proof that earns its points."""
    if exercise.for_credit:
        return exercise.id == _SOLVED_ELSEWHERE
    return any(exercise in bank.exercises_of(module) for module in bank.modules())


def copyable_share(plan: Plan) -> float:
    """The share of all the course's points that can be earned by copying from the package."""
    rows = [row for points in plan.values() for row in points.items()]
    return sum(worth for e, worth in rows if is_copyable(e)) / (sum(w for _, w in rows) or 1)
