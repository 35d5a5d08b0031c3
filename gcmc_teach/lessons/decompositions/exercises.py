"""The exercises of lesson 02, Tree decompositions."""

import random
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations
from typing import Any

import networkx as nx

from gcmc_teach.decomposition import TreeDecomposition, decompose
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    Implement,
    Part,
    Predict,
    Proof,
    Wrong,
    as_graph,
    small_graphs,
)
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.instance import Vertex
from gcmc_teach.lessons.decompositions import judge

_AXIOMS = ("vertex coverage", "edge coverage", "connectedness")

_DEFINITION = """
    A *tree decomposition* of a graph is a rooted tree with a *bag* of vertices at each node, such
    that every vertex is in a bag (*vertex coverage*), the two ends of every edge share a bag
    (*edge coverage*), and the nodes whose bags hold any one vertex are connected in the tree
    (*connectedness*). Its *width* is the size of its largest bag, less one.
"""

_ELIMINATION = """
    To *eliminate* a vertex, join its neighbours to one another and then remove it. The *width* of
    an elimination order is the largest number of neighbours that a vertex has when its turn comes.
"""


def _altered(tree: TreeDecomposition, vertex: Vertex, nodes: Iterable[Any]) -> TreeDecomposition:
    """The tree with `vertex` taken out of those nodes' bags that hold it, and put in the others."""
    changed = {node: tree.bags[node] ^ {vertex} for node in nodes}
    return TreeDecomposition({**tree.bags, **changed}, tree.children, tree.root)


def _sound_and_damaged(rng: random.Random) -> list[Case]:
    fork = {0: [1, 2]}
    found = [
        (nx.empty_graph(1), TreeDecomposition({0: []}, {})),
        (nx.empty_graph(1), TreeDecomposition({0: [], 1: [0], 2: [0]}, fork)),
        (nx.empty_graph(2), TreeDecomposition({0: [], 1: [0], 2: [1]}, fork)),
        (nx.path_graph(2), TreeDecomposition({0: [0], 1: [1], 2: [0, 1]}, {0: [1], 1: [2]})),
        (
            nx.path_graph(2),
            TreeDecomposition(dict(enumerate([[0], [0, 1], [0], [0]])), {0: [1, 2, 3]}),
        ),
    ]
    for graph in small_graphs(rng, each=4):
        for tree in (min_degree_decomposition(graph), decompose(graph)):
            v = rng.choice(list(graph))
            holders = [node for node in tree.nodes if v in tree.bags[node]]
            for nodes in ([], holders, [rng.choice(holders)], [rng.choice(tree.nodes)]):
                found.append((graph, _altered(tree, v, nodes)))
    found.sort(key=lambda pair: (len(pair[0]), len(pair[1].nodes)))
    return [{"graph": graph, "tree": tree} for graph, tree in found]


def _faults(graph: nx.Graph, tree: TreeDecomposition) -> dict[str, tuple[str, set[Vertex]]]:
    """Each broken axiom, with a reason and the vertices that show it."""
    links = nx.Graph({node: list(kids) for node, kids in tree.children.items()})
    holders = {v: {node for node in tree.nodes if v in tree.bags[node]} for v in graph}
    faults = {}
    for v, nodes in holders.items():
        if not nodes:
            faults["vertex coverage"] = f"vertex {v} is in no bag", {v}
        elif not nx.is_connected(links.subgraph(nodes)):
            reason = f"the nodes {sorted(nodes, key=str)} that hold vertex {v} are not connected"
            faults["connectedness"] = reason, {v}
    for u, v in graph.edges:
        if holders[u].isdisjoint(holders[v]):
            faults["edge coverage"] = f"no bag holds both ends of the edge {u}–{v}", {u, v}
    return faults


def _breaks_at_most(axiom: str, graph: nx.Graph, tree: TreeDecomposition) -> bool:
    return set(_faults(graph, tree)) <= {axiom}


def _judge_axiom(got: Any, graph: nx.Graph, tree: TreeDecomposition) -> None:
    faults = _faults(graph, tree)
    expected = " or ".join(map(repr, faults)) or "None"
    if got is not None and not (isinstance(got, str) and got in _AXIOMS):
        names = ", ".join(map(repr, _AXIOMS))
        raise Wrong(f"Return None, or one of the names {names}.", expected=expected)
    if got is None and faults:
        axiom, (reason, marked) = next(iter(faults.items()))
        raise Wrong(f"This breaks {axiom}: {reason}.", expected=expected, marked=marked)
    if got is not None and got not in faults:
        raise Wrong(f"The axiom of {got} holds here.", expected=expected)


