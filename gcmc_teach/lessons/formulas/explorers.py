"""The explorers of lesson 16: type a formula, and see its sets, its states and their classes."""

from typing import NamedTuple

import networkx as nx

from gcmc_teach.constraints import subsets
from gcmc_teach.constraints.base import Bag
from gcmc_teach.examples import example_graph
from gcmc_teach.examples.dynamic_programs import decomposed
from gcmc_teach.examples.growing import weights_of
from gcmc_teach.explorer import Explorer
from gcmc_teach.explorer.controls import Held, TextBox
from gcmc_teach.explorer.programs.instances import Clicked, graph_controls
from gcmc_teach.explorer.programs.states import choosing
from gcmc_teach.explorer.scene import Scene, Touch
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.matrix import chances_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.instance import Vertex, cut_value
from gcmc_teach.lessons.formulas.figures import class_numbers, continuations_view, feasibility_rows
from gcmc_teach.lessons.formulas.instances import BOTH_CONNECTED, DOMINATING
from gcmc_teach.logic import Formula
from gcmc_teach.runtime.words import in_order, set_text
from gcmc_teach.softened import SoftResult, solve_softened

_SHOWN = 4


class _SolvedFormula(NamedTuple):
    graph: nx.Graph
    result: SoftResult
    #: Each feasible set with its cut, the best first.
    ranking: list[tuple[Bag, float]]


def _solve(family: str, size: int, seed: int, formula: str) -> _SolvedFormula:
    graph, tree = decomposed(family, size, seed)
    weights = weights_of(family, graph, seed)
    result = solve_softened(graph, weights, Formula(formula), decomposition=tree)
    cuts = [(s, cut_value(graph, weights, s)) for s in result.tables.feasible_sets()]
    return _SolvedFormula(graph, result, sorted(cuts, key=lambda x: (-x[1], set_text(x[0]))))


def _count(number: int, thing: str, things: str = "") -> str:
    return f"{number:,} {thing if number == 1 else things or thing + 's'}"


def _draw(solved: _SolvedFormula, first: int) -> Scene:
    graph, result, ranking = solved
    states = {node: len(found) for node, found in result.tables.states.items()}
    scene = Scene(
        f"The formula is true of {len(ranking):,} of the {2 ** len(graph):,} sets, and the largest "
        f"table has {_count(max(states.values()), 'state')}. Algorithm 1 cuts "
        f"{result.expected_value:.1f} on average. Type another, and press Enter."
    )
    before, after = first - _SHOWN, first + _SHOWN
    scene.button("Better sets", {"first": before} if first else None)
    scene.button("Worse sets", {"first": after} if after < len(ranking) else None)
    for k, sheet in enumerate(scene.band([1] * _SHOWN, 150), start=first):
        if k < len(ranking):
            chosen, cut = ranking[k]
            graph_view(sheet, graph, chosen, title=f"Set {k + 1} cuts {cut:g}")
    left, right = scene.band([5, 4], 290)
    notes = {node: _count(count, "state") for node, count in states.items()}
    tree_view(
        left,
        result.decomposition,
        title="The states at each node",
        notes=notes,
        note_room="10 states",
    )
    chances_view(right, list(graph), result.cut_probability, "exact", title="Pr[the pair is cut]")
    return scene


def explorer() -> Explorer:
    """Type a formula, and see its feasible sets, its tables and the cut probabilities."""
    controls = [*graph_controls(profits=True), TextBox("formula", BOTH_CONNECTED), Held("first", 0)]
    return Explorer("A formula", controls, _draw, _solve)


def classes_explorer() -> Explorer:
    """The partial solutions at the bag {a, c, e}, each against every continuation."""
    graph, bag = example_graph(), frozenset("ace")
    continuations = list(subsets("bf"))

    def draw(rule: Formula, chosen: Bag) -> Scene:
        partials = [chosen | below for below in subsets("dg")]
        rows = feasibility_rows(graph, rule, partials, continuations)
        classes = _count(len(class_numbers(rows)), "class", "classes")
        scene = Scene(
            f"With {set_text(chosen)} chosen in the bag, there "
            f"{'is' if classes.startswith('1 ') else 'are'} {classes}. Click a, c or e to choose "
            "otherwise, or point at a cell to see its set."
        )

        def touch(v: Vertex) -> Touch:
            return choosing(chosen)(v) if v in bag else {}

        left, right = scene.band([2, 3], 220)
        notes = dict.fromkeys("dg", "below") | dict.fromkeys("bf", "outside")
        graph_view(
            left,
            graph,
            chosen,
            title="The bag {a, c, e}",
            focus=bag,
            undecided="bfdg",
            notes=notes,
            touch=touch,
        )
        continuations_view(right, rows, continuations, title="Which unions are feasible")
        return scene

    controls = [
        TextBox("formula", DOMINATING),
        Clicked("chosen", "a", forget=(), options=tuple(in_order(bag))),
    ]
    return Explorer("Classes", controls, draw, lambda formula: Formula(formula))
