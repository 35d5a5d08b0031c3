"""Works out ahead of time what an explorer shows after each gesture, for a page with no kernel.

There are far too many settings to store them all. Every single gesture from the opening picture
is stored, and then ever longer sequences until the budget is spent. `static/replay.js` plays them.
"""

import gzip
import heapq
import json
import sys
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from gcmc_teach.explorer import Choice, Explorer, Request, Slider, Step, Toggle
from gcmc_teach.explorer.board.explorer import BoardExplorer
from gcmc_teach.explorer.controls import Control
from gcmc_teach.explorer.frame import Frame, Settings
from gcmc_teach.explorer.scene import CONTROL, TICK, Change, Scene
from gcmc_teach.runtime.collector import collector_paused

#: Frames to a file. `static/frames.js` has the same number.
CHUNK = 16
#: The page keeps these two buttons working by itself.
_OWN_BUTTONS = ("Undo", "Reset")
#: On the board these lead to too many instances. A sequence there is some edits, then one play.
_BOARD_OMITS = ("Pin", "Join", "Remove", "Add a vertex", "Challenge")
_BOARD_EDITS = ("handle", "vertex ")
_BOARD_PLAYS = ("Step", "Run", "1,000 runs")
#: What a gesture adds to the length of a sequence, if it repeats the last or follows a control.
_REPEAT, _AFTER_CONTROL = 0.02, 3.0


@dataclass(frozen=True)
class Move:
    """A gesture: a click if it has no `value`, and otherwise a drag or a control's new value."""

    key: str
    value: float | None
    change: Change


def _thinned(values: Sequence[Any], most: int) -> list[Any]:
    places = np.linspace(0, len(values) - 1, min(most, len(values))).round().astype(int)
    return [values[k] for k in places]


def _hashable(value: Any) -> Hashable:
    return value if isinstance(value, Hashable) else repr(value)


def _sheets(scene: dict[str, Any]) -> list[dict[str, Any]]:
    return [sheet for band in scene["bands"] for column in band for sheet in column]


