"""The problems for credit of lesson 08, Conditional rounding."""

import random
from itertools import product
from typing import Any

from gcmc_teach.exercises import lotteries
from gcmc_teach.exercises.authoring import Construct, Part, Wrong
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.lotteries import Bags, as_lottery
from gcmc_teach.exercises.problems import (
    EXACT,
    LETTERS,
    TOLERANCE,
    Table,
    difference,
    in_turn,
    independent,
    marginal,
    planted,
    require,
    with_data,
    word,
)

_CONTEXT = lotteries.TREE + lotteries.LOTTERY + LETTERS + EXACT


def _stranger_instance(rng: random.Random) -> Case:
    edges, bags = lotteries.two_branches(rng)
    zones = lotteries.zones(bags)
    sizes = {s: [len(s.intersection(z)) for z in zones] for s in lotteries.independent_sets(edges)}
    stranger = rng.choice([chosen for chosen in sizes if sizes[chosen] == [2, 1, 1]])
    (vertex,) = stranger.intersection(rng.choice(zones[1:]))
    chances = {"chance": rng.randint(51, 169) / 1000, "share": rng.randint(36, 64) / 100}
    return {"edges": edges, "bags": bags, "stranger": word(stranger), "vertex": vertex, **chances}


def _drawn(answer: Any, edges: list[str], bags: Bags, stranger: str, **_: Any) -> float:
    lottery = as_lottery(answer, edges)
    if frozenset(stranger) in lottery:
        raise Wrong(f'The set "{stranger}" must not be in your lottery.')
    return lotteries.rounded(lottery, bags).get(frozenset(stranger), 0)


def _can_be_drawn(answer: Any, **given: Any) -> None:
    if not _drawn(answer, **given):
        raise Wrong(
            f'Algorithm 1 never draws "{given["stranger"]}" from your lottery. Follow its draws '
            "from the root down, and see which of them has the probability 0."
        )


def _drawn_so_often(answer: Any, chance: float, **given: Any) -> None:
    require(_drawn(answer, **given), chance, f'The probability of drawing "{given["stranger"]}"')


def _vertex_so_often(answer: Any, edges: list[str], vertex: str, share: float, **_: Any) -> None:
    found = marginal(as_lottery(answer, edges), vertex).get(frozenset(vertex), 0)
    require(found, share, f"The probability that Algorithm 1 chooses {vertex}")


STRANGER = Construct(
    id="a-set-from-no-ticket",
    title="A set that was never in the lottery",
    difficulty=2,
    for_credit=True,
    context=_CONTEXT,
    instance=_stranger_instance,
    preamble=lotteries.IMPORTS,
    prompt="""
        The cell below makes your graph and its decomposition. Give a lottery with these three
        properties. Each counts only if those before it hold.

        1. The set `"<<stranger>>"` is not in the lottery, and yet Algorithm 1 can draw it.
        2. Algorithm 1 draws that set with probability exactly <<chance>>.
        3. Algorithm 1 chooses the vertex <<vertex>> with probability exactly <<share>>.
    """,
    stub=with_data(lotteries.data("stranger"), "stranger_lottery"),
    hints=[
        "Write down the state that your set gives to each node. What is the draw of node 3 "
        "conditioned on, and what the draw of node 4?",
        "A set that gives other states to the nodes 0, 1 and 2 can take up any chance that you "
        "have left over, and does not disturb the draws that you have arranged.",
    ],
    parts=in_turn(
        ("the set can be drawn", 1, _can_be_drawn),
        ("its probability", 2, _drawn_so_often),
        ("the vertex's probability", 1, _vertex_so_often),
    ),
)


def _twins_instance(rng: random.Random) -> Case:
    """Two histories, under each of which the pair has all four outcomes."""
    edges, bags = lotteries.two_branches(rng)
    top, left, right = lotteries.zones(bags)
    u, v = rng.choice(left), rng.choice(right)
    free = lotteries.independent_sets(edges, top)
    free = [h for h in free if all(independent(edges, h | {w}) for w in left + right)]
    sets = [
        history | {one, other}
        for history in rng.sample(free, 2)
        for one, other in product(left, right)
    ]
    lottery = lotteries.in_words(lotteries.share_out(rng, sets))
    return {"edges": edges, "bags": bags, "lottery": lottery, "u": u, "v": v}


