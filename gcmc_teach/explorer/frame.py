"""All that an explorer has on show at one choice of settings."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from gcmc_teach.explorer.controls import Control, Held
from gcmc_teach.explorer.scene import Scene
from gcmc_teach.explorer.views.words import text_view

Settings: TypeAlias = dict[str, Any]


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
    text_view(scene.band([1], replaced.height if replaced else 320)[0], text, title=title)
    if replaced and replaced.buttons:  # so that the bar keeps its height
        scene.button("Nothing to do", None)
    return scene
