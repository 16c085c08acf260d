"""Finds the totals that never fall, so that their levels can cut the walk short.

Nobody declares that a rule is never negative. The amounts of a rule on arcs or on block sizes can
all be looked at. For any other, its own walk is searched, which is the smaller one.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress

from .._kernels.states import STRUCK
from .._support import costs
from .._support.watch import watched
from .automata import Automaton, Less
from .futures import Futures
from .problem import MonotoneTotal, OnePath, Paths, Problem, Total, top_of
from .readings import READINGS
from .readings.base import Reading
from .states import START, StateSpace, with_state_space
from .unfolding import Layers

SEARCH_STEPS = 10**6  # the most to spend on one automaton
Unfold = Callable[[StateSpace], Layers]  # it raises past the steps that it allows


def monotone_totals(problem: Problem, unfold: Unfold) -> Iterator[MonotoneTotal]:
    """Yield one for each total with a level, all of whose parts are shown never to be negative."""
    for variable, total in enumerate(problem.totals):
        if total.level is not None and all(c > 0 for c, _ in total.parts):
            rates = [_rate(automaton, problem.paths, unfold) for _, automaton in total.parts]
            if None not in rates:
                rate = sum([c for (c, _), rate in zip(total.parts, rates) if rate])
                yield MonotoneTotal(variable, top_of(total.level) - total.constant, rate)


def _rate(automaton: Automaton, paths: Paths, unfold: Unfold) -> int | None:
    """Return None if it may be negative, 1 if it adds to each owed vertex, and otherwise 0."""
    if automaton.never_negative:
        return 0
    with suppress(Exception):  # the walk itself reports the rule, if it fails where that matters
        if automaton.futures:
            return 0 if _has_none_negative(automaton.futures, paths.n) else None
        if all(_search(other, paths, unfold) for other in automaton.others) and (
            reading := _search(automaton, paths, unfold)
        ):
            field = None if automaton.others else reading.owed_field
            return int(bool(field and _search(Less(automaton, field), paths, unfold)))
    return None


def _has_none_negative(futures: Futures, n: int) -> bool:
    is_affordable = n * n // 2 * costs.ENTRY_OF_FUTURE <= SEARCH_STEPS * costs.STEP
    rows = watched(futures.all_amounts(n), "points", n)
    return is_affordable and all(min(row, default=0) >= 0 for row in rows)


def _search(automaton: Automaton, paths: Paths, unfold: Unfold) -> Reading | None:
    """Return the reading of its own walk, unless that has a negative amount."""

    def search(space: StateSpace) -> Reading | None:
        space.exits([START])
        seen = {START}
        for position, (_, reached) in enumerate(unfold(space), 1):
            if position % 2 == 0:  # a smaller size may end at any of them
                space.exits(reached)
            if not space.changes and not isinstance(space.paths, OnePath):
                # In a family, a state has the most links where it first occurs.
                reached[:] = [STRUCK if state in seen else state for state in reached]
                seen.update(reached)
                if max(reached, default=STRUCK) == STRUCK:
                    break
        return space.reading if all(run.least(0) >= 0 for run in space.runs) else None

    loose = [reading.loosened() for reading in READINGS]
    alone = Problem(automaton.name, paths.without_conditions(), [Total([(1, automaton)])])
    found = with_state_space(alone._replace(readings=loose), search)
    return found if isinstance(found, Reading) else None
