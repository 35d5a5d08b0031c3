"""The exercises of lesson 11, Beyond bounded treewidth."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import count
from typing import Any

import networkx as nx

from gcmc_teach.exercises.authoring import (
    FindCounterexample,
    FindTheBug,
    Implement,
    Part,
    Predict,
    Proof,
    Wrong,
    as_graph,
    as_number,
    as_set,
    small_graphs,
    subsets,
)
from gcmc_teach.layered import faces


def _forced_classes(rng: random.Random) -> Iterator[dict[str, Any]]:
    for graph in small_graphs(rng, range(2, 7), each=4):
        for _ in range(2):
            part = frozenset(rng.sample(list(graph), rng.randint(1, len(graph) // 2)))
            for chosen in subsets(v for v in graph if v not in part):
                yield {"graph": graph, "part": part, "chosen": chosen}


DELETED_CLASS = FindTheBug(
    id="layers-deleted-class",
    title="A class is not simply gone",
    difficulty=1,
    context="""
        A set *dominates* a graph if every vertex is in it or next to it. For this constraint,
        Algorithm 2 forces one class of vertices into the set.
    """,
    prompt="""
        The class `part` is forced into $S$, and `chosen` is the rest of $S$. `lift_dominates`
        should say whether $S$ dominates the graph. This version treats the class as deleted. It
        never accepts a bad set, but it rejects good ones, and may reject the best. Mend it.
    """,
    stub="""
        def lift_dominates(graph, part, chosen):
            rest = graph.subgraph(set(graph) - part)
            return all(v in chosen or any(u in chosen for u in rest[v]) for v in rest)
    """,
    solution="""
        def lift_dominates(graph, part, chosen):
            lifted = chosen | part
            return all(v in lifted or any(u in lifted for u in graph[v]) for v in graph)
    """,
    hints=[
        "Who dominates a vertex whose only neighbour is in the class?",
        "Look for a dominating neighbour in the whole graph, among `chosen` and `part` alike.",
    ],
    explanation=r"""
        A forced class dominates its neighbours. That is why $v_{\text{new}}$ keeps the edges of the
        class. For vertex cover those edges are covered already, and could be dropped.
    """,
    cases=_forced_classes,
    expected=lambda graph, part, chosen: nx.is_dominating_set(graph, part | chosen),
)


def _judge_tight(weights: Any, chosen: Any, h: int) -> None:
    vertices = range(2 * h)
    if not isinstance(weights, Mapping):
        raise Wrong("The weights must be a dict, such as {(0, 1): 2}.")
    for pair, weight in weights.items():
        if not isinstance(pair, tuple) or len(pair) != 2 or len(as_set(pair, vertices)) != 2:
            raise Wrong(f"The key {pair!r} is not a pair of two different vertices.")
        if as_number(weight) < 0:
            raise Wrong(f"The pair {pair} has a negative weight.")
    chosen = as_set(chosen, within=vertices)

    def cut(inside: Set[int]) -> float:
        return sum(w for (u, v), w in weights.items() if (u in inside) != (v in inside))

    if not cut(chosen):
        raise Wrong("The set cuts nothing, so there is nothing to lose.")
    for i in range(h):
        share = cut(chosen | {i, i + h}) / cut(chosen)
        if share > 1 - 1 / h + 1e-9:
            raise Wrong(
                f"With class {i} forced in, the set keeps {share:.1%} of its cut.",
                expected=f"at most {h - 1}/{h} for every class",
            )


STEP_TWO_IS_TIGHT = FindCounterexample(
    id="layers-step-two-is-tight",
    title="Can Step 2 be improved?",
    difficulty=2,
    instance=lambda rng: {"h": rng.choice(range(3, 7))},
    context=r"""
        For any partition $V_0, \dots, V_{h-1}$ and any set $S$, some class has
        $c(\delta(S \cup V_i)) \ge (1 - 1/h) \cdot c(\delta S)$. The lesson calls this Step 2.
    """,
    prompt=r"""
        Someone claims that some class always keeps *more* than $1 - 1/h$ of a cut. Refute this for
        $h = <<h>>$. The vertices are $0, \dots, 2h - 1$, and class $i$ is
        $\lbrace i, i + <<h>> \rbrace$. Give weights, as a dict from pairs to numbers, and a set
        with a positive cut, such that no class keeps more when it is forced in.
    """,
    stub="""
        tight_weights = ...
        tight_set = ...
    """,
    solution="""
        tight_weights = {(i, i + <<h>>): 1 for i in range(<<h>>)}
        tight_set = set(range(<<h>>))
    """,
    hints=[
        "Every class must lose the same share, and forcing it in must cut no new pair.",
        "Give each class one cut pair of its own to lose.",
    ],
    explanation="""
        The set cuts one pair inside each class, and forcing that class in loses that pair alone.
        So Step 2 cannot be improved.
    """,
    judge=_judge_tight,
)

DROPPED_WEIGHTS = Proof(
    id="layers-dropped-weights",
    title="The printed algorithm survives",
    difficulty=3,
    context=r"""
        The vertices are split into classes $V_0, \dots, V_{h-1}$. Theorem 4 finds an independent
        set with at least half of the best cut, in any graph of bounded treewidth.
    """,
    prompt=r"""
        Suppose that piece $i$ is $G$ with $V_i$ deleted, and has only the weights of pairs with
        neither end in $V_i$. Prove that the best of the $h$ independent sets found still cuts at
        least $\frac{1}{2}(1 - 2/h) \cdot \mathrm{OPT}$ under the full weights, as Claim 10 says.
    """,
    hints=[
        r"Write $c_i$ for the piece's weights, and bound $c_i(\delta(S^\ast \setminus V_i))$.",
        "From how many pieces can one cut pair be missing now?",
    ],
    explanation=r"""
        Let $c_i$ be the weights of piece $i$, and $S_i$ the set found there. A pair cut by $S^\ast$
        is cut by $S^\ast \setminus V_i$ in the piece unless one of its two ends is in $V_i$, which
        rules out at most two pieces. So
        $\sum_i c_i(\delta(S^\ast \setminus V_i)) \ge (h - 2) \cdot \mathrm{OPT}$, and some term is
        at least $(1 - 2/h) \cdot \mathrm{OPT}$. The set $S^\ast \setminus V_i$ is independent
        there, so by Theorem 4, $c_i(\delta S_i)$ is at least half of that term. Finally $S_i$ is
        independent in $G$, and $c(\delta S_i) \ge c_i(\delta S_i)$ because the dropped weights are
        not negative. Dropping them costs the difference between $1 - 1/h$ and $1 - 2/h$.
    """,
    rubric={
        "Shows that a pair cut by the optimum is lost in at most two pieces.": 2,
        "Averages to find a piece that keeps $1 - 2/h$ of the optimum.": 1,
        "Applies Theorem 4 there, to a set that is shown to be independent.": 2,
        "Returns to $G$ and the full weights, which are not negative.": 1,
    },
)


def _judge_domination(graph: Any, edge: Any, chosen: Any) -> None:
    graph = as_graph(graph)
    ends = as_set(edge, within=graph)
    if len(ends) != 2 or not graph.has_edge(*ends):
        raise Wrong("The edge to contract must be an edge of the graph, such as (0, 1).")
    chosen = as_set(chosen, within=graph)
    if len(chosen & ends) == 1:
        raise Wrong("The set splits the blob, so it is not the lift of any set.", marked=chosen)
    if not nx.is_dominating_set(nx.contracted_nodes(graph, *ends), chosen - {list(ends)[1]}):
        raise Wrong("The set does not dominate the piece.", marked=chosen)
    if nx.is_dominating_set(graph, chosen):
        raise Wrong("The lifted set dominates the graph too.", marked=chosen)


CONTRACT_DOMINATION = FindCounterexample(
    id="layers-contract-domination",
    title="One method for all four?",
    difficulty=1,
    preamble="import networkx as nx",
    context="""
        Contracting an edge merges its ends into one vertex, the *blob*. The result is the *piece*.
        To *lift* a set of the piece is to replace the blob by both ends, if the set holds it.
    """,
    prompt="""
        Could contraction, with nothing forced, serve for dominating set as well? Give a graph, one
        edge to contract, and the lift of a dominating set of the piece that fails to dominate the
        graph.
    """,
    stub="""
        whole_graph = ...
        contracted_edge = ...
        lifted_set = ...
    """,
    solution="""
        whole_graph = nx.path_graph(3)
        contracted_edge = (1, 2)
        lifted_set = {0}
    """,
    hints=["Leave the blob out of the set.", "Three vertices are enough."],
    explanation="""
        One neighbour dominates the whole blob in the piece, but only one of its ends in the graph.
        A class that is forced in has no such trouble, since it dominates itself.
    """,
    judge=_judge_domination,
)


def _rotations(rng: random.Random) -> Iterator[dict[str, Any]]:
    for graph in small_graphs(rng, range(2, 8), connected=True):
        yield {"rotation": {v: rng.sample(sorted(graph[v]), len(graph[v])) for v in graph}}


def _cyclic(walks: Iterable[Sequence[Any]]) -> Counter[tuple[Any, ...]]:
    """Each walk written from its least starting point, with how often it occurs."""
    return Counter(min((*w[k:], *w[:k]) for k in range(len(w))) for w in walks)


def _judge_faces(got: Any, rotation: dict[int, list[int]]) -> None:
    if not isinstance(got, list | tuple) or not all(isinstance(w, list | tuple) and w for w in got):
        raise Wrong("Expected a list of faces, each a non-empty list of vertices.")
    as_set([v for walk in got for v in walk], within=rotation)
    expected = faces(rotation)
    found, wanted = _cyclic(got), _cyclic(expected)
    for walk, times in found.items():
        if walk not in wanted:
            advice = "Leave v for the neighbour that comes after u in the list of v."
            if len(walk) > 1 and walk[0] in (walk[1], walk[-1]):
                advice = "Do not repeat the first vertex at the end."
            raise Wrong(f"{list(walk)} is not a whole face. {advice}", expected=expected)
        if times > 1:
            raise Wrong(f"The face {list(walk)} is listed {times} times.", expected=expected)
    for walk in wanted - found:
        raise Wrong(f"The face {list(walk)} is missing.", expected=expected)


WALK_THE_FACES = Implement(
    id="layers-walk-the-faces",
    title="Walk round the faces",
    difficulty=2,
    context="""
        A *rotation system* lists each vertex's neighbours in cyclic order. To walk round a *face*:
        having come from $u$ to $v$, leave for the neighbour that follows $u$ in the list of $v$.
        Each edge is walked once in each direction.
    """,
    prompt="""
        Write `walk_faces(rotation)`, where `rotation[v]` lists the neighbours of `v`, and the first
        follows the last. Return each face once, as the list of vertices met, from any starting
        point and without the return to it. A triangle has the faces `[0, 1, 2]` and `[0, 2, 1]`.
    """,
    stub='''
        def walk_faces(rotation):
            """Each face of the drawing, as a list of vertices."""
            raise NotImplementedError
    ''',
    solution='''
        def walk_faces(rotation):
            """Each face of the drawing, as a list of vertices."""
            walked, found = set(), []
            for u, v in [(u, v) for u in rotation for v in rotation[u]]:
                walk = []
                while (u, v) not in walked:
                    walked.add((u, v))
                    walk.append(u)
                    around = rotation[v]
                    u, v = v, around[(around.index(u) + 1) % len(around)]
                if walk:
                    found.append(walk)
            return found
    ''',
    hints=[
        "Keep a set of the directed edges (u, v) that you have walked.",
        "A face may pass through a vertex twice. It ends when a *directed edge* comes round again.",
    ],
    explanation="""
        The rule sends each directed edge to a next one, and no two to the same. So it is a
        permutation of the directed edges, and the faces are its cycles.
    """,
    cases=_rotations,
    judge=_judge_faces,
    off_limits=["gcmc_teach.layered.faces"],
    parts=[
        Part(
            "no vertex has more than two neighbours",
            when=lambda rotation: max(map(len, rotation.values())) <= 2,
        ),
        Part("all graphs", 3),
    ],
)


def _smallest_h(percent: int, overlap: int) -> int:
    return next(h for h in count(1) if 50 * (h - overlap) >= percent * h)


HOW_MANY_CLASSES = Predict(
    id="layers-how-many-classes",
    title="How many classes?",
    difficulty=1,
    instance=lambda rng: {"percent": rng.choice([38, 39, 41, 42, 43, 44, 46, 47])},
    context="""
        Under a radial colouring with $h$ classes, a cut pair is lost by at most two of the $h$
        pieces, and each piece is solved to within a factor of ½.
    """,
    prompt="""
        You want a connected set in a planar graph that is proven to cut at least <<percent>>% of
        the optimum. What is the smallest $h$ for which the radial colouring promises that?
    """,
    stub="smallest_h = ...",
    value=lambda percent: _smallest_h(percent, 2),
    mistakes=lambda percent: {
        _smallest_h(
            percent, 1
        ): "That is for classes of vertices. A vertex meets two edge classes.",
        _smallest_h(percent, 3): "That counts three classes at a vertex, and two is enough.",
        _smallest_h(percent, 2) - 1: "That falls just short: round up.",
    },
    hints=[r"Solve $\frac{1}{2}(1 - 2/h) \ge 0.<<percent>>$ for $h$."],
    explanation=r"""
        We need $h \ge 100 / (50 - <<percent>>)$, so $h = <<answer>>$. Pieces that many rings thick
        are far beyond any LP solver: the corollary is polynomial for fixed $h$, not quick.
    """,
)
