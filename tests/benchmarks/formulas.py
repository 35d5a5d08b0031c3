"""Compiling and solving formulas: `python -m tests.benchmarks.formulas`.

The targets: 1 s to compile at 60 vertices and 5 s at 1,000; then no slower than the built-in
constraint; and `solve` under domination three times as fast as ea7a462, which git must have.
"""

import json
import subprocess
import sys
import tempfile
import time
from statistics import geometric_mean

import gcmc_teach as gt
from gcmc_teach.certified.narrow import narrow_decomposition
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.tables import build_tables
from tests.benchmarks.harness import header, row, span
from tests.kernels import ROOT
from tests.logic.test_formula import BOTH, MANUAL, RESTATED
from tests.promises.release import released_package

FAMILIES = ("tree", "2-tree")
FORMULAS = {**RESTATED, "both connected": BOTH, "within two steps": MANUAL[2]}
_DOMINATION = """
import json, sys, time
import gcmc_teach as gt
from gcmc_teach.families import make_graph, random_weights
graph = make_graph(sys.argv[1], int(sys.argv[2]), 1)
start = time.process_time()
result = gt.solve(graph, random_weights(graph), "dominating_set", relaxation=sys.argv[3])
print(json.dumps([time.process_time() - start, result.upper_bound]))
"""


def seconds(function, *arguments, **options):
    start = time.process_time()
    function(*arguments, **options)
    return time.process_time() - start


def compiling():
    header("CPU seconds to compile, and to fill the tables", "graph", "decomposition", *FORMULAS)
    for size in (60, 1000):
        for family in FAMILIES:
            graph = make_graph(family, size, 1)
            for name, find in (("narrow", narrow_decomposition), ("shallow", gt.decompose)):
                tree = find(graph)
                times = (
                    seconds(build_tables, graph, gt.Formula(f), tree) for f in FORMULAS.values()
                )
                row(f"{family}, {size}", name, *(f"{spent:.2f}" for spent in times))


def solving():
    header("A compiled formula's time over the built-in's", "solver", *RESTATED)
    for solver, size in ((gt.solve, 36), (gt.solve_certified, 50)):
        ratios = {name: [] for name in RESTATED}
        for graph in (make_graph(family, size, seed) for family in FAMILIES for seed in (1, 2)):
            for name, text in RESTATED.items():
                weights, rule = random_weights(graph), gt.Formula(text)
                solver(graph, weights, rule)  # This compiles it.
                own, built_in = (seconds(solver, graph, weights, r) for r in (rule, name))
                ratios[name].append(own / built_in)
        row(solver.__name__, *(f"{geometric_mean(found):.2f}" for found in ratios.values()))


def domination():
    header("Domination beside ea7a462", "LP", "family", "sizes", "times as fast", "bound's ratio")
    with tempfile.TemporaryDirectory() as old:
        released_package(old, "ea7a462")
        for relaxation, sizes in (("paper", (20, 24)), ("lean", (24, 36, 48))):
            for family in FAMILIES:
                gains, bounds = [], []
                for size in sizes:
                    command = [sys.executable, "-c", _DOMINATION, family, str(size), relaxation]
                    before, after = (
                        json.loads(subprocess.check_output(command, cwd=at)) for at in (old, ROOT)
                    )
                    gains.append(before[0] / after[0])
                    bounds.append(after[1] / before[1])
                row(relaxation, family, span(sizes, "d"), span(gains, ".1f"), span(bounds, ".3f"))


if __name__ == "__main__":
    compiling()
    solving()
    domination()
