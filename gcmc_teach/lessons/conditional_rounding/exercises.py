"""Exercises for lesson 08: the draw of equation (10), and three ways to get it wrong."""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import networkx as nx

from gcmc_teach.constraints import get_constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.examples import example_decomposition, example_graph
from gcmc_teach.examples.lotteries import all_runs, lottery_solution
from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    FindTheBug,
    Implement,
    Part,
    Predict,
    Proof,
    Wrong,
    as_set,
    expect,
    reference,
)
from gcmc_teach.exercises.showing import show
from gcmc_teach.figures import set_text
from gcmc_teach.tables import Tables, build_tables

_ALGORITHM = r"""
    `y(assignment)` is the LP's probability for a dict from nodes to states, and `y({})` is 1.
    Algorithm 1 draws the states of the children $j, j'$ of node $i$ together, with probability
    $y(s(T_i \cup \lbrace j, j' \rbrace)) / y(s(T_i))$: this is equation (10). The states already
    drawn on $T_i$ are the *history* of $i$.
"""

COINS = Predict(
    id="coins-on-a-matching",
    title="How long the coins last",
    difficulty=1,
    instance=lambda rng: {"edges": rng.randint(4, 9), "percent": rng.choice([20, 30, 40, 50])},
    prompt="""
        A graph is made of <<edges>> edges, no two of which share a vertex. An LP solution for
        independent set takes exactly one end of every edge: the left end with probability
        <<percent>>%, and otherwise the right. Toss an independent coin for each vertex, with the
        LP's probability. What is the probability that the set is independent? Give a number
        from 0 to 1, to three decimals or as an expression.
    """,
    stub="chance_independent = ...",
    value=lambda edges, percent: (1 - percent * (100 - percent) / 10_000) ** edges,
    mistakes=lambda edges, percent: {
        1: "The LP never takes both ends of an edge, but two separate coins can.",
        1 - percent * (100 - percent) / 10_000: "That is the chance for one edge alone.",
        (1 - percent * (100 - percent) / 5_000) ** edges: "An edge with neither end is allowed.",
    },
    hints=[
        "Find the probability that the coins take both ends of one given edge.",
        "Different edges use different coins, so they survive independently.",
    ],
    explanation="""
        With $p$ for the left end, an edge loses both ends with probability $p(1 - p)$. All of them
        survive with probability $(1 - p(1 - p))^{<<edges>>}$, which is <<answer>>. This falls
        exponentially with the size of the graph, so tossing again until the set is feasible is no
        remedy.
    """,
)


def _lottery(tables: Tables, rng: random.Random, size: int) -> dict[frozenset[Any], float]:
    feasible = sorted(tables.feasible_sets(), key=set_text)
    sets = rng.sample(feasible, min(size, len(feasible)))
    tickets = [rng.randint(1, 4) for _ in sets]
    return {chosen: n / sum(tickets) for chosen, n in zip(sets, tickets, strict=True)}


def _draw_cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    """One history for each draw, on the running example with ever larger lotteries."""
    tree = example_decomposition()
    for name, size in [("independent_set", n) for n in (2, 4, 12)] + [("dominating_set", 24)]:
        tables = build_tables(example_graph(), name, tree)
        y = lottery_solution(tables, _lottery(tables, rng, size))
        runs = all_runs(tables, y)
        for node in (None, 0, 0, 1, 1, 2, 2):
            states, _ = rng.choice(runs)
            history = {} if node is None else {k: states[k] for k in tree.history_nodes(node)}
            children = (0,) if node is None else tree.children[node]
            roots = tuple((state,) for state in tables.states[0])
            options = roots if node is None else tables.combinations[node][states[node]]
            yield {"y": y, "history": history, "children": children, "combinations": options}


_SPINS = 200


