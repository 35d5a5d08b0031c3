"""Exercises of lesson 05: connectivity."""

import random
from collections.abc import Iterator, Mapping
from typing import Any

import networkx as nx

from gcmc_teach.constraints.partitions import merge
from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    FindTheBug,
    Implement,
    Predict,
    Proof,
    Wrong,
    as_number,
    as_set,
)
from gcmc_teach.lessons.connectivity import judge
from gcmc_teach.lessons.transitions.judge import transition_check
from gcmc_teach.runtime.words import set_text

_PRINTED = """
    The dynamic program for connectivity, as the paper prints it, finds exactly the empty set and
    the connected sets that meet the root's bag.
"""


def _partition(rng: random.Random, vertices: str) -> list[frozenset[str]]:
    places = {v: rng.randrange(len(vertices) * 2 // 3 + 1) for v in vertices if rng.random() < 0.8}
    return [frozenset(v for v in places if places[v] == k) for k in sorted(set(places.values()))]


def _pairs_of_partitions(rng: random.Random) -> Iterator[dict[str, Any]]:
    chains = {2: ("a b", "ab"), 4: ("a b cd", "abc"), 5: ("a bc de", "cd ab")}
    for size in range(2, 9):
        if size in chains:
            first, second = ([*map(frozenset, text.split())] for text in chains[size])
            yield {"first": first, "second": second}
        for _ in range(8):
            vertices = "abcdefgh"[:size]
            yield {"first": _partition(rng, vertices), "second": _partition(rng, vertices)}


def _judge_merged(got: Any, first: list[frozenset[str]], second: list[frozenset[str]]) -> None:
    parts, wanted = {as_set(part) for part in as_set(got)}, merge(first, second)
    for one in sorted(parts, key=set_text):
        for other in sorted(parts - {one}, key=set_text):
            if one & other:
                message = f"The parts {set_text(one)} and {set_text(other)} overlap."
                raise Wrong(message, expected=wanted)
    if missing := wanted - parts:
        raise Wrong(f"{min(map(set_text, missing))} should be a part.", expected=wanted)
    if extra := parts - wanted:
        raise Wrong(f"{min(map(set_text, extra))} should not be a part.", expected=wanted)


MERGE = FindTheBug(
    id="merge-stops-too-soon",
    title="A merge that stops too soon",
    difficulty=1,
    context="""
        To merge two partitions, unite parts that share a vertex until no two do. The two need not
        be partitions of the same set.
    """,
    prompt="""
        `merge_two` should merge two partitions, each a list of frozensets, without building a
        graph. It is right on many inputs. Find where it goes wrong, and mend it.
    """,
    stub="""
        def merge_two(first, second):
            parts = list(first)
            for new in second:
                for k, part in enumerate(parts):
                    if part & new:
                        parts[k] = part | new
                        break
                else:
                    parts.append(new)
            return parts
    """,
    solution="""
        def merge_two(first, second):
            parts = list(first)
            for new in second:
                touched = [part for part in parts if part & new]
                parts = [part for part in parts if not part & new] + [new.union(*touched)]
            return parts
    """,
    hints=[
        "How many of the parts so far can one new part meet?",
        "Take out every part that meets `new`, and put back their union with it.",
    ],
    explanation="""
        A new part that meets two old ones is a bridge between them, and that is the very case for
        which merging exists. The parts so far are disjoint, so one pass over them is enough.
    """,
    cases=_pairs_of_partitions,
    judge=_judge_merged,
    off_limits=["gcmc_teach.constraints.partitions.merge"],
)

_STATES = r"""
    A state for connectivity is a set $B$ of chosen vertices of the bag, with a partition $P$ of
    $B$. The state with $B = \emptyset$ is called *nothing*. One more state, *finished below*, also
    chooses no vertex of the bag.
"""

PRINTED_RULE = Implement(
    id="connected-ordinary-rule",
    title="The printed rules",
    difficulty=2,
    context=_STATES
    + """
    The children's states are valid as printed if they agree with the node (rule 1), each of their
    parts has a vertex in $B$ (rule 2), and the components of the graph on $B$, merged with the
    children's partitions, satisfy $P$ (rule 3).
    """,
    preamble="from gcmc_teach.constraints.partitions import components, merge, satisfies",
    prompt="""
        Write `printed_valid(graph, state, child_states)`, which says whether rules 2 and 3 hold.
        You will be asked only about children that already meet rule 1. A state has the fields
        `chosen`, a frozenset, and `parts`, a frozenset of frozensets. `child_states` is a tuple
        with one state for each child, so it is empty at a leaf. You may use these three functions.

        | function | what it returns |
        |---|---|
        | `components(graph, vertices)` | the partition of these vertices by the edges among them |
        | `merge(*partitions)` | the merge of any number of partitions |
        | `satisfies(links, demand)` | whether each part of `demand` lies within a part of `links` |
    """,
    stub='''
        def printed_valid(graph, state, child_states):
            """Whether the children's states meet rules 2 and 3."""
            raise NotImplementedError
    ''',
    solution='''
        def printed_valid(graph, state, child_states):
            """Whether the children's states meet rules 2 and 3."""
            anchored = all(part & state.chosen for w in child_states for part in w.parts)
            links = merge(components(graph, state.chosen), *(w.parts for w in child_states))
            return anchored and satisfies(links, state.parts)
    ''',
    hints=[
        "Rule 2 is a test of `part & state.chosen`, for every part of every child.",
        "For rule 3, merge `components(graph, state.chosen)` with the `parts` of all the children. "
        "The result is `links`, and the node's own parts are the demand.",
    ],
    explanation="""
        Rule 2 looks after the components, and rule 3 after the demanded links. A leaf needs no
        case of its own: with no children, the only links are the bag's own edges.
    """,
    cases=judge.ordinary_combinations,
    judge=judge.judge_printed,
)


def _long_path(rng: random.Random) -> dict[str, int]:
    n = rng.randint(9, 16)
    return {"n": n, "m": rng.randint(3, n // 2)}


def _missed(n: int, m: int) -> int:
    return n * (n + 1) // 2 - m * (n - m + 1)


MISSED = Predict(
    id="printed-dp-missed-sets",
    title="A longer path",
    difficulty=1,
    instance=_long_path,
    context=_PRINTED,
    prompt="""
        The graph is the path 1–2–…–<<n>>, and the root's bag holds the vertex <<m>> alone. How
        many connected sets does the printed dynamic program miss?
    """,
    stub="sets_missed = ...",
    value=_missed,
    mistakes=lambda n, m: {
        _missed(n, m) + 1: "The empty set is found.",
        m * (n - m + 1) + 1: "That is the number of sets that it finds.",
    },
    hints=[
        "A missed set lies wholly on one side of the root's vertex.",
        "A path of $s$ vertices has $s(s + 1)/2$ connected sets that are not empty.",
    ],
    explanation="""
        Without the vertex <<m>>, the path falls into two shorter paths. Count the stretches of
        each, which is $s(s + 1)/2$ for $s$ vertices, and add: <<answer>>.
    """,
)

FINISHED_RULE = Implement(
    id="connected-finished-rule",
    title="The rule for “finished below”",
    difficulty=1,
    context=_STATES
    + """
    Rule 5: if a node is finished below, then one child is finished below too or has a partition
    with at most one part, and any other child has the state *nothing*.
    """,
    prompt="""
        Write `finished_valid(child_states)`, which says whether the children of a node that is
        finished below meet rule 5. A state has a third field, `finished_below`, which is true or
        false. Its `parts` are empty both for *nothing* and for *finished below*. A leaf may be
        finished below, since that state also stands for the empty set.
    """,
    stub='''
        def finished_valid(child_states):
            """Whether these states may be the children's, under a node that is finished below."""
            raise NotImplementedError
    ''',
    solution='''
        def finished_valid(child_states):
            """Whether these states may be the children's, under a node that is finished below."""
            return sum(len(w.parts) + w.finished_below for w in child_states) <= 1
    ''',
    hints=[
        "How many separate pieces of the set may a child hold, in each kind of state?",
        "Count one piece for each part, and one for each child that is finished below.",
    ],
    explanation="""
        The node's bag holds no vertex of the set, so nothing can join two pieces that lie below
        it. There may be one piece at most, among all the children together.
    """,
    cases=judge.finished_combinations,
    judge=judge.judge_finished,
)

CONNECTED_VALID = Implement(
    id="connected-valid",
    title="The transitions for connectivity",
    difficulty=2,
    points=6,
    context=r"""
        Node $i$ of a rooted tree decomposition has the bag $X_i$, and $V_i$ holds the vertices in
        bags at or below $i$. An ordinary state is a set $B \subseteq X_i$ with a partition $P$ of
        $B$. It stands for the sets $S \subseteq V_i$ with $S \cap X_i = B$ in which each part of
        $P$ lies within one component, and every component meets $B$. The ordinary state with
        $B = \emptyset$ is called *nothing*. One more state, *finished below*, stands for the
        connected sets $S \subseteq V_i \setminus X_i$, the empty set included. A rule for valid
        combinations is right if each state stands for exactly the unions of $B$ with one set for
        each child's state, over all its valid combinations (Assumption 1(3)).
    """,
    preamble="from gcmc_teach.constraints.partitions import components, merge, satisfies",
    prompt="""
        Write the repaired rule as a test of one combination. A state has the fields `chosen`,
        `parts` (a frozenset of frozensets) and `finished_below`. The first two are empty both for
        *nothing* and for *finished below*. `child_bags` and `child_states` are tuples with one
        entry for each child, so both are empty at a leaf. You will be asked only about children
        that already agree with `state` on shared vertices.

        You may use `components(graph, vertices)`, `merge(*partitions)` and
        `satisfies(links, demand)`, and your `printed_valid` and `finished_valid` if you have
        written them. The check tests Assumption 1(3), so any rule that gives the right sets will
        pass. Lesson 10 runs the whole algorithm on your function.
    """,
    stub='''
        def connected_valid(graph, bag, state, child_bags, child_states):
            """Whether `child_states` is a valid combination for `state`."""
            raise NotImplementedError
    ''',
    solution='''
        def connected_valid(graph, bag, state, child_bags, child_states):
            """Whether `child_states` is a valid combination for `state`."""
            if state.finished_below:
                pieces = sum(len(w.parts) + w.finished_below for w in child_states)
                return pieces <= 1
            if any(w.finished_below for w in child_states):
                return False
            if not all(part & state.chosen for w in child_states for part in w.parts):
                return False
            links = merge(components(graph, state.chosen), *(w.parts for w in child_states))
            return satisfies(links, state.parts)
    ''',
    hints=[
        "Treat `state.finished_below` first, and the ordinary states after it.",
        "Under *finished below*, count the separate pieces that the children may hold: one for "
        "each part, and one for each child that is finished below. How many can there be?",
        "Under an ordinary state there are three tests. No child is finished below. Every part of "
        "every child meets `state.chosen`. The bag's own components, merged with the children's "
        "parts, satisfy `state.parts`.",
    ],
    explanation="""
        With the bag empty of S, nothing can join two pieces that lie below it, so there may be one
        at most. Under an ordinary state every piece must reach the bag, which a finished one never
        does. A leaf needs no case of its own: with no children, the links are the bag's own edges.
    """,
    **transition_check("connected"),
)


def _judge_halved(weights: Any) -> None:
    if not isinstance(weights, Mapping):
        raise Wrong('Give the weights as a dict, such as {("a", "e"): 1}.')
    pairs = nx.empty_graph("abcde")
    for pair, weight in weights.items():
        if not isinstance(pair, tuple | str | frozenset) or len(as_set([*pair], pairs)) != 2:
            raise Wrong(f"The key {pair!r} is not a pair of different vertices.")
        if as_number(weight) < 0:
            raise Wrong("Weights cannot be negative.")
        pairs.add_edge(*set(pair), weight=float(weight))
    stretches = ["abcde"[start:end] for end in range(1, 6) for start in range(end)]
    cuts = {s: nx.cut_size(pairs, set(s), weight="weight") for s in stretches}
    found = max((s for s in stretches if "c" in s), key=cuts.__getitem__)
    best = max(cuts.values())
    if best == 0:
        raise Wrong("Every cut weighs 0. Give some pair a positive weight.")
    if 2 * cuts[found] > best * (1 + 1e-9):
        raise Wrong(
            f"The printed program finds {set_text(found)}, which cuts {cuts[found]:g}. "
            f"That is more than half of the optimum, {best:g}."
        )


HALVED = FindCounterexample(
    id="printed-dp-halves-the-cut",
    title="The missing sets matter",
    difficulty=2,
    context=_PRINTED,
    prompt="""
        A set and its complement have the same cut, so one might hope that the missing sets are
        never needed. Take the path a–b–c–d–e with the root bag {c}. Give weights, not all zero,
        for which the best set that the printed program finds cuts at most half as much as the
        best connected set.
    """,
    stub='my_weights = ...  # a dict, such as {("a", "e"): 1}',
    solution='my_weights = {("a", "b"): 1, ("b", "c"): 1}',
    hints=[
        "Which of the missed sets have a complement that is not connected?",
        "Make {b} the best set. Two pairs are enough.",
    ],
    explanation="""
        The set {b} cuts both pairs. A set that holds c and cuts both must leave out b and hold a,
        so it is not connected. An LP built on the printed program would have the value 1, which is
        not an upper bound on the optimum, 2.
    """,
    judge=_judge_halved,
)

EVERY_ROOT = Proof(
    id="printed-dp-at-every-root",
    title="Another repair",
    difficulty=2,
    context=_PRINTED,
    prompt="""
        Keep the printed program as it is, but change the decomposition. For a vertex $v$, add $v$
        to every bag. Prove that this is still a tree decomposition, of the same depth and of width
        at most one more. Then show that a ½-approximation for the sets that the printed program
        finds gives a ½-approximation for all connected sets. What does this repair cost?
    """,
    hints=[
        "Check the three axioms for $v$, and for the other vertices.",
        "You do not know a vertex of the best set. How many candidates are there?",
    ],
    explanation="""
        Bags only grow, so every vertex and edge is still in one. The nodes that hold $v$ are the
        whole tree, and those that hold any other vertex are as before, so connectedness holds. The
        tree is unchanged, and each bag gains at most one vertex.

        Run the approximation once for each of the $n$ choices of $v$, and keep the best set. Every
        set returned is connected. If the optimum is empty there is nothing to prove. Otherwise, in
        a run whose $v$ belongs to an optimal set, that set meets the root's bag. It is then among
        the sets that the printed program finds, so this run returns at least half of its cut (in
        expectation, if it is random), and the best of all the runs does no worse.

        The cost is $n$ runs in place of one, each with larger bags. One extra state is cheaper.
    """,
    rubric={
        "Checks the three axioms, the depth and the width.": 1,
        "Tries every $v$, and shows that some run can find an optimal set.": 2,
        "States the cost: $n$ runs, each with larger bags.": 1,
    },
)
