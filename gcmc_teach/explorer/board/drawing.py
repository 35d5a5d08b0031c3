"""Puts the board's sheets and buttons together as one scene, and keeps the challenge's score."""

from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from gcmc_teach.explorer.board import sheets, vertex_list
from gcmc_teach.explorer.board.caption import HINTS, caption
from gcmc_teach.explorer.board.edits import Edits
from gcmc_teach.explorer.board.playback import add_play_buttons
from gcmc_teach.explorer.board.preview import board_preview
from gcmc_teach.explorer.board.solving import (
    MOST_VERTICES,
    OWN,
    BoardSolution,
    BoardSolver,
    InstanceSettings,
)
from gcmc_teach.explorer.board.state import BoardState
from gcmc_teach.explorer.scene import Scene, Sheet
from gcmc_teach.explorer.views.charts import Bar
from gcmc_teach.explorer.views.graph import Places, places_for
from gcmc_teach.figures.text import label_of, text_size
from gcmc_teach.instance import Vertex

_HEIGHT = 372
#: The columns of the usual view, and of the simpler one with short names and with long ones.
_COLUMNS = [(300, [11, 9]), 318, (222, [3, 2])]
_LIST_COLUMNS = [(428, [7, 3]), 190, (222, [3, 2])]
_KEY_COLUMNS = [(343, [7, 3]), 275, (222, [3, 2])]
_TOOLS = {
    "Pin": "Click a vertex to pin it in S, pin it out, or free it",
    "Join": "Click two vertices to add or remove the edge between them",
    "Remove": "Click a vertex or an edge to remove it",
}


def choices_of(settings: dict[str, Any]) -> InstanceSettings:
    """Those of the board's settings that fix the instance."""
    names = ("family", "constraint", "formula", "size", "seed", "form", "edits")
    return InstanceSettings(*(settings[name] for name in names))


class Painter:
    """Draws one board. `best` is the least share of the LP's value reached in the challenge."""

    def __init__(self, solver: BoardSolver) -> None:
        self.solver = solver
        self.best = 1.0

    def solved(self, settings: dict[str, Any]) -> BoardSolution:
        """The instance and its solution at these settings."""
        return self.solver.solve(choices_of(settings), settings["temperature"])

    def __call__(self, **settings: Any) -> Scene:
        choices, last = choices_of(settings), settings["last"]
        was = self.solved(settings | {"edits": last.before}) if last else None
        s = BoardState(
            self.solved(settings),
            was,
            choices.edits,
            last,
            settings["pair"],
            settings["hub"],
            settings["tool"],
            settings["start"],
            settings["play"],
            unit=self.solver.unit if choices.family == OWN else 1.0,
        )
        if s.now.rule is None and s.now.error:
            raise s.now.error.with_traceback(None)
        scene = Scene(caption(s, choices.form), alarm=s.now.result is None, hint=HINTS[s.tool])
        base, edits = self.solver.base(choices), choices.edits
        graph, _, pairs, *_ = Scene().band(_COLUMNS, _HEIGHT)
        crowded = vertex_list.is_crowded(s.now.graph, base, graph, pairs)
        numbers = vertex_list.numbers_for([*base, *edits.added]) if crowded else {}
        height = max(_HEIGHT, vertex_list.ROW * max(len(base), len(s.now.graph)) + 40)
        columns = _KEY_COLUMNS if numbers else _LIST_COLUMNS if crowded else _COLUMNS
        graph, tree, pairs, dots, totals = scene.band(columns, height)
        sheets.draw_graph(graph, s, _places(graph, base, edits, numbers), crowded)
        if s.sampled and not s.run:
            sheets.draw_frequencies(tree, s)
        else:
            sheets.draw_tree(tree, s, bool(numbers))
        if crowded:
            vertex_list.draw_rows(pairs, s, numbers)
        else:
            sheets.draw_pairs(pairs, s)
        axes = sheets.draw_dots(dots, s)
        title, third = "Summed over the pairs", None
        if settings["challenge"]:
            title, third = self._challenge(scene, s)
        sheets.draw_totals(totals, s, title, third)
        _add_buttons(scene, s, base, settings["challenge"])
        scene.preview = board_preview(s, axes, self.best if settings["challenge"] else None)
        return scene

    def _challenge(self, scene: Scene, s: BoardState) -> tuple[str, Bar | None]:
        result = s.now.result
        if not result or result.lp_value <= 1e-9 * s.now.weights.sum():
            return "No score: nothing is cut", None
        share = result.expected_value / result.lp_value
        self.best = min(self.best, share)
        if not (s.run or s.sampled or s.start in s.now.graph):
            scene.note = (
                f"Challenge: bring the expected cut down to half of the LP's value. It is now "
                f"{share:.1%} of it, which scores {score(share)}; your best is {score(self.best)}. "
                "Look for pairs whose dots are near the red line, and give them the weight."
            )
        best = Bar(f"your best share, {self.best:.0%}", self.best * result.lp_value, "muted")
        return f"Score: {score(share)} of 100", best


def score(share: float) -> int:
    """0 for an expected cut that equals the LP's value, and 100 for one that is half of it.

    >>> score(1.0), score(0.75), score(0.5)
    (0, 50, 100)
    """
    return min(max(round(200 * (1 - share)), 0), 100)


def _add_buttons(scene: Scene, s: BoardState, base: nx.Graph, challenge: bool) -> None:
    for tool, tip in _TOOLS.items():
        click = {"tool": tool, "start": None}
        scene.button(tool, click, pressed=tool == s.tool, group="Click to:", tip=tip)
    edits = s.edits.with_new_vertex(base)
    new = edits.added[-1]
    add = s.edit("addition", new, edits) | {"tool": "Join", "start": new}
    scene.button(
        "Add a vertex", add if len(s.now.graph) < MOST_VERTICES else None, group="Click to:"
    )
    add_play_buttons(scene, s.now.result.rounding if s.now.result else None, s.play)
    tip = "Bring the expected cut as near to half of the LP's value as you can"
    scene.button("Challenge", {"challenge": not challenge}, pressed=challenge, group=" ", tip=tip)


def _places(sheet: Sheet, base: nx.Graph, edits: Edits, numbers: dict[Vertex, str]) -> Places:
    """The base graph's places, and for each added vertex the emptiest spot that is left."""
    fitted = places_for(sheet, base, numbers)
    places = replace(fitted, centres=dict(fitted.centres), sizes=dict(fitted.sizes))
    places.names = fitted.names | numbers
    if not edits.added:
        return places
    xs, ys = np.linspace(22, sheet.width - 22, 25), np.linspace(18, sheet.height - 18, 15)
    grid = np.stack(np.meshgrid(xs, ys), axis=2).reshape(-1, 2)
    whole = base.graph.get("whole", base)
    middles = [np.add(places.centres[u], places.centres[v]) / 2 for u, v in whole.edges()]
    for v in edits.added:
        if v in places.centres:  # the family keeps a place for it
            continue
        taken = np.reshape([*places.centres.values(), *middles, (sheet.width / 2, -99)], (-1, 2))
        room = np.linalg.norm(grid[:, None] - taken, axis=2).min(axis=1)
        central = np.linalg.norm(grid - grid.mean(axis=0), axis=1)
        places.centres[v] = tuple(grid[(np.minimum(room, 46) - 0.03 * central).argmax()].tolist())
        tall = 1.96 * places.font
        places.sizes[v] = (
            max(tall, text_size(numbers.get(v, label_of(v)), places.font)[0] + 10),
            tall,
        )
    return places
