"""Answers that students might give in lesson 02."""

from tests.exercises.support import edit

THIN = "thin_tree = nx.Graph([(0, 1), (1, 2), (0, 3), (0, 4), (1, 5), (2, 6), (2, 7)])\n"

WRONG = {
    "elimination-turns": [
        (edit("(neighbours[u] | around) - {u, v}", "neighbours[u] - {v}"), "earlier turns added"),
        (edit("(v, around))", "(v, around | {v}))"), "not its own neighbour"),
        (edit("(v, around))", "(v, list(around)))"), "as a set"),
        (edit("return turns", "return iter(turns)"), "more than once"),
        (edit("return turns", "return dict(turns)"), "one pair for each vertex"),
        (edit("return turns", "graph.clear()\n    return turns"), "The graph has changed"),
    ],
    "tree-from-turns": [
        (edit("min((", "max(("), "the first of the neighbours"),
        (edit("min((node[u] for u in around), default=root)", "node[v] + 1"), "should hang from"),
        (edit(", default=root", ""), "ValueError"),
        (edit("{v} | around", "around"), "the vertex of turn k"),
        (edit("gt.TreeDecomposition(bags, children, root)", "bags, children"), "Return a"),
    ],
    "binary-decomposition": [
        (edit("[*rest, new]", "[new, *rest]"), "at most 2 links below"),
        (edit("bags[node] & (bags[left] | bags[right])", "set()"), "connectedness"),
        (edit("bags[node] & (bags[left] | bags[right])", "bags[left] | bags[right]"), "has grown"),
        (edit("while len(waiting)", "if len(waiting)"), "still has 3 children"),
        ("def make_binary(tree):\n    return tree.binary()", "does the job"),
    ],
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
    "elimination-turns": [
        """
        from itertools import combinations
        def eliminate(graph, order):
            graph, turns = graph.copy(), []
            for v in order:
                turns.append((v, frozenset(graph[v])))
                graph.add_edges_from(list(combinations(graph[v], 2)))
                graph.remove_node(v)
            return turns
        """
    ],
    "binary-decomposition": [
        """
        def make_binary(tree):
            bags, children = dict(tree.bags), {}
            def hang(node, kids):
                children[node] = list(kids)
                if len(kids) > 2:
                    children[node] = [len(bags), len(bags) + 1]
                    bags.update(dict.fromkeys(children[node], bags[node]))
                    for new, half in zip(children[node], (kids[::2], kids[1::2])):
                        hang(new, half)
            for node in tree.nodes:
                hang(node, tree.children[node])
            return gt.TreeDecomposition(bags, children, tree.root)
        """
    ],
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
