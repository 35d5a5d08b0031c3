"""Exercises for lesson 15: hyperplanes, profits on pairs, and bounds from multipliers."""

import math
import random
from collections.abc import Iterator
from itertools import pairwise, product
from typing import Any

import numpy as np

from gcmc_teach.exercises.authoring import FindTheBug, Implement, Predict, Proof

_BOUND = r"""
    A set is a vector $s$ of signs $s_0, \dots, s_n$, with $s_0 = 1$, and $s_v = 1$ if $v$ is in the
    set. $W$ is the matrix of weights with a row and a column 0 of zeros, and $\Sigma W$ the sum of
    its entries, so the cut is $(\Sigma W - s^T W s) / 4$. For a vector $u$ and a symmetric matrix
    $M$, let $Q = -W/4 - \operatorname{Diag}(u) - M$. No feasible set cuts more than
    $\Sigma W / 4 + (n + 1) \lambda_{\max}(Q) + \sum_a u_a + \max_{\text{feasible}} s^T M s$.
"""


def _angles(rng: random.Random) -> dict[str, int]:
    return {"first": rng.choice([100, 110, 120]), "second": rng.choice([105, 115]), "apart": 90}


BOTH = Predict(
    id="hyperplane-takes-both",
    title="Both ends of an edge",
    difficulty=1,
    context=r"""
        Each vertex $v$ has a unit vector $y_v$, and there is one more, $y_0$. A random hyperplane
        through the origin separates two vectors with probability (their angle) / 180°. The set $S$
        holds the vertices whose vectors fall on the side of $y_0$.
    """,
    instance=_angles,
    prompt="""
        The vectors of $a$ and $b$ make angles of <<first>>° and <<second>>° with $y_0$, and an
        angle of <<apart>>° with each other. With what probability does a random hyperplane put both
        $a$ and $b$ in $S$? Give three decimals, or an expression.
    """,
    stub="both = ...",
    value=lambda first, second, apart: 1 - (first + second + apart) / 360,
    mistakes=lambda first, second, apart: {
        (1 - first / 180) * (1 - second / 180): "One hyperplane decides both, so the two events "
        "are not independent.",
        1 - apart / 180: "That is the chance that a and b are on one side, in S or outside it.",
        (first + second + apart) / 360: "That is the chance that the three vectors are split.",
    },
    hints=[
        "Both are in $S$ exactly when none of the three pairs of vectors is separated.",
        "If three vectors are not all on one side, how many of their three pairs are separated?",
    ],
    explanation="""
        A hyperplane separates either none of the three pairs or exactly two. So the chance of a
        split is half the expected number of separated pairs, which is
        (<<first>> + <<second>> + <<apart>>) / 360. What is left is <<answer>>.
    """,
)


def _multipliers(rng: random.Random) -> Iterator[dict[str, Any]]:
    for size in (2, 2, 3, 3, 4, 5, 7):
        w, m = np.zeros((2, size + 1, size + 1))
        for a, b in zip(*np.triu_indices(size + 1, 1), strict=True):
            w[a, b], m[a, b] = rng.randint(1, 9) * (a > 0), rng.randint(-2, 2)
        u = np.array([rng.randint(-2, 4) for _ in range(size + 1)], dtype=float)
        signs = np.array([(1, *rest) for rest in product((1, -1), repeat=size)])
        best = float(((signs @ (m + m.T)) * signs).sum(axis=1).max())
        yield {"W": w + w.T, "u": u, "M": m + m.T, "best": best}


def _rechecked(**case: Any) -> float:
    w, u = case["W"], case["u"]
    top = np.linalg.eigvals(-w / 4 - np.diag(u) - case["M"]).real.max()
    return math.fsum([w.sum() / 4, len(u) * top, u.sum(), case["best"]])


RECHECK = FindTheBug(
    id="recheck-a-bound",
    title="A checker that proves too much",
    difficulty=1,
    context=_BOUND,
    preamble="import numpy as np",
    prompt=r"""
        `recheck` should give the bound that the multipliers `u` and `M` prove. `best` is the
        largest $s^T M s$ of a feasible set. It agrees with the solver on the solver's own
        multipliers, but on others it can return less than the optimum. Mend it.
    """,
    stub="""
        def recheck(W, u, M, best):
            Q = -W / 4 - np.diag(u) - M
            n = len(Q) - 1
            return W.sum() / 4 + n * np.linalg.eigvalsh(Q).max() + u.sum() + best
    """,
    solution="""
        def recheck(W, u, M, best):
            Q = -W / 4 - np.diag(u) - M
            return W.sum() / 4 + len(Q) * np.linalg.eigvalsh(Q).max() + u.sum() + best
    """,
    hints=[
        r"The eigenvalue enters through $s^T Q s \le \lambda_{\max}(Q) \, s^T s$.",
        "How many entries does $s$ have?",
    ],
    explanation=r"""
        With the extra sign $s_0$, $s^T s$ is $n + 1$. The solver's multipliers leave
        $\lambda_{\max}(Q)$ close to 0, where its factor hardly matters. So a checker must also be
        tried on bad multipliers.
    """,
    cases=_multipliers,
    expected=_rechecked,
)

