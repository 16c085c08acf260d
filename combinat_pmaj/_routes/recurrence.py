"""The recurrence on block sizes, for one statistic that sees nothing else.

The block of the point 1 has some size s, and its other points can be chosen in C(n - 1, s - 1)
ways. What is left is a partition of n - s points.
"""

from collections.abc import Callable, Mapping, Sequence
from math import comb, exp, gcd, pi, prod, sqrt
from operator import add
from typing import NamedTuple

from .. import _costs as costs
from .._checks import number
from .._progress import Progress
from .._statistics.statistic import Statistic
from .._statistics.terms import SizeTerm
from .._walk.automata import BlockCount
from .._walk.block_sizes import AllowedSizes
from .._walk.paths import CLOSER, OPENER, SINGLETON, TRANSIENT, OnePath, Paths
from .question import Counts, Plan, Question, Route

Row = dict[int, int]  # the number of partitions of so many points, by value


class SizeRule(NamedTuple):
    """``constant``, plus ``factor`` times the sum or the maximum of the amounts of the blocks."""

    amount: Callable[[int], int]
    combine: Callable[[int, int], int]
    factor: int
    constant: int


class BlockRecurrence(Route):
    """Applies to a family that restricts only the sizes of the blocks, and their number."""

    def plan(self, question: Question, budget: float) -> Plan | None:
        statistics, paths = question.statistics(), question.paths
        rule = _size_rule(statistics[0]) if len(statistics) == 1 else None
        counters = [c for c in paths.conditions if isinstance(c, BlockCount)][:1]
        allowed = [c for c in paths.conditions if isinstance(c, AllowedSizes)]
        if (
            rule is None
            or isinstance(paths, OnePath)
            or len(paths.conditions) > len([*counters, *allowed])
        ):
            return None
        if any(level is None for _, level in question.conditions):
            return None
        n, k = paths.n, counters[0].k if counters else None
        sizes: Sequence[int] = _sizes(paths, n if k is None else min(n - k + 1, n))
        for condition in allowed:
            sizes = [size for size in sizes if size in condition.sizes]
        rows = n if k is None else k * (n - k + 1)
        costs.recurrence(n, rows, len(sizes), 1).check(question.subject, at_least=True)
        amounts = {size: rule.amount(size) for size in sizes}
        terms = _most_terms(n, amounts, rule.combine)
        cost = costs.recurrence(n, rows, len(sizes), terms)
        cost.check(question.subject)

        def describe() -> str:
            return (
                f"By the recurrence on block sizes, which are all that {statistics[0].name} sees. "
                f"It has {number(rows)} rows, each of at most {number(terms)} terms."
            )

        def run() -> Counts:
            with Progress(question.options.progress, rows, "row") as bar:
                row = _last_row(n, k, amounts, rule.combine, bar)
            if sum(row.values()) != question.family.cardinality():
                raise AssertionError(
                    f"the counts for {question.subject} do not add up; this is a bug"
                )
            return _within_level(question, rule, row)

        return Plan(cost, describe, run)


def _size_rule(statistic: Statistic) -> SizeRule | None:
    """Return a statistic as one rule, if it is one maximum or any number of sums."""
    terms = {t: c for t, c in statistic._terms.items() if isinstance(t, SizeTerm)}
    if not terms or len(terms) < len(statistic._terms):
        return None
    if not any(term.peak for term in terms):

        def amount(size: int) -> int:
            return sum(coefficient * term.amount(size) for term, coefficient in terms.items())

        return SizeRule(amount, add, 1, statistic._constant)
    [(term, factor), *others] = terms.items()
    return None if others else SizeRule(term.amount, max, factor, statistic._constant)


def _sizes(paths: Paths, largest: int) -> range:
    """Return the sizes of block that the types of vertex allow."""
    if not {OPENER, CLOSER} <= paths.allowed:
        largest = min(largest, 1)
    elif TRANSIENT not in paths.allowed:
        largest = min(largest, 2)
    return range(1 if SINGLETON in paths.allowed else 2, largest + 1)


def _most_terms(n: int, amounts: Mapping[int, int], combine: Callable[[int, int], int]) -> int:
    """Return about the most values that the statistic can take."""
    smallest = {amount: size for size, amount in reversed(list(amounts.items())) if amount}
    if combine is max or not smallest:
        return len(smallest) + 1
    extremes = [0, *[n * amount // size for amount, size in smallest.items()]]
    in_range = (max(extremes) - min(extremes)) // gcd(*smallest) + 2
    multisets = prod(n // size + 1 for size in smallest.values())
    shapes = exp(min(pi * sqrt(2 * n / 3), 700)) / (4 * sqrt(3) * n)  # Hardy and Ramanujan
    return min(in_range, multisets, int(shapes) + 1)


def _last_row(
    n: int,
    k: int | None,
    amounts: Mapping[int, int],
    combine: Callable[[int, int], int],
    bar: Progress,
) -> Row:
    """Return the row of the partitions of n points, into k blocks if k is given."""

    def row(points: int, rests: Sequence[Row]) -> Row:
        counts: Row = {}
        for size, amount in amounts.items():
            if size <= points and rests[points - size]:
                ways = comb(points - 1, size - 1)
                for value, count in rests[points - size].items():
                    value = combine(value, amount)
                    counts[value] = counts.get(value, 0) + ways * count
        bar.advance(1)
        return counts

    rows: list[Row] = [{0: 1}]
    if k is None:
        for points in range(1, n + 1):
            rows.append(row(points, rows))
        return rows[n]
    rows += [{}] * (n - k)
    for blocks in range(1, k + 1):  # the other blocks need a point each
        useful = range(blocks, n - k + blocks + 1)
        rows = [{}] * blocks + [row(points, rows) for points in useful]
    return rows[n]


def _within_level(question: Question, rule: SizeRule, row: Row) -> Counts:
    levels = [level for _, level in question.conditions if level is not None]
    counts: dict[tuple[int, ...], int] = {}
    for combined, count in row.items():
        value = rule.constant + rule.factor * combined
        if all(value in level for level in levels):
            key = (value,) * len(question.asked)
            counts[key] = counts.get(key, 0) + count
    return counts
