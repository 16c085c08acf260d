"""The routes of the walk. They fit if every statistic and every condition is made of rules."""

from collections.abc import Sequence
from typing import Any

from .._statistics.conditions import Condition, merged
from .._statistics.indicators import NOT_POSITIVE
from .._support import costs
from .._support.checks import check_total, listed, number
from .._support.collector import collector_paused
from .._support.fraction import Fraction
from .._support.powers import Means, Moment, Powers
from .._support.watch import watched
from .._walk.budget import Unfolded
from .._walk.plans import Sweeps, Walker
from .._walk.sums.sweep import at_goals, sweep
from .._walk.sums.weighted import Weighted
from .extents import cost_of, extent_of
from .problems import problem_of
from .question import Counts, Plan, Question, Sum
from .weighing import weighing_for

_WIDE = 8  # a variable with fewer values wastes little room in a packing


def by_walk(question: Question, budget: float) -> Plan[Counts] | None:
    """Sweep with polynomials, for the whole distribution."""
    sweeps = sweeps_for(question, budget)
    if sweeps is None:
        return None
    cost, run = sweeps.counts
    sweeps.check(cost)
    return Plan(cost, run, lambda: description(question, cost))


def by_walk_in_ring(question: Question, budget: float) -> Plan[Any] | None:
    """Sweep in the ring of a weighing. In one or two variables, a distribution is better packed."""
    sweeps = sweeps_for(question, budget)
    if sweeps is None:
        return None
    if not isinstance(question.wanted, Sum) and sum(t >= _WIDE for t in sweeps.survey.tops) < 3:
        return None
    graph, nothing = sweeps.graph, (0,) * len(sweeps.graph.variables)
    falls = [any(run.least(d) < 0 for run in graph.runs) for d in range(len(nothing))]
    weighing = weighing_for(question, graph.variables, falls, [True] * len(falls))
    cost = cost_of(weighing, extent_of(graph, bool(weighing.tops or weighing.ring.variables)))
    cost.check(
        question.subject, because=f"of the values of {listed(s.name for s in question.asked)}"
    )

    def run() -> list[Any]:
        semiring = Weighted(graph.runs, weighing.ring, weighing.weight)
        layers = sweep(watched(reversed(graph.layers), "layers"), semiring)
        with collector_paused():
            found = {p: weighing.answer([(nothing, x)]) for p, x in at_goals(graph, layers)}
        nought = weighing.answer([])
        return [found.get(goal.position, nought) for goal in graph.goals]

    return Plan(cost, run, lambda: description(question, cost))


def by_weighted_walk(question: Question, budget: float) -> Plan[Any] | None:
    """The same for a sum. The base 0 is a level too, and so cuts the walk short."""
    wanted = question.wanted
    assert isinstance(wanted, Sum)
    parts = zip(question.asked, wanted.weight._parts)
    vanishing = [Condition(s, NOT_POSITIVE) for s, (_, base) in parts if base and base.is_zero()]
    conditions = merged([*question.conditions, *vanishing])
    if any(condition.level == range(0) for condition in conditions):
        zeros = [wanted.of_counts({})] * (question.subject._n * question.every_size + 1)
        return Plan(costs.Cost(), lambda: zeros, lambda: "Every element has a factor 0.")
    return by_walk_in_ring(question._replace(conditions=conditions), budget)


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
    if (patience := budget / costs.STEP) < costs.STEPS_TO_START:
        return None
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
