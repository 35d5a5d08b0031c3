"""Plausible wrong answers, and other right ones, for lesson 11."""

from tests.exercises.support import edit

WRONG = {
    "layers-deleted-class": [
        (edit("u in lifted", "u in chosen"), "should be True"),
        (edit("v in lifted or", "v in chosen or"), "should be True"),
        (edit("return all(", "return any("), "should be False"),
    ],
    "layers-step-two-is-tight": [
        ("tight_weights = {(0, 1): 1}\ntight_set = {0}", "With class 0 forced in"),
        ("tight_weights = {(0, 1): 1}\ntight_set = set()", "cuts nothing"),
        ("tight_weights = {(0, 1): -1}\ntight_set = {0}", "negative weight"),
        ("tight_weights = {0: 1}\ntight_set = {0}", "not a pair"),
    ],
    "layers-contract-domination": [
        (edit("{0}", "{1, 2}"), "dominates the graph too"),
        (edit("{0}", "{1}"), "splits the blob"),
        (edit("{0}", "set()"), "does not dominate the piece"),
        (edit("(1, 2)", "(0, 2)"), "must be an edge"),
    ],
    "layers-walk-the-faces": [
        (edit("index(u) + 1", "index(u) - 1"), "comes after u"),
        (edit("(u, v) not in walked", "(u, v) not in walked and u not in walk"), "whole face"),
        (edit("found.append(walk)", "found.append(walk + walk[:1])"), "Do not repeat"),
        (edit("        walk = []", "        walk, walked = [], set()"), "listed 2 times"),
    ],
    "layers-how-many-classes": [
        ("smallest_h = 2", "too low"),
        ("smallest_h = 100", "too high"),
    ],
}

RIGHT = {
    "layers-deleted-class": [
        """
        import networkx as nx

        def lift_dominates(graph, part, chosen):
            return nx.is_dominating_set(graph, part | chosen)
        """,
        """
        def lift_dominates(graph, part, chosen):
            reached = {u for v in part | chosen for u in (v, *graph[v])}
            return len(reached) == len(graph)
        """,
    ],
    "layers-contract-domination": [
        """
        whole_graph = nx.cycle_graph("abcd")
        contracted_edge = ("b", "c")
        lifted_set = ["a"]
        """
    ],
    "layers-walk-the-faces": [edit("walk.append(u)", "walk.append(v)")],
}
