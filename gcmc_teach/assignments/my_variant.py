"""What the one notebook of a class calls, to show each student their own questions."""

import base64
import json
import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from gcmc_teach.assignments.names import folded
from gcmc_teach.assignments.variants import Variant, derived, public_secret
from gcmc_teach.exercises.bank import find
from gcmc_teach.exercises.student import listeners, present

__all__ = ["enter_id", "load", "show", "text", "value"]

BLANK = re.compile(r"<<(\w+)>>")


class NotPassed(AssertionError):
    """Stops a cell of an assignment. To nbgrader, it says that a test has not earned its points."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of the frames, which are not the student's."""
        return [str(self)]


@dataclass
class VariantState:
    """What this kernel has been told. At marking, `imposed` overrules the id that is typed."""

    course: dict[str, Any] = field(default_factory=dict)
    typed: str = ""
    chosen: Callable[[str], str] | None = None
    imposed: Variant | None = None


state = VariantState()


def pack(course: dict[str, Any]) -> str:
    """The text that `load` takes. `handouts.py` says what is in it."""
    return base64.encodebytes(zlib.compress(json.dumps(course).encode(), 9)).decode()


def listed_as(class_key: str, student: str) -> str:
    """How the class list stands in the notebook, which thus names nobody."""
    return derived("listed", class_key, folded(student))


def load(packed: str) -> None:
    """Take in the questions of the assignment. Its first cell calls this."""
    state.course = json.loads(zlib.decompress(base64.decodebytes(packed.encode())))


def enter_id(student_id: object, *, joined_late: bool = False) -> None:
    """Say who you are, so that the notebook shows your questions.

    Parameters
    ----------
    student_id : str
        Your id, as the lecturer's class list has it, in any case.
    joined_late : bool, default False
        Accept an id that was not on the list when the notebook was written.

    Raises
    ------
    AssertionError
        If the id is empty, or is not on the list.
    """
    state.typed, state.chosen = str(student_id).strip(), None
    if state.imposed:
        return
    if not (course := state.course):
        raise NotPassed("Run the cell above this one first.")
    if not state.typed:
        raise NotPassed(f"Type your {course['heading']} between the quotation marks, and run this.")
    seeds = course["listed"].get(listed_as(course["key"], state.typed))
    if seeds is None and not joined_late:
        raise NotPassed(
            f"Nobody on the class list has the {course['heading']} {state.typed!r}. Check it "
            "letter by letter: answers to another id's questions earn nothing.\nIf it is right, "
            "and you joined after this notebook was handed out, write "
            f"my_variant.enter_id({state.typed!r}, joined_late=True)"
        )
    variant = Variant(
        public_secret(course["key"], state.typed), None, "", frozenset(course["pool"])
    )
    state.chosen = seeds.__getitem__ if seeds else variant.seed
    print(f"These are the questions for {state.typed}. If that is not you, change it now.")


def seed(exercise_id: str) -> str:
    """The seed of this student's question."""
    if state.imposed:
        return state.imposed.seed(exercise_id)
    if not state.chosen:
        raise NotPassed("Enter your id at the top of the notebook, and run the cells from there.")
    return state.chosen(exercise_id)


def text(exercise_id: str, template: str) -> str:
    """The template, with your value in place of each `<<name>>`."""
    mine = seed(exercise_id)
    if exercise_id in state.course.get("pool", ()) and not state.imposed:
        values = state.course["pool"][exercise_id].get(mine, {})
        return BLANK.sub(lambda blank: values[blank[1]], template)
    return find(exercise_id).fill(template, mine)


def value(exercise_id: str, name: str) -> Any:
    """One of the values that your question states."""
    return eval(f"({text(exercise_id, f'<<{name}>>')})", {})  # as if it were typed in the cell


def show(exercise_id: str) -> None:
    """Show your question, with your data."""
    if not listeners:
        from IPython.display import Markdown

        seed(exercise_id)
        present(Markdown(text(exercise_id, state.course["questions"][exercise_id])))
