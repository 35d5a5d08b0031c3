"""Exercises for lesson 10: the two lemmas, derandomisation, and the whole algorithm."""

import random
from collections import Counter
from collections.abc import Iterator
from numbers import Integral
from typing import Any

from gcmc_teach.examples import example_decomposition, example_graph
from gcmc_teach.examples.lotteries import lottery_solution, output_distribution
from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    FindTheBug,
    Implement,
    Predict,
    Proof,
    Wrong,
    as_set,
)
from gcmc_teach.lessons.guarantee import judge, judge_printed
from gcmc_teach.tables import build_tables


def _apart(p: float, q: float) -> float:
    return p * (1 - q) + (1 - p) * q


def _two_histories(rng: random.Random) -> dict[str, float]:
    low, high = [0.1, 0.2, 0.3], [0.7, 0.8, 0.9]
    chances = {"p1": rng.choice(high), "q1": rng.choice(low), "p2": rng.choice(low)}
    return {"first": rng.choice([0.25, 0.4, 0.6, 0.75]), **chances, "q2": rng.choice(high)}


def _by_history(first: float, p1: float, q1: float, p2: float, q2: float) -> float:
    return first * _apart(p1, q1) + (1 - first) * _apart(p2, q2)


def _slips(first: float, p1: float, q1: float, p2: float, q2: float) -> dict[float, str]:
    p, q = first * p1 + (1 - first) * p2, first * q1 + (1 - first) * q2
    return {
        _apart(p, q): "The vertices are independent given a history, and not overall.",
        _apart(p1, q1) + _apart(p2, q2): "Weight each history by its probability.",
    }


PAIR = Predict(
    id="cut-probability-by-history",
    title="One pair, exactly",
    difficulty=1,
    instance=_two_histories,
    prompt=r"""
        A pair $u, v$ falls under Lemma 5, and two histories $h$ of $T_i \cup \lbrace j, j' \rbrace$
        have positive probability. The first has $y(h) = <<first>>$, and given it the LP chooses
        $u$ with probability <<p1>> and $v$ with <<q1>>. Given the second, it chooses $u$ with
        <<p2>> and $v$ with <<q2>>. With what probability does Algorithm 1 cut the pair? Give three
        decimals, or an expression.
    """,
    stub="chance_cut = ...",
    value=_by_history,
    mistakes=_slips,
    hints=["Given one history, the two vertices are two independent coins."],
    explanation="""
        Compute $p(1 - q) + (1 - p)q$ for each history, and average with the weights $y(h)$. That
        gives <<answer>>. The LP's joint probabilities for the pair are not needed, because the
        algorithm never reads them.
    """,
)


def _judge_printed(one: Any, other: Any) -> None:
    graph, tree = example_graph(), example_decomposition()
    sets = [as_set(chosen, within=graph) for chosen in (one, other)]
    for chosen in sets:
        for u, v in graph.edges:
            if u in chosen and v in chosen:
                raise Wrong(f"A set holds both ends of the edge {u}{v}, so it is not independent.")
    tables = build_tables(graph, "independent_set", tree)
    y = lottery_solution(tables, {chosen: n / 2 for chosen, n in Counter(sets).items()})
    truth = sum(p for s, p in output_distribution(tables, y).items() if ("f" in s) != ("g" in s))
    printed = 0.0
    for chosen in sets:
        alike = [s for s in sets if s & tree.bags[0] == chosen & tree.bags[0]]
        printed += _apart(*(sum(v in s for s in alike) / len(alike) for v in "fg")) / 2
    if printed <= truth + 1e-9:
        raise Wrong(
            f"The printed formula gives {printed:g}, and Algorithm 1 cuts the pair with "
            f"probability {truth:g}. The formula is not too high here."
        )


