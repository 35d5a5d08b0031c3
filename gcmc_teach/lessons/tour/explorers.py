"""The explorers of lesson 00."""

from dataclasses import dataclass

from gcmc_teach.exact import Optimum, brute_force
from gcmc_teach.explorer import INTEGRAL_NOTE, Explorer, Slider, instance_controls
from gcmc_teach.explorer.optimal_solution import chances, solve_random
from gcmc_teach.explorer.scene import Scene
from gcmc_teach.explorer.views.charts import Bar, bars_view
from gcmc_teach.explorer.views.graph import graph_view
from gcmc_teach.instance import cut_value
from gcmc_teach.result import Result

_RUNS = 20


@dataclass(frozen=True)
class _Tour:
    result: Result
    optimum: Optimum


def _solve(family: str, constraint: str, size: int, seed: int) -> _Tour:
    result = solve_random(family, constraint, size, seed)
    return _Tour(result, brute_force(result.graph, result.weights, constraint))


def _draw(solved: _Tour, run: int) -> Scene:
    result, graph = solved.result, solved.result.graph
    (chosen,) = result.sample(1, seed=run)
    share = result.expected_value / result.upper_bound
    note = f"On average Algorithm 1 cuts {share:.0%} of the bound here. The theorem promises 50%."
    scene = Scene(INTEGRAL_NOTE if result.is_integral else note)
    scene.button("Round again", {"run": run % _RUNS + 1})
    left, middle, right = scene.band([4, 4, 3], 250)
    title = "The LP's optimum: Pr[v ∈ S]"
    graph_view(left, graph, title=title, probabilities=chances(result.rounding))
    graph_view(middle, graph, chosen, title=f"The set that run {run} draws")
    bars = [
        Bar("this run", cut_value(graph, result.weights, chosen), "sampled"),
        Bar("Algorithm 1, on average", result.expected_value, "exact"),
        Bar("the optimum", solved.optimum.value, "muted"),
        Bar("the LP's bound", result.upper_bound, "lp"),
    ]
    bars_view(right, bars, title="Weight cut", mark=("half the bound", result.upper_bound / 2))
    return scene


def explorer() -> Explorer:
    """A random instance, its LP's optimum, one run of the rounding, and the best set's cut."""
    controls = [*instance_controls(size=12, sizes=(4, 14)), Slider("run", 1, _RUNS)]
    return Explorer("The whole algorithm", controls, _draw, _solve)
