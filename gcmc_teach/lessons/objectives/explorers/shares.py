"""Random coverage terms, and the share of each that Algorithm 1 keeps."""

import random
from typing import NamedTuple

import numpy as np

from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.growing import MOST, grown
from gcmc_teach.explorer.controls import Held, Slider, instance_controls
from gcmc_teach.explorer.explorer import INTEGRAL_NOTE, Explorer
from gcmc_teach.explorer.optimal_solution import chances
from gcmc_teach.explorer.scene import Scene, Sheet
from gcmc_teach.explorer.views.charts import Bar, axes_view, bars_view, dot
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.matrix import chance_text
from gcmc_teach.explorer.views.tags import vertex_tag
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.words import set_text
from gcmc_teach.submodular import SubmodularResult, coverage, solve_submodular
from gcmc_teach.submodular.events import plan_routes
from gcmc_teach.submodular.terms import Term, TermTable

_LARGEST, _LARGEST_TERM = 20, 5
_TERMS_PER_VERTEX = 5


class Share(NamedTuple):
    """What becomes of one term."""

    vertices: tuple[Vertex, ...]
    #: The nodes between whose children the term splits, and the most of them on one path.
    splits: list[Node]
    depth: int
    #: Its expected value under Algorithm 1, divided by its value in the LP.
    kept: float


class SolvedTerms(NamedTuple):
    """An instance's result, its terms, and a share for each term that the LP values."""

    result: SubmodularResult
    terms: list[Term]
    shares: list[Share]


def _solve(family: str, constraint: str, size: int, seed: int, term_size: int) -> SolvedTerms:
    graph, terms = grown(family, size, seed, most=MOST if size <= MOST else _LARGEST), []
    names = list(graph)
    for k in range(term_size - 1, size):  # A new vertex brings its own terms, and keeps the others.
        rng = random.Random(f"terms {seed} {k}")
        for _ in range(_TERMS_PER_VERTEX):
            others = rng.sample(names[:k], term_size - 1)
            terms.append(coverage([*others, names[k]], rng.randint(1, 9)))
    result = solve_submodular(graph, terms, constraint, progress=False)
    steps = result.rounding.histories.steps
    places = [np.array([names.index(v) for v in vertices]) for vertices, _ in terms]
    routes, shares = plan_routes(steps, [TermTable(p, np.zeros(0)) for p in places]), []
    for k, route in enumerate(routes):
        depth: dict[int, int] = {}
        for stop in route.stops:
            depth[stop.step] = max(map(depth.__getitem__, stop.sides), default=0) + (
                len(stop.sides) == 2
            )
        if result.lp_values[k] > 1e-6:
            splits = [steps[stop.step].node for stop in route.stops if len(stop.sides) == 2]
            kept = result.expected_values[k] / result.lp_values[k]
            shares.append(Share(tuple(terms[k][0]), splits, depth[route.top], kept))
    return SolvedTerms(result, terms, shares)


def _shares_view(sheet: Sheet, shares: list[Share], picked: Share | None) -> None:
    place = axes_view(
        sheet,
        title="Click a term. The lines are the proven floors",
        xlabel="the term's split depth d",
        ylabel="share kept",
        xticks=range(_LARGEST_TERM),
        xmargin=0.5,
        yticks=(0.4, 0.6, 0.8, 1),
    )
    floor = 1.0
    for d in range(_LARGEST_TERM):
        sheet.line([place(d - 0.45, floor), place(d + 0.45, floor)], stroke="violation", width=2)
        floor -= floor**2 / 4
        here = [k for k, share in enumerate(shares) if share.depth == d]
        for rank, k in enumerate(sorted(here, key=lambda k: -round(shares[k].kept, 6))):
            share, at = shares[k], place(d + 0.9 * ((rank + 0.5) / len(here) - 0.5), shares[k].kept)
            if share is picked:
                sheet.box(at, (17, 17), radius=99, fill="focus", stroke="ink")
            dot(
                sheet,
                at,
                key=f"term {k}",
                tip=f"The term on {set_text(share.vertices)} keeps {share.kept:.3f}",
                points=[vertex_tag(v) for v in share.vertices],
                click={"term": k},
            )


def _note(result: SubmodularResult, picked: Share | None) -> str:
    tables = result.rounding.histories.tables
    if picked is None:
        return "This graph has no triangle, so only the empty set is feasible. Try a 2-tree."
    if tables.constraint.is_feasible(tables.graph, frozenset(tables.graph)):
        return (
            "The set of all vertices is feasible here, and no set beats it under a monotone "
            "objective. So the bound is simply the total weight of the terms."
        )
    if all(min(p, 1 - p) < 1e-6 for p in chances(result.rounding).values()):
        return INTEGRAL_NOTE.replace("the cut", "the value")
    return (
        f"The yellow term, on {set_text(picked.vertices)}, has split depth {picked.depth} and "
        f"keeps {picked.kept:.3f} of its value in the LP. Over all the terms, Algorithm 1 keeps "
        f"{result.expected_value / result.upper_bound:.3f} of the bound."
    )


def _draw(solved: SolvedTerms, term: int | None) -> Scene:
    result, _, shares = solved
    worst = min(shares, key=lambda share: round(share.kept, 6), default=None)
    picked = worst if term is None else shares[term]
    tables, scene = result.rounding.histories.tables, Scene(_note(result, picked))
    graph, tree, chart, totals = scene.band([(1, [2, 3]), (1, [2, 1])], 380)
    inclusion = chances(result.rounding)
    graph_view(
        graph,
        tables.graph,
        title="The LP's Pr[v ∈ S], and the term's vertices",
        probabilities=inclusion,
        notes={v: chance_text(p) for v, p in inclusion.items()},
        focus=picked.vertices if picked else (),
    )
    styles = dict.fromkeys(picked.splits if picked else (), "focus")
    tree_view(tree, tables.decomposition, title="The term splits below yellow nodes", styles=styles)
    _shares_view(chart, shares, picked)
    bars = [
        Bar("upper bound", result.upper_bound, "lp"),
        Bar("the returned set", result.value),
        Bar("Algorithm 1's mean", result.expected_value, "exact"),
    ]
    bars_view(totals, bars, title="All the terms")
    return scene


def kept_shares(name: str) -> Explorer:
    """The explorer, which opens on the term that keeps least."""
    controls = instance_controls(
        family="path",
        size=12,
        seed=2,
        constraint="independent_set",
        sizes=(6, _LARGEST),
        constraints=("independent_set", "triangle_matching", "connected"),
    )
    term_size = Slider("term_size", 2, _LARGEST_TERM, 3, label="term size")
    return Explorer(name, [*controls, term_size, Held("term")], _draw, _solve)
