"""The graph and the weights of `gcmc-teach solve`, and what was understood of their files."""

from __future__ import annotations

import argparse
import os
import re
from typing import Any

import networkx as nx

from gcmc_teach.errors import InputError, TooLargeError
from gcmc_teach.families import hop_weights
from gcmc_teach.files.conversion import graph_in, weights_in
from gcmc_teach.files.listing import ReadOptions

#: Hop distances weigh every pair, so their table outgrows memory before `solve` can object.
MAX_HOPS_VERTICES = 2_000
#: Each has a twin for the weights, as --header has --weights-header.
_TWINNED = ("format", "separator", "header", "source", "target", "sheet")


def read_inputs(
    arguments: argparse.Namespace, directed: bool
) -> tuple[nx.Graph, Any, dict[str, str]]:
    """The graph, the weights, and a row of the summary for each."""
    options = {name: getattr(arguments, name) for name in _TWINNED}
    shared = ReadOptions(encoding=arguments.encoding, repeated=arguments.repeated)
    graph, said = graph_in(arguments.graph, shared._replace(**options), directed)
    weights, more = (_hops if arguments.weights == "hops" else _weights)(arguments, graph)
    return graph, weights, {"graph": said.words, "weights": more}


def _hops(arguments: argparse.Namespace, graph: nx.Graph) -> tuple[Any, str]:
    if arguments.weight:
        raise InputError("--weight names a column of a file, so it cannot go with --weights hops")
    if len(graph) > MAX_HOPS_VERTICES:
        raise TooLargeError(
            f"--weights hops weighs every pair, which is too many for {len(graph):,} vertices "
            f"(the most is {MAX_HOPS_VERTICES:,}); give a file with the pairs that matter"
        )
    weights = hop_weights(graph)
    return weights, f"hop distances: {len(weights):,} weighted pair{'s' * (len(weights) != 1)}"


def _weights(arguments: argparse.Namespace, graph: nx.Graph) -> tuple[Any, str]:
    options = {name: getattr(arguments, f"weights_{name}") for name in _TWINNED}
    # One table may serve as both, and then what was said of the graph holds for the weights.
    same = os.path.realpath(arguments.weights) == os.path.realpath(arguments.graph)
    if same and options["sheet"] in (None, arguments.sheet):
        options = {k: getattr(arguments, k) if v is None else v for k, v in options.items()}
    for name in ("weight", "decimal", "repeated", "encoding"):
        options[name] = getattr(arguments, name)
    try:
        weights, said = weights_in(arguments.weights, graph, ReadOptions(**options))
    except InputError as error:
        raise InputError(_for_weights(str(error))) from None
    return weights, said.words


def _for_weights(message: str) -> str:
    """Make a reader's advice name the options for the weights, not those for the graph."""
    message = re.sub(r'\bformat="(\w+)"', r"--weights-format \1", message)
    message = re.sub(r"\b(source|target)=", r"--weights-\1", message)
    message = re.sub(r'\b(sheet|separator)="', r'--weights-\1 "', message)
    message = message.replace("header=True", "--weights-header")
    return message.replace("header=False", "--no-weights-header")
