"""Test a constraint against Assumption 1 and a plain predicate, on small graphs (lesson 12).

The tables come from the engine that `solve` uses. It defines H_{i,σ} by condition 3, and refuses
a state that would break condition 2. Condition 4 is checked set by set, and condition 1 by
counting the states on two long paths.
"""

from collections.abc import Callable, Iterable, Iterator, Set
from functools import partial
from numbers import Integral
from typing import TypeAlias

import networkx as nx

from gcmc_teach.checker.counterexample import Counterexample
from gcmc_teach.checker.monitored import ConstraintFailure, MonitoredConstraint
from gcmc_teach.checker.small_cases import ATLAS_VERTICES, all_graphs, decompositions
from gcmc_teach.constraints import Constraint, Sized, constraint_graph, get_constraint, subsets
from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.errors import InputError, TooLargeError
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.runtime.words import state_text
from gcmc_teach.tables import Tables, build_tables

Predicate: TypeAlias = Callable[[nx.Graph, Set[Vertex]], bool]

#: Every subset of a user's graph is tried, so it may have this many vertices.
_LARGEST_GRAPH = 12
#: More valid combinations than this on a small graph count as unbounded.
_MOST_COMBINATIONS = 200_000
#: The paths whose numbers of states are compared.
_PATHS = (24, 48)


def check_constraint(
    constraint: str | Constraint,
    predicate: Predicate | None = None,
    *,
    max_vertices: int = 5,
    graphs: Iterable[nx.Graph] | None = None,
    bounded: bool = True,
) -> Counterexample | None:
    """The smallest counterexample to a constraint, or None if it passes every test.

    The tables are compared with the definition on small graphs, smallest first, and on
    decompositions of many shapes. Passing is evidence that Assumption 1 holds, and not a proof.
    For a `Sized`, the constraint inside it is then checked without the limits too.

    Parameters
    ----------
    constraint : str or Constraint
        A name from `CONSTRAINTS`, or an instance of your own class.
    predicate : callable, optional
        `predicate(graph, vertices)` says which sets are feasible. By default `is_feasible` does.
    max_vertices : int, default 5
        Try one graph of every shape with up to this many vertices, at most 7.
    graphs : iterable of networkx.Graph, optional
        Try these instead, each of at most 12 vertices. The states' growth is then not tested.
    bounded : bool, default True
        Whether it is a fault if a longer path needs more states at a node.

    Returns
    -------
    Counterexample or None
        The first fault, with its `kind`, `message` and `graph`. In a notebook it draws itself.

    Raises
    ------
    InputError
        If an argument is wrong. An exception inside the constraint is returned as a fault.
    TooLargeError
        If one of `graphs` has more than 12 vertices.

    Examples
    --------
    >>> check_constraint("independent_set", max_vertices=3) is None
    True
    >>> found = check_constraint("independent_set", lambda graph, vertices: True)
    >>> found.kind, list(found.graph.edges), sorted(found.vertices)
    ('is_feasible', [('a', 'b')], ['a', 'b'])
    """
    rule = get_constraint(constraint)
    if predicate is not None and not callable(predicate):
        raise InputError(
            f"the predicate must be a function of (graph, vertices), not {predicate!r}"
        )
    if not isinstance(max_vertices, Integral) or not 0 <= max_vertices <= ATLAS_VERTICES:
        raise InputError(
            f"max_vertices must be a whole number from 0 to {ATLAS_VERTICES}, not "
            f"{max_vertices!r}; pass larger graphs as `graphs`"
        )
    trials = list(all_graphs(max_vertices, rule.directed)) if graphs is None else _own(graphs, rule)
    with Progress() as clock:
        for graph in clock.over(trials, f"checking {rule.name}, graph"):
            if found := examine(rule, predicate, graph, decompositions(graph)):
                return found
    if isinstance(rule, Sized):
        # The count is meant to grow, and on small graphs the limits can hide every fault.
        own = None if graphs is None else trials
        return check_constraint(
            rule.constraint, max_vertices=max_vertices, graphs=own, bounded=bounded
        )
    return check_growth(rule) if bounded and graphs is None else None


