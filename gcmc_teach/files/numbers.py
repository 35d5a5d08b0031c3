"""Weights as people write them: with a decimal point or comma, and with grouped digits."""

import math
import re
from collections.abc import Sequence

import numpy as np

from gcmc_teach.files.listing import Pair
from gcmc_teach.files.source import Source
from gcmc_teach.files.workbook import Exact
from gcmc_teach.instance import Floats

_OTHER = {".": ",", ",": "."}
_GROUPING = " \xa0\u2009\u202f'’"
_SPELLING = {
    mark: re.compile(
        rf"[+-]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{other}{_GROUPING}][0-9]{{3}})+)"
        rf"(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)?"
    )
    for mark, other in _OTHER.items()
}
_PLAIN = {mark: str.maketrans(mark, ".", other + _GROUPING) for mark, other in _OTHER.items()}
_MISSING = {"nan", "inf", "infinity", "na", "n/a", "#n/a", "null", "none", "?", ""}


def _value(text: str, mark: str) -> float | None:
    text = text.replace("\N{MINUS SIGN}", "-").replace("\N{FULLWIDTH FULL STOP}", ".")
    if not _SPELLING[mark].fullmatch(text):
        return None
    return float(text.translate(_PLAIN[mark]))


def is_number(text: str) -> bool:
    return _value(text, ".") is not None or _value(text, ",") is not None


def is_placeholder(text: str) -> bool:
    """Whether a cell is what programs and people write for a missing number."""
    return text.lower().lstrip("+-") in _MISSING


def is_value(text: str) -> bool:
    """Whether a cell holds a number, or stands in for one, and so is no column's name."""
    return text[:1] in "#0123456789" or is_number(text) or is_placeholder(text)


def is_zero(text: str) -> bool:
    return any(_value(text, mark) == 0 for mark in _OTHER)


def parse_weights(source: Source, pairs: Sequence[Pair], usual: str, decimal: str | None) -> Floats:
    """The weight of each pair, all read with one decimal mark. With none given, each weighs 1.

    "1,234" has two readings. `decimal` settles it, then any number that has only one, and
    then the `usual` mark, if that is the one in the number.
    """
    if all(pair.weight is None for pair in pairs):
        return np.ones(len(pairs))
    reason = "as asked"
    for line, _, _, text in pairs if decimal is None else ():
        if text and not text.isdecimal() and not isinstance(text, Exact):
            fitting = [mark for mark in _OTHER if _value(text, mark) is not None]
            if len(fitting) == 1:
                decimal, reason = fitting[0], f"as in {text!r} on line {line}"
                break
    weights = np.empty(len(pairs))
    for k, (line, first, second, text) in enumerate(pairs):
        if not text:
            raise source.error(line, f"the pair {first!r}, {second!r} has no weight")
        exact = isinstance(text, Exact) or text.isdecimal()
        value = float(text) if exact else _value(text, decimal or usual)
        if value is None and is_number(text):
            cause = f"the weight {text!r} does not have {decimal!r} as its decimal mark, {reason}"
            raise source.error(line, cause)
        if value is None or not math.isfinite(value):
            raise source.error(line, f"the weight {text!r} is not a finite number")
        if decimal is None and _OTHER[usual] in text and not exact:
            raise source.error(
                line,
                f"the weight {text!r} could be {_value(text, '.'):g} or {_value(text, ','):g}; "
                'name the decimal mark, with decimal="." or decimal=","',
            )
        weights[k] = value
    return weights
