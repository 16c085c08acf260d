"""Chooses the semiring for a graph, and offers the sweep with its cost."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from .._support import costs
from .._support.checks import number
from .._support.costs import Cost
from .._support.powers import Powers
from .._support.progress import Progress
from . import estimates
from .budget import Unfolding
from .graph.layers import Graph, Layer
from .sums import completions, distributions, moments
from .sums.completions import Completions
from .sums.counts import Counts
from .sums.lifting import lifted, needs_lifting
from .sums.sparse import Sparse, Terms
from .sums.survey import Survey
from .sums.sweep import Values, sweep

Result = TypeVar("Result")
_MOST_ADDITIONS = 4 * 10**6  # of a sweep with dicts; a few seconds


class Offer(NamedTuple, Generic[Result]):
    """A sweep and its cost. ``run`` takes the wish for a progress bar."""

    cost: Cost
    run: Callable[[bool | None], Result]


def _watched(graph: Graph, progress: bool | None) -> Iterator[Layer]:
    """Yield the layers, the last first, with a progress bar and an eye on the memory."""
    with Progress(progress, len(graph.layers), "layer") as bar:
        for layer in reversed(graph.layers):
            yield layer
            bar.advance(1)


class Sweeps:
    """The sweeps of a graph that keep whole values apart. To make this is to survey the graph."""

    def __init__(self, graph: Graph) -> None:
        self.graph = lifted(graph) if needs_lifting(graph) else graph
        self.survey = Survey(self.graph, _watched(self.graph, False))

    def check(self, cost: Cost) -> None:
        """Refuse one of their costs, if that is past a limit."""
        spans = " by ".join(number(degree + 1) for degree in self.survey.degrees)
        cost.check(self.graph.subject, because=spans and f"the values range over {spans} integers")

    @cached_property
    def counts(self) -> Offer[list[Terms]]:
        """For each goal, its paths within the levels, by the values of the asked variables."""
        graph, survey = self.graph, self.survey

        def offer(
            cost: Cost, terms: Callable[[bool | None], distributions.GoalTerms]
        ) -> Offer[list[Terms]]:
            return Offer(cost, lambda wish: distributions.counts_at_goals(survey, terms(wish)))

        if not graph.variables:
            return offer(Cost(), lambda _: distributions.plain_terms(survey))
        if survey.tops == survey.degrees:
            cost, packed = estimates.whole_terms(survey), distributions.whole_terms
        else:
            cost, packed = estimates.truncated_terms(survey), distributions.truncated_terms
        if values := _sparse_values(survey, cost):
            return offer(Cost(), lambda _: distributions.sparse_terms(survey, values))
        return offer(cost, lambda wish: packed(survey, _watched(graph, wish)))

    @cached_property
    def completions(self) -> Offer[Completions]:
        """What an order needs for its ranks."""
        graph, survey = self.graph, self.survey
        if not graph.variables:
            cost, dense = estimates.plain_completions(survey), completions.plain_completions
        else:
            cost, dense = estimates.packed_completions(survey), completions.packed_completions
            if values := _sparse_values(survey, cost):
                return Offer(Cost(), lambda _: completions.sparse_completions(survey, values))
        return Offer(cost, lambda wish: dense(survey, _watched(graph, wish)))


class LazySweeps(Unfolding):
    """The sweeps of a problem, made when they are first wanted and within reach."""

    _sweeps: Sweeps | None = None

    def sweeps_within(self, patience: float, progress: bool | None = None) -> Sweeps | None:
        """Return them, or None if the graph takes more steps than ``patience``."""
        if self.within(patience, progress) is None:
            return None
        return self.sweeps()

    def sweeps(self) -> Sweeps:
        """Return them, or refuse."""
        graph = self.whole().graph
        if self._sweeps is None:
            self._sweeps = Sweeps(graph)
        return self._sweeps


def _sparse_values(survey: Survey, packed: Cost) -> list[Values] | None:
    """Sweep with dicts, if that is the cheaper way. Only the sweep can tell, so it may give up.

    It is tried where the paths are few, or the amounts are few for the range that they span.
    """
    graph = survey.graph
    most = _MOST_ADDITIONS // costs.slowdown(max(survey.degrees), costs.STEP)
    left = min(packed.work // costs.STEP, most)
    if survey.ways > left and not _has_wide_gaps(graph):
        return None
    weights, lengths = Sparse(graph.runs, len(graph.variables)), Counts(graph.runs)
    found: list[Values] = [[weights.end]]
    for layer in _watched(graph, None):
        left -= sum(filter(None, lengths.product(layer, [t and len(t) for t in found[-1]])))
        if left < 0:
            return None
        found += sweep([layer], weights, list(found[-1]))
    return found[:0:-1]


def _has_wide_gaps(graph: Graph) -> bool:
    runs = graph.runs
    longest = max([run.length for run in runs], default=0)
    return any(
        max([run.greatest(d) for run in runs], default=0)
        > 50 * (len({run.amounts[d] for run in runs}) + longest)
        for d in range(len(graph.variables))
    )


def power_sums(graph: Graph, powers: Sequence[Powers]) -> Offer[list[list[int]]]:
    """Offer for each goal the sums of products of powers of the first variables, in the levels."""
    powers = [power + (0,) * (len(graph.variables) - len(power)) for power in powers]
    if not graph.variables:
        cost = estimates.power_sums(graph, powers)
        return Offer(cost, lambda wish: moments.counts(graph, _watched(graph, wish)))
    if all(variable.level is None for variable in graph.variables):
        cost = estimates.power_sums(graph, powers)
        return Offer(cost, lambda wish: moments.power_sums(graph, powers, _watched(graph, wish)))
    low = lifted(graph)
    survey = Survey(low, _watched(low, False))
    cost = estimates.levelled_power_sums(survey, powers)
    return Offer(
        cost, lambda wish: moments.levelled_power_sums(survey, powers, _watched(low, wish))
    )
