"""Wrong answers, and other right ones, for lesson 13."""

from tests.exercises.support import edit

WRONG = {
    "submodularity-witness": [
        (edit("late > early", "late >= early"), "which submodularity allows"),
        (edit("for small in values:", "for small in [frozenset()]:"), "is not submodular"),
        (edit("for small in values:", "for small in filter(None, values):"), "is not submodular"),
        (edit("return small, large, v", "return large, small, v"), "subset of Y"),
        (edit("return small, large, v", "return small, large, u"), "outside Y"),
        (edit("return None", "return True"), "Return None, or a triple"),
    ],
    "best-coupling-of-a-term": [
        ("best_coupling = <<a>> * <<p>> + <<b>> * <<q>>", "must overlap"),
        (
            "best_coupling = <<a>> * <<p>> + <<b>> * <<q>> "
            "- (<<a>> + <<b>> - <<c>>) * <<p>> * <<q>>",
            "independent draws",
        ),
    ],
    "gap-without-submodularity": [
        (edit('0.95, "u": 0, "v": 0, "both": 0.05', '0.5, "u": 0, "v": 0, "both": 0.5'), "tenth"),
        (edit('"u": 0, "v": 0, "both": 1', '"u": 1, "v": 1, "both": 0'), "not monotone"),
        (edit("0.95", "0.9"), "not to 1"),
        (edit('"neither": 0,', '"neither": -1,'), "negative"),
        (edit('"neither": 0,', ""), "with the keys"),
    ],
    "term-expectation-at-a-split": [
        (edit("y * p * q", "p * q"), "too high"),
        (edit("y * p * q", "y * p * y * q"), "too low"),
        (edit("values[first | second]", "(values[first] + values[second])"), "too high"),
    ],
}

RIGHT = {
    "submodularity-witness": [
        """
        def breach(values):
            for y in reversed(values):
                for x in values:
                    for v in max(values, key=len) - y:
                        if x < y and values[x | {v}] + values[y] < values[y | {v}] + values[x]:
                            return set(x), sorted(y), v
        """
    ],
    "gap-without-submodularity": [
        """
        my_term = {"neither": 0, "u": 1, "v": 1, "both": 1000}
        my_joint = {"neither": 0.97, "u": 0.01, "v": 0, "both": 0.02}
        """
    ],
}
