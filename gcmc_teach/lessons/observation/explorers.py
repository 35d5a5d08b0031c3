"""The explorers of lesson 09."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from gcmc_teach.examples.growing import grown, grown_weights
from gcmc_teach.explorer import Explorer, Slider, instance_controls
from gcmc_teach.explorer.controls import Held
from gcmc_teach.explorer.scene import Change, Drag, Point, Preview, Scene, Sheet, Touch
from gcmc_teach.explorer.views.charts import Bar, bars_view, dot, half_line_view
from gcmc_teach.explorer.views.coins import Outcome, coins_view
from gcmc_teach.explorer.views.matrix import Cell, chance_text, matrix_view
from gcmc_teach.explorer.views.tags import pair_tag
from gcmc_teach.families import FAMILIES
from gcmc_teach.lessons.observation.coins import (
    CoinTable,
    biases,
    differ,
    joint_table,
)
from gcmc_teach.softened import solve_softened

_HUNDREDTHS = tuple(k / 100 for k in range(101))
_TOSSES = (10, 100, 1000, 10_000)
_AXES = {"xlabel": "D: they differ, together", "ylabel": "A: they differ, apart"}


def with_entry(joint: CoinTable, outcome: Outcome, chance: float) -> dict[Outcome, float]:
    """`joint` with one entry changed, and the others scaled to make up the rest, in hundredths.

    >>> with_entry({(0, 0): 0.4, (0, 1): 0.2, (1, 0): 0.2, (1, 1): 0.2}, (0, 0), 0.1)
    {(0, 1): 0.3, (1, 0): 0.3, (1, 1): 0.3, (0, 0): 0.1}
    """
    old = {o: round(100 * share) for o, share in joint.items() if o != outcome}
    shares = np.array(list(old.values())) + (not any(old.values()))
    rest, total = round(100 - 100 * chance), shares.sum()
    ends = (2 * shares.cumsum() * rest + total) // (2 * total)  # to the nearest hundredth
    new = (np.diff(ends, prepend=0) / 100).tolist()
    return dict(zip(old, new, strict=True)) | {outcome: round(chance, 2)}


def explorer() -> Explorer:
    """A joint distribution whose entries can be dragged, and tosses of its coins."""

    def least(p: float, q: float) -> float:
        return round(max(0.0, p + q - 1), 10)

    controls = [
        Slider("p", 0.0, 1.0, 0.3, 0.01, label="p = Pr[X = 1]"),
        Slider("q", 0.0, 1.0, 0.45, 0.01, label="q = Pr[Y = 1]"),
        Slider("both", least, lambda p, q: min(p, q), least, 0.01, label="t = Pr[both]"),
        Held("trail", (), forget=()),
        Held("tosses", 0, undone=False),
        Held("attempt", 0, forget=(), undone=False),
    ]
    return Explorer("Two coins, together and apart", controls, _draw)


def _draw(p: float, q: float, both: float, trail: tuple, tosses: int, attempt: int) -> Scene:
    joint, separate = joint_table(p, q, both), joint_table(p, q, p * q)
    together, apart = point = differ(joint)
    seen = [_toss(coins, tosses, 2 * attempt + k) for k, coins in enumerate((joint, separate))]
    scene = Scene(_tell(together, apart, seen, tosses))
    scene.hint = "Drag a purple square up or down, and the other three make room."
    for count in _TOSSES:
        again = {"tosses": count, "attempt": attempt + (count == tosses)}
        scene.button(f"{count:,}", again, pressed=count == tosses, group="Toss them:")
    left, d_bar, middle, a_bar, plane = scene.band([(270, [5, 2]), (270, [5, 2]), 300], 300)

    def touch(outcome: Outcome) -> Touch:
        def change(chance: float) -> Change:
            new = with_entry(joint, outcome, chance)
            new_p, new_q = (round(bias, 2) for bias in biases(new))
            start, end = round(100 * joint[outcome]), round(100 * chance)
            passed = range(start, end, 2 if end > start else -2)
            way = [differ(with_entry(joint, outcome, k / 100)) for k in passed]
            return {"p": new_p, "q": new_q, "both": new[1, 1], "trail": (*trail[-150:], *way)}

        return {"drag": Drag(round(joint[outcome], 2), _HUNDREDTHS, change, pitch=2)}

    title = "Together: drag a square"
    coins_view(left, joint, title=title, colour="lp", sampled=seen[0], touch=touch)
    coins_view(middle, separate, title="Apart: the same biases", colour="exact", sampled=seen[1])
    title = "They differ: the two boxed squares"
    bars_view(d_bar, [Bar("together, D", together, "lp")], title=title, limit=1)
    half = ("D / 2", together / 2)
    bars_view(a_bar, [Bar("apart, A", apart, "exact")], title=title, limit=1, mark=half)
    place = half_line_view(plane, title="Can you get under the line?", half="D / 2", **_AXES)
    for earlier in trail:
        dot(plane, place(*earlier), "edge", 4)
    if not tosses:
        hundredths = [round(100 * chance) for chance in joint.values()]
        scene.preview = Preview(
            "coins", {"joint": hundredths, "axes": [*place(0, 0), *place(1, 1)]}
        )
    if seen[0] and seen[1]:
        dot(plane, place(differ(seen[0])[0], differ(seen[1])[0]), "sampled", 9, key="frequency")
    dot(plane, place(*point), size=12, key="dot", tip=f"D = {together:.2f}, A = {apart:.3f}")
    return scene


def _toss(joint: CoinTable, count: int, seed: int) -> dict[Outcome, float] | None:
    """The share of `count` tosses that gave each outcome."""
    if not count:
        return None
    chances = np.clip(list(joint.values()), 0, 1)
    counts = np.random.default_rng(seed).multinomial(count, chances / chances.sum())
    return dict(zip(joint, (counts / count).tolist(), strict=True))


def _tell(together: float, apart: float, seen: list, tosses: int) -> str:
    if tosses:
        one, other = (differ(shares)[0] for shares in seen)
        return (
            f"In {tosses:,} tosses (the blue triangles) the coins differed {one:.1%} of the time "
            f"together, and {other:.1%} apart. The exact chances are {together:.1%} and "
            f"{apart:.1%}."
        )
    if together < 1e-9:
        return "Together these coins never differ. There is no ratio, and nothing to lose."
    ratio = f"Apart, these coins differ {apart / together:.3f} times as often as together."
    if abs(2 * apart - together) < 1e-9:
        return f"{ratio} This is the tight case: fair coins that always differ."
    return ratio


@dataclass(frozen=True)
class _Pairs:
    """An instance's vertices, and the joint distribution that the LP gives each of its pairs."""

    vertices: list[str]
    joints: dict[tuple[str, str], CoinTable]


