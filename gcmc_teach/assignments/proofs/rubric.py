"""What a proof is marked against, and how ticks become a score and a comment.

The gradebook's comment is the only record of the ticks. So they are saved with the score in one
commit, set aside with it when the proof changes, and read by the student as they stand.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

from gcmc_teach.assignments.grading.gradebook import CellMark
from gcmc_teach.assignments.methods import method
from gcmc_teach.assignments.variants import Variant, exercise_of
from gcmc_teach.errors import InputError
from gcmc_teach.exercises.bank import find
from gcmc_teach.exercises.kinds import Exercise
from gcmc_teach.exercises.marks import Cell

_STEP = re.compile(r"(?m)^[-*] +\*\*(\d*\.?\d+) points?[.:]?\*\*[.:]? *(.+(?:\n +\S.*)*)")
_SIGNS = {1.0: "✓", 0.5: "½", 0.0: "✗"}
_TICK = re.compile(r"([✓½✗]) (.*) \(\d+%\)")
_ADJUSTMENT = re.compile(r"Adjusted by ([-+]\d+(?:\.\d+)?)% of the points\.")


class RubricStep(NamedTuple):
    """One thing to tick, and its share of the points."""

    text: str
    share: float


@dataclass(frozen=True)
class ProofMark:
    """A marker's view of one proof. `ticks` has 0, 0.5 or 1 for each step, or is empty."""

    ticks: tuple[float, ...] = ()
    adjustment: float = 0.0
    comment: str = ""
    finished: bool = False


@dataclass(frozen=True)
class Rubric:
    """One student's question, with its steps and its model answer, in Markdown."""

    question: str
    model_answer: str
    steps: tuple[RubricStep, ...]
    points: float

    def _ticked(self, ticks: tuple[float, ...]) -> float:
        return self.points * sum(t * step.share for t, step in zip(ticks, self.steps, strict=False))

    def entry(self, verdict: ProofMark) -> tuple[float | None, str]:
        """The score and the comment for the gradebook. An unfinished verdict has no score."""
        if len(verdict.ticks) not in (0, len(self.steps)) or not {*verdict.ticks} <= _SIGNS.keys():
            raise InputError("the ticks do not fit the rubric; run the cell again")
        ticked = self._ticked(verdict.ticks)
        score = min(max(0.0, ticked + verdict.adjustment), self.points)
        lines = [
            f"{_SIGNS[tick]} {step.text} ({step.share:.0%})"
            for tick, step in zip(verdict.ticks, self.steps, strict=False)
        ]
        if lines and self.points and round(score - ticked, 2):
            percent = round(100 * (score - ticked) / self.points, 2)
            lines.append(f"Adjusted by {percent:+g}% of the points.")
        comment = "\n\n".join(filter(None, ["\n".join(lines), verdict.comment.strip()]))
        return round(score, 2) if verdict.finished else None, comment

    def verdict(self, mark: CellMark) -> ProofMark:
        """What an entry says. Points that the ticks do not explain are an adjustment."""
        signs = {sign: tick for tick, sign in _SIGNS.items()}
        found, percent, comment = split_comment(mark.comment)
        by_text = {text: sign for sign, text in found}
        if len(found) == len(self.steps) and by_text.keys() != {step.text for step in self.steps}:
            ticks = tuple(signs[sign] for sign, _ in found)  # A step has been reworded.
        else:
            ticks = tuple(signs[by_text.get(step.text, "✗")] for step in self.steps if found)
        if mark.by_hand is None:
            return ProofMark(ticks, round(percent / 100 * self.points, 2), comment)
        return ProofMark(ticks, round(mark.by_hand - self._ticked(ticks), 2) + 0.0, comment, True)


def split_comment(comment: str) -> tuple[list[tuple[str, str]], float, str]:
    """The sign and text of each step, the adjustment in per cent, and the marker's own words."""
    lines, ticks, percent = comment.split("\n"), [], 0.0
    while lines and (found := _TICK.fullmatch(lines[0])):
        ticks.append((found[1], found[2]))
        del lines[0]
    if lines and (found := _ADJUSTMENT.fullmatch(lines[0])):
        percent = float(found[1])
        del lines[0]
    return ticks, percent, "\n".join(lines).strip()


def _method(exercise: Exercise, seed: str) -> str:
    """The worked solution for one variant. The project's first proof is about its program."""
    before = ("project-states", "project-steps") * (exercise.id == "project-assumption-1")
    return "\n\n".join(method(one, seed) for one in (*map(find, before), exercise))


def rubric_of(cells: list[Cell], name: str, variant: Variant | None) -> Rubric:
    """The rubric of the cell with this name, for one student.

    It is read from `source/`, so that it follows the lecturer's edits.
    """
    place = max(place for place, cell in enumerate(cells) if cell["name"] == name)
    cell, grading = cells[place], cells[place]["metadata"]["nbgrader"]
    question = (cell if grading.get("task") else cells[max(place - 1, 0)])["source"]
    listed = [(" ".join(text.split()), float(w)) for w, text in _STEP.findall(cell["rubric"])]
    model = re.sub(r"(?m)^\*\*(Rubric|Model answer)\*\*$", "", _STEP.sub("", cell["rubric"]))
    model = "" if grading.get("task") else model.strip()
    if variant and (exercise := exercise_of(cell)):
        seed = variant.seed(exercise.id)
        question, model = (
            exercise.fill(text.replace("<<student.id>>", "…"), seed) for text in (question, model)
        )
        model = "\n\n".join(filter(None, [model, _method(exercise, seed)]))
        listed = [(exercise.fill(text, seed), weight) for text, weight in listed]
    if not (total := sum(weight for _, weight in listed)):
        listed, total = [("Right and complete.", 1.0)], 1.0
    steps = tuple(RubricStep(text, weight / total) for text, weight in listed)
    return Rubric(question, model, steps, grading["points"])
