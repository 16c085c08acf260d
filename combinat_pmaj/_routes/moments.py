"""The routes to moments: the walk with light weights, or any route to a distribution."""

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from typing import Any

from .._support import costs
from .._support.limits import LimitError
from .._support.powers import Means, Powers, means_of
from .._walk.graph import Graph
from .._walk.moments import moment_tally_of
from .._walk.tally import tally_of
from .._walk.unfolding import Unfolding
from .question import Plan, Question, Route
from .walking import problem_of


class FromDistribution(Route):
    """Takes another route to the whole distribution."""

    def __init__(self, route: Route) -> None:
        self.route = route

    def plan(self, question: Question, budget: float) -> Plan | None:
        plan = self.route.plan(question._replace(powers=()), budget)
        if plan is None:
            return None
        return plan._replace(run=lambda: means_of(plan.run().items(), question.powers))


class MomentWalk(Route):
    """The walk, with the sums of a few powers in place of a polynomial."""

    def plan(self, question: Question, budget: float) -> Plan | None:
        graph = graph_for(question, budget)
        if graph is None:
            return None
        try:
            return plan_on(graph, question)
        except LimitError:  # at a high order, or with wide gaps in a level, this may cost less
            whole = tally_of(graph)
            cost = whole.cost_of_counts()
            if not cost.is_within_limits():
                raise
        return Plan(
            cost,
            lambda: f"By the walk: {graph.reason}.",
            lambda: means_of(whole.counts().items(), question.powers),
        )


def graph_for(question: Question, budget: float) -> Graph | None:
    """Return the graph of a question, if it has a walk that unfolds within the budget."""
    if not question.has_walk():
        return None
    problem = problem_of(question.subject, question.paths, question.conditions, question.asked)
    patience = costs.steps_within(budget)
    return Unfolding(problem).graph(patience, question.options.progress)


def plan_on(graph: Graph, question: Question) -> Plan:
    """Plan to sweep the graph of a question for its moments."""
    tally = moment_tally_of(graph, question.powers)
    cost = tally.cost()
    cost.check(question.subject)
    return Plan(
        cost,
        lambda: f"By the walk, with sums of powers: {graph.reason}.",
        lambda: tally.means(question.subject.cardinality(), question.options.progress),
    )


def with_constants(means: Means, values: Sequence[int | None], powers: Sequence[Powers]) -> Means:
    """Return the means for all the statistics, given those for the ones whose value is None."""

    def mean(power: Powers) -> Any:
        factor = prod(value**k for value, k in zip(values, power) if value is not None)
        return Fraction(factor) * means[varying_part(power, values)]

    return {power: mean(power) for power in powers} if means else {}


def varying_part(power: Powers, values: Sequence[int | None]) -> Powers:
    """Return the exponents of the statistics that have no constant value."""
    return tuple([k for k, value in zip(power, values) if value is None])
