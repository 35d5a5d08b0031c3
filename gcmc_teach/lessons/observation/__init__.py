"""Lesson 09: two coins, tossed together and tossed apart."""

from gcmc_teach.lessons.observation.explorers import explorer, pairs_explorer
from gcmc_teach.lessons.observation.figures import (
    cloud_figure,
    surface_figure,
    tables_figure,
)

__all__ = ["cloud_figure", "explorer", "pairs_explorer", "surface_figure", "tables_figure"]
