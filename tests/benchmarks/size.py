"""How far the solver reaches, how its parts scale, and how soon it refuses."""

import random
import time
from functools import partial
from statistics import median

import networkx as nx
import numpy as np

import gcmc_teach as gt
from gcmc_teach.decomposition.elimination import min_degree_decomposition
from gcmc_teach.families import make_graph
from tests.benchmarks.harness import header, isolated, row, span
from tests.benchmarks.timed import instance, timed_solve
from tests.reference import FOUR

REACH = [
    ("lean", "tree", 200),
    ("lean", "2-tree", 80),
    ("paper", "tree", 24),
    ("paper", "2-tree", 24),
]
#: LPs just under the default size limit. A star's does not fall into pieces.
AT_THE_LIMIT = [
    ("paper", "star", 700, "independent_set"),
    ("lean", "star", 1380, "independent_set"),
]


def _measure(relaxation, family, size, name, seeds):
    runs = [
        isolated(timed_solve, *instance(family, size, seed, name), relaxation=relaxation)
        for seed in seeds
    ]
    row(
        *(f"`{relaxation}`", f"{family}, {size}", name),
        span((run.columns for run in runs), ","),
        span((run.seconds for run in runs), ".1f"),
        f"{max(run.megabytes for run in runs):,.0f}",
        span((run.bound / run.value - 1 for run in runs), ".0%"),
    )


COLUMNS = ("LP", "graph", "constraint", "columns", "CPU time (s)", "peak (MB)", "gap")


def reach(seeds=1):
    header("Reach", *COLUMNS)
    for relaxation, family, size in REACH:
        for name in FOUR:
            _measure(relaxation, family, size, name, range(seeds))


def limit():
    header("At the default size limit", *COLUMNS)
    for case in AT_THE_LIMIT:
        _measure(*case, seeds=[0])


def _work(size):
    graph, rng = make_graph("2-tree", size), random.Random(0)
    profits = {v: rng.randint(-9, 9) for v in graph}
    for name in FOUR:
        call = partial(gt.maximise_linear, graph, profits, name, progress=False)
        yield f"`maximise_linear`, {name}", call
    for family in ("2-tree", "ladder"):
        tree = min_degree_decomposition(make_graph(family, size))
        yield f"`balance`, {family}", partial(gt.balance, tree)


def _seconds(call, times):
    start = time.process_time()
    for _ in range(times):
        call()
    return (time.process_time() - start) / times


def scaling(rounds=5):
    """Ten small runs take turns with one large one, so that both meet the same machine noise."""
    header("Scaling at width 2", "work", "1,000 vertices (s)", "10,000 vertices (s)", "ratio")
    for (work, small), (_, large) in zip(_work(1_000), _work(10_000), strict=True):
        times = [(_seconds(small, 10), _seconds(large, 1)) for _ in range(rounds)]
        short, long = map(median, zip(*times, strict=True))
        row(work, f"{short:.3f}", f"{long:.2f}", f"{long / short:.1f}")


def refusal():
    header("CPU seconds until `TooLargeError`", "graph", "`solve`")
    wide = {
        "8×8 grid": nx.grid_2d_graph(8, 8),
        "12×12 grid": nx.grid_2d_graph(12, 12),
        "G(200, ½)": nx.gnp_random_graph(200, 0.5, 0),
    }
    for label, graph in wide.items():
        times = []
        for name in ("dominating_set", "connected"):
            start = time.process_time()
            try:
                gt.solve(graph, 1 - np.eye(len(graph)), name, progress=False)
            except gt.TooLargeError:
                times.append(time.process_time() - start)
        row(label, f"{span(times or [0], '.2f')} ({len(times)} of 2 refused)")
