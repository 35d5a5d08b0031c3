"""Exercises of lesson 04: dominating set."""

import random
from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

import networkx as nx

from gcmc_teach.constraints.base import Bag
from gcmc_teach.constraints.dominating_set import DominationState
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.state_spaces import dominated, state_space
from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    FindTheBug,
    Implement,
    Predict,
    Proof,
    Wrong,
    as_graph,
    as_set,
    subsets,
)
from gcmc_teach.lessons.transitions import judge_sweeps
from gcmc_teach.lessons.transitions.judge import (
    combination_text,
    small_decompositions,
    transition_check,
)
from gcmc_teach.runtime.words import set_text

_STATES = r"""
    Node $i$ of a rooted tree decomposition has the bag $X_i$, and $V_i$ holds the vertices in
    bags at or below $i$. $N(B)$ is the set $B$ with all its neighbours. A state for dominating
    set is a pair $(B, D)$: the chosen vertices $B \subseteq X_i$, and the debts
    $D \subseteq X_i \setminus N(B)$. It stands for the sets $S \subseteq V_i$ with
    $S \cap X_i = B$ that dominate $D$ and all of $V_i \setminus X_i$. At the root,
    $D = X_r \setminus N(B)$.
"""

_RULE = r"""
    A vertex is *due* at a node if it is a debt of the node's state, or lies in a child's bag and
    not in the node's. A combination of children's states is valid if they agree with the node on
    shared vertices, and each due vertex is dominated by a vertex that a child chooses or is a
    debt of some child.
"""


def _a_bag(rng: random.Random) -> dict[str, Any]:
    edges = sorted(rng.sample(list(combinations("uvwx", 2)), rng.randint(2, 4)))
    return {"edges": ", ".join(f"{u}–{v}" for u, v in edges)}


def _count_states(edges: str) -> int:
    graph = nx.empty_graph("uvwx")
    graph.add_edges_from(edge.split("–") for edge in edges.split(", "))
    return len(state_space("dominating_set", graph, frozenset(graph)))


STATE_COUNT = Predict(
    id="dominating-set-state-count",
    title="Count the states",
    difficulty=1,
    instance=_a_bag,
    context=_STATES,
    prompt="""
        A node that is not the root has the bag {u, v, w, x}, and the edges within the bag are
        <<edges>>. How many states $(B, D)$ does the node have, dead ones included?
    """,
    stub="number_of_states = ...",
    value=_count_states,
    mistakes=lambda edges: {
        16: "That counts the choices of B alone.",
        81: "A vertex next to B is dominated already, so it is never a debt.",
        256: "The debts lie outside N(B).",
    },
    hints=[
        "Go through the 16 choices of $B$. For each, which vertices could be debts?",
        "If $B$ leaves $m$ vertices of the bag undominated, it has $2^m$ states.",
    ],
    explanation=r"""
        Add $2^{\lvert X_i \setminus N(B) \rvert}$ over the 16 subsets $B$. The empty set gives 16,
        each set that dominates the bag gives 1, and the total is <<answer>>.
    """,
)


def _nodes_with_debts(rng: random.Random) -> Iterator[dict[str, Any]]:
    for case in small_decompositions(rng):
        graph, tree = case["graph"], case["tree"]
        for node, bag in tree.bags.items():
            state = rng.choice(state_space("dominating_set", graph, bag))
            child_bags = tuple(tree.bags[child] for child in tree.children[node])
            yield {"bag": bag, "state": state, "child_bags": child_bags}


def _judge_due(got: Any, bag: Bag, state: DominationState, child_bags: tuple[Bag, ...]) -> None:
    wanted = {v for v in bag.union(*child_bags) if v in state.owed or v not in bag}
    if wrong := as_set(got) ^ wanted:
        v = min(wrong, key=str)
        if v in state.owed:
            reason = "is a debt of the node, so it is due"
        elif v in wanted:
            reason = "is in a child's bag and not in the node's, so it is due"
        else:
            reason = "is neither a debt nor strictly below the bag, so it is not due"
        raise Wrong(f"The vertex {v} {reason}.", expected=wanted)


