"""How good the bound and the set are, beside the optimum and beside other methods."""

import time
from statistics import mean

import gcmc_teach as gt
from tests.benchmarks import cpsat, rivals
from tests.benchmarks.harness import header, isolated, row, span
from tests.benchmarks.timed import FAMILIES, instance, timed_solve


def _certified(value, bound):
    return f"{value:.0f}, {(bound - value) / value:.1%}" if value else "none"


def _exact_solvers(graph, weights, name, seconds):
    found = [
        rivals.highs(graph, weights, name, seconds)[:2],
        isolated(cpsat.independent_set, len(graph), list(graph.edges), weights, seconds),
        rivals.highs(graph, weights, name, seconds, triangles=True)[:2],
    ]
    return [_certified(*pair) for pair in found]


def gap(seeds=3):
    header(
        "Best cut and certified gap in equal time, independent set, 60 vertices",
        *("graph", "seed", "time (s)", "`paper`", "HiGHS", "CP-SAT"),
        *("HiGHS with triangles", "local search, eigenvalue bound"),
    )
    for family in FAMILIES:
        for seed in range(seeds):
            given = instance(family, 60, seed, "independent_set")
            ours = timed_solve(*given, relaxation="paper")
            seconds = ours.seconds
            found = _certified(ours.value, ours.bound), *_exact_solvers(*given, seconds)
            simple = rivals.local_search(*given, seconds), rivals.eigenvalue_bound(*given[:2])
            row(family, seed, f"{seconds:.1f}", *found, _certified(*simple))


def patient(seconds=30):
    columns = ("graph", "HiGHS", "CP-SAT", "HiGHS with triangles")
    header(f"The same on seed 0, with {seconds} s for each solver", *columns)
    for family in FAMILIES:
        row(family, *_exact_solvers(*instance(family, 60, 0, "independent_set"), seconds))


def quality(seeds=4):
    header(
        "Share of the optimum, 12, 16 and 20 vertices",
        *("constraint", "instances", "`value`, mean", "`value`, worst"),
        *("Algorithm 1 alone", "derandomised", "`upper_bound`"),
    )
    for name in gt.CONSTRAINTS:
        shares = []
        for family in FAMILIES:
            for size in (12, 16, 20):
                for seed in range(seeds):
                    graph, weights, _ = given = instance(family, size, seed, name)
                    if best := gt.brute_force(*given).value:  # A tree has no triangle.
                        r = gt.solve(*given, progress=False)
                        plain = gt.cut_value(graph, weights, r.rounding.derandomise(r.weights))
                        cuts = r.value, r.expected_value, plain, r.upper_bound
                        shares.append([cut / best for cut in cuts])
        value, *others = zip(*shares, strict=True)
        figures = mean(value), min(value), *map(mean, others)
        row(name, len(shares), *(f"{figure:.4f}" for figure in figures))


def small(seeds=2, patience=10):
    header(
        "Seconds on small trees and 2-trees",
        *("constraint", "vertices", "`solve`", "its gap", "`brute_force`"),
        *("integer program", "with triangles"),
    )
    for name in ("independent_set", "dominating_set"):
        for size in (10, 15, 20):
            cases = [instance(f, size, seed, name) for f in FAMILIES for seed in range(seeds)]
            ours = [timed_solve(*given) for given in cases]
            brute = []
            for given in cases:
                start = time.perf_counter()
                gt.brute_force(*given)
                brute.append(time.perf_counter() - start)
            exact = [[rivals.highs(*c, patience, more)[2] for c in cases] for more in (False, True)]
            row(
                *(name, size, span((run.seconds for run in ours), ".2f")),
                span((run.bound / run.value - 1 for run in ours), ".0%"),
                span(brute, ".2f"),
                *(span(times, ".2f") + "+" * (max(times) >= patience) for times in exact),
            )
