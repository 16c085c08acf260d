"""The route of the walk: it turns statistics and levels into automata, and sweeps their graph."""

from collections.abc import Callable, Sequence
from functools import partial

from .._patterns import synonyms
from .._patterns.automata import Avoiding
from .._statistics.conditions import Condition
from .._statistics.statistic import Statistic
from .._statistics.terms import Term
from .._support import costs
from .._support.checks import number
from .._walk.budget import Unfolded
from .._walk.plans import LazySweeps
from .._walk.problem.automata import AtMost, Automaton, Peak
from .._walk.problem.paths import Paths
from .._walk.problem.totals import Problem, Total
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
        f"and {number(steps)} steps, and needs about {cost.memory // 10**6 + 1} MB for its sums."
    )


def problem_of(
    subject: object,
    paths: Paths,
    conditions: Sequence[Condition],
    asked: Sequence[Statistic] = (),
    size: Callable[[], int] | None = None,
    marked: bool = False,
) -> Problem:
    """Return the problem whose first totals are the asked statistics, which must be distinct.

    Beside a general pattern, or a ``marked`` one, the known statistics are walked as patterns are.
    """
    levels = {condition.statistic: condition for condition in conditions}
    by_age = marked or has_general_pattern(asked, conditions)
    automata: dict[Term, Automaton] = {}
    totals, bounds = [], []
    for statistic in dict.fromkeys([*asked, *levels]):
        condition = levels.get(statistic, Condition(statistic, None))
        if statistic not in asked and (bound := _as_bound(condition, by_age)):
            bounds.append(bound)
            continue
        for term in statistic._terms:
            if term not in automata:
                automata[term] = _automaton(term, by_age)
        parts = [(coefficient, automata[term]) for term, coefficient in statistic._terms.items()]
        totals.append(Total(parts, statistic._constant, condition.level, statistic in asked))
    return Problem(subject, paths, totals, bounds, size)


def has_general_pattern(asked: Sequence[Statistic], conditions: Sequence[Condition]) -> bool:
    """Tell whether some pattern is no known statistic, nor avoided by a bound on one."""
    bounded = [c for c in conditions if c.is_avoidance() and _known_bound(c)]
    statistics = [*asked, *[c.statistic for c in conditions if c not in bounded]]
    return any(t.template and not t.known_as for each in statistics for t in each._terms)


def _automaton(term: Term, by_age: bool) -> Automaton:
    if by_age and (rule := synonyms.by_depth(term.known_as)):
        [term] = rule._terms
    return Peak(term.automaton()) if term.peak else term.automaton()


def _as_bound(condition: Condition, by_age: bool) -> Automaton | None:
    """Return a condition for a level that only bounds a maximum, or that avoids a pattern."""
    term, level = condition.statistic._only_term(), condition.level
    if term is None or not isinstance(level, range) or not level.start <= 0 < level.stop:
        return None
    if term.peak:
        return AtMost(term.automaton(), level.stop - 1)
    if not by_age:
        return _known_bound(condition) if condition.is_avoidance() else None
    template = synonyms.template_of_name(term.known_as) if term.known_as else term.template
    return Avoiding(term.name, template) if template and level.stop == 1 else None


def _known_bound(avoidance: Condition) -> Automaton | None:
    [term] = avoidance.statistic._terms
    if (known := synonyms.bounded_name(term.template)) is None:
        return None
    maximum, top = known
    [rule] = maximum._terms
    return AtMost(rule.changed(name=term.name).automaton(), top)
