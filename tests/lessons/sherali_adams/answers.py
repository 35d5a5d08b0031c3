"""Wrong answers and other right answers to the exercises of lesson 06."""

from tests.exercises.support import edit

WRONG = {
    "sa-agreement-rows": [
        (edit("variable == seen", "variable <= seen"), "too weak"),
        (edit("in small.items()]", "in small.items() if outcome in seen]"), "the empty sum is 0"),
        (edit("seen[outcome]", "1 * large[outcome]"), "rule out"),
        (edit("seen[outcome]", "marginal(large, window)[outcome]"), "go through it once"),
        (edit("variable == seen", "variable - seen"), "list of rows"),
        (edit("return [", "rows = ["), "list of rows"),
    ],
    "sa-another-obstacle": [
        ("cut_chances = (1, 1, 1)", "more than 2"),
        ("cut_chances = (2 / 3, 2 / 3, 2 / 3)", "{a} with probability 0.333"),
        ("cut_chances = (1, 1, 0)", "{a} with probability 1"),
        ("cut_chances = (2, 0, 0)", "between 0 and 1"),
    ],
    "sa-complete-bound": [
        ("complete_bound = <<n>> ** 2 // 4", "That is the optimum"),
        ("complete_bound = <<n>> * (<<n>> - 1) / 3", "levels 3 and 4"),
    ],
    "sa-table-entry": [
        (edit("** len(extra)", "** len(inside | extra)"), "too low"),
        (edit("(-1) ** len(extra)", "{0: 1, 1: -1}.get(len(extra), 1)"), "too high"),
    ],
    "sa-glue-a-path": [
        (edit(" / single[chosen & {u}]", ""), "add up to 1"),
        (
            edit("pair[chosen & {u} | new] / single[chosen & {u}]", "local[frozenset([v])][new]"),
            "marginal on",
        ),
        (edit("if chance > 0", ""), "ZeroDivisionError"),
    ],
}

RIGHT = {
    "sa-agreement-rows": [
        """
        def agreement_rows(small, large, window):
            groups = {outcome: [] for outcome in small}
            for outcome in large:
                groups[outcome & window].append(large[outcome])
            for outcome, group in groups.items():
                yield sum(group) - small[outcome] == 0
        """
    ],
    "sa-another-obstacle": [
        "cut_chances = [0.5, 0.1, 0.2]",
        "import numpy as np\ncut_chances = np.array([0.5, 0.1, 0.2])",
    ],
    "sa-table-entry": [
        """
        def entry(all_in, vertices, inside):
            return sum(p * (-1) ** len(B - inside) for B, p in all_in.items() if inside <= B)
        """
    ],
    "sa-glue-a-path": [
        # No conditional independence: each outcome takes what is left of the next table, greedily.
        """
        def glue(path, local):
            table = local[frozenset(path[:1])]
            for u, v in zip(path, path[1:]):
                left, longer = dict(local[frozenset([u, v])]), {}
                for chosen, chance in table.items():
                    share = min(chance, left[chosen & {u}])
                    left[chosen & {u}] -= share
                    longer[chosen], longer[chosen | {v}] = share, chance - share
                table = longer
            return table
        """
    ],
}
