"""A square of pairs: one number for each pair below the diagonal, and another above it."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from gcmc_teach.explorer.scene import Point, Sheet, Touch
from gcmc_teach.explorer.views.tags import holder_tag, merged, pair_tag, vertex_tag
from gcmc_teach.figures.text import label_of, text_size
from gcmc_teach.instance import Vertex

_KEY = 17  # the height of a line of the key


@dataclass(frozen=True)
class Cell:
    """What one pair shows: words, and a level from 0 to 1 to which the cell is filled."""

    text: str = ""
    level: float = 0
    #: The name of the fill's colour.
    colour: str = "exact"
    #: Where the level was before, and where a sampled frequency lies.
    was: float | None = None
    sampled: float | None = None
    #: Whether the cell has a heavy outline, as a pair that is cut does.
    boxed: bool = False
    touch: Touch | None = None
    #: Whether the level is shown by how dark the whole cell is.
    shaded: bool = False


def chance_text(p: float) -> str:
    """A probability in three characters at most.

    >>> [chance_text(p) for p in (0.0, 0.372, 0.999)]
    ['0', '.37', '1']
    """
    text = f"{abs(p):.2f}"
    return {"0.00": "0", "1.00": "1"}.get(text, text[1:])


def matrix_view(
    sheet: Sheet,
    vertices: Sequence[Vertex],
    *,
    title: str = "",
    lower: Callable[[Any, Any], Cell | None] | None = None,
    upper: Callable[[Any, Any], Cell | None] | None = None,
    key: Sequence[tuple[str, str]] = (),
    chosen: Collection[Vertex] = (),
    headed: bool = False,
) -> None:
    """Draw `lower(u, v)` and `upper(u, v)` for each pair, with u before v in `vertices`.

    The marks' keys are "lower a b" and "upper a b". Each entry of `key` is a colour's name and
    its meaning. The names of the `chosen` vertices are filled in. A few short names go on the
    diagonal, unless the matrix is `headed`; others go along two sides.
    """
    sheet.title = title
    names = [label_of(v) for v in vertices]
    ems = max((text_size(name)[0] for name in names), default=1)
    room = min(sheet.width, sheet.height - _KEY * len(key) - 4)
    font = min(12.5, 0.8 * room / (len(names) + 2))
    upright = ems > 1.4 or len(names) > 20
    outside = upright or headed
    every = math.ceil(5.5 / font) if outside else 1  # if crowded, only some rows are named
    font *= every
    margin = min(max(ems, 1) * font + 5, 0.25 * room) if outside else 0
    font = min(font, (margin - 5) / max(ems, 1)) if outside else font
    pitch = min(46.0, (room - margin - 2) / max(len(names), 1))
    left, top = (sheet.width - pitch * len(names) + margin) / 2, margin + 1

    def centre(row: int, column: int) -> Point:
        return left + pitch * (column + 0.5), top + pitch * (row + 0.5)

    for k, (v, name) in enumerate(zip(vertices, names, strict=True)):
        fill, ink = ("in", "white") if v in chosen else ("none", "ink")
        tags, disc = [vertex_tag(v)], min(24, 0.8 * pitch)
        points = [*tags, holder_tag(v)]
        sheet.box(centre(k, k), (disc, disc), radius=99, fill=fill, tags=tags, points=points)
        if outside and k % every == 0:
            x, y = centre(k, k)
            ink = "in" if v in chosen else "ink"
            sheet.text((left - 4, y), name, size=font, anchor="end", fill=ink, tags=tags)
            above = (x, top - 4 - text_size(name, font)[0 if upright else 1] / 2)
            sheet.text(above, name, size=font, upright=upright, fill=ink, tags=tags)
        elif not outside:
            size = min(13, 0.62 * pitch)
            sheet.text(centre(k, k), name, size=size, fill=ink, bold=True, key=f"heading {v}")
    cells = [
        (f"{half} {u} {v}", centre(*(i, j)[::way]), cell, (u, v))
        for half, make, way in (("lower", lower, -1), ("upper", upper, 1))
        for i, u in enumerate(vertices)
        for j, v in enumerate(vertices)
        if make and i < j and (cell := make(u, v))
    ]
    side = pitch - (2 if pitch > 16 else min(0.6, pitch / 10))
    cells_view(sheet, cells, (side, side))
    for line, (colour, meaning) in enumerate(key):
        x, y = 8, sheet.height - _KEY * (len(key) - line - 0.5)
        sheet.box((x, y), (11, 11), fill=(colour, 0.6), stroke=colour)
        size = min(12, (sheet.width - 20) / text_size(meaning)[0])
        sheet.text((x + 11, y), meaning, size=size, anchor="start")


def cells_view(sheet: Sheet, cells: Sequence[tuple[str, Point, Cell, Any]], size: Point) -> None:
    """Draw cells of one `size`. Each comes with its key, its centre and its pair."""
    wide, tall = size
    for name, at, cell, (u, v) in cells:
        usual: Touch = {"key": name, "tags": [pair_tag(u, v)]}
        usual["points"] = [pair_tag(u, v), vertex_tag(u), vertex_tag(v)]
        look: dict[str, Any] = {"fill": (cell.colour, 0.13)}
        if cell.shaded and cell.level > 1e-9:
            look = {"fill": (cell.colour, 0.1 + 0.9 * cell.level)}
        elif cell.shaded:
            look = {"fill": "paper", "stroke": "faint", "width": min(1, wide / 16)}
        sheet.box(at, size, **look, **merged(usual, cell.touch))
    for name, (x, y), cell, _ in cells:
        if cell.shaded:
            continue
        high = tall * min(max(cell.level, 0), 1)
        at = (x, y + (tall - high) / 2)
        sheet.box(at, (wide, high), fill=(cell.colour, 0.62), key=f"{name} level")
    for name, (x, y), cell, _ in cells:
        if cell.boxed:
            width = 0.9 if cell.shaded else 1.8
            sheet.box((x, y), size, stroke="ink", width=width, key=f"{name} box")
        if cell.was is not None and abs(cell.was - cell.level) * tall > 1:
            old, new = (y + tall * (0.5 - min(level, 1)) for level in (cell.was, cell.level))
            edge = x + 0.43 * wide
            trail = [(edge - 0.1 * wide, old), (edge, old), (edge, new)]
            sheet.line(trail, stroke="ink", width=1, key=f"{name} was")
        if cell.sampled is not None:
            left, level, half = x - wide / 2, y + tall * (0.5 - cell.sampled), 0.13 * min(size)
            tip = [(left, level - half), (left + 1.5 * half, level), (left, level + half)]
            sheet.line([*tip, tip[0]], fill="sampled", stroke="ink", width=0.6, key=f"{name} seen")
    for name, at, cell, _ in cells:
        fitting = (wide - 3) / max(text_size(cell.text)[0], 0.5)
        font = min(13, (0.66 if cell.shaded else 0.45) * wide, 0.85 * tall, fitting)
        if cell.text and font >= 6.5:
            sheet.text(at, cell.text, size=font, key=f"{name} text")


def chances_view(
    sheet: Sheet,
    vertices: Sequence[Vertex],
    chance: Callable[[Any, Any], float],
    colour: str,
    *,
    title: str = "",
) -> None:
    """A probability for each pair, in both halves, shaded on a fixed scale from 0 to 1."""

    def cell(u: Vertex, v: Vertex) -> Cell:
        p = min(max(chance(u, v), 0.0), 1.0)
        return Cell(chance_text(p), p, colour, shaded=True)

    matrix_view(sheet, vertices, title=title, lower=cell, upper=cell, headed=True)
