"""The exercises of lesson 07."""

import random
from collections.abc import Iterator, Mapping
from itertools import combinations_with_replacement, product
from typing import Any

from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    Implement,
    Part,
    Predict,
    Proof,
    Wrong,
    as_number,
    as_set,
    expect,
)
from gcmc_teach.lessons.building_the_lp import judge, judge_printed

_FAMILY = r"""
    In a rooted binary tree, $T_i$ holds the nodes on the path from the root to $i$, and their
    siblings. A set of nodes is in $\mathcal{P}$ if it lies inside $T_{\ell_1} \cup T_{\ell_2}$
    for some leaves $\ell_1$ and $\ell_2$. The LP has a variable $y(s(N))$ for each $N$ in
    $\mathcal{P}$ and each way $s(N)$ to give the nodes of $N$ states.
"""

_ROWS = r"""
    Write $\bar u$ for the highest node whose bag holds $u$, and $r$ for the root. The rows are:

    - (3) $z_{uv}$ is the sum of those $y(s(\lbrace \bar u, \bar v \rbrace))$ in which exactly one
      of $u \in X_{\bar u, s(\bar u)}$ and $v \in X_{\bar v, s(\bar v)}$ holds;
    - (4) $y(s(N)) = \sum_{s(i)} y(s(N \cup \lbrace i \rbrace))$ whenever $i \notin N$ and
      $N \cup \lbrace i \rbrace$ is in $\mathcal{P}$;
    - (5) $\sum_{s(r)} y(s(r)) = 1$;
    - (6) $y = 0$ for states of a node and its children that are not a valid combination;
    - (7) $y = 0$ for a state of a leaf that has no partial solution;
    - (8) $0 \le y \le 1$.
"""


_WINDOWS = r"""
    In a rooted binary decomposition, $T_i$ holds the nodes on the path from the root to $i$, and
    their siblings: it is `tree.history_nodes(i)`. A *window* is a set $T_i \cup T_j$, where $i$ may
    be $j$. An *assignment* to a window is a dict from its nodes to states. It is *valid* if,
    wherever the window holds a node's children, their states are a valid combination for the
    node's. The LP has a variable `y[window][s]` $\ge 0$ for each valid assignment `s`.
"""

BY_HAND = Implement(
    id="lp-rows-by-hand",
    title="Four rows by hand",
    difficulty=1,
    context=r"""
        The graph has the edges $ad$ and $de$, among others, and $S$ must be independent. One window
        of an LP shows which of $d$ and $e$ are in $S$, and a larger one which of $a$, $d$ and $e$.
    """,
    prompt=r"""
        `root` holds the smaller window's three variables, `root[""]`, `root["d"]` and `root["e"]`.
        `left` holds the larger one's five, under the keys `""`, `"a"`, `"d"`, `"e"` and `"ae"`.
        A key lists the vertices that are in $S$, and no variable can be negative.

        Return a list of rows, with no loop, which say that `root` is a distribution and that `left`
        agrees with it. Four are enough. A row is written like `left["a"] + left["d"] == 1`.
        To make two single variables equal, write `x - w == 0`, since PuLP may read `x == w` as the
        question whether they are the same variable.
    """,
    stub="""
        def rows_by_hand(root, left):
            raise NotImplementedError
    """,
    solution="""
        def rows_by_hand(root, left):
            return [
                root[""] + root["d"] + root["e"] == 1,
                root[""] == left[""] + left["a"],
                root["d"] - left["d"] == 0,
                root["e"] == left["e"] + left["ae"],
            ]
    """,
    hints=[
        "One row makes `root` add up to 1. Then write one row for each variable of `root`.",
        'If $e$ is in $S$, then $a$ is in or out. Which variables of `left` share out `root["e"]`?',
    ],
    explanation="""
        The last three rows sum out $a$. Together with the first they make `left` add up to 1 as
        well. The row for $d$ has a single variable of `left`, because $a$ and $d$ are never both in
        $S$: that is how the constraint gets into the LP.
    """,
    cases=lambda rng: [{}],
    run=judge.run_by_hand,
    judge=judge.judge_by_hand,
)

