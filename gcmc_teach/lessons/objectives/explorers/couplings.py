"""The correlation gap by hand: once on two vertices, and twice on the gates."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod

from gcmc_teach.constraints.base import Bag
from gcmc_teach.decomposition.tree import Node, TreeDecomposition
from gcmc_teach.explorer.controls import Held, Slider
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.explorer.scene import Drag, Scene, Touch
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.coins import Outcome, coins_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.words import text_view
from gcmc_teach.lessons.objectives.instances import gates

Law = dict[Bag, Fraction]


def _draw_coupling(p: float, q: float, both: float | None) -> Scene:
    least, most = max(0.0, p + q - 1), min(p, q)
    both = most if both is None else both

    def joint(together: float) -> dict[Outcome, float]:
        neither = 1 - p - q + together
        return {(0, 0): neither, (0, 1): q - together, (1, 0): p - together, (1, 1): together}

    def touch(outcome: Outcome) -> Touch:
        """Raising one square lowers its neighbours, since the marginals stay as they are."""
        sign, base = (1 if outcome[0] == outcome[1] else -1), joint(0)[outcome]
        steps = range(round(100 * least), round(100 * most) + 1)
        stops = sorted(round(base + sign * k / 100, 2) for k in steps)
        now = round(joint(both)[outcome], 2)
        return {"drag": Drag(now, stops, lambda x: {"both": round(sign * (x - base), 2)}, 2)}

    coupled, apart = p + q - both, p + q - p * q
    verdict = f"So they keep a share of {apart / coupled:.3f}."
    if apart > coupled + 1e-9:
        verdict = "The LP can do better than this coupling."
    scene = Scene(
        f"This coupling meets the term with probability {coupled:.2f}, and independent draws with "
        f"probability {apart:.2f}. {verdict}"
    )
    left, middle, right = scene.band([1, 1, 1], 220)
    title = "A coupling: drag a square"
    view = partial(coins_view, names=("u", "v"), boxed=((0, 1), (1, 0), (1, 1)))
    view(left, joint(both), title=title, colour="lp", touch=touch)
    view(middle, joint(p * q), title="Independent draws", colour="exact")
    bars = [Bar("the coupling", coupled, "lp"), Bar("independent draws", apart, "exact")]
    bars_view(right, bars, title="Pr[at least one is in S]", limit=1)
    return scene


def coupling(name: str) -> Explorer:
    """The term "at least one of u and v". It opens on the worst coupling."""
    controls = [
        Slider("p", 0.05, 0.95, 0.5, 0.05, label="Pr[u ∈ S]"),
        Slider("q", 0.05, 0.95, 0.5, 0.05, label="Pr[v ∈ S]"),
        Held("both"),
    ]
    return Explorer(name, controls, _draw_coupling)


def rounded(tree: TreeDecomposition, nodes: Sequence[Node], sets: Sequence[Bag]) -> Law:
    """What Algorithm 1 chooses at and below `nodes`, when y is the mean of independent `sets`."""
    seen, law = frozenset().union(*(tree.bags[node] for node in nodes)), Law()
    for draw, times in Counter(chosen & seen for chosen in sets).items():
        agreeing = [chosen for chosen in sets if chosen & seen == draw]
        sides = [rounded(tree, tree.children[i], agreeing) for i in nodes if tree.children[i]]
        for parts in product(*sides):
            chance = prod(side[part] for side, part in zip(sides, parts, strict=True))
            whole = draw.union(*parts)
            law[whole] = law.get(whole, Fraction()) + Fraction(times, len(sets)) * chance
    return law


def _draw_gates(inside: Bag, outside: Bag) -> Scene:
    graph, tree, leaves, sets = gates(2)
    laws: dict[str, Law] = {
        "the LP's solution": dict.fromkeys(sets, Fraction(1, len(sets))),
        "Algorithm 1": rounded(tree, [tree.root], sets),
    }

    def touch(v: str) -> Touch:
        if v in inside:
            change = {"inside": inside - {v}, "outside": outside | {v}}
            return {"click": change, "tip": f"Suppose that {v} is not in S"}
        if v in outside:
            return {"click": {"outside": outside - {v}}, "tip": f"Suppose nothing about {v}"}
        return {"click": {"inside": inside | {v}}, "tip": f"Suppose that {v} is in S"}

    scene = Scene("Click a vertex once to suppose that it is in S, and twice that it is not.")
    pictures, captions = (scene.band([4, 1, 4], tall)[::2] for tall in (170, 76))
    for (name, law), picture, caption in zip(laws.items(), pictures, captions, strict=True):
        rest = {s: p for s, p in law.items() if inside <= s and not outside & s}
        total, given = sum(rest.values()), inside | outside
        odds = {v: sum(p for s, p in rest.items() if v in s) / (total or 1) for v in graph}
        notes = {v: str(odds[v]) if total else "–" for v in graph}
        graph_view(
            picture,
            graph,
            title=f"Pr[v ∈ S] under {name}",
            probabilities={v: float(odds[v]) if total else v in inside for v in graph},
            pinned=given,
            notes=notes | dict.fromkeys(inside, "in") | dict.fromkeys(outside, "out"),
            touch=touch,
        )
        words = "What you suppose never happens."
        if total:
            met = sum(p for s, p in rest.items() if s & set(leaves)) / total
            words = f"What you suppose has probability {total}. Given that, the term is met "
            words += f"with probability {met}."
        text_view(caption, words if given else "Nothing is supposed yet.")
    return scene


def gate_by_gate(name: str) -> Explorer:
    """The gates of two levels, conditioned on whatever the reader clicks."""
    return Explorer(name, [Held("inside", frozenset()), Held("outside", frozenset())], _draw_gates)
