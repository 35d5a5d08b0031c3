"""A page has no ipywidgets, and needs only the board's explorer."""

from typing import NamedTuple

from gcmc_teach.explorer import Explorer


class Board(NamedTuple):
    explorer: Explorer
