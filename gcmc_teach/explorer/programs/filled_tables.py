"""The filled tables of a dynamic program, with the working behind each entry."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import networkx as nx

from gcmc_teach.constraints import Constraint
from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.dynamic_programs import Decomposed, vertex_profits
from gcmc_teach.instance import Vertex
from gcmc_teach.tables.linear import LinearOptimum, maximise_linear
from gcmc_teach.tables.live import Tables, build_tables


@dataclass(frozen=True)
class Filled:
    """An instance with its tables filled, and the working behind each entry."""

    graph: nx.Graph
    tree: TreeDecomposition
    profits: Mapping[Vertex, int]
    tables: Tables
    best: LinearOptimum

    def profit(self, vertices: Bag) -> int:
        return sum(self.profits[v] for v in vertices)

    def chosen(self, state: State) -> Bag:
        return self.tables.constraint.chosen(state)

    def gain(self, node: Node, child: Node, row: State) -> float:
        """What a row of the child's table adds to the vertices of the node's bag."""
        return self.best.table[child][row] - self.profit(self.chosen(row) & self.tree.bags[node])

    def ways(self, node: Node, state: State) -> list[tuple[dict[Node, State], float]]:
        """Each valid combination, as a row for each child, with all that those rows add."""
        children, valid = self.tree.children[node], self.tables.combinations[node][state]
        options = (dict(zip(children, combination, strict=True)) for combination in valid)
        return [(rows, sum(self.gain(node, *row) for row in rows.items())) for rows in options]

    def best_rows(self, node: Node, state: State) -> dict[Node, State]:
        """The valid combination that gives a state its entry."""
        return max(self.ways(node, state), key=lambda way: way[1])[0]

    def best_state(self, node: Node) -> State:
        return max(self.tables.states[node], key=self.best.table[node].__getitem__)

    def trace(self, node: Node, state: State) -> dict[Node, State]:
        """The trace back from one row: a state for each node of the subtree."""
        states = {node: state}
        for child, row in self.best_rows(node, state).items():
            states |= self.trace(child, row)
        return states

    def vertices(self, states: Mapping[Node, State]) -> Bag:
        return frozenset().union(*map(self.chosen, states.values()))

    @cached_property
    def unit(self) -> str:
        """Profits that can only be negative are shown as costs."""
        costs = self.tables.constraint.name in ("vertex_cover", "dominating_set")
        return "cost" if costs else "profit"

    def text(self, profit: float) -> str:
        return str(round(-profit if self.unit == "cost" else profit)).replace("-", "−")


def fill(rule: Constraint, instance: Decomposed, seed: int) -> Filled:
    """Draw profits for the vertices, and run the rule's dynamic program on them."""
    graph, tree = instance
    profits = vertex_profits(rule.name, graph, seed)
    best = maximise_linear(graph, profits, rule, decomposition=tree, progress=False)
    return Filled(graph, tree, profits, build_tables(graph, rule, tree), best)
