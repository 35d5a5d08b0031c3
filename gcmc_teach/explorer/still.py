"""A scene as a still picture: a lesson's figure, or what a notebook stores for an explorer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from gcmc_teach.explorer.scene import GAP, TITLE, Scene, Sheet
from gcmc_teach.explorer.views.legend import Entry, legend_view
from gcmc_teach.figures.plots import Axes, Plot
from gcmc_teach.figures.text import fitting_size, text_size, wrap
from gcmc_teach.figures.units import SCREEN_WIDTH

if TYPE_CHECKING:
    from gcmc_teach.figures.backend import CourseFigure

_MARGIN, _HEADING, _LEGEND = 8, 32, 28


class StillFigure(Scene):
    """A scene under a heading that says what to see. It shows itself as a cell's last expression.

    Each entry of `legend` is a name in `views.legend.WORDS`, or a pair of one and other words.

    >>> import networkx as nx
    >>> from gcmc_teach.explorer.views.graph import graph_view
    >>> figure = StillFigure("S is independent", legend=["in", "out"])
    >>> left, right = figure.band([2, 1], height=200)
    >>> places = graph_view(left, nx.cycle_graph(5), {0, 2}, title="The graph")
    >>> figure.plot(right, lambda ax: ax.plot([0, 1, 4]), xlabel="n", ylabel="n²")
    """

    def __init__(
        self, heading: str = "", legend: Sequence[Entry] = (), *, width: float = SCREEN_WIDTH
    ) -> None:
        super().__init__()
        self.heading, self.width = heading, width - 2 * _MARGIN
        self.plots: list[tuple[Plot, Sheet]] = []
        self.legend = Sheet(self._handles, self.width, _LEGEND if legend else 0)
        legend_view(self.legend, legend)

    def grid(self, count: int, across: int, height: float) -> list[Sheet]:
        """Add `count` sheets, `across` to a band, with each band `height` pixels tall."""
        bands = (self.band([1] * across, height) for _ in range(0, max(count, 1), across))
        return [sheet for band in bands for sheet in band][:count]

    def plot(
        self,
        sheet: Sheet,
        draw: Callable[[Axes], object],
        *,
        xlabel: str,
        ylabel: str,
        title: str = "",
        left: float = 55,
        bottom: float = 42,
        solid: bool = False,
    ) -> None:
        """Fill a sheet with a plot of data. `draw` gets matplotlib's axes when it is rendered.

        `left` and `bottom` are the pixels kept for ticks and names. A `solid` plot has three axes.
        """
        sheet.title = title
        self.plots.append((Plot(draw, xlabel, ylabel, left, bottom, solid), sheet))

    def savefig(self, file: Any, **options: Any) -> None:
        """Write the figure, as matplotlib's `savefig` does."""
        scene_figure(self).savefig(file, **options)

    def __repr__(self) -> str:
        return "<Figure>"

    def _ipython_display_(self) -> None:
        scene_figure(self)._ipython_display_()


class Page:
    """A scene's visible marks with its titles, in pixels from the top left of the whole picture.

    A `caption` goes on a grey strip at the foot.
    """

    def __init__(self, scene: Scene, caption: str = "") -> None:
        still = scene if isinstance(scene, StillFigure) else None
        margin, heading = (_MARGIN, still.heading) if still else (0, "")
        self.width, self.height = scene.width + 2 * margin, float(_HEADING if heading else 0)
        self.marks: list[dict[str, Any]] = []
        self.plots: list[tuple[Plot, tuple[float, float, float, float]]] = []
        #: The left, top, right and bottom of each column with its titles, and of the legend.
        self.panels: list[tuple[float, float, float, float]] = []
        self.heading = heading
        own = Sheet(scene._handles, self.width, 0)
        if heading:
            size = fitting_size(heading, scene.width - 2, 15, bold=True)
            own.text((margin + 2, _HEADING / 2 + 1), heading, size=size, anchor="start", bold=True)
        for sheet, left, top in self._sheets(scene, margin, still is not None):
            size = fitting_size(sheet.title, sheet.width - 2, 12.5, bold=not still)
            at = (left + 2, top - TITLE / 2)
            own.text(at, sheet.title, size=size, anchor="start", bold=not still)
            self._place(sheet, left, top)
            box = (left, top, sheet.width, sheet.height)
            self.plots += [(p, box) for p, on in (still.plots if still else ()) if on is sheet]
        if still:
            self._place(still.legend, margin, self.height + 2)
            self.panels.append((0, self.height, self.width, self.height + still.legend.height + 2))
            self.height += still.legend.height + 2
        self.height += 4
        if caption:
            lines = wrap(caption, self.width - 24, 11.2)
            tall = text_size(lines, 11.2)[1] + 20
            middle = self.height + tall / 2
            own.box((self.width / 2, middle), (self.width, tall), fill=("faint", 0.55))
            own.text((10, middle), lines, size=11.2, anchor="start")
            self.height += tall
        self.marks += own.marks
        parts = [heading, *(sheet.title for sheet in scene.sheets)]
        #: The heading and the titles, for a reader who cannot see the picture.
        self.description = " ".join(f"{p.rstrip('.')}." for p in parts if p) or "A figure."

    def _sheets(
        self, scene: Scene, margin: float, tight: bool
    ) -> Iterator[tuple[Sheet, float, float]]:
        """Each sheet with its corner. If `tight`, a band with no titles keeps no room for them."""
        for band in scene.bands:
            edge = self.height
            if tight and not any(column[0].title for column in band):
                self.height -= TITLE - 4
            left, top = margin, self.height
            for column in band:
                self.height = top
                for sheet in column:
                    yield sheet, left, self.height + TITLE
                    self.height += sheet.height + TITLE
                right = left + column[0].width
                # A label can hang over into the gap on its right.
                self.panels.append((left - 2, edge, right + GAP - 2, self.height))
                left = right + GAP

    def _place(self, sheet: Sheet, left: float, top: float) -> None:
        for mark in sheet.marks:
            if not mark.get("hidden"):
                at = mark["at"]
                moved = len(at) if mark["kind"] == "line" else 2
                shifted = [c + (left, top)[k % 2] for k, c in enumerate(at[:moved])]
                self.marks.append(mark | {"at": shifted + at[moved:]})


def scene_figure(scene: Scene, caption: str = "") -> CourseFigure:
    """The scene as a matplotlib figure, with nothing pointed at. Only this loads matplotlib."""
    from gcmc_teach.figures.backend import render

    page = Page(scene, caption)
    figure = render((page.width, page.height), page.marks, page.plots, page.description)
    # With these the site stacks the panels on a phone. They are in thousandths of the width.
    boxes = (" ".join(f"{1000 * x / page.width:.0f}" for x in box) for box in page.panels)
    figure.notes = {"heading": page.heading, "panels": ", ".join(boxes)}
    return figure


def to_png(scene: Scene) -> bytes:
    """The scene as the contents of a PNG file."""
    from gcmc_teach.figures.images import encode

    return encode(scene_figure(scene).image())
