"""Says in words what the states of a walk remember, and which rules make them do so.

>>> from combinat_pmaj._walk.reasons import *
>>> from combinat_pmaj._walk.automata import BlockCount
>>> from combinat_pmaj._walk.paths import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> reason_for(Walk(Problem("two blocks", Paths(4, conditions=[BlockCount(2)]))))
'the walk remembers the height'
"""

from collections.abc import Collection, Iterator, Sequence

from .._support.checks import cut, number
from .automata import Automaton
from .links import State
from .walk import Walk

_COSTLY = "point", "slot", "gain", "descents", "diagram", "word"


def reason_for(walk: Walk, states: Collection[State] = ()) -> str:
    """Say why the walk has its reading, and whose memories vary among the states."""
    causes = []
    for automaton, fields in zip(walk.automata, walk.fields):
        if automaton.futures:
            causes.append(f"{automaton.name} {automaton.futures.effect}")
        elif costly := [field for field in _COSTLY if field in fields]:
            causes.append(f"{automaton.name} reads {' and '.join(costly)}")
    effect = f"the walk remembers {walk.reading.remembers}"
    if varying := [a.name for a, values in _memories(walk, states) if values > 1]:
        effect += f", and a memory for {cut(' and '.join(varying))}"
    return f"{cut(' and '.join(causes), 200)}, so {effect}" if causes else effect


def reason_for_size(walk: Walk, position: int, states: Sequence[State]) -> str:
    """Name what has the most values among the states at a position: a memory, or the outline."""
    most = max(len({state.outline for state in states}), len({state.height for state in states}))
    reason = reason_for(walk, states)
    for automaton, values in _memories(walk, states):
        if values > most:
            most = values
            reason = (
                f"the memory of {automaton.name} has {number(values)} values "
                f"at the point {(position + 1) // 2}"
            )
    return reason


def _memories(walk: Walk, states: Collection[State]) -> Iterator[tuple[Automaton, int]]:
    """Yield each automaton with the number of its memories among the states."""
    distinct = {state.memories for state in states}
    for index, automaton in enumerate(walk.automata):
        yield automaton, len({memories[index] for memories in distinct})
