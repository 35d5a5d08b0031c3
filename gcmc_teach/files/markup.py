"""GML, GraphML and GEXF. networkx parses them; this adds line numbers and further checks."""

import io
import re
import warnings
from collections import defaultdict
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import ParseError, fromstring
from xml.parsers import expat

import networkx as nx

from gcmc_teach.files.columns import add_attributed
from gcmc_teach.files.labels import distinct, tidy
from gcmc_teach.files.listing import Listing, ReadOptions
from gcmc_teach.files.source import Source

_LINE = "gcmcline"
_GML_OPENING = re.compile(r'"[^"]*"|#.*|\n|\b(graph|node|edge)\s*\[')
# Numbers that networkx misreads or refuses: igraph's 1e-05, NaN and Inf, and numpy's own spelling.
_GML_NUMBER = re.compile(
    r'"[^"]*"|#.*|(?<=\s)(?:([+-]?\d+)(?=[eE][+-]?\d)|([+-]?(?:NaN|Inf)\b)|NP\.\w+\((\S+)\))'
)
_GEXF = "http://www.gexf.net/1.2draft"
# networkx lets these escape from a file that is well formed but has the wrong structure.
_MALFORMED = (nx.NetworkXError, ValueError, KeyError, TypeError, AttributeError, IndexError)


def _respelt(number: re.Match[str]) -> str:
    if number[3]:
        return f"{float(number[3]):.17e}".upper()
    return f"{number[1]}." if number[1] else number[2].upper() if number[2] else number[0]


def parse_gml(source: Source, options: ReadOptions) -> Listing:
    line = 1
    lines: dict[str, list[int]] = defaultdict(list)

    def annotate(match: re.Match[str]) -> str:
        nonlocal line
        start, line = line, line + match[0].count("\n")
        if not match[1]:
            return match[0]
        lines[match[1]].append(start)
        return match[0] + (" multigraph 1 " if match[1] == "graph" else f" {_LINE} {start} ")

    try:
        text = _GML_OPENING.sub(annotate, _GML_NUMBER.sub(_respelt, source.text))
        graph = nx.parse_gml([line.strip() for line in text.split("\n")], label=None)
    except (*_MALFORMED, RecursionError) as error:
        cause, place = str(error).split("\n")[0], None
        if at := re.search(r" at \((\d+), \d+\)", cause):
            cause, place = cause[: at.start()], min(int(at[1]), line)
        elif item := re.search(r"(node|edge) #(\d+)", cause):
            place = lines[item[1]][int(item[2])]
        elif twice := re.match(r"node id (\S+) is duplicated", cause):
            ids = list(re.finditer(rf"\bid\s+{re.escape(twice[1])}\b", source.text))
            place = source.line_at(ids[-1].start()) if ids else None
        raise source.error(place, f"not valid GML: {cause}") from None
    for node, data in graph.nodes.items():
        data["id"] = node
    return _listing(source, graph, distinct(dict(graph.nodes(data="label", default=""))), options)


def parse_graphml(source: Source, options: ReadOptions) -> Listing:
    graph = _parse_xml(source, "GraphML", _read_graphml)
    return _listing(source, graph, {node: tidy(node) for node in graph}, options)


def _read_graphml(text: str) -> nx.Graph:
    """networkx ignores the default of a key that is for all elements, as one with no `for` is."""
    text = re.sub(r"""(<key\b[^>]*?\s)for\s*=\s*["']all["']""", r"\1", text)
    text = re.sub(r"<key\b(?![^>]*\sfor\s*=)", '<key for="edge"', text)
    return nx.parse_graphml(text, force_multigraph=True)


def parse_gexf(source: Source, options: ReadOptions) -> Listing:
    graph = _parse_xml(source, "GEXF", _read_gexf)
    return _listing(source, graph, {node: tidy(node) for node in graph}, options)


