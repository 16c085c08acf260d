"""Bounds on the steps of a walk, from its reading and its paths alone.

The lower bound refuses a hopeless walk at once. The upper bound is the figure that a refusal
gives, since a user who raises the limit to it should not be refused again.

>>> from combinat_pmaj._walk.forecast import *
>>> from combinat_pmaj._walk.paths import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> walk = Walk(Problem("all partitions of [1000]", Paths(1000)))
>>> least_steps(walk), enough_steps(walk)  # it takes 1001999
(502002, 1004004)
"""

from collections.abc import Iterator
from math import prod

from .._support import costs
from .walk import Walk

_ENDLESS = 10**15  # steps; a bound need not be followed further


def _heights(walk: Walk) -> Iterator[tuple[int, int, int]]:
    """Yield for each height its outlines, its visits, and the options of an opening below it."""
    reading = walk.reading
    for height, (visits, width) in enumerate(zip(walk.paths.visits(), reading.widths())):
        yield width, visits, max(height, 1) if reading.lists_slots else 1


def least_steps(walk: Walk) -> int:
    """Return a lower bound, for a walk that foresees and in which nothing is rejected.

    Each outline is a state, to which some option leads. At each visit it has two links.
    """
    worked = followed = 0
    below = 1  # the outlines of the height before
    for width, visits, options in _heights(walk):
        worked += width * costs.STATE_STEPS + below * options * walk.reading.steps_per_option
        followed += 2 * width * visits
        below = width
        if worked > _ENDLESS:
            break
    return max(worked, followed)


def enough_steps(walk: Walk) -> int | None:
    """Return an upper bound, or None if some memory may take any number of values."""
    memories = [automaton.most_memories(walk.paths.tallest) for automaton in walk.automata]
    if None in memories:
        return None
    middles = 2 if walk.is_carrying else 1
    per_option = walk.reading.steps_per_option + costs.LINK_STEPS
    per_option += costs.EVALUATION_STEPS * len(walk.automata)
    worked = followed = 0
    for height, (width, visits, _) in enumerate(_heights(walk)):
        options = walk.reading.most_options(height)
        links = 4 if not walk.automata else 2 + 2 * options
        times = visits if walk.varies_with_point else 3  # by the types that are allowed
        worked += width * middles * times * ((2 + 2 * options) * per_option + 2 * costs.STATE_STEPS)
        followed += width * middles * visits * links
        if worked > _ENDLESS:
            return None
    search = sum(total.level is not None for total in walk.problem.totals)
    return max(worked * (1 + search), followed) * prod(filter(None, memories))
