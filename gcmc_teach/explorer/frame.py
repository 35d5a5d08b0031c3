"""All that an explorer has on show at one choice of settings."""

import re
from dataclasses import dataclass
from typing import Any, TypeAlias

from gcmc_teach.explorer.controls import Control, Held
from gcmc_teach.explorer.scene import Scene, Sheet
from gcmc_teach.explorer.views.words import text_view
from gcmc_teach.figures.text import fitting_size, text_size

Settings: TypeAlias = dict[str, Any]
#: The end of a message that quotes a line, with carets under the mistake.
_QUOTED = re.compile(r"\n  (?P<line>.*)\n  (?P<gap> *)(?P<carets>\^+)\Z")


@dataclass
class Frame:
    """The controls with their ranges worked out, and the scene or the error in its place."""

    controls: list[Control]
    settings: Settings
    scene: Scene
    error: Exception | None = None

    @property
    def note(self) -> str:
        """The line under the picture."""
        return "" if self.error else self.scene.note

    @property
    def caption(self) -> str:
        """The note and the settings, for a reader who has no running kernel."""
        shown = "; ".join(
            f"{c.caption}: {c.describe(self.settings[c.name])}"
            for c in self.controls
            if c.enabled and not isinstance(c, Held)
        )
        words = "A still picture" + (f" ({shown})." if shown else ".")
        words += " To make it live, run the code cells above and then this one."
        return f"{self.note}\n{words}".strip()


def message_scene(title: str, text: str, replaced: Scene | None) -> Scene:
    """A message as tall as the scene in whose place it stands."""
    scene = Scene(f"{title}.", alarm=True)
    (sheet,) = scene.band([1], replaced.height if replaced else 320)
    quoted = _QUOTED.search(text)
    text_view(sheet, text[: quoted.start()] if quoted else text, title=title)
    if quoted:
        _draw_quoted(sheet, quoted["line"], len(quoted["gap"]), len(quoted["carets"]))
    if replaced and replaced.buttons:  # so that the bar keeps its height
        scene.button("Nothing to do", None)
    return scene


def _draw_quoted(sheet: Sheet, line: str, start: int, length: int) -> None:
    """Box the mistake, since carets line up only in a font of one width."""
    before, wrong, after = line[:start], line[start : start + length], line[start + length :]
    size = fitting_size(line, sheet.width - 60, 15)
    first, wide = text_size(before, size)[0], text_size(wrong, size)[0] + 10
    left = (sheet.width - text_size(line, size)[0]) / 2 + first - 5
    y = min(max(mark["at"][1] for mark in sheet.marks) + 56, sheet.height - 14)
    sheet.box((left + wide / 2, y), (wide, 24), fill=("violation", 0.2), stroke="violation")
    sheet.text((left - 4, y), before, size=size, anchor="end")
    sheet.text((left + wide / 2, y), wrong, size=size)
    sheet.text((left + wide + 4, y), after, size=size, anchor="start")
