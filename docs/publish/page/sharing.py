"""A board's instance as the text that a link carries, and back.

The text is a JSON object with the value of each control and the reader's edits. It names vertices
and options, and nothing in it is run: a formula goes to the same parser as one that is typed.
"""

import json
from collections.abc import Callable
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.explorer import Choice, Explorer, Slider
from gcmc_teach.explorer.board.edits import Edits
from gcmc_teach.explorer.board.solving import MOST_VERTICES
from gcmc_teach.explorer.controls import Control, Held
from gcmc_teach.instance import Vertex

_LONGEST, _LONGEST_NAME, _HEAVIEST = 50_000, 12, 1e12
_EDITS = ("added", "removed", "edges", "pins", "weights")


def link_of(board: Explorer) -> str:
    """The instance on show. Edits that wait for a vertex that is not there are left out."""
    settings, edits = board.settings, board.settings["edits"]
    graph = board.computed.graph
    data = {c.name: settings[c.name] for c in board._current.controls if _is_carried(c)}

    def of_pairs(rows: Any) -> list[list[Any]]:
        return [[str(u), str(v), x] for (u, v), x in rows if u in graph and v in graph]

    changes = {
        "added": [v for v in edits.added if v in graph],
        "removed": sorted(map(str, edits.removed)),
        "edges": of_pairs(edits.edges),
        "pins": [[str(v), inside] for v, inside in edits.pins if v in graph],
        "weights": of_pairs(edits.weights),
    }
    data |= {name: rows for name, rows in changes.items() if rows}
    return json.dumps(data, separators=(",", ":"), ensure_ascii=False)


def _is_carried(control: Control) -> bool:
    return control.enabled and not isinstance(control, Held)


def _shown(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)[:40]


def _is_weight(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value <= _HEAVIEST


def _is_truth(value: Any) -> bool:
    return type(value) is bool


def _is_name(value: Any) -> bool:
    return type(value) in (int, str) and str(value).isalnum() and len(str(value)) <= _LONGEST_NAME


def _fits(control: Control, value: Any) -> bool:
    if isinstance(control, Slider):
        return _is_weight(value) and control.nearest(value) == value
    if isinstance(control, Choice):
        return any(value == option for _, option in control.entries)
    return type(value) is str


def _list(data: dict[str, Any], name: str, fits: Callable[[Any], bool]) -> list[Any]:
    rows = data.get(name, [])
    if type(rows) is not list:
        raise InputError(f"its {name} must be a list")
    for row in rows:
        if not fits(row):
            raise InputError(f"its {name} cannot hold {_shown(row)}")
    return rows


def _edits(data: dict[str, Any], base: list[Vertex]) -> Edits:
    added = _list(data, "added", _is_name)
    known = {str(v): v for v in (*added, *base)}
    removed = {known.pop(v) for v in _list(data, "removed", lambda v: type(v) is str) if v in known}
    if len(known) > MOST_VERTICES:
        raise InputError(f"it has {len(known)} vertices, and the board holds {MOST_VERTICES}")

    def rows(name: str, ends: int, fits: Callable[[Any], bool]) -> list[tuple[Any, Any]]:
        def is_row(row: Any) -> bool:
            if type(row) is not list or len(row) != ends + 1:
                return False
            named = {v for v in row[:-1] if type(v) is str and v in known}
            return len(named) == ends and fits(row[-1])

        return [(tuple(map(known.get, row[:-1])), row[-1]) for row in _list(data, name, is_row)]

    return Edits(
        added=tuple(v for v in known.values() if v in added),
        removed=frozenset(removed),
        edges=tuple(rows("edges", 2, _is_truth)),
        pins=tuple({v: inside for (v,), inside in rows("pins", 1, _is_truth)}.items()),
        weights=tuple((pair, float(x)) for pair, x in rows("weights", 2, _is_weight)),
    )


def _settings(board: Explorer, text: str) -> dict[str, Any]:
    if len(text) > _LONGEST:
        raise InputError(f"it has over {_LONGEST:,} characters")
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        data = None
    if type(data) is not dict:
        raise InputError("it is damaged, or was cut short")
    controls = [control for control in board.controls if not isinstance(control, Held)]
    if unknown := data.keys() - {*_EDITS, *(control.name for control in controls)}:
        raise InputError(f"the board has no setting {_shown(min(unknown))}")
    settings: dict[str, Any] = {}
    for control in controls:
        control = board._resolve(control, settings)
        settings[control.name] = value = data.get(control.name, control.start())
        if not _fits(control, value):
            raise InputError(f"its {control.name} cannot be {_shown(value)}")
    return settings | {"edits": _edits(data, list(board.unedited(settings)))}


def open_link(board: Explorer, text: str) -> None:
    """Put the link's instance on the board, or raise `InputError` and leave the board alone."""
    try:
        settings = _settings(board, text)
    except InputError as error:
        raise InputError(f"The link's board was not opened: {error}.") from None
    board.set(**settings)
