"""The exercises of the project. Those that share `variant` are all about one dealt constraint."""

import random
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

from gcmc_teach.exercises.authoring import Construct, Implement, Part, Proof, subsets
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.problems import cut
from gcmc_teach.lessons.project.judge import parts, states, steps
from gcmc_teach.lessons.project.judge.rules import deal_rule


def _deal(rng: random.Random) -> Case:
    rule = deal_rule(rng)
    return {"rule": rule, "constraint": rule.statement()}


_DEALT: dict[str, Any] = {
    "for_credit": True,
    "variant": "project",
    "instance": _deal,
    "seed_name": "my_name",
}

_IMPORTS = """
    import networkx as nx

    from gcmc_teach.constraints.partitions import components, merge
"""
#: The package's constraints and formulas, its own definition, and any search.
_NOT_YOURS = (
    "gcmc_teach.logic*",
    "gcmc_teach.lessons.project.judge.rules.*",
    "gcmc_teach.lessons.project.judge.programs.SteppedConstraint.*",
    *(
        f"gcmc_teach.*.{method}"
        for method in ("is_feasible", "root_states", "combinations", "allows_flip", "brute_force")
    ),
)
_NOT_A_PROGRAM = (*_NOT_YOURS, "*.feasible")

DEFINITION = Implement(
    id="project-definition",
    title="Say it in Python",
    difficulty=1,
    points=20,
    context="""
        You have been dealt a constraint of your own. You will write a dynamic program for it, prove
        it right, and run it through your LP and rounding.

        <<constraint>>

        `project.ipynb` has a worked example, an explorer and tools for debugging. To use them on
        this constraint, set `my_name = "<<my_name>>"` there.
    """,
    preamble=_IMPORTS,
    prompt="""
        Write `feasible(graph, chosen)`, which says whether the frozenset `chosen` is feasible under
        your constraint. It sees the whole graph, and needs no decomposition. Helpers that you write
        in this cell, such as one that tells a link from another edge, will serve you later too.
    """,
    stub='''
        def feasible(graph, chosen):
            """Whether the set meets your constraint."""
            raise NotImplementedError
    ''',
    hints=[
        "Make the graph that has only the vertices on the groups' side and the links between them.",
        "Remember the vertices that have no link. `nx.connected_components` then gives the groups.",
    ],
    off_limits=_NOT_YOURS,
    cases=steps.definition_cases,
    judge=steps.judge_definition,
    **_DEALT,
)

STATES = Implement(
    id="project-states",
    title="Design the states",
    difficulty=3,
    points=80,
    context="""
        $V_i$ is the set of vertices in the bags at or below node $i$. Those that are not in the
        node's own bag are *strictly below* it, and have all their neighbours in $V_i$.
    """,
    preamble=_IMPORTS,
    prompt="""
        Write `state_of(graph, bag, chosen)`. Here `graph` is the graph on $V_i$, `bag` is $X_i$,
        and `chosen` is a set within $V_i$. Return `None` if the set has already broken your
        constraint for good. Otherwise return its state: the pair `(chosen & bag, memory)`, where
        `memory` is any hashable value of your own design.

        The check knows no right design. It asks three things of yours.

        1. **It refuses only hopeless sets.** If some rest of a graph completes a set, the set has a
           state.
        2. **It knows enough.** Two sets with the same state are completed by exactly the same
           things, even if they lie in different graphs.
        3. **It forgets the rest.** The number of states at a bag does not grow with the graph.

        Do not call `feasible` here: a state sums a set up, and does not try out its futures.
    """,
    stub='''
        def state_of(graph, bag, chosen):
            """The state (chosen & bag, memory) of a set within V_i, or None."""
            raise NotImplementedError
    ''',
    hints=[
        "A group with no vertex in the bag can never grow, so it can be tested now and forgotten. "
        "What about a group that has one?",
        "Two vertices of the bag may be in one group already, by links below the bag. Lesson 05 "
        "met the same thing. Does the rest of the graph need to know?",
        "Of a group that can still grow, keep the least from which its test can be finished, "
        "whatever joins it. It must take only boundedly many values. A frozenset of pairs, one for "
        "each such group, is hashable.",
    ],
    off_limits=_NOT_A_PROGRAM,
    cases=states.cases,
    run=states.run,
    judge=states.judge,
    parts=states.PARTS,
    **_DEALT,
)

