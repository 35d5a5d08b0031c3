"""Exercises of lesson 03: independent set and vertex cover."""

import random
from typing import Any

from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    Implement,
    Predict,
    Proof,
    Wrong,
    as_graph,
    as_set,
)
from gcmc_teach.lessons.transitions import judge_sweeps
from gcmc_teach.lessons.transitions.judge import transition_check
from gcmc_teach.runtime.words import set_text

_NOTATION = r"""
    Node $i$ of a rooted tree decomposition has the bag $X_i$, and $V_i$ holds the vertices in
    bags at or below $i$.
"""

_GLUING = r"""
    The valid combinations of a state $\sigma$ are tuples of one state for each child. They are
    right if $H_{i,\sigma}$ consists exactly of the unions of $\sigma$ with one set from each
    child's collection $H_{j,w_j}$, over all the valid combinations (Assumption 1(3)).
"""


def _two_tables(rng: random.Random) -> dict[str, int]:
    u, v, x = rng.randint(2, 5), rng.randint(6, 9), rng.randint(3, 9)
    without_x = u + rng.randint(1, 6)
    return {
        "u": u,
        "v": v,
        "none": without_x + rng.randint(1, 3) + x,
        "only_u": without_x,
        "only_x": x + without_x - u + rng.randint(0, 1),
        "both": without_x + x,
        "right_none": v + rng.randint(1, 4),
        "right_v": v + rng.randint(0, 1),
    }


def _entry(u: int, both: int, right_none: int, **_: int) -> int:
    return u + (both - u) + right_none


TABLE_ENTRY = Predict(
    id="independent-set-table-entry",
    title="One entry by hand",
    difficulty=1,
    instance=_two_tables,
    context=_NOTATION
    + r"""
    The table entry of a state $\sigma \subseteq X_i$ is the largest total profit of an
    independent set $S \subseteq V_i$ with $S \cap X_i = \sigma$.
    """,
    prompt="""
        In some other graph, a node has the bag {u, v}. The profit of u is <<u>>, and that of v
        is <<v>>. The node's two children have the bags {u, x} and {v}, and these tables.

        | first child's state | entry | second child's state | entry |
        |---|---|---|---|
        | ∅ | <<none>> | ∅ | <<right_none>> |
        | {u} | <<only_u>> | {v} | <<right_v>> |
        | {x} | <<only_x>> | | |
        | {u, x} | <<both>> | | |

        What is the node's entry for the state {u}?
    """,
    stub="entry_for_u = ...",
    value=_entry,
    mistakes=lambda u, none, both, right_none, **_: {
        u + both + right_none: "The first child's entry already includes the profit of u.",
        u + none + right_none: "The first child must agree with the node that u is chosen.",
        both: "The second child can add profit from below, even with v left out.",
    },
    hints=[
        "Cross out the rows that disagree with the state: u is in, and v is out.",
        "Take the best remaining row of each child, and see that u is paid only once.",
    ],
    explanation="""
        The first child must choose u, and its better such row is {u, x}. The second must leave v
        out. The entry is <<u>> + (<<both>> − <<u>>) + <<right_none>> = <<answer>>.
    """,
)

INDEPENDENT_COMBINATIONS = Implement(
    id="independent-set-combinations",
    title="The transitions for independent set",
    difficulty=2,
    context=_NOTATION
    + r"""
    A state $\sigma$ is an independent subset of $X_i$. It stands for the collection
    $H_{i,\sigma}$ of independent sets $S \subseteq V_i$ with $S \cap X_i = \sigma$.
    """
    + _GLUING,
    preamble="""
        from itertools import product

        from gcmc_teach.constraints import subsets
    """,
    prompt=r"""
        Write $F_{i,\sigma}$ as a function that sees only the graph, the node's bag, its state and
        its children's bags. Bags and states are frozensets, and `child_bags` is a tuple of none,
        one or two bags. Return a list of tuples, each with one state for each child.
        `subsets(vertices)` gives every subset.

        The check tests Assumption 1(3) at every node of many small decompositions. Lesson 10 runs
        the whole algorithm on your function.
    """,
    stub='''
        def independent_combinations(graph, bag, state, child_bags):
            """The valid combinations of `state`: tuples of one state for each child."""
            raise NotImplementedError
    ''',
    solution='''
        def independent_combinations(graph, bag, state, child_bags):
            """The valid combinations of `state`: tuples of one state for each child."""
            options = []
            for child_bag in child_bags:
                agreeing = [(state & child_bag) | new for new in subsets(child_bag - bag)]
                options.append([w for w in agreeing if not graph.subgraph(w).edges])
            return list(product(*options))
    ''',
    hints=[
        "Start with one child. Which of its vertices has `state` decided, and which are free?",
        "A child's state is `state & child_bag`, with a subset of `child_bag - bag` added. It "
        "must be independent.",
        "Make a list of options for each child. `product(*options)` then gives the tuples, and "
        "for a leaf it gives the empty tuple alone.",
    ],
    explanation="""
        The children choose separately, because no edge joins a new vertex of one to a new vertex
        of the other. So the valid combinations are a product. A leaf has one combination, the
        empty tuple. An empty list would say that its state stands for no set.
    """,
    **transition_check("independent_set"),
)

