"""Unfolds the graph of a walk from its start, and stops if it grows too large.

>>> from combinat_pmaj._walk.unfolding import *
>>> from combinat_pmaj._walk.paths import Paths
>>> graph = graph_of(Problem("all partitions of [4]", Paths(4)))
>>> [[state.height for state in layer] for layer in graph.layers[::2]]
[[0], [0, 1], [0, 1, 2], [0, 1], [0]]
>>> print(Unfolding(Problem("all partitions of [400]", Paths(400))).graph(patience=1000))
None
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from typing import NamedTuple

from .._support.checks import number
from .._support.limits import LimitError, check, limits
from .._support.progress import Progress
from .ceilings import Ceiling, tops_of_rising_totals
from .forecast import enough_steps, least_steps
from .graph import Goal, Graph, Layer, Variable
from .links import State
from .meter import Meter
from .problem import Problem
from .readings import Reading
from .reasons import reason_for, reason_for_size
from .walk import Walk, with_fields_on_demand

_SETTLED = 6  # the position by which the rules have mostly shown which fields they read
_TRIFLE = 10**5  # steps; they are taken whatever the limit, so that a refusal knows its figure


class TooLarge(NamedTuple):
    """How an unfolding ended that was stopped: it needs at least ``steps``.

    ``enough`` is a number of steps that will do, where one is known.
    """

    steps: int
    enough: int | None
    reading: Reading
    reason: str


class Unfolding:
    """The graph of a problem, made on demand. A failure to make it is remembered too."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.meter = Meter()
        self.result: Graph | TooLarge | None = None

    def graph(self, patience: float = inf, progress: bool | None = None) -> Graph | None:
        """Return the graph, or None if it takes more steps than ``patience``.

        If the limit on steps comes before that, refuse.
        """
        allowed = min(patience, max(limits.steps, _TRIFLE))
        result = self.result
        if result is None or (isinstance(result, TooLarge) and result.steps <= allowed):
            result = self.result = self._try(allowed, progress)
        steps = result.steps if isinstance(result, TooLarge) else self.meter.steps
        if steps > patience:
            return None
        if isinstance(result, TooLarge) and result.enough:
            check("steps", max(steps, result.enough), self.problem.subject, because=result.reason)
        check("steps", steps, self.problem.subject, isinstance(result, TooLarge), result.reason)
        assert isinstance(result, Graph)
        return result

    def _try(self, allowed: float, progress: bool | None) -> Graph | TooLarge:
        problem, meter = self.problem, Meter()
        if 2 * problem.paths.n > allowed:
            return TooLarge(2 * problem.paths.n, None, Reading(), "each point takes two steps")
        try:
            with _collector_paused():
                tops = tops_of_rising_totals(problem, meter, allowed)
                result = with_fields_on_demand(
                    problem, meter, lambda walk: _unfold(walk, tops, allowed, progress)
                )
        except MemoryError:
            pass  # the states are freed only when this clause ends
        else:
            self.meter = meter
            return result
        raise LimitError(
            f"{problem.subject} needs more memory than this process has, after "
            f"{number(meter.steps)} steps between states; its rules remember too much"
        )


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A graph has no cycles of references, and searching it for them would double the time."""
    enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if enabled:
            gc.enable()


def graph_of(problem: Problem) -> Graph:
    """Return the graph of a problem, or refuse it."""
    graph = Unfolding(problem).graph()
    assert graph is not None
    return graph


def _unfold(
    walk: Walk, tops: dict[int, int], allowed: float, progress: bool | None
) -> Graph | TooLarge:
    problem, meter, last = walk.problem, walk.meter, 2 * walk.paths.n
    conditioned = bool(problem.all_conditions())
    unhindered = walk.paths.foresees() and not conditioned and not tops
    ceilings = [Ceiling(variable, top, walk.start) for variable, top in tops.items()]
    complete = not problem.conditions
    layers: list[Layer] = []
    states = [walk.start]
    exits = [_exits(walk, states)] if problem.every_size else []
    meter.followed = 0
    with Progress(None if progress else progress, last + 1, "layer") as bar:
        for position in range(last + 1):
            if position == _SETTLED and unhindered and (least := least_steps(walk)) > allowed:
                return _too_large(walk, least, reason_for(walk))
            layer: Layer = {}
            for state in states:
                layer[state] = links = walk.links(position, state)
                meter.followed += len(links)
                if meter.worked > allowed or meter.followed > allowed:
                    return _too_large(walk, meter.steps, reason_for_size(walk, position, states))
            layers.append(layer)
            states = list({link.target: None for links in layer.values() for link in links})
            for ceiling in ceilings:
                ceiling.advance(layer)
                within = [state for state in states if state in ceiling.least]
                complete, states = complete and len(within) == len(states), within
            if exits and position % 2:
                exits.append(_exits(walk, states))
            if conditioned and position % 2:
                states = [state for state in states if walk.can_finish(position + 1, state)]
            bar.advance(1)
    variables = [Variable(total.level, total.asked, total.constant) for total in problem.totals]
    size = problem.size if complete else None
    reason = reason_for(walk, max(layers, key=len))
    goals = [Goal(0, walk.start, variables)]
    return Graph(
        problem.subject, walk.reading, layers, walk.runs, goals, reason, meter.worked, size, exits
    )


def _exits(walk: Walk, states: list[State]) -> Layer:
    """Return the links by which a partition ends here, as if there were no further vertex."""
    return {state: walk.links(2 * walk.paths.n, state) for state in states if state.height == 0}


def _too_large(walk: Walk, steps: int, reason: str) -> TooLarge:
    return TooLarge(steps, enough_steps(walk), walk.reading, reason)
