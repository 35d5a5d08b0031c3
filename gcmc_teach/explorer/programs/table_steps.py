"""Step through a dynamic program: the tables fill from the leaves, and are read from the root."""

from collections.abc import Callable, Mapping, Sequence

from gcmc_teach.constraints.base import State
from gcmc_teach.constraints.dominating_set import DominationState
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.explorer.controls import Control, Held, Step
from gcmc_teach.explorer.explorer import Explorer
from gcmc_teach.explorer.programs.filled_tables import Filled
from gcmc_teach.explorer.scene import Scene, Sheet, Touch
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.explorer.views.tags import vertex_tag
from gcmc_teach.explorer.views.tree import tree_view
from gcmc_teach.explorer.views.words import rows_view, text_view
from gcmc_teach.runtime.words import in_order, set_text, state_text


def _fields(state: State) -> dict[str, str]:
    """A state as the first columns of its row."""
    if isinstance(state, DominationState):
        return {"chosen": set_text(state.chosen), "debts": set_text(state.owed)}
    return {"state": state_text(state)}


def _words(state: State) -> str:
    text = state_text(state)
    return f"“{text}”" if text[0].isalpha() else text


def _row_touch(run: Filled, node: Node, state: State) -> Touch:
    """Pointing at a row lights the partial solution behind its entry."""
    vertices = run.vertices(run.trace(node, state))
    total = f"{run.unit} {run.text(run.profit(vertices))}"
    tip = f"The best partial solution for this row is {set_text(vertices)}, of {total}"
    return {"tip": tip, "points": [vertex_tag(v) for v in in_order(vertices)]}


def _own_table(sheet: Sheet, run: Filled, node: Node, lit: State, clickable: bool) -> None:
    """The node's table, with the sum behind each entry."""
    states, rows = run.tables.states[node], []
    for state in states:
        gains = [run.gain(node, *row) for row in run.best_rows(node, state).items()]
        numbers = [run.profit(run.chosen(state)), *gains, run.best.table[node][state]]
        rows.append([*_fields(state).values(), *map(run.text, numbers)])
    header = [*_fields(lit), "own", *(f"+ node {j}" for j in run.tree.children[node]), "= entry"]

    def touch(k: int) -> Touch:
        return _row_touch(run, node, states[k]) | {"click": {"row": k} if clickable else None}

    title = f"The table of node {node}" + (": click a row" if clickable else "")
    rows_view(sheet, header, rows, title=title, styles={states.index(lit): "focus"}, touch=touch)


def _child_table(sheet: Sheet, run: Filled, node: Node, state: State, slot: int) -> None:
    """A child's table. The rows that no valid combination of `state` uses are grey."""
    child = run.tree.children[node][slot]
    states, entries = run.tables.states[child], run.best.table[child]
    usable = {combination[slot] for combination in run.tables.combinations[node][state]}
    rows = [
        [
            *_fields(row).values(),
            run.text(entries[row]),
            run.text(run.gain(node, child, row)) if row in usable else "",
        ]
        for row in states
    ]
    styles = {k: "done" if row in usable else "faded" for k, row in enumerate(states)}
    styles[states.index(run.best_rows(node, state)[child])] = "focus"
    rows_view(
        sheet,
        [*_fields(state), "entry", "adds"],
        rows,
        title=f"Its child, node {child}",
        styles=styles,
        touch=lambda k: _row_touch(run, child, states[k]) | {"key": f"row {k} of node {child}"},
    )


def _ways(sheet: Sheet, run: Filled, node: Node, state: State) -> None:
    """The valid combinations of a state. The best of them gives its entry."""
    ways, best = run.ways(node, state), run.best_rows(node, state)
    rows_view(
        sheet,
        [*(f"row of node {child}" for child in best), "adds"],
        [[*map(_words, rows.values()), run.text(gain)] for rows, gain in ways],
        title="The ways to build the yellow row",
        styles={k: "focus" for k, (rows, _) in enumerate(ways) if rows == best},
        touch=lambda k: {"key": f"way {k}"},
    )


def _going_up(run: Filled, node: Node, state: State) -> str:
    rows, entry = run.best_rows(node, state), run.text(run.best.table[node][state])
    if not rows:
        return f"Going up. At a leaf, the entry for {_words(state)} is its own {run.unit}, {entry}."
    adds = ", and ".join(
        f"the row {_words(row)} of node {child} adds {run.text(run.gain(node, child, row))}"
        for child, row in rows.items()
    )
    own = f"the bag's own {run.unit} is {run.text(run.profit(run.chosen(state)))}"
    return f"Going up. In the row {_words(state)}, {own}. At best, {adds}. The entry is {entry}."


def _going_down(run: Filled, node: Node, trace: Mapping[Node, State]) -> str:
    parent, row = run.tree.parent[node], _words(trace[node])
    note = f"Going down. The root takes its best row, {row}."
    if parent is not None:
        note = f"Going down. Node {node} takes {row}, the row that gave node {parent} its entry."
    if node == run.tree.nodes[-1]:
        found, total = set_text(run.vertices(trace)), run.text(run.best.value)
        note += f" The trace back is complete: S = {found}, of {run.unit} {total}."
    return note


def _draw(run: Filled, step: int, row: int | None) -> Scene:
    graph, tree, count = run.graph, run.tree, len(run.tree.nodes)
    order = [*reversed(tree.nodes), *tree.nodes]
    node, filling = order[step - 1], step <= count
    first = 0 if filling else count
    done = order[first:step]
    if filling:
        states = run.tables.states[node]
        state = states[row] if row is not None and 0 <= row < len(states) else run.best_state(node)
        scene = Scene(_going_up(run, node, state))
        shown, known = run.vertices(run.trace(node, state)), tree.vertices_below(node)
        title = f"Vertex {run.unit}s, and the row's best set"
    else:
        trace = run.trace(tree.root, run.best_state(tree.root))
        state, scene = trace[node], Scene(_going_down(run, node, trace))
        known = frozenset().union(*(tree.bags[other] for other in done))
        shown, title = run.vertices(trace) & known, f"Vertex {run.unit}s, and what is decided"

    scene.hint = "Click a node of the tree to go to it."
    children = tree.children[node]
    columns = [(32, [1, 1]), (33, [13, 7]), (23, [1] * max(len(children), 1))]
    picture, plan, own, ways, *others = scene.band(columns, 380)
    graph_view(
        picture,
        graph,
        shown,
        title=title,
        undecided=set(graph) - known,
        focus=tree.bags[node],
        pinned=getattr(state, "owed", ()),
        notes={v: run.text(profit) for v, profit in run.profits.items()},
    )
    tree_view(
        plan,
        tree,
        title="Filling, from the leaves up" if filling else "Tracing back, from the root down",
        styles={n: "done" if n in done else "faded" for n in tree.nodes} | {node: "focus"},
        numbered=True,
        touch=lambda n: {"click": {"step": order.index(n, first) + 1}, "tip": f"Go to node {n}"},
    )
    _own_table(own, run, node, state, clickable=filling)
    for slot in range(len(children)):
        _child_table(others[slot], run, node, state, slot)
    if children:
        _ways(ways, run, node, state)
    else:
        text_view(others[0], "A leaf has no child to consult.", title="No children", size=12.5)
    return scene


def step_through(
    title: str, controls: Sequence[Control], compute: Callable[..., Filled]
) -> Explorer:
    """An explorer with a step for each node on the way up, and another on the way down."""
    step = Step("step", 1, lambda computed: 2 * len(computed.tree.nodes))
    return Explorer(title, [*controls, step, Held("row")], _draw, compute)