def _spin_evenly(
    answer: Callable[..., Any], y: Any, history: Any, children: Any, combinations: Any
) -> dict[str, Any]:
    """What the answer returns for evenly spaced spins, and for the two extreme ones."""
    known: dict[frozenset[Any], float] = {}

    def remembered(assignment: Any) -> float:
        if (key := frozenset(assignment.items())) not in known:
            known[key] = y(assignment)
        return known[key]

    def noisy(assignment: Any) -> float:
        return remembered(assignment) * (1 - 1e-9 * len(assignment))

    def call(solution: Any, spin: float) -> Any:
        got = answer(solution, dict(history), children, combinations, spin)
        return tuple(got) if isinstance(got, list) else got

    return {
        "even": [call(remembered, (k + 0.5) / _SPINS) for k in range(_SPINS)],
        "with spin = 0": call(remembered, 0.0),
        "with spin just below 1, and a y that is off by 1e-9": call(noisy, 1 - 1e-12),
    }


def _judge_shares(got: Any, **case: Any) -> None:
    _judge_draw({"even": got["even"]}, **case)


def _judge_draw(got: Any, y: Any, history: Any, children: Any, combinations: Any) -> None:
    chances = {
        option: y(history | dict(zip(children, option, strict=True))) / y(history)
        for option in combinations
    }
    wanted = {option: chance for option, chance in chances.items() if chance > 0}
    expected = f"these probabilities: {show(wanted)}"

    def require_possible(option: Any, when: str) -> None:
        if option not in list(chances):
            message = f"{when}, the result is not one of `combinations`."
        elif option not in wanted:
            message = f"{when}, a combination of probability 0 was drawn."
        else:
            return
        raise Wrong(message, expected=expected, got=show(option))

    for option in got["even"]:
        require_possible(option, "For some spins")
    shares = {option: count / _SPINS for option, count in Counter(got["even"]).items()}
    for option, chance in wanted.items():
        if abs(shares.get(option, 0) - chance) > 2 / _SPINS:
            raise Wrong(
                f"The combination {show(option)} gets a share {shares.get(option, 0):.2f} of the "
                f"spins, but (10) gives it {chance:.2f}.",
                expected=expected,
                got=f"these shares: {show(shares)}",
            )
    for when in list(got)[1:]:
        require_possible(got[when], when.capitalize())


STEP = Implement(
    id="rounding-step",
    title="The draw",
    difficulty=2,
    context=_ALGORITHM,
    prompt="""
        Write the draw of (10) from a single random number. `history` maps the nodes of $T_i$ to
        their states, `children` is a tuple of one or two nodes, and each of `combinations` is a
        tuple with a state for each child. `spin` is uniform on $[0, 1)$, and is your only source
        of chance. Return one of `combinations`, giving each an interval of spins as long as its
        probability. The root is drawn in the same way, as the only child of an empty history.

        Two things must hold for *every* spin. A combination of probability 0 is never returned.
        And something is returned even if the probabilities sum to 0.999999999, as a solver's may.
    """,
    stub='''
        def draw_children(y, history, children, combinations, spin):
            """The combination that `spin` selects, by equation (10)."""
            raise NotImplementedError
    ''',
    solution='''
        def draw_children(y, history, children, combinations, spin):
            """The combination that `spin` selects, by equation (10)."""
            remaining = spin * y(history)
            for combination in combinations:
                mass = y(history | dict(zip(children, combination)))
                if mass > 0:
                    drawn = combination
                    remaining -= mass
                    if remaining < 0:
                        break
            return drawn
    ''',
    hints=[
        "`history | dict(zip(children, combination))` is the history, one draw longer.",
        "Lay the probabilities end to end along $[0, 1)$, and find the one in which `spin` falls.",
        "Skip what has probability 0, and if the spin runs off the end, take the last one left.",
    ],
    explanation="""
        By Claim 2 the masses of the longer histories fill an interval of length `y(history)`
        exactly, so stretching the spin to that length does the division of (10). Never drawing a
        mass of 0 matters, because the next draw would divide by it.
    """,
    cases=_draw_cases,
    run=_spin_evenly,
    judge=_judge_draw,
    parts=[
        Part("each combination gets its share", 3, judge=_judge_shares),
        Part("the extreme spins"),
    ],
)


