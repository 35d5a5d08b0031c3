from tests.exercises.support import edit

WRONG = {
    "connected-ordinary-rule": [
        (edit("anchored and ", ""), "Rule 2 fails"),
        (edit("satisfies(links, state.parts)", "True"), "Rule 3 fails"),
        (edit("satisfies(links, state.parts)", "satisfies(state.parts, links)"), "Both rules hold"),
        (edit("for w in child_states))", "for w in child_states[:1]))"), "Both rules hold"),
    ],
    "connected-finished-rule": [
        (edit("<= 1", "== 1"), "is a leaf"),
        (edit(" + w.finished_below", ""), "nothing can join the two"),
        (edit("len(w.parts)", "bool(w.parts)"), "need not be linked below"),
    ],
    "merge-stops-too-soon": [
        (edit("new.union(*touched)", "new.union(*touched[:1])"), "should be a part"),
        ("def merge_two(first, second):\n    return first + second", "overlap"),
    ],
    "printed-dp-missed-sets": [
        ("sets_missed = <<answer>> + 1", "The empty set is found"),
        ("sets_missed = <<m>> * (<<n>> - <<m>> + 1) + 1", "that it finds"),
    ],
    "printed-dp-halves-the-cut": [
        ('my_weights = {("a", "b"): 1}', "more than half"),
        ('my_weights = {("a", "b"): 1, ("b", "c"): 2}', "more than half"),
        ("my_weights = {}", "positive weight"),
        ('my_weights = {("a", "b"): 1, ("b", "c"): -1}', "negative"),
    ],
    "connected-valid": [
        (edit("pieces <= 1", "True"), "is not connected"),
        (edit("pieces <= 1", "pieces == 1"), "the empty tuple"),
        (edit(" + w.finished_below", ""), "is not connected"),
        (edit("len(w.parts)", "bool(w.parts)"), "is not connected"),
        (edit("any(w.finished_below for w in child_states)", "False"), "misses the bag"),
        (edit("part & state.chosen for", "part for"), "misses the bag"),
        (edit("satisfies(links, state.parts)", "True"), "does not link"),
        (edit("satisfies(links, state.parts)", "links == state.parts"), "none of your"),
        (edit("for w in child_states))", "for w in child_states[:1]))"), "none of your"),
    ],
}

RIGHT = {
    "merge-stops-too-soon": [
        """
        def merge_two(first, second):
            parts = set(first) | set(second)
            while pair := next(((p, q) for p in parts for q in parts if p != q and p & q), None):
                parts = parts - set(pair) | {pair[0] | pair[1]}
            return parts
        """
    ],
    "printed-dp-halves-the-cut": ['my_weights = {("e", "d"): 2.5, ("c", "d"): 2.5}'],
    # Case by case, and never "nothing" for all the children of a finished node.
    "connected-valid": [
        """
        def connected_valid(graph, bag, state, child_bags, child_states):
            busy = [w for w in child_states if w.chosen or w.finished_below]
            if state.finished_below:
                return not child_states or (len(busy) == 1 and len(busy[0].parts) <= 1)
            parts = [part for w in busy for part in w.parts]
            return (
                all(w.chosen for w in busy)
                and all(part & bag for part in parts)
                and satisfies(merge(parts, components(graph, state.chosen)), state.parts)
            )
        """
    ],
}