@lru_cache(128)
def _pairs(family: str, constraint: str, size: int, seed: int) -> _Pairs:
    graph = grown(family, size, seed)
    result = solve_softened(graph, grown_weights(graph, seed), constraint)
    bias = dict(zip(graph, result.rounding.inclusion_probabilities.tolist(), strict=True))
    joints: dict[tuple[str, str], CoinTable] = {
        (u, v): joint_table(bias[u], bias[v], (bias[u] + bias[v] - result.lp_cut(u, v)) / 2)
        for u, v in combinations(graph, 2)
    }
    return _Pairs(list(graph), joints)


def pairs_explorer() -> Explorer:
    """The joint distributions of a solved LP's pairs, piled up over seeds and sizes."""
    controls = [
        *instance_controls(size=7, seed=1, sizes=(3, 12)),
        Held("pair"),
        Held("kept", (), forget=()),
    ]
    return Explorer("The coins of a solved LP", controls, _draw_pairs, _pairs)


def _draw_pairs(
    solved: _Pairs,
    family: str,
    constraint: str,
    size: int,
    seed: int,
    pair: tuple[str, str] | None,
    kept: tuple[tuple[str, str, int, int], ...],
) -> Scene:
    points = {key: differ(joint) for key, joint in solved.joints.items()}
    pair = pair or max(points, key=lambda key: round(points[key][0] / 2 - points[key][1] / 2, 6))
    here = (family, constraint, size, seed)
    clouds: dict[str, list[Point]] = {name: [] for name in FAMILIES}
    for key in dict.fromkeys((*kept, here)):
        clouds[key[0]] += map(differ, _pairs(*key).joints.values())
    every = [point for cloud in clouds.values() for point in cloud]
    least = min((a / d for d, a in every if d > 1e-4), default=1)
    count = len({*kept, here})
    scene = Scene(
        f"The pair {'–'.join(pair)} has D = {points[pair][0]:.2f} and A = {points[pair][1]:.2f}. "
        f"Among {len(every):,} pairs of {count} instance{'s' * (count != 1)}, the least A / D is "
        f"{least:.3f}."
    )
    sweeps = {
        "10 more seeds": [(family, constraint, size, (seed + k) % 21) for k in range(21)],
        "every size": [(family, constraint, n, seed) for n in range(3, 13)],
        "every family": [(name, constraint, size, seed) for name in FAMILIES],
    }
    for label, sweep in sweeps.items():
        new = [key for key in sweep if key not in (*kept, here)][:10]
        room = new and len(kept) < 100
        more = tuple(dict.fromkeys((*kept, here, *new)))
        scene.button(label, {"kept": more} if room else None, group="Add the pairs of:")
    square, together, apart, plane = scene.band([290, (230, [1, 1]), 320], 330)
    _draw_square(square, solved.vertices, points, pair)
    (p, q), name = biases(solved.joints[pair]), "–".join(pair)
    coins_view(together, solved.joints[pair], title=f"{name}, together", colour="lp", names=pair)
    separate = joint_table(p, q, p * q)
    coins_view(apart, separate, title=f"{name}, apart", colour="exact", names=pair)
    place = half_line_view(plane, title=f"A dot for each pair: {family}", half="D / 2", **_AXES)
    for point in _thinned(clouds[family], 80):
        dot(plane, place(*point), "edge", 4.5)
    for ends, point in points.items():
        touch: Touch = {"key": f"dot {ends[0]} {ends[1]}", **_pair_touch(ends, point)}
        dot(plane, place(*point), **touch)
    plane.box(place(*points[pair]), (14, 14), radius=7, stroke="ink", width=1.8, key="ring")
    for sheet, name in zip(scene.band([1] * len(FAMILIES), 125), FAMILIES, strict=True):
        _draw_family(sheet, name, clouds[name], name == family)
    scene.hint = "Each family has a small plot of its own. Click one to go to that family."
    return scene


