"""`solve_submodular`, against brute force and against its LP written out in full."""

import dataclasses
import math
import random
import subprocess
import sys
from collections import defaultdict
from itertools import product

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

import gcmc_teach as gt
from gcmc_teach.families import make_graph
from gcmc_teach.lp.histories import list_histories
from gcmc_teach.rounding import Rounding
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.submodular import coverage, pipeline
from gcmc_teach.submodular.events import plan_routes
from gcmc_teach.submodular.expectation import TermDistribution
from gcmc_teach.submodular.program import build_program, count_columns
from gcmc_teach.submodular.terms import tabulate
from gcmc_teach.tables import build_tables
from gcmc_teach.tables.arrays import make_steps
from tests import reference

QUIET = Progress(False)


def random_terms(graph, seed, count, most=5):
    """Coverage, square roots, budgets and best-of, some with a value on the empty set."""
    rng, terms = random.Random(seed), []
    for _ in range(count):
        vertices = rng.sample(list(graph), min(len(graph), rng.randint(1, most)))
        w = {v: rng.randint(1, 9) for v in vertices}
        functions = [
            coverage(vertices, rng.randint(1, 9))[1],
            lambda s, w=w: 1 + math.sqrt(sum(w[v] for v in s)),
            lambda s, w=w: min(9, sum(w[v] for v in s)),
            lambda s, w=w: max((w[v] for v in s), default=0),
        ]
        terms.append((vertices, rng.choice(functions)))
    return terms


def total(terms, chosen):
    return sum(function(chosen & frozenset(vertices)) for vertices, function in terms)


def law_of_algorithm_1(rounding):
    """Every run of Algorithm 1, multiplied out by equation (10) from the y of each history."""
    tables = rounding.histories.tables
    tree = tables.decomposition
    runs = rounding.distribution(tree.root)
    for node in tree.nodes:
        if tree.children[node]:
            histories, longer = rounding.distribution(tree.children[node][0]), []
            for run, chance in runs:
                fits = [(h, y) for h, y in histories if all(run.get(i, h[i]) == h[i] for i in h)]
                longer += [(run | h, chance * y / sum(y for _, y in fits)) for h, y in fits]
            runs = longer
    law = defaultdict(float)
    for run, chance in runs:
        law[frozenset().union(*map(tables.constraint.chosen, run.values()))] += chance
    return law


def splitting_depth(tree, vertices, nodes=None):
    """The most splits of a term on one path down the tree."""
    nodes = nodes or (tree.root,)
    left = set(vertices).difference(*(tree.bags[i] for i in nodes))
    parts = {i: left & tree.vertices_below(i) for i in nodes}
    depths = [splitting_depth(tree, part, tree.children[i]) for i, part in parts.items() if part]
    return max(depths, default=0) + (len(depths) == 2)


def literal_bound(tables, terms):
    """The LP with a variable for every history and every pair of subsets, none left out."""
    tree, entries, rows, cost = tables.decomposition, [(0, 0, 1)], [1], [0]

    def variable():
        cost.append(0)
        return len(cost) - 1

    def equate(these, those):
        entries.extend([(len(rows), k, 1) for k in these] + [(len(rows), k, -1) for k in those])
        rows.append(0)

    def grow(nodes, options, above):
        found = []
        for states in options:
            y, sides = variable(), []
            for i, state in zip(nodes, states, strict=True):
                if tree.children[i]:
                    sides.append(grow(tree.children[i], tables.combinations[i][state], y))
            found.append((y, frozenset().union(*map(tables.constraint.chosen, states)), sides))
        equate([y for y, _, _ in found], [above])
        return found

    def events(histories, vertices):
        found = defaultdict(list)
        for y, chosen, sides in histories:
            below = [events(side, vertices) for side in sides] or [{frozenset(): [y]}]
            x = {parts: variable() for parts in product(*below)}
            for k, side in enumerate(below):
                for part, columns in side.items():
                    equate([x[parts] for parts in x if parts[k] == part], columns)
            for parts, column in x.items():
                found[(chosen & vertices).union(*parts)].append(column)
        return found

    top = grow((tree.root,), [(state,) for state in tables.states[tree.root]], 0)
    for vertices, function in terms:
        for chosen, columns in events(top, frozenset(vertices)).items():
            for column in columns:
                cost[column] -= function(chosen)
    row, column, value = zip(*entries, strict=True)
    return -linprog(cost, A_eq=sparse.coo_array((value, (row, column))), b_eq=rows).fun


