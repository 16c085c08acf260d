"""Measures a graph by light sweeps, and so finds packings into which its polynomials fit.

The number of ways to finish from a state bounds its coefficients, and the most that a variable can
still gain is its degree. No amount may be negative.

Reweights a graph by a potential, so that no amount is negative and its exponents are small.

Let m(s) be the least that a variable can still gain from the state s. A link from s to t that
added a now adds a + m(t) - m(s), which is never negative. Along a path these changes cancel,
except for m at the start, which becomes the offset. A common divisor becomes the unit.

The generating function at each goal of a graph, checked against its number of paths.

Each function takes the layers of the surveyed graph, the last first, and yields the position of
each goal with its terms. Only two layers of values are in memory at a time.

*Completions*: the number of ways to finish within the levels, from anywhere in a graph.

They are what an order needs for its ranks, and they keep the values of every layer. Every
variable must have a level.

The sums, over the paths of a graph, of products of powers of its variables.

Each function takes the layers last first, and returns the sums at each goal.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from math import gcd, prod
from operator import add, floordiv, sub
from typing import Any, NamedTuple

from .._arithmetic.libraries import Terms
from .._kernels.states import Numbering
from .._support.checks import check_total
from .._support.memo import Memo
from .._support.moments import Powers, bits_of_product
from . import semirings
from .graph import Goal, Graph, Layer, Run, Variable, Vector
from .semirings import Extreme, Packing, Semiring, Truncated, Values, at_goals, sweep

_NARROW_FROM = 20  # points; on fewer, a second packing saves nothing


class Measures(NamedTuple):
    """Those of one layer."""

    states: int  # from which a path can finish
    links: int
    ways: int  # the most that any state has
    degrees: Vector  # the most that any state has, in each variable
    rows: Vector  # for each variable, its degree plus 1, summed over the states
    goal: int  # the ways of the goal at this position, if there is one


def _measures(layer: Layer, goal: int | None, counts: Values, *degrees: Values) -> Measures:
    states = len(counts) - counts.count(None)
    return Measures(
        states,
        len(layer.sources),
        max(filter(None, counts), default=0),
        tuple([max(filter(None, column), default=0) for column in degrees]),
        tuple([sum(filter(None, column)) + states for column in degrees]),
        0 if goal is None else counts[goal] or 0,
    )


def _bounds(layers: Sequence[Measures]) -> tuple[int, Vector]:
    """Return the most ways, and the greatest degrees, of any state in these layers."""
    degrees = zip(*[layer.degrees for layer in layers])
    return max([layer.ways for layer in layers]), tuple(map(max, degrees))


class Survey:
    """The measures of each layer of a graph. ``layers`` are its own, the last first."""

    def __init__(self, graph: Graph, layers: Iterable[Layer]) -> None:
        self.graph = graph
        goals = {goal.position: goal.state for goal in graph.goals}
        dimensions = range(len(graph.variables))
        sweeps = [sweep(reversed(graph.layers), Extreme(graph.runs, d)) for d in dimensions]
        self.layers = [
            _measures(graph.layers[position], goals.get(position), *values)
            for position, *values in zip(
                reversed(range(len(graph.layers))),
                sweep(layers, semirings.Integers(graph.runs)),
                *sweeps,
            )
        ][::-1]
        if graph.size is not None:
            subject = f"{graph.subject}, as {type(graph.reading).__name__} reads it,"
            check_total(subject, self.layers[0].goal, graph.size())
        self.ways, self.degrees = _bounds(self.layers)
        self.tops = tuple(  # the greatest exponents that can matter
            [max([g.variables[d].top(self.degrees[d]) for g in graph.goals]) for d in dimensions]
        )

    def whole_packings(self) -> tuple[int, Packing, Packing]:
        """Return a position, a packing for the layers from there on, and one for the others.

        Most of the work lies past the first third of the vertices, where the polynomials
        still have short coefficients and low degrees. So this may halve the memory.
        """
        wide = Packing(self.ways, [degree + 1 for degree in self.degrees])
        points = len(self.layers) // 2
        turn = 2 * (3 * points // 8) if points >= _NARROW_FROM else 0
        ways, degrees = _bounds(self.layers[turn:])
        return turn, Packing(ways, [degree + 1 for degree in degrees], wide.order), wide

    def truncated_packing(self) -> Packing:
        """Return one with room for one link past the top of each variable that is cut."""
        lengths = [2 * t + 1 if t < d else t + 1 for t, d in zip(self.tops, self.degrees)]
        return Packing(self.ways, lengths)

    def completions_packing(self) -> Packing:
        """Return one in which each variable is cut, and even the masses fit a coefficient."""
        levels = [variable.level for variable in self.graph.variables]
        single = [isinstance(k, range) and k.stop - k.start == 1 for k in levels]
        most = prod(1 if one else top + 1 for one, top in zip(single, self.tops))
        return Packing(self.ways * most, [2 * top + 1 for top in self.tops])


def needs_lifting(graph: Graph) -> bool:
    """Tell whether some variable has a negative amount, only large ones, or a common divisor."""
    runs = graph.runs
    return any(
        min([run.least(d) for run in runs], default=0) < 0
        or min([run.least(d) for run in runs if run.greatest(d)], default=0) > 1
        or _unit(runs, d) > 1
        for d in range(len(graph.variables))
    )


def _unit(runs: Sequence[Run], d: int) -> int:
    return gcd(*[run.amounts[d] for run in runs], *[run.slopes[d] for run in runs]) or 1


def lifted(graph: Graph) -> Graph:
    """Return a graph with the same paths and values. It needs at least one variable."""
    dimensions = range(len(graph.variables))
    sweeps = [sweep(reversed(graph.layers), Extreme(graph.runs, d, least=True)) for d in dimensions]
    runs, layers = Numbering(), []
    goals = {goal.position: goal for goal in graph.goals}
    offsets: dict[int, Vector] = {}
    later: list[Any] = [(0,) * len(dimensions)]
    for position, *columns in zip(reversed(range(len(graph.layers))), *sweeps):
        layer, least = graph.layers[position], list(zip(*columns))
        moved = Memo(partial(_moved, graph.runs, runs))
        keys = zip(
            layer.runs, map(least.__getitem__, layer.sources), map(later.__getitem__, layer.targets)
        )
        layers.append(layer._replace(runs=array("i", map(moved.__getitem__, keys))))
        if position in goals:
            offsets[position] = tuple([m or 0 for m in least[goals[position].state]])
        later = least
    units = [_unit(runs.things, d) for d in dimensions]
    return graph._replace(
        layers=layers[::-1],
        runs=[_divided(run, units) for run in runs.things],
        goals=[_moved_goal(goal, offsets[goal.position], units) for goal in graph.goals],
    )


def _moved(old: Sequence[Run], new: Numbering, key: tuple[int, Any, Any]) -> int:
    """Return the new run of a link, from its old one and the potentials at its two ends."""
    number, here, there = key
    amounts, length, slopes = old[number]
    if None in there:  # a dead end, whose weight does not matter
        nothing = (0,) * len(amounts)
        return new.number(Run(nothing, length, nothing))
    amounts = tuple([a + after - before for a, after, before in zip(amounts, there, here)])
    return new.number(Run(amounts, length, slopes))


def _divided(run: Run, units: list[int]) -> Run:
    amounts, slopes = (tuple(map(floordiv, each, units)) for each in (run.amounts, run.slopes))
    return Run(amounts, run.length, slopes)


def _moved_goal(goal: Goal, offsets: Vector, units: list[int]) -> Goal:
    variables = [
        variable._replace(offset=variable.offset + offset, unit=unit)
        for variable, offset, unit in zip(goal.variables, offsets, units)
    ]
    return goal._replace(variables=variables)


GoalTerms = Iterator[tuple[int, Terms]]


def plain_terms(survey: Survey) -> GoalTerms:
    """With no variable, the survey has counted."""
    return ((p, {(): layer.goal}) for p, layer in enumerate(survey.layers) if layer.goal)


def sparse_terms(survey: Survey, values: Sequence[Values]) -> GoalTerms:
    """Take them from the values of a sparse sweep, by position."""
    for position, terms in at_goals(survey.graph, reversed(values)):
        check_total(survey.graph.subject, sum(terms.values()), survey.layers[position].goal)
        yield position, terms


def whole_terms(survey: Survey, layers: Iterator[Layer]) -> GoalTerms:
    """Sweep with a narrow packing, and from the turn on with a wide one."""
    graph = survey.graph
    turn, narrow, wide = survey.whole_packings()
    semiring = semirings.Packed(graph.runs, narrow)

    def both_sweeps() -> Iterator[Values]:
        nonlocal semiring
        values: Values = []
        for values in sweep(islice(layers, len(graph.layers) - turn), semiring):
            yield values
        if turn:
            for state, value in enumerate(values):
                values[state] = value and narrow.repack(semiring.divided(value), wide)
            semiring = semirings.Packed(graph.runs, wide)
            yield from sweep(layers, semiring, values)

    for position, value in at_goals(graph, both_sweeps()):
        terms = semiring.packing.terms(semiring.divided(value))
        check_total(graph.subject, sum(terms.values()), survey.layers[position].goal)
        yield position, terms


def truncated_terms(survey: Survey, layers: Iterable[Layer]) -> GoalTerms:
    """Yield only the terms that pass no top."""
    semiring = Truncated(survey.graph.runs, survey.truncated_packing(), survey.tops)
    for position, value in at_goals(survey.graph, sweep(layers, semiring)):
        yield position, checked_terms(survey, semiring, value)


def checked_terms(survey: Survey, semiring: Truncated, value: semirings.Weighed) -> Terms:
    """Unpack a truncated polynomial, and hold it against its mass."""
    polynomial, mass = value
    terms = semiring.packing.terms(polynomial)
    check_total(survey.graph.subject, sum(terms.values()), mass)
    return terms


def counts_at_goals(survey: Survey, found: GoalTerms) -> list[Terms]:
    """Return for each goal its paths within the levels, by the values of the asked variables."""
    terms = dict(found) if survey.ways else {}
    return [_within_levels(terms.get(g.position, {}), g.variables) for g in survey.graph.goals]


def _within_levels(terms: Terms, variables: Sequence[Variable]) -> Terms:
    asked = [d for d, variable in enumerate(variables) if variable.asked]
    bounded = [d for d, variable in enumerate(variables) if variable.level is not None]
    if not bounded and all(v.offset == 0 and v.unit == 1 for v in variables):
        return terms
    counts: Terms = {}
    for exponents, count in terms.items():
        if all(variables[d].allows(exponents[d]) for d in bounded):
            values = tuple([variables[d].value(exponents[d]) for d in asked])
            counts[values] = counts.get(values, 0) + count
    return counts


Completions = Callable[[int, int, Vector], int]  # of a position, a state and the exponents so far


def _all_values(layers: Iterable[Layer], semiring: Semiring) -> list[Values]:
    return list(map(list, sweep(layers, semiring)))[::-1]


def plain_completions(survey: Survey, layers: Iterable[Layer]) -> Completions:
    """With no variable, they are the counts."""
    values = _all_values(layers, semirings.Integers(survey.graph.runs))
    return lambda position, state, _: values[position][state] or 0


def packed_completions(survey: Survey, layers: Iterable[Layer]) -> Completions:
    """The end weighs the sum of q^(top - e) over the allowed exponents e.

    The coefficient of q^(top - a) then counts the ways to finish from the exponent a, however
    many values the level has.
    """
    graph, packing, tops = survey.graph, survey.completions_packing(), survey.tops
    end = [list(map(v.allows, range(top, -1, -1))) for v, top in zip(graph.variables, tops)]
    semiring = Truncated(graph.runs, packing, tops, end)
    values = _all_values(layers, semiring)
    checked_terms(survey, semiring, values[0][0] or (0, 0))

    def completions(position: int, state: int, sums: Vector) -> int:
        exponents, value = list(map(sub, tops, sums)), values[position][state]
        return packing.coefficient(value[0], exponents) if value and min(exponents) >= 0 else 0

    return completions


def sparse_completions(survey: Survey, values: Sequence[Values]) -> Completions:
    """Take them from the values of a sparse sweep, by position."""
    dict(sparse_terms(survey, values))  # for its check
    variables = survey.graph.variables

    def completions(position: int, state: int, sums: Vector) -> int:
        return sum(
            count
            for exponents, count in (values[position][state] or {}).items()
            if all(map(Variable.allows, variables, map(add, exponents, sums)))
        )

    return completions


def _at_goals(graph: Graph, layers: Iterable[Layer], semiring: Semiring, zero: Any) -> list[Any]:
    found = dict(at_goals(graph, sweep(layers, semiring)))
    return [found.get(goal.position, zero) for goal in graph.goals]


def power_sums(graph: Graph, powers: Sequence[Powers], layers: Iterable[Layer]) -> list[list[int]]:
    """Return them for a graph with no level."""
    semiring = semirings.PowerSums(graph.runs, graph.variables, powers)
    return [list(map(int, sums)) for sums in _at_goals(graph, layers, semiring, [0] * len(powers))]


def levelled_packing(survey: Survey, powers: Sequence[Powers]) -> tuple[Packing, list[int]]:
    """Return a packing for the variables that have levels, and their tops."""
    variables = survey.graph.variables
    spans = [variable.unit * degree + 1 for variable, degree in zip(variables, survey.degrees)]
    largest = survey.ways << max(bits_of_product(spans, power) for power in powers)
    tops = [top for variable, top in zip(variables, survey.tops) if variable.level is not None]
    return Packing(largest, [2 * top + 1 for top in tops]), tops


def levelled_power_sums(
    survey: Survey, powers: Sequence[Powers], layers: Iterable[Layer]
) -> list[list[int]]:
    """Return them within the levels of a lifted graph."""
    graph, (packing, tops) = survey.graph, levelled_packing(survey, powers)
    semiring = semirings.LevelledPowerSums(graph.runs, graph.variables, powers, packing, tops)
    plain = semirings.PowerSums([], [Variable(None, True, 0)] * len(graph.variables), powers)
    found = []
    for goal, polynomials in zip(
        graph.goals, _at_goals(graph, layers, semiring, [0] * len(powers))
    ):
        bounded = [variable for variable in goal.variables if variable.level is not None]
        sums = [
            sum(c for e, c in packing.terms(each).items() if all(map(Variable.allows, bounded, e)))
            for each in polynomials
        ]
        offsets = tuple([variable.offset for variable in goal.variables])
        add_offsets = plain.times(Run(offsets, 1, (0,) * len(offsets)))
        found.append(sums if add_offsets is None else add_offsets(sums))
    return found
