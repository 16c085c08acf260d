"""The routes of the walk. They fit if every statistic and every condition is made of rules.

Each route finds the graph of the question, by ``graph_sums_for``, and then picks the semiring in
which to sweep it. The end of the file, from ``problem_of``, turns statistics and conditions into
the automata that the walk reads.
"""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from .._patterns import synonyms
from .._patterns.automata import Avoiding
from .._statistics.conditions import PREDICATE_LEVELS, Condition, merged
from .._statistics.indicators import NOT_POSITIVE
from .._statistics.statistic import Statistic
from .._statistics.terms import ScanTerm, Term
from .._support import costs
from .._support.checks import check_total, listed, number
from .._support.collector import collector_paused
from .._support.fraction import Fraction
from .._support.memo import Memo
from .._support.moments import Means, Moment, Powers
from .._support.watch import watched
from .._walk.automata import AtMost, Automaton, Peak
from .._walk.budget import MeasuredGraph, TooLarge
from .._walk.plans import GraphSums, Walk
from .._walk.problem import Paths, Problem, Total
from .._walk.semirings import Weighted, at_goals, sweep
from .question import Counts, Plan, Question, Sum
from .ring_sums import cost_of, ring_sum_for, workload_of

_WIDE = 8  # a variable with fewer values wastes little room in a packing


def by_walk(question: Question, budget: float) -> Plan[Counts] | None:
    """Sweep with polynomials, for the whole distribution."""
    graph_sums = graph_sums_for(question, budget)
    if graph_sums is None:
        return None
    cost, run = graph_sums.counts
    graph_sums.check(cost)
    return Plan(cost, run, lambda: description(question, cost))


def by_walk_in_ring(question: Question, budget: float) -> Plan[Any] | None:
    """Sweep in the ring of a ``RingSum``, for a sum or for a distribution in many variables.

    In one or two variables, the packed integers of ``by_walk`` are quicker.
    """
    graph_sums = graph_sums_for(question, budget)
    if graph_sums is None:
        return None
    if not isinstance(question.wanted, Sum) and sum(t >= _WIDE for t in graph_sums.survey.tops) < 3:
        return None
    graph, nothing = graph_sums.graph, (0,) * len(graph_sums.graph.variables)
    falls = [any(run.least(d) < 0 for run in graph.runs) for d in range(len(nothing))]
    ring_sum = ring_sum_for(question, graph.variables, falls, [True] * len(falls))
    cost = cost_of(ring_sum, workload_of(graph, bool(ring_sum.tops or ring_sum.ring.variables)))
    cost.check(
        question.subject, because=f"of the values of {listed(s.name for s in question.asked)}"
    )

    def run() -> list[Any]:
        semiring = Weighted(graph.runs, ring_sum.ring, ring_sum.weight)
        layers = sweep(watched(reversed(graph.layers), "layers"), semiring)
        with collector_paused():
            found = {p: ring_sum.answer([(nothing, x)]) for p, x in at_goals(graph, layers)}
        nought = ring_sum.answer([])
        return [found.get(goal.position, nought) for goal in graph.goals]

    return Plan(cost, run, lambda: description(question, cost))


def by_weighted_walk(question: Question, budget: float) -> Plan[Any] | None:
    """Sweep for the sum of a weight.

    A power of 0 vanishes where its exponent is positive. That is a level, and cuts the walk short.
    """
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
    powers, graph_sums = moment.powers(), graph_sums_for(question, budget)
    plan = None if graph_sums is None else plan_for_means(question, graph_sums, powers)
    return plan and plan.then(moment.of_means)


def plan_for_means(
    question: Question, graph_sums: GraphSums, powers: Sequence[Powers]
) -> Plan[Means]:
    """Plan to find the mean of each of some products of powers. The first must be 1."""
    cost, power_sums = graph_sums.power_sums(powers)
    cost.check(question.subject)

    def run() -> list[Means]:
        found = power_sums()
        check_total(question.subject, found[0][0], question.subject._cardinality)
        return [
            {power: Fraction(total, sums[0]) for power, total in zip(powers, sums) if sums[0]}
            for sums in found
        ]

    return Plan(cost, run)


