"""The project's constraints, checks and stand-ins.

Students can read this file, so it holds no dynamic program for a constraint that is dealt. The
checks know a constraint only by its faults, and are tried here on the notebook's worked example.
"""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations

import nbformat
import networkx as nx
import pytest

import gcmc_teach as gt
from gcmc_teach.exercises import bank
from gcmc_teach.exercises.checking import run_check
from gcmc_teach.exercises.sources import load
from gcmc_teach.lessons import project
from gcmc_teach.lessons.project.assembly import rule_for
from gcmc_teach.lessons.project.judge.instances import decomposed
from gcmc_teach.lessons.project.judge.rules import FAMILIES, Loads, Ranks, Remainders
from gcmc_teach.tables import build_tables
from tests.course import text_faults
from tests.exercises.support import NOTEBOOKS, attempt
from tests.reference import all_subsets

DEFINITION, STATES, STEPS = map(
    bank.find, ["project-definition", "project-states", "project-steps"]
)
EXAMPLE = "\n".join(
    cell.source.replace("dominating_", "")
    for cell in nbformat.read(NOTEBOOKS / "project.ipynb", as_version=4).cells
    if cell.source.startswith("def dominat")
)


class Domination(Remainders):
    def faults(self, graph, chosen):
        return ([v] for v in graph if v not in chosen and chosen.isdisjoint(graph[v]))


def for_domination(exercise):
    rule = Domination(False, frozenset(), (0,) * 5, frozenset())
    return replace(exercise, instance=lambda _: {"rule": rule})


def brute_force(rule, graph):
    """The feasible sets, read from the rule's numbers with networkx."""
    total = {
        Remainders: lambda values: sum(values) % 5,
        Loads: lambda values: min(6, sum(values)),
        Ranks: lambda values: min(values) + max(values),
    }[type(rule)]
    links = nx.Graph(graph)
    links.remove_edges_from(e for e in graph.edges if tuple(sorted(v % 5 for v in e)) in rule.loose)
    return {
        frozenset(chosen)
        for chosen in all_subsets(graph)
        if all(
            total([rule.values[v % 5] for v in group]) in rule.allowed
            for group in nx.connected_components(
                links.subgraph(chosen if rule.inside else set(graph) - set(chosen))
            )
        )
    }


def test_a_class_of_100_has_no_two_alike_and_none_much_tighter_than_the_rest():
    graph, rules = gt.families.make_graph("2-tree", 10), [rule_for(k) for k in range(100)]
    sets = [frozenset(s) for s in all_subsets(graph)]
    feasible = [{s for s in sets if rule.allows(graph, s)} for rule in rules]
    assert max(len(a & b) / len(a | b) for a, b in combinations(feasible, 2)) < 0.8
    assert all(0.03 < len(found) / len(sets) < 0.6 for found in feasible)
    assert min(Counter(map(type, rules))[family] for family in FAMILIES) >= 20


@pytest.mark.parametrize("name", range(6))
def test_the_stand_in_has_the_sets_of_brute_force(name):
    graph, tree = decomposed(random.Random(name), 8, width=2, children=2)
    tables = build_tables(graph, project.Program(name).constraint, tree)
    assert tables.feasible_sets() == brute_force(rule_for(name), graph)


def test_the_board_takes_its_own_graphs_whose_vertices_are_letters():
    board = project.board(project.Program("Ada"), size=6)
    graph = nx.cycle_graph("abcdef")
    found = build_tables(graph, board.constraint).feasible_sets()
    wanted = brute_force(rule_for("Ada"), nx.cycle_graph(6))
    assert found == {frozenset("abcdef"[v] for v in chosen) for chosen in wanted}
    assert all(board.constraint.is_feasible(graph, chosen) for chosen in found)


def test_the_stand_in_refuses_a_large_graph_at_once():
    with pytest.raises(gt.TooLargeError, match="needs your own steps"):
        project.Program("Ada").solve(*project.instance(0, size=30))


