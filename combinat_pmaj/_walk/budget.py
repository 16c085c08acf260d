"""Unfolds a walk as far as the limits allow, and words the refusal if that is not far enough.

Nobody can tell beforehand how many states a user's rule will make. So a meter watches the
unfolding, and counts its *steps*: the links of its layers or, if that is more, the work of
finding them. That one figure is what ``limits.steps`` bounds and what ``explain`` reports.
"""

from collections.abc import Set
from functools import partial
from math import inf
from typing import NamedTuple

from .._support.checks import number
from .._support.collector import collector_paused
from .._support.limits import LimitError, check, limits
from .._support.progress import Progress
from . import estimates
from .graph.building import graph_from
from .graph.layers import Graph
from .graph.pruning import has_no_negative_amount, rising_tops
from .graph.unfolding import Layers, unfold
from .graph.walk import START, Clash, Walk, with_walk
from .problem.automata import Automaton
from .problem.totals import Problem, Total
from .reasons import reason_for, reason_for_clash, reason_for_size

_SETTLED = 6  # the position by which the rules have mostly shown which fields they read
_TRIFLE = 10**5  # steps; they are taken whatever the limit, so that a refusal knows its figure
_SEARCH_STEPS = 10**6  # the most to spend on showing that one automaton is never negative


class Unfolded(NamedTuple):
    """A graph, the steps that it took, and in words what its states remember."""

    graph: Graph
    steps: int
    reason: str


class TooLarge(NamedTuple):
    """How an unfolding ended that was stopped: it needs at least ``steps``.

    ``enough`` is a number of steps that will do, where one is known.
    """

    steps: int
    enough: int | None
    reason: str
    knows: Set[str] = frozenset()  # the fields of its reading


class NoWalk(LimitError):
    """The fields that the rules read clash. The text says how."""


class _Overrun(Exception):
    """A meter has passed the steps that it allows."""


class Meter:
    """Watches the unfolding of one walk, and stops it past so many steps."""

    def __init__(self, walk: Walk, allowed: float, bar: Progress) -> None:
        self._walk, self._allowed, self._bar = walk, allowed, bar
        self._links = 0
        self.position, self.states, self.widest = 0, [START], [START]

    def steps(self) -> int:
        """Return those so far."""
        walk = self._walk
        work = estimates.steps_of_work(
            moves=walk.frontiers.listed + walk.states.tried + len(walk.runs),
            calls=sum([reader.machine.calls for reader in walk.readers]),
            states=len(walk.states.numbering.things),
            entries=sum([tags.entries for tags in walk.tags.values()]),
            operations=sum([reader.automaton.operations for reader in walk.readers]),
        )
        return max(self._links, work)

    def layers(self) -> Layers:
        """Unfold the walk."""
        for layer, reached in unfold(self._walk, self._check):
            self._links += len(layer.sources)
            self._check(layers=1)
            self.position, self.states = self.position + 1, reached
            self.widest = max(self.widest, reached, key=len)
            yield layer, reached

    def _check(self, layers: int = 0) -> None:
        self._bar.advance(layers)
        if self.steps() > self._allowed:
            raise _Overrun


class Unfolding:
    """The graph of a problem, made on demand. A failure to make it is remembered too."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.result: Unfolded | TooLarge | Clash | None = None

    def within(self, patience: float = inf, progress: bool | None = None) -> Unfolded | None:
        """Return the graph, or None if it takes more steps than ``patience``.

        If the limit on steps comes before that, refuse.
        """
        allowed = min(patience, max(limits.steps, _TRIFLE))
        result = self.result
        if result is None or (isinstance(result, TooLarge) and result.steps <= allowed):
            result = self.result = _attempt(self.problem, allowed, progress)
        if isinstance(result, Clash):
            raise NoWalk(reason_for_clash(result))
        if result.steps > patience:
            return None
        subject, stopped = self.problem.subject, isinstance(result, TooLarge)
        if isinstance(result, TooLarge) and result.enough:
            check("steps", max(result.steps, result.enough), subject, because=result.reason)
        check("steps", result.steps, subject, stopped, result.reason)
        assert isinstance(result, Unfolded)
        return result

    def has_exploded(self) -> bool:
        """Tell whether the last attempt was stopped with no end in sight."""
        return isinstance(self.result, TooLarge) and self.result.enough is None

    def knows(self) -> Set[str]:
        """Return the fields of the reading that the last attempt had come to."""
        result = self.result
        assert isinstance(result, Unfolded | TooLarge)
        return result.graph.reading.knows if isinstance(result, Unfolded) else result.knows

    def whole(self, progress: bool | None = None) -> Unfolded:
        """Return the graph, or refuse it."""
        result = self.within(inf, progress)
        assert result is not None
        return result


def graph_of(problem: Problem) -> Graph:
    """Return the graph of a problem, or refuse it."""
    return Unfolding(problem).whole().graph


def _attempt(
    problem: Problem, allowed: float, progress: bool | None
) -> Unfolded | TooLarge | Clash:
    if 2 * problem.paths.n > allowed:
        return TooLarge(2 * problem.paths.n, None, "each point takes two steps")
    search = partial(_is_never_negative, problem, min(allowed, _SEARCH_STEPS))
    with collector_paused():
        tops = rising_tops(problem, search)
        return with_walk(problem, partial(_metered, tops, allowed, progress))


def _is_never_negative(problem: Problem, allowed: float, automaton: Automaton) -> bool:
    """Tell whether it can be shown, within the allowed steps, that no amount is negative."""

    def search(walk: Walk) -> bool:
        with Progress(False, None, "layer") as bar:
            return has_no_negative_amount(Meter(walk, allowed, bar).layers(), walk)

    alone = Problem(automaton.name, problem.paths.without_conditions(), [Total([(1, automaton)])])
    try:
        return with_walk(alone, search) is True
    except Exception:  # the walk itself reports the rule, if it fails where that matters
        return False


def _metered(
    tops: dict[int, int], allowed: float, progress: bool | None, walk: Walk
) -> Unfolded | TooLarge:
    problem = walk.problem
    unhindered = walk.paths.foresees() and not problem.all_conditions() and not tops
    with Progress(None if progress else progress, 2 * walk.paths.n, "layer") as bar:
        meter = Meter(walk, allowed, bar)
        least = estimates.least_steps(walk) if unhindered else 0
        layers = _first_few(meter.layers()) if least > allowed else meter.layers()
        try:
            graph = graph_from(walk, layers, tops)
        except _Overrun:
            return _too_large(walk, meter, least if least > allowed else 0)
        except LimitError as error:
            raise LimitError(
                f"{problem.subject}: {error}. It is large because {_why(walk, meter)}"
            ) from None
        except MemoryError:
            steps = meter.steps()
        else:
            return Unfolded(graph, meter.steps(), reason_for(walk, meter.widest))
    raise LimitError(
        f"{problem.subject} needs more memory than this process has, after "
        f"{number(steps)} steps; its rules remember too much"
    )


def _first_few(layers: Layers) -> Layers:
    """A hopeless walk goes only so far that its refusal can name the fields."""
    for _, pair in zip(range(_SETTLED), layers):
        yield pair
    raise _Overrun


def _why(walk: Walk, meter: Meter) -> str:
    return reason_for_size(walk, meter.position, meter.states)


def _too_large(walk: Walk, meter: Meter, least: int) -> TooLarge:
    reason = reason_for(walk) if least else _why(walk, meter)
    steps = max(least, meter.steps())
    return TooLarge(steps, estimates.enough_steps(walk), reason, walk.reading.knows)
