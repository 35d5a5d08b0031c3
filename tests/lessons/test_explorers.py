"""What must hold for the explorer of every lesson."""

import io
import json
import random

import pytest
from PIL import Image

from gcmc_teach.explorer import Explorer, Request, Slider
from gcmc_teach.explorer.controls import Held
from gcmc_teach.syllabus import LESSONS
from tests.course import all_explorer_makers, explorer_makers, random_gesture, text_faults

MAKERS = all_explorer_makers()
LONGEST_NOTE = 260  # characters in the two lines under the picture


@pytest.fixture(scope="module", params=MAKERS)
def make(request):
    return MAKERS[request.param]


@pytest.fixture(scope="module")
def explorer(make):
    return make()


def size(explorer):
    return Image.open(io.BytesIO(explorer.png)).size


def shown(explorer):
    if explorer.scene:
        return json.dumps(explorer.scene.data()["bands"], allow_nan=False), explorer.note
    return explorer.png, explorer.note


def test_the_defaults_draw_a_picture(explorer):
    assert isinstance(explorer, Explorer)
    assert explorer.reset().error is None
    assert text_faults(explorer.scene) == []
    assert len(explorer.note) <= LONGEST_NOTE


def test_every_corner_draws_at_one_size_or_says_why_not(explorer):
    expected = size(explorer.reset())
    for corner in list(explorer.corners()):
        explorer.set(**corner)  # raises if the explorer has a bug
        assert explorer.settings == corner
        assert size(explorer) == expected, corner
        assert text_faults(explorer.scene) == [], corner
        assert len(explorer.note) <= LONGEST_NOTE, corner
        assert explorer.error is None or str(explorer.error), corner


def test_no_enabled_control_is_idle_at_the_opening_settings(explorer):
    opening, first = explorer.reset().settings, shown(explorer)
    for control in explorer._current.controls:
        # A request does something only where the work is slow, which its lesson's tests try.
        if control.enabled and not isinstance(control, Request | Held):
            name = control.name
            values = [v for v in explorer.reset().extremes(name) if v != opening[name]]
            assert any(shown(explorer.reset().set(**{name: v})) != first for v in values), name


def test_random_gestures_on_a_scene_break_nothing(explorer):
    if not explorer.reset().scene:
        return
    rng, height, first, seen = random.Random(0), explorer.scene.height, shown(explorer), set()
    for turn in range(30):
        if gesture := random_gesture(explorer.scene, rng):
            explorer.touch(*gesture)  # raises if the explorer has a bug
            seen.add(shown(explorer))
        assert explorer.scene.height == height and len(explorer.note) <= LONGEST_NOTE
        if turn % 10 == 9:
            assert text_faults(explorer.scene) == [], explorer.settings
    assert not seen or seen != {first}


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
