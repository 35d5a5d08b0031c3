"""Tables on classes stand for the same sets, each in one way."""

import pytest

import gcmc_teach as gt
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.tables import build_tables
from gcmc_teach.tables.minimal import minimal_tables
from tests import reference
from tests.logic.test_formula import RESTATED, assignments


@pytest.mark.parametrize("family", ["tree", "2-tree", "ladder"])
def test_each_dominating_set_gets_exactly_one_assignment(family):
    graph = make_graph(family, 11, 1)
    expected = {
        s for s in reference.all_subsets(graph) if reference.feasible(graph, "dominating_set", s)
    }
    tables = build_tables(graph, "dominating_set")
    classes, root = minimal_tables(tables, 1e6), tables.decomposition.root
    before, after = (
        sum(assignments(t, root, s) for s in t.states[root]) for t in (tables, classes)
    )
    assert classes.feasible_sets() == expected and after == len(expected) < before
    assert minimal_tables(tables, 10) is None


def test_the_solver_uses_them_and_its_bound_holds():
    graph = make_graph("2-tree", 18, 2)
    weights, forced = random_weights(graph), {"forced_in": [5], "forced_out": [0]}
    formula = gt.Formula(RESTATED["dominating_set"])
    assert gt.lp_size(graph, weights, "dominating_set") == gt.lp_size(graph, weights, formula)
    result = gt.solve(graph, weights, "dominating_set", **forced)
    optimum = gt.solve_certified(graph, weights, "dominating_set", **forced).value
    assert result.value <= optimum <= result.upper_bound <= 2 * result.expected_value + 1e-6
    for chosen in result.sample(20):
        assert reference.feasible(graph, "dominating_set", chosen) and chosen & {0, 5} == {5}
