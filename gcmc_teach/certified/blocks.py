"""The steps of the dynamic program, merged into larger blocks.

A product s_a·s_b can be given a profit only where one option fixes both vertices. Merging a step
into its parent makes more pairs meet, which tightens the bound, and leaves fewer levels to sweep.
"""

from dataclasses import dataclass

import numpy as np

from gcmc_teach.instance import Bools, Ints
from gcmc_teach.tables import Tables
from gcmc_teach.tables.arrays import DrawStep, expand


@dataclass(frozen=True, eq=False)
class StepBlock:
    """Some adjacent steps, with an option for each way to take them all."""

    #: The number of the highest step, and for each option the state there that it follows.
    step: int
    owner: Ints
    #: The highest steps of the blocks below, and the state that each option gives each of them.
    children: list[int]
    states: Ints
    #: The vertices that an option fixes, and which it puts in S. The first `known` are the bag
    #: of the highest step, so a block above has decided them.
    vertices: Ints
    inside: Bools
    known: int


def make_levels(
    tables: Tables, steps: list[DrawStep], most_options: int, most_vertices: int
) -> list[list[StepBlock]]:
    """The blocks at each depth, the root's first. No merge takes a block past the limits."""
    index = {v: k for k, v in enumerate(tables.graph)}
    singles = [_single(tables, steps, number, index) for number in range(len(steps))]
    height = [0] * len(steps)
    for number in range(len(steps) - 1, 0, -1):
        above = steps[number].parent
        height[above] = max(height[above], height[number] + 1)

    def grown(block: StepBlock) -> StepBlock:
        refused: set[int] = set()
        while waiting := [child for child in block.children if child not in refused]:
            child = max(waiting, key=height.__getitem__)
            slot = block.children.index(child)
            counts = steps[child].counts[block.states[:, slot]]
            vertices = len(block.vertices) + len(steps[child].vertices)
            if counts.sum() > max(most_options, len(counts)) or vertices > most_vertices:
                refused.add(child)
            else:
                block = _merged(block, slot, singles[child], steps[child])
        return block

    levels = [[grown(singles[0])]]
    while below := [child for block in levels[-1] for child in block.children]:
        levels.append([grown(singles[child]) for child in below])
    return levels


def _single(tables: Tables, steps: list[DrawStep], number: int, index: dict) -> StepBlock:
    step = steps[number]
    owner = expand(step.counts)[0]
    bag, held = [], np.zeros((1, 0), dtype=bool)
    if number:
        bag = sorted(tables.decomposition.bags[step.node], key=index.__getitem__)
        parts = map(tables.constraint.chosen, tables.states[step.node])
        held = np.array([[v in part for v in bag] for part in parts], dtype=bool)
    return StepBlock(
        number,
        owner,
        list(step.children),
        step.states[:, [steps[child].slot for child in step.children]],
        np.array([*(index[v] for v in bag), *step.vertices], dtype=np.intp),
        np.hstack([held[owner], step.inside]),
        len(bag),
    )


def _merged(block: StepBlock, slot: int, child: StepBlock, step: DrawStep) -> StepBlock:
    state = block.states[:, slot]
    upper, rank = expand(step.counts[state])
    lower = step.starts[state[upper]] + rank
    kept = [k for k in range(len(block.children)) if k != slot]
    return StepBlock(
        block.step,
        block.owner[upper],
        [block.children[k] for k in kept] + child.children,
        np.hstack([block.states[:, kept][upper], child.states[lower]]),
        np.concatenate([block.vertices, step.vertices]),
        np.hstack([block.inside[upper], step.inside[lower]]),
        block.known,
    )
