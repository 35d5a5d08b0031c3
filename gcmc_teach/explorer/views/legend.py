"""A one-line key to the marks of the other views."""

from collections.abc import Sequence
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.explorer.scene import Point, Sheet
from gcmc_teach.explorer.views.charts import marker
from gcmc_teach.explorer.views.graph import cross
from gcmc_teach.explorer.views.tree import BAG_LOOKS
from gcmc_teach.explorer.views.weights import ARC_LOOKS
from gcmc_teach.figures.palette import QUANTITIES
from gcmc_teach.figures.text import text_size

Entry = str | tuple[str, str]

#: Each name of a mark, and what is written beside it unless the figure has other words.
WORDS = {
    "in": "in S",
    "out": "not in S",
    "undecided": "undecided",
    "violation": "breaks the constraint",
    "focus": "in focus",
    "edge": "edge of the graph",
    "focus edge": "in focus",
    "inner edge": "edge inside S",
    "bad edge": "breaks the constraint",
    "cut arc": "weighted pair, cut",
    "uncut arc": "weighted pair, not cut",
    "cut": "cut pair",
    "weight": "weighted pair",
    "value": "weight cut",
    "lp": "LP value",
    "bound": "LP bound",
    "exact": "exact probability",
    "sampled": "sampled",
    "optimum": "optimum",
    "other": "other",
} | {f"{name} bag": f"{name} bag" for name in BAG_LOOKS}

_DISCS: dict[str, dict[str, Any]] = {
    "in": {"fill": "in", "stroke": "ink"},
    "out": {"fill": "paper", "stroke": "ink"},
    "undecided": {"fill": "faint", "stroke": "edge", "dashed": True},
    "focus": {"fill": "focus", "stroke": "edge"},
    "violation": {"fill": "paper", "stroke": "violation", "width": 2.5},
}
_LINES: dict[str, dict[str, Any]] = {
    "edge": {},
    "focus edge": {"stroke": "focus", "width": 8},
    "inner edge": {"stroke": "in", "width": 3},
    "bad edge": {"stroke": "violation", "width": 3.5},
    "cut arc": ARC_LOOKS[True],
    "uncut arc": ARC_LOOKS[False],
}


def legend_view(sheet: Sheet, entries: Sequence[Entry]) -> None:
    """Centre the entries on one line. Each is a name in `WORDS`, alone or with other words."""
    pairs = [(e, WORDS.get(e, "")) if isinstance(e, str) else e for e in entries]
    for name, _ in pairs:
        if name not in WORDS:
            raise InputError(f"unknown legend entry {name!r}; choose from {', '.join(WORDS)}")
    ems = [text_size(words)[0] for _, words in pairs]
    swatch, gap, y = 29, 17, sheet.height / 2
    size = min(11.2, (sheet.width - (swatch + gap) * len(pairs)) / max(sum(ems), 1))
    x = (sheet.width - sum(ems) * size - (swatch + gap) * len(pairs) + gap) / 2
    for (name, words), em in zip(pairs, ems, strict=True):
        _swatch(sheet, name, (x + 11, y))
        sheet.text((x + swatch, y), words, size=size, anchor="start", fill="muted")
        x += swatch + em * size + gap


def _swatch(sheet: Sheet, name: str, at: Point) -> None:
    x, y = at
    ends, ringed = [(x - 11, y), (x + 11, y)], name in ("focus", "violation")
    if name in _DISCS:
        sheet.box(at, (18, 18) if ringed else (13, 13), radius=99, **_DISCS[name])
        if ringed:
            sheet.box(at, (10, 10), radius=99, **_DISCS["out"])
    elif name in _LINES:
        sheet.line(ends, **_LINES[name])
    elif name in QUANTITIES:
        colour, shape, dashed = QUANTITIES[name]
        sheet.line(ends, stroke=colour, width=2, dashed=dashed)
        marker(sheet, at, shape, colour)
    elif name in ("cut", "weight"):
        sheet.box(at, (13, 13), fill=("value", 0.7), stroke="ink" if name == "cut" else "none")
    else:
        fill, stroke, width, dashed = BAG_LOOKS[name.removesuffix(" bag")]
        sheet.box(at, (22, 13), radius=3, fill=fill, stroke=stroke, width=width, dashed=dashed)
    if name in ("violation", "bad edge"):
        cross(sheet, (x + 7, y - 7) if ringed else at)