def _read_gexf(text: str) -> nx.Graph:
    """networkx knows few of the format's namespaces, and applies none of its defaults."""
    text = re.sub(r"(<gexf\b[^>]*?)\sxmlns=(\"[^\"]*\"|'[^']*')", r"\1", text, count=1)
    text = text.replace("<gexf", f'<gexf xmlns="{_GEXF}"', 1)
    graph = nx.read_gexf(io.BytesIO(text.encode()))
    for _, data in graph.nodes.items():
        data["label"] = data.get("label") or ""
    defaults = {"weight": 1} if any("weight" in d for *_, d in graph.edges(data=True)) else {}
    for attribute in fromstring(text).iterfind(".//{*}attributes[@class='edge']/{*}attribute"):
        if (value := attribute.findtext("{*}default")) is not None:
            defaults[attribute.attrib["title"]] = value  # type: ignore[assignment]
    graph.graph["edge_default"] = defaults
    return graph


def _parse_xml(source: Source, format: str, parse: Callable[[str], nx.Graph]) -> nx.Graph:
    # The text is decoded already, and nothing may come before a declaration.
    text = re.sub(r"\A(\s*)<\?xml[^>]*\?>", lambda m: "\n" * m[0].count("\n"), source.text)
    nodes, edges = _outline(source, text)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about ports and untyped keys, which do no harm
            graph = parse(text)
    except (*_MALFORMED, ParseError) as error:
        value = re.search(r"'(.+)'$", str(error))
        at = re.search(rf'[>"]\s*{re.escape(value[1])}\s*[<"]', source.text) if value else None
        place = source.line_at(at.start()) if at else None
        raise source.error(place, f"not valid {format}: {error}") from None
    for node, line in nodes.items():
        if node not in graph:
            raise source.error(line, f"the node {node!r} is in a nested graph, which is not read")
        graph.nodes[node][_LINE] = line
    for u, v, data in graph.edges(data=True):
        places = edges[frozenset((u, v))]
        data.update({**graph.graph.get("edge_default", {}), **data})
        data[_LINE] = places.pop(0) if len(places) > 1 else places[0]
    return graph


def _outline(source: Source, text: str) -> tuple[dict[str, int], dict[frozenset[str], list[int]]]:
    """The lines of an XML file's nodes and edges, once they are seen to fit together."""
    nodes: dict[str, int] = {}
    edges: dict[frozenset[str], list[int]] = defaultdict(list)
    parser = expat.ParserCreate()
    graphs = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal graphs
        line, tag = parser.CurrentLineNumber, tag.rpartition(":")[2]
        for needed in {"node": ["id"], "edge": ["source", "target"]}.get(tag, []):
            if not attributes.get(needed, "").strip():
                raise source.error(line, f"the {tag} has no {needed}")
        if tag == "node":
            if (node := attributes["id"]) in nodes:
                raise source.error(line, f"the node {node!r} is already on line {nodes[node]}")
            nodes[node] = line
        elif tag == "edge":
            edges[frozenset((attributes["source"], attributes["target"]))].append(line)
        elif tag == "hyperedge":
            raise source.error(line, "hyperedges are not read")
        elif tag == "graph" and (graphs := graphs + 1) > 1:
            raise source.error(line, "a second or nested graph; a file may hold only one")

    def entity(*_: object) -> None:
        raise source.error(parser.CurrentLineNumber, "XML entity declarations are not read")

    parser.StartElementHandler, parser.EntityDeclHandler = start, entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        raise source.error(error.lineno, cause) from None
    if not graphs:
        raise source.error(1, "this XML holds no GraphML or GEXF graph")
    for ends, lines in edges.items():
        if unknown := sorted(end for end in ends if end not in nodes):
            raise source.error(lines[0], f"the edge ends at {unknown[0]!r}, which is not a node")
    return nodes, edges


def _listing(
    source: Source, graph: nx.Graph, labels: dict[Any, str], options: ReadOptions
) -> Listing:
    listing = Listing(directed=graph.is_directed())
    for node, data in graph.nodes.items():
        label, line = labels[node], data.pop(_LINE, 0)
        if label in listing.vertices:
            raise source.error(line, f"two nodes are named {label!r}")
        listing.vertices[label], listing.attributes[label] = line, data
    edges = [(d.pop(_LINE, 0), labels[u], labels[v], d) for u, v, d in graph.edges(data=True)]
    add_attributed(source, listing, sorted(edges, key=lambda edge: edge[0]), options.weight)
    return listing
