"""A user's constraint under watch, so that `check_constraint` can say which call went wrong."""

import traceback
from collections.abc import Callable, Iterable, Iterator, Set
from copy import copy
from typing import Any

import networkx as nx

from gcmc_teach.constraints.base import Bag, Constraint, State
from gcmc_teach.constraints.sized import Sized
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.instance import Vertex
from gcmc_teach.runtime.progress import Progress
from gcmc_teach.runtime.words import state_text


class ConstraintFailure(Exception):
    """Something wrong with a constraint. `evidence` holds fields of a `Counterexample`."""

    def __init__(self, kind: str, message: str, **evidence: Any) -> None:
        super().__init__(message)
        self.kind, self.evidence = kind, evidence


class MonitoredConstraint(Constraint):
    """Passes each call on, remembers it, and turns an exception into a `ConstraintFailure`."""

    def __init__(self, inner: Constraint, predicate: Callable[..., bool] | None = None) -> None:
        if isinstance(inner, Sized):  # A fault is then traced to the call that the user wrote.
            inner = copy(inner)
            inner.constraint = MonitoredConstraint(inner.constraint)
        self.inner, self.directed, self._predicate = inner, inner.directed, predicate
        self._call: tuple[str, dict[str, Any]] = ("", {})

    @property
    def name(self) -> str:
        return self.inner.name

    def last_call(self) -> str:
        """The latest call, other than to `chosen`, with its arguments after the graph."""
        method, arguments = self._call
        texts = {name: state_text(value) for name, value in arguments.items()}
        if "state" in texts:
            texts["state"] = f"[{texts['state']}]"
        return f"{method}({', '.join(f'{name}={text}' for name, text in texts.items())})"

    def truth(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        """What the predicate says of a set, or else what `is_feasible` says."""
        if self._predicate is None:
            return self.is_feasible(graph, vertices)
        self._call = "predicate", {"vertices": vertices}
        return bool(self._answer(self._predicate, graph, vertices))

    def is_feasible(self, graph: nx.Graph, vertices: Set[Vertex]) -> bool:
        self._call = "is_feasible", {"vertices": vertices}
        return bool(self._answer(self.inner.is_feasible, graph, vertices))

    def allows_flip(self, graph: nx.Graph, vertices: Set[Vertex], vertex: Vertex) -> bool:
        self._call = "allows_flip", {"vertices": frozenset(vertices), "vertex": vertex}
        return bool(self._answer(self.inner.allows_flip, graph, vertices, vertex))

    def expected_states(self, graph: nx.Graph, bag: Bag) -> int:
        self._call = "expected_states", {"bag": bag}
        return self._answer(lambda: int(self.inner.expected_states(graph, bag)))

    def root_states(self, graph: nx.Graph, bag: Bag) -> Iterator[State]:
        self._call = "root_states", {"bag": bag}
        return self._items(self._answer(self.inner.root_states, graph, bag))

    def combinations(
        self, graph: nx.Graph, bag: Bag, state: State, child_bags: tuple[Bag, ...]
    ) -> Iterator[tuple[State, ...]]:
        self._call = "combinations", {"bag": bag, "state": state, "child_bags": child_bags}
        return self._items(self._answer(self.inner.combinations, graph, bag, state, child_bags))

    def _on(self, graph: nx.Graph, tree: TreeDecomposition, progress: Progress) -> Constraint:
        self.inner = self.inner._on(graph, tree, progress)
        return self

    def _at_node(self, node: Node, rooms: tuple[int, ...]) -> Constraint:
        self.inner = self.inner._at_node(node, rooms)
        return self

    def chosen(self, state: State) -> Bag:
        try:
            return self.inner.chosen(state)
        except Exception as error:
            self._call = "chosen", {"state": state}
            raise self._raised(error) from error

    def _answer(self, method: Callable[..., Any], *arguments: Any) -> Any:
        try:
            answer = method(*arguments)
        except Exception as error:
            raise self._raised(error) from error
        if answer is None:
            kind = {"predicate": "is_feasible"}.get(self._call[0], self._call[0])
            message = f"{self.last_call()} gave None. Is a `return` or a `yield` missing?"
            raise ConstraintFailure(
                kind if kind in ("is_feasible", "allows_flip") else "bad state", message
            )
        return answer

    def _items(self, items: Iterable[Any]) -> Iterator[Any]:
        try:
            yield from items
        except Exception as error:
            raise self._raised(error) from error

    def _raised(self, error: Exception) -> ConstraintFailure:
        """Name the call, and the deepest line in the file where the user's code was entered."""
        if isinstance(error, ConstraintFailure):
            return error
        message = f"{self.last_call()} raised {type(error).__name__}: {error}"
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename != __file__]
        if own := [frame for frame in frames if frame.filename == frames[0].filename]:
            message += f", in {own[-1].name}, line {own[-1].lineno}: {own[-1].line}"
        return ConstraintFailure("exception", message, error=error)
