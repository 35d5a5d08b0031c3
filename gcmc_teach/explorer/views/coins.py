"""The joint distribution of two coins, as four squares that fill up, with the two biases."""

from collections.abc import Callable, Collection, Mapping

from gcmc_teach.explorer.scene import Sheet, Touch

Outcome = tuple[int, int]


def coins_view(
    sheet: Sheet,
    joint: Mapping[Outcome, float],
    *,
    title: str,
    colour: str,
    names: tuple[object, object] = ("X", "Y"),
    sides: tuple[str, str] = (" = 0", " = 1"),
    sampled: Mapping[Outcome, float] | None = None,
    touch: Callable[[Outcome], Touch] | None = None,
    boxed: Collection[Outcome] = ((0, 1), (1, 0)),
) -> None:
    """Draw `joint`, with the `boxed` outcomes outlined. The keys are "lp 0 1" and so on.

    `sampled` gives each outcome a frequency, which is marked by a triangle. A row or a column is
    headed by one of `names` and one of `sides`.
    """
    sheet.title = title
    side = min(80.0, (sheet.width - 96) / 2, (sheet.height - 42) / 2)
    left, top = (sheet.width - 2 * side + 10) / 2, 20
    for (x, y), chance in joint.items():
        name, level = f"{colour} {x} {y}", min(max(0.0, chance), 1.0)
        across, down, inner = left + side * (y + 0.5), top + side * (x + 0.5), side - 5
        usual: Touch = {"key": name, "tags": [f"c{x}{y}"], "points": [f"c{x}{y}"]}
        usual["tip"] = f"Pr[{names[0]} = {x} and {names[1]} = {y}] = {level:.2f}"
        answer = usual | (touch((x, y)) if touch else {})
        sheet.box((across, down), (inner, inner), fill=(colour, 0.13), **answer)
        floor, tall = down + inner / 2, inner * level
        fill = (colour, 0.55)
        sheet.box((across, floor - tall / 2), (inner, tall), fill=fill, key=f"{name} level")
        if (x, y) in boxed:
            sheet.box((across, down), (inner, inner), stroke="ink", width=2)
        if sampled:
            edge, at = across - inner / 2, floor - inner * sampled[x, y]
            corners = [(edge, at - 5), (edge + 9, at), (edge, at + 5), (edge, at - 5)]
            sheet.line(corners, fill="sampled", stroke="ink", width=0.6, key=f"{name} seen")
        grip = "↕ " if answer.get("drag") else ""
        sheet.text((across, down), f"{grip}{level:.2f}", size=13.5, key=f"{name} text")
    for k in (0, 1):
        middle = side * (k + 0.5)
        row, column = abs(joint[k, 0] + joint[k, 1]), abs(joint[0, k] + joint[1, k])
        sheet.text((left - 4, top + middle), f"{names[0]}{sides[k]}", anchor="end")
        sheet.text((left + middle, top - 9), f"{names[1]}{sides[k]}")
        right, below = (left + 2 * side + 4, top + middle), (left + middle, top + 2 * side + 9)
        sheet.text(right, f"{row:.2f}", anchor="start", fill="muted", key=f"{colour} row {k}")
        sheet.text(below, f"{column:.2f}", fill="muted", key=f"{colour} column {k}")
