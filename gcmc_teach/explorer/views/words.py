"""Sheets of words: a table whose rows can be touched, and a paragraph."""

from collections.abc import Callable, Mapping, Sequence

from gcmc_teach.explorer.scene import Paint, Sheet, Touch
from gcmc_teach.explorer.views.tags import merged
from gcmc_teach.figures.text import text_size, wrap

_FILLS: dict[str, Paint] = {
    "focus": ("focus", 0.6),
    "done": "faint",
    "violation": ("violation", 0.2),
}


def rows_view(
    sheet: Sheet,
    header: Sequence[str],
    rows: Sequence[Sequence[object]],
    *,
    title: str,
    styles: Mapping[int, str] | None = None,
    levels: Sequence[float] = (),
    colour: str = "lp",
    touch: Callable[[int], Touch] | None = None,
) -> None:
    """Draw a table. The marks' keys are "row 0" and so on.

    `styles` maps a row's number to "focus", "done", "violation" or "faded". `levels` gives each
    row a bar behind it, from 0 to 1. If the rows do not fit, those round the focus are shown.
    """
    sheet.title, styles = title, styles or {}
    room = max(2, int(sheet.height / 16) - 1)
    shown = range(len(rows))
    if len(rows) > room:
        lit = next((k for k, style in styles.items() if style == "focus"), 0)
        first = min(max(0, lit - room // 2), len(rows) - room + 1)
        shown = range(first, first + room - 1)
    pitch = min(22.0, sheet.height / (min(len(rows), room) + 1))
    table = [list(header), *([str(cell) for cell in rows[k]] for k in shown)]
    ems = [max(text_size(text)[0] for text in column) + 1.2 for column in zip(*table, strict=True)]
    font = min(12.5, 0.7 * pitch, (sheet.width - 6) / sum(ems))
    ends = [(sheet.width - 6) * sum(ems[: k + 1]) / sum(ems) for k in range(len(ems))]

    def write(line: int, texts: Sequence[str], ink: str) -> None:
        for column, text in enumerate(texts):
            x, anchor = (ends[column], "end") if column else (6, "start")
            sheet.text((x, pitch * (line + 0.5)), text, size=font, anchor=anchor, fill=ink)

    write(0, table[0], "muted")
    sheet.line([(0, pitch), (sheet.width, pitch)], stroke="muted", width=1)
    for line, k in enumerate(shown, start=1):
        style, y, wide = styles.get(k, ""), pitch * (line + 0.5) + 1, sheet.width - 2
        usual: Touch = {"key": f"row {k}", "tags": [title + str(k)], "points": [title + str(k)]}
        sheet.box(
            (sheet.width / 2, y),
            (wide, pitch - 2),
            radius=3,
            fill=_FILLS.get(style, "none"),
            stroke={"focus": "ink", "violation": "violation"}.get(style, "none"),
            **merged(usual, touch(k) if touch else None),
        )
        if len(levels):
            long = wide * levels[k]
            sheet.box((1 + long / 2, y), (long, pitch - 6), fill=(colour, 0.45), key=f"level {k}")
        write(line, table[line], "muted" if style == "faded" else "ink")
    if len(shown) < len(rows):
        words = f"rows {shown[0] + 1:,} to {shown[-1] + 1:,} of {len(rows):,}"
        sheet.text((6, pitch * (len(shown) + 1.5)), words, size=font, anchor="start", fill="muted")


def text_view(sheet: Sheet, text: str, *, title: str = "", size: float = 13) -> None:
    """Fill a sheet with words, wrapped and shrunk to fit."""
    sheet.title = title
    while text_size(lines := wrap(text, sheet.width - 8, size), size)[1] > sheet.height - 6:
        size *= 0.9
    sheet.text((2, 4 + text_size(lines, size)[1] / 2), lines, size=size, anchor="start")
