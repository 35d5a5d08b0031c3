"""The formats that number vertices from 1: PACE, DIMACS, rudy and Matrix Market."""

import io
import re

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.files.listing import MAX_VERTICES, Listing, Pair, ReadOptions
from gcmc_teach.files.numbers import is_zero
from gcmc_teach.files.rows import Row, check_size
from gcmc_teach.files.source import Source
from gcmc_teach.files.workbook import as_text
from gcmc_teach.instance import Vertex


def _records(source: Source, comments: str = "cC#") -> list[Row]:
    check_size(source, lines := source.text.split("\n"), " ", MAX_VERTICES)
    rows = (Row(line, text.split()) for line, text in enumerate(lines, 1))
    return [row for row in rows if row.cells and row.cells[0][0] not in comments]


def whole(source: Source, line: int, word: str, what: str, most: int | None = None) -> int:
    if not re.fullmatch(r"[0-9]{1,100}", word):
        raise source.error(line, f"{what} must be a whole number, not {word[:40]!r}")
    if most is not None and not 1 <= int(word) <= most:
        raise source.error(line, f"{what} must be between 1 and {most}, not {word}")
    return int(word)


def _header(source: Source, form: str) -> tuple[int, list[int], list[Row]]:
    """The header's line and counts, and the other rows. It may stand anywhere in the file."""
    rows, parts = _records(source), form.split()
    found = [row for row in rows if row.cells[0].lower() == parts[0]]
    if not found:
        raise source.error(rows[0].line if rows else 1, f"the line '{form}' is missing")
    if len(found) > 1:
        cause = f"a second '{parts[0]}' line; the first is line {found[0].line}"
        raise source.error(found[1].line, cause)
    line, cells = found[0]
    if len(cells) != len(parts) or cells[1].lower() not in parts[1].split("|"):
        raise source.error(line, f"expected '{form}', not {' '.join(cells)!r}")
    counts = [whole(source, line, c, w) for c, w in zip(cells[2:], parts[2:], strict=True)]
    return line, counts, [row for row in rows if row.line != line]


def numbered_listing(
    source: Source, top: int, counts: list[int], rows: list[Row], width: int
) -> Listing:
    size, edges = counts
    source.limit(size, MAX_VERTICES, "vertices", top)
    pairs = []
    for line, cells in rows:
        if len(cells) != width:
            expected = "two vertices" if width == 2 else "two vertices and a weight"
            raise source.error(line, f"expected {expected}, not {' '.join(cells)!r}")
        u, v = (str(whole(source, line, cell, "a vertex", size)) for cell in cells[:2])
        pairs.append(Pair(line, u, v, cells[2] if width == 3 else None))
    if len(pairs) != edges:
        raise source.error(top, f"the header claims {edges} edges, but the file has {len(pairs)}")
    return Listing(pairs, {str(v): top for v in range(1, size + 1)})


def parse_gr(source: Source, options: ReadOptions) -> Listing:
    return numbered_listing(source, *_header(source, "p tw|td|ds|vc|cep VERTICES EDGES"), width=2)


def parse_dimacs(source: Source, options: ReadOptions) -> Listing:
    top, (size, count), rows = _header(source, "p edge|edges|col|sp|max VERTICES EDGES")
    rows = [row for row in rows if row.cells[0] != "n"]  # these describe a vertex
    for line, (kind, *_) in rows:
        if kind not in ("e", "a") or kind != rows[0].cells[0]:
            raise source.error(line, f"expected all edges 'e' or all arcs 'a', not {kind!r}")
    pairs = [Row(line, cells[1:]) for line, cells in rows]
    if count == len({frozenset(row.cells[:2]) for row in pairs}):
        count = len(pairs)  # some files list each edge both ways, and count it once
    width = 3 if pairs and len(pairs[0].cells) > 2 else 2
    listing = numbered_listing(source, top, [size, count], pairs, width)
    listing.directed = True if rows and rows[0].cells[0] == "a" else None
    return listing