def pairs_instance(seed, edges=5, count=30, most=4):
    """Disjoint edges and many short terms: under independence the LP is often fractional."""
    graph = nx.Graph((k, k + 1) for k in range(0, 2 * edges, 2))
    rng, terms = random.Random(seed), random_terms(graph, seed, count // 5, most)
    while len(terms) < count:
        terms.append(coverage(rng.sample(list(graph), rng.randint(2, 4)), rng.randint(5, 20)))
    return graph, terms


def check_against_brute_force(graph, terms, name, **options):
    feasible = reference.feasible_sets(graph, name)
    if not feasible:
        with pytest.raises(gt.InputError, match="no feasible set"):
            gt.solve_submodular(graph, terms, name, **options)
        return None
    result = gt.solve_submodular(graph, terms, name, **options)
    assert result.vertices in feasible
    assert result.value == pytest.approx(total(terms, result.vertices))
    assert result.expected_value - 1e-7 <= result.value <= result.upper_bound
    assert max(total(terms, chosen) for chosen in feasible) <= result.upper_bound + 1e-9
    assert sum(result.lp_values) == pytest.approx(result.upper_bound)
    law = law_of_algorithm_1(result.rounding)
    assert set(law) <= feasible
    tree = result.rounding.histories.tables.decomposition
    for term, lp, mean in zip(terms, result.lp_values, result.expected_values, strict=True):
        assert mean == pytest.approx(sum(p * total([term], chosen) for chosen, p in law.items()))
        depth = splitting_depth(tree, term[0])
        assert depth < max(len(term[0]), 1)
        assert mean >= lp * (0.75 if len(term[0]) == 2 else 1 / (depth + 1)) - 1e-7
        assert depth or mean == pytest.approx(lp)
    return result


@pytest.mark.parametrize("name", gt.CONSTRAINTS)
def test_small_graphs_agree_with_brute_force(name):
    for seed in range(14):
        graph, _ = reference.random_instance(seed, directed=name == "precedence")
        tree = gt.balance(gt.decompose(graph)) if seed % 3 == 0 else None
        check_against_brute_force(graph, random_terms(graph, seed, 8), name, decomposition=tree)


def test_fractional_optima_agree_with_brute_force_and_with_sampling():
    fractional = 0
    for seed in range(10):
        graph, terms = pairs_instance(seed)
        result = check_against_brute_force(graph, terms, "independent_set")
        if result.expected_value < result.upper_bound - 1e-6:
            fractional += 1
            values = [total(terms, chosen) for chosen in result.sample(1000, seed)]
            error = np.std(values) / math.sqrt(len(values))
            assert abs(np.mean(values) - result.expected_value) <= 4 * error + 1e-9
    assert fractional >= 5


def test_the_bound_is_that_of_the_lp_written_out_in_full():
    instances = [(*pairs_instance(seed, 5, 30, 5), "independent_set") for seed in range(4)]
    for seed, name in enumerate(["independent_set", "connected", "dominating_set"]):
        graph = nx.disjoint_union(make_graph("tree", 4, seed), nx.star_graph(3))
        instances.append((graph, random_terms(graph, seed, 8), name))
    gaps = []
    for graph, terms, name in instances:
        result = gt.solve_submodular(graph, terms, name)
        assert result.upper_bound == pytest.approx(literal_bound(build_tables(graph, name), terms))
        gaps.append(result.upper_bound - result.value)
    assert max(gaps) > 0.1


@pytest.mark.parametrize("name", reference.FOUR)
@pytest.mark.parametrize("family", ["tree", "2-tree", "star"])
def test_expectation_derandomisation_and_size_for_any_flows(name, family):
    """Optima are often integral, so here every history gets a random probability."""
    for seed in range(3):
        graph = make_graph(family, 8, seed)
        terms = random_terms(graph, seed, 10, most=6)
        tables = build_tables(graph, name)
        steps = make_steps(tables)
        histories, rng = list_histories(tables, steps), np.random.default_rng(seed)
        rounding = Rounding.from_flows(histories, [rng.random(len(o)) for o in histories.option])
        routes = plan_routes(steps, tabulate(graph, terms, math.inf, QUIET))
        expectation, law = TermDistribution(rounding, routes, QUIET), law_of_algorithm_1(rounding)
        means = [sum(p * total([term], chosen) for chosen, p in law.items()) for term in terms]
        assert expectation.term_values() == pytest.approx(means)
        chosen = frozenset(np.flatnonzero(expectation.derandomise()).tolist())
        assert chosen in law and total(terms, chosen) >= sum(means)
        built = build_program(histories, routes, QUIET).program
        assert count_columns(steps, routes, math.inf, QUIET) == built.columns


def test_derandomising_takes_the_best_draw_at_every_step():
    for seed in range(8):
        graph, terms = pairs_instance(seed, 4, 12)
        tables = build_tables(graph, "independent_set")
        tree, steps = tables.decomposition, make_steps(tables)
        histories, rng = list_histories(tables, steps), np.random.default_rng(seed)
        rounding = Rounding.from_flows(histories, [rng.random(len(o)) for o in histories.option])
        routes = plan_routes(steps, tabulate(graph, terms, math.inf, QUIET))
        found = set(
            np.flatnonzero(TermDistribution(rounding, routes, QUIET).derandomise()).tolist()
        )
        law = law_of_algorithm_1(rounding)
        for step in steps:
            seen = frozenset().union(*(tree.bags[i] for i in step.drawn))
            draws = defaultdict(dict)
            for chosen, p in law.items():
                draws[chosen & seen][chosen] = p
            means = {
                draw: sum(p * total(terms, s) for s, p in rest.items()) / sum(rest.values())
                for draw, rest in draws.items()
            }
            assert means[seen & found] == pytest.approx(max(means.values()))
            law = draws[seen & found]


def test_an_lp_solved_in_pieces_agrees_with_pulp():
    graph = make_graph("2-tree", 22, 1)
    terms = random_terms(graph, 1, 130)
    whole = gt.solve_submodular(graph, terms, "independent_set", solver="pulp")
    with pytest.raises(gt.TooLargeError):
        gt.solve_submodular(graph, terms, "independent_set", size_limit=1500)
    result = gt.solve_submodular(graph, terms, "independent_set")
    assert result.upper_bound == pytest.approx(whole.upper_bound)


def test_forced_vertices_are_obeyed():
    graph, terms = pairs_instance(0)
    result = gt.solve_submodular(graph, terms, "independent_set", forced_in=[0], forced_out=[2, 3])
    allowed = [s for s in reference.feasible_sets(graph, "independent_set") if s & {0, 2, 3} == {0}]
    assert {result.vertices, *result.sample(50)} <= set(allowed)
    assert result.upper_bound >= max(total(terms, chosen) for chosen in allowed) - 1e-9


@pytest.mark.parametrize("factor", [1e-12, 1e12])
def test_the_unit_does_not_matter(factor):
    graph, terms = pairs_instance(1)
    scaled = [(vertices, lambda s, f=f: factor * f(s)) for vertices, f in terms]
    plain, result = (gt.solve_submodular(graph, t, "independent_set") for t in (terms, scaled))
    assert result.upper_bound / factor == pytest.approx(plain.upper_bound)


def test_no_terms_constant_terms_and_iterators():
    path = nx.path_graph("abc")
    assert gt.solve_submodular(path, [], "connected").upper_bound == 0
    terms = [((), lambda _: 2), coverage([]), coverage(iter("aab"), 3), ["c", bool]]
    for _ in range(2):
        result = gt.solve_submodular(path, iter(terms), "independent_set")
        assert (result.vertices, result.expected_values) == ({"a", "c"}, (2, 0, 3, 1))


def test_the_result_is_frozen_and_shows_itself():
    result = gt.solve_submodular(nx.path_graph(["<a>"]), [coverage(["<a>"], 2)], "connected")
    assert "{<a>}" in repr(result) and "{&lt;a&gt;}" in result._repr_html_()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.value = 3


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ([("ab", lambda s: len(s) - 1)], "terms[0] is negative: it is -1 on {}"),
        ([("ab", lambda s: len(s) % 2)], "not monotone: it is 1 on {'b'} but 0 on {'a', 'b'}"),
        (
            [coverage("a"), ("abc", lambda s: len(s) + (len(s) == 3))],
            "terms[1] is not submodular: 'a' adds 1 to {'c'} but 2 to the larger set {'b', 'c'}",
        ),
        ([("a", lambda s: math.nan)], "is nan on {}, not a finite number"),
        ([("a", lambda s: math.inf if s else 0)], "is inf on {'a'}"),
        ([("a", lambda s: None)], "is None on {}"),
        ([("a", max)], "fails on {} with ValueError"),
        ([coverage("a", 1e308)] * 2, "too large to add up"),
        ([coverage("aZ")], "unknown vertex 'Z' in terms[0]"),
        ([coverage(7)], "terms[0] must be a collection of vertices"),
        ([("ab", 3)], "terms[0] must be a pair (vertices, function)"),
        (coverage("ab"), "write [term]"),
        ({("a", "b"): 1}, "not a dict"),
        (None, "not a NoneType"),
    ],
)
def test_bad_terms_are_refused_with_the_cause(terms, cause):
    with pytest.raises(gt.InputError) as caught:
        gt.solve_submodular(nx.path_graph("abc"), terms, "independent_set")
    assert cause in str(caught.value)


