"""From what a file lists to a graph or to weights, with a summary of what was read."""

from typing import NamedTuple

import networkx as nx
import numpy as np

from gcmc_teach.errors import InputError
from gcmc_teach.files.formats import FORMATS, parse
from gcmc_teach.files.labels import VertexFinder, check_spellings, name_vertices
from gcmc_teach.files.listing import MAX_EDGES, MAX_VERTICES, Listing, ReadOptions
from gcmc_teach.files.matrix import drop_empty_triangle, keep_edges
from gcmc_teach.files.numbers import parse_weights
from gcmc_teach.files.source import FilePath, Source, load
from gcmc_teach.instance import Vertex
from gcmc_teach.instance.forms import UNREAD_WEIGHTS
from gcmc_teach.instance.pairs import RULES, WeightedPairs


class FileSummary(NamedTuple):
    """What was made of a file."""

    #: Its name, format, columns and counts, in one line.
    words: str
    #: Of an edge list: the columns of the ends and of the weight.
    columns: tuple[int | None, ...]


def graph_in(
    path: FilePath, options: ReadOptions, directed: bool | None = None
) -> tuple[nx.Graph, FileSummary]:
    source = load(path, options.encoding, options.sheet)
    format, listing = parse(source, options, None)
    if directed and listing.directed is False:
        raise source.error(None, "the file says that its graph is undirected, so it has no arcs")
    graph = nx.DiGraph() if (listing.directed if directed is None else directed) else nx.Graph()
    if format == "matrix":
        keep_edges(source, listing, symmetric=not (graph.is_directed() or options.repeated))
    source.limit(len(listing.pairs), MAX_EDGES, "edges")
    lines = dict(listing.vertices)
    for line, first, second, _ in listing.pairs:
        lines.setdefault(first, line)
        lines.setdefault(second, line)
    source.limit(len(lines), MAX_VERTICES, "vertices")
    if format == "edges":
        lines = dict(sorted(lines.items(), key=lambda item: item[1]))
    vertex = name_vertices(source, lines)
    if format == "edges" and options.format is None:
        check_spellings(source, lines, options.source is not None)
    graph.add_nodes_from((vertex[label], listing.attributes.get(label, {})) for label in lines)
    listing.pairs = [pair for pair in listing.pairs if vertex[pair.first] != vertex[pair.second]]
    graph.add_edges_from((vertex[pair.first], vertex[pair.second]) for pair in listing.pairs)
    graph.add_edges_from((vertex[v], vertex[u]) for _, u, v, _ in listing.two_way if u != v)
    if listing.no_weights or options.repeated or any(pair.weight for pair in listing.pairs):
        try:
            weights = _weights(source, format, listing, options, graph, vertex)
        except InputError as error:
            if options.weight is not None:
                raise
            graph.graph[UNREAD_WEIGHTS] = str(error)  # the graph does not depend on them
        else:
            for u, v, data in graph.edges(data=True):
                data["weight"] = weights.get((u, v), weights.get((v, u), 0))
    vertices = _count(len(graph), "vertex", "vertices")
    edges = _count(graph.number_of_edges(), "arc" if graph.is_directed() else "edge")
    return graph, _summary(source, format, listing, "", f"{vertices}, {edges}")


def weights_in(
    path: FilePath, graph: nx.Graph, options: ReadOptions
) -> tuple[dict[tuple[Vertex, Vertex], float], FileSummary]:
    finder = VertexFinder(graph)
    source = load(path, options.encoding, options.sheet)
    format, listing = parse(source, options, finder)
    if format in ("rudy", "gr", "dimacs", "mtx") and listing.vertices and "0" in finder:
        raise source.error(
            listing.vertices["1"],
            "this format numbers vertices from 1, but the graph has a vertex 0; renumber the "
            "graph from 1, or give the weights as an edge list",
        )
    vertex = {label: finder.find(source, line, label) for label, line in listing.vertices.items()}
    for pair in listing.pairs:
        for label in (pair.first, pair.second):
            if label not in vertex:
                vertex[label] = finder.find(source, pair.line, label)
    if options.format is None and not listing.attributes and finder.are_other_names(vertex):
        raise source.error(
            None,
            "are the labels the vertices, or their 'name' attributes? For the vertices, say "
            f'format="{format}"; for the names, first rename them with networkx.relabel_nodes',
        )
    if format == "matrix":
        drop_empty_triangle(listing)
    weights = _weights(source, format, listing, options, graph, vertex)
    origin = listing.weights_from and f"weights from {listing.weights_from}"
    if all(pair.weight is None for pair in listing.pairs):
        origin = "each pair weighs 1"
    counts = f"{_count(len(weights), 'weighted pair')}, of total {sum(weights.values()):.10g}"
    return weights, _summary(source, format, listing, origin, counts)


def _weights(
    source: Source,
    format: str,
    listing: Listing,
    options: ReadOptions,
    graph: nx.Graph,
    vertex: dict[str, Vertex],
) -> dict[tuple[Vertex, Vertex], float]:
    """One weight for each pair of distinct vertices, in the graph's order, unless it is 0."""
    if listing.no_weights:
        raise listing.no_weights
    order = list(graph)
    index = {v: k for k, v in enumerate(order)}
    place = {label: index[v] for label, v in vertex.items()}
    pairs = [pair for pair in listing.pairs if place[pair.first] != place[pair.second]]
    listed = WeightedPairs(
        np.array([place[pair.first] for pair in pairs], np.int32),
        np.array([place[pair.second] for pair in pairs], np.int32),
        parse_weights(source, pairs, listing.decimal, options.decimal),
    )
    rule = options.repeated or ("once" if format == "matrix" else None)
    if repeat := listed.doubtful_repeat(rule):
        earlier, later = (pairs[k] for k in repeat)
        there = f"on line {earlier.line}" if earlier.line else "elsewhere"
        agree = not listed.doubtful_repeat("once")
        offers = ", ".join(f'repeated="{name}"' for name in RULES if agree or name != "once")
        raise source.error(
            later.line,
            f"the pair {later.first!r}, {later.second!r} weighs {later.weight or 1} here and "
            f"{earlier.weight or 1} {there}. Say how to combine a pair's weights, with {offers}",
        )
    return {
        (order[i], order[j]): int(w) if w.is_integer() and abs(w) < 2**53 else float(w)
        for i, j, w in zip(*listed.merged(rule), strict=True)
        if w
    }


def _count(number: int, one: str, several: str = "") -> str:
    return f"{number:,} {one if number == 1 else several or one + 's'}"


def _summary(
    source: Source, format: str, listing: Listing, weights: str, counts: str
) -> FileSummary:
    sheet = source.sheet and f"sheet {source.sheet!r}"
    parts = filter(None, [sheet, FORMATS[format].title, listing.ends_from, weights])
    return FileSummary(f"{source.name} ({', '.join(parts)}): {counts}", listing.columns)
