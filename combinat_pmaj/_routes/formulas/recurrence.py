"""The routes of the recurrence on block sizes. They fit where every rule sees only those."""

from collections.abc import Callable
from math import comb, exp, gcd, pi, prod, sqrt
from operator import add
from typing import Any

from ..._support import costs
from ..._support.checks import check_total, listed, number
from ..._support.fraction import Fraction
from ..._support.powers import Means, Moment, bits_of_product
from ..question import Counts, Plan, Question
from .size_automata import Amounts
from .size_recurrence import Recurrence, SizeFamily, count, sees_only_sizes

Row = dict[Any, int]  # the partitions of so many points by value, or the sums of its powers
Terms = list[tuple[Amounts, Any, Row]]


def family_for(question: Question) -> SizeFamily | None:
    """Return that of a question, if the recurrence fits it."""
    fits = sees_only_sizes(question.paths, question.asked, question.conditions)
    return SizeFamily(question.subject, question.paths) if fits else None


def description(question: Question, recurrence: Recurrence) -> str:
    """Say what a plan of the recurrence is."""
    names = listed(statistic.name for statistic in question.statistics())
    memories = len(recurrence.graph.links)
    return (
        f"By the recurrence on block sizes, which are all that {names} sees. It has "
        f"{number(recurrence.number_of_rows)} rows"
    ) + (f" for each of {number(memories)} memories" if memories > 1 else "")


def by_block_recurrence(question: Question, budget: float) -> Plan[Counts] | None:
    """The distribution: a row has the count of each value."""
    family, asked = family_for(question), question.asked
    if family is None:
        return None
    own = {statistic: level for statistic, level in question.conditions if statistic in asked}
    others = [condition for condition in question.conditions if condition.statistic not in own]
    if not asked:
        return _of_counts(question, Recurrence(family, [], others, question.every_size))
    combine: Callable[[int, int], int]
    [(term, factor), *more] = asked[0]._terms.items()
    if term.peak and not more and len(asked) == 1:  # a row can take the maximum, with no memory
        automata, combine, offset = [family.amounts_of(term)], max, asked[0]._constant
    else:
        automata, combine, factor, offset = list(map(family.sum_for, asked)), add, 1, 0
    recurrence = Recurrence(family, automata, others, question.every_size)
    terms = prod(_most_values(recurrence, d, combine) for d in range(len(asked)))
    terms = min(terms, _most_shapes(family.n)) if len(recurrence.graph.links) == 1 else terms
    cost = recurrence.cost(terms)
    cost.check(question.subject)

    def counts(row: Row | None) -> Counts:
        found: dict[tuple[int, ...], int] = {}
        for key, times in (row or {}).items():
            values = key if len(asked) > 1 else (offset + factor * key,)
            if all(value in (own.get(s) or [value]) for s, value in zip(asked, values)):
                found[values] = found.get(values, 0) + int(times)
        return found

    def run() -> list[Counts]:
        rows = recurrence.values(*(_by_value(combine) if len(asked) == 1 else _BY_TUPLE))
        if not others:
            check_total(
                question.subject, sum((rows[0] or {}).values()), question.family._cardinality
            )
        return list(map(counts, rows))

    return Plan(
        cost,
        run,
        lambda: f"{description(question, recurrence)}, each of at most {number(terms)} terms.",
    )


def _of_counts(question: Question, recurrence: Recurrence) -> Plan[Counts]:
    cost = recurrence.cost(3)
    cost.check(question.subject)
    plan = Plan(cost, lambda: recurrence.values(lambda _: 1, count))
    return plan.then(lambda found: {(): int(found)} if found else {})


def _by_value(combine: Callable[[int, int], int]) -> tuple[Callable[[Amounts], Row], Any]:
    def total(terms: Terms) -> Row:
        row: Row = {}
        for (amount,), ways, later in terms:
            for value, times in later.items():
                value = combine(value, amount)
                row[value] = row.get(value, 0) + ways * times
        return row

    return lambda amounts: {combine(0, amounts[0]): 1}, total


def _total_by_tuple(terms: Terms) -> Row:
    row: Row = {}
    for amounts, ways, later in terms:
        for values, times in later.items():
            values = tuple(map(add, values, amounts))
            row[values] = row.get(values, 0) + ways * times
    return row


_BY_TUPLE: tuple[Callable[[Amounts], Row], Any] = lambda amounts: {amounts: 1}, _total_by_tuple


def moment_by_block_recurrence(question: Question, budget: float) -> Plan[Fraction | None] | None:
    """The moments of one sum: a row has the sum of each power."""
    from gmpy2 import mpz

    moment, family = question.wanted, family_for(question)
    assert isinstance(moment, Moment)
    has_peak = any(term.peak for statistic in question.asked for term in statistic._terms)
    if family is None or has_peak or len(question.asked) != 1:
        return None
    powers = moment.powers()
    recurrence = Recurrence(
        family, [family.sum_for(question.asked[0])], question.conditions, question.every_size
    )
    orders, links = range(len(powers)), sum(map(len, recurrence.graph.links.values()))
    cost = recurrence.cost(3 * len(orders) ** 2)
    cost.check(question.subject)
    largest = max([abs(amount) for (amount,) in recurrence.graph.all_amounts()], default=0)
    products = (recurrence.number_of_rows * links + 1) * len(orders) ** 2
    bits = bits_of_product([largest], powers[-1])
    costs.powers(products // 6, bits, family.n * len(orders) // 2).check(question.subject)

    def total(terms: Terms) -> Row:
        sums = dict.fromkeys(orders, 0)
        for (amount,), ways, later in terms:
            raised = [mpz(amount) ** k for k in orders]
            for k in orders:
                sums[k] += ways * sum(comb(k, j) * raised[k - j] * later[j] for j in range(k + 1))
        return sums

    def run() -> list[Means]:
        rows = recurrence.values(lambda last: {k: mpz(last[0]) ** k for k in orders}, total)
        if not question.conditions:
            check_total(question.subject, (rows[0] or [0])[0], question.family._cardinality)
        return [
            {(k,): Fraction(int(row[k]), int(row[0])) for k in row} if row else {} for row in rows
        ]

    return Plan(cost, run).then(moment.of_means)


def _most_values(recurrence: Recurrence, d: int, combine: Callable[[int, int], int]) -> int:
    """Return about the most values that the asked statistic of this index can take."""
    n, graph = recurrence.n, recurrence.graph
    pairs = {(size, amounts[d]) for links in graph.links.values() for size, _, amounts in links}
    smallest = {amount: size for size, amount in sorted(pairs, reverse=True) if amount}
    lasts = len({amounts[d] for amounts in graph.ends.values()})
    if combine is max or not smallest:
        return len(smallest) + lasts
    extremes = [0, *[n * amount // size for amount, size in smallest.items()]]
    in_range = (max(extremes) - min(extremes)) // gcd(*smallest) + 2
    return lasts * min(in_range, prod(n // size + 1 for size in smallest.values()), 2**n)


def _most_shapes(n: int) -> int:
    """Hardy and Ramanujan's estimate for the partitions of an integer."""
    return int(exp(min(pi * sqrt(2 * n / 3), 700)) / (4 * sqrt(3) * max(n, 1))) + 1
