"""`solve_layered` on a grid with every pair weighted 1 to 9: `python -m tests.benchmarks.layered`.

The target is an 8×8 grid at h = 3, under each constraint, in under a minute. Each row is the seed
that took most CPU time, with all other arguments at their defaults.
"""

import argparse
import platform
import time

import networkx as nx

import gcmc_teach as gt
from gcmc_teach.families import random_weights
from tests.benchmarks.harness import row
from tests.reference import FOUR, feasible

HEADER = (
    "constraint",
    "CPU time (s)",
    "wall time (s)",
    "largest LP (columns)",
    "guarantee",
    "best piece's cut",
    "final cut",
    "upper bound",
)


def measure(side, h, constraint, seed):
    """The CPU seconds, wall seconds and result of one solve."""
    grid = nx.grid_2d_graph(side, side)
    weights = random_weights(grid, seed)
    cpu, wall = time.process_time(), time.perf_counter()
    result = gt.solve_layered(grid, weights, constraint, h, progress=False)
    cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
    assert feasible(grid, constraint, result.vertices)
    return cpu, wall, result


def main(arguments=None):
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.layered", description=__doc__)
    parser.add_argument("--side", type=int, default=8)
    parser.add_argument("--classes", type=int, default=3, help="h")
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args(arguments)
    side, h = options.side, options.classes
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}")
    print(f"{side}×{side} grid, h = {h}, slowest of {options.seeds} seeds\n")
    row(*HEADER)
    row("---", *["---:"] * (len(HEADER) - 1))
    for constraint in FOUR:
        runs = [measure(side, h, constraint, seed) for seed in range(options.seeds)]
        cpu, wall, result = max(runs, key=lambda run: run[0])
        largest = max(result.pieces, key=lambda piece: piece.columns)
        row(
            f"`{constraint}`",
            f"{cpu:.1f}",
            f"{wall:.1f}",
            f"{largest.columns:,} ({largest.relaxation})",
            f"{result.guarantee:.3f}",
            f"{max(piece.value for piece in result.pieces):,.0f}",
            f"{result.value:,.0f}",
            f"{result.upper_bound:,.0f}",
        )


if __name__ == "__main__":
    main()