@pytest.mark.parametrize("exercise", [STATES, STEPS], ids=lambda exercise: exercise.id)
def test_the_worked_example_passes_for_its_own_constraint_and_earns_nothing_for_another(exercise):
    report = attempt(for_domination(exercise), EXAMPLE)
    assert report.passed, report.details()
    assert [attempt(exercise, EXAMPLE, name).share for name in range(5)] == [0] * 5


def test_steps_make_a_constraint_that_the_package_can_solve():
    (step,) = load(STEPS, EXAMPLE)
    mine = project.SteppedConstraint(nx.is_dominating_set, step)
    graph, weights = project.instance(1, size=9)
    tables = [build_tables(graph, rule).feasible_sets() for rule in (mine, "dominating_set")]
    assert tables[0] == tables[1]
    best = gt.brute_force(graph, weights, "dominating_set").value
    assert best - 1e-6 <= (result := gt.solve(graph, weights, mine)).upper_bound <= 2 * result.value


def test_a_slip_at_two_children_earns_the_other_parts_and_shows_a_small_instance():
    report = attempt(
        for_domination(STEPS), EXAMPLE.replace("in child_states:", "in child_states[:1]:")
    )
    assert [mark.passed for mark in report.parts] == [True, True, False]
    assert "Your steps refuse" in report.message and len(report.case["graph"]) <= 4


def test_a_state_that_forgets_too_much_is_shown_two_sets_that_it_confuses():
    source = EXAMPLE.replace("chosen & bag, frozenset(dominated & bag)", "chosen & bag, 0")
    report = attempt(for_domination(STATES), source)
    assert "get the same state" in report.message and len(report.case["second graph"]) == 2


#: It carries all of the graph and the set up to the top, and there asks the definition.
REMEMBERS = """
def step(graph, bag, chosen, child_bags, child_states):
    edges, vertices, inside = set(graph.edges), set(graph), set(chosen)
    for _, memory in child_states:
        if memory is None:
            return chosen, None
        edges, vertices, inside = edges | memory[0], vertices | memory[1], inside | memory[2]
    if len(vertices) > LIMIT:
        return chosen, None
    whole = nx.Graph(list(edges))
    whole.add_nodes_from(vertices)
    if any(v not in inside and inside.isdisjoint(whole[v]) for v in vertices - bag):
        return None
    return chosen, tuple(map(frozenset, (edges, vertices, inside)))

def state_of(graph, bag, chosen):
    return chosen & bag, (frozenset(graph.edges), chosen) if len(graph) <= LIMIT else 0
"""


@pytest.mark.parametrize("exercise", [STATES, STEPS], ids=lambda exercise: exercise.id)
@pytest.mark.parametrize("limit", [1000, 9], ids=["always", "on small graphs"])
def test_a_state_that_remembers_everything_earns_nothing(exercise, limit):
    report = attempt(for_domination(exercise), REMEMBERS.replace("LIMIT", str(limit)))
    assert report.share == 0
    assert limit == 9 or "must not grow" in report.message


@pytest.mark.parametrize("exercise", [STATES, STEPS], ids=lambda exercise: exercise.id)
@pytest.mark.parametrize(
    "call",
    [
        "feasible(graph, chosen)",
        "gt.constraints.get_constraint('dominating_set').is_feasible(graph, chosen)",
        "gt.constraints.get_constraint('connected').root_states(graph, chosen).__next__()",
        "rule.allows(graph, chosen)",
        "stand_in.is_feasible(graph, chosen)",
        "formula.is_feasible(graph, chosen)",
    ],
)
def test_a_call_to_a_definition_earns_nothing_even_in_a_right_answer(exercise, call):
    setup = (
        "import gcmc_teach as gt\nfrom gcmc_teach.lessons import project\n"
        "rule, stand_in = project.rule_for(0), project.Program(0).constraint\n"
        "formula = gt.Formula('connected(S)')\n"
        "def feasible(graph, chosen): return True\n"
    )
    source = setup + EXAMPLE.replace("    return {v for", f"    {call}\n    return {{v for")
    report = attempt(for_domination(exercise), source)
    assert report.share == 0 and "does the job that is set for you" in report.message


