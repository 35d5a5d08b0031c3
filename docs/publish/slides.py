"""A lesson's marked cells as slides: one HTML file that holds all that it needs."""

import re
from base64 import b64encode
from functools import cache
from html import escape
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from docs.publish import KATEX, STATIC, TITLE
from docs.publish.blocks import Block, Code, Output, Passage, Picture, Prose, Task
from docs.publish.links import relinked
from gcmc_teach.explorer.scene_widget import SCRIPTS
from gcmc_teach.syllabus import Lesson

_MARKDOWN = MarkdownIt("commonmark").enable("table")
_MARKDOWN.use(dollarmath_plugin, allow_labels=False, double_inline=True)
_HEADING = re.compile(r"(?m)^#{2,3} (?!Exercise)(.*)")
#: Beside more words than this, a figure gets a slide of its own.
_BESIDE_A_FIGURE = 45


def _embedded(file: Path, kind: str) -> str:
    return f"data:{kind};base64,{b64encode(file.read_bytes()).decode()}"


@cache
def _styles_and_scripts() -> tuple[str, str]:
    formulas = re.sub(
        r"src:url\((fonts/[\w-]+\.woff2)\)[^;}]*",
        lambda match: f"src:url({_embedded(KATEX / match[1], 'font/woff2')})",
        (KATEX / "katex.min.css").read_text("utf-8"),
    )
    files = (SCRIPTS / "scene.css", STATIC / "figure.css", STATIC / "slides.css")
    sheets = [file.read_text("utf-8") for file in files]
    scripts = (KATEX / "katex.min.js", STATIC / "formulas.js", STATIC / "slides.js")
    return (
        "\n".join([formulas, HtmlFormatter().get_style_defs(".highlight"), *sheets]),
        "".join(f"<script>{file.read_text('utf-8')}</script>" for file in scripts),
    )


def _prose(text: str) -> str:
    return _MARKDOWN.render(relinked(text, "notebooks", lambda *_: None))


def _block(block: Block, site: Path) -> str:
    match block:
        case Prose(text):
            return _prose(text)
        case Code(source):
            return highlight(source, PythonLexer(), HtmlFormatter())
        case Output(text, html):
            return html or f"<pre>{escape(text.rstrip())}</pre>"
        case Picture(file, alt, _, opening):
            live = f' data-slide data-opening="../{opening}"' * bool(opening)
            source = _embedded(site / file, "image/png")
            return f'<figure{live}><img src="{source}" alt="{escape(alt)}"></figure>'
        case Task():
            return _prose(block.statement())


def _words(html: str) -> int:
    return len(re.sub(r"<[^>]*>", " ", html).split())


def _slides(passages: list[Passage], site: Path) -> list[str]:
    """A slide that has no heading takes its section's. A cell with a result hides its code."""
    slides: list[str] = []
    section = ""
    for passage in passages:
        shown = passage.blocks
        if any(isinstance(b, Picture) or isinstance(b, Output) and b.html for b in shown):
            shown = [block for block in shown if not isinstance(block, Code)]
        marked = passage.slide in ("slide", "fragment")
        html = "".join(_block(block, site) for block in shown) if marked else ""
        joined = "".join([*slides[-1:], html])
        crowded = "<figure" in joined and _words(joined) > _BESIDE_A_FIGURE
        if passage.slide == "fragment" and slides and not crowded:
            slides[-1] += html
        elif html:
            slides.append(html if re.match(r"<h\d", html) else _prose(f"## {section}") + html)
        for block in passage.blocks:
            if isinstance(block, Prose):
                section = [section, *_HEADING.findall(block.text)][-1]
    return slides


def write_slides(lesson: Lesson, passages: list[Passage], site: Path, name: str) -> None:
    """Write the slides, if the lesson marks any."""
    if not (slides := _slides(passages, site)):
        return
    title, (styles, scripts) = escape(lesson.title), _styles_and_scripts()
    opening = f'<p class="course">{TITLE}, lesson {lesson.number}</p><h1>{title}</h1>'
    sections = "\n".join(
        f'<section data-place="{title} · {k} / {len(slides) + 1}"><div>{html}</div></section>'
        for k, html in enumerate([opening, *slides], 1)
    )
    (site / name).parent.mkdir(exist_ok=True)
    (site / name).write_text(
        f'<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>{title}</title>'
        '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
        f"<style>{styles}</style>\n<main>{sections}</main>\n"
        '<nav><button aria-label="previous slide">‹</button>'
        f'<button aria-label="next slide">›</button></nav>{scripts}</html>\n',
        "utf-8",
    )
