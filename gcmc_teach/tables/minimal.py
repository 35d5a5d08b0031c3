"""The fewest states under which each feasible set has exactly one valid assignment (lesson 16).

A state is then a class of partial solutions that no continuation tells apart.
"""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple, TypeAlias

from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.runtime.words import set_text
from gcmc_teach.tables.live import Tables


class ClassState(NamedTuple):
    """S meets the bag in `chosen`, and what lies below is in the class with this number."""

    chosen: Bag
    number: int

    def __str__(self) -> str:
        return f"{set_text(self.chosen)} #{self.number + 1}"


Combinations: TypeAlias = dict[Node, dict[ClassState, list[tuple[ClassState, ...]]]]


def merge_alike(tree: TreeDecomposition, found: Combinations) -> Combinations:
    """Merge, from the root down, the states that lead to the same class beside every sibling.

    `found` must be deterministic: the chosen part of a bag and the children's states fix its state.
    """
    classes = {tree.root: {state: ClassState(state.chosen, 0) for state in found[tree.root]}}
    merged: Combinations = {}
    for node in tree.nodes:
        above, children = classes.pop(node), tree.children[node]
        rules = [(way, above[s]) for s, ways in found[node].items() if s in above for way in ways]
        for slot, child in enumerate(children):
            rows = defaultdict(set)
            for way, result in rules:
                rows[way[slot]].add((way[1 - slot] if way[1:] else None, result))
            numbers = defaultdict[Bag, dict[frozenset[Any], int]](dict)
            classes[child] = {}
            for state in filter(rows.__contains__, found[child]):
                known = numbers[state.chosen]
                number = known.setdefault(frozenset(rows[state]), len(known))
                classes[child][state] = ClassState(state.chosen, number)
        below = [classes[child] for child in children]
        merged[node] = {}
        renamed = ((tuple(map(dict.__getitem__, below, way)), result) for way, result in rules)
        for way, result in dict.fromkeys(renamed):
            merged[node].setdefault(result, []).append(way)
    return merged


def minimal_tables(tables: Tables, limit: float) -> Tables | None:
    """Tables for the same sets on classes, or None if that takes over `limit` combinations.

    A partial solution can meet several of a constraint's demands, and each is another history of
    the same set. Its class is first the set of all the demands that it meets.
    """
    tree, chosen = tables.decomposition, tables.constraint.chosen
    found: Combinations = {}
    meeting: dict[Node, dict[State, list[ClassState]]] = {}
    for node in reversed(tree.nodes):
        below, demands = [meeting.pop(c) for c in tree.children[node]], tables.states[node]
        met = defaultdict(set)
        for k, demand in enumerate(demands):
            part = frozenset(chosen(demand))
            for way in tables.combinations[node][demand]:
                options = list(map(dict.__getitem__, below, way))
                if (limit := limit - math.prod(map(len, options))) < 0:
                    return None
                for classes in product(*options):
                    met[part, classes].add(k)
        found[node], meeting[node] = {}, {demand: [] for demand in demands}
        named: dict[frozenset[int], ClassState] = {}
        for (part, classes), numbers in met.items():
            if (key := frozenset(numbers)) not in named:
                named[key] = ClassState(part, len(named))
                for k in key:
                    meeting[node][demands[k]].append(named[key])
            found[node].setdefault(named[key], []).append(classes)
    merged = merge_alike(tree, found)
    frozen = {node: {s: tuple(ways) for s, ways in merged[node].items()} for node in merged}
    return replace(tables, combinations=frozen)
