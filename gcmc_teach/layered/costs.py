"""What a piece is expected to cost, judged from its graph alone and quickly (lesson 11)."""

import heapq
from collections.abc import Mapping, Set

from gcmc_teach.decomposition.separators import Part, SeparatorFinder

#: A wider part is judged by its bags alone, and as worse than any likely narrower one.
_PLANNED_WIDTH = 8
_WIDE = 2**30


class PieceCosts:
    """Judges sets of vertices, remembers each component, and counts the work that it has done."""

    def __init__(self, neighbours: dict[int, set[int]]) -> None:
        self.neighbours = neighbours
        self.splitter = SeparatorFinder(neighbours, look_ahead=False)
        self.known: dict[Part, tuple[int, int]] = {}
        self.steps = 0

    @property
    def work(self) -> int:
        """A count of steps, each about a microsecond. Unlike a clock, it is the same every time."""
        return self.steps + 25 * self.splitter.spent

    def components(self, piece: Part) -> list[Part]:
        """The connected parts of a piece."""
        self.steps += sum(2 + len(self.neighbours[v]) // 8 for v in piece)
        return self.splitter.components(piece)

    def of_piece(self, piece: Part) -> tuple[int, int]:
        """The histories that a piece is expected to have, and its width."""
        parts = [self.of_component(part) for part in self.components(piece)]
        return sum(cost for cost, _ in parts), max((width for _, width in parts), default=0)

    def of_component(self, part: Part) -> tuple[int, int]:
        """The same for a connected part."""
        if part not in self.known:
            degrees = elimination_degrees({v: self.neighbours[v] & part for v in part}).values()
            self.steps += sum(8 + 2 * degree for degree in degrees)
            if max(degrees) <= _PLANNED_WIDTH:
                cost = self.splitter.plan(part)[0]
            else:
                cost = _WIDE * sum(2**degree for degree in degrees)
            self.known[part] = cost, max(degrees)
        return self.known[part]


def elimination_degrees(graph: Mapping[int, Set[int]]) -> dict[int, int]:
    """Each vertex in the order of `eliminate`, with its degree then. The largest is the width.

    A neighbourhood is held as the bits of a number, which is far quicker on a wide graph.

    >>> elimination_degrees({0: {1, 3}, 1: {0, 2}, 2: {1, 3}, 3: {0, 2}})
    {0: 2, 1: 2, 2: 1, 3: 0}
    """
    names = sorted(graph)
    place = {v: k for k, v in enumerate(names)}
    around = {place[v]: sum(1 << place[u] for u in others) for v, others in graph.items()}
    heap = sorted((bits.bit_count(), v) for v, bits in around.items())
    degrees: dict[int, int] = {}
    while heap:
        degree, v = heapq.heappop(heap)
        if v not in around or degree != around[v].bit_count():
            continue
        if degree == len(around) - 1:
            return degrees | {names[u]: degree - k for k, u in enumerate(sorted(around))}
        degrees[names[v]] = degree
        later = rest = around.pop(v)
        while rest:
            u = rest.bit_length() - 1
            rest ^= 1 << u
            around[u] = (around[u] | later) ^ (1 << u | 1 << v)
            heapq.heappush(heap, (around[u].bit_count(), u))
    return degrees
