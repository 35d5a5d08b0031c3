"""The grid-like graphs of lesson 11, and the image that it segments."""

import random

import networkx as nx
import numpy as np

from gcmc_teach.errors import InputError
from gcmc_teach.instance import Floats

Cell = tuple[int, int]
Edge = tuple[Cell, Cell]
_STEPS = ((-1, 0), (0, 1), (1, 0), (0, -1))
_ROADS = (
    "...##..#",
    "...##...",
    "..##....",
    "#####...",
    "########",
    "....####",
    "....##..",
    "#..##...",
)


def torus_grid(side: int) -> tuple[nx.Graph, dict[Cell, list[Cell]]]:
    """A grid whose rows and columns wrap round, and its rotation system: up, right, down, left.

    >>> torus_grid(4)[1][0, 0]
    [(3, 0), (0, 1), (1, 0), (0, 3)]
    """
    if side < 3:
        raise InputError(f"a torus grid needs a side of at least 3, not {side}")
    # Layers and levels start from the first vertex, which is easier to see in the middle.
    order = [(side // 2 + k) % side for k in range(side)]
    rotation = {
        (row, column): [((row + down) % side, (column + right) % side) for down, right in _STEPS]
        for row in order
        for column in order
    }
    return nx.Graph(rotation), rotation


def braced_grid(side: int, seed: int) -> nx.Graph:
    """A planar graph: a grid in which about half of the squares have a random diagonal."""
    graph, rng = nx.grid_2d_graph(side, side), random.Random(seed)
    for r, c in nx.grid_2d_graph(side - 1, side - 1):
        if rng.random() < 0.5:
            graph.add_edge(*rng.choice([((r, c), (r + 1, c + 1)), ((r, c + 1), (r + 1, c))]))
    return graph


def crossroads(seed: int = 0, noise: float = 0.1) -> Floats:
    """An 8×8 image, from 0 to 1, of two bright roads and two specks of glare, with noise."""
    rng = random.Random(seed)
    rows = [[rng.gauss(0.8 if mark == "#" else 0.2, noise) for mark in row] for row in _ROADS]
    return np.clip(rows, 0, 1)
