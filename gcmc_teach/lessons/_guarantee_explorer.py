"""The explorer of lesson 10: what the LP promises each pair, and what Algorithm 1 delivers."""

from itertools import combinations

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gcmc_teach.decomposition import TreeDecomposition, Vertex
from gcmc_teach.explorer import INTEGRAL_NOTE, Choice, Explorer, Slider, instance_controls
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.figures import (
    chart,
    draw_bars,
    draw_graph,
    draw_heat_map,
    line_style,
    new_figure,
    palette,
)
from gcmc_teach.instance import Floats
from gcmc_teach.lessons.observation import draw_half_line
from gcmc_teach.pipeline import solve
from gcmc_teach.result import Result

__all__: list[str] = []

Pair = tuple[int, int]


def in_one_history(tree: TreeDecomposition, u: Vertex, v: Vertex) -> bool:
    """Whether Lemma 4 covers the pair. If not, Lemma 5 does."""
    i, j = tree.highest[u], tree.highest[v]
    return i in tree.history_nodes(j) or j in tree.history_nodes(i)


def frequencies(result: Result, samples: int) -> Floats:
    """For every pair, the share of `samples` runs that cut it."""
    inside = result.rounding.sample_matrix(samples).astype(float)
    first_only = inside.T @ (1 - inside)
    return (first_only + first_only.T) / samples


def explorer() -> Explorer:
    """Every pair's z, exact cut probability and sampled frequency, on an optimal LP solution."""

    def pairs(size: int) -> dict[str, Pair]:
        return {f"{u} and {v}": (u, v) for u, v in combinations(range(size), 2)}

    def usual_weight(size: int, seed: int, pair: Pair) -> int:
        return random_weights(nx.empty_graph(size), seed)[pair]

    def compute(
        family: str, constraint: str, size: int, seed: int, form: str, pair: Pair, weight: int
    ) -> Result:
        graph = make_graph(family, size, seed)
        weights = random_weights(graph, seed) | {pair: weight}
        return solve(graph, weights, constraint, relaxation=form)

    controls = [
        *instance_controls(size=9, seed=6, sizes=(4, 12)),
        Choice("form", ("paper", "lean"), label="LP"),
        Choice("pair", pairs, (4, 7)),
        Slider("weight", 1, 60, usual_weight, label="its weight"),
        Slider("samples", 10, 2000, 100, 10),
    ]
    return Explorer("Every pair against its z", controls, _draw, compute)


def _draw(result: Result, pair: Pair, samples: int) -> tuple[Figure, str]:
    graph, bound = result.graph, result.upper_bound
    z, exact, sampled = result.z, result.rounding.cut_probabilities, frequencies(result, samples)
    figure, panels = new_figure(
        3,
        2,
        height=6.0,
        title=f"Algorithm 1 keeps {result.expected_value / bound:.0%} of the bound, "
        "and at least half of every pair's z",
        legend=[("lp", "the LP"), "exact", ("sampled", "sampled frequency"), ("focus", "the pair")],
    )
    maps = [
        (z, "lp", "The LP's z"),
        (exact, "exact", "The probability of being cut"),
        (sampled, "sampled", f"The frequency in {samples:,} runs"),
    ]
    for ax, (values, kind, title) in zip(panels, maps, strict=False):
        shown = np.where(np.isnan(z), np.nan, values)
        draw_heat_map(ax, graph, shown, kind, title=title, focus=[pair])

    inclusion = dict(zip(graph, result.rounding.inclusion_probabilities.tolist(), strict=True))
    draw_graph(panels[3], graph, title="Pr[u ∈ R]", probabilities=inclusion, focus=pair)
    _draw_scatter(panels[4], z, exact, sampled, pair)
    bars = [
        (f"the bound of the {result.relaxation} LP", bound, "bound"),
        ("Algorithm 1, on average", result.expected_value, "exact"),
        (f"the mean of {samples:,} runs", float((result.weights * sampled).sum() / 2), "sampled"),
    ]
    draw_bars(panels[5], bars, title="Summed with the weights", mark=("half the bound", bound / 2))

    if result.is_integral:
        return figure, INTEGRAL_NOTE
    lemma = "Lemma 4, so its probability equals its z"
    if not in_one_history(result.decomposition, *pair):
        lemma = "Lemma 5, so its probability is at least half its z"
    return figure, (
        f"The pair {pair[0]} and {pair[1]} falls under {lemma}: z = {z[pair]:.2f}, "
        f"probability {exact[pair]:.2f}, frequency {sampled[pair]:.2f}."
    )


def _draw_scatter(ax: Axes, z: Floats, exact: Floats, sampled: Floats, pair: Pair) -> None:
    chart(ax, "z", "cut by Algorithm 1", title="A point for each pair", left=38)
    draw_half_line(ax, "all of z", "z / 2")
    upper = np.triu_indices(len(z), 1)
    ax.plot(z[pair], exact[pair], "o", ms=14, mfc=palette.FOCUS, mec=palette.INK, clip_on=False)
    for values, kind in ((sampled, "sampled"), (exact, "exact")):
        ax.plot(z[upper], values[upper], clip_on=False, **line_style(kind, linestyle="none"))
