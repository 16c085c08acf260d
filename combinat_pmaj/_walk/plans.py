"""The entry point of the walk: builds a graph on request, chooses its sweep, and prices that.

A ``Walk`` holds one problem, and builds its graph within a number of steps. The ``GraphSums`` of
that graph choose a semiring for each question. They return a ``PricedSum``, so that a route can
weigh the cost of a sweep before it runs it.

The file begins with the estimates. Each ``_cost_of_x`` prices the function ``x`` of ``sums.py``,
mostly by the measures in the survey of the graph. It ends with the sparse sweep, whose cost shows
only by trial.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import inf, log2, prod
from typing import Generic, NamedTuple, TypeVar

from .._arithmetic.common_ring import ring_of
from .._arithmetic.libraries import Terms
from .._support import costs
from .._support.checks import number, reworded
from .._support.costs import Cost
from .._support.limits import LimitError, check, limits
from .._support.moments import Powers, bits_of_product
from .._support.watch import watched
from . import budget, sums
from .budget import MeasuredGraph, NoWalk, Outcome, TooLarge
from .graph import Graph, Layer
from .problem import Problem
from .semirings import Integers, Packing, Values, Weighted, sweep
from .states import Clash
from .sums import Completions, Measures, Survey, levelled_packing, lifted, needs_lifting
from .unfolding import reversed_graph


def _sweep(survey: Survey, held: Sequence[int], keep: bool) -> Cost:
    """Return the cost of a sweep in which the values of each layer take ``held`` bytes.

    With ``keep``, the values of all the layers stay in memory.
    """
    each = [total // max(layer.states, 1) for layer, total in zip(survey.layers, held)]
    links = [layer.links for layer in survey.layers]
    states = [layer.states for layer in survey.layers]
    return costs.sweep(
        links=sum(links),
        operations=sum(links),
        added=sum(map(prod, zip(links, each))),
        values=sum(states) if keep else max(states),
        held=sum(held) if keep else max(held),
        longest=max(each),
    )


def _held(survey: Survey, packing: Packing, layers: Sequence[Measures]) -> list[int]:
    """Return the bytes that the packed polynomials of each layer take.

    A polynomial has a row of fixed length for each power of the slowest variable, up to its top.
    """
    slowest, row = packing.slowest, packing.strides[packing.slowest] // 8
    most = survey.tops[slowest] + 1
    return [row * min(layer.rows[slowest], most * layer.states) for layer in layers]


def _with_results(survey: Survey, sweeping: Cost) -> Cost:
    """Add to the cost of a sweep that of the results for all the goals but the first.

    They stay in memory while the sweep goes on.
    """
    results = []
    for layer in [survey.layers[goal.position] for goal in survey.graph.goals[1:]]:
        values = prod(min(pair) + 1 for pair in zip(layer.degrees, survey.tops))
        results.append(Cost(costs.STEP, costs.ENTRY + layer.ways.bit_length() // 8).times(values))
    return Cost(*map(sum, zip(sweeping, *results)))


def _cost_of_whole_terms(survey: Survey) -> Cost:
    turn, narrow, wide = survey.whole_packings()
    held = _held(survey, wide, survey.layers[: turn + 1])
    held += _held(survey, narrow, survey.layers[turn + 1 :])
    return _with_results(survey, _sweep(survey, held, keep=False))


def _cost_of_truncated_terms(survey: Survey) -> Cost:
    held = _held(survey, survey.truncated_packing(), survey.layers)
    return _with_results(survey, _sweep(survey, held, keep=False))


def _cost_of_plain_completions(survey: Survey) -> Cost:
    return _sweep(survey, [s.states * s.ways.bit_length() // 8 for s in survey.layers], keep=True)


def _cost_of_packed_completions(survey: Survey) -> Cost:
    each = _length(survey.completions_packing(), survey.tops)
    return _sweep(survey, [each * layer.states for layer in survey.layers], keep=True)


def _cost_of_power_sums(graph: Graph, powers: Sequence[Powers]) -> Cost:
    choices = max([run.length for run in graph.runs], default=1) + 1
    factor = _bits_of_factors(graph, powers)
    bits = len(graph.layers) // 2 * log2(choices) + factor
    bits += max(map(sum, powers)) * log2(len(graph.layers) + 2)
    return _sweep_of_powers(graph, powers, int(bits) // 8 + 1, factor // 3 // 64 + 1)


def _bits_of_factors(graph: Graph, powers: Sequence[Powers]) -> int:
    """Return the bits of the longest product of powers of amounts.

    On average, such a product has a third of that length.
    """
    ends = [end for run in graph.runs for end in (run.amounts, run.member(run.length - 1))]
    largest = [
        max([abs(variable.offset), *[abs(variable.unit * end[d]) for end in ends]])
        for d, variable in enumerate(graph.variables)
    ]
    return max(bits_of_product(largest, power) for power in powers)


def _cost_of_levelled_power_sums(survey: Survey, powers: Sequence[Powers]) -> Cost:
    costs.powers(0, _bits_of_factors(survey.graph, powers), 0).check(survey.graph.subject, True)
    packing, tops = levelled_packing(survey, powers)
    return _sweep_of_powers(survey.graph, powers, _length(packing, tops), packing.bits // 64 + 1)


def _length(packing: Packing, tops: Sequence[int]) -> int:
    """Return the bytes of a polynomial that is cut at the tops."""
    return packing.strides[packing.slowest] * (tops[packing.slowest] + 1) // 8


def _sweep_of_powers(graph: Graph, powers: Sequence[Powers], length: int, words: int) -> Cost:
    """Return the cost of a sweep with sums of powers.

    Each sum has ``length`` bytes, and each factor that multiplies it has ``words`` machine words.
    """
    links = sum(len(layer.sources) for layer in graph.layers)
    products = links * sum(prod(k + 1 for k in power) for power in powers) // 2
    values = 2 * max(layer.size for layer in graph.layers) * len(powers)
    sweeping = costs.sweep(
        links=links,
        operations=links + products,
        added=products * length * costs.passes_of_product(words),
        values=values,
        held=values * length,
        longest=length,
    )
    members = sum(run.length for run in graph.runs)
    kept = len(graph.runs) * sum(prod(k + 1 for k in power) for power in powers) // 3
    factors = costs.powers(members * len(powers) // 3, _bits_of_factors(graph, powers), kept)
    return Cost(*map(sum, zip(sweeping, factors)))


Result = TypeVar("Result")
_TRIFLE = 10**5  # steps; they are taken whatever the limit, so that a refusal knows its figure
_MOST_ADDITIONS = 4 * 10**6  # of a sparse sweep, whose terms are all kept and unpacked


class PricedSum(NamedTuple, Generic[Result]):
    """A sum over a graph with its estimated cost. ``run`` computes it."""

    cost: Cost
    run: Callable[[], Result]


def _backwards(graph: Graph) -> Iterator[Layer]:
    """Iterate over the layers from the last to the first, under a watch."""
    return watched(reversed(graph.layers), "layers")


class GraphSums:
    """The sums that one graph can give, each with the cost of its sweep."""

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
    def counts(self) -> PricedSum[list[Terms]]:
        """The priced count of the paths within the levels.

        For each goal, it maps the values of the asked variables to their number of paths.
        """
        survey, graph = self.survey, self.survey.graph

        def priced(cost: Cost, terms: Callable[[], sums.GoalTerms]) -> PricedSum[list[Terms]]:
            return PricedSum(cost, lambda: sums.counts_at_goals(survey, terms()))

        if not graph.variables:
            return priced(Cost(), lambda: sums.plain_terms(survey))
        if survey.tops == survey.degrees:
            cost, packed = _cost_of_whole_terms(survey), sums.whole_terms
        else:
            cost, packed = _cost_of_truncated_terms(survey), sums.truncated_terms
        if values := _sparse_values(survey, cost):
            return priced(Cost(), lambda: sums.sparse_terms(survey, values))
        return priced(cost, lambda: packed(survey, _backwards(graph)))

    @cached_property
    def completions(self) -> PricedSum[Completions]:
        """The priced numbers of ways to finish from each state, which ranks need."""
        survey, graph = self.survey, self.survey.graph
        if not graph.variables:
            cost, dense = _cost_of_plain_completions(survey), sums.plain_completions
        else:
            cost, dense = _cost_of_packed_completions(survey), sums.packed_completions
            if values := _sparse_values(survey, cost):
                return PricedSum(Cost(), lambda: sums.sparse_completions(survey, values))
        return PricedSum(cost, lambda: dense(survey, _backwards(graph)))

    def power_sums(self, powers: Sequence[Powers]) -> PricedSum[list[list[int]]]:
        """Return the priced sums of products of powers of the asked variables.

        Each of ``powers`` has an exponent for each asked variable, and those come first among the
        variables. For each goal, the result has a sum for each power.
        """
        graph = self.graph
        powers = [power + (0,) * (len(graph.variables) - len(power)) for power in powers]
        if any(variable.level is not None for variable in graph.variables):
            survey = self.survey
            cost = _cost_of_levelled_power_sums(survey, powers)
            return PricedSum(
                cost, lambda: sums.levelled_power_sums(survey, powers, _backwards(survey.graph))
            )
        cost = _cost_of_power_sums(graph, powers)
        if not graph.variables:  # the one sum is the number of paths
            return PricedSum(cost, lambda: [[terms.get((), 0)] for terms in self.counts.run()])
        return PricedSum(cost, lambda: sums.power_sums(graph, powers, _backwards(graph)))


class Walk:
    """The walk for one problem. Its graph is built when a route first asks, and is then kept.

    ``result`` is the outcome of the last attempt, so a failure is remembered too.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.result: Outcome | None = None
        self._sums: dict[bool, GraphSums] = {}

    def attempt(self, most_steps: float, every_size: bool = False) -> Outcome:
        """Return the outcome of building the graph within ``most_steps`` and the limit on steps.

        The last outcome serves again, unless more steps may change it, or it lacks the exits that
        ``every_size`` needs.
        """
        allowed, result = min(most_steps, max(limits.steps, _TRIFLE)), self.result
        was_cut_short = isinstance(result, TooLarge) and result.steps <= allowed
        lacks_exits = isinstance(result, MeasuredGraph) and every_size and not result.graph.exits
        if result is None or was_cut_short or lacks_exits:
            result = self.result = budget.unfold_within(self.problem, allowed, every_size)
        return result

    def within(self, most_steps: float, every_size: bool = False) -> MeasuredGraph | None:
        """Return the measured graph, or None if it takes more than ``most_steps``.

        Raise ``NoWalk`` if no reading fits. Raise ``LimitError`` if the steps found are within
        ``most_steps``, but past the limit on steps.
        """
        result = self.attempt(most_steps, every_size)
        if isinstance(result, Clash):
            raise NoWalk(budget.reason_for_clash(result))
        if result.steps > most_steps:
            return None
        subject, stopped = self.problem.subject, isinstance(result, TooLarge)
        try:
            check("steps", result.steps, subject, stopped, result.reason)
        except LimitError as error:
            raise reworded(error, f"{budget.what_to_try(self.problem)} {error}") from None
        assert isinstance(result, MeasuredGraph)
        return result

    def sums_within(self, most_steps: float, every_size: bool = False) -> GraphSums | None:
        """Return the sums of the graph, or None if it takes more than ``most_steps``.

        For ``every_size`` the graph is reversed, and then has a goal for each size.
        """
        measured = self.within(most_steps, every_size)
        if measured is None:
            return None
        if every_size not in self._sums:
            graph = reversed_graph(measured.graph) if every_size else measured.graph
            self._sums[every_size] = GraphSums(graph)
        return self._sums[every_size]

    def sums(self) -> GraphSums:
        """Return the sums of the graph, or raise ``LimitError`` if it cannot be built."""
        found = self.sums_within(inf)
        assert found is not None
        return found


def _sparse_values(survey: Survey, packed: Cost) -> list[Values] | None:
    """Return the values by position of a sweep with sparse polynomials, or None.

    Only the sweep itself can tell whether it is cheaper than the ``packed`` one. So it counts its
    additions, and gives up once it has too many. It is tried where the paths are few, or the
    amounts are few for the range that they span.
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
        # The additions of a layer are the terms of its targets, once for each choice.
        left -= sum(filter(None, lengths.product(layer, [t and len(t) for t in found[-1]])))
        if left < 0:
            return None
        found += sweep([layer], semiring, list(found[-1]))
    return [[x and ring.counts(x) for x in values] for values in found[:0:-1]]


def _has_wide_gaps(graph: Graph) -> bool:
    """Tell whether some variable has few distinct amounts for the range that they span."""
    runs = graph.runs
    longest = max([run.length for run in runs], default=0)
    return any(
        max([run.greatest(d) for run in runs], default=0)
        > 50 * (len({run.amounts[d] for run in runs}) + longest)
        for d in range(len(graph.variables))
    )
