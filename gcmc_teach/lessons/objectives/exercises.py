"""Exercises for lesson 13: submodular terms, couplings and the correlation gap."""

import random
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations, pairwise, permutations, product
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
    as_set,
    subsets,
)
from gcmc_teach.exercises.showing import show

Values = dict[frozenset[int], int]

_SUBMODULAR = r"""
    A function $f$ of sets is *submodular* if $f(X \cup \lbrace v \rbrace) - f(X) \ge
    f(Y \cup \lbrace v \rbrace) - f(Y)$ whenever $X \subseteq Y$ and $v \notin Y$.
"""


def _random_term(rng: random.Random, size: int) -> Values:
    weights = [rng.randint(1, 6) for _ in range(size)]
    budget = rng.randint(3, 4 * size + 3)
    return {s: min(budget, sum(weights[v] for v in s)) for s in subsets(range(size))}


def _tables(rng: random.Random) -> Iterator[dict[str, Any]]:
    for size in range(1, 5):
        for _ in range(5):
            values = _random_term(rng, size)
            yield {"values": values}
            yield {"values": values | {rng.choice(list(values)): rng.randint(0, 12)}}
        # The only faults of these involve the set of all the vertices, and then only the empty set.
        yield {"values": {s: len(s) + (len(s) == size) for s in subsets(range(size))}}
        yield {"values": {s: len(s) + (not s) for s in subsets(range(size))}}


def _gain(values: Values, chosen: frozenset[int], v: int) -> int:
    return values[chosen | {v}] - values[chosen]


def _judge_witness(got: Any, values: Values) -> None:
    vertices = max(values, key=len)
    if got is None:
        for small, large in combinations(values, 2):
            for v in sorted(vertices - large):
                if small <= large and _gain(values, small, v) < _gain(values, large, v):
                    raise Wrong(
                        f"This is not submodular: {v} adds more to {show(large)} than to "
                        f"{show(small)}.",
                        expected="a triple (X, Y, v)",
                    )
        return
    if not (isinstance(got, tuple | list) and len(got) == 3):
        raise Wrong("Return None, or a triple (X, Y, v) of two sets and a vertex.")
    small, large, v = as_set(got[0], vertices), as_set(got[1], vertices), got[2]
    if not small <= large:
        raise Wrong("X must be a subset of Y.")
    if v not in list(vertices - large):
        raise Wrong("v must be one of the term's vertices, and outside Y.")
    early, late = _gain(values, small, v), _gain(values, large, v)
    if early >= late:
        raise Wrong(f"{v} adds {early} to X and {late} to Y, which submodularity allows.")


def _judge_verdict(got: Any, values: Values) -> None:
    is_submodular = all(
        _gain(values, small, v) >= _gain(values, large, v)
        for small, large in permutations(values, 2)
        if small <= large
        for v in max(values, key=len) - large
    )
    if is_submodular != (got is None):
        raise Wrong(f"This term is {'' if is_submodular else 'not '}submodular.")


WITNESS = Implement(
    id="submodularity-witness",
    title="Catch a term that is not submodular",
    difficulty=2,
    context=_SUBMODULAR,
    prompt=r"""
        A term is given as a dict `values` from every subset of its vertices, as a frozenset, to a
        whole number. Write `breach(values)`. It returns `None` if the term is submodular, and
        otherwise a triple $(X, Y, v)$ that breaks the definition.
    """,
    stub='''
        def breach(values):
            """None, or (X, Y, v) where v adds more to Y than to its subset X."""
            raise NotImplementedError
    ''',
    solution='''
        def breach(values):
            """None, or (X, Y, v) where v adds more to Y than to its subset X."""
            vertices = max(values, key=len)
            for small in values:
                for u in vertices - small:
                    large = small | {u}
                    for v in vertices - large:
                        early = values[small | {v}] - values[small]
                        late = values[large | {v}] - values[large]
                        if late > early:
                            return small, large, v
            return None
    ''',
    hints=[
        "The term's vertices are the largest key: `max(values, key=len)`.",
        "Try each pair of keys with `X <= Y`, and each vertex outside Y. Equal gains are allowed.",
    ],
    explanation="""
        It is enough to try the sets Y with one vertex more than X. If the gain of v rises
        somewhere on the way from X to a larger Y, then it rises at one of the single steps.
    """,
    cases=_tables,
    judge=_judge_witness,
    parts=[
        Part("it tells which terms are submodular", judge=_judge_verdict),
        Part("its triples break the definition"),
    ],
)


