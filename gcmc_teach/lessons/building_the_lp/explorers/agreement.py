"""The scene of lesson 07 in which the reader chooses which windows must agree."""

from functools import cache

import pulp

from gcmc_teach.exercises.bank import reference
from gcmc_teach.explorer.scene import Point, Scene, Sheet, Touch
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.words import rows_view
from gcmc_teach.lessons.building_the_lp.example import gap_example
from gcmc_teach.lessons.building_the_lp.figures import window_name
from gcmc_teach.lessons.building_the_lp.variables import SolvedLP, Window, new_variables, solve_lp
from gcmc_teach.tables import Tables, build_tables

#: A window, by the one or two nodes at which its paths end.
Ends = tuple[int, ...]
Link = tuple[Ends, Ends]

#: The column and the row of each window.
_PLACES: dict[Ends, Point] = {
    (0,): (0, 1),
    (1,): (1, 1),
    (3,): (2, 0),
    (4,): (2, 1),
    (3, 4): (3, 0),
    (6,): (3, 1),
    (7,): (3, 2),
    (3, 6): (4, 0),
    (3, 7): (4, 1),
    (6, 7): (4, 2),
}
_BOX = (84, 58)


@cache
def _tables() -> Tables:
    graph, _, tree = gap_example()
    return build_tables(graph, "independent_set", tree)


def _window(ends: tuple[object, ...]) -> Window:
    return frozenset(k for end in ends for k in _tables().decomposition.history_nodes(end))


def all_links() -> list[Link]:
    """The neighbouring windows: the larger has the children of one more node."""
    return [
        (small, large)
        for small, (left, _) in _PLACES.items()
        for large, (right, _) in _PLACES.items()
        if right == left + 1 and _window(small) < _window(large)
    ]


def solve_linked(links: frozenset[Link]) -> SolvedLP:
    """The example's LP, with the rows (4) of these links only."""
    tables, problem = _tables(), pulp.LpProblem("linked", pulp.LpMaximize)
    valid, z = reference("lp-valid-assignments"), reference("lp-cut-chance")
    y = {w: new_variables(problem, valid(tables, w)) for w in map(_window, _PLACES)}
    problem += pulp.lpSum(c * z(tables, y, *pair) for pair, c in gap_example()[1].items())
    for variables in y.values():
        problem += pulp.lpSum(variables.values()) == 1
    agreement_rows = reference("sa-agreement-rows")
    for small, large in (map(_window, link) for link in sorted(links)):
        for row in agreement_rows(y[small], y[large], small):
            problem += row
    return solve_lp(tables, problem, y)


def agreement_scene(lp: SolvedLP, links: frozenset[Link]) -> Scene:
    """The ten windows with a switch between each two neighbours, and the bound that results."""
    every, weights = all_links(), gap_example()[1]
    scene = Scene(
        f"{len(links)} of the {len(every)} links are on, and the bound is {lp.value:g}. "
        "The optimum is 6."
    )
    along = frozenset(link for link in every if len(link[1]) == 1)
    for label, preset in [("None", frozenset()), ("One path", along), ("All", frozenset(every))]:
        scene.button(label, {"links": preset}, pressed=links == preset, group="Links")
    diagram, listed, bars = scene.band([640, (210, [3, 2])], 300)
    diagram.title = "The windows. Click a link to make its two windows agree"
    for link in every:
        _draw_link(diagram, link, links)
    for ends in _PLACES:
        _draw_window(diagram, ends)
    rows = [(u + v, c, f"{lp.z(u, v):.2f}") for (u, v), c in weights.items()]
    levels = [lp.z(*pair) for pair in weights]
    rows_view(listed, ["pair", "weight", "z"], rows, title="An optimal solution", levels=levels)
    totals = [Bar("the bound", lp.value, "lp"), Bar("the optimum", 6, "ink")]
    bars_view(bars, totals, title="Weight cut", limit=sum(weights.values()))
    return scene


def _centre(sheet: Sheet, ends: Ends) -> Point:
    (column, row), (wide, tall) = _PLACES[ends], _BOX
    return (
        2 + wide / 2 + column * (sheet.width - wide - 14) / 4,
        8 + tall / 2 + row * (sheet.height - tall - 16) / 2,
    )


def _draw_link(sheet: Sheet, link: Link, links: frozenset[Link]) -> None:
    (x, y), (far_x, far_y), on = _centre(sheet, link[0]), _centre(sheet, link[1]), link in links
    x, far_x = x + _BOX[0] / 2, far_x - _BOX[0] / 2
    names = [window_name(*ends) for ends in link]
    stroke, width = ("ink", 2.5) if on else ("edge", 1.2)
    sheet.line([(x, y), (far_x, far_y)], stroke=stroke, width=width, dashed=not on)
    share = 0.5 if y == far_y else 0.27
    at = (x + share * (far_x - x), y + share * (far_y - y))
    touch: Touch = {
        "key": " to ".join(names),
        "click": {"links": links ^ {link}},
        "tip": f"{'Drop' if on else 'Add'} the rows that make {names[0]} and {names[1]} agree",
        "points": names,
    }
    sheet.box(at, (20, 20), radius=99, fill="ink" if on else "paper", stroke=stroke, **touch)
    sheet.text(at, "=" if on else "?", fill="white" if on else "muted", bold=True)


def _draw_window(sheet: Sheet, ends: Ends) -> None:
    (x, y), window, tree = _centre(sheet, ends), _window(ends), _tables().decomposition
    seen = sorted(str(v) for v, node in tree.highest.items() if node in window)
    read = [
        u + v for u, v in gap_example()[1] if _window((*map(tree.highest.get, (u, v)),)) == window
    ]
    name, fill = window_name(*ends), ("lp", 0.25 if read else 0)
    sheet.box((x, y), _BOX, radius=5, fill=fill, stroke="muted", tags=[name])
    sheet.text((x, y - 17), name, bold=True)
    sheet.text((x, y), f"sees {''.join(seen)}", size=11.5)
    if read:
        sheet.text((x, y + 16), f"z of {', '.join(read)}", size=11.5)
