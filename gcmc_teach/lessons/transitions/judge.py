"""The check behind the four exercises on transitions (lessons 03 to 05).

An answer is right if Assumption 1(3) holds: at every node and state, its combinations glue
together exactly the sets that the state stands for. Which combinations do so is its own affair.
"""

import random
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import combinations, product
from typing import Any

import networkx as nx

from gcmc_teach.constraints import get_constraint
from gcmc_teach.constraints.base import Bag
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.decomposition.tree import Node
from gcmc_teach.examples.state_spaces import partial_solutions, shortfall, state_space
from gcmc_teach.exercises.authoring import Part, Wrong, as_set
from gcmc_teach.lessons.transitions import PREDICATES, Combination, StateTable, accepted
from gcmc_teach.runtime.words import set_text, state_text

_OFF_LIMITS = [
    "gcmc_teach.constraints.independent_set.IndependentSet.combinations",
    "gcmc_teach.constraints.vertex_cover.VertexCover.combinations",
    "gcmc_teach.constraints.dominating_set.DominatingSet.combinations",
    "gcmc_teach.constraints.dominating_set.share_debts",
    "gcmc_teach.constraints.connected.Connected.combinations",
    "gcmc_teach.constraints.partitions.weakest_demands",
]

# Edges, bags and children of shapes that chance could miss. Each needs one clause of some rule.
_SHAPES = [
    ("", ["a"], {}),
    ("ab", ["ab"], {}),
    ("ab", ["a", "ab"], {0: [1]}),
    ("", ["a", "b"], {0: [1]}),
    ("bc", ["a", "bc"], {0: [1]}),
    ("", ["a", "bc"], {0: [1]}),
    ("ab ac", ["a", "ab", "ac"], {0: [1, 2]}),
    ("ab bc", ["a", "ab", "bc"], {0: [1], 1: [2]}),
    ("ab ac", ["a", "a", "a", "ab", "ac"], {0: [1, 2], 1: [3], 2: [4]}),
    ("ac cd bd", ["ab", "abc", "bcd"], {0: [1], 1: [2]}),
    ("ab bd cd", ["ac", "abc", "bcd"], {0: [1], 1: [2]}),
    ("ab bd cd", ["abc", "bcd"], {0: [1]}),
    ("ad bd be ce", ["abc", "abd", "bce"], {0: [1, 2]}),
    ("ad bd be ce", ["abc", "ab", "bc", "abd", "bce"], {0: [1, 2], 1: [3], 2: [4]}),
]


def _case(edges: Iterable[Any], tree: TreeDecomposition) -> dict[str, Any]:
    graph = nx.empty_graph(sorted(tree.vertices_below(tree.root), key=str))
    graph.add_edges_from(edges)
    return {"graph": graph, "tree": tree}


def _random_case(rng: random.Random) -> dict[str, Any]:
    """Grow a binary tree of bags first, and then draw edges within the bags."""
    unused = list("gfedcba")
    bags = [[unused.pop() for _ in range(rng.randint(1, 3))]]
    children: dict[Node, list[Node]] = {0: []}
    for node in range(1, rng.randint(2, 5)):
        parent = rng.choice([k for k in range(node) if len(children[k]) < 2])
        new = [unused.pop() for _ in range(min(rng.choice([0, 1, 1, 2]), len(unused)))]
        kept = [v for v in bags[parent] if rng.random() < 0.75]
        bags.append([*new, *kept][:3])
        children[parent].append(node)
        children[node] = []
    pairs = sorted({pair for bag in bags for pair in combinations(sorted(bag), 2)})
    edges = [pair for pair in pairs if rng.random() < 0.55]
    return _case(edges, TreeDecomposition(dict(enumerate(bags)), children))


def small_decompositions(rng: random.Random) -> Iterator[dict[str, Any]]:
    """Cases of a `graph` with a binary `tree`, smallest first."""
    cases = [
        _case(edges.split(), TreeDecomposition(dict(enumerate(bags)), children))  # type: ignore[arg-type]
        for edges, bags, children in _SHAPES
    ]
    cases += [_random_case(rng) for _ in range(30)]
    yield from sorted(cases, key=lambda case: (len(case["graph"]), len(case["tree"].nodes)))


def _listed(got: Any, bag: Bag, state: Bag, child_bags: tuple[Bag, ...]) -> list[Combination]:
    """What an answer returned, as combinations, if they have the right form."""
    if got is None:
        raise Wrong("None came. Is a `return` missing?", expected="a list of tuples")
    if not isinstance(got, Iterable):
        raise Wrong(f"Expected a list of tuples, but a {type(got).__name__} came.", got=got)
    found = []
    for combination in got:
        if not isinstance(combination, tuple | list) or len(combination) != len(child_bags):
            wanted = f"a tuple of length {len(child_bags)}, with one state for each child"
            raise Wrong("A combination has the wrong form.", expected=wanted, got=combination)
        found.append(tuple(map(as_set, combination, child_bags)))
        for kid, passed in zip(child_bags, found[-1], strict=True):
            if passed & bag != state & kid:
                raise Wrong(
                    f"The bag {set_text(bag)} has the state {set_text(state)}, but its child "
                    f"{set_text(kid)} is given {set_text(passed)}. They disagree about "
                    f"{set_text((passed & bag) ^ (state & kid))}."
                )
    return found


