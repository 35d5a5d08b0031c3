"""Wrong answers and other right answers to the exercises of lesson 07."""

from tests.exercises.support import edit

WRONG = {
    "lp-outside-the-family": [
        ("three_nodes = {8, 9, 15}", "Siblings count too"),
        ("three_nodes = {4, 5, 6}", "This set is in P"),
        ("three_nodes = {8, 10, 12, 14}", "three different nodes"),
    ],
    "lp-constraints": [
        (edit("problem += z == pulp", "problem += z <= pulp"), "breaks (3)"),
        (edit(") != (v in", ") and not (v in"), "It breaks your row"),
        (edit("for i in nodes:", "for i in sorted(nodes)[-1:]:"), "breaks (4)"),
        (edit("lp.family:  # (4)", "[n for n in lp.family if len(n) <= 3]:"), "breaks (4)"),
        (edit("== 1  # (5)", "<= 1"), "breaks (5)"),
        (edit("tree.nodes:  # (6) and (7)", "[tree.root, *tree.leaves]:"), "breaks (6)"),
        (edit("if tuple(", "if tree.children[i] and tuple("), "breaks (7)"),
        (edit("lp.y(s) >= 0", "lp.y(s) <= 1"), "breaks (8)"),
        (edit("not in lp.combinations", "in lp.combinations"), "rule out"),
        (edit("u in lp.chosen(s[i])", "u in s[i]"), "rule out"),
        (edit("lp.assignments(nodes):", "lp.assignments(nodes | {tree.nodes[-1]}):"), "set in P"),
        ("def add_constraints(problem, lp):\n    return []", "No row was added"),
    ],
    "lp-count-variables": [
        ("variable_count = <<states>> ** (4 * <<depth>> - 2 * <<fork>> - 1)", "not its subsets"),
        ("variable_count = (<<states>> + 1) ** (4 * <<depth>>)", "bound of Lemma 2"),
    ],
    "lp-lean-coupling": [
        (edit("max(0, m_u + m_v - y)", "m_u * m_v / (y or 1)"), "cut the pair more often"),
        (edit("m_u + m_v - y)", "m_u + m_v - 1)"), "(0, 0) is negative"),
        (edit("(1, 0): m_u - q, (0, 1): m_v - q", "(1, 0): m_v - q, (0, 1): m_u - q"), "m_u"),
    ],
}

RIGHT = {
    "lp-outside-the-family": ["three_nodes = [8, 10, 6]"],
    "lp-constraints": [
        # Bounds for (8), one row for all of (6) and (7), and a variable of its own in (3).
        """
        def add_constraints(problem, lp):
            tree = lp.tree
            problem += lp.y({}) == 1
            for nodes in lp.family:
                for s in lp.assignments(nodes):
                    lp.y(s).lowBound = 0
                for i in tree.nodes:
                    if i not in nodes and nodes | {i} in lp.family:
                        for s in lp.assignments(nodes):
                            problem += sum(lp.y({**s, i: t}) for t in lp.states[i]) == lp.y(s)
            problem += 0 * lp.y({}) + pulp.lpSum(
                lp.y(s)
                for i, kids in tree.children.items()
                for s in lp.assignments([i, *kids])
                if tuple(map(s.get, kids)) not in lp.combinations[i][s[i]]
            ) <= 0

            def all_in(*vertices):
                return pulp.lpSum(
                    lp.y(s)
                    for s in lp.assignments(tree.highest[v] for v in vertices)
                    if all(v in lp.chosen(s[tree.highest[v]]) for v in vertices)
                )

            for k, (u, v) in enumerate(lp.z):
                both = problem.add_variable(f"both_{k}")
                problem += both == all_in(u, v)
                problem += lp.z[u, v] == all_in(u) + all_in(v) - 2 * both
        """
    ],
    "lp-lean-coupling": [
        """
        def most_cut_table(y, m_u, m_v):
            only_u, only_v = min(m_u, y - m_v), min(m_v, y - m_u)
            return {
                (True, False): only_u,
                (False, True): only_v,
                (True, True): m_u - only_u,
                (False, False): y - m_u - only_v,
            }
        """
    ],
}
