"""Where an edge list's data begins: its titles, its header and its first edge."""

import re
from collections.abc import Container

from gcmc_teach.files.columns import is_automatic, names_ends, plain_name, position
from gcmc_teach.files.labels import is_integer
from gcmc_teach.files.listing import ReadOptions
from gcmc_teach.files.numbers import is_number, is_value
from gcmc_teach.files.rows import TOP, Row
from gcmc_teach.files.source import Source

_HEADING = re.compile(r"(?i)(?:\b|_)(?:name|id|label|code)$")


def _shape(label: str) -> str:
    """What numbered labels (v1, v2) or lettered ones (a, b) have in common."""
    if len(label) == 1 and label.isalpha():
        return "A" if label.isupper() else "a"
    return "0" if is_number(label) else re.sub(r"[0-9]+", "0", label)


def is_prose(label: str, others: set[str]) -> bool:
    """Whether a cell that stands alone is plainly unlike the labels of the edges."""
    if not others or label in others:
        return False
    if all(map(is_integer, others)):
        return not is_integer(label)
    return (
        not any(map(str.isalnum, label))
        or any(mark in label and not any(mark in other for other in others) for mark in " \t;,:")
        or (" " in label and len(label.split()) > max(len(other.split()) for other in others) + 1)
    )


def split_header(
    source: Source, rows: list[Row], mark: str, options: ReadOptions, known: Container[str] | None
) -> tuple[Row | None, list[Row]]:
    """The header, if any, and the rows of data. Titles are dropped.

    `mark` is the separator. `known` are the vertices of the graph, when the file holds its weights.
    """
    if options.header is False:
        return None, rows
    given = (options.source, options.target, options.weight)
    if names := [name for name in given if isinstance(name, str) and not name.isdecimal()]:
        for k, row in enumerate(rows[:TOP]):
            if len(row.cells) > 1 and all(position(row.cells, n) is not None for n in names):
                return _with_row_names(source, row, rows[k + 1 :]), rows[k + 1 :]
    ends = [int(k) for k in given[:2] if k is not None and str(k).isdecimal()] or [0, 1]
    top = next((k for k, row in enumerate(rows[:TOP]) if names_ends(row.cells)), 0)
    if top and _are_titles(rows[: top + 1], _labels(rows[top + 1 :], ends)):
        rows = rows[top:]
    start = next((k for k, row in enumerate(rows) if len(row.cells) > 1), None)
    if start is None:
        return None, rows
    lone, first, rest = rows[:start], rows[start], rows[start + 1 :]
    header = options.header or _is_header(first, rest, ends, mark, known)
    if header is None:
        cause = f"is {', '.join(first.cells)[:200]!r} a header or an edge?"
        raise source.error(first.line, f"{cause} Say header=True or header=False")
    if header:
        return _with_row_names(source, first, rest), rest
    lone = _lone_vertices(source, lone, _labels([first, *rest], ends)) if known is None else []
    return _in_comment(source, first, mark), [*lone, first, *rest]


def _labels(rows: list[Row], ends: list[int]) -> set[str]:
    return {cells[k] for _, cells in rows if len(cells) > max(ends) for k in ends}


def _are_titles(rows: list[Row], labels: set[str]) -> bool:
    """Whether the rows above a likely header, the last of `rows`, are unlike the edges below."""
    shapes = {_shape(label) for label in labels}
    if not labels or any(is_number(cell) or cell in labels for cell in rows[-1].cells):
        return False
    pairs = [cells[:2] for _, cells in rows[:-1] if len(cells) > 1]
    return not any(labels.intersection(pair) or {*map(_shape, pair)} <= shapes for pair in pairs)


def _is_header(
    row: Row, rest: list[Row], ends: list[int], mark: str, known: Container[str] | None
) -> bool | None:
    """None if the row could be a header as well as an edge."""
    cells, below = row.cells, _labels(rest, ends)
    labels = [cells[k] for k in ends if k < len(cells)]
    recurs = any(label in (below if known is None else known) for label in labels)
    sample = [other.cells for other in rest[:100] if len(other.cells) > 1]
    numeric = [
        cell
        for k, cell in enumerate(cells)
        if (column := [other[k] for other in sample if other[k:] and other[k]])
        and 2 * sum(map(is_number, column)) >= len(column)
    ]
    words_over_numbers = not all(map(is_value, numeric)) or "weight" in map(plain_name, cells[2:])
    weighted = any(cell and (is_value(cell) or cell[0] == "{") for cell in cells[2:])
    if not any(labels) or (is_automatic(cells) and not cells[0]):
        return True
    if below and cells == [str(k) for k in range(len(sample[0]))]:  # as pandas names its columns
        usual = len(cells) == 2 or (mark == " " and all(is_integer(o[-1]) for o in sample))
        return False if recurs and usual and len(cells) <= 3 else None
    if names_ends(cells):
        if words_over_numbers or not (recurs or (weighted and len(labels[0]) == 1)):
            return True
        # "u, v" is an edge among u, v and w, but may well head a graph on the whole alphabet.
        alike = {*map(_shape, labels)} <= {*map(_shape, below)} and not below & {"a", "A"}
        return False if (alike and known is None) or weighted else None
    if recurs:
        return "weight" in map(plain_name, cells[2:])
    if weighted:
        return None if words_over_numbers and known is None else False
    heading = all(map(_HEADING.search, labels)) or is_automatic(cells)
    if words_over_numbers or (heading and _shape(cells[0]) not in map(_shape, below)):
        return True
    return None if below and not all(map(is_number, labels)) else False


def _lone_vertices(source: Source, rows: list[Row], labels: set[str]) -> list[Row]:
    """The rows of one cell above the first edge, less the titles."""
    rows = [row for row in rows if not is_prose(row.cells[0], labels)]
    for line, (label,) in rows:
        if label not in labels and _shape(label) not in {*map(_shape, labels)} - {"0"}:
            raise source.error(
                line,
                f"is {label!r} a title or a vertex with no edges? Put '# ' before a title, or "
                "say header=False",
            )
    return rows


def _with_row_names(source: Source, top: Row, rows: list[Row]) -> Row:
    """R's write.table puts a quoted number before each row, and no name above them."""
    if not rows or any(len(row.cells) != len(top.cells) + 1 for row in rows):
        return top
    lines = source.text.split("\n")
    numbered = all(re.match(r'"\d+"', lines[row.line - 1]) for row in rows)
    return Row(top.line, ["", *top.cells]) if numbered else top


def _in_comment(source: Source, first: Row, mark: str) -> Row | None:
    """A header behind a "#", as numpy writes it. In plain text, "# edges from to" is a remark."""
    above = source.text.split("\n", first.line)[: first.line - 1]
    if not above or not (comment := re.match(r"(?:[#%] |(?=#\t))(.*)", above[-1])):
        return None
    cells = [cell.strip() for cell in comment[1].split(None if mark == " " else mark)]
    remark = mark == " " and len(cells) == 3 and plain_name(cells[0]) not in ("weight", "w", "id")
    heads = len(cells) == len(first.cells) and names_ends(cells) and not remark
    return Row(len(above), cells) if heads else None
