"""The exercises of lesson 06."""

import random
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from math import comb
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
    expect,
    subsets,
)
from gcmc_teach.figures import set_text
from gcmc_teach.lessons.sherali_adams import judge

Table = dict[frozenset, Fraction]

_LOCAL = r"""
    A *local distribution* on a window $N$ of vertices is a distribution for $S \cap N$. In code it
    is a dict from frozensets to probabilities. Two of them *agree* if they have the same marginal
    on their common vertices. A solution at *level* $r$ has a local distribution on every window of
    at most $r$ vertices, and they all agree. It separates $u$ and $v$ with probability $z_{uv}$.
"""


def _judge_chances(answer: Any) -> None:
    if not isinstance(answer, list | tuple) or len(answer) != 3:
        raise Wrong("Give three numbers, as in (0.5, 0.5, 0.5).")
    ab, ac, bc = map(as_number, answer)
    if not all(0 <= z <= 1 for z in (ab, ac, bc)):
        raise Wrong("A probability lies between 0 and 1.")
    if ab + ac + bc > 2 + 1e-9:
        raise Wrong("These add up to more than 2, so the claim says nothing about them.")
    alone = {"a": (ab + ac - bc) / 2, "b": (ab + bc - ac) / 2, "c": (ac + bc - ab) / 2}
    if min(alone.values()) > -1e-9:
        ways = ", ".join(
            f"{{{v}}} with probability {abs(round(p, 9)):.3g}" for v, p in alone.items()
        )
        raise Wrong(f"A random set does have these values: take {ways}, and otherwise ∅.")


NO_GLOBAL = FindCounterexample(
    id="sa-another-obstacle",
    title="Another way to be impossible",
    difficulty=2,
    context=_LOCAL,
    prompt=r"""
        We saw that a random set has $z_{ab} + z_{ac} + z_{bc} \le 2$. Someone claims the converse:
        any three probabilities with a sum of at most 2 are the values of $z$ for some random subset
        of $\lbrace a, b, c \rbrace$. Refute the claim with a tuple $(z_{ab}, z_{ac}, z_{bc})$.
    """,
    stub="cut_chances = ...",
    solution="cut_chances = (0, 0, 1)",
    hints=[
        "List the patterns of cut pairs that one set can have. How many pairs can it cut?",
        "If $b$ and $c$ are on different sides, what follows about $a$?",
    ],
    explanation=r"""
        A set that separates $b$ from $c$ separates $a$ from one of them, so every random set has
        $z_{bc} \le z_{ab} + z_{ac}$. Local distributions on pairs can break this and still agree:
        give each vertex the probability ½, and share $z$ equally between the two outcomes that cut
        the pair. The three inequalities of this kind, and the bound on the sum, are the only
        obstacles on three vertices.
    """,
    judge=_judge_chances,
)


AGREEMENT = Implement(
    id="sa-agreement-rows",
    title="The rows that make two windows agree",
    difficulty=2,
    context=_LOCAL + "    `marginal(distribution, window)` gives a marginal, as a `Counter`.",
    preamble="""
        from collections import Counter


        def marginal(distribution, window):
            seen = Counter()
            for outcome, probability in distribution.items():
                seen[outcome & window] += probability
            return seen
    """,
    prompt="""
        `small` and `large` are local distributions whose probabilities are still unknown: each is a
        dict from outcomes to PuLP variables. `window` is the window of `small`, and lies inside
        that of `large`. Return a list of rows which say that the two agree, one for each outcome
        of `small`. PuLP variables can be added like numbers, and `left == right` is then a row.
        If each side may be one bare variable, write `left - right == 0`: PuLP may read `x == w` as
        the question whether they are the same variable.

        This is a part of your program, and lesson 07 calls it. There an outcome will not be a set,
        but `outcome & window` will still be what the window shows of it, so use nothing else. And
        `large` will have thousands of outcomes, so go through it once, and not once for each row.
    """,
    stub='''
        def agreement_rows(small, large, window):
            """A list of rows which say that `small` is the marginal of `large` on `window`."""
            raise NotImplementedError
    ''',
    solution='''
        def agreement_rows(small, large, window):
            """A list of rows which say that `small` is the marginal of `large` on `window`."""
            seen = marginal(large, window)
            return [variable == seen[outcome] for outcome, variable in small.items()]
    ''',
    hints=[
        "`marginal` only adds probabilities. What does it return if they are variables?",
        "Each variable of `small` must equal the marginal's entry for the same outcome. If no "
        "outcome of `large` shows it, that entry is 0.",
    ],
    explanation="""
        A marginal is a sum, so agreement is a linear condition, and that is the whole reason why an
        LP can search among local distributions. The loop goes over `small`, so that an outcome
        which `large` never shows is given the probability 0.
    """,
    cases=judge.cases,
    run=judge.run,
    judge=judge.judge,
)


