"""Claims 6 and 7 by hand: click a set together, and see which class loses each of its pairs."""

import random

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.examples import example_graph, example_weights
from gcmc_teach.examples.dynamic_programs import LARGEST
from gcmc_teach.explorer.controls import Choice, Slider
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.explorer.programs.instances import Clicked
from gcmc_teach.explorer.programs.states import choosing
from gcmc_teach.explorer.scene import Scene
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tags import vertex_tag
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.runtime.words import set_text

Weighted = tuple[nx.Graph, dict[tuple[str, str], int]]

_H = 3


def _weighted(size: int, seed: int) -> Weighted:
    """The running example at size 7 and seed 0. Any other vertex is weighted with one before it."""
    graph = example_graph(size, seed)
    names, weights = list(graph), {}
    if seed == 0:
        weights = {pair: w for pair, w in example_weights().items() if pair[1] in graph}
    for k in range(7 if seed == 0 else 1, size):
        rng = random.Random(f"pair {seed} {k}")
        weights[rng.choice(names[:k]), names[k]] = rng.randint(1, 9)
    return graph, weights


def _draw(weighted: Weighted, forced: str, chosen: Bag) -> Scene:
    graph, weights = weighted
    layer = nx.shortest_path_length(graph, "f" if "f" in graph else "a")
    classes = [frozenset(v for v in graph if layer[v] % _H == i) for i in range(_H)]

    def cut_pairs(vertices: Bag) -> list[tuple[str, str]]:
        return [(u, v) for u, v in weights if (u in vertices) != (v in vertices)]

    sets = [chosen | part if forced == "in" else chosen - part for part in classes]
    pairs = cut_pairs(chosen)
    whole, *kept = (sum(weights[pair] for pair in cut_pairs(s)) for s in (chosen, *sets))
    note = f"S = {set_text(chosen)} cuts {whole}. The three sets below cut "
    note += f"{' + '.join(map(str, kept))} = {sum(kept)}, and (h − 1) × {whole} = {2 * whole}."
    scene = Scene(note)
    left, middle, right = scene.band([9, 6, 7], 220)

    notes = {v: f"class {layer[v] % _H}" for v in graph}
    graph_view(
        left, graph, chosen, title="Click vertices to choose S", notes=notes, touch=choosing(chosen)
    )
    losers = [[i for i, s in enumerate(sets) if pair not in cut_pairs(s)] for pair in pairs]
    rows_view(
        middle,
        ("pair", "weight", "lost by"),
        [
            (f"{u}, {v}", weights[u, v], ", ".join(f"class {i}" for i in lost) or "none")
            for (u, v), lost in zip(pairs, losers, strict=True)
        ],
        title="The pairs that S cuts",
        touch=lambda k: {"points": [vertex_tag(v) for v in pairs[k]]},
    )
    bars = [Bar(f"with class {i} forced {forced}", value) for i, value in enumerate(kept)]
    mark = ("⅔ of the cut of S", whole * (_H - 1) / _H)
    limit = sum(weights.values())
    bars_view(right, [Bar("S", whole, "muted"), *bars], title="Cut", limit=limit, mark=mark)
    for i, sheet in enumerate(scene.band([1] * _H, 150)):
        graph_view(sheet, graph, sets[i], title=f"Class {i} forced {forced}", focus=classes[i])
    return scene


def losses(name: str) -> Explorer:
    """The explorer, which opens on the running example with nothing chosen."""
    controls = [
        Choice("forced", ("in", "out")),
        Slider("size", 4, LARGEST, 7, label="vertices"),
        Slider("seed", 0, 20, 0),
        Clicked("chosen", "", (), options=lambda computed: list(computed[0])),
    ]
    return Explorer(name, controls, _draw, _weighted)