def _pair(rng: random.Random) -> dict[str, Any]:
    a, b = rng.sample(range(5, 10), 2)
    p, q = (tenths / 10 for tenths in rng.sample(range(6, 10), 2))
    return {"a": a, "b": b, "c": a + b - rng.randint(2, 4), "p": p, "q": q}


def _worth(both: Callable[[float, float], float]) -> Callable[..., float]:
    """The term's mean, when Pr[u and v] is this function of the marginals."""
    return lambda a, b, c, p, q: round(a * p + b * q - (a + b - c) * both(p, q), 6)


COUPLING = Predict(
    id="best-coupling-of-a-term",
    title="The best coupling",
    difficulty=1,
    instance=_pair,
    context="A *coupling* of two distributions is a joint distribution with those marginals.",
    prompt="""
        A term is worth 0 on the empty set, <<a>> on $u$ alone, <<b>> on $v$ alone and <<c>> on
        both. Given some history, $u$ is in $S$ with probability <<p>> and $v$ with probability
        <<q>>. The LP may couple them as it likes. What is the largest expected value that it can
        give the term?
    """,
    stub="best_coupling = ...",
    value=_worth(lambda p, q: p + q - 1),
    mistakes=lambda **given: {
        _worth(lambda p, q: p * q)(
            **given
        ): "That is what independent draws get. The LP gets more.",
        _worth(lambda p, q: 0)(
            **given
        ): "The probabilities sum to over 1, so u and v must overlap.",
        _worth(min)(**given): "That is the worst coupling, which puts u and v together most often.",
    },
    hints=[
        "Once the probability of both is chosen, the marginals fix the other three.",
        "Having both wastes value. How small can its probability be, if that of neither is 0?",
    ],
    explanation="""
        The mean falls as the probability of both rises, so the LP makes that as small as the
        marginals allow: <<p>> + <<q>> − 1. The term is then worth <<answer>>.
    """,
)

_OUTCOMES = ("neither", "u", "v", "both")


def _four_numbers(answer: Any, name: str) -> list[float]:
    if not (isinstance(answer, Mapping) and set(answer) == set(_OUTCOMES)):
        raise Wrong(f"{name} must be a dict with the keys 'neither', 'u', 'v' and 'both'.")
    numbers = [as_number(answer[outcome]) for outcome in _OUTCOMES]
    if min(numbers) < 0:
        raise Wrong(f"{name} has a negative entry.")
    return numbers


def _judge_synergy(term: Any, joint: Any) -> None:
    f, chance = _four_numbers(term, "my_term"), _four_numbers(joint, "my_joint")
    if abs(sum(chance) - 1) > 1e-9:
        raise Wrong(f"The probabilities sum to {sum(chance):g}, not to 1.")
    if not (f[0] <= min(f[1:3]) and max(f[1:3]) <= f[3]):
        raise Wrong("The term is not monotone: adding a vertex must never lower it.")
    p, q = chance[1] + chance[3], chance[2] + chance[3]
    apart = [(1 - p) * (1 - q), p * (1 - q), (1 - p) * q, p * q]
    coupled, independent = (
        sum(x * value for x, value in zip(law, f, strict=True)) for law in (chance, apart)
    )
    if not independent < coupled / 10:
        raise Wrong(
            f"Your joint distribution gets {coupled:g} and independent draws get "
            f"{independent:g}, which is not less than a tenth of it."
        )


SYNERGY = FindCounterexample(
    id="gap-without-submodularity",
    title="Monotone is not enough",
    difficulty=1,
    prompt="""
        Give a non-negative, monotone term on two vertices $u$ and $v$, and a joint distribution,
        such that independent draws with the same marginals get less than a tenth of its expected
        value. Write each as a dict with the keys `"neither"`, `"u"`, `"v"` and `"both"`, where
        `"u"` means $u$ alone.
    """,
    stub="""
        my_term = ...
        my_joint = ...
    """,
    solution="""
        my_term = {"neither": 0, "u": 0, "v": 0, "both": 1}
        my_joint = {"neither": 0.95, "u": 0, "v": 0, "both": 0.05}
    """,
    hints=[
        "The term cannot be submodular. Let the two vertices need each other.",
        "Two rare events can always happen together. How often do they, if independent?",
    ],
    explanation="""
        Let the term pay only for both, and let both come together with probability $p$.
        Independent draws get $p^2$, a share $p$, which can be as small as we please.
    """,
    judge=_judge_synergy,
)