def _complete_bound(n: int, r: int) -> float:
    return round(comb(n, 2) * (r * r // 4) / comb(r, 2), 3)


COMPLETE = Predict(
    id="sa-complete-bound",
    title="A larger complete graph",
    difficulty=2,
    context=_LOCAL,
    instance=lambda rng: {"n": rng.randint(11, 20), "r": rng.randint(5, 8)},
    prompt=r"""
        Every pair of <<n>> vertices weighs 1, and every set is feasible. What is the largest value
        of $\sum z_{uv}$ at level <<r>>? Work it out on paper, to two decimal places.
    """,
    stub="complete_bound = ...",
    value=_complete_bound,
    tolerance=0.011,
    mistakes=lambda n, r: {
        n * n // 4: "That is the optimum, which this level does not reach.",
        comb(n, 2) * 2 / 3: "That is the bound at levels 3 and 4.",
        comb(n, 2): "That is the bound at level 2.",
    },
    hints=[
        "What share of the pairs among <<r>> vertices can one set cut?",
        "Average over all the windows of <<r>> vertices. Then find a solution with that value.",
    ],
    explanation=r"""
        A set cuts at most $\lfloor r^2/4 \rfloor$ of the $\binom{r}{2}$ pairs among $r$ vertices.
        Every pair lies in equally many windows of $r$, so the average $z_{uv}$ is at most that
        share. Now let each such window choose $\lfloor r/2 \rfloor$ of its vertices uniformly.
        These local distributions agree, by symmetry, and they reach that share. With $r = <<r>>$
        and $\binom{<<n>>}{2}$ pairs, the bound is <<answer>>.
    """,
)


def _random_table(rng: random.Random, vertices: str) -> Table:
    counts = {part: rng.choice([0, 0, 1, 2, 3]) for part in subsets(vertices)}
    counts[rng.choice(list(counts))] += 1
    return {part: Fraction(count, sum(counts.values())) for part, count in counts.items()}


def _random_tables(rng: random.Random) -> Iterator[tuple[str, Table]]:
    for size in (2, 3, 4, 5):
        for _ in range(6):
            yield "abcde"[:size], _random_table(rng, "abcde"[:size])


def _marginal(table: Mapping[frozenset, Any], vertices: Any) -> dict[frozenset, Any]:
    found: dict[frozenset, Any] = dict.fromkeys(subsets(vertices), 0)
    for part, chance in table.items():
        found[part.intersection(vertices)] += chance
    return found


def _all_in_cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    for vertices, table in _random_tables(rng):
        all_in = {part: _marginal(table, sorted(part))[part] for part in table}
        for part in rng.sample(list(table), 3):
            yield {"all_in": all_in, "vertices": frozenset(vertices), "inside": part}


def _entry(all_in: Table, vertices: frozenset, inside: frozenset) -> Fraction:
    """Peel off one outside vertex at a time."""
    if vertices == inside:
        return all_in[inside]
    v = min(vertices - inside)
    return _entry(all_in, vertices - {v}, inside) - _entry(all_in, vertices, inside | {v})


ENTRY = FindTheBug(
    id="sa-table-entry",
    title="Some in and some out",
    difficulty=1,
    context=_LOCAL,
    preamble="from gcmc_teach.constraints import subsets",
    prompt=r"""
        `all_in[B]` is the probability that every vertex of `B` is in $S$. From these numbers,
        `entry` should find the probability that the part of `vertices` in $S$ is exactly `inside`.
        It is right when at most one vertex is outside. Mend it.
    """,
    stub="""
        def entry(all_in, vertices, inside):
            total = 0
            for extra in subsets(vertices - inside):
                sign = -1 if extra else 1
                total += sign * all_in[inside | extra]
            return total
    """,
    solution="""
        def entry(all_in, vertices, inside):
            total = 0
            for extra in subsets(vertices - inside):
                sign = (-1) ** len(extra)
                total += sign * all_in[inside | extra]
            return total
    """,
    hints=[
        "With two vertices outside, how often is the event that both are in $S$ taken away?",
        r"Multiply out $x_a (1 - x_b)(1 - x_c)$, where $x_v$ is 1 if $v \in S$ and 0 if not.",
    ],
    explanation=r"""
        The event is the product of $x_v$ over the vertices inside and $1 - x_v$ over those outside.
        Multiplied out, each term has a minus sign for every outside vertex that it takes. This is
        inclusion and exclusion.
    """,
    cases=_all_in_cases,
    expected=_entry,
)


def _path_cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    for vertices, table in _random_tables(rng):
        path = rng.sample(vertices, len(vertices))
        parts = [*zip(path), *pairwise(path)]
        yield {"path": path, "local": {frozenset(part): _marginal(table, part) for part in parts}}


def _none_certain(path: list[str], local: Mapping[frozenset, Table]) -> bool:
    return all(all(local[frozenset({v})].values()) for v in path)


def _judge_glued(got: Any, path: list[str], local: Mapping[frozenset, Table]) -> None:
    if not isinstance(got, Mapping):
        raise Wrong("Return a dict from frozensets of vertices to probabilities.")
    table = {as_set(part, within=path): as_number(chance) for part, chance in got.items()}
    if min(table.values(), default=0) < -1e-9:
        raise Wrong("A probability is negative.")
    expect(sum(table.values()), 1, "The probabilities must add up to 1.")
    for pair in pairwise(path):
        advice = f"That is your distribution's marginal on {set_text(pair)}."
        expect(_marginal(table, pair), local[frozenset(pair)], advice)


GLUE = Implement(
    id="sa-glue-a-path",
    title="Local distributions along a path",
    difficulty=2,
    context=_LOCAL,
    prompt=r"""
        `path` is a list of two or more vertices. Its windows are the single vertices and the pairs
        of neighbours, as frozensets. `local` maps each window to its local distribution, and these
        agree. Write `glue(path, local)`, which returns one distribution on all the vertices that
        has them as its marginals. The given dicts list every outcome, even those of probability 0.
        Yours may leave those out.
    """,
    stub='''
        def glue(path, local):
            """A dict from frozensets to probabilities, with the given marginals."""
            raise NotImplementedError
    ''',
    solution='''
        def glue(path, local):
            """A dict from frozensets to probabilities, with the given marginals."""
            glued = local[frozenset(path[:1])]
            for u, v in zip(path, path[1:]):
                single, pair = local[frozenset([u])], local[frozenset([u, v])]
                glued = {
                    chosen | new: chance * pair[chosen & {u} | new] / single[chosen & {u}]
                    for chosen, chance in glued.items()
                    for new in (frozenset(), frozenset([v]))
                    if chance > 0
                }
            return glued
    ''',
    hints=[
        "Start with the distribution of the first vertex, and add one vertex at a time.",
        "Given all that is drawn so far, the next vertex should depend on its neighbour alone.",
        "Skip outcomes of probability 0, and you will never divide by 0.",
    ],
    explanation="""
        Each vertex is drawn from the local distribution that it shares with the vertex before it,
        conditioned on that vertex. Other answers are right too, since the windows say nothing of
        distant pairs.
    """,
    cases=_path_cases,
    judge=_judge_glued,
    parts=[
        Part("no vertex has probability 0 or 1", 3, when=_none_certain),
        Part("all local distributions"),
    ],
)

CLIQUE = Proof(
    id="sa-clique-is-slow",
    title="A constraint that takes every level",
    difficulty=3,
    context=_LOCAL,
    prompt=r"""
        Let the graph be complete on $n$ vertices, so that an independent set has at most one
        vertex, and let every pair weigh 1. A local distribution may give a positive probability
        only to independent sets. Prove that for $2 \le r \le n$ the integrality gap at level $r$ is
        exactly $n / r$. That is, the bound is $n / r$ times the optimum.
    """,
    hints=[
        r"Write $x_v$ for the probability that $v \in S$. Express $z_{uv}$ in $x_u$ and $x_v$.",
        "What does one window say about the sum of its $x_v$? Average over the windows.",
    ],
    explanation=r"""
        The optimum is $n - 1$, from one vertex. Write $x_v$ for the probability that $v \in S$. No
        window ever has two vertices in $S$ together, so $z_{uv} = x_u + x_v$, and the objective is
        $(n - 1) \sum_v x_v$. In a window of $r$ vertices the events $v \in S$ are disjoint, so
        those $x_v$ add up to at most 1. Each vertex is in a share $r / n$ of these windows, so
        averaging gives $\sum_v x_v \le n / r$.

        To meet this bound, let the local distribution on $N$ give $1 / r$ to each single vertex and
        $1 - \lvert N \rvert / r$ to the empty set. Summing out a vertex moves its $1 / r$ to the
        empty set, which gives the local distribution on the smaller window. So they all agree, and
        every $x_v$ is $1 / r$.
    """,
    rubric={
        r"Finds the optimum, and writes the objective as $(n - 1) \sum_v x_v$.": 2,
        r"Averages over the windows to get $\sum_v x_v \le n / r$.": 2,
        "Gives a solution that meets this bound.": 1,
        "Shows that its local distributions agree.": 1,
    },
)
