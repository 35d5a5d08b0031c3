"""From text to rows of cells: the separator, quotes, comments and blank rows."""

import csv
import re
import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gcmc_teach.files.labels import tidy
from gcmc_teach.files.numbers import is_number
from gcmc_teach.files.source import FilePath, Source, load
from gcmc_teach.files.workbook import MAX_CELLS, Exact

#: How many rows from the top may be titles or the header.
TOP = 8
MAX_COLUMNS = 2_001
_SEPARATORS = "\t;,|"
_COMMENT = re.compile(r"\s*(?:[#%]+|//)(?:[\s=*-]|$)")
_RULE = re.compile(r"[-:]{6,}")  # under the header of a Markdown table
_QUOTED = re.compile(r'"[^"]*"')
# A word of a plain file: quoted, a dictionary or tuple as networkx writes it, or bare.
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\{.*\}|\([^()]*\)(?!\S)|#\s.*|\S+)')


class Row(NamedTuple):
    """The cells of a row, less the blank ones at its end."""

    line: int
    cells: list[str]


def read_rows(path: FilePath, encoding: str | None = None, sheet: str | None = None) -> list[Row]:
    """The rows of a table that a spreadsheet saved: text, .gz or .xlsx."""
    return split_rows(load(path, encoding, sheet))[0]


def split_rows(source: Source, separator: str | None = None) -> tuple[list[Row], str]:
    """The rows that hold anything, and the separator, which is " " for plain text."""
    lines = ["" if _COMMENT.match(line) else line for line in source.text.split("\n")]
    split: Iterable[tuple[int, list[str]]]
    if source.cells is not None and separator is None:
        separator = "\t"
        split = [(k + 1, cells) for k, cells in enumerate(source.cells) if lines[k]]
    else:
        if declared := re.fullmatch(r'"?sep=([^"])"?[;, ]*', lines[0], re.IGNORECASE):
            separator, lines[0] = separator or declared[1], ""
        separator = separator or _separator(source, lines)
        check_size(source, lines, separator, MAX_COLUMNS)
        lines = _without_missing(lines)
        plain = separator == " "
        split = enumerate(map(words, lines), 1) if plain else _delimited(source, lines, separator)
    rows, clean = [], str.strip if source.text.isascii() else tidy
    for line, cells in split:
        # Interned, a label that comes a thousand times is stored once.
        cells = [cell if isinstance(cell, Exact) else sys.intern(clean(cell)) for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (len(cells) > 1 and _RULE.fullmatch("".join(cells))):
            rows.append(Row(line, cells))
    rows = _without_comments(source, rows, lines, separator)
    if not rows:
        raise source.error(None, "the file holds only comments and blank rows")
    if any(row.cells[0] for row in rows):
        return rows, separator
    margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows)
    return [Row(line, cells[margin:]) for line, cells in rows], separator


def words(line: str) -> list[str]:
    cells = [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)]
    return cells[:-1] if cells and re.match(r"#\s", cells[-1]) else cells


def check_size(source: Source, lines: list[str], separator: str, columns: int) -> None:
    mark = None if separator == " " else separator
    widths = [len(line.split(mark, MAX_CELLS)) for line in lines if line]
    source.limit(max(widths, default=0), columns, "columns")
    source.limit(sum(widths), MAX_CELLS, "cells")


def _without_missing(lines: list[str]) -> list[str]:
    """R quotes all its text, and leaves a missing value bare. In other files NA is a label."""
    quoted = any('"' in line for line in lines[:TOP])
    bare = (re.sub(r'"[^"]*"|NA|TRUE|FALSE|\d[eE]', "", line) for line in lines)
    if not quoted or any(re.search(r"[^\W\d]", rest) for rest in bare):
        return lines
    return [re.sub(r'("[^"]*")|NA', lambda found: found[1] or '""', line) for line in lines]


def _delimited(source: Source, lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    # The csv module would take a stray space beside a quoted cell as part of the cell.
    mark = re.escape(separator)
    space = rf"[^\S{mark}]*"
    padded = re.compile(rf'(^|{mark}){space}("(?:[^"]|"")*"){space}(?={mark}|$)')
    trimmed = ((padded.sub(r"\1\2", line) if '"' in line else line) + "\n" for line in lines)
    reader = csv.reader(trimmed, delimiter=separator, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(line, f"a quotation mark is unmatched or misplaced ({error})") from None


def _separator(source: Source, lines: list[str]) -> str:
    """The one of tab, semicolon, comma and bar that splits most rows, or else white space."""
    filled = [line for line in lines if line.strip(_SEPARATORS + " ")]
    step = len(filled) // 2000 + 1
    sample = [_QUOTED.sub("q", line[:500]).strip(" ") for line in filled[:20] + filled[20::step]]
    split = {
        mark: sum(sum(bool(cell.strip()) for cell in line.split(mark)) > 1 for line in sample)
        for mark in _SEPARATORS
    }
    if any(re.search(r"[,;] *\t", line) for line in sample):
        split["\t"] = 0
    most = max(split.values())
    if not most:
        return next((mark for mark in _SEPARATORS if any(mark in line for line in sample)), " ")
    rivals = [mark for mark in _SEPARATORS if 2 * split[mark] > most]
    best = ["\t"] if "\t" in rivals else [mark for mark in rivals if split[mark] == most]
    # The comma of "1,5" or "Doe, J" may be inside a cell, so it decides nothing.
    if len(rivals) > 1 and not any(re.search(r"\D,[^ ]|,[^\d ]", line) for line in sample):
        best = [mark for mark in best if mark != ","]
    if len(best) != 1:
        offers = " or ".join(f'separator="{mark}"' for mark in rivals)
        raise source.error(None, f"cannot tell what separates the cells; say {offers}")
    (mark,) = best
    plain = [words(line) for line in sample]
    if mark == "\t":
        # Tabs and spaces mixed, or tabs doubled to line up the columns.
        tabs = {line.rstrip().count("\t") for line in sample}
        even = len({len(row) for row in plain}) == 1 and len(plain[0]) <= 3
        spaced = even and len(tabs) > 1 and not any(line[0] == "\t" for line in sample)
        return " " if spaced else mark
    if source.suffix != ".csv" and sum(len(row) > 1 for row in plain) >= 2 * split[mark] + 1:
        return " "
    # In "a b 1,5" and in networkx's "(0, 1) (0, 2) {}", the commas are inside the cells.
    holders = [(k, word, row) for row in plain for k, word in enumerate(row) if mark in word]
    inside = all(
        len(row) > 1
        and (word[0] + word[-1] in ("()", "{}") or (len(row) > 2 and k and is_number(word)))
        for k, word, row in holders
    )
    return " " if inside else mark


def _without_comments(
    source: Source, rows: list[Row], lines: list[str], separator: str
) -> list[Row]:
    """Drop lines such as "#note", unless the file has labels that begin that way."""
    labelled = {cell[0] for row in rows for cell in row.cells[1:2] if cell}
    kept: list[Row] = []
    for row in rows:
        start = lines[row.line - 1].lstrip()[:1]
        if start not in ("#", "%") or start in labelled:
            kept.append(row)
        elif separator != " " and len(row.cells) > 1:
            if kept or any(map(is_number, row.cells)):
                raise source.error(
                    row.line,
                    f"is {row.cells[0]!r} a comment or a vertex? Put a space after the {start} "
                    "of a comment, or quotation marks round a label",
                )
            kept.append(row)
    return kept