STEPS = Implement(
    id="project-steps",
    title="Write the transitions",
    difficulty=3,
    points=160,
    preamble=_IMPORTS,
    prompt="""
        Write `step`, which finds a node's state from its children's, or returns `None` to refuse
        the set. A state is again a hashable pair `(chosen, memory)`.

        | argument | what it is |
        |---|---|
        | `graph` | the graph on the node's bag and its children's bags, and no other vertex |
        | `bag` | the node's bag, a frozenset |
        | `chosen` | the part of $S$ in `bag`, a frozenset |
        | `child_bags` | a tuple with the children's bags: none, one or two |
        | `child_states` | a tuple with their states, never `None`, which agree with `chosen` |

        Above the root stands one more node, the *top*, whose bag is empty. A set is accepted if no
        step refuses it, up to and including the top's. The check compares the accepted sets with
        brute force on many graphs, and counts your states along a long path. It does not use
        `state_of`, so a mistake there costs nothing here.

        You may use `components(graph, vertices)` and `merge(*partitions)` from lesson 05, but not
        `feasible` or any of the package's constraints.
    """,
    stub='''
        def step(graph, bag, chosen, child_bags, child_states):
            """The node's state (chosen, memory), or None."""
            raise NotImplementedError
    ''',
    hints=[
        "Work first on all the vertices that you can see, in the node's bag and the children's. "
        "Which of them are now in one group? Only afterwards forget those that are not in `bag`.",
        "A vertex can be in the node's bag and in both children's. If your memory counts it while "
        "it is in the bag, it is counted three times here. A vertex leaves the bags only once.",
        "A group that has no vertex in `bag` is complete. Test it, and then drop it.",
    ],
    off_limits=_NOT_A_PROGRAM,
    cases=steps.cases,
    run=steps.run,
    judge=steps.judge,
    parts=steps.PARTS,
    **_DEALT,
)

ASSUMPTION = Proof(
    id="project-assumption-1",
    title="Argue Assumption 1",
    difficulty=3,
    points=90,
    prompt=r"""
        Prove that your dynamic program meets Assumption 1 on every binary decomposition of width
        $k$. Let $F_{i,\sigma}$ hold the children's states from which your `step` finds
        $\sigma$. If your code does not pass, argue for the program that you meant to write.

        1. Say in words which sets $H_{i,\sigma}$ a state stands for, and give
           $X_{i,\sigma}$.
        2. Bound $t$ and $p$ in terms of $k$ alone.
        3. Prove that $H_{i,\sigma}$ consists of exactly the unions
           $X_{i,\sigma} \cup S_j \cup S_{j'}$ over the valid combinations. Prove both inclusions,
           and say where you use each axiom of a decomposition.
        4. Say which states the root may have, and prove that their sets are the feasible ones.
    """,
    hints=[
        "Prove one lemma by induction: `step` returns what `state_of` would for the union.",
        "Why can no link join a vertex strictly below one child's bag to a vertex outside that "
        "child's subtree? And why is no vertex counted in both children?",
    ],
    rubric={
        "Defines the sets of a state exactly, with the finished groups that have passed, and "
        "gives the chosen part of the bag.": 18,
        "Bounds t by the subsets, the partitions and the values of a part, and p by t squared, "
        "with no dependence on n.": 12,
        "Shows that the groups of the union come from merging the children's with the bag's links, "
        "since every edge lies in a bag and a bag separates.": 24,
        "Shows that each vertex is counted once, and that what is remembered of merged groups "
        "follows from what is remembered of each.": 18,
        "Gives the other inclusion: a set of the state restricts to sets of a valid "
        "combination.": 10,
        "Takes as the root's states those that the top accepts, and concludes.": 8,
    },
    **_DEALT,
)

