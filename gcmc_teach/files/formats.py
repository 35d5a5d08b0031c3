"""Tell a file's format, and refuse the formats that would pass for an edge list."""

import re
from collections.abc import Callable, Container
from typing import NamedTuple

from gcmc_teach.errors import InputError
from gcmc_teach.files.columns import is_automatic, names_ends
from gcmc_teach.files.edges import parse_edges
from gcmc_teach.files.labels import is_integer
from gcmc_teach.files.listing import MAX_EDGES, MAX_VERTICES, Listing, ReadOptions
from gcmc_teach.files.markup import parse_gexf, parse_gml, parse_graphml
from gcmc_teach.files.matrix import find_matrix, is_square, parse_matrix, with_labels
from gcmc_teach.files.node_link import parse_json
from gcmc_teach.files.numbered import is_rudy, parse_dimacs, parse_gr, parse_mtx, parse_rudy
from gcmc_teach.files.numbers import is_number
from gcmc_teach.files.pajek import parse_pajek
from gcmc_teach.files.rows import Row, split_rows
from gcmc_teach.files.source import Source
from gcmc_teach.instance.pairs import RULES


class Format(NamedTuple):
    title: str
    suffixes: str = ""
    #: A pattern that is found near the start of such a file.
    signature: str = "(?!)"
    #: None for a table.
    parse: Callable[[Source, ReadOptions], Listing] | None = None


FORMATS = {
    "edges": Format("edge list"),
    "matrix": Format("matrix"),
    "rudy": Format("rudy", ".rudy .mc"),
    "gexf": Format("GEXF", ".gexf", r"<gexf\b", parse_gexf),
    "graphml": Format("GraphML", ".graphml", r"\A\s*<(?:\?xml|graphml|!--)", parse_graphml),
    "json": Format("node-link JSON", ".json .cyjs", r'\A\s*(?:\{\s*"|\[\s*\{)', parse_json),
    "gml": Format("GML", ".gml", r"^[ \t]*graph\s*\[", parse_gml),
    "mtx": Format("Matrix Market", ".mtx", r"\A\s*%%?MatrixMarket", parse_mtx),
    "pajek": Format("Pajek", ".net", r"(?i)^[ \t]*\*vertices\s+\d", parse_pajek),
    "dimacs": Format(
        "DIMACS", ".col .dimacs", r"^p\s+(?:edges?|col|sp|max)\s+\d+\s+\d", parse_dimacs
    ),
    "gr": Format("PACE", ".gr", r"^[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$", parse_gr),
}
_FOREIGN = (
    Format("a tree decomposition", ".td", r"^s td \d+ \d+ \d+"),
    Format("in the DOT language", ".dot .gv", r"^\s*(?:strict\s+)?(?:di)?graph\b[^,\t\n]*\{"),
    Format("an adjacency list", ".adjlist", r"\A(?:\w+:(?:[ \t].*)?\n){2}"),
    Format(
        "in the LGL format", ".lgl", r"\A# (\S+)\n(?:(?!\1\s)\S.*\n)*?([^#\s]\S*).*\n# \2\n(?!\2\s)"
    ),
    Format("in Cytoscape's SIF format", ".sif", r"\A\S+[ \t](?:pp|pd|interacts with)[ \t]\S"),
    Format("a GeoDa file", ".gal .gwt", r"\A0 \d+ [^\d\s]\S* \S+ *\n|\A\d+\n\S+ 1\n\S+\n\S+ \d+\n"),
    Format("a bipartite KONECT file", "", r"\A% bip \w+$"),
    Format("in the GDF format", ".gdf", r"\Anodedef>"),
    Format("in UCINET's DL or VNA format", ".dl .vna", r"(?i)\A\s*(?:dl\b[\s,]+n\w*\s*=|\*node )"),
    Format("in LEDA's format", ".gw", r"^LEDA\.GRAPH"),
    Format("in a TSPLIB or STP format", ".tsp .stp", r"^(?:DIMENSION\s*:|SECTION Graph)"),
    Format("in graph6 or sparse6 form", ".g6 .s6", r"\A>>(?:graph|sparse)6<<"),
    Format("a Mermaid diagram", ".mmd", r"\A(?:graph|flowchart) (?:TD|TB|LR)\b"),
    Format("HTML or YAML", ".html .yaml .yml", r"(?i)\A\s*<(?:!doctype|html|table)\b"),
)
#: These formats take some sixty times their size in memory.
_MARKUP, _MAX_MARKUP = ("gexf", "graphml", "json", "gml"), 20_000_000
# The edges of a program's printout: "(1, 2)", "[[1 2]", "1 -- 2", "1 {}".
_PRINTED = re.compile(r"[(\[{][^)\]}]*|\{.*\}|<?[-=]*>|--")


