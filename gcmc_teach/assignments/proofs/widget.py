"""The marking page's side in Python. The browser is sent no student's name or id."""

import re
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Any

import anywidget

from gcmc_teach.assignments.grading.gradebook import CellMark
from gcmc_teach.assignments.proofs.pile import OpenProof, Pile
from gcmc_teach.assignments.proofs.rubric import ProofMark, split_comment
from gcmc_teach.assignments.typesetting import as_typed, pictures, typeset, typeset_plain
from gcmc_teach.errors import InputError
from gcmc_teach.explorer.scene_widget import joined

_SCRIPTS = Path(__file__).with_name("js")


def _state(mark: CellMark) -> str:
    return "marked" if mark.by_hand is not None else "begun" if mark.comment else "waiting"


class Desk:
    """One marker's place in the pile. Two tabs may share a kernel, so each has its own."""

    def __init__(self, pile: Pile) -> None:
        self._pile = pile
        self._proof: OpenProof | None = None

    def show(self, question: int | None = None, place: int = 0, waiting: bool = False) -> Any:
        """Open the proof at this place, or with `waiting` the first from there that has no mark.

        Without a question, it is the first that has proofs left.
        """
        every = list(self._pile.marks().values())
        left = [sum(mark.by_hand is None for mark in marks.values()) for marks in every]
        if question is None:
            question = next((number for number, count in enumerate(left) if count), 0)
        marks = every[question]
        states = list(map(_state, marks.values()))
        said = (split_comment(mark.comment)[2].splitlines() for mark in marks.values())
        comments = Counter(line for lines in said for line in dict.fromkeys(map(str.strip, lines)))
        page = {
            "questions": [
                {"title": self._pile.title(key), "left": count}
                for key, count in zip(self._pile.questions, left, strict=True)
            ],
            "question": question,
            "states": states,
            "comments": [line for line, _ in comments.most_common() if line],
        }
        self._proof = None
        if not marks:
            return page | {"place": 0, "proof": None}
        places = [(place + step) % len(marks) for step in range(len(marks))]
        place = next((p for p in places if not waiting or states[p] != "marked"), places[-1])
        self._proof = self._pile.open(list(marks)[place], self._pile.questions[question])
        return page | {"place": place, "proof": self._shown(self._proof)}

    def _shown(self, proof: OpenProof) -> dict[str, Any]:
        text, rubric = self._pile.anonymous(proof), proof.rubric
        attached = pictures(proof.answer.attachments)
        return {
            "typeset": typeset(text) + attached,
            "typed": as_typed(text) + attached,
            "question": typeset(re.sub(r"\A#+ .*", "", rubric.question)),
            "model": typeset(rubric.model_answer),
            "points": rubric.points,
            "steps": [
                {"html": typeset_plain(step.text), "points": step.share * rubric.points}
                for step in rubric.steps
            ],
            "verdict": asdict(rubric.verdict(proof.seen)),
            "current": proof.is_current,
        }

    def save(self, ticks: list[float], adjustment: float, comment: str, finished: bool) -> None:
        """Save a verdict on the proof that was last shown."""
        if not self._proof:
            raise InputError("no proof is open")
        self._pile.save(self._proof, ProofMark(tuple(ticks), adjustment, comment, finished))


class MarkingPage(anywidget.AnyWidget):
    """Answers the page's requests. It keeps no state, so a saved notebook holds no proof."""

    _esm = joined("marking.js", _SCRIPTS)
    _css = (_SCRIPTS / "marking.css").read_text("utf-8")

    def __init__(self, pile: Pile) -> None:
        super().__init__(layout={"width": "100%", "margin": "0"})
        self._pile = pile
        self._desks: dict[str, Desk] = {}
        self.on_msg(self._receive)

    def _receive(self, _: object, message: dict[str, Any], __: object) -> None:
        desk = self._desks.setdefault(message["tab"], Desk(self._pile))
        reply = {"tab": message["tab"], "ticket": message["ticket"]}
        try:
            action = desk.save if message["action"] == "save" else desk.show
            reply["value"] = action(**message["arguments"])
        except InputError as error:
            reply["error"] = str(error)
        except Exception as error:  # Jupyter would only log it, and the marker would carry on.
            cause = getattr(error, "orig", error)  # The database's own words name no student.
            reply["error"] = f"{type(cause).__name__}: {cause}"
        self.send(reply)