def _own(graphs: Iterable[nx.Graph], rule: Constraint) -> list[nx.Graph]:
    if isinstance(graphs, nx.Graph) or not isinstance(graphs, Iterable):
        raise InputError("graphs must be a collection of networkx graphs, such as [graph]")
    simple = [constraint_graph(graph, rule) for graph in graphs]
    if not simple:
        raise InputError("graphs is empty, so there is nothing to check")
    simple.sort(key=lambda graph: (len(graph), graph.number_of_edges()))
    if len(simple[-1]) > _LARGEST_GRAPH:
        raise TooLargeError(
            f"the checker tries every set, and stops at {_LARGEST_GRAPH} vertices, but one graph "
            f"has {len(simple[-1])}. Try a part of it"
        )
    return simple


def examine(
    rule: Constraint,
    predicate: Predicate | None,
    graph: nx.Graph,
    trees: Iterable[TreeDecomposition],
) -> Counterexample | None:
    """The first fault on one graph: in `is_feasible`, in the tables, or in `allows_flip`."""
    watched, tree = MonitoredConstraint(rule, predicate), None
    try:
        feasible = _feasible_sets(watched, graph)
        for tree in trees:
            _compare_tables(watched, graph, tree, feasible)
        tree = None
        _compare_flips(watched, graph, feasible)
    except ConstraintFailure as fault:
        return Counterexample(rule.name, fault.kind, str(fault), graph, tree, **fault.evidence)
    return None


def check_growth(rule: Constraint) -> Counterexample | None:
    """Condition 1: with bags of two, a longer path must not need more states at a node."""
    counts = []
    for size in _PATHS:
        path = nx.path_graph(size, nx.DiGraph if rule.directed else nx.Graph)
        tree = TreeDecomposition(dict(enumerate(path.edges)), {k: [k + 1] for k in range(size - 2)})
        report = partial(Counterexample, rule.name, graph=path)
        try:
            tables = _tables(MonitoredConstraint(rule), path, tree)
        except ConstraintFailure as fault:
            return report(fault.kind, f"{fault} The bags are the path's edges.", **fault.evidence)
        counts.append(max(map(len, tables.states.values())) if tables else 0)
    if not 0 < counts[0] < counts[1]:
        return None
    return report(
        "too many states",
        f"A bag of two vertices has up to {counts[0]} states on a path of {_PATHS[0]} vertices, "
        f"and {counts[1]} on one of {_PATHS[1]}. That breaks Assumption 1(1), so the LP may "
        "outgrow any polynomial. Every other test passed: if you mean this, say bounded=False.",
    )


def _feasible_sets(rule: MonitoredConstraint, graph: nx.Graph) -> set[Bag]:
    feasible = set()
    for vertices in subsets(graph):
        claimed = rule.is_feasible(graph, vertices)
        if claimed != rule.truth(graph, vertices):
            message = f"is_feasible says {claimed} of {state_text(vertices)}, but the predicate "
            raise ConstraintFailure(
                "is_feasible", f"{message}says {not claimed}.", vertices=vertices
            )
        if claimed:
            feasible.add(vertices)
    return feasible


def _tables(rule: MonitoredConstraint, graph: nx.Graph, tree: TreeDecomposition) -> Tables | None:
    """The tables, or None if they accept no set."""
    try:
        return build_tables(graph, rule, tree, size_limit=_MOST_COMBINATIONS)
    except TooLargeError:
        message = f"The tables pass {_MOST_COMBINATIONS:,} combinations, in {rule.last_call()}."
        raise ConstraintFailure(
            "too many states", f"{message} Assumption 1(1) wants few."
        ) from None
    except InputError as error:
        if str(error).startswith("no feasible set"):
            return None
        message = f"In {rule.last_call()}: {error}. See Definition 1 and Assumption 1(2)."
        if type(rule.inner).chosen is Constraint.chosen:
            message += " Unless the class defines `chosen`, a state must be a frozenset."
        raise ConstraintFailure("bad state", message) from None


