"""`check_constraint` passes what is right, and finds planted bugs at their smallest size."""

import re
from itertools import count, product
from pathlib import Path

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.checker.small_cases import all_graphs, decompositions
from gcmc_teach.constraints import subsets
from gcmc_teach.constraints.connected import Connected, ConnectionState
from gcmc_teach.constraints.dominating_set import DominatingSet
from gcmc_teach.constraints.independent_set import IndependentSet
from gcmc_teach.constraints.precedence import Precedence
from gcmc_teach.constraints.triangle_matching import TriangleMatching
from gcmc_teach.explorer.results import counterexample_figure
from tests import reference
from tests.course import text_faults


@pytest.mark.parametrize("name", gt.CONSTRAINTS)
def test_the_built_in_constraints_pass(name):
    assert gt.check_constraint(name, lambda graph, s: reference.feasible(graph, name, s)) is None


def test_the_trials_are_every_graph_and_valid_decompositions():
    graphs = list(all_graphs(5, directed=False))
    assert [sum(len(g) == n for g in graphs) for n in range(6)] == [1, 1, 2, 4, 11, 34]
    for listed in (graphs, list(all_graphs(5, directed=True))):
        sizes = [(len(graph), graph.number_of_edges()) for graph in listed]
        assert sizes == sorted(sizes)
    for graph in graphs:
        for tree in decompositions(graph):
            tree.validate(graph)
            assert max(map(len, tree.children.values())) <= 2


class RootUnchecked(IndependentSet):
    def root_states(self, graph, bag):
        return subsets(bag)


class AsPrinted(Connected):
    """No state for a set that avoids the root's bag."""

    def root_states(self, graph, bag):
        return (ConnectionState(s, frozenset([s] if s else [])) for s in subsets(bag))


class LeavesForgive(DominatingSet):
    def combinations(self, graph, bag, state, child_bags):
        return super().combinations(graph, bag, state, child_bags) if child_bags else [()]


class LeavesGiveNothing(IndependentSet):
    def combinations(self, graph, bag, state, child_bags):
        return super().combinations(graph, bag, state, child_bags) if child_bags else []


class OnlyOneChildAdds(IndependentSet):
    def combinations(self, graph, bag, state, child_bags):
        ways = super().combinations(graph, bag, state, child_bags)
        return (way for way in ways if sum(bool(part - bag) for part in way) < 2)


class Forgetful(IndependentSet):
    def combinations(self, graph, bag, state, child_bags):
        return super().combinations(graph, bag, frozenset(), child_bags)


class Unhashable(IndependentSet):
    def root_states(self, graph, bag):
        return map(set, super().root_states(graph, bag))


class NoChosen(IndependentSet):
    def root_states(self, graph, bag):
        return ((part, 0) for part in super().root_states(graph, bag))


class Lists(IndependentSet):
    def combinations(self, graph, bag, state, child_bags):
        return map(list, super().combinations(graph, bag, state, child_bags))


class NoReturn(IndependentSet):
    def combinations(self, graph, bag, state, child_bags):
        super().combinations(graph, bag, state, child_bags)


class AlwaysTwoChildren(IndependentSet):
    def combinations(self, graph, bag, state, child_bags):
        if child_bags:
            left, right = child_bags
        yield from super().combinations(graph, bag, state, child_bags)


class Endless(IndependentSet):
    def root_states(self, graph, bag):
        return (frozenset() for _ in count())


class EagerFlips(DominatingSet):
    def allows_flip(self, graph, vertices, vertex):
        return vertex not in vertices or not vertices.isdisjoint(graph[vertex])


class FlipsInPlace(IndependentSet):
    def allows_flip(self, graph, vertices, vertex):
        vertices ^= {vertex}
        return self.is_feasible(graph, vertices)


class ArcsReversed(Precedence):
    def root_states(self, graph, bag):
        return super().root_states(graph.reverse(), bag)


class AnyThree(TriangleMatching):
    def is_feasible(self, graph, vertices):
        return len(vertices) % 3 == 0


PLANTED = [
    (RootUnchecked, "extra set", 2, 1, "accept {a, b}"),
    (AsPrinted, "missing set", 1, 0, "miss {a}"),
    (LeavesForgive, "extra set", 1, 0, "accept ∅"),
    (LeavesGiveNothing, "missing set", 0, 0, "the leaf does not give ()"),
    (OnlyOneChildAdds, "missing set", 2, 0, "no combination agrees"),
    (Forgetful, "bad state", 1, 0, "disagrees with its parent"),
    (Unhashable, "bad state", 0, 0, "hashable"),
    (NoChosen, "bad state", 0, 0, "defines `chosen`"),
    (Lists, "bad state", 0, 0, "must give tuples"),
    (NoReturn, "bad state", 0, 0, "`return` or a `yield` missing"),
    (AlwaysTwoChildren, "exception", 0, 0, "left, right = child_bags"),
    (Endless, "too many states", 0, 0, "root_states(bag=∅)"),
    (EagerFlips, "allows_flip", 3, 2, "is not feasible"),
    (FlipsInPlace, "allows_flip", 1, 0, "changed the set"),
    (ArcsReversed, "missing set", 2, 1, "No root state chooses {a}"),
    (AnyThree, "missing set", 3, 0, "miss {a, b, c}"),
]


