"""How each problem for credit is solved, in words, for the lecturer's solutions.

Students can read this file, so it holds no code that passes a check and no finished proof.
"""

import textwrap

from gcmc_teach.exercises.kinds import Exercise
from gcmc_teach.lessons.project.judge.rules import GroupRule, Loads, Ranks, Remainders

_PLANTED = "Many answers are right. The variant was made from the one below."

_WEEKLY = {
    "price-to-order": """
        Put heavy weights across the cut of the given set, enough to pin every vertex but one to its
        side. Give that one a light pair that it would gain by crossing, where crossing makes the
        set not independent. The light weights set the price, and a heavy one sets the cut.
    """,
    "hang-the-bags": """
        A vertex in just two bags forces a link. The bags that share one pair can hang from each
        other in any shape, so hang them two to a node, and take a central bag as the root.
    """,
    "independent-with-a-bill": r"""
        Refuse if an edge has both ends in `chosen`: every other edge lies within a child's subtree.
        Let $c(A)$ be the sum of $<<slope>> v + <<base>>$ over $A$. A child with the state
        $(B_j, r_j)$ has paid for $B_j \cap X_i$, which the node pays for too. So the remainder is
        $c(B_i) + \sum_j \big(r_j - c(B_j \cap X_i)\big)$ modulo <<modulus>>. The usual mistake is
        to pay two or three times for a shared vertex.
    """,
    "sigma-rho-domination": r"""
        Take a child with the state $(B_j, n_j)$. A vertex $v$ of $X_j \setminus X_i$ has
        $n_j(v) + |N(v) \cap B_j|$ chosen neighbours in all. Cap that at 5, and refuse unless it is
        in `<<sigma>>` for a chosen $v$, or in `<<rho>>` for another. For $v$ in $X_i$, add
        $n_j(v) + |N(v) \cap (B_j \setminus X_i)|$ over the children whose bags hold $v$, and cap
        the sum at 5. The usual mistake is to leave out the neighbours that have just left.
    """,
    "a-depot-in-each-component": """
        Merge the children's parts with the components of `chosen`. A merged piece is served if it
        holds one of `<<depots>>`, or a vertex that a child reports as served. Refuse if a piece
        that misses the node's bag is not served. Only then cut the pieces down to the bag. The
        usual mistake is to cut them down first.
    """,
    "promise-to-order": r"""
        A pair's table is settled by the chance $t$ of both, and $z_{uv} = x_u + x_v - 2t$. Toss the
        three vertices of `"<<triple>>"` independently. Then lower $t$ on the other seven pairs,
        towards $\max(0, x_u + x_v - 1)$, until the promise is <<promise>>.
    """,
    "complete-the-lp-solution": """
        A valid assignment of all five nodes is an independent set. The known values and the two
        values of $z$ are linear equations in the chances of those sets. Any solution with no
        negative chance will do.
    """,
    "a-stranger-to-order": """
        Given the nodes 0, 1 and 2, the leaves are drawn independently. Take two sets with the
        stranger's history, each with its part in one leaf only, at the chances $a$ and $b$. The
        stranger is then drawn with probability $ab / (a + b)$, which must be <<chance>>. Rounding
        keeps each vertex's chance, so sets with another history bring <<vertex>> up to <<share>>.
    """,
    "coins-to-order": r"""
        The outcomes $(1, 0)$ and $(0, 1)$ add up to <<together>> and differ by <<lead>>. Since
        $2A = 1 + (p - q)^2 - (p + q - 1)^2$, the value <<apart>> gives $p + q - 1$ up to its sign,
        and that is the excess of $(1, 1)$ over $(0, 0)$.
    """,
    "three-numbers-to-order": """
        Keep one state at the root. Under one history choose <<u>> or <<v>> evenly: that half is all
        that the rounding loses, so its chance is twice the difference of <<z>> and <<chance>>.
        Under other histories make the pair's outcome certain. Moving chance among those changes
        the two overall biases, and so the printed formula, but neither $z$ nor the true chance.
    """,
    "project-definition": "List the groups as the statement says, and test each.",
    "project-own-parts": "The worked solutions of `lp-build` and `rounding-run` pass unchanged.",
}

#: For each family: what is kept of some vertices, how two such combine, and how many there are.
_TALLIES = {
    Remainders: ("the sum of their prices modulo 5", "add them modulo 5", 5),
    Loads: ("the sum of their loads, capped at 6", "add them and cap the sum at 6", 7),
    Ranks: ("their lowest and highest rank, if there are any", "take the lower and higher", 11),
}

_PROJECT = {
    "project-states": """
        Refuse the set if a group that misses the bag fails the test: {demand}. Forget the other
        such groups. For each group that meets the bag, keep its vertices in the bag and a *tally*
        of its vertices strictly below the bag: {tally}. The usual mistakes are to keep a tally for
        each vertex without the partition, and to keep one that is not bounded.
    """,
    "project-steps": """
        Use the states above. Merge the children's parts with the groups of the node's own bag. The
        tally of a merged part combines the tallies of the children's parts in it with those of its
        vertices that are not in the node's bag. To combine tallies, {combine}. If the part meets
        the bag, keep what is in the bag, with that tally. Otherwise refuse unless {demand}. The
        usual mistake is to count a vertex while it is still in the bag, and so once in each child.
    """,
    "project-assumption-1": """
        The argument is about the student's own design, so follow the rubric. With the states above
        a tally has {count} values. A bag of $k + 1$ vertices has at most $k + 1$ parts.
    """,
    "project-report": """
        This prints the bounds and optima that the student should report. A decomposition of their
        own may give other bounds. The ratios depend on the LP's optimum that was found.

        ```python
        from gcmc_teach.lessons import project

        project.survey_table([project.Program("{seed}").measure(seed) for seed in range(12)])
        ```
    """,
}


def _for_the_rule(text: str, rule: GroupRule, seed: object) -> str:
    tally, combine, count = _TALLIES[type(rule)]
    return text.format(demand=rule.demand(), tally=tally, combine=combine, count=count, seed=seed)


def method(exercise: Exercise, seed: object) -> str:
    """How this variant is solved, in Markdown. It is empty for a problem that is no longer set."""
    if exercise.id in _PROJECT:
        text = textwrap.dedent(_PROJECT[exercise.id]).strip()
        return _for_the_rule(text, exercise.given(seed)["rule"], seed)
    text = exercise.fill(textwrap.dedent(_WEEKLY.get(exercise.id, "")).strip(), seed)
    return f"{text} {_PLANTED}" if exercise.plant else text