PRINTED = FindCounterexample(
    id="printed-conditioning",
    title="Wrong in the other direction",
    difficulty=2,
    context=r"""
        The running example is the cycle $a, b, c, d, e$ with the further edges $bf$, $dg$ and $eg$.
        The root's bag is $ace$, its children's are $abc$ and $cde$, and theirs are $bf$ and $deg$.
        The printed proof of Lemma 5 takes $f$ and $g$ to be independent given the root's state.
    """,
    prompt="""
        If independence given $T_i$ could only *under*estimate the cut probability, the printed
        proof would still give a lower bound. Show that it can overestimate. Give two independent
        sets of the running example such that, for the lottery that takes each with probability ½,
        the printed formula exceeds the probability that Algorithm 1 cuts the pair $f, g$. That
        formula is $\\sum_h y(h) A_h$, with $h$ the state of the root alone.
    """,
    stub="""
        heads = ...
        tails = ...
    """,
    solution="""
        heads = {"f", "g"}
        tails = {"b", "d"}
    """,
    hints=[
        "The root must not tell the two sets apart, and the draw of nodes 1 and 2 must.",
        "Make $f$ and $g$ always agree.",
    ],
    explanation="""
        Both sets give the root the empty state, and given that, $f$ and $g$ are fair coins. So the
        printed formula says ½. But the draw of nodes 1 and 2 reveals which set is being followed,
        and then $f$ and $g$ are both in or both out. The pair is never cut. The lemma itself is
        unharmed, since $z_{fg} = 0$.
    """,
    judge=_judge_printed,
)

WHOLE = Implement(
    id="whole-program",
    title="Your program",
    difficulty=2,
    context="""
        `parts` holds the answers to the earlier exercises. `decompose_with(parts, graph)` gives a
        tree, `tables_with(parts, graph, constraint, tree)` the tables, and
        `solve_with(parts, tables, weights)` the solved `lp`, which has `lp.value` and `lp.y`.
        `parts["rounding-run"](parts, tables, lp.y, rng)` draws one feasible set.
    """,
    preamble="""
        import gcmc_teach as gt
        from gcmc_teach.lessons.building_the_lp import solve_with
        from gcmc_teach.lessons.decompositions import decompose_with
        from gcmc_teach.lessons.transitions import tables_with
    """,
    prompt="""
        Write `constrained_max_cut`, which runs the four stages on a graph. One run is only good on
        average, so make `count` of them. Return two things: the LP's value, which bounds the
        optimum, and the set of the run that cuts most. `gt.cut_value(graph, weights, chosen)` is
        the cut of a set. The check hands you the package's parts, so it judges this function alone.
    """,
    stub='''
        def constrained_max_cut(parts, graph, weights, constraint, count, rng):
            """A bound on the optimum, and the best set of `count` runs of Algorithm 1."""
            raise NotImplementedError
    ''',
    solution='''
        def constrained_max_cut(parts, graph, weights, constraint, count, rng):
            """A bound on the optimum, and the best set of `count` runs of Algorithm 1."""
            tree = decompose_with(parts, graph)
            tables = tables_with(parts, graph, constraint, tree)
            lp = solve_with(parts, tables, weights)
            sets = [parts["rounding-run"](parts, tables, lp.y, rng) for _ in range(count)]
            return lp.value, max(sets, key=lambda chosen: gt.cut_value(graph, weights, chosen))
    ''',
    hints=[
        "Each stage takes what the stage before it returned. Only the last is repeated.",
        "`max(sets, key=...)` picks the set for which a function is largest.",
    ],
    explanation="""
        This is the algorithm of Theorem 4. Nearly all its time goes into the LP, so further runs
        cost little. `gt.solve` does the same things in the same order, with arrays in place of
        dicts, and then improves the set by local moves.
    """,
    cases=judge.cases,
    run=judge.run,
    judge=judge.judge,
    off_limits=["gcmc_teach.solve", "gcmc_teach.brute_force"],
)

