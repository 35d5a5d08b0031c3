"""The words in a picture: how much room they take, and how names and numbers are written."""

import math
import unicodedata
from collections.abc import Hashable
from functools import lru_cache

LINE = 1.25  # the height of a line, in ems

# How far each character of DejaVu Sans moves the pen, in hundredths of an em. Still pictures are
# set in that font, and a browser's fonts are narrower. A test compares this with the font itself.
CHARACTERS = "".join(map(chr, range(32, 127))) + (
    "°±²³·¹¼½¾×÷Σαδελρστᵀᵈᵏᵢ–—‖’“”…′⁰⁴⁵⁶⁷⁸⁹⁻ⁿ₀₁₊ℓ⅔→↕∅∈−√∩∪≤≥⌈⌉▲▸○●✓✗ⱼ"
)
_REGULAR = """
32 40 46 84 64 95 78 27 39 39 50 84 32 36 32 34 64 64 64 64 64 64 64 64 64 64 34 34 84 84 84 53 100
68 69 70 77 63 58 77 75 29 29 66 56 86 75 79 60 79 69 63 61 73 68 99 69 61 69 39 34 39 84 50 50 61
63 55 63 62 35 63 63 28 28 58 28 97 63 61 63 63 41 52 39 63 59 82 59 59 52 64 34 64 84 50 84 40 40
32 40 97 97 97 84 84 63 66 61 54 59 63 63 60 38 41 43 18 50 100 50 32 52 52 100 23 40 40 40 40 40
40 40 53 40 40 40 53 41 97 84 84 87 87 84 64 73 73 84 84 39 39 77 50 87 87 84 84 17
"""
_BOLD = """
35 46 52 84 70 100 87 31 46 46 52 84 38 42 38 37 70 70 70 70 70 70 70 70 70 70 40 40 84 84 84 58
100 77 76 73 83 68 68 82 84 37 37 77 64 100 84 85 73 85 77 72 68 81 77 110 77 72 73 46 37 46 84 50
50 67 72 59 72 68 44 72 71 34 34 67 34 104 71 69 72 72 49 60 48 71 65 92 65 65 58 71 37 71 84 50 84
44 44 38 44 104 104 104 84 84 68 69 69 56 63 72 78 64 43 48 49 22 50 100 50 38 66 66 100 26 44 44
44 44 44 44 44 53 46 44 44 53 47 104 84 84 86 90 84 67 81 81 84 84 46 46 77 50 87 87 84 84 22
"""
_ADVANCES = {
    bold: dict(zip(CHARACTERS, map(int, table.split()), strict=True))
    for bold, table in ((False, _REGULAR), (True, _BOLD))
}
_OTHER, _BEARINGS = 75, 12  # any other character, and the air at the two ends of a line


@lru_cache(maxsize=8192)
def _ems(text: str, bold: bool) -> tuple[float, float]:
    lines = unicodedata.normalize("NFD", text).split("\n")
    advance = max(
        sum(_ADVANCES[bold].get(c, _OTHER) for c in line.strip() if not unicodedata.combining(c))
        for line in lines
    )
    return max(advance - _BEARINGS, 0) / 100, 1 + LINE * (len(lines) - 1)


def text_size(text: str, size: float = 1.0, bold: bool = False) -> tuple[float, float]:
    """The width and height of `text` at the font size `size`, in the same unit."""
    width, height = _ems(text, bold)
    return width * size, height * size


def fitting_size(text: str, width: float, largest: float, bold: bool = False) -> float:
    """The font size, up to `largest`, at which `text` is no wider than `width`."""
    return min(largest, width / max(_ems(text, bold)[0], 0.5))


def wrap(text: str, width: float, size: float) -> str:
    """`text`, broken at spaces into lines of at most `width`."""
    lines = []
    for paragraph in text.split("\n"):
        line: list[str] = []
        used = 0.0
        for word in paragraph.split():
            needed = text_size(word, size)[0] + 0.46 * size
            if line and used + needed > width:
                lines.append(" ".join(line))
                line, used = [], 0.0
            line.append(word)
            used += needed
        lines.append(" ".join(line))
    return "\n".join(lines)


def label_of(vertex: Hashable, most: int = 18) -> str:
    """A vertex's name in a figure: compact for a tuple, and cut short past `most` characters."""
    text = ",".join(map(str, vertex)) if isinstance(vertex, tuple) else str(vertex)
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"


def number(value: float) -> str:
    """A number for a label: whole if it is whole, and otherwise to a few digits."""
    if not math.isfinite(value):
        return str(value)
    if abs(value - round(value)) < 1e-6 or abs(value) >= 1000:
        return f"{round(value):,}"
    return f"{value:.1f}" if abs(value) >= 10 else f"{value:.2f}"
