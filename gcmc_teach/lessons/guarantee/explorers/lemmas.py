"""Lemmas 4 and 5 for any pair of a solved LP, with the sum over its histories (lesson 10)."""

from dataclasses import dataclass
from itertools import combinations

import networkx as nx

from gcmc_teach.decomposition.tree import Node, TreeDecomposition
from gcmc_teach.explorer.controls import Choice, Slider, instance_controls
from gcmc_teach.explorer.explorer import INTEGRAL_NOTE, Explorer
from gcmc_teach.explorer.optimal_solution import pair_dots
from gcmc_teach.explorer.scene import Scene, Sheet, Touch
from gcmc_teach.explorer.views.charts import half_line_view
from gcmc_teach.explorer.views.matrix import Cell, chance_text, matrix_view
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.instance import Floats, Vertex
from gcmc_teach.pipeline import solve
from gcmc_teach.result import Result

Pair = tuple[int, int]


@dataclass(frozen=True)
class Lemma:
    """Which lemma covers a pair, and the node whose history its proof conditions on."""

    number: int
    last: Node
    tree: TreeDecomposition
    pair: tuple[Vertex, Vertex]

    def marking(self) -> tuple[int, dict[Node, str], dict[Node, str]]:
        """The lemma's number, and the styles and notes that show it on the tree."""
        top = self.tree.highest
        styles = dict.fromkeys(self.tree.history_nodes(self.last), "second")
        notes = {}
        for node in map(top.__getitem__, self.pair):
            styles[node] = "both" if self.number == 4 else "focus"
            notes[node] = "decides " + ", ".join(str(v) for v in self.pair if top[v] == node)
        return self.number, styles, notes


def lemma_for(tree: TreeDecomposition, u: Vertex, v: Vertex) -> Lemma:
    """Lemma 4 if one history holds the nodes that decide u and v, and otherwise Lemma 5."""
    one, other = sorted((tree.path(tree.highest[w]) for w in (u, v)), key=len)
    if one[-1] in tree.history_nodes(other[-1]):
        return Lemma(4, other[-1], tree, (u, v))
    return Lemma(5, next(node for node in one if node not in other), tree, (u, v))


def by_history(result: Result, u: int, v: int) -> list[tuple[float, float, float, float]]:
    """y(h), p, q and A for each history h of the pair's lemma, the likeliest first."""
    rows = []
    for history, chance in result.rounding.distribution(lemma_for(result.decomposition, u, v).last):
        p, q = result.rounding.given(history).inclusion_probabilities[[u, v]].tolist()
        rows.append((chance, p, q, p + q - 2 * p * q))
    return sorted(rows, key=lambda row: -round(row[0], 9))


def frequencies(result: Result, samples: int) -> Floats:
    """For every pair, the share of `samples` runs that cut it."""
    inside = result.rounding.sample_matrix(samples).astype(float)
    first_only = inside.T @ (1 - inside)
    return (first_only + first_only.T) / samples


def pair_by_pair(name: str) -> Explorer:
    """The explorer. The chosen pair's weight is on a slider."""

    def pairs(size: int) -> dict[str, Pair]:
        return {f"{u} and {v}": (u, v) for u, v in combinations(range(size), 2)}

    def usual_weight(size: int, seed: int, pair: Pair) -> int:
        return random_weights(nx.empty_graph(size), seed)[pair]

    def compute(
        family: str, constraint: str, size: int, seed: int, form: str, pair: Pair, weight: int
    ) -> Result:
        graph = make_graph(family, size, seed)
        weights = random_weights(graph, seed) | {pair: weight}
        return solve(graph, weights, constraint, relaxation=form, progress=False)

    controls = [
        *instance_controls(size=9, seed=6, sizes=(4, 12)),
        Choice("form", ("paper", "lean"), label="LP"),
        Choice("pair", pairs, (1, 8)),
        Slider("weight", 1, 60, usual_weight, label="its weight"),
        Slider("samples", 10, 2000, 100, 10, label="runs"),
    ]
    return Explorer(name, controls, _draw, compute)


def _draw(result: Result, seed: int, pair: Pair, samples: int) -> Scene:
    usual = random_weights(nx.empty_graph(len(result.graph)), seed)
    z, exact, sampled = result.z, result.rounding.cut_probabilities, frequencies(result, samples)
    tree, (one, other) = result.decomposition, pair
    lemma, styles, _ = lemma_for(tree, *pair).marking()
    verdict = "Each row is settled, so the sum is exactly z"
    if lemma == 5:
        verdict = "Given h they are tossed apart, so the sum is at least z / 2"
    scene = Scene(
        INTEGRAL_NOTE
        if result.is_integral
        else f"The pair {one}–{other} falls under Lemma {lemma}, and has z = {z[pair]:.2f}. "
        f"{verdict}: Pr[cut] = {exact[pair]:.2f}. In {samples:,} runs its frequency was "
        f"{sampled[pair]:.2f}. The “{result.relaxation}” LP's bound is {result.upper_bound:.1f}."
    )
    square, bags, sums, plane = scene.band([275, (325, [11, 9]), 240], 330)

    def touch(u: int, v: int) -> Touch:
        tip = f"{u}–{v}: Lemma {lemma_for(tree, u, v).number}, z = {z[u, v]:.2f}, "
        tip += f"Pr[cut] = {exact[u, v]:.2f}, frequency {sampled[u, v]:.2f}"
        return {"tip": tip, "click": {"pair": (u, v), "weight": usual[u, v]}}

    def cell(values: Floats, colour: str, u: int, v: int) -> Cell:
        chance = values[u, v]
        return Cell(chance_text(chance), chance, colour, boxed=(u, v) == pair, touch=touch(u, v))

    matrix_view(
        square,
        list(result.graph),
        title="Click a pair",
        lower=lambda u, v: cell(z, "lp", u, v),
        upper=lambda u, v: cell(exact, "exact", u, v),
        key=[("lp", "the LP's z"), ("exact", "Pr[cut]")],
    )
    tree_view(bags, tree, title=f"Yellow decides {one} and {other}; dashed is h", styles=styles)
    _draw_sum(sums, result, pair)
    place = half_line_view(plane, title="● exact, ▲ sampled")
    pair_dots(plane, place, z, sampled, "sampled", touch)
    pair_dots(plane, place, z, exact, "exact", touch)
    plane.box(place(z[pair], exact[pair]), (15, 15), radius=8, stroke="ink", width=1.8, key="ring")
    return scene


def _draw_sum(sheet: Sheet, result: Result, pair: Pair) -> None:
    terms = by_history(result, *pair)
    rows = [[f"{x:.2f}" for x in (y, p, q, a, y * a)] for y, p, q, a in terms]
    if len(rows) > 5:
        rest = terms[4:]
        more = [f"{len(rest)} more", "", "", "", f"{sum(y * a for y, _, _, a in rest):.2f}"]
        rows = [*rows[:4], more]
    rows.append(["the sum", "", "", "", f"{sum(y * a for y, _, _, a in terms):.2f}"])
    header = ["y(h)", f"p: {pair[0]} in", f"q: {pair[1]} in", "A", "y(h) × A"]
    rows_view(sheet, header, rows, title="A row for each history h", styles={len(rows) - 1: "done"})
