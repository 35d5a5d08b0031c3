"""Markdown and LaTeX as HTML and MathML that run nothing and fetch nothing, whoever wrote them."""

import re
from collections.abc import Mapping
from functools import lru_cache
from html import escape, unescape
from typing import Any
from xml.etree.ElementTree import Element

import mistune

#: A longer text, or formula, is shown as it was typed.
_LONGEST_TEXT, _LONGEST_FORMULA = 50_000, 5_000
# As in Jupyter, formulas are taken out before the Markdown is read, and none spans a blank line.
_INSIDE = rf"(?:\\.|[^\\\n]|\n(?![ \t]*\n)){{1,{_LONGEST_FORMULA}}}?"
_FORMULA = re.compile(
    r"(?P<code>^ *```(?s:.*?)^ *```|`[^`\n]*`|\\\$)"
    rf"|\$\$(?P<block>{_INSIDE})\$\$|\\\\?\[(?P<bracket>{_INSIDE})\\\\?\]"
    rf"|(?P<environment>\\begin\{{(?P<name>\w+\*?)\}}{_INSIDE}\\end\{{(?P=name)\}})"
    rf"|\$(?P<inline>{_INSIDE})\$|\\\\?\((?P<round>{_INSIDE})\\\\?\)",
    re.MULTILINE,
)
_BRACES = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_DEFINITION = re.compile(rf"\\(?:(?:re)?newcommand|def)\{{?(\\[A-Za-z]+)\}}?(?:\[(\d)\])?{_BRACES}")
_TAGS = re.compile(
    "math|m(i|n|o|text|space|row|frac|sqrt|root|style|sub|sup|subsup|under|over|underover"
    "|table|tr|td|multiscripts|prescripts)"
)
_ATTRIBUTES = re.compile(
    "display|displaystyle|mathvariant|stretchy|fence|form|accent|accentunder|movablelimits"
    "|linethickness|columnalign|width|lspace|rspace|minsize|maxsize"
)
_IMAGES = ("image/png", "image/jpeg", "image/gif", "image/webp")


def _expanded(tex: str, macros: dict[str, tuple[int, str]]) -> str:
    """The formula without the writer's own commands. The converter would expand them for ever."""
    macros |= {name: (int(count or 0), body) for name, count, body in _DEFINITION.findall(tex)}
    tex = _DEFINITION.sub("", tex)
    for name, (count, body) in reversed(macros.items()):
        use = re.compile(re.escape(name) + "(?![A-Za-z])" + rf"\s*{_BRACES}" * count)
        for found in reversed([*use.finditer(tex)]):
            text = body
            for number, argument in enumerate(found.groups(), start=1):
                text = text.replace(f"#{number}", argument)[:_LONGEST_FORMULA]
            tex = f"{tex[: found.start()]}{{{text}}}{tex[found.end() :]}"
            if len(tex) > _LONGEST_FORMULA:
                raise ValueError("the formula is too long")
    if re.search(r"\\(\w*def|\w*newcommand|\w*newenvironment|let)(?![A-Za-z])", tex):
        raise ValueError("the formula defines a command")
    return tex


def _markup(element: Element) -> str:
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    attributes = "".join(
        f' {name}="{value}"'
        for name, value in element.attrib.items()
        if _ATTRIBUTES.fullmatch(name) and re.fullmatch(r"[a-z -]+|\d(\.\d+)?[a-z]*", value)
    )
    inside = escape(unescape(element.text or "")) + "".join(map(_markup, element))
    return f"<{tag}{attributes}>{inside}</{tag}>"


@lru_cache(maxsize=4096)
def _mathml(tex: str, is_block: bool) -> str:
    from latex2mathml.converter import convert_to_element

    tex = re.sub(r"(\\(?:begin|end))\{(?:aligned|align)\}", r"\1{align*}", tex)
    tex = re.sub(r"\\(?:begin|end)\{equation\*?\}", "", tex)
    return _markup(convert_to_element(tex, display="block" if is_block else "inline"))


class _Renderer(mistune.HTMLRenderer):
    """Nothing that the writer typed reaches an attribute."""

    def __init__(self) -> None:
        super().__init__(escape=True)

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return text if text == escape(url) else f"{text} ({escape(url)})"

    def image(self, text: str, url: str, title: str | None = None) -> str:
        if url.startswith("attachment:"):
            return "<code>[picture below]</code>"
        return f"<code>[picture not handed in: {escape(url[:200])}]</code>"

    def heading(self, text: str, level: int, **attributes: Any) -> str:
        return f"<p><strong>{text}</strong></p>\n"

    def block_code(self, code: str, info: str | None = None) -> str:
        return as_typed(code)

    def block_html(self, html: str) -> str:
        return f"<p>{escape(html)}</p>\n"

    def block_error(self, text: str) -> str:
        return as_typed(text)


_markdown = mistune.create_markdown(renderer=_Renderer(), plugins=["table", "strikethrough"])


def as_typed(text: str) -> str:
    """The text, letter for letter."""
    return f"<pre>{escape(text)}</pre>\n"


def _with_formulas(text: str, render: Any) -> str:
    formulas: list[str] = []
    macros: dict[str, tuple[int, str]] = {}

    def take_out(found: re.Match[str]) -> str:
        if found["code"]:
            return found[0]
        block = found["block"] or found["bracket"] or found["environment"]
        try:
            tex = _expanded(block or found["inline"] or found["round"], macros)
            formulas.append(_mathml(tex, bool(block)) if tex.strip() else "")
        except ImportError:
            raise
        except Exception:  # The converter has no one exception for a formula that it cannot read.
            formulas.append(f"<code>{escape(found[0])}</code>")
        return f"\ue000{len(formulas) - 1}\ue001"

    html = render(_FORMULA.sub(take_out, text.replace("\ue000", "")))
    known = {str(number): formula for number, formula in enumerate(formulas)}
    return re.sub("\ue000(\\d+)\ue001", lambda found: known.get(found[1], ""), html)


def typeset(markdown: str) -> str:
    """A Markdown cell as HTML. Its own HTML, its links and its images are shown as text."""
    if len(markdown) > _LONGEST_TEXT:
        return as_typed(markdown)
    try:
        return _with_formulas(markdown, _markdown)
    except RecursionError:
        return as_typed(markdown)


def typeset_plain(text: str) -> str:
    """Plain text in which only the formulas are typeset."""
    return _with_formulas(text, escape)


def pictures(attachments: Mapping[str, Mapping[str, Any]]) -> str:
    """The images that are pasted into a cell, such as a photograph of a proof on paper."""
    shown = []
    for name, versions in attachments.items():
        kind = next((kind for kind in _IMAGES if kind in versions), None)
        if kind:
            data = re.sub(r"[^A-Za-z0-9+/=]", "", str(versions[kind]).replace("\\n", ""))
            shown.append(f'<img alt="A picture in the answer" src="data:{kind};base64,{data}">')
        else:
            ending = escape(name.rpartition(".")[2][:8])
            shown.append(f"<p><code>[a file of type {ending}, in their notebook]</code></p>")
    return "".join(shown)