WINDOWS = Implement(
    id="lp-windows",
    title="The windows",
    difficulty=1,
    context=_WINDOWS,
    prompt=r"""
        Write `windows(tree)`, which returns the set of all the windows $T_i \cup T_j$, each as a
        frozenset of nodes. `tree.nodes` lists the nodes, and `tree.history_nodes(i)` is $T_i$, as a
        tuple.
    """,
    stub='''
        def windows(tree):
            """The set of all the windows, each a frozenset of nodes."""
            raise NotImplementedError
    ''',
    solution='''
        def windows(tree):
            """The set of all the windows, each a frozenset of nodes."""
            paths = {frozenset(tree.history_nodes(i)) for i in tree.nodes}
            return {one | other for one in paths for other in paths}
    ''',
    hints=[
        "First make the set of all the $T_i$, as frozensets.",
        "Take every union of two of them. With the same one twice, you get $T_i$ itself.",
    ],
    explanation="""
        Siblings have the same $T_i$, and along a path each $T_i$ holds those before it. So many
        pairs of nodes give the same window, and the set keeps it once.
    """,
    cases=judge.tree_cases,
    judge=judge.judge_windows,
    off_limits=["gcmc_teach.lessons.building_the_lp.variables.all_windows"],
)

VALID = Implement(
    id="lp-valid-assignments",
    title="A window's variables",
    difficulty=2,
    context=_WINDOWS,
    prompt="""
        Write `valid_assignments(tables, window)`, which lists the valid assignments to a window,
        each as a dict from nodes to states. Build them from the root down. To try every assignment
        and keep the valid ones would be far too slow on a dozen vertices.

        | in code | what it is |
        |---|---|
        | `tables.decomposition` | the tree |
        | `tree.root`, `tree.nodes` | the root, and all nodes, with parents before children |
        | `tree.children[i]` | a tuple of no, one or two nodes; a window holds all of them or none |
        | `tables.states[i]` | the states of node `i` |
        | `tables.combinations[i][state]` | its valid combinations: a state for each child |
    """,
    stub='''
        def valid_assignments(tables, window):
            """A list of dicts, each from the window's nodes to states."""
            raise NotImplementedError
    ''',
    solution='''
        def valid_assignments(tables, window):
            """A list of dicts, each from the window's nodes to states."""
            tree = tables.decomposition
            found = [{tree.root: state} for state in tables.states[tree.root]]
            for i in tree.nodes:
                children = tree.children[i]
                if children and children[0] in window:
                    found = [
                        s | dict(zip(children, combination))
                        for s in found
                        for combination in tables.combinations[i][s[i]]
                    ]
            return found
    ''',
    hints=[
        "Start with a list that holds `{tree.root: state}` for each state of the root.",
        "Go through `tree.nodes`. If a node's children are in the window, replace each assignment "
        "of the list by all its extensions to them.",
        "`s | dict(zip(children, combination))` is a new dict: `s` with states for the children.",
    ],
    explanation="""
        Every state in the tables has at least one valid combination, since the dead ones were
        dropped. So no assignment is ever a dead end, and the work is in proportion to the list.
    """,
    cases=judge.window_cases,
    run=judge.run_valid,
    judge=judge.judge_valid,
)

CUT_CHANCE = Implement(
    id="lp-cut-chance",
    title="The chance that a pair is cut",
    difficulty=1,
    context=_WINDOWS,
    preamble="import pulp",
    prompt=r"""
        Write `cut_chance(tables, y, u, v)`, which returns $z_{uv}$ as a `pulp.lpSum`. It adds up
        those variables of the window $T_{\bar u} \cup T_{\bar v}$ whose assignments put exactly one
        of $u$ and $v$ in $S$.

        For a window, given as a frozenset of nodes, `y[window]` is a dict from assignments to
        variables. An assignment `s` is a dict that has been frozen to serve as a key, so `s[i]` is
        still the state of node `i`. The tree is `tables.decomposition`, and its `highest[u]` is
        $\bar u$. In general a state is not a set: `tables.constraint.chosen(state)` gives the
        vertices of its bag that it puts in $S$.
    """,
    stub='''
        def cut_chance(tables, y, u, v):
            """z for the pair u, v, as a sum of variables."""
            raise NotImplementedError
    ''',
    solution='''
        def cut_chance(tables, y, u, v):
            """z for the pair u, v, as a sum of variables."""
            tree, chosen = tables.decomposition, tables.constraint.chosen
            i, j = tree.highest[u], tree.highest[v]
            window = frozenset(tree.history_nodes(i) + tree.history_nodes(j))
            return pulp.lpSum(
                variable
                for s, variable in y[window].items()
                if (u in chosen(s[i])) != (v in chosen(s[j]))
            )
    ''',
    hints=[
        "Find the two nodes that decide `u` and `v`, and from them the window, as a frozenset.",
        "An assignment `s` puts `u` in $S$ if `u in chosen(s[tree.highest[u]])`.",
    ],
    explanation="""
        The two nodes may be the same, or one may be in the other's $T$. The window is then a single
        $T_i$, and the code needs no special case.
    """,
    cases=judge.pair_cases,
    run=judge.run_cut,
    judge=judge.judge_cut,
)

