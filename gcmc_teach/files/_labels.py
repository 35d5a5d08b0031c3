"""From the text of a label to a vertex."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping

import networkx as nx

from gcmc_teach.decomposition import Vertex
from gcmc_teach.errors import InputError
from gcmc_teach.files._source import Source

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_RESPELT_INTEGER = re.compile(r"([0-9]{1,18})(?:[.,]00?)?")


def tidy(label: object) -> str:
    """A label as text, less the differences that cannot be seen."""
    text = str(label)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")
    return text.strip()


def is_integer(label: str) -> bool:
    return _INTEGER.fullmatch(label) is not None


def name_vertices(source: Source, lines: Mapping[str, int]) -> dict[str, Vertex]:
    """The vertex for each label: integers if every label is a plain integer, or else the text."""
    if all(map(is_integer, lines)):
        return {label: int(label) for label in lines}
    for label, line in lines.items():
        respelt = _RESPELT_INTEGER.fullmatch(label)
        if respelt and respelt[1] != label and respelt[1] in lines:
            cause = f"are {label!r} and {respelt[1]!r} one vertex? Spell them alike, or rename one"
            raise source.error(line, cause)
    return {label: label for label in lines}


class Labels:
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
        for vertex, data in graph.nodes(data=True):
            for alias in {tidy(data[key]) for key in ("label", "id") if key in data}:
                if not (numbered and is_integer(alias)):
                    aliases[alias].append(vertex)
        self.spellings = {**aliases, **names}

    def __contains__(self, label: object) -> bool:
        return bool(self._matches(str(label)))

    def _matches(self, label: str) -> list[Vertex]:
        if label in self.spellings:
            return self.spellings[label]
        respelt = _RESPELT_INTEGER.fullmatch(label)
        return [int(respelt[1])] if respelt and int(respelt[1]) in self.graph else []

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

    def numbering(self) -> list[Vertex]:
        """The vertices that a .td file calls 1, 2, ..., n."""
        for start in (1, 0):
            numbers = [str(start + k) for k in range(len(self.graph))]
            if all(number in self.names for number in numbers):
                return [self.names[number][0] for number in numbers]
        return list(self.graph)