def _whole_run_cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    chain = TreeDecomposition({0: "ab", 1: "bc", 2: "cd"}, {0: [1], 1: [2]})
    fork = TreeDecomposition({0: "b", 1: "ab", 2: "bc"}, {0: [1, 2]})
    for graph, tree, constraint in [
        (nx.path_graph("ab"), TreeDecomposition({0: "ab"}, {}), "independent_set"),
        (nx.path_graph("abc"), fork, "independent_set"),
        (nx.path_graph("abcd"), chain, "vertex_cover"),
        (example_graph(), example_decomposition(), "independent_set"),
        (example_graph(), example_decomposition(), "connected"),
    ]:
        lottery = _lottery(build_tables(graph, constraint, tree), rng, 6)
        yield {"graph": graph, "tree": tree, "constraint": constraint, "lottery": lottery}


_WHOLE_RUNS = 20


def _watch_runs(
    answer: Callable[..., Any], graph: nx.Graph, tree: Any, constraint: str, lottery: Any
) -> list[tuple[Any, dict[Any, Any], list[float]]]:
    """For each run: the answer's set, the states that it drew, and its spins."""
    tables, rng = build_tables(graph, constraint, tree), random.Random(0)
    solution, step = lottery_solution(tables, lottery), reference("rounding-step")

    def watched(y: Any, history: Any, children: Any, combinations: Any, spin: float) -> Any:
        children, combinations = tuple(children), list(combinations)
        if not children:
            return ()
        nodes, first = set_text(children), children[0]
        parent = tree.parent[first]
        options = [(state,) for state in tables.states[first]]
        if children != ((first,) if parent is None else tree.children[parent]):
            raise Wrong(f"The draw of {nodes} should be of all one node's children, in order.")
        wanted = {k: states.get(k) for k in tree.history_nodes(first) if k not in children}
        if history != wanted:
            raise Wrong(
                f"The draw of the nodes {nodes} was given the wrong history.",
                expected=f"the states drawn for the nodes {set_text(wanted)}",
                got=f"states for the nodes {set_text(history)}",
            )
        if parent is not None:
            options = list(tables.combinations[parent][states[parent]])
        if Counter(combinations) != Counter(options):
            raise Wrong(
                f"The draw of the nodes {nodes} was given the wrong combinations.",
                expected=show(options),
                got=show(combinations),
            )
        spins.append(spin)
        drawn = step(y, history, children, combinations, spin)
        states.update(zip(children, drawn, strict=True))
        return drawn

    runs = []
    for _ in range(_WHOLE_RUNS):
        states: dict[Any, Any] = {}
        spins: list[float] = []
        runs.append((answer({"rounding-step": watched}, tables, solution, rng), states, spins))
    return runs


def _judge_whole_runs(got: Any, tree: TreeDecomposition, constraint: str, **_: Any) -> None:
    for result, states, _spins in got:
        if missing := [node for node in tree.nodes if node not in states]:
            message = f'`parts["rounding-step"]` never drew a state for node {missing[0]}.'
            raise Wrong(message, got=result)
        chosen = frozenset().union(*map(get_constraint(constraint).chosen, states.values()))
        expect(result, chosen, "R is the union of what the drawn states choose.", marked=chosen)
    spins = [spin for _, _, some in got for spin in some]
    if len(set(spins)) < len(spins):
        raise Wrong("Each draw needs a fresh spin, `rng.random()`.", got="the same spin twice")
    stream = random.Random(0)
    if not {stream.random() for _ in range(4 * len(spins))}.issuperset(spins):
        message = "Take each spin from `rng.random()`, so that a seed repeats a run."
        raise Wrong(message, got="other spins")


