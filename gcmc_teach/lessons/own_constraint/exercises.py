"""Exercises for lesson 12, Your own constraint."""

import random
from collections.abc import Callable, Iterator, Set
from functools import partial
from math import comb
from typing import Any

import networkx as nx

from gcmc_teach.checker import Counterexample as Found
from gcmc_teach.checker.checking import check_growth, examine
from gcmc_teach.checker.small_cases import all_graphs, decompositions
from gcmc_teach.constraints import Constraint
from gcmc_teach.constraints.triangles import splits_into_triangles
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    FindTheBug,
    Implement,
    Part,
    Predict,
    Proof,
    Wrong,
    as_graph,
    as_set,
    small_graphs,
)

_IMPORTS = """
    from itertools import product

    import gcmc_teach as gt
    from gcmc_teach.constraints import subsets
"""

_CLASS = """
    A constraint is a subclass of `gt.Constraint`. `is_feasible(graph, vertices)` is its definition.
    A *state* is a hashable demand that a node of a tree decomposition makes of its subtree, and
    `chosen(state)` is the frozenset of the bag's vertices that it puts in $S$.
    `root_states(graph, bag)` gives the states of the root.
    `combinations(graph, bag, state, child_bags)` gives the valid combinations: tuples of one state
    for each of the 0, 1 or 2 children. A leaf gives `()` if it meets the demand, and else nothing.
    `gt.check_constraint(instance)` returns the smallest counterexample, or `None`.
"""


def _cases(rng: random.Random) -> Iterator[dict[str, Any]]:
    """Small graphs with their decompositions, and last a long path for the number of states."""
    for graph in (*all_graphs(3, directed=False), *small_graphs(rng, [4, 5], each=3)):
        for tree in decompositions(graph):
            yield {"graph": graph, "tree": tree}
    yield {"graph": nx.path_graph(24)}


def _run(
    predicate: Callable[..., bool],
    answer: Any,
    graph: nx.Graph,
    tree: TreeDecomposition | None = None,
) -> Found | None:
    if not (isinstance(answer, type) and issubclass(answer, Constraint)):
        raise Wrong("The answer must be a subclass of `gt.Constraint`.")
    found = examine(answer(), predicate, graph, [tree]) if tree else check_growth(answer())
    if found and found.error:
        raise found.error
    return found


def _judge(found: Found | None, **_: Any) -> None:
    if found and found.kind == "too many states":
        raise Wrong(
            "The number of states at a node grows with the graph, against Assumption 1(1).",
            expected="a number of states that depends on the bag alone",
            got="more states on a longer path",
        )
    if found:
        raise Wrong(
            found.message,
            expected="tables that accept exactly the feasible sets",
            got=f"a fault of the kind “{found.kind}”",
            marked=found.vertices,
        )


COUNT_STATES = Predict(
    id="own-count-spare-states",
    title="How many states?",
    difficulty=1,
    context="""
        A set is feasible if none of its vertices has two neighbours in it. A state of a bag is a
        pair: `chosen`, a feasible subset of the bag, and `spare`, a subset of `chosen`.
    """,
    instance=lambda rng: {"edges": rng.randint(2, 3), "alone": rng.randint(2, 5)},
    prompt="""
        The vertices of a bag induce <<edges>> edges that share no end, and <<alone>> further
        vertices with no neighbour in the bag. Count the states (`chosen`, `spare`) in which
        `spare` is any set of chosen vertices that have no chosen neighbour in the bag.
    """,
    stub="number_of_states = ...",
    value=lambda edges, alone: 6**edges * 3**alone,
    mistakes=lambda edges, alone: {
        3 ** (2 * edges + alone): "When both ends of an edge are chosen, neither can be spare.",
        2 ** (2 * edges + alone): "That counts `chosen` alone.",
        5**edges * 3**alone: "Both ends of an edge may be chosen.",
    },
    hints=[
        "The edges and the lone vertices do not affect each other, so their counts multiply.",
        "A lone vertex is out, chosen and spare, or chosen and not spare. List an edge's cases.",
    ],
    explanation="""
        A lone vertex has 3 cases. An edge has 6: neither end, one end (which of the two, and
        whether it is spare), or both ends, with neither spare. The product is <<answer>>.
    """,
)

_NO_LONERS = '''
class NoLoners(gt.Constraint):
    """A state is (chosen, owed): each vertex of `owed` needs a chosen neighbour below."""

    def is_feasible(self, graph, vertices):
        return all(any(u in vertices for u in graph[v]) for v in vertices)

    def chosen(self, state):
        return state[0]

    def root_states(self, graph, bag):
        return self.enter(graph, frozenset(), frozenset(), bag)

    def combinations(self, graph, bag, state, child_bags):
        chosen, owed = state
        debts = [v for v in owed if any(v in kid for kid in child_bags)]
        able = [[(v, k) for k, kid in enumerate(child_bags) if v in kid] for v in debts]
        for payers in product(*able):
            options = [
                self.enter(graph, chosen & kid, {v for v, j in payers if j == k}, kid - bag)
                for k, kid in enumerate(child_bags)
            ]
            yield from product(*options)

    def enter(self, graph, kept, owed, new):
        for added in subsets(new):
            chosen = kept | added
            yield chosen, frozenset(v for v in owed | added if added.isdisjoint(graph[v]))
'''