def graph_sums_for(question: Question, budget: float) -> GraphSums | None:
    """Return the sums of the question's graph, if it has one that unfolds within the budget."""
    if not question.has_walk():
        return None
    if (most_steps := budget / costs.STEP) < costs.STEPS_TO_START:
        return None
    of_levels = question.walks.get(((), tuple(question.conditions)))
    if of_levels and isinstance(of_levels.result, TooLarge) and not of_levels.within(most_steps):
        return None  # the levels alone are too much
    return _walk_of(question).sums_within(most_steps, question.every_size)


def _walk_of(question: Question) -> Walk:
    subject, family = question.subject, question.family
    key = asked, conditions = tuple(question.asked), tuple(question.conditions)
    if key not in question.walks:
        problem = problem_of(
            subject, question.paths, conditions, asked, lambda: family._cardinality
        )
        question.walks[key] = Walk(problem)
    return question.walks[key]


def description(question: Question, cost: costs.Cost) -> str:
    """Say what the plan of a question's walk is."""
    walk = _walk_of(question)
    assert isinstance(walk.result, MeasuredGraph)
    graph, steps, reason = walk.result
    states = number(sum(layer.size for layer in graph.layers))
    return (
        "By the walk, which counts from left to right and lists no element. "
        f"It needs about {cost.memory // 10**6 + 1} MB for its sums. "
        f"In detail, {reason}. It has {states} states and {number(steps)} steps."
    )


def problem_of(
    subject: object,
    paths: Paths,
    conditions: Sequence[Condition],
    asked: Sequence[Statistic] = (),
    size: Callable[[], int] | None = None,
) -> Problem:
    """Return the problem whose first totals are the asked statistics, which must be distinct."""
    levels = {condition.statistic: condition for condition in conditions}
    automata = Memo(_automaton)
    totals, bounds = [], []
    for statistic in dict.fromkeys([*asked, *levels]):
        condition = levels.get(statistic, Condition(statistic, None))
        if statistic not in asked and (bound := _as_bound(condition, paths.n)):
            bound.is_trim = len(conditions) == 1 and condition in PREDICATE_LEVELS.values()
            bounds.append(bound)
        else:
            parts = [
                (coefficient, automata[term]) for term, coefficient in statistic._terms.items()
            ]
            totals.append(Total(parts, statistic._constant, condition.level, statistic in asked))
    return Problem(subject, paths, totals, bounds, size)


def _forms(term: Term) -> list[Automaton]:
    """Return an automaton for each of the equal rules of a term, for a walk to choose from."""
    others = [other for other in term.others if isinstance(other, ScanTerm)]
    if not (others and isinstance(term, ScanTerm)):
        return [term.automaton()]
    forms: list[Automaton] = []
    for rule in term, *others:
        forms.append(form := rule.automaton())
        form.name, form.reads = term.name, rule.fields
    return forms


def _one_of(forms: Sequence[Automaton]) -> Automaton:
    """Return the first of some automata, with the others as its alternatives."""
    forms[0].others = forms[1:]
    return forms[0]


def _automaton(term: Term) -> Automaton:
    if term.combine.most < inf:  # a factor 0 ends its branch
        return AtMost(term.automaton(), term.combine.most)
    return _one_of([Peak(form) if term.peak else form for form in _forms(term)])


def _as_bound(condition: Condition, n: int) -> Automaton | None:
    """Return an automaton that rejects what fails a condition, or None if a total must be kept.

    That is possible for a level that only bounds a maximum, or that forbids a pattern.
    """
    term, level = condition.statistic._only_term(), condition.level
    if term is None or not isinstance(level, range) or not level.start <= 0 < level.stop:
        return None
    top = level.stop - 1
    if condition.is_avoidance() and not term.known_as:
        known = synonyms.bounded_name(term.template)
        if known is None:
            return Avoiding(term.name, term.template)
        [rule], top = known[0]._terms, known[1]
        term = rule.changed(name=term.name)
    forbidden = synonyms.forbidden_by(term.known_as, top) if top < n else None
    if not (term.peak or forbidden):
        return None
    forms: list[Automaton] = [AtMost(form, top) for form in _forms(term)]
    if forbidden and isinstance(term, ScanTerm):
        forms[0].reads = term.fields
        for form in forms:
            form.is_hereditary = True
        forms.append(Avoiding(term.name, forbidden))
    return _one_of(forms)
