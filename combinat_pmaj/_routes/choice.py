"""Picks the route for a question. To add a formula, write a ``Route`` and list it here."""

from math import inf

from .._costs import Cost
from .._limits import LimitError
from .constants import constant_value
from .enumeration import FamilyEnumeration, SubsetEnumeration
from .product import ProductFormula
from .question import Counts, Plan, Question, Route
from .recurrence import BlockRecurrence
from .walking import Walking

# A formula is taken wherever it applies and is within the limits. Otherwise the cheapest of the
# general routes is. Enumeration comes first, since its cost tells the walk when to give up.
FORMULAS: list[Route] = [ProductFormula(), BlockRecurrence()]
GENERAL: list[Route] = [FamilyEnumeration(), SubsetEnumeration(), Walking()]


def best_plan(question: Question) -> Plan:
    """Return the best plan. A statistic that is constant, or asked twice, costs nothing more."""
    asked = question.asked
    constants = {statistic: constant_value(question.paths, statistic) for statistic in asked}
    varying = [statistic for statistic, value in constants.items() if value is None]
    if varying or question.conditions:
        plan = _cheapest(question._replace(asked=varying))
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


def _cheapest(question: Question) -> Plan:
    """Refuse only if every route is past the limits, and then as the most promising one does."""
    best: Plan | None = None
    refusals: dict[Route, str] = {}
    for route in *FORMULAS, *GENERAL:
        budget = inf if best is None else best.cost.work
        try:
            plan = route.plan(question, budget)
        except LimitError as error:
            refusals[route] = str(error)
            continue
        if plan is not None and route in FORMULAS:
            return plan
        if plan is not None and plan.cost.work < budget:
            best = plan
    if best is None:
        raise LimitError(next(refusals[r] for r in (*FORMULAS, *GENERAL[::-1]) if r in refusals))
    return best
