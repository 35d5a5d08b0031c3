"""Run notebooks and store their outputs: `python -m tests.refresh [notebook ...]`.

The exercise cells are brought up to date first. A notebook that raises or writes to stderr is
reported and left as it was. A second run changes nothing, so diffs show only real changes.
"""

import argparse
import base64
import hashlib
import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from gcmc_teach.errors import InputError
from gcmc_teach.exercises.stamps import stamp
from gcmc_teach.exercises.sync import KEY, sync_notebook
from gcmc_teach.explorer.output import EMPTY_SPARE, SPARE, WIDGET_VIEW
from tests.kernels import kernel_environment, notebook_paths

METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
PASSING_STATE = ("execution", "collapsed", "scrolled", "lines_to_next_cell", "trusted")


class NotebookError(Exception):
    """A notebook did not run cleanly."""


def execute(notebook, directory, **options):
    """Run `notebook` in place in a fresh kernel that starts in `directory`."""
    notebook.metadata = nbformat.from_dict(METADATA)
    client = NotebookClient(
        notebook,
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(directory)}},
        extra_arguments=["--log-level=ERROR"],
        **options,
    )
    with tempfile.TemporaryDirectory() as profile:
        try:
            client.execute(env=os.environ | kernel_environment(profile))
        except CellExecutionError as error:
            raise NotebookError(str(error)) from None
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if output.get("name") == "stderr":
                raise NotebookError(f"this cell wrote to stderr:\n{cell.source}\n\n{output.text}")


def tidy(notebook):
    """Remove what differs from run to run, and what needs a live kernel to be shown."""
    notebook.metadata = nbformat.from_dict(METADATA)  # the kernel has added its version
    notebook.nbformat_minor = 5
    seen = Counter()
    for cell in notebook.cells:
        seen[cell.source] += 1
        if KEY not in cell.metadata:  # an exercise's cells are named after it
            digest = hashlib.sha256(f"{seen[cell.source]} {cell.source}".encode())
            cell["id"] = digest.hexdigest()[:8]
        stamp(cell)  # which tells it from a cell that a student has added or edited
        for key in PASSING_STATE:
            cell.metadata.pop(key, None)
        if "outputs" in cell:  # a progress line leaves an empty output behind
            cell.outputs = [output for output in cell.outputs if output.get("data") != {}]
        for output in cell.get("outputs", ()):
            # JupyterLab would prefer the view to the picture, and find no model behind it.
            output.get("data", {}).pop(WIDGET_VIEW, None)
            if html := output.get("data", {}).get("text/html"):
                output.data["text/html"] = SPARE.sub(EMPTY_SPARE, html)


def refresh(path):
    """Bring one notebook file up to date, and return its contents."""
    notebook = nbformat.read(path, as_version=4)
    sync_notebook(notebook)
    execute(notebook, path.resolve().parent)
    tidy(notebook)
    nbformat.validate(notebook)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    return notebook


def save_figures(notebook, stem, directory):
    """Write each stored picture to a PNG file named for its notebook and cell."""
    directory.mkdir(parents=True, exist_ok=True)
    for place, cell in enumerate(notebook.cells):
        for k, output in enumerate(cell.get("outputs", ())):
            if png := output.get("data", {}).get("image/png"):
                file = directory / f"{stem}-{place:03}-{k}.png"
                file.write_bytes(base64.b64decode(png))
                print(file)


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.refresh", description=__doc__)
    parser.add_argument("notebooks", nargs="*", help="paths, or numbers such as 03 (default: all)")
    parser.add_argument("--figures", type=Path, metavar="DIR", help="also save the pictures here")
    options = parser.parse_args(arguments)
    status = 0
    for path in notebook_paths(options.notebooks):
        try:
            notebook = refresh(path)
        except (NotebookError, InputError) as error:
            print(f"{path.name} was left as it was: {error}", file=sys.stderr)
            status = 1
            continue
        print(f"refreshed {path.name} ({path.stat().st_size // 1000} kB)")
        if options.figures:
            save_figures(notebook, path.stem, options.figures)
    return status


if __name__ == "__main__":
    sys.exit(main())
