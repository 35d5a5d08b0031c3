"""Numbers as text. A bound is rounded outwards, so that what is printed is still a bound."""

import math
import sys
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal


def value_text(value: float, digits: int = 6, separator: str = "") -> str:
    """A number to so many significant digits, or in full if it is whole and a float holds it.

    >>> value_text(2 / 3), value_text(20_000_003.0, separator=",")
    ('0.666667', '20,000,003')
    """
    return f"{value:{separator}.0f}" if _is_whole(value) else f"{value:{separator}.{digits}g}"


def upper_bound_text(bound: float, digits: int = 6, separator: str = "") -> str:
    """As `value_text`, but never less than the bound.

    >>> upper_bound_text(1 / 3), upper_bound_text(198.4), upper_bound_text(1 + 1e-12)
    ('0.333334', '198.4', '1.00001')
    """
    return value_text(_rounded(bound, digits, ROUND_CEILING), digits, separator)


def lower_bound_text(bound: float, digits: int = 6) -> str:
    """As `value_text`, but never more than the bound.

    >>> lower_bound_text(5 / 12, 3)
    '0.416'
    """
    return value_text(_rounded(bound, digits, ROUND_FLOOR), digits)


def _is_whole(number: float) -> bool:
    return abs(number) < 2**53 and number % 1 == 0


def _rounded(number: float, digits: int, direction: str) -> float:
    if _is_whole(number):
        return number
    if abs(number) < sys.float_info.min:
        # Such a float has too few digits to hold the rounded number, so its neighbour stands in.
        number = math.nextafter(number, math.inf if direction == ROUND_CEILING else -math.inf)
    return float(Context(digits, direction).plus(Decimal(repr(float(number)))))
