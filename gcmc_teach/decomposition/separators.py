"""The decomposition that `solve` uses, chosen to keep the LP small (lessons 02 and 07).

The LP grows with the number of histories, which about doubles with each vertex met on a path from
the root. So the graph is split again and again at small balanced separators, whatever that does
to the width. Each node brings in one vertex, and the children of a branching node hold only the
vertices that border their part of the graph.
"""

import heapq
from collections import Counter
from itertools import count
from typing import TypeAlias

import networkx as nx

from gcmc_teach.decomposition.elimination import adjacency, eliminate
from gcmc_teach.decomposition.tree import TreeDecomposition
from gcmc_teach.instance import simple_graph

Part: TypeAlias = frozenset[int]

#: How many separators of a part are followed all the way down before one is chosen.
_TRIED = 4
#: Larger parts take the separator that looks best at first sight.
_SEARCHED_UP_TO = 100
#: The search looks ahead until it has ranked separators in parts of this many edges in all.
_BUDGET = 15_000
#: In a larger part, a separator should leave no piece of over four fifths.
_LOPSIDED_UP_TO = 40


def decompose(graph: nx.Graph) -> TreeDecomposition:
    """A binary tree decomposition with few vertices on any path from the root.

    It is the one that `solve` uses. It splits the graph at small balanced separators, which keeps
    the LP small, so it is often not the narrowest.

    Parameters
    ----------
    graph : networkx.Graph
        The graph. Directions, self-loops and parallel edges are ignored.

    Returns
    -------
    TreeDecomposition
        Its nodes are numbered from 0, the root, in order of increasing depth.

    Raises
    ------
    InputError
        If the argument is not a networkx graph.

    Examples
    --------
    >>> path = nx.path_graph("abcdefg")
    >>> tree = decompose(path)
    >>> sorted(tree.bags[tree.root]), tree.violation(path)
    (['d'], None)
    """
    vertices = list(simple_graph(graph))
    splitter = SeparatorFinder(adjacency(graph))
    whole = frozenset(range(len(vertices)))
    parts = splitter.components(whole)
    top = splitter.plan(whole)[1] if len(parts) == 1 else ()
    # A task is a node: its bag, what lies strictly below it, and the vertices to bring in next.
    # The top separator comes in whole before any branching, so the LP falls into more pieces.
    tasks = [(frozenset(top[:1]), whole - set(top[:1]), top[1:])]
    children: list[list[int]] = []
    for bag, below, queue in tasks:
        if queue:
            kids = [(splitter.border(bag, below) | {queue[0]}, below - {queue[0]}, queue[1:])]
        elif len(parts := splitter.components(below)) > 1:
            kids = [(splitter.border(bag, half), half, ()) for half in splitter.halves(parts)]
        elif below:
            new = splitter.plan(below)[1][0]
            kids = [(splitter.border(bag, below) | {new}, below - {new}, ())]
        else:
            kids = []
        children.append(list(range(len(tasks), len(tasks) + len(kids))))
        tasks.extend(kids)
    bags = [[vertices[v] for v in bag] for bag, _, _ in tasks]
    return TreeDecomposition(dict(enumerate(bags)), dict(enumerate(children)))


class SeparatorFinder:
    """Finds a good separator for each connected part, and remembers it."""

    def __init__(self, neighbours: dict[int, set[int]], look_ahead: bool = True) -> None:
        self.neighbours, self.look_ahead = neighbours, look_ahead
        self.plans: dict[Part, tuple[int, tuple[int, ...]]] = {}
        self.spent = 0

    def border(self, bag: Part, part: Part) -> Part:
        return frozenset(v for v in bag if not self.neighbours[v].isdisjoint(part))

    def components(self, part: Part) -> list[Part]:
        unseen, found = set(part), []
        for start in sorted(part):
            if start in unseen:
                unseen.remove(start)
                queue = [start]
                for v in queue:
                    reached = self.neighbours[v] & unseen
                    unseen -= reached
                    queue.extend(reached)
                found.append(frozenset(queue))
        return found

    def halves(self, parts: list[Part]) -> list[Part]:
        """Two groups of the parts, by Huffman's rule, so that costly parts stay near the top."""
        tie = count()
        heap = sorted((self.plan(part)[0], next(tie), part) for part in parts)
        while len(heap) > 2:
            a, b = heapq.heappop(heap), heapq.heappop(heap)
            heapq.heappush(heap, (a[0] + b[0], next(tie), a[2] | b[2]))
        return sorted((part for _, _, part in heap), key=min)

    def plan(self, part: Part) -> tuple[int, tuple[int, ...]]:
        """The histories that a connected part is expected to cost, and its separator in order."""
        if len(part) <= 2:
            return 2 ** (len(part) + 1) - 2, tuple(sorted(part)[:1])
        if part not in self.plans:
            separators = self._ranked_separators(part)
            search = self.look_ahead and len(part) <= _SEARCHED_UP_TO and self.spent < _BUDGET
            trials = [self._follow(part, order) for order in separators[: _TRIED if search else 1]]
            self._remember(min(trials, key=lambda trial: trial[0][1]))
        return self.plans[part]

    def _remember(self, trial: list[tuple[Part, int, tuple[int, ...]]]) -> None:
        for part, cost, order in trial:
            if part not in self.plans or cost < self.plans[part][0]:
                self.plans[part] = cost, order

    def _follow(self, part: Part, order: list[int]) -> list[tuple[Part, int, tuple[int, ...]]]:
        """Remove a separator a vertex at a time: the plan for each part met on the way."""
        chain = []
        while order:
            pieces = self.components(part - {order[0]})
            main = next((piece for piece in pieces if not piece.isdisjoint(order)), frozenset())
            rest = sum(self.plan(piece)[0] for piece in pieces if piece is not main)
            chain.append((part, rest, tuple(order)))
            part, order = main, [v for v in order if v in main]
        cost, trial = 0, []
        for part, rest, separator in reversed(chain):
            cost = 2 * (1 + rest + cost)
            trial.append((part, cost, separator))
        return trial[::-1]

    def _ranked_separators(self, part: Part) -> list[list[int]]:
        """Separators read off an elimination order, the most promising first."""
        inside = {v: self.neighbours[v] & part for v in part}
        self.spent += sum(map(len, inside.values())) // 2
        below: Counter[int] = Counter()
        split: dict[Part, list[int]] = {}
        eliminated = list(eliminate(inside))
        turn = {v: k for k, (v, _) in enumerate(eliminated)}
        sizes: dict[int, list[int]] = {v: [] for v in part}
        bags = {}
        for v, later in eliminated:
            below[v] += 1
            bags[frozenset(later | {v})] = sizes[v]
            if later:
                parent = min(later, key=turn.__getitem__)
                below[parent] += below[v]
                sizes[parent].append(below[v])
                split.setdefault(frozenset(later), []).append(below[v])

        # At width k each halving costs about k vertices, so n vertices have about nᵏ histories.
        growth = max(2, *(len(later) for _, later in eliminated))

        def guess(item: tuple[Part, list[int]]) -> tuple[bool, int, list[int]]:
            separator, pieces = item
            pieces = [*pieces, len(part) - len(separator) - sum(pieces)]
            lopsided = len(part) > _LOPSIDED_UP_TO and 5 * max(pieces) > 4 * len(part)
            histories = 1 + sum(size**growth for size in pieces)
            return lopsided, 2 ** len(separator) * histories, sorted(separator)

        best = heapq.nsmallest(_TRIED, (bags | split).items(), key=guess)
        return [sorted(separator, key=lambda v: (-len(inside[v]), v)) for separator, _ in best]
