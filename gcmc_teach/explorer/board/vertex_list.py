"""The simpler view, for many vertices or long names: one vertex's pairs, a row for each."""

from collections.abc import Mapping, Sequence

import networkx as nx

from gcmc_teach.explorer.board import sheets
from gcmc_teach.explorer.board.state import BoardState, name_of
from gcmc_teach.explorer.scene import Sheet, Touch
from gcmc_teach.explorer.views.graph import places_for
from gcmc_teach.explorer.views.matrix import cells_view
from gcmc_teach.explorer.views.tags import holder_tag, vertex_tag
from gcmc_teach.figures.text import label_of, text_size
from gcmc_teach.instance import Vertex

#: The least height of a row, and the widths of a cell and of a vertex's number.
ROW, _CELL, _NUMBER = 12, 42, 20
#: The least pitch of a square of pairs whose numbers are legible, and the longest name beside it.
_LEAST_PITCH, _LONGEST_EMS = 19.4, 9


def is_crowded(graph: nx.Graph, base: nx.Graph, left: Sheet, square: Sheet) -> bool:
    """Whether the names in a graph on `left`, or the pairs on `square`, would be illegible."""
    names = [label_of(v) for v in graph]
    ems = max((text_size(name)[0] for name in names), default=0)
    margin = min(12.5 * ems + 5, square.width / 4) if ems > 1.4 else 0
    if ems > _LONGEST_EMS or _LEAST_PITCH * len(names) > square.width - 4 - margin:
        return True
    return any("…" in name for name in names) or places_for(left, base).font < sheets.LEGIBLE


def numbers_for(vertices: Sequence[Vertex]) -> dict[Vertex, str]:
    """A number to stand for each vertex in the graph, unless their names are as short."""
    if all(len(label_of(v)) <= 3 for v in vertices):
        return {}
    return {v: str(k) for k, v in enumerate(dict.fromkeys(vertices), start=1)}


def cut_short(names: Sequence[str], most: int) -> list[str]:
    """Names of at most `most` characters, cut where that leaves the most of them different.

    >>> cut_short(["Station North 1", "Station South 1", "Pier"], 9)
    ['Sta…rth 1', 'Sta…uth 1', 'Pier']
    """

    def cut(head: int) -> list[str]:
        tail = most - 1 - head
        return [n if len(n) <= most else f"{n[:head]}…{n[len(n) - tail :]}" for n in names]

    heads = sorted(range(most), key=lambda head: abs(head - most // 2))
    return max(map(cut, heads), key=lambda short: len(set(short)))


def draw_rows(sheet: Sheet, s: BoardState, numbers: Mapping[Vertex, str]) -> None:
    """Each vertex, its chance of being in S, and the pair that it makes with the chosen vertex."""
    vertices, notes = list(s.now.graph), sheets.vertex_notes(s)
    pitch = min(24.0, (sheet.height - 16) / max(len(vertices), 1))
    font, left = min(11.5, 0.85 * pitch), _NUMBER + 5 if numbers else 4
    inside, weight, cut = (sheet.width - (_CELL + 2) * k for k in (2.4, 1.5, 0.5))
    room, most = inside - 16 - left, 32
    whole = [label_of(v, 200) for v in vertices]
    while any(text_size(name, font)[0] > room for name in cut_short(whole, most)):
        most -= 1
    names = dict(zip(vertices, cut_short(whole, most), strict=True))
    if s.hub is not None:
        sheet.title = f"The pairs of {names[s.hub]}"
    sheet.text((4, 6), "click one", size=10.5, fill="muted", anchor="start")
    for x, heading in ((inside - 3, "Pr[in S]"), (weight, "weight"), (cut, "Pr[cut]")):
        sheet.text((x, 6), heading, size=10.5, fill="muted")
    cells = []
    for k, v in enumerate(vertices):
        y, tags, chosen = 16 + pitch * (k + 0.5), [vertex_tag(v)], v == s.hub
        touch: Touch = {"key": f"row {v}", "tags": tags, "points": [*tags, holder_tag(v)]}
        touch["tip"] = f"{name_of(v)}: " + ("its pairs are on show" if chosen else "show its pairs")
        if not chosen:
            u, w = pair = (v, s.hub) if k < s.index[s.hub] else (s.hub, v)
            touch["click"] = {"hub": v, "pair": pair}
            cells.append((f"lower {u} {w}", (weight, y), sheets.weight_cell(s, u, w), pair))
            cells.append((f"upper {u} {w}", (cut, y), sheets.cut_cell(s, u, w), pair))
        wide = sheet.width if chosen else inside + 14
        sheet.box((wide / 2, y), (wide, pitch - 1), fill="faint" if chosen else "none", **touch)
        if numbers:
            sheet.text((_NUMBER, y), numbers[v], size=font, anchor="end", bold=True)
        sheet.text((left, y), names[v], size=font, anchor="start", key=f"heading {v}")
        sheet.text((inside, y), notes.get(v, ""), size=font, key=f"note {v}")
    cells_view(sheet, cells, (_CELL, pitch - 1))
