"""A search for apices and a partition with narrow pieces, in place of Theorem 5 (lesson 11).

The guarantee holds for any partition, so the search needs no proof, and it promises nothing: it
can fail on a graph that excludes a minor. It has three stages. It sets aside likely apices, and
lays the rest out in breadth-first layers. It tries other roots for the layers. Then, if the pieces
still look costly, it moves single vertices between classes.

It stops after a fixed count of steps and not of seconds, so every run finds the same partition.
"""

import random
from collections.abc import Iterator, Set
from dataclasses import dataclass
from statistics import median

import networkx as nx

from gcmc_teach.decomposition.elimination import adjacency
from gcmc_teach.decomposition.separators import Part
from gcmc_teach.instance import Vertex
from gcmc_teach.layered.classes import VertexClasses, vertex_classes
from gcmc_teach.layered.costs import PieceCosts
from gcmc_teach.runtime.progress import Progress

#: The steps of the whole search, which are a few seconds.
_WORK = 2_500_000
#: The numbers of vertices of highest degree that are tried as apices.
_APEX_COUNTS = (1, 2, 0, 3, 4, 5, 6, 8, 12, 16, 24, 32)
#: The most apices that are picked for lying on many shortest paths.
_SHORTCUTS = 4
#: Other roots are tried for this many sets of apices, and this many for each.
_KEPT, _ROOTS = 2, 12
#: Pieces with this many histories for each vertex of the graph are left as they are.
_CHEAP = 60
#: A vertex of more than this many times the median degree is a hub.
_HUB = 3


@dataclass(frozen=True)
class _PartitionTrial:
    """A partition of the vertices that are not apices, with each piece's cost and width."""

    apex: Part
    classes: tuple[Part, ...]
    costs: tuple[int, ...]
    widths: tuple[int, ...]

    @property
    def cost(self) -> int:
        return sum(self.costs)


def search_classes(
    graph: nx.Graph, h: int, apex: Set[Vertex], progress: Progress
) -> tuple[VertexClasses, int]:
    """The most promising h classes found, and the least width that any partition tried had.

    The vertices in `apex` stay apices, and the search may add to them.

    >>> from gcmc_teach.examples.minors import apex_grid
    >>> classes, width = search_classes(apex_grid(8), 3, set(), Progress(False))
    >>> set(classes.apex), width
    ({'apex 1'}, 2)
    """
    vertices = list(graph)
    search = _PartitionSearch(graph, h, progress)
    given = frozenset(k for k, v in enumerate(vertices) if v in apex)
    layered = search.best_layers(given)
    best = search.improved(layered, given)
    moved = sum(len(new - old) for new, old in zip(best.classes, layered.classes, strict=True))
    source = "breadth-first layers"
    if moved:
        source += f" with {moved} {'vertex' if moved == 1 else 'vertices'} moved"
    aside, *parts = (frozenset(vertices[k] for k in part) for part in (best.apex, *best.classes))
    return vertex_classes(parts, source, aside), search.narrowest


