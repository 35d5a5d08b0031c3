"""The problems for credit of lesson 10, The guarantee."""

import random
from itertools import product
from typing import Any

from gcmc_teach.exercises import lotteries
from gcmc_teach.exercises.authoring import Construct, Part
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.lotteries import Bags, as_lottery, rounded, separation
from gcmc_teach.exercises.problems import (
    CUT,
    EXACT,
    LETTERS,
    Table,
    as_weights,
    cut,
    in_turn,
    independent,
    marginal,
    planted,
    require,
    with_data,
)

_CONTEXT = lotteries.TREE + lotteries.LOTTERY + LETTERS + EXACT


def _balance_instance(rng: random.Random) -> Case:
    """A lottery with one pair that loses much in the rounding, and one that gains much."""
    edges, bags = lotteries.two_branches(rng)
    top, left, right = lotteries.zones(bags)
    free = lotteries.independent_sets(edges, top)
    free = [h for h in free if all(independent(edges, h | {w}) for w in left + right)]
    while True:
        sets = [
            history | {u, v}
            for history in rng.sample(free, 3)
            for u, v in zip(left, rng.sample(right, 2), strict=True)
        ]
        lottery = lotteries.share_out(rng, sets)
        drawn = rounded(lottery, bags)
        pairs = [(separation(drawn, *x), separation(lottery, *x)) for x in product(left, right)]
        loses, gains = (any(p < 0.7 * z for p, z in pairs), any(p > 1.4 * z for p, z in pairs))
        if loses and gains and all(z > 0.1 for _, z in pairs):
            value = rng.randint(100, 199)
            return {
                "edges": edges,
                "bags": bags,
                "lottery": lotteries.in_words(lottery),
                "value": value,
                "less": value - rng.randint(10, 25),
                "more": value + rng.randint(10, 35),
            }


def _balances(
    answer: Any, name: str, expected: int, bags: Bags, lottery: dict[str, float], value: int
) -> None:
    weights = as_weights(answer, lotteries.TEN, whole=False)
    sets = {frozenset(chosen): chance for chosen, chance in lottery.items()}
    for table, wanted, what in [
        (sets, value, "the solution's value"),
        (rounded(sets, bags), expected, "the expected cut of Algorithm 1"),
    ]:
        mean = sum(chance * cut(weights, chosen) for chosen, chance in table.items())
        require(mean, wanted, f"With `{name}`, {what}")


def _loses(answer: Any, _: Any, less: int, bags: Bags, lottery: Any, value: int, **__: Any) -> None:
    _balances(answer, "losing_weights", less, bags, lottery, value)


def _gains(_: Any, answer: Any, more: int, bags: Bags, lottery: Any, value: int, **__: Any) -> None:
    _balances(answer, "gaining_weights", more, bags, lottery, value)


BALANCE = Construct(
    id="weights-that-lose-and-gain",
    title="Weights that lose in the rounding, and weights that gain",
    difficulty=2,
    for_credit=True,
    context=CUT + _CONTEXT,
    instance=_balance_instance,
    preamble=lotteries.IMPORTS,
    prompt=r"""
        The cell below makes your graph, its decomposition and a lottery. Keep the lottery's
        solution of the LP fixed, whether or not it is optimal. Under the weights $c$, its *value*
        is $\sum c_{uv} z_{uv}$.

        Give two dicts of weights, such as `{("a", "d"): 2.5, ("b", "c"): 7}`. Under each of them,
        the solution's value must be exactly <<value>>. They are marked separately.

        1. Under `losing_weights`, the expected cut of Algorithm 1 is exactly <<less>>.
        2. Under `gaining_weights`, it is exactly <<more>>.
    """,
    stub=with_data(
        lotteries.data("balance", "balance_lottery = <<lottery>>"),
        "losing_weights",
        "gaining_weights",
    ),
    hints=[
        "By Lemma 4, most pairs are cut with probability exactly $z_{uv}$. Find the few that "
        "Lemma 5 is about, and work out their probabilities history by history.",
        "The value and the expected cut are both linear in the weights, so two pairs are enough.",
    ],
    parts=[Part("weights that lose", judge=_loses), Part("weights that gain", judge=_gains)],
)


