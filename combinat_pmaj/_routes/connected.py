"""Connected partitions, and counts by components, from the sums over all the partitions.

The components of a partition make a noncrossing partition. A weight is *local* if it is the
product of its values on the components. Let m(n) be the sum of such a weight over all the
partitions of [n], and c(n) over the connected ones. Then the c(n) are the free cumulants of the
moments m(n), as in Speicher (1994) and Lehner (2002). For their series M and K, that says

    M(z) = 1 + K(z M(z)).

So the route finds every m(n), and solves for the c(n). Where more components are allowed, it gives
each a weight, and sums over the noncrossing partitions again.

All this is done in the ring of a ``RingSum``, and with no division. So levels, maxima, moments
and weights need no code here: they come as they do for any recursion on blocks.
"""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property, partial, reduce
from math import gcd, inf
from typing import Any

from .._arithmetic.rings import Ring
from .._recursions.problem import Amounts, BlockProblem, Recursion, Weigh, allowed_by
from .._recursions.sizes import ByGaps, BySizes, Tallied
from .._statistics.conditions import Condition, merged
from .._statistics.statistic import NAMED, Statistic
from .._statistics.terms import Known, SizeTerm, Term
from .._statistics.weight import Product
from .._support import costs
from .._support.watch import watched
from .._walk.problem import Level, top_of
from .existence import lenient_everywhere
from .parent_base import ParentBase
from .question import Counting, Options, Plan, Planner, Question
from .recursions import HEAD_START, NO_RULE, Translation, plan_of

[_COMPONENTS] = NAMED["components"]._terms
# The two ways to say "connected". The empty partition has no component, and the second allows it.
_CONNECTED = [Condition(NAMED["components"], range(least, 2)) for least in (1, 0)]


def by_components(plan_for: Planner, question: Question, budget: float) -> Plan[Any] | None:
    """Plan a question about ``components``, on a family, if all else in it is local."""
    allowed = allowed_by(question.paths)
    terms = [term for statistic in question.statistics() for term in statistic._terms]
    if allowed is None or allowed.shape is not None or _COMPONENTS not in terms:
        return None
    if not all(map(_is_local, terms)) or any(c.level is None for c in question.conditions):
        return None
    levels = [condition for condition in question.conditions if condition not in _CONNECTED]
    if allowed.k is not None:  # to have k blocks is not local, so it becomes a level
        levels.append(Condition(NAMED["blocks"], range(allowed.k, allowed.k + 1)))
    translation = Translation(question, levels, code=False)
    one = tuple([int(term == _COMPONENTS) for term in translation.terms])
    rules = [NO_RULE if is_it else rule for is_it, rule in zip(one, translation.rules)]
    problem = BlockProblem(question.subject, allowed._replace(k=None), rules, every_size=True)
    moments: Recursion
    if BySizes.fits(problem):
        moments = BySizes(problem, inf)
    else:
        moments = _ByPlanner(problem, plan_for, question.family, translation)
    connected = next((c.level for c in question.conditions if c in _CONNECTED), None)
    recursion = _ByComponents(moments, one, connected, question.every_size)
    plan = plan_of(recursion, translation, question, budget)
    return plan and plan._replace(head_start=HEAD_START)


def _is_local(term: Term) -> bool:
    """Tell whether a term is known to be a sum, a maximum or a product over the components."""
    return Known.LOCAL in term.known or isinstance(term, SizeTerm)