def parse_mtx(source: Source, options: ReadOptions) -> Listing:
    """A square matrix in the Matrix Market format. scipy takes "1,5" for 1, so look first."""
    from scipy.io import mminfo, mmread

    text = source.text.replace("\xa0", " ").lstrip().lstrip("%")  # some banners have one %
    data, rows = f"%%{text}\n".encode(), _records(source, "%")
    try:
        size, columns, count, layout, field, symmetry = mminfo(io.BytesIO(data))
        top = rows.pop(0).line
        if size != columns or field == "complex" or symmetry not in ("general", "symmetric"):
            raise ValueError(f"it is {size} by {columns}, {field} and {symmetry}")
        if layout == "array":
            if len(rows) != (size * size if symmetry == "general" else size * (size + 1) // 2):
                raise ValueError(f"{len(rows)} entries do not fill {size} rows")
            for _, cells in rows:
                (int if field == "integer" else float)(" ".join(cells))
            entries = mmread(io.BytesIO(data)).tolist() if size else []
            cell = [(i, j, w) for i, row in enumerate(entries, 1) for j, w in enumerate(row, 1)]
            rows = [Row(0, [str(i), str(j), as_text(w)]) for i, j, w in cell if w]
            count = len(rows)
    except (ValueError, OverflowError, IndexError) as error:
        cause = f"not a square Matrix Market matrix of real numbers: {error}"
        raise source.error(None, cause) from None
    listing = numbered_listing(source, top, [size, count], rows, 2 if field == "pattern" else 3)
    listing.pairs = [pair for pair in listing.pairs if not is_zero(pair.weight or "1")]
    listing.directed = False if symmetry == "symmetric" else None
    return listing


def is_rudy(rows: list[Row]) -> bool:
    """Whether the rows are two counts, and then triples that begin with two numbers."""
    (_, counts), *rest = rows
    if len(counts) != 2 or not all(map(str.isdecimal, counts)):
        return False
    triples = sum(len(row.cells) == 3 and row.cells[0].isdecimal() for row in rest)
    return 2 * triples > len(rest)


def parse_rudy(source: Source, rows: list[Row]) -> Listing:
    (line, cells), *rest = rows
    if len(cells) != 2:
        raise source.error(line, f"expected 'VERTICES EDGES', not {' '.join(cells)!r}")
    counts = [whole(source, line, cell, "a count") for cell in cells]
    return numbered_listing(source, line, counts, rest, width=3)


def parse_td(source: Source, graph: nx.Graph, vertices: list[Vertex]) -> TreeDecomposition:
    """A valid decomposition of `graph`, whose vertex number k is `vertices[k - 1]`."""
    top, (count, largest, size), rows = _header(source, "s td BAGS LARGEST_BAG VERTICES")
    if size != len(vertices):
        cause = f"the header claims {size} vertices, but the graph has {len(vertices)}"
        raise source.error(top, cause)
    bags: dict[Vertex, set[Vertex]] = {}
    lines: dict[Vertex, int] = {}
    edges = []
    joined = nx.utils.UnionFind()
    for line, cells in rows:
        if cells[0].lower() == "b" and len(cells) > 1:
            node = whole(source, line, cells[1], "a bag's number", count)
            if lines.setdefault(node, line) != line:
                raise source.error(line, f"bag {node} is already on line {lines[node]}")
            bags[node] = {vertices[whole(source, line, c, "a vertex", size) - 1] for c in cells[2:]}
        elif len(cells) == 2:
            a, b = (whole(source, line, cell, "a bag's number", count) for cell in cells)
            if joined[a] == joined[b]:
                raise source.error(line, f"not a tree: joining bags {a} and {b} closes a cycle")
            joined.union(a, b)
            edges.append((a, b))
        else:
            cause = f"expected 'b BAG VERTEX...' or two bags to join, not {' '.join(cells)!r}"
            raise source.error(line, cause)
    if len(bags) != count:
        raise source.error(top, f"the header claims {count} bags, but the file has {len(bags)}")
    if (found := max(map(len, bags.values()), default=0)) != largest:
        cause = f"the header claims a largest bag of {largest} vertices, but it has {found}"
        raise source.error(top, cause)
    for other, line in lines.items():
        if joined[other] != joined[1]:
            raise source.error(line, f"not a tree: no path joins bag {other} to bag 1")
    root = None
    if marked := re.search(r"^\s*c\s+root\s+(\S+)\s*$", source.text, re.MULTILINE):
        root = int(marked[1]) if marked[1] in map(str, bags) else None
    tree = TreeDecomposition.from_edges({k: bags[k] for k in range(1, count + 1)}, edges, root)
    if violation := tree.violation(graph):
        holders = [lines[node] for node, bag in bags.items() if violation.witness in bag]
        cause = f"not a tree decomposition of the graph ({violation})"
        raise source.error(holders[-1] if holders else None, cause)
    return tree
