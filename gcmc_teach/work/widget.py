"""The kernel's half of the Save and Restore buttons. The browser's half is `widget.js`."""

import time
from pathlib import Path
from typing import Any

import anywidget
from IPython.display import display

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.report import panel
from gcmc_teach.explorer.output import WIDGET_VIEW, show_spare
from gcmc_teach.work.archive import decode, encode
from gcmc_teach.work.restoring import restore
from gcmc_teach.work.saving import collect

_STILL = "Run this cell for two buttons: one saves all your work as a file, and one restores it."


class WorkPanel(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("widget.js").read_text("utf-8")
    _css = Path(__file__).with_name("widget.css").read_text("utf-8")

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder
        self.on_msg(self._receive)

    def _receive(self, _: object, request: dict[str, Any], buffers: list[memoryview]) -> None:
        reply: dict[str, Any] = {"ticket": request["ticket"]}
        data = b""
        try:
            if request["action"] == "save":
                work, warnings = collect(self._folder)
                data, name = encode(work), time.strftime("gcmc-work-%Y-%m-%d-%H%M.json")
                lines = [f"Downloaded {name}, with {work.summary()}."]
                reply |= {"name": name, "lines": lines, "warnings": warnings}
            else:
                work = decode(b"".join(buffers), request["name"])
                done = restore(work, self._folder, request["unsaved"])
                reply |= {"lines": done.lines, "replaced": done.replaced}
        except Exception as error:  # Raised in a widget's callback, it would only be logged.
            reply["error"] = str(error) if isinstance(error, InputError) else repr(error)
        self.send(reply, [data] if data else None)

    def __repr__(self) -> str:
        return _STILL

    def _ipython_display_(self) -> None:
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        warning = "Binder forgets everything after ten idle minutes, so save before you leave."
        advice = panel(f"<b>Your work.</b> {_STILL} {warning}", "#0072B2")
        display({"text/plain": _STILL, "text/html": advice, WIDGET_VIEW: view}, raw=True)
        show_spare(f'<div style="display:none">{advice}</div>')