@pytest.mark.parametrize("weight", [-1, math.nan, math.inf, 10**400, "3", None])
def test_coverage_refuses_a_bad_weight(weight):
    with pytest.raises(gt.InputError, match="weight of a term"):
        coverage("ab", weight)


def test_rounding_error_in_a_linear_term_is_not_a_fault():
    terms = [(range(6), lambda s: sum(0.1 * (v + 1) for v in s))]
    assert gt.solve_submodular(nx.empty_graph(6), terms, "vertex_cover").value == pytest.approx(2.1)


def test_a_constraint_whose_tables_are_wrong_is_caught():
    class Careless(type(gt.constraints.get_constraint("independent_set"))):
        def is_feasible(self, graph, vertices):
            return not vertices

    with pytest.raises(gt.InputError, match="is_feasible rejects"):
        gt.solve_submodular(nx.path_graph("ab"), [coverage("a")], Careless())


def test_what_is_too_large_is_refused_before_it_is_built(monkeypatch):
    monkeypatch.setattr(pipeline, "list_histories", None)
    graph, terms = pairs_instance(0)
    with pytest.raises(gt.TooLargeError, match="columns"):
        gt.solve_submodular(graph, terms, "independent_set", size_limit=100)
    with pytest.raises(gt.TooLargeError, match="entries"):
        gt.solve_submodular(graph, [coverage([0])] * 600, "independent_set", size_limit=100)
    path = nx.path_graph(60)
    deep = gt.TreeDecomposition({k: (k, k + 1) for k in range(59)}, {k: [k + 1] for k in range(58)})
    with pytest.raises(gt.TooLargeError, match="histories"):
        gt.solve_submodular(path, terms, "independent_set", decomposition=deep)
    with pytest.raises(gt.TooLargeError, match="vertices. Try a sparser graph"):
        gt.solve_submodular(nx.complete_graph(30), terms, "connected")
    with pytest.raises(gt.TooLargeError, match="largest has 60 vertices"):
        gt.solve_submodular(path, [coverage(path)], "independent_set")


def test_a_time_limit_gives_no_bound_and_progress_is_shown(capsys):
    graph, terms = pairs_instance(0)
    with pytest.raises(gt.SolverError, match="time limit.*smaller terms"):
        gt.solve_submodular(graph, terms, "independent_set", time_limit=1e-9)
    gt.solve_submodular(graph, terms, "independent_set", progress=True)
    assert "checking term 1 of 30" in capsys.readouterr().err


def test_the_hash_seed_does_not_matter():
    script = """
import networkx as nx
from itertools import combinations
from gcmc_teach.submodular import coverage, solve_submodular
graph = nx.Graph(["ab", "cd", "ef", "gh"])
terms = [coverage(set(pair)) for pair in combinations(graph, 2)]
result = solve_submodular(graph, terms, "independent_set")
print(result, result.expected_values, [sorted(s) for s in result.sample(5)])
"""

    def run(seed):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("PYTHONHASHSEED", seed)
            return subprocess.check_output([sys.executable, "-c", script])

    assert run("1") == run("2")
