"""Annealing on sets of disjoint triangles, where no vertex can move alone."""

import math
import random

import numpy as np

from gcmc_teach.certified.bracket import Bracket
from gcmc_teach.certified.inequalities import Neighbours, triangle_neighbours
from gcmc_teach.certified.moves import MovingSet, typical_gain
from gcmc_teach.instance import Floats, Ints


class TrianglePacking:
    """A move drops a triangle, or adds one and drops those that it touches.

    The triangles are disjoint throughout. Forced vertices and limits on the size are paid for.
    """

    def __init__(
        self, near: Neighbours, signs: Ints, limits: tuple[int, float], bracket: Bracket, seed: int
    ) -> None:
        allowed = set(np.flatnonzero(signs[1:] >= 0).tolist())
        self.near = triangle_neighbours({v: near[v] & allowed for v in sorted(allowed)})
        self.corners = [v for v, around in self.near.items() if around]
        self.needed = set(np.flatnonzero(signs[1:] > 0).tolist())
        self.limits, self.bracket, self.rng = limits, bracket, random.Random(seed)
        self.unit = typical_gain(bracket.weights)
        #: For each chosen vertex, its triangle. Each run goes on from where the last one ended.
        self.held: dict[int, tuple[int, ...]] = {}
        self.set = MovingSet(bracket.weights, np.zeros(bracket.size, dtype=bool))

    def restart(self, profits: Floats) -> None:
        """Pack the vertices of positive profit greedily, those of few neighbours first."""
        spare, self.held = {v for v in self.corners if profits[v] > 0}, {}
        for v in sorted(spare, key=lambda v: len(self.near[v] & spare) + 3 * self.rng.random()):
            around = self.near[v] & spare if v in spare else set()
            for u in sorted(around, key=lambda u: len(self.near[u] & spare)):
                if common := around & self.near[u]:
                    new = v, u, min(common, key=lambda w: len(self.near[w] & spare))
                    self.held.update(dict.fromkeys(new, new))
                    spare.difference_update(new)
                    break
        self.set = MovingSet(self.bracket.weights, np.isin(np.arange(len(profits)), [*self.held]))

    def anneal(self, moves: int) -> None:
        """Heat and cool once, and offer the bracket the best feasible set that was met."""
        rng, held, now, bracket = self.rng, self.held, self.set, self.bracket
        missed, heat, price = self._missed(set(), set()), rng.random() ** 2 * self.unit, self.unit
        record, best = (-math.inf, None) if missed else (now.value, now.side > 0)
        for move in range(moves if self.corners else 0):
            if move % 64 == 0 and bracket.is_late():
                break
            price = min(price * 1.02, 1e6 * self.unit) if missed else max(price * 0.99, self.unit)
            v = rng.choice(self.corners)
            new = () if v in held and rng.random() < 0.3 else self._triangle_at(v)
            dropped = {u for corner in new or (v,) for u in held.get(corner, ())}
            joining, leaving = set(new) - dropped, dropped - set(new)
            before, after = now.value, self._missed(joining, leaving)
            for u in joining | leaving:
                now.flip(u)
            gain = now.value - before - price * (after - missed)
            if gain < -heat * (1 - move / moves) * rng.expovariate(1):
                for u in joining | leaving:
                    now.flip(u)
                continue
            for u in dropped:
                del held[u]
            held.update(dict.fromkeys(new, new))
            if not (missed := after) and now.value > record:
                record, best = now.value, now.side > 0
        if best is not None:
            bracket.offer(best[None])

    def _triangle_at(self, v: int) -> tuple[int, ...]:
        """A random triangle, which usually touches none but that of v if it can."""
        corners, common = [v], self.near[v]
        for _ in range(2):
            spare = [u for u in common if self.held.get(u) in (None, self.held.get(v))]
            corners.append(
                self.rng.choice(spare if spare and self.rng.random() < 0.8 else [*common])
            )
            common = common & self.near[corners[-1]]
        return tuple(corners)

    def _missed(self, joining: set[int], leaving: set[int]) -> float:
        size = len(self.held) + len(joining) - len(leaving)
        absent = sum(v in leaving or (v not in self.held and v not in joining) for v in self.needed)
        return absent + max(self.limits[0] - size, size - self.limits[1], 0)
