"""Lesson 15's scenes of vectors in the plane, and of the line that rounds them."""

import math
from collections.abc import Callable

import numpy as np

from gcmc_teach.constraints.faults import find_fault
from gcmc_teach.explorer.scene import Drag, Point, Scene, Sheet, Touch
from gcmc_teach.explorer.views.charts import Bar, axes_view, bars_view, dot
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tags import vertex_tag
from gcmc_teach.instance import Floats, cuts, labels
from gcmc_teach.lessons.proving.explorers.relaxations import Instance, flat_vectors

#: The degrees from one direction of the arrow to the next.
TURN = 10
Polar = Callable[[float, float], Point]


def _polar(sheet: Sheet, margin: float) -> Polar:
    """Draw the unit circle. Return the map from degrees and a length onto the sheet."""
    x, y = sheet.width / 2, sheet.height / 2
    radius = min(x, y) - margin
    sheet.box((x, y), (2 * radius, 2 * radius), radius=999, stroke="faint")

    def place(degrees: float, length: float) -> Point:
        angle = math.radians(degrees)
        return x + radius * length * math.cos(angle), y - radius * length * math.sin(angle)

    return place


def _sector(sheet: Sheet, place: Polar, start: float, end: float, colour: str, key: str) -> None:
    rim = [place(angle, 1) for angle in np.linspace(start, end, 25)]
    sheet.line([place(0, 0), *rim], fill=(colour, 0.25), stroke="none", key=key)


def angle_scene(angle: int) -> Scene:
    """Two vectors, the lines that separate them, and that chance against the relaxation's claim."""

    def claim(degrees: float) -> float:
        return (1 - math.cos(math.radians(degrees))) / 2

    scene = Scene(
        f"At {angle}° the relaxation counts {claim(angle):.3f} of the pair's weight. A random line "
        f"separates the pair with probability {angle / 180:.3f}, which is "
        f"{angle / 180 / claim(angle):.3f} times as much."
    )
    scene.hint = "Drag the tip of v to the left or the right."
    left, right = scene.band([2, 3], height=260)
    left.title = "A line in the green separates u from v"
    place = _polar(left, 18)
    for start in (0, 180):
        _sector(left, place, start, start + angle, "exact", f"sector {start}")
    drag = Drag(angle, range(20, 181), lambda to: {"angle": round(to)}, pitch=-1.2, axis="x")
    handle: Touch = {"drag": drag, "tip": "Drag v to the left or the right"}
    for name, degrees in (("u", 0), ("v", angle)):
        left.line([place(0, 0), place(degrees, 1)], stroke="ink", key=f"arm {name}")
        touch: Touch = {"key": f"vector {name}", **(handle if name == "v" else {})}
        fill = "focus" if name == "v" else "paper"
        left.box(place(degrees, 1), (24, 24), radius=99, fill=fill, stroke="ink", **touch)
        left.text(place(degrees, 1), name, key=f"name {name}")
    at = axes_view(
        right,
        title="What the relaxation counts, and what rounding gets",
        xlabel="angle between the vectors (degrees)",
        ylabel="share of the weight",
        xticks=range(0, 181, 45),
    )
    right.line([at(d, claim(d)) for d in range(0, 181, 5)], stroke="lp", width=2.5)
    right.line([at(0, 0), at(180, 1)], stroke="exact", width=2.5)
    for height, kind, words in ((0.92, "lp", "counted"), (0.8, "exact", "Pr[cut]")):
        dot(right, at(8, height), kind, 10)
        right.text(at(14, height), words, anchor="start")
    dot(right, at(angle, claim(angle)), "lp", 12, key="counted")
    dot(right, at(angle, angle / 180), "exact", 12, key="chance")
    return scene


def _spread(angles: Floats, least: float) -> Floats:
    """Angles near the given ones, in the same order round the circle and about `least` apart."""
    order = np.argsort(angles, kind="stable")
    moved = angles[order]
    for _ in range(200):
        push = np.maximum(least - np.diff(moved, append=moved[0] + 360), 0) / 2
        moved += np.roll(push, 1) - push
    return moved[np.argsort(order)]


