"""Finds the lessons' explorers, and checks the text in a figure."""

import importlib
import importlib.util

import numpy as np
from matplotlib.text import Text

from gcmc_teach.figures.marks import Labels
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


def _texts(figure):
    """Each string that a rendered figure shows, with its box in pixels."""
    found = [extent for labels in figure.findobj(Labels) for extent in labels.extents()]
    texts = list(figure.texts)
    for ax in figure.axes:
        texts += [*ax.texts, *(child for child in ax.get_children() if child is ax.title)]
        if ax.get_legend():
            texts += ax.get_legend().get_texts()
        for axis in (ax.xaxis, ax.yaxis) if ax.axison else ():
            low, high = sorted(axis.get_view_interval())
            slack = 1e-9 * (high - low)
            ticks = axis.get_major_ticks(len(axis.get_majorticklocs()))
            shown = [t.label1 for t in ticks if low - slack <= t.get_loc() <= high + slack]
            texts += [axis.label, *shown] if axis.get_visible() and ax.name != "3d" else []
    for text in texts:
        upright = text.get_rotation() % 90 == 0  # a slanted label's box is mostly empty
        if text.get_visible() and text.get_text().strip() and upright:
            found.append((text.get_text(), Text.get_window_extent(text)))
    return found


def text_faults(figure):
    """Descriptions of the labels that overlap or leave the figure, once it has been rendered."""
    texts = _texts(figure)
    if not texts:
        return []
    # A box has some air round its glyphs, so allow a point's contact.
    slack = figure.dpi / 72
    low = np.array([box.min for _, box in texts]) + slack / 2
    high = np.array([box.max for _, box in texts]) - slack / 2
    outside = (low < -slack).any(axis=1) | (high > figure.bbox.size + slack).any(axis=1)
    meet = ((low[:, None] < high) & (low < high[:, None])).all(axis=2)
    faults = [f"{texts[k][0]!r} leaves the figure" for k in np.flatnonzero(outside)]
    pairs = np.argwhere(np.triu(meet, 1))
    return faults + [f"{texts[a][0]!r} overlaps {texts[b][0]!r}" for a, b in pairs]
