"""Every piece is sized before any LP is solved. If one is too large, the search has its turn."""

from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

import networkx as nx

from gcmc_teach.constraints import Constraint
from gcmc_teach.errors import LARGER_LIMIT, TooLargeError
from gcmc_teach.instance import Floats, Vertex
from gcmc_teach.layered.classes import VertexClasses
from gcmc_teach.layered.pieces import Piece, make_piece
from gcmc_teach.layered.search import search_classes
from gcmc_teach.lp.preparation import COLUMNS_PER_COMBINATION, PreparedInstance, prepare, room
from gcmc_teach.runtime.progress import Progress

#: Each piece with its tables, under the groups that its class merges. Equal classes share one.
Models: TypeAlias = dict[frozenset[frozenset[Vertex]], tuple[Piece, PreparedInstance]]

#: A search that gets no narrower than this has failed, and its pieces' tables are not tried.
_WIDEST = 12
#: A piece that is wider than this is slow to decompose, so one bag's states are counted first.
_SLOW_WIDTH = 100


class _PieceTooLarge(Exception):
    """Its message says which piece, and `width` is that of the widest."""

    def __init__(self, message: str, width: int) -> None:
        super().__init__(message)
        self.width = width


@dataclass(frozen=True)
class PieceSizer:
    """The instance and the limits. `treatment` is "in", "out" or "contracted"."""

    graph: nx.Graph
    weights: Floats
    rule: Constraint
    treatment: str
    relaxation: str
    size_limit: float
    progress: Progress

    def fit(self, classes: VertexClasses, may_search: bool) -> tuple[VertexClasses, Models]:
        """These classes if all their pieces fit the limit, and otherwise those of the search."""
        try:
            return classes, self._models(classes)
        except _PieceTooLarge as error:
            cause, width = str(error), error.width
        if may_search:
            h = len(classes.groups)
            found, narrowest = search_classes(self.graph, h, classes.apex, self.progress)
            if narrowest <= _WIDEST and found.groups != classes.groups:
                with suppress(_PieceTooLarge):
                    return found, self._models(found)
            cause += (
                ". A search for apices and a better partition found none that fits: the best "
                f"width that it reached is {min(width, narrowest)}"
            )
        lean = 'relaxation="lean", ' if self.relaxation == "paper" else ""
        apex = "" if may_search else "apex= for vertices of high degree, "
        raise TooLargeError(
            f"{cause}. Try {lean}a smaller h, {apex}your own partition=, or {LARGER_LIMIT}"
        )

    def _models(self, classes: VertexClasses) -> Models:
        keys = [frozenset(groups) for groups in classes.groups]
        force = self.treatment != "contracted"
        made = {key: make_piece(self.graph, key, force) for key in dict.fromkeys(keys)}
        models = {}
        # The largest is the likeliest to be refused, so it goes first.
        for key, piece in sorted(made.items(), key=lambda item: -len(item[1].graph)):
            try:
                models[key] = self._prepare(piece)
                models[key].choose(self.relaxation)
            except TooLargeError:
                raise _PieceTooLarge(
                    f"at h = {len(keys)}, piece {keys.index(key)} has {len(piece.graph):,} "
                    f"vertices and width up to {piece.width}, which is past size_limit",
                    max(other.width for other in made.values()),
                ) from None
        return {key: (piece, models[key]) for key, piece in made.items()}

    def _prepare(self, piece: Piece) -> PreparedInstance:
        if piece.width > _SLOW_WIDTH:
            bag, most = piece.last_bag(), room(self.size_limit) / COLUMNS_PER_COMBINATION
            states = enumerate(self.rule.root_states(piece.graph, bag))
            if self.rule.expected_states(piece.graph, bag) > most or any(
                k > most for k, _ in states
            ):
                raise TooLargeError
        return prepare(
            piece.graph,
            piece.weights(self.weights),
            self.rule,
            decomposition=piece.decomposition(),
            forced_in=piece.forced if self.treatment == "in" else (),
            forced_out=piece.forced if self.treatment == "out" else (),
            size_limit=self.size_limit,
            progress=self.progress,
        )