class _ByPlanner(Tallied):
    """Finds the m(n) where a term reads more than block sizes, as ``crossings`` does.

    It asks the planner for the joint distribution of the terms on the whole family, at every size.
    Factors cannot be counted. For a rule that gives them, it counts the blocks with each factor.
    """

    def __init__(
        self, problem: BlockProblem, plan_for: Planner, family: ParentBase, translation: Translation
    ) -> None:
        super().__init__(problem, inf)
        # Each asked statistic is kept under the place of its term, and the number of its factor.
        self._asked: dict[tuple[int, int], Statistic] = {}
        for k, term in enumerate(translation.terms):
            if isinstance(term, SizeTerm) and isinstance(term.combine, Product):
                for factor in set(map(term.amount, problem.allowed.sizes)) - {0}:
                    rule = partial(_has_factor, term, factor)
                    self._asked[k, factor] = Statistic.of_block_sizes(rule, name=term.name)
            elif term != _COMPONENTS:
                self._asked[k, 0] = lenient_everywhere(Statistic._of(term))
        # A named statistic is never negative, so no component can be past the top of its level.
        named = [c for c in translation.levels if c.is_named() and _COMPONENTS not in c.terms()]
        bounds = [Condition(s, range(top_of(level) + 1)) for s, level in named if level]
        parent = family._with_any_blocks()._restricted(merged(bounds))
        self._plan = plan_for(parent, [*self._asked.values()], Counting(), Options(1), True)
        # The pieces are known only once that plan has run, so its work is stated as calls to come.
        self.calls, self.products = self._plan.cost.work // costs.RULE_CALL + 1, 0

    @cached_property
    def _counts(self) -> list[Counter[Amounts]]:
        rules, found = self.problem.rules, []
        for distribution in self._plan.run():
            found.append(counts := Counter[Amounts]())
            for values, count in distribution.items():
                amounts = [0] * len(rules)
                for (k, factor), value in zip(self._asked, values):
                    if value:
                        amounts[k] = rules[k].join(amounts[k], factor, value) if factor else value
                if all(amount <= rule.most for amount, rule in zip(amounts, rules)):
                    counts[tuple(amounts)] += count
        return found


def _has_factor(term: SizeTerm, factor: int, size: int) -> bool:
    return bool(term.amount(size) == factor)


class _ByComponents(Recursion):
    """The sums over the partitions by their components, given a recursion for the m(n).

    ``one`` has the amounts for one more component. ``connected`` is the level of the components, if
    that allows at most one.
    """

    def __init__(
        self, moments: Recursion, one: Amounts, connected: Level | None, every_size: bool
    ) -> None:
        super().__init__(moments.problem._replace(every_size=every_size), inf)
        self._moments, self._one, self._connected = moments, one, connected
        n, sizes, *_ = self.problem.allowed
        self._period = gcd(*sizes) or 1  # m(n) is 0 unless this divides n
        self.products = moments.products + (n // self._period) ** 3 // 6
        self.products += 0 if connected else n**3 // (6 * self._period)
        self.calls, self.held = moments.calls, 4 * n if connected else n * n // 4

    def bits(self) -> tuple[int, int]:
        return (bits := costs.count_bits(self.problem.allowed.n)), bits // 4

    def describe(self) -> str:
        return "the connected partitions are the free cumulants of the sums over all partitions"

    def pieces(self) -> Iterable[tuple[Amounts, int]]:
        return [*self._moments.pieces(), (self._one, 1)]

    def sum(self, ring: Ring, weight: Weigh) -> list[Any]:
        sums = self._moments.sums(ring, lambda a: [] if (w := weight(a)) is None else [w], 1)
        found = _free_cumulants(ring, [m for [m] in sums[::-1]], self._period)
        each, wanted = weight(self._one), self.problem.wanted()
        weights = {} if each is None else {n: ring.times(each, c) for n, c in found.items()}
        if self._connected:
            weights[0] = ring.one if 0 in self._connected else ring.zero
            return ring.tidy([weights.get(n, ring.zero) for n in wanted])
        rows = ByGaps.table(ring, weights, self.problem.allowed.n)
        return [rows[n][1] for n in wanted]


def _free_cumulants(ring: Ring, moments: list[Any], period: int) -> dict[int, Any]:
    """Return c(n) for the multiples n > 0 of a period, where the other moments are 0.

    M is 1 plus the sum of c(n) z^n M^n. So take those terms away from it in turn: each time, the
    lowest term that is left is the next c(n). The series are kept in the powers of z^period.
    """

    found, rest = {}, moments[period::period]
    power = step = reduce(ring.convolved, [moments[::period]] * period)
    for n in watched(range(period, len(moments), period), "sizes"):
        found[n], minus = rest[0], rest[0] * -1
        rest = ring.tidy([x + ring.times(minus, y) for x, y in zip(rest[1:], power[1:])])
        power = ring.convolved(power[: len(rest)], step)
    return found
