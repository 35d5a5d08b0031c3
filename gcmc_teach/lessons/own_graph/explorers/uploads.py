"""Hands an uploaded file to the package's readers, and keeps their answer or their question."""

import re
import tempfile
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeAlias

import networkx as nx

from gcmc_teach.errors import InputError
from gcmc_teach.explorer import UploadedFile
from gcmc_teach.files.conversion import FileSummary, graph_in, weights_in
from gcmc_teach.files.listing import ReadOptions
from gcmc_teach.files.rows import split_rows
from gcmc_teach.files.source import load
from gcmc_teach.runtime.atomic import write_file

#: Keyword arguments of `read_graph` and `read_weights`, as pairs.
Answers: TypeAlias = tuple[tuple[str, Any], ...]

#: How many lines are looked at to show the top of a file.
_TOP = 60


@dataclass(frozen=True)
class FileReading:
    """What a reader made of an uploaded file, or else the `question` that it asked."""

    file: UploadedFile
    #: The file's first rows. A file that is no table has one cell to a row.
    rows: list[list[str]]
    content: Any = None
    summary: FileSummary | None = None
    question: str = ""


@lru_cache(maxsize=4)
def reading(file: UploadedFile, answers: Answers, graph: nx.Graph | None = None) -> FileReading:
    """The graph in a file or, if `graph` is given, the weights on its pairs."""
    options = ReadOptions(**dict(answers))
    # The name comes from the browser, so only a plain suffix of it is used on the disk.
    suffix = re.search(r"\.[A-Za-z0-9]{1,10}(?:\.gz)?\Z|\Z", file.name)
    with tempfile.TemporaryDirectory() as folder:
        write_file(path := Path(folder, f"upload{suffix[0] if suffix else ''}"), file.content)
        rows = _first_rows(path, options)
        try:
            content, summary = (
                graph_in(path, options._replace(weight=None), directed=False)
                if graph is None
                else weights_in(path, graph, options)
            )
        except InputError as error:
            return FileReading(file, rows, question=str(error).replace(str(path), file.name))
    words = summary.words.replace(str(path), file.name)
    return FileReading(file, rows, content, summary._replace(words=words))


def _first_rows(path: Path, options: ReadOptions) -> list[list[str]]:
    lines: list[str] = []
    with suppress(InputError):
        source = load(path, options.encoding, options.sheet)
        lines = source.text.split("\n", _TOP)[:_TOP]
        top = replace(source, text="\n".join(lines), cells=source.cells and source.cells[:_TOP])
        return [row.cells for row in split_rows(top, options.separator)[0]]
    return [[line] for line in lines if line]
