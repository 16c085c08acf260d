"""Picks the route for a question. To add a formula, write a ``Route`` and list it here."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import inf

from .._support.costs import Cost
from .._support.limits import LimitError
from .._support.powers import Means
from .._walk.budget import NoWalk
from .enumeration import FamilyEnumeration, FewElements, SubsetEnumeration
from .formulas.constants import constant_value
from .formulas.covariance import SecondMoments
from .formulas.matchings import TouchardRiordan
from .formulas.permutations import InversionsAndMaj
from .formulas.product import ProductFormula
from .formulas.recurrence import BlockMoments, BlockRecurrence
from .marking import MarksOr
from .moments import FromDistribution, MomentWalk, varying_part, with_constants
from .question import Answer, Asked, Counts, MomentQuestion, Plan, Question, Route
from .walking import Walking

# A formula is taken wherever it applies and is within the limits. Otherwise the cheapest of the
# general routes is. Enumeration comes first, since its cost tells the walk when to give up.
_UNBEATEN: list[Route[Question, Counts]] = [  # if one is past the limits, so is the walk
    ProductFormula(),
    TouchardRiordan(),
    InversionsAndMaj(),
]
FORMULAS: list[Route[Question, Counts]] = [*_UNBEATEN, BlockRecurrence()]
GENERAL: list[Route[Question, Counts]] = [
    FewElements(),
    FamilyEnumeration(),
    SubsetEnumeration(),
    Walking(),
]
MOMENT_FORMULAS: list[Route[MomentQuestion, Means]] = [SecondMoments(), BlockMoments()]


def plan_for_counts(question: Question) -> Plan[Counts]:
    """Return the best plan. A statistic that is constant, or asked twice, costs nothing more."""
    asked = question.asked
    if question.is_small() and len(set(asked)) == len(asked):
        return _cheapest(question, FORMULAS, GENERAL)
    constants = {statistic: constant_value(question.paths, statistic) for statistic in asked}
    varying = [statistic for statistic, value in constants.items() if value is None]
    if varying and len(varying) == len(asked):
        return _cheapest(question, FORMULAS, GENERAL)
    if varying or question.conditions:
        plan = _cheapest(question._replace(asked=varying), FORMULAS, GENERAL)
    else:
        plan = Plan(
            Cost(),
            lambda: f"By the formula for its size, since all of {question.subject} has one value.",
            lambda: {(): question.family.cardinality()},
        )

    def run() -> Counts:
        rows = ((constants | dict(zip(varying, key)), count) for key, count in plan.run().items())
        return {tuple([row[statistic] for statistic in asked]): count for row, count in rows}

    return plan._replace(run=run)


def plan_for_moments(question: MomentQuestion) -> Plan[Means]:
    """The statistics must be distinct. A formula for the whole distribution has no precedence."""
    about, powers = question
    values = [constant_value(about.paths, statistic) for statistic in about.asked]
    varying = [statistic for statistic, value in zip(about.asked, values) if value is None]
    if varying:
        parts = list(dict.fromkeys(varying_part(power, values) for power in powers))
        whole = [FromDistribution(r) for r in (*FORMULAS, *GENERAL) if not isinstance(r, Walking)]
        inner = MomentQuestion(about._replace(asked=varying), parts)
        plan = _cheapest(inner, MOMENT_FORMULAS, [*whole, MarksOr(MomentWalk())])
    else:
        plan = Plan(Cost(), str, lambda: {(): Fraction(1)} if about.subject else {})
    return plan._replace(run=lambda: with_constants(plan.run(), values, powers))


def has_formula(question: Question) -> bool:
    """Tell whether a formula for the distribution applies, or shows a walk to be hopeless."""
    for route in FORMULAS:
        try:
            if question.family and route.plan(question, inf):
                return True
        except LimitError:
            return route in _UNBEATEN
    return False


def is_constant(question: Question) -> bool:
    """Tell whether it asks for statistics that each have one value on a whole family."""
    if not question.asked or question.conditions or not question.family:
        return False
    return all(constant_value(question.paths, s) is not None for s in question.asked)


def has_moment_formula(question: MomentQuestion) -> bool:
    """Tell whether a formula for the moments applies, within the limits."""
    with suppress(LimitError):
        plans = (route.plan(question, inf) for route in MOMENT_FORMULAS)
        return bool(question.about.family) and bool(question.about.asked) and any(plans)
    return False


def _cheapest(
    question: Asked,
    formulas: Sequence[Route[Asked, Answer]],
    general: Sequence[Route[Asked, Answer]],
) -> Plan[Answer]:
    """Refuse only if every route is past the limits, and then as the most promising one does."""
    best: Plan[Answer] | None = None
    refusals: dict[Route[Asked, Answer], str] = {}
    clash = ""
    for route in *formulas, *general:
        budget = inf if best is None else best.cost.work
        if budget == 0:
            break
        if isinstance(route, Walking) and any(formula in refusals for formula in _UNBEATEN):
            continue
        try:
            plan = route.plan(question, budget)
        except NoWalk as error:
            clash = f" It cannot be walked: {error}."
        except LimitError as error:
            refusals[route] = str(error)
        else:
            if plan is not None and route in formulas:
                return plan
            if plan is not None and plan.cost.work < budget:
                best = plan
    if best is None:
        refusal = next((refusals[r] for r in (*formulas, *general[::-1]) if r in refusals), "")
        raise LimitError(f"{refusal}.{clash}".strip(". ") if clash else refusal)
    describe = best.describe
    return best._replace(describe=lambda: describe() + clash) if clash else best
