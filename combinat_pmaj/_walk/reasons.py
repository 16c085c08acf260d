"""Says in words what the states of a walk remember, and which rules make them do so."""

from collections.abc import Collection, Iterator

from .._kernels.states import STRUCK
from .._support.checks import cut, number
from .graph.walk import Walk
from .problem.automata import Automaton
from .problem.vertex import FIELDS

_FREE = "closes", "opens", "height"  # these fields cost nothing


def reason_for(walk: Walk, states: Collection[int] = ()) -> str:
    """Say why the walk has its reading, and whose memories vary among the states."""
    causes = []
    for automaton, demand in zip(walk.automata, walk.demands):
        if automaton.futures:
            causes.append(f"{automaton.name} {automaton.futures.effect}")
        elif costly := [name for name in FIELDS if name in demand.fields and name not in _FREE]:
            causes.append(f"{automaton.name} reads {' and '.join(costly)}")
    effect = f"the walk remembers {walk.reading.remembers}"
    if varying := [a.name for a, values in _memories(walk, states) if values > 1]:
        effect += f", and a memory for {cut(' and '.join(varying))}"
    return f"{cut(' and '.join(causes), 200)}, so {effect}" if causes else effect


def reason_for_size(walk: Walk, position: int, states: Collection[int]) -> str:
    """Name what has the most values among the states at a position: a memory, or the frontier."""
    most = _values(walk, states, -1)
    reason = reason_for(walk, states)
    for automaton, values in _memories(walk, states):
        if values > most and not automaton.futures:
            most = values
            reason = (
                f"the memory of {automaton.name} has {number(values)} values "
                f"at the point {(position + 1) // 2}"
            )
    return reason


def _memories(walk: Walk, states: Collection[int]) -> Iterator[tuple[Automaton, int]]:
    return ((a, _values(walk, states, index)) for index, a in enumerate(walk.automata))


def _values(walk: Walk, states: Collection[int], part: int) -> int:
    """Count the values that one part of the states takes."""
    parts = walk.states.numbering.things
    return len({parts[state][part] for state in states if state != STRUCK})