DUE = Implement(
    id="due-vertices",
    title="What is due",
    difficulty=1,
    context=_STATES + _RULE,
    prompt="""
        Write `due_vertices(bag, state, child_bags)`, which returns the set of the vertices that
        are due at a node. A state has the fields `state.chosen` and `state.owed`. These and the
        bags are frozensets, and `child_bags` is a tuple of none, one or two bags.
    """,
    stub='''
        def due_vertices(bag, state, child_bags):
            """The vertices that the node's children must see to."""
            raise NotImplementedError
    ''',
    solution='''
        def due_vertices(bag, state, child_bags):
            """The vertices that the node's children must see to."""
            return state.owed.union(*(child_bag - bag for child_bag in child_bags))
    ''',
    hints=[
        "There are two kinds. One is a field of the state.",
        "The other kind is what each child's bag has and `bag` has not.",
    ],
    explanation="""
        A vertex first becomes due at the parent of its highest node, or at the root. From there it
        is handed down as a debt, until some bag chooses a neighbour of it.
    """,
    cases=_nodes_with_debts,
    judge=_judge_due,
)

DOMINATING_VALID = Implement(
    id="dominating-set-valid",
    title="The transitions for dominating set",
    difficulty=2,
    context=_STATES
    + r"""
    A rule for valid combinations is right if each state stands for exactly the unions of $B$ with
    one set for each child's state, over all its valid combinations (Assumption 1(3)).
    """,
    prompt="""
        Write the rule as a test of one combination. A state has the fields `chosen` and `owed`,
        which are frozensets. `child_bags` and `child_states` are tuples with one entry for each
        child, so both are empty at a leaf. You will be asked only about children that already
        agree with `state` on shared vertices. You may call your `due_vertices`, if you have
        written it.

        The check tests Assumption 1(3) at every node of many small decompositions, so any rule
        that gives the right sets will pass. Lesson 10 runs the whole algorithm on your function.
    """,
    stub='''
        def dominating_valid(graph, bag, state, child_bags, child_states):
            """Whether `child_states` is a valid combination for `state`."""
            raise NotImplementedError
    ''',
    solution='''
        def dominating_valid(graph, bag, state, child_bags, child_states):
            """Whether `child_states` is a valid combination for `state`."""
            due, settled = set(state.owed), set()
            for child_bag, child in zip(child_bags, child_states, strict=True):
                due |= child_bag - bag
                settled |= child.owed
                for v in child.chosen:
                    settled |= {v, *graph[v]}
            return due <= settled
    ''',
    hints=[
        "Build two sets: the vertices that are due, and those that the children take care of.",
        "The node's own debts are due. So is any vertex of a child's bag that is not in `bag`, "
        "because nothing higher in the tree can reach it.",
        "A child takes care of its debts, its chosen vertices and their neighbours `graph[v]`.",
    ],
    explanation="""
        At a leaf nothing is settled, so the empty combination is valid exactly when the state has
        no debts. The node's own chosen vertices need no mention. They are next to none of its
        debts, and one that is next to a child's new vertex lies in that child's bag too.
    """,
    **transition_check("dominating_set"),
)

DROP_DEAD = Implement(
    id="drop-dead-states",
    title="Drop the dead states",
    difficulty=2,
    context="""
        In the table of a dynamic program, `table[node][state]` is the list of the state's valid
        combinations. Each is a tuple with one state for each child, in the order of
        `tree.children[node]`. A state is *dead* if it stands for no set: that is, if each of its
        combinations gives some child a dead state.
    """,
    prompt="""
        Write `drop_dead(tree, table)`, where `table[node][state]` is a list of valid combinations,
        as the sweep down gives it. Return a new table of the same form, without the dead states,
        and without the combinations that give a child a dead state. Drop nothing else, and leave
        `table` as it was. Do not look inside a state, so that your function serves any constraint.

        `tree.nodes` lists parents before their children. A live state of a leaf has one
        combination, the empty tuple.
    """,
    stub='''
        def drop_dead(tree, table):
            """The table without its dead states, and without the combinations that use one."""
            raise NotImplementedError
    ''',
    solution='''
        def drop_dead(tree, table):
            """The table without its dead states, and without the combinations that use one."""
            alive = {}
            for node in reversed(tree.nodes):
                children, alive[node] = tree.children[node], {}
                for state, valid in table[node].items():
                    kept = [c for c in valid if all(w in alive[j] for j, w in zip(children, c))]
                    if kept:
                        alive[node][state] = kept
            return alive
    ''',
    hints=[
        "Whether a state is dead depends on the children's states. In which order should you "
        "visit the nodes?",
        "Keep a combination if each of its states is in the *new* table of its child. Keep a "
        "state if it has a combination left.",
    ],
    explanation="""
        One pass from the leaves up is enough, because a state's fate depends only on what lies
        below it. A leaf needs no case of its own: a live state there has the empty combination,
        which uses no dead state, and a dead one has an empty list.
    """,
    cases=judge_sweeps.tables_with_dead_states,
    run=judge_sweeps.run_drop_dead,
    judge=judge_sweeps.judge_drop_dead,
    off_limits=judge_sweeps.OFF_LIMITS,
)


