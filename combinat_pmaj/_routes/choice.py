"""Picks the route for a question. To add a formula, write a ``Route`` and list it here."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import inf

from .._support.costs import Cost
from .._support.limits import LimitError
from .enumeration import FamilyEnumeration, SubsetEnumeration
from .formulas.constants import constant_value
from .formulas.covariance import SecondMoments
from .formulas.matchings import TouchardRiordan
from .formulas.permutations import InversionsAndMaj
from .formulas.product import ProductFormula
from .formulas.recurrence import BlockMoments, BlockRecurrence
from .moments import FromDistribution, MomentWalk, varying_part, with_constants
from .question import Counts, Plan, Question, Route
from .walking import Walking

# A formula is taken wherever it applies and is within the limits. Otherwise the cheapest of the
# general routes is. Enumeration comes first, since its cost tells the walk when to give up.
FORMULAS: list[Route] = [ProductFormula(), TouchardRiordan(), InversionsAndMaj(), BlockRecurrence()]
GENERAL: list[Route] = [FamilyEnumeration(), SubsetEnumeration(), Walking()]
MOMENT_FORMULAS: list[Route] = [SecondMoments(), BlockMoments()]


def best_plan(question: Question) -> Plan:
    """Return the best plan. A statistic that is constant, or asked twice, costs nothing more."""
    if question.powers:
        return _best_for_moments(question)
    asked = question.asked
    constants = {statistic: constant_value(question.paths, statistic) for statistic in asked}
    varying = [statistic for statistic, value in constants.items() if value is None]
    if varying or question.conditions:
        plan = _cheapest(question._replace(asked=varying), FORMULAS, GENERAL)
    else:
        plan = Plan(
            Cost(),
            lambda: f"By the formula for its size, since all of {question.subject} has one value.",
            lambda: {(): question.family.cardinality()},
        )
    if len(varying) == len(asked):
        return plan

    def run() -> Counts:
        rows = ((constants | dict(zip(varying, key)), count) for key, count in plan.run().items())
        return {tuple([row[statistic] for statistic in asked]): count for row, count in rows}

    return plan._replace(run=run)


def _best_for_moments(question: Question) -> Plan:
    """The statistics must be distinct. A formula for the whole distribution has no precedence."""
    values = [constant_value(question.paths, statistic) for statistic in question.asked]
    varying = [statistic for statistic, value in zip(question.asked, values) if value is None]
    if varying:
        powers = list(dict.fromkeys(varying_part(power, values) for power in question.powers))
        whole = [FromDistribution(r) for r in (*FORMULAS, *GENERAL) if not isinstance(r, Walking)]
        inner = question._replace(asked=varying, powers=powers)
        plan = _cheapest(inner, MOMENT_FORMULAS, [*whole, MomentWalk()])
    else:
        subject = question.subject
        plan = Plan(Cost(), str, lambda: {(): Fraction(1)} if subject else {})
    return plan._replace(run=lambda: with_constants(plan.run(), values, question.powers))


def has_formula(question: Question) -> bool:
    """Tell whether a formula for the distribution applies, within the limits."""
    with suppress(LimitError):
        return bool(question.family) and any(route.plan(question, inf) for route in FORMULAS)
    return False


def _cheapest(question: Question, formulas: Sequence[Route], general: Sequence[Route]) -> Plan:
    """Refuse only if every route is past the limits, and then as the most promising one does."""
    best: Plan | None = None
    refusals: dict[Route, str] = {}
    for route in *formulas, *general:
        budget = inf if best is None else best.cost.work
        try:
            plan = route.plan(question, budget)
        except LimitError as error:
            refusals[route] = str(error)
            continue
        if plan is not None and route in formulas:
            return plan
        if plan is not None and plan.cost.work < budget:
            best = plan
    if best is None:
        raise LimitError(next(refusals[r] for r in (*formulas, *general[::-1]) if r in refusals))
    return best
