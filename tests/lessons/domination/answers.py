from tests.exercises.support import edit

FORK = """
    my_graph = nx.Graph(["uv"])
    my_tree = gt.TreeDecomposition({}, {{0: [1, 2]}})
    my_set = {}
"""

WRONG = {
    "due-vertices": [
        (edit("child_bag - bag", "child_bag"), "so it is not due"),
        (edit("state.owed.union", "set().union"), "is a debt of the node"),
        (edit("in child_bags", "in child_bags[:1]"), "in a child's bag and not in the node's"),
    ],
    "drop-dead-states": [
        (edit("w in alive[j]", "table[j][w]"), "which is dead"),
        (edit("[state] = kept", "[state] = valid"), "use no dead state"),
        (edit("if kept:", "if True:"), "which is dead"),
        (edit("if kept:", "if any(kept):"), "no state"),
        (edit("if all(", "if any("), "stands for a set"),
        (edit("return alive", "table.update(alive)\n    return table"), "has changed"),
    ],
    "dominating-set-state-count": [
        ("number_of_states = 81", "never a debt"),
        ("number_of_states = 16", "choices of B alone"),
    ],
    "dominating-set-valid": [
        (edit("due |= child_bag - bag", "pass"), "undominated"),
        (edit("set(state.owed), set()", "set(), set()"), "undominated"),
        (edit("child_bag - bag", "child_bag"), "none of your combinations gives it"),
        (edit("settled |= child.owed", "pass"), "none of your combinations gives it"),
        (edit("{v, *graph[v]}", "set(graph[v])"), "none of your combinations gives it"),
        (edit("return due <= settled", "due <= settled"), "`return` missing"),
    ],
    "debt-handed-to-both-children": [
        (FORK.format("{0: 'u', 1: 'uv', 2: 'u'}", "{'v'}"), "finds this set"),
        (FORK.format("{0: 'u', 1: 'uv', 2: 'u'}", "set()"), "undominated"),
        (FORK.format("{0: 'u', 1: 'v', 2: 'u'}", "{'v'}"), "edge coverage"),
    ],
    "dominating-set-weakest": [
        (edit("v.owed <= w.owed", "v.owed >= w.owed"), "is kept, but another can"),
        (
            edit("v.chosen == w.chosen", "v.chosen <= w.chosen"),
            "is dropped, but none can replace it",
        ),
        ("def weakest(valid):\n    return valid", "is kept, but another can"),
    ],
}

RIGHT = {
    "due-vertices": [
        """
        def due_vertices(bag, state, child_bags):
            return [*state.owed, *(v for kid in child_bags for v in kid if v not in bag)]
        """
    ],
    # Only the frugal combinations.
    "dominating-set-valid": [
        """
        def dominating_valid(graph, bag, state, child_bags, child_states):
            chosen = {v for w in child_states for v in w.chosen}
            due = state.owed.union(*(kid - bag for kid in child_bags))
            left = [v for v in due if v not in chosen and chosen.isdisjoint(graph[v])]
            debts = [v for w in child_states for v in w.owed]
            return len(debts) == len(left) and set(debts) == set(left)
        """
    ],
    "debt-handed-to-both-children": [
        """
        my_graph = nx.path_graph("abcde")
        bags = {0: "c", 1: "c", 2: "cd", 3: "bc", 4: "ab", 5: "de"}
        my_tree = gt.TreeDecomposition(bags, {0: [1, 2], 1: [3], 3: [4], 2: [5]})
        my_set = {"b", "e"}
        """
    ],
}
