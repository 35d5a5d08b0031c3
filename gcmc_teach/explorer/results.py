"""The figures of results: a set on its graph beside the bound, and a failed check."""

from typing import Any

from gcmc_teach.certified import CertifiedResult
from gcmc_teach.checker import Counterexample
from gcmc_teach.explorer.scene import Sheet
from gcmc_teach.explorer.still import StillFigure, scene_figure
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.legend import Entry
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.figures import palette
from gcmc_teach.figures.palette import line_style
from gcmc_teach.figures.plots import Axes
from gcmc_teach.figures.text import label_of
from gcmc_teach.runtime.digits import upper_bound_text, value_text
from gcmc_teach.runtime.display import picture
from gcmc_teach.runtime.words import state_text

_HEADINGS = {
    "extra set": "the tables accept a set that is not feasible",
    "missing set": "the tables miss a feasible set",
    "bad state": "a state or a combination is malformed",
    "too many states": "the states are not bounded",
    "is_feasible": "is_feasible disagrees with the predicate",
    "allows_flip": "allows_flip is wrong about this set",
    "exception": "the constraint raised an exception",
}


def verdict(result: Any) -> str:
    """A result in one line."""
    value, bound = value_text(result.value, 7, ","), upper_bound_text(result.upper_bound, 7, ",")
    return f"This set cuts {value}; no feasible set cuts over {bound}"


def _with_graph(result: Any, widths: list[float], *legend: Entry) -> tuple[StillFigure, Sheet]:
    """A figure with the set drawn on its graph, and the empty sheet beside that."""
    graph = result.graph
    figure = StillFigure(verdict(result), ["in", "out", "edge", "inner edge", *legend])
    left, right = figure.band(widths, 315 if len(graph) <= 24 else 385 if len(graph) <= 40 else 510)
    constraint = result.constraint.replace("_", " ").capitalize()
    size = f"{len(result.vertices)} of {len(graph)} vertices"
    # A GraphML file names its vertices by id, and keeps the words for people in a label.
    names = {
        v: label_of(name)
        for v, name in graph.nodes(data="label")
        if name and str(name) not in str(v)
    }
    graph_view(left, graph, result.vertices, labels=names, title=f"{constraint}: {size}")
    return figure, right


def result_figure(result: Any) -> StillFigure:
    """Draw a result of `solve`."""
    figure, right = _with_graph(result, [5, 2])
    bound = result.upper_bound
    bars = [
        Bar("this set", result.value, "value"),
        Bar("Algorithm 1, on average", result.expected_value, "exact"),
        Bar(f"bound of the {result.relaxation} LP", bound, "lp"),
    ]
    bars_view(right, bars, title="Weight cut", mark=("half the bound", bound / 2), tracks=False)
    return figure


def certified_figure(result: Any) -> StillFigure:
    """Draw a result of `solve_certified`."""
    figure, right = _with_graph(result, [3, 2], ("value", "best cut"), ("bound", "upper bound"))
    plot_history(figure, right, result)
    return figure


def plot_history(figure: StillFigure, sheet: Sheet, result: Any, timed: bool = True) -> None:
    """Draw the cut and the bound of `solve_certified` as they closed in."""
    seconds, values, bounds = zip(*result.history, strict=True)
    seconds = seconds if timed else tuple(range(len(seconds)))
    ending = "proved optimal" if result.is_optimal else f"a gap of {result.gap:.2%} remains"
    title = f"After {result.nodes:,} case{'s' * (result.nodes != 1)}, {ending}"

    def draw(ax: Axes) -> None:
        ax.fill_between(
            seconds, values, bounds, step="post", color=palette.FAINT, alpha=0.5, linewidth=0
        )
        for kind, heights in (("bound", bounds), ("value", values)):
            ax.plot(seconds, heights, **line_style(kind, drawstyle="steps-post", markevery=[-1]))
        # The first bound is the total weight, and the first set a random one. Both may lie outside.
        early = min(2, len(seconds) - 1)
        low, high = values[early], bounds[early]
        room = 0.15 * (high - low) + 0.002 * abs(high) or 1
        bottom = low - room if low < 0 else max(low - room, -room / 10)
        ax.set(xlim=(0, 1.04 * seconds[-1] or 1), ylim=(bottom, high + room))
        ax.ticklabel_format(axis="y", useOffset=False)

    left, xlabel = 42 + 6 * len(f"{bounds[-1]:.0f}"[:7]), "seconds" if timed else "updates"
    figure.plot(sheet, draw, xlabel=xlabel, ylabel="weight cut", title=title, left=left)


def counterexample_figure(found: Counterexample) -> StillFigure:
    """The graph with the set filled in, and the decomposition if it is to blame."""
    tree = found.decomposition
    legend: list[Entry] = [] if found.vertices is None else ["in", "out"]
    if found.node is not None:
        legend.append(("violation bag", "the set is lost here"))
    figure = StillFigure(f"{found.constraint}: {_HEADINGS[found.kind]}", legend)
    sheets = figure.band([2, 3] if tree else [1], 190 if tree is None or tree.depth < 2 else 280)
    graph_view(sheets[0], found.graph, found.vertices or (), title="The graph")
    if tree and found.states:
        notes = {node: state_text(state, "\n") for node, state in found.states.items()}
        title = "Each node's bag, and its state"
        tree_view(sheets[1], tree, title=title, notes=notes, numbered=True)
    elif tree:
        styles = {} if found.node is None else {found.node: "violation"}
        tree_view(sheets[1], tree, title="The bags", styles=styles, numbered=True)
    return figure


picture.register(Counterexample, counterexample_figure)
picture.register(CertifiedResult, lambda result: scene_figure(certified_figure(result)))