RUN = Implement(
    id="rounding-run",
    title="A whole run",
    difficulty=2,
    context=_ALGORITHM,
    prompt="""
        Write Algorithm 1 as `draw_set(parts, tables, y, rng)`, which returns $R$ as a frozenset.
        Make every draw with

        `parts["rounding-step"](y, history, children, combinations, rng.random())`,

        which returns one of `combinations`. Draw the root in that way too: its history is `{}`, it
        is the only child, and each of its combinations is a tuple of one state.

        With `tree = tables.decomposition`, `tree.nodes` lists the nodes by increasing depth, and
        `tree.history_nodes(i)` is $T_i$. You also have `tree.root`, `tree.children[i]`,
        `tables.states[i]`, `tables.combinations[i][state]` and `tables.constraint.chosen(state)`.
    """,
    stub='''
        def draw_set(parts, tables, y, rng):
            """The set R of one run of Algorithm 1."""
            raise NotImplementedError
    ''',
    solution='''
        def draw_set(parts, tables, y, rng):
            """The set R of one run of Algorithm 1."""
            tree, draw = tables.decomposition, parts["rounding-step"]
            roots = [(state,) for state in tables.states[tree.root]]
            states = {tree.root: draw(y, {}, (tree.root,), roots, rng.random())[0]}
            for i in tree.nodes:
                if children := tree.children[i]:
                    history = {k: states[k] for k in tree.history_nodes(i)}
                    combinations = tables.combinations[i][states[i]]
                    drawn = draw(y, history, children, combinations, rng.random())
                    states.update(zip(children, drawn))
            return frozenset().union(*map(tables.constraint.chosen, states.values()))
    ''',
    hints=[
        "Keep a dict of all the states drawn so far. It starts with the root's.",
        "A draw is given only the part of that dict on $T_i$. A leaf has nothing to draw.",
        "`frozenset().union(*sets)` is the union of many sets.",
    ],
    explanation="""
        When the loop reaches a node, every node of its $T_i$ has a state, because the nodes come in
        order of depth. The states on other branches are known too, and are left out on purpose:
        the LP has no window that holds them all.
    """,
    cases=_whole_run_cases,
    run=_watch_runs,
    judge=_judge_whole_runs,
)


def _judge_siblings(first: Any, second: Any) -> None:
    graph, tree = example_graph(), example_decomposition()
    sets = as_set(first, within=graph), as_set(second, within=graph)
    connected = get_constraint("connected").is_feasible
    for chosen in sets:
        if not connected(graph, chosen):
            raise Wrong(f"{set_text(chosen)} is not connected.", marked=chosen)
    if sets[0] & tree.bags[0] != sets[1] & tree.bags[0]:
        raise Wrong("The two sets differ on the root's bag, so the root's draw tells them apart.")
    left, right = tree.vertices_below(1), tree.vertices_below(2)
    crossed = [one & left | other & right for one, other in (sets, sets[::-1])]
    if all(connected(graph, chosen) for chosen in crossed):
        raise Wrong(f"Mixing the sides gives {' and '.join(map(set_text, crossed))}: connected.")


SIBLINGS = FindCounterexample(
    id="siblings-drawn-apart",
    title="Why siblings are drawn together",
    difficulty=2,
    context=r"""
        The running example is the cycle $a, b, c, d, e$ with the further edges $bf$, $dg$ and $eg$.
        The root's bag is $\lbrace a, c, e \rbrace$. Its children are node 1, with $b$ and $f$ at or
        below it, and node 2, with $d$ and $g$.
    """,
    prompt="""
        Suppose that nodes 1 and 2 were drawn separately, each from its own distribution given the
        root's state. Show that this can break *connectivity* on the running example. Give two
        connected sets that agree on the root's bag, such that the part of one in $V_1$, with the
        part of the other in $V_2$, is not connected.
    """,
    stub="""
        first_set = ...
        second_set = ...
    """,
    solution="""
        first_set = {"a", "b", "c", "e"}
        second_set = {"a", "c", "d", "e"}
    """,
    hints=[
        "Look for a job that either side can do, and that one side must.",
        "If the whole root bag is chosen, what links $c$ to $a$ and $e$?",
    ],
    explanation="""
        One set links $c$ through $b$, and the other through $d$. In a lottery of the two, separate
        draws leave the job to the other side, on both sides, a quarter of the time. Under
        independent set this cannot happen, since the root's state is all that the sides need to
        agree on. Under connectivity and domination the valid combinations share out work, and
        only a joint draw stays among them.
    """,
    judge=_judge_siblings,
)


def _run_cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    chain = TreeDecomposition({0: "a", 1: "b", 2: "c"}, {0: [1], 1: [2]})
    small = build_tables(nx.empty_graph("abc"), "independent_set", chain)
    large = build_tables(example_graph(), "independent_set", example_decomposition())
    for tables, size in [(small, 2), (small, 3), (small, 5), (large, 6), (large, 12), (large, 20)]:
        y = lottery_solution(tables, _lottery(tables, rng, size))
        runs = all_runs(tables, y)
        for states, _ in rng.sample(runs, min(6, len(runs))):
            yield {"tree": tables.decomposition, "y": y, "states": states}


