"""Exercises for lesson 09: two coins, tossed together and tossed apart."""

import random
from collections.abc import Iterator, Mapping
from itertools import product
from typing import Any

from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    FindTheBug,
    Implement,
    Part,
    Predict,
    Proof,
    Wrong,
    as_number,
    expect,
    subsets,
)

_OUTCOMES = ((0, 0), (0, 1), (1, 0), (1, 1))
_COINS = r"""
    $X$ and $Y$ are coins with values 0 and 1, and $p = \Pr[X = 1]$, $q = \Pr[Y = 1]$. Their *joint
    distribution* is a dict from each of the four outcomes `(x, y)` to its probability.
    $D = \Pr[X \ne Y]$, and $A = p(1 - q) + (1 - p)q$ is the probability that independent coins
    with these biases differ.
"""


def _as_table(value: Any) -> dict[tuple[int, int], float]:
    if not isinstance(value, Mapping) or set(value) != set(_OUTCOMES):
        raise Wrong("Give a dict with the four keys (0, 0), (0, 1), (1, 0) and (1, 1).")
    table = {outcome: as_number(value[outcome]) for outcome in _OUTCOMES}
    for outcome, chance in table.items():
        if chance < -1e-9:
            raise Wrong(f"The probability of {outcome} is negative.")
    if abs(sum(table.values()) - 1) > 1e-9:
        raise Wrong(f"The probabilities sum to {sum(table.values()):.4g}, not 1.")
    return table


def _percentages(rng: random.Random) -> dict[str, int]:
    neither, both, second = rng.choice([5, 10]), rng.choice([5, 15]), rng.choice([20, 25, 30, 55])
    first = 100 - neither - both - second
    return {"neither": neither, "first": first, "second": second, "both": both}


def _apart(neither: int, first: int, second: int, both: int) -> float:
    return ((first + both) * (first + neither) + (second + neither) * (second + both)) / 10_000


RATIO = Predict(
    id="two-coins-ratio",
    title="One ratio by hand",
    difficulty=1,
    context=_COINS,
    instance=_percentages,
    prompt="""
        Two coins show $(X, Y) = (0, 0)$ with probability <<neither>>%, $(0, 1)$ with <<second>>%,
        $(1, 0)$ with <<first>>% and $(1, 1)$ with <<both>>%. What is $A / D$? Give three
        decimals, or an expression.
    """,
    stub="kept = ...",
    value=lambda **cells: 100 * _apart(**cells) / (cells["first"] + cells["second"]),
    mistakes=lambda **cells: {
        _apart(**cells): "That is A. Now divide by D.",
        (cells["first"] + cells["second"]) / 100 / _apart(**cells): "That is D / A.",
        0.5: "One half is the least that the ratio can be, for any two coins.",
    },
    hints=[
        "$p$ is the sum of the two outcomes with $X = 1$, and $q$ of the two with $Y = 1$.",
        "$D$ is a sum of two of the four probabilities. $A$ needs only $p$ and $q$.",
    ],
    explanation="""
        Here $p$ is <<first>>% + <<both>>% and $q$ is <<second>>% + <<both>>%, while $D$ is
        <<first>>% + <<second>>%. Then $(p(1 - q) + (1 - p)q) / D$ is <<answer>>.
    """,
)


def _joints(rng: random.Random) -> Iterator[dict[str, Any]]:
    masses = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [0, 1, 1, 0], [1, 0, 0, 1]]
    masses += [[rng.randint(1, 9) for _ in _OUTCOMES] for _ in range(20)]
    for four in masses:
        yield {"joint": {xy: m / sum(four) for xy, m in zip(_OUTCOMES, four, strict=True)}}


def _judge_both(got: Any, joint: Mapping[tuple[int, int], float]) -> None:
    if not isinstance(got, tuple | list) or len(got) != 2:
        raise Wrong("Return a pair of numbers, D and then A.")
    differing = sum(chance for (x, y), chance in joint.items() if x != y)
    expect(got[0], differing, "That is D, the probability of the two outcomes that differ.")
    # X from one toss of the pair, and Y from another.
    two_tosses = sum(joint[a] * joint[b] for a, b in product(joint, repeat=2) if a[0] != b[1])
    expect(got[1], two_tosses, "That is A, for independent coins with the same biases.")


