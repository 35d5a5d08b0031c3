"""The lecturer's worked solutions: one page for each student's variant of each assignment.

Nothing here solves a variant from what its student can see. An object is the answer that was
planted under the course's secret, and a dynamic program is worked out in words, with the
student's own numbers.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path

from gcmc_teach.assignments import methods
from gcmc_teach.assignments.names import file_name
from gcmc_teach.assignments.plan import Plan, Points
from gcmc_teach.assignments.roster import Roster
from gcmc_teach.exercises.kinds import Exercise, Proof, planting
from gcmc_teach.exercises.showing import show_in_lines
from gcmc_teach.runtime.atomic import write_file
from gcmc_teach.syllabus import Lesson

FOLDER = "solutions"


def answer_cell(exercise: Exercise, seed: object) -> str:
    """A cell that earns full marks, or "" if there is none. `seed` is the one behind the card."""
    if not exercise.plant:
        return exercise.fill(exercise.solution, seed)
    answer = show_in_lines(planting(exercise, seed)[1])
    stub = exercise.fill(exercise.stub, exercise.card(seed))
    return stub.replace(f"{exercise.names[0]} = ...", f"{exercise.names[0]} = {answer}")


def _section(exercise: Exercise, points: float, seed: object) -> Iterator[str]:
    card = exercise.card(seed)
    question = "<<constraint>>" if "<<constraint>>" in exercise.context else exercise.prompt
    yield exercise.fill(question, card)
    words = exercise.fill(exercise.explanation, card) or methods.method(exercise, card)
    code = answer_cell(exercise, seed)
    yield "**Solution**" if words or code else "There is no worked solution to this problem."
    yield words
    if code:
        yield f"```python\n{code}\n```"
    if isinstance(exercise, Proof):
        yield exercise.rubric_text(points)


def page(lesson: Lesson, points: Points, student: str, seeds: Mapping[str, object]) -> str:
    """The solutions of one student's assignment, in Markdown."""
    parts = [f"# {lesson.heading}: solutions for `{student}`"]
    for position, (exercise, worth) in enumerate(points.items(), start=1):
        parts.append(f"## Exercise {lesson.exercise_number(position)}: {exercise.title}")
        parts += _section(exercise, worth, seeds[exercise.id])
    return "\n\n".join(filter(None, parts)) + "\n"


def write_solutions(root: Path, roster: Roster, plan: Plan, private: frozenset[str]) -> list[Path]:
    """Write `solutions/STUDENT/ASSIGNMENT.md` where it is missing or out of date."""
    written = []
    for student in roster.students:
        variant = roster.variant(student.id, private)
        for lesson, points in plan.items():
            seeds = {exercise.id: variant.drawn_from(exercise.id) for exercise in points}
            text = page(lesson, points, student.id, seeds)
            path = root / FOLDER / file_name(student.id) / f"{lesson.stem}.md"
            if not path.is_file() or path.read_bytes() != text.encode():
                write_file(path, text)
                written.append(path)
    return written
