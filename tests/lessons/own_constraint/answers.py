"""Wrong answers, and other right ones, for lesson 12."""

from tests.exercises.support import edit

EXACT_COUNT = """
    class EvenSize(gt.Constraint):
        def is_feasible(self, graph, vertices):
            return len(vertices) % 2 == 0

        def chosen(self, state):
            return state[0]

        def root_states(self, graph, bag):
            return [(s, k) for s in subsets(bag) for k in range(len(s) % 2, len(graph) + 1, 2)]

        def combinations(self, graph, bag, state, child_bags):
            for added in product(*(subsets(kid - bag) for kid in child_bags)):
                rest = state[1] - sum(map(len, added))
                parts = [state[0] & kid | new for kid, new in zip(child_bags, added)]
                if not child_bags and rest == 0:
                    yield ()
                elif len(child_bags) == 1 and rest >= 0:
                    yield ((parts[0], rest),)
                elif len(child_bags) == 2:
                    yield from (((parts[0], k), (parts[1], rest - k)) for k in range(rest + 1))
"""

PARITY_WITH_THE_BAG = """
    class EvenSize(gt.Constraint):
        def is_feasible(self, graph, vertices):
            return not len(vertices) & 1

        def chosen(self, state):
            return state[1]

        def root_states(self, graph, bag):
            return ((False, part) for part in subsets(bag))

        def combinations(self, graph, bag, state, child_bags):
            odd, chosen = state
            for parts in product(*(subsets(kid) for kid in child_bags)):
                if all(part & bag == chosen & kid for part, kid in zip(parts, child_bags)):
                    twice = sum(len(part & bag) for part in parts)
                    for odds in product([False, True], repeat=len(parts)):
                        if (len(chosen) + sum(odds) - twice) % 2 == odd:
                            yield tuple(zip(odds, parts))
"""

WRONG = {
    "own-count-spare-states": [
        ("number_of_states = 3 ** (2 * <<edges>> + <<alone>>)", "neither can be spare"),
        ("number_of_states = 2 ** (2 * <<edges>> + <<alone>>)", "`chosen` alone"),
    ],
    "own-count-sized-histories": [
        ("number_of_histories = (<<limit>> + 1) ** <<depth>>", "only what it gets"),
        ("number_of_histories = <<limit>> + 1", "the node's states"),
    ],
    "own-no-loners": [
        (edit("chosen.isdisjoint", "added.isdisjoint"), "The tables miss"),
        (edit("list(owed)", "[v for v in owed if child_bags]"), "The tables accept"),
        (edit("return all(any(", "return any(any("), "the predicate says True"),
    ],
    "own-even-size": [
        (edit("len(part - bag)", "len(part)"), "Assumption 1(4)"),
        (edit("(part, len(part) % 2)", "(part, 0)"), "The tables accept {a}"),
        (edit("chosen & kid | new", "new"), "disagrees with its parent"),
        (edit("state[0]", "state.chosen"), "return state.chosen"),
        (EXACT_COUNT, "grows with the graph"),
        ("def EvenSize(graph, vertices): return len(vertices) % 2 == 0", "subclass"),
    ],
    "own-triangles-overlap": [
        ("my_graph = nx.complete_graph(4); my_set = {0, 1, 2, 3}", "multiple of three"),
        ("my_graph = nx.cycle_graph(6); my_set = set(range(6))", "no triangle"),
        ("my_graph = nx.complete_graph(6); my_set = set(range(6))", "does split"),
    ],
}

RIGHT = {
    "own-even-size": [PARITY_WITH_THE_BAG],
    "own-triangles-overlap": [
        "my_graph = nx.complete_multipartite_graph(1, 1, 4); my_set = list(my_graph)"
    ],
}
