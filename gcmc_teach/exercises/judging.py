"""The words in which a judge says that an answer is wrong."""

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from decimal import Decimal
from numbers import Real
from typing import Any

import networkx as nx

from gcmc_teach.exercises.showing import show
from gcmc_teach.exercises.values import plain


class Wrong(Exception):
    """Raised by a judge, with a sentence that says what is wrong.

    `expected` and `got` are values or phrases; `got` defaults to what the answer returned.
    `marked` holds the vertices to mark when the instance is drawn.
    """

    def __init__(
        self,
        message: str,
        *,
        expected: Any = ...,
        got: Any = ...,
        marked: Iterable[Hashable] | None = None,
    ) -> None:
        super().__init__(message)
        self.expected = expected
        self.got = got
        self.marked = None if marked is None else frozenset(marked)


@contextmanager
def failing_on(**instance: Any) -> Iterator[None]:
    """Have a failure in this block reported with this instance, in place of the whole case."""
    try:
        yield
    except Exception as error:
        vars(error).setdefault("failing_instance", instance)
        raise


def _wrong_type(value: Any, wanted: str) -> Wrong:
    if value is ...:
        return Wrong(f"Replace the dots with {wanted}.", expected=wanted)
    if value is None:
        return Wrong(f"Expected {wanted}, but None came. Is a `return` missing?", expected=wanted)
    kind = type(value).__name__
    return Wrong(f"Expected {wanted}, but a value of type {kind} came.", expected=wanted)


def as_number(value: Any) -> float:
    """The value as a float. Raises `Wrong` unless it is a finite number."""
    value = plain(value, depth=0)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise _wrong_type(value, "a number")
    if not math.isfinite(value):
        raise Wrong(f"Expected a finite number, but {show(value)} came.", expected="a number")
    return float(value)


def _frozen(value: Any) -> Any:
    if isinstance(value := plain(value, depth=0), Set):
        return frozenset(map(_frozen, value))
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


def as_set(value: Any, within: Iterable[Hashable] | None = None) -> frozenset[Any]:
    """Any collection as a frozenset, with inner sets frozen and inner lists made tuples.

    Raises `Wrong` for anything else, and for a member that is not `within`, such as a graph.
    """
    if isinstance(value, dict) and not value:
        raise Wrong("Expected a set, but {} is an empty dict. The empty set is written set().")
    if isinstance(value, str | dict) or not isinstance(value, Iterable):
        raise _wrong_type(value, "a set")
    try:
        members = frozenset(map(_frozen, value))
    except TypeError as error:
        raise Wrong(f"Expected a set, but these values cannot be in one ({error}).") from None
    if within is not None and (strangers := members - (allowed := frozenset(within))):
        raise Wrong(f"The members of {show(strangers)} are not among {show(allowed)}.")
    return members


def as_graph(value: Any, max_size: int = 12) -> nx.Graph:
    """The value as a simple undirected graph, small enough for a judge to search."""
    if not isinstance(value, nx.Graph) or value.is_directed():
        raise _wrong_type(value, "an undirected networkx graph, such as nx.Graph([(0, 1)])")
    if len(value) > max_size:
        raise Wrong(f"The graph has {len(value)} vertices. Find one with at most {max_size}.")
    graph = nx.Graph(value)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def _compare(got: Any, expected: Any, tolerance: float) -> None:
    """Raise `Wrong` at the first difference."""
    got, expected = plain(got, depth=0), plain(expected, depth=0)
    if isinstance(expected, bool):
        if not isinstance(got, int) or got not in (0, 1):
            raise _wrong_type(got, "True or False")
        if got != expected:
            raise Wrong(f"This should be {expected}, not {got}.")
    elif isinstance(expected, Real):
        difference = as_number(got) - float(expected)
        if abs(difference) > tolerance:
            raise Wrong(f"{show(got)} is too {'high' if difference > 0 else 'low'}.")
    elif isinstance(expected, Set):
        found, wanted = as_set(got), as_set(expected)
        faults = {"Missing": wanted - found, "Should not be there": found - wanted}
        if found != wanted:
            raise Wrong(" ".join(f"{k}: {show(v, 200)}." for k, v in faults.items() if v))
    elif isinstance(expected, Mapping):
        if not isinstance(got, Mapping):
            raise _wrong_type(got, "a dict")
        _compare_part("Among the keys", set(got), set(expected), tolerance)
        for key, value in expected.items():
            _compare_part(f"At the key {show(key)}", got[key], value, tolerance)
    elif isinstance(expected, list | tuple):
        if not isinstance(got, list | tuple):
            raise _wrong_type(got, f"a {'list' if isinstance(expected, list) else 'tuple'}")
        if len(got) != len(expected):
            raise Wrong(f"Expected {len(expected)} items, but {len(got)} came.")
        for position, (one, other) in enumerate(zip(got, expected, strict=True)):
            _compare_part(f"At position {position}", one, other, tolerance)
    elif got != expected:
        if got is None:
            raise _wrong_type(got, show(expected))
        raise Wrong(f"This should be {show(expected)}, not {show(got)}.")


def _compare_part(place: str, got: Any, expected: Any, tolerance: float) -> None:
    try:
        _compare(got, expected, tolerance)
    except Wrong as wrong:
        raise Wrong(f"{place}: {wrong}") from None


def expect(
    got: Any,
    expected: Any,
    message: str = "",
    *,
    marked: Iterable[Hashable] | None = None,
    tolerance: float = 1e-6,
) -> None:
    """Raise `Wrong` unless the two agree, naming the first difference and then `message`.

    Numbers agree within `tolerance`, any collection stands for a set, and a list for a tuple.

    >>> expect({"cut": [2, 1]}, {"cut": {1, 2}})
    """
    try:
        _compare(got, expected, tolerance)
    except Wrong as wrong:
        text = f"{wrong} {message}".strip()
        raise Wrong(text, expected=show(expected), got=show(got), marked=marked) from None