ONE_RUN = Proof(
    id="one-run-is-often-good",
    title="From the average to one run",
    difficulty=2,
    context="""
        Algorithm 1 always returns a feasible set, and its expected cut is at least half the
        optimum. Assume that the optimum is positive.
    """,
    prompt="""
        An expectation promises nothing about one run. Prove that a run cuts at least a third of the
        optimum with probability at least ¼. How many independent runs make it 99% certain that the
        best of them does?
    """,
    hints=[
        "No run cuts more than the optimum. Why not?",
        "Bound the expectation from above, by splitting the runs into good ones and bad ones.",
    ],
    explanation=r"""
        Scale the optimum to 1, and let $g$ be the probability that a run cuts at least $1/3$. Every
        run is feasible, so a good run cuts at most 1, and a bad run cuts less than $1/3$. Hence
        $1/2 \le g + (1 - g)/3$, which gives $g \ge 1/4$.

        All of $k$ independent runs are bad with probability at most $(3/4)^k$, and this is below
        $0.01$ from $k = 17$ on.
    """,
    rubric={
        "Uses feasibility to bound every run's cut by the optimum.": 1,
        "Splits the expectation into good and bad runs, and gets ¼.": 2,
        "Uses independence to find that 17 runs are enough.": 1,
    },
)


def _draws(rng: random.Random) -> Iterator[dict[str, Any]]:
    for size in (1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 6, 8):
        for impossible in range(min(size, 2)):
            tickets = [rng.randint(1, 9) for _ in range(size - impossible)] + [0] * impossible
            rng.shuffle(tickets)
            yield {"options": [(n / sum(tickets), rng.randint(50, 99)) for n in tickets]}


def _judge_draw(got: Any, options: list[tuple[float, int]]) -> None:
    if not isinstance(got, Integral) or got not in range(len(options)):
        raise Wrong("Return a position in the list.")
    chance, value = options[int(got)]
    if not chance:
        raise Wrong("That draw has probability 0, so the algorithm cannot go on from it.")
    if value < (before := sum(p * v for p, v in options)) - 1e-9:
        raise Wrong(f"The expected cut was {before:.4g}, and this draw lowers it to {value}.")


SAFE_DRAW = FindTheBug(
    id="derandomised-draw",
    title="A draw that loses ground",
    difficulty=1,
    prompt="""
        `options` lists the valid combinations of one draw, each as a pair: its probability, and the
        expected cut if it is taken. Where the probability is 0, the second number means nothing.
        `safe_draw` should return the position of a possible draw that does not lower the expected
        cut. Mend it.
    """,
    stub="""
        def safe_draw(options):
            shares = [chance * value for chance, value in options]
            return shares.index(max(shares))
    """,
    solution="""
        def safe_draw(options):
            possible = [k for k, (chance, _) in enumerate(options) if chance > 0]
            return max(possible, key=lambda k: options[k][1])
    """,
    hints=["Once a draw has been taken, does it matter how likely it was?"],
    explanation="""
        The largest term of an average may belong to a likely draw of poor value. Once we choose
        and no longer draw, the probabilities only say which options are allowed.
    """,
    cases=_draws,
    judge=_judge_draw,
)

ALL_PAIRS = Predict(
    id="bound-on-all-pairs",
    title="When the bound is to blame",
    difficulty=2,
    context="""
        On a star under independent set, with the package's decomposition, each leaf is decided on a
        branch of its own. The LP has a joint distribution for any two leaves, but never for three.
    """,
    instance=lambda rng: {"leaves": rng.randrange(6, 22, 2)},
    prompt="""
        Take the star with <<leaves>> leaves under independent set, and give *every* pair of leaves
        the weight 1. The centre has no weights, and the decomposition is the package's, with a
        branch for each leaf. What is the optimum, divided by the LP's bound?
        Give three decimals, or an expression. Then ask how near the optimum Algorithm 1 is.
    """,
    stub="optimum_over_bound = ...",
    value=lambda leaves: leaves / (2 * (leaves - 1)),
    mistakes=lambda leaves: {
        0.5: "That is Algorithm 1's expected cut over the bound. The optimum is a little more.",
        2 * (leaves - 1) / leaves: "That is the bound over the optimum. Turn it upside down.",
        1: "The LP sees only two leaves at a time, and can promise more than any set cuts.",
    },
    hints=[
        "Can the LP make every two leaves fair coins that always differ?",
        "A set of $k$ leaves out of $n$ cuts $k(n - k)$ pairs.",
    ],
    explanation="""
        With $n$ leaves the LP cuts all $n(n - 1)/2$ pairs, and the best set cuts $n^2/4$. The ratio
        is $n / (2(n - 1))$, here <<answer>>, and it tends to ½. Algorithm 1 cuts $n(n - 1)/4$,
        which is nearly the optimum. So here the rounding is good and the bound is poor. No
        rounding, however clever, can promise a fixed share above ½ *of this LP's value*.
    """,
)

