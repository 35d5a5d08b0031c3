"""What the problems for credit of lessons 07, 08 and 10 share: a tree with two branches."""

import random
from collections.abc import Iterable
from typing import Any

from gcmc_teach.exercises.authoring import Wrong, subsets
from gcmc_teach.exercises.problems import Table, as_table, independent, marginal, word

TEN = "abcdefghij"
CHILDREN = {0: [1, 2], 1: [3], 2: [4]}

Bags = dict[int, str]

TREE = """
    The constraint is independent set. Your decomposition has five nodes. The root 0 has the
    children 1 and 2, node 3 hangs from node 1, and node 4 hangs from node 2. The state that a set
    gives to a node is the part of the set in that node's bag.
"""

LOTTERY = """
    A *lottery* is a distribution on independent sets, such as `{"ad": 0.25, "c": 0.75}`. It gives a
    solution $y$ of the LP: $y(s(N))$ is the total chance of the sets that give the nodes $N$ the
    states $s(N)$. Its $z_{uv}$ is the chance that the lottery's set holds exactly one of $u$ and
    $v$. Algorithm 1 sees only $y$, and not the lottery.
"""


IMPORTS = "import networkx as nx\n\nimport gcmc_teach as gt"


def data(name: str, *more: str) -> list[str]:
    """The lines that make the graph and the decomposition, under names that start with `name`."""
    return [
        f"{name}_graph = nx.Graph(<<edges>>)",
        f"{name}_bags = <<bags>>",
        f"{name}_tree = gt.TreeDecomposition({name}_bags, {CHILDREN})",
        *more,
    ]


def two_branches(rng: random.Random) -> tuple[list[str], Bags]:
    """The edges of a tree on ten letters, and bags in which each node decides two of them."""
    letters = rng.sample(TEN, len(TEN))
    root = letters[:2]
    edges, bags = [word(root)], {0: word(root)}
    for node in (1, 2):
        top, (a, b, u, v) = root[node - 1], letters[4 * node - 2 : 4 * node + 2]
        edges += map(word, [top + a, b + rng.choice([top, a]), a + u, v + rng.choice([a, u])])
        bags |= {node: word(top + a + b), node + 2: word(a + u + v)}
    return sorted(edges), dict(sorted(bags.items()))


def zones(bags: Bags) -> tuple[str, str, str]:
    """The vertices that the nodes 0, 1 and 2 decide, those of node 3, and those of node 4."""
    top = set(bags[0] + bags[1] + bags[2])
    return word(top), word(set(bags[3]) - top), word(set(bags[4]) - top)


def independent_sets(edges: list[str], vertices: Iterable[str] = TEN) -> list[frozenset[str]]:
    """Every independent set of these vertices, in a fixed order."""
    return sorted((s for s in subsets(vertices) if independent(edges, s)), key=word)


def share_out(rng: random.Random, sets: list[frozenset[str]]) -> Table:
    """A lottery on these sets, in hundredths, in which each has at least four."""
    tickets = [4] * len(sets)
    while (left := 100 - sum(tickets)) > 0:
        tickets[rng.randrange(len(sets))] += min(left, rng.randint(1, 9))
    return {chosen: count / 100 for chosen, count in zip(sets, tickets, strict=True)}


def in_words(table: Table) -> dict[str, float]:
    """A table as it is shown to the student."""
    return {word(chosen): round(table[chosen], 9) for chosen in sorted(table, key=word)}


def require_independent(chosen: frozenset[str], edges: list[str], what: str) -> None:
    """Raise `Wrong` if the set holds an edge."""
    for u, v in map(tuple, edges):
        if u in chosen and v in chosen:
            raise Wrong(f'{what} "{word(chosen)}" holds both ends of the edge {u}–{v}.')


def as_lottery(answer: Any, edges: list[str]) -> Table:
    """The answer as a distribution on independent sets."""
    lottery = as_table(answer, TEN, "your lottery")
    for chosen in lottery:
        require_independent(chosen, edges, "A lottery has only independent sets, and")
    return lottery


def rounded(lottery: Table, bags: Bags) -> Table:
    """The distribution of the set that Algorithm 1 draws from a lottery's solution."""
    top, left, right = zones(bags)
    y = marginal(lottery, top)
    return {
        one | other: p * q / y[history]
        for one, p in marginal(lottery, top + left).items()
        for other, q in marginal(lottery, top + right).items()
        if (history := one.intersection(top)) == other.intersection(top)
    }


def separation(table: Table, u: str, v: str) -> float:
    """The chance that a random set holds exactly one of the two."""
    return sum(chance for chosen, chance in table.items() if (u in chosen) != (v in chosen))
