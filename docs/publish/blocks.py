"""A lesson as a list of blocks, from which the site, the book and the slides are all written."""

import base64
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from nbformat import NotebookNode

from docs.publish.running import INDEX, notebook_of
from gcmc_teach.exercises.bank import find
from gcmc_teach.exercises.kinds import Exercise, Proof
from gcmc_teach.exercises.marks import role_of
from gcmc_teach.exercises.sync import heading
from gcmc_teach.explorer.output import EMPTY_SPARE
from gcmc_teach.syllabus import Lesson

#: The folder of the site that holds the pictures.
FIGURES = "figures"
#: The tag of a cell that is about working in JupyterLab, and makes no sense elsewhere.
_NOTEBOOK_ONLY = "notebook-only"
_PANEL = "work.panel()"
#: The calls whose output lists what a student has not yet attempted.
_ABOUT_ANSWERS = ("exercises.my_answers(", "mine.take(")


@dataclass(frozen=True)
class Prose:
    text: str


@dataclass(frozen=True)
class Code:
    source: str


@dataclass(frozen=True)
class Output:
    """What a cell printed or showed. It has `html` if it is more than plain text."""

    text: str
    html: str = ""


@dataclass(frozen=True)
class Picture:
    """`file` is within the site. An explorer has a `note`, and the file of its `opening`."""

    file: str
    alt: str
    note: str = ""
    opening: str = ""
    #: Of any other figure: the words at its top, and where its panels lie (`scene_figure`).
    heading: str = ""
    panels: str = ""


@dataclass(frozen=True)
class Task:
    """An exercise, with its texts as Markdown."""

    exercise: Exercise
    number: str

    def statement(self, context: bool = False) -> str:
        """The heading, the prompt and the stub. `context` adds what the lesson would have said."""
        task = self.exercise
        parts = [heading(task, self.number), task.context * context, task.prompt]
        if not isinstance(task, Proof):
            parts.append(fenced(task.stub, "python"))
        return task.fill("\n\n".join(filter(None, parts)))

    def hints(self) -> list[str]:
        return list(map(self.exercise.fill, self.exercise.hints))

    def solution(self) -> str:
        task = self.exercise
        code = fenced(task.solution, "python") if task.solution else ""
        return task.fill(f"{code}\n\n{task.explanation}".strip())


Block: TypeAlias = Prose | Code | Output | Picture | Task


@dataclass(frozen=True)
class Passage:
    """One cell. `slide` is "slide" if it starts a slide, "fragment" if it joins one, or empty."""

    blocks: list[Block]
    slide: str


def fenced(text: str, language: str = "text") -> str:
    """A Markdown code block."""
    return f"````{language}\n{text.rstrip()}\n````"


def _code(cell: NotebookNode, stem: str, note: str | None, site: Path) -> Iterator[Block]:
    source, outputs = cell.source.strip(), list(cell.outputs)
    if source.endswith(_PANEL):
        source, outputs = source.removesuffix(_PANEL).strip(), outputs[:-2]
    if any(call in source for call in _ABOUT_ANSWERS):
        outputs = []
    yield Code(source)
    for k, output in enumerate(outputs):
        data = output.get("data", {})
        if "image/png" in data:
            about = output.metadata["image/png"]
            alt, layout = about["alt"], {k: about.get(k, "") for k in ("heading", "panels")}
            if note is not None and data["text/plain"].startswith("<Explorer: "):
                yield Picture(f"{stem}.png", alt, note, f"{stem}.bin")
            else:
                (site / f"{stem}-{k}.png").write_bytes(base64.b64decode(data["image/png"]))
                yield Picture(f"{stem}-{k}.png", alt, **layout)
        elif "text/markdown" in data:
            yield Prose(data["text/markdown"])
        elif data.get("text/html") != EMPTY_SPARE:
            yield Output(
                output.get("text") or data.get("text/plain", ""), data.get("text/html", "")
            )


def read_lesson(lesson: Lesson, site: Path) -> list[Passage]:
    """The lesson's cells. Their pictures go to `site`, where its explorers must already be."""
    folder = f"{FIGURES}/{lesson.stem}"
    notes = json.loads((site / folder / INDEX).read_bytes())
    passages, tasks = [], 0
    for place, cell in enumerate(notebook_of(lesson).cells):
        if _NOTEBOOK_ONLY in cell.metadata.get("tags", ()):
            continue
        exercise, role = role_of(cell)
        blocks: list[Block] = []
        if role == "prompt":
            tasks += 1
            blocks.append(Task(find(exercise), lesson.exercise_number(tasks)))
        elif cell.cell_type == "markdown" and not exercise:
            blocks.append(Prose(cell.source))
        elif cell.cell_type == "code" and not exercise:
            blocks += _code(cell, f"{folder}/{place}", notes.get(str(place)), site)
        passages.append(Passage(blocks, cell.metadata.get("slideshow", {}).get("slide_type", "")))
    return passages


def blocks_of(passages: list[Passage]) -> list[Block]:
    """All the blocks, in order."""
    return [block for passage in passages for block in passage.blocks]


def tasks_of(passages: list[Passage]) -> list[Task]:
    """The exercises, in order."""
    return [block for block in blocks_of(passages) if isinstance(block, Task)]