class _PartitionSearch:
    """Works on positions in the graph's vertex order, so that labels and hashes play no part."""

    def __init__(self, graph: nx.Graph, h: int, progress: Progress) -> None:
        self.neighbours = adjacency(graph)
        self.whole = frozenset(self.neighbours)
        self.h, self.progress = h, progress
        self.costs = PieceCosts(self.neighbours)
        self.rng = random.Random(0)
        self.narrowest = len(graph)

    def may_go_on(self, share: float) -> bool:
        self.progress.tick("searching for a better partition")
        return self.costs.work < share * _WORK

    def judge(self, apex: Part, classes: tuple[Part, ...]) -> _PartitionTrial:
        judged = {part: self.costs.of_piece(self.whole - part) for part in dict.fromkeys(classes)}
        costs, widths = zip(*map(judged.__getitem__, classes), strict=True)
        self.narrowest = min(self.narrowest, max(widths))
        return _PartitionTrial(apex, classes, costs, widths)

    def best_layers(self, given: Part) -> _PartitionTrial:
        """The first two stages: which vertices to set aside, and where the layers start."""
        trials: dict[Part, _PartitionTrial] = {}
        for apex in self.apex_sets(given):
            if apex not in trials:
                trials[apex] = self.layered(apex, None)
            if not self.may_go_on(0.5):
                break
        kept = sorted(trials.values(), key=lambda trial: trial.cost)[:_KEPT]
        for trial in kept * _ROOTS:
            if self.may_go_on(0.6):
                kept.append(self.layered(trial.apex, self.rng))
        return min(kept, key=lambda trial: trial.cost)

    def apex_sets(self, given: Part) -> Iterator[Part]:
        """Vertices of high degree, and vertices that shorten many paths. Both thicken layers."""
        ranked = sorted(self.whole - given, key=lambda v: (-len(self.neighbours[v]), v))
        degrees = [len(self.neighbours[v]) + 1 for v in ranked[: max(_APEX_COUNTS) + 1]]
        drops = range(1, len(degrees))
        steepest = max(drops, key=lambda k: degrees[k - 1] / degrees[k], default=0)
        counts = (steepest, *_APEX_COUNTS)
        yield from (given.union(ranked[:count]) for count in counts[:4])
        rest = nx.Graph({v: sorted(self.neighbours[v] - given) for v in sorted(ranked)})
        apex = given
        for _ in range(min(_SHORTCUTS, len(rest))):
            sources = min(len(rest), 16)
            self.costs.steps += sources * (2 * len(rest) + rest.number_of_edges())
            if not self.may_go_on(0.5):
                return
            load = nx.betweenness_centrality(rest, sources, normalized=False, seed=0)
            busiest = max(load, key=load.__getitem__)
            rest.remove_node(busiest)
            apex |= {busiest}
            yield apex
        yield from (given.union(ranked[:count]) for count in counts[4:])

    def layered(self, apex: Part, rng: random.Random | None) -> _PartitionTrial:
        """Layers from a random root of each component, or else from an outlying one."""
        classes: list[set[int]] = [set() for _ in range(self.h)]
        for part in self.costs.components(self.whole - apex):
            root = rng.choice(sorted(part)) if rng else min(self.layers(part, min(part))[-1])
            for depth, layer in enumerate(self.layers(part, root)):
                classes[depth % self.h] |= layer
        return self.judge(apex, tuple(map(frozenset, classes)))

    def layers(self, part: Part, root: int) -> list[set[int]]:
        found, unseen = [{root}], set(part) - {root}
        while unseen:
            found.append(unseen & set().union(*(self.neighbours[v] for v in found[-1])))
            unseen -= found[-1]
        return found

    def improved(self, start: _PartitionTrial, given: Part) -> _PartitionTrial:
        """The third stage: take a vertex out of a costly component, by giving it to that class."""
        # An apex of ordinary degree may yet join a class, which takes it out of one piece.
        usual = median(map(len, self.neighbours.values()))
        pinned = given | {v for v in start.apex if len(self.neighbours[v]) > _HUB * usual}
        best = now = start
        while best.cost > _CHEAP * len(self.whole) and self.may_go_on(1):
            worst = now.costs.index(max(now.costs))
            parts = self.costs.components(self.whole - now.classes[worst])
            part = max(parts, key=self.costs.of_component)
            if not (movable := sorted(part - pinned)):
                break
            # Of a few vertices, the one with most neighbours here is the likeliest to help.
            drawn = self.rng.choices(movable, k=2)
            moved = frozenset([max(drawn, key=lambda v: len(self.neighbours[v] & part))])
            classes = (c | moved if i == worst else c - moved for i, c in enumerate(now.classes))
            trial = self.judge(now.apex - moved, tuple(classes))
            # A small loss is accepted, so that the search can leave a local optimum.
            if 10 * trial.cost <= 11 * now.cost:
                now = trial
                best = min(best, now, key=lambda trial: trial.cost)
        # Plain layers are easier to understand, so they stay unless the gain is clear.
        return best if 5 * best.cost < 4 * start.cost else start
