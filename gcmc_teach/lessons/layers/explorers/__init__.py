"""The explorers of lesson 11."""

from gcmc_teach.explorer import Explorer
from gcmc_teach.lessons.layers.explorers.apices import apices
from gcmc_teach.lessons.layers.explorers.classes import layer_classes_explorer
from gcmc_teach.lessons.layers.explorers.contraction import contraction_explorer
from gcmc_teach.lessons.layers.explorers.losses import losses


def explorer() -> Explorer:
    """The layers from a root of the reader's choice, and each piece's width, as h moves."""
    return layer_classes_explorer("Layers, widths and the guarantee", "independent_set")


def losses_explorer() -> Explorer:
    """Click a set together, and see what giving up each class does to its cut."""
    return losses("What each class loses")


def search_explorer() -> Explorer:
    """Set apices aside by hand, or let the search do it."""
    return apices("Apices")


def blobs_explorer() -> Explorer:
    """Contract edges, and see a connected set shrink or grow to fit."""
    return contraction_explorer("Shrinking and growing")


def rings_explorer() -> Explorer:
    """The main explorer, opened on the radial colouring."""
    return layer_classes_explorer("The radial colouring", "connected")