VALIDATE = Implement(
    id="validate-decomposition",
    title="A validator",
    difficulty=2,
    context=_DEFINITION,
    preamble="import networkx as nx",
    prompt="""
        Write `broken_axiom(graph, tree)`. It returns `None` if `tree` is a tree decomposition of
        `graph`, and otherwise the name of any one axiom that fails: `"vertex coverage"`,
        `"edge coverage"` or `"connectedness"`.

        You have `tree.nodes`, `tree.root`, `tree.bags[node]`, `tree.children[node]` and
        `tree.parent[node]`, which is `None` at the root. The nodes do form a tree, and the bags
        hold only vertices of the graph. Do not call `tree.violation` or `tree.validate`.
    """,
    stub='''
        def broken_axiom(graph, tree):
            """The name of an axiom that fails, or None."""
            raise NotImplementedError
    ''',
    solution='''
        def broken_axiom(graph, tree):
            """The name of an axiom that fails, or None."""
            holders = {v: {i for i in tree.nodes if v in tree.bags[i]} for v in graph}
            if not all(holders.values()):
                return "vertex coverage"
            if any(holders[u].isdisjoint(holders[v]) for u, v in graph.edges):
                return "edge coverage"
            for nodes in holders.values():
                tops = [i for i in nodes if tree.parent[i] not in nodes]
                if len(tops) > 1:
                    return "connectedness"
            return None
    ''',
    hints=[
        "For each vertex, collect the nodes whose bags hold it. Each axiom is about these sets.",
        "Coverage: no such set is empty, and those of an edge's two ends have a node in common.",
        "Call a node of a set a *top* if its parent is not in the set. How many tops does a "
        "connected set of nodes have?",
    ],
    explanation="""
        Walk upward from any node of a set, for as long as you stay in the set. You stop at a
        *top*, a node whose parent is not in the set. Each connected part of the set has exactly
        one top, so counting tops counts the parts.
    """,
    cases=_sound_and_damaged,
    judge=_judge_axiom,
    off_limits=[
        "gcmc_teach.TreeDecomposition.violation",
        "gcmc_teach.TreeDecomposition.validate",
    ],
    parts=[Part(axiom, when=partial(_breaks_at_most, axiom)) for axiom in _AXIOMS],
)

_BUILDERS = [
    "gcmc_teach.decompose",
    "gcmc_teach.decomposition.elimination.eliminate",
    "gcmc_teach.decomposition.elimination.min_degree_decomposition",
]

ELIMINATE = Implement(
    id="elimination-turns",
    title="Eliminate the vertices",
    difficulty=1,
    context=_ELIMINATION,
    prompt="""
        Write `eliminate(graph, order)`, where `order` lists every vertex once. Return the *turns*:
        a list with one pair `(v, neighbours)` for each vertex in order, where `neighbours` is the
        set of the neighbours that `v` has when its turn comes. Leave `graph` as it was.

        For the path a–b–c and the order b, a, c, the turns are
        `[("b", {"a", "c"}), ("a", {"c"}), ("c", set())]`.
    """,
    stub='''
        def eliminate(graph, order):
            """Each vertex in order, with the neighbours that it has when its turn comes."""
            raise NotImplementedError
    ''',
    solution='''
        def eliminate(graph, order):
            """Each vertex in order, with the neighbours that it has when its turn comes."""
            neighbours = {v: set(graph[v]) for v in graph}
            turns = []
            for v in order:
                around = neighbours.pop(v)
                for u in around:
                    neighbours[u] = (neighbours[u] | around) - {u, v}
                turns.append((v, around))
            return turns
    ''',
    hints=[
        "Keep your own dict of neighbours: `{v: set(graph[v]) for v in graph}`.",
        "When `v` goes, each of its neighbours `u` gains all the others, and loses `v`. Take care "
        "that `u` does not gain itself.",
    ],
    explanation="""
        Only the neighbours of the eliminated vertex change. So an order of width $k$ costs about
        $k^2$ steps a turn, however large the graph is.
    """,
    cases=judge.orders,
    run=judge.run_eliminate,
    judge=judge.judge_turns,
    off_limits=_BUILDERS,
)

