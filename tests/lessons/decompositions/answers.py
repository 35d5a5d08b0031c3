"""Answers that students might give in lesson 02."""

from tests.exercises.support import edit

THIN = "thin_tree = nx.Graph([(0, 1), (1, 2), (0, 3), (0, 4), (1, 5), (2, 6), (2, 7)])\n"

WRONG = {
    "validate-decomposition": [
        (edit("if not all(holders.values()):", "if False:"), "is in no bag"),
        (edit("len(tops) > 1", "len(tops) > 2"), "are not connected"),
        (edit("holders[u].isdisjoint(holders[v])", "not holders[u] | holders[v]"), "both ends"),
        (edit("holders[u].isdisjoint(holders[v])", "holders[u] != holders[v]"), "holds here"),
        (edit("return None", "return True"), "Return None, or one of the names"),
        # It looks for a gap between a node and its ancestors, but not between siblings.
        (
            edit(
                "if len(tops) > 1:",
                "if any(j in nodes for i in tops for j in tree.path(i)[:-1]):",
            ),
            "are not connected",
        ),
        (
            """
            def broken_axiom(graph, tree):
                found = tree.violation(graph)
                return found and found.axiom
            """,
            "does the job that is set for you",
        ),
    ],
    "elimination-width": [
        ("order_width = 2", "too low"),
        ("order_width = 6", "too high"),
    ],
    "bad-elimination-order": [
        ("thin_tree = nx.star_graph(5)\nbad_order = range(6)", "more than three neighbours"),
        (THIN + "bad_order = [7, 6, 5, 4, 3, 2, 1, 0]", "has width 1"),
        (THIN + "bad_order = [0, 1, 2]", "each vertex exactly once"),
        ("thin_tree = nx.petersen_graph()\nbad_order = range(10)", "must be a tree"),
    ],
    "shallow-path-decomposition": [
        (edit("{low, middle, high}", "{middle}"), "not a decomposition"),
        (edit("(low + high) // 2", "min(low + 1, high)"), "The depth is"),
        (edit("{low, middle, high}", "range(low, high + 1)"), "The width is 3"),
        (edit("gt.TreeDecomposition(bags, children, stretches[0])", "bags, children"), "Return a"),
        ("def shallow_path(path):\n    return gt.decompose(path)", "does the job"),
    ],
}

RIGHT = {
    "validate-decomposition": [
        """
        def broken_axiom(graph, tree):
            links = nx.Graph((i, j) for i in tree.nodes for j in tree.children[i])
            links.add_node(tree.root)
            for v in graph:
                nodes = [i for i in tree.nodes if v in tree.bags[i]]
                if nodes and not nx.is_connected(links.subgraph(nodes)):
                    return "connectedness"
            for edge in graph.edges:
                if not any(set(edge) <= bag for bag in tree.bags.values()):
                    return "edge coverage"
            if set(graph) - set().union(*tree.bags.values()):
                return "vertex coverage"
        """
    ],
    "bad-elimination-order": ["thin_tree = nx.balanced_tree(2, 3)\nbad_order = range(15)"],
    "shallow-path-decomposition": [
        edit("(low + high) // 2", "(low + high + 1) // 2"),
        edit("high - low > 1", "high - low > 2"),
    ],
}
