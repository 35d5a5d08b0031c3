"""Algorithm 1, played on the board: a step at a time, a run at a time, or by the thousand."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from gcmc_teach.constraints.base import State
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.explorer.scene import Scene
from gcmc_teach.instance import Floats, Vertex, membership
from gcmc_teach.rounding import Rounding

THOUSAND = 1000
_MOST = 20 * THOUSAND


@dataclass(frozen=True)
class Playback:
    """How far the reader has played. The setting that holds it is called "play"."""

    #: The number of the single run, which is also its seed, and how many steps it has made.
    run: int = 0
    step: int = 0
    #: Whether that run goes on by itself.
    going: bool = False
    #: The runs made by the thousand, and the number at which they will stop.
    bulk: int = 0
    goal: int = 0


@dataclass(frozen=True, eq=False)
class Run:
    """One run of Algorithm 1, part of the way down the tree."""

    states: dict[Node, State]
    #: The nodes of the latest step, and the chance of their states given those drawn before.
    latest: tuple[Node, ...]
    chance: float
    #: Whether each vertex decided so far is in S, and those that the latest step decided.
    decided: dict[Vertex, bool]
    new: list[Vertex]
    #: The rest of the algorithm.
    rest: Rounding
    finished: bool


def run_so_far(rounding: Rounding, play: Playback) -> Run:
    """The single run that is on show. It must have made a step."""
    tables, steps = rounding.histories.tables, rounding.histories.steps
    whole, made = rounding.draw_states(play.run), steps[: play.step]
    earlier = {node: whole[node] for step in made[:-1] for node in step.drawn}
    states = earlier | {node: whole[node] for node in made[-1].drawn}
    options = rounding.given(earlier).distribution(made[-1].drawn[0])
    chance = sum(p for history, p in options if history.items() <= states.items())
    vertices, chosen = list(tables.graph), _chosen(rounding, states)
    decided = {vertices[k]: vertices[k] in chosen for step in made for k in step.vertices}
    new = [vertices[k] for k in made[-1].vertices]
    finished = len(made) == len(steps)
    return Run(states, made[-1].drawn, chance, decided, new, rounding.given(states), finished)


def _chosen(rounding: Rounding, states: dict[Node, State]) -> frozenset[Vertex]:
    return frozenset().union(*map(rounding.histories.tables.constraint.chosen, states.values()))


def frequencies(rounding: Rounding, play: Playback) -> tuple[int, Floats]:
    """How many runs have finished, and for each pair the share of them that cut it."""
    graph = rounding.histories.tables.graph
    singles = play.run + (play.step >= len(rounding.histories.steps))
    rows = [np.zeros((0, len(graph)), dtype=bool)]
    rows += [membership(graph, _chosen(rounding, rounding.draw_states(k))) for k in range(singles)]
    for first in range(0, play.bulk, THOUSAND):
        rows.append(rounding.sample_matrix(THOUSAND, _MOST + first)[: play.bulk - first])
    inside = np.vstack(rows).astype(float)
    first_only = inside.T @ (1 - inside)
    return len(inside), (first_only + first_only.T) / max(len(inside), 1)


def add_play_buttons(scene: Scene, rounding: Rounding | None, play: Playback) -> None:
    """Step, Run, 1,000 runs and Clear, and whatever is due to happen by itself."""
    steps = len(rounding.histories.steps) if rounding else 0
    ended = replace(play, run=play.run + 1, step=0) if play.step >= steps else play
    onward = replace(ended, step=ended.step + 1, going=False, goal=play.bulk)
    many = replace(ended, step=0, going=False, goal=min(play.goal + THOUSAND, _MOST))

    def pile(play: Playback) -> Playback:
        return replace(play, bulk=min(play.goal, play.bulk + min(max(4, play.bulk // 2), 125)))

    for label, then, tip in (
        ("Step", onward, "Draw the next states on the way down the tree"),
        ("Run", replace(onward, going=True), "Play one run to its end"),
        (
            "1,000 runs",
            pile(many) if play.goal < _MOST else None,
            "Count how often each pair is cut",
        ),
        ("Clear", Playback() if play != Playback() else None, "Forget the runs"),
    ):
        click = {"play": then} if rounding and then else None
        scene.button(label, click, group="Algorithm 1:", tip=tip)
    if play.bulk < play.goal:
        scene.then({"play": pile(play)}, 140)
    elif play.going and play.step < steps:
        scene.then({"play": replace(play, step=play.step + 1)}, 550)