TREE_FROM_TURNS = Implement(
    id="tree-from-turns",
    title="From turns to a tree",
    difficulty=2,
    context=_DEFINITION
    + _ELIMINATION
    + "    A *turn* is a pair: a vertex, and the set of its neighbours at that moment.",
    preamble="import gcmc_teach as gt",
    prompt="""
        Write `tree_from_turns(turns)`, for the list of turns of a graph with at least one vertex.
        Turn number `k`, counting from 0, gives the node `k`, whose bag is the turn's vertex with
        its neighbours. The last turn is the root. Any other node hangs from the node of the first
        of those neighbours to be eliminated, or from the root if there is no neighbour.

        Return `gt.TreeDecomposition(bags, children, root)`. Here `bags` is a dict from each node
        to its bag, and `children` is a dict from each node to the list of its children.
    """,
    stub='''
        def tree_from_turns(turns):
            """The tree decomposition that has one node for each turn."""
            raise NotImplementedError
    ''',
    solution='''
        def tree_from_turns(turns):
            """The tree decomposition that has one node for each turn."""
            node = {v: k for k, (v, _) in enumerate(turns)}
            root = len(turns) - 1
            bags = {node[v]: {v} | around for v, around in turns}
            children = {k: [] for k in bags}
            for v, around in turns[:-1]:
                parent = min((node[u] for u in around), default=root)
                children[parent].append(node[v])
            return gt.TreeDecomposition(bags, children, root)
    ''',
    hints=[
        "First make a dict from each vertex to the number of its turn.",
        "The first neighbour to be eliminated is the one with the least number. `min` takes a "
        "`default` for when there is none. The root itself hangs from nothing.",
    ],
    explanation="""
        A node's parent has a later turn, so following parents always ends at the root, and the
        nodes form a tree. A turn with no neighbour is the last of a component of the graph. Its
        subtree shares no vertex with the rest, so it could hang anywhere.
    """,
    cases=judge.turns_of_graphs,
    run=lambda answer, graph, turns: answer(turns),
    judge=judge.judge_tree,
    off_limits=_BUILDERS,
)

MAKE_BINARY = Implement(
    id="binary-decomposition",
    title="At most two children",
    difficulty=2,
    context=_DEFINITION,
    preamble="import gcmc_teach as gt",
    prompt=r"""
        Write `make_binary(tree)`, for a decomposition with the nodes $0, \dots, m - 1$. Return a
        `gt.TreeDecomposition(bags, children, root)` of the same graph, with the same root and the
        same width, in which no node has more than two children. Keep every old node with its bag,
        and number the new nodes from $m$. If a node had $c \ge 2$ children, each of them must end
        up at most $\lceil \log_2 c \rceil$ links below it.

        `tree` cannot be changed, so copy what you need from `tree.bags` and `tree.children`. Do
        not call `tree.binary`.
    """,
    stub='''
        def make_binary(tree):
            """A decomposition of the same width, with at most two children at each node."""
            raise NotImplementedError
    ''',
    solution='''
        def make_binary(tree):
            """A decomposition of the same width, with at most two children at each node."""
            bags, children = dict(tree.bags), {}
            for node in tree.nodes:
                waiting = list(tree.children[node])
                while len(waiting) > 2:
                    left, right, *rest = waiting
                    new = len(bags)
                    bags[new] = bags[node] & (bags[left] | bags[right])
                    children[new] = [left, right]
                    waiting = [*rest, new]
                children[node] = waiting
            return gt.TreeDecomposition(bags, children, tree.root)
    ''',
    hints=[
        "Take one node at a time. While it has more than two children, hang two of them from a "
        "new node, which takes their place. `len(bags)` is always an unused number.",
        "The new node lies between the node and the two children. Which vertices must its bag "
        "hold, for connectedness? A copy of the node's bag will do.",
        "Treat the children as a queue: take two from the front, and put the new node at the back.",
    ],
    explanation="""
        A vertex that the node shares with either child must be in the new bag, and no other need
        be. The new bag lies within the node's, so the width stays as it was. The queue pairs
        every child once before it pairs any new node, as in the rounds of a tournament.
    """,
    cases=judge.bushy_trees,
    judge=judge.judge_shallow_binary,
    off_limits=["gcmc_teach.TreeDecomposition.binary", "gcmc_teach.balance"],
    parts=[
        Part("a binary decomposition of the same width", 3, judge=judge.judge_binary),
        Part("the depth"),
    ],
)

