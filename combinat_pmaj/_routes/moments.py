"""The routes to moments: the walk with light weights, or any route to a distribution."""

from collections.abc import Sequence
from fractions import Fraction

from .._support import costs
from .._support.checks import check_total
from .._support.limits import LimitError
from .._support.powers import Means, Powers, means_of
from .._walk.budget import Unfolded, Unfolding
from .._walk.plans import Sweeps, power_sums
from .question import Counts, MomentQuestion, Plan, Question, Route
from .walking import problem_of


class FromDistribution:
    """Takes another route to the whole distribution."""

    def __init__(self, route: Route[Question, Counts]) -> None:
        self.route = route

    def plan(self, question: MomentQuestion, budget: float) -> Plan[Means] | None:
        plan = self.route.plan(question.about, budget)
        if plan is None:
            return None
        return Plan(plan.cost, plan.describe, lambda: means_of(plan.run().items(), question.powers))


class MomentWalk:
    """The walk, with the sums of a few powers in place of a polynomial."""

    def plan(self, question: MomentQuestion, budget: float) -> Plan[Means] | None:
        unfolded = unfolded_for(question.about, budget)
        if unfolded is None:
            return None
        try:
            return at_start(plan_at_goals(unfolded, question))
        except LimitError:  # at a high order, or with wide gaps in a level, this may cost less
            cost, run = Sweeps(unfolded.graph).counts
            if not cost.is_within_limits():
                raise
        return Plan(
            cost,
            lambda: f"By the walk: {unfolded.reason}.",
            lambda: means_of(run(None)[0].items(), question.powers),
        )


def unfolded_for(question: Question, budget: float, every_size: bool = False) -> Unfolded | None:
    """Return the graph of a question, if it has a walk that unfolds within the budget."""
    if not question.has_walk():
        return None
    problem = problem_of(question.subject, question.paths, question.conditions, question.asked)
    unfolding = Unfolding(problem._replace(every_size=every_size))
    return unfolding.within(costs.steps_within(budget), question.options.progress)


def plan_at_goals(unfolded: Unfolded, question: MomentQuestion) -> Plan[list[Means]]:
    """Plan to sweep the graph of a question for the moments at each of its goals."""
    about, powers = question
    cost, sweep = power_sums(unfolded.graph, powers)
    cost.check(about.subject)

    def run() -> list[Means]:
        found = sweep(about.options.progress)
        check_total(about.subject, found[0][0], about.subject.cardinality())
        return [
            {power: Fraction(total, sums[0]) for power, total in zip(powers, sums) if sums[0]}
            for sums in found
        ]

    return Plan(cost, lambda: f"By the walk, with sums of powers: {unfolded.reason}.", run)


def at_start(plan: Plan[list[Means]]) -> Plan[Means]:
    """Return the plan for the first goal."""
    return Plan(plan.cost, plan.describe, lambda: plan.run()[0])


def with_constants(means: Means, values: Sequence[int | None], powers: Sequence[Powers]) -> Means:
    """Return the means for all the statistics, given those for the ones whose value is None."""
    constants = [1 if value is None else value for value in values]
    factors = means_of([(constants, 1)], powers) if means else {}
    return {power: factor * means[varying_part(power, values)] for power, factor in factors.items()}


def varying_part(power: Powers, values: Sequence[int | None]) -> Powers:
    """Return the exponents of the statistics that have no constant value."""
    return tuple([k for k, value in zip(power, values) if value is None])
