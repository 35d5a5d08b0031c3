"""Write decompositions and results, never over a file unless asked to (lesson 14)."""

import csv
import io
import json
import math
import numbers
import os
from pathlib import Path
from typing import Any

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.errors import InputError
from gcmc_teach.files.labels import VertexFinder
from gcmc_teach.files.source import FilePath, as_path
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.atomic import write_file

# `solve` and `solve_layered` each give some of these.
_FIGURES = (
    "constraint",
    "relaxation",
    "value",
    "upper_bound",
    "gap",
    "expected_value",
    "guarantee",
)
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def write_decomposition(
    decomposition: TreeDecomposition, path: FilePath, graph: nx.Graph, *, overwrite: bool = False
) -> None:
    """Write a tree decomposition as a PACE .td file, which `read_decomposition` reads back.

    Comments record the root, and the label of each vertex whose number is not its label.

    Parameters
    ----------
    decomposition : TreeDecomposition
        A tree decomposition of `graph`.
    path : str or os.PathLike
        The file to write.
    graph : networkx.Graph
        The graph, which gives the vertices their numbers.
    overwrite : bool, default False
        Whether a file of that name may be replaced.

    Raises
    ------
    InputError
        If the decomposition is not one of `graph`, or the file exists or cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> from pathlib import Path
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "edge.td")
    ...     write_decomposition(TreeDecomposition({"top": {1, 2}}, {}), path, nx.Graph([(1, 2)]))
    ...     print(path.read_text(), end="")
    s td 1 2 2
    c root 1
    b 1 1 2
    """
    vertices = VertexFinder(graph).numbering()
    if not isinstance(decomposition, TreeDecomposition):
        raise InputError(f"expected a TreeDecomposition, not a {type(decomposition).__name__}")
    decomposition.validate(graph)
    number = {vertex: k for k, vertex in enumerate(vertices, 1)}
    bag = {node: k for k, node in enumerate(decomposition.nodes, 1)}
    lines = [f"s td {len(bag)} {decomposition.width + 1} {len(number)}", "c root 1"]
    lines += [f"c vertex {k} is {str(v)!r}" for v, k in number.items() if str(v) != str(k)]
    for node, k in bag.items():
        members = sorted(number[vertex] for vertex in decomposition.bags[node])
        lines.append(" ".join(map(str, ["b", k, *members])))
    lines += [f"{bag[decomposition.parent[node]]} {bag[node]}" for node in decomposition.nodes[1:]]
    save(path, "\n".join([*lines, ""]).encode(), overwrite)


def write_result(
    result: Any, path: FilePath, *, format: str | None = None, overwrite: bool = False
) -> None:
    """Write a result as JSON or as CSV.

    JSON is one object, with the chosen `vertices`, the `value`, the `upper_bound` and so on. CSV
    has a row for each vertex of the graph. There, a label that a spreadsheet would run as a
    formula gets a leading apostrophe.

    Parameters
    ----------
    result : Result
        What `solve` or another of the solvers returned.
    path : str or os.PathLike
        The file to write.
    format : {"csv", "json"}, optional
        By default, the suffix of `path`.
    overwrite : bool, default False
        Whether a file of that name may be replaced.

    Raises
    ------
    InputError
        If the format is neither of the two, or the file exists or cannot be written.

    Examples
    --------
    >>> import json, tempfile
    >>> from pathlib import Path
    >>> from gcmc_teach import solve
    >>> result = solve(nx.path_graph("abc"), {("a", "b"): 2, ("a", "c"): 3}, "independent_set")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_result(result, Path(folder, "result.json"))
    ...     json.loads(Path(folder, "result.json").read_text())["vertices"]
    ['a']
    """
    if not hasattr(result, "vertices") or not hasattr(result, "value"):
        raise InputError(f"expected the result of a solve, not a {type(result).__name__}")
    if result_format(path, format) == "json":
        data = result_json(result).encode()
    else:
        text = _result_csv(result)
        # Without a byte-order mark, Excel takes UTF-8 for the local code page.
        data = text.encode("ascii" if text.isascii() else "utf-8-sig")
    save(path, data, overwrite)


def result_format(path: FilePath, format: str | None = None) -> str:
    format = format or as_path(path).suffix.lower().lstrip(".")
    if format not in ("csv", "json"):
        raise InputError(f"{os.fspath(path)}: a result is written as .csv or .json")
    return format


def result_json(result: Any) -> str:
    chosen = [_plain(vertex) for vertex in _vertices(result) if vertex in result.vertices]
    method = {"bound_method": result.bound_method} if hasattr(result, "bound_method") else {}
    fields = {**_figures(result), **method, "vertices": chosen}
    return json.dumps(fields, indent=2, allow_nan=False) + "\n"


def _vertices(result: Any) -> list[Vertex]:
    graph = getattr(result, "graph", None)
    return sorted(result.vertices, key=repr) if graph is None else list(graph)


def _figures(result: Any) -> dict[str, Any]:
    figures = {name: _plain(getattr(result, name)) for name in _FIGURES if hasattr(result, name)}
    if hasattr(result, "is_optimal"):
        ending = {"is_optimal": result.is_optimal, "stopped": result.stopped}
        figures |= {**ending, "method": "certified", "version": 1}
    return figures


def _plain(value: object) -> Any:
    """A label or a number as JSON can hold it."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value) if math.isfinite(value) else None
    return [_plain(part) for part in value] if isinstance(value, tuple) else str(value)


def _cell(value: object) -> object:
    if value is None or isinstance(value, numbers.Real):
        return int(value) if isinstance(value, bool) else value
    text = str(value)
    is_formula = text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r", "\n"))
    return "'" + text if is_formula else text


def _result_csv(result: Any) -> str:
    figures = _figures(result)
    text = io.StringIO()
    # Quoting all text keeps "a;=b" one cell in a spreadsheet that splits at semicolons.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    text.write(",".join(["vertex", "chosen", *figures]) + "\r\n")
    for vertex in _vertices(result):
        writer.writerow(map(_cell, [vertex, int(vertex in result.vertices), *figures.values()]))
    return text.getvalue()


def check_target(path: FilePath, overwrite: bool) -> Path:
    """Raise `InputError` unless `path` can be written, so that long work need not start."""
    file, name = as_path(path), os.fspath(path)
    if os.path.isdir(file):
        raise InputError(f"{name}: this is a directory, not a file")
    if os.path.lexists(file) and not overwrite:
        raise InputError(f"{name}: the file exists; choose another name, or say overwrite=True")
    if not os.path.isdir(file.parent):
        raise InputError(f"{name}: there is no directory {file.parent}")
    if not os.access(file if os.path.exists(file) else file.parent, os.W_OK):
        raise InputError(f"{name}: no permission to write here")
    return file


def save(path: FilePath, data: bytes, overwrite: bool) -> None:
    """Write a file that a user has named, or say why not."""
    try:
        write_file(check_target(path, overwrite), data, overwrite=overwrite)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written ({error.strerror})") from None
