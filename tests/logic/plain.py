"""What Python itself makes of a formula, and random formulas. Nothing here calls the package."""

from itertools import combinations

import networkx as nx


def subsets(vertices):
    pool = list(vertices)
    return [frozenset(c) for size in range(len(pool) + 1) for c in combinations(pool, size)]


def true_sets(text, graph, **named):
    """Every S of which the text, run as Python, is true."""
    code = compile(text, "formula", "eval")
    names = {name: frozenset(members) for name, members in named.items()} | {
        "V": frozenset(graph),
        "N": lambda v: frozenset(graph[v]) - {v},
        "edge": lambda u, v: u != v and graph.has_edge(u, v),
        "connected": lambda part: not part or nx.is_connected(graph.subgraph(part)),
        "subsets": subsets,
    }
    return {chosen for chosen in subsets(graph) if eval(code, {**names, "S": chosen})}


def random_set(rng, vertices, sets, depth=1):
    if depth and rng.random() < 0.4:
        left, right = (random_set(rng, vertices, sets, depth - 1) for _ in "ab")
        return f"({left} {rng.choice('&|-')} {right})"
    return rng.choice(["S", "S", "V", "T", *sets, *sets, *(f"N({v})" for v in vertices)])


def random_formula(rng, depth=3, vertices=(), sets=()):
    def some_set():
        return random_set(rng, vertices, sets)

    def inner(vertices=vertices, sets=sets):
        return random_formula(rng, depth - 1, vertices, sets)

    roll = rng.random()
    if depth and roll < 0.5 and len(vertices) + len(sets) < 3:
        name, which = f"x{len(vertices) + len(sets)}", rng.choice(["all", "any"])
        if not sets and rng.random() < 0.2:
            return f"{which}({inner(sets=(name,))} for {name} in subsets({some_set()}))"
        scope = (*vertices, name)
        test = f" if {random_formula(rng, 0, scope, sets)}" if rng.random() < 0.3 else ""
        return f"{which}({inner(scope)} for {name} in {some_set()}{test})"
    if depth and roll < 0.8:
        return f"({inner()}) {rng.choice(['and', 'or', 'and not', '==', '!='])} ({inner()})"
    atoms = [
        f"connected({some_set()})",
        f"len({some_set()}) {rng.choice(['==', '!=', '<', '<=', '>', '>='])} {rng.randrange(4)}",
        f"len({some_set()}) % {rng.randint(1, 3)} == {rng.randrange(2)}",
    ]
    if vertices:
        u, v = vertices[-1], rng.choice(vertices[:-1] or vertices)
        u, v = rng.sample([u, v], 2)
        atoms += [f"{u} in {some_set()}", f"{v} not in {some_set()}", f"edge({u}, {v})"] * 2
        atoms += [f"{u} {rng.choice(['==', '!='])} {v}"]
    return rng.choice(atoms)