@pytest.mark.parametrize(("bug", "kind", "vertices", "edges", "words"), PLANTED)
def test_a_planted_bug_is_found_at_its_smallest(bug, kind, vertices, edges, words):
    found = gt.check_constraint(bug())
    assert (found.kind, len(found.graph), found.graph.number_of_edges()) == (kind, vertices, edges)
    assert words in found.message and found.message in repr(found)
    assert text_faults(counterexample_figure(found)) == []


def test_an_extra_set_comes_with_states_that_accept_it():
    class Careless(IndependentSet):
        def combinations(self, graph, bag, state, child_bags):
            return product(*([state & k | s for s in subsets(k - bag)] for k in child_bags))

    found = gt.check_constraint(Careless())
    tree = found.decomposition
    assert not reference.feasible(found.graph, "independent_set", found.vertices)
    assert found.states == {node: found.vertices & bag for node, bag in tree.bags.items()}
    assert "a–b" in found._repr_html_()


def test_an_exception_keeps_its_traceback_and_names_the_call():
    found = gt.check_constraint(AlwaysTwoChildren())
    assert "combinations(bag=∅, state=[∅], child_bags=(∅)) raised ValueError" in found.message
    with pytest.raises(ValueError, match="unpack"):
        raise found.error
    found = gt.check_constraint("connected", lambda graph, s: nx.is_connected(graph.subgraph(s)))
    assert found.message.startswith("predicate(vertices=∅) raised NetworkXPointlessConcept")


def test_the_predicate_overrules_is_feasible():
    found = gt.check_constraint("vertex_cover", nx.is_dominating_set)
    assert (found.kind, len(found.graph), found.vertices) == ("is_feasible", 1, frozenset())


@pytest.fixture(scope="module")
def documented():
    """The class of the example in the reference, whose own assertions run here."""
    page = (Path(__file__).parents[2] / "docs" / "constraints.md").read_text("utf-8")
    source = "\n".join(re.findall(r"```python\n(.*?)```", page, flags=re.S))
    namespace = {}
    exec(source, namespace)
    return namespace["SmallIndependentSet"]


def test_a_users_constraint_in_solve_and_both_baselines(documented):
    for seed in range(12):
        graph, weights = reference.random_instance(seed)
        sets = {s for s in reference.feasible_sets(graph, "independent_set") if len(s) <= 2}
        best = max(reference.cut(weights, s) for s in sets)
        for exact in (gt.brute_force, gt.solve_exact):
            found = exact(graph, weights, documented(2))
            assert found.vertices in sets and found.value == best
        result = gt.solve(graph, weights, documented(2))
        assert {result.vertices, *result.sample(30)} <= sets
        assert result.upper_bound / 2 <= result.value <= best <= result.upper_bound + 1e-9


def test_states_that_grow_with_the_graph(documented):
    found = gt.check_constraint(documented(30), max_vertices=1)
    assert found.kind == "too many states" and "bounded=False" in found.message
    assert gt.check_constraint(documented(30), max_vertices=1, bounded=False) is None


@pytest.mark.parametrize("method", [gt.solve, gt.brute_force, gt.solve_exact])
def test_no_feasible_set_is_a_clear_error(documented, method):
    with pytest.raises(gt.InputError, match="no feasible set.*SmallIndependentSet"):
        method(nx.path_graph(3), {(0, 1): 1}, documented(-1))


def test_own_graphs_keep_their_attributes_and_the_smallest_is_reported():
    class OnlyRed(IndependentSet):
        def is_feasible(self, graph, vertices):
            red = all(graph.nodes[v]["red"] for v in vertices)
            return red and super().is_feasible(graph, vertices)

    graphs = [nx.path_graph(size) for size in (6, 4, 2)]
    for graph in graphs:
        nx.set_node_attributes(graph, {v: v != 3 for v in graph}, "red")
    found = gt.check_constraint(OnlyRed(), graphs=graphs)
    assert (found.kind, len(found.graph), found.vertices) == ("extra set", 4, {3})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"constraint": IndependentSet}, "pass an instance"),
        ({"predicate": 4}, "must be a function"),
        ({"max_vertices": 8}, "from 0 to 7"),
        ({"max_vertices": 2.5}, "whole number"),
        ({"graphs": nx.path_graph(3)}, "collection"),
        ({"graphs": []}, "nothing to check"),
        ({"graphs": [nx.path_graph(13)]}, "stops at 12"),
        ({"constraint": "precedence", "graphs": [nx.path_graph(3)]}, "directed"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises((gt.InputError, gt.TooLargeError), match=cause):
        gt.check_constraint(**{"constraint": "connected"} | arguments)