OWN_PARTS = Construct(
    id="project-own-parts",
    title="Bring your LP and your rounding",
    difficulty=1,
    points=8,
    preamble="""
        import pulp

        from gcmc_teach.lessons.building_the_lp import new_variables
    """,
    prompt="""
        In place of these two lines, paste your `build_lp` from lesson 07 and your `draw_set` from
        lesson 08, with any helpers of theirs. They should need no change, since neither names a
        constraint. Each is checked as in its lesson, and then on your constraint. The check
        supplies the tables and the smaller parts, so a mistake in your `step` costs nothing here.
    """,
    stub="""
        build_lp = ...
        draw_set = ...
    """,
    hints=["If one fails, its lesson's check shows the smallest instance on which it does."],
    parts=[Part("the LP", judge=parts.judge_lp), Part("the rounding", judge=parts.judge_rounding)],
    **_DEALT,
)

Coins = Sequence[tuple[float, float, float, float]]


def _coin_cases(rng: random.Random) -> Iterator[Case]:
    yield {"coins": [(1.0, 0.5, 0.5, 1.0)]}
    yield {"coins": [(1.0, 1.0, 1.0, 0.0)]}
    for count in (1, 1, 2, 2, 2, 3, 3, 4, 4):
        ends = [0, *sorted(rng.sample(range(1, 10), count - 1)), 10]
        coins = []
        for k in range(count):
            p, q = rng.randint(0, 10), rng.randint(0, 10)
            both = rng.randint(max(0, p + q - 10), min(p, q))
            coins.append(((ends[k + 1] - ends[k]) / 10, p / 10, q / 10, (p + q - 2 * both) / 10))
        yield {"coins": coins}


def _pair_numbers(coins: Coins) -> tuple[float, float, float]:
    z = chance = 0.0
    shares = []
    for mass, p, q, together in coins:
        z, chance = z + mass * together, chance + mass * (p + q - 2 * p * q)
        shares += [(p + q - 2 * p * q) / together] if together > 1e-9 else []
    return z, chance, min(shares, default=1.0)


OBSERVATION = Implement(
    id="project-observation-1",
    title="Measure Observation 1",
    difficulty=1,
    points=6,
    context="""
        Given the history that their two paths share, Algorithm 1 decides $u$ and $v$ independently.
    """,
    prompt=r"""
        `lp.coins(u, v)` has a row `(y_h, p, q, D)` for each history $h$ that the pair shares: its
        probability and, given $h$, the LP's probabilities that $u$ is in $S$, that $v$ is, and that
        exactly one is. Tossed apart, the coins differ with probability $A = p(1-q) + (1-p)q$.

        Write `pair_numbers(coins)`, which returns three numbers: $z_{uv}$, the probability that
        Algorithm 1 cuts the pair, and the least $A / D$ of any row. For the last, leave out rows
        whose $D$ is below $10^{-9}$, and return 1 if none is left.
    """,
    stub='''
        def pair_numbers(coins):
            """The pair's z, its chance of being cut, and the least A / D."""
            raise NotImplementedError
    ''',
    solution='''
        def pair_numbers(coins):
            """The pair's z, its chance of being cut, and the least A / D."""
            rows = [(y_h, D, p * (1 - q) + (1 - p) * q) for y_h, p, q, D in coins]
            z = sum(y_h * D for y_h, D, A in rows)
            chance = sum(y_h * A for y_h, D, A in rows)
            return z, chance, min((A / D for y_h, D, A in rows if D > 1e-9), default=1)
    ''',
    hints=["The first two numbers are averages over the histories: of $D$, and of $A$."],
    explanation="""
        Observation 1 holds in each row. Averaging the rows gives Lemma 5, so the second number is
        at least half of the first.
    """,
    cases=_coin_cases,
    expected=_pair_numbers,
)


