"""The problems for credit of lesson 09, Observation 1."""

import math
import random
from typing import Any

from gcmc_teach.exercises.authoring import Construct, Part, Wrong
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.problems import EXACT, TOLERANCE, as_chances, in_turn, planted, require

_OUTCOMES = [(0, 0), (0, 1), (1, 0), (1, 1)]

_COINS = """
    Two coins $X$ and $Y$ show 0 or 1. Their *joint distribution* is a dict from the outcomes
    `(x, y)` to probabilities, such as `{(0, 0): 0.1, (0, 1): 0.4, (1, 0): 0.3, (1, 1): 0.2}`. Their
    *biases* $p$ and $q$ are the probabilities that $X = 1$ and that $Y = 1$. They can be tossed
    *together*, by that distribution, or *apart*: independently, each with its own bias.
"""


def _outcome(key: Any) -> Any:
    if key not in _OUTCOMES:
        raise Wrong(f"The key {key!r} is not one of the outcomes {_OUTCOMES}.")
    return key


def _read(answer: Any) -> tuple[float, float, float, float]:
    """The probabilities of (1, 0) and of (0, 1), and the two biases."""
    table = as_chances(answer, _outcome, "{(0, 1): 0.5, (1, 0): 0.5}", "your answer")
    first, second, both = (table.get(outcome, 0) for outcome in [(1, 0), (0, 1), (1, 1)])
    return first, second, first + both, second + both


def _order_instance(rng: random.Random) -> Case:
    """The numbers of some two coins that lose something when they are tossed apart."""
    together, lead = rng.randint(65, 80), rng.randint(5, 35)
    most = (10_000 + lead**2) // 2
    apart = rng.randint(most - (95 - together) ** 2 // 2, most - 10)
    return {"apart": apart / 10_000, "together": together / 100, "lead": lead / 100}


def _apart(answer: Any, apart: float, **_: Any) -> None:
    p, q = _read(answer)[2:]
    require(p * (1 - q) + (1 - p) * q, apart, "The probability A that the coins differ apart")


def _together(answer: Any, together: float, **_: Any) -> None:
    require(sum(_read(answer)[:2]), together, "The probability D that the coins differ together")


def _lead(answer: Any, lead: float, **_: Any) -> None:
    p, q = _read(answer)[2:]
    require(p - q, lead, "The difference p − q")


TO_ORDER = Construct(
    id="coins-made-to-order",
    title="Two coins made to order",
    difficulty=2,
    for_credit=True,
    context=_COINS + EXACT,
    instance=_order_instance,
    prompt="""
        Give a joint distribution with these three properties. Each counts only if those before it
        hold.

        1. Tossed apart, the coins differ with probability $A = <<apart>>$.
        2. Tossed together, they differ with probability $D = <<together>>$.
        3. The first coin has the larger bias, and $p - q = <<lead>>$.
    """,
    stub="ordered_coins = ...",
    hints=[
        "$A$ depends on the biases alone. Write it in terms of $p - q$ and $p + q - 1$.",
        "Once you have the biases, one more number settles the distribution, and only $D$ moves "
        "with it.",
    ],
    parts=in_turn(("apart", 1, _apart), ("together", 2, _together), ("the biases", 3, _lead)),
)


def _least_ratio(high: int, low: int) -> float:
    return 1 - (high + low) / (math.sqrt(high) + math.sqrt(low)) ** 2


def _payoffs(rng: random.Random) -> Case:
    high = rng.randint(50, 199)
    low = rng.randint(3, high // 5)
    least = math.ceil(1000 * _least_ratio(high, low))
    return {"high": high, "low": low, "ratio": rng.randint(least + 10, 490) / 1000}


def _ratio(answer: Any, high: int, low: int) -> float:
    first, second, p, q = _read(answer)
    if (together := high * first + low * second) < 0.001:
        raise Wrong("Together, your coins earn next to nothing, so the ratio has no meaning.")
    return (high * p * (1 - q) + low * (1 - p) * q) / together


def _hits_ratio(answer: Any, _: Any, high: int, low: int, ratio: float) -> None:
    require(_ratio(answer, high, low), ratio, "The ratio of `given_ratio_coins`")


def _is_worst(_: Any, answer: Any, high: int, low: int, **__: Any) -> None:
    if (ratio := _ratio(answer, high, low)) > _least_ratio(high, low) + TOLERANCE:
        raise Wrong(f"The ratio of `worst_coins` is {ratio:.7g}, and it can be lower.")


LOPSIDED = Construct(
    id="lopsided-observation",
    title="When the two ways to differ pay differently",
    difficulty=3,
    for_credit=True,
    context=_COINS + EXACT,
    instance=_payoffs,
    prompt="""
        A cut pays the same whichever of its two vertices is in the set. Suppose instead that the
        outcome $(1, 0)$ pays <<high>>, the outcome $(0, 1)$ pays <<low>>, and the other two pay
        nothing. The *ratio* of a joint distribution is the expected pay when its coins are tossed
        apart, divided by the expected pay when they are tossed together. With equal pay,
        Observation 1 says that the ratio is at least ½. With yours, that is false.

        Give two joint distributions. They are marked separately.

        1. `given_ratio_coins` has the ratio <<ratio>>.
        2. `worst_coins` has the lowest ratio that any has.
    """,
    stub="""
        given_ratio_coins = ...
        worst_coins = ...
    """,
    hints=[
        "The pay apart depends on the biases alone. For given biases, which distribution pays "
        "most together?",
        "Look at the worst case of Observation 1, and let one thing about it vary. You then have a "
        "function of one number, to solve for and to minimise.",
    ],
    parts=[Part("the given ratio", judge=_hits_ratio), Part("the lowest ratio", judge=_is_worst)],
)


def _planted_coins(rng: random.Random) -> tuple[Case, dict[tuple[int, int], float]]:
    """Two coins, in thousandths, that differ much more often together than apart."""
    first, second = rng.randint(400, 520), rng.randint(220, 340)
    both = rng.randint(20, 980 - first - second)
    counts = (1000 - first - second - both, second, first, both)
    p, q = (first + both) / 1000, (second + both) / 1000
    given = {"together": (first + second) / 1000, "lead": (first - second) / 1000}
    coins = {outcome: count / 1000 for outcome, count in zip(_OUTCOMES, counts, strict=True)}
    return {"apart": round(p * (1 - q) + (1 - p) * q, 6), **given}, coins


PLANTED_COINS = planted(
    TO_ORDER, id="coins-to-order", aim="compute D and A from a joint table", plant=_planted_coins
)
