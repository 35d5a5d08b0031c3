"""One LP through HiGHS and PuLP, in pieces and whole, and solves that must not give a bound."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import highspy
import numpy as np
import pulp
import pytest

import gcmc_teach as gt
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.lp import pulp_runs, solvers
from gcmc_teach.runtime.progress import Progress
from tests import reference


def instance(family="star", size=9, name="independent_set"):
    graph = make_graph(family, size)
    return graph, random_weights(graph), name


@pytest.mark.parametrize("relaxation", ["paper", "lean"])
@pytest.mark.parametrize("name", reference.FOUR)
def test_every_solver_gives_the_same_bound(relaxation, name):
    given = instance("tree", 10, name)
    bound = gt.solve(*given, relaxation=relaxation).upper_bound
    for solver in ("pulp", pulp.HiGHS(msg=False)):
        result = gt.solve(*given, relaxation=relaxation, solver=solver)
        assert result.upper_bound == pytest.approx(bound)
        assert all(reference.feasible(given[0], name, found) for found in result.sample(20))


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_the_lp_prints_and_survives_a_file(tmp_path, ending):
    problem = gt.build_lp(*instance()).to_pulp()
    assert "MAXIMIZE" in str(problem) and "y_1" in str(problem)
    path = str(tmp_path / f"cut.{ending}")
    problem.writeLP(path) if ending == "lp" else problem.writeMPS(path, with_objsense=True)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(path)
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(gt.solve(*instance()).upper_bound)


@pytest.mark.parametrize(
    ("family", "size", "name", "relaxation"),
    [
        ("tree", 13, "dominating_set", "paper"),
        ("2-tree", 18, "connected", "paper"),
        ("2-tree", 22, "dominating_set", "lean"),
        ("tree", 40, "independent_set", "lean"),
    ],
)
def test_the_best_piece_is_as_good_as_the_whole(family, size, name, relaxation):
    result = gt.solve(*instance(family, size, name), relaxation=relaxation)
    assert result.program.columns > 1500
    (whole,) = solvers.solve_with_highs([result.program], Progress(False))
    assert result.upper_bound == pytest.approx(whole.bound)
    assert np.nansum(result.weights * result.z) / 2 == pytest.approx(whole.bound)


def test_an_interior_point_rounds_as_well_as_a_vertex(monkeypatch):
    graph, weights, name = instance("tree", 14, "connected")
    bound = gt.solve(graph, weights, name).upper_bound
    monkeypatch.setattr(solvers, "SIMPLEX_COLUMNS", 0)
    monkeypatch.setattr(solvers, "CROSSOVER_COLUMNS", 0)
    result = gt.solve(graph, weights, name)
    assert bound - 1e-9 <= result.upper_bound == pytest.approx(bound)
    assert all(reference.feasible(graph, name, found) for found in result.sample(200))
    assert all(result.cut_probability(*p) >= result.lp_cut(*p) / 2 - 1e-6 for p in weights)


def test_any_prices_prove_a_bound():
    result = gt.solve(*instance(), relaxation="lean")
    for prices in np.random.default_rng(0).normal(size=(50, result.program.rows)):
        assert solvers.dual_bound(result.program, 30 * prices)[0] >= result.upper_bound


def test_highs_stopped_early_gives_no_bound(monkeypatch):
    class Impatient(highspy.Highs):
        def run(self):
            for limit in ("simplex_iteration_limit", "ipm_iteration_limit"):
                self.setOptionValue(limit, 2)
            return super().run()

    monkeypatch.setattr(highspy, "Highs", Impatient)
    with pytest.raises(gt.SolverError, match="no bound"):
        gt.solve(*instance("tree", 14, "dominating_set"))


@pytest.mark.parametrize("option", [{"timeLimit": 1e-9}, {"simplex_iteration_limit": 3}])
def test_pulp_stopped_early_gives_no_bound(option):
    with pytest.raises(gt.SolverError, match="no bound"):
        gt.solve(*instance("tree", 12, "dominating_set"), solver=pulp.HiGHS(msg=False, **option))


def test_an_integer_program_stopped_early_is_no_optimum():
    with pytest.raises(gt.SolverError, match="without proving"):
        gt.solve_exact(*instance("tree", 30), solver=pulp.HiGHS(msg=False, timeLimit=0.2))


@pytest.mark.parametrize("method", [gt.solve, gt.solve_exact])
def test_a_solver_class_is_told_from_a_solver(method):
    with pytest.raises(gt.InputError, match=r"the class HiGHS; pass an object"):
        method(*instance(), solver=pulp.HiGHS)


@pytest.mark.parametrize("solver", ["highs", "pulp", pulp.HiGHS(msg=False)])
def test_highs_starts_threads_by_the_quota(monkeypatch, solver):
    asked = []

    class Watched(highspy.Highs):
        def run(self):
            asked.append(self.getOptions().threads)
            return super().run()

    monkeypatch.setattr(highspy, "Highs", Watched)
    monkeypatch.setattr(pulp_runs, "usable_cores", lambda: 1)
    gt.solve(*instance(), solver=solver)
    gt.solve_exact(*instance(size=4), solver=solver)
    assert set(asked) == {1} and getattr(solver, "threads", None) is None


def test_the_users_own_highs_keeps_its_threads():
    def own_solve():
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 3)
        highs.addVar(0, 1)
        return highs.run()

    def both():
        return own_solve(), gt.solve(*instance()).value, own_solve()

    with ThreadPoolExecutor(1) as pool:
        fine = highspy.HighsStatus.kOk
        assert pool.submit(both).result() == (fine, reference.optimum(*instance()), fine)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", reference.FOUR)
@pytest.mark.parametrize("factor", [1e-200, 1e200, 1e290])
def test_weights_of_any_magnitude(name, factor):
    graph, weights, _ = instance("2-tree", 9)
    scaled, best = (
        {p: w * factor for p, w in weights.items()},
        reference.optimum(graph, weights, name),
    )
    for relaxation in ("paper", "lean"):
        result = gt.solve(graph, scaled, name, relaxation=relaxation)
        assert reference.cut(weights, result.vertices) == best
        assert result.upper_bound / factor >= best * (1 - 1e-12)


@pytest.mark.parametrize("heavy", [1e10, 1e15, 1e18, 1e200])
def test_a_huge_weight_that_cannot_be_cut_gives_no_false_bound(heavy):
    for seed in range(4):
        graph = make_graph("tree", 9, seed)
        weights = random_weights(graph, seed) | {(0, 1): heavy}
        sets = [s for s in reference.feasible_sets(graph, "dominating_set") if {0, 1} <= set(s)]
        try:
            result = gt.solve(graph, weights, "dominating_set", forced_in=[0, 1])
        except gt.SolverError as error:
            assert heavy > 1e10 and "orders of magnitude" in str(error)
        else:
            assert result.upper_bound >= max(reference.cut(weights, s) for s in sets)


def test_a_wide_gap_says_what_would_narrow_it():
    given = instance("tree", 20, "independent_set")
    size = gt.lp_size(*given)
    lean, paper = gt.solve(*given, size_limit=size.paper - 1), gt.solve(*given)
    assert lean.relaxation == "lean" and lean.gap > 0.1 > paper.gap
    assert f'relaxation="paper" ({size.paper:,} columns), or solve_certified' in repr(lean)
    assert "solve_certified" in lean._repr_html_()
    assert paper.advice == "" and "narrow" not in repr(paper)
    wide = gt.solve(*instance("tree", 20, "connected"))
    assert wide.relaxation == "paper" and wide.gap > 0.1 and "solve_certified" in wide.advice
    large = replace(lean, _size=replace(size, paper=10**7))
    assert "solve_certified" in large.advice and "relaxation=" not in large.advice


def test_a_missing_solver_is_named():
    with pytest.raises(gt.SolverError, match="PuLP's solver failed"):
        gt.solve(*instance(), solver=pulp.GLPK_CMD(path="no-such-solver", msg=False))


@pytest.mark.parametrize("name", reference.FOUR)
@pytest.mark.parametrize("family", ["star", "2-tree"])
@pytest.mark.parametrize(("relaxation", "method"), [("lean", "dual"), ("paper", "ipx")])
def test_the_methods_that_save_memory_give_the_same_bound(
    monkeypatch, name, family, relaxation, method
):
    graph, weights, _ = instance(family, 11)
    usual = gt.solve(graph, weights, name, relaxation=relaxation)
    monkeypatch.setattr(solvers, "SIMPLEX_COLUMNS", 0)
    monkeypatch.setattr(solvers, "SOLVER_MEMORY", 0)
    assert solvers._methods(usual.program)[0] == method
    monkeypatch.setattr(solvers, "_methods", lambda _: [method])  # with nothing to fall back on
    result = gt.solve(graph, weights, name, relaxation=relaxation)
    assert result.upper_bound == pytest.approx(usual.upper_bound)
    assert all(reference.feasible(graph, name, found) for found in result.sample(50))
    assert result.expected_value >= result.upper_bound / 2