CLIQUE = Proof(
    id="clique-in-a-bag",
    title="A clique lies in one bag",
    difficulty=2,
    context=_DEFINITION + r"    Write $\bar u$ for the highest node whose bag holds $u$.",
    prompt="""
        A *clique* is a set of vertices of which every two are joined by an edge. Prove that in any
        tree decomposition some bag holds the whole of a given clique. Deduce that the complete
        graph on $n$ vertices has treewidth $n - 1$.
    """,
    hints=[
        r"Among the vertices $u$ of the clique, take one for which $\bar u$ is deepest.",
        r"Another vertex $v$ of the clique shares a bag with $u$, at or below $\bar u$. Where is "
        r"$\bar v$, and what lies between?",
    ],
    explanation=r"""
        Take a vertex $u$ of the clique for which $\bar u$ is deepest, and let $v$ be any other. By
        edge coverage some node $i$ holds both. Then $\bar u$ and $\bar v$ both lie on the path
        from $i$ to the root, and $\bar v$ is no deeper than $\bar u$. So $\bar u$ lies between $i$
        and $\bar v$, which both hold $v$, and by connectedness it holds $v$ too. Hence the bag of
        $\bar u$ holds the whole clique.

        Every decomposition of the complete graph therefore has a bag of $n$ vertices, and a single
        such bag is a decomposition. The treewidth is $n - 1$.
    """,
    rubric={
        r"Names a node to test, such as the deepest $\bar u$ over the clique.": 1,
        "Uses edge coverage and connectedness to put every other vertex in its bag.": 2,
        "Gives both bounds on the treewidth of the complete graph.": 1,
    },
)


def _order_width(edges: Iterable[tuple[Any, Any]], order: Iterable[Any], join: bool = True) -> int:
    graph, width = nx.Graph(list(edges)), 0
    for v in order:
        neighbours = list(graph[v])
        width = max(width, len(neighbours))
        graph.add_edges_from(combinations(neighbours, 2) if join else ())
        graph.remove_node(v)
    return width


def _order_that_needs_joins(rng: random.Random) -> Case:
    while True:
        (graph,) = small_graphs(rng, [7], each=1, connected=True)
        edges, order = list(graph.edges), rng.sample(range(7), 7)
        if len(edges) <= 10 and _order_width(edges, order) > _order_width(edges, order, False):
            return {"edges": edges, "order": order}


ORDER_WIDTH = Predict(
    id="elimination-width",
    title="The width of an order",
    difficulty=1,
    context=_ELIMINATION,
    instance=_order_that_needs_joins,
    prompt="""
        Draw the graph with the edges `<<edges>>` on paper, and eliminate its vertices in the order
        `<<order>>`. What is the width of this order?
    """,
    stub="order_width = ...",
    value=_order_width,
    mistakes=lambda edges, order: {
        _order_width(edges, order) + 1: "A bag holds the vertex too, but width is one less.",
        _order_width(edges, order, False): "Did you join the neighbours before each removal?",
    },
    hints=[
        "At each turn count the vertex's neighbours, draw any missing edge between two of them, "
        "and cross the vertex out.",
        "The edges that you have drawn count at later turns.",
    ],
    explanation="""
        The most neighbours that a vertex has at its turn is <<answer>>. Some of them are
        neighbours only through edges that earlier turns added.
    """,
)


def _judge_bad_order(graph: Any, order: Any) -> None:
    graph, order = as_graph(graph, max_size=30), list(order)
    if len(graph) < 2 or not nx.is_tree(graph):
        raise Wrong("The graph must be a tree: connected, with an edge and without a cycle.")
    if crowded := [v for v, degree in graph.degree if degree > 3]:
        raise Wrong(f"Vertex {crowded[0]} has more than three neighbours.", marked=crowded)
    if len(order) != len(graph) or set(order) != set(graph):
        raise Wrong("The order must list each vertex exactly once.")
    if (width := _order_width(graph.edges, order)) < 5:
        raise Wrong(f"This order has width {width}.", expected="width 5 or more")


