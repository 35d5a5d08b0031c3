"""The still figures of lesson 09."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np

from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.coins import coins_view
from gcmc_teach.figures import palette
from gcmc_teach.figures.palette import line_style
from gcmc_teach.figures.plots import Axes, write
from gcmc_teach.lessons.observation.coins import (
    CoinTable,
    biases,
    differ,
    joint_table,
    lowest_ratio,
)


def tables_figure(table: CoinTable) -> StillFigure:
    """A joint distribution, beside the independent one with the same biases."""
    figure = StillFigure(
        "The row and column sums stay as they were, and the chance of differing does not"
    )
    joint, separate, right = figure.band([1, 1, 1.15], 215)
    (p, q), (together, apart) = biases(table), differ(table)
    chances = {outcome: float(chance) for outcome, chance in table.items()}
    coins_view(joint, chances, title="Together, as the LP has them", colour="lp")
    title = "Apart, as the rounding has them"
    coins_view(separate, joint_table(p, q, p * q), title=title, colour="exact")
    bars_view(
        right,
        [Bar("together, D", together, "lp"), Bar("apart, A", apart, "exact")],
        title="They differ: the two boxed entries",
        mark=("half of D", together / 2),
        limit=1,
        tracks=False,
    )
    return figure


def cloud_figure(every: Iterable[CoinTable], drawn: Iterable[CoinTable]) -> StillFigure:
    """A against D, for the joint distributions of a grid and for random ones."""
    figure = StillFigure(
        "No joint distribution falls below the line A = D / 2",
        [("exact", "one on the grid"), ("sampled", "a random one")],
    )
    clouds = (("exact", every, "on a grid"), ("sampled", drawn, "drawn at random"))
    for sheet, (kind, tables, words) in zip(figure.band([1, 1], 295), clouds, strict=True):
        points = np.array([differ(table) for table in tables]).reshape(-1, 2)
        figure.plot(
            sheet,
            partial(_draw_cloud, points, kind),
            xlabel="D: they differ, together",
            ylabel="A: they differ, apart",
            title=f"{len(points):,} {words}",
        )
    return figure


def _draw_cloud(points: np.ndarray, kind: str, ax: Axes) -> None:
    ax.fill([0, 1, 1], [0, 0, 0.5], color=palette.tint("violation", 0.12), linewidth=0)
    ax.plot([0, 1], [0, 0.5], color=palette.VIOLATION, linewidth=1.4)
    ax.plot([0, 1], [0, 1], color=palette.MUTED, linewidth=1, linestyle="dashed")
    write(ax, 0.97, 0.2, "below A = D / 2", ha="right", color=palette.VIOLATION)
    write(ax, 0.86, 0.96, "A = D", ha="right", color=palette.MUTED)
    ax.plot(*points.T, **line_style(kind, linestyle="none", markersize=2, markeredgewidth=0))
    ax.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])


def surface_figure() -> StillFigure:
    """The lowest ratio as a surface over the two biases, and two slices through it."""
    figure = StillFigure("The ratio comes down to ½ at one point only: two fair coins")
    left, right = figure.band([1.15, 1], 345)
    figure.plot(left, _draw_surface, xlabel="p", ylabel="q", left=0, bottom=18, solid=True)
    title = "Two slices through the lowest point"
    figure.plot(right, _draw_slices, xlabel="p", ylabel="lowest A / D", title=title)
    return figure


def _draw_surface(ax: Any) -> None:
    ax.patch.set_visible(False)
    p, q = np.meshgrid(*[np.linspace(0, 1, 25)] * 2)
    edges = {"edgecolor": palette.MUTED, "linewidth": 0.25}
    ax.plot_surface(p, q, lowest_ratio(p, q), cmap="gray", vmin=0, vmax=1, alpha=0.75, **edges)
    ax.plot([0.5], [0.5], [0.5], "o", color=palette.VIOLATION, zorder=5)
    ax.set_box_aspect(None, zoom=1.06)
    ax.view_init(elev=27, azim=-47)
    ax.set(xticks=[0, 0.5, 1], yticks=[0, 0.5, 1], zticks=[0.5, 0.75, 1], zlim=(0.5, 1))
    ax.set(xlabel="p", ylabel="q", zlabel="lowest A / D")
    ax.tick_params(labelsize=8.5)


def _draw_slices(ax: Axes) -> None:
    along = np.linspace(0, 1, 101)
    for other, dashes, name in ((along, "solid", "q = p"), (1 - along, "dashed", "q = 1 − p")):
        ax.plot(along, lowest_ratio(along, other), color=palette.INK, ls=dashes, label=name)
    ax.axhline(0.5, color=palette.VIOLATION, linewidth=1.4)
    ax.legend(loc="lower center", frameon=False, fontsize=9, ncols=2)
    ax.set(xlim=(0, 1), ylim=(0, 1.02), xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
