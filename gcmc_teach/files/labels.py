"""From the text of a label to a vertex."""

import difflib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Mapping

import networkx as nx

from gcmc_teach.errors import InputError
from gcmc_teach.files.source import Source
from gcmc_teach.files.workbook import as_text
from gcmc_teach.instance import Vertex

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_AS_FLOAT = re.compile(r"(?:0|-?[1-9][0-9]{0,14})[.,]00?|-?[0-9](?:\.[0-9]+)?[eE]\+[01][0-9]")
_ALIASES = ("label", "id", "name", "Label", "Name")
_INVISIBLE = str.maketrans("\xa0０１２３４５６７８９", " 0123456789", "\u200b")


def tidy(label: object) -> str:
    """A label as text, less the differences that cannot be seen."""
    text = str(label)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_INVISIBLE)
    return text.strip()


def is_integer(label: str) -> bool:
    return _INTEGER.fullmatch(label) is not None


def _integer(label: str) -> int | None:
    """The integer that a label spells, also as pandas ("3.0") and numpy ("3.0e+00") write it."""
    if is_integer(label):
        return int(label)
    if _AS_FLOAT.fullmatch(label) and (value := float(label.replace(",", "."))).is_integer():
        return int(value)
    return None


def distinct(labels: Mapping[Vertex, object]) -> dict[Vertex, str]:
    """A name for each id: its label, or the id if it has none, or both if the label is shared."""
    names = {key: tidy(label) or tidy(key) for key, label in labels.items()}
    uses = Counter(names.values())
    return {key: name if uses[name] == 1 else f"{name} ({key})" for key, name in names.items()}


def name_vertices(source: Source, lines: Mapping[str, int]) -> dict[str, Vertex]:
    """The vertex for each label: integers if every label spells one, or else the text."""
    numbers: dict[str, Vertex] = {label: _integer(label) for label in lines}
    if None not in numbers.values():
        return numbers
    for label, number in numbers.items():
        if number is not None and str(number) != label and str(number) in lines:
            cause = f"are {label!r} and '{number}' one vertex? Spell them alike, or rename one"
            raise source.error(lines[label], cause)
    return {label: label for label in lines}


def check_spellings(source: Source, lines: Mapping[str, int], ends_chosen: bool) -> None:
    """Ask about labels that are measurements, and about two that may be one name, typed twice."""
    fractions = (re.fullmatch(r"-?\d+[.,]\d+", v) and _integer(v) is None for v in lines)
    if not ends_chosen and all(fractions):
        cause = (
            "every vertex is a fraction. Say which columns hold the ends, with source= and target="
        )
        raise source.error(min(lines.values()), cause)
    first: dict[str, str] = {}
    for label, line in lines.items():
        plain = unicodedata.normalize("NFKC", label).casefold().rstrip(".")
        if len(plain) > 1 and (other := first.setdefault(plain, label)) != label:
            raise source.error(
                line,
                f"are {other!r} and {label!r} one vertex? If so, spell them alike. To take every "
                'label as it is written, say format="edges"',
            )


class VertexFinder:
    """Finds the vertices of a graph by the text that a file has for them."""

    def __init__(self, graph: nx.Graph) -> None:
        if not isinstance(graph, nx.Graph):
            raise InputError(f"expected a networkx graph, not a {type(graph).__name__}")
        self.graph = graph
        names: dict[str, list[Vertex]] = defaultdict(list)
        for vertex in graph:
            names[tidy(vertex)].append(vertex)
        self.names = dict(names)
        # Two numberings of one graph must never mix, so a number is no alias beside numbers.
        numbered = any(map(is_integer, names))
        aliases: dict[str, list[Vertex]] = defaultdict(list)
        self._named: dict[str, Vertex] = {}
        for vertex, data in graph.nodes(data=True):
            for alias in {tidy(as_text(data[key])) for key in _ALIASES if key in data}:
                if not (numbered and is_integer(alias)):
                    aliases[alias].append(vertex)
            if "name" in data:
                self._named[tidy(as_text(data["name"]))] = vertex
        self.spellings = {**aliases, **names}

    def __contains__(self, label: object) -> bool:
        return bool(self._matches(str(label)))

    def _matches(self, label: str) -> list[Vertex]:
        if label in self.spellings:
            return self.spellings[label]
        number = _integer(label.lstrip("0") or "0" if label.isdecimal() else label)
        return [number] if number is not None and number in self.graph else []

    def find(self, source: Source, line: int, label: str) -> Vertex:
        matches = self._matches(label)
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise source.error(line, f"{label!r} could be vertex {matches[0]!r} or {matches[1]!r}")
        loose = {name.casefold().lstrip("0"): name for name in self.spellings}
        close = difflib.get_close_matches(label.casefold().lstrip("0"), loose, 1, 0.8)
        hint = f"; did you mean {loose[close[0]]!r}?" if close else ""
        raise source.error(line, f"{label!r} is not a vertex of the graph{hint}")

    def are_other_names(self, found: Mapping[str, Vertex]) -> bool:
        """Whether every label is also a `name` attribute, and some then mean another vertex."""
        named = self._named
        return found.keys() <= named.keys() and any(named[k] != v for k, v in found.items())

    def numbering(self) -> list[Vertex]:
        """The vertices that a .td file calls 1, 2, ..., n."""
        for start in (1, 0):
            numbers = [str(start + k) for k in range(len(self.graph))]
            if all(number in self.names for number in numbers):
                return [self.names[number][0] for number in numbers]
        return list(self.graph)