def _has_no_loner(graph: nx.Graph, vertices: Set[Any]) -> bool:
    return all(not vertices.isdisjoint(graph[v]) for v in vertices)


NO_LONERS = FindTheBug(
    id="own-no-loners",
    title="Two bugs, one after the other",
    difficulty=2,
    context=_CLASS,
    preamble=_IMPORTS,
    prompt="""
        `NoLoners` asks that every chosen vertex has *at least* one chosen neighbour. Its
        `is_feasible` is right, but its dynamic program has two bugs. Run
        `gt.check_constraint(NoLoners())` in a cell of your own, mend what it shows, and run it
        again.
    """,
    stub=_NO_LONERS,
    solution=_NO_LONERS.replace(
        "[v for v in owed if any(v in kid for kid in child_bags)]", "list(owed)"
    ).replace("added.isdisjoint", "chosen.isdisjoint"),
    hints=[
        "What becomes of a debt when no child holds its vertex, for instance at a leaf?",
        "A new vertex may have its chosen neighbour among the vertices that were kept.",
    ],
    explanation="""
        A debt that no child could take was forgiven, so the tables accepted too much. With that
        debt left in, its list of payers is empty and there is no combination. And a new vertex
        became a debt although a kept vertex was its neighbour, so the tables missed sets.
    """,
    cases=_cases,
    run=partial(_run, _has_no_loner),
    judge=_judge,
)

EVEN_SIZE = Implement(
    id="own-even-size",
    title="A constraint from nothing",
    difficulty=3,
    context=_CLASS,
    preamble=_IMPORTS,
    prompt="""
        The chosen vertices are to work in two equal shifts, so $S$ is feasible when it has an even
        number of vertices. The edges play no part. Write the class. The number of states at a
        node must not grow with the graph.
    """,
    stub="""
        class EvenSize(gt.Constraint):
            def is_feasible(self, graph, vertices):
                return len(vertices) % 2 == 0

            def chosen(self, state):
                raise NotImplementedError

            def root_states(self, graph, bag):
                raise NotImplementedError

            def combinations(self, graph, bag, state, child_bags):
                raise NotImplementedError
    """,
    solution="""
        class EvenSize(gt.Constraint):
            def is_feasible(self, graph, vertices):
                return len(vertices) % 2 == 0

            def chosen(self, state):
                return state[0]

            def root_states(self, graph, bag):
                return [(part, len(part) % 2) for part in subsets(bag)]

            def combinations(self, graph, bag, state, child_bags):
                chosen, parity = state
                options = [
                    [(chosen & kid | new, below) for new in subsets(kid - bag) for below in (0, 1)]
                    for kid in child_bags
                ]
                for states in product(*options):
                    if sum(len(part - bag) + below for part, below in states) % 2 == parity:
                        yield states
    """,
    hints=[
        "Let a state say whether the number of chosen vertices strictly below the bag is odd.",
        "Strictly below a bag lie each child's new vertices, and what is strictly below the child.",
        "At a leaf nothing lies below, so only the even demand can be met.",
    ],
    explanation="""
        A state is the chosen part of the bag and the parity of the number of chosen vertices
        strictly below it. Each vertex is new at exactly one node, so it is counted once. A bag of
        $k + 1$ vertices has $2^{k+2}$ states.
    """,
    cases=_cases,
    run=partial(_run, lambda graph, vertices: len(vertices) % 2 == 0),
    judge=_judge,
    parts=[
        Part("the tables accept the right sets", when=lambda **case: "tree" in case),
        Part("and the states stay few"),
    ],
)

