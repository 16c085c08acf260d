"""Counts, distributions and moments from a graph, by sweeps over its layers.

A sweep (see ``semirings.py``) gives each state its sum over the ways to finish. The functions here
run the sweeps and check the results, and ``plans.py`` chooses among them. Wherever ``layers`` is an
argument, it yields the layers of the graph, the last first, so that the caller can watch the
progress. The file has five parts.

The survey
    A ``Survey`` measures a graph by cheap sweeps, and so finds packings into which its polynomials
    fit. No amount may be negative.
Lifting
    ``lifted`` reweights a graph, so that no amount is negative and the exponents are small.
Terms
    The functions ``..._terms`` give the generating function at each goal, checked against its
    number of paths. A packed sweep has only two layers of values in memory at a time.
    ``counts_at_goals`` turns the terms into counts by the values of the statistics.
Completions
    The *completions* are the numbers of ways to finish within the levels, from anywhere in a
    graph. An order needs them for its ranks. They keep the values of every layer, and every
    variable must have a level.
Sums of powers
    For moments, these are the sums over the paths of products of powers of the variables.

The *top* of a variable is its greatest exponent that can matter: its degree, or less if its level
ends earlier. A *sparse* sweep, which ``plans.py`` runs, keeps only the nonzero terms.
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
    """What a survey finds out about one layer."""

    states: int  # the number of states from which a path can finish
    links: int
    ways: int  # the most ways to finish that any state has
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
    """The measures of each layer of a graph that has no negative amount.

    The number of ways to finish from a state bounds the coefficients of its polynomial, and the
    most that a variable can still gain is its degree. The attribute ``layers`` has the ``Measures``
    by position, while ``ways`` and ``degrees`` are the greatest in the whole graph.

    If the graph has a known size, its number of paths is checked against that.
    """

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
        """Return a position called the turn, a narrow packing and a wide one.

        The narrow packing fits the layers from the turn on, which are swept first. The wide one
        fits all. Most of the work lies past the first third of the vertices, where the polynomials
        still have short coefficients and low degrees. So this may halve the memory.
        """
        wide = Packing(self.ways, [degree + 1 for degree in self.degrees])
        points = len(self.layers) // 2
        turn = 2 * (3 * points // 8) if points >= _NARROW_FROM else 0
        ways, degrees = _bounds(self.layers[turn:])
        return turn, Packing(ways, [degree + 1 for degree in degrees], wide.order), wide

    def truncated_packing(self) -> Packing:
        """Return a packing with room for one link past the top of each variable that is cut."""
        lengths = [2 * t + 1 if t < d else t + 1 for t, d in zip(self.tops, self.degrees)]
        return Packing(self.ways, lengths)

    def completions_packing(self) -> Packing:
        """Return the packing for ``packed_completions``, in which every variable is cut.

        The end is there a sum of monomials, so a mass can be the ways times the number of those.
        Even that must fit one coefficient.
        """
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
    """Return the greatest common divisor of the amounts of the variable d, or 1 if all are 0."""
    return gcd(*[run.amounts[d] for run in runs], *[run.slopes[d] for run in runs]) or 1


def lifted(graph: Graph) -> Graph:
    """Return a graph with the same paths and values, but with small amounts and none negative.

    The graph is reweighted by a potential. Let m(s) be the least that a variable can still gain
    from the state s. A link from s to t that added a gets the amount a + m(t) - m(s), which is
    never negative. Along a path these changes cancel, except for m at the goal, which goes into the
    offset. A common divisor of the new amounts becomes the unit.

    The graph must have at least one variable.
    """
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
    """Return the number of a link's new run, from its old run and the potentials at its ends."""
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


GoalTerms = Iterator[tuple[int, Terms]]  # the position of each goal, and its counts by exponents


def plain_terms(survey: Survey) -> GoalTerms:
    """Yield the one term of each goal of a graph with no variable. The survey has counted it."""
    return ((p, {(): layer.goal}) for p, layer in enumerate(survey.layers) if layer.goal)


def sparse_terms(survey: Survey, values: Sequence[Values]) -> GoalTerms:
    """Yield the terms of each goal, from the values of a sparse sweep by position."""
    for position, terms in at_goals(survey.graph, reversed(values)):
        check_total(survey.graph.subject, sum(terms.values()), survey.layers[position].goal)
        yield position, terms


