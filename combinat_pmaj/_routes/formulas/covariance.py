"""First and second moments of pmaj, crossings and nestings, from the paths alone.

On a class, let K be the sum of the heights h at which arcs open. Crossings and pmaj each have
the mean K/2, and as variance the sum of h(h + 2)/12. Their covariance is K/4, as
``doc/moments.rst`` proves, and the nestings are K less the crossings. On a union of classes, what
remains is the spread of the means of the classes, for which a walk needs no descents.
"""

from fractions import Fraction
from typing import NamedTuple

from ..._statistics.statistic import NAMED, Statistic
from ..._support.costs import Cost
from ..._support.powers import Means, Powers
from ..._walk.problem.paths import OnePath
from ..._walk.readings.heights import Heights
from ..moments import at_start, plan_at_goals, unfolded_for, with_constants
from ..question import MomentQuestion, Plan
from .constants import constant_value

_K = Statistic.of_vertices(lambda v: v.opens * v.height, name="K")
_VARIANCE_12 = Statistic.of_vertices(lambda v: v.opens * v.height * (v.height + 2), name="12 V")


class _Split(NamedTuple):
    """A statistic, as its mean on a class plus multiples of the deviations of slots and gains."""

    twice_the_mean: Statistic
    slots: int
    gains: int


def _split(statistic: Statistic, index: int) -> _Split:
    named = [NAMED[name] for name in ("crossings", "nestings", "pmaj")]
    cr, ne, pmaj = (statistic._terms.get(term, 0) for s in named for term in s._terms)
    rest = statistic - cr * named[0] - ne * named[1] - pmaj * named[2]
    mean = Statistic(2 * rest + (cr + ne + pmaj) * _K, name=f"the mean of statistic {index + 1}")
    return _Split(mean, cr - ne, pmaj)


class SecondMoments:
    """Applies to sums of these three and of rules that read only the path, as must the levels."""

    def plan(self, question: MomentQuestion, budget: float) -> Plan[Means] | None:
        about, powers = question
        if max(map(sum, powers)) > 2 or not about.has_walk():
            return None
        splits = [_split(statistic, index) for index, statistic in enumerate(about.asked)]
        on_class = isinstance(about.paths, OnePath)
        kinds = any(split.slots for split in splits) + any(split.gains for split in splits)
        if kinds < (1 if on_class else 2):
            return None  # the walk is polynomial as it is
        blank = (0,) * len(splits)
        inner = MomentQuestion(
            about._replace(asked=[*(split.twice_the_mean for split in splits), _K, _VARIANCE_12]),
            [*((*power, 0, 0) for power in powers), (*blank, 1, 0), (*blank, 0, 1)],
        )
        plan = _on_class(inner) if on_class else _on_union(inner, budget)
        if plan is None:
            return None
        return Plan(
            plan.cost,
            lambda: "By the moments of each class, which depend on its path alone.",
            lambda: _combined(plan.run(), splits, question),
        )


def _on_class(question: MomentQuestion) -> Plan[Means] | None:
    about = question.about
    values = [constant_value(about.paths, statistic) for statistic in about.asked]
    if about.conditions or None in values:
        return None
    return Plan(Cost(), str, lambda: with_constants({(): Fraction(1)}, values, question.powers))


def _on_union(question: MomentQuestion, budget: float) -> Plan[Means] | None:
    unfolded = unfolded_for(question.about, budget)
    on_paths_alone = unfolded and isinstance(unfolded.graph.reading, Heights)
    return at_start(plan_at_goals(unfolded, question)) if unfolded and on_paths_alone else None


def _combined(inner: Means, splits: list[_Split], question: MomentQuestion) -> Means:
    blank = (0,) * len(splits)

    def mean(power: Powers) -> Fraction:
        between: Fraction = inner[(*power, 0, 0)] / 2 ** sum(power)
        if sum(power) < 2:
            return between
        s, t = (split for split, k in zip(splits, power) for _ in range(k))
        variance, covariance = inner[(*blank, 0, 1)] / 12, inner[(*blank, 1, 0)] / 4
        alike, unlike = s.slots * t.slots + s.gains * t.gains, s.slots * t.gains + s.gains * t.slots
        return between + alike * variance + unlike * covariance

    return {power: mean(power) for power in question.powers} if inner else {}
