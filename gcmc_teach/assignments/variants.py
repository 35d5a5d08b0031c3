"""Turn a seed into questions: the whole class's, or one student's own.

A cell is first written with blanks. `<<name>>` stands for a value of the exercise's instance, and
`<<student.name>>` for a seed or the student's id. In a course with a roster they stay in `source/`.
"""

import hashlib
import hmac
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from gcmc_teach.assignments.names import folded
from gcmc_teach.errors import InputError
from gcmc_teach.exercises.bank import find
from gcmc_teach.exercises.kinds import Exercise, Predict
from gcmc_teach.exercises.marks import Cell
from gcmc_teach.runtime.digest import digest

#: A student's notebook cannot draw an exercise that only the lecturer has, so it carries so many.
POOL = 512


@cache
def _key(seed: int) -> bytes:
    """Slow on purpose: a student who tries seeds against their own notebook pays for each."""
    return hashlib.pbkdf2_hmac("sha256", str(seed).encode(), b"gcmc_teach roster", 200_000)


def secret_of(student: str, seed: int) -> str:
    """The seed of one student's hidden tests. It gives away no other student's."""
    return hmac.digest(_key(seed), student.encode(), "sha256").hex()


def public_secret(class_key: str, student: str) -> str:
    """The seed of one student's questions, which their notebook works out from their id."""
    return digest(f"{class_key} {folded(student)}")


def derived(*parts: object) -> str:
    """A short seed from which the parts cannot be read."""
    return digest(repr(parts), 8)


def question_seed(exercise: Exercise, secret: object) -> str:
    """The seed of the question, chosen if it can be so that the lesson's number is not right."""
    seeds = [derived(exercise.variant, secret, "visible", attempt) for attempt in range(20)]
    if isinstance(exercise, Predict) and exercise.instance:
        known = exercise.value(**exercise.given())
        for one in seeds:
            if abs(exercise.value(**exercise.given(one)) - known) > 2 * exercise.tolerance:
                return one
    return seeds[0]


@dataclass(frozen=True)
class Variant:
    """The seeds of one student's questions and hidden tests, or of a whole class's."""

    questions: object
    hidden: object
    student: str = ""
    pooled: frozenset[str] = frozenset()

    def drawn_from(self, exercise_id: str) -> str:
        """The seed that draws one question, and with it any answer that is planted in it."""
        if exercise_id in self.pooled:
            return f"pool-{int(derived(exercise_id, self.questions), 16) % POOL}"
        return question_seed(find(exercise_id), self.questions)

    def seed(self, exercise_id: str) -> str:
        """The seed of one question, as the student may see it."""
        drawn = self.drawn_from(exercise_id)
        return drawn if exercise_id in self.pooled else find(exercise_id).card(drawn)


def grade_id(cell: Cell) -> str:
    """The name by which nbgrader knows the cell, or ""."""
    return cell["metadata"].get("nbgrader", {}).get("grade_id", "")


def exercise_of(cell: Cell, *roles: str) -> Exercise | None:
    """The exercise whose cell in one of these roles it is. A lecturer's own cells have none."""
    name, _, role = grade_id(cell).rpartition("-")
    try:
        return find(name) if role in (roles or ("prompt", "preamble", "answer", "test")) else None
    except InputError:
        return None


def fill_in(cells: Iterable[Cell], variant: Variant) -> None:
    """Put the variant's values into the blanks of these cells."""
    groups: dict[Exercise, list[Cell]] = {}
    for cell in cells:
        cell["source"] = cell["source"].replace("<<student.id>>", variant.student)
        if "<<" in cell["source"] and (exercise := exercise_of(cell)):
            groups.setdefault(exercise, []).append(cell)
    for exercise, group in groups.items():
        seeds = {f"hidden_{i}": derived(exercise.id, variant.hidden, "hidden", i) for i in range(2)}
        seeds["receipt"] = derived(exercise.id, variant.hidden, "receipt")
        seeds["seed"] = variant.seed(exercise.id)
        # An instance can be slow to draw, so all of an exercise's cells are filled at once.
        text = "\0".join(cell["source"] for cell in group)
        for name, value in seeds.items():
            text = text.replace(f"<<student.{name}>>", value)
        for cell, source in zip(group, exercise.fill(text, seeds["seed"]).split("\0"), strict=True):
            cell["source"] = source