def _yes_or_no(valid: Callable[..., Any], *arguments: Any) -> bool:
    verdict = valid(*arguments)
    if verdict is None:
        raise Wrong("None came. Is a `return` missing?", expected="True or False")
    return bool(verdict)


def _run(
    name: str, answer: Callable[..., Any], graph: nx.Graph, tree: TreeDecomposition
) -> StateTable:
    """The answer's combinations for every state, and for any other that it hands to a child."""
    found: StateTable = {
        node: {state: [] for state in state_space(name, graph, bag)}
        for node, bag in tree.bags.items()
    }
    for node, bag in tree.bags.items():
        bags = tuple(tree.bags[child] for child in tree.children[node])
        for state, valid in found[node].items():
            if name in PREDICATES:
                valid += accepted(name, partial(_yes_or_no, answer), graph, bag, state, bags)
            else:
                valid += _listed(answer(graph, bag, state, bags), bag, state, bags)
            for combination in valid:
                for child, passed in zip(tree.children[node], combination, strict=True):
                    found[child].setdefault(passed, [])
    return found


def combination_text(combination: Combination) -> str:
    """The children's states, in order."""
    return f"({'; '.join(map(state_text, combination))})"


def _sets_text(sets: Iterable[Bag]) -> str:
    return ", ".join(map(set_text, sorted(sets, key=_smallest_first))) or "no set"


def _smallest_first(vertices: Bag) -> tuple[int, str]:
    return len(vertices), set_text(vertices)


def _the_set(vertices: Bag) -> str:
    return f"the set {set_text(vertices)}" if vertices else "the empty set"


def _judge(
    name: str,
    found: StateTable,
    graph: nx.Graph,
    tree: TreeDecomposition,
    counts: Callable[[int, Bag], bool] = lambda children, chosen: True,
) -> None:
    """Test gluing at each state that `counts`, by its node's children and its chosen vertices."""
    stands_for = cache(partial(partial_solutions, name, graph, tree))
    for node in reversed(tree.nodes):
        bag, children = tree.bags[node], tree.children[node]
        states = set(state_space(name, graph, bag))
        for state, valid in found[node].items():
            chosen = get_constraint(name).chosen(state)
            # A set that is no state is the fault of the parent that handed it down.
            above = tree.parent[node]
            blamed = node if state in states or above is None else above
            if not counts(len(tree.children[blamed]), chosen):
                continue
            glued = {
                chosen.union(*pieces): combination
                for combination in valid
                for pieces in product(*map(stands_for, children, combination))
            }
            wanted = stands_for(node, state)
            if set(glued) == set(wanted):
                continue
            place = (
                f"At {'node' if children else 'the leaf'} {node}, whose bag is {set_text(bag)}, "
                f"take the state “{state_text(state)}”."
            )
            sides = {
                "expected": f"combinations that give {_sets_text(wanted)}",
                "got": f"combinations that give {_sets_text(glued)}" if valid else "no combination",
            }
            if not (extras := set(glued) - set(wanted)):
                lost = next(vertices for vertices in wanted if vertices not in glued)
                advice = "" if children else " A leaf's only combination is the empty tuple."
                raise Wrong(
                    f"{place} It stands for {_the_set(lost)}, but none of your combinations "
                    f"gives it.{advice}",
                    marked=lost,
                    **sides,
                )
            extra = min(extras, key=_smallest_first)
            fault = shortfall(name, graph.subgraph(tree.vertices_below(node)), bag, state, extra)
            outcome = f"That lets in {_the_set(extra)}, although it {fault}."
            if state not in states:
                raise Wrong(
                    f"At node {tree.parent[node]}, your combinations give the child {node} the "
                    f"set {state_text(state)}, which is not a state. {outcome}",
                    expected=f"a state of the bag {set_text(bag)}",
                    got=state_text(state),
                    marked=extra,
                )
            accepts = "this state, although the leaf has no child to help it"
            if children:
                accepts = f"the combination {combination_text(glued[extra])}"
            raise Wrong(f"{place} Your rule accepts {accepts}. {outcome}", marked=extra, **sides)


def _parts(name: str) -> list[Part]:
    shares: dict[str, Callable[[int, Bag], bool]] = {
        "nodes with one child": lambda children, _: children == 1,
        "nodes with two children": lambda children, _: children == 2,
    }
    if name == "connected":
        shares = {
            "states that choose a vertex": lambda children, chosen: bool(children and chosen),
            "“nothing” and “finished below”": lambda children, chosen: children > 0 and not chosen,
        }
    leaves = Part("leaves", judge=partial(_judge, name, counts=lambda children, _: not children))
    return [leaves, *(Part(k, 2, judge=partial(_judge, name, counts=v)) for k, v in shares.items())]


def transition_check(name: str) -> dict[str, Any]:
    """The fields of an `Implement` that check the named constraint's transitions."""
    fields = {"run": partial(_run, name), "judge": partial(_judge, name), "parts": _parts(name)}
    return {"cases": small_decompositions, "off_limits": _OFF_LIMITS, **fields}
