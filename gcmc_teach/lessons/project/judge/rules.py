"""The constraints that are dealt. Each is given by its definition, and by no dynamic program.

All three families divide one side of the cut into groups and test a total of each group, so each
needs a partition of the bag with one bounded number for each part. That keeps them equally hard.
"""

import random
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement, product
from typing import ClassVar

from gcmc_teach.runtime.words import set_text

#: Each vertex's neighbours. A networkx graph will do.
Adjacency = Mapping[int, Iterable[int]]

TYPES = range(5)
_PAIRS = list(combinations_with_replacement(TYPES, 2))


def _either(items: Iterable[object]) -> str:
    *first, last = map(str, items)
    return f"{', '.join(first)} or {last}" if first else last


@dataclass(frozen=True)
class GroupRule(ABC):
    """One constraint. `loose` holds the pairs of types whose edges are not links."""

    inside: bool
    loose: frozenset[tuple[int, int]]
    values: tuple[int, ...]
    allowed: frozenset[int]

    #: What a type's number is called, the numbers that it may be, and the totals that can result.
    word: ClassVar[str]
    numbers: ClassVar[range]
    totals: ClassVar[range]

    @abstractmethod
    def total(self, values: Sequence[int]) -> int:
        """What is tested of a group whose vertices have these values."""

    @abstractmethod
    def demand(self) -> str:
        """The test of a group, as the end of a sentence."""

    @abstractmethod
    def finding(self, values: Sequence[int]) -> str:
        """What a group with these values has, in the words of `demand`."""

    def is_link(self, u: int, v: int) -> bool:
        one, other = u % len(TYPES), v % len(TYPES)
        return (one, other) not in self.loose and (other, one) not in self.loose

    def values_of(self, group: Iterable[int]) -> list[int]:
        return [self.values[v % len(TYPES)] for v in group]

    def groups(self, graph: Adjacency, chosen: Set[int]) -> Iterator[list[int]]:
        left = {v for v in graph if (v in chosen) == self.inside}
        while left:
            group = [left.pop()]
            for v in group:
                reached = [u for u in graph[v] if u in left and self.is_link(u, v)]
                left.difference_update(reached)
                group += reached
            yield group

    def faults(self, graph: Adjacency, chosen: Set[int]) -> Iterator[list[int]]:
        """The groups that fail the test. Moving one across the cut mends it, and harms no other."""
        for group in self.groups(graph, chosen):
            if self.total(self.values_of(group)) not in self.allowed:
                yield group

    def allows(self, graph: Adjacency, chosen: Set[int]) -> bool:
        return next(self.faults(graph, chosen), None) is None

    def fingerprint(self) -> Hashable:
        """What is equal for two rules with the same feasible sets, whatever their numbers."""
        groups = (g for size in range(1, 5) for g in combinations_with_replacement(TYPES, size))
        passing = tuple(self.total(self.values_of(group)) in self.allowed for group in groups)
        return self.inside, self.loose, passing

    def verdict(self, graph: Adjacency, chosen: Set[int]) -> str:
        """Whether the set is feasible, and why, as the end of a sentence."""
        if fault := min(self.faults(graph, chosen), key=min, default=None):
            found = self.finding(self.values_of(fault))
            return f"is not feasible: in the group {set_text(fault)}, {found}"
        groups = ", ".join(map(set_text, sorted(self.groups(graph, chosen), key=min)))
        return f"is feasible: its groups are {groups}" if groups else "is feasible: it has no group"

    def statement(self) -> str:
        """The constraint in Markdown."""
        side = "**in** $S$" if self.inside else "**outside** $S$"
        loose = _either(f"({a}, {b})" for a, b in sorted(self.loose))
        return "\n".join([
            f"The vertices are whole numbers, and the *type* of the vertex `v` is `v % 5`. Its "
            f"*{self.word}* depends on its type.\n",
            f"| type | {' | '.join(map(str, TYPES))} |",
            "|---" * (len(TYPES) + 1) + "|",
            f"| {self.word} | {' | '.join(map(str, self.values))} |\n",
            f"An edge is a *link* unless the types of its ends are {loose}, in either order. Keep "
            f"only the vertices {side} and the links between them. The connected components of "
            "what is left are the *groups*; a vertex with no such link is a group by itself.\n",
            f"**$S$ is feasible if, in every group, {self.demand()}.**",
        ])  # fmt: skip


class Remainders(GroupRule):
    word, numbers, totals = "price", range(5), range(5)

    def total(self, values: Sequence[int]) -> int:
        return sum(values) % 5

    def demand(self) -> str:
        return f"the sum of the prices, modulo 5, is {_either(sorted(self.allowed))}"

    def finding(self, values: Sequence[int]) -> str:
        return f"the sum of the prices is {sum(values)}, which is {self.total(values)} modulo 5"


class Loads(GroupRule):
    word, numbers, totals = "load", range(4), range(7)

    def total(self, values: Sequence[int]) -> int:
        return min(sum(values), self.totals[-1])

    def demand(self) -> str:
        words = (f"at least {n}" if n == self.totals[-1] else n for n in sorted(self.allowed))
        return f"the sum of the loads is {_either(words)}"

    def finding(self, values: Sequence[int]) -> str:
        return f"the sum of the loads is {sum(values)}"


class Ranks(GroupRule):
    word, numbers, totals = "rank", range(1, 5), range(2, 9)

    def total(self, values: Sequence[int]) -> int:
        return min(values) + max(values)

    def demand(self) -> str:
        return (
            f"the lowest rank plus the highest rank is {_either(sorted(self.allowed))} (the two "
            "may be the same vertex's)"
        )

    def finding(self, values: Sequence[int]) -> str:
        return f"the lowest rank plus the highest is {min(values)} + {max(values)}"


FAMILIES = (Remainders, Loads, Ranks)


def _is_fair(rule: GroupRule) -> bool:
    """Whether small groups often pass and often fail, and every pair of types matters."""
    numbers = type(rule)(True, frozenset(), tuple(sorted(rule.values)), rule.allowed)
    return _is_balanced(numbers) and all(_link_matters(rule, *pair) for pair in _PAIRS)


@cache
def _is_balanced(rule: GroupRule) -> bool:
    for size, least in ((1, 0.4), (2, 0.35), (3, 0.3), (5, 0.15)):
        groups = list(product(rule.values, repeat=size))
        share = sum(rule.total(group) in rule.allowed for group in groups) / len(groups)
        if not least <= share <= 1 - least:
            return False
    return len(set(rule.values)) >= 3


def _link_matters(rule: GroupRule, a: int, b: int) -> bool:
    """Whether some short path tells a link between these types from a loose edge."""

    def passes(types: list[int]) -> bool:
        return rule.total(rule.values_of(types)) in rule.allowed

    left, right = ([[v], *([v, u] for u in TYPES if rule.is_link(u, v))] for v in (a, b))
    return any(passes(x + y) != (passes(x) and passes(y)) for x, y in product(left, right))


def deal_rule(rng: random.Random) -> GroupRule:
    """A constraint from one of the families, each as likely as the others."""
    family = rng.choice(FAMILIES)
    while True:
        rule = family(
            rng.random() < 0.5,
            frozenset(rng.sample(_PAIRS, 3)),
            tuple(rng.choice(family.numbers) for _ in TYPES),
            frozenset(rng.sample(family.totals, rng.randint(2, len(family.totals) - 2))),
        )
        if _is_fair(rule):
            return rule
