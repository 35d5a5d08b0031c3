"""The still figures of lesson 03."""

from collections.abc import Mapping

from gcmc_teach.constraints.base import Bag
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.explorer.scene import TITLE
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.figures.text import number
from gcmc_teach.runtime.words import set_text


def show_tables(
    tree: TreeDecomposition,
    table: Mapping[Node, Mapping[Bag, float]],
    trace: Mapping[Node, Bag] | None = None,
    *,
    title: str = "",
) -> StillFigure:
    """Every node's table, side by side, with the rows of `trace` marked."""
    figure = StillFigure(title)
    height = TITLE + 22 * (1 + max(len(table[node]) for node in tree.nodes))
    for sheet, node in zip(figure.band([1] * len(tree.nodes), height), tree.nodes, strict=True):
        states = sorted(table[node], key=lambda state: (len(state), set_text(state)))
        rows = [(set_text(state), number(table[node][state])) for state in states]
        lit = {k: "focus" for k, state in enumerate(states) if state == (trace or {}).get(node)}
        heading = f"node {node}: {set_text(tree.bags[node])}"
        rows_view(sheet, ("state", "entry"), rows, title=heading, styles=lit)
    return figure
