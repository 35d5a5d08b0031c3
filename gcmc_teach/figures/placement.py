"""Fits a graph's layout to a panel, so that no two vertices or notes overlap."""

from functools import lru_cache

import numpy as np

from gcmc_teach.figures.layout import Edges, circle, roomiest, stretch, untangle
from gcmc_teach.figures.text import text_size

_BORDER = 9  # points round the panel, for halos and notes
#: A graph with more vertices is drawn without their names.
MOST_LABELS = 100


@lru_cache(maxsize=256)
def place_vertices(
    raw: tuple[tuple[float, float], ...],
    names: tuple[str, ...],
    edges: Edges,
    size: tuple[float, float],
    turn: bool,
) -> tuple[np.ndarray, np.ndarray, float]:
    """Centres and half sizes of the vertices, and the largest font at which none overlap."""
    panel, start = np.array(size), np.array(raw)
    ems = np.array([text_size(name)[0] for name in names])
    shape = np.column_stack([np.maximum(ems / 2 + 0.36, 0.98), np.full(len(ems), 0.98)])
    if ems.max() > 2.2:
        shape = np.column_stack([np.maximum(ems / 2 + 0.55, 0.85), np.full(len(ems), 0.85)])
    span = np.ptp(start, axis=0)
    font = min(10.0, float(np.sqrt(0.17 * panel.prod() / (4 * shape.prod(axis=1).sum()))))
    if len(names) > MOST_LABELS or not span.any():
        return stretch(start, shape.max(axis=0) * font + _BORDER, panel), shape * font, font
    for _ in range(8):
        halves = shape * font
        points = roomiest(start, edges if turn else (), halves.mean(axis=0) + _BORDER + 3, panel)
        if edges and font > 7.5:
            tails, heads = np.transpose(edges)
            if np.median(np.linalg.norm(points[tails] - points[heads], axis=1)) < 2 * font + 11:
                font *= 0.9  # the vertices would hide their edges
                continue
        points, clear = untangle(points, halves, edges, panel, _BORDER)
        if clear:
            break
        font *= 0.87
    return points, halves, font


@lru_cache(maxsize=64)
def place_notes(
    texts: tuple[tuple[int, str], ...],
    vertices: tuple[tuple[float, ...], ...],
    half_sizes: tuple[tuple[float, ...], ...],
    edges: Edges,
    size: tuple[float, float],
    font: float,
) -> tuple[np.ndarray, np.ndarray, float]:
    """Put each note on the side of its vertex where it covers least: centres, half sizes, font."""
    points, halves = np.array(vertices), np.array(half_sizes)
    ends = points[np.array(edges, int).reshape(-1, 2)]
    shares = np.linspace(0, 1, 14)[:, None, None]
    ink = (ends[:, 0] * shares + ends[:, 1] * (1 - shares)).reshape(-1, 2)
    ways = -circle(16)
    ways /= np.linalg.norm(ways, ord=4, axis=1, keepdims=True)
    for _ in range(4):
        centres, extents, clear = points, halves, True
        for k, text in texts:
            half = np.array(text_size(text, font)) / 2 + 1
            spots = points[k] + ways * (halves[k] + half + 2)
            depth = np.maximum(extents + half - np.abs(spots[:, None] - centres), 0)
            beyond = np.maximum(np.abs(spots - np.divide(size, 2)) + half - np.divide(size, 2), 0)
            covered = depth.prod(axis=2).sum(axis=1) + 4 * beyond.sum(axis=1)
            crossed = (np.abs(spots[:, None] - ink) < half + 2).all(axis=2).sum(axis=1)
            best = (3 * covered + crossed + 0.3 * np.abs(ways[:, 0])).argmin()
            clear &= covered[best] < 8
            centres, extents = np.vstack([centres, spots[best]]), np.vstack([extents, half])
        if clear:
            break
        font *= 0.85
    return centres[len(points) :], extents[len(points) :], font if clear else font / 0.85
