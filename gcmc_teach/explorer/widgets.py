"""Puts an explorer's controls and scene on screen with ipywidgets."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets as w

from gcmc_teach.explorer.controls import (
    Choice,
    Control,
    Held,
    Request,
    Slider,
    Step,
    TextBox,
    Toggle,
    Upload,
)
from gcmc_teach.explorer.scene import Gesture, Scene
from gcmc_teach.explorer.scene_widget import SceneWidget
from gcmc_teach.explorer.upload_button import UploadButton
from gcmc_teach.figures.units import SCREEN_WIDTH

Report = Callable[[Any], None]
Refresh = Callable[[Any, Any], None]  # takes the control, with its range resolved, and a setting

_STYLE = """<style>
.gcmc-explorer .gcmc-file .widget-html-content { line-height: 1.25; align-self: center; }
.gcmc-explorer .gcmc-file [role=alert] { color: var(--jp-error-color1, #D55E00); }
.gcmc-explorer .gcmc-textbox input { font-family: var(--jp-code-font-family, monospace); }
</style>"""


class Panel:
    """The widgets of one explorer.

    `changed` is called with a control's name and new setting, and `touched` with a gesture.
    """

    def __init__(
        self,
        controls: Sequence[Control],
        slow: Sequence[str],
        changed: Callable[[str, Any], None],
        touched: Callable[[Gesture], Any],
    ) -> None:
        self._changed, self._scene_widget = changed, SceneWidget(touched)
        self._parts: dict[str, list[w.Widget]] = {}
        self._rows: dict[str, w.Widget] = {}
        self._quiet = False
        self._refreshers: dict[str, Refresh] = {}
        seen = [control for control in controls if not isinstance(control, Held)]
        narrow = sum(not isinstance(control, Step | TextBox) for control in seen)
        self._across = 3 if narrow in (3, 5, 6) and len(seen) < len(controls) else 2
        rows = [self._row(control, followed=control.name not in slow) for control in seen]
        style = w.HTML(_STYLE, layout={"display": "none"})
        top = w.Box(rows, layout={"flex_flow": "row wrap"})
        self.box = w.VBox([style, top, self._scene_widget]).add_class("gcmc-explorer")
        self.box.layout.max_width = f"{SCREEN_WIDTH}px"

    def _row(self, control: Control, followed: bool) -> w.Widget:
        """A control with its caption. The page reports each step of a `followed` slider."""

        def report(value: Any) -> None:
            if not self._quiet:
                self._changed(control.name, value)

        kind = next(kind for kind in _BUILDERS if isinstance(control, kind))
        parts, self._refreshers[control.name] = _BUILDERS[kind](control, report)
        self._parts[control.name] = parts
        least = f"{112 if self._across == 2 else 84}px"  # a longer caption takes what it needs
        layout = w.Layout(flex="0 0 auto", min_width=least, margin="2px 8px 2px 0")
        caption = w.Label("" if kind is Request else control.caption, tooltip=control.caption)
        caption.layout, layout.display, layout.justify_content = layout, "flex", "flex-end"
        row = w.HBox([caption, *parts], layout={"overflow": "hidden", "min_width": "230px"})
        row.layout.width = "100%" if kind in (Step, TextBox) else f"{100 // self._across}%"
        self._rows[control.name] = row
        if followed:
            row.add_class("gcmc-followed")
        row.add_class(f"gcmc-{kind.__name__.lower()}")
        return row.add_class(f"gcmc-control-{control.name}")

    def show_controls(self, controls: Sequence[Control], settings: dict[str, Any]) -> None:
        """Bring ranges and values up to date, without reporting that as the reader's doing."""
        self._quiet = True
        try:
            for control in controls:
                for part in self._parts.get(control.name, ()):
                    if part.has_trait("disabled") and not isinstance(control, Request):
                        part.disabled = not control.enabled
                if isinstance(control, TextBox):
                    self._rows[control.name].layout.display = None if control.enabled else "none"
                if control.name in self._refreshers:
                    self._refreshers[control.name](control, settings[control.name])
        finally:
            self._quiet = False

    def show_scene(self, scene: Scene) -> None:
        """Replace the scene in place."""
        self._scene_widget.show(scene)

    def show_busy(self) -> None:
        """Say under the picture that slow work has begun. The next picture ends that."""
        self._scene_widget.say("Working. Kernel ▸ Interrupt Kernel stops it.")


def _watch(widget: w.Widget, report: Report, trait: str = "value") -> None:
    widget.observe(lambda change: report(change["new"]), trait)


def _set_range(widget: w.Widget, control: Slider, value: Any) -> None:
    with widget.hold_sync(), widget.hold_trait_notifications():
        widget.min, widget.max = control.low, max(control.low, control.high)
        widget.value = value


def _slider(control: Slider, report: Report) -> tuple[list[w.Widget], Refresh]:
    kind = w.FloatSlider if isinstance(control.step, float) else w.IntSlider
    slider = kind(continuous_update=False, layout={"flex": "1 1 auto", "width": "auto"})
    _watch(slider, report)

    def refresh(control: Slider, value: Any) -> None:
        slider.step = control.step
        _set_range(slider, control, value)

    return [slider], refresh


def _button(icon: str, tooltip: str, action: Callable[[], None]) -> w.Button:
    button = w.Button(icon=icon, tooltip=tooltip, layout={"width": "40px", "flex": "0 0 auto"})
    button.on_click(lambda _: action())
    return button


def _step(control: Step, report: Report) -> tuple[list[w.Widget], Refresh]:
    (slider,), refresh_slider = _slider(control, report)
    play = w.Play(interval=900, show_repeat=False, layout={"flex": "0 0 auto", "width": "84px"})
    _watch(play, lambda value: report(value) if value != slider.value else None)
    back = _button("step-backward", "one step back", lambda: report(slider.value - slider.step))
    on = _button("step-forward", "one step on", lambda: report(slider.value + slider.step))

    def refresh(control: Step, value: Any) -> None:
        refresh_slider(control, value)
        play.step = control.step
        _set_range(play, control, value)

    return [back, on, play, slider], refresh


def _choice(control: Choice, report: Report) -> tuple[list[w.Widget], Refresh]:
    menu = w.Dropdown(layout={"flex": "1 1 auto", "width": "0", "margin": "2px 14px 2px 2px"})
    values: list[Any] = []
    _watch(menu, lambda index: None if index is None else report(values[index]), "index")

    def refresh(control: Choice, value: Any) -> None:
        values[:] = [option for _, option in control.entries]
        options = tuple((caption, k) for k, (caption, _) in enumerate(control.entries))
        with menu.hold_sync():
            if menu.options != options:
                menu.options = options
            menu.index = values.index(value) if values else None

    return [menu], refresh


def _toggle(control: Toggle, report: Report) -> tuple[list[w.Widget], Refresh]:
    box = w.Checkbox(indent=False, layout={"width": "auto"})
    _watch(box, report)
    return [box], lambda _, value: setattr(box, "value", bool(value))


def _text_box(control: TextBox, report: Report) -> tuple[list[w.Widget], Refresh]:
    layout = {"flex": "1 1 auto", "width": "0", "margin": "2px 14px 2px 2px"}
    box = w.Text(continuous_update=False, tooltip="Press Enter when you have typed", layout=layout)
    _watch(box, report)
    return [box], lambda _, value: setattr(box, "value", value)


def _request(control: Request, report: Report) -> tuple[list[w.Widget], Refresh]:
    button = w.Button(description=control.caption, layout={"width": "120px", "flex": "0 0 auto"})
    button.on_click(lambda _: report(True))
    return [button], lambda _, value: setattr(button, "disabled", bool(value))


def _upload(control: Upload, report: Report) -> tuple[list[w.Widget], Refresh]:
    name = w.HTML(layout={"flex": "1 1 0", "overflow": "hidden"}).add_class("gcmc-file")

    def refused(reason: str) -> None:
        name.value = f'<span role="alert">{escape(reason)}</span>'

    def refresh(control: Upload, value: Any) -> None:
        name.value = escape(value.name) if value else ""

    layout = {"width": "96px", "flex": "0 0 auto", "margin": "0 2px"}
    button = UploadButton(report, refused, accept=control.accept, layout=layout)
    return [button, _button("times", "forget the file", lambda: report(None)), name], refresh


_BUILDERS: dict[type, Callable[..., tuple[list[w.Widget], Refresh]]] = {
    Step: _step,
    Slider: _slider,
    Choice: _choice,
    Request: _request,
    TextBox: _text_box,
    Toggle: _toggle,
    Upload: _upload,
}
