"""The main explorer of lesson 14: upload a graph and its weights, solve, and pin vertices."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from gcmc_teach.certified import solve_certified
from gcmc_teach.errors import InputError, SolverError, TooLargeError
from gcmc_teach.examples.growing import grown, grown_weights
from gcmc_teach.explorer import Choice, Explorer, Request, Slider, Upload, UploadedFile
from gcmc_teach.explorer.controls import PAPER_CONSTRAINTS, Held
from gcmc_teach.explorer.scene import Scene, Sheet, Touch
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.words import text_view
from gcmc_teach.families import FAMILIES, hop_weights, random_weights
from gcmc_teach.figures.layout import graph_layout
from gcmc_teach.instance import Vertex, simple_graph
from gcmc_teach.instance.forms import has_own_weights
from gcmc_teach.lessons.own_graph.explorers.reading import file_view, understood
from gcmc_teach.lessons.own_graph.explorers.uploads import Answers, FileReading, reading
from gcmc_teach.pipeline import lp_size, solve

#: Each pinned vertex, and whether it is in S.
Pins: TypeAlias = tuple[tuple[Vertex, bool], ...]

#: Up to this many vertices a graph is solved unasked and has labels; is drawn; and is solved.
_LABELLED, _DRAWN, _SOLVED = 60, 400, 2_000
#: An LP of up to this many columns is solved unasked.
_AT_ONCE = 10_000
#: The seconds that a solve may take unasked, and after a press of the button.
_MOMENT, _PATIENCE = 10, 120
_CLUB, _MEMBERS, _LETTERS = "karate club", 34, 26
_WEIGHTS = {"hop distances": "hops", "random, 1 to 9": "random", "the graph's edges": "edges"}
_SOLVERS = {"solve_certified": "certified", "solve, paper LP": "paper", "solve, lean LP": "lean"}
_EXAMPLE_WEIGHTS = UploadedFile("weights.csv", b"u,v,weight\n0,1,4\n1,3,2.5\n0,2,1\n")
_HEIGHT = 370
_PRESS = f"Press Solve to give it up to {_PATIENCE} seconds."


@dataclass(frozen=True)
class Study:
    """The instance on show, with its result or else the `reason` that there is none."""

    constraint: str
    #: The readings of each uploaded file, under "graph" or "weights".
    files: dict[str, list[FileReading]]
    _graph: nx.Graph | None
    _weights: Any
    _seed: int
    result: Any = None
    reason: str = ""

    @property
    def stuck(self) -> str | None:
        """Which file was not understood, if any."""
        return next((role for role, found in self.files.items() if found[-1].question), None)

    @property
    def graph(self) -> nx.Graph:
        """The graph. If a file was not understood, this raises the question about it."""
        if self.stuck:
            raise InputError(self.files[self.stuck][-1].question)
        return self._graph

    @cached_property
    def weights(self) -> dict[tuple[Vertex, Vertex], float]:
        """The weight of each pair that has one."""
        graph = self.graph
        if self._weights == "hops":
            return dict(hop_weights(graph))
        if self._weights == "random":
            weigh = grown_weights if len(graph) <= _LABELLED else random_weights
            return dict(weigh(graph, self._seed))
        if self._weights == "edges":
            return {(u, v): w for u, v, w in graph.edges(data="weight", default=1)}
        return dict(self._weights)


def _example(family: str, size: int, seed: int) -> nx.Graph:
    if family != _CLUB:
        return grown(family, size, seed, _LETTERS)
    club = nx.karate_club_graph()
    graph = simple_graph(club)
    graph.remove_nodes_from(range(size, _MEMBERS))
    graph.graph["whole"] = club
    return graph


def _study(
    graph_file: UploadedFile | None,
    weights_file: UploadedFile | None,
    graph_answers: Answers,
    weights_answers: Answers,
    family: str,
    weights: Any,
    size: int,
    seed: int,
    constraint: str,
    relaxation: str,
    pins: Pins,
    go: bool,
) -> Study:
    files = {"graph": [reading(graph_file, graph_answers)]} if graph_file else {}
    graph = files["graph"][0].content if graph_file else _example(family, size, seed)
    if graph is not None and weights_file:
        files["weights"] = [reading(weights_file, weights_answers, graph)]
        weights = files["weights"][0].content
    elif (
        graph is not None
        and graph_file
        and (weights == "edges" or (weights == "usual" and has_own_weights(graph)))
    ):
        files["graph"].append(reading(graph_file, graph_answers, graph))
        weights = files["graph"][1].content
    elif weights == "usual":
        weights = "hops"
    study = Study(constraint, files, graph, weights, seed)
    if study.stuck:
        return study
    try:
        return replace(study, result=_solved(study, relaxation, pins, go))
    except (InputError, SolverError, TooLargeError) as error:
        return replace(study, reason=str(error))


def _solved(study: Study, solver: str, pins: Pins, go: bool) -> Any:
    graph = study.graph
    if not graph:
        raise InputError("The graph has no vertices.")
    if len(graph) > _SOLVED:
        raise TooLargeError(
            f"This explorer solves graphs of up to {_SOLVED:,} vertices. For a larger one, call "
            "gt.read_graph and gt.solve_certified in a cell."
        )
    if len(graph) > _LABELLED and not go:
        raise SolverError(f"A graph of this size may take a while. {_PRESS}")
    instance = graph, study.weights, study.constraint
    options: dict[str, Any] = {
        "forced_in": [v for v, inside in pins if inside],
        "forced_out": [v for v, inside in pins if not inside],
    }
    columns = 0 if go or solver == "certified" else getattr(lp_size(*instance, **options), solver)
    if columns > _AT_ONCE:
        raise SolverError(f"The {solver} LP has {columns:,} columns. {_PRESS}")
    options |= {"time_limit": _PATIENCE if go else _MOMENT, "progress": False}
    if solver == "certified":
        return solve_certified(*instance, **options)
    return solve(*instance, relaxation=solver, **options)


def _draw(
    study: Study, view: str | None, pins: Pins, graph_answers: Answers, weights_answers: Answers
) -> Scene:
    scene, view = Scene(), view if view in study.files else study.stuck
    scene.button("Result", None if study.stuck else {"view": None}, pressed=not view, group="Show")
    for role in ("graph", "weights"):
        click = {"view": role} if role in study.files else None
        scene.button(f"{role.capitalize()} file", click, pressed=view == role, group="Show")
    if view:
        answers = graph_answers if view == "graph" else weights_answers
        file_view(scene, study.files[view], answers, f"{view}_answers", _HEIGHT)
        return scene
    picture, bars, words = scene.band([3, (2, [2, 3])], _HEIGHT)
    result, readings = study.result, [r for found in study.files.values() for r in found]
    _graph_view(picture, study.graph, result and result.vertices, dict(pins))
    totals: list[Any]
    totals, pairs = [None] * 3, "all the pairs"
    if result:
        totals = [result.value, result.upper_bound, result.weights.clip(0).sum() / 2]
        pairs = "positive pairs" if result.weights.min() < 0 else pairs
    names = {"this set": "value", "upper bound": "lp", pairs: "edge"}
    levels = [Bar(name, total, names[name]) for name, total in zip(names, totals, strict=True)]
    for k, total in enumerate(totals):
        if total is not None and total < 0:  # A bar cannot reach to the left.
            levels[k] = Bar(levels[k].words, 0, levels[k].colour, text=f"−{-total:.6g}")
    title = f"Weight cut: a gap of {result.gap:.1%}" if result else "Not solved"
    bars_view(bars, levels, title=title)
    said = understood(readings)
    if chosen := next((name for name, key in _WEIGHTS.items() if key == study._weights), None):
        said.append(f"The weights: {chosen}.")
    text_view(words, "\n\n".join(said)[:700], title="What was understood")
    scene.note = study.reason if len(study.reason) <= 260 else study.reason[:259] + "…"
    rivals = "feasible set" + " that agrees with the square vertices" * bool(pins)
    if result and result.gap <= 1e-6:
        scene.note = f"The bound meets the cut, so no {rivals} is better."
    elif result:
        scene.note = f"No {rivals} beats this one by more than {result.gap:.1%}."
    if result and len(study.graph) <= _LABELLED:
        scene.note += " Click a vertex to force it to the other side, and again to free it."
    return scene


def _graph_view(sheet: Sheet, graph: nx.Graph, chosen: Any, pins: dict[Vertex, bool]) -> None:
    """A small graph has labels and can be touched, and a larger one is only dots."""
    title = (
        "The graph" if chosen is None else f"The set: {len(chosen):,} of {len(graph):,} vertices"
    )

    def touch(v: Vertex) -> Touch:
        if v in pins:
            rest = tuple(pin for pin in pins.items() if pin[0] != v)
            return {"click": {"pins": rest}, "tip": f"Free {v}"}
        inside = v not in (chosen or ())
        tip = f"Force {v} {'into' if inside else 'out of'} the set"
        return {"click": {"pins": (*pins.items(), (v, inside))}, "tip": tip}

    if len(graph) <= _LABELLED:
        unknown = graph if chosen is None else ()
        graph_view(
            sheet, graph, chosen or (), title=title, undecided=unknown, pinned=pins, touch=touch
        )
    elif len(graph) > _DRAWN or graph.number_of_edges() > 5 * _DRAWN:
        text_view(sheet, "The graph is too large to draw.", title=title)
    else:
        sheet.title, points = title, np.array(list(graph_layout(graph).values()))
        points = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-9)
        points = 8 + points * (sheet.width - 16, sheet.height - 16)
        at = {v: (x, y) for v, (x, y) in zip(graph, points.tolist(), strict=True)}
        for u, v in graph.edges:
            sheet.line([at[u], at[v]], width=1)
        for v in graph:
            fill = "faint" if chosen is None else "in" if v in chosen else "paper"
            sheet.box(at[v], (8, 8), radius=4, fill=fill, stroke="ink", width=0.6, tip=str(v))


def _is_random(graph_file: object, weights_file: object, family: str, weights: str) -> bool:
    random_graph = graph_file is None and family in ("tree", "2-tree")
    return random_graph or (weights_file is None and weights == "random")


def explorer() -> Explorer:
    """Upload a graph and its weights, and solve. Its `computed` is the `Study` on show."""

    def example(graph_file: object) -> bool:
        return graph_file is None

    def most(family: str) -> int:
        return _MEMBERS if family == _CLUB else _LETTERS

    def kinds(graph_file: object) -> dict[str, str]:
        if graph_file:
            return {"the file's, or else hops": "usual", **_WEIGHTS}
        return _WEIGHTS | {"hop distances": "usual"}

    files = ("graph_file", "weights_file")
    controls = [
        Upload("graph_file", label="your graph"),
        Upload("weights_file", example=_EXAMPLE_WEIGHTS, label="your weights"),
        Choice("family", [_CLUB, *FAMILIES], label="or this graph", enabled=example),
        Choice("weights", kinds, label="or these", enabled=lambda weights_file: not weights_file),
        Slider("size", 4, most, _MEMBERS, label="vertices", enabled=example),
        Slider("seed", 0, 20, enabled=_is_random),
        Choice("constraint", PAPER_CONSTRAINTS),
        Choice("relaxation", _SOLVERS, label="solver"),
        Request("go", label="Solve"),
        Held("graph_answers", (), forget=("graph_file",)),
        Held("weights_answers", (), forget=("weights_file",)),
        Held("pins", (), forget=("graph_file", "graph_answers", "family", "size")),
        Held("view", forget=files, undone=False),
    ]
    return Explorer("Your own graph", controls, _draw, _study)