TRIANGLES = Proof(
    id="triangle-multipliers",
    title="One more multiplier",
    difficulty=2,
    context=_BOUND,
    prompt=r"""
        Let $f$ be a vector with three entries of 1 or $-1$ and zeros elsewhere, and let $t \ge 0$.
        Prove that the bound stays valid if $t f f^T$ is added to $Q$ and $t$ is subtracted from the
        total. Where do you use $t \ge 0$? Then give three unit vectors whose inner products break
        the inequality that you used, which shows that the vectors did not obey it already.
    """,
    hints=[
        r"$s^T f f^T s = (f \cdot s)^2$. Which values can a sum of three signs take?",
        r"For vectors, $(f \cdot s)^2$ becomes $\lVert y_a + y_b + y_c \rVert^2$. Can that be 0?",
    ],
    explanation=r"""
        A sum of three signs is odd, so $(f \cdot s)^2 - 1 \ge 0$. Since $t \ge 0$, adding
        $t((f \cdot s)^2 - 1)$ to the cut does not lower it. So the cut is at most
        $\Sigma W / 4 + s^T (Q + t f f^T) s + \sum_a u_a - t + s^T M s$. As before, the quadratic
        form is at most $n + 1$ times its largest eigenvalue, and the last term at most its maximum
        over the feasible sets.

        Three unit vectors in a plane, at 120° to each other, add up to 0. For them the inequality
        would read $0 \ge 1$.
    """,
    rubric={
        "Shows that a sum of three signs has a square of at least 1.": 1,
        "Adds the term to the cut, says why its multiplier may not be negative, and bounds it.": 2,
        "Gives three unit vectors that break the inequality.": 1,
    },
)


def _profits(rng: random.Random) -> Iterator[dict[str, Any]]:
    for size in (1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8, 10):
        single = [rng.randint(-5, 9) for _ in range(size)]
        yield {"single": single, "joint": [rng.randint(-5, 9) for _ in range(size - 1)]}
    yield {
        "single": [rng.randint(1, 9) for _ in range(60)],
        "joint": rng.choices(range(-5, 6), k=59),
    }


def _best_on_path(single: list[int], joint: list[int]) -> int:
    def profit(signs: tuple[int, ...]) -> int:
        return int(np.dot(single, signs) + np.dot(joint, [a * b for a, b in pairwise(signs)]))

    if len(single) > 10:  # too many sets to try
        inside, outside = single[-1], -single[-1]
        for own, shared in zip(single[-2::-1], joint[::-1], strict=True):
            inside, outside = own - shared + outside, max(inside - shared, outside + shared) - own
        return max(inside, outside)
    every = product((1, -1), repeat=len(single))
    return max(profit(signs) for signs in every if (1, 1) not in pairwise(signs))


PATH = Implement(
    id="pair-profits-on-a-path",
    title="Profits on pairs",
    difficulty=2,
    prompt="""
        A path has the vertices 0, 1, 2 and so on. The sign `s[v]` is 1 if `v` is in the set, and −1
        if not. A set earns `single[v] * s[v]` for each vertex, and `joint[v] * s[v] * s[v + 1]` for
        each edge. Write `best_on_path(single, joint)`: the most that an *independent* set earns.
        One of the paths has 60 vertices, so you cannot try every set.
    """,
    stub='''
        def best_on_path(single, joint):
            """The largest profit of an independent set of the path."""
            raise NotImplementedError
    ''',
    solution='''
        def best_on_path(single, joint):
            """The largest profit of an independent set of the path."""
            inside, outside = single[0], -single[0]
            for own, shared in zip(single[1:], joint, strict=True):
                enter = outside - shared + own
                stay_out = max(inside - shared, outside + shared) - own
                inside, outside = enter, stay_out
            return max(inside, outside)
    ''',
    hints=[
        "Walk along the path with two numbers: the best profit so far with the last vertex in the "
        "set, and with it outside.",
        "An edge earns `joint[v]` if its ends are on one side, and loses as much if they are not. "
        "A vertex outside the set earns `-single[v]`.",
    ],
    explanation="""
        The state is the side of the last vertex, as it is for a linear objective. The step to the
        next vertex knows both ends of the edge between them, so it can pay that edge's profit. A
        profit on a distant pair would need a state that remembers the earlier vertex.
    """,
    cases=_profits,
    expected=_best_on_path,
)
