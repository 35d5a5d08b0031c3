"""What `solve_submodular` returns."""

import math
from dataclasses import dataclass

from gcmc_teach.instance import Vertex
from gcmc_teach.result import html_summary, plain_summary, show_set
from gcmc_teach.rounding import Rounding
from gcmc_teach.runtime.digits import upper_bound_text, value_text


@dataclass(frozen=True, eq=False, repr=False)
class SubmodularResult:
    """A feasible set that is worth at least `expected_value`, and a proven upper bound."""

    #: The best feasible set found, and the sum of the terms on it.
    vertices: frozenset[Vertex]
    value: float
    #: The LP's value: no feasible set is worth more.
    upper_bound: float
    #: For each term, in the order given: its value in the LP, and its exact expectation.
    lp_values: tuple[float, ...]
    expected_values: tuple[float, ...]
    #: Algorithm 1 on the LP's solution.
    rounding: Rounding

    @property
    def expected_value(self) -> float:
        """The exact expected total of Algorithm 1."""
        return math.fsum(self.expected_values)

    def sample(self, count: int, seed: int = 0) -> list[frozenset[Vertex]]:
        """`count` sets drawn by Algorithm 1."""
        return self.rounding.sample(count, seed)

    def _summary(self) -> tuple[str, dict[str, str]]:
        tables = self.rounding.histories.tables
        return f"SubmodularResult ({tables.constraint.name})", {
            "set": show_set(tables.graph, self.vertices),
            "its value": value_text(self.value),
            "Algorithm 1's mean": f"{self.expected_value:.6g}",
            "upper bound": upper_bound_text(self.upper_bound),
        }

    def __repr__(self) -> str:
        return plain_summary(*self._summary())

    def _repr_html_(self) -> str:
        return html_summary(*self._summary())
