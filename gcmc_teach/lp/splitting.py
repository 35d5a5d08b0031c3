"""The LP falls into independent pieces, one for each history of the first branching step.

Nothing ties two such histories together but that their probabilities sum to 1. So some optimum
puts all of it on one, and the LP's value is that of its best piece.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gcmc_teach.instance import Floats, Ints
from gcmc_teach.lp.histories import Histories
from gcmc_teach.lp.program import LinearProgram


@dataclass(frozen=True, eq=False)
class SubProgram:
    """The LP that is left when the columns `ones` are 1, and all else outside `columns` is 0."""

    program: LinearProgram
    columns: Ints
    ones: Ints
    #: What the columns `ones` add to the objective.
    offset: float

    def embed(self, x: Floats, size: int) -> Floats:
        """A solution of the piece as a solution of the whole LP."""
        whole = np.zeros(size)
        whole[self.ones], whole[self.columns] = 1, x
        return whole


def split(
    program: LinearProgram, histories: Histories, columns: list[Ints]
) -> Iterator[SubProgram]:
    """The pieces of an LP whose first columns are the flows. `columns` is from `add_flows`."""
    last = 0
    while len(histories.steps[last].children) == 1:
        last = histories.steps[last].children[0]
    count = len(columns[last])
    paths, history = [np.zeros(count, dtype=np.intp)], np.arange(count)
    for step in range(last, -1, -1):
        paths.append(columns[step][history])
        history = histories.previous[step][history]
    top = int(np.max(paths)) + 1

    # Cut the columns above the pieces out of the matrix, and see what still hangs together.
    kept = np.concatenate([columns[last], np.arange(top, program.columns)])
    lower_rows = np.flatnonzero(np.diff(program.matrix[:, top:].indptr))
    links = program.matrix[lower_rows][:, kept].tocoo()
    first = links.col[np.searchsorted(links.row, np.arange(len(lower_rows)))]
    graph = sparse.coo_array((links.data, (first[links.row], links.col)), shape=(len(kept),) * 2)
    label = connected_components(graph.astype(bool), directed=False)[1]

    kinds = np.frombuffer(program.kinds.encode(), dtype="S1")
    own_columns = _by_label(label[count:], label[:count])
    own_rows = _by_label(label[first], label[:count])
    for path, own, rows in zip(np.transpose(paths), own_columns, own_rows, strict=True):
        ones, own, rows = np.unique(path), own + top, lower_rows[rows]
        block = program.matrix[rows]
        part = LinearProgram(
            program.cost[own],
            block[:, own],
            -block[:, ones].sum(axis=1),
            program.is_equation[rows],
            kinds[own].tobytes().decode(),
        )
        yield SubProgram(part, own, ones, math.fsum(program.cost[ones]))


def _by_label(labels: Ints, wanted: Ints) -> Iterator[Ints]:
    order = np.argsort(labels, kind="stable")
    starts, ends = np.searchsorted(labels[order], [wanted, wanted + 1])
    return (order[start:end] for start, end in zip(starts, ends, strict=True))