INDEPENDENT = Proof(
    id="independent-coverage-gap",
    title="Where 1 − 1/e comes from",
    difficulty=3,
    prompt=r"""
        Vertices $u_1, \dots, u_k$ are in $S$ with probabilities $p_1, \dots, p_k$. Let $t$ be the
        probability that at least one is in $S$ under some joint distribution. Prove that if they
        are drawn independently instead, that probability is at least $(1 - 1/e) t$.
        Show that no larger constant works for every $k$.
    """,
    hints=[
        r"Bound $t$ by the sum of the $p_i$, and use $1 - p \le e^{-p}$.",
        r"The function $1 - e^{-t}$ is concave, so on $[0, 1]$ it lies above its chord.",
    ],
    explanation=r"""
        Let $s = p_1 + \dots + p_k$. A union is at most as likely as the sum of its parts, so
        $t \le s$. Independent draws miss every vertex with probability
        $\prod_i (1 - p_i) \le e^{-s} \le e^{-t}$, so they succeed with probability at least
        $1 - e^{-t}$. This is concave in $t$, is 0 at $t = 0$ and is $1 - 1/e$ at $t = 1$. So it
        is at least $(1 - 1/e) t$ in between.

        Now choose exactly one vertex, uniformly. Then $t = 1$, and independent draws succeed with
        probability $1 - (1 - 1/k)^k$, which tends to $1 - 1/e$.
    """,
    rubric={
        "Bounds $t$ by the sum of the probabilities.": 1,
        "Shows that independent draws succeed with probability at least $1 - e^{-t}$.": 2,
        "Shows that this is at least $(1 - 1/e) t$.": 1,
        "Gives distributions whose ratio tends to $1 - 1/e$.": 2,
    },
)


def _chances(rng: random.Random, count: int) -> list[float]:
    cuts = [0, *sorted(rng.sample(range(1, 10), count - 1)), 10]
    return [(b - a) / 10 for a, b in pairwise(cuts)]


def _splits(rng: random.Random) -> Iterator[dict[str, Any]]:
    def law(vertices: range) -> dict[frozenset[int], float]:
        sets = rng.sample(list(subsets(vertices)), rng.randint(1, 2 ** len(vertices)))
        return dict(zip(sets, _chances(rng, len(sets)), strict=True))

    for size, count, _ in product((2, 3, 4), (1, 2, 3), range(4)):
        sides = range(size // 2), range(size // 2, size)
        histories = [(y, *map(law, sides)) for y in _chances(rng, count)]
        yield {"values": _random_term(rng, size), "histories": histories}


def _expected(values: Values, histories: list[Any]) -> float:
    return sum(
        y * left.get(chosen & ours, 0) * right.get(chosen - ours, 0) * value
        for y, left, right in histories
        for ours in [frozenset().union(*left)]
        for chosen, value in values.items()
    )


AVERAGING = FindTheBug(
    id="term-expectation-at-a-split",
    title="Independent, but given what?",
    difficulty=2,
    context="Given a history, Algorithm 1 draws the two subtrees below it independently.",
    prompt="""
        A term splits at some node. `values` maps each subset of its vertices to its value.
        `histories` lists triples `(y, left, right)`: a history's probability, and given that
        history, the distribution of the term's chosen vertices on each side, as a dict from
        frozensets to probabilities. `expected_term` should return the term's expected value under
        Algorithm 1. It is right when there is one history. Mend it.
    """,
    stub="""
        def expected_term(values, histories):
            on_left, on_right = {}, {}
            for y, left, right in histories:
                for part, p in left.items():
                    on_left[part] = on_left.get(part, 0) + y * p
                for part, q in right.items():
                    on_right[part] = on_right.get(part, 0) + y * q
            return sum(
                p * q * values[first | second]
                for first, p in on_left.items()
                for second, q in on_right.items()
            )
    """,
    solution="""
        def expected_term(values, histories):
            return sum(
                y * p * q * values[first | second]
                for y, left, right in histories
                for first, p in left.items()
                for second, q in right.items()
            )
    """,
    hints=[
        "In the example with the gates, are u1 and u2 independent before p1 is known?",
        "The code averages over the histories and then multiplies.",
    ],
    explanation="""
        The sides are independent given the history, and not otherwise. So multiply first and
        average afterwards. The other order forgets the correlation that the history carries, which
        is the very thing that takes Algorithm 1 below $1 - 1/e$.
    """,
    cases=_splits,
    expected=_expected,
)