TOGETHER_AND_APART = Implement(
    id="together-and-apart",
    title="Together and apart",
    difficulty=1,
    context=_COINS,
    prompt="""
        Write `together_and_apart(joint)`, where `joint[x, y]` is the probability of the outcome
        $(x, y)$. Return the pair $(D, A)$.
    """,
    stub='''
        def together_and_apart(joint):
            """The probabilities (D, A) that the coins differ, tossed together and tossed apart."""
            raise NotImplementedError
    ''',
    solution='''
        def together_and_apart(joint):
            """The probabilities (D, A) that the coins differ, tossed together and tossed apart."""
            p, q = joint[1, 0] + joint[1, 1], joint[0, 1] + joint[1, 1]
            return joint[0, 1] + joint[1, 0], p * (1 - q) + (1 - p) * q
    ''',
    hints=[
        "$D$ is a sum of two entries.",
        "$p$ is the sum of the two entries with $x = 1$, and $q$ of the two with $y = 1$.",
    ],
    explanation="""
        $D$ reads the joint distribution itself. $A$ reads only its row and column sums, so it is
        the same for every joint distribution with these biases.
    """,
    cases=_joints,
    judge=_judge_both,
    off_limits=["gcmc_teach.lessons.observation.together", "gcmc_teach.lessons.observation.apart"],
)


def _biases(rng: random.Random) -> Iterator[dict[str, float]]:
    for p, q in [(0.5, 0.5), (0.25, 0.5), (0.75, 0.5), *product((0.0, 1.0), repeat=2)]:
        yield {"p": p, "q": q}
    for _ in range(30):
        yield {"p": rng.randint(0, 100) / 100, "q": rng.randint(0, 100) / 100}


def _judge_biases(got: Any, p: float, q: float) -> None:
    table = _as_table(got)
    expect(table[1, 0] + table[1, 1], p, "That is Pr[X = 1], which should be p.")
    expect(table[0, 1] + table[1, 1], q, "That is Pr[Y = 1], which should be q.")


def _judge_worst(got: Any, p: float, q: float) -> None:
    _judge_biases(got, p, q)
    table = _as_table(got)
    if (spare := min(table[0, 0], table[1, 1])) > 1e-9:
        raise Wrong(
            f"The coins can differ more often: take {spare:.3g} from each of (0, 0) and (1, 1), "
            "and give it to each of the other two."
        )


WORST = Implement(
    id="most-opposed-table",
    title="The worst case for given biases",
    difficulty=1,
    context=_COINS,
    prompt="""
        Write `most_opposed(p, q)`: the joint distribution with these biases in which the coins
        differ as often as they can, as a dict from the four outcomes `(x, y)` to their
        probabilities. Since $A$ depends on $p$ and $q$ alone, it has the lowest ratio.
    """,
    stub='''
        def most_opposed(p, q):
            """The distribution {(x, y): probability} with the largest D."""
            raise NotImplementedError
    ''',
    solution='''
        def most_opposed(p, q):
            """The distribution {(x, y): probability} with the largest D."""
            both = max(0, p + q - 1)
            return {(0, 0): 1 - p - q + both, (0, 1): q - both, (1, 0): p - both, (1, 1): both}
    ''',
    hints=[
        r"$D = p + q - 2t$, where $t = \Pr[X = 1, Y = 1]$.",
        "Which entry turns negative if $t$ is too small? It depends on whether $p + q$ exceeds 1.",
    ],
    explanation="""
        Lower $t$ until one of the two entries in which the coins agree reaches 0. That is $(1, 1)$
        if $p + q$ is at most 1, and $(0, 0)$ otherwise. The lean LP does just this to each pair.
    """,
    cases=_biases,
    judge=_judge_worst,
    parts=[Part("the biases", judge=_judge_biases), Part("the coins differ most often", 2)],
)


