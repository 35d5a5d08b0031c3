"""An explorer behind a page: a message of JSON comes in, and the next picture goes back.

`static/figure.js` is the other end. This stands where ipywidgets does in a notebook.
"""

import json
import traceback
from base64 import b64decode
from functools import cache
from typing import Any

from docs.publish.page.sharing import link_of, open_link
from gcmc_teach.errors import InputError
from gcmc_teach.explorer import Choice, Explorer, Slider, Upload, UploadedFile
from gcmc_teach.explorer.board.explorer import BoardExplorer
from gcmc_teach.explorer.controls import MAX_UPLOAD, Control, Held
from gcmc_teach.explorer.feed import SceneFeed
from gcmc_teach.explorer.scene import CONTROL, Gesture

Data = dict[str, Any]

#: A program leaves its explorer, or its board, under this name.
SHOWN = "shown"


def _setting(control: Control, value: Any) -> Any:
    """From the page's value of a control, which for a menu is the option's caption."""
    if isinstance(control, Choice):
        return dict(control.entries).get(value, control.start())
    if isinstance(control, Upload) and value:
        return UploadedFile(value["name"], b64decode(value["content"]))
    return value


class LiveFigure:
    """The explorer that `program` makes."""

    def __init__(self, program: str) -> None:
        names: Data = {"__name__": "__main__"}
        exec(program, names)
        self.explorer: Explorer = getattr(names[SHOWN], "explorer", names[SHOWN])
        self._feed = SceneFeed()

    def _control(self, control: Control, value: Any) -> Data:
        data = {"key": CONTROL + control.name, "kind": type(control).__name__}
        data |= {"caption": control.caption, "enabled": bool(control.enabled), "value": value}
        if isinstance(control, Slider):
            data |= {"low": control.low, "high": control.high, "step": control.step}
            data["followed"] = control.name not in self.explorer._slow
        elif isinstance(control, Choice):
            data["options"] = [caption for caption, _ in control.entries]
            data["value"] = control.describe(value)
        elif isinstance(control, Upload):
            data |= {"accept": control.accept, "limit": MAX_UPLOAD, "value": value and value.name}
        return data

    def picture(self) -> Data:
        """The scene and the controls, and the board's LP unless the page has that already."""
        frame = self.explorer._current
        seen = [control for control in frame.controls if not isinstance(control, Held)]
        return {
            "scene": self._feed.next(frame.scene),
            "program": self._feed.program(),
            "controls": [self._control(c, frame.settings[c.name]) for c in seen],
            "board": isinstance(self.explorer, BoardExplorer),
        }

    def _touch(self, gesture: Data) -> None:
        explorer = self.explorer
        controls = {CONTROL + control.name: control for control in explorer._current.controls}
        control = controls.get(gesture["key"])
        if control is None or isinstance(control, Slider):
            explorer._touched(Gesture(**gesture))
        else:
            explorer._moved(control.name, _setting(control, gesture["value"]))

    def answer(self, message: Data) -> Data:
        """The picture after the message's `gesture` or `link`. If it has `share`, a link too."""
        reply: Data = {}
        try:
            if "gesture" in message:
                self._touch(message["gesture"])
            elif "link" in message:
                open_link(self.explorer, message["link"])
            elif "share" in message:
                reply["link"] = link_of(self.explorer)
        except InputError as error:
            reply["refusal"] = str(error)
        except Exception as error:
            if error is not self.explorer.error:
                raise
            traceback.print_exc()  # the picture says that the explorer has a bug
        return reply | self.picture()


@cache
def _figure(name: str, program: str) -> LiveFigure:
    return LiveFigure(program)


def as_json(data: Data) -> str:
    """A control's range may be in numpy's numbers."""
    return json.dumps(
        data, separators=(",", ":"), allow_nan=False, check_circular=False, default=float
    )


def answer(text: str) -> str:
    """The reply to a message that names its `figure`, and has that figure's `code`."""
    message = json.loads(text)
    return as_json(_figure(message["figure"], message["code"]).answer(message))
