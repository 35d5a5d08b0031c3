"""A graph on the cells of a square grid, with a number in each vertex (lesson 11)."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import networkx as nx

from gcmc_teach.explorer.scene import Paint, Point, Sheet, Touch

_STUB = 0.45  # of the distance between two cells


def _name(vertex: Any) -> str:
    return "{} {}".format(*vertex) if isinstance(vertex, tuple) else str(vertex)


def grid_view(
    sheet: Sheet,
    graph: nx.Graph,
    *,
    title: str,
    labels: Mapping[Any, object],
    given_up: Collection[Any] = (),
    pinned: Collection[Any] = (),
    contracted: Collection[tuple[Any, Any]] = (),
    touch: Callable[[Any], Touch] | None = None,
    touch_edge: Callable[[Any, Any], Touch] | None = None,
) -> dict[Any, Point]:
    """Draw a graph whose vertices are (row, column). The keys are "vertex 2 3" and "edge 2 3 2 4".

    Up to two other vertices stand to the left and right. An edge that wraps round is two stubs.
    `given_up` and `contracted` are yellow, `pinned` vertices are square, and the edges at a
    vertex that is given up or pinned are faint. Return each vertex's place.
    """
    sheet.title = title
    cells = [v for v in graph if isinstance(v, tuple)]
    others = [v for v in graph if not isinstance(v, tuple)]
    side = 1 + max(map(max, cells))
    pitch = min(sheet.height, sheet.width - 110 * bool(others)) / side
    x, y, disc = sheet.width / 2, sheet.height / 2, min(26.0, 0.62 * pitch)
    at: dict[Any, Point] = {
        v: (x + pitch * (v[1] - (side - 1) / 2), y + pitch * (v[0] - (side - 1) / 2)) for v in cells
    }
    at |= dict(zip(others, [(16, y - 9), (sheet.width - 16, y + 9)], strict=False))

    def strokes(u: Any, v: Any) -> list[list[Point]]:
        if u in others or v in others or max(abs(u[0] - v[0]), abs(u[1] - v[1])) == 1:
            return [[at[u], at[v]]]
        dx, dy = (_STUB * (a - b) / (side - 1) for a, b in zip(at[u], at[v], strict=True))
        return [[at[w], (at[w][0] + k * dx, at[w][1] + k * dy)] for w, k in ((u, 1), (v, -1))]

    lit, gone = set(map(frozenset, contracted)), {*given_up, *pinned}
    for u, v in sorted(graph.edges, key=lambda edge: gone.isdisjoint(edge)):
        stroke: Paint = "faint" if gone & {u, v} else "edge" if {u, v} & set(others) else "ink"
        for ends in strokes(u, v):
            if frozenset((u, v)) in lit:
                sheet.line(ends, stroke="focus", width=9)
            sheet.line(ends, stroke=stroke, width=1.6 if stroke == "ink" else 0.8)
            if touch_edge:
                named: Touch = {"key": f"edge {_name(u)} {_name(v)}"}
                sheet.line(ends, stroke="none", width=12, **(named | touch_edge(u, v)))
    for v in graph:
        key, size = f"vertex {_name(v)}", 26 if v in others else disc if labels else 9
        usual: Touch = {"key": key, "tags": [key], "points": [key]}
        sheet.box(
            at[v],
            (size, size),
            radius=4 if v in pinned else 99,
            fill=("focus", 0.7) if v in given_up else "paper",
            stroke="ink",
            width=2.5 if v in pinned else 1,
            **(usual | (touch(v) if touch else {})),
        )
        if v in labels:
            sheet.text(at[v], labels[v], size=min(12, 0.58 * size))
    return at
