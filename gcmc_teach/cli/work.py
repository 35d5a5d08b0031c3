"""`gcmc-teach work`: a student's progress, and saving, restoring and updating their notebooks."""

import argparse
import sys

from gcmc_teach.errors import InputError
from gcmc_teach.files.source import as_path
from gcmc_teach.work import status
from gcmc_teach.work.archive import decode
from gcmc_teach.work.folder import find_folder
from gcmc_teach.work.restoring import restore
from gcmc_teach.work.saving import collect, save
from gcmc_teach.work.updating import RELOAD, behind, update


def run(arguments: argparse.Namespace) -> None:
    if arguments.action == "status":
        lines = [repr(status(arguments.directory))]
        if names := behind(find_folder(arguments.directory)):
            lines.append(f"`gcmc-teach work update` has newer versions of: {', '.join(names)}")
    elif arguments.action == "save":
        lines = _save(arguments.file, arguments.directory, arguments.overwrite)
    elif arguments.action == "restore":
        lines = _restore(arguments.file, arguments.directory)
    else:
        lines = update(find_folder(arguments.directory))
    print(*lines, sep="\n")


def _save(file: str, directory: str | None, overwrite: bool) -> list[str]:
    if as_path(file).suffix.lower() == ".ipynb":
        raise InputError(f"{file}: saved work is not a notebook; give it a name such as work.json")
    work, warnings = collect(folder := find_folder(directory))
    kept = save(work, as_path(file), overwrite)
    for warning in warnings:
        print(f"gcmc-teach: warning: {warning}", file=sys.stderr)
    return [
        f"Saved {work.summary()} in {folder} to {file}",
        *[f"The earlier file held something that this one does not, so it is kept as {kept}"]
        * bool(kept),
        "It holds each notebook as it is on disk, without changes that are only on screen.",
    ]


def _restore(file: str, directory: str | None) -> list[str]:
    try:
        data = as_path(file).read_bytes()
    except OSError as error:
        raise InputError(f"{file}: cannot be read ({error.strerror})") from None
    work = decode(data, file)
    done = restore(work, find_folder(directory, may_be_new=True))
    return [f"Your work is in {done.folder}", *done.lines, *[RELOAD] * bool(done.replaced)]
