"""The explorer itself: its cache, its errors, its controls and their widgets."""

import json
import zlib

import ipywidgets as w
import pytest

import gcmc_teach as gt
from gcmc_teach.explorer import (
    Choice,
    Explorer,
    Request,
    Slider,
    Step,
    TextBox,
    Toggle,
    Upload,
    UploadedFile,
    instance_controls,
)
from gcmc_teach.explorer.output import WIDGET_VIEW
from gcmc_teach.explorer.scene import Scene
from gcmc_teach.explorer.scene_widget import SceneWidget
from gcmc_teach.explorer.upload_button import UploadButton
from gcmc_teach.explorer.views.words import text_view
from tests.course import words_of


def letters(size):
    if size == 8:
        raise gt.TooLargeError("eight is too many")
    if size == 7:
        raise KeyError("a bug")
    return "abcdefg"[:size]


def make():
    controls = [
        Slider("size", 2, 8, 4),
        Step("step", 0, lambda computed: len(computed), lambda computed: len(computed)),
        Choice("letter", lambda computed: list(computed), "b"),
        Slider("share", 0, 1, 0.5, step=0.05),
        Toggle("loud"),
        Upload("file"),
    ]

    def draw(word, **settings):
        scene = Scene(f"<{word}>")
        text_view(scene.band([1], 90)[0], f"{word} {settings}")
        return scene

    return Explorer("letters", controls, draw, compute=letters)


def widgets(explorer, name, kind):
    def below(widget):
        yield widget
        for child in getattr(widget, "children", ()):
            yield from below(child)

    row = next(x for x in below(explorer.widget) if f"gcmc-{name}" in x._dom_classes)
    return [x for x in below(row) if isinstance(x, kind)]


def sent(explorer):
    """The scene that the page has."""
    (widget,) = (x for x in explorer.widget.children if isinstance(x, SceneWidget))
    return json.loads(zlib.decompress(widget.get_state()["scene"])) | {"version": None}


def test_only_the_settings_that_compute_names_run_it_again():
    explorer = make()
    explorer.set(step=1).set(loud=True)
    assert explorer.computes == 1
    explorer.set(size=5).set(size=4)
    assert (explorer.computes, explorer.computed) == (2, "abcd")


def test_ranges_follow_other_settings_and_a_value_is_remembered():
    explorer = make()
    assert explorer.set(size=6).settings["step"] == 6
    explorer.set(step=5, letter="f").set(size=3)
    assert [explorer.settings[name] for name in ("step", "letter")] == [3, "b"]
    explorer.set(size=6)
    assert [explorer.settings[name] for name in ("step", "letter")] == [5, "f"]


def test_an_expected_error_takes_the_place_of_the_picture():
    explorer = make()
    before = sent(explorer)
    widgets(explorer, "control-size", w.IntSlider)[0].value = 8
    assert str(explorer.error) == "eight is too many"
    assert (explorer.note, explorer.computes) == ("", 2)
    assert words_of(explorer.scene) == ["eight is too many"] and explorer.scene.height == 90
    assert sent(explorer)["alarm"]
    assert explorer.set(size=4).error is None
    assert sent(explorer) == before


def test_a_bug_is_shown_in_place_and_raised():
    explorer = make()
    assert not sent(explorer)["alarm"]
    with pytest.raises(KeyError, match="a bug"):
        explorer.set(size=7)
    assert sent(explorer)["note"] == "This explorer has a bug."
    assert explorer.set(size=4).error is None


def test_widgets_move_the_settings_and_follow_them():
    explorer = make()
    widgets(explorer, "control-size", w.IntSlider)[0].value = 6
    assert widgets(explorer, "control-step", w.IntSlider)[0].max == 6
    widgets(explorer, "control-step", w.Play)[0].value = 3
    widgets(explorer, "control-step", w.Button)[0].click()
    widgets(explorer, "control-letter", w.Dropdown)[0].index = 4
    widgets(explorer, "control-share", w.FloatSlider)[0].value = 0.1 + 0.2
    widgets(explorer, "control-loud", w.Checkbox)[0].value = True
    upload = widgets(explorer, "control-file", UploadButton)[0]
    upload.take({"name": "a", "size": 1, "start": 0}, [b"1"])
    assert explorer.settings == {
        "size": 6,
        "step": 2,
        "letter": "e",
        "share": 0.3,
        "loud": True,
        "file": UploadedFile("a", b"1"),
    }
    assert sent(explorer)["note"] == "<abcdef>"
    explorer.reset()
    assert widgets(explorer, "control-size", w.IntSlider)[0].value == 4


def test_a_text_box_takes_what_is_typed_until_a_menu_fills_it_again():
    text = TextBox("text", lambda example: example, forget=["example"])
    explorer = Explorer("x", [Choice("example", ["one", "two"]), text], lambda text: Scene(text))
    (box,) = widgets(explorer, "textbox", w.Text)
    box.value = "<mine>"
    assert explorer.note == "<mine>"
    assert (explorer.set(example="two").note, box.value) == ("two", "two")


def test_a_few_corners_cover_every_extreme():
    explorer = Explorer("x", instance_controls(), lambda: Scene())
    few, every = list(explorer.corners()), list(explorer.corners(every=True))
    assert len(every) == 6 * 4 * 2 * 2 and len(few) <= 7
    for name in explorer.settings:
        assert {corner[name] for corner in few} == set(explorer.extremes(name))


def test_the_output_is_one_bundle_with_a_view_and_a_picture(monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda bundle, **_: shown.append(bundle))
    make()._ipython_display_()
    bundle, spare = shown
    assert "data:image/png" in spare["text/html"]
    assert set(bundle) == {"image/png", "text/plain", WIDGET_VIEW}
    assert bundle["text/plain"] == "<Explorer: letters>"


def test_misnamed_settings_are_refused():
    with pytest.raises(gt.InputError, match="no control 'sise'"):
        make().set(sise=3)
    with pytest.raises(TypeError, match="'sise' is not among"):
        Explorer("x", [Slider("size", 0, 1)], lambda sise: None)


def test_a_request_lasts_until_another_move_and_can_be_interrupted():
    def compute(size, go):
        if go and size == 3:
            raise KeyboardInterrupt
        return "done" if go else "waiting"

    controls = [Slider("size", 1, 3), Request("go")]
    explorer = Explorer("slow", controls, lambda word: Scene(word), compute)
    (button,) = widgets(explorer, "request", w.Button)
    button.click()
    assert (explorer.note, button.disabled) == ("done", True)
    assert (explorer.set(size=3).note, button.disabled) == ("waiting", False)
    button.click()
    assert explorer.settings == {"size": 3, "go": False}
    assert sent(explorer)["note"] == "waiting"
