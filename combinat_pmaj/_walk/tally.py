"""Chooses the weights for a graph, estimates their cost, and sweeps with them.

A tally gives the *counts* by the values of the asked variables, for which two layers are in
memory at a time. Or it gives the *table* of every layer, which an order needs.

>>> from combinat_pmaj._walk.tally import *
>>> from combinat_pmaj._walk.automata import Automaton
>>> from combinat_pmaj._walk.paths import Paths
>>> from combinat_pmaj._walk.problem import Total
>>> from combinat_pmaj._walk.unfolding import graph_of
>>> class Crossings(Automaton):
...     def step(self, memory, vertex):
...         return None, vertex.slot
>>> problem = Problem("crossings", Paths(5), [Total([(1, Crossings())], asked=True)])
>>> tally = tally_of(graph_of(problem))
>>> type(tally).__name__, tally.counts()
('PackedTally', {(0,): 42, (1,): 9, (2,): 1})
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import inf, prod
from operator import add, sub
from typing import Any

from .._support import costs
from .._support.checks import check_total, number
from .._support.costs import Cost
from .._support.progress import Progress
from .graph import Graph, Layer, Variable
from .lifting import lifted, needs_lifting
from .links import State
from .packed import Packed, Truncated
from .packing import Packing
from .problem import Problem
from .readings import Reading, Vector
from .survey import Size, survey
from .sweep import Values, Weights, sweep
from .unfolding import TooLarge, Unfolding
from .weights import Counts, Terms, TooManyTerms

# The number of ways to finish within the levels: from a position, a state and the exponents so far.
Table = Callable[[int, State, Vector], int]
GoalTerms = Iterator[tuple[int, dict[Vector, int]]]
_MOST_ADDITIONS = 4 * 10**6  # of a sweep with dicts; a few seconds
_NARROW_FROM = 20  # points; on fewer, a second packing saves nothing


class Tally:
    """The plain count of a graph with no variable, and the base of the other tallies."""

    def __init__(self, graph: Graph, sizes: Sequence[Size]) -> None:
        self.graph, self.sizes = graph, sizes
        self.ways, self.degrees = _bounds(sizes)

    def cost_of_counts(self) -> Cost:
        """Estimate the cost of ``counts``."""
        return Cost()  # the survey has counted

    def counts(self, progress: bool | None = None) -> dict[Vector, int]:
        """Return the number of paths within the levels, by the values of the asked variables."""
        return self.counts_of_goals(progress)[0]

    def counts_of_goals(self, progress: bool | None = None) -> list[dict[Vector, int]]:
        """Return the same from each goal."""
        with Progress(progress, len(self.graph.layers), "layer") as bar:
            terms = dict(self._terms(bar)) if self.ways else {}
        return [_within_levels(terms.get(g.position, {}), g.variables) for g in self.graph.goals]

    def check(self, cost: Cost) -> None:
        """Refuse one of its costs, if that is past a limit."""
        spans = " by ".join(number(degree + 1) for degree in self.degrees)
        because = spans and f"the values range over {spans} integers"
        cost.check(self.graph.subject, because=because)

    def cost_of_table(self) -> Cost:
        """Estimate the cost of ``table``."""
        return self._cost([size.states * size.ways.bit_length() // 8 for size in self.sizes], True)

    def table(self) -> Table:
        """Return the number of ways to finish within the levels, from anywhere."""
        values = self._all_values(Counts())
        return lambda position, state, _: values[position].get(state, 0)

    def _terms(self, bar: Progress) -> GoalTerms:
        """Yield the position of each goal, and its paths by the exponents that can matter."""
        return ((p, {(): size.goal}) for p, size in enumerate(self.sizes) if size.goal)

    def _at_goals(
        self, positions: range, weights: Weights, bar: Progress, values: Values
    ) -> Iterator[tuple[int, Any]]:
        """Sweep some layers, from ``values`` to the next ``values``. Yield those of the goals."""
        goals = {goal.position: goal.state for goal in self.graph.goals}
        layers = self.graph.layers[positions.start : positions.stop]
        found: Values = {}
        for position, found in zip(
            reversed(positions), _watched(layers, weights, bar, values or None)
        ):
            if position in goals and goals[position] in found:
                yield position, found[goals[position]]
        values.clear()
        values.update(found)

    def _all_values(self, weights: Weights) -> list[Values]:
        with Progress(None, len(self.graph.layers), "layer") as bar:
            return list(map(dict, _watched(self.graph.layers, weights, bar)))[::-1]

    def _cost(self, held: Sequence[int], keep: bool) -> Cost:
        """Return the cost of a sweep in which each layer holds so many bytes."""
        each = [total // max(size.states, 1) for size, total in zip(self.sizes, held)]
        links = [size.links for size in self.sizes]
        states = sum(size.states for size in self.sizes)
        return costs.sweep(
            worked=self.graph.worked,
            links=sum(links),
            added=sum(map(prod, zip(links, each))),
            states=states * (2 if keep else 1),
            held=sum(held) if keep else max(held),
            longest=max(each, default=0),
        )


def _watched(
    layers: Sequence[Layer], weights: Weights, bar: Progress, later: Values | None = None
) -> Iterator[Values]:
    for values in sweep(layers, weights, later):
        bar.advance(1)
        yield values


def _bounds(sizes: Sequence[Size]) -> tuple[int, Vector]:
    """Return the most ways, and the greatest degrees, of any state in these layers."""
    degrees = zip(*[size.degrees for size in sizes])
    return max([size.ways for size in sizes]), tuple(map(max, degrees))


def _within_levels(terms: dict[Vector, int], variables: Sequence[Variable]) -> dict[Vector, int]:
    """Keep the terms that the levels allow, by the values of the asked variables."""
    asked = [d for d, variable in enumerate(variables) if variable.asked]
    bounded = [d for d, variable in enumerate(variables) if variable.level is not None]
    if not bounded and all(v.offset == 0 and v.unit == 1 for v in variables):
        return terms
    counts: dict[Vector, int] = {}
    for exponents, count in terms.items():
        if all(variables[d].allows(exponents[d]) for d in bounded):
            values = tuple([variables[d].value(exponents[d]) for d in asked])
            counts[values] = counts.get(values, 0) + count
    return counts


class PackedTally(Tally):
    """Sweeps with packed polynomials."""

    def __init__(self, graph: Graph, sizes: Sequence[Size]) -> None:
        super().__init__(graph, sizes)
        self.tops = [
            max([goal.variables[d].top(degree) for goal in graph.goals])
            for d, degree in enumerate(self.degrees)
        ]
        self.is_cut = self.tops != list(self.degrees)

    def cost_of_counts(self) -> Cost:
        """The results for the other goals stay in memory while the sweep goes on."""
        sweeping = self._cost_of_sweep()
        others = [self.sizes[goal.position] for goal in self.graph.goals[1:]]
        results = [
            costs.distribution(prod(min(pair) + 1 for pair in zip(s.degrees, self.tops)), s.ways)
            for s in others
        ]
        return Cost(*map(sum, zip(sweeping, *results)))

    def _cost_of_sweep(self) -> Cost:
        if self.is_cut:
            return self._cost(self._held(self._truncating(self.ways), self.sizes), False)
        turn, narrow, wide = self._packings()
        held = self._held(wide, self.sizes[: turn + 1]) + self._held(narrow, self.sizes[turn + 1 :])
        return self._cost(held, False)

    def _terms(self, bar: Progress) -> GoalTerms:
        return self._truncated_terms(bar) if self.is_cut else self._whole_terms(bar)

    def _held(self, packing: Packing, sizes: Sequence[Size]) -> list[int]:
        """Return the bytes of each layer. A polynomial has a row for each slowest power."""
        slowest, row = packing.slowest, packing.strides[packing.slowest] // 8
        most = self.tops[slowest] + 1
        return [row * min(size.rows[slowest], most * size.states) for size in sizes]

    # Whole polynomials

    def _packings(self) -> tuple[int, Packing, Packing]:
        """Return a position, the packing for the layers from there on, and that for the others.

        Most of the work lies past the first third of the vertices, where the polynomials
        still have short coefficients and low degrees.
        """
        wide = Packing(self.ways, [degree + 1 for degree in self.degrees])
        points = len(self.sizes) // 2
        turn = 2 * (3 * points // 8) if points >= _NARROW_FROM else 0
        ways, degrees = _bounds(self.sizes[turn:])
        return turn, Packing(ways, [degree + 1 for degree in degrees], wide.order), wide

    def _whole_terms(self, bar: Progress) -> GoalTerms:
        turn, narrow, wide = self._packings()
        weights = Packed(narrow)
        values: Values = {}
        yield from self._unpacked(range(turn, len(self.sizes)), weights, bar, values)
        if turn and values:
            for state, value in values.items():
                values[state] = narrow.repack(weights.divided(value), wide)
            yield from self._unpacked(range(turn), Packed(wide), bar, values)

    def _unpacked(
        self, positions: range, weights: Packed, bar: Progress, values: Values
    ) -> GoalTerms:
        for position, value in self._at_goals(positions, weights, bar, values):
            terms = weights.packing.terms(weights.divided(value))
            check_total(self.graph.subject, sum(terms.values()), self.sizes[position].goal)
            yield position, terms

    # Truncated polynomials

    def _truncating(self, largest: int, every: bool = False) -> Packing:
        """Return a packing with room for one step past the top of each variable that is cut."""
        lengths = [
            2 * top + 1 if every or top < degree else top + 1
            for top, degree in zip(self.tops, self.degrees)
        ]
        return Packing(largest, lengths)

    def _truncated_terms(self, bar: Progress) -> GoalTerms:
        weights = Truncated(self._truncating(self.ways), self.tops)
        for position, value in self._at_goals(range(len(self.sizes)), weights, bar, {}):
            yield position, self._checked(weights, *value)

    def _checked(self, weights: Truncated, polynomial: Any, mass: int) -> dict[Vector, int]:
        terms = weights.packing.terms(polynomial)
        check_total(self.graph.subject, sum(terms.values()), mass)
        return terms

    def _table_packing(self) -> Packing:
        """Return a packing in which even the masses fit a coefficient."""
        levels = [variable.level for variable in self.graph.variables]
        single = [isinstance(k, range) and k.stop - k.start == 1 for k in levels]
        most = prod(1 if one else top + 1 for one, top in zip(single, self.tops))
        return self._truncating(self.ways * most, every=True)

    def cost_of_table(self) -> Cost:
        packing = self._table_packing()
        each = packing.strides[packing.slowest] * (self.tops[packing.slowest] + 1) // 8
        return self._cost([each * size.states for size in self.sizes], True)

    def table(self) -> Table:
        """The empty path weighs the sum of q^(top - e) over the allowed exponents e.

        The coefficient of q^(top - a) then counts the ways to finish from the exponent a,
        however many values the level has.
        """
        packing, tops = self._table_packing(), self.tops
        end = [
            list(map(variable.allows, range(top, -1, -1)))
            for variable, top in zip(self.graph.variables, tops)
        ]
        weights = Truncated(packing, tops, end)
        values = self._all_values(weights)
        self._checked(weights, *values[0].get(self.graph.start, (0, 0)))
        return partial(_coefficient, values, packing, tops)


def _coefficient(
    values: list[Values],
    packing: Packing,
    tops: list[int],
    position: int,
    state: State,
    sums: Vector,
) -> int:
    exponents = list(map(sub, tops, sums))
    if state not in values[position] or min(exponents) < 0:
        return 0
    polynomial, _ = values[position][state]
    return packing.coefficient(polynomial, exponents)


class SparseTally(Tally):
    """Sweeps with dicts. How many terms they get shows only in the sweep, so that comes first."""

    def __init__(self, graph: Graph, sizes: Sequence[Size], additions: float) -> None:
        super().__init__(graph, sizes)
        self._values = self._all_values(Terms(len(graph.variables), additions))

    def _terms(self, bar: Progress) -> GoalTerms:
        for position, state, _ in self.graph.goals:
            terms = self._values[position].get(state, {})
            check_total(self.graph.subject, sum(terms.values()), self.sizes[position].goal)
            yield position, terms

    def cost_of_table(self) -> Cost:
        return Cost()

    def table(self) -> Table:
        self.counts()  # for its check
        return self._ways_within_levels

    def _ways_within_levels(self, position: int, state: State, sums: Vector) -> int:
        variables = self.graph.variables
        terms: dict[Vector, int] = self._values[position].get(state, {})
        return sum(
            count
            for exponents, count in terms.items()
            if all(v.allows(e) for v, e in zip(variables, map(add, exponents, sums)))
        )


def _has_wide_gaps(graph: Graph) -> bool:
    """Tell whether the amounts of some variable are few, for the range that they span."""
    runs = list(graph.runs)
    for d in range(len(graph.variables)):
        amounts = len({run.amounts[d] for run in runs}) + max(
            [run.count for run in runs], default=0
        )
        if max([run.greatest[d] for run in runs], default=0) > 50 * amounts:
            return True
    return False


def tally_of(graph: Graph) -> Tally:
    """Return the tally that suits a graph."""
    if not graph.variables:
        return Tally(graph, survey(graph))
    if needs_lifting(graph):
        graph = lifted(graph)
    sizes = survey(graph)
    packed = PackedTally(graph, sizes)
    if _has_wide_gaps(graph):
        additions = min(packed.cost_of_counts().work // costs.STEP, _MOST_ADDITIONS)
        with suppress(TooManyTerms):
            return SparseTally(graph, sizes, additions)
    return packed


class LazyTally:
    """The tally of a problem, made when it is first wanted and within reach."""

    def __init__(self, problem: Problem) -> None:
        self.unfolding = Unfolding(problem)
        self._tally: Tally | None = None

    def tally(self, patience: float = inf, progress: bool | None = None) -> Tally | None:
        """Return it, or None if its graph takes more steps than ``patience``."""
        graph = self.unfolding.graph(patience, progress)
        if graph is not None and self._tally is None:
            self._tally = tally_of(graph)
        return None if graph is None else self._tally

    def has_exploded(self) -> bool:
        """Tell whether the last attempt was stopped with no end in sight."""
        result = self.unfolding.result
        return isinstance(result, TooLarge) and result.enough is None

    def reading(self) -> Reading:
        """Return the reading that the last attempt had come to."""
        assert self.unfolding.result is not None
        return self.unfolding.result.reading
