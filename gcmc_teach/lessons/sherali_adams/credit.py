"""The problems for credit of lesson 06, Sherali–Adams."""

import random
from functools import partial
from itertools import combinations
from math import prod
from typing import Any

from gcmc_teach.exercises.authoring import Construct, Wrong, subsets
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.problems import (
    EXACT,
    LETTERS,
    TOLERANCE,
    Table,
    as_dict,
    as_letters,
    as_table,
    cut,
    difference,
    in_turn,
    marginal,
    planted,
    require,
    with_data,
    word,
)

_FIVE = "abcde"
_PAIRS = [u + v for u, v in combinations(_FIVE, 2)]

_LOCAL = """
    A *local distribution* on a window $N$ is a distribution for the part of a random set $S$ that
    lies in $N$. It is a dict from the subsets of $N$ to their chances. Two of them *agree* if they
    have the same marginal on the vertices that their windows share.
"""


def _chance(table: Table, vertices: str) -> float:
    return sum(chance for chosen, chance in table.items() if chosen.issuperset(vertices))


def _promise_instance(rng: random.Random) -> Case:
    """A promise above the optimum, with room to spare below the most that can be promised."""
    while True:
        x = dict(zip(_FIVE, (n / 100 for n in rng.sample(range(40, 61), 5)), strict=True))
        weights = {pair: rng.randint(3, 9) for pair in _PAIRS}
        triple = word(rng.sample(_FIVE, 3))
        on_pairs = {(pair[0], pair[1]): weight for pair, weight in weights.items()}
        optimum = max(cut(on_pairs, chosen) for chosen in subsets(_FIVE))
        reach = sum(
            weight * (0.48 if u in triple and v in triple else 1 - abs(1 - x[u] - x[v]))
            for (u, v), weight in on_pairs.items()
        )
        if (promise := optimum + rng.randint(2, 4)) + 1 < reach:
            targets = {"optimum": optimum, "promise": promise, "triple": triple}
            return {"chances": x, "weights": weights, **targets}


def _table_on(answer: Any, window: str) -> Table:
    for key, table in as_dict(answer, '{"ab": {"a": 0.5, "b": 0.5}}').items():
        if word(as_letters(key, _FIVE)) == window:
            return as_table(table, window, f'the distribution on "{window}"')
    raise Wrong(f'There is no distribution on "{window}".')


def _pairs_agree(answer: Any, chances: dict[str, float], **_: Any) -> None:
    for pair in _PAIRS:
        table = _table_on(answer, pair)
        for v in pair:
            require(_chance(table, v), chances[v], f'On the window "{pair}", the chance of {v}')


def _promises(answer: Any, weights: dict[str, int], promise: int, **_: Any) -> None:
    tables = {pair: _table_on(answer, pair) for pair in _PAIRS}
    z = {pair: sum(p for s, p in table.items() if len(s) == 1) for pair, table in tables.items()}
    require(sum(weights[pair] * z[pair] for pair in z), promise, "The cut that you promise")


def _triple_agrees(answer: Any, triple: str, **_: Any) -> None:
    table = _table_on(answer, triple)
    for pair in map(word, combinations(triple, 2)):
        if (found := difference(marginal(table, pair), _table_on(answer, pair))) is not None:
            raise Wrong(
                f'The distributions on "{triple}" and "{pair}" do not agree. They give different '
                f'chances that the part of S in "{pair}" is "{word(found)}".'
            )


PROMISE = Construct(
    id="promise-beyond-the-optimum",
    title="A promise that no set can keep",
    difficulty=3,
    for_credit=True,
    context=_LOCAL + LETTERS + EXACT,
    instance=_promise_instance,
    prompt=r"""
        The cell below gives each of the vertices a to e its chance of being in $S$, and each pair
        its weight $c_{uv}$. Every set is feasible, and the best one cuts <<optimum>>. Local
        distributions on the pairs *promise* the cut $\sum c_{uv} z_{uv}$, where $z_{uv}$ is the
        chance, in the one on $u$ and $v$, that exactly one of the two is in $S$.

        Give a dict from windows to local distributions, such as
        `{"ab": {"a": 0.5, "b": 0.5}, ...}`, with these three properties. Each counts only if those
        before it hold.

        1. All ten pairs have one, and in each of them both vertices have their given chances. So
           they agree.
        2. They promise exactly <<promise>>. So no random set has them as its marginals.
        3. The window `"<<triple>>"` has one too, which agrees with the others.
    """,
    stub=with_data(["chances = <<chances>>", "promise_weights = <<weights>>"], "my_local"),
    hints=[
        "Once its two vertices have their chances, one number settles a pair's distribution. "
        "Between which limits can that number lie, and how does $z_{uv}$ depend on it?",
        "Begin with the window of three, which settles three of the pairs. Nothing ties the other "
        "seven to one another.",
    ],
    parts=in_turn(
        ("the pairs agree", 1, _pairs_agree),
        ("the promise", 3, _promises),
        ("the window of three", 2, _triple_agrees),
    ),
)