BUILD = Implement(
    id="lp-build",
    title="The loop",
    difficulty=2,
    context=_WINDOWS + "    Row (5) makes a window's variables add up to 1.",
    preamble="""
        import pulp

        from gcmc_teach.lessons.building_the_lp import new_variables
    """,
    prompt="""
        Write `build_lp(parts, tables, weights)` for any tables, where `weights` is a dict from
        pairs `(u, v)` to numbers. Return the PuLP problem, not yet solved, and `y`.

        1. Make a `pulp.LpProblem` to be maximised, and `y[window]` for every window.
        2. Give the problem its objective, and add (5).
        3. Add (4) for neighbouring windows only. For each window and each of its nodes, take that
           node's children out of the window. If this leaves a different set that is a window too,
           make the two agree.

        Call your earlier answers through `parts`. The check hands you the package's, so it judges
        this function alone. The tree is `tables.decomposition`.

        | call | what it returns |
        |---|---|
        | `parts["lp-windows"](tree)` | the windows |
        | `parts["lp-valid-assignments"](tables, window)` | a window's valid assignments |
        | `new_variables(problem, assignments)` | the dict `y[window]` for those assignments |
        | `parts["lp-cut-chance"](tables, y, u, v)` | $z_{uv}$ |
        | `parts["sa-agreement-rows"](y[smaller], y[larger], smaller)` | a list of the rows (4) |
    """,
    stub='''
        def build_lp(parts, tables, weights):
            """The problem, and its variables y[window][assignment]."""
            raise NotImplementedError
    ''',
    solution='''
        def build_lp(parts, tables, weights):
            """The problem, and its variables y[window][assignment]."""
            tree = tables.decomposition
            problem = pulp.LpProblem("cut", pulp.LpMaximize)
            y = {
                window: new_variables(problem, parts["lp-valid-assignments"](tables, window))
                for window in parts["lp-windows"](tree)
            }
            z = parts["lp-cut-chance"]
            problem += pulp.lpSum(c * z(tables, y, u, v) for (u, v), c in weights.items())
            for window in y:
                problem += pulp.lpSum(y[window].values()) == 1
                for i in window:
                    smaller = window - set(tree.children[i])
                    if smaller != window and smaller in y:
                        for row in parts["sa-agreement-rows"](y[smaller], y[window], smaller):
                            problem += row
            return problem, y
    ''',
    hints=[
        "`problem += expression` sets the objective, and `problem += row` adds a row.",
        "`window - set(tree.children[i])` is the smaller set, and it is a window if it is in `y`.",
        '`parts["sa-agreement-rows"](y[smaller], y[window], smaller)` is a list. Add each row.',
    ],
    explanation="""
        Nothing here names a constraint: it all came in through the valid assignments. Row (5) is
        needed for the root's window only, since (4) passes the total on to every other.
    """,
    cases=judge.weighted_cases,
    run=judge.run_build,
    judge=judge.judge_build,
    parts=judge.BUILD_PARTS,
)


