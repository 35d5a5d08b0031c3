"""What was understood of a file, and the reader's answers to the questions about it (lesson 14)."""

import re
from ast import literal_eval

from gcmc_teach.explorer import Choice, Explorer, Upload, UploadedFile
from gcmc_teach.explorer.controls import Held
from gcmc_teach.explorer.scene import Scene, Sheet
from gcmc_teach.explorer.views.words import text_view
from gcmc_teach.figures.text import text_size
from gcmc_teach.files.listing import ReadOptions
from gcmc_teach.lessons.own_graph.explorers.uploads import Answers, FileReading, reading

_ROLES = ("source", "target", "weight")
_OPTIONS = "|".join(ReadOptions._fields)
_OFFER = re.compile(rf'\b({_OPTIONS})=(True|False|"[^"\\\n]*")')
_ROWS, _COLUMNS, _PITCH = 5, 8, 22
_SAMPLES = {
    "grid.csv": "line,from_bus,to_bus,weight\n1,10,11,4\n2,11,12,7.5\n3,12,13,2\n4,12,14,6\n",
    "survey.csv": "origin,destination,source,trips,year\nAsh,Elm,census,30,2021\n"
    "Elm,Oak,census,45,2021\nOak,Yew,poll,12,2023\nAsh,Oak,poll,8,2023\n",
    "pandas.csv": "0,1,2\n5,6,3\n6,7,4\n7,8,9\n7,9,1\n",
}


def understood(readings: list[FileReading]) -> list[str]:
    """A sentence for each reading that succeeded."""
    return [
        f"The {'weights' if isinstance(each.content, dict) else 'graph'}: {each.summary.words}."
        for each in readings
        if each.summary
    ]


def file_view(
    scene: Scene, readings: list[FileReading], answers: Answers, setting: str, height: int = 250
) -> None:
    """Fill a scene with the top of one file, and with what each of its readings says.

    A click gives the explorer's `setting` one more answer.
    """
    table, words = scene.band([3, 2], height)
    last = readings[-1]
    said = understood(readings)
    title = "Not understood yet" if last.question else "What was understood"
    text_view(words, "\n\n".join(filter(None, [*said, last.question]))[:900], title=title)
    for name, value in dict.fromkeys(_OFFER.findall(last.question)):
        answer = dict(answers) | {name: literal_eval(value)}
        scene.button(f"{name}={value}"[:40], {setting: tuple(answer.items())}, group="Answer")

    roles = {role: k for role, k in answers if role in _ROLES and k is not False}
    for each in readings:
        found = zip(_ROLES, each.summary.columns if each.summary else (), strict=False)
        roles = {role: k for role, k in found if k is not None} | roles
    table.title = f"The top of {last.file.name[:40]}"
    even = len({len(cells) for cells in last.rows[:_ROWS]}) == 1 and len(last.rows[0]) > 1
    asked = re.search("The columns are|header=", last.question) or (last.question and even)
    if asked or roles.keys() - {"weight"}:
        _columns_view(table, last.rows, roles, answers, setting)
        scene.hint = "Click a circle to say which column is the source, the target or the weight."
    else:
        for line, cells in enumerate(last.rows[:10]):
            text = _shortened(" ".join(cells), table.width - 8)
            table.text((4, _PITCH * (line + 0.5)), text, anchor="start")
    given = ", ".join(f"{name}={value!r}" for name, value in answers)[:120]
    scene.alarm = bool(last.question)
    scene.note = (
        f"In a cell, give the same arguments: {given}."
        if given
        else "This file needs no further arguments."
    )
    if last.question:
        scene.note = "Answer with a button or a circle above, or mend the file and upload it again."


def _shortened(text: str, room: float) -> str:
    text = " ".join(text[:100].split())
    while len(text) > 1 and text_size(text, 12)[0] > room:
        text = text[:-2] + "…"
    return text


def _columns_view(
    sheet: Sheet, rows: list[list[str]], roles: dict[str, int], answers: Answers, setting: str
) -> None:
    """The first rows, and under each column a circle for each part that it could play."""
    count = min(max(map(len, rows), default=1), _COLUMNS)
    rows = [cells for cells in rows if len(cells) > 1][:_ROWS]
    left = 52
    wide, bottom = (sheet.width - left) / count, _PITCH * (_ROWS + 1) + 6
    for k in range(count):
        x = left + wide * (k + 0.5)
        role = next((role for role, column in roles.items() if column == k), None)
        fill = ("focus", 0.5 if role else 0)
        sheet.box((x, bottom / 2), (wide - 3, bottom), radius=4, fill=fill, key=f"column {k}")
        sheet.text((x, _PITCH / 2), k, size=10.5, fill="muted")
        for line, cells in enumerate(rows, 1):
            sheet.text((x, _PITCH * (line + 0.5)), _shortened("".join(cells[k : k + 1]), wide - 6))
        for line, wanted in enumerate(_ROLES):
            kept = {other: column for other, column in roles.items() if column != k}
            rest = {name: value for name, value in answers if name not in _ROLES}
            chosen = kept | {wanted: k}
            chosen = rest | {name: chosen[name] for name in _ROLES if name in chosen}
            sheet.box(
                (x, bottom + 28 * (line + 0.6)),
                (18, 18),
                radius=9,
                fill="ink" if wanted == role else "paper",
                stroke="ink",
                key=f"{wanted} {k}",
                tip=f"Take the {wanted} from column {k}",
                click={setting: tuple(chosen.items())},
            )
    sheet.text((2, _PITCH / 2), "column", size=10.5, fill="muted", anchor="start")
    for line, wanted in enumerate(_ROLES):
        sheet.text((2, bottom + 28 * (line + 0.6)), wanted, anchor="start", bold=True)


def _draw(file: UploadedFile | None, sample: str, answers: Answers) -> Scene:
    file = file or UploadedFile(sample, _SAMPLES[sample].encode())
    readings = [reading(file, answers)]
    if readings[0].summary:
        readings.append(reading(file, answers, readings[0].content))
    scene = Scene()
    file_view(scene, readings, answers, "answers")
    return scene


def reading_explorer() -> Explorer:
    """See how a file is read, and say which column is which."""
    controls = [
        Upload("file", label="your file"),
        Choice("sample", list(_SAMPLES), label="or this file", enabled=lambda file: file is None),
        Held("answers", ()),
    ]
    return Explorer("Reading a file", controls, _draw)
