"""The constraint graph, with a set or with each vertex's chance of being in S."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import numpy as np

from gcmc_teach.explorer.scene import Paint, Point, Sheet, Touch
from gcmc_teach.explorer.views.tags import holder_tag, merged, pair_tag, vertex_tag
from gcmc_teach.figures.layout import graph_layout, numbered_edges
from gcmc_teach.figures.placement import MOST_LABELS, place_notes, place_vertices
from gcmc_teach.figures.text import label_of
from gcmc_teach.figures.units import POINT
from gcmc_teach.instance import Vertex

Pair = tuple[Any, Any]


@dataclass
class Places:
    """Each vertex's centre and size on a sheet, and the size of their labels."""

    centres: dict[Vertex, Point] = field(default_factory=dict)
    sizes: dict[Vertex, Point] = field(default_factory=dict)
    font: float = 12.5
    names: dict[Vertex, str] = field(default_factory=dict)


def places_for(sheet: Sheet, graph: nx.Graph, labels: Mapping[Any, object] | None = None) -> Places:
    """Fit a graph to a sheet. A graph from `grown` takes its places in the whole."""
    whole = graph.graph.get("whole", graph)
    if not whole or any(v not in whole for v in graph):
        whole = graph
    if not whole:
        return Places()
    layout = graph_layout(whole)
    names = {v: str((labels or {}).get(v, label_of(v))) for v in whole}
    if len(whole) > MOST_LABELS:
        names = dict.fromkeys(whole, "")
    points, halves, font = place_vertices(
        tuple((float(x), float(y)) for x, y in layout.values()),
        tuple(names.values()),
        numbered_edges(whole),
        (sheet.width * POINT, sheet.height * POINT),
        "positions" not in whole.graph,
    )
    centres = [(x, sheet.height - y) for x, y in (points / POINT).tolist()]
    sizes = [(w, h) for w, h in (2 * halves / POINT).tolist()]
    return Places(
        dict(zip(whole, centres, strict=True)),
        dict(zip(whole, sizes, strict=True)),
        font / POINT,
        names,
    )


def graph_view(
    sheet: Sheet,
    graph: nx.Graph,
    chosen: Collection[Vertex] = (),
    *,
    title: str = "",
    probabilities: Mapping[Vertex, float] | None = None,
    undecided: Collection[Vertex] = (),
    faded: Collection[Vertex] = (),
    focus: Collection[Vertex] = (),
    bad_vertices: Collection[Vertex] = (),
    pinned: Collection[Vertex] = (),
    focus_edges: Iterable[Pair] = (),
    bad_edges: Iterable[Pair] = (),
    extra_edges: Iterable[Pair] = (),
    notes: Mapping[Any, object] | None = None,
    labels: Mapping[Any, object] | None = None,
    touch: Callable[[Any], Touch] | None = None,
    touch_edge: Callable[[Any, Any], Touch] | None = None,
    places: Places | None = None,
) -> Places:
    """Draw `graph` with `chosen` filled in. The marks' keys are "vertex a" and "edge a b".

    `probabilities` shades the vertices, and is printed beside them unless there are `notes`.
    `pinned` vertices are square, `faded` ones and their edges are faint, and `extra_edges` are
    dashed. `labels` renames vertices.
    """
    sheet.title = title
    places = places or places_for(sheet, graph, labels)
    at, sizes = places.centres, places.sizes
    for u, v in focus_edges:
        sheet.line([at[u], at[v]], stroke="focus", width=8)
    bad = {frozenset(edge) for edge in bad_edges}
    thin = min(1, places.font / 8.5)
    for u, v in graph.edges():
        if u == v:
            continue
        stroke, width = ("in", 3.0) if u in chosen and v in chosen else ("edge", 1.5)
        if frozenset((u, v)) in bad:
            stroke, width = "violation", 3.5
        elif u in faded or v in faded:
            stroke = "faint"
        ends, tags = [at[u], at[v]], [pair_tag(u, v)]
        sheet.line(
            ends, stroke=stroke, width=round(thin * width, 1), key=f"line {u} {v}", tags=tags
        )
        if graph.is_directed():
            _arrowhead(sheet, at[u], at[v], sizes[v])
        if touch_edge:
            answer = merged({"key": f"edge {u} {v}", "points": tags}, touch_edge(u, v))
            sheet.line(ends, stroke="none", width=14, **answer)
    for u, v in extra_edges:
        sheet.line([at[u], at[v]], stroke="ink", dashed=True, key=f"extra {u} {v}")

    for v in graph:
        (wide, tall), radius = sizes[v], 4 if v in pinned else 99
        if v in focus:
            sheet.box(at[v], (wide + 11, tall + 11), radius=radius, fill="focus", stroke="edge")
        if v in bad_vertices:
            ring = (wide + 7, tall + 7)
            sheet.box(at[v], ring, radius=radius, fill="paper", stroke="violation", width=2.5)
        share = probabilities.get(v, 0.0) if probabilities else float(v in chosen)
        fill: Paint = "in" if share > 0.995 else ("in", share)
        dim = v in faded or v in undecided
        usual: Touch = {"key": f"vertex {v}", "tags": [vertex_tag(v)]}
        usual["points"] = [vertex_tag(v), holder_tag(v)]
        sheet.box(
            at[v],
            sizes[v],
            radius=radius,
            fill="faint" if v in undecided and not probabilities else fill,
            stroke="edge" if dim else "ink",
            width=2.5 if v in pinned else 1.2,
            dashed=dim,
            **merged(usual, touch(v) if touch else None),
        )
        ink = "white" if share > 0.72 else "muted" if dim and not share else "ink"
        name = places.names.get(v, label_of(v))
        sheet.text(at[v], name, size=places.font, fill=ink, key=f"name {v}")
    crosses = [(at[v][0] + sizes[v][0] / 2, at[v][1] - sizes[v][1] / 2) for v in bad_vertices]
    for x, y in crosses + sorted(tuple(np.mean([at[v] for v in edge], axis=0)) for edge in bad):
        cross(sheet, (x, y))

    if notes is None and probabilities is not None:
        notes = {v: f"{p:.2f}" for v, p in probabilities.items()}
    if notes:
        _write_notes(sheet, graph, places, notes, margin=6 if focus else 3 if bad_vertices else 0)
    return places


