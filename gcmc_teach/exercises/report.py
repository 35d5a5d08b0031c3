"""The outcome of a check, as plain text and as HTML."""

import html
import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from gcmc_teach.exercises.kinds import Case, Exercise
from gcmc_teach.exercises.parts import Mark
from gcmc_teach.exercises.showing import show

Status = Literal["passed", "wrong", "error", "not attempted", "not checked"]

# A sign, a word and a colour.
_LOOKS = {
    "passed": ("✓", "passed", "#009E73"),
    "wrong": ("✗", "not yet right", "#D55E00"),
    "error": ("✗", "stopped by an error", "#D55E00"),
    "not attempted": ("○", "not attempted", "#999999"),
    "not checked": ("○", "not checked", "#999999"),
}


# JupyterLab's own colours. A page that lacks them gets dark on white, whatever is behind the box.
_INK = "var(--jp-content-font-color1,#1a1a1a)"
_PAPER = "var(--jp-layout-color0,#ffffff)"
_CODE = "color:inherit;background:#80808030;border:none"


def inline(text: str) -> str:
    """Escaped text, in which `this` becomes code."""
    return re.sub(r"`([^`]+)`", rf'<code style="{_CODE}">\1</code>', html.escape(text))


def panel(body: str, colour: str) -> str:
    """A box with a coloured edge. MathJax leaves it alone."""
    tint = f"linear-gradient({colour}1f,{colour}1f),{_PAPER}"
    style = f"border-left:4px solid {colour};color:{_INK};background:{tint};padding:.5em .9em"
    return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


@dataclass(frozen=True, repr=False)
class Report:
    """A verdict and, after a failure, the instance and what happened on it."""

    exercise: Exercise
    status: Status
    message: str
    case: Case = field(default_factory=dict)
    expected: str = ""
    got: str = ""
    marked: frozenset[Hashable] | None = None
    lines: tuple[str, ...] = ()
    printed: str = ""
    offers_help: bool = True
    parts: tuple[Mark, ...] = ()

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    @property
    def share(self) -> float:
        """The share of the points that the answer earns. It is 1 only if the answer passed."""
        if self.passed or not self.parts:
            return float(self.passed)
        return sum(m.weight for m in self.parts if m.passed) / sum(m.weight for m in self.parts)

    def _part_lines(self) -> Iterator[str]:
        if self.parts and not self.passed:
            total = sum(mark.weight for mark in self.parts)
            yield f"The parts, of which this answer earns {self.share:.0%}:"
            for mark in self.parts:
                line = f"{'✓' if mark.passed else '✗'} {mark.name} ({mark.weight / total:.0%})"
                said = mark.message in ("", self.message)
                yield line if said else f"{line}: {mark.message}"

    def _heading(self) -> str:
        sign, word, _ = _LOOKS[self.status]
        return f"{sign} {self.exercise.title}: {word}."

    def _rows(self) -> Iterator[tuple[str, str]]:
        yield from ((name, show(value)) for name, value in self.case.items())
        printed = "\n".join(self.printed.splitlines()[-15:])
        rows = {"expected": self.expected, "got": self.got, "printed": printed}
        yield from ((name, text) for name, text in rows.items() if text)

    def _caption(self) -> str:
        many = hasattr(self.exercise, "cases")
        return "The smallest instance that fails:" if many else "What was checked:"

    def _advice(self) -> str:
        name = f'("{self.exercise.id}")'
        if self.exercise.for_credit:
            return "" if self.passed else f"For help: `exercises.hint{name}`"
        if self.passed:
            return f"Compare with ours: `exercises.solution{name}`"
        return f"For help: `exercises.hint{name}`, then `exercises.solution{name}`"

    def details(self) -> str:
        """The plain text, without the offer of help."""
        lines = [f"{self._heading()} {self.message}", *(f"  {line}" for line in self.lines)]
        if self.case:
            lines.append(self._caption())
        lines += [f"  {name}: {text}" for name, text in self._rows()]
        return "\n".join([*lines, *self._part_lines()])

    def __repr__(self) -> str:
        return f"{self.details()}\n{self._advice() * self.offers_help}".rstrip("\n")

    def _repr_html_(self) -> str:
        body = f"<div><b>{html.escape(self._heading())}</b> {inline(self.message)}</div>"
        if self.lines:
            lines = html.escape("\n".join(self.lines))
            body += f'<pre style="margin:.5em 1em;{_CODE}">{lines}</pre>'
        rows = "".join(
            f'<b>{html.escape(name)}</b><span style="font-family:monospace;white-space:pre-wrap">'
            f"{html.escape(text)}</span>"
            for name, text in self._rows()
        )
        picture = ""
        if self.case:
            from gcmc_teach.exercises.pictures import picture_of

            picture = picture_of(self.case, self.marked)
            body += f'<div style="margin-top:.5em">{self._caption()}</div>'
        if rows:
            body += (
                '<div style="display:flex;flex-wrap:wrap;align-items:flex-start;gap:1em;'
                'margin:.4em 0"><div style="flex:1 1 20em;display:grid;gap:.2em 1em;'
                f'grid-template-columns:max-content 1fr">{rows}</div>{picture}</div>'
            )
        if parts := "<br>".join(map(inline, self._part_lines())):
            body += f'<div style="margin:.5em 0">{parts}</div>'
        if self.offers_help and self._advice():
            body += f'<div style="margin-top:.3em;font-size:90%">{inline(self._advice())}</div>'
        return panel(body, _LOOKS[self.status][2])
