"""The forms in which Python code may give weights, each turned into pairs or into an array.

pandas is never imported here: a caller who has a DataFrame has imported it already.
"""

import inspect
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, combinations
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from gcmc_teach.errors import InputError
from gcmc_teach.instance.graphs import require_vertex, vertex_set

Weights: TypeAlias = Mapping[Any, Any] | nx.Graph | ArrayLike | Callable[[Any, Any], Any]
Items: TypeAlias = Iterable[tuple[Any, Any]]

#: The key of `graph.graph` under which `read_graph` says why it left a file's weights out.
UNREAD_WEIGHTS = "unread_weights"
_ENDS = (("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"))


class ListedWeights(NamedTuple):
    """Items ((u, v), w), unchecked, and the rule for a pair that comes more than once."""

    items: Items
    repeated: str | None


def unpack(graph: nx.Graph, weights: Any) -> ListedWeights | Any:
    """The pairs that `weights` names, or else an array, dense or sparse, that names no vertices."""
    if isinstance(weights, nx.Graph):
        for v in weights:
            require_vertex(graph, v, "the weights")
        items = _edge_items(list(weights.edges(data=True)), weights.graph.get(UNREAD_WEIGHTS))
        adds_up = weights.is_multigraph() and not weights.is_directed()
        return ListedWeights(items, "sum" if adds_up else None)
    if isinstance(weights, Mapping) and not sparse.issparse(weights):
        return ListedWeights(_mapping_items(graph, weights), "once")
    if _is_pandas(weights, "Series"):
        return ListedWeights(weights.items(), None)
    if _is_pandas(weights, "DataFrame"):
        return _unpack_frame(graph, weights)
    return ListedWeights(_function_items(graph, weights), "once") if callable(weights) else weights


def has_own_weights(graph: nx.Graph) -> bool:
    """Whether the edges carry numbers that are, or may be, weights."""
    return UNREAD_WEIGHTS in graph.graph or bool(_numeric_attributes(graph.edges(data=True)))


def _numeric_attributes(edges: Iterable[tuple[Any, Any, Mapping[Any, Any]]]) -> list[Any]:
    return [
        name
        for _, _, data in edges
        for name, value in data.items()
        if name == "weight"
        or (isinstance(value, Real) and not isinstance(value, bool) and name not in ("id", "key"))
    ]


def _is_pandas(weights: object, kind: str) -> bool:
    return isinstance(weights, getattr(sys.modules.get("pandas"), kind, ()))


def _edge_items(
    edges: list[tuple[Any, Any, Mapping[Any, Any]]], unread: str | None = None
) -> Iterator[tuple[Any, Any]]:
    """Edges weigh their attribute `weight`, or 1 each if they carry no numbers at all."""
    unweighted = all(data.get("weight") is None for _, _, data in edges)
    if unweighted and unread:
        raise InputError(f"the graph came without its file's weights; use read_weights. {unread}")
    if unweighted and (other := [name for name in _numeric_attributes(edges) if name != "weight"]):
        raise InputError(
            f"no edge has a 'weight', but some have {other[0]!r}. To weigh by that, pass "
            f"weights=networkx.get_edge_attributes(graph, {other[0]!r}); for 1 on each edge, "
            "pass weights=dict.fromkeys(graph.edges(), 1)"
        )
    for u, v, data in edges:
        if data.get("weight") is None and not unweighted:
            raise InputError(f"the edge {(u, v)!r} has no 'weight', though other edges have one")
        yield (u, v), 1 if unweighted else data["weight"]


def _mapping_items(graph: nx.Graph, weights: Mapping[Any, Any]) -> Items:
    """{(u, v): w} or {u: {v: w}}, where w may be an edge's attributes, as in networkx."""
    if not any(issubclass(kind, Mapping) for kind in set(map(type, weights.values()))):
        return weights.items()
    items = []
    for key, value in weights.items():
        if isinstance(value, Mapping) and (key in graph or not isinstance(key, tuple)):
            items += [((key, v), w) for v, w in value.items()]
        else:
            items.append((key, value))
    if all(isinstance(w, Mapping) and len(pair) == 2 for pair, w in items):
        return _edge_items([(u, v, data) for (u, v), data in items])
    return items


