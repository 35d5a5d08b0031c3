"""Lesson 11, Beyond bounded treewidth: its figures, its image and its explorers."""

from gcmc_teach.lessons.layers.explorers import (
    blobs_explorer,
    explorer,
    losses_explorer,
    rings_explorer,
    search_explorer,
)
from gcmc_teach.lessons.layers.figures import (
    levels_figure,
    piece_figure,
    segmentation_figure,
)
from gcmc_teach.lessons.layers.grids import crossroads, torus_grid

__all__ = [
    "blobs_explorer",
    "crossroads",
    "explorer",
    "levels_figure",
    "losses_explorer",
    "piece_figure",
    "rings_explorer",
    "search_explorer",
    "segmentation_figure",
    "torus_grid",
]
