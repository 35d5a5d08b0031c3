"""The problems for credit of lesson 07, Building the LP."""

import random
from functools import partial
from itertools import combinations_with_replacement
from typing import Any

import networkx as nx

from gcmc_teach.exercises import lotteries
from gcmc_teach.exercises.authoring import Construct, Wrong
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.lotteries import Bags
from gcmc_teach.exercises.problems import (
    EXACT,
    LETTERS,
    Table,
    as_chances,
    as_letters,
    as_tree,
    difference,
    in_turn,
    marginal,
    require,
    require_binary,
    require_depth,
    with_data,
    word,
)

_NODES = range(19)


def _largest_windows(tree: nx.DiGraph) -> list[list[int]]:
    """The sets of P that lie inside no other."""
    (root,) = (node for node, parents in tree.in_degree if not parents)
    leaves = [node for node, children in tree.out_degree if not children]
    histories = [frozenset({root}).union(*(tree[k] for k in nx.ancestors(tree, x))) for x in leaves]
    unions = {one | other for one, other in combinations_with_replacement(histories, 2)}
    return sorted(sorted(one) for one in unions if not any(one < other for other in unions))


def _windows_instance(rng: random.Random) -> Case:
    tree = nx.balanced_tree(2, 2, nx.DiGraph)
    for node, levels in zip(range(3, 7), rng.sample([1, 1, 2, 2], 4), strict=True):
        for _ in range(levels):
            tree.add_edges_from([(node, len(tree)), (node, len(tree) + 1)])
            node = len(tree) - 1
    names = dict(enumerate(rng.sample(_NODES, len(_NODES))))
    return {"windows": _largest_windows(nx.relabel_nodes(tree, names))}


def _has_windows(answer: Any, windows: list[list[int]]) -> None:
    require_binary(tree := as_tree(answer, _NODES))
    found = _largest_windows(tree)
    for window in windows:
        if not any(set(window) <= set(one) for one in found):
            raise Wrong(f"No two leaves of your tree cover the window {window}.")
    for window in found:
        if window not in windows:
            raise Wrong(f"Two leaves of your tree cover {window}, which is too much.")


WINDOWS = Construct(
    id="tree-from-its-windows",
    title="The tree behind the windows",
    difficulty=2,
    for_credit=True,
    context=r"""
        $T_i$ holds the nodes on the path from the root to $i$, and the sibling of each of them.
        The family $\mathcal{P}$ holds every set of nodes that lies inside
        $T_{\ell_1} \cup T_{\ell_2}$ for some two leaves, which may be the same. Its sets are the
        *windows* of the LP. A window is *largest* if it lies inside no other.
    """,
    instance=_windows_instance,
    prompt="""
        The cell below lists all the largest windows of a binary tree on the nodes 0 to 18. Find
        such a tree. Give it as a dict from each node to the list of its children, such as
        `{4: [0, 7], 7: [2]}`, in which leaves may be left out. Any node may be the root. The
        second of these two properties counts only if the first holds.

        1. No node has more than two children, and the largest windows are exactly those listed.
        2. No leaf is more than 4 links below the root.
    """,
    stub=with_data(["largest_windows = <<windows>>"], "window_children"),
    hints=[
        "Group the nodes by which of the windows hold them. Where in the tree must a node be if "
        "every window holds it?",
        "Siblings are always in the same windows. So are the nodes of a chain, but a chain is "
        "deeper.",
    ],
    parts=in_turn(
        ("the windows", 2, _has_windows),
        ("the depth", 1, lambda answer, **_: require_depth(as_tree(answer, _NODES), 4)),
    ),
)


def _planted_solution(rng: random.Random) -> tuple[Case, dict[tuple[str, ...], float]]:
    """Tables with three entries each, and two pairs whose z they leave open."""
    edges, bags = lotteries.two_branches(rng)
    sets, (_, left, right) = lotteries.independent_sets(edges), lotteries.zones(bags)
    while True:
        lottery = lotteries.share_out(rng, rng.sample(sets, 5))
        tables = {node: marginal(lottery, bags[node]) for node in (0, 3, 4)}
        u = rng.choice(left)
        pairs = [word(u + rng.choice(right)), word(rng.choice(bags[0]) + rng.choice(right))]
        varies = all(len(marginal(lottery, pair)) == 4 for pair in pairs)
        if varies and all(len(table) == 3 for table in tables.values()):
            z = [round(lotteries.separation(lottery, *pair), 9) for pair in pairs]
            shown = {node: lotteries.in_words(table) for node, table in tables.items()}
            targets = {"first": pairs[0], "first_z": z[0], "second": pairs[1], "second_z": z[1]}
            y = {tuple(word(s & set(b)) for b in bags.values()): p for s, p in lottery.items()}
            return {"edges": edges, "bags": bags, "tables": shown, **targets}, y


