"""Answers that a student might give in lesson 14."""

from tests.exercises.support import edit

WRONG = {
    "total-weight-of-a-listing": [
        (edit("if u != v:", "if True:"), "too high"),
        (edit("frozenset((u, v))", "u, v"), "too high"),
        ("def total_weight(rows):\n    return sum(w for u, v, w in rows if u != v) / 2", "too low"),
    ],
    "weights-from-neighbourhoods": [
        (edit(" - {u, v}", ""), "should weigh 0"),
        (edit("^", "|"), "exactly one of them"),
        (edit("for v in vertices[k + 1 :]", "for v in graph[u]"), "should weigh"),
        ("def unlikeness(graph):\n    return []", "Return a dict"),
    ],
    "share-certified-by-a-gap": [
        ("certified_share = 0.5", "proves more"),
        ("certified_share = 1 - <<gap>> / 100", "against the cut"),
    ],
    "deleting-an-edge-breaks-the-bound": [
        ("wide_graph = nx.cycle_graph(6)\ndeleted_edge = (0, 1)", "with the edge and without"),
        ("wide_graph = nx.path_graph(6)\ndeleted_edge = (2, 3)", "cuts 9"),
        ("wide_graph = nx.path_graph(4)\ndeleted_edge = (0, 3)", "not an edge"),
        ("wide_graph = nx.path_graph(4)\ndeleted_edge = 1", "a pair"),
    ],
}

RIGHT = {
    "total-weight-of-a-listing": [
        """
        def total_weight(rows):
            return sum(w for *_, w in {(min(u, v), max(u, v), w) for u, v, w in rows if u != v})
        """
    ],
    "weights-from-neighbourhoods": [
        """
        def unlikeness(graph):
            def apart(u, v):
                return sum((x in graph[u]) != (x in graph[v]) for x in graph if x not in (u, v))

            return {(u, v): apart(u, v) for u in graph for v in graph if apart(u, v)}
        """
    ],
    "deleting-an-edge-breaks-the-bound": [
        """
        wide_graph = nx.Graph(["ab", "bc", "de"])
        wide_graph.add_node("f")
        deleted_edge = ["a", "b"]
        """
    ],
}
