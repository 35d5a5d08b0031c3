"""Decide a claim about one set by trying every value of its variables, on a graph of any width."""

from collections.abc import Mapping, Set

import networkx as nx

from gcmc_teach.constraints.base import Bag, subsets
from gcmc_teach.constraints.connected import Connected
from gcmc_teach.instance import Vertex
from gcmc_teach.logic.syntax import (
    SET_OPERATIONS,
    BoundVariable,
    Claim,
    Connective,
    Count,
    Exists,
    IsConnected,
    IsMember,
    NamedSet,
    Negation,
    Neighbours,
    VertexSet,
)


def evaluate(whole: Claim, graph: nx.Graph, named: Mapping[str, Bag]) -> bool:
    """Whether the claim holds. `named` gives S and the sets given by keyword."""
    sets, values = {**named, "V": frozenset(graph)}, dict[int, Bag]()

    def members(part: VertexSet) -> Set[Vertex]:
        if isinstance(part, NamedSet):
            return sets[part.name]
        if isinstance(part, BoundVariable):
            return values[part.bit]
        if isinstance(part, Neighbours):
            (v,) = own = values[part.of.bit]
            return frozenset(graph[v]) - own
        return SET_OPERATIONS[part.symbol](members(part.left), members(part.right))

    def holds(claim: Claim) -> bool:
        match claim:
            case IsMember():
                return values[claim.vertex.bit] <= members(claim.members)
            case Negation():
                return not holds(claim.claim)
            case Connective(symbol="=="):
                return len(set(map(holds, claim.claims))) == 1
            case Connective():
                return (all if claim.symbol == "and" else any)(map(holds, claim.claims))
            case Count():
                return claim.holds(len(members(claim.members)))
            case IsConnected():
                return Connected().is_feasible(graph, members(claim.members))
        assert isinstance(claim, Exists)
        domain = members(claim.domain)
        for value in map(frozenset, zip(domain)) if claim.variable.is_vertex else subsets(domain):
            values[claim.variable.bit] = value
            if holds(claim.claim):
                return True
        return False

    return holds(whole)
