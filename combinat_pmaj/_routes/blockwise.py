"""The routes that count block by block. A recursion sums one weight, and the rest follows here.

A bound on a maximum is a factor 0. So the partitions with a given maximum are the difference of two
sums.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby, product
from math import prod
from typing import Any

from .._blocks.problem import Amounts, Recursion, TooLong
from .._blocks.shapes import number_of_shapes
from .._support import costs
from .._support.checks import listed
from .._support.powers import Moment
from .._walk.graph.layers import Vector
from .._walk.problem.totals import Level, top_of
from .block_problems import Translation, has_tags, translated
from .extents import Extent, cost_of
from .question import Counting, Plan, Question
from .weighing import weighing_for


def by_blocks(way: type[Recursion], question: Question, budget: float) -> Plan[Any] | None:
    """Take one of the recursions. One that has many calls to make is priced roughly at first."""
    if (found := translated(way, question)) is None:
        return None
    translation, problem = found
    try:
        recursion = way(problem, budget / costs.STEP)
    except TooLong:
        return None
    names = listed(statistic.name for statistic in question.statistics())
    because = recursion.why_large or f"of the values of {names}"

    @cache
    def sums() -> tuple[BlockSums, costs.Cost]:
        made = BlockSums(question, translation, recursion)
        (cost := made.cost(recursion.held)).check(question.subject, because=because)
        return made, cost

    shapes = number_of_shapes(problem) if translation.is_coded else 0
    if calls := recursion.calls + shapes:
        terms = min(_rough_terms(question, translation) * max(shapes, 1), recursion.most_terms)
        if isinstance(question.wanted, Moment):
            terms *= len(question.wanted.powers()) ** 2
        cost = costs.rough_recursion(calls, recursion.products, recursion.held, int(terms))
    else:
        cost = sums()[1]
    if cost.work >= budget:
        return None
    cost.check(question.subject, because=because)
    cost = cost._replace(work=cost.work // (costs.HEAD_START if has_tags(question) else 1))
    text = f"By a recursion on blocks. For {names}, "
    return Plan(cost, lambda: sums()[0].run(), lambda: f"{text}{recursion.describe()}.", calls > 0)


def _rough_terms(question: Question, translation: Translation) -> int:
    n, counts = question.paths.n, isinstance(question.wanted, Counting)
    kept = [v.level for v in translation.variables if v.level or (v.asked and counts)]
    return prod([min(abs(top_of(level)), n) + 1 if level else n + 1 for level in kept])


class BlockSums:
    """The sums of one recursion that answer a question."""

    def __init__(self, question: Question, translation: Translation, recursion: Recursion) -> None:
        self.recursion, self._translation = recursion, translation
        self._pieces, terms = list(recursion.pieces()), translation.terms
        self.nothing = (0,) * len(terms)
        by_code = translation.by_code(recursion.problem) if translation.is_coded else {}
        every = {self.nothing, *[amounts for amounts, _ in self._pieces], *by_code.values()}
        columns = list(map(set, zip(*every)))
        peaks = [(k, translation.only_level(term)) for k, term in enumerate(terms) if term.peak]
        self._bounds = {k: _bounds(columns[k], level) for k, level in peaks}
        self._count = prod(map(len, self._bounds.values()))
        falls = [
            any(c * a < 0 for c, column in zip(row, columns) for a in (min(column), max(column)))
            for row in translation.rows
        ]
        self._summed, self.weights = cache(self._find_summed), cache(self._find_weights)
        moves = [any(column) for column in zip(*[self._summed(a) for a, _ in self._pieces])]
        self.weighing = weighing_for(question, translation.variables, falls, moves)
        if translation.is_coded:
            self.weighing.by_last = {code: translation.of(a) for code, a in by_code.items()}

    def _find_summed(self, amounts: Amounts) -> Vector:
        """Return what a piece adds to the variables, apart from the maxima."""
        summed = [0 if k in self._bounds else amount for k, amount in enumerate(amounts)]
        return self._translation.of(tuple(summed))

    def _find_weights(self, amounts: Amounts) -> list[Any]:
        """Return one for each way to bound the maxima."""
        weight, zero = self.weighing.weight(self._summed(amounts)), self.weighing.ring.zero
        tests = ([amounts[k] <= bound for bound in bounds] for k, bounds in self._bounds.items())
        return [] if weight is None else [weight if all(x) else zero for x in product(*tests)]

    def joined(self, before: Amounts, more: Amounts) -> Amounts:
        """Return the amounts of two pieces together."""
        return tuple([r.join(a, b, 1) for r, a, b in zip(self._translation.rules, before, more)])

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
            parts.append((self._translation.of(amounts), value))
        return self.weighing.answer(parts)

    def run(self) -> list[Any]:
        """Return the answer for each size."""
        sums = self.recursion.sums(self.weighing.ring, self.weights, self._count)
        return [self.answer(each, self.nothing) for each in sums]

    def cost(self, held: int) -> costs.Cost:
        """Estimate it, if each sum holds so many values."""
        recursion, n = self.recursion, self.recursion.problem.allowed.n
        pieces = {(self._summed(amounts), points) for amounts, points in self._pieces}

        def greatest(f: Callable[[Vector], int]) -> int:
            rates = [n * f(amounts) // points for amounts, points in pieces if points]
            return max([0, *rates]) + max([0, *[f(a) for a, points in pieces if not points]])

        extent = Extent(
            n, recursion.products * (self._count + 1) // 2, held * self._count,
            {amounts for amounts, _ in pieces}, greatest,
            *recursion.bits(), recursion.most_terms,
        )  # fmt: skip
        return cost_of(self.weighing, extent)


def _bounds(amounts: set[int], level: Level | None) -> list[int]:
    """Return the values of a maximum. Of neighbours that a level treats alike, keep the last."""
    values = sorted(amount for amount in amounts if amount >= 0)
    return [max(run) for _, run in groupby(values, level.__contains__)] if level else values