def test_the_definition_passes_for_its_owner_alone_and_cannot_be_borrowed():
    def written_for(name):
        rule = rule_for(name)
        total = {Remainders: "sum(x) % 5", Loads: "min(6, sum(x))", Ranks: "min(x) + max(x)"}
        return f"""
            def feasible(graph, chosen):
                side = nx.Graph(graph.subgraph(v for v in graph if (v in chosen) == {rule.inside}))
                loose = {list(map(set, rule.loose))}
                side.remove_edges_from([(u, v) for u, v in side.edges if {{u % 5, v % 5}} in loose])
                groups = ([{rule.values}[v % 5] for v in g] for g in nx.connected_components(side))
                return all({total[type(rule)]} in {set(rule.allowed)} for x in groups)
        """

    assert attempt(DEFINITION, written_for(0), 0).passed
    assert not any(attempt(DEFINITION, written_for(0), other).passed for other in range(1, 10))
    borrowed = "from gcmc_teach.lessons import project\nfeasible = project.rule_for(0).allows"
    assert "does the job" in attempt(DEFINITION, borrowed, 0).message


def test_the_lp_and_the_rounding_are_marked_apart():
    own = bank.find("project-own-parts")
    lp, rounding = (bank.find(name).solution for name in ("lp-build", "rounding-run"))
    assert attempt(own, f"{lp}\n{rounding}", 0).passed
    for source in (f"{lp}\ndraw_set = ...", f"{rounding}\ndef build_lp(*_): return None, None"):
        assert attempt(own, source, 0).share == 0.5
    fetched = [bank.reference("lp-build"), bank.reference("rounding-run")]
    assert run_check(own, fetched, 0).share == 0


def test_a_part_that_fails_is_replaced_and_one_that_passes_is_used():
    calls = []
    (draw_set,) = load(bank.find("rounding-run"), bank.find("rounding-run").solution)
    mine = project.Program("Ada")
    taken = mine.take(
        step=load(STEPS, EXAMPLE)[0],
        build_lp=...,
        draw_set=lambda *arguments: calls.append(1) or draw_set(*arguments),
    )
    assert [bool(why) for why in taken.reasons.values()] == [True, True, False]
    calls.clear()
    graph, weights = project.instance(0, size=8)
    runs = mine.draw(mine.solve(graph, weights), 5)
    assert len(calls) == 5 and set(runs) <= brute_force(rule_for("Ada"), graph)


def test_the_measurements_keep_to_the_theorem():
    survey = [project.Program("Ada").measure(seed) for seed in range(4)]
    for seed, found in enumerate(survey):
        graph, weights = project.instance(seed)
        sets = brute_force(rule_for("Ada"), graph)
        assert found.optimum == max(gt.cut_value(graph, weights, s) for s in sets)
        assert found.optimum - 1e-6 <= found.bound <= 2 * found.optimum
        assert all(
            chance >= z / 2 - 1e-9 and least >= 0.5 - 1e-9 for z, chance, least in found.pairs
        )
    assert any(found.bound > found.optimum + 0.1 for found in survey)
    assert text_faults(project.survey_figure(survey)) == []


def test_compare_shows_the_call_at_which_a_step_goes_wrong(capsys):
    (state_of,) = load(STATES, EXAMPLE)
    project.compare(state_of, *load(STEPS, EXAMPLE.replace("dominated |= reported", "pass")))
    assert "child_states" in capsys.readouterr().out


def test_the_empty_set_is_named_as_in_the_lessons():
    report = attempt(for_domination(STEPS), EXAMPLE.replace("if leaving - dominated:", "if False:"))
    assert "accept the set ∅," in report.message