_TABLE = r"""
    A *table* of a dynamic program is a dict of dicts: `table[node][state]` is the list of the
    valid combinations of that state. Each is a tuple with one state for each child, in the order
    of `tree.children[node]`.
"""

SWEEP_DOWN = Implement(
    id="sweep-down",
    title="Sweep down: list the states",
    difficulty=2,
    context=_TABLE,
    prompt="""
        Write `sweep_down(graph, tree, constraint)`. Return a dict of dicts, in which
        `table[node][state]` is the list of that state's valid combinations, even if it is empty.
        The root has the states that `constraint.root_states(graph, bag)` gives. Any other node has
        the states that the combinations of its parent give it. `tree.nodes` lists parents before
        their children.

        `constraint.combinations(graph, bag, state, child_bags)` gives the combinations of one
        state. Pass it the children's bags as a tuple, in the order of `tree.children[node]`. Both
        methods may return an iterator, which can be read only once. Do not look inside a state:
        the check also tries the constraints of the next two lessons.
    """,
    stub='''
        def sweep_down(graph, tree, constraint):
            """For each node, a dict from its states to the lists of their valid combinations."""
            raise NotImplementedError
    ''',
    solution='''
        def sweep_down(graph, tree, constraint):
            """For each node, a dict from its states to the lists of their valid combinations."""
            states = {tree.root: set(constraint.root_states(graph, tree.bags[tree.root]))}
            table = {}
            for node in tree.nodes:
                bag, children = tree.bags[node], tree.children[node]
                child_bags = tuple(tree.bags[j] for j in children)
                table[node] = {
                    state: list(constraint.combinations(graph, bag, state, child_bags))
                    for state in states[node]
                }
                for place, j in enumerate(children):
                    states[j] = {c[place] for valid in table[node].values() for c in valid}
            return table
    ''',
    hints=[
        "`tree.nodes` lists parents before their children. So when you come to a node, you can "
        "know its states already.",
        "Keep a dict from each node to the set of its states, and start it with the root's.",
        "Once a node's combinations are listed, its first child's states are their first members, "
        "and its second child's are their second members.",
    ],
    explanation="""
        Each state is asked for its combinations once, however many of the parent's states lead to
        it. So the work is at most $t p$ a node, where following every combination down the tree
        afresh would take exponential time.
    """,
    cases=judge_sweeps.constraints_on_trees,
    judge=judge_sweeps.judge_sweep_down,
    off_limits=judge_sweeps.OFF_LIMITS,
)

