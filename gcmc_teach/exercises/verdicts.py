"""What each exercise's own check says of a folder's saved notebooks, run from the top.

Cells are read only to save time: to pass over an exercise that is as the course left it, and to
stop after its last check. The verdict is the check's, and is kept until what led to it changes.
"""

import os
import pickle
import re
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import get_args

from gcmc_teach.exercises import private
from gcmc_teach.exercises.kinds import Exercise
from gcmc_teach.exercises.marks import (
    Cell,
    check_call,
    holds_stub,
    parse_notebook,
    proof_cells,
    role_of,
)
from gcmc_teach.exercises.replay import (
    PACKAGE,
    Replay,
    State,
    Verdict,
    memory_folder,
    replay,
    waiting,
)
from gcmc_teach.exercises.scratch import BACKUPS, fingerprints
from gcmc_teach.exercises.sources import same_code
from gcmc_teach.runtime.atomic import write_file
from gcmc_teach.runtime.digest import digest

#: The best first.
STATES: tuple[State, ...] = get_args(State)
_KEPT_SECONDS = 30 * 24 * 3600
#: A check cell with nothing typed into it but, perhaps, other names or options.
_ONLY_A_CHECK = re.compile(r'(exercises\.check|visible_test)\("[\w-]+"[^()\n]*\)')


def saved_notebooks(folder: Path) -> dict[str, list[Cell]]:
    """The cells of the folder's notebooks, and of the assignments one level down, newest first."""
    paths = [*folder.glob("*.ipynb"), *folder.glob("[!.]*/assignment*.ipynb")]
    paths = [path for path in paths if path.is_file() and path.parent != folder / BACKUPS]
    notebooks, reached = {}, waiting()
    for path in sorted(paths, key=lambda path: path.stat().st_mtime, reverse=True):
        with suppress(OSError, ValueError):  # Not a notebook that can hold an answer.
            cells = parse_notebook(path.read_bytes())["cells"]
            notebooks[path.relative_to(folder).as_posix()] = cells[: reached.get(path)]
    return notebooks


def _code(cells: list[Cell]) -> dict[int, str]:
    return {i: cell["source"] for i, cell in enumerate(cells) if cell["cell_type"] == "code"}


def _is_stub(exercise: Exercise, cell: Cell) -> bool:
    return holds_stub(cell) or same_code(cell["source"], exercise.fill(exercise.stub))


def _with_a_check(exercise: Exercise, cells: list[Cell]) -> list[Cell]:
    """The cells, and a check under the answer if the student has deleted the lesson's."""
    roles = [role_of(cell) for cell in cells]
    if (exercise.id, "answer") not in roles or _checks(exercise, cells):
        return cells
    place = max(i for i, role in enumerate(roles) if role == (exercise.id, "answer"))
    if _is_stub(exercise, cells[place]) or "nbgrader" in cells[place]["metadata"]:
        return cells
    source = f"{cells[place]['source']}\nfrom gcmc_teach import exercises\n{check_call(exercise)}"
    return [*cells[:place], cells[place] | {"source": source}, *cells[place + 1 :]]


def _checks(exercise: Exercise, cells: list[Cell]) -> list[int]:
    """The places of the cells that may call the exercise's check."""
    call = re.compile(rf"""(?m)^[^#\n]*(check|visible_test)\(\s*["']{exercise.id}["']""")
    return [place for place, source in _code(cells).items() if call.search(source)]


def _is_untouched(exercise: Exercise, cells: list[Cell], place: int) -> bool:
    """Whether the check at this place is the course's, and follows the stub directly."""
    source = cells[place]["source"].strip()
    above = [cell for cell in cells[:place] if cell["cell_type"] == "code"][-1:]
    arguments = re.sub(r", \w+=.*|\)$", "", source.partition("(")[2]).split(", ")
    return (
        bool(_ONLY_A_CHECK.fullmatch(source))
        and arguments[1:] == list(exercise.names)
        and [role_of(cell) for cell in above] == [(exercise.id, "answer")]
        and _is_stub(exercise, above[0])
    )


def _verdict(exercise: Exercise, cells: list[Cell], checks: list[int], run: Replay) -> Verdict:
    """The best that a check said. If none saw an attempt, the error that prevented it."""
    said = [verdict for _, name, verdict in run.verdicts if name == exercise.id]
    best = min(reversed(said), key=_rank, default=Verdict("untouched"))
    if best.state != "untouched":
        return best
    own = [i for i, cell in enumerate(cells) if role_of(cell) == (exercise.id, "answer")]
    for place in range(min(own + checks), checks[-1] + 1):
        is_blank = not said and own and not any(cells[i]["source"].strip() for i in own)
        if place in run.errors and not is_blank:
            return Verdict("tried", f"does not run: {run.errors[place]}")
    return best