def _compare_tables(
    rule: MonitoredConstraint, graph: nx.Graph, tree: TreeDecomposition, feasible: set[Bag]
) -> None:
    tables = _tables(rule, graph, tree)
    accepted = tables.feasible_sets() if tables else set()
    if accepted == feasible:
        return
    vertices = next(s for s in subsets(graph) if (s in accepted) != (s in feasible))
    text = state_text(vertices)
    if vertices in accepted:
        assert tables is not None
        message = f"The tables accept {text}, which is not feasible. That breaks Assumption 1(4)."
        raise ConstraintFailure(
            "extra set", message, vertices=vertices, states=trace_states(tables, vertices)
        )
    node, reason = _where_lost(rule, graph, tree, vertices)
    message = f"The tables miss {text}, which is feasible. That breaks Assumption 1(4). {reason}"
    raise ConstraintFailure("missing set", message, vertices=vertices, node=node)


def trace_states(tables: Tables, vertices: Set[Vertex]) -> dict[Node, State]:
    """A state for each node by which the tables accept a set: the b(i) of Claim 1.

    >>> tables = build_tables(nx.path_graph("abc"), "independent_set")
    >>> set().union(*trace_states(tables, {"a", "c"}).values()) == {"a", "c"}
    True
    """
    tree, outside = tables.decomposition, [v for v in tables.graph if v not in vertices]
    only = build_tables(
        tables.graph, tables.constraint, tree, forced_in=vertices, forced_out=outside
    )
    states = {tree.root: only.states[tree.root][0]}
    for node in tree.nodes:
        states.update(
            zip(tree.children[node], only.combinations[node][states[node]][0], strict=True)
        )
    return states


def _where_lost(
    rule: MonitoredConstraint, graph: nx.Graph, tree: TreeDecomposition, vertices: Bag
) -> tuple[Node | None, str]:
    """Follow the states that agree with the set, from the root down, until none goes on."""

    def fitting(nodes: tuple[Node, ...], options: Iterable[tuple[State, ...]]) -> Iterator[tuple]:
        parts = [vertices & tree.bags[node] for node in nodes]
        return (states for states in options if [set(rule.chosen(s)) for s in states] == parts)

    top = tree.bags[tree.root]
    reached = {tree.root: {s for (s,) in fitting((tree.root,), zip(rule.root_states(graph, top)))}}
    if not reached[tree.root]:
        return tree.root, f"No root state chooses {state_text(vertices & top)}."
    for node in tree.nodes:
        children = tree.children[node]
        bags = tuple(tree.bags[child] for child in children)
        ways = [
            way
            for state in reached[node]
            for way in fitting(children, rule.combinations(graph, tree.bags[node], state, bags))
        ]
        if not ways:
            states = " or ".join(sorted(f"[{state_text(s)}]" for s in reached[node])[:3])
            lack = "no combination agrees with the set" if children else "the leaf does not give ()"
            return node, f"It reaches node {node} in the state {states}, and there {lack}."
        reached.update(zip(children, map(set, zip(*ways, strict=True)), strict=True))
    return None, "Each subtree can agree with it, but no valid combination lets all do so at once."


def _compare_flips(rule: MonitoredConstraint, graph: nx.Graph, feasible: set[Bag]) -> None:
    for vertices in filter(feasible.__contains__, subsets(graph)):
        for v in graph:
            given = set(vertices)  # as local search gives it
            claimed, flipped = rule.allows_flip(graph, given, v), vertices ^ {v}
            if given != vertices:
                message = f"{rule.last_call()} changed the set that it was given."
                raise ConstraintFailure("allows_flip", message, vertices=vertices)
            if claimed != (flipped in feasible):
                verdict = "not feasible" if claimed else "feasible"
                message = (
                    f"{rule.last_call()} is {claimed}, but {state_text(flipped)} is {verdict}."
                )
                raise ConstraintFailure("allows_flip", message, vertices=vertices)
