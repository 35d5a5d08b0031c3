"""Checked weights, as pairs or as a matrix, and the weight of a cut."""

import math
from array import array
from collections.abc import Iterable
from decimal import Decimal
from numbers import Real
from typing import Any
from weakref import WeakValueDictionary

import networkx as nx
import numpy as np
from scipy import sparse

from gcmc_teach.errors import InputError, TooLargeError
from gcmc_teach.instance.forms import ListedWeights, Weights, unpack
from gcmc_teach.instance.graphs import Bools, Floats, Vertex, membership, vertex_set
from gcmc_teach.instance.pairs import WeightedPairs

#: The matrix of this many vertices takes 800 MB.
MAX_MATRIX_VERTICES = 10_000
#: Checking a weight on every pair of this many takes about as much.
MAX_DENSE_VERTICES = 5_000
#: On this many vertices a dense matrix is the quicker, however few pairs have weight.
_SMALL = 400
#: The arrays that `weight_matrix` has returned, by id. Their order is not in doubt.
_OURS: WeakValueDictionary[int, Floats] = WeakValueDictionary()
_FORMS = "a mapping {(u, v): w}, a graph, a symmetric array, a DataFrame or a function"


def weight_matrix(graph: nx.Graph, weights: Weights, *, signed: bool = False) -> Floats:
    """The weights (the paper's c) as a symmetric array in the graph's vertex order.

    `weights` has any of the forms that `cut_value` lists. A negative one is refused unless
    `signed`, since the paper's algorithms cannot take it.

    >>> weight_matrix(nx.path_graph("abc"), {("c", "a"): 2}).tolist()
    [[0.0, 0.0, 2.0], [0.0, 0.0, 0.0], [2.0, 0.0, 0.0]]
    """
    _require_size(graph, MAX_MATRIX_VERTICES, "a matrix of the weights", "a part of the graph")
    matrix = _checked(graph, weights)
    if isinstance(matrix, WeightedPairs):
        first, second, weight = matrix
        matrix = np.zeros((len(graph), len(graph)))
        matrix[first, second] = matrix[second, first] = weight
    if not signed and matrix.min(initial=0) < 0:
        i, j = np.argwhere(matrix < 0)[0]
        raise InputError(
            f"the weight of {(list(graph)[i], list(graph)[j])!r} is negative ({matrix[i, j]:g}), "
            "and the paper's guarantee of ½ holds only for weights of 0 or more. For weights of "
            "either sign, try solve_certified"
        )
    _OURS[id(matrix)] = matrix
    return matrix


def compact_weights(graph: nx.Graph, weights: Weights) -> Any:
    """Weights of either sign as a symmetric array, which is sparse if it is large and mostly 0."""
    checked, size = _checked(graph, weights), len(graph)
    listed = isinstance(checked, WeightedPairs)
    filled = 2 * len(checked[0]) if listed else np.count_nonzero(checked)
    is_dense = size <= _SMALL or 8 * filled > size**2
    if not isinstance(checked, WeightedPairs):
        return checked if is_dense else sparse.csr_array(checked)
    first, second, weight = checked
    if not is_dense:
        half = sparse.csr_array((weight, (first, second)), shape=(size, size))
        return half + half.T
    matrix = np.zeros((size, size))
    matrix[first, second] = matrix[second, first] = weight
    return matrix


def weighted_pairs(graph: nx.Graph, weights: Weights) -> WeightedPairs:
    """The pairs whose weight is not 0, each once. Pairs that are given as such need no matrix.

    >>> [part.tolist() for part in weighted_pairs(nx.path_graph("abc"), {("c", "a"): 2})]
    [[0], [2], [2.0]]
    """
    checked = _checked(graph, weights)
    if isinstance(checked, WeightedPairs):
        return WeightedPairs._make(part[checked.weight != 0] for part in checked)
    first, second = np.nonzero(np.triu(checked))
    return WeightedPairs(first, second, checked[first, second])