def hyperplane_scene(instance: Instance, optimum: float, arrow: int, mend: bool) -> Scene:
    """The vectors, the set on the arrow's side of the line, and what that set breaks."""
    graph, weights, rule = instance.graph, instance.weights, instance.constraint
    vectors, turns = flat_vectors(weights), range(0, 360, TURN)

    def rounded(degrees: int) -> frozenset:
        angle = math.radians(degrees + 0.01)  # so that no vector lies on the line
        heights = vectors @ (math.cos(angle), math.sin(angle))
        return instance.best_set(heights) if mend else labels(tuple(graph), heights > 0)

    sets = {degrees: rounded(degrees) for degrees in turns}
    faults = {degrees: find_fault(graph, rule, chosen) for degrees, chosen in sets.items()}
    values = {d: float(cuts(weights, np.array([v in sets[d] for v in graph]))) for d in turns}
    chosen, fault, good = sets[arrow], faults[arrow], sum(not f.reason for f in faults.values())
    verdict = f"is not feasible: {fault.reason}" if fault.reason else "is feasible"
    scene = Scene(
        f"This set cuts {values[arrow]:g} and {verdict}. {good} of the {len(turns)} directions "
        "give a feasible set.",
        alarm=bool(fault.reason),
    )
    scene.button("Turn the arrow", {"arrow": (arrow + TURN) % 360})
    scene.button("Mend by the dynamic program", {"mend": not mend}, pressed=mend)
    left, middle, right = scene.band([4, 4, 2.6], height=330)
    left.title = "Click a mark on the rim to aim the arrow"
    place = _polar(left, 42)
    _sector(left, place, arrow - 90, arrow + 90, "in", "half")
    angles = np.degrees(np.arctan2(vectors[:, 1], vectors[:, 0]))
    for v, angle, shown in zip(graph, angles, _spread(angles, 17), strict=True):
        tags, inside, end = [vertex_tag(v)], v in chosen, place(shown, 0.88)
        left.line([place(0, 0), place(angle, 0.72), end], tags=tags, key=f"arm {v}")
        touch: Touch = {"key": f"vector {v}", "tags": tags, "points": tags}
        left.box(end, (21, 21), radius=99, fill="in" if inside else "paper", stroke="ink", **touch)
        left.text(end, v, fill="white" if inside else "ink", key=f"label {v}")
    left.line([place(arrow - 90, 1.08), place(arrow + 90, 1.08)], stroke="ink", width=2, key="line")
    left.line([place(0, 0), place(arrow, 0.5)], stroke="in", width=3, key="arrow")
    head = [place(arrow, 0.6), place(arrow + 7, 0.48), place(arrow - 7, 0.48)]
    left.line(head, fill="in", stroke="none", key="head")
    for d in turns:
        broken = bool(faults[d].reason)
        left.box(
            place(d, 1.22),
            (19, 19) if d == arrow else (14, 14),
            radius=2 if broken else 99,
            fill=("violation", 0.5) if broken else "exact",
            stroke="ink" if d == arrow else "none",
            width=2,
            key=f"direction {d}",
            click={"arrow": d},
            tip=f"Cuts {values[d]:g}, and is {'not ' * broken}feasible",
        )
    title = "The dynamic program's set" if mend else "S is the arrow's side of the line"
    graph_view(
        middle, graph, chosen, title=title, bad_vertices=fault.vertices, bad_edges=fault.edges
    )
    bars = [
        Bar("this set", values[arrow], "violation" if fault.reason else "value"),
        Bar("mean of all directions", round(float(np.mean([*values.values()])), 1), "exact"),
        Bar("best feasible set", optimum, "ink"),
    ]
    bars_view(right, bars, title="Weight cut", limit=weights.sum() / 2)
    return scene
