"""What all pictures rest on: the palette, the room for words, layouts, and the still back end.

A picture itself is a scene of `gcmc_teach.explorer`. Only `backend` imports matplotlib.
"""

from gcmc_teach.figures.tables import Table
from gcmc_teach.runtime.words import set_text

__all__ = ["Table", "set_text"]