SWEEP_UP = Implement(
    id="sweep-up",
    title="Sweep up: fill in the entries",
    difficulty=2,
    context=_TABLE
    + r"""
    A state $\sigma$ of node $i$ chooses the vertices $X_{i,\sigma}$ of the bag $X_i$. Its *entry*
    is their profit, plus the most that one valid combination adds. The state $w$ of a child $j$
    adds its own entry, less the profit of $X_{j,w} \cap X_i$.
    """,
    preamble="import math",
    prompt=r"""
        Write `sweep_up(tree, table, chosen, profits)`, where `table` is a result of the sweep
        down. Return a dict of dicts, in which `entry[node][state]` is that state's entry.
        A state need not be a set: `chosen(state)` is the set $X_{i,\sigma}$. `profits[v]` may be
        negative. A state with no combination stands for no set, and has the entry `-math.inf`.
        As before, `tree.nodes` lists parents before their children.
    """,
    stub='''
        def sweep_up(tree, table, chosen, profits):
            """For each node, a dict from each state to the best profit of a set it stands for."""
            raise NotImplementedError
    ''',
    solution='''
        def sweep_up(tree, table, chosen, profits):
            """For each node, a dict from each state to the best profit of a set it stands for."""

            def profit(vertices):
                return sum(profits[v] for v in vertices)

            def added(node, combination):
                pairs = zip(tree.children[node], combination, strict=True)
                return sum(entry[j][w] - profit(chosen(w) & tree.bags[node]) for j, w in pairs)

            entry = {}
            for node in reversed(tree.nodes):
                entry[node] = {}
                for state, valid in table[node].items():
                    best = max((added(node, c) for c in valid), default=-math.inf)
                    entry[node][state] = profit(chosen(state)) + best
            return entry
    ''',
    hints=[
        "`reversed(tree.nodes)` lists children before their parents.",
        "First write what one combination adds. `zip(tree.children[node], combination)` pairs "
        "each child with its state.",
        "A leaf needs no case of its own, since its empty combination adds 0. `max` takes a "
        "`default` for a state with no combination.",
    ],
    explanation="""
        By gluing, the sets of a state are its own vertices with any set for each child, over all
        the valid combinations. The children's sets overlap only in the node's bag, and those
        vertices are paid once, by the node. So each child can take its best set by itself.
    """,
    cases=judge_sweeps.tables_with_profits,
    judge=judge_sweeps.judge_sweep_up,
    off_limits=judge_sweeps.OFF_LIMITS,
)

COVER_COMBINATIONS = Implement(
    id="vertex-cover-combinations",
    title="The transitions for vertex cover",
    difficulty=1,
    points=4,
    context=_NOTATION
    + r"""
    A state $\sigma$ is a subset of $X_i$ that holds an end of every edge within $X_i$. It stands
    for the collection $H_{i,\sigma}$ of sets $S \subseteq V_i$ with $S \cap X_i = \sigma$ that
    hold an end of every edge within $V_i$.
    """
    + _GLUING,
    preamble=INDEPENDENT_COMBINATIONS.preamble,
    prompt=r"""
        Write $F_{i,\sigma}$ for vertex cover, with the same arguments and the same form of result
        as for independent set. A state is the part of the bag that is *in* the cover. Work
        directly, or call your `independent_combinations`.
    """,
    stub='''
        def cover_combinations(graph, bag, state, child_bags):
            """The valid combinations of `state`: tuples of one state for each child."""
            raise NotImplementedError
    ''',
    solution='''
        def cover_combinations(graph, bag, state, child_bags):
            """The valid combinations of `state`: tuples of one state for each child."""
            options = []
            for child_bag in child_bags:
                agreeing = [(state & child_bag) | new for new in subsets(child_bag - bag)]
                options.append([w for w in agreeing if not graph.subgraph(child_bag - w).edges])
            return list(product(*options))
    ''',
    hints=[
        "Agreement with the parent is as before. Only the test of a child's state changes.",
        "A child's state answers for the edges within the child's bag, and for no others. What "
        "must be true of the vertices of that bag that it leaves out?",
    ],
    explanation="""
        Every edge lies in some bag, so a set that covers the edges within each bag covers them
        all. The other way is to take complements within each bag: call `independent_combinations`
        on `bag - state`, and replace each child's state `w` by `child_bag - w`.
    """,
    **transition_check("vertex_cover"),
)


def _judge_gluing(graph: Any, bags: Any, states: Any) -> None:
    graph = as_graph(graph)
    if not all(isinstance(given, list | tuple) for given in (bags, states)):
        raise Wrong("Give the bags and the states as two lists of sets.")
    if len(bags) != len(states):
        raise Wrong(f"There are {len(bags)} bags and {len(states)} states. Give each bag one.")
    bags = [as_set(bag, within=graph) for bag in bags]
    states = [as_set(state, within=bag) for state, bag in zip(states, bags, strict=True)]
    for needed in (*({v} for v in graph), *map(set, graph.edges)):
        if not any(needed <= bag for bag in bags):
            raise Wrong(f"No bag holds {set_text(needed)}. Only connectedness may fail.")
    for k, state in enumerate(states):
        if graph.subgraph(state).edges:
            raise Wrong(f"The state {set_text(state)} is not independent.", marked=state)
        if k and (disputed := (state & bags[k - 1]) ^ (states[k - 1] & bags[k])):
            raise Wrong(f"States {k - 1} and {k} disagree about {set_text(disputed)}.")
    union = frozenset().union(*states)
    if not graph.subgraph(union).edges:
        raise Wrong(f"The union {set_text(union)} is independent.", marked=union)


