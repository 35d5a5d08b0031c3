from tests.exercises.support import edit

GLUING = """
    my_graph = nx.Graph([("u", "v")])
    my_bags = {}
    my_states = {}
"""

WRONG = {
    "independent-set-table-entry": [
        ("entry_for_u = <<u>> + <<both>> + <<right_none>>", "already includes the profit"),
        ("entry_for_u = <<u>> + <<none>> + <<right_none>>", "must agree"),
        ("entry_for_u = <<both>>", "second child"),
    ],
    "independent-set-combinations": [
        (edit(" if not graph.subgraph(w).edges", ""), "holds both ends of the edge"),
        (edit("subsets(child_bag - bag)", "subsets(child_bag)"), "They disagree about"),
        (edit("subsets(child_bag - bag)", "[set()]"), "none of your combinations gives it"),
        (edit("list(product(*options))", "list(zip(*options))"), "the empty tuple"),
        (edit("return list(product(*options))", "product(*options)"), "`return` missing"),
        (edit("graph.subgraph(w)", "graph.subgraph(w - bag)"), "which is not a state"),
        (edit("list(product(*options))", "sum(options, []) if options else [()]"), "wrong form"),
        (
            """
            from gcmc_teach.constraints import get_constraint
            def independent_combinations(*given):
                return list(get_constraint("independent_set").combinations(*given))
            """,
            "does the job",
        ),
    ],
    "gluing-without-connectedness": [
        (GLUING.format("[{'u'}, {'v'}]", "[{'u'}, {'v'}]"), "No bag holds {u, v}"),
        (GLUING.format("[{'u', 'v'}, {'v'}]", "[{'u'}, {'v'}]"), "disagree about {v}"),
        (GLUING.format("[{'u', 'v'}]", "[{'u', 'v'}]"), "is not independent"),
        (GLUING.format("[{'u', 'v'}, {'u'}]", "[{'u'}, {'u'}]"), "{u} is independent"),
    ],
    "vertex-cover-combinations": [
        (edit("child_bag - w", "w"), "holds no end of the edge"),
        (edit("child_bag - w", "set(graph) - w"), "none of your combinations gives it"),
        (edit("child_bag - w", "child_bag - bag - w"), "holds no end of the edge"),
    ],
}

RIGHT = {
    # Hands down any subset, and lets the child refuse one that is not independent.
    "independent-set-combinations": [
        """
        def independent_combinations(graph, bag, state, child_bags):
            if any(graph.has_edge(u, v) for u in state for v in state):
                return
            for ws in product(*map(subsets, child_bags)):
                if all(w & bag == state & kid for w, kid in zip(ws, child_bags)):
                    yield [set(w) for w in ws]
        """
    ],
    "gluing-without-connectedness": [
        GLUING.format("[{'u'}, set(), {'u', 'v'}]", "[{'u'}, set(), {'v'}]")
    ],
    "vertex-cover-combinations": [
        """
        def cover_combinations(graph, bag, state, child_bags):
            def outsides(kid):
                apart = [s for s in subsets(kid) if not graph.subgraph(s).edges]
                return [s for s in apart if s & bag == (bag - state) & kid]
            return set(product(*([kid - s for s in outsides(kid)] for kid in child_bags)))
        """
    ],
}
