"""The course's colours (Okabe and Ito's, safe for colour-blind readers) and what each means.

A colour never stands alone: each meaning also has its own outline, marker or words.
"""

from typing import Any

from gcmc_teach.errors import InputError

IN_S = "#0072B2"  # blue: a vertex of S
VIOLATION = "#D55E00"  # vermilion: what breaks a rule
FOCUS = "#F0E442"  # yellow: look here
CUT = "#E69F00"  # orange: weights, and the weight that a set cuts
LP = "#CC79A7"  # purple: what the LP says, such as z
EXACT = "#009E73"  # green: exact probabilities and expectations
SAMPLED = "#56B4E9"  # sky blue: what was sampled
INK = "#22262B"
MUTED = "#69717A"
FAINT = "#DDE1E5"

#: The colours of a scene, by name. `explorer/js/scene.css` repeats them, with a dark theme.
NAMED = {
    "paper": "#FFFFFF",
    "ink": INK,
    "muted": MUTED,
    "edge": "#8A929A",
    "faint": FAINT,
    "white": "#FFFFFF",
    "in": IN_S,
    "violation": VIOLATION,
    "focus": FOCUS,
    "value": CUT,
    "lp": LP,
    "exact": EXACT,
    "sampled": SAMPLED,
}


def tint(name: str, strength: float) -> tuple[float, float, float]:
    """The named colour thinned with white: 0 gives white, and 1 the colour itself."""
    red, green, blue = (1 - strength * (1 - c / 255) for c in bytes.fromhex(NAMED[name][1:]))
    return red, green, blue


#: For each kind of number: its colour's name, its marker, and whether its line is dashed.
QUANTITIES = {
    "value": ("value", "s", False),
    "lp": ("lp", "D", True),
    "bound": ("lp", "D", True),
    "exact": ("exact", "o", False),
    "sampled": ("sampled", "^", True),
    "optimum": ("ink", "*", True),
    "other": ("muted", "v", True),
}


def line_style(kind: str, **changes: Any) -> dict[str, Any]:
    """The keywords for matplotlib's `Axes.plot` that draw one of the `QUANTITIES`.

    >>> line_style("lp", linestyle="none")["marker"]
    'D'
    """
    if kind not in QUANTITIES:
        raise InputError(f"unknown kind of quantity {kind!r}; choose from {', '.join(QUANTITIES)}")
    colour, marker, dashed = QUANTITIES[kind]
    style = {"color": NAMED[colour], "marker": marker, "linestyle": "--" if dashed else "-"}
    return style | {"linewidth": 1.6, "markersize": 7 if marker == "*" else 4.5} | changes
