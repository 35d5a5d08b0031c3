"""The two lines under the board, which say what has just happened or what to try."""

import re

import numpy as np

from gcmc_teach.errors import InputError, TooLargeError
from gcmc_teach.explorer.board.state import BoardState, name_of, pair_name
from gcmc_teach.instance import cuts, membership
from gcmc_teach.runtime.words import set_text

#: What can be touched, with each tool in hand.
HINTS = {
    "Pin": "Drag an orange weight up or down. Click a vertex to pin it in S, again to pin it out, "
    "and again to free it.",
    "Join": "Click two vertices to add the edge between them, or to remove it.",
    "Remove": "Click a vertex or an edge to remove it.",
}


def caption(s: BoardState, form: str) -> str:
    """The note for the board as it stands."""
    result = s.now.result
    if not result:
        return _trouble(s, form)
    if s.run:
        return _step(s)
    if s.sampled:
        count, shares = s.sampled
        off = np.abs(shares - result.rounding.cut_probabilities).max(initial=0)
        return (
            f"After {count:,} runs no pair's frequency (a blue triangle) is more than {off:.3f} "
            "from its exact probability. Four times as many runs roughly halve that."
        )
    if s.start in s.now.graph:
        return f"Click another vertex to join it to {name_of(s.start)}, or to part the two."
    if result.is_integral:
        cause = "The LP's optimum is one set" if not result.temperature else "One set is certain"
        cure = "Raise the temperature" if not result.temperature else "Change the instance"
        return (
            f"{_edit(s)} {cause}, so every probability is 0 or 1. {cure} to see fractions.".strip()
        )
    if s.last:
        return f"{_edit(s)} {_effect(s)}".strip()
    return resting_note(result.temperature)


def resting_note(temperature: float) -> str:
    """The note when there is no edit to tell of."""
    moves = "The LP's solution is softened so that it glides; its value is no bound."
    if not temperature:
        moves = "At temperature 0 the LP's solution is optimal, and moves in jumps."
    return f"As a pair's weight changes, watch the green probabilities answer. {moves}"


def _trouble(s: BoardState, form: str) -> str:
    error, name = s.now.error, s.now.rule.name.replace("_", " ") if s.now.rule else ""
    if isinstance(error, TooLargeError):
        size = re.split(r",? and size_limit|\. Try ", str(error))[0]
        lean = "choose the lean LP, " if form == "paper" else ""
        return f"This is too large for the board: {size}. You can {lean}remove edges, or undo."
    if isinstance(error, InputError) and str(error).startswith("no feasible set"):
        pins = (
            " with these pins. Free a vertex" if s.now.pins else " on this graph. Change the graph"
        )
        return f"{_edit(s)} No set meets the constraint ({name}){pins}, or undo.".strip()
    return f"The LP could not be solved: {error}. Change a setting, or undo."


def _edit(s: BoardState) -> str:
    if not s.last or not s.was:
        return ""
    kind, subject = s.last.kind, s.last.subject
    if kind == "weight":
        old, new = s.at(s.was.weights, subject), s.at(s.now.weights, subject)
        return f"The weight of {pair_name(subject)} went from {old:g} to {new:g}."
    if kind in ("edge", "gap"):
        return f"The edge {pair_name(subject)} was {'added' if kind == 'edge' else 'removed'}."
    pin = {True: "is pinned in S", False: "is pinned out of S", None: "is free again"}
    words = {"removal": "was removed", "addition": "was added"}
    return f"The vertex {name_of(subject)} {words.get(kind) or pin[s.now.pins.get(subject)]}."


def _effect(s: BoardState) -> str:
    now, old = s.now.result, s.was and s.was.result
    if not now or not old or not s.last:
        return ""
    total = f"The expected cut went from {old.expected_value:.4g} to {now.expected_value:.4g}."
    if not s.old or not s.pairs:
        return total
    new_cut, old_cut = now.rounding.cut_probabilities, old.rounding.cut_probabilities

    def moved(pair: tuple) -> str:
        return f"from {s.at(old_cut, pair):.2f} to {s.at(new_cut, pair):.2f}"

    dragged = s.last.subject if s.last.kind == "weight" else None
    shifts = {pair: round(abs(s.at(new_cut, pair) - s.at(old_cut, pair)), 6) for pair in s.pairs}
    most = max((pair for pair in s.pairs if pair != dragged), key=shifts.__getitem__, default=None)
    others = ""
    if most and shifts[most] >= 0.005:
        which = "other pair" if dragged else "pair"
        others = f" The {which} that moved most is {pair_name(most)}, {moved(most)}."
    if not dragged:
        return total + others
    z = s.at(now.z, dragged)
    if z > 0.9 and s.at(new_cut, dragged) < 0.7 * z:
        others = (
            f" Its z is {z:.2f}, but its two ends are drawn in separate branches of the tree, "
            "where only half of z is promised."
        )
    return f"Its chance of being cut went {moved(dragged)}.{others}"


def _step(s: BoardState) -> str:
    run, result = s.run, s.now.result
    assert run and result
    bags = "bag's state" if len(run.latest) == 1 else "bags' states"
    given = " given the states above" if s.play.step > 1 else ""
    decided = ", ".join(f"{name_of(v)} is {'in' if run.decided[v] else 'out'}" for v in run.new)
    steps = len(result.rounding.histories.steps)
    words = (
        f"Run {s.play.run + 1}, step {s.play.step} of {steps}: the yellow {bags} had probability "
        f"{run.chance:.2f}{given}. "
        + (f"So {decided}." if decided else "It decides no new vertex.")
    )
    if not run.finished:
        return words
    chosen = frozenset(v for v, inside in run.decided.items() if inside)
    cut = cuts(s.now.weights, membership(s.now.graph, chosen))
    return f"{words} The run ends with S = {set_text(chosen)}, which is feasible and cuts {cut:g}."