def _thinned(cloud: list[Point], steps: int) -> list[Point]:
    """The points on a grid, so that those which would cover each other are drawn once."""
    return sorted({(round(d * steps) / steps, round(a * 2 * steps) / 2 / steps) for d, a in cloud})


def _draw_family(sheet: Sheet, family: str, cloud: list[Point], chosen: bool) -> None:
    """One family's pairs, on the axes of the large plot, with the share that is near the line."""
    sheet.title, wide, tall = family, sheet.width - 4, sheet.height - 20

    def place(d: float, a: float) -> Point:
        return 2 + d * wide, 2 + (1 - a) * tall

    sheet.line([place(0, 0), place(1, 0.5), place(1, 0)], fill=("violation", 0.12), stroke="none")
    sheet.line([place(0, 0), place(1, 0.5)], stroke="violation")
    touch: Touch = {"key": f"family {family}", "tip": f"Go to the family “{family}”"}
    touch["click"] = None if chosen else {"family": family}
    stroke, width = ("ink", 1.8) if chosen else ("edge", 1.0)
    sheet.box(place(0.5, 0.5), (wide, tall), stroke=stroke, width=width, **touch)
    for point in _thinned(cloud, 30):
        sheet.box(place(*point), (3.5, 3.5), radius=2, fill="exact")
    near = sum(d > 1e-4 and a < 0.6 * d for d, a in cloud) / max(len(cloud), 1)
    words = f"A / D < 0.6 in {near:.0%}" if cloud else "no pairs yet"
    sheet.text((sheet.width / 2, sheet.height - 8), words, size=11)


def _pair_touch(pair: tuple[str, str], point: tuple[float, float]) -> Touch:
    tip, tags = f"{'–'.join(pair)}: D = {point[0]:.2f}, A = {point[1]:.2f}", [pair_tag(*pair)]
    return {"tip": tip, "tags": tags, "points": tags, "click": {"pair": pair}}


def _draw_square(sheet: Sheet, vertices: list[str], points: dict, pair: tuple[str, str]) -> None:
    def cell(key: tuple[str, str], which: int, colour: str) -> Cell:
        chance, touch = points[key][which], _pair_touch(key, points[key])
        return Cell(chance_text(chance), chance, colour, boxed=key == pair, touch=touch)

    matrix_view(
        sheet,
        vertices,
        title="Click a pair",
        lower=lambda u, v: cell((u, v), 0, "lp"),
        upper=lambda u, v: cell((u, v), 1, "exact"),
        key=[("lp", "D, which is the LP's z"), ("exact", "A, with a separate coin for each")],
    )
