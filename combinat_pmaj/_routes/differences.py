"""A sum over C - D is the sum over C, less the sum over the elements that C and D share.

Those elements are one subset if C and D have the same family, or if one of the two families has
all the partitions. Otherwise this route does not fit, and C is filtered.

Both sums meet the elements that are taken away, and these must change nothing. A rule that fails
only there is lenient, and a factor that only they have counts as 0. Each such element then adds
the same to both sums, and so cancels.
"""

from collections import Counter
from functools import partial
from typing import Any

from .._recursions.problem import allowed_by
from .._statistics.conditions import Condition, merged
from .._statistics.statistic import Statistic
from .._statistics.terms import FunctionTerm
from .._statistics.weight import Part
from .._support.fraction import Fraction
from .._support.moments import Moment, Powers
from .existence import lenient_everywhere
from .parent_base import ParentBase
from .question import Counting, Counts, Plan, Planner, Question, Sum, Wanted, cost_of_all


def by_difference(plan_for: Planner, question: Question, budget: float) -> Plan[Any] | None:
    """Plan the question on C and on the shared elements, and subtract."""
    terms = [term for statistic in question.statistics() for term in statistic._terms]
    if any(type(term) is FunctionTerm for term in terms) or not (parents := _parents(question)):
        return None  # with a plain function, C would have to be listed anyway
    wanted, asked = question.wanted, list(map(lenient_everywhere, question.asked))
    inner: list[tuple[list[Statistic], Wanted]]
    if isinstance(wanted, Moment):  # means do not subtract, but the sums of powers do
        powers = wanted.powers()[1:] if wanted.central else [wanted.orders]
        inner = [([], Counting()), *[(asked, Moment(power, False)) for power in powers]]
        subtract: Any = partial(_moment, wanted, powers)
    elif isinstance(wanted, Sum):
        parts = [Part(statistic, part.base) for statistic, part in zip(asked, wanted.weight._parts)]
        weight = wanted.weight._product(wanted.weight.name, parts)
        inner = [(asked, Sum(weight, wanted.numbered, question.existence()))]
        subtract = partial(_sum, wanted)
    else:
        inner, subtract = [(asked, wanted)], _counts
    # A worker would get a user's rule from its pickle, which is not lenient.
    options = (
        question.options._replace(n_jobs=1) if any(t.is_users for t in terms) else question.options
    )
    plans = [plan_for(C, *each, options, question.every_size) for C in parents for each in inner]

    def describe() -> str:
        whole, shared = (plan.describe() for plan in plans)
        return f"By subtraction. For the whole: {whole} For what is taken away: {shared}"

    return Plan(cost_of_all(plans), lambda: [*map(subtract, *[p.run() for p in plans])], describe)


def _parents(question: Question) -> tuple[ParentBase, ParentBase] | None:
    """Return C, and the elements that it shares with D, for the last D that is taken away."""
    found = [(c, outside.parent) for c in question.conditions if (outside := c.outside())]
    if not found:
        return None
    (last, taken), family = found[-1], question.family
    kept = [
        Condition(lenient_everywhere(c.statistic), c.level)
        for c in question.conditions
        if c != last
    ]
    both = merged([*kept, *taken._conditions])
    if taken._family == family or _has_all(taken._family):
        return family._restricted(kept), family._restricted(both)
    return (family._restricted(kept), taken._restricted(both)) if _has_all(family) else None


def _has_all(family: ParentBase) -> bool:
    """Tell whether a family has every partition of its points."""
    allowed = allowed_by(family._paths)
    return allowed is not None and allowed.k is None and len(allowed.sizes) == allowed.n


def _counts(whole: Counts, shared: Counts) -> Counts:
    return Counter(whole) - Counter(shared)


def _sum(wanted: Sum, whole: Any, shared: Any) -> Any:
    return wanted.weight._in_one_ring([whole, shared * -1], add_up=True)[0]


def _moment(moment: Moment, powers: list[Powers], *answers: Any) -> Fraction | None:
    """Return a moment, given the count and then the means of the powers on each of the parents."""
    (whole, *means), (shared, *others) = answers[: len(powers) + 1], answers[len(powers) + 1 :]
    a, b = whole.get((), 0), shared.get((), 0)
    if a == b:
        return None
    found = {p: (a * x - b * (y or 0)) / (a - b) for p, x, y in zip(powers, means, others)}
    return moment.of_means({(0,) * len(moment.orders): Fraction(1), **found})
