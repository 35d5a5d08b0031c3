"""The widget that takes a file from the browser, a piece at a time."""

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from gcmc_teach.explorer.controls import MAX_UPLOAD, UploadedFile
from gcmc_teach.explorer.scene_widget import joined


class UploadButton(anywidget.AnyWidget):
    """Calls `received` with each file that the reader chooses, or `refused` with the reason."""

    _esm = joined("upload.js")
    accept = traitlets.Unicode().tag(sync=True)
    limit = traitlets.Int(MAX_UPLOAD).tag(sync=True)

    def __init__(
        self,
        received: Callable[[UploadedFile], None],
        refused: Callable[[str], None],
        **traits: Any,
    ) -> None:
        super().__init__(**traits)
        self._received, self._refused, self._content = received, refused, bytearray()
        self.on_msg(lambda _, message, buffers: self.take(message, buffers))

    def take(self, message: dict[str, Any], buffers: list[Any]) -> None:
        """Take the piece of a file that begins at its byte `message["start"]`."""
        name, size = message["name"], message["size"]
        if size > self.limit:
            self._refused(
                f"Not uploaded: {name} is over {self.limit // 2**20} MiB. Compress it with gzip, "
                "or read it in a cell."
            )
            return
        if message["start"] == 0:
            self._content.clear()
        self._content += b"".join(buffers)
        if len(self._content) == size:
            content, self._content = bytes(self._content), bytearray()
            self._received(UploadedFile(name, content))
