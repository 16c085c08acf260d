"""Says in words what the states of a walk remember, and which rules make them do so."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Set

from .._kernels.states import STRUCK
from .._support.checks import listed, number
from .graph.walk import Clash, Walk
from .problem.automata import Automaton
from .problem.totals import Problem
from .problem.vertex import FIELDS

_FREE = "closes", "opens", "height"  # these fields cost nothing


def _causes(readers: Iterable[tuple[Automaton, Set[str]]]) -> str:
    """Rules that have one name, as all lambdas do, are spoken of as one."""
    causes, read = [], defaultdict[str, set[str]](set)
    for automaton, fields in readers:
        if automaton.futures:
            causes.append(f"{automaton.name} {automaton.futures.effect}")
        else:
            read[automaton.name] |= fields
    for rule, fields in read.items():
        if costly := [name for name in FIELDS if name in fields and name not in _FREE]:
            causes.append(f"{rule} reads {' and '.join(costly)}")
    return listed(causes, 200)


def reason_for_clash(clash: Clash) -> str:
    """Say which fields no reading knows together, and which rules read them."""
    causes = _causes(clash.readers)
    together = " together" * (len(clash.fields) > 1)
    walk = "walk" if clash.usual else "walk for a pattern"
    # A rule on arcs or on blocks reads no field itself. The walk does, to keep its arcs in line.
    read = {name for automaton, names in clash.readers if not automaton.futures for name in names}
    known = listed(name if name in read else "the order of the open arcs" for name in clash.fields)
    return f"{causes}, and no {walk} knows {known}{together}"


def reason_for(walk: Walk, states: Collection[int] = ()) -> str:
    """Say why the walk has its reading, and whose memories vary among the states."""
    causes = _causes(zip(walk.automata, [demand.fields for demand in walk.demands]))
    effect = f"the walk remembers {walk.reading.remembers}"
    if varying := [a.name for a, values in _memories(walk, states) if values > 1]:
        effect += f", and a memory for {listed(varying)}"
    return f"{causes}, so {effect}" if causes else effect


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


def what_to_try(problem: Problem) -> str:
    """Open a refusal, in words that need no knowledge of the walk."""
    names = [*dict.fromkeys(a.name for total in problem.totals for _, a in total.parts)]
    by = f" by {listed(names)}" if names else ""
    fewer = ", or fewer of these at once" * (len(names) > 1)
    return f"Counting{by} is too much work at this size. Try a smaller n{fewer}."


def advice(walk: Walk) -> str:
    """Name the spelling that prunes, if a level on the sum of a scan could not."""
    problem = walk.problem
    bounded = {ceiling.variable for ceiling in problem.ceilings}
    free = [t for d, t in enumerate(problem.totals) if t.level is not None and d not in bounded]
    names = [a.name for total in free for _, a in total.parts if a.is_scan and a.is_users]
    if not names:
        return ""
    return (
        f". The level on {listed(names)} cuts nothing short, since a sum may fall again. To forbid "
        "what the scan counts, give it combine=max and the level 0, or sum a Weight "
        "with the factor 0"
    )


def _memories(walk: Walk, states: Collection[int]) -> Iterator[tuple[Automaton, int]]:
    return ((a, _values(walk, states, index)) for index, a in enumerate(walk.automata))


def _values(walk: Walk, states: Collection[int], part: int) -> int:
    """Count the values that one part of the states takes."""
    parts = walk.states.numbering.things
    return len({parts[state][part] for state in states if state != STRUCK})
