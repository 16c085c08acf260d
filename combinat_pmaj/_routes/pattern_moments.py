"""The moments of patterns, in polynomial time, by walks on partitions with marked occurrences.

Each statistic is a sum of patterns and of a rest. A product of powers is multiplied out, and each
product of patterns gets one walk, on which the rests are variables. Chern, Diaconis, Kane and
Rhoades (2014) multiply patterns in this way.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from math import inf

from .._arithmetic.common_ring import ring_of
from .._arithmetic.libraries import Terms
from .._patterns.marks import Marks, MarksInLine
from .._patterns.synonyms import template_of_name
from .._patterns.templates import Template
from .._statistics.statistic import Statistic
from .._support import costs
from .._support.checks import check_total
from .._support.fraction import Fraction
from .._support.moments import Means, Moment, Powers, powers_up_to
from .._support.watch import watched
from .._walk.budget import NoWalk
from .._walk.plans import PricedSum, Walk
from .question import Plan, Question
from .walking import by_walk, problem_of


def _fits(question: Question) -> bool:
    """Tell whether a pattern is asked for that is no known statistic. Then marks can serve."""
    return question.has_walk() and any(t.search for s in question.asked for t in s._terms)


def by_walk_if_quicker(question: Question, budget: float) -> Plan[Fraction | None] | None:
    """Try the walk for the distribution, for a fraction of the time that the marks would take.

    That walk is exponential in n, and marks are exponential in the order, so either can be far
    the better. To weigh them in full would cost as much as the worse.
    """
    if not _fits(question):
        return None
    lengths = [len(template.points) for template in _split(question.asked)[0]]
    assert isinstance(question.wanted, Moment)
    order = sum(question.wanted.orders)
    # A guess at the work of the marks: each multiplies the states by twice its length.
    of_marks = costs.STEP * question.paths.n**2 * (2 * max(lengths) + 2) ** min(order, 20) // 16
    plan = by_walk(question, min(budget, of_marks) / 4)
    return plan and plan.then(question.wanted.of_counts)


def by_marks(question: Question, budget: float) -> Plan[Fraction | None] | None:
    """Plan a walk for each product of patterns, unless one of them is past the budget."""
    subject, moment = question.subject, question.wanted
    assert isinstance(moment, Moment)
    if not _fits(question):
        return None
    templates, rests, sums = _split(question.asked)
    expanded = _products(sums, moment.powers())
    rests_of: dict[Powers, set[Powers]] = {}  # from the powers of the patterns to the others
    for monomial in {monomial for terms in expanded.values() for monomial in terms}:
        rests_of.setdefault(monomial[: len(templates)], set()).add(monomial[len(templates) :])
    priced: dict[Powers, tuple[list[Powers], PricedSum[list[list[int]]]]] = {}
    for times, others in sorted(rests_of.items(), reverse=True):
        marked = [template for template, k in zip(templates, times) for _ in range(k)]
        problem = problem_of(subject, question.paths, question.conditions, rests)
        walk = Walk(problem._replace(readings=(Marks(marked), MarksInLine(marked))))
        try:
            graph_sums = walk.sums_within(budget / costs.STEP, question.every_size)
        except NoWalk:  # beside marks, a rule may read only the path and ``older``
            return None
        if graph_sums is None:
            return None
        lower = _with_lower(others)
        priced[times] = lower, graph_sums.power_sums(lower)
        priced[times][1].cost.check(subject)

    def run() -> list[Means]:
        monomials = [(*times, *other) for times, (lower, _) in priced.items() for other in lower]
        sums = [each.run() for _, each in priced.values()]
        found = [dict(zip(monomials, chain(*at_goal))) for at_goal in zip(*sums)]
        check_total(subject, found[0][min(monomials)], subject._cardinality)
        return [_means(totals, expanded) for totals in found]

    cost = costs.Cost(*map(sum, zip(*[each.cost for _, each in priced.values()])))
    return Plan(cost, run).then(moment.of_means)


def _means(totals: dict[Powers, int], expanded: dict[Powers, Terms]) -> Means:
    """Return the mean of each product of powers, from the sums of the monomials in it."""
    size = totals[min(totals)]
    return {
        power: Fraction(sum(c * totals[monomial] for monomial, c in terms.items()), size)
        for power, terms in expanded.items()
        if size
    }


def _split(asked: Sequence[Statistic]) -> tuple[list[Template], list[Statistic], list[Terms]]:
    """Split each statistic into patterns and a rest.

    Return the patterns, the rests that are not constant, and each statistic as a linear polynomial
    in those.
    """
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
        sums.append(terms)
    return templates, varying, sums


def _products(sums: Sequence[Terms], powers: Sequence[Powers]) -> dict[Powers, Terms]:
    """Multiply out each product of powers."""
    ring = ring_of("the moment", [], [inf] * len(next(iter(sums[0]))))
    values = [ring.sum(ring.monomial(e) * c for e, c in terms.items()) for terms in sums]
    products = (ring.product([*map(ring.power, values, p)]) for p in watched(powers, "powers"))
    return dict(zip(powers, map(ring.counts, products)))


def _with_lower(powers: set[Powers]) -> list[Powers]:
    """Return these tuples of exponents and all that lie below one, the least first."""
    return sorted({lower for power in powers for lower in powers_up_to(power)})
