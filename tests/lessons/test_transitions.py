"""A student's transitions, run as a constraint."""

import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.exercises import bank, my_answers
from gcmc_teach.exercises.sources import load
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.lessons.decompositions import DECOMPOSITION_PARTS, decompose_with
from gcmc_teach.lessons.independence import best_set_with
from gcmc_teach.lessons.transitions import (
    TABLE_PARTS,
    TRANSITION_EXERCISES,
    constraint_from,
    tables_with,
)
from gcmc_teach.tables import build_tables
from tests import reference
from tests.exercises.support import answers_for, attempt, edit, source_of


def right_answers(name):
    module, exercise = bank.locate(TRANSITION_EXERCISES[name])
    sources = [exercise.solution, *answers_for(module)[1][exercise.id]]
    return [load(exercise, source_of(exercise, source))[0] for source in sources]


@pytest.mark.parametrize("name", reference.FOUR)
def test_any_right_answer_gives_exactly_the_feasible_sets(name):
    answers = right_answers(name)
    for seed in range(12):
        graph, _ = reference.random_instance(seed, most=6)
        feasible = reference.feasible_sets(graph, name)
        for tree in (gt.decompose(graph), min_degree_decomposition(graph)):
            for answer in answers:
                assert build_tables(graph, constraint_from(name, answer), tree).feasible_sets() == (
                    feasible
                )


@pytest.mark.parametrize("name", reference.FOUR)
def test_a_saved_answer_runs_the_whole_algorithm(name, tmp_path):
    graph = make_graph("2-tree", 8, 1)
    weights = random_weights(graph)
    (answer,) = my_answers(TRANSITION_EXERCISES[name], folder=tmp_path).values()
    result = gt.solve(graph, weights, constraint_from(name, answer))
    assert result.upper_bound == pytest.approx(gt.solve(graph, weights, name).upper_bound)
    assert all(reference.feasible(graph, name, s) for s in [result.vertices, *result.sample(20)])


def worked_parts():
    return {name: bank.reference(name) for name in (*DECOMPOSITION_PARTS, *TABLE_PARTS, "sweep-up")}


@pytest.mark.parametrize("name", reference.FOUR)
def test_the_parts_join_into_live_tables_and_a_best_set(name):
    for seed in range(10):
        graph, _ = reference.random_instance(seed, most=7)
        feasible = reference.feasible_sets(graph, name)
        profits = {v: (5 * k + seed) % 11 - 5 for k, v in enumerate(graph)}
        for answer in right_answers(name):
            parts = worked_parts() | {TRANSITION_EXERCISES[name]: answer}
            tree = decompose_with(parts, graph)
            tables = tables_with(parts, graph, name, tree)
            assert tables.feasible_sets() == feasible
            live = build_tables(graph, tables.constraint, tree).states
            assert all(set(tables.states[node]) == set(live[node]) for node in tree.nodes)
            best = best_set_with(parts, graph, tables.constraint, tree, profits)
            assert best in feasible
            assert sum(map(profits.get, best)) == max(sum(map(profits.get, s)) for s in feasible)


def test_tables_without_a_feasible_set_are_refused():
    graph, parts = nx.path_graph(3), worked_parts()
    never = constraint_from("connected", lambda *_: False)
    with pytest.raises(gt.InputError, match="no feasible set"):
        tables_with(parts, graph, never, decompose_with(parts, graph))


def test_the_answer_is_what_runs():
    graph = nx.path_graph("abc")
    lax = constraint_from("dominating_set", lambda *_: True)
    assert build_tables(graph, lax).feasible_sets() == set(reference.all_subsets(graph))


def test_bad_input_is_named():
    with pytest.raises(gt.InputError, match="choose from independent_set"):
        constraint_from("matching", len)
    with pytest.raises(gt.InputError, match="must be a function, not list"):
        constraint_from("connected", [])
    with pytest.raises(gt.TooLargeError, match="at most 6"):
        build_tables(nx.complete_graph(9), constraint_from("connected", lambda *_: True))


def test_a_set_that_is_no_state_costs_the_parents_part_and_not_the_leaves():
    exercise = bank.find("independent-set-combinations")
    report = attempt(exercise, edit(" if not graph.subgraph(w).edges", ""))
    assert {mark.name: mark.passed for mark in report.parts} == {
        "leaves": True,
        "nodes with one child": False,
        "nodes with two children": False,
    }
