"""The scenes of lesson 01, in which the reader builds a set, searches greedily, or plays the LP."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

import networkx as nx

from gcmc_teach.constraints.faults import ADJECTIVES, find_fault
from gcmc_teach.examples.growing import Pair
from gcmc_teach.explorer.scene import Drag, Scene, Sheet, Touch
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import arc, graph_view
from gcmc_teach.explorer.views.matrix import Cell, chance_text, matrix_view
from gcmc_teach.explorer.views.tags import pair_tag, vertex_tag
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.figures.text import number
from gcmc_teach.instance import Vertex, cut_value
from gcmc_teach.runtime.words import set_text

Pairs = Mapping[Pair, float]

_QUARTERS = (0, 0.25, 0.5, 0.75, 1)


class InstanceOptimum(NamedTuple):
    """An instance, with its optimum and a set that reaches it."""

    graph: nx.Graph
    weights: Pairs
    optimum: float
    best: frozenset[Vertex]


def _weights_view(sheet: Sheet, graph: nx.Graph, weights: Pairs, chosen: frozenset) -> None:
    def cell(u: Vertex, v: Vertex) -> Cell:
        weight, is_cut = weights.get((u, v), 0), (u in chosen) != (v in chosen)
        tip = (
            f"The pair {u}, {v} weighs {weight:g}, and S {'cuts' if is_cut else 'does not cut'} it"
        )
        counts = is_cut and weight > 0
        return Cell(f"{weight:g}" * (weight > 0), counts, "value", boxed=counts, touch={"tip": tip})

    title, key = "The weights", [("value", "a pair that S cuts")]
    matrix_view(sheet, list(graph), title=title, lower=cell, key=key, chosen=chosen)


def _clickable_graph(
    sheet: Sheet, graph: nx.Graph, weights: Pairs, chosen: frozenset, **options: Any
) -> None:
    """The graph, in which a click moves a vertex. Pointing at a pair draws it as an arc."""

    def touch(v: Vertex) -> Touch:
        tip = f"Take {v} out of S" if v in chosen else f"Put {v} in S"
        return {"click": {"chosen": chosen ^ {v}}, "tip": tip}

    at = graph_view(sheet, graph, chosen, touch=touch, **options).centres
    arcs = len(sheet.marks)
    for u, v in weights:
        sheet.line(arc(at[u], at[v]), stroke="value", width=3, tags=[pair_tag(u, v)], hidden=True)
    sheet.marks = sheet.marks[arcs:] + sheet.marks[:arcs]


def cut_scene(instance: tuple[nx.Graph, Pairs], chosen: frozenset) -> Scene:
    """A set and its cut, with no constraint."""
    graph, weights = instance
    chosen = chosen & set(graph)
    value, total = cut_value(graph, weights, chosen), sum(weights.values())
    count = sum((u in chosen) != (v in chosen) for u, v in weights)
    scene = Scene(
        f"S = {set_text(chosen)} cuts {count} of the {len(weights)} weighted pairs. "
        "Point at a square to see its pair on the graph."
    )
    left, right, bars = scene.band([340, 270, 220], 260)
    _clickable_graph(left, graph, weights, chosen, title="The graph: click a vertex")
    _weights_view(right, graph, weights, chosen)
    totals = [Bar("the cut of S", value), Bar("the total weight", total, "muted")]
    bars_view(bars, totals, title="What S is worth")
    return scene


def set_scene(instance: InstanceOptimum, constraint: str, chosen: Collection[Vertex]) -> Scene:
    """A set, its cut and what it violates, against the optimum."""
    graph, weights, optimum, best = instance
    chosen = frozenset(chosen) & set(graph)
    value, fault = cut_value(graph, weights, chosen), find_fault(graph, constraint, chosen)
    if fault.reason:
        more = f"It cuts {value - optimum:g} more than the optimum, but it" * (value > optimum)
        note = f"{more or 'It'} is not feasible, so its cut does not count: {fault.reason}."
    elif value == optimum:
        note = "It is feasible, and no feasible set cuts more."
    else:
        note = f"It is feasible, and {optimum - value:g} short of the optimum."
    scene = Scene(f"S = {set_text(chosen)}. {note}", alarm=bool(fault.reason))
    scene.button("Empty the set", {"chosen": frozenset()} if chosen else None)
    scene.button("Show a best set", {"chosen": best} if chosen != best else None)
    left, right, bars = scene.band([340, 270, 220], 270)
    title = f"S is {'not ' * bool(fault.reason)}{ADJECTIVES[constraint]}: click a vertex"
    faults = {"bad_vertices": fault.vertices, "bad_edges": fault.edges}
    _clickable_graph(left, graph, weights, chosen, title=title, **faults)
    _weights_view(right, graph, weights, chosen)
    totals = [
        Bar("your set (not feasible)", value, "violation")
        if fault.reason
        else Bar("your set", value),
        Bar("the optimum", optimum, "ink"),
        Bar("the total weight", sum(weights.values()), "muted"),
    ]
    bars_view(bars, totals, title="Cuts", mark=("optimum", optimum))
    return scene


def greedy_scene(instance: InstanceOptimum, constraint: str, moves: tuple[Vertex, ...]) -> Scene:
    """A search that moves one vertex at a time, and may not leave the feasible sets."""
    graph, weights, optimum, _ = instance
    sets = [frozenset(graph if find_fault(graph, constraint, set()).reason else ())]
    for v in moves:
        sets.append(sets[-1] ^ {v})
    chosen, values = sets[-1], [cut_value(graph, weights, each) for each in sets]
    reasons = {v: find_fault(graph, constraint, chosen ^ {v}).reason for v in graph}
    allowed = [v for v in graph if not reasons[v]]
    gains = {v: cut_value(graph, weights, chosen ^ {v}) - values[-1] for v in allowed}
    top = max((v for v in allowed if gains[v] > 0), key=gains.__getitem__, default=None)
    if top is not None:
        note = f"The greedy move is {top}, which gains {gains[top]:g}. You may make any other."
    elif values[-1] == optimum:
        note = "No move gains, and this set is optimal."
    else:
        note = f"No allowed move gains, so greedy search stops, {optimum - values[-1]:g} short of "
        note += "the optimum. You may go on with a move that loses."
    scene = Scene(note)
    scene.button("Make the greedy move", None if top is None else {"moves": (*moves, top)})
    left, middle, log, bars = scene.band([340, 270, (220, [3, 2])], 280)

    def touch(v: Vertex) -> Touch:
        if reasons[v]:
            return {"tip": f"Not allowed, because after this move {reasons[v]}"}
        return {"click": {"moves": (*moves, v)}, "tip": f"Move {v}, for a gain of {gains[v]:g}"}

    notes = {v: f"{gains[v]:+g}".replace("-", "−") if v in gains else "no" for v in graph}
    title = "What each move gains: click one"
    graph_view(left, graph, chosen, title=title, notes=notes, touch=touch)
    _weights_view(middle, graph, weights, chosen)
    names = [
        "start",
        *(f"{v} {'in' if v in s else 'out'}" for v, s in zip(moves, sets[1:], strict=True)),
    ]
    rows = list(zip(names, map(number, values), strict=True))
    rows_view(log, ["move", "cut"], rows, title="Your moves", styles={len(moves): "focus"})
    bars_view(bars, [Bar("your set", values[-1]), Bar("the optimum", optimum, "ink")], title="Cuts")
    return scene


def plain_scene(instance: InstanceOptimum, values: tuple[tuple[Vertex, float], ...]) -> Scene:
    """The plain LP for independent set, with x in the reader's hands. It starts at a best set."""
    graph, weights, optimum, best = instance
    x = {v: float(v in best) for v in graph} | dict(values)
    z = {(u, v): min(x[u] + x[v], 2 - x[u] - x[v]) for u, v in weights}
    value, total = sum(weights[pair] * z[pair] for pair in z), sum(weights.values())
    broken = [(u, v) for u, v in graph.edges if x[u] + x[v] > 1]
    if broken:
        u, v = broken[0]
        note = f"This is no solution: on the edge {u}–{v}, x adds up to {x[u] + x[v]:g}, above 1."
    elif value > optimum:
        note = f"Every inequality holds, and the LP claims {value - optimum:g} more than any "
        note += "independent set cuts."
    else:
        note = "Every inequality holds. Each z is as large as the inequalities allow."
    scene = Scene(note, alarm=bool(broken))
    left, right, bars = scene.band([340, 270, 220], 270)

    def setter(v: Vertex) -> Callable[[float], dict[str, Any]]:
        return lambda new: {"values": tuple((x | {v: new}).items())}

    def touch(v: Vertex) -> Touch:
        tip = f"x is {x[v]:g} at {v}. Drag it up or down, or click to make it ½"
        drag = Drag(x[v], _QUARTERS, setter(v), pitch=14)
        return {"drag": drag, "click": setter(v)(0.5), "tip": tip, "points": [vertex_tag(v)]}

    notes = {v: chance_text(x[v]) for v in graph}
    title = "x at each vertex: drag one up or down"
    graph_view(
        left, graph, title=title, probabilities=x, notes=notes, bad_edges=broken, touch=touch
    )

    def claimed(u: Vertex, v: Vertex) -> Cell | None:
        return Cell(chance_text(z[u, v]), z[u, v], "lp") if (u, v) in z else None

    matrix_view(
        right,
        list(graph),
        title="Every weighted pair",
        lower=lambda u, v: Cell(f"{weights[u, v]:g}" if (u, v) in z else "", 0, "value"),
        upper=claimed,
        key=[("value", "its weight"), ("lp", "its z")],
    )
    totals = [
        Bar("the LP's objective", value, "violation" if broken else "lp"),
        Bar("the optimum", optimum, "ink"),
        Bar("the total weight", total, "muted"),
    ]
    bars_view(bars, totals, title="What the LP claims", mark=("optimum", optimum))
    return scene
