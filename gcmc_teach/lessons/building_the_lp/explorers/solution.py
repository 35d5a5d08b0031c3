"""The scene of lesson 07 that opens a solved LP: each variable, its value and its rows."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product, zip_longest

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition, decompose
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.exact import brute_force
from gcmc_teach.examples.growing import grown, grown_weights
from gcmc_teach.explorer.scene import Scene, Sheet, Touch
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tags import vertex_tag
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.words import rows_view, text_view
from gcmc_teach.figures.text import number, text_size
from gcmc_teach.lessons.decompositions.explorers.bags import decided
from gcmc_teach.lp.named import Event, EventProgram, EventRow, Window
from gcmc_teach.runtime.words import in_order, set_text
from gcmc_teach.tables import build_tables

#: The constraints whose state is just the chosen part of the bag, so that an event names it.
CONSTRAINTS = ("independent_set", "vertex_cover")
MOST = 8

_LINES = 4  # rows on show at once
_CAPTION = 150  # pixels for the words before a row
_TEMPERATURE = 1.0


@dataclass(frozen=True, eq=False)
class EventSolution:
    """The `paper` LP of a grown instance, with a solution."""

    graph: nx.Graph
    tree: TreeDecomposition
    #: For each node i, the vertices in the bags of T_i.
    windows: Mapping[Node, Window]
    program: EventProgram
    y: Mapping[Event, float]
    value: float
    optimum: float


def solve_named(
    family: str, constraint: str, size: int, seed: int, softened: bool
) -> EventSolution:
    """Build the LP on the blocks T_i ∪ T_j, and solve it."""
    graph = grown(family, size, seed, MOST)
    tree, weights = decompose(graph), grown_weights(graph, seed)
    windows = {node: decided(tree, node) for node in tree.nodes}
    above = {node: windows.get(tree.parent[node], frozenset()) for node in tree.nodes}
    others = [frozenset(), *windows.values()]
    steps = dict.fromkeys(
        (above[i] | other, windows[i] | other) for other, i in product(others, tree.nodes)
    )
    program = EventProgram(
        build_tables(graph, constraint, tree).feasible_sets(),
        [(smaller, larger) for smaller, larger in steps if smaller != larger],
        {(u, v): windows[tree.highest[u]] | windows[tree.highest[v]] for u, v in weights},
    )
    y = program.solve(weights, _TEMPERATURE * softened)
    value = sum(c * y[event] for pair, c in weights.items() for event in program.z_rows[pair].parts)
    return EventSolution(
        graph, tree, windows, program, y, value, brute_force(graph, weights, constraint).value
    )


def rows_holding(lp: EventSolution, event: Event) -> list[tuple[str, EventRow]]:
    """Every row with this variable in it, after its caption. The first few differ in kind."""
    kinds: list[list[tuple[str, EventRow]]] = [[], [], [], []]
    for row in lp.program.rows:
        assert isinstance(row.total, Event)
        if event == row.total or event in row.parts:
            larger = row.parts[0].window
            caption = f"(4) sum out {', '.join(map(str, in_order(larger - row.total.window)))}"
            kind = 0 if event != row.total else 1 if larger in lp.windows.values() else 2
            kinds[kind].append((caption if row.total.window else "(5) the root", row))
    for (u, v), row in lp.program.z_rows.items():
        if event in row.parts:
            kinds[3].append((f"(3) {u}, {v} is cut", row))
    return [found for turn in zip_longest(*kinds) for found in turn if found]


def solution_scene(
    lp: EventSolution, softened: bool, node: Node, event: Event | None, page: int
) -> Scene:
    """The histories of `node`, and the rows that hold `event`."""
    tree, window = lp.tree, lp.windows[node]
    held = rows_holding(lp, event) if event else []
    pages = max(-(-len(held) // _LINES), 1)
    scene = Scene(_tell(lp, softened, event))
    scene.button("More rows", {"page": (page + 1) % pages} if pages > 1 else None)
    graph, bags, listed = scene.band([240, 340, 260], 215)
    (equations,) = scene.band([1], 165)

    seen = event.window if event else window
    graph_view(
        graph,
        lp.graph,
        event.inside if event else (),
        title=f"What {event} says" if event else "The graph",
        undecided=[v for v in lp.graph if event and v not in seen],
    )
    block = {k for v in seen for k in tree.history_nodes(tree.highest[v])}
    styles = dict.fromkeys(tree.nodes, "faded") | dict.fromkeys(block, "done")
    if seen == window:
        styles |= dict.fromkeys(tree.history_nodes(node), "done") | {node: "focus"}

    def open_node(i: Node) -> Touch:
        tip = f"List the histories of this node, which decide {set_text(lp.windows[i])}"
        return {"click": {"node": i, "event": None, "page": 0}, "tip": tip}

    tree_view(bags, tree, title="Click a node", styles=styles, touch=open_node)
    histories = lp.program.events[window]
    rows_view(
        listed,
        ["history", "value"],
        [(history, f"{lp.y[history]:.2f}") for history in histories],
        title="Its histories: click one",
        styles={k: "focus" for k, history in enumerate(histories) if history == event},
        levels=[lp.y[history] for history in histories],
        touch=lambda k: _open(lp, histories[k], node),
    )
    if event is None:
        text_view(equations, "Click a history to see its rows.", title="The rows")
        return scene
    first = _LINES * (page % pages)
    shown = held[first : first + _LINES]
    equations.title = (
        f"Rows {first + 1} to {first + len(shown)} of the {len(held)} that hold {event}"
    )
    for line, (caption, row) in enumerate(shown):
        _write_row(
            equations, (line + 0.5) * equations.height / _LINES, caption, row, lp, event, node
        )
    return scene


def _open(lp: EventSolution, event: Event, node: Node) -> Touch:
    """A click on a variable. If it is a history of another node, the list moves there."""
    owners = [i for i in (node, *lp.tree.nodes) if lp.windows[i] == event.window]
    return {
        "click": {"event": event, "node": owners[0] if owners else node, "page": 0},
        "tip": f"The probability that {event.words()} is {lp.y[event]:.2f}",
        "tags": [str(event)],
        "points": [str(event), *map(vertex_tag, in_order(event.inside))],
    }


def _write_row(
    sheet: Sheet, y: float, caption: str, row: EventRow, lp: EventSolution, event: Event, node: Node
) -> None:
    """One equation, with each variable's value under its name. Terms that do not fit are summed."""
    sheet.text((2, y), caption, anchor="start", fill="muted", size=11.5)
    wide = text_size(str(row.parts[0]), 11.5)[0] + 12
    room = int((sheet.width - _CAPTION + 16) // (wide + 16)) - 1
    parts = row.parts
    if len(parts) > room:
        ranked = sorted(parts, key=lambda part: (part != event, -round(lp.y[part], 6)))
        parts = [part for part in parts if part in ranked[: room - 1]]
    rest = [part for part in row.parts if part not in parts]
    name = row.total if isinstance(row.total, Event) else "z({}, {})".format(*row.total)
    total = lp.y[name] if isinstance(name, Event) else sum(map(lp.y.__getitem__, row.parts))
    terms: list[tuple[Event | str, float]] = [(name, total), *((p, lp.y[p]) for p in parts)]
    if rest:
        terms.append((f"{len(rest)} more", sum(map(lp.y.__getitem__, rest))))
    for k, (term, value) in enumerate(terms):
        x = _CAPTION + wide / 2 + k * (wide + 16)
        if k:
            sheet.text((x - wide / 2 - 8, y), "+" if k > 1 else "=")
        if isinstance(term, Event) and term.window:
            fill = ("focus", 0.6) if term == event else ("lp", 0.15 + 0.6 * value)
            touch: Touch = {"key": str(term), **_open(lp, term, node)}
            stroke = "ink" if term == event else "faint"
            sheet.box((x, y), (wide, 32), radius=4, fill=fill, stroke=stroke, **touch)
        elif isinstance(term, Event):  # the certain event
            sheet.text((x, y), 1, bold=True)
            continue
        sheet.text((x, y - 7.5), term, size=11.5)
        sheet.text((x, y + 8), f"{value:.2f}", size=11.5, bold=True)


def _tell(lp: EventSolution, softened: bool, event: Event | None) -> str:
    size = f"The LP has {len(lp.y) - 1} variables y. "
    if softened:
        size += f"This softened solution has the value {number(lp.value)}, which is no bound."
    else:
        size += f"Its bound is {number(lp.value)}, and the optimum is {number(lp.optimum)}."
    if all(min(p, 1 - p) < 1e-6 for p in lp.y.values()):
        size += " This solution is one set: soften it, or try another seed."
    if event is None:
        return size
    kind = "A history" if event.window in lp.windows.values() else "Two histories together"
    return f"{kind}: {event.words()}. Its probability is {lp.y[event]:.2f}. {size}"
