"""First and second moments of pmaj, crossings and nestings, from the paths alone.

On a class, let K be the sum of the heights h at which arcs open. Crossings and pmaj each have
the mean K/2, and as variance the sum of h(h + 2)/12. Their covariance is K/4, as
``doc/moments.rst`` proves, and the nestings are K less the crossings. On a union of classes, what
remains is the spread of the means of the classes, for which a walk needs no descents.
"""

from functools import partial
from math import prod
from typing import Any, NamedTuple

from .._statistics.statistic import NAMED, Statistic
from .._support.costs import Cost
from .._support.fraction import Fraction
from .._support.moments import Means, Moment, Powers
from .._walk.problem import OnePath
from .._walk.readings.heights import Heights
from .formulas import constant_value
from .question import Plan, Question
from .walking import graph_sums_for, plan_for_means

_K = Statistic.of_vertices(lambda v: v.opens * v.height, name="K")
_VARIANCE_12 = Statistic.of_vertices(lambda v: v.opens * v.height * (v.height + 2), name="12 V")


class _Split(NamedTuple):
    """A statistic, as its mean on a class plus multiples of the deviations of slots and gains."""

    twice_the_mean: Statistic
    slots: int
    gains: int


def _split(statistic: Statistic, index: int) -> _Split:
    """Split a statistic into its mean on each class, and its deviation from that mean."""
    named = [NAMED[name] for name in ("crossings", "nestings", "pmaj")]
    cr, ne, pmaj = (statistic._terms.get(term, 0) for s in named for term in s._terms)
    rest = statistic - cr * named[0] - ne * named[1] - pmaj * named[2]
    mean = Statistic(2 * rest + (cr + ne + pmaj) * _K, name=f"the mean of statistic {index + 1}")
    return _Split(mean, cr - ne, pmaj)


def by_second_moments(question: Question, budget: float) -> Plan[Fraction | None] | None:
    """Plan a moment of order at most 2, by the formulas above.

    Each statistic must be a sum of pmaj, crossings, nestings and rules that read only the path. The
    levels too may read only the path.
    """
    moment = question.wanted
    assert isinstance(moment, Moment)
    if sum(moment.orders) > 2 or not question.has_walk():
        return None
    splits = [_split(statistic, index) for index, statistic in enumerate(question.asked)]
    on_class = isinstance(question.paths, OnePath)
    kinds = any(split.slots for split in splits) + any(split.gains for split in splits)
    if kinds < (1 if on_class else 2):
        return None  # the walk is polynomial as it is
    blank, powers = (0,) * len(splits), moment.powers()
    inner = question._replace(asked=[*(s.twice_the_mean for s in splits), _K, _VARIANCE_12])
    inner_powers = [*((*power, 0, 0) for power in powers), (*blank, 1, 0), (*blank, 0, 1)]
    plan = _on_class(inner, inner_powers) if on_class else _on_union(inner, inner_powers, budget)
    return plan and plan.then(partial(_combined, splits, powers)).then(moment.of_means)


def _on_class(question: Question, powers: list[Powers]) -> Plan[Means] | None:
    """Plan the means on one class, where each statistic that is left is constant."""
    values: list[Any] = [constant_value(question.paths, s) for s in question.asked]
    if question.conditions or None in values:
        return None
    return Plan(Cost(), lambda: [{p: Fraction(prod(map(pow, values, p))) for p in powers}])


def _on_union(question: Question, powers: list[Powers], budget: float) -> Plan[Means] | None:
    """Plan the means on a union of classes, by a walk that remembers only the height."""
    graph_sums = graph_sums_for(question, budget)
    if graph_sums is None or not isinstance(graph_sums.graph.reading, Heights):
        return None
    return plan_for_means(question, graph_sums, powers)


def _combined(splits: list[_Split], powers: list[Powers], inner: Means) -> Means:
    """Add the spread within the classes to that between them, by the law of total covariance."""
    blank = (0,) * len(splits)

    def mean(power: Powers) -> Fraction:
        between: Fraction = inner[(*power, 0, 0)] / 2 ** sum(power)
        if sum(power) < 2:
            return between
        s, t = (split for split, k in zip(splits, power) for _ in range(k))
        variance, covariance = inner[(*blank, 0, 1)] / 12, inner[(*blank, 1, 0)] / 4
        alike, unlike = s.slots * t.slots + s.gains * t.gains, s.slots * t.gains + s.gains * t.slots
        return between + alike * variance + unlike * covariance

    return {power: mean(power) for power in powers} if inner else {}
