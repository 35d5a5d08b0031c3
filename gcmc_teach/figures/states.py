"""A set on its graph, beside the states by which a dynamic program accepts it."""

from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gcmc_teach.checker import Counterexample
from gcmc_teach.constraints.base import State
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.figures.canvas import new_figure
from gcmc_teach.figures.graphs import draw_graph
from gcmc_teach.figures.trees import draw_decomposition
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


def draw_states(
    ax: Axes, tree: TreeDecomposition, states: Mapping[Node, State], title: str = ""
) -> None:
    """Draw each node's state under its bag."""
    notes = {node: state_text(state, "\n") for node, state in states.items()}
    draw_decomposition(ax, tree, title=title, notes=notes, numbered=True)


def counterexample_figure(found: Counterexample) -> Figure:
    """The graph with the set filled in, and the decomposition if it is to blame."""
    tree = found.decomposition
    legend: list[str | tuple[str, str]] = [] if found.vertices is None else ["in", "out"]
    if found.node is not None:
        legend.append(("violation bag", "the set is lost here"))
    figure, panels = new_figure(
        [2, 3] if tree else 1,
        height=2.8 if tree is None or tree.depth < 2 else 3.8,
        title=f"{found.constraint}: {_HEADINGS[found.kind]}",
        legend=legend,
    )
    draw_graph(panels[0], found.graph, found.vertices or (), title="The graph")
    if tree and found.states:
        draw_states(panels[1], tree, found.states, "Each node's bag, and its state")
    elif tree:
        styles = {} if found.node is None else {found.node: "violation"}
        draw_decomposition(panels[1], tree, title="The bags", styles=styles, numbered=True)
    return figure
