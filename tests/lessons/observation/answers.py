from tests.exercises.support import edit

WRONG = {
    "together-and-apart": [
        (edit("p * (1 - q) + (1 - p) * q", "p * (1 - q)"), "That is A"),
        (edit("return joint[0, 1] + joint[1, 0]", "return joint[1, 0]"), "That is D"),
        (edit("return joint[0, 1] + joint[1, 0],", "return"), "a pair of numbers"),
    ],
    "pair-joint-table": [
        (edit(" / total", ""), "not 1"),
        (edit("+= mass", "= mass"), "not 1"),
        (
            edit("int(u in chosen), int(v in chosen)", "int(v in chosen), int(u in chosen)"),
            "b alone",
        ),
    ],
    "two-coins-ratio": [
        ("kept = 0.5", "the least that the ratio can be"),
        ("kept = 1", "too high"),
    ],
    "average-over-shuffles": [
        (
            """
            from itertools import permutations

            def shuffled_share(tosses):
                meetings = [(x, y) for (x, _), (_, y) in permutations(tosses, 2)]
                return sum(x != y for x, y in meetings) / len(meetings)
            """,
            "is too",
        ),
        (edit("len(meetings)", "len(tosses)"), "too high"),
    ],
    "most-opposed-table": [
        (edit("max(0, p + q - 1)", "0"), "(0, 0) is negative"),
        (edit("max(0, p + q - 1)", "p * q"), "can differ more often"),
        (edit("q - both, (1, 0): p - both", "p - both, (1, 0): q - both"), "should be p"),
        ("def most_opposed(p, q):\n    return min(p + q, 2 - p - q)", "four keys"),
    ],
    "one-sided-observation": [
        ("lopsided = {(0, 0): 0, (0, 1): 0.5, (1, 0): 0.5, (1, 1): 0}", "not below a tenth"),
        ("lopsided = {(0, 0): 0, (0, 1): 1, (1, 0): 0, (1, 1): 0}", "not below a tenth"),
        ("lopsided = {(0, 0): 0, (0, 1): 0, (1, 0): 0.05, (1, 1): 0}", "sum to 0.05"),
    ],
}

RIGHT = {
    "average-over-shuffles": [
        """
        def shuffled_share(tosses):
            n, xs, ys = len(tosses), sum(x for x, _ in tosses), sum(y for _, y in tosses)
            return (xs * (n - ys) + ys * (n - xs)) / n**2
        """
    ],
    "one-sided-observation": [
        """
        from fractions import Fraction as F
        lopsided = {(0, 0): F(1, 100), (0, 1): F(97, 100), (1, 0): F(1, 100), (1, 1): F(1, 100)}
        """
    ],
}
