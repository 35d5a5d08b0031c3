"""Draws the image that lesson 11 segments."""

from collections.abc import Collection, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from gcmc_teach.figures import new_figure, palette, panel_title
from gcmc_teach.instance import Floats
from gcmc_teach.lessons.layers.grids import Cell


def segmentation_figure(image: Floats, regions: Mapping[str, Collection[Cell]]) -> Figure:
    """The image once for each named set of pixels, with the set outlined and dotted."""
    figure, panels = new_figure(
        len(regions) + 1,
        height=3.05,
        title="One connected region against the rest",
        legend=[("in", "pixel in S")],
    )
    for ax, (name, region) in zip(panels, {"the image": (), **regions}.items(), strict=True):
        panel_title(ax, name)
        ax.imshow(image, cmap="gray", vmin=-0.25, vmax=1, interpolation="nearest")
        _outline(ax, region)
    return figure


def _outline(ax: Axes, region: Collection[Cell]) -> None:
    sides = [
        [(c + (x - y) / 2, r + (y - x) / 2), (c + (x + y) / 2, r + (y + x) / 2)]
        for r, c in sorted(region)
        for y, x in ((0, 1), (1, 0), (0, -1), (-1, 0))
        if (r + y, c + x) not in region
    ]
    for colour, width in (("white", 4.0), (palette.IN_S, 2.2)):
        lines = LineCollection(sides, colors=colour, linewidths=width, capstyle="projecting")
        lines.set_clip_on(False)
        ax.add_collection(lines, autolim=False)
    rows, columns = np.reshape(sorted(region), (-1, 2)).T
    ax.plot(columns, rows, "o", ms=6, mfc=palette.IN_S, mec="white", mew=0.7)