def _ratio_cases(rng: random.Random) -> Iterator[Case]:
    for size in (2, 3, 3, 4, 4, 5):
        weights = {pair: rng.randint(1, 9) for pair in combinations(range(size), 2)}
        proper = [chosen for chosen in subsets(range(size)) if 0 < len(chosen) < size]
        allowed = rng.sample(proper, max(2, len(proper) // 3))
        bound = max(cut(weights, chosen) for chosen in allowed) + rng.randint(1, 3)
        runs = rng.choices(allowed[: size - 1], k=size)
        yield {"weights": weights, "bound": bound, "runs": runs, "feasible_sets": allowed}


def _ratios(
    weights: Mapping[Any, float], bound: float, runs: list[Any], feasible_sets: list[Any]
) -> tuple[float, float]:
    mean = sum(cut(weights, chosen) for chosen in runs) / len(runs)
    return mean / bound, mean / max(cut(weights, chosen) for chosen in feasible_sets)


RATIOS = Implement(
    id="project-ratios",
    title="Measure the ratio",
    difficulty=1,
    points=6,
    prompt="""
        Write `ratios(weights, bound, runs, feasible_sets)`. `weights` is a dict from pairs to
        numbers, `bound` is the LP's value, `runs` lists the sets that Algorithm 1 drew, and
        `feasible_sets` lists every feasible set. Return two numbers: the mean cut of the runs
        divided by the bound, and the same mean divided by the optimum.
    """,
    stub='''
        def ratios(weights, bound, runs, feasible_sets):
            """The mean cut over the bound, and over the optimum."""
            raise NotImplementedError
    ''',
    solution='''
        def ratios(weights, bound, runs, feasible_sets):
            """The mean cut over the bound, and over the optimum."""

            def cut(S):
                return sum(c for (u, v), c in weights.items() if (u in S) != (v in S))

            mean = sum(map(cut, runs)) / len(runs)
            return mean / bound, mean / max(map(cut, feasible_sets))
    ''',
    hints=["Write the cut of one set first. The optimum is the largest cut of a feasible set."],
    explanation="""
        The first ratio is the one that the theorem bounds, and the only one that can be known
        without the optimum. The second is never smaller.
    """,
    cases=_ratio_cases,
    expected=_ratios,
)

REPORT = Proof(
    id="project-report",
    title="Prove the guarantee, and report",
    difficulty=2,
    points=50,
    context="""
        To run your program, add a cell with this code. A part that fails its check is replaced by
        the package's, and the cell says so. `project.ipynb` explains each line.

        ```python
        from gcmc_teach.lessons import project

        mine = project.Program("<<my_name>>")
        display(mine.take(feasible=feasible, step=step, build_lp=build_lp, draw_set=draw_set))
        display(mine.take(pair_numbers=pair_numbers, ratios=ratios))
        survey = [mine.measure(seed) for seed in range(12)]
        display(project.survey_table(survey), project.survey_figure(survey))
        project.board(mine, seed=0)
        ```
    """,
    prompt=r"""
        1. State the theorem that you now have for your constraint, with its running time. Prove it
           from your last proof and the results of lessons 02 to 10, naming each as you use it.
        2. For the seeds 0 to 11, give the LP's bound and the optimum. Give the least $A / D$ and
           the least of each ratio, and say which of these your theorem bounds, and by what.
        3. Give the highest score that you reached in the board's challenge, and say what you did to
           the instance. Explain, by Lemmas 4 and 5, why some pair can lose half of its $z$ while
           the whole cut loses much less.
    """,
    hints=[
        "The LP has polynomial size only if the tree is shallow. Which theorem makes it so, and "
        "what does it do to the width, and so to your $t$?",
        "A sampled mean can fall below the expectation. Which of your numbers are exact?",
    ],
    rubric={
        "States a ratio of one half in expectation, in polynomial time for each fixed "
        "treewidth.": 8,
        "Finds a shallow binary decomposition of bounded width, and bounds the LP's size by the "
        "student's own t and the depth.": 10,
        "Chains the relaxation, the feasibility of the rounded set, and Lemmas 4 and 5.": 12,
        "Reports the bounds and optima of the student's own constraint, and tells exact "
        "numbers from sampled ones.": 10,
        "Describes an instance from the board, and explains that only pairs decided on different "
        "branches can lose.": 10,
    },
    **_DEALT,
)
