"""The lessons in order, and then the project.

Each is a folder of `lessons/` whose `lesson.toml` names its notebook.
"""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).with_name("lessons")
#: The project has no number in its name. This one puts it after every lesson.
_PROJECT = 99


class Lesson(NamedTuple):
    """A lesson: `notebooks/<stem>.ipynb`, paired with `gcmc_teach.lessons.<module>`."""

    number: int
    stem: str
    title: str
    module: str

    @property
    def is_project(self) -> bool:
        return self.number == _PROJECT

    @property
    def label(self) -> str:
        """What stands for it in a file's name: "07", or "project"."""
        return self.stem.partition("_")[0]

    @property
    def name(self) -> str:
        """How a sentence refers to it: "lesson 7", or "the project"."""
        return "the project" if self.is_project else f"lesson {self.number}"

    @property
    def heading(self) -> str:
        """Its line in a list of contents."""
        return self.title if self.is_project else f"{self.label} {self.title}"

    def exercise_number(self, position: int) -> str:
        """Such as "7.2", or "P.2" in the project."""
        return f"{'P' if self.is_project else self.number}.{position}"


def is_checker(name: str) -> bool:
    """Whether this dotted name lies in a module that holds exercises, or judges or marks them."""
    places = r"exercises|assignments|lessons\.\w+\.(exercises|credit|judge)\w*"
    return bool(re.match(rf"gcmc_teach\.({places})(\.|$)", name))


def _read(path: Path) -> Lesson:
    entry = tomllib.loads(path.read_text("utf-8"))
    number = _PROJECT if entry["notebook"] == "project" else int(entry["notebook"][:2])
    return Lesson(number, entry["notebook"], entry["title"], path.parent.name)


LESSONS = tuple(sorted(map(_read, FOLDER.glob("*/lesson.toml"))))