def cut_value(graph: nx.Graph, weights: Weights, vertices: Iterable[Vertex]) -> float:
    """Return the total weight of the pairs with exactly one end in a set (the paper's c(δS)).

    Parameters
    ----------
    graph : networkx.Graph
        The graph. Only its vertices matter here.
    weights : mapping, networkx.Graph, array, pandas.DataFrame or function
        Finite weights of either sign, in one of the forms that every solver takes.
        A pair that is left out weighs 0, and a vertex paired with itself is ignored. A pair that a
        mapping gives in both orders must have the same weight both times. Arcs, and the rows of a
        DataFrame, may repeat a pair only if every pair comes once each way, with one weight.

        - A mapping ``{(u, v): w}`` or ``{u: {v: w}}``.
        - A graph whose edges have a `weight`. If they carry no numbers, each weighs 1. The
          parallel edges of a `MultiGraph` add up.
        - A symmetric array, dense or sparse, whose rows are in the order of ``list(graph)``. It
          is refused if the vertices are 0 to n − 1 in another order, and that order matters.
        - A DataFrame with vertices as the labels of its rows and columns, or one with the
          columns `source`, `target` and `weight`.
        - A function ``w(u, v)`` that gives the same number either way round.
    vertices : iterable
        The set. It need not be feasible for any constraint.

    Returns
    -------
    float
        The weight of the cut.

    Raises
    ------
    InputError
        If a vertex is unknown, a weight is not finite, or a pair has two weights.
    TooLargeError
        If a function or a dense array is to weigh the pairs of over 5,000 vertices.

    Examples
    --------
    >>> cut_value(nx.path_graph("abc"), {("a", "c"): 2, ("a", "b"): 3}, {"a"})
    5.0
    >>> cut_value(nx.path_graph(4), lambda u, v: abs(u - v), {0, 1})
    8.0
    """
    inside = membership(graph, vertex_set(graph, vertices, "the set"))
    first, second, weight = weighted_pairs(graph, weights)
    return math.fsum(weight[inside[first] != inside[second]])


def cuts(matrix: Floats, inside: Bools) -> Any:
    """The cut of one membership vector, or of each row of a membership matrix."""
    return ((inside @ matrix) * ~inside).sum(axis=-1)


def _require_size(graph: nx.Graph, most: int, what: str, advice: str) -> None:
    if len(graph) > most:
        raise TooLargeError(
            f"{what} is too large for {len(graph):,} vertices; the most is {most:,}. Try {advice}"
        )


def _checked(graph: nx.Graph, weights: Any) -> WeightedPairs | Floats:
    ours = _OURS.get(id(weights)) is weights
    if callable(weights) or (isinstance(weights, np.ndarray) and not ours):
        advice = "a mapping or a sparse array, with the pairs that matter"
        _require_size(graph, MAX_DENSE_VERTICES, "a weight on every pair", advice)
    form = unpack(graph, weights)
    checked: WeightedPairs | Floats
    if isinstance(form, ListedWeights):
        checked = _from_items(graph, form)
    else:
        checked = (_from_sparse if sparse.issparse(form) else _from_array)(graph, form)
        if not ours:
            _require_plain_order(graph, form)
    values = checked.weight if isinstance(checked, WeightedPairs) else checked
    if max(values.max(initial=0), -values.min(initial=0)) > 1e300 / max(len(graph) ** 2, 1):
        raise InputError("the weights are too large to add up; divide them by a common factor")
    return checked


def _from_items(graph: nx.Graph, listed: ListedWeights) -> WeightedPairs:
    index = {v: k for k, v in enumerate(graph)}
    first, second, weight, kinds = array("i"), array("i"), array("d"), {float}
    for key, raw in listed.items:
        if not isinstance(key, tuple | frozenset) or len(key) != 2:
            raise InputError(f"each key of the weights must be a pair (u, v), not {key!r}")
        u, v = key
        if u not in index or v not in index:
            vertex_set(graph, (u, v), "the weights")
        if (i := index[u]) != (j := index[v]):
            first.append(i)
            second.append(j)
            is_plain = type(raw) in (int, float) and -1e300 < raw < 1e300
            weight.append(raw if is_plain else _number(raw, (u, v)))
            kinds.add(type(raw))
    pairs = WeightedPairs(np.asarray(first), np.asarray(second), np.asarray(weight))
    if repeat := pairs.doubtful_repeat(listed.repeated, max(map(_rounding, kinds))):
        earlier, later = repeat
        pair = tuple(list(graph)[end[later]] for end in (first, second))
        both = f"{weight[earlier]} and {weight[later]}"
        if listed.repeated:
            raise InputError(f"conflicting weights for the pair {pair!r}: {both}")
        raise InputError(
            f"the weights list the pair {pair!r} twice, with {both}. Pass weights= a networkx "
            "MultiGraph, whose parallel edges add up, or a mapping with one weight for each pair"
        )
    return pairs.merged(listed.repeated)