def _twin(answer: Any, edges: list[str], bags: Bags, lottery: dict[str, float], **_: Any) -> Table:
    """The answer, if it has the same y as the given lottery on every history."""
    mine, given = as_lottery(answer, edges), {frozenset(s): p for s, p in lottery.items()}
    top, *sides = lotteries.zones(bags)
    for leaf, side in zip((3, 4), sides, strict=True):
        found, wanted = marginal(mine, top + side), marginal(given, top + side)
        if (seen := difference(found, wanted)) is not None:
            history = {node: word(seen.intersection(bags[node])) for node in (0, 1, 2, leaf)}
            require(found.get(seen, 0), wanted.get(seen, 0), f"Your y for the history {history}")
    return mine


def _require_extreme(answer: Any, higher: bool, u: str, v: str, **given: Any) -> None:
    top = lotteries.zones(given["bags"])[0]
    table = marginal(mine := _twin(answer, **given), top + u + v)
    for history in marginal(mine, top):
        spare = [history, history | {u, v}] if higher else [history | {u}, history | {v}]
        if min(table.get(chosen, 0) for chosen in spare) > 10 * TOLERANCE:
            raise Wrong(
                f"This lottery gives the right draws, and its z is "
                f"{lotteries.separation(mine, u, v):.6g}. "
                f"Another has a {'higher' if higher else 'lower'} z."
            )


TWINS = Construct(
    id="lotteries-that-round-alike",
    title="Lotteries that Algorithm 1 cannot tell apart",
    difficulty=2,
    for_credit=True,
    context=_CONTEXT,
    instance=_twins_instance,
    preamble=lotteries.IMPORTS,
    prompt="""
        The cell below makes your graph, its decomposition and a lottery. Algorithm 1 reads $y$ only
        on histories, that is, on the sets $T_i$. So other lotteries lead to exactly the same draws,
        although they promise a different $z$.

        Give two lotteries that have the same $y$ as `given_lottery` on every history. They are
        marked separately.

        1. Of all such lotteries, `highest_lottery` has the highest $z$ for the pair <<u>>, <<v>>.
        2. Of all such lotteries, `lowest_lottery` has the lowest $z$ for that pair.
    """,
    stub=with_data(
        lotteries.data("twin", "given_lottery = <<lottery>>"), "highest_lottery", "lowest_lottery"
    ),
    hints=[
        "Which sets of nodes are the $T_i$? Which two nodes are never together in one?",
        "Sort the given sets by the states of the nodes 0, 1 and 2. What may you change within one "
        "such group?",
    ],
    parts=[
        Part("the highest z", judge=lambda high, _, **given: _require_extreme(high, True, **given)),
        Part("the lowest z", judge=lambda _, low, **given: _require_extreme(low, False, **given)),
    ],
)


def _planted_stranger(rng: random.Random) -> tuple[Case, dict[str, float]]:
    """A random lottery in which two sets share a history, and a set that rounding makes of them."""
    edges, bags = lotteries.two_branches(rng)
    zones, sets = lotteries.zones(bags), lotteries.independent_sets(edges)
    sizes = {s: [len(s.intersection(zone)) for zone in zones] for s in sets}
    stranger = rng.choice([chosen for chosen in sets if sizes[chosen] == [2, 1, 1]])
    (vertex,) = stranger.intersection(rng.choice(zones[1:]))
    others = [s for s in sets if s != stranger]
    kin = [s for s in others if (s ^ stranger).isdisjoint(zones[0])]
    while True:
        lottery = lotteries.share_out(
            rng, [*dict.fromkeys(rng.sample(kin, 3) + rng.sample(others, 2))]
        )
        chance = lotteries.rounded(lottery, bags).get(stranger, 0)
        share = sum(p for chosen, p in lottery.items() if vertex in chosen)
        if 0.05 < chance < 0.17 and 0.35 < share < 0.65:
            numbers = {"vertex": vertex, "chance": round(chance, 6), "share": round(share, 2)}
            given = {"edges": edges, "bags": bags, "stranger": word(stranger), **numbers}
            return given, lotteries.in_words(lottery)


PLANTED_STRANGER = planted(
    STRANGER,
    id="a-stranger-to-order",
    aim="say which probabilities Algorithm 1 reproduces and which it does not",
    plant=_planted_stranger,
)
