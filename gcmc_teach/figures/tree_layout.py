"""Where the bags of a rooted tree decomposition go: boxes in a tidy tree."""

from collections.abc import Hashable, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import InputError
from gcmc_teach.figures.text import label_of, text_size
from gcmc_teach.runtime.words import in_order

_PAD = np.array([0.9, 0.75])  # ems of box round a bag's text
NOTE_SIZE = 0.88  # the size of a note, relative to the bag's text
_SIBLINGS, _LEVELS = 0.55, 0.8  # the least gaps between boxes, in ems


class TreePlan(NamedTuple):
    """Where a tree's boxes go and what they say, node by node in the tree's order."""

    children: tuple[tuple[int, ...], ...]
    texts: list[str]
    remarks: list[str]
    #: The width and height that are kept for each remark, in ems.
    rooms: np.ndarray
    centres: np.ndarray
    halves: np.ndarray
    font: float
    down: bool


def lay_out_tree(
    tree: TreeDecomposition,
    size: tuple[float, float],
    notes: Mapping[Hashable, object] | None,
    note_room: str,
    labels: Mapping[Hashable, object] | None,
    numbered: bool,
    direction: str,
) -> TreePlan:
    """Fit a tree into `size` points. The other arguments are those of `tree_view`."""
    if direction not in ("auto", "down", "right"):
        raise InputError(f"a tree grows 'down', 'right' or 'auto', not {direction!r}")
    nodes = tree.nodes
    index = {node: k for k, node in enumerate(nodes)}
    words = []
    for node in nodes:
        bag = [label_of(v) for v in in_order(tree.bags[node])] or ["∅"]
        if labels is not None and node in labels:
            bag = [str(labels[node])]
        words.append((f"{node}: {bag[0]}", *bag[1:]) if numbered else tuple(bag))
    remarks = [str((notes or {}).get(node, "")) for node in nodes]
    rooms = np.maximum([_room(remark) for remark in remarks], _room(note_room))
    children = tuple(tuple(index[kid] for kid in tree.children[node]) for node in nodes)
    texts, centres, halves, font, down = _arrange(
        children, tuple(words), tuple(map(tuple, rooms.tolist())), size, direction
    )
    return TreePlan(children, texts, remarks, rooms, centres, halves, font, down)


def _room(note: str) -> tuple[float, float]:
    width, height = text_size(note, NOTE_SIZE, bold=True)
    return (width, height + 0.3) if note else (0.0, 0.0)


@lru_cache(maxsize=128)
def _arrange(
    children: tuple[tuple[int, ...], ...],
    words: tuple[tuple[str, ...], ...],
    rooms: tuple[tuple[float, ...], ...],
    size: tuple[float, float],
    direction: str,
) -> tuple[list[str], np.ndarray, np.ndarray, float, bool]:
    """Try each direction and several ways to break bags into lines; keep the largest font."""
    longest = max(map(len, words))
    joint = "  " if any("," in word for bag in words for word in bag) else ", "
    panel, room = np.array(size) - 6, np.array(rooms)
    best = None
    for per_line in sorted({-(-longest // lines) for lines in (1, 2, 3, 4, 6)}, reverse=True):
        texts = [
            "\n".join(joint.join(bag[k : k + per_line]) for k in range(0, len(bag), per_line))
            for bag in words
        ]
        boxes = np.array([text_size(text) for text in texts])
        boxes = np.maximum(boxes, room * (1, 0)) + room * (0, 1) + _PAD
        boxes[:, 0] = np.maximum(boxes[:, 0], 1.75)
        for down in {"auto": (True, False), "down": (True,), "right": (False,)}[direction]:
            order = slice(None) if down else slice(None, None, -1)
            across, level, thickness = _tidy(children, boxes[:, order])
            breadth = (across + boxes[:, order][:, 0] / 2).max()
            gaps = (_LEVELS if down else 1.5 * _LEVELS) * (len(thickness) - 1)
            font = min(10.0, *(panel[order] / (breadth, thickness.sum() + gaps)))
            merit = font if down else font / 1.2
            if best is None or merit > 1.04 * best[0]:
                best = (merit, font, down, order, texts, boxes, across, level, thickness, breadth)
    assert best is not None
    _, font, down, order, texts, boxes, across, level, thickness, breadth = best
    wide, deep = panel[order] / font
    gap = min(3.2, (deep - thickness.sum()) / max(len(thickness) - 1, 1))
    middles = np.cumsum(thickness + gap) - gap - thickness / 2
    along = middles[level] - (middles[-1] + thickness[-1] / 2) / 2
    across = (across - breadth / 2) * min(1.6, wide / breadth)
    offsets = np.column_stack([across, -along] if down else [along, -across])
    return texts, np.array(size) / 2 + offsets * font, boxes * font / 2, float(font), down


def _tidy(
    children: tuple[tuple[int, ...], ...], boxes: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Push subtrees together until their outlines touch, and centre each parent over them.

    Parents come before their children. Return each node's place across the tree and its
    level, and each level's thickness.
    """
    count = len(children)
    shift, level = np.zeros(count), np.zeros(count, int)
    outlines: dict[int, np.ndarray] = {}  # a subtree's left and right ends, level by level
    for node in reversed(range(count)):
        merged = np.zeros((0, 2))
        for kid in children[node]:
            outline = outlines.pop(kid)
            shared = min(len(merged), len(outline))
            if shared:
                shift[kid] = (merged[:shared, 1] - outline[:shared, 0]).max() + _SIBLINGS
            outline = outline + shift[kid]
            outline[:shared, 0] = merged[:shared, 0]
            merged = np.vstack([outline, merged[len(outline) :]])
        kids = list(children[node])
        middle = (shift[kids[0]] + shift[kids[-1]]) / 2 if kids else 0.0
        shift[kids] -= middle
        outlines[node] = np.vstack([boxes[node, 0] * np.array([-0.5, 0.5]), merged - middle])
    for node in range(count):
        shift[list(children[node])] += shift[node]
        level[list(children[node])] = level[node] + 1
    thickness = np.zeros(level.max() + 1)
    np.maximum.at(thickness, level, boxes[:, 1])
    return shift - outlines[0][:, 0].min(), level, thickness