class Recorder:
    """Stores about `budget` frames of one explorer."""

    def __init__(self, explorer: Explorer, budget: int) -> None:
        self.explorer, self.budget = explorer, budget
        self.is_board = isinstance(explorer, BoardExplorer)
        self.omitted = _BOARD_OMITS if self.is_board else ()
        first, _ = explorer._visit({})
        self.opening = first.settings
        drags = len(first.scene.drags)
        self.stops = min(max(budget // (2 * drags + 12), 6), 21 if self.is_board else 101)
        # A setting at its starting value is as good as untouched, unless that value can move.
        self.fixed = {c.name for c in explorer.controls if not callable(getattr(c, "value", 0))}
        self.frames: list[dict[str, Any]] = []
        self.places: dict[Hashable, int] = {}
        self.moves: list[list[tuple[str, float | None, Hashable]]] = []

    def _name(self, wanted: Settings) -> Hashable:
        return frozenset(
            (name, _hashable(value))
            for name, value in wanted.items()
            if name not in self.fixed or value != self.opening[name]
        )

    def _values(self, control: Control, now: Any) -> list[Any]:
        """The settings of a control that the page offers."""
        if not control.enabled or isinstance(control, Request):
            return []
        if isinstance(control, Choice):
            return [value for _, value in control.entries]
        if isinstance(control, Slider):
            span = np.arange(control.low, control.high + control.step / 2, control.step)
            kept = _thinned(span, 120 if isinstance(control, Step) else min(self.stops, 21))
            return sorted({*map(control.nearest, [*kept, self.opening[control.name]]), now})
        return [False, True] if isinstance(control, Toggle) else []

    def _moves(self, frame: Frame, scene: Scene) -> Iterator[Move]:
        for key, change in scene.clicks.items():
            if key not in _OWN_BUTTONS and key not in self.omitted:
                yield Move(key, None, change)
        for key, drag in scene.drags.items():
            for stop in _thinned(drag.stops, self.stops):
                yield Move(key, float(stop), drag.change(stop))
        for control in frame.controls:
            for k, value in enumerate(self._values(control, frame.settings[control.name])):
                yield Move(CONTROL + control.name, k, {control.name: value})

    def _data(self, frame: Frame, scene: Scene) -> dict[str, Any]:
        data, controls = scene.data(), []
        data["buttons"] = [b for b in data["buttons"] if b["key"] not in self.omitted]
        for sheet in _sheets(data):  # as text, most of which other frames share
            sheet["marks"] = [sys.intern(json.dumps(mark)) for mark in sheet["marks"]]
        for control in frame.controls:
            now = frame.settings[control.name]
            if len(values := self._values(control, now)) > 1:
                words = list(map(control.describe, values))
                entry = {"key": CONTROL + control.name, "caption": control.caption, "words": words}
                controls.append(
                    entry | {"now": values.index(now), "slides": isinstance(control, Slider)}
                )
        return {"scene": data, "controls": controls}

    def _length(self, keys: tuple[str, ...], move: Move) -> float | None:
        """What `move` adds to the length of the sequence `keys`. None if it is not to be tried."""
        if not keys:
            return 1
        if move.key in (TICK, keys[-1]):
            return _REPEAT
        edits_only = all(key.startswith(_BOARD_EDITS) for key in keys)
        if self.is_board and not (edits_only and move.key.startswith(_BOARD_EDITS + _BOARD_PLAYS)):
            return None
        return _AFTER_CONTROL if any(k.startswith(CONTROL) for k in (*keys, move.key)) else 1

    @collector_paused()
    def record(self) -> None:
        """Draw the frames, shortest sequences first. What plays is played to its end."""
        order = count()
        waiting: list[tuple[bool, float, int, tuple[str, ...], Settings]] = [(False, 0, -1, (), {})]
        while waiting:
            optional, length, _, keys, wanted = heapq.heappop(waiting)
            if optional and len(self.frames) >= self.budget:
                break
            if (name := self._name(wanted)) in self.places:
                continue
            frame, stack = self.explorer._visit(wanted)
            scene = frame.scene
            self.places[name] = len(self.frames)
            self.frames.append(self._data(frame, scene))
            self.moves.append([])
            for move in self._moves(frame, scene):
                after = stack.after(move.change, frame.settings)
                self.moves[-1].append((move.key, move.value, target := self._name(after)))
                ticks = move.key == TICK
                if TICK in scene.clicks and not ticks and keys:
                    continue  # an interruption at each moment of each play would be too many
                if target not in self.places and (more := self._length(keys, move)):
                    needed = not keys or ticks and len(self.frames) < 2 * self.budget
                    then = keys if ticks else (*keys, move.key)
                    heapq.heappush(waiting, (not needed, length + more, next(order), then, after))

    def _links(self, place: int) -> dict[str, Any]:
        clicks: dict[str, int] = {}
        drags: dict[str, list[tuple[float, int]]] = {}
        missing = set()
        for key, value, target in self.moves[place]:
            if target not in self.places:
                missing.add(key)
            elif value is None:
                clicks[key] = self.places[target]
            else:
                drags.setdefault(key, []).append((value, self.places[target]))
        return {"clicks": clicks, "drags": {k: v for k, v in drags.items() if k not in missing}}

    def write(self, folder: Path) -> None:
        """Write the frames, a few to a file, with each distinct mark of a file stored once."""
        folder.mkdir(parents=True, exist_ok=True)
        for first in range(0, len(self.frames), CHUNK):
            marks: dict[str, int] = {}
            frames = self.frames[first : first + CHUNK]
            for place, frame in enumerate(frames, first):
                frame |= self._links(place)
                for sheet in _sheets(frame["scene"]):
                    sheet["marks"] = [marks.setdefault(text, len(marks)) for text in sheet["marks"]]
            text = f'{{"marks":[{",".join(marks)}],"frames":{json.dumps(frames, allow_nan=False)}}}'
            (folder / f"{first // CHUNK}.bin").write_bytes(gzip.compress(text.encode(), 6, mtime=0))
