from tests.exercises.support import edit

WRONG = {
    "rounding-run": [
        (edit("{k: states[k] for k in tree.history_nodes(i)}", "states"), "wrong history"),
        (edit("tree.history_nodes(i)", "tree.path(i)"), "wrong history"),
        (edit("combinations, rng.random())", "combinations, 0.5)"), "fresh spin"),
        (edit("states.values()", "[states[tree.root]]"), "union of what"),
        (edit("[(state,) for state in", "[state for state in"), "wrong combinations"),
        (edit("for i in tree.nodes:", "for i in tree.nodes[:1]:"), "never drew"),
    ],
    "coins-on-a-matching": [
        ("chance_independent = 1", "two separate coins"),
        ("chance_independent = 0.0", "too low"),
    ],
    "rounding-step": [
        (edit("spin * y(history)", "spin"), "but (10) gives it"),
        (edit("y(history | dict(", "y({} | dict("), "combination"),
        (edit("return drawn", "return dict(zip(children, drawn))"), "not one of `combinations`"),
        (edit("if mass > 0:", "if mass >= 0:"), "probability 0 was drawn"),
        (edit("return drawn", "return drawn if remaining < 0 else None"), "just below 1"),
        (
            """
            def draw_children(y, history, children, combinations, spin):
                return max(combinations, key=lambda c: y(history | dict(zip(children, c))))
            """,
            "but (10) gives it",
        ),
    ],
    "siblings-drawn-apart": [
        ("first_set = {'a', 'b'}\nsecond_set = {'d', 'e'}", "differ on the root's bag"),
        ("first_set = {'a', 'c'}\nsecond_set = {'a', 'b', 'c'}", "{a, c} is not connected"),
        ("first_set = {'c', 'b'}\nsecond_set = {'c', 'd'}", "Mixing the sides"),
    ],
    "forgetful-rounding": [
        (edit("tree.history_nodes(node)", "tree.path(node)"), "conditioned on"),
        (edit(" / y(known)", ""), "too low"),
    ],
}

RIGHT = {
    "rounding-step": [
        """
        def draw_children(y, history, children, combinations, spin):
            from bisect import bisect_right
            from itertools import accumulate

            options = combinations[::-1]
            ends = list(accumulate(y({**history, **dict(zip(children, c))}) for c in options))
            return list(options[bisect_right(ends, spin * ends[-1])])
        """
    ],
    "siblings-drawn-apart": ["first_set = {'b'}\nsecond_set = ['d', 'g']"],
}
