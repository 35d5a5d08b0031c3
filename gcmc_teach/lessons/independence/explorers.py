"""The explorers of lesson 03."""

from gcmc_teach.constraints import get_constraint
from gcmc_teach.examples.dynamic_programs import decomposed
from gcmc_teach.examples.growing import RUNNING
from gcmc_teach.explorer import Explorer
from gcmc_teach.explorer.programs.filled_tables import Filled, fill
from gcmc_teach.explorer.programs.gluing import Gluing, gluing_diagram
from gcmc_teach.explorer.programs.instances import graph_controls
from gcmc_teach.explorer.programs.states import read_independent, set_to_states
from gcmc_teach.explorer.programs.table_steps import step_through

_NAME = "independent_set"

GLUING = Gluing(
    _NAME,
    frozenset("a"),
    (frozenset("a"), frozenset()),
    outsiders=("e", "b"),
    captions=(
        "(I) The two sides share only b. It is in all three bags, and there the states agree.",
        "(II) No edge jumps over the bag: none joins d, e or f to x, y or z.",
    ),
    start=1,
)


def explorer() -> Explorer:
    """The tables filling node by node, and then the trace back."""

    def compute(family: str, constraint: str, size: int, seed: int) -> Filled:
        return fill(get_constraint(constraint), decomposed(family, size, seed), seed)

    controls = graph_controls((_NAME, "vertex_cover"), profits=True)
    return step_through("Filling the tables", controls, compute)


def states_explorer() -> Explorer:
    """Click a set together, and see each node's state."""
    instance = decomposed(RUNNING, 7, 0)
    return set_to_states("A set and its states", _NAME, instance, read_independent, "a")


def gluing_explorer() -> Explorer:
    """Any set for one child's state goes with any set for the other's."""
    return gluing_diagram("Gluing independent sets", GLUING)
