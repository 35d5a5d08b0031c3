"""A plot of data in a still figure, described without importing matplotlib."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from gcmc_teach.figures.palette import INK

if TYPE_CHECKING:
    from matplotlib.axes import Axes
else:
    Axes = Any

__all__ = ["Axes", "Plot", "write"]


@dataclass(frozen=True)
class Plot:
    """A function that draws on matplotlib's axes, and what those axes are like."""

    draw: Callable[[Axes], object]
    xlabel: str
    ylabel: str
    #: The pixels that are kept for ticks and names.
    left: float
    bottom: float
    #: Whether there are three axes.
    solid: bool


def write(ax: Axes, x: float, y: float, text: str, **changes: Any) -> None:
    """Put a label on a plot. `changes` are keywords of `Axes.text`."""
    style: dict[str, Any] = {"fontsize": 9, "color": INK, "ha": "center", "va": "center"}
    ax.text(x, y, text, parse_math=False, **(style | changes))
