"""Values as short text that is the same under every hash seed and every version of numpy."""

import dataclasses
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np

from gcmc_teach.decomposition import TreeDecomposition


def show(value: Any, limit: int = 600) -> str:
    """The value much as a student would type it, cut off after `limit` characters.

    >>> show({frozenset("ba"): np.float64(1 / 3)})
    "{{'a', 'b'}: 0.333333}"
    """
    try:
        text = _show(value)
    except Exception:  # A student's object may hold itself, or have a broken __repr__.
        text = f"<{type(value).__name__}>"
    return text if len(text) <= limit else text[:limit] + " …"


def show_in_lines(value: list[Any] | dict[Any, Any], width: int = 72) -> str:
    """The whole of a list or a dict, on several lines if it is longer than `width`."""
    if len(text := _show(value)) <= width:
        return text
    items = [{k: v} for k, v in value.items()] if isinstance(value, dict) else [[v] for v in value]
    lines = [""]
    for item in (f" {_show(one)[1:-1]}," for one in items):
        if lines[-1] and len(lines[-1] + item) > width:
            lines.append("")
        lines[-1] += item
    return "\n".join([text[0], *(f"   {line}" for line in lines), text[-1]])


def _listed(items: Iterable[Any]) -> str:
    return ", ".join(map(_show, items))


def _show(value: Any) -> str:
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, nx.Graph):
        links = "arcs" if value.is_directed() else "edges"
        return f"vertices [{_listed(value)}], {links} [{_listed(value.edges())}]"
    if isinstance(value, TreeDecomposition):
        children = {node: list(kids) for node, kids in value.children.items() if kids}
        return f"root {_show(value.root)}, bags {_show(value.bags)}, children {_show(children)}"
    if isinstance(value, Mapping) and not hasattr(value, "constant"):  # not a PuLP expression
        return "{" + ", ".join(f"{_show(k)}: {_show(v)}" for k, v in value.items()) + "}"
    if isinstance(value, Set):
        members = sorted(map(_show, value), key=lambda text: (len(text), text))
        return "{" + ", ".join(members) + "}" if members else "set()"
    if isinstance(value, list):
        return f"[{_listed(value)}]"
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        inside = ", ".join(f"{name}={_show(item)}" for name, item in value._asdict().items())
        return f"{type(value).__name__}({inside})"
    if isinstance(value, tuple):
        return f"({_listed(value)}{',' * (len(value) == 1)})"
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        names = [field.name for field in dataclasses.fields(value) if field.repr]
        inside = ", ".join(f"{name}={_show(getattr(value, name))}" for name in names)
        return f"{type(value).__name__}({inside})"
    if callable(value) and hasattr(value, "__name__"):
        return f"<{value.__name__}>"
    text = repr(value)
    return f"<{type(value).__name__}>" if " at 0x" in text else text
