"""The search on a large graph: ever longer spells of rounding and bounding, and no branching."""

from dataclasses import replace
from functools import partial

import numpy as np

from gcmc_teach.certified.bracket import BoundSource, Bracket
from gcmc_teach.certified.incumbent import SetFinder, heights
from gcmc_teach.certified.mean_field import anneal_means
from gcmc_teach.certified.network import StateNetwork
from gcmc_teach.certified.vectors import VectorRelaxation

#: The rounds of each spell.
_SPELLS = (8, 32, 64, 128, 256, 512)
#: A bound is worth the factoring if it closes this share of the gap.
_GAIN = 0.005


def search_low_rank(
    source: BoundSource, rounding: SetFinder, bracket: Bracket, rng: np.random.Generator
) -> None:
    """Work until the bracket is closed, the time is up, or the last spell is over."""
    if bracket.is_late() or bracket.is_closed:
        return
    clock, network = bracket.clock, source.relaxation.network
    relaxation, proving = VectorRelaxation(source, rng), 0.0
    for rounds in _SPELLS:
        # The time that the last proof took is kept in hand for the next.
        with bracket.share_of_time(0.6 if proving else 0.2):
            for _ in range(rounds):
                relaxation.advance(partial(bracket.is_late, proving))
        if clock.remaining > proving:
            began = clock.elapsed
            beat = bracket.bound - _GAIN * (
                0 if bracket.is_empty else bracket.bound - bracket.value
            )
            if found := relaxation.bound(min(30 + 2 * rounds, 300), beat, bracket.is_late):
                bracket.record(found.bound, replace(source, root=found.point))
            proving = max(proving, clock.elapsed - began)
        if bracket.is_late() or bracket.is_closed:
            return
        with bracket.share_of_time(0.4 if clock.remaining > 2 * proving else 1):
            if isinstance(network, StateNetwork):
                start = heights(relaxation.vectors, 2, rng)[1]
                anneal_means(network, start, 4 * rounds, bracket, rng)
            else:
                rounding.round(relaxation.point(), min(rounds, 32) * bracket.size // 64)
        bracket.record()
        if bracket.is_late() or bracket.is_closed:
            return
