"""What must hold for the explorer of every lesson. Each test reads the scene, as a reader would."""

import json
import random
import re

import pytest

from gcmc_teach.explorer import Explorer, Request, Slider, TextBox
from gcmc_teach.explorer.controls import Held
from gcmc_teach.explorer.scene import TICK
from gcmc_teach.explorer.still import Page
from gcmc_teach.syllabus import LESSONS
from tests.course import (
    all_explorer_makers,
    explorer_makers,
    number_faults,
    random_gesture,
    text_faults,
    words_of,
)

MAKERS = all_explorer_makers()
LONGEST_NOTE = 260  # characters in the two lines under the picture
UNFIT_FOR_A_READER = re.compile(r"\b(nan|inf|frozenset|float64|int64)\b|[^.]\bNone\b|-0\.0+\b|0x")


@pytest.fixture(scope="module", params=MAKERS)
def make(request):
    return MAKERS[request.param]


@pytest.fixture(scope="module")
def explorer(make):
    return make()


def shown(explorer):
    """All that is on show, but for Undo and Reset, which depend on what came before."""
    data = explorer.scene.data()
    buttons = [button for button in data["buttons"] if button["key"] not in ("Undo", "Reset")]
    return json.dumps([data["bands"], buttons], allow_nan=False), explorer.note


def assert_readable(explorer, height):
    """The picture is no error, keeps its height, and its words and its shapes say the same."""
    scene, settings = explorer.scene, explorer.settings
    assert explorer.error is None, settings
    assert scene.height == height and 0 < len(explorer.note) <= LONGEST_NOTE, settings
    assert all(sheet.marks for sheet in scene.sheets if sheet.title), settings
    assert text_faults(scene) == [], settings
    assert number_faults(scene) == [], settings
    tips = [mark["tip"] for sheet in scene.sheets for mark in sheet.marks if "tip" in mark]
    words = [explorer.note, Page(scene).description, *words_of(scene), *tips]
    assert not list(filter(UNFIT_FOR_A_READER.search, words)), settings


def vertices_drawn(scene):
    """The number of vertices in each graph of the scene."""
    keys = [[mark.get("key", "") for mark in sheet.marks] for sheet in scene.sheets]
    return {sum(key.startswith("name ") for key in row) for row in keys} - {0}


def test_the_opening_picture_is_readable_and_renders(explorer):
    assert isinstance(explorer, Explorer)
    assert_readable(explorer.reset(), explorer.scene.height)
    assert explorer.figure.image().convert("L").getextrema()[0] < 80, "there is ink on it"


def test_it_says_in_view_what_can_be_clicked_or_dragged(explorer):
    scene = explorer.reset().scene
    marks = [mark for sheet in scene.sheets for mark in sheet.marks]
    said = " ".join([scene.hint, scene.note, Page(scene).description, *words_of(scene)]).lower()
    assert "drag" in said or not scene.drags
    assert "click" in said or not any("click" in mark and "drag" not in mark for mark in marks)


def test_every_corner_is_readable_and_draws_the_graph_asked_for(explorer):
    height = explorer.reset().scene.height
    for corner in list(explorer.corners()):
        assert explorer.set(**corner).settings == corner
        assert_readable(explorer, height)
        size = next((c for c in explorer._current.controls if c.name == "size"), None)
        if size and size.enabled and size.caption == "vertices":
            drawn = vertices_drawn(explorer.scene)
            assert not drawn or corner["size"] in drawn, corner


def test_no_enabled_control_is_idle_at_the_opening_settings(explorer):
    opening, first = explorer.reset().settings, shown(explorer)
    for control in explorer._current.controls:
        # A request matters only where work is slow, and text has no ends. The lessons try those.
        if control.enabled and not isinstance(control, Request | Held | TextBox):
            name = control.name
            values = [v for v in explorer.reset().extremes(name) if v != opening[name]]
            assert any(shown(explorer.reset().set(**{name: v})) != first for v in values), name


@pytest.mark.parametrize(("seed", "turns"), [(0, 10), pytest.param(1, 60, marks=pytest.mark.sweep)])
def test_each_gesture_shows_its_effect_and_undo_takes_it_back(explorer, seed, turns):
    rng, height = random.Random(seed), explorer.reset().scene.height
    undone = {c.name for c in explorer.controls if not isinstance(c, Held) or c.undone}
    for _ in range(turns):
        if not (gesture := random_gesture(explorer.scene, rng)):
            return
        (key, *value), before, was = gesture, explorer.settings, shown(explorer)
        change, old = explorer.scene.change(*gesture), explorer.scene.drags.get(key)
        assert_readable(explorer.touch(*gesture), height)
        if value and (drag := explorer.scene.drags.get(key)):
            assert drag.value == pytest.approx(value[0]), "a dragged mark holds its new value"
        # A click may choose what was on show by default, whose setting was None until then.
        moved = [n for n in change if before[n] not in (None, explorer.settings[n])]
        if moved and key != TICK and not (value and old.value == pytest.approx(value[0])):
            assert shown(explorer) != was, (gesture, before)
            if undone.intersection(moved) and "Undo" in explorer.scene.clicks:
                after = shown(explorer)
                assert shown(explorer.touch("Undo")) == was, (gesture, before)
                assert shown(explorer.touch(*gesture)) == after, (gesture, before)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)
def test_every_lesson_has_sliders_for_seed_and_size(lesson):
    controls = [c for make in explorer_makers(lesson).values() for c in make().controls]
    assert {"seed", "size"} <= {c.name for c in controls if isinstance(c, Slider)}


def test_explorers_share_no_state(make, explorer):
    other = make()
    before, settings, computes = shown(other), other.settings, other.computes
    explorer.set(**next(explorer.corners()))
    assert (other.settings, other.computes) == (settings, computes)
    assert shown(other.set()) == before
    assert shown(explorer.reset()) == before, "drawing must depend on the settings alone"
