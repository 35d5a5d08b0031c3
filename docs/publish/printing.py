"""The book and the problem sheets, as PDF: pandoc turns Markdown into Typst, which sets it."""

import json
import re
from pathlib import Path

import matplotlib
import pypandoc
import typst

from docs.publish import AUTHOR, ROOT, STATIC, TITLE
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
from docs.publish.links import relinked
from docs.publish.repository import Repository
from gcmc_teach.syllabus import LESSONS, Lesson

_MARKDOWN = "commonmark+pipe_tables+tex_math_dollars+raw_attribute+attributes"
_CHAPTERS = {f"notebooks/{lesson.stem}.ipynb": f"#lesson-{lesson.number}" for lesson in LESSONS}
_CHAPTERS["docs/glossary.md"] = "#the-glossary"


def _raw(code: str) -> str:
    return fenced(code, "{=typst}")


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _labelled(chapter: str, label: str) -> str:
    title, rest = chapter.split("\n", 1)
    return f"{title} {{{label}}}\n{rest}"


def _block(block: Block) -> str:
    match block:
        case Prose(text):
            return text
        case Code(source):
            return fenced(source, "python")
        case Output(_, html) if html.startswith("<table"):
            return _raw(pypandoc.convert_text(html, "typst", "html"))
        case Output(text):
            return _raw(f"#printed({_string(text.rstrip())})")
        case Picture(file, alt, note):
            return _raw(f"#picture({_string('/' + file)}, {_string(alt)}, {_string(note)})")
        case Task():
            return block.statement()


def _set(markdown: str, opening: str, site: Path, file: Path) -> None:
    """Write a PDF. A formula that pandoc cannot read is an error, as is any warning from Typst."""
    body = pypandoc.convert_text(
        markdown, "typst", _MARKDOWN, ["--fail-if-warnings", "--wrap=none"]
    )
    source = "\n".join([(STATIC / "print.typ").read_text("utf-8"), opening, body])
    fonts = [str(Path(matplotlib.get_data_path(), "fonts", "ttf"))]  # for rare symbols
    pdf, warnings = typst.compile_with_warnings(
        source.encode(), root=str(site), font_paths=fonts, ignore_system_fonts=True
    )
    if warnings:
        raise SystemExit("\n".join(f"{file.name}: {warning.diagnostic}" for warning in warnings))
    file.parent.mkdir(exist_ok=True)
    file.write_bytes(pdf)


def write_book(
    lessons: dict[Lesson, list[Passage]], site: Path, name: str, repository: Repository | None
) -> None:
    """Every lesson, then the hints, the solutions and the glossary."""

    def new(path: str, anchor: str) -> str | None:
        return _CHAPTERS.get(path) or repository and repository.source(path) + anchor

    parts = [
        _labelled("\n\n".join(map(_block, blocks_of(passages))), f"#lesson-{lesson.number}")
        for lesson, passages in lessons.items()
    ]
    tasks = [task for passages in lessons.values() for task in tasks_of(passages)]
    parts.append("# Hints")
    for task in tasks:
        hints = (f"**{task.number}, hint {k}.** {text}" for k, text in enumerate(task.hints(), 1))
        parts += hints
    parts.append("# Solutions")
    solved = [task for task in tasks if task.solution()]
    parts += [f"### {task.number}: {task.exercise.title}\n\n{task.solution()}" for task in solved]
    glossary = _labelled((ROOT / "docs" / "glossary.md").read_text("utf-8"), "#the-glossary")
    text = relinked("\n\n".join(parts), "notebooks", new) + "\n\n" + relinked(glossary, "docs", new)
    text = re.sub(r"(?m)^Next: .*$|\[([^][]+)\]\(#(?!lesson-|the-glossary)[\w-]+\)", r"\1", text)
    text = re.sub(r"\[(\d\d)\. ", r"[\1 ", text)  # which Typst would take for a list
    _set(text, f"#show: book.with({_string(TITLE)}, {_string(AUTHOR)})", site, site / name)


def write_sheet(lesson: Lesson, passages: list[Passage], site: Path, name: str) -> None:
    """A lesson's exercises, each with what it needs from the lesson and with room to answer."""
    parts = [
        f"{task.statement(context=True)}\n\n{_raw(f'#room({task.exercise.difficulty})')}"
        for task in tasks_of(passages)
    ]
    if parts:
        title = _string(f"Problem sheet: {lesson.heading}")
        text = relinked("\n\n".join(parts), "notebooks", lambda *_: None)
        _set(text, f"#show: sheet.with({_string(TITLE)}, {title})", site, site / name)
