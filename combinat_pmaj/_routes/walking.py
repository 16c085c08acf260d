"""The route of the walk: it turns statistics and levels into automata, and sweeps their graph."""

from collections.abc import Callable, Sequence
from functools import partial

from .._statistics.conditions import Condition
from .._statistics.statistic import Statistic
from .._statistics.terms import Term
from .._support import costs
from .._support.checks import number
from .._walk.budget import Unfolded
from .._walk.plans import LazySweeps
from .._walk.problem.automata import AtMost, Automaton, Peak
from .._walk.problem.paths import Paths
from .._walk.problem.totals import Level, Problem, Total
from .question import Counts, Plan, Question


class Walking:
    """Applies if every statistic is made of rules."""

    def plan(self, question: Question, budget: float) -> Plan[Counts] | None:
        if not question.has_walk():
            return None
        patience, progress = costs.steps_within(budget), question.options.progress
        walk = question.walk_on_levels
        if walk is not None and walk.has_exploded() and walk.within(patience, progress) is None:
            return None  # the levels alone are too much
        if walk is None or question.asked:
            subject, paths, size = question.subject, question.paths, question.family.cardinality
            walk = LazySweeps(problem_of(subject, paths, question.conditions, question.asked, size))
        unfolded = walk.within(patience, progress)
        if unfolded is None:
            return None
        cost, run = walk.sweeps().counts
        walk.sweeps().check(cost)
        return Plan(cost, partial(_describe, unfolded, cost), lambda: run(progress)[0])


def _describe(unfolded: Unfolded, cost: costs.Cost) -> str:
    graph, steps, reason = unfolded
    states = number(sum(layer.size for layer in graph.layers))
    return (
        f"By the walk, which lists no element: {reason}. It has {states} states "
        f"and {number(steps)} steps, and needs about {cost.memory // 10**6 + 1} MB."
    )


def problem_of(
    subject: object,
    paths: Paths,
    conditions: Sequence[Condition],
    asked: Sequence[Statistic] = (),
    size: Callable[[], int] | None = None,
) -> Problem:
    """Return the problem whose first totals are the asked statistics, which must be distinct."""
    levels = {statistic: level for statistic, level in conditions}  # noqa: C416
    automata: dict[Term, Automaton] = {}
    totals, bounds = [], []
    for statistic in dict.fromkeys([*asked, *levels]):
        level = levels.get(statistic)
        if statistic not in asked and (bound := _as_bound(statistic, level)):
            bounds.append(bound)
            continue
        for term in statistic._terms:
            if term not in automata:
                automata[term] = Peak(term.automaton()) if term.peak else term.automaton()
        parts = [(coefficient, automata[term]) for term, coefficient in statistic._terms.items()]
        totals.append(Total(parts, statistic._constant, level, statistic in asked))
    return Problem(subject, paths, totals, bounds, size)


def _as_bound(statistic: Statistic, level: Level | None) -> Automaton | None:
    """Return a condition for a level that says only that a maximum is at most something."""
    term = statistic._only_term()
    if term and term.peak and isinstance(level, range) and level.start <= 0 < level.stop:
        return AtMost(term.automaton(), level.stop - 1)
    return None
