"""Burnside's lemma: the sum over the orbits is the mean, over the group, of the fixed sums.

That holds only if the parent is closed under the group, and all that is asked is invariant. The
lemma is in Burnside (1897), and is older.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from .._statistics.conditions import Condition, merged, since_least
from .._statistics.statistic import Statistic
from .._statistics.symmetries import fixed_by
from .._statistics.terms import Term
from .._support.checks import check_total, number
from .._support.costs import Cost
from .._support.limits import LimitError
from .enumeration import of_level_set
from .invariance import doubt_about_orbits
from .question import Counting, Counts, Options, Plan, Question, Sum, Unfit, Wanted
from .source import Source

Planner = Callable[[Source, Sequence[Statistic], Wanted, Options], Plan[Any]]


def by_burnside(plan_for: Planner, question: Question, budget: float) -> Plan[Any] | None:
    """Plan the same question on the elements that each kind of symmetry fixes."""
    subject, wanted = question.subject, question.wanted
    last, _ = since_least(subject._conditions)
    if last is None or (least := last.least()) is None:
        return None
    if doubt := doubt_about_orbits(subject, least, question.asked):
        raise Unfit(f"Burnside's lemma is not used, since {doubt}.")
    others = [condition for condition in subject._conditions if condition != last]
    classes = least.group.classes(subject._n)
    asked = [statistic._with_terms(Term.without_excuse) for statistic in question.asked]
    plans = [
        plan_for(
            subject._restricted(merged([*others, *[Condition(fixed_by(*g), None)] * any(g)])),
            asked,
            wanted if isinstance(wanted, Sum) else Counting(),
            question.options,
        )
        for g in classes
    ]

    def run() -> Sequence[Any]:
        found = [plan.run()[0] for plan in plans]
        if not isinstance(wanted, Sum):
            return [_mean(subject, found, list(classes.values()))]
        try:
            return [wanted.weight._mean(found, list(classes.values()))]
        except ZeroDivisionError:  # the order of the group has no inverse in the ring
            pass
        if all(base for _, base in wanted.weight._parts):
            return (
                plan_for(subject, asked, Counting(), question.options).then(wanted.of_counts).run()
            )
        return _by_listing(question).run()

    def describe() -> str:
        costliest = max(plans, key=lambda plan: plan.cost.work)
        other = "" if costliest is plans[0] else f" For the costliest: {costliest.describe()}"
        return (
            f"By Burnside's lemma, from the elements that each of {number(len(plans))} kinds of "
            f"symmetry fixes. For the identity: {plans[0].describe()}{other}"
        )

    cost = Cost(sum([plan.cost.work for plan in plans]), max([plan.cost.memory for plan in plans]))
    return Plan(cost, run, describe)


def _mean(subject: Source, found: Sequence[Counts], times: Sequence[int]) -> Counts:
    total, order = Counter[Any](), sum(times)
    for counts, k in zip(found, times):
        total.update({values: k * count for values, count in counts.items()})
    mean = {values: count // order for values, count in total.items()}
    check_total(subject, order * sum(mean.values()), total.total())
    return mean


def _by_listing(question: Question) -> Plan[Any]:
    try:
        plan = of_level_set(question, inf)
    except LimitError as error:
        cause = "Burnside's lemma cannot divide by the order of the group in this ring"
        raise LimitError(f"{error}. {cause}") from None
    assert plan
    return plan
