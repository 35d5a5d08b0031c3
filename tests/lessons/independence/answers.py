from tests.exercises.support import edit

GLUING = """
    my_graph = nx.Graph([("u", "v")])
    my_bags = {}
    my_states = {}
"""

WRONG = {
    "sweep-down": [
        (edit("c[place]", "c[0]"), "comes from a combination of its parent"),
        (edit("list(constraint.combinations(graph, bag, state, child_bags))", "[]"), "wrong comb"),
        (edit("list(constraint.combinations(", "iter(constraint.combinations("), "only once"),
        (edit("return table", "return states"), "a dict whose keys are states"),
        (edit("in states[node]", "in list(states[node])[:1]"), "lacks the state"),
    ],
    "sweep-up": [
        (edit(" - profit(chosen(w) & tree.bags[node])", ""), "paid more than once"),
        (edit("+ best", "+ (max(best, 0) if best > -math.inf else best)"), "start at 0"),
        (edit("chosen(w) & tree.bags[node]", "chosen(w)"), "too low"),
        (edit("max((", "min(("), "too low"),
        (edit("-math.inf", "0"), "stands for no set"),
        (edit("reversed(tree.nodes)", "tree.nodes"), "KeyError"),
    ],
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
    "sweep-down": [
        """
        def sweep_down(graph, tree, constraint):
            table = {node: {} for node in tree.nodes}
            todo = [(tree.root, s) for s in constraint.root_states(graph, tree.bags[tree.root])]
            for node, state in todo:
                if state not in table[node]:
                    kids = tree.children[node]
                    bags = tuple(tree.bags[j] for j in kids)
                    valid = constraint.combinations(graph, tree.bags[node], state, bags)
                    table[node][state] = list(valid)
                    todo += [pair for c in table[node][state] for pair in zip(kids, c)]
            return table
        """
    ],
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