def _lotteries(rng: random.Random) -> Iterator[dict[str, Any]]:
    yield {"lottery": {frozenset("a"): 1}, "u": "a", "v": "b"}
    for vertices in ("ab", "abc", "abcd"):
        sets = list(subsets(vertices))
        for count in (1, 2, 2, 3, 4, len(sets)):
            lottery = {chosen: rng.randint(1, 5) for chosen in rng.sample(sets, count)}
            u, v = rng.sample(vertices, 2)
            yield {"lottery": lottery, "u": u, "v": v}
            yield {"lottery": {s: mass / 64 for s, mass in lottery.items()}, "u": u, "v": v}


def _judge_joint(got: Any, lottery: Mapping[frozenset[str], float], u: str, v: str) -> None:
    table = _as_table(got)
    for (x, y), words in zip(
        _OUTCOMES, ("neither", f"{v} alone", f"{u} alone", "both"), strict=True
    ):
        mass = sum(m for s, m in lottery.items() if s & {u, v} == {*[u] * x, *[v] * y})
        wanted = mass / sum(lottery.values())
        expect(table[x, y], wanted, f"That is {(x, y)}: of {u} and {v}, the set holds {words}.")


JOINT_TABLE = Implement(
    id="pair-joint-table",
    title="The two coins of a pair",
    difficulty=1,
    context=_COINS,
    prompt="""
        Here a *lottery* is a dict from sets of vertices, as frozensets, to numbers that are
        not negative and not all 0. It draws each set with a probability in proportion to its
        number. The numbers need not sum to 1: they may be counts of runs, or the part of a
        distribution that is left by some condition.

        Write `joint_distribution(lottery, u, v)`. Let $X = 1$ if the set holds `u`, and $Y = 1$
        if it holds `v`. Return their joint distribution, as a dict with all four keys `(0, 0)`,
        `(0, 1)`, `(1, 0)` and `(1, 1)`.
    """,
    stub='''
        def joint_distribution(lottery, u, v):
            """The joint distribution {(x, y): probability} of u and v being in the set."""
            raise NotImplementedError
    ''',
    solution='''
        def joint_distribution(lottery, u, v):
            """The joint distribution {(x, y): probability} of u and v being in the set."""
            joint = {(0, 0): 0, (0, 1): 0, (1, 0): 0, (1, 1): 0}
            total = sum(lottery.values())
            for chosen, mass in lottery.items():
                joint[int(u in chosen), int(v in chosen)] += mass / total
            return joint
    ''',
    hints=[
        "Start all four outcomes at 0. Each set adds to exactly one of them.",
        "Divide by the sum of the lottery's numbers.",
    ],
    explanation="""
        The other vertices are summed out, and many sets fall on one outcome. Dividing by the total
        is what conditioning does, so the same function gives a pair's coins under any condition.
    """,
    cases=_lotteries,
    judge=_judge_joint,
)


def _tosses(rng: random.Random) -> Iterator[dict[str, Any]]:
    for count in (2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8, 12, 20, 40):
        yield {"tosses": rng.choices(_OUTCOMES, k=count)}


def _independent_estimate(tosses: list[tuple[int, int]]) -> float:
    p, q = (sum(column) / len(tosses) for column in zip(*tosses, strict=True))
    return p * (1 - q) + (1 - p) * q


