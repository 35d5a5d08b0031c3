"""Lets a result show a picture of itself without importing the code that draws."""

from functools import singledispatch
from typing import Any


@singledispatch
def picture(result: object) -> Any:
    """A figure of `result`. `gcmc_teach.explorer.results` says which function draws which class."""
    raise TypeError(f"there is no picture of a {type(result).__name__}")
