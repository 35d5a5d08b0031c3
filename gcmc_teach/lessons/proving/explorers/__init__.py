"""The explorers of lesson 15."""

import math
from typing import Any, NamedTuple

import numpy as np

from gcmc_teach.certified import solve_certified
from gcmc_teach.examples.growing import grown, grown_weights
from gcmc_teach.explorer import Explorer, Slider, instance_controls
from gcmc_teach.explorer.controls import Control, Held
from gcmc_teach.explorer.scene import Scene, Touch
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.matrix import Cell, chance_text, matrix_view
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.instance import Vertex
from gcmc_teach.lessons.proving.explorers.hyperplanes import angle_scene, hyperplane_scene
from gcmc_teach.lessons.proving.explorers.relaxations import Instance
from gcmc_teach.lessons.proving.figures import relaxed

#: The lesson's example, which is also where the explorers open.
OPENING: dict[str, Any] = {
    "family": "tree",
    "constraint": "independent_set",
    "size": 10,
    "seed": 3,
}
#: A case of the search: some vertices, each with whether it is in S.
Case = tuple[tuple[Vertex, bool], ...]


class _Relaxation(NamedTuple):
    instance: Instance
    optimum: float


def _solved(family: str, constraint: str, size: int, seed: int) -> _Relaxation:
    graph = grown(family, size, seed)
    given = graph, grown_weights(graph, seed), constraint
    return _Relaxation(Instance(*given), solve_certified(*given, progress=False).value)


def _controls(**changes: Any) -> list[Control]:
    families = ("tree", "2-tree", "cycle", "path")
    return instance_controls(**OPENING | changes, sizes=(5, 12), families=families)


def angle_explorer() -> Explorer:
    """Two vectors at an angle that the reader drags, in search of the ratio 0.878.

    Examples
    --------
    >>> "0.879 times" in angle_explorer().touch("vector v", 134).note
    True
    """
    return Explorer("One pair of vectors", [Slider("angle", 20, 180, 60)], angle_scene)


def explorer() -> Explorer:
    """A line through the vectors that the reader turns, and the dynamic program that mends its set.

    Examples
    --------
    >>> "36 of the 36" in explorer().touch("Mend by the dynamic program").note
    True
    """

    def draw(solved: _Relaxation, arrow: int, mend: bool) -> Scene:
        return hyperplane_scene(*solved, arrow, mend)

    held = [Held("arrow", 0, forget=()), Held("mend", False, forget=())]
    return Explorer("Rounding by a hyperplane", [*_controls(), *held], draw, _solved)


def _multiplier_scene(solved: _Relaxation, bare: frozenset, pairs: frozenset) -> Scene:
    """`bare` are the vertices without a multiplier, and `pairs` the pairs with one."""
    instance, optimum = solved
    graph, sharing = instance.graph, frozenset(instance.sharing)
    vertices = frozenset(graph) - bare
    found, free = relaxed(instance, vertices, pairs), relaxed(instance, (), ())
    at = {v: k + 1 for k, v in enumerate(graph)}
    scene = Scene(
        f"With multipliers on {len(vertices)} of {len(graph)} vertices and {len(pairs)} of "
        f"{len(sharing)} pairs, the bound is {found.bound:.1f}. The optimum is {optimum:g}."
    )
    scene.hint = "Click a vertex, an edge or a pair's square to switch its multiplier on or off."
    scene.button("All vertices", {"bare": frozenset(() if bare else graph)}, pressed=not bare)
    every = pairs == sharing
    scene.button("All pairs in a bag", {"pairs": frozenset() if every else sharing}, pressed=every)
    left, middle, right = scene.band([4, 4, 2.6], height=330)

    def vertex(v: Vertex) -> Touch:
        return {"click": {"bare": bare ^ {v}}, "tip": f"Switch the multiplier of {v}"}

    def pair(u: Vertex, v: Vertex) -> Touch:
        ends = (u, v) if at[u] < at[v] else (v, u)
        return {"click": {"pairs": pairs ^ {ends}}, "tip": f"Switch the multiplier of {u}–{v}"}

    def cell(u: Vertex, v: Vertex) -> Cell:
        share, before = ((1 - x.matrix[at[u], at[v]]) / 2 for x in (found, free))
        if (u, v) not in sharing:
            return Cell(level=share, colour="edge", touch={"tip": f"{u} and {v} share no bag"})
        return Cell(chance_text(share), share, "lp", before, None, (u, v) in pairs, pair(u, v))

    graph_view(
        left,
        graph,
        title="Yellow has a multiplier",
        probabilities={v: max((1 + found.matrix[0, at[v]]) / 2, 0) for v in graph},
        focus=vertices,
        focus_edges=[p for p in instance.sharing if p in pairs and graph.has_edge(*p)],
        touch=vertex,
        touch_edge=pair,
    )
    key = [("lp", "shares a bag (boxed if it has a multiplier)"), ("edge", "shares no bag")]
    matrix_view(middle, list(graph), title="How much of each pair X cuts", lower=cell, key=key)
    bars = [
        Bar(words, round(max(x.bound - optimum, 0), 1), "lp")
        for words, x in (("vectors alone", free), ("your multipliers", found))
    ]
    bars_view(right, bars, title="Bound less optimum")
    return scene


