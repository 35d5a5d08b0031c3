"""The widget that shows scenes in the browser, and passes the reader's gestures back."""

import json
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from gcmc_teach.explorer.scene import Scene

SCRIPTS = Path(__file__).with_name("js")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)


def joined(entry: str) -> str:
    """A module of `js/` with all that it imports, as one text: a widget cannot fetch files."""
    done: dict[str, str] = {}

    def add(name: str) -> None:
        text = (SCRIPTS / name).read_text("utf-8")
        for needed in _IMPORT.findall(text):
            if needed not in done:
                add(needed)
        done[name] = _IMPORT.sub("", text)

    add(entry)
    return "\n".join(done.values())


class SceneWidget(anywidget.AnyWidget):
    """Calls `touched(key, value, continued)` for each gesture, and then tells the page."""

    _esm = joined("widget.js")
    _css = (SCRIPTS / "scene.css").read_text("utf-8")

    #: The scene as compressed JSON. The board's is a seventh of the size, for a slow link.
    scene = traitlets.Bytes(b"").tag(sync=True)
    #: The ticket of the last gesture that was dealt with. The page sends no other until then.
    answered = traitlets.Unicode("").tag(sync=True)

    def __init__(self, touched: Callable[[str, float | None, bool], Any]) -> None:
        super().__init__(layout={"width": "100%", "margin": "0"})
        self._touched = touched
        self.on_msg(self._receive)

    def show(self, scene: Scene) -> None:
        """Replace the scene on the page."""
        self._send_scene(scene.data())

    def say(self, note: str) -> None:
        """Replace only the note under the scene."""
        self._send_scene(json.loads(zlib.decompress(self.scene)) | {"note": note, "alarm": False})

    def _send_scene(self, data: dict[str, Any]) -> None:
        text = json.dumps(data, separators=(",", ":"), allow_nan=False, check_circular=False)
        self.scene = zlib.compress(text.encode(), 1)

    def _receive(self, _: object, message: dict[str, Any], __: object) -> None:
        with self.hold_sync():
            self.answered = message["ticket"]
            self._touched(message["key"], message.get("value"), message.get("continued", False))
