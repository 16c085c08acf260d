"""Wrappers of an unfolding, which strike out the states that are of no use.

If a total never falls, a state is useless once every way to it has passed the top of the level.
That is what keeps the partitions with few crossings and a small pmaj polynomial. Nobody declares
that a rule is never negative: its own walk, which is the smaller one, is searched.
"""

from collections.abc import Callable, Sequence
from typing import Any

from ..._kernels import matrices
from ..._kernels.states import STRUCK
from ..._support.memo import Memo
from ..problem.automata import Automaton
from ..problem.paths import OnePath
from ..problem.totals import Problem, top_of
from .layers import Run
from .unfolding import Layers
from .walk import START, Walk


def finishable(layers: Layers, walk: Walk) -> Layers:
    """Strike out the states from which some condition cannot be met."""
    for position, (layer, reached) in enumerate(layers, 1):
        if position % 2 == 0:
            reached[:] = [
                s if s != STRUCK and walk.can_finish(position, s) else STRUCK for s in reached
            ]
        yield layer, reached


class Ceiling:
    """The greatest sum that a variable which never falls may have."""

    def __init__(self, variable: int, top: int) -> None:
        self.variable, self.top = variable, top
        self.has_struck = False

    def over(self, layers: Layers, runs: Sequence[Run]) -> Layers:
        """Strike out the states that cannot be reached within it, by a sweep in (min, +)."""
        entries: Memo[int, Any] = Memo(lambda run: runs[run].least(self.variable).__add__)
        least: list[Any] = [0]
        for layer, reached in layers:
            least = matrices.product(
                len(reached),
                layer.targets,
                layer.sources,
                layer.runs,
                entries,
                matrices.lesser,
                least,
            )
            for k, total in enumerate(least):
                if total > self.top:
                    reached[k], self.has_struck = STRUCK, True
            yield layer, reached


def rising_tops(problem: Problem, never_negative: Callable[[Automaton], bool]) -> dict[int, int]:
    """Return, by variable, the greatest sum that a total which never falls may have."""
    return {
        variable: top_of(total.level) - total.constant
        for variable, total in enumerate(problem.totals)
        if total.level is not None
        and all(c > 0 and (a.never_negative or never_negative(a)) for c, a in total.parts)
    }


def has_no_negative_amount(layers: Layers, walk: Walk) -> bool:
    """Search a walk of one total. In a family, a state has the most links where it first occurs."""
    walk.exits([START])
    seen = {START}
    for position, (_, reached) in enumerate(layers, 1):
        if position % 2 == 0:  # a smaller size may end at any of them
            walk.exits(reached)
        if not walk.changes and not isinstance(walk.paths, OnePath):
            reached[:] = [STRUCK if state in seen else state for state in reached]
            seen.update(reached)
            if max(reached, default=STRUCK) == STRUCK:
                break
    return all(run.least(0) >= 0 for run in walk.runs)