def _function_items(graph: nx.Graph, function: Callable[..., Any]) -> Items:
    """The function is asked both ways round, so that one which is not symmetric is refused."""
    try:
        inspect.signature(function).bind(0, 0)
    except TypeError:
        raise InputError("a function that gives the weights must take two vertices") from None
    except ValueError:
        pass  # some built-in functions have no signature
    for u, v in combinations(graph, 2):
        yield (u, v), (weight := function(u, v))
        if (back := function(v, u)) != weight:
            yield (v, u), back


def _unpack_frame(graph: nx.Graph, frame: Any) -> ListedWeights | Any:
    """A matrix, with or without labels, or else a row for each pair."""
    # read_csv leaves a header as text, so a label also finds the one vertex that prints alike.
    printed = {str(v): v for v in graph}
    printed = printed if len(printed) == len(graph) else {}

    def found(names: Iterable[Any]) -> list[Any]:
        return [name if name in graph else printed.get(str(name), name) for name in names]

    rows, columns = map(found, frame.axes)
    plain = [_is_pandas(x, "RangeIndex") and list(x) == [*range(len(x))] for x in frame.axes]
    whole = frame.shape == (len(graph), len(graph))
    if all(plain) and whole and not any(isinstance(x, str) for x in frame.get(0, ())):
        array = frame.to_numpy()
        return np.where(frame.isna(), array.T, array)
    named = columns if plain[0] else rows
    if any(plain) and whole and set(named) == set(graph) != set(range(len(named))):
        rows = columns = named  # an axis with no labels of its own is in the order of the other
    pivoted = not any(plain) and all(label in graph for label in rows + columns)
    if pivoted or (set(rows) == set(columns) and not all(plain)):
        return ListedWeights(_cell_items(graph, frame, rows, columns), "once")
    table = [frame.iloc[:, k].tolist() for k in range(len(columns))]
    first, second, weight = _frame_columns(graph, frame, table)
    pairs = zip(found(table[first]), found(table[second]), strict=True)
    values = [1] * len(frame) if weight is None else table[weight]
    return ListedWeights(zip(pairs, values, strict=True), None)


def _cell_items(graph: nx.Graph, frame: Any, rows: list[Any], columns: list[Any]) -> Items:
    """The cells of a labelled matrix. One may be empty if the cell across the diagonal is not."""
    if any(len(vertex_set(graph, axis, "the DataFrame")) < len(axis) for axis in (rows, columns)):
        raise InputError("the DataFrame of weights has two rows or two columns of one label")
    values, absent = frame.to_numpy(), frame.isna().to_numpy()
    row, column = ({v: k for k, v in enumerate(axis)} for axis in (rows, columns))
    for u, i in row.items():
        for v, j in column.items():
            if not absent[i, j]:
                yield (u, v), values[i, j]
            elif u != v and (v not in row or u not in column or absent[row[v], column[u]]):
                raise InputError(f"the weight of {(u, v)!r} is NaN; if it means 0, use fillna(0)")


def _frame_columns(
    graph: nx.Graph, frame: Any, table: list[list[Any]]
) -> tuple[int, int, int | None]:
    """The two ends, and the weight: the column of that name, or the third of three."""
    names = [str(name).strip().casefold() for name in frame.columns]
    free = [k for k, name in enumerate(names) if name != "weight"]
    ends = next(([*map(names.index, pair)] for pair in _ENDS if {*pair} <= {*names}), None)
    if ends is None and len(names) in (2, 3) and len(free) > 1:
        # The first column may number the rows, if the third could hold vertices.
        third = table[2] if len(free) == 3 else [None]
        numbered = len(set(map(str, table[0]))) == len(frame)
        if not (numbered and all(isinstance(x, Integral | str) and x in graph for x in third)):
            ends = free[:2]
    named = [k for k, name in enumerate(names) if name == "weight"]
    spare = [k for k in free if k not in (ends or ()) and names[k] not in ("id", "key")]
    if ends is None or named[1:] or (spare and not named and (spare, len(names)) != ([2], 3)):
        raise InputError(
            f"cannot tell the weights from a DataFrame with the columns {[*frame.columns][:20]}; "
            "name them source, target and weight, or label its rows and columns with vertices"
        )
    if not len(frame):
        raise InputError("the DataFrame of weights has no rows")
    return ends[0], ends[1], next(chain(named, spare), None)
