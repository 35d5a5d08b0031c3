"""Matrices, with or without labels on their rows and columns."""

from collections import Counter

from gcmc_teach.files.columns import is_automatic, names_ends
from gcmc_teach.files.labels import is_integer
from gcmc_teach.files.listing import MAX_EDGES, Listing, Pair
from gcmc_teach.files.numbers import is_number, is_zero
from gcmc_teach.files.rows import TOP, Row
from gcmc_teach.files.source import Source

_BLANKS = {"", "-", "–", "—"}


def _column_labels(rows: list[Row], top: int) -> list[str] | None:
    """The labels of the rows below row `top`, in its order, if it names each in any case."""
    cells, count = rows[top].cells, len(rows) - top - 1
    if not count or len(cells) not in (count, count + 1):
        return None
    labels, sides = cells[-count:], {row.cells[0] for row in rows[top + 1 :]}
    if set(labels) != sides:
        spelt = {side.casefold(): side for side in sides}
        labels = [spelt.get(label.casefold(), label) for label in labels]
    return labels if set(labels) == sides else None


def _heads_matrix(rows: list[Row], top: int) -> bool:
    cells, body = rows[top].cells, [row.cells for row in rows[top + 1 : top + 4]]
    count = len(_column_labels(rows, top) or ())
    if count < 3 and any(len(row.cells) > 1 for row in rows[:top]):
        return False
    if not cells[0]:
        # A blank corner, unless it is the index that pandas or R puts before an edge list.
        numbers = [is_number(cell) for row in body for cell in row[1:] if cell]
        named = is_automatic(cells) or not any(map(is_number, cells))
        indexed = names_ends(cells) or (named and all(is_integer(row[0]) for row in body))
        numeric = len(cells) > 2 and bool(cells[1]) and any(numbers) and all(numbers)
        return count > 0 or (numeric and not indexed)
    if count == len(cells):
        return count > 3 or (count > 1 and any(len(row) > count for row in body))
    # With a number in the corner, the first row and column may as well be values.
    return not is_number(cells[0]) and (count > 2 or (count == 2 and not is_number(cells[2])))


def find_matrix(rows: list[Row]) -> int | None:
    """Which row holds the column labels, or None if this is no matrix."""
    for top, (_, cells) in enumerate(rows[:TOP]):
        if _heads_matrix(rows, top):
            return top
        if len(cells) > 2 and is_number(cells[2]):
            break
    return None


def is_square(rows: list[Row]) -> bool:
    """Whether the rows are a square of numbers, with no labels."""
    square = all(len(cells) == len(rows) for _, cells in rows)
    return square and all(map(is_number, {cell for _, cells in rows for cell in cells}))


def with_labels(rows: list[Row], certain: bool, header: bool | None) -> list[Row]:
    """Label the rows of a square of numbers: as its header does, or else from 0.

    Unless it is `certain` to be a matrix, it needs the header, symmetry and four rows.
    """
    (line, labels), body = rows[0], rows[1:]
    if certain and not header and is_square(rows):
        labels, body = [str(k) for k in range(len(rows))], rows
    elif len(labels) != len(body) or "" in labels or not is_square(body):
        return rows
    table = [tuple(cells) for _, cells in body]
    if not certain and (len(table) < 4 or table != list(zip(*table, strict=True))):
        return rows
    named = zip(labels, body, strict=True)
    return [Row(line, ["", *labels]), *(Row(k, [name, *cells]) for name, (k, cells) in named)]


def parse_matrix(source: Source, rows: list[Row], plain: bool) -> Listing:
    """Every cell that holds a number, zeros included, as a pair (row, column)."""
    top = find_matrix(rows) or next((k for k, row in enumerate(rows) if len(row.cells) > 1), 0)
    heading, body = rows[top], rows[top + 1 :]
    cornerless = bool(body) and heading.cells[0] == body[0].cells[0]
    labels = _column_labels(rows, top) or heading.cells[0 if cornerless else 1 :]
    if "" in labels:
        raise source.error(heading.line, "a column of the matrix has no label")
    for label, count in Counter(labels).items():
        if count > 1:
            raise source.error(heading.line, f"{count} columns have the label {label!r}")
    listing = Listing(vertices=dict.fromkeys(labels, heading.line))
    seen: dict[str, int] = {}
    for k, (line, (label, *cells)) in enumerate(body):
        if label not in listing.vertices:
            raise source.error(line, f"the row {label!r} has no column of the same label")
        if seen.setdefault(label, line) != line:
            raise source.error(line, f"the row {label!r} is already on line {seen[label]}")
        # White space cannot mark a blank cell, so a short row must end at the diagonal.
        if len(cells) > len(labels) or (plain and len(cells) not in (len(labels), k, k + 1)):
            cause = f"the row {label!r} has {len(cells)} values for {len(labels)} columns"
            raise source.error(line, cause)
        listing.pairs += [
            Pair(line, label, column, cell)
            for column, cell in zip(labels, cells, strict=False)
            if cell not in _BLANKS and (column != label or is_number(cell))
        ]
    if missing := [label for label in labels if label not in seen]:
        raise source.error(heading.line, f"the column {missing[0]!r} has no row of the same label")
    return listing


def drop_empty_triangle(listing: Listing) -> None:
    """A triangle that holds only zeros is filler, and contradicts nothing in the other one."""
    place = {label: k for k, label in enumerate(listing.vertices)}
    upper = [pair for pair in listing.pairs if place[pair.first] < place[pair.second]]
    lower = [pair for pair in listing.pairs if place[pair.first] > place[pair.second]]
    for filler, kept in ((lower, upper), (upper, lower)):
        if all(is_zero(pair.weight or "") for pair in filler):
            listing.pairs = kept
            return


def keep_edges(source: Source, listing: Listing, symmetric: bool) -> None:
    """Leave the cells of an adjacency matrix that are not 0."""
    entries = {pair.weight or "": pair.line for pair in reversed(listing.pairs)}
    for entry, line in reversed(entries.items()):
        if not is_number(entry):
            raise source.error(line, f"the entry {entry!r} is not a number")
    zeros = set(filter(is_zero, entries))
    if symmetric:
        drop_empty_triangle(listing)
    cells, listing.pairs = listing.pairs, [p for p in listing.pairs if p.weight not in zeros]
    source.limit(len(listing.pairs), MAX_EDGES, "entries other than 0")
    mirrored = {(pair.second, pair.first): pair for pair in listing.pairs if symmetric}
    for line, v, u, cell in cells:
        if cell in zeros and (other := mirrored.get((v, u))):
            raise source.error(
                other.line,
                f"the matrix is not symmetric: {u!r}, {v!r} is {other.weight} here and 0 on line "
                f"{line}. If these are arcs, say directed=True; if each makes an edge, "
                'say repeated="sum"',
            )
