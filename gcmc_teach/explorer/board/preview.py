"""What the page needs to work out a drag on the board by itself. `js/board_preview.js` reads it."""

from typing import Any

import numpy as np

from gcmc_teach.explorer.board.caption import resting_note
from gcmc_teach.explorer.board.state import BoardState, name_of
from gcmc_teach.explorer.scene import Preview
from gcmc_teach.softened import SoftResult

#: A step of a drag on a larger LP would hold up the page, so Python makes it.
MOST_PAGE_COLUMNS = 8_000


def board_preview(s: BoardState, axes: list[float], best: float | None) -> Preview | None:
    """The preview, unless the board shows more than one solution and the one before it."""
    now, softener = s.now.result, s.now.softener
    if not (now and softener and s.pair) or softener.columns > MOST_PAGE_COLUMNS:
        return None
    if s.run or s.sampled or s.start in s.now.graph or (best is not None and not now.lp_value):
        return None
    keys = [f"{v}" for v in s.now.graph]
    if len(set(keys)) < len(keys) or len({f"{u} {v}" for u, v in s.pairs}) < len(s.pairs):
        return None  # the marks' keys would not say which pair they stand for
    dragged = s.last.subject if s.last and s.last.kind == "weight" and s.old else None
    data = {
        "keys": keys,
        "names": list(map(name_of, s.now.graph)),
        "pinned": [v in s.now.pins for v in s.now.graph],
        "temperature": now.temperature,
        "now": _numbers(now),
        "old": _numbers(s.old) if dragged and s.old else None,
        "dragged": s.pairs.index(dragged) if dragged else None,
        "pair": s.pairs.index(s.pair),
        "halfFull": s.half_full,
        "axes": axes,
        "best": best,
        "resting": resting_note(1),
    }
    return Preview("board", data, softener.data)


def _numbers(result: SoftResult) -> dict[str, Any]:
    pairs = np.triu_indices(len(result.z), 1)
    return {
        "weights": result.weights[pairs].tolist(),
        "z": result.z[pairs].round(9).tolist(),
        "cut": result.rounding.cut_probabilities[pairs].round(9).tolist(),
        "value": result.lp_value,
        "expected": result.expected_value,
    }
