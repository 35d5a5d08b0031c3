"""Pajek's .net format."""

from gcmc_teach.files.labels import distinct
from gcmc_teach.files.listing import Listing, Pair, ReadOptions
from gcmc_teach.files.numbered import numbered_listing, whole
from gcmc_teach.files.numbers import is_value, is_zero
from gcmc_teach.files.rows import MAX_COLUMNS, check_size, words
from gcmc_teach.files.source import Source
from gcmc_teach.instance import Vertex

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


def parse_pajek(source: Source, options: ReadOptions) -> Listing:
    """networkx's parser loses a vertex with no line or a shared label, and a second section."""
    labels: dict[Vertex, str] = {}
    links: dict[bool, list[Pair]] = {True: [], False: []}  # arcs, and edges
    section, top, size, done = "", 0, 0, 0
    check_size(source, lines := source.text.split("\n"), " ", MAX_COLUMNS)
    for line, text in enumerate(lines, 1):
        if not (cells := words(text)) or cells[0].startswith("%"):
            continue
        if cells[0].startswith("*"):
            section, done = cells[0].lower(), 0
            if section == "*vertices" and not top:
                top, size = line, whole(source, line, [*cells, ""][1], "the number of vertices")
                labels = dict.fromkeys(numbered_listing(source, top, [size, 0], [], 2).vertices, "")
            elif section not in (_LINKS if top else ["*network"]):
                raise source.error(line, f"expected one network, with no {cells[0]} here")
            continue
        if not top:
            raise source.error(line, "expected '*Vertices' and their number")
        first, weights = cells[0], ["1"] * len(cells)
        if section == "*matrix":
            if len(cells) != size:
                raise source.error(line, f"the row has {len(cells)} values for {size} columns")
            first, weights, ends = str(done := done + 1), cells, list(map(str, labels))
        elif section in ("*edges", "*arcs"):
            ends, weights = [*cells, ""][1:2], [c for c in cells[2:3] if is_value(c)] or weights
        else:
            ends = [] if section == "*vertices" else cells[1:]
        u, *ends = (str(whole(source, line, c, "a vertex", size)) for c in [first, *ends])
        if section == "*vertices":
            labels[u] = [*cells, ""][1]
        links[not section.startswith("*edges")] += [
            Pair(line, u, v, weight)
            for v, weight in zip(ends, weights, strict=False)
            if section != "*matrix" or not is_zero(weight)
        ]
    arcs, edges = links[True], links[False]
    name = distinct(labels)
    if len(set(name.values())) < size or not top:
        raise source.error(top, "expected '*Vertices', and a different name for each")
    pairs = [Pair(line, name[u], name[v], w) for line, u, v, w in sorted(arcs + edges)]
    two_way = [Pair(line, name[u], name[v]) for line, u, v, _ in edges if arcs]
    numbers = {label: {"id": int(str(k))} for k, label in name.items() if label != k}
    return Listing(pairs, dict.fromkeys(name.values(), top), numbers, bool(arcs), two_way)
