"""The board's five sheets: the graph, the tree, the pairs, the dots and the totals."""

from functools import partial

from gcmc_teach.explorer.board.edits import Pair
from gcmc_teach.explorer.board.state import BoardState, name_of, pair_name, parting_tag
from gcmc_teach.explorer.scene import Sheet, Touch
from gcmc_teach.explorer.views.charts import Bar, axes_view, bars_view, dot, half_line_view
from gcmc_teach.explorer.views.graph import Places, graph_view, roomiest_arc
from gcmc_teach.explorer.views.matrix import Cell, chance_text, matrix_view
from gcmc_teach.explorer.views.tags import pair_tag
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.figures.text import text_size
from gcmc_teach.figures.tree_layout import lay_out_tree
from gcmc_teach.figures.units import POINT
from gcmc_teach.instance import Vertex, simple_graph
from gcmc_teach.runtime.words import set_text, state_text

#: The size in pixels under which a name is not worth writing.
LEGIBLE = 8
_PINS = {None: "", True: ", pinned in", False: ", pinned out"}


def _chances(s: BoardState) -> dict[Vertex, float]:
    """Pr[v ∈ S], for each vertex where that is known."""
    rounding = s.run.rest if s.run else s.now.result and s.now.result.rounding
    if not rounding:
        return {v: float(inside) for v, inside in s.now.pins.items()}
    return dict(zip(s.now.graph, rounding.inclusion_probabilities.tolist(), strict=True))


def vertex_notes(s: BoardState) -> dict[Vertex, str]:
    """What is written beside each vertex."""
    settled = s.run.decided if s.run else s.now.pins
    notes = {v: chance_text(p) for v, p in _chances(s).items()}
    return notes | {v: "in" if inside else "out" for v, inside in settled.items()}


def draw_graph(sheet: Sheet, s: BoardState, places: Places, crowded: bool) -> None:
    """The graph shaded by Pr[v ∈ S]. Unless it is `crowded`, one pair's weight is on a handle."""
    graph, pins, run, chances = s.now.graph, s.now.pins, s.run, _chances(s)
    settled = run.decided if run else pins

    def touch(v: Vertex) -> Touch:
        chance = f": Pr[{name_of(v)} ∈ S] = {chances[v]:.2f}" if s.now.result else ""
        return {"tip": name_of(v) + _PINS[pins.get(v)] + chance, "click": s.vertex_click(v)}

    def touch_edge(u: Vertex, v: Vertex) -> Touch:
        tip = f"Remove the edge {pair_name((u, v))}"
        return {"tip": tip, "click": s.edge_change((u, v), False)}

    for u, v in s.pairs:
        ends = [places.centres[u], places.centres[v]]
        sheet.line(ends, stroke="value", width=2.5, dashed=True, hidden=True, tags=[pair_tag(u, v)])
    under = len(sheet.marks)
    graph_view(
        sheet,
        graph if s.now.rule and s.now.rule.directed else simple_graph(graph),
        [v for v, inside in settled.items() if inside],
        title="Pr[v ∈ S], given the draws so far" if run else "The graph, shaded by Pr[v ∈ S]",
        probabilities=chances,
        undecided=[v for v in graph if v not in settled] if run or not s.now.result else (),
        focus=run.new if run else [s.start],
        pinned=pins,
        notes={} if crowded else vertex_notes(s),
        touch=touch,
        touch_edge=None if s.tool == "Pin" else touch_edge,
        places=places,
    )
    if s.pair and s.tool == "Pin" and not (run or crowded):
        text = f"↕ {s.at(s.now.weights, s.pair):.3g}"
        size = (max(text_size(text, 12.5)[0] + 14, 44), 24)
        curve, spot = roomiest_arc(
            sheet, places.centres[s.pair[0]], places.centres[s.pair[1]], size
        )
        sheet.line(curve, stroke="value", width=2.5, dashed=True, key="arc")
        sheet.marks.insert(under, sheet.marks.pop())
        handle: Touch = {"key": "handle", **s.weight_touch(s.pair)}
        sheet.box(spot, size, radius=99, fill=("value", 0.8), stroke="ink", width=1.2, **handle)
        sheet.text(spot, text, size=12.5, bold=True, key="handle text")


def draw_tree(sheet: Sheet, s: BoardState, numbered: bool) -> None:
    """The decomposition, with any run on it. Bags are blank where names would be illegible."""
    tree, run = s.now.tree, s.run
    styles = {}
    if run:
        styles = dict.fromkeys(tree.nodes, "faded") | dict.fromkeys(run.states, "done")
        styles |= dict.fromkeys(run.latest, "focus")

    def touch(node: Vertex) -> Touch:
        decided = [v for v in tree.bags[node] if tree.highest[v] == node]
        names = set_text(decided) if decided else "no vertex"
        tip = f"The bag {set_text(tree.bags[node])} decides {names}"
        if run and node in run.states:
            tip += f". Its state: {state_text(run.states[node])}"
        return {"tip": tip}

    title, blank = "Its tree decomposition", None
    room = (sheet.width * POINT, sheet.height * POINT)
    if numbered or lay_out_tree(tree, room, None, "", None, False, "auto").font < LEGIBLE * POINT:
        title, blank = f"{title}: point at a bag", dict.fromkeys(tree.nodes, "")
    boxes = tree_view(sheet, tree, title=title, styles=styles, labels=blank, touch=touch)
    for node, ((x, y), (wide, tall)) in boxes.items():
        shown: Touch = {"hidden": True, "tags": [parting_tag(node)]}
        sheet.box((x, y), (wide + 3, tall + 3), radius=5, stroke="ink", width=2.5, **shown)
        side = 1 if x < sheet.width / 2 + 1 else -1
        spot = (x + side * (wide / 2 + 43), y)
        sheet.box(spot, (72, 16), radius=4, fill="ink", **shown)
        sheet.text(spot, "paths part", size=11, fill="paper", **shown)


