"""A tree decomposition, with a note in each bag."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from gcmc_teach.decomposition.tree import Node, TreeDecomposition
from gcmc_teach.explorer.scene import Paint, Point, Sheet, Touch
from gcmc_teach.explorer.views.tags import holder_tag, link_tag, merged, node_tag, vertex_tag
from gcmc_teach.figures.tree_layout import NOTE_SIZE, lay_out_tree
from gcmc_teach.figures.units import POINT
from gcmc_teach.runtime.words import in_order

#: The fill, outline, its width, and whether it is dashed, for each style of bag.
BAG_LOOKS: dict[str, tuple[Paint, Paint, float, bool]] = {
    "plain": ("paper", "muted", 1, False),
    "focus": (("focus", 0.6), "ink", 2, False),
    "second": (("muted", 0.35), "ink", 1.8, True),
    "both": (("focus", 0.6), "ink", 1.8, True),
    "done": ("faint", "ink", 1.2, False),
    "faded": ("paper", ("edge", 0.65), 1, True),
    "violation": (("violation", 0.2), "violation", 2.8, False),
}


def tree_view(
    sheet: Sheet,
    tree: TreeDecomposition,
    *,
    title: str = "",
    styles: Mapping[Node, str] | None = None,
    notes: Mapping[Node, object] | None = None,
    note_room: str = "",
    labels: Mapping[Node, object] | None = None,
    numbered: bool = False,
    direction: str = "auto",
    focus_links: Collection[Node] = (),
    touch: Callable[[Any], Touch] | None = None,
) -> dict[Node, tuple[Point, Point]]:
    """Draw `tree`, and return each bag's centre and size. The marks' keys are "node 0" and so on.

    `styles` maps nodes to names in `BAG_LOOKS`. A note goes in its node's box, under the bag.
    Give the longest note as `note_room` to keep the boxes still while notes come and go. `labels`
    replaces a bag's text, and `numbered` puts the node's name before it. The tree grows "down" or
    to the "right"; "auto" takes the more legible. `focus_links` lights the links above these nodes.
    """
    sheet.title, styles = title, styles or {}
    size = (sheet.width * POINT, sheet.height * POINT)
    plan = lay_out_tree(tree, size, notes, note_room, labels, numbered, direction)
    font = plan.font / POINT
    boxes = {
        node: ((x / POINT, sheet.height - y / POINT), (2 * w / POINT, 2 * h / POINT))
        for node, (x, y), (w, h) in zip(
            tree.nodes, plan.centres.tolist(), plan.halves.tolist(), strict=True
        )
    }

    def side(node: Node, way: int) -> Point:
        (x, y), (w, h) = boxes[node]
        return (x, y + way * h / 2) if plan.down else (x + way * w / 2, y)

    for node in tree.nodes:
        for child in tree.children[node]:
            ends = [side(node, 1), side(child, -1)]
            if child in focus_links:
                sheet.line(ends, stroke="focus", width=8)
            both = {styles.get(node), styles.get(child)} <= {"focus", "second", "both"}
            ink, width = ("ink", 2.0) if both else ("edge", 1.2)
            sheet.line(ends, stroke=ink, width=width, key=f"link {child}", tags=[link_tag(child)])
    for node, text, remark, room in zip(
        tree.nodes, plan.texts, plan.remarks, plan.rooms.tolist(), strict=True
    ):
        style, bag = styles.get(node, "plain"), in_order(tree.bags[node])
        (x, y), (_, tall) = boxes[node]
        fill, stroke, width, dashed = BAG_LOOKS[style]
        usual: Touch = {"key": f"node {node}", "tags": [node_tag(node), *map(holder_tag, bag)]}
        usual["points"] = [node_tag(node), *map(vertex_tag, bag)]
        answer = merged(usual, touch(node) if touch else None)
        sheet.box(
            *boxes[node], radius=4, fill=fill, stroke=stroke, width=width, dashed=dashed, **answer
        )
        foot = room[1] * font if remark else 0
        ink = "muted" if style == "faded" else "ink"
        sheet.text((x, y - foot / 2), text, size=font, fill=ink, key=f"bag {node}")
        if remark:
            place = (x, y + tall / 2 - foot / 2 - 0.2 * font)
            sheet.text(place, remark, size=NOTE_SIZE * font, bold=True, key=f"remark {node}")
    return boxes