def _survives(graph: nx.Graph, tree: TreeDecomposition, chosen: Bag, node: Node, owed: Bag) -> bool:
    """Whether the set is found below `node` when every child that can must take each debt."""
    bag, children = tree.bags[node], tree.children[node]
    nearby = frozenset().union(*(tree.bags[child] for child in children))
    due = (owed | (nearby - bag)) - dominated(graph, chosen & nearby)
    return due <= nearby and all(
        _survives(graph, tree, chosen, child, due & tree.bags[child]) for child in children
    )


def _judge_both_children(graph: Any, tree: Any, chosen: Any) -> None:
    graph = as_graph(graph)
    chosen = as_set(chosen, within=graph)
    if not isinstance(tree, TreeDecomposition):
        raise Wrong("The tree must be a `gt.TreeDecomposition(bags, children)`.")
    if fault := tree.violation(graph):
        raise Wrong(f"That is not a tree decomposition of the graph ({fault}).")
    if missed := set(graph) - dominated(graph, chosen):
        raise Wrong(f"The set leaves {set_text(missed)} undominated.", marked=chosen)
    top = tree.bags[tree.root]
    if _survives(graph, tree, chosen, tree.root, top - dominated(graph, chosen & top)):
        raise Wrong(
            "The simpler rule finds this set: every child that is handed a debt can pay it.",
            marked=chosen,
        )


BOTH_CHILDREN = FindCounterexample(
    id="debt-handed-to-both-children",
    title="Why not ask both children?",
    difficulty=2,
    context=_STATES + _RULE,
    preamble="""
        import networkx as nx

        import gcmc_teach as gt
    """,
    prompt="""
        Here is a simpler rule, with no choice of who pays. A due vertex that no child's chosen
        vertices dominate becomes a debt of *every* child whose bag holds it, and there must be
        such a child. Give a graph, a tree decomposition of it, and a dominating set that this
        rule loses.
    """,
    stub="""
        my_graph = ...
        my_tree = ...  # such as gt.TreeDecomposition({0: "uv", 1: "vw"}, {0: [1]})
        my_set = ...
    """,
    solution="""
        my_graph = nx.Graph([("u", "v")])
        my_tree = gt.TreeDecomposition({0: "u", 1: "u", 2: "u", 3: "uv"}, {0: [1, 2], 1: [3]})
        my_set = {"v"}
    """,
    hints=[
        "You need a vertex that lies in both children's bags and is dominated on one side only.",
        "Put the vertex that dominates it two levels down, where the node cannot see it.",
    ],
    explanation="""
        The root owes u, and neither child's bag holds v, so the debt must be handed down. Node 1
        can pay it. Node 2 is a leaf and cannot. Asking both children demands that u be dominated
        on both sides, where one would do.
    """,
    judge=_judge_both_children,
)