def weight_cell(s: BoardState, u: Vertex, v: Vertex) -> Cell:
    """A pair's weight, which can be dragged."""
    pair = (u, v)
    weight, before = s.at(s.now.weights, pair), s.at((s.old or s.now).weights, pair)
    level, was = (w / (w + s.half_full) for w in (weight, before))
    touch = s.weight_touch(pair)
    return Cell(f"{weight:.3g}", level, "value", was, boxed=pair == s.pair, touch=touch)


def cut_cell(s: BoardState, u: Vertex, v: Vertex) -> Cell:
    """A pair's chance of being cut."""
    pair, result, old, run = (u, v), s.now.result, s.old, s.run
    if not result:
        return Cell(colour="muted")
    chance = s.at(result.rounding.cut_probabilities, pair)
    apart = run and {run.decided.get(u), run.decided.get(v)} == {True, False}
    return Cell(
        chance_text(chance),
        chance,
        was=s.at(old.rounding.cut_probabilities, pair) if old else None,
        sampled=s.at(s.sampled[1], pair) if s.sampled else None,
        boxed=bool(apart) if run else pair == s.pair,
        touch=s.pair_touch(pair),
    )


def draw_pairs(sheet: Sheet, s: BoardState) -> None:
    """Each pair's weight below the diagonal, and its cut probability above it."""
    run, lower, upper = s.run, partial(weight_cell, s), partial(cut_cell, s)
    cut = "Pr[cut]; boxed if this run cuts the pair" if run else "Pr[cut]: its chance of being cut"
    key = [("value", "a pair's weight: drag it up or down"), ("exact", cut)]
    inside = [v for v, chosen in (run.decided if run else s.now.pins).items() if chosen]
    vertices = list(s.now.graph)
    matrix_view(
        sheet, vertices, title="Every pair", lower=lower, upper=upper, key=key, chosen=inside
    )


def _dot_touch(s: BoardState, pair: Pair, name: str) -> Touch:
    return {"key": f"{name} {pair[0]} {pair[1]}", "tags": [pair_tag(*pair)], **s.pair_touch(pair)}


def draw_dots(sheet: Sheet, s: BoardState) -> list[float]:
    """Each pair's cut probability against its z, with its trail. Return the axes' two corners."""
    place = half_line_view(sheet, title="No pair falls under z / 2")
    now, old = s.now.result, s.old
    corners = [*place(0, 0), *place(1, 1)]
    if not now:
        return corners
    size = 8 if len(s.pairs) < 100 else 5
    spots = {p: place(s.at(now.z, p), s.at(now.rounding.cut_probabilities, p)) for p in s.pairs}
    if old:
        for pair, spot in spots.items():
            was = place(s.at(old.z, pair), s.at(old.rounding.cut_probabilities, pair))
            stroke, width = (("value", 1.0), 2.5) if pair == s.pair else (("exact", 0.5), 1.0)
            sheet.line([was, spot], stroke=stroke, width=width, key=f"trail {pair[0]} {pair[1]}")
    for pair, spot in spots.items():
        dot(sheet, spot, size=size, **_dot_touch(s, pair, "dot"))
    if s.pair:
        sheet.box(spots[s.pair], (14, 14), radius=7, stroke="ink", width=1.8, key="chosen dot")
    return corners


def draw_frequencies(sheet: Sheet, s: BoardState) -> None:
    """Each pair's frequency against its probability: the triangles settle on the diagonal."""
    assert s.now.result and s.sampled
    count, shares = s.sampled
    title = f"After {count:,} runs: each pair's frequency"
    place = axes_view(sheet, title=title, xlabel="Pr[cut], worked out exactly", ylabel="frequency")
    sheet.line([place(0, 0), place(1, 1)], stroke="exact", width=2)
    for pair in s.pairs:
        spot = place(s.at(s.now.result.rounding.cut_probabilities, pair), s.at(shares, pair))
        dot(sheet, spot, "sampled", 7, **_dot_touch(s, pair, "frequency"))


def draw_totals(sheet: Sheet, s: BoardState, title: str, third: Bar | None) -> None:
    """The LP's value and the expected cut, and under them `third` or the mean of the runs."""
    now, old = s.now.result, s.old
    count, shares = s.sampled or (0, 0 * s.now.weights)
    mean = float((shares * s.now.weights).sum() / 2) if count else None
    words = f"mean cut of {count:,} run{'s' * (count != 1)}" if count else "mean cut of the runs"
    value, expected = (now.lp_value, now.expected_value) if now else (None, None)
    bars = [
        Bar("the LP's value, Σ weight × z", value, "lp", old.lp_value if old else None),
        Bar("expected cut", expected, "exact", old.expected_value if old else None),
        third or Bar(words, mean, "sampled"),
    ]
    limit = max([bar.value or 0 for bar in bars] + [old.lp_value if old else 0]) or 1
    mark = ("half the LP's value", now.lp_value / 2 if now else limit / 2)
    bars_view(sheet, bars, title=title, limit=limit, mark=mark)