def _valid_assignment(edges: list[str], bags: Bags, key: Any) -> tuple[frozenset[str], ...]:
    if not isinstance(key, tuple) or len(key) != len(bags):
        raise Wrong(f"The key {key!r} is not a tuple of five states, one for each node.")
    return tuple(as_letters(state, bags[node]) for node, state in enumerate(key))


def _as_sets(answer: Any, edges: list[str], bags: Bags) -> Table:
    """The table, with each valid assignment replaced by the set that it describes."""
    read, example = partial(_valid_assignment, edges, bags), '{("", "", "", "", ""): 1}'
    table = as_chances(answer, read, example, "your answer")
    for states in table:
        name = tuple(map(word, states))
        for state in states:
            lotteries.require_independent(state, edges, f"{name} has an item that is not a state:")
        for node, children in lotteries.CHILDREN.items():
            for child in children:
                shared = set(bags[node]) & set(bags[child])
                if disputed := (states[node] ^ states[child]) & shared:
                    raise Wrong(
                        f"The assignment {name} is not valid, so it can have no chance. The nodes "
                        f"{node} and {child} disagree about {min(disputed)}."
                    )
    return {frozenset().union(*states): chance for states, chance in table.items()}


def _agrees(answer: Any, edges: list[str], bags: Bags, tables: dict[int, Any], **_: Any) -> None:
    sets = _as_sets(answer, edges, bags)
    for node, table in tables.items():
        found, wanted = marginal(sets, bags[node]), {frozenset(s): p for s, p in table.items()}
        if (state := difference(found, wanted)) is not None:
            what = f'Summed over the other nodes, the chance of "{word(state)}" at node {node}'
            require(found.get(state, 0), wanted.get(state, 0), what)


def _has_z(which: str, answer: Any, edges: list[str], bags: Bags, **given: Any) -> None:
    z = lotteries.separation(_as_sets(answer, edges, bags), *given[which])
    require(z, given[f"{which}_z"], f'The z for the pair "{given[which]}"')


SOLUTION = Construct(
    id="complete-the-lp-solution",
    aim="list the valid assignments of a window, and meet the rows on them",
    title="Complete a solution of the LP",
    difficulty=3,
    for_credit=True,
    context=lotteries.TREE + LETTERS + EXACT,
    plant=_planted_solution,
    preamble=lotteries.IMPORTS,
    prompt="""
        The cell below makes your graph and its decomposition. It also gives a little of a solution
        of the LP: `known_y[i]` holds the chance, under $y$, of each state of the node $i$.

        This tree has two leaves, so the set of all five nodes is a window, and every other value of
        $y$ follows from that window's by (4). Give those values, as a dict from assignments to
        chances. An assignment is a tuple with the states of the nodes 0 to 4, in that order, such
        as `("", "", "", "", "")`. Each of these three properties counts only if those before it
        hold.

        1. The chances add up to 1, only valid assignments have any, and they agree with `known_y`.
        2. For the pair `"<<first>>"`, the LP has $z = <<first_z>>$. That is the total chance of
           the assignments that choose exactly one of the two.
        3. For the pair `"<<second>>"`, it has $z = <<second_z>>$.
    """,
    stub=with_data(lotteries.data("lp", "known_y = <<tables>>"), "my_y"),
    hints=[
        "Decide which states of the nodes 0, 3 and 4 go together. Then find states for the nodes 1 "
        "and 2 that agree with both their neighbours in the tree, where there are any.",
        "Every condition is a linear equation in the chances. You can move chance between "
        "assignments by hand, or give the equations to PuLP.",
    ],
    parts=in_turn(
        ("a valid solution that agrees with what is known", 2, _agrees),
        ("z for the first pair", 1, partial(_has_z, "first")),
        ("z for the second pair", 1, partial(_has_z, "second")),
    ),
)
