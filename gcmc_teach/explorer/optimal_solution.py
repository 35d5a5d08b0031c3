"""What the explorers of an optimal LP solution share: the instance, and its pairs as dots."""

from collections.abc import Callable
from itertools import combinations

from gcmc_teach.explorer.scene import Point, Sheet, Touch
from gcmc_teach.explorer.views.charts import dot
from gcmc_teach.explorer.views.tags import pair_tag, vertex_tag
from gcmc_teach.families import make_graph, random_weights
from gcmc_teach.instance import Floats, Vertex
from gcmc_teach.pipeline import solve
from gcmc_teach.result import Result
from gcmc_teach.rounding import Rounding


def solve_random(family: str, constraint: str, size: int, seed: int) -> Result:
    """The `paper` LP's optimum for a graph of the family, with every pair weighted 1 to 9."""
    graph = make_graph(family, size, seed)
    weights = random_weights(graph, seed)
    return solve(graph, weights, constraint, relaxation="paper", progress=False)


def chances(rounding: Rounding) -> dict[Vertex, float]:
    """Pr[v ∈ S] for each vertex."""
    graph = rounding.histories.tables.graph
    return dict(zip(graph, rounding.inclusion_probabilities.tolist(), strict=True))


def pair_dots(
    sheet: Sheet,
    place: Callable[[float, float], Point],
    across: Floats,
    up: Floats,
    kind: str,
    touch: Callable[[int, int], Touch],
) -> None:
    """A dot for each pair of the vertices 0, 1, 2, …, from its entries in two matrices."""
    for u, v in combinations(range(len(across)), 2):
        lit: Touch = {"key": f"{kind} {u} {v}", "tags": [pair_tag(u, v)]}
        lit["points"] = [pair_tag(u, v), vertex_tag(u), vertex_tag(v)]
        dot(sheet, place(across[u, v], up[u, v]), kind, 8, **(lit | touch(u, v)))