ONE_PAYER = Proof(
    id="one-child-for-each-debt",
    title="One child is enough",
    difficulty=2,
    context=_STATES + _RULE,
    prompt="""
        Call a valid combination *frugal* if each debt of a child is a due vertex that no child's
        chosen vertices dominate, and no vertex is a debt of both children. Prove that
        Assumption 1(3) still holds when only the frugal combinations are kept.
    """,
    hints=[
        "Fewer combinations cannot give new sets. The question is whether any set is lost.",
        r"If $D' \subseteq D$, how do the collections for $(B, D')$ and $(B, D)$ compare?",
    ],
    explanation=r"""
        The frugal combinations are valid, so they give no set outside $H_{i,\sigma}$.

        Conversely, let $S \in H_{i,\sigma}$ come from a valid combination with debts $D_j$ and
        $D_{j'}$, and from the sets $S_j$ and $S_{j'}$. Strike from both lists every vertex that is
        not due, or that a child's chosen vertices dominate. Then strike from $D_{j'}$ whatever is
        still in $D_j$. Each due vertex is still dominated by a chosen vertex or owed by a child,
        so the new combination is valid, and it is frugal.

        A set that dominates some debts also dominates any subset of them. So $S_j$ and $S_{j'}$
        belong to the collections of the new states too, and the new combination gives $S$.
    """,
    rubric={
        "Notes that fewer combinations cannot give a wrong set.": 1,
        "Turns any valid combination into a frugal one, and shows that it is valid.": 2,
        "Shows that the children's sets still fit, since they have fewer debts to pay.": 1,
    },
)


def _lists_of_combinations(rng: random.Random) -> Iterator[dict[str, Any]]:
    for bags in (["a"], ["ab"], ["a", "a"], ["ab", "ac"]):
        spaces = [
            [DominationState(b, d) for b in subsets(bag) for d in subsets(sorted(set(bag) - b))]
            for bag in bags
        ]
        pool = list(product(*spaces))
        for count in (1, 2, 2, 2, 3, 3, 4, 6, 9, 12):
            yield {"valid": rng.sample(pool, min(count, len(pool)))}


def _weakest(valid: list[tuple[DominationState, ...]]) -> set[tuple[DominationState, ...]]:
    def demands(combination: tuple[DominationState, ...]) -> set[tuple[int, Any]]:
        return {(k, v) for k, state in enumerate(combination) for v in state.owed}

    return {
        one
        for one in valid
        if not any(
            [w.chosen for w in other] == [w.chosen for w in one] and demands(other) < demands(one)
            for other in valid
        )
    }


def _judge_weakest(got: Any, valid: list[tuple[DominationState, ...]]) -> None:
    kept, wanted = as_set(got, within=valid), _weakest(valid)
    for combination in valid:
        if (combination in kept) != (combination in wanted):
            fault = (
                "is kept, but another can" if combination in kept else "is dropped, but none can"
            )
            raise Wrong(
                f"Take the combination {combination_text(combination)}. It {fault} replace it.",
                expected=f"the list's items {[k for k, c in enumerate(valid) if c in wanted]}",
                got=f"the list's items {[k for k, c in enumerate(valid) if c in kept]}",
            )


WEAKEST = FindTheBug(
    id="dominating-set-weakest",
    title="Pruning too hard",
    difficulty=2,
    context=_STATES,
    prompt="""
        `weakest` takes a list of different valid combinations for one state. Each is a tuple of
        states, with the fields `chosen` and `owed`. It should drop a combination exactly when
        another in the list is sure to give all of that combination's sets, and perhaps more,
        whatever lies below the children. As written, it loses dominating sets. Mend it.
    """,
    stub="""
        def weakest(valid):
            def replaces(one, other):
                pairs = zip(one, other, strict=True)
                return one != other and all(v.owed <= w.owed for v, w in pairs)

            return [c for c in valid if not any(replaces(rival, c) for rival in valid)]
    """,
    solution="""
        def weakest(valid):
            def replaces(one, other):
                pairs = zip(one, other, strict=True)
                asks_less = all(v.chosen == w.chosen and v.owed <= w.owed for v, w in pairs)
                return one != other and asks_less

            return [c for c in valid if not any(replaces(rival, c) for rival in valid)]
    """,
    hints=[
        "Try it on two combinations that have no debts at all.",
        "Can two states that choose different vertices stand for the same set?",
    ],
    explanation="""
        Fewer debts mean more sets only when the chosen vertices are the same. States that choose
        differently have no set in common, by Assumption 1(2), so neither can replace the other.
    """,
    cases=_lists_of_combinations,
    judge=_judge_weakest,
)
