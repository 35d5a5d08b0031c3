"""The lessons, in order. Each is a folder of `lessons/` whose `lesson.toml` names its notebook."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).with_name("lessons")


class Lesson(NamedTuple):
    """A lesson: `notebooks/<stem>.ipynb`, paired with `gcmc_teach.lessons.<module>`."""

    number: int
    stem: str
    title: str
    module: str


def is_checker(name: str) -> bool:
    """Whether this dotted name lies in a module that holds exercises, or judges or marks them."""
    places = r"exercises|assignments|lessons\.\w+\.(exercises|credit|judge)\w*"
    return bool(re.match(rf"gcmc_teach\.({places})(\.|$)", name))


def _read(path: Path) -> Lesson:
    entry = tomllib.loads(path.read_text("utf-8"))
    return Lesson(int(entry["notebook"][:2]), entry["notebook"], entry["title"], path.parent.name)


LESSONS = tuple(sorted(map(_read, FOLDER.glob("*/lesson.toml"))))
