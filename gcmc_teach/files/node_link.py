"""Node-link JSON, as networkx, d3 and Cytoscape write it."""

import json
from typing import Any

from gcmc_teach.files.columns import add_attributed
from gcmc_teach.files.labels import distinct, tidy
from gcmc_teach.files.listing import Listing, ReadOptions
from gcmc_teach.files.source import Source
from gcmc_teach.files.workbook import as_text


def parse_json(source: Source, options: ReadOptions) -> Listing:
    """networkx's parser would invent a node for a mistyped end, and merge nodes of one id."""
    try:
        whole = json.loads(source.text)
        graph = whole.get("elements", whole)
        (key,) = {"links", "edges"} & set(graph)
        nodes, links = ([_flat(item) for item in graph[part]] for part in ("nodes", key))
        usual = ("from", "to") if links and "source" not in links[0] else ("source", "target")
        sides = usual if options.source is None else (options.source, options.target)
        ends = [[link.pop(side) for side in sides] for link in links]
        names = [_label(node.get("id", node.get("key"))) for node in nodes]
    except json.JSONDecodeError as error:
        raise source.error(error.lineno, f"not valid JSON: {error.msg}") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        cause = (
            'this JSON needs "nodes", and "links" or "edges" that have a "source" and a "target"'
        )
        raise source.error(None, cause) from None
    found = {name: name for name in names}
    if not any(names):
        names = list(distinct({k: node.get("name", "") for k, node in enumerate(nodes)}).values())
        found = {name: name for name in names}
    if all(type(end) is int for pair in ends for end in pair) and not any(
        type(node.get("id")) is int or str(node.get("id", node.get("key"))).isdecimal()
        for node in nodes
    ):
        found = {str(k): name for k, name in enumerate(names)}  # d3 counts the nodes from 0
    directed = whole.get("directed")
    listing = Listing(directed=directed if isinstance(directed, bool) else None)
    for name, node in zip(names, nodes, strict=True):
        if not name or name in listing.vertices:
            raise source.error(
                None, f"two nodes are named {name!r}" if name else "a node has no id"
            )
        listing.vertices[name], listing.attributes[name] = 0, node
    for label in (_label(end) for pair in ends for end in pair):
        if label not in found:
            raise source.error(None, f"an edge ends at {label!r}, which is not a node")
    edges = [
        (0, found[_label(u)], found[_label(v)], d) for (u, v), d in zip(ends, links, strict=True)
    ]
    add_attributed(source, listing, edges, options.weight)
    return listing


def _flat(item: dict[str, Any]) -> dict[Any, Any]:
    """Cytoscape keeps an item's fields under "data", and graphology under "attributes"."""
    inner = item.get("data", item.get("attributes"))
    return {**item, **inner} if isinstance(inner, dict) else {**item}


def _label(value: Any) -> str:
    """JSON has no tuples, so a list stands for one."""
    return str(tuple(value)) if isinstance(value, list) else tidy(as_text(value))
