"""Which column of an edge list is which, and which attribute of an edge is its weight."""

import re
from collections.abc import Sequence
from itertools import permutations
from typing import Any

from gcmc_teach.errors import InputError
from gcmc_teach.files.labels import is_integer, tidy
from gcmc_teach.files.listing import Listing, Pair, ReadOptions
from gcmc_teach.files.numbers import is_number, is_placeholder
from gcmc_teach.files.rows import Row
from gcmc_teach.files.source import Source
from gcmc_teach.files.workbook import as_text

_INDEX_NAMES = {"", "id", "index", "no", "nr", "row", "edge", "edgeid", "unnamed0", "suid", "key"}
#: An attribute of such a name is the weight, if the edges carry no other number.
_WEIGHT_NAMES = {"weights", "w", "wt", "value", "cost", "distance", "length", "strength"}
_NOUNS = ("node", "vertex", "id", "name", "label")
#: The words in which the names of two ends differ. The last three need a stem, as in "bus1".
_ENDS = re.findall(
    r"(\w+)-(\w+)",
    "source-target src-dst src-dest src-tgt source-destination origin-destination from-to u-v i-j "
    "tail-head parent-child ego-alter start-end first-second before-after 1-2 a-b 0-1",
)
_END_WORDS = {word for pair in _ENDS for word in pair}
_OR_NONE = "If each pair weighs 1, say weight=False"

AttributedEdge = tuple[int, str, str, dict[str, Any]]


def plain_name(cell: object) -> str:
    """A column's name, less case, punctuation and a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", str(cell).casefold())


def _words(cell: str) -> list[str]:
    """The words of "from_bus", "FromNodeId", "sourceid" or "bus1"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"\(.*\)|\[.*\]", "", cell)).casefold()
    return re.findall(r"[^\W\d_]+|\d+", re.sub("|".join(_NOUNS), r" \g<0> ", spaced))


def is_automatic(cells: Sequence[str]) -> bool:
    """Whether these are the names that pandas, R and Excel give to columns that have none."""
    names = [plain_name(cell) for cell in cells[not cells[0] :]]
    return len(names) > 1 and any(
        names == [f"{stem}{k}" for k in range(start, start + len(names))]
        for stem, start in (("", 0), ("v", 1), ("x", 1), ("column", 1))
    )


def _named_pairs(cells: Sequence[str]) -> list[tuple[list[str], tuple[str, str], tuple[int, int]]]:
    """Columns whose names differ as two ends' do: the stem, the two words, and the columns."""
    words = [_words(cell[:100]) for cell in cells[:200]]
    marked = [(k, word) for k, name in enumerate(words) for word in name if word in _END_WORDS]
    found = []
    for (i, a), (j, b) in permutations(marked, 2):
        if (a, b) not in _ENDS or i == j:
            continue
        rests = [[w for w in words[k] if w != end] for k, end in ((i, a), (j, b))]
        stems = [[w for w in rest if w not in _NOUNS] for rest in rests]
        series = [chr(ord(b[0]) + 1) if w == b else w for w in words[j]] in words
        if stems[0] == stems[1] and ((a, b) not in _ENDS[-3:] or (all(rests) and not series)):
            found.append((rests[0] + rests[1], (a, b), (i, j)))
    return sorted(found, key=lambda pair: len(pair[0]))


def names_ends(cells: Sequence[str]) -> bool:
    """Whether the row has names for two ends. "Room A, Room B" is as likely to be an edge."""
    named = _named_pairs(cells)
    return any(words in _ENDS[:7] or set(rest) <= {*_NOUNS} for rest, words, _ in named)


def position(names: Sequence[str], wanted: str | int) -> int | None:
    """The column of that name, or else of that number."""
    if isinstance(wanted, str):
        for spell in (tidy, lambda name: tidy(name).casefold()):
            if spell(wanted) in (spelt := [spell(name) for name in names]):
                return spelt.index(spell(wanted))
    return int(wanted) if str(wanted).isdecimal() and int(wanted) < len(names) else None


def ask(source: Source, shown: Row, cause: str, options: str = "source= and target=") -> InputError:
    """An error that shows the columns, and the arguments that choose among them."""
    names = ", ".join(f"{k} {name[:40]!r}" for k, name in enumerate(shown.cells[:20]))
    more = ", ..." if len(shown.cells) > 20 else ""
    advice = f"The columns are {names}{more}; choose by name or number, with {options}"
    return source.error(shown.line, f"{cause}. {advice}")