def _three_numbers(rng: random.Random) -> Case:
    """A z, a probability between z / 2 and z, and a printed value that is not the probability."""
    edges, bags = lotteries.two_branches(rng)
    _, left, right = lotteries.zones(bags)
    while True:
        z, loss = rng.randint(70, 95), rng.randint(8, 25)
        printed = (z * (200 - z) + rng.randint(5, z - 2 * loss - 5) ** 2) / 20_000
        if printed < (z - loss - 3) / 100:
            numbers = {"z": z / 100, "chance": (z - loss) / 100, "printed": printed}
            pair = {"u": rng.choice(left), "v": rng.choice(right)}
            return {"edges": edges, "bags": bags, **pair, **numbers}


def _has_z(answer: Any, edges: list[str], u: str, v: str, z: float, **_: Any) -> None:
    require(separation(as_lottery(answer, edges), u, v), z, f"The z of the pair {u}, {v}")


def _is_cut(answer: Any, edges: list[str], bags: Bags, u: str, v: str, **given: Any) -> None:
    found = separation(rounded(as_lottery(answer, edges), bags), u, v)
    require(found, given["chance"], "The probability that Algorithm 1 cuts the pair")


def _as_printed(answer: Any, edges: list[str], bags: Bags, u: str, v: str, **given: Any) -> None:
    found = _printed(as_lottery(answer, edges), bags, u, v)
    require(found, given["printed"], "What the printed formula gives")


def _printed(lottery: Table, bags: Bags, u: str, v: str) -> float:
    found = 0.0
    for state, mass in marginal(lottery, bags[0]).items():
        p, q = (marginal(lottery, bags[0] + w).get(state | {w}, 0) / mass for w in (u, v))
        found += mass * (p * (1 - q) + (1 - p) * q)
    return found


THREE_NUMBERS = Construct(
    id="three-numbers-for-a-pair",
    title="Promised, printed and true",
    difficulty=3,
    for_credit=True,
    context=_CONTEXT,
    instance=_three_numbers,
    preamble=lotteries.IMPORTS,
    prompt=r"""
        The cell below makes your graph and its decomposition. The vertices <<u>> and <<v>> are
        decided on different branches, so Lemma 5 applies to them. Its proof, as printed, conditions
        on the root's state $s$ alone, and then takes the two vertices to be independent. That
        gives the *printed formula* for the probability that the pair is cut,

        $$ \sum_s y(s) \, \big( p_s (1 - q_s) + (1 - p_s) \, q_s \big), $$

        where $p_s$ and $q_s$ are the chances of <<u>> and of <<v>> given $s$. Give a lottery with
        these three properties. Each counts only if those before it hold.

        1. The pair has $z = <<z>>$.
        2. Algorithm 1 cuts the pair with probability exactly <<chance>>.
        3. The printed formula gives <<printed>>, and so is wrong.
    """,
    stub=with_data(lotteries.data("pair"), "pair_lottery"),
    hints=[
        "The algorithm tosses the two coins apart once it has drawn the nodes 0, 1 and 2. Under "
        "which histories does it lose nothing, and under which does it lose half?",
        "You can have several histories with one state of the root. The printed formula then "
        "depends only on the overall chances of the two vertices.",
    ],
    parts=in_turn(
        ("z", 1, _has_z),
        ("the true probability", 3, _is_cut),
        ("the printed formula", 2, _as_printed),
    ),
)


def _planted_numbers(rng: random.Random) -> tuple[Case, dict[str, float]]:
    """A random lottery with one state of the root, in which the three numbers are well apart."""
    edges, bags = lotteries.two_branches(rng)
    top, left, right = lotteries.zones(bags)
    u, v = rng.choice(left), rng.choice(right)
    free = lotteries.independent_sets(edges, top)
    free = [h for h in free if independent(edges, h | {u, v})]
    histories = [h for h in free if h.isdisjoint(bags[0])]
    ends = [{u}, {v}, {u}, {v}, set(), {u, v}]
    while True:
        sets = [rng.choice(histories) | end for end in rng.sample(ends, 5)]
        lottery = lotteries.share_out(rng, list(dict.fromkeys(sets)))
        z, chance = separation(lottery, u, v), separation(rounded(lottery, bags), u, v)
        printed = _printed(lottery, bags, u, v)
        if 0.7 <= z <= 0.95 and 0.08 <= z - chance <= 0.25 and printed < chance - 0.03:
            numbers = {"z": round(z, 2), "chance": round(chance, 6), "printed": round(printed, 6)}
            given = {"edges": edges, "bags": bags, "u": u, "v": v, **numbers}
            return given, lotteries.in_words(lottery)


PLANTED_NUMBERS = planted(
    THREE_NUMBERS,
    id="three-numbers-to-order",
    aim="compute the cut probability of a pair by history",
    plant=_planted_numbers,
)
