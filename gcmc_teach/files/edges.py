"""Edge lists: a pair of vertices on each row, and perhaps its weight."""

import ast
from collections.abc import Container
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.files.columns import AttributedEdge, add_attributed, ask, find_columns, names_ends
from gcmc_teach.files.headers import is_prose, split_header
from gcmc_teach.files.labels import is_integer
from gcmc_teach.files.listing import MAX_VERTICES, Listing, Pair, ReadOptions
from gcmc_teach.files.numbers import is_number, is_placeholder, is_value
from gcmc_teach.files.rows import Row
from gcmc_teach.files.source import Source


def parse_edges(
    source: Source, rows: list[Row], mark: str, options: ReadOptions, known: Container[str] | None
) -> Listing:
    """The pairs of an edge list. `known` are the graph's vertices, if the file holds weights."""
    if all(len(row.cells) == 1 for row in rows) and known is None:
        labels = {cells[0]: line for line, cells in rows[bool(options.header) :]}
        if labels and (
            options.format or (len(labels) == len(rows) and all(map(is_integer, labels)))
        ):
            return Listing(vertices=labels)
        cause = 'no row holds a pair. Give separator=, or for a list of vertices, format="edges"'
        raise source.error(rows[0].line, cause)
    rows = [_rejoined(row, mark) for row in rows] if "{" in source.text else rows
    attributed = any(row.cells[2].startswith("{") for row in rows if len(row.cells) == 3)
    of_columns = options._replace(weight=None) if attributed else options
    head, rows = split_header(source, rows, mark, of_columns, known)
    widest = max(rows, key=lambda row: len(row.cells), default=Row(0, []))
    named = head is not None and names_ends(head.cells)
    # The words of a title in a plain file name no columns.
    top = head if head and (named or mark != " " or len(head.cells) == len(widest.cells)) else None
    if len(widest.cells) < 2 and not (named and rows and known is None):
        cause = "no row holds a pair of vertices" if rows else "there are no rows under the header"
        raise source.error((head or rows[0]).line, cause)
    named = named or options.source is not None
    if top is None:
        _check_even(source, rows)
    heading = top or Row(widest.line, [""] * len(widest.cells))
    width, listing = len(heading.cells), Listing()
    if len(widest.cells) > width:
        raise source.error(
            widest.line,
            f"{len(widest.cells)} cells, where the header has {width}. A label or a number that "
            "holds the separator needs quotation marks, and every column needs a name",
        )
    i, j, k = find_columns(source, heading, rows, of_columns)
    if isinstance(k, InputError):
        listing.no_weights, k = k, None
    names = [c if is_value(name) else repr(name) for c, name in enumerate(heading.cells)]
    listing.columns, listing.ends_from = (i, j, k), f"columns {names[i]} and {names[j]}"
    listing.weights_from = "" if k is None or attributed else f"column {names[k]}"
    edges: list[AttributedEdge] = []
    for line, cells in rows:
        if top and cells == top.cells and (len(cells) > 2 or len(cells[0]) > 1):
            continue  # files that were joined repeat their header
        padded = cells + [""] * (width - len(cells))
        first, second, weight = padded[i], padded[j], None if k is None else padded[k]
        if not (first and second):
            if weight or not (padded[min(i, j)] or "parent" in "".join(heading.cells).lower()):
                raise source.error(line, "a vertex is missing")
            listing.vertices.setdefault(first or second, line)
        elif attributed:
            edges.append((line, first, second, _attributes(source, line, weight or "{}")))
        elif weight and not named and not is_value(weight):
            cause = f"{weight!r} is not a number, and a label with a space needs quotation marks"
            raise ask(source, Row(line, top.cells if top else cells), cause)
        else:
            listing.pairs.append(Pair(line, first, second, weight))
    if attributed:
        add_attributed(source, listing, edges, options.weight)
    _check_labels(source, listing, known)
    if head and known is None:
        _add_counted(source, head, listing)
    return listing


def _rejoined(row: Row, mark: str) -> Row:
    """networkx does not quote an edge's dictionary, so the separator may have split it."""
    line, cells = row
    if len(cells) > 3 and cells[2].startswith("{"):
        return Row(line, [*cells[:2], mark.join(cells[2:])])
    return row


def _attributes(source: Source, line: int, text: str) -> dict[str, Any]:
    """The dictionary that `networkx.write_edgelist` puts after an edge. Nothing in it is run."""

    def value(node: Any) -> Any:
        if isinstance(node, ast.Call) and ast.unparse(node.func).startswith(("np.", "Decimal")):
            node = node.args[0] if node.args else node
        try:
            return ast.literal_eval(node)
        except ValueError:
            return ast.unparse(node)

    try:
        tree: Any = ast.parse(text, mode="eval").body
        return {str(value(k)): value(v) for k, v in zip(tree.keys, tree.values, strict=True)}
    except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
        raise source.error(line, f"cannot read the attributes {text[:200]}") from None


def _check_even(source: Source, rows: list[Row]) -> None:
    pairs = [row for row in rows if len(row.cells) > 1]
    for line, cells in pairs:
        if len(cells) != len(pairs[0].cells):  # an adjacency list would lose edges
            raise source.error(
                line,
                f"{len(cells)} cells, but line {pairs[0].line} has {len(pairs[0].cells)}; give "
                "every pair a weight, or none, and quote a label that holds the separator",
            )


def _check_labels(source: Source, listing: Listing, known: Container[str] | None) -> None:
    """Refuse a note that would become a vertex, and a missing value that would."""
    labels = {label for pair in listing.pairs for label in pair[1:3]}
    for label, line in listing.vertices.items():
        if not label or (label not in (known or ()) and is_prose(label, labels)):
            raise source.error(
                line,
                f"{label!r} is neither an edge nor like the other vertices. Put '# ' before a "
                "note, or list a vertex with no edges as a pair with itself",
            )
    odd = {label for label in labels if not is_number(label)}
    if odd != labels and all(map(is_placeholder, odd)):
        for line, *ends, _ in listing.pairs:
            for label in odd.intersection(ends):
                if label not in (known or ()):
                    raise source.error(line, f"a vertex is missing: {label!r} stands in its place")


def _add_counted(source: Source, head: Row, listing: Listing) -> None:
    """A header that counts vertices and edges declares the vertices that no edge names."""
    if len(head.cells) != 2 or not all(map(is_integer, head.cells)):
        return
    size, count = map(int, head.cells)
    labels = {label for pair in listing.pairs for label in pair[1:3]}
    if count == len(listing.pairs) and all(map(is_integer, labels)):
        source.limit(size, MAX_VERTICES, "vertices", head.line)
        numbers = [str(k + ("0" not in labels)) for k in range(size)]
        if labels <= set(numbers):
            end = listing.pairs[-1].line + 1 if listing.pairs else head.line
            listing.vertices |= {label: end for label in numbers if label not in labels}
