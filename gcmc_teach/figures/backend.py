"""The still back end: matplotlib draws a scene's marks, and its plots of data.

Nothing here touches pyplot or rcParams. A matplotlib `Text` costs about a millisecond, and a
scene may have hundreds, so each string is an outline, and all of them are a single artist.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator
from PIL import Image

from gcmc_teach.figures.images import show_picture
from gcmc_teach.figures.palette import FAINT, INK, MUTED, NAMED, tint
from gcmc_teach.figures.plots import Plot
from gcmc_teach.figures.text import LINE
from gcmc_teach.figures.units import DPI, POINT

_ALIGN = {"start": 0.0, "middle": 0.5, "end": 1.0}
_ARC = np.array([(1, 0), (1, 0.5523), (0.5523, 1), (0, 1)])
_ARCS = np.array([_ARC, _ARC[::-1] * (-1, 1), -_ARC, _ARC[::-1] * (1, -1)])
_SIDES = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)])[:, None]
_CODES = [Path.MOVETO, *([Path.CURVE4] * 3 + [Path.LINETO]) * 4][:-1] + [Path.CLOSEPOLY]


class CourseFigure(Figure):
    """A matplotlib `Figure` that shows itself once, as a PNG, as a cell's last expression."""

    def __init__(self, size: tuple[float, float], description: str) -> None:
        inches = (size[0] * POINT / 72, size[1] * POINT / 72)
        super().__init__(figsize=inches, dpi=DPI, facecolor="white")
        self.set_layout_engine("none")
        self._agg = FigureCanvasAgg(self)
        #: What is read out for the picture.
        self.description = description
        #: What a notebook stores beside the picture.
        self.notes: dict[str, str] = {}

    def image(self) -> Image.Image:
        """The figure, rendered."""
        self._agg.draw()
        return Image.fromarray(np.asarray(self._agg.buffer_rgba())).convert("RGB")

    def __repr__(self) -> str:
        return "<Figure>"

    def _ipython_display_(self) -> None:
        show_picture(self.image(), {"text/plain": repr(self)}, self.description, **self.notes)


def render(
    size: tuple[float, float],
    marks: Sequence[dict[str, Any]],
    plots: Iterable[tuple[Plot, tuple[float, float, float, float]]],
    description: str,
) -> CourseFigure:
    """Draw `marks`, and each plot in its box: left, top, width and height, all in pixels."""
    figure = CourseFigure(size, description)
    ax = figure.add_axes((0, 0, 1, 1))
    ax.set(xlim=(0, size[0]), ylim=(size[1], 0), autoscale_on=False)
    ax.set_axis_off()
    shapes = [mark for mark in marks if mark["kind"] != "text"]
    words = [mark for mark in marks if mark["kind"] == "text" and mark.get("text", "").strip()]
    drawn = PathCollection(
        [_box(*m["at"]) if m["kind"] == "box" else _line(m) for m in shapes],
        facecolors=[_colour(m["fill"]) for m in shapes],
        edgecolors=[_colour(m["stroke"]) for m in shapes],
        linewidths=[m.get("width", 0) * POINT for m in shapes] or 0,
        linestyles=[_dashes(m) for m in shapes] or "solid",
        joinstyle="round",
    )
    inks = [_colour(mark["fill"]) for mark in words]
    written = PathCollection(list(map(_words, words)), facecolors=inks, linewidths=0, snap=False)
    for collection in (drawn, written):
        ax.add_collection(collection, autolim=False)
    for plot, box in plots:
        plot.draw(_axes(figure, size, plot, box))
    return figure


def _colour(paint: Any) -> Any:
    return NAMED.get(paint, "none") if isinstance(paint, str) else tint(*paint)


def _dashes(mark: dict[str, Any]) -> Any:
    width = mark.get("width")  # matplotlib measures dashes in line widths
    return (0, (4 / width, 3 / width)) if width and mark.get("dashed") else "solid"


def _box(x: float, y: float, width: float, height: float, radius: float) -> Path:
    corners = _SIDES * (width / 2 - radius, height / 2 - radius) + _ARCS * radius
    ring = corners.reshape(-1, 2) + (x, y)
    return Path(np.vstack([ring, ring[:1]]), _CODES)


def _line(mark: dict[str, Any]) -> Path:
    return Path(np.reshape(mark["at"], (-1, 2)))


def _words(mark: dict[str, Any]) -> Path:
    points, codes = outline(mark["text"], bool(mark.get("bold")), _ALIGN[mark["anchor"]])
    turned = -points[:, ::-1] if mark.get("upright") else points * (1, -1)
    return Path(turned * mark.get("size", 0) + mark["at"], codes)


@lru_cache(maxsize=8192)
def outline(text: str, bold: bool, align: float) -> tuple[np.ndarray, np.ndarray]:
    """The points and codes of the glyphs of `text` at size 1, with the origin at its anchor."""
    font = FontProperties(family=["DejaVu Sans"], weight="bold" if bold else "normal")
    lines, placed, steps = text.split("\n"), [], []
    for k, line in enumerate(lines):
        if line.strip():
            points, codes = text_to_path.get_text_path(font, line)
            xy = np.array(points, float).reshape(-1, 2) / text_to_path.FONT_SCALE
            steps.append(np.array(codes, np.uint8))
            inked = xy[steps[-1] != Path.CLOSEPOLY, 0]
            anchor = inked.min() + align * np.ptp(inked) if len(inked) else 0
            placed.append(xy - (anchor, 0.36 + LINE * (k - (len(lines) - 1) / 2)))
    return np.concatenate(placed), np.concatenate(steps)


def _axes(
    figure: Figure, size: tuple[float, float], plot: Plot, box: tuple[float, float, float, float]
) -> Axes:
    """Named axes in the course's style."""
    left, top, width, height = box
    width, height = width - plot.left - 12, height - plot.bottom - 6
    place = np.divide((left + plot.left, size[1] - top - 6 - height, width, height), size * 2)
    if plot.solid:
        return figure.add_axes(tuple(place), projection="3d", computed_zorder=False)
    ax = figure.add_axes(tuple(place))
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(MUTED)
    ax.tick_params(labelsize=8.5, length=3, color=MUTED, labelcolor=INK)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    ax.grid(axis="y", color=FAINT, linewidth=0.6)
    ax.set_axisbelow(True)
    # Fixed places spare matplotlib from measuring every tick to find them.
    ax.set_xlabel(plot.xlabel, fontsize=9.5, color=INK, va="bottom")
    ax.set_ylabel(plot.ylabel, fontsize=9.5, color=INK, va="top")
    ax.xaxis.set_label_coords(0.5, (1 - plot.bottom) / height)
    ax.yaxis.set_label_coords(-plot.left / width, 0.5)
    ax.set_title("", y=1)
    return ax