def whole_terms(survey: Survey, layers: Iterator[Layer]) -> GoalTerms:
    """Yield all the terms of each goal, by a sweep with packed polynomials.

    The sweep starts with the narrow packing of ``Survey.whole_packings``, and moves to the wide one
    at the turn.
    """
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
    """Yield the terms of each goal in which no exponent passes its top."""
    semiring = Truncated(survey.graph.runs, survey.truncated_packing(), survey.tops)
    for position, value in at_goals(survey.graph, sweep(layers, semiring)):
        yield position, checked_terms(survey, semiring, value)


def checked_terms(survey: Survey, semiring: Truncated, value: semirings.WithMass) -> Terms:
    """Return the terms of a truncated polynomial, after checking their sum against its mass."""
    polynomial, mass = value
    terms = semiring.packing.terms(polynomial)
    check_total(survey.graph.subject, sum(terms.values()), mass)
    return terms


def counts_at_goals(survey: Survey, found: GoalTerms) -> list[Terms]:
    """Return for each goal its paths within the levels, by the values of the asked variables."""
    terms = dict(found) if survey.ways else {}
    return [_within_levels(terms.get(g.position, {}), g.variables) for g in survey.graph.goals]


def _within_levels(terms: Terms, variables: Sequence[Variable]) -> Terms:
    """Keep the terms that the levels allow, and key them by the values of the asked variables."""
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


# From a position, a state and the exponents so far, the number of ways to finish within the levels.
Completions = Callable[[int, int, Vector], int]


def _all_values(layers: Iterable[Layer], semiring: Semiring) -> list[Values]:
    """Sweep, and return the values of every layer by position."""
    return list(map(list, sweep(layers, semiring)))[::-1]


def plain_completions(survey: Survey, layers: Iterable[Layer]) -> Completions:
    """Return the completions of a graph with no variable: the plain numbers of ways."""
    values = _all_values(layers, semirings.Integers(survey.graph.runs))
    return lambda position, state, _: values[position][state] or 0


def packed_completions(survey: Survey, layers: Iterable[Layer]) -> Completions:
    """Return the completions of a graph, by one sweep with truncated polynomials.

    The end weighs the sum of q^(top - e) over the allowed exponents e. A way that still gains g
    then has the terms q^(top - e + g). So the coefficient of q^(top - a) counts the ways for which
    a + g is allowed. One coefficient is the answer, however many values the level has.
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
    """Return the completions of a graph, from the values of a sparse sweep by position."""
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
    """Sweep, and return the value of each goal, with ``zero`` for one that has no path."""
    found = dict(at_goals(graph, sweep(layers, semiring)))
    return [found.get(goal.position, zero) for goal in graph.goals]


def power_sums(graph: Graph, powers: Sequence[Powers], layers: Iterable[Layer]) -> list[list[int]]:
    """Return, for each goal, the sum of each of the powers over its paths.

    The graph must have no level. A power has an exponent for each variable.
    """
    semiring = semirings.PowerSums(graph.runs, graph.variables, powers)
    return [list(map(int, sums)) for sums in _at_goals(graph, layers, semiring, [0] * len(powers))]


def levelled_packing(survey: Survey, powers: Sequence[Powers]) -> tuple[Packing, list[int]]:
    """Return the packing and the tops of the variables with levels, for sums of these powers."""
    variables = survey.graph.variables
    spans = [variable.unit * degree + 1 for variable, degree in zip(variables, survey.degrees)]
    largest = survey.ways << max(bits_of_product(spans, power) for power in powers)
    tops = [top for variable, top in zip(variables, survey.tops) if variable.level is not None]
    return Packing(largest, [2 * top + 1 for top in tops]), tops


def levelled_power_sums(
    survey: Survey, powers: Sequence[Powers], layers: Iterable[Layer]
) -> list[list[int]]:
    """Return, for each goal, the sum of each of the powers over its paths within the levels.

    The surveyed graph must have no negative amount.
    """
    graph, (packing, tops) = survey.graph, levelled_packing(survey, powers)
    semiring = semirings.LevelledPowerSums(graph.runs, graph.variables, powers, packing, tops)
    plain = semirings.PowerSums([], [Variable(None, True, 0)] * len(graph.variables), powers)
    found, values = [], _at_goals(graph, layers, semiring, [0] * len(powers))
    for goal, polynomials in zip(graph.goals, values):
        bounded = [variable for variable in goal.variables if variable.level is not None]
        sums = [
            sum(c for e, c in packing.terms(each).items() if all(map(Variable.allows, bounded, e)))
            for each in polynomials
        ]
        # The sweep has left the offsets out. Add them as if they were one more link.
        offsets = tuple([variable.offset for variable in goal.variables])
        add_offsets = plain.times(Run(offsets, 1, (0,) * len(offsets)))
        found.append(sums if add_offsets is None else add_offsets(sums))
    return found