def _heap_history(node: int) -> set[int]:
    """T_i in the tree where the children of k are 2k and 2k + 1."""
    return {1} if node == 1 else {node, node ^ 1} | _heap_history(node // 2)


def _judge_outside(answer: Any) -> None:
    nodes = as_set(answer, within=range(1, 16))
    if len(nodes) != 3:
        raise Wrong(f"Give three different nodes, not {len(nodes)}.")
    for one, other in combinations_with_replacement(range(8, 16), 2):
        if nodes <= _heap_history(one) | _heap_history(other):
            raise Wrong(
                f"This set is in P: the leaves {one} and {other} cover it. Siblings count too.",
                expected="three nodes that no two leaves cover",
            )


OUTSIDE = FindCounterexample(
    id="lp-outside-the-family",
    title="Three nodes with no window",
    difficulty=1,
    context=_FAMILY,
    prompt=r"""
        Take the binary tree on the nodes 1 to 15 in which the children of $k$ are $2k$ and
        $2k + 1$. Every set of two nodes is in $\mathcal{P}$, and so are some sets of eleven.
        Refute the claim that every set of three nodes is.
    """,
    stub="three_nodes = ...",
    solution="three_nodes = {8, 10, 12}",
    hints=[
        r"Which leaves does $T_\ell$ hold, besides $\ell$?",
        "Find three nodes of which no two can share a leaf.",
    ],
    explanation=r"""
        $T_\ell$ holds just two leaves, $\ell$ and its sibling. So three leaves with three different
        parents need three sets $T_\ell$. Some window holds any two of them and none holds all
        three, just as level 2 of Sherali–Adams did for the triangle.
    """,
    judge=_judge_outside,
)

TWO_LEAVES = Proof(
    id="lp-two-leaves-exact",
    title="Two leaves leave no integrality gap",
    difficulty=2,
    context=_FAMILY + _ROWS,
    prompt=r"""
        Prove that if the decomposition has at most two leaves, then the printed LP's value is the
        optimum. You may use Lemma 1, and this converse of Claim 1: states that are valid at every
        node and leaf describe a feasible set $S$, with $u \in S$ exactly when
        $u \in X_{\bar u, s(\bar u)}$.
    """,
    hints=[
        r"Which is the largest set in $\mathcal{P}$?",
        "Read its local distribution as a random feasible set. What is the expected cut?",
    ],
    explanation=r"""
        Every node is on the path to some leaf, so the set $I$ of all nodes is in $\mathcal{P}$. By
        (4), (5) and (8) the numbers $y(s(I))$ are a probability distribution, and every other local
        distribution is one of its marginals. Draw $s(I)$ from it. By (6) and (7) an invalid
        combination or leaf state has probability 0, so the draw describes a feasible set $S$. By
        (3), $z_{uv}$ is the probability that $S$ cuts the pair. So the objective is the expected
        value of $c(\delta S)$, which is at most the optimum. By Lemma 1 the LP's value is at least
        the optimum.
    """,
    rubric={
        r"Shows that the set of all nodes is in $\mathcal{P}$, so it has a distribution.": 1,
        "Uses (6) and (7) to show that a draw from it is a feasible set.": 1,
        "Uses (3) to show that the LP's value is that set's expected cut.": 1,
        "Concludes in both directions, with Lemma 1.": 1,
    },
)

LP_ROWS = Implement(
    id="lp-constraints",
    title="The printed rows, in PuLP",
    difficulty=3,
    context=_FAMILY + _ROWS,
    preamble="import pulp",
    prompt=r"""
        Write `add_constraints(problem, lp)`, which adds (3)–(8) to the PuLP `problem`. The
        objective and the variables are there already, and the variables have no bounds.

        | in `lp` | what it is |
        |---|---|
        | `lp.tree` | the decomposition: `.root`, `.nodes`, `.children[i]`, `.highest[u]` |
        | `lp.family` | $\mathcal{P}$, as a list of frozensets of nodes |
        | `lp.states[i]` | $\Sigma_i$ |
        | `lp.combinations[i][state]` | $F_{i,\sigma}$: tuples of one state for each child |
        | `lp.chosen(state)` | $X_{i,\sigma}$ |
        | `lp.assignments(nodes)` | every $s(N)$, each a dict from nodes to states |
        | `lp.y(s)` | the variable $y(s(N))$ for such a dict |
        | `lp.z` | a dict from each weighted pair `(u, v)` to its variable |

        A node has no, one or two children. At a leaf, `lp.combinations[i][state]` holds the empty
        tuple if the state has a partial solution, and nothing if it has none. The check tries
        tables with such states too. Any rows that allow the same solutions will pass.
    """,
    stub='''
        def add_constraints(problem, lp):
            """Add (3)–(8), each row as `problem += left == right` or with <= or >=."""
            raise NotImplementedError
    ''',
    solution='''
        def add_constraints(problem, lp):
            """Add (3)–(8), each row as `problem += left == right` or with <= or >=."""
            tree = lp.tree
            for (u, v), z in lp.z.items():  # (3)
                i, j = tree.highest[u], tree.highest[v]
                problem += z == pulp.lpSum(
                    lp.y(s)
                    for s in lp.assignments({i, j})
                    if (u in lp.chosen(s[i])) != (v in lp.chosen(s[j]))
                )
            for nodes in lp.family:  # (4)
                for i in nodes:
                    for s in lp.assignments(nodes - {i}):
                        parts = [lp.y(s | {i: state}) for state in lp.states[i]]
                        problem += lp.y(s) == pulp.lpSum(parts)
            problem += pulp.lpSum(lp.y(s) for s in lp.assignments({tree.root})) == 1  # (5)
            for i in tree.nodes:  # (6) and (7)
                for s in lp.assignments({i, *tree.children[i]}):
                    if tuple(s[j] for j in tree.children[i]) not in lp.combinations[i][s[i]]:
                        problem += lp.y(s) == 0
            for nodes in lp.family:  # (8)
                for s in lp.assignments(nodes):
                    problem += lp.y(s) >= 0
    ''',
    hints=[
        "Start with (5) and (8), and run the check: it names a row that is still missing.",
        "For (4), take each set of the family as the larger one, and each of its nodes as $i$. "
        "`s | {i: state}` is the dict `s` with one more node.",
        r"In (3), $\bar u$ and $\bar v$ may be the same node. `lp.assignments({i, j})` then "
        "gives it one state, as it should.",
        "A leaf's children form the empty tuple, so one loop can write both (6) and (7).",
    ],
    explanation=r"""
        A subset of a set in $\mathcal{P}$ is in $\mathcal{P}$, so taking a node out of each set
        meets every row of (4) once. The bound $y \le 1$ needs no rows: by (4) and (5) the variables
        of each window add up to 1, and none is negative.
        `solve_literal(tables, weights, add_constraints)` solves the LP with your rows.
    """,
    cases=judge_printed.cases,
    run=judge_printed.run,
    judge=judge_printed.judge,
    off_limits=["gcmc_teach.lessons.literal.printed_equations"],
    parts=judge_printed.PARTS,
)


def _union_size(depth: int, fork: int) -> int:
    return 1 + 2 * (fork + 1) + 4 * (depth - fork - 1)


def _two_leaves(rng: random.Random) -> dict[str, int]:
    depth = rng.randint(3, 5)
    return {"depth": depth, "fork": rng.randint(1, depth - 2), "states": rng.randint(2, 4)}


COUNT = Predict(
    id="lp-count-variables",
    title="The variables of two leaves",
    difficulty=2,
    context=_FAMILY,
    instance=_two_leaves,
    prompt=r"""
        In a complete binary tree the root has depth 0, the leaves have depth <<depth>>, and every
        node has <<states>> states. The lowest common ancestor of the leaves $\ell_1$ and $\ell_2$
        has depth <<fork>>. How many variables $y(s(N))$ have
        $N \subseteq T_{\ell_1} \cup T_{\ell_2}$? Count the one for $N = \emptyset$. An expression
        such as `2**10` will do.
    """,
    stub="variable_count = ...",
    value=lambda depth, fork, states: (states + 1) ** _union_size(depth, fork),
    mistakes=lambda depth, fork, states: {
        states ** _union_size(depth, fork): "That counts the whole union, and not its subsets.",
        (states + 1) ** (4 * depth): "That is only a bound. The two sets share nodes.",
        (states + 1) ** (_union_size(depth, fork) + 2): "Both sets hold the ancestor's children.",
    },
    hints=[
        "Count the nodes of the union depth by depth. Where do the two sets start to differ?",
        "Each node of the union is either left out of $N$ or given a state.",
    ],
    explanation="""
        The union has the root, two nodes at each depth down to the children of the common
        ancestor, and four at each depth below. That is
        $m = 1 + 2(<<fork>> + 1) + 4(<<depth>> - <<fork>> - 1)$ nodes. Each is left out or given
        one of <<states>> states, which makes $(<<states>> + 1)^m = <<answer>>$ variables.
    """,
)


def _marginals(rng: random.Random) -> Iterator[dict[str, float]]:
    for y, m_u, m_v in [(1, 0.5, 0.5), (1, 0.25, 0.5), (1, 0.75, 0.75), (0.5, 0.375, 0.25)]:
        yield {"y": y, "m_u": m_u, "m_v": m_v}
    yield {"y": 0, "m_u": 0, "m_v": 0}
    for _ in range(30):
        y = rng.randint(1, 20)
        yield {"y": y / 20, "m_u": rng.randint(0, y) / 20, "m_v": rng.randint(0, y) / 20}


def _judge_coupling(got: Any, y: float, m_u: float, m_v: float, most: bool = True) -> None:
    cells = list(product((0, 1), repeat=2))
    if not isinstance(got, Mapping) or set(got) != set(cells):
        raise Wrong("Return a dict with the keys (0, 0), (0, 1), (1, 0) and (1, 1).")
    table = {cell: as_number(got[cell]) for cell in cells}
    for cell, chance in table.items():
        if chance < -1e-9:
            raise Wrong(f"The entry {cell} is negative.")
    expect(sum(table.values()), y, "The four entries must add up to y.")
    expect(table[1, 0] + table[1, 1], m_u, "The entries with u in S must add up to m_u.")
    expect(table[0, 1] + table[1, 1], m_v, "The entries with v in S must add up to m_v.")
    if most and min(table[0, 0], table[1, 1]) > 1e-6:
        raise Wrong("Other values with the same sums cut the pair more often.")


COUPLING = Implement(
    id="lp-lean-coupling",
    title="The joint distribution behind the lean LP",
    difficulty=2,
    context=r"""
        A history $h$ has probability $y$. The probability of $h$ together with $u \in S$ is $m_u$,
        and with $v \in S$ it is $m_v$.
    """,
    prompt=r"""
        Within one history, the `lean` LP keeps only the number $q$ for the pair $u, v$. Show that
        this is enough to describe their joint distribution, by writing
        `most_cut_table(y, m_u, m_v)` for $0 \le m_u, m_v \le y$.

        It returns a dict whose keys are `(0, 0)`, `(0, 1)`, `(1, 0)` and `(1, 1)`, where `(1, 0)`
        means that $u$ is in $S$ and $v$ is not. The four values are not negative and add up to $y$.
        Those with $u$ in $S$ add up to $m_u$, and those with $v$ in $S$ to $m_v$. Of all such
        dicts, return the one that cuts the pair most often.
    """,
    stub='''
        def most_cut_table(y, m_u, m_v):
            """The values with these sums in which (0, 1) and (1, 0) weigh most."""
            raise NotImplementedError
    ''',
    solution='''
        def most_cut_table(y, m_u, m_v):
            """The values with these sums in which (0, 1) and (1, 0) weigh most."""
            q = max(0, m_u + m_v - y)
            return {(1, 1): q, (1, 0): m_u - q, (0, 1): m_v - q, (0, 0): y - m_u - m_v + q}
    ''',
    hints=[
        "Call the entry `(1, 1)` $q$. The three sums then fix the other three entries.",
        "The cut falls as $q$ rises. Which entries stop $q$ from falling further?",
    ],
    explanation=r"""
        The lean LP's two rows for $q$ say that the entries `(1, 1)` and `(0, 0)` are not negative.
        At the least such $q$ the other two are not negative either, since $m_u, m_v \le y$.
    """,
    cases=_marginals,
    judge=_judge_coupling,
    parts=[
        Part(
            "the sums, with no negative entry",
            judge=lambda got, **case: _judge_coupling(got, **case, most=False),
        ),
        Part("the pair is cut most often", 2),
    ],
)