def find_columns(
    source: Source, top: Row, rows: list[Row], options: ReadOptions
) -> tuple[int, int, int | InputError | None]:
    """The two ends under the header `top`, whose names may be blank, and the weight or a question.

    The weight is the column of that name, or the third of three whose ends are the first two.
    """
    names = [plain_name(cell) for cell in top.cells]
    pairs = [row.cells for row in rows if len(row.cells) > 1]
    table = [[row[k] if k < len(row) else "" for row in pairs] for k in range(len(names))]
    shown = top if any(top.cells) else Row(top.line, pairs[0])
    chosen: dict[str, int] = {}
    for option in ("source", "target", "weight"):
        if (wanted := getattr(options, option)) is not None and wanted is not False:
            if (k := position(top.cells, wanted)) is None or k in chosen.values():
                cause = f"there is no column {wanted!r}" + ("" if k is None else " left")
                raise ask(source, shown, cause, f"{option}=")
            chosen[option] = k
    weights = [k for k, name in enumerate(names) if name == "weight"]
    weights = [chosen["weight"]] if "weight" in chosen else weights
    # Only a blank corner marks an index; other columns may lack a name.
    free = [k for k, name in enumerate(names) if name not in _INDEX_NAMES or not any(names[:2])]
    if "source" in chosen:
        ends = chosen["source"], chosen["target"]
    elif found := _ends(top.cells, table, [k for k in free if k not in weights], bool(weights)):
        ends = found
    else:
        raise ask(source, shown, "cannot tell which columns hold an edge's ends")
    weights = [k for k in weights if k not in ends]
    spare = [k for k in range(len(names)) if k not in ends and (k in free or not names[k] and k)]
    if "source" in chosen or names_ends(top.cells):  # otherwise a column of words may be an end
        spare = [k for k in spare if not _is_words(table[k])]
    if options.weight is False or not (weights or spare):
        return *ends, None
    third = spare == [len(names) - 1] and len(names) == 3 + (not names[0] and 0 not in ends)
    if len(weights) == 1 or third:
        return *ends, (weights or spare)[0]
    cause = "cannot tell which column holds the weights"
    return *ends, ask(source, shown, cause, f"weight=. {_OR_NONE}")


def _ends(
    cells: list[str], table: list[list[str]], free: list[int], weighted: bool
) -> tuple[int, int] | None:
    """The ends, if their names or their place leave no doubt."""
    if named := _named_pairs(cells):
        (rest, words, ends), *others = named
        # "Source Label" is no rival to "Source". Two earlier columns that share labels are.
        before = [k for k in free if k < min(ends) and {*words}.isdisjoint(_words(cells[k]))][:2]
        if len(before) == 2 and (words not in _ENDS[:7] or _shared(*(table[k] for k in before))):
            return None
        return None if any(w != words or len(r) == len(rest) for r, w, _ in others) else ends
    # A numbered column beside one of names is a table of vertices.
    listed = plain_name(cells[1]) in ("name", "label") or (len(cells) == 2 and not cells[0])
    if any(cells) and listed and not _shared(*table[:2]):
        return None
    if len(cells) == 2 and not weighted:
        return 0, 1
    if len(free) == 3 and not weighted:
        first, second, third = (table[k] for k in free)
        if all(map(is_integer, second + third)) and not any(map(str.__eq__, second, third)):
            left, right = _shared(first, second), _shared(second, third)
            distinct = len(set(first)) == len(first)  # so it may number the rows
            if any(cells) and (right > left or (distinct and not left)):
                return None
            if distinct and right > left and _counts_up(first):
                return None
    return (free[0], free[1]) if 2 <= len(free) <= 3 - weighted else None


def _is_words(column: list[str]) -> bool:
    return not all(map(is_placeholder, column)) and not re.search(r"\d", "".join(column))


def _shared(first: list[str], second: list[str]) -> int:
    return len(set(first) & set(second))


def _counts_up(column: list[str]) -> bool:
    start = int(column[0]) if is_integer(column[0]) else 0
    return len(column) > 1 and all(cell == str(k) for k, cell in enumerate(column, start))


def add_attributed(
    source: Source, listing: Listing, edges: list[AttributedEdge], wanted: str | int | None
) -> None:
    """Add edges that have attributes to `listing`, with the attribute that is their weight."""
    keys: dict[str, int] = {}
    numeric: dict[str, int] = {}
    for line, _, _, data in edges:
        for key, value in data.items():
            keys.setdefault(key, line)
            if key not in numeric and is_number(str(value)) and plain_name(key) not in _INDEX_NAMES:
                numeric[key] = line
    name = "weight" if wanted is None else str(wanted)
    found = [name] if name in keys else [key for key in keys if plain_name(key) == name.casefold()]
    if wanted is None and not found and len(numeric) == 1:
        found = [key for key in numeric if plain_name(key) in _WEIGHT_NAMES]
    offers = " or ".join(f'weight="{key}"' for key in list(numeric or keys)[:20])
    advice = f"Choose with {offers}. {_OR_NONE}" if offers else "The edges have no attributes"
    weight = found[0] if len(found) == 1 else None
    if weight is not None:
        listing.weights_from = f"the attribute {weight!r}"
    elif wanted is None and numeric:
        cause = f"cannot tell which attribute holds the weights. {advice}"
        listing.no_weights = source.error(min(numeric.values()), cause)
    elif wanted is not None and wanted is not False:
        raise source.error(None, f"no edge has the attribute {wanted!r}. {advice}")
    for line, u, v, data in edges:
        value = data.get(weight) if weight else None
        text = None if value is None else tidy(value) if isinstance(value, str) else as_text(value)
        listing.pairs.append(Pair(line, u, v, text))
