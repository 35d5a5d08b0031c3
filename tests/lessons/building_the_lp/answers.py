"""Wrong answers and other right answers to the exercises of lesson 07."""

from tests.exercises.support import edit

WRONG = {
    "lp-rows-by-hand": [
        (edit('root["d"] - left["d"] == 0,', ""), "too weak"),
        (edit('root["d"] - left["d"] == 0', "False"), "x - w == 0"),
        (edit(' + left["ae"]', " + 0"), "rule out the independent set {a, e}"),
        (edit("== 1", "<= 1"), "and not 1"),
    ],
    "lp-windows": [
        (edit("for other in paths}", "for other in paths if one != other}"), "Missing"),
        (edit("history_nodes", "path"), "Should not be there"),
        (edit("{one | other for one in paths for other in paths}", "paths"), "Missing"),
        (edit("{one | other for", "{tuple(one | other) for"), "Missing"),
    ],
    "lp-valid-assignments": [
        (edit(" and children[0] in window", ""), "which is not the window"),
        (edit("[i][s[i]]", "[i][s[i]][:1]"), "is missing"),
        (edit("[i][s[i]]", "[i][tables.states[i][0]]"), "is not valid"),
        (edit("return found", "return found + found[:1]"), "listed twice"),
        (
            """
            from itertools import product

            def valid_assignments(tables, window):
                kids = tables.decomposition.children
                every = product(*(tables.states[i] for i in window))
                return [
                    s
                    for s in (dict(zip(window, states)) for states in every)
                    if all(
                        tuple(s[j] for j in kids[i]) in tables.combinations[i][s[i]]
                        for i in window
                        if window >= set(kids[i])
                    )
                ]
            """,
            "try every assignment",
        ),
    ],
    "lp-cut-chance": [
        (edit(") != (v in", ") and not (v in"), "should count once"),
        (edit(") != (v in", ") or (v in"), "both of them"),
        (edit("u in chosen(s[i])", "u in s[i]"), "puts"),
        (edit("y[window]", "y[max(y, key=len)]"), "own window"),
    ],
    "lp-build": [
        (edit(".values()) == 1", ".values()) <= 1"), "has no distribution"),
        (edit("for i in window:", "for i in [tree.root]:"), "do not agree"),
        (edit("smaller in y:", "smaller == set(tree.history_nodes(i)):"), "do not agree"),
        (edit("c * z(", "z("), "look at the objective"),
        (edit("LpMaximize", "LpMinimize"), "to be maximised"),
        (edit("return problem, y", "return problem"), "two things"),
    ],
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
        ("variable_count = (<<states>> + 1) ** (4 * <<depth>>)", "only a bound"),
    ],
    "lp-lean-coupling": [
        (edit("max(0, m_u + m_v - y)", "m_u * m_v / (y or 1)"), "cut the pair more often"),
        (edit("m_u + m_v - y)", "m_u + m_v - 1)"), "(0, 0) is negative"),
        (edit("(1, 0): m_u - q, (0, 1): m_v - q", "(1, 0): m_v - q, (0, 1): m_u - q"), "m_u"),
    ],
}

RIGHT = {
    "lp-rows-by-hand": [edit('root[""] + root["d"] + root["e"] == 1', "sum(left.values()) == 1")],
    "lp-build": [
        # Every two nested windows, one row (5), and a variable for each z.
        """
        def build_lp(parts, tables, weights):
            tree, problem, y = tables.decomposition, pulp.LpProblem("mine", pulp.LpMaximize), {}
            for window in parts["lp-windows"](tree):
                y[window] = new_variables(problem, parts["lp-valid-assignments"](tables, window))
            problem += sum(y[frozenset([tree.root])].values()) == 1
            for small, large in ((a, b) for a in y for b in y if a < b):
                for row in parts["sa-agreement-rows"](y[small], y[large], small):
                    problem += row
            z = {(u, v): problem.add_variable(f"z_{u}_{v}") for u, v in weights}
            for pair in weights:
                problem += z[pair] == parts["lp-cut-chance"](tables, y, *pair)
            problem += sum(weights[pair] * z[pair] for pair in weights)
            return problem, y
        """
    ],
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
