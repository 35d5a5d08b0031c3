"""The scenes of lesson 07 that count: the nodes of a window, and the variables of each LP."""

from collections import Counter
from math import log10, prod
from typing import NamedTuple

from gcmc_teach.decomposition.tree import Node
from gcmc_teach.errors import InputError
from gcmc_teach.explorer.scene import Scene, Touch
from gcmc_teach.explorer.views.charts import axes_view, dot
from gcmc_teach.explorer.views.tags import node_tag
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.lessons.building_the_lp.variables import count_valid
from gcmc_teach.tables import Tables

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
#: Each LP's field in `Sizes`, its name, and the kind of its dots.
_FORMS = {
    "literal": ("the printed LP", "muted"),
    "paper": ("the “paper” LP", "lp"),
    "lean": ("the “lean” LP", "ink"),
}


def _large(count: int) -> str:
    if count < 10**9:
        return f"{count:,}"
    digits, power = f"{count:.1e}".split("e")
    return f"{digits} × 10{str(int(power)).translate(_RAISED)}"


def union_scene(tables: Tables, first: Node, second: Node) -> Scene:
    """The nodes of T_first ∪ T_second. The two are the last two nodes that were clicked."""
    tree = tables.decomposition
    if strangers := [node for node in (first, second) if node not in tree.bags]:
        raise InputError(f"{strangers[0]!r} is not a node of the decomposition")
    one, other = set(tree.history_nodes(first)), set(tree.history_nodes(second))
    union = one | other
    every = prod(len(tables.states[node]) for node in union)
    scene = Scene(
        f"All {2 ** len(union):,} subsets of these {len(union)} nodes are in P. The largest has "
        f"{_large(every)} assignments, of which {count_valid(tables, union):,} are valid."
    )
    left, right = scene.band([660, 190], 340)
    styles = dict.fromkeys(tree.nodes, "faded") | dict.fromkeys(one, "focus")
    styles |= dict.fromkeys(other, "second") | dict.fromkeys(one & other, "both")

    def touch(node: Node) -> Touch:
        action = "see it alone" if node == second else f"join it with T of node {second}"
        return {
            "click": {"first": second, "second": node},
            "points": list(map(node_tag, tree.history_nodes(node))),
            "tip": f"T of node {node} is ringed. Click to {action}",
        }

    title = f"T of node {first} is yellow, and T of node {second} is dashed in black"
    if first == second:
        title = f"T of node {first} is yellow. Click a second node"
    tree_view(left, tree, title=title, styles=styles, numbered=True, touch=touch)
    every_node, covered = (
        Counter(len(tree.path(i)) - 1 for i in nodes) for nodes in (tree.nodes, union)
    )
    rows = [(depth, count, covered[depth]) for depth, count in every_node.items()]
    rows_view(right, ["depth", "nodes", "covered"], rows, title="At each depth")
    return scene


class Sizes(NamedTuple):
    vertices: int
    literal: int
    paper: int
    lean: int


def sizes_scene(sizes: list[Sizes]) -> Scene:
    """The number of variables of each LP, against the number of vertices."""
    last = sizes[-1]
    scene = Scene("Every pair has a weight. Point at a dot to read its count.")
    chart, listed = scene.band([560, 290], 290)
    top = int(log10(last.literal)) + 1
    step = -(-top // 6)
    place = axes_view(
        chart,
        title="The number of variables, on a logarithmic scale",
        xlabel="vertices",
        ylabel="log₁₀ of the number of variables",
        xticks=range(0, last.vertices + 4, 4),
        yticks=range(0, top + step, step),
    )
    for form, (name, kind) in _FORMS.items():
        points = [place(row.vertices, log10(getattr(row, form))) for row in sizes]
        chart.line(points, stroke=kind, dashed=form == "lean", tags=[form])
        for row, point in zip(sizes, points, strict=True):
            tip = f"With {row.vertices} vertices, {name} has {_large(getattr(row, form))} variables"
            dot(chart, point, kind, 9, key=f"{form} {row.vertices}", tip=tip, points=[form])
        x, y = points[-1]
        chart.text((x - 8, y + (16 if form == "lean" else -12)), name, anchor="end", tags=[form])
    rows = [(name, _large(getattr(last, form))) for form, (name, _) in _FORMS.items()]
    title = f"With {last.vertices} vertices"
    rows_view(
        listed,
        ["LP", "variables"],
        rows,
        title=title,
        touch=lambda k: {"points": [list(_FORMS)[k]]},
    )
    return scene
