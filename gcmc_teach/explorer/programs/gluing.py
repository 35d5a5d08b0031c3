"""The diagram of Assumption 1(3): any set for one child's state goes with any for the other's."""

from collections.abc import Sequence
from dataclasses import dataclass

from gcmc_teach.constraints import get_constraint
from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.examples.dynamic_programs import two_sides
from gcmc_teach.examples.state_spaces import partial_solutions, shortfall
from gcmc_teach.explorer.controls import Held
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.explorer.programs.states import breaches
from gcmc_teach.explorer.scene import Point, Scene, Sheet, Touch
from gcmc_teach.explorer.views.graph import Places, graph_view
from gcmc_teach.explorer.views.tags import vertex_tag
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.figures.text import wrap
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.words import in_order, set_text, state_text

#: Each vertex of `two_sides`, in pixels from the middle of the diagram.
_PLACES = {
    **{"a": (0, -76), "b": (0, 0), "c": (0, 76)},
    **{"d": (-92, -38), "e": (-184, -76), "f": (-184, 0)},
    **{"x": (92, 38), "y": (184, 0), "z": (184, 76)},
}
_SIDES = ("left", "right")


@dataclass(frozen=True)
class Gluing:
    """A state of the root of `two_sides`, and a valid combination for it."""

    name: str
    state: State
    combination: tuple[State, State]
    #: For each child, a set that its state does not stand for.
    outsiders: tuple[str, str]
    #: What the proof says about the left side and about the right.
    captions: tuple[str, str]
    #: The place, in each child's list, of the set that is taken at first.
    start: int = 0

    def sets(self, side: int) -> list[Bag]:
        """The sets that a child's state stands for, and last the outsider."""
        graph, tree = two_sides()
        child = tree.children[tree.root][side]
        inside = partial_solutions(self.name, graph, tree, child, self.combination[side])
        return [*inside, frozenset(self.outsiders[side])]

    def fault(self, glued: Bag) -> str:
        """Why the parent's state does not stand for a set, or "" if it does."""
        graph, tree = two_sides()
        bag = tree.bags[tree.root]
        if why := shortfall(self.name, graph, bag, self.state, glued):
            return why
        if glued & bag != get_constraint(self.name).chosen(self.state):
            return f"meets the bag in {set_text(glued & bag)}"
        return ""


def _diagram(sheet: Sheet, gluing: Gluing, glued: Bag) -> None:
    graph, _ = two_sides()
    x, y = sheet.width / 2, sheet.height / 2
    sheet.box((x, y), (50, 250), radius=14, fill=("focus", 0.45), stroke="ink")
    sheet.text((x, y - 110), "Xᵢ", size=15, bold=True)
    for way, prime, caption in zip((-1, 1), ("", "′"), gluing.captions, strict=True):
        sheet.box((x + way * 96, y + way * 46), (262, 146), radius=16, stroke="ink")
        sheet.text((x + way * 206, y + way * 104), f"Vⱼ{prime}", size=15, bold=True)
        sheet.box((x + way * 44, y + way * 38), (146, 116), radius=12, stroke="muted", dashed=True)
        sheet.text((x + way * 100, y + way * 107), f"Xⱼ{prime}", size=13, fill="muted")
        sheet.text((x + way * 132, y - way * 76), wrap(caption, 186, 12), size=12)
    centres: dict[Vertex, Point] = {v: (x + dx, y + dy) for v, (dx, dy) in _PLACES.items()}
    graph_view(
        sheet,
        graph,
        glued,
        title=f"Node i has the state: {state_text(gluing.state)}",
        pinned=getattr(gluing.state, "owed", ()),
        places=Places(centres, dict.fromkeys(graph, (26, 26)), 13),
        **breaches(gluing.name, graph, glued),
    )


def _choices(sheet: Sheet, gluing: Gluing, side: int, sets: Sequence[Bag], taken: int) -> None:
    def touch(k: int) -> Touch:
        return {
            "key": f"{_SIDES[side]} {k}",
            "click": {_SIDES[side]: k},
            "tip": f"Take {set_text(sets[k])} on the {_SIDES[side]}",
            "points": [vertex_tag(v) for v in in_order(sets[k])],
        }

    last = len(sets) - 1
    rows = [(set_text(found), "no" if k == last else "yes") for k, found in enumerate(sets)]
    styles = {last: "faded"} | {taken: "violation" if taken == last else "focus"}
    rows_view(sheet, ("set", "in its H?"), rows, title="Click a set", styles=styles, touch=touch)


def gluing_diagram(title: str, gluing: Gluing) -> Explorer:
    """An explorer in which the reader takes a set for each child, and sees them glued."""
    options = [gluing.sets(side) for side in (0, 1)]
    own = get_constraint(gluing.name).chosen(gluing.state)

    def draw(left: int, right: int) -> Scene:
        pieces = [options[0][left], options[1][right]]
        glued = own.union(*pieces)
        note = f"{' ∪ '.join(map(set_text, [own, *pieces]))} = {set_text(glued)}. "
        if fault := gluing.fault(glued):
            note += f"This {fault}, so the state of node i does not stand for it."
        elif any(piece == sets[-1] for piece, sets in zip(pieces, options, strict=True)):
            note += "This pair happens to work, but no state promises that. Try another partner."
        else:
            note += "The state of node i stands for this set, as gluing promises."
        scene = Scene(note, alarm=bool(fault))
        *sides, middle, heading, rows = scene.band([(19, [1, 3]), 47, (19, [1, 3])], 280)
        for side, (top, below) in enumerate([sides, (heading, rows)]):
            top.title = f"Child j{'′' * side} has the state"
            label = state_text(gluing.combination[side])
            top.text((6, top.height / 2 - 4), label, size=13, anchor="start")
            _choices(below, gluing, side, options[side], (left, right)[side])
        _diagram(middle, gluing, glued)
        return scene

    return Explorer(title, [Held(side, gluing.start) for side in _SIDES], draw)