def multiplier_explorer() -> Explorer:
    """The reader chooses which vertices and pairs have a multiplier, and the bound answers.

    Examples
    --------
    >>> "9 of 9 pairs" in multiplier_explorer().touch("All pairs in a bag").note
    True
    """
    held = [Held("bare", frozenset()), Held("pairs", frozenset())]
    return Explorer("Multipliers", [*_controls(), *held], _multiplier_scene, _solved)


def _branching_scene(solved: _Relaxation, cases: tuple[Case, ...], picked: Case | None) -> Scene:
    instance, best = solved
    found = {case: instance.relaxed(fixed=dict(case)) for case in cases}
    bounds = {case: x.bound for case, x in found.items() if x}
    waiting = [case for case, bound in bounds.items() if bound >= best + 1]
    case = picked if picked in bounds else max(waiting or bounds, key=bounds.__getitem__)
    fixed, splits = dict(case), f"{len(cases) - 1} split{'s' * (len(cases) != 2)}"
    still = "1 case is" if len(waiting) == 1 else f"{len(waiting)} cases are"
    scene = Scene(
        f"The best set cuts {best:g}, so a case is closed once its bound is under {best + 1:g}. "
        + (f"After {splits}, {still} still open." if waiting else f"Proved, with {splits}.")
    )
    scene.hint = "Click a row to see its case, and a vertex to split an open case."
    left, right = scene.band([1, 1], height=300)

    def split(v: Vertex) -> Touch:
        if v in fixed or case not in waiting:
            return {}
        k, halves = cases.index(case), ((*case, (v, True)), (*case, (v, False)))
        change = {"cases": (*cases[:k], *halves, *cases[k + 1 :]), "picked": None}
        return {"click": change, "tip": f"Split this case: {v} is in S, or it is not"}

    shares = np.clip((1 + relaxed(instance, fixed=fixed).matrix[0, 1:]) / 2, 0, 1)
    graph_view(
        left,
        instance.graph,
        title="Click a vertex to split the yellow case" if case in waiting else "A closed case",
        probabilities=dict(zip(instance.graph, shares.tolist(), strict=True)),
        pinned=fixed,
        touch=split,
    )
    rows = [
        (
            ", ".join(f"{v} {'in' if inside else 'out'}" for v, inside in c) or "every set",
            f"{math.floor(10 * bounds[c]) / 10:.1f}" if c in bounds else "no set",
            "open" if c in waiting else "closed",
        )
        for c in cases
    ]
    styles = {k: "done" for k, c in enumerate(cases) if c not in waiting}
    rows_view(
        right,
        ["case", "bound", ""],
        rows,
        title="Every feasible set is in exactly one case",
        styles=styles | {cases.index(case): "focus"},
        touch=lambda k: {"click": {"picked": cases[k]}} if cases[k] in bounds else {},
    )
    return scene


def branching_explorer() -> Explorer:
    """The reader splits cases on vertices until every bound is too low to hide a better set.

    Examples
    --------
    >>> "1 split" in branching_explorer().touch("vertex a").note
    True
    """
    controls = _controls(constraint="dominating_set", size=12)
    held = [Held("cases", ((),)), Held("picked")]
    return Explorer("Branching", [*controls, *held], _branching_scene, _solved)
