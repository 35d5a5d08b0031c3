from tests.exercises.support import edit

WRONG = {
    "whole-program": [
        (edit("max(sets,", "min(sets,"), "not the best of the"),
        (edit("range(count)", "range(1)"), "number of runs"),
        (edit("decompose_with(parts, graph)", "gt.decompose(graph)"), "never ran"),
        (edit("tables, lp.y", "tables, solve_with(parts, tables, weights).y"), "more than once"),
        (edit("return lp.value,", "return lp.value / 2,"), "the LP's value"),
        (edit("return lp.value,", "return"), "two things"),
    ],
    "cut-probability-by-history": [("chance_cut = 0.5", "too low"), ("chance_cut = 1", "too high")],
    "printed-conditioning": [
        ("heads = {'b', 'g'}\ntails = {'d', 'f'}", "gives 0.5, and Algorithm 1 cuts"),
        ("heads = {'f', 'g'}\ntails = set()", "not too high"),
        ("heads = tails = {'f', 'g'}", "not too high"),
        ("heads = {'b', 'f', 'g'}\ntails = set()", "edge bf"),
    ],
    "derandomised-draw": [
        (edit(" if chance > 0", ""), "has probability 0"),
        (edit("options[k][1]", "options[k][0]"), "lowers it"),
        ("def safe_draw(options):\n    return max(options)", "position in the list"),
    ],
    "bound-on-all-pairs": [
        ("optimum_over_bound = 1 / 2", "expected cut over the bound"),
        ("optimum_over_bound = 1", "two leaves at a time"),
        ("optimum_over_bound = 66 / 36", "upside down"),
    ],
    "end-to-end": [
        (edit(', parts["lp-constraints"]', ""), "`parts['lp-constraints']` was never used"),
        (edit("raise ValueError(axiom)", "return axiom"), "breaks an axiom"),
        (edit("tree.history_nodes(node)", "tree.path(node)"), "the wrong history"),
        (edit("rng.random()", "0.5"), "fresh spin"),
        (edit("states.values()", "[states[tree.root]]"), "{"),
        (edit("return lp.value, sets", "return sets"), "Return two things"),
        (
            """
            import gcmc_teach as gt

            def whole_algorithm(parts, graph, tree, weights, name, count, rng):
                result = gt.solve(graph, weights, name, decomposition=tree)
                return result.upper_bound, result.sample(count)
            """,
            "does the job that is set for you",
        ),
    ],
}

RIGHT = {
    "printed-conditioning": ["heads = ['a', 'd']\ntails = ['a', 'f', 'g']"],
    "derandomised-draw": [
        """
        def safe_draw(options):
            mean = sum(p * value for p, value in options)
            return next(k for k, (p, value) in enumerate(options) if p and value >= mean - 1e-12)
        """
    ],
    "end-to-end": [
        """
        def whole_algorithm(parts, graph, tree, weights, name, count, rng):
            axiom = parts["validate-decomposition"](graph, tree)
            if axiom is not None:
                raise ValueError(axiom)
            rule = constraint_from(name, parts[TRANSITION_EXERCISES[name]])
            tables = build_tables(graph, rule, tree)
            lp = solve_literal(tables, weights, parts["lp-constraints"])

            def below(history, nodes, options):
                drawn = parts["rounding-step"](lp.y, history, nodes, options, spin=rng.random())
                longer, chosen = {**history, **dict(zip(nodes, drawn))}, set()
                for i, state in zip(nodes, drawn):
                    chosen |= rule.chosen(state)
                    chosen |= below(longer, tree.children[i], tables.combinations[i][state])
                return chosen

            roots = [(state,) for state in tables.states[tree.root]]
            return [lp.value, [below({}, [tree.root], roots) for _ in range(count)]]
        """
    ],
}
