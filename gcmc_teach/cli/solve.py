"""`gcmc-teach solve`: from files to a set, its cut and a bound."""

from __future__ import annotations

import argparse
import io
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx

import gcmc_teach as gt
from gcmc_teach.cli import in_flags
from gcmc_teach.cli.inputs import read_inputs
from gcmc_teach.constraints import get_constraint
from gcmc_teach.errors import InputError
from gcmc_teach.files import read_decomposition, write_result
from gcmc_teach.files.writers import check_target, result_format, result_json, save
from gcmc_teach.instance import Vertex, require_vertex
from gcmc_teach.runtime.digits import upper_bound_text, value_text

_PICTURES = ("png", "svg", "pdf")


def run(arguments: argparse.Namespace) -> None:
    if arguments.formula is None:
        constraint = get_constraint(arguments.constraint.replace("-", "_"))
    else:
        constraint = gt.Formula(arguments.formula)
    if arguments.at_least or arguments.at_most is not None:
        constraint = gt.Sized(constraint, arguments.at_least, arguments.at_most)
    method, options = _method(arguments)
    _check_targets(arguments)
    graph, weights, understood = read_inputs(arguments, constraint.directed)
    if arguments.decomposition is not None:
        tree = read_decomposition(arguments.decomposition, graph, encoding=arguments.encoding)
        options["decomposition"] = tree
    options["forced_in"] = _named(graph, arguments.force_in, "--force-in")
    options["forced_out"] = _named(graph, arguments.force_out, "--force-out")
    result = method(graph, weights, constraint, **options)
    # Printed first, so that a file which cannot be written after all does not cost the answer.
    print(result_json(result) if arguments.json else _summary(result, graph, understood), end="")
    if arguments.output is not None:
        write_result(result, arguments.output, overwrite=arguments.overwrite)
    if arguments.plot is not None:
        from gcmc_teach.explorer.results import certified_figure, result_figure

        draw = certified_figure if arguments.method == "certified" else result_figure
        picture = io.BytesIO()
        draw(result).savefig(picture, format=_picture_format(arguments.plot))
        save(arguments.plot, picture.getvalue(), arguments.overwrite)


def _method(arguments: argparse.Namespace) -> tuple[Callable[..., Any], dict[str, Any]]:
    """The solver, and the options that were given for it."""
    names = ("relaxation", "gap", "seed", "time_limit", "size_limit")
    options = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    if arguments.method == "paper":
        if "gap" in options:
            raise InputError("--gap needs --method certified")
        return gt.solve, options
    if options.pop("relaxation") != "auto":
        raise InputError("--relaxation chooses the LP of --method paper; certified has no LP")
    return gt.solve_certified, options


def _named(graph: nx.Graph, names: list[str], flag: str) -> list[Vertex]:
    """The vertices that print as these names, or failing that, that have them as labels."""
    vertices = []
    for name in names:
        found = [v for v in graph if str(v) == name] or [
            v for v in graph if _label(graph, v) == name
        ]
        if not found:
            require_vertex(graph, name, flag)
        if len(found) > 1:
            raise InputError(f"{flag} {name!r} could be the vertex {found[0]!r} or {found[1]!r}")
        vertices += found
    return vertices


def _picture_format(path: str) -> str:
    format = Path(path).suffix.lower().lstrip(".")
    if format not in _PICTURES:
        raise InputError(f"{path}: a plot is written as .png, .svg or .pdf")
    return format


def _check_targets(arguments: argparse.Namespace) -> None:
    inputs = [arguments.graph, arguments.weights, arguments.decomposition]
    inputs = [path for path in inputs if path is not None and os.path.exists(path)]
    for path, check_format in (
        (arguments.output, result_format),
        (arguments.plot, _picture_format),
    ):
        if path is None:
            continue
        check_format(path)
        if os.path.exists(path) and any(os.path.samefile(path, other) for other in inputs):
            raise InputError(f"{path}: this is one of the input files; choose another name")
        check_target(path, arguments.overwrite)


def _summary(result: Any, graph: nx.Graph, understood: dict[str, str]) -> str:
    chosen = [_name(graph, vertex) for vertex in graph if vertex in result.vertices]
    rows = {
        **understood,
        "constraint": result.constraint,
        "set": "{" + ", ".join(chosen) + "}",
        "size": f"{len(chosen)} of {len(graph)} vertices",
        "cut": value_text(result.value, 10),
        "upper bound": upper_bound_text(result.upper_bound, 10),
        "gap": f"{result.gap:.2%}",
    }
    if isinstance(result, gt.Result):
        rows["upper bound"] = f"{upper_bound_text(result.upper_bound, 8)} ({result.relaxation} LP)"
        if result.advice:
            rows["to narrow it"] = in_flags(result.advice)
    else:
        rows |= result._closing_rows()
    return "".join(f"{name:<13}{text}\n" for name, text in rows.items())


def _label(graph: nx.Graph, vertex: Vertex) -> str | None:
    data = graph.nodes[vertex]
    return str(data.get("label", data.get("name", ""))).strip() or None


def _name(graph: nx.Graph, vertex: Vertex) -> str:
    """A vertex, with its label or name if it has one, and quoted if it could pass for two."""
    name, label = str(vertex), _label(graph, vertex)
    if label and label not in name:
        name = f"{name} ({label})"
    return name if name.isprintable() and "," not in name else repr(name)