BOTH = Proof(
    id="own-two-constraints",
    title="Two constraints at once",
    difficulty=2,
    context=r"""
        A dynamic program has states $\Sigma_i$, sets of partial solutions $H_{i,\sigma}$ and valid
        combinations $F_{i,\sigma}$ at each node $i$. Assumption 1 asks that (1) $\Sigma_i$ and
        $F_{i,\sigma}$ have bounded size; (2) all sets of $H_{i,\sigma}$ meet the bag in the same
        $X_{i,\sigma}$; (3) they are exactly the unions of $X_{i,\sigma}$ with a partial solution
        for each child's state in some valid combination; (4) the partial solutions of the root's
        states are the feasible sets.
    """,
    prompt="""
        Two constraints each have a dynamic program that meets Assumption 1, and in which a child
        always agrees with its parent about their shared vertices. Prove that there is one for the
        sets that are feasible under both. Where do you need the two states of a node to choose the
        same vertices?
    """,
    hints=[
        r"Take pairs $(\sigma, \tau)$, and let their partial solutions be those common to both.",
        r"If $S$ is a partial solution at node $i$, the part that child $j$ gives is $S \cap V_j$.",
    ],
    explanation=r"""
        Mark the second program with a prime. The states of node $i$ are the pairs $(\sigma, \tau)$
        with $X_{i,\sigma} = X'_{i,\tau}$, and $H_{i,(\sigma,\tau)} = H_{i,\sigma} \cap
        H'_{i,\tau}$. A combination of such pairs is valid if its first members are valid for
        $\sigma$ and its second for $\tau$.

        (1) There are at most $t t'$ states and $p p'$ combinations. (2) is inherited. (3) A union
        built from a valid combination lies in both $H_{i,\sigma}$ and $H'_{i,\tau}$. Conversely,
        let $S$ lie in both. Each program splits $S$ among the children. A child agrees with its
        parent on shared vertices, and $V_j$ meets the rest of $V_i$ only in the parent's bag, so in
        both splittings child $j$ gets $S \cap V_j$. Its two states therefore choose the same
        vertices, and form a state that has $S \cap V_j$ as a partial solution. (4) A set that is
        feasible under both has a root state in each program, and both choose $S \cap X_r$.

        The two states of a node must choose the same vertices for the first half of (3). Otherwise
        valid combinations could follow one set in the first program and another set in the second.
    """,
    rubric={
        "Defines the states as pairs that choose the same vertices, and combines them.": 1,
        "Checks parts 1, 2 and 4 of Assumption 1.": 1,
        "Proves part 3 in both directions.": 1,
        "Says where it matters that the two states choose the same vertices.": 1,
    },
)


def _judge_triangles(graph: Any, chosen: Any) -> None:
    graph = as_graph(graph)
    chosen = as_set(chosen, within=graph)
    if len(chosen) % 3:
        raise Wrong(f"The set has {len(chosen)} vertices, which is not a multiple of three.")
    for v, count in nx.triangles(graph.subgraph(chosen)).items():
        if not count:
            raise Wrong(f"Vertex {v} lies in no triangle within the set.", marked=chosen)
    if splits_into_triangles(graph, chosen):
        raise Wrong("The set does split into triangles that share no vertex.", marked=chosen)


TRIANGLES = FindCounterexample(
    id="own-triangles-overlap",
    title="Is lying in a triangle enough?",
    difficulty=1,
    preamble="import networkx as nx",
    prompt="""
        Someone proposes a simpler test for triangle matching: the size of $S$ is a multiple of
        three, and every vertex of $S$ lies in a triangle within $S$. Give a graph and a set that
        pass this test, although the set does not split into triangles that share no vertex.
    """,
    stub="""
        my_graph = ...
        my_set = ...
    """,
    solution="""
        my_graph = nx.wheel_graph(6)
        my_set = set(my_graph)
    """,
    hints=["Six vertices are needed, and enough.", "Let every triangle go through one vertex."],
    explanation="""
        In a wheel with five spokes every triangle holds the hub, so no two are disjoint. This is
        why a state must record which vertices are still free to be used.
    """,
    judge=_judge_triangles,
)

SIZED_HISTORIES = Predict(
    id="own-count-sized-histories",
    title="Histories with a count",
    difficulty=2,
    context="""
        Under a limit on the size of $S$, each state has a *count*: the number of chosen vertices
        strictly below the bag. A *history* for a node gives a state to the root, and a valid
        combination to each node above it on the path from the root.
    """,
    instance=lambda rng: {"limit": rng.randint(5, 12), "depth": rng.randint(3, 6)},
    prompt="""
        The set must have exactly <<limit>> vertices, and there is no other rule. The bags in the
        top levels of the decomposition are empty, so a state there is only a count. Each node in
        those levels has two children, and at least <<limit>> vertices below it. How many histories
        does a node at depth <<depth>> have, if it is still in those levels?
    """,
    stub="number_of_histories = ...",
    value=lambda limit, depth: comb(limit + depth, depth),
    mistakes=lambda limit, depth: {
        (limit + 1) ** depth: "That is an upper bound. A child can share out only what it gets.",
        (limit + 1) ** (depth + 1): "That is the lesson's upper bound, and not the exact number.",
        limit + 1: "That counts the node's states. A history also fixes the counts above it.",
        comb(limit + depth - 1, depth - 1): "The node itself takes a share, as each sibling does.",
    },
    hints=[
        "The root's count is fixed. Which counts are enough to fix all the others in the history?",
        "The node's count, and those of the siblings along its path, add up to the root's.",
    ],
    explanation=r"""
        A history shares out the <<limit>> vertices among the node and the <<depth>> siblings along
        its path, and any way to do so is valid. With $L$ vertices and depth $d$, there are
        $\binom{L + d}{d}$ ways, which here is <<answer>>. That is at least $(L/d)^d$. For
        $L = \sqrt{n}$ and $d = \frac{1}{2} \log_2 n$, this is $n^{\Omega(\log n)}$, so the
        quasi-polynomial growth is real, and not only a weakness of our bound.
    """,
)