BAD_ORDER = FindCounterexample(
    id="bad-elimination-order",
    title="A bad order on a thin tree",
    difficulty=2,
    context=_ELIMINATION,
    preamble="import networkx as nx",
    prompt="""
        One might hope that if no vertex has many neighbours, no order can be very bad. Refute
        this. Give a graph that is a tree, in which no vertex has more than three neighbours, and
        an elimination order of width at least 5. Write the graph as `nx.Graph([(0, 1), ...])`,
        with at most 30 vertices, and the order as a list.
    """,
    stub="""
        thin_tree = ...
        bad_order = ...
    """,
    solution="""
        thin_tree = nx.Graph([(0, 1), (1, 2), (0, 3), (0, 4), (1, 5), (2, 6), (2, 7)])
        bad_order = [0, 1, 2, 3, 4, 5, 6, 7]
    """,
    hints=[
        "When a vertex is eliminated, each of its neighbours inherits all the others.",
        "Leave the leaves until last. How many leaves do you need?",
    ],
    explanation="""
        Eliminate the inner vertices first. The last of them has by then inherited every leaf, so
        a tree with five leaves has an order of width 5, though its treewidth is 1. In general a
        vertex's neighbours at its turn are the vertices that it can reach through eliminated ones.
    """,
    judge=_judge_bad_order,
)


def _paths(rng: random.Random) -> Iterator[Case]:
    for size in (*range(1, 18), *sorted(rng.sample(range(18, 300), 6))):
        yield {"path": nx.path_graph(size)}


def _judge_shallow(got: Any, path: nx.Graph, any_depth: bool = False) -> None:
    most = (len(path) - 1).bit_length()
    expected = f"a binary decomposition of width at most 2 and depth at most {most}"
    if not isinstance(got, TreeDecomposition):
        raise Wrong("Return a `gt.TreeDecomposition`.", expected=expected)
    if violation := got.violation(path):
        raise Wrong(f"This is not a decomposition of the path ({violation}).", expected=expected)
    if any(len(kids) > 2 for kids in got.children.values()):
        raise Wrong("A node has more than two children.", expected=expected)
    if got.width > 2:
        raise Wrong(f"The width is {got.width}.", expected=expected)
    if got.depth > most and not any_depth:
        raise Wrong(f"The depth is {got.depth}.", expected=expected)


SHALLOW_PATH = Implement(
    id="shallow-path-decomposition",
    title="Balance a path by hand",
    difficulty=3,
    context=_DEFINITION
    + "    Its *depth* is the number of steps from the root to the farthest leaf.",
    preamble="import gcmc_teach as gt",
    prompt=r"""
        For a path, Theorem 3 promises width 5. You can do better. Write `shallow_path(path)`,
        where `path` is the graph `nx.path_graph(n)` on the vertices $0, 1, \dots, n - 1$, with
        $n \ge 1$. It returns a binary tree decomposition of width at most 2 and depth at most
        $\lceil \log_2 n \rceil$.

        Build it as `gt.TreeDecomposition(bags, children, root)`, from a dict of each node's bag and
        a dict of each node's children. A node's name may be any hashable value. Do not call
        `gt.balance` or `gt.decompose`.
    """,
    stub='''
        def shallow_path(path):
            """A binary decomposition of width at most 2 and logarithmic depth."""
            raise NotImplementedError
    ''',
    solution='''
        def shallow_path(path):
            """A binary decomposition of width at most 2 and logarithmic depth."""
            bags, children = {}, {}
            stretches = [(0, len(path) - 1)]
            for low, high in stretches:
                middle = (low + high) // 2
                bags[low, high] = {low, middle, high}
                if high - low > 1:
                    children[low, high] = [(low, middle), (middle, high)]
                    stretches += children[low, high]
            return gt.TreeDecomposition(bags, children, stretches[0])
    ''',
    hints=[
        "Let each node stand for a stretch of the path, and its children for the two halves.",
        "A stretch touches the rest of the path only at its two ends, so its bag needs those. "
        "Which third vertex do the two halves share?",
        "Name a node `(low, high)`, and stop when the stretch is a single edge.",
    ],
    explanation="""
        Each edge is a stretch at a leaf, so it is covered. An inner vertex first appears as a
        middle, and from there down it is an end of one stretch on each side at every level, so its
        nodes are connected. The number of edges in a stretch halves, rounded up, at each level.
        This is the construction of Theorem 3: the two ends are the border, and the middle is the
        centre.
    """,
    cases=_paths,
    judge=_judge_shallow,
    off_limits=["gcmc_teach.balance", "gcmc_teach.decompose"],
    parts=[
        Part(
            "a binary decomposition of width at most 2",
            judge=partial(_judge_shallow, any_depth=True),
        ),
        Part("the depth", 3),
    ],
)
