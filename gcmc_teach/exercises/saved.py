"""Fetch a student's answers, to build on them."""

import html
import os
import pickle
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.bank import find, reference
from gcmc_teach.exercises.replay import reading
from gcmc_teach.exercises.report import panel
from gcmc_teach.exercises.student import latest_checks
from gcmc_teach.exercises.verdicts import verdicts


@dataclass(frozen=True, repr=False, eq=False)
class Parts(Mapping[str, Any]):
    """Answers by exercise id, as `my_answers` returns them.

    Attributes
    ----------
    answers : mapping
        Each exercise's answer: one object, or a tuple if the exercise asks for several.
    mine : tuple of str
        The ids of the answers that are the student's own.
    notes : mapping
        For each id, where its answer came from, or why the worked solution stands in.
    """

    answers: Mapping[str, Any]
    mine: tuple[str, ...]
    notes: Mapping[str, str]

    def __getitem__(self, exercise_id: str) -> Any:
        return self.answers[exercise_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self.answers)

    def __len__(self) -> int:
        return len(self.answers)

    def _lines(self) -> Iterator[str]:
        yield f"Your own parts: {len(self.mine)} of {len(self)}."
        for name, note in self.notes.items():
            yield f"{'✓' if name in self.mine else '○'} {name}: {note}"
        if len(self.mine) < len(self):
            yield "Only saved work is seen: save a lesson, then run this cell again."

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        first, *rest = map(html.escape, self._lines())
        colour = "#009E73" if len(self.mine) == len(self) else "#999999"
        return panel("<br>".join([f"<b>{first}</b>", *rest]), colour)


def my_answers(*exercise_ids: str, folder: str | os.PathLike[str] = ".") -> Parts:
    """Your answers to these exercises, from this notebook and your saved ones.

    An answer is what its check was given. If the check has been run in this kernel, the latest
    run counts. Otherwise the saved notebook is run from the top as far as the check, in another
    process and in a copy of the folder. That takes a few seconds, and is then remembered.

    Parameters
    ----------
    *exercise_ids : str
        The exercises, as `exercises.check` names them.
    folder : path
        Where the notebooks are. An assignment may also be in a subfolder of it.

    Returns
    -------
    Parts
        The answers by id. Where yours is missing or fails its check, the worked solution stands
        in, and the result says so when it is displayed.

    Raises
    ------
    InputError
        If there is no such folder or exercise, or the exercise is a proof.

    Examples
    --------
    >>> parts = my_answers("rounding-step")
    >>> callable(parts["rounding-step"])
    True
    """
    if not Path(folder).is_dir():
        raise InputError(f"there is no folder {os.fspath(folder)!r}")
    wanted, place = {name: find(name) for name in exercise_ids}, Path(folder).resolve()
    here = latest_checks if place == Path.cwd().resolve() else {}
    with reading(place) as place:
        saved = verdicts(place, [wanted[name] for name in wanted if name not in here])
    answers, notes = {}, {}
    for name in wanted:
        if name in here:
            report, answer = here[name]
            notes[name] = f"yours in this notebook fails its check: {report.message}"
            if report.passed:
                answers[name] = answer[0] if len(answer) == 1 else answer
                notes[name] = "yours, from this notebook"
            continue
        state, notes[name], pickled = saved[name]
        if state == "solved" and wanted[name].names:
            try:
                answers[name] = pickle.loads(pickled)
            except Exception:
                notes[name] += ", passes, but uses something that cannot be copied here"
    mine = tuple(answers)
    for name in wanted.keys() - answers.keys():
        answers[name], notes[name] = reference(name), f"the package's ({notes[name]})"
    return Parts({name: answers[name] for name in wanted}, mine, notes)
