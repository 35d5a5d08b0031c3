"""Answers that students might give in lesson 01."""

from tests.exercises.support import edit

PATH = "trap_graph = nx.path_graph(9)\n"

WRONG = {
    "cut-by-hand": [
        ("my_cut = 0", "too low"),
        ("my_cut = 99", "too high"),
    ],
    "connected-set-search": [
        (edit("list(chosen)[:1]", "[min(chosen)]"), "ValueError"),
        (
            """
            def holds_together(graph, chosen):
                return len(chosen) < 2 or all(chosen & set(graph[v]) for v in chosen)
            """,
            "should be False",
        ),
        (
            """
            import networkx as nx

            def holds_together(graph, chosen):
                return not chosen or nx.is_connected(graph.subgraph(chosen))
            """,
            "does the job that is set for you",
        ),
    ],
    "half-without-coins": [
        (edit(">=", "<="), "less than half"),
        (edit(" + weights.get((v, u), 0)", ""), "less than half"),
        ("def half_cut(vertices, weights):\n    return vertices[::2]", "less than half"),
    ],
    "greedy-trap-connected": [
        (PATH + "trap_weights = {(0, 8): 3, (2, 5): 3}", "cuts 3, and the optimum is 6"),
        (PATH + "trap_weights = {(0, 8): 3, (1, 5): 2, (2, 6): 2}", "Greedy search cuts 7"),
        (PATH + "trap_weights = {(0, 9): 3}", "unknown vertex 9"),
        (PATH + "trap_weights = {(0, 8): -3}", "negative"),
        (PATH + "trap_weights = {(0, 8): 3, (8, 0): 3}", "each pair once"),
        (PATH + "trap_weights = [(0, 8, 3)]", "as a dict"),
    ],
    "domination-inequalities": [
        (edit("x[v] + pulp", "pulp"), "is dominating, but"),
        (edit("x[v] + pulp.lpSum", "sum"), "is dominating, but"),
        (edit(">= 1", "== 1"), "is dominating, but"),
        (
            "def domination_rows(graph, x):\n    return [pulp.lpSum(x.values()) >= 1]",
            "is not dominating",
        ),
        (
            "def domination_rows(graph, x):\n    return [x[u] + x[v] >= 1 for u, v in graph.edges]",
            "is not dominating",
        ),
        (edit(" >= 1", ""), "a list of PuLP inequalities"),
        (edit("return [", "rows = ["), "a list of PuLP inequalities"),
    ],
}

RIGHT = {
    "connected-set-search": [
        """
        def holds_together(graph, chosen):
            reached = set(list(chosen)[:1])
            for _ in chosen:
                reached |= {v for u in reached for v in graph[u]} & chosen
            return reached == chosen
        """
    ],
    "half-without-coins": [
        """
        def half_cut(vertices, weights):
            def cut(chosen):
                return sum(w for (u, v), w in weights.items() if (u in chosen) != (v in chosen))

            chosen = set()
            while better := [chosen ^ {v} for v in vertices if cut(chosen ^ {v}) > cut(chosen)]:
                chosen = better[0]
            return chosen
        """
    ],
    "greedy-trap-connected": [
        """
        trap_graph = nx.path_graph("abcdef")
        trap_graph.add_nodes_from("xy")
        trap_weights = {("x", "y"): 4, ("a", "d"): 3, ("b", "e"): 3, ("c", "f"): 3}
        """
    ],
    "domination-inequalities": [
        """
        def domination_rows(graph, x):
            for v in graph:
                yield 1 - x[v] <= sum(x[u] for u in graph[v])
        """,
        # With no neighbour, the second kind of row is a plain True.
        """
        def domination_rows(graph, x):
            around = {v: sum(x[u] for u in graph[v]) for v in graph}
            return [x[v] + around[v] >= 1 for v in graph] + [around[v] >= 0 for v in graph]
        """,
    ],
}