SHUFFLES = FindTheBug(
    id="average-over-shuffles",
    title="All the shuffles at once",
    difficulty=2,
    preamble="from itertools import combinations, product",
    prompt="""
        `tosses` is a list of outcomes `(x, y)`. Shuffle the `y` column at random, and count the
        share of rows that then differ. `shuffled_share` should give the exact mean of that share
        over all the shuffles, but it gives different answers for the same rows in another order.
        Mend it.
    """,
    stub="""
        def shuffled_share(tosses):
            meetings = [(x, y) for (x, _), (_, y) in combinations(tosses, 2)]
            return sum(x != y for x, y in meetings) / len(meetings)
    """,
    solution="""
        def shuffled_share(tosses):
            meetings = [(x, y) for (x, _), (_, y) in product(tosses, repeat=2)]
            return sum(x != y for x, y in meetings) / len(meetings)
    """,
    hints=[
        "Which rows' `y` can land beside the `x` of the last row?",
        "A shuffle may also leave a `y` where it was.",
    ],
    explanation="""
        Each `x` is equally likely to meet every `y`: those above it, those below it, and its own.
        `combinations` pairs it only with those below. The mended mean is $p(1 - q) + (1 - p)q$ for
        the frequencies $p$ and $q$ in the list, so Observation 1 holds for it exactly, however
        short the list.
    """,
    cases=_tosses,
    expected=_independent_estimate,
)

SHARPER = Proof(
    id="sharper-observation",
    title="The floor of the cloud",
    difficulty=3,
    context=_COINS
    + r"""
    With $s = p + q$, the lesson shows that $D \le \min(s, 2 - s)$ and $A \ge s(2 - s) / 2$.
    """,
    prompt=r"""
        Prove the sharper bound $A \ge D - D^2 / 2$, and show that for every $D$ from 0 to 1 some
        joint distribution meets it. This curve is the lower edge of the lesson's cloud of dots.
    """,
    hints=[
        r"Let $m = \min(s, 2 - s)$. Write $s(2 - s)$ in terms of $m$.",
        "On which interval does $m(2 - m)$ increase? For equality, take $p = q$ and $t = 0$.",
    ],
    explanation=r"""
        Let $m = \min(s, 2 - s)$, so that $s(2 - s) = m(2 - m)$ and $D \le m \le 1$. The function
        $m(2 - m) = 1 - (1 - m)^2$ increases on $[0, 1]$. Therefore
        $A \ge m(2 - m) / 2 \ge D(2 - D) / 2 = D - D^2 / 2$.

        For equality give each of $(0, 1)$ and $(1, 0)$ the probability $D / 2$, and $(0, 0)$ the
        rest. Then $p = q = D / 2$ and $A = 2p(1 - p) = D - D^2 / 2$.
    """,
    rubric={
        "Bounds $A$ from below and $D$ from above by the sum of the biases.": 2,
        "Combines the two, and says why the function of $D$ increases.": 2,
        "Gives an example for every $D$, and checks that it meets the bound.": 2,
    },
)


def _judge_one_sided(answer: Any) -> None:
    table = _as_table(answer)
    together = table[1, 0]
    apart = (table[1, 0] + table[1, 1]) * (table[0, 0] + table[1, 0])
    if 10 * apart >= together - 1e-12:
        raise Wrong(
            f"The outcome (1, 0) has probability {together:.4g} together and {apart:.4g} apart. "
            "The second is not below a tenth of the first."
        )


ONE_SIDED = FindCounterexample(
    id="one-sided-observation",
    title="Both halves are needed",
    difficulty=2,
    context=_COINS,
    prompt=r"""
        In a *directed* cut, a pair counts only if $u$ is in the set and $v$ is not. The same
        analysis would then need $\Pr[X = 1] \Pr[Y = 0]$ to be at least a fixed share of
        $\Pr[X = 1, Y = 0]$. Give a joint distribution in which that share is less than a tenth, as
        a dict from the four outcomes `(x, y)` to their probabilities.
    """,
    stub="lopsided = ...",
    solution="lopsided = {(0, 0): 0, (0, 1): 0.95, (1, 0): 0.05, (1, 1): 0}",
    hints=[
        "Let the coins always differ.",
        r"If $(1, 0)$ has probability $\varepsilon$, how small can both factors be?",
    ],
    explanation=r"""
        Give $(1, 0)$ the probability $\varepsilon$ and $(0, 1)$ the rest. Apart, the outcome
        $(1, 0)$ has probability $\varepsilon^2$, a share $\varepsilon$ of what it had.
        Observation 1 survives because it also counts $(0, 1)$, which keeps nearly all its
        probability.
    """,
    judge=_judge_one_sided,
)
