"""Finds the lessons' explorers, and checks what a picture says."""

import importlib
import importlib.util
import re

import numpy as np

from gcmc_teach.explorer.still import Page, scene_figure
from gcmc_teach.figures.text import text_size
from gcmc_teach.syllabus import LESSONS


def explorer_makers(lesson):
    """The functions of a lesson's helper module that make explorers, by name."""
    module = importlib.import_module(f"gcmc_teach.lessons.{lesson.module}")
    return {
        name: function
        for name, function in vars(module).items()
        if (name == "explorer" or name.endswith("_explorer"))
        and not name.startswith("_")
        and callable(function)
    }


def all_explorer_makers():
    """Every function that makes an explorer, under a name such as "tour.explorer"."""
    return {
        f"{lesson.module}.{name}": function
        for lesson in LESSONS
        if importlib.util.find_spec(f"gcmc_teach.lessons.{lesson.module}")
        for name, function in explorer_makers(lesson).items()
    }


def random_gesture(scene, rng):
    """The arguments of `Explorer.touch` for a click or a drag, or None if the scene takes none."""
    keys = [key for key in (*scene.clicks, *scene.drags) if key != "Reset"]
    if not keys:
        return None
    key = rng.choice(keys)
    return (key, rng.choice(scene.drags[key].stops)) if key in scene.drags else (key,)


def words_of(picture):
    """Each string that a scene or a sheet shows, in the order drawn."""
    marks = [m for sheet in getattr(picture, "sheets", [picture]) for m in sheet.marks]
    return [m["text"] for m in marks if m.get("text") and not m.get("hidden")]


def _written(page):
    """Each string among the marks, with its lowest and highest corner."""
    for mark in page.marks:
        if mark.get("text", "").strip():
            size = text_size(mark["text"], mark.get("size", 0), bool(mark.get("bold")))
            start = {"start": 0, "middle": 0.5, "end": 1}[mark["anchor"]]
            share = np.array((0.5, 1 - start) if mark.get("upright") else (start, 0.5))
            size = np.array(size[::-1] if mark.get("upright") else size)
            yield mark["text"], mark["at"] - share * size, mark["at"] + (1 - share) * size


def _plotted(page, figure):
    """The same for the strings that matplotlib sets in the plots."""
    figure.draw_without_rendering()
    scale = page.width / figure.bbox.width
    for ax in figure.axes[1:]:
        texts = [*ax.texts, *(ax.get_legend().get_texts() if ax.get_legend() else ())]
        for axis in (ax.xaxis, ax.yaxis) if ax.name != "3d" else ():
            low, high = sorted(axis.get_view_interval())
            ticks = axis.get_major_ticks(len(axis.get_majorticklocs()))
            texts += [axis.label, *(t.label1 for t in ticks if low <= t.get_loc() <= high)]
        for text in texts:
            if text.get_text().strip():
                left, bottom, right, top = text.get_window_extent().extents * scale
                yield text.get_text(), (left, page.height - top), (right, page.height - bottom)


def text_faults(scene):
    """Descriptions of the labels that overlap or leave the picture. Only plots are rendered."""
    page = Page(scene)
    texts = [*_written(page), *(_plotted(page, scene_figure(scene)) if page.plots else ())]
    if not texts:
        return []
    slack = 1.25  # a box has some air round its glyphs, so allow a point's contact
    low = np.array([corner for _, corner, _ in texts]) + slack / 2
    high = np.array([corner for _, _, corner in texts]) - slack / 2
    beyond = np.add((page.width, page.height), slack)
    outside = (low < -slack).any(axis=1) | (high > beyond).any(axis=1)
    meet = ((low[:, None] < high) & (low < high[:, None])).all(axis=2)
    faults = [f"{texts[k][0]!r} leaves the figure" for k in np.flatnonzero(outside)]
    pairs = np.argwhere(np.triu(meet, 1))
    return faults + [f"{texts[a][0]!r} overlaps {texts[b][0]!r}" for a, b in pairs]


def _number(text):
    """The number that a label holds, and half a unit of its last digit. None if it is words."""
    if found := re.fullmatch(r"(?:↕ )?(\d[\d,]*)?(?:\.(\d+))?", text or "?"):
        digits = found[2] or ""
        return float(f"0{found[1] or ''}.{digits}".replace(",", "")), 0.5 / 10 ** len(digits)
    return None


def number_faults(scene):
    """Where a printed number disagrees with the bar, the level or the shade that stands for it."""
    faults = []
    for sheet in scene.sheets:
        marks = {mark["key"].rstrip("′"): mark for mark in sheet.marks if "key" in mark}
        bars = []
        for key, mark in marks.items():
            kind, _, name = key.partition(" ")
            if not (read := _number(mark.get("text"))):
                continue
            (value, slack), drawn = read, None
            if kind == "total":
                bars.append((value, marks[f"bar {name} level"]["at"][2]))
            elif kind == "note" and "." in mark["text"]:
                fill = marks[f"vertex {name}"]["fill"]
                drawn = fill[1] if isinstance(fill, list) and 0 < fill[1] < 1 else None
            elif level := marks.get(key.removesuffix(" text") + " level"):
                cell = marks[key.removesuffix(" text")]
                if "." in mark["text"] and value < 1 and cell["fill"][0] in ("lp", "exact"):
                    drawn, slack = level["at"][3] / cell["at"][3], slack + 0.1 / cell["at"][3]
            if drawn is not None and abs(drawn - value) > slack + 0.006:
                faults.append(f"{key!r} says {value} and shows {drawn:.3f}")
        # A bar is cut off at the end of its track, so only the others must be in proportion.
        bars = [(value, long) for value, long in bars if long < sheet.width - 4.1]
        most, longest = max(bars, default=(0, 0))
        for value, long in bars if most else ():
            if abs(long / longest - value / most) > 0.02:
                faults.append(f"the bar of {value} is {long} long, and that of {most} is {longest}")
    return faults
