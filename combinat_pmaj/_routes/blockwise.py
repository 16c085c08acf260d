"""The routes that count block by block. A recursion sums one weight, and the rest follows here.

A rule is a term of the statistics. A bound on a maximum is a factor 0, and so the partitions with a
given maximum are the difference of two sums.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby, product
from math import prod
from operator import mul
from typing import Any

from .._blocks.problem import Amounts, BlockProblem, Recursion, TooLong, allowed_by
from .._statistics.conditions import Condition
from .._statistics.statistic import Statistic
from .._statistics.terms import ScanTerm, Term
from .._support import costs
from .._support.checks import listed
from .._walk.graph.layers import Variable, Vector
from .._walk.problem.totals import Level, top_of
from .extents import Extent, cost_of
from .question import Plan, Question
from .weighing import weighing_for


def by_blocks(way: type[Recursion], question: Question, budget: float) -> Plan[Any] | None:
    """Take one of the recursions, if it fits."""
    try:
        sums = BlockSums.of(way, question, budget / costs.STEP)
    except TooLong:
        return None
    if sums is None:
        return None
    names = listed(statistic.name for statistic in question.statistics())
    cost = sums.cost(sums.recursion.held)
    cost.check(question.subject, because=f"of the values of {names}")
    if cost.work >= budget:
        return None
    if has_tags(question):
        cost = cost._replace(work=cost.work // costs.HEAD_START)
    return Plan(
        cost,
        sums.run,
        lambda: f"By a recursion on blocks. For {names}, {sums.recursion.describe()}.",
    )


def has_tags(question: Question) -> bool:
    """Tell whether a walk would have to tell the open arcs apart, if it could count at all."""
    terms = [term for statistic in question.statistics() for term in statistic._terms]
    in_family = any(condition.futures for condition in question.paths.conditions)
    return in_family or not all(isinstance(term, ScanTerm) for term in terms)


class Variables:
    """The asked statistics and the levels of a question, as sums of their terms."""

    def __init__(self, asked: Sequence[Statistic], conditions: Sequence[Condition]) -> None:
        pairs = [Condition(statistic, None) for statistic in asked]
        for condition in conditions:
            if (free := condition._replace(level=None)) in pairs:
                pairs[pairs.index(free)] = condition
            else:
                pairs.append(condition)
        self.terms = list(dict.fromkeys(term for s, _ in pairs for term in s._terms))
        self.rows = [[s._terms.get(term, 0) for term in self.terms] for s, _ in pairs]
        self.all = [Variable(k, d < len(asked), s._constant) for d, (s, k) in enumerate(pairs)]
        self._pairs = pairs

    def of(self, amounts: Amounts) -> Vector:
        """Return what some amounts of the terms add to each."""
        return tuple([sum(map(mul, row, amounts)) for row in self.rows])

    def only_level(self, term: Term) -> Level | None:
        """Return the level of a maximum, if nothing else depends on its value."""
        [(variable, (statistic, level)), *others] = [
            pair for pair in zip(self.all, self._pairs) if term in pair[1].statistic._terms
        ]
        is_alone = term.peak and statistic._only_term() and not (others or variable.asked)
        return level if is_alone else None


class BlockSums:
    """The sums of one recursion that answer a question."""

    @classmethod
    def of(cls, way: type[Recursion], question: Question, patience: float) -> "BlockSums | None":
        """Return them, if the recursion fits."""
        allowed = allowed_by(question.paths)
        if allowed is None or any(level is None for _, level in question.conditions):
            return None
        variables = Variables(question.asked, question.conditions)
        rules = [term.on_blocks() for term in variables.terms]
        for k, level in enumerate(map(variables.only_level, variables.terms)):
            rules[k] = rules[k]._replace(most=max(top_of(level), 0)) if level else rules[k]
        problem = BlockProblem(question.subject, allowed, rules, question.every_size)
        return cls(question, variables, way(problem, patience)) if way.fits(problem) else None

    def __init__(self, question: Question, variables: Variables, recursion: Recursion) -> None:
        self.recursion, self._variables = recursion, variables
        self._pieces = list(recursion.pieces())
        self.nothing = (0,) * len(variables.terms)
        columns = list(map(set, zip(self.nothing, *[amounts for amounts, _ in self._pieces])))
        peaks = [(k, variables.only_level(t)) for k, t in enumerate(variables.terms) if t.peak]
        self._bounds = {k: _bounds(columns[k], level) for k, level in peaks}
        falls = [
            any(c * a < 0 for c, column in zip(row, columns) for a in (min(column), max(column)))
            for row in variables.rows
        ]
        self._summed = cache(self._find_summed)
        self.weights = cache(self._find_weights)
        moved = [any(column) for column in zip(*[self._summed(a) for a, _ in self._pieces])]
        self.weighing = weighing_for(question, variables.all, falls, moved)

    def _find_summed(self, amounts: Amounts) -> Vector:
        """Return what a piece adds to the variables, apart from the maxima."""
        return self._variables.of(
            tuple([a * (k not in self._bounds) for k, a in enumerate(amounts)])
        )

    def _find_weights(self, amounts: Amounts) -> list[Any]:
        """Return one for each way to bound the maxima."""
        weight, zero = self.weighing.weight(self._summed(amounts)), self.weighing.ring.zero
        tests = ([amounts[k] <= bound for bound in bounds] for k, bounds in self._bounds.items())
        return [] if weight is None else [weight if all(x) else zero for x in product(*tests)]

    def joined(self, before: Amounts, more: Amounts) -> Amounts:
        """Return the amounts of two pieces together."""
        return tuple(
            [t.combine.joined(*pair) for t, *pair in zip(self._variables.terms, before, more)]
        )

    def answer(self, sums: Sequence[Any], before: Amounts) -> Any:
        """Return it, from a sum for each of the ``weights``, and the amounts of earlier pieces."""
        sums, stride = list(sums), 1
        for bounds in reversed(self._bounds.values()):
            for k in reversed(range(len(sums))):
                if k // stride % len(bounds):
                    sums[k] = sums[k] + sums[k - stride] * -1
            stride *= len(bounds)
        parts = []
        for values, value in zip(product(*self._bounds.values()), sums):
            peaks = dict(zip(self._bounds, values))
            amounts = self.joined(before, tuple([peaks.get(k, 0) for k in range(len(before))]))
            parts.append((self._variables.of(amounts), value))
        return self.weighing.answer(parts)

    def run(self) -> list[Any]:
        """Return the answer for each size."""
        sums = self.recursion.sums(self.weighing.ring, self.weights)
        return [self.answer(each, self.nothing) for each in sums]

    def cost(self, held: int) -> costs.Cost:
        """Estimate it, if each sum holds so many values."""
        recursion, (n, sizes, *_) = self.recursion, self.recursion.problem.allowed
        pieces = {(self._summed(amounts), points) for amounts, points in self._pieces}

        def greatest(f: Callable[[Vector], int]) -> int:
            rates = [n * f(amounts) // points for amounts, points in pieces if points]
            return max([0, *rates]) + max([0, *[f(a) for a, points in pieces if not points]])

        sums = prod(map(len, self._bounds.values()))
        binomial = min(n // 2, max(sizes[-1:], default=0) * n.bit_length())
        extent = Extent(
            n, recursion.products * (sums + 1) // 2, held * sums,
            {amounts for amounts, _ in pieces}, greatest,
            costs.count_bits(n), binomial, recursion.most_terms,
        )  # fmt: skip
        return cost_of(self.weighing, extent)


def _bounds(amounts: set[int], level: Level | None) -> list[int]:
    """Return the values of a maximum. Of neighbours that a level treats alike, keep the last."""
    values = sorted(amount for amount in amounts if amount >= 0)
    return [max(run) for _, run in groupby(values, level.__contains__)] if level else values