def _number(raw: Any, pair: tuple[Vertex, Vertex]) -> float:
    if not isinstance(raw, int | float | Real | Decimal | np.bool_):
        raise InputError(f"the weight of {pair!r} is {raw!r}, which is not a number")
    try:
        weight = float(raw)
    except OverflowError:
        weight = math.inf
    if not math.isfinite(weight):
        kind = "NaN" if math.isnan(weight) else "infinite"
        raise InputError(f"the weight of {pair!r} is {kind}; weights must be finite")
    return weight


def _rounding(kind: Any) -> float:
    """How far apart, as a share of their size, two computations of one number may be."""
    return max(1e-9, 8 * float(np.finfo(kind).eps)) if issubclass(kind, np.floating) else 1e-9


def _require_square(graph: nx.Graph, shape: tuple[int, ...]) -> None:
    if shape != (len(graph), len(graph)):
        raise InputError(
            f"the weight array has shape {shape}, but the graph has {len(graph)} vertices; "
            f"the weights must be {_FORMS}"
        )


def _from_sparse(graph: nx.Graph, weights: Any) -> WeightedPairs:
    _require_square(graph, weights.shape)
    table, vertices = sparse.csr_array(weights), list(graph)
    if table.dtype.kind in "biuf" and np.isfinite(table.data).all() and not (table != table.T).nnz:
        upper = sparse.triu(table, 1, format="csr").tocoo()
        return WeightedPairs(upper.row, upper.col, upper.data.astype(float)).merged("sum")
    rows, columns = (abs(table) + abs(table.T)).nonzero()
    entries = zip(rows, columns, table[rows, columns] if len(rows) else (), strict=True)
    items = (((vertices[i], vertices[j]), weight) for i, j, weight in entries)
    return _from_items(graph, ListedWeights(items, "once"))


def _from_array(graph: nx.Graph, weights: Any) -> Floats:
    try:
        raw = np.asarray(weights)
        if raw.dtype.kind not in "biufO" or raw.ndim == 0:
            raise TypeError
        matrix = raw.astype(float)
    except (TypeError, ValueError):
        raise InputError(f"the weights must be {_FORMS}; got {type(weights).__name__}") from None
    _require_square(graph, matrix.shape)
    np.fill_diagonal(matrix, 0)
    vertices = list(graph)
    for i, j in np.argwhere(~np.isfinite(matrix))[:1]:
        _number(matrix[i, j], (vertices[i], vertices[j]))
    if np.array_equal(matrix, matrix.T):
        return matrix
    noise = 1e-15 * np.abs(matrix).max()
    for i, j in np.argwhere(~np.isclose(matrix, matrix.T, _rounding(raw.dtype.type), noise))[:1]:
        raise InputError(
            f"conflicting weights for the pair {(vertices[i], vertices[j])!r}: the array is not "
            f"symmetric, and holds {matrix[i, j]} and {matrix[j, i]}"
        )
    return np.maximum(matrix, matrix.T)


def _require_plain_order(graph: nx.Graph, weights: Any) -> None:
    """Ask if row k could be meant for vertex k, and that would give other weights."""
    order = list(graph)
    if set(order) != set(range(len(order))) or order == sorted(order):
        return
    by_place = sparse.csr_array(weights if sparse.issparse(weights) else np.asarray(weights, float))
    places = [int(v) for v in order]

    def differ(one: Any, other: Any) -> bool:
        return bool(sparse.triu(one != other, 1).nnz)

    # An adjacency matrix shows its order, if only one reading puts its entries on the edges.
    by_vertex = by_place[places][:, places]
    edges = nx.to_scipy_sparse_array(graph, weight=None) > 0
    adjacency = not differ(by_place != 0, edges) and differ(by_vertex != 0, edges)
    if differ(by_place, by_vertex) and not adjacency:
        k = next(k for k, v in enumerate(places) if k != v)
        raise InputError(
            f"is row {k} of the weight array vertex {k}, or vertex {places[k]} as in list(graph)? "
            "For the first, pass weights=lambda u, v: array[u, v]; for the second, "
            "weights=lambda u, v: array[place[u], place[v]], where "
            "place = {v: k for k, v in enumerate(graph)}"
        )
