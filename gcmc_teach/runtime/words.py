"""Sets and states as text that does not depend on the hash seed."""

import dataclasses
from collections.abc import Hashable, Iterable, Set
from numbers import Real
from typing import Any


def in_order(vertices: Iterable[Hashable]) -> list[Hashable]:
    """Vertices of any types, in an order that does not depend on the hash seed."""
    return sorted(vertices, key=lambda v: (0, v, "") if isinstance(v, Real) else (1, 0, repr(v)))


def set_text(vertices: Iterable[object]) -> str:
    """A set written in a fixed order, whatever the hash seed. Sets inside it are too.

    >>> set_text({"b", "a"}), set_text([])
    ('{a, b}', '∅')
    """
    items = in_order(set_text(v) if isinstance(v, Set) else v for v in vertices)
    return "{" + ", ".join(map(str, items)) + "}" if items else "∅"


def state_text(state: Any, between: str = ", ") -> str:
    """Any state in words. One with fields names them, unless its class has its own `__str__`.

    A true field is only named, and a false one is left out.

    >>> from collections import namedtuple
    >>> state_text(namedtuple("State", "chosen seen_one closed")(frozenset("ba"), True, False))
    'chosen {a, b}, seen one'
    """
    if isinstance(state, Set):
        members = sorted(map(state_text, state), key=lambda text: (len(text), text))
        return "{" + ", ".join(members) + "}" if members else "∅"
    if type(state).__str__ is not object.__str__:
        return str(state)
    if dataclasses.is_dataclass(state):
        fields = {item.name: getattr(state, item.name) for item in dataclasses.fields(state)}
    elif isinstance(state, tuple) and hasattr(state, "_asdict"):
        fields = state._asdict()
    elif isinstance(state, tuple):
        return "(" + ", ".join(map(state_text, state)) + ")"
    else:
        return str(state)
    return between.join(
        name.replace("_", " ") if value is True else f"{name} {state_text(value)}"
        for name, value in fields.items()
        if value is not False
    )
