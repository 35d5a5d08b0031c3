"""The project: a constraint of your own, and your whole program run on it.

In this folder:

- `judge/programs.py`: how a function `step` becomes the tables of a dynamic program;
- `assembly.py`: `Program`, which joins your parts and measures them;
- `figures.py` and `explorers.py`: the pictures;
- `exercises.py`: the exercises, with the constraints and the checks in `judge/`.
"""

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import networkx as nx

from gcmc_teach.constraints import subsets
from gcmc_teach.decomposition import TreeDecomposition
from gcmc_teach.exercises.showing import show
from gcmc_teach.explorer.explore import explore
from gcmc_teach.lessons.project.assembly import EARLIER_PARTS, Program, instance, rule_for
from gcmc_teach.lessons.project.explorers import explorer
from gcmc_teach.lessons.project.figures import example_figure, survey_figure, survey_table
from gcmc_teach.lessons.project.judge.instances import decomposed
from gcmc_teach.lessons.project.judge.programs import TOP, SteppedConstraint, Steps, Trace

if TYPE_CHECKING:
    from gcmc_teach.explorer.board.widget import Board

__all__ = [
    "EARLIER_PARTS",
    "Program",
    "SteppedConstraint",
    "board",
    "compare",
    "deal",
    "example_figure",
    "explorer",
    "instance",
    "survey_figure",
    "survey_table",
    "trace",
]


@dataclass(frozen=True, repr=False)
class RuleStatement:
    """A constraint in words."""

    markdown: str

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown


def deal(name: str) -> RuleStatement:
    """The constraint for this name. The same name always gets the same one."""
    return RuleStatement(rule_for(name).statement())


def trace(
    step: Callable[..., Any], graph: nx.Graph, tree: TreeDecomposition, chosen: Iterable[Any]
) -> Trace:
    """The states that `step` gives one set, from the leaves up."""
    return Steps(step, graph, tree.binary()).trace(chosen)


def compare(state_of: Callable[..., Any], step: Callable[..., Any]) -> None:
    """Print the first call, on some small graphs, in which `step` and `state_of` disagree."""
    rng = random.Random(0)
    for size in sorted([1, 2, 3, 4, 5, 6] * 8):
        graph, tree = decomposed(rng, size, width=2, children=rng.randint(1, 2))
        steps, sets = Steps(step, graph, tree), list(subsets(graph))
        for chosen, states in zip(sets, steps.states(sets), strict=True):
            for node, found in states.items():
                lower = tree.vertices_below(tree.root if node == TOP else node)
                wanted = state_of(graph.subgraph(lower).copy(), steps.bags[node], chosen & lower)
                if found != wanted:
                    below = tuple(states[child] for child in steps.children[node])
                    told = steps.arguments(node, chosen & steps.bags[node], below)
                    print("step was called with")
                    print(*(f"  {name}: {show(value)}" for name, value in told.items()), sep="\n")
                    print(f"and returned {show(found)},\nbut state_of gives {show(wanted)}")
                    print(f"for {show(chosen & lower)} in {show(graph.subgraph(lower))}.")
                    return
    print("step and state_of agree on every set of 48 small graphs.")


def board(program: Program, seed: int = 0, size: int = 10) -> "Board":
    """The board, on `instance(seed, size)` under the program's constraint."""
    return explore(*instance(seed, size), program.constraint)
