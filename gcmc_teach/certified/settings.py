"""The parts of the method that a lesson may switch off, and its tuned constants."""

from dataclasses import dataclass

from gcmc_teach.instance import Bools


@dataclass(frozen=True)
class SearchSettings:
    """No setting can make a bound invalid. The defaults are tuned on generated instances."""

    triangles: bool = True
    #: Which of the network's pairs have a multiplier. By default all do.
    priced: Bools | bool = True
    branching: bool = True
    #: Whether the descent finds its eigenvectors in single precision.
    single: bool = True
    #: The most options and vertices in a merged block.
    block_options: int = 64
    block_vertices: int = 12
    #: New triangles and new products in a stage, for each row.
    fresh: float = 10
    products: float = 5
    #: The unit of a multiplier of the diagonal, a pair, a triangle and a product. A pair's is 1.
    units: tuple[float, ...] = (2.1, 1.0, 0.85, 1.15)

    #: α at the root's first stage, and its limits.
    first_alpha: float = 0.1
    least_alpha: float = 0.0015
    most_alpha: float = 1.0
    #: Any other node starts at `rewarm` times its parent's α, and at `child_alpha` at least.
    child_alpha: float = 0.01
    rewarm: float = 1.1
    #: A stage multiplies α by (its imbalance / `balance`) ** `gain`, within these two factors.
    balance: float = 0.78
    gain: float = 0.7
    cooling: float = 0.57
    warming: float = 1.35
    #: τ as a multiple of α, and the share of the mixture that a stage passes to the next.
    heat: float = 9.0
    memory: float = 0.5

    #: After every `steps` of descent, a stage ends if its imbalance is under `enough`.
    steps: int = 9
    most_steps: int = 32
    enough: float = 0.55
    #: A node goes on while this many stages at its present pace would close it.
    patience: float = 4.5
    root_patience: float = 8
    #: The stages that a node may take to get under its parent's bound.
    catch_up: int = 12
