"""Numbers against a scale: axes with dots and lines on them, and bars."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import cos, pi, sin
from typing import Unpack

from gcmc_teach.explorer.scene import Point, Sheet, Touch
from gcmc_teach.figures.text import number, text_size

#: The corners of each marker in `palette.QUANTITIES`, but for the disc.
_CORNERS: dict[str, list[Point]] = {
    "D": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "^": [(0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
    "v": [(0, 1.3), (1.2, -0.9), (-1.2, -0.9)],
    "s": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "*": [(r * sin(k * pi / 5), -r * cos(k * pi / 5)) for k, r in enumerate([1.5, 0.6] * 5)],
}


def axes_view(
    sheet: Sheet,
    *,
    title: str,
    xlabel: str,
    ylabel: str,
    xticks: Sequence[float] = (0, 0.5, 1),
    yticks: Sequence[float] = (0, 0.5, 1),
    xmargin: float = 0,
) -> Callable[[float, float], Point]:
    """Draw axes that run from their first tick to their last. Return the map onto the sheet.

    The x axis runs on for `xmargin` at each end.
    """
    sheet.title = title
    left = 24 + max(text_size(f"{y:g}", 10.5)[0] for y in yticks)
    right, top, bottom = sheet.width - 12, 8, sheet.height - 33

    def place(x: float, y: float) -> Point:
        across = (x - xticks[0] + xmargin) / (xticks[-1] - xticks[0] + 2 * xmargin)
        up = (y - yticks[0]) / (yticks[-1] - yticks[0])
        return left + across * (right - left), bottom - up * (bottom - top)

    for y in yticks:
        level = place(xticks[0], y)[1]
        sheet.line([(left, level), (right, level)], stroke="faint", width=1)
        sheet.text((left - 6, level), f"{y:g}", size=10.5, anchor="end", fill="muted")
    for x in xticks:
        sheet.text((place(x, yticks[0])[0], bottom + 11), f"{x:g}", size=10.5, fill="muted")
    sheet.line([(left, top), (left, bottom), (right, bottom)], stroke="muted", width=1)
    sheet.text(((left + right) / 2, bottom + 25), xlabel, size=11.5)
    sheet.text((8, (top + bottom) / 2), ylabel, size=11.5, upright=True)
    return place


def dot(
    sheet: Sheet, at: Point, kind: str = "exact", size: float = 8, **touch: Unpack[Touch]
) -> None:
    """One point of a chart. `kind` is a colour's name, and also chooses the shape."""
    marker(sheet, at, {"lp": "D", "sampled": "^"}.get(kind, "o"), kind, size, **touch)


def marker(
    sheet: Sheet, at: Point, shape: str, colour: str, size: float = 8, **touch: Unpack[Touch]
) -> None:
    """A small shape, named by matplotlib's letter for it."""
    if corners := _CORNERS.get(shape):
        through = [(at[0] + x * size / 2, at[1] + y * size / 2) for x, y in (*corners, corners[0])]
        sheet.line(through, fill=colour, stroke="ink", width=0.5, **touch)
    else:
        sheet.box(at, (size, size), radius=99, fill=colour, stroke="paper", width=0.8, **touch)


def half_line_view(
    sheet: Sheet,
    *,
    title: str,
    xlabel: str = "the LP's z",
    ylabel: str = "Pr[cut]",
    half: str = "z / 2",
) -> Callable[[float, float], Point]:
    """Axes for a probability against z, with the line at z / 2 and the empty region under it."""
    place = axes_view(sheet, title=title, xlabel=xlabel, ylabel=ylabel)
    under = [place(0, 0), place(1, 0.5), place(1, 0)]
    sheet.line(under, fill=("violation", 0.12), stroke="none")
    sheet.line([place(0, 0), place(1, 1)], width=1, dashed=True)
    sheet.line(under[:2], stroke="violation", width=2)
    sheet.text(place(0.98, 0.08), f"under {half}: never", size=10.5, anchor="end")
    return place


@dataclass(frozen=True)
class Bar:
    """One bar: its name, its number (None while there is none), and its colour's name."""

    words: str
    value: float | None
    colour: str = "value"
    #: Where the bar ended before.
    was: float | None = None
    touch: Touch | None = None
    #: What is written in place of the number.
    text: str = ""


def bars_view(
    sheet: Sheet,
    bars: Sequence[Bar],
    *,
    title: str = "",
    limit: float | None = None,
    mark: tuple[str, float] | None = None,
    tracks: bool = True,
) -> float:
    """Draw bars from zero, each under its words. Return the pixels for one unit.

    `limit` is the number that fills the sheet, and `mark` is a named line across the bars. The
    marks' keys are "bar 0" and so on. Bars that never move need no `tracks`: then each number
    follows its bar, and together they stand in the middle of the sheet.
    """
    sheet.title = title
    texts = ["" if bar.value is None else bar.text or number(bar.value) for bar in bars]
    spare = 0 if tracks else 8 + max((text_size(t, 12, bold=True)[0] for t in texts), default=0)
    track = sheet.width - 4 - spare
    unit = track / (limit or max([bar.value or 0 for bar in bars] + [1e-300]))
    pitch = min(44.0, (sheet.height - (16 if mark else 0)) / max(len(bars), 1))
    font = min(12.0, 0.42 * pitch)
    thick = pitch - font - 10
    top = 0 if tracks else (sheet.height - (16 if mark else 0) - pitch * len(bars)) / 2
    for k, (bar, text) in enumerate(zip(bars, texts, strict=True)):
        line, long = top + pitch * k + font / 2 + 3, min(unit * (bar.value or 0), track)
        y = line + font / 2 + 3 + thick / 2
        room = sheet.width - 12 - tracks * text_size(text, font, bold=True)[0]
        size = min(font, room / max(text_size(bar.words)[0], 1))
        sheet.text((2, line), bar.words, size=size, anchor="start", key=f"bar {k} words")
        at, anchor = ((sheet.width - 2, line), "end") if tracks else ((long + 7, y), "start")
        if mark and not tracks and 0 < unit * mark[1] - long < spare:
            at = (unit * mark[1] + 7, y)  # clear of the mark's line
        sheet.text(at, text, size=font, anchor=anchor, bold=True, key=f"total {k}")
        if tracks:
            touch: Touch = {"key": f"bar {k}", **(bar.touch or {})}
            sheet.box((2 + track / 2, y), (track, thick), fill=(bar.colour, 0.13), **touch)
        sheet.box((2 + long / 2, y), (long, thick), fill=bar.colour, key=f"bar {k} level")
        for name, value in (("was", bar.was), ("mark", mark and mark[1])):
            if value is not None and bar.value is not None:
                x = 2 + min(unit * value, track)
                ends = [(x, y - thick / 2 - 1), (x, y + thick / 2 + 1)]
                if bar.colour == "ink":
                    sheet.line(ends, stroke="paper", width=4)
                sheet.line(ends, stroke="ink", dashed=name == "was", key=f"bar {k} {name}")
    if mark:
        half = text_size(mark[0], 10.5)[0] / 2 + 2
        x = min(max(2 + unit * mark[1], half), sheet.width - half)
        sheet.text((x, top + pitch * len(bars) + 7), mark[0], size=10.5, key="mark")
    return unit
