"""The settings that a reader has changed, now and before each earlier change."""

from collections import deque
from collections.abc import Mapping, Sequence
from typing import Any

from gcmc_teach.explorer.controls import Control, Held, TextBox

_REMEMBERED = 500


def _changed(new: Mapping[str, Any], now: Mapping[str, Any]) -> set[str]:
    return {name for name, value in new.items() if value != now.get(name)}


class UndoStack:
    """The settings that the reader has changed. The others are at their starting values."""

    def __init__(self, controls: Sequence[Control]) -> None:
        self.wanted: dict[str, Any] = {}
        self._begun = False  # whether the drag that is going on has its entry in the past
        self._past: deque[dict[str, Any]] = deque(maxlen=_REMEMBERED)
        self._passing = {c.name for c in controls if isinstance(c, Held) and not c.undone}
        self._forgets: dict[str, set[str]] = {}
        visible: set[str] = set()
        for control in controls:
            if not isinstance(control, Held):
                visible.add(control.name)
                if isinstance(control, TextBox):
                    self._forgets[control.name] = set(control.forget)
            else:
                named = visible if control.forget is None else control.forget
                self._forgets[control.name] = set(named)

    def value(self, control: Control) -> Any:
        """The setting of a control whose range has been worked out."""
        if control.name in self.wanted:
            return control.nearest(self.wanted[control.name])
        return control.start()

    def change(self, new: Mapping[str, Any], now: Mapping[str, Any], continued: bool) -> None:
        """Take `new` settings. A change that is `continued` is undone with the one before it."""
        self._begun = self._begun and continued
        if _changed(new, now) - self._passing and not self._begun:
            self._past.append(self.wanted)
            self._begun = True
        self.wanted = self.after(new, now)

    def after(self, new: Mapping[str, Any], now: Mapping[str, Any]) -> dict[str, Any]:
        """What would be wanted after a change to `new` settings."""
        changed = _changed(new, now)
        stale = {name for name, causes in self._forgets.items() if causes & changed}
        return {k: v for k, v in self.wanted.items() if k not in stale} | dict(new)

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    def undo(self) -> None:
        """Go back to before the latest change. A setting that is not `undone` stays, if it can."""
        now, before = self.wanted, self._past.pop()
        changed = _changed(before, now) | _changed(now, before)
        kept = [name for name in self._passing & now.keys() if not self._forgets[name] & changed]
        self.wanted, self._begun = before | {name: now[name] for name in kept}, False

    def start_again(self) -> None:
        """Go back to the starting values. This too can be undone."""
        self._past.append(self.wanted)
        self.wanted, self._begun = {}, False
