"""The lecturer's side of an assignment: its cells, with their hidden tests, points and rubrics."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from gcmc_teach.assignments.course_file import load_private
from gcmc_teach.assignments.variants import grade_id
from gcmc_teach.errors import InputError
from gcmc_teach.exercises.marks import Cell, mark, parse_notebook
from gcmc_teach.runtime.digest import digest

if TYPE_CHECKING:  # nbgrader takes seconds to import, and the processes that mark do without it.
    from gcmc_teach.assignments.settings import Settings


@dataclass(frozen=True)
class MarkScheme:
    """All that marking needs, other than a submission and its variant.

    Each cell has a `name`, and an answer cell holds its stub. `data` is the folder whose other
    files lie beside the notebooks. `seconds` is the limit for one cell.
    """

    notebooks: dict[str, list[Cell]]
    data: Path
    private: tuple[Path, ...]
    seconds: float

    @property
    def automatic_points(self) -> float:
        cells = (cell for cells in self.notebooks.values() for cell in cells)
        tests = (cell for cell in cells if has_flag(cell, "grade") and not is_by_hand(cell))
        return sum(mark(cell, "nbgrader")["points"] for cell in tests)

    def digest(self) -> str:
        """Changes with anything here that a result depends on."""
        files = [*self.private, *filter(Path.is_file, sorted(self.data.rglob("[!.]*")))]
        contents = [digest(path.read_bytes()) for path in files if path.suffix != ".ipynb"]
        return digest(json.dumps([self.notebooks, self.seconds, contents], sort_keys=True), 16)


def has_flag(cell: Cell, *flags: str) -> bool:
    """Whether nbgrader knows the cell as any of "grade", "solution" and "task"."""
    return any(mark(cell, "nbgrader").get(flag) for flag in flags)


def is_by_hand(cell: Cell) -> bool:
    """Whether a person gives the cell's points."""
    return has_flag(cell, "task") or (has_flag(cell, "grade") and has_flag(cell, "solution"))


def rubric_in(source: str) -> str:
    """The rubric and the model answer, from the lecturer's version of a proof's cell."""
    return re.sub(r"(?m)^.*(BEGIN|END) SOLUTION.*$", "", source).strip()


def recorded_scheme(settings: "Settings", assignment: str) -> MarkScheme:
    """The assignment as the gradebook has it, in the order of `source/`."""
    source, notebooks = settings.folder("source") / assignment, {}
    with settings.gradebook() as book:
        for notebook in book.find_assignment(assignment).notebooks:
            texts = {cell.name: cell.source for cell in notebook.source_cells}
            points = {c.name: c.max_score for c in (*notebook.grade_cells, *notebook.task_cells)}
            path = source / f"{notebook.name}.ipynb"
            cells = parse_notebook(path.read_bytes())["cells"]
            if missing := points.keys() - set(map(grade_id, cells)):
                raise InputError(f"{path} has lost the cell {min(missing)}, which carries points")
            notebooks[notebook.name] = [_recorded(cell, texts, points) for cell in cells]
    seconds = settings.config.Execute.get("timeout", 30) or 360
    return MarkScheme(notebooks, source, tuple(load_private(settings.root)), seconds)


def _recorded(cell: Cell, texts: dict[str, str], points: dict[str, float]) -> Cell:
    name = grade_id(cell)
    grading = mark(cell, "nbgrader") | {"grade": name in points and not has_flag(cell, "task")}
    return {
        "name": name or cell.get("id") or digest(cell["source"], 8),
        "cell_type": cell["cell_type"],
        "source": texts.get(name, cell["source"]),
        "metadata": {"nbgrader": grading | {"points": points.get(name, 0)}} if name else {},
        "rubric": rubric_in(cell["source"]) if is_by_hand(cell) else "",
    }
