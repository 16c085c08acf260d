"""The moments of patterns, in polynomial time, by walks on partitions with marked occurrences.

Each statistic is a sum of patterns and of a rest. A product of powers is multiplied out, and each
product of patterns gets one walk, on which the rests are variables.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from operator import add

from .._patterns.marks import Marks, MarksInLine
from .._patterns.synonyms import template_of_name
from .._patterns.template import Template
from .._statistics.statistic import Statistic
from .._support import costs
from .._support.checks import check_total
from .._support.limits import LimitError
from .._support.powers import Means, Powers, powers_up_to
from .._walk.budget import Unfolding
from .._walk.plans import Offer, power_sums
from .moments import at_start
from .question import MomentQuestion, Plan, Route
from .walking import has_general_pattern, problem_of

Polynomial = Counter[Powers]  # in the patterns, and then the rests


class MarksOr:
    """Takes marks where a pattern is asked for that is no known statistic, if they can serve.

    The ``other`` route is not weighed against them, since that would cost as much as they do.
    """

    def __init__(self, other: Route[MomentQuestion, Means]) -> None:
        self._other = other

    def plan(self, question: MomentQuestion, budget: float) -> Plan[Means] | None:
        if question.about.has_walk() and has_general_pattern(question.about.asked, ()):
            with suppress(LimitError):
                plan = plan_by_marks(question, budget)
                return plan and at_start(plan)
        return self._other.plan(question, budget)


def plan_by_marks(
    question: MomentQuestion, budget: float, every_size: bool = False
) -> Plan[list[Means]] | None:
    """Plan the walks for the moments at each goal, unless one of them is past the budget."""
    about, powers = question
    templates, rests, sums = _split(about.asked)
    expanded = {power: _product(sums, power) for power in powers}
    wanted: dict[Powers, set[Powers]] = {}  # from the powers of the patterns to the others
    for monomial in {monomial for terms in expanded.values() for monomial in terms}:
        wanted.setdefault(monomial[: len(templates)], set()).add(monomial[len(templates) :])
    offers: dict[Powers, tuple[list[Powers], Offer[list[list[int]]]]] = {}
    for times, others in sorted(wanted.items(), reverse=True):
        marked = [template for template, k in zip(templates, times) for _ in range(k)]
        readings = Marks(marked), MarksInLine(marked)
        problem = problem_of(about.subject, about.paths, about.conditions, rests, marked=True)
        unfolding = Unfolding(problem._replace(readings=readings, every_size=every_size))
        unfolded = unfolding.within(costs.steps_within(budget), about.options.progress)
        if unfolded is None:
            return None
        lower = _with_lower(others)
        offers[times] = lower, power_sums(unfolded.graph, lower)
        offers[times][1].cost.check(about.subject)

    def run() -> list[Means]:
        monomials = [(*times, *other) for times, (lower, _) in offers.items() for other in lower]
        sums = [offer.run(about.options.progress) for _, offer in offers.values()]
        found = [dict(zip(monomials, chain(*at_goal))) for at_goal in zip(*sums)]
        check_total(about.subject, found[0][min(monomials)], about.subject.cardinality())
        return [_means(totals, expanded) for totals in found]

    cost = costs.Cost(*map(sum, zip(*[offer.cost for _, offer in offers.values()])))
    return Plan(cost, lambda: "By walks with marked occurrences.", run)


def _means(totals: dict[Powers, int], expanded: dict[Powers, Polynomial]) -> Means:
    size = totals[min(totals)]
    return {
        power: Fraction(sum(c * totals[monomial] for monomial, c in terms.items()), size)
        for power, terms in expanded.items()
        if size
    }


def _split(asked: Sequence[Statistic]) -> tuple[list[Template], list[Statistic], list[Polynomial]]:
    """Return the patterns, the rests that are not constant, and each statistic in those."""
    patterns: list[Counter[Template]] = []
    rests: list[Statistic] = []
    for index, statistic in enumerate(asked):
        patterns.append(Counter())
        others = {}
        for term, coefficient in statistic._terms.items():
            if template := template_of_name(term.known_as) if term.known_as else term.template:
                patterns[-1][template] += coefficient
            else:
                others[term] = coefficient
        rests.append(Statistic._sum(f"{statistic.name} ({index + 1})", others, 0))
    templates = list(dict.fromkeys(template for each in patterns for template in each))
    varying = [rest for rest in rests if rest._terms]
    variables = [*templates, *varying]
    sums = []
    for statistic, found, rest in zip(asked, patterns, rests):
        terms = {tuple([int(v == part) for v in variables]): c for part, c in found.items()}
        terms[(0,) * len(variables)] = statistic._constant
        if rest._terms:
            terms[tuple([int(v is rest) for v in variables])] = 1
        sums.append(Counter(terms))
    return templates, varying, sums


def _product(sums: Sequence[Polynomial], power: Powers) -> Polynomial:
    total = Counter({(0,) * len(next(iter(sums[0]))): 1})
    for factor in (each for each, k in zip(sums, power) for _ in range(k)):
        total, before = Counter(), total
        for left, a in before.items():
            for right, b in factor.items():
                total[tuple(map(add, left, right))] += a * b
    return total


def _with_lower(powers: set[Powers]) -> list[Powers]:
    """Return these and all that are less, the least first."""
    return sorted({lower for power in powers for lower in powers_up_to(power)})