def _judge_run(got: Any, tree: TreeDecomposition, y: Any, states: Any) -> None:
    def mass(node: Any) -> float:
        return y({k: states[k] for k in tree.history_nodes(node)})

    draws = [mass(kids[0]) / mass(node) for node, kids in tree.children.items() if kids]
    expect(got, mass(tree.root) * math.prod(draws), "What is each draw conditioned on?")


FORGETFUL = FindTheBug(
    id="forgetful-rounding",
    title="A rounding that forgets",
    difficulty=2,
    context=_ALGORITHM + "    `tree.history_nodes(node)` lists $T_i$.",
    prompt="""
        `run_probability` should give the probability that Algorithm 1 draws exactly `states`, a
        dict with a state for every node. It describes a rounding whose sets are all feasible, but
        which is not Algorithm 1, and for which Claim 4 is false. Mend it.
    """,
    stub="""
        def run_probability(tree, y, states):
            chance = y({tree.root: states[tree.root]})
            for node in tree.nodes:
                known = {node: states[node]}
                drawn = {child: states[child] for child in tree.children[node]}
                chance *= y(known | drawn) / y(known)
            return chance
    """,
    solution="""
        def run_probability(tree, y, states):
            chance = y({tree.root: states[tree.root]})
            for node in tree.nodes:
                known = {k: states[k] for k in tree.history_nodes(node)}
                drawn = {child: states[child] for child in tree.children[node]}
                chance *= y(known | drawn) / y(known)
            return chance
    """,
    hints=[
        "Compare `known` with the denominator of (10).",
        "$T_i$ holds the whole path to $i$, and the sibling of each node on it.",
    ],
    explanation="""
        The faulty version conditions on the parent's state alone. That is enough for feasibility,
        which only links a node to its children. But it forgets how the LP ties a vertex to those
        decided higher up, and the weights join vertices at any distance. Remembering all of $T_i$
        is what the large LP was for.
    """,
    cases=_run_cases,
    judge=_judge_run,
)

LINEAR = Proof(
    id="rounding-keeps-marginals",
    title="Nothing is lost on single vertices",
    difficulty=2,
    context=r"""
        Claim 3: $u \in R$ exactly when $u \in X_{\bar u, a(\bar u)}$. Claim 4: Algorithm 1 draws
        each history $s(T_i)$ with probability $y(s(T_i))$. Constraint (4) sums one node out of
        $y$. Lemma 3: $R$ is always feasible.
    """,
    prompt=r"""
        Let $x_u$ be the sum of $y(s(\bar u))$ over the states of $\bar u$ that choose $u$. Prove
        that $\Pr[u \in R] = x_u$. Deduce that for any numbers $f(u)$, the largest value of
        $\sum_u f(u) x_u$ over the LP's solutions equals the largest $\sum_{u \in S} f(u)$ over the
        feasible sets.
    """,
    hints=[
        r"Use Claim 4 at the node $\bar u$, and sum out the other nodes of $T_{\bar u}$.",
        "A random variable is sometimes at least its mean. Lemma 1 gives the other inequality.",
    ],
    explanation=r"""
        By Claim 3, $u \in R$ exactly when the state of $\bar u$ chooses $u$. By Claim 4 the
        probability of this is the sum of $y(s(T_{\bar u}))$ over the histories with such a state.
        Applying (4) once for each other node of $T_{\bar u}$ leaves $x_u$.

        So for any solution, $\sum_{u \in R} f(u)$ has mean $\sum_u f(u) x_u$. Some run does at
        least as well as the mean, and by Lemma 3 its set is feasible. Conversely, Lemma 1 turns
        each feasible set $S$ into a solution whose $x$ is the indicator of $S$. The two maxima are
        therefore equal: whatever the algorithm loses, it loses on pairs.
    """,
    rubric={
        r"Gets $\Pr[u \in R] = x_u$ from Claims 3 and 4 and row (4).": 2,
        "Shows that some run is feasible and does as well as the LP's solution.": 1,
        "Gets the other inequality from Lemma 1.": 1,
    },
)