def parse(
    source: Source, options: ReadOptions, vertices: Container[str] | None
) -> tuple[str, Listing]:
    """The file's format, and what it lists. `vertices` are the graph's, for a file of weights."""
    _check(options)
    format = options.format or _declared(source)
    if format in _MARKUP:
        source.limit(len(source.text), _MAX_MARKUP, f"characters of {FORMATS[format].title}")
        for item, most in (("node", MAX_VERTICES), ("edge", MAX_EDGES)):
            source.limit(
                len(re.findall(rf"<{item}\b|\b{item}\s*\[", source.text)), most, f"{item}s"
            )
    elif vertices is None:
        source.limit(source.text.count("\n"), 2 * MAX_EDGES, "lines of a graph")
    if format and (parser := FORMATS[format].parse):
        listing = parser(source, options)
    else:
        format, listing = _parse_table(source, format, options, vertices)
    if options.source is not None and format not in ("edges", "json"):
        raise source.error(None, f"source= and target= do not apply to {FORMATS[format].title}")
    if options.weight is False and format != "matrix":
        listing.pairs = [pair._replace(weight=None) for pair in listing.pairs]
    elif options.weight is not None and not listing.weights_from:
        raise source.error(None, f"weight= does not apply to {FORMATS[format].title}")
    return format, listing


def _check(options: ReadOptions) -> None:
    for what, value, allowed in (
        ("format", options.format, FORMATS),
        ("decimal mark", options.decimal, ".,"),
        ("rule for repeated pairs", options.repeated, RULES),
    ):
        if value not in (None, *allowed):
            raise InputError(f"unknown {what} {value!r}; choose from {' '.join(allowed)}")
    if options.separator is not None and not re.fullmatch(r'[^"\r\n]', str(options.separator)):
        raise InputError(f"the separator must be one character, not {options.separator!r}")
    if (options.source is None) != (options.target is None):
        raise InputError("give both source= and target=, or neither")
    for column in (options.source, options.target, options.weight or None):
        if column is not None and not isinstance(column, str) and not str(column).isdecimal():
            raise InputError(f"a column is chosen by its name or number from 0, not by {column!r}")


def _declared(source: Source) -> str | None:
    """The format that the content shows, or else the suffix."""
    if source.sheet:
        return None
    start = re.sub(r"(?m)^c .*\n", "", source.text[:200_000])[:10_000]
    for name, format in FORMATS.items():
        if re.search(format.signature, start, re.MULTILINE):
            return name
    for name, format in FORMATS.items():
        if source.suffix in format.suffixes.split():
            return name
    for title, suffixes, signature, _ in _FOREIGN:
        if source.suffix in suffixes.split() or re.search(signature, start, re.MULTILINE):
            raise _foreign(source, title)
    return None


def _foreign(source: Source, title: str) -> InputError:
    advice = 'Save it as an edge list or GraphML, or if it is an edge list, say format="edges"'
    return source.error(None, f"the file seems to be {title}, which is not read here. {advice}")


