"""States and combinations in whole words, for the messages of a check."""

from collections.abc import Iterable

from gcmc_teach.constraints.base import Bag, State
from gcmc_teach.constraints.connected import ConnectionState
from gcmc_teach.constraints.dominating_set import DominationState
from gcmc_teach.runtime.words import set_text


def _chooses(chosen: Bag) -> str:
    return f"chooses {set_text(chosen)}" if chosen else "chooses no vertex"


def state_words(state: State) -> str:
    """What a state asks for, as the rest of a sentence that begins "the state".

    >>> state_words(DominationState(frozenset(), frozenset("c")))
    'chooses no vertex and has the debts {c}'
    """
    if isinstance(state, DominationState):
        debts = f"the debts {set_text(state.owed)}" if state.owed else "no debts"
        return f"{_chooses(state.chosen)} and has {debts}"
    if not isinstance(state, ConnectionState):
        return _chooses(state)
    if not state.chosen:
        return "is “finished below”" if state.finished_below else "is “nothing”"
    parts = sorted(map(set_text, state.parts))
    split = "one part" if len(parts) == 1 else f"the parts {' and '.join(parts)}"
    return f"{_chooses(state.chosen)} in {split}"


def combination_words(combination: Iterable[State], children: Iterable[object] = ()) -> str:
    """What each child's state asks for. Children with no names are the first and the second."""
    states = list(combination)
    names = [f"child {child}" for child in children]
    names = names or (["the child"] if len(states) == 1 else ["the first child", "the second"])
    return ", and ".join(f"{n} {state_words(s)}" for n, s in zip(names, states, strict=True))
