from tests.exercises.support import edit

WRONG = {
    "hyperplane-takes-both": [
        ("both = 0.5", "in S or outside it"),
        ("both = 0", "too low"),
    ],
    "pair-profits-on-a-path": [
        (
            edit("outside - shared + own", "max(outside - shared, inside + shared) + own"),
            "too high",
        ),
        (edit("return max(inside, outside)", "return outside"), "too low"),
    ],
    "recheck-a-bound": [
        (edit(".max()", ".min()"), "too low"),
        (edit("np.linalg.eigvalsh(Q)", "abs(np.linalg.eigvalsh(Q))"), "too high"),
    ],
}

RIGHT = {
    "pair-profits-on-a-path": [
        """
        from functools import cache

        def best_on_path(single, joint):
            @cache
            def rest(v, side):
                after = [t for t in (1, -1) if t + side < 2 and v < len(joint)]
                later = [joint[v] * side * t + rest(v + 1, t) for t in after]
                return single[v] * side + max(later, default=0)

            return max(rest(0, 1), rest(0, -1))
        """
    ],
}