END_TO_END = Implement(
    id="end-to-end",
    title="The whole algorithm, with the printed LP",
    difficulty=3,
    preamble="""
        from gcmc_teach.lessons.literal import solve_literal
        from gcmc_teach.lessons.transitions import TRANSITION_EXERCISES, constraint_from
        from gcmc_teach.tables import build_tables
    """,
    prompt="""
        Write `whole_algorithm`, which joins the parts. `parts` maps an exercise's id to a function
        that answers it, and `name` is the name of a constraint.

        1. Call `parts["validate-decomposition"](graph, tree)`. If it names an axiom, raise
           `ValueError` with that name as its message.
        2. `constraint_from(name, parts[TRANSITION_EXERCISES[name]])` is a constraint with those
           transitions, and `build_tables(graph, constraint, tree)` fills its tables.
        3. `solve_literal(tables, weights, parts["lp-constraints"])` solves (3) to (8). Its result
           has a `value` and a function `y`.
        4. Run Algorithm 1 `count` times. Make each draw, the root's too, with
           `parts["rounding-step"](y, history, children, combinations, rng.random())`.

        Return the LP's value and the list of sets. You have `tables.states[node]`,
        `tables.combinations[node][state]`, `constraint.chosen(state)` and
        `tree.history_nodes(node)`, and the tree is binary. The check hands you the package's parts,
        so it judges this function alone.
    """,
    stub='''
        def whole_algorithm(parts, graph, tree, weights, name, count, rng):
            """The LP's value, and `count` sets drawn by Algorithm 1."""
            raise NotImplementedError
    ''',
    solution='''
        def whole_algorithm(parts, graph, tree, weights, name, count, rng):
            """The LP's value, and `count` sets drawn by Algorithm 1."""
            if axiom := parts["validate-decomposition"](graph, tree):
                raise ValueError(axiom)
            constraint = constraint_from(name, parts[TRANSITION_EXERCISES[name]])
            tables = build_tables(graph, constraint, tree)
            lp = solve_literal(tables, weights, parts["lp-constraints"])

            def draw(history, children, combinations):
                drawn = parts["rounding-step"](lp.y, history, children, combinations, rng.random())
                return dict(zip(children, drawn))

            sets = []
            for _ in range(count):
                states = draw({}, (tree.root,), [(state,) for state in tables.states[tree.root]])
                for node in tree.nodes:
                    if children := tree.children[node]:
                        history = {k: states[k] for k in tree.history_nodes(node)}
                        states |= draw(history, children, tables.combinations[node][states[node]])
                sets.append(frozenset().union(*map(constraint.chosen, states.values())))
            return lp.value, sets
    ''',
    hints=[
        "Solve the LP once, outside the loop over the runs.",
        "The root is the only child of the history `{}`, and each of its combinations is a tuple "
        "of one state.",
        "Keep a dict of the states drawn so far, and give each draw only the part of it on $T_i$.",
    ],
    explanation="""
        This is the algorithm exactly as the paper prints it. It has the same guarantee as your
        `constrained_max_cut`, and on the same decomposition the same bound.
    """,
    cases=judge_printed.cases,
    run=judge_printed.run,
    judge=judge_printed.judge,
    off_limits=["gcmc_teach.solve"],
    parts=judge_printed.PARTS,
)
