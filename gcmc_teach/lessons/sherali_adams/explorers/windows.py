"""The scenes of lesson 06: the triangle, the bound at each level, and conditioning."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations
from typing import Any, TypeAlias

import numpy as np

from gcmc_teach.explorer.scene import Drag, Scene, Touch
from gcmc_teach.explorer.views.charts import Bar, axes_view, bars_view, dot
from gcmc_teach.explorer.views.coins import Outcome, coins_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.matrix import Cell, chance_text, matrix_view
from gcmc_teach.explorer.views.tags import vertex_tag
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.figures.text import number
from gcmc_teach.lp.hierarchy import Hierarchy, HierarchyLevel

#: What is conditioned on: vertices in the order of the clicks, each with whether it is in S.
Given: TypeAlias = tuple[tuple[Any, bool], ...]

_IMPOSSIBLE = 1e-7


def triangle_scene(twelfths: int) -> Scene:
    """Three local distributions with the same z, and what a global one would have to be."""
    z = Fraction(twelfths, 12)
    together = 1 - 3 * z / 2
    verdict = "A random set has them as its marginals."
    if together < 0:
        verdict = "No random set has them as its marginals: it would need a negative probability."
    note = f"Every z is {z}. The three local distributions agree, since each gives a vertex ½."
    scene = Scene(f"{note} {verdict}", alarm=together < 0)
    scene.hint = "Drag any purple square up or down. All three windows follow it."
    *sheets, needed = scene.band([215, 215, 215, 195], 185)
    joint = {(x, y): float(z if x != y else 1 - z) / 2 for x in (0, 1) for y in (0, 1)}

    def touch(outcome: Outcome) -> Touch:
        pitch = 8 if outcome[0] != outcome[1] else -8
        return {"drag": Drag(twelfths, range(13), lambda new: {"twelfths": round(new)}, pitch)}

    for sheet, (u, v) in zip(sheets, combinations("abc", 2), strict=True):
        title = f"The window {{{u}, {v}}}"
        coins_view(sheet, joint, title=title, colour="lp", names=(u, v), touch=touch)
    cases = {f"{v} on its own": z / 2 for v in "abc"} | {"all on one side": together}
    rows_view(
        needed,
        ["case", "probability"],
        [(case, str(p).replace("-", "−")) for case, p in cases.items()],
        title="A random set would need",
        styles={3: "violation"} if together < 0 else {},
        levels=[max(float(p), 0) for p in cases.values()],
        colour="exact",
    )
    return scene


def levels_scene(hierarchy: Hierarchy, level: int) -> Scene:
    """The bounds up to one level, against the optimum."""
    graph, optimum, levels = hierarchy.graph, hierarchy.optimum, hierarchy.levels
    bound, total = levels[level].bound, levels[2].bound
    note = "The bound has met the optimum, so a higher level can gain nothing."
    if bound > optimum + 1e-6:
        note = "The best solution promises more than any feasible set cuts, so it comes from no "
        note += "global distribution."
    scene = Scene(f"At level {level} the integrality gap is {bound / optimum:.2f}. {note}")
    left, middle, right = scene.band([230, 230, 380], 260)
    graph_view(left, graph, title="The graph")
    place_of = {v: k for k, v in enumerate(graph)}

    def weight(u: Any, v: Any) -> Cell:
        value = hierarchy.weights[place_of[u], place_of[v]]
        return Cell(f"{value:g}", value / (value + 10), "value")

    matrix_view(middle, list(graph), title="The weights", lower=weight)
    step = 10 ** np.ceil(np.log10(total / 5))
    step /= next(share for share in (5, 2, 1) if 5 * step / share >= total)
    place = axes_view(
        right,
        title="The bound: click a level to solve it",
        xlabel="level",
        ylabel="weight cut",
        xticks=list(levels),
        xmargin=0.5,
        yticks=np.arange(0, 1.15 * total + step, step).tolist(),
    )
    right.line([place(1.5, optimum), place(len(graph) + 0.5, optimum)], stroke="ink", dashed=True)
    x, y = place(1.5, optimum)
    right.text((x + 5, y + 11), f"optimum {number(optimum)}", size=11, anchor="start")
    for r, solved in levels.items():
        (x, y), (_, floor) = place(r, solved.bound), place(r, 0)
        touch: Touch = {"key": f"level {r}", "click": {"level": r}, "tip": f"Solve level {r}"}
        fill = ("focus", 0.6) if r == level else ("muted", 0.2)
        right.box((x, floor - 15), (22, 22), radius=4, fill=fill, stroke="muted", **touch)
        right.text((x, floor - 15), "✓" if r <= level else "?", key=f"sign {r}")
        if 2 < r <= level:
            right.line([place(r - 1, levels[r - 1].bound), (x, y)], stroke="lp", width=2)
        if r <= level:
            dot(right, (x, y), "lp", 10, key=f"bound {r}")
            right.text((x + 4, y - 14), number(solved.bound), size=11, key=f"value {r}")
    return scene


def _conditional(
    solution: HierarchyLevel, given: Mapping[int, bool], event: Mapping[int, bool]
) -> float:
    if any(given.get(v, side) != side for v, side in event.items()):
        return 0.0
    return min(solution.chance({**given, **event}) / solution.chance(given), 1.0)


def conditioning_scene(hierarchy: Hierarchy, level: int, softening: float, given: Given) -> Scene:
    """A solution of one level, conditioned on the vertices that the reader has clicked."""
    graph, solution = hierarchy.graph, hierarchy.softened(level, softening)
    at = {v: k for k, v in enumerate(graph)}
    sides = dict(given)
    now, before = ({at[v]: side for v, side in some} for some in (given, given[:-1]))
    left_over = level - len(given)
    chances, earlier = (
        {v: _conditional(solution, known, {at[v]: True}) for v in graph} for known in (now, before)
    )
    scene = Scene(_tell(hierarchy, solution, level, given, chances, earlier))
    left, middle, right = scene.band([310, 230, 300], 320)

    def touch(v: Any) -> Touch:
        others = tuple(choice for choice in given if choice[0] != v)
        known = {at[u]: side for u, side in others}
        if v not in sides and left_over < 2:
            return {"tip": f"No window holds {v}, another vertex, and all that is conditioned on"}
        for side in {None: (True, False), True: (False,), False: ()}[sides.get(v)]:
            if (p := _conditional(solution, known, {at[v]: side})) > _IMPOSSIBLE:
                tip = (
                    f"Suppose that {v} is {'in' if side else 'out'}, which has probability {p:.2f}"
                )
                return {"click": {"given": (*others, (v, side))}, "tip": tip}
        return {"click": {"given": others}, "tip": f"Stop conditioning on {v}"}

    notes = {v: chance_text(p) for v, p in chances.items()}
    notes |= {v: "in" if side else "out" for v, side in given}
    title = "Click a vertex: in, then out, then free"
    graph_view(
        left, graph, title=title, probabilities=chances, pinned=sides, notes=notes, touch=touch
    )
    bars = [
        Bar(v, round(chances[v], 2), "lp", earlier[v] if given else None, {"tags": [vertex_tag(v)]})
        for v in graph
    ]
    bars_view(
        middle, bars, title="Pr[v ∈ S], and before (dashed)" if given else "Pr[v ∈ S]", limit=1
    )

    def z(known: Mapping[int, bool], u: Any, v: Any) -> float:
        return sum(_conditional(solution, known, {at[u]: s, at[v]: not s}) for s in (True, False))

    def upper(u: Any, v: Any) -> Cell:
        if len({u, v, *sides}) > level:
            tip = f"No window holds {u}, {v} and all that is conditioned on"
            return Cell("?", 0, "muted", touch={"tip": tip})
        value = z(now, u, v)
        tip = f"The pair {u}, {v} is cut with probability z = {value:.2f}"
        return Cell(chance_text(value), value, "lp", was=z(before, u, v), touch={"tip": tip})

    def lower(u: Any, v: Any) -> Cell:
        weight = hierarchy.weights[at[u], at[v]]
        return Cell(f"{weight:g}", weight / (weight + 10), "value")

    key = [("value", "its weight"), ("lp", "its z, given the conditions")]
    matrix_view(right, list(graph), title="Every pair", lower=lower, upper=upper, key=key)
    return scene


def _tell(
    hierarchy: Hierarchy,
    solution: HierarchyLevel,
    level: int,
    given: Given,
    chances: Mapping[Any, float],
    earlier: Mapping[Any, float],
) -> str:
    if not given:
        return (
            f"This solution of level {level} promises a cut of {number(solution.bound)}. The bound "
            f"at this level is {number(hierarchy.levels[level].bound)}, and the optimum is "
            f"{number(hierarchy.optimum)}."
        )
    words = " and ".join(f"{v} {'in' if side else 'out'}" for v, side in given)
    free = [v for v in chances if v not in dict(given)]
    moved = max(free, key=lambda v: round(abs(chances[v] - earlier[v]), 6))
    effect = f"moved {moved} most, from {earlier[moved]:.2f} to {chances[moved]:.2f}"
    if abs(chances[moved] - earlier[moved]) < 0.005:
        effect = "moved no other vertex"
    left_over = level - len(given)
    spent = ", so no further vertex can be conditioned on" * (left_over < 2)
    return f"Given {words}. The last condition {effect}. What is left has level {left_over}{spent}."
