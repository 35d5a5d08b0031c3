"""What the parser of every format is told, and what it returns."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gcmc_teach.errors import InputError

#: The most that a graph's file may list.
MAX_VERTICES, MAX_EDGES = 100_000, 500_000


class ReadOptions(NamedTuple):
    """The arguments of `read_graph` and `read_weights`. None leaves a matter to the reader."""

    format: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    separator: str | None = None
    header: bool | None = None
    source: str | int | None = None
    target: str | int | None = None
    weight: str | int | None = None
    decimal: str | None = None
    repeated: str | None = None


class Pair(NamedTuple):
    """An edge or a weighted pair, still as the file spells it."""

    line: int
    first: str
    second: str
    weight: str | None = None


@dataclass
class Listing:
    """What a file lists, before it is taken as a graph or as weights."""

    pairs: list[Pair] = field(default_factory=list)
    #: Each vertex that the file declares apart from its pairs, and the line that does.
    vertices: dict[str, int] = field(default_factory=dict)
    attributes: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: None where the format does not say.
    directed: bool | None = None
    #: The pairs that are an arc each way, in a file that has both arcs and edges.
    two_way: list[Pair] = field(default_factory=list)
    #: The decimal mark that the format or the separator suggests.
    decimal: str = "."
    #: Why the weights cannot be told, for a file that still serves as a graph.
    no_weights: InputError | None = None
    #: The columns or the attribute that were read, in words.
    ends_from: str = ""
    weights_from: str = ""
    #: Of an edge list: the columns of the ends and of the weight.
    columns: tuple[int | None, ...] = (None, None, None)
