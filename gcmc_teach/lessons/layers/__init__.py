"""Lesson 11, Beyond bounded treewidth: its figures, its image and its explorers."""

from gcmc_teach.lessons.layers.explorers import (
    blobs_explorer,
    explorer,
    losses_explorer,
    rings_explorer,
    search_explorer,
)
from gcmc_teach.lessons.layers.figures import (
    colouring_figure,
    growing_figure,
    layers_figure,
    levels_figure,
    piece_figure,
)
from gcmc_teach.lessons.layers.grids import crossroads, torus_grid
from gcmc_teach.lessons.layers.segmentation import segmentation_figure

__all__ = [
    "blobs_explorer",
    "colouring_figure",
    "crossroads",
    "explorer",
    "growing_figure",
    "layers_figure",
    "levels_figure",
    "losses_explorer",
    "piece_figure",
    "rings_explorer",
    "search_explorer",
    "segmentation_figure",
    "torus_grid",
]
