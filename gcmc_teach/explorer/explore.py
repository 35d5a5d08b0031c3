"""`explore`, which loads the widgets only when it is called."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import networkx as nx

from gcmc_teach.constraints import Constraint
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.instance import Vertex, Weights
from gcmc_teach.instance.forms import has_own_weights
from gcmc_teach.softened import TEMPERATURE

if TYPE_CHECKING:
    from gcmc_teach.explorer.board.widget import Board


def explore(
    graph: nx.Graph | None = None,
    weights: Weights | None = None,
    constraint: str | Constraint = "independent_set",
    *,
    family: str = "tree",
    size: int = 8,
    seed: int = 2,
    temperature: float = TEMPERATURE,
    relaxation: str = "paper",
    forced_in: Iterable[Vertex] = (),
    forced_out: Iterable[Vertex] = (),
    decomposition: TreeDecomposition | None = None,
    challenge: bool = False,
) -> Board:
    """A live board, on which you edit an instance and watch its cut probabilities change.

    Make it the last expression of a notebook's cell. It shows the solution of `solve_softened`,
    so above temperature 0 the LP's value on it is no bound. Your own objects are never changed.

    Parameters
    ----------
    graph : networkx.Graph, optional
        A constraint graph of up to 40 vertices. By default, one of `family`.
    weights : mapping, networkx.Graph or array, optional
        The weights, in any form that `solve` takes. By default, those on the edges of `graph`. If
        its edges carry no numbers, each pair weighs 1 to 9, by `seed`.
    constraint : str or Constraint, default "independent_set"
        A name in `CONSTRAINTS`, or your own constraint.
    family, size, seed : optional
        Where the controls start: a name in `families.FAMILIES`, 3 to 12 vertices, and a seed.
    temperature, relaxation : optional
        Where those two controls start, as in `solve_softened`.
    forced_in, forced_out : collection of vertices, optional
        The vertices that start pinned in S, and pinned out of it.
    decomposition : TreeDecomposition, optional
        A decomposition of `graph`, which is used for as long as the edits leave it valid.
    challenge : bool, default False
        Whether the board opens on its challenge.

    Returns
    -------
    Board
        An ipywidgets widget. Its `graph`, `weights` and `result` are what the reader has made.

    Raises
    ------
    InputError
        If an argument is wrong. An instance with no feasible set is explained on the board.
    TooLargeError
        If the graph has over 40 vertices. An LP that is too large is explained on the board.

    Examples
    --------
    >>> board = explore(nx.cycle_graph(5), constraint="connected")
    >>> board.result.cut_probability(0, 2) >= board.result.lp_cut(0, 2) / 2
    True
    """
    from gcmc_teach.explorer.board.explorer import board_explorer
    from gcmc_teach.explorer.board.widget import Board

    if weights is None and isinstance(graph, nx.Graph) and has_own_weights(graph):
        weights = graph
    explorer = board_explorer(
        graph,
        weights,
        constraint,
        family=family,
        size=size,
        seed=seed,
        temperature=temperature,
        relaxation=relaxation,
        forced_in=forced_in,
        forced_out=forced_out,
        decomposition=decomposition,
        challenge=challenge,
    )
    return Board(explorer)
