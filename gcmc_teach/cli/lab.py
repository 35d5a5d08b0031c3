"""`gcmc-teach lab`: put the notebooks where the reader can work on them, and open the tour."""

from __future__ import annotations

import os
from pathlib import Path

from gcmc_teach.exercises.scratch import BACKUPS
from gcmc_teach.files.source import as_path
from gcmc_teach.work.checkout import move_work
from gcmc_teach.work.folder import (
    TOUR,
    copy_notebooks,
    course_files,
    course_source,
    default_folder,
    is_checkout,
)
from gcmc_teach.work.repairing import repair
from gcmc_teach.work.updating import behind

#: Holds the extension that opens the tour with its board alive and in view.
EXTENSIONS = Path(__file__).with_name("labextensions")


def launch(directory: str | None, options: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    root, tour = prepare(directory)
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in options:
        print("You are root, as in a container, so JupyterLab is given --allow-root.", flush=True)
        options = ["--allow-root", *options]
    start = [f"--ServerApp.root_dir={root}", f"--LabApp.default_url=/lab/tree/{tour}"]
    start.append(f"--LabApp.extra_labextensions_path={EXTENSIONS}")
    trust_lessons()
    LabApp.launch_instance(argv=[*start, *options])


def trust_lessons() -> None:
    """Sign the notebooks as the course ships them, as `jupyter trust` would, and no other file.

    JupyterLab shows no widget in an unsigned notebook, so a reload would lose a board's edits.
    """
    import nbformat
    from nbformat.sign import NotebookNotary

    notary = NotebookNotary()
    for name, data in course_files(course_source()).items():
        if name.endswith(".ipynb"):
            notary.sign(nbformat.reads(data.decode(), as_version=4))


def prepare(directory: str | None) -> tuple[Path, str]:
    """The directory for JupyterLab to serve, and the path of the tour within it."""
    source = course_source()
    target = as_path(directory).resolve() if directory else default_folder()
    if target.name == "notebooks" and is_checkout(target.parent):  # An author's way in.
        return target.parent, f"notebooks/{TOUR}"
    lines = [f"The notebooks are in {target}"]
    in_clone = not directory and is_checkout(target.parent)
    if in_clone and (moved := move_work(target.parent / "notebooks", target)):
        lines.append(
            f"Your work in the clone's notebooks/ has moved there, so that `git pull` works: "
            f"{', '.join(moved)}. The files as you left them are in {target / BACKUPS}"
        )
    if target != source:
        lines += repair(target, course_files(source))
        if kept := copy_notebooks(source, target):
            lines.append(f"Kept as you changed them: {', '.join(kept)}")
        if names := behind(target):
            lines.append(
                f"There are newer versions of {', '.join(names)}. To get them with your work "
                f'carried over, run: gcmc-teach work update "{target}"'
            )
    print(*lines, sep="\n", flush=True)
    return target, TOUR
