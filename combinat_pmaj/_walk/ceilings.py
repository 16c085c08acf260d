"""Cuts a walk short where a level can no longer be met.

If a total never falls, a state is useless once every path to it has passed the top of the
level. That is what keeps the partitions with few crossings and a small pmaj polynomial. Nobody
declares that a rule is never negative: its own walk, which is the smaller one, is searched.

>>> from combinat_pmaj._walk.ceilings import *
>>> from combinat_pmaj._walk.paths import Paths
>>> class Tilt(Automaton):
...     def step(self, memory, vertex):
...         return None, 2 - vertex.slot
>>> [is_never_negative(Tilt(), Paths(n), Meter(), 10**6) for n in (7, 8)]
[True, False]
"""

from .automata import Automaton
from .graph import Layer
from .links import State
from .meter import Meter
from .paths import OnePath, Paths
from .problem import Problem, Total, top_of
from .walk import Walk, with_fields_on_demand

_SEARCH_STEPS = 10**6  # the most to spend on one automaton


class Ceiling:
    """Follows, layer by layer, the least sum with which one total can reach each state."""

    def __init__(self, variable: int, top: int, start: State) -> None:
        self.variable, self.top = variable, top
        self.least = {start: 0}  # only for the states that are within the top

    def advance(self, layer: Layer) -> None:
        """Go on to the states that the links of this layer reach."""
        reached: dict[State, int] = {}
        variable, beyond = self.variable, self.top + 1
        for state, links in layer.items():
            so_far = self.least[state]
            for link in links:
                total = so_far + link.run.least[variable]
                if total < reached.get(link.target, beyond):
                    reached[link.target] = total
        self.least = reached


def tops_of_rising_totals(problem: Problem, meter: Meter, allowed: float) -> dict[int, int]:
    """Return, by variable, the greatest sum that a total which never falls may have."""
    return {
        variable: top_of(total.level) - total.constant
        for variable, total in enumerate(problem.totals)
        if total.level is not None
        and all(
            coefficient > 0 and is_never_negative(automaton, problem.paths, meter, allowed)
            for coefficient, automaton in total.parts
        )
    }


def is_never_negative(automaton: Automaton, paths: Paths, meter: Meter, allowed: float) -> bool:
    """Tell whether it can be shown, within the allowed steps, that no amount is negative."""
    if automaton.never_negative:
        return True
    alone = Problem(automaton.name, paths.without_conditions(), [Total([(1, automaton)])])
    allowed = min(allowed, meter.worked + _SEARCH_STEPS)
    try:
        return with_fields_on_demand(alone, meter, lambda walk: _search(walk, allowed))
    except Exception:  # the walk itself reports the rule, if it fails where that matters
        return False


def _search(walk: Walk, allowed: float) -> bool:
    """Try every link. A state has the most links where it first occurs, so once is enough."""
    last = 2 * walk.paths.n
    once = not walk.varies_with_point and not isinstance(walk.paths, OnePath)
    states, seen = [walk.start], {walk.start}
    for position in range(last):
        reached: dict[State, None] = {}
        for state in states:
            reached.update({link.target: None for link in walk.links(position, state)})
            if walk.meter.worked > allowed:
                return False
        states = [state for state in reached if state not in seen] if once else list(reached)
        seen.update(states)
    for state in seen:  # a smaller size may end at any of them
        if state.height == 0 and not state.endings:
            walk.links(last, state)
    return all(run.least[0] >= 0 for run in walk.runs)
