"""The still figures of lesson 08."""

from collections.abc import Iterable, Mapping, Sequence

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.explorer.still import StillFigure
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.words import set_text


def lottery_figure(
    graph: nx.Graph, tree: TreeDecomposition, lottery: Mapping[Bag, float]
) -> StillFigure:
    """The decomposition, beside each set of a lottery and its probability."""
    figure = StillFigure(
        f"A lottery over {len(lottery)} feasible sets is a solution of the LP",
        ["in", "out", "edge"],
    )
    left, *rest = figure.band([1.1] + [(1, [1, 1])] * -(-len(lottery) // 2), 280)
    tree_view(left, tree, title="The decomposition", numbered=True, direction="down")
    for sheet, (chosen, chance) in zip(rest[::2] + rest[1::2], lottery.items(), strict=False):
        graph_view(sheet, graph, chosen, title=f"{set_text(chosen)}, with probability {chance:.3g}")
    return figure


def coins_figure(
    graph: nx.Graph, inclusion: Mapping[Vertex, float], sets: Sequence[Iterable[Vertex]]
) -> StillFigure:
    """Each vertex's probability, beside sets that were meant to be independent."""
    figure = StillFigure(
        "Each coin has the right bias, but no coin knows about the others",
        ["in", "out", ("bad edge", "both ends chosen")],
    )
    left, *rest = figure.band([1] * (1 + len(sets)), 170)
    graph_view(left, graph, probabilities=inclusion, title="The LP's probability for each vertex")
    for sheet, chosen in zip(rest, map(frozenset, sets), strict=True):
        bad = list(graph.subgraph(chosen).edges)
        graph_view(sheet, graph, chosen, bad_edges=bad, title=f"The coins give {set_text(chosen)}")
    return figure


def run_figure(tree: TreeDecomposition, states: Mapping[Node, Bag]) -> StillFigure:
    """One run, a draw to a panel, for states that are sets of vertices."""
    parents = [node for node in tree.nodes if tree.children[node]]
    figure = StillFigure(
        "One run: a draw looks at the history of its parent, and at nothing else",
        [
            ("focus bag", "drawn now"),
            ("second bag", "the history that it is given"),
            ("plain bag", "drawn, but not looked at"),
            ("faded bag", "still to come"),
        ],
    )
    done: list[Node] = []
    sheets = figure.band([1] * (1 + len(parents)), 200)
    for sheet, parent in zip(sheets, [None, *parents], strict=True):
        drawn = (tree.root,) if parent is None else tree.children[parent]
        history = () if parent is None else tree.history_nodes(parent)
        done += drawn
        styles = {node: "faded" for node in tree.nodes if node not in done}
        tree_view(
            sheet,
            tree,
            title="The root" if parent is None else f"Below node {parent}",
            styles=styles | dict.fromkeys(history, "second") | dict.fromkeys(drawn, "focus"),
            notes={node: set_text(states[node]) for node in done},
            note_room=max(map(set_text, states.values()), key=len),
            numbered=True,
            direction="down",
        )
    return figure
