"""Partitions of a few vertices, as the connectivity DP needs them (lesson 05)."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, filterfalse, product
from typing import TypeAlias

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.constraints.effort import spend
from gcmc_teach.runtime.words import in_order

__all__ = ["components", "merge", "satisfies"]

Partition: TypeAlias = frozenset[Bag]


def merge(*partitions: Iterable[Bag]) -> Partition:
    """Unite parts that overlap until none do (the paper's union of partitions).

    >>> ab, bc, d = map(frozenset, ["ab", "bc", "d"])
    >>> sorted("".join(sorted(part)) for part in merge([ab, d], [bc]))
    ['abc', 'd']
    """
    parts: list[Bag] = []
    for partition in partitions:
        for part in partition:
            apart = []
            for other in parts:
                if part.isdisjoint(other):
                    apart.append(other)
                else:
                    part |= other
            parts = [*apart, part]
    return frozenset(parts)


def components(graph: nx.Graph, vertices: Bag) -> Partition:
    """The connected components that `vertices` induce."""
    return merge(frozenset(u for u in vertices if u == v or graph.has_edge(u, v)) for v in vertices)


def satisfies(links: Partition, demand: Partition) -> bool:
    """Whether every part of `demand` lies within one part of `links`."""
    return all(any(part <= link for link in links) for part in demand)


def weakest_demands(
    linked: Partition, demand: Partition, starts: tuple[Partition, ...]
) -> Iterator[tuple[Partition, ...]]:
    """The least that the children can be asked to link, so that their parent's `demand` is met.

    `linked` holds the components in the parent's bag and `starts` those in each child's. Each
    result coarsens `starts` until every part reaches the parent's bag and everything together
    satisfies `demand`. A coarser demand would add no set, only histories.
    """
    anchors, groups = frozenset().union(*linked), merge(linked, *starts)
    if _lacking(anchors, groups, demand, starts) is None:
        yield starts
        return
    whole = tuple(frozenset([frozenset().union(*start)] if start else ()) for start in starts)
    if _lacking(anchors, merge(groups, *whole), demand, whole) is not None:
        return
    # A demand is also held as a number, with a bit for each two starting parts that it links.
    atoms = [(k, part) for k, start in enumerate(starts) for part in start]

    @cache
    def links(k: int, part: Bag) -> int:
        inside = [i for i, (child, atom) in enumerate(atoms) if child == k and atom <= part]
        return sum(1 << i * len(atoms) + j for i, j in combinations(inside, 2))

    found: list[int] = []
    level = {0: (starts, groups)}
    while level:
        following = {}
        for bits, (asked, groups) in level.items():
            spend(0.3 + len(found) / 1000)
            if not all(map((~bits).__and__, found)):  # it links all that a weaker answer does
                continue
            lacking = _lacking(anchors, groups, demand, asked)
            if lacking is None:
                found.append(bits)
                yield asked
                continue
            # Any answer must tie the lacking group to something outside it, in one child.
            group, children = lacking
            for k in children:
                inside = {part for part in asked[k] if part <= group}
                for a, b in product(inside, asked[k] - inside):
                    both = a | b
                    if (more := bits | links(k, both)) not in following:
                        coarser = (*asked[:k], asked[k] - {a, b} | {both}, *asked[k + 1 :])
                        following[more] = coarser, _tied(groups, both)
        level = following


def _tied(groups: Partition, part: Bag) -> Partition:
    """`merge(groups, [part])` in one pass, for `groups` that are disjoint already."""
    met = list(filterfalse(part.isdisjoint, groups))
    return groups.difference(met) | {part.union(*met)}


def _lacking(
    anchors: Bag, groups: Partition, demand: Partition, asked: tuple[Partition, ...]
) -> tuple[Bag, Iterable[int]] | None:
    """A group of vertices that needs one more link, and the children that could give it.

    `groups` is what the parent's bag and `asked` link between them.
    """
    for k, partition in enumerate(asked):
        for part in partition:
            if part.isdisjoint(anchors):
                return part, [k]
    for group in groups:
        for part in demand:
            if not (part <= group or part.isdisjoint(group)):
                return group, range(len(asked))
    return None


def partition_text(parts: Partition) -> str:
    """A partition with bars between its parts.

    >>> partition_text(frozenset([frozenset("c"), frozenset("ea")]))
    '{a, e | c}'
    """
    texts = sorted(", ".join(map(str, in_order(part))) for part in parts)
    return "{" + " | ".join(texts) + "}" if texts else "∅"