def _rank(verdict: Verdict) -> int:
    return STATES.index(verdict.state)


@cache
def _software() -> str:
    """A digest that changes with the package, the environment or the private exercises."""
    files = list(PACKAGE.rglob("*.py"))
    files += map(Path, filter(None, os.environ.get(private.VARIABLE, "").split(os.pathsep)))
    sources = sorted((str(f), f.stat().st_mtime_ns) for f in files if f.is_file())
    return digest(repr([sys.version, sys.prefix, sources]))


class _Memory:
    """The verdicts of earlier runs, each filed under a digest of all that it depends on."""

    def __init__(self, folder: Path, notebooks: dict[str, list[Cell]]) -> None:
        self._files = fingerprints(folder)
        self._all_code = repr(sorted((name, _code(cells)) for name, cells in notebooks.items()))

    def _paths(self, exercise: Exercise, name: str, cells: list[Cell]) -> tuple[Path, Path]:
        """Where a verdict is filed if its run read no other notebook, and where if it did."""
        code = repr(list(_code(cells).values()))
        files = {
            file: state
            for file, state in self._files.items()
            if not file.endswith(".ipynb") or Path(file).name in code
        }
        key = repr([_software(), exercise.id, name, code, files])
        return memory_folder() / digest(key), memory_folder() / digest(key + self._all_code)

    def recall(self, exercise: Exercise, name: str, cells: list[Cell]) -> Verdict | None:
        for path in self._paths(exercise, name, cells):
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                return pickle.loads(path.read_bytes())
        return None

    def keep(
        self, exercise: Exercise, name: str, cells: list[Cell], verdict: Verdict, run: Replay
    ) -> None:
        # A module that was missing may have been installed by the next time.
        if not run.is_repeatable or (verdict.state != "solved" and "No module" in repr(run.errors)):
            return
        with suppress(OSError):
            path = self._paths(exercise, name, cells)[run.read_others]
            write_file(path, pickle.dumps(verdict), mode=0o600)
            for old in path.parent.iterdir():
                if old.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    old.unlink()


def _in_notebook(
    folder: Path, name: str, cells: list[Cell], exercises: list[Exercise], memory: _Memory
) -> dict[str, Verdict]:
    """The verdict on each of the exercises that this notebook has."""
    found, checks = {}, {}
    present = {role_of(cell)[0] for cell in cells}
    for exercise in exercises:
        if exercise.id in present:
            found[exercise.id] = Verdict("untouched")
        if not exercise.names:
            if exercise.id in present and proof_cells(cells, exercise.id):
                found[exercise.id] = Verdict("written", "is for a person to read")
            continue
        cells = _with_a_check(exercise, cells) if exercise.id in present else cells
        places = _checks(exercise, cells)
        if not all(_is_untouched(exercise, cells, place) for place in places):
            if known := memory.recall(exercise, name, cells[: places[-1] + 1]):
                found[exercise.id] = known
            else:
                checks[exercise] = places
    if checks:
        end = max(places[-1] for places in checks.values()) + 1
        run = replay(folder, name, _code(cells[:end]), [exercise.id for exercise in checks])
        for exercise, places in checks.items():
            found[exercise.id] = verdict = _verdict(exercise, cells, places, run)
            memory.keep(exercise, name, cells[: places[-1] + 1], verdict, run)
    return found


def verdicts(folder: Path, exercises: Sequence[Exercise]) -> dict[str, Verdict]:
    """The verdict on the newest answer that passes, or else on the one that comes closest."""
    best: dict[str, Verdict] = {}
    notebooks = saved_notebooks(folder) if exercises else {}
    memory = _Memory(folder, notebooks)
    for name, cells in notebooks.items():
        unsolved = [e for e in exercises if e.id not in best or best[e.id].state != "solved"]
        for exercise_id, verdict in _in_notebook(folder, name, cells, unsolved, memory).items():
            if exercise_id not in best or _rank(verdict) < _rank(best[exercise_id]):
                notes = {"solved": f"yours, from {name}", "untouched": f"not attempted in {name}"}
                note = notes.get(verdict.state, f"yours in {name} {verdict.note}")
                best[exercise_id] = verdict._replace(note=note)
    nowhere = Verdict("untouched", "no notebook in this folder has it")
    return {exercise.id: best.get(exercise.id, nowhere) for exercise in exercises}
