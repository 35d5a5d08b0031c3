"""Writes the site's pages as Markdown for Sphinx, from the README, the manual and the lessons."""

import re
import shutil
from html import escape
from pathlib import Path

from PIL import Image

from docs.publish import ROOT, TITLE
from docs.publish.blocks import (
    Block,
    Code,
    Output,
    Passage,
    Picture,
    Prose,
    Task,
    blocks_of,
    fenced,
    tasks_of,
)
from docs.publish.links import for_site
from docs.publish.panels import stacked
from docs.publish.reference import reference_pages
from docs.publish.repository import Repository, without_badge
from gcmc_teach.syllabus import LESSONS, Lesson

BOOK = "course.pdf"
_LECTURE_ROOM = "lecture-room"
_RECORDING = re.compile(r"^!\[[^]]*\]\(docs/board\.gif\)$", re.MULTILINE)


def sheet_file(lesson: Lesson) -> str:
    """Where in the site a lesson's problem sheet is."""
    return f"sheets/{lesson.stem}.pdf"


def slides_file(lesson: Lesson) -> str:
    """Where in the site a lesson's slides are."""
    return f"slides/{lesson.stem}.html"


def _link(words: str, address: str) -> str:
    return f'<a href="{escape(address)}">{words}</a>'


def _folded(summary: str, markdown: str) -> str:
    return f'<details class="fold">\n<summary>{summary}</summary>\n\n{markdown}\n\n</details>'


class Pages:
    """`site` holds the pictures, and will hold the pages."""

    def __init__(
        self, lessons: dict[Lesson, list[Passage]], site: Path, repository: Repository | None
    ) -> None:
        self.lessons, self.site, self.repository = lessons, site, repository

    def _figure(self, picture: Picture, up: str) -> str:
        with Image.open(self.site / picture.file) as file:
            size = f'width="{file.width}" height="{file.height}"'
        image = f'<img src="{up}{picture.file}" alt="{escape(picture.alt)}" {size} loading="lazy">'
        note = f"<figcaption>{escape(picture.note)}</figcaption>" * bool(picture.note)
        live = f' data-opening="{up}{picture.opening}"' * bool(picture.opening)
        if picture.panels:
            image += stacked(picture, self.site, up)
        return f'<figure class="still"{live}>{image}{note}</figure>'

    def _block(self, block: Block) -> str:
        match block:
            case Prose(text):
                return text
            case Code(source):
                return fenced(source, "python")
            case Output(text, ""):
                return f"````{{code-block}} text\n:class: printed\n\n{text.rstrip()}\n````"
            case Output(_, html):
                return f'````{{raw}} html\n<div class="shown" tabindex="0">{html}</div>\n````'
            case Picture():
                return self._figure(block, "../")
            case Task():
                hints = [_folded(f"Hint {k}", hint) for k, hint in enumerate(block.hints(), 1)]
                solution = [_folded("Solution", text)] if (text := block.solution()) else []
                return "\n\n".join([block.statement(), *hints, *solution])

    def _extras(self, lesson: Lesson, up: str) -> list[str]:
        """Links to the lesson's other forms. An empty one is a form that it lacks."""
        passages = self.lessons[lesson]
        return [
            _link("Open on Binder", self.repository.binder(lesson.stem)) if self.repository else "",
            _link("Problem sheet", up + sheet_file(lesson)) * bool(tasks_of(passages)),
            _link("Slides", up + slides_file(lesson)) * any(p.slide for p in passages),
        ]

    def _lesson(self, lesson: Lesson) -> str:
        text = "\n\n".join(map(self._block, blocks_of(self.lessons[lesson])))
        title, rest = text.split("\n", 1)
        extras = " ".join(filter(None, self._extras(lesson, "../")))
        return f'{title}\n\n<p class="extras">{extras}</p>\n\n{rest}'

    def _lecture_room(self) -> str:
        rows = [
            f"| [{x.heading}](notebooks/{x.stem}.ipynb) | {' | '.join(extras)} |"
            for x in self.lessons
            if any(extras := self._extras(x, "")[1:])
        ]
        book = _link("The whole course as one PDF", BOOK)
        return "\n".join([
            "# The book, problem sheets and slides\n",
            f"{book} has every lesson, with the hints and solutions at the back. A problem sheet "
            "has one lesson's exercises and room to answer them. Each set of slides is one file, "
            "which you can save and show offline. The arrow keys turn its pages.\n",
            "| lesson | to print | to show |\n|---|---|---|",
            *rows,
        ])  # fmt: skip

    def _front(self, readme: str, contents: dict[str, list[str]]) -> str:
        tour = LESSONS[0]
        board = next(b for b in blocks_of(self.lessons[tour]) if isinstance(b, Picture))
        links = [
            _link("Start the tour", f"notebooks/{tour.stem}.html"),
            _link("The book (PDF)", BOOK),
            _link("Problem sheets", _LECTURE_ROOM + ".html"),
            _link("Slides", _LECTURE_ROOM + ".html"),
        ]
        top = f'<p class="extras">{" ".join(links)}</p>\n\n{self._figure(board, "")}'
        text = _RECORDING.sub(lambda _: top, without_badge(readme))
        trees = [
            "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```"])
            for caption, pages in contents.items()
        ]
        return "\n\n".join([f"---\nhide-toc: true\n---\n# {TITLE}", text.split("\n", 1)[1], *trees])

    def write(self, folder: Path) -> None:
        """Fill `folder` with the sources for Sphinx."""
        shutil.copytree(ROOT / "docs" / "pictures", folder / "docs" / "pictures")
        readme = (ROOT / "README.md").read_text("utf-8")
        listed = re.findall(r"(?m)^\| \[[^]]+\]\((docs/[\w-]+\.md)\)", readme)
        listed += sorted(f"docs/{page.name}" for page in (ROOT / "docs").glob("*.md"))
        lessons = {f"notebooks/{x.stem}.md": self._lesson(x) for x in self.lessons}
        manual = {page: (ROOT / page).read_text("utf-8") for page in listed}
        manual[_LECTURE_ROOM + ".md"] = self._lecture_room()
        reference = reference_pages()
        parts = {"Lessons": lessons, "Manual": manual, "Reference": reference}
        front = self._front(readme, {caption: list(pages) for caption, pages in parts.items()})
        for name, text in {"index.md": front, **lessons, **manual, **reference}.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            linked = for_site(text, name.rpartition("/")[0], self.repository)
            (folder / name).write_text(linked + "\n", "utf-8")