def cross(sheet: Sheet, at: Point) -> None:
    """The mark of a vertex or an edge that breaks the constraint."""
    x, y = at
    for stroke, width, arm in (("paper", 5, 4.7), ("violation", 3, 4)):
        for way in (arm, -arm):
            sheet.line([(x - arm, y - way), (x + arm, y + way)], stroke=stroke, width=width)


def _arrowhead(sheet: Sheet, tail: Point, head: Point, size: Point) -> None:
    back = np.subtract(tail, head)
    back /= np.linalg.norm(back) + 1e-9
    tip = head + back / np.linalg.norm(back / size * 2)
    base, side = tip + 9 * back, 3.6 * back[::-1] * (1, -1)
    sheet.line([tuple(p) for p in (tip, base + side, base - side)], fill="ink", stroke="none")


def _write_notes(
    sheet: Sheet, graph: nx.Graph, places: Places, notes: Mapping[Any, Any], margin: float
) -> None:
    noted = [(k, v) for k, v in enumerate(graph) if v in notes]
    # Digits are measured as zeros, so that a note stays put while its number changes.
    zeros = str.maketrans("123456789", "0" * 9)
    spots, _, font = place_notes(
        tuple((k, str(notes[v]).translate(zeros)) for k, v in noted),
        tuple((x, sheet.height - y) for x, y in map(places.centres.__getitem__, graph)),
        tuple((w / 2 + margin, h / 2 + margin) for w, h in map(places.sizes.__getitem__, graph)),
        numbered_edges(graph),
        (sheet.width, sheet.height),
        min(10.5, 0.9 * places.font),
    )
    for (_, v), (x, y) in zip(noted, spots.tolist(), strict=True):
        sheet.text((x, sheet.height - y), notes[v], size=font, key=f"note {v}")


def arc(start: Point, end: Point, bend: float = 0.16) -> list[Point]:
    """The points of a gentle curve, for a weighted pair. The middle one is `[6]`."""
    (x, y), (dx, dy) = start, (end[0] - start[0], end[1] - start[1])
    shares = [(k / 12, 4 * bend * k / 12 * (1 - k / 12)) for k in range(13)]
    return [(x + t * dx + lift * dy, y + t * dy - lift * dx) for t, lift in shares]


def roomiest_arc(sheet: Sheet, start: Point, end: Point, size: Point) -> tuple[list[Point], Point]:
    """An arc that passes clear of the sheet's words, and a spot on it for a label of `size`."""
    shown = [mark for mark in sheet.marks if not mark.get("hidden")]
    words = np.array([mark["at"] for mark in shown if mark["kind"] == "text"])
    lines = np.reshape([m["at"][:4] for m in shown if m["kind"] == "line"], (-1, 2, 2))
    ink = np.linspace(lines[:, 0], lines[:, 1], 8).reshape(-1, 2)
    middle, half = np.array([sheet.width, sheet.height]) / 2, np.divide(size, 2)
    bends = np.array([0.16, -0.16, 0.3, -0.3, 0.45, -0.45, 0.65, -0.65, 0.9, -0.9])
    curves = np.array([arc(start, end, bend) for bend in bends])
    spots = curves[:, (6, 5, 7, 4, 8, 3, 9)]
    clear = (np.abs(spots[:, :, None] - words) - half - (12, 10)).max(axis=3).min(axis=2)
    clear = np.minimum(clear, (middle - np.abs(spots - middle) - half).min(axis=2))
    covered = (np.abs(spots[:, :, None] - ink) < half).all(axis=3).sum(axis=2)
    grazed = (np.linalg.norm(curves[:, 3:-3, None] - words, axis=3) < 15).any(axis=1).sum(axis=1)
    leaves = (np.abs(curves - middle) > middle).any(axis=(1, 2))
    merit = 3 * np.minimum(clear, 3) - covered - (4 * grazed + 9 * leaves + 3 * abs(bends))[:, None]
    bend, along = np.unravel_index(merit.argmax(), merit.shape)
    x, y = spots[bend, along].tolist()
    return [(a, b) for a, b in curves[bend].tolist()], (x, y)
