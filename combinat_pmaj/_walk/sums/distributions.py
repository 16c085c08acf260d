"""The generating function at each goal of a graph, checked against its number of paths.

Each function takes the layers of the surveyed graph, the last first, and yields the position of
each goal with its terms. Only two layers of values are in memory at a time.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from ..._arithmetic.libraries import Terms
from ..._support.checks import check_total
from ..graph.layers import Layer, Variable
from .packed import Packed
from .survey import Survey
from .sweep import Values, at_goals, sweep
from .truncated import Truncated, Weighed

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
    semiring = Packed(graph.runs, narrow)

    def both_sweeps() -> Iterator[Values]:
        nonlocal semiring
        values: Values = []
        for values in sweep(islice(layers, len(graph.layers) - turn), semiring):
            yield values
        if turn:
            for state, value in enumerate(values):
                values[state] = value and narrow.repack(semiring.divided(value), wide)
            semiring = Packed(graph.runs, wide)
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


def checked_terms(survey: Survey, semiring: Truncated, value: Weighed) -> Terms:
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
