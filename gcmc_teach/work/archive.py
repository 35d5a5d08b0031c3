"""The one file that holds a student's work: how it is made, and how it is checked when read."""

import json
import re
from typing import Any, NamedTuple

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.marks import parse_cell, parse_notebook
from gcmc_teach.runtime.digest import digest
from gcmc_teach.work.cells import Outline, own_entries
from gcmc_teach.work.notebooks import count

FORMAT = "gcmc-teach work"
#: Version 1 had no `files`, and no notebook more than one folder down.
VERSION = 2
# What some system forbids in a file's name, or takes for a path, a hidden file or a device.
_UNSAFE = re.compile(
    r'[\x00-\x1f\ud800-\udfff<>:"/\\|?*]|^\.|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d)(?=\.|$)', re.I
)


class Work(NamedTuple):
    """The student's cells in each lesson, their other notebooks and their Python files."""

    lessons: dict[str, Outline]
    notebooks: dict[str, dict[str, Any]]
    #: A byte that is not UTF-8 stands as a lone surrogate, so that any file comes back unchanged.
    files: dict[str, str]

    def summary(self) -> str:
        own = [entry for entries in self.lessons.values() for entry in own_entries(entries)]
        answers = sum(entry["answer"] for entry in own)
        cells = f"{count(answers, 'answer')} and {count(len(own) - answers, 'other cell')}"
        kinds = {"other notebook": len(self.notebooks), "Python file": len(self.files)}
        others = "".join(f", and {count(v, kind)}" for kind, v in kinds.items() if v)
        return f"{cells} from {count(len(self.lessons), 'lesson')}{others}"


def safe_name(name: str) -> str:
    return "/".join(_UNSAFE.sub("_", part) or "_" for part in name.split("/"))


def _checksum(*parts: Any) -> str:
    return digest(json.dumps(parts, sort_keys=True))


def encode(work: Work) -> bytes:
    """The file. It is ASCII, so that no change of encoding on its way can harm it."""
    head = {"format": FORMAT, "version": VERSION, "sha256": _checksum(*work)}
    return json.dumps(head | work._asdict(), separators=(",", ":")).encode() + b"\n"


def _entry(entry: Any) -> list[str] | dict[str, Any]:
    texts = (
        entry
        if isinstance(entry, list)
        else [*entry["needs"], *entry.get("replaces", ()), entry["was"] or ""]
    )
    if not all(isinstance(text, str) for text in texts):
        raise ValueError("a cell's description is not text")
    if isinstance(entry, list):
        return entry
    return {**entry, "cell": parse_cell(entry["cell"]), "answer": bool(entry["answer"])}


def decode(data: bytes, label: str) -> Work:
    """The work in a file, all of it checked. `label` names the file in an error."""

    def refusal(cause: str) -> InputError:
        return InputError(f"{label} {cause}. Nothing was changed.")

    foreign = "is not a file of saved work, as Save my work and `gcmc-teach work save` write"
    try:
        whole = json.loads(data)
    except (ValueError, RecursionError):
        ours = FORMAT.encode() in data[:200].replace(b"\0", b"")
        cause = "is damaged: it was cut short or altered" if ours else foreign
        raise refusal(cause if data.strip() else "is empty") from None
    if isinstance(whole, dict) and "nbformat" in whole:
        raise refusal("is a notebook, and not a file of saved work; put it beside the lessons")
    if not isinstance(whole, dict) or whole.get("format") != FORMAT:
        raise refusal(foreign)
    version = whole.get("version")
    if type(version) is int and version > VERSION:
        raise refusal(f"has version {version} of the format, so it needs a newer gcmc-teach")
    try:
        parts = [whole[key] for key in Work._fields[: 2 if version == 1 else 3]]
        if version not in (1, VERSION) or whole["sha256"] != _checksum(*parts):
            raise refusal("is damaged: it was altered after it was saved")
        work = Work(
            {name: [*map(_entry, entries)] for name, entries in whole["lessons"].items()},
            {k: parse_notebook(json.dumps(v).encode()) for k, v in whole["notebooks"].items()},
            {} if version == 1 else whole["files"],
        )
        for text in work.files.values():
            text.encode(errors="surrogateescape")
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise refusal("is damaged: a part of it is missing or of the wrong kind") from None
    for names, suffix in ([*work.lessons, *work.notebooks], ".ipynb"), (work.files, ".py"):
        for name in names:
            if name != safe_name(name) or not name.endswith(suffix) or len(name) > 400:
                raise refusal(f"names {name!r}, which is not a {suffix} file within the folder")
    return work
