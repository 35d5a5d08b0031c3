"""The problems for credit of lesson 05, Connectivity."""

import random
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, product
from typing import Any

import networkx as nx

from gcmc_teach.constraints.partitions import components, merge
from gcmc_teach.exercises import steps
from gcmc_teach.exercises.authoring import Construct, Implement, Wrong
from gcmc_teach.exercises.kinds import Case
from gcmc_teach.exercises.problems import as_letters, in_turn, is_collection, with_data, word
from gcmc_teach.exercises.steps import Bag, Subtree

_TEN = "abcdefghij"
_FINEST = 6


def _merged(*partitions: Iterable[Iterable[str]]) -> list[str]:
    return sorted(word(map(str, part)) for part in merge(map(frozenset, chain(*partitions))))


def _partition(rng: random.Random, count: int) -> list[str]:
    letters = rng.sample(_TEN, len(_TEN))
    return sorted(word(letters[k::count]) for k in range(count))


def _merges_instance(rng: random.Random) -> Case:
    """Three merges, which between them tell just five kinds of vertex apart."""
    while True:
        lost, seconds = _partition(rng, _FINEST), [_partition(rng, 7) for _ in range(3)]
        results = [_merged(lost, second) for second in seconds]
        kinds = {tuple(p for result in results for p in result if v in p) for v in _TEN}
        distinct = len(set(map(tuple, results))) == 3
        if len(kinds) == _FINEST - 1 and distinct and all(len(one) == 3 for one in results):
            return {"merges": list(zip(seconds, results, strict=True))}


def _as_partition(answer: Any) -> list[frozenset[str]]:
    if not is_collection(answer):
        raise Wrong('Give the partition as a list of its parts, such as `["ae", "b", "cd"]`.')
    parts = [as_letters(part, _TEN) for part in answer]
    if not all(parts):
        raise Wrong("A part cannot be empty.")
    for v in _TEN:
        if (count := sum(v in part for part in parts)) != 1:
            raise Wrong(f"Every vertex must be in exactly one part, and {v} is in {count}.")
    return parts


def _gives_merges(answer: Any, merges: list[tuple[list[str], list[str]]]) -> None:
    parts = _as_partition(answer)
    for second, result in merges:
        if (found := _merged(parts, second)) != result:
            raise Wrong(f"Merging your partition with {second} gives {found}, and not {result}.")


def _is_fine(answer: Any, **_: Any) -> None:
    if (count := len(_as_partition(answer))) < _FINEST:
        raise Wrong(f"Your partition has {count} parts, and it should have at least {_FINEST}.")


MERGES = Construct(
    id="partition-from-its-merges",
    title="The partition behind three merges",
    difficulty=2,
    for_credit=True,
    context="""
        A *partition* divides a set into disjoint parts that are not empty. In a state it is an
        order to link the vertices of each part. To *merge* partitions is to unite parts that share
        a vertex, until no two do.
    """,
    instance=_merges_instance,
    prompt=f"""
        A node and its two children all have the bag a to j. Every vertex of it is chosen, and no
        edge lies within it. The first child's partition is unknown. The cell below lists three
        pairs. Each holds a partition for the second child, and then what the node gets when it
        merges that partition with the first child's.

        Give a partition for the first child, as a list of parts such as `["ae", "b", "cd"]`, with
        these two properties. The second counts only if the first holds.

        1. It gives all three merges.
        2. It asks the child to link little: it has at least {_FINEST} parts.
    """,
    stub=with_data(["merges = <<merges>>"], "first_partition"),
    hints=[
        "Merging never separates two vertices. Which pairs can therefore share a part of yours?",
        "In each merge, see which parts of the second child's partition have been united. Your "
        "parts must do that uniting, and one of them can serve in several merges.",
    ],
    parts=in_turn(("the three merges", 1, _gives_merges), ("enough parts", 2, _is_fine)),
)


def _depot_scenes(rng: random.Random) -> Iterator[Subtree]:
    """Random scenes, and one for each vertex in which it leaves as a component of its own."""
    for children, v in product((1, 2), steps.VERTICES):
        scene = steps.random_scene(rng, children, leaving=v)
        scene.graph.remove_edges_from(list(scene.graph.edges(v)))
        scene.chosen.add(v)
        yield scene
    for children in (0,) * 10 + (1, 2, 2) * 35:
        yield steps.random_scene(rng, children)
    for _ in range(4):  # Each child supplies one link of a chain, and a third link is in the bag.
        a, b, c, d, left, right = rng.sample(steps.VERTICES, 6)
        graph, bag = nx.path_graph([a, left, b, c, right, d]), frozenset({a, b, c, d})
        yield Subtree(graph, bag, [bag, bag], [{*bag, left}, {*bag, right}], set(graph))


def _depot_cases(rng: random.Random, depots: set[int]) -> Iterator[Case]:
    def state_of(graph: nx.Graph, bag: Bag, chosen: Bag) -> tuple[frozenset[Any], frozenset[Any]]:
        pieces = components(graph, chosen)
        served = frozenset(v for piece in pieces if piece & depots for v in piece & bag)
        return frozenset(piece & bag for piece in pieces if piece & bag), served

    def fault_of(scene: Subtree) -> str:
        pieces = components(scene.graph, frozenset(scene.chosen))
        lost = {v for piece in pieces if not piece & (scene.bag | depots) for v in piece}
        reason = "the component of the vertex {} misses the node's bag and holds no depot"
        return next((reason.format(v) for v in scene.leaving if v in lost), "")

    return steps.cases_from(_depot_scenes(rng), state_of, fault_of)


DEPOTS = Implement(
    id="a-depot-in-each-component",
    aim="write transitions for states that are partitions",
    title="A depot in every component",
    difficulty=3,
    for_credit=True,
    context="""
        $V_i$ is the set of vertices in the bags at or below node $i$. The *components* of a set are
        the connected pieces of the graph on that set. `components(graph, vertices)` gives them, and
        `merge(*partitions)` unites parts that share a vertex until no two do. You may use both.
    """,
    instance=lambda rng: {"depots": set(rng.sample(steps.VERTICES, 6))},
    preamble="from gcmc_teach.constraints.partitions import components, merge",
    prompt="""
    The vertices are the numbers 0 to 12, and your *depots* are `<<depots>>`. Your constraint allows
    $S$ to have several components, provided that each of them holds a depot.

    A partial solution is a set $S$ within $V_i$ whose every component meets the bag or holds a
    depot. Its state is the pair `(parts, served)`.

    - `parts` is a frozenset of frozensets. It divides the vertices of $S$ in the bag into parts,
      and two of them are in the same part exactly when they are in the same component of $S$.
    - `served` is the frozenset of those vertices of $S$ in the bag whose component holds a depot,
      in the bag or below it.
    """
    + steps.ARGUMENTS
    + """
    Write `depot_state`. It returns the node's state, or `None` if the union of `chosen` and the
    children's partial solutions is not a partial solution for the node.
    """,
    stub='''
        def depot_state(graph, bag, chosen, child_bags, child_states):
            """The node's (parts, served), or None."""
            raise NotImplementedError
    ''',
    hints=[
        "The node learns what is linked from its own edges and from each child's parts.",
        "Find out what is linked, and what is served, before you forget the vertices that are not "
        "in the node's bag.",
    ],
    cases=_depot_cases,
    judge=partial(steps.judge_state, ("parts", "served")),
    parts=steps.PARTS,
)
