"""Fetch a student's answers from the notebooks that they saved in earlier lessons."""

import ast
import html
import io
import json
import os
import symtable
from collections.abc import Iterator, Mapping
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.bank import find, reference
from gcmc_teach.exercises.checking import run_check
from gcmc_teach.exercises.kinds import Exercise
from gcmc_teach.exercises.report import panel
from gcmc_teach.exercises.sources import as_python, execute, same_code

__all__ = ["Parts"]


@dataclass(frozen=True, repr=False, eq=False)
class Parts(Mapping[str, Any]):
    """Answers by exercise id. `mine` holds the ids of those that are the student's own."""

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


def _code_cells(path: Path) -> list[tuple[Any, str]]:
    """Each code cell's source, with the id of the exercise that it answers, if any."""
    cells = []
    try:
        for cell in json.loads(path.read_text("utf-8"))["cells"]:
            mark = cell["metadata"].get("gcmc_teach", {})
            if cell["cell_type"] == "code":
                answers = mark.get("exercise") if mark.get("role") == "answer" else None
                cells.append((answers, "".join(cell["source"])))
    except (OSError, ValueError, KeyError, TypeError):  # Not a notebook that can hold an answer.
        return []
    return cells


def _defined_by(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {(alias.asname or alias.name).split(".")[0] for alias in statement.names}
    if isinstance(statement, ast.Assign | ast.AnnAssign):
        names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
        return {name.id for name in names if isinstance(name.ctx, ast.Store)}
    return set()


def _used_by(statement: ast.stmt) -> set[str]:
    """The global names that a statement reads, in its functions too."""
    used: set[str] = set()
    tables = [symtable.symtable(ast.unparse(statement), "cell", "exec")]
    for table in tables:
        tables += table.get_children()
        used |= {s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced()}
    return used


def _needed(cells: list[str], names: set[str]) -> list[str]:
    """The imports, definitions and assignments that the last cell's names depend on, in order."""
    statements: list[ast.stmt] = []
    for cell in cells[:-1]:
        with suppress(SyntaxError):
            statements += ast.parse(as_python(cell)).body
    statements += ast.parse(as_python(cells[-1])).body
    kept: set[int] = set()
    wanted = [(name, len(statements)) for name in names]
    for name, before in wanted:
        found = [i for i in range(before) if name in _defined_by(statements[i])]
        if found and found[-1] not in kept:
            kept.add(index := found[-1])
            # A function looks its names up when it is called, which is after every cell has run.
            late = isinstance(statements[index], ast.FunctionDef | ast.ClassDef)
            places = [index, len(statements)] if late else [index]
            wanted += [(used, place) for used in _used_by(statements[index]) for place in places]
    return [ast.unparse(statements[index]) for index in sorted(kept)]


def _own_answer(exercise: Exercise, notebooks: Mapping[Path, list[Any]]) -> tuple[Any, str]:
    """The student's answer, from the newest notebook where it passes, or None and the reason."""
    reasons = []
    for path, cells in notebooks.items():
        position = next((i for i, (name, _) in enumerate(cells) if name == exercise.id), None)
        if position is None:
            continue
        sources = [exercise.fill(exercise.preamble), *(text for _, text in cells[: position + 1])]
        if same_code(sources[-1], exercise.fill(exercise.stub)):
            reasons.append((1, f"not attempted in {path.name}"))
            continue
        namespace: dict[str, Any] = {"__name__": "__main__"}
        try:
            with redirect_stdout(io.StringIO()):
                for statement in _needed(sources, set(exercise.names)):
                    execute(statement, namespace, path.name)
        except Exception as error:
            reasons.append((0, f"yours in {path.name} does not run: {error!r}"))
            continue
        if missing := [name for name in exercise.names if name not in namespace]:
            reasons.append((0, f"yours in {path.name} does not define {missing[0]}"))
            continue
        answers = [namespace[name] for name in exercise.names]
        report = run_check(exercise, answers)
        if report.passed:
            return answers[0] if len(answers) == 1 else tuple(answers), f"yours, from {path.name}"
        reasons.append((0, f"yours in {path.name} fails its check: {report.message}"))
    return None, min(reasons)[1] if reasons else "no notebook in this folder has it"


def my_answers(*exercise_ids: str, folder: str | os.PathLike[str] = ".") -> Parts:
    """Your saved answers to these exercises, by id, from the notebooks in `folder`.

    The notebooks are only read. Of their code, only the answer runs, with the imports,
    definitions and assignments above it that it uses. Where your answer is missing or fails its
    check, the worked solution stands in, and the result says so when it is displayed.
    """
    if not Path(folder).is_dir():
        raise InputError(f"there is no folder {os.fspath(folder)!r}")
    paths = [path for path in Path(folder).glob("*.ipynb") if path.is_file()]
    paths.sort(key=lambda path: path.stat().st_mtime, reverse=True)
    notebooks = {path: _code_cells(path) for path in paths}
    answers, mine, notes = {}, [], {}
    for name in dict.fromkeys(exercise_ids):
        answers[name], notes[name] = _own_answer(find(name), notebooks)
        if answers[name] is None:
            answers[name], notes[name] = reference(name), f"the package's ({notes[name]})"
        else:
            mine.append(name)
    return Parts(answers, tuple(mine), notes)
