"""The routes of the walk. They fit if every statistic and every condition is made of rules."""

from collections.abc import Sequence

from .._support import costs
from .._support.checks import check_total, number
from .._support.fraction import Fraction
from .._support.powers import Means, Moment, Powers
from .._walk.budget import Unfolded
from .._walk.plans import Sweeps, Walker
from .problems import problem_of
from .question import Counts, Plan, Question


def by_walk(question: Question, budget: float) -> Plan[Counts] | None:
    """Sweep with polynomials, for the whole distribution."""
    sweeps = sweeps_for(question, budget)
    if sweeps is None:
        return None
    cost, run = sweeps.counts
    sweeps.check(cost)
    return Plan(cost, run, lambda: description(question, cost))


def by_power_sums(question: Question, budget: float) -> Plan[Fraction | None] | None:
    """Sweep with the sums of a few powers, for a moment."""
    moment = question.wanted
    assert isinstance(moment, Moment)
    if not question.has_walk():
        return None
    powers = moment.powers()
    sweeps = sweeps_for(question, budget)
    return (
        None if sweeps is None else plan_for_means(question, sweeps, powers).then(moment.of_means)
    )


def plan_for_means(question: Question, sweeps: Sweeps, powers: Sequence[Powers]) -> Plan[Means]:
    """Plan to find the mean of each of some products of powers. The first must be 1."""
    cost, power_sums = sweeps.power_sums(powers)
    cost.check(question.subject)

    def run() -> list[Means]:
        found = power_sums()
        check_total(question.subject, found[0][0], question.subject._cardinality)
        return [
            {power: Fraction(total, sums[0]) for power, total in zip(powers, sums) if sums[0]}
            for sums in found
        ]

    return Plan(cost, run)


def sweeps_for(question: Question, budget: float) -> Sweeps | None:
    """Return those of the question's graph, if it has one that unfolds within the budget."""
    if not question.has_walk():
        return None
    patience = budget / costs.STEP
    of_levels = question.walkers.get(((), tuple(question.conditions)))
    if of_levels and of_levels.has_exploded() and not of_levels.within(patience):
        return None  # the levels alone are too much
    return _walker(question).sweeps_within(patience, question.every_size)


def _walker(question: Question) -> Walker:
    subject, family = question.subject, question.family
    key = asked, conditions = tuple(question.asked), tuple(question.conditions)
    if key not in question.walkers:
        problem = problem_of(
            subject, question.paths, conditions, asked, lambda: family._cardinality
        )
        question.walkers[key] = Walker(problem)
    return question.walkers[key]


def description(question: Question, cost: costs.Cost) -> str:
    """Say what the plan of a question's walk is."""
    walker = _walker(question)
    assert isinstance(walker.result, Unfolded)
    graph, steps, reason = walker.result
    states = number(sum(layer.size for layer in graph.layers))
    return (
        "By the walk, which counts from left to right and lists no element. "
        f"It needs about {cost.memory // 10**6 + 1} MB for its sums. "
        f"In detail, {reason}. It has {states} states and {number(steps)} steps."
    )
