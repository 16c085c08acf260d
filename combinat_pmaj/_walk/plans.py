"""Chooses the semiring for a graph, and offers the sweep with its cost."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import inf
from typing import Generic, NamedTuple, TypeVar

from .._arithmetic.finding import ring_of
from .._arithmetic.libraries import Terms
from .._support import costs
from .._support.checks import number
from .._support.costs import Cost
from .._support.powers import Powers
from .._support.watch import watched
from . import estimates
from .budget import Unfolding
from .graph.layers import Graph, Layer
from .graph.reversal import reversed_graph
from .problem.totals import Problem
from .sums import completions, distributions, moments
from .sums.completions import Completions
from .sums.integers import Integers
from .sums.lifting import lifted, needs_lifting
from .sums.survey import Survey
from .sums.sweep import Values, sweep
from .sums.weighted import Weighted

Result = TypeVar("Result")
_MOST_ADDITIONS = 4 * 10**6  # of a sparse sweep, whose terms are all kept and unpacked


class Offer(NamedTuple, Generic[Result]):
    """A sweep and its cost."""

    cost: Cost
    run: Callable[[], Result]


def _backwards(graph: Graph) -> Iterator[Layer]:
    return watched(reversed(graph.layers), "layers")


class Sweeps:
    """The sweeps of one graph. Each gives an answer for each goal."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    @cached_property
    def survey(self) -> Survey:
        """The measures of the graph, after it has been lifted if it needs that."""
        graph = lifted(self.graph) if needs_lifting(self.graph) else self.graph
        return Survey(graph, _backwards(graph))

    def check(self, cost: Cost) -> None:
        """Refuse the cost of ``counts`` or of ``completions``, if that is past a limit."""
        spans = " by ".join(number(degree + 1, 9) for degree in self.survey.degrees)
        cause = f"the values range over {spans} integers. A smaller n needs less, as does a mean"
        cost.check(self.graph.subject, because=spans and cause)

    @cached_property
    def counts(self) -> Offer[list[Terms]]:
        """The paths within the levels, by the values of the asked variables."""
        survey, graph = self.survey, self.survey.graph

        def offer(cost: Cost, terms: Callable[[], distributions.GoalTerms]) -> Offer[list[Terms]]:
            return Offer(cost, lambda: distributions.counts_at_goals(survey, terms()))

        if not graph.variables:
            return offer(Cost(), lambda: distributions.plain_terms(survey))
        if survey.tops == survey.degrees:
            cost, packed = estimates.whole_terms(survey), distributions.whole_terms
        else:
            cost, packed = estimates.truncated_terms(survey), distributions.truncated_terms
        if values := _sparse_values(survey, cost):
            return offer(Cost(), lambda: distributions.sparse_terms(survey, values))
        return offer(cost, lambda: packed(survey, _backwards(graph)))

    @cached_property
    def completions(self) -> Offer[Completions]:
        """What an order needs for its ranks."""
        survey, graph = self.survey, self.survey.graph
        if not graph.variables:
            cost, dense = estimates.plain_completions(survey), completions.plain_completions
        else:
            cost, dense = estimates.packed_completions(survey), completions.packed_completions
            if values := _sparse_values(survey, cost):
                return Offer(Cost(), lambda: completions.sparse_completions(survey, values))
        return Offer(cost, lambda: dense(survey, _backwards(graph)))

    def power_sums(self, powers: Sequence[Powers]) -> Offer[list[list[int]]]:
        """Offer sums of products of powers of the asked variables, which come first."""
        graph = self.graph
        powers = [power + (0,) * (len(graph.variables) - len(power)) for power in powers]
        if any(variable.level is not None for variable in graph.variables):
            survey = self.survey
            cost = estimates.levelled_power_sums(survey, powers)
            return Offer(
                cost, lambda: moments.levelled_power_sums(survey, powers, _backwards(survey.graph))
            )
        cost = estimates.power_sums(graph, powers)
        if not graph.variables:  # the one sum is the number of paths
            return Offer(cost, lambda: [[terms.get((), 0)] for terms in self.counts.run()])
        return Offer(cost, lambda: moments.power_sums(graph, powers, _backwards(graph)))


class Walker(Unfolding):
    """Unfolds a problem when that is first wanted and within reach, and keeps its sweeps."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._sweeps: dict[bool, Sweeps] = {}

    def sweeps_within(self, patience: float, every_size: bool = False) -> Sweeps | None:
        """Return them, or None if the graph takes more steps than ``patience``.

        For ``every_size`` the graph is reversed, and then has a goal for each size.
        """
        unfolded = self.within(patience, every_size)
        if unfolded is None:
            return None
        if every_size not in self._sweeps:
            graph = reversed_graph(unfolded.graph) if every_size else unfolded.graph
            self._sweeps[every_size] = Sweeps(graph)
        return self._sweeps[every_size]

    def sweeps(self) -> Sweeps:
        """Return them, or refuse."""
        sweeps = self.sweeps_within(inf)
        assert sweeps is not None
        return sweeps


def _sparse_values(survey: Survey, packed: Cost) -> list[Values] | None:
    """Sweep with sparse polynomials, if that is cheaper. Only the sweep can tell; it may give up.

    It is tried where the paths are few, or the amounts are few for the range that they span.
    """
    graph = survey.graph
    most = _MOST_ADDITIONS // costs.slowdown(max(survey.degrees), costs.STEP)
    left = min(packed.work // costs.STEP, most)
    if survey.ways > left and not _has_wide_gaps(graph):
        return None
    ring = ring_of(graph.subject, [], [inf] * len(graph.variables))
    semiring, lengths = Weighted(graph.runs, ring, ring.monomial), Integers(graph.runs)
    found: list[Values] = [[semiring.end]]
    for layer in _backwards(graph):
        left -= sum(filter(None, lengths.product(layer, [t and len(t) for t in found[-1]])))
        if left < 0:
            return None
        found += sweep([layer], semiring, list(found[-1]))
    return [[x and ring.counts(x) for x in values] for values in found[:0:-1]]


def _has_wide_gaps(graph: Graph) -> bool:
    runs = graph.runs
    longest = max([run.length for run in runs], default=0)
    return any(
        max([run.greatest(d) for run in runs], default=0)
        > 50 * (len({run.amounts[d] for run in runs}) + longest)
        for d in range(len(graph.variables))
    )