GLUING_FAILS = FindCounterexample(
    id="gluing-without-connectedness",
    title="Gluing without connectedness",
    difficulty=2,
    context="""
        In a tree decomposition, every vertex and every edge lies in a bag, and the nodes whose
        bags hold any one vertex are connected. A state is an independent subset of a bag. If
        neighbouring states agree on the vertices that their bags share, their union is independent.
    """,
    preamble="import networkx as nx",
    prompt="""
        Show that gluing needs the connectedness axiom. Give a graph, a list of bags that are
        joined in a path, and a list with one state for each bag. Every vertex and every edge must
        lie in a bag, every state must be independent, and neighbouring states must agree on the
        vertices that their bags share. Yet the union of the states must not be independent.
    """,
    stub="""
        my_graph = ...  # such as nx.Graph([("u", "v"), ("v", "w")])
        my_bags = ...  # a list of sets
        my_states = ...  # a list of sets
    """,
    solution="""
        my_graph = nx.Graph([("u", "v")])
        my_bags = [{"u", "v"}, {"u"}, {"v"}]
        my_states = [{"u"}, {"u"}, {"v"}]
    """,
    hints=[
        "One edge and three bags are enough.",
        "Let a vertex leave the bags and come back. What remembers that it was left out?",
    ],
    explanation="""
        The first node leaves v out because u is chosen. The middle bag forgets v, so the last node
        is free to choose it. Connectedness is what lets one decision about a vertex reach every
        bag that holds it.
    """,
    judge=_judge_gluing,
)

CONVERSE = Proof(
    id="claim-1-converse",
    title="From states back to a set",
    difficulty=2,
    context=_NOTATION
    + r"""
    A state $\sigma$ stands for a collection $H_{i,\sigma}$ of subsets of $V_i$, each of which
    meets the bag in $X_{i,\sigma}$. Assumption 1(3) says that $H_{i,\sigma}$ consists of the sets
    $X_{i,\sigma} \cup S_j \cup S_{j'}$ with $S_j \in H_{j,w}$, $S_{j'} \in H_{j',w'}$ and
    $(w, w')$ a valid combination for $\sigma$. Assumption 1(4) says that the feasible sets are
    those for which the root's states stand.
    """,
    prompt=r"""
        Prove the converse of Claim 1, from Assumption 1 alone. Suppose that every node $i$ has a
        state $b(i) \in \Sigma_i$, that the children's states form a valid combination at every
        node with children, and that $H_{\ell,b(\ell)}$ is not empty at any leaf $\ell$. Show that
        $\bigcup_i X_{i,b(i)}$ is feasible.
    """,
    hints=[
        r"Let $R_i$ be the union of the sets $X_{m,b(m)}$ over the nodes $m$ at or below $i$.",
        r"Show that $R_i \in H_{i,b(i)}$, from the leaves up.",
    ],
    explanation=r"""
        Let $R_i$ be the union of $X_{m,b(m)}$ over the nodes $m$ at or below $i$. We show by
        induction from the leaves that $R_i \in H_{i,b(i)}$.

        At a leaf, $V_\ell = X_\ell$, so by part 2 the only set that $H_{\ell,b(\ell)}$ can hold is
        $X_{\ell,b(\ell)} = R_\ell$. The collection is not empty, so it holds that set.

        At a node with children $j$ and $j'$, we have $R_i = X_{i,b(i)} \cup R_j \cup R_{j'}$. By
        induction $R_j \in H_{j,b(j)}$ and $R_{j'} \in H_{j',b(j')}$, and $(b(j), b(j'))$ is valid,
        so part 3 gives $R_i \in H_{i,b(i)}$. One child is treated in the same way.

        At the root, part 4 says that $R_r$ is feasible. This is why the rounding of lesson 08,
        which draws one valid combination after another, cannot break the constraint.
    """,
    rubric={
        "States the induction: the union at and below $i$ is in $H_{i,b(i)}$.": 1,
        "Proves it at a leaf, from part 2 and the collection not being empty.": 1,
        "Proves the step from part 3 and the valid combination.": 1,
        "Concludes at the root, from part 4.": 1,
    },
)
