"""The still figures of lesson 08."""

from collections.abc import Iterable, Mapping, Sequence

import networkx as nx
from matplotlib.figure import Figure

from gcmc_teach.constraints.base import Bag
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.figures import draw_decomposition, draw_graph, new_figure, set_text
from gcmc_teach.instance import Vertex


def lottery_figure(
    graph: nx.Graph, tree: TreeDecomposition, lottery: Mapping[Bag, float]
) -> Figure:
    """The decomposition, beside each set of a lottery and its probability."""
    columns = -(-len(lottery) // 2)
    figure, panels = new_figure(
        [1.1] + [1] * columns,
        2,
        height=3.8,
        title=f"A lottery over {len(lottery)} feasible sets is a solution of the LP",
        legend=["in", "out", "edge"],
    )
    upper, lower = panels[0], panels[columns + 1]
    upper.set_position(upper.get_position().union([upper.get_position(), lower.get_position()]))
    draw_decomposition(upper, tree, title="The decomposition", numbered=True, direction="down")
    rest = [ax for ax in panels if ax not in (upper, lower)]
    for ax, (chosen, chance) in zip(rest, lottery.items(), strict=False):
        draw_graph(ax, graph, chosen, title=f"{set_text(chosen)}, with probability {chance:.3g}")
    return figure


def coins_figure(
    graph: nx.Graph, inclusion: Mapping[Vertex, float], sets: Sequence[Iterable[Vertex]]
) -> Figure:
    """Each vertex's probability, beside sets that were meant to be independent."""
    figure, (left, *rest) = new_figure(
        1 + len(sets),
        height=2.5,
        title="Each coin has the right bias, but no coin knows about the others",
        legend=["in", "out", ("bad edge", "both ends chosen")],
    )
    draw_graph(left, graph, probabilities=inclusion, title="The LP's probability for each vertex")
    for ax, chosen in zip(rest, map(frozenset, sets), strict=True):
        bad = list(graph.subgraph(chosen).edges)
        draw_graph(ax, graph, chosen, bad_edges=bad, title=f"The coins give {set_text(chosen)}")
    return figure


def run_figure(tree: TreeDecomposition, states: Mapping[Node, Bag]) -> Figure:
    """One run, a draw to a panel, for states that are sets of vertices."""
    parents = [node for node in tree.nodes if tree.children[node]]
    figure, panels = new_figure(
        1 + len(parents),
        height=2.9,
        title="One run: a draw looks at the history of its parent, and at nothing else",
        legend=[
            ("focus bag", "drawn now"),
            ("second bag", "the history that it is given"),
            ("plain bag", "drawn, but not looked at"),
            ("faded bag", "still to come"),
        ],
    )
    done: list[Node] = []
    for ax, parent in zip(panels, [None, *parents], strict=True):
        drawn = (tree.root,) if parent is None else tree.children[parent]
        history = () if parent is None else tree.history_nodes(parent)
        done += drawn
        styles = {node: "faded" for node in tree.nodes if node not in done}
        draw_decomposition(
            ax,
            tree,
            title="The root" if parent is None else f"Below node {parent}",
            focus=drawn,
            styles=styles | dict.fromkeys(history, "second"),
            notes={node: set_text(states[node]) for node in done},
            note_room=max(map(set_text, states.values()), key=len),
            numbered=True,
            direction="down",
        )
    return figure
