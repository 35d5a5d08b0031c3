"""The widget that shows scenes in the browser, and passes the reader's gestures back."""

import json
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from gcmc_teach.explorer.feed import SceneFeed
from gcmc_teach.explorer.patches import patch
from gcmc_teach.explorer.scene import Gesture, Scene

SCRIPTS = Path(__file__).with_name("js")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)


def joined(entry: str, folder: Path = SCRIPTS) -> str:
    """A module with all that it imports, as one text: a widget cannot fetch files."""
    done: dict[str, str] = {}

    def add(name: str) -> None:
        text = (folder / name).read_text("utf-8")
        for needed in _IMPORT.findall(text):
            if needed not in done:
                add(needed)
        done[name] = _IMPORT.sub("", text)

    add(entry)
    return "\n".join(done.values())


def _packed(data: dict[str, Any]) -> bytes:
    text = json.dumps(data, separators=(",", ":"), allow_nan=False, check_circular=False)
    return zlib.compress(text.encode(), 1)


class SceneWidget(anywidget.AnyWidget):
    """Calls `touched` with each gesture, and then tells the page. Data go as compressed JSON."""

    _esm = joined("widget.js")
    _css = (SCRIPTS / "scene.css").read_text("utf-8")

    #: The whole scene on show. It is packed only for a page that opens, or has lost its place.
    scene = traitlets.Any().tag(sync=True, to_json=lambda _, widget: _packed(widget.shown))
    #: How the scene on show differs from the one before it.
    patch = traitlets.Bytes(b"").tag(sync=True)
    #: The `program` of the latest preview that has one.
    program = traitlets.Bytes(b"").tag(sync=True)
    #: The ticket of the last gesture that was dealt with.
    answered = traitlets.Unicode("").tag(sync=True)

    def __init__(self, touched: Callable[[Gesture], Any]) -> None:
        #: What the page has.
        self.shown: dict[str, Any] = Scene().data() | {"version": 0}
        super().__init__(layout={"width": "100%", "margin": "0"})
        self._touched = touched
        self._feed = SceneFeed()
        self._answering = False
        self.on_msg(self._receive)

    def show(self, scene: Scene) -> None:
        """Replace the scene on the page."""
        self._send_scene(self._feed.next(scene))
        if not self._answering:
            self._send_program()

    def say(self, note: str) -> None:
        """Replace only the note under the scene."""
        self._send_scene(self.shown | {"note": note, "alarm": False})

    def _send_scene(self, data: dict[str, Any]) -> None:
        old, self.shown = self.shown, data | {"version": self.shown["version"] + 1}
        if old["version"]:
            self.patch = _packed(patch(old, self.shown))
        else:
            self.send_state("scene")

    def _send_program(self) -> None:
        """The LP follows its scene in a message of its own, so that the scene need not wait."""
        if program := self._feed.program():
            self.program = _packed(program)

    def _receive(self, _: object, message: dict[str, Any], __: object) -> None:
        if "lost" in message:
            self.send_state("scene")
            return
        with self.hold_sync():
            self.answered, self._answering = message.pop("ticket"), True
            try:
                self._touched(Gesture(**message))
            finally:
                self._answering = False
        self._send_program()
