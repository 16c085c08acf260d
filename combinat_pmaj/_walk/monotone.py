"""Finds the totals that never fall, so that their levels can cut the walk short.

A total never falls if its coefficients are positive, and none of its automata has a negative
amount. A user does not declare that of a rule, so it is found out here. The amounts of a rule on
arcs or on blocks can all be looked at. Any other rule gets a walk of its own, which is smaller
than that of the whole problem, and that walk is searched for a negative amount.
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
Unfold = Callable[[StateSpace], Layers]  # unfolds a walk, and raises if that takes too many steps


def monotone_totals(problem: Problem, unfold: Unfold) -> Iterator[MonotoneTotal]:
    """Yield a ``MonotoneTotal`` for each total that has a level and is shown never to fall."""
    for variable, total in enumerate(problem.totals):
        if total.level is not None and all(c > 0 for c, _ in total.parts):
            rates = [_rate(automaton, problem.paths, unfold) for _, automaton in total.parts]
            if None not in rates:
                rate = sum([c for (c, _), rate in zip(total.parts, rates) if rate])
                yield MonotoneTotal(variable, top_of(total.level) - total.constant, rate)


def _rate(automaton: Automaton, paths: Paths, unfold: Unfold) -> int | None:
    """Return the least that an automaton is shown to add at an owed vertex, which is 0 or 1.

    An *owed* vertex is one where the reading's ``owed_field`` is true, such as a handle. Return
    None if the automaton may have a negative amount at any vertex.
    """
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
    """Tell whether all the amounts on n points are at least 0. If they are too many, say no."""
    is_affordable = n * n // 2 * costs.ENTRY_OF_FUTURE <= SEARCH_STEPS * costs.STEP
    rows = watched(futures.all_amounts(n), "points", n)
    return is_affordable and all(min(row, default=0) >= 0 for row in rows)


def _search(automaton: Automaton, paths: Paths, unfold: Unfold) -> Reading | None:
    """Walk one automaton alone, and return the reading, or None if an amount is negative.

    The answer is also None if no reading knows the automaton's fields.
    """

    def search(space: StateSpace) -> Reading | None:
        # The exits are made only so that their last amounts enter ``space.runs``.
        space.exits([START])
        seen = {START}
        for position, (_, reached) in enumerate(unfold(space), 1):
            if position % 2 == 0:  # a smaller size may end at any of them
                space.exits(reached)
            if not space.changes and not isinstance(space.paths, OnePath):
                # In a family, the greatest allowed height only falls. So a state has the most links
                # where it first occurs, and need not be followed again.
                reached[:] = [STRUCK if state in seen else state for state in reached]
                seen.update(reached)
                if max(reached, default=STRUCK) == STRUCK:
                    break
        return space.reading if all(run.least(0) >= 0 for run in space.runs) else None

    loose = [reading.loosened() for reading in READINGS]
    alone = Problem(automaton.name, paths.without_conditions(), [Total([(1, automaton)])])
    found = with_state_space(alone._replace(readings=loose), search)
    return found if isinstance(found, Reading) else None