def _parse_table(
    source: Source, format: str | None, options: ReadOptions, vertices: Container[str] | None
) -> tuple[str, Listing]:
    rows, mark = split_rows(source, options.separator)
    columns = options.source is not None or (
        options.weight is not None and options.weight is not False
    )
    inferred = format is None and not columns
    if inferred or format == "matrix":
        rows = with_labels(rows, not inferred, options.header)
    if inferred:
        if title := _lookalike(source, rows):
            raise _foreign(source, title)
        counted = mark in " \t" and not source.sheet and options.header is None
        if counted and is_rudy(rows):
            format = "rudy"
        elif (top := find_matrix(rows)) is not None:
            format, rows = "matrix", rows[top:]
        _refuse_ambiguous(source, rows, format, counted)
    if format in (None, "edges"):
        listing = parse_edges(source, rows, mark, options, vertices)
    else:
        try:
            matrix = format == "matrix"
            listing = (
                parse_matrix(source, rows, mark == " ") if matrix else parse_rudy(source, rows)
            )
        except InputError as error:
            advice = (
                f'. The format was taken to be "{format}"; for an edge list, say format="edges"'
            )
            raise InputError(f"{error}{advice * inferred}") from None
    listing.decimal = "," if mark == ";" else "."
    return format or "edges", listing


def _lookalike(source: Source, rows: list[Row]) -> str | None:
    """The format of a file that has no signature, and whose rows pass for edges."""
    table = [row.cells for row in rows]
    if all(any(map(_PRINTED.fullmatch, cells[:2])) for cells in table[1:3] or table) or any(
        cells[1].startswith("{") for cells in table[:9] if len(cells) == 2
    ):
        return "a program's printout of edges or neighbours"
    if divider := re.search(r"(?m)^#\s*$", source.text):
        line = source.line_at(divider.start())
        above = {cells[0]: cells for k, cells in rows if k < line}
        below = [cells for k, cells in rows if k > line]
        declared = len(above) + len(below) == len(rows) and any(c[1:] for c in above.values())
        if declared and all(cell in above for cells in below for cell in cells[:2]):
            return "in the Trivial Graph Format" if below else None
    counts = table[0]
    if len(counts) in (2, 3) and all(map(is_integer, counts)) and len(rows) <= int(counts[0]) + 1:
        # Line k after the counts lists the neighbours of vertex k, perhaps with weights.
        lines = [text for text in source.text.split("\n")[rows[0].line :] if text[:1] != "%"]
        step = 2 if counts[2:] else 1
        arcs = {(str(k), v) for k, text in enumerate(lines, 1) for v in text.split()[::step]}
        mutual = all(u != v and (v, u) in arcs for u, v in arcs)
        if arcs and len(arcs) == 2 * int(counts[1]) and mutual:
            return "in the METIS format"
    lone = {cells[0] for cells in table if len(cells) == 1}
    if lone and len({cells[0] for cells in table}) == len(table) and max(map(len, table)) > 2:
        # In an adjacency list every neighbour has a row of its own.
        firsts = {cells[0] for cells in table}
        if all(cell in firsts for cells in table for cell in cells):
            return "an adjacency list"
    return None


def _refuse_ambiguous(source: Source, rows: list[Row], format: str | None, counted: bool) -> None:
    """Ask about a table that has two readings. `counted` files may begin with two counts."""
    table = [row.cells for row in rows]
    size = len(table)
    if format == "matrix":
        diagonal = {"".join(cells[k : k + 1]) for k, cells in enumerate(table) if k}
        if size <= 4 and table[0][:2] == ["", "0"] and is_automatic(table[0]) and len(diagonal) > 1:
            cause = (
                'is this a matrix, or edges after an index? Say format="matrix" or format="edges"'
            )
            raise source.error(rows[0].line, cause)
        return
    if size == 4 and not any(map(is_number, table[0])) and not names_ends(table[0]):
        _refuse_ambiguous(source, rows[1:], None, False)  # a matrix may lack only its row labels
    if size > 2 and is_square(rows):
        mirrored = all(table[i][j] == table[j][i] for i in range(size) for j in range(i))
        if size > 3 or (mirrored and len({table[i][i] for i in range(size)}) == 1):
            raise source.error(
                rows[0].line,
                'this looks like a matrix with no labels on its rows. If so, say format="matrix"; '
                'if the rows are edges, say format="edges"',
            )
    if counted and all(len(cells) == 2 and all(map(is_integer, cells)) for cells in table):
        count, edges = map(int, table[0])
        if 0 < edges == size - 1 and all(int(c) <= count for cells in table[1:] for c in cells):
            raise source.error(
                rows[0].line,
                f"is '{count} {edges}' the numbers of vertices and edges, or an edge? Please say "
                "which, with header=True or header=False",
            )