def _news_instance(rng: random.Random) -> Case:
    """Chances in which the news moves b and c, and leaves neither of them certain."""
    a = rng.choice([20, 25, 30, 35, 40, 60, 65, 70, 75, 80])
    b_in, b_out, c_in, c_out = rng.sample(range(10, 95, 5), 4)
    b, c = (a * one + (100 - a) * other for one, other in [(b_in, b_out), (c_in, c_out)])
    chances = {"a": a / 100, "b": b / 10_000, "c": c / 10_000}
    return {**chances, "b_given": b_in / 100, "c_given": c_out / 100}


def _has_chances(answer: Any, **given: float) -> None:
    for v in "abc":
        require(_chance(as_table(answer, "abc"), v), given[v], f"The chance that {v} is in S")


def _side(answer: Any, inside: bool) -> Table:
    """The table on b and c, conditioned on the side of a."""
    part = {s - {"a"}: p for s, p in as_table(answer, "abc").items() if ("a" in s) == inside}
    return {chosen: chance / sum(part.values()) for chosen, chance in part.items()}


def _moves(answer: Any, b_given: float, c_given: float, **_: Any) -> None:
    require(_chance(_side(answer, True), "b"), b_given, "Given that a is in S, the chance of b")
    require(_chance(_side(answer, False), "c"), c_given, "Given that a is out, the chance of c")


def _cuts_most(answer: Any, **_: Any) -> None:
    for table in map(partial(_side, answer), (True, False)):
        if min(table.get(frozenset(), 0), table.get(frozenset("bc"), 0)) > 10 * TOLERANCE:
            raise Wrong("The first two properties allow b and c to be separated more often.")


NEWS = Construct(
    id="what-conditioning-does",
    title="What conditioning on one vertex does",
    difficulty=2,
    for_credit=True,
    context=_LOCAL + LETTERS + EXACT,
    instance=_news_instance,
    prompt="""
        Give a local distribution on the window `"abc"`, such as
        `{"": 0.25, "ab": 0.5, "c": 0.25}`, with these three properties. Each counts only if those
        before it hold.

        1. The chances that a, b and c are in $S$ are <<a>>, <<b>> and <<c>>.
        2. Conditioned on a being in $S$, the chance of b is <<b_given>>. Conditioned on a being
           outside $S$, the chance of c is <<c_given>>.
        3. Of all distributions with the first two properties, yours has the highest chance that
           exactly one of b and c is in $S$.
    """,
    stub="news_distribution = ...",
    hints=[
        "Conditioning changes nothing on average. Use that to find the two conditional chances "
        "that you were not given.",
        "Make one distribution on b and c for each side of a, and then put the two together.",
    ],
    parts=in_turn(
        ("the chances", 1, _has_chances),
        ("the conditional chances", 2, _moves),
        ("b and c are separated most often", 3, _cuts_most),
    ),
)


def _planted_promise(rng: random.Random) -> tuple[Case, dict[str, dict[str, float]]]:
    """Independent coins on the triple, and nearly opposed ones on each of the other pairs."""
    while True:
        x = dict(zip(_FIVE, (n / 100 for n in rng.sample(range(40, 61), 5)), strict=True))
        weights = {pair: rng.randint(3, 9) for pair in _PAIRS}
        triple = word(rng.sample(_FIVE, 3))
        coins = {s: prod(x[v] if v in s else 1 - x[v] for v in triple) for s in subsets(triple)}
        tables = {triple: {word(chosen): chance for chosen, chance in coins.items()}}
        for u, v in combinations(_FIVE, 2):
            both = max(0, x[u] + x[v] - 1) + rng.randint(1, 4) / 100
            both = x[u] * x[v] if u in triple and v in triple else both
            tables[u + v] = {"": 1 - x[u] - x[v] + both, u: x[u] - both, v: x[v] - both}
            tables[u + v][u + v] = both
        promise = sum(c * (tables[p][p[0]] + tables[p][p[1]]) for p, c in weights.items())
        on_pairs = {(pair[0], pair[1]): weight for pair, weight in weights.items()}
        optimum = max(cut(on_pairs, chosen) for chosen in subsets(_FIVE))
        if promise > optimum + 2:
            targets = {"optimum": optimum, "promise": round(promise, 4), "triple": triple}
            return {"chances": x, "weights": weights, **targets}, tables


PLANTED_PROMISE = planted(
    PROMISE,
    id="promise-to-order",
    aim="give local distributions that agree but come from no global one",
    plant=_planted_promise,
)
