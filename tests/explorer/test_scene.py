"""Scenes, the gestures on them, and instances that grow."""

import json
import re
import zlib

import networkx as nx
import pytest

from gcmc_teach.errors import InputError
from gcmc_teach.examples.growing import MOST, grown, grown_weights
from gcmc_teach.explorer import Explorer, Slider
from gcmc_teach.explorer.controls import Held
from gcmc_teach.explorer.scene import Drag, Scene
from gcmc_teach.explorer.scene_widget import SCRIPTS, joined
from gcmc_teach.explorer.views.graph import places_for
from gcmc_teach.families import FAMILIES
from gcmc_teach.figures.palette import NAMED


def draw(size, count, level):
    scene = Scene(f"{count} {level}")
    (sheet,) = scene.band([1], 100)
    sheet.box((9, 9), (9, 9), key="more", click={"count": count + 1})
    sheet.box((9, 9), (9, 9), key="level", drag=Drag(level, range(size), lambda x: {"level": x}))
    return scene


@pytest.fixture
def counter():
    return Explorer("c", [Slider("size", 2, 9, 5), Held("count", 0), Held("level", 1)], draw)


def test_a_drag_stays_in_its_range_and_is_undone_as_a_whole(counter):
    counter.touch("more").touch("level", 2).touch("level", 99, continued=True)
    assert counter.note == "1 4"
    assert [counter.touch("Undo").note for _ in range(2)] == ["1 1", "0 1"]
    with pytest.raises(InputError, match="nothing called 'Undo' to click"):
        counter.touch("Undo")


def test_a_slider_forgets_what_was_held_and_undo_brings_it_back(counter):
    assert counter.touch("more").set(size=6).note == "0 1"
    assert counter.touch("Undo").settings == {"size": 5, "count": 1, "level": 1}
    assert counter.touch("Reset").touch("Undo").note == "1 1"


def test_the_page_is_answered_even_for_a_mark_that_has_gone(counter):
    assert counter.widget
    surface = counter._panel._scene_widget
    for ticket, key in (("first", "more"), ("second", "gone")):
        surface._receive(None, {"ticket": ticket, "key": key}, None)
        sent = json.loads(zlib.decompress(surface.get_state()["scene"]))
        assert (surface.answered, sent["note"]) == (ticket, "1 1")


def test_marks_of_one_name_keep_their_own_gestures():
    scene = Scene()
    (sheet,) = scene.band([1], 100)
    for label in (1, "1"):
        sheet.text((0, 0), label, key=f"vertex {label}", click={"chosen": label})
    assert [scene.change(mark["key"]) for mark in sheet.marks] == [{"chosen": 1}, {"chosen": "1"}]


def test_the_style_sheet_has_the_palette_s_colours():
    light = (SCRIPTS / "scene.css").read_text("utf-8").split("}")[0]
    colours = dict(re.findall(r"--gcmc-(\w+): (#\w+)", light))
    assert {name: colours[name].upper() for name in NAMED} == NAMED


def test_the_joined_script_fetches_nothing_and_declares_each_name_once():
    script = joined("widget.js")
    assert not re.search(r"(?m)^import |fetch\(", script)
    names = re.findall(r"(?m)^(?:export )?(?:const|function|class) (\w+)", script)
    assert "Stage" in names and len(names) == len(set(names))


@pytest.mark.parametrize("family", FAMILIES)
def test_one_more_vertex_keeps_the_other_edges_weights_and_places(family):
    (sheet,) = Scene().band([1], 200)
    for size in range(3, MOST):
        small, large = grown(family, size, 5), grown(family, size + 1, 5)
        assert nx.is_connected(large) and len(large) == size + 1
        lost = [edge for edge in small.edges if not large.has_edge(*edge)]
        assert len(lost) == (family == "cycle")  # a cycle must open to let a vertex in
        assert grown_weights(small, 5).items() <= grown_weights(large, 5).items()
        here, there = (places_for(sheet, graph).centres for graph in (small, large))
        assert all(here[v] == there[v] for v in small)
