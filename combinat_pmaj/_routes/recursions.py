"""The routes that count block by block, with the recursions of ``_recursions/``.

A recursion does one thing: it sums a weight in a ring. This file does the rest, once for all of
them. ``translated`` turns the statistics and conditions of a question into rules on blocks, one for
each term. ``BlockSums`` runs the recursion, and reads the answer from its sums.

A maximum is no sum, but a bound on it is a weight: a block past the bound has the factor 0. So the
partitions with a given maximum are the difference of two sums.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, groupby, product
from math import prod
from operator import mul
from typing import Any

from .._patterns.synonyms import is_crossing
from .._recursions.intervals import ByIntervals
from .._recursions.problem import Amounts, BlockProblem, Recursion, TooLong, allowed_by
from .._recursions.sets import BySets
from .._recursions.sizes import ByGaps, ByShapes, BySizes, number_of_shapes, shapes_of
from .._recursions.symmetric import FixedByGaps, FixedBySets, FixedBySizes
from .._statistics.conditions import Condition
from .._statistics.statistic import NAMED, Statistic
from .._statistics.terms import ScanTerm, Term
from .._support import costs
from .._support.checks import listed
from .._support.moments import Moment
from .._support.watch import watched
from .._walk.graph import Variable, Vector
from .._walk.problem import Level, top_of
from .question import Counting, Plan, Question
from .ring_sums import Workload, cost_of, ring_sum_for

RECURSIONS: list[type[Recursion]] = [
    BySizes,
    ByGaps,
    ByShapes,
    ByIntervals,
    BySets,
    FixedBySizes,
    FixedByGaps,
    FixedBySets,
]

_NONCROSSING = {"crossings": range(1), "genus": range(1), "max_crossing": range(2)}
# The size of a walk with tags shows only by trial, and the trial is lost if the walk loses. So
# once a recursion has a plan, such a walk is tried for only a twelfth of that plan's work.
HEAD_START = 12
_SOON_CALLED = 3 * 10**6  # calls of the rules; they take a few seconds
_MOST_CODED = 1000  # points; the digits of a code are worked out beforehand
[NO_RULE] = [term.on_blocks() for term in Statistic.of_block_sizes(lambda size: 0)._terms]


def says_noncrossing(condition: Condition) -> bool:
    """Tell whether a condition says just that no two arcs cross, in one of its spellings."""
    term, level = condition.statistic._only_term(), condition.level
    if term is None or not isinstance(level, range):
        return False
    if term.known_as:
        return _NONCROSSING.get(term.known_as) == range(max(level.start, 0), level.stop)
    return condition.is_avoidance() and is_crossing(term.template)


def has_tags(question: Question) -> bool:
    """Tell whether a walk would have to tell the open arcs apart, if it could count at all."""
    levels = [c.statistic for c in question.conditions if not says_noncrossing(c)]
    terms = [term for statistic in [*question.asked, *levels] for term in statistic._terms]
    in_family = any(condition.futures for condition in question.paths.conditions)
    return in_family or not all(isinstance(term, ScanTerm) for term in terms)


class Translation:
    """The statistics of a question, as sums of rules on blocks.

    There is one of the ``variables`` for each statistic, and one of the ``rules`` for each of the
    distinct ``terms``. ``rows`` has the coefficient of each term in each variable.

    A recursion that never sees a whole shape keeps its *code* as a last variable: the numbers of
    blocks of each size, as the digits of one integer. The rules on the shape are paid at the end.
    """

    def __init__(self, question: Question, conditions: Sequence[Condition], code: bool) -> None:
        self.levels = [Condition(statistic, None) for statistic in question.asked]
        for condition in conditions:
            if (free := condition._replace(level=None)) in self.levels:
                self.levels[self.levels.index(free)] = condition
            else:
                self.levels.append(condition)
        n, self.is_coded = question.paths.n, code
        if code:
            self._digits = [0, *accumulate([n // size + 1 for size in range(1, n)], mul, initial=1)]
            self.levels.append(Condition(Statistic.of_block_sizes(self._digits.__getitem__), None))
        self.terms = list(dict.fromkeys(term for s, _ in self.levels for term in s._terms))
        self.rows = [[s._terms.get(term, 0) for term in self.terms] for s, _ in self.levels]
        self.variables = [
            Variable(level, d < len(question.asked), statistic._constant)
            for d, (statistic, level) in enumerate(self.levels)
        ]
        self.rules = [term.on_blocks() for term in self.terms]
        for k, level in enumerate(map(self.only_level, self.terms)):
            if level:
                self.rules[k] = self.rules[k]._replace(most=max(top_of(level), 0))

    def of(self, amounts: Amounts) -> Vector:
        """Return what some amounts of the terms add to each variable."""
        return tuple([sum(map(mul, row, amounts)) for row in self.rows])

    def only_level(self, term: Term) -> Level | None:
        """Return the level of a maximum, if nothing else depends on its value."""
        [(variable, (statistic, level)), *others] = [
            pair for pair in zip(self.variables, self.levels) if term in pair[1].statistic._terms
        ]
        is_alone = term.peak and statistic._only_term() and not (others or variable.asked)
        return level if is_alone else None

    def by_code(self, problem: BlockProblem) -> dict[int, Amounts]:
        """Return the amounts of the rules on the shape, for each code that is allowed."""
        found = {}
        for n in problem.wanted():
            for shape, _ in watched(shapes_of(problem.allowed._replace(n=n)), "shapes"):
                amounts = tuple([r.of_shape(shape) if r.of_shape else 0 for r in self.rules])
                if all(amount <= rule.most for amount, rule in zip(amounts, self.rules)):
                    found[sum(map(self._digits.__getitem__, shape))] = amounts
        return found


def translated(cls: type[Recursion], question: Question) -> tuple[Translation, BlockProblem] | None:
    """Put a question into the terms of one recursion, or return None if that does not fit."""
    allowed = allowed_by(question.paths)
    symmetries = [c.symmetry() for c in question.conditions if c.level is None]
    if allowed is None or None in symmetries or len(symmetries) != cls.is_symmetric:
        return None
    if cls.is_beaten_by_plain_walk and not has_tags(question):
        return None
    levels = [c for c in question.conditions if not (c.level is None or says_noncrossing(c))]
    noncrossing = any(map(says_noncrossing, question.conditions))
    plain = Translation(question, levels, code=False)
    problem = BlockProblem(
        question.subject, allowed, plain.rules, question.every_size, noncrossing, *symmetries
    )
    has_shape = any(rule.of_shape for rule in plain.rules)
    if cls.knows_family and (cls.sees_shape or not has_shape):
        return (plain, problem) if cls.fits(problem) else None

    # What the recursion cannot see becomes a variable: the code of the shape, or else the blocks.
    code = has_shape or allowed.shape is not None
    if code and (problem.needs_only_shape() or allowed.n > _MOST_CODED):
        return None
    if allowed.k is not None and not code:
        levels.append(Condition(NAMED["blocks"], range(allowed.k, allowed.k + 1)))
    found = Translation(question, levels, code)
    problem = problem._replace(rules=[NO_RULE if r.of_shape else r for r in found.rules])
    return (found, problem) if cls.fits(problem) else None


def by_recursion(cls: type[Recursion], question: Question, budget: float) -> Plan[Any] | None:
    """Plan a question by one recursion, if that fits."""
    if (found := translated(cls, question)) is None:
        return None
    translation, problem = found
    try:
        recursion = cls(problem, budget / costs.STEP)
    except TooLong:
        return None
    plan = plan_of(recursion, translation, question, budget)
    return plan and plan._replace(head_start=HEAD_START if has_tags(question) else 1)


def plan_of(
    recursion: Recursion, translation: Translation, question: Question, budget: float
) -> Plan[Any] | None:
    """Price a recursion that has been set up, and plan it if it is within the budget.

    The exact cost needs the value of every rule on every piece. If that takes many calls, the plan
    is priced roughly, and is checked again as it runs.
    """
    names = listed(statistic.name for statistic in question.statistics())
    because = recursion.why_large or f"of the values of {names}"

    @cache
    def sums() -> tuple[BlockSums, costs.Cost]:
        made = BlockSums(question, translation, recursion)
        (cost := made.cost(recursion.held)).check(question.subject, because=because)
        return made, cost

    shapes = number_of_shapes(recursion.problem) if translation.is_coded else 0
    if calls := recursion.calls + shapes:
        terms = min(_rough_terms(question, translation) * max(shapes, 1), recursion.most_terms)
        if isinstance(question.wanted, Moment):
            terms *= len(question.wanted.powers()) ** 2
        cost = costs.rough_recursion(calls, recursion.products, recursion.held, int(terms))
    else:
        cost = sums()[1]
    if cost.work >= budget:
        return None
    # The rules may reject most of the pieces. So where they are soon called, nothing is refused
    # on a rough price.
    if calls > _SOON_CALLED:
        cost.check(question.subject, because=because)

    def describe() -> str:
        return f"By a recursion on blocks. For {names}, {recursion.describe()}."

    return Plan(cost, lambda: sums()[0].run(), describe, is_rough=calls > 0)


def _rough_terms(question: Question, translation: Translation) -> int:
    """Guess the number of terms of a sum, with no rule called."""
    n, counts = question.paths.n, isinstance(question.wanted, Counting)
    kept = [v.level for v in translation.variables if v.level or (v.asked and counts)]
    return prod([min(abs(top_of(level)), n) + 1 if level else n + 1 for level in kept])


class BlockSums:
    """The sums of one recursion that answer a question.

    There is one sum for each way to bound the maxima among the terms, and so just one if there is
    no maximum. A *piece* is what the recursion weighs at once, such as a block.
    """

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
        self.ring_sum = ring_sum_for(question, translation.variables, falls, moves)
        if translation.is_coded:
            self.ring_sum.by_last = {code: translation.of(a) for code, a in by_code.items()}

    def _find_summed(self, amounts: Amounts) -> Vector:
        """Return what a piece adds to the variables, apart from the maxima."""
        summed = [0 if k in self._bounds else amount for k, amount in enumerate(amounts)]
        return self._translation.of(tuple(summed))

    def _find_weights(self, amounts: Amounts) -> list[Any]:
        """Return the weight of a piece in each sum, or no weights if it counts in none."""
        weight, zero = self.ring_sum.weight(self._summed(amounts)), self.ring_sum.ring.zero
        tests = ([amounts[k] <= bound for bound in bounds] for k, bounds in self._bounds.items())
        return [] if weight is None else [weight if all(x) else zero for x in product(*tests)]

    def joined(self, before: Amounts, more: Amounts) -> Amounts:
        """Return the amounts of two pieces together."""
        return tuple([r.join(a, b, 1) for r, a, b in zip(self._translation.rules, before, more)])

    def answer(self, sums: Sequence[Any], before: Amounts) -> Any:
        """Return what the question wants, from the sums for one size.

        ``before`` has the amounts of the pieces that a sampler has drawn already.
        """
        # Take differences along each maximum in turn, so that "at most" becomes "exactly".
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
        return self.ring_sum.answer(parts)

    def run(self) -> list[Any]:
        """Return the answer for each size."""
        sums = self.recursion.sums(self.ring_sum.ring, self.weights, self._count)
        return [self.answer(each, self.nothing) for each in sums]

    def cost(self, held: int) -> costs.Cost:
        """Estimate the cost of the recursion, if each sum holds so many values at once."""
        recursion, n = self.recursion, self.recursion.problem.allowed.n
        pieces = {(self._summed(amounts), points) for amounts, points in self._pieces}

        def greatest(f: Callable[[Vector], int]) -> int:
            rates = [n * f(amounts) // points for amounts, points in pieces if points]
            return max([0, *rates]) + max([0, *[f(a) for a, points in pieces if not points]])

        workload = Workload(
            n, recursion.products * (self._count + 1) // 2, held * self._count,
            {amounts for amounts, _ in pieces}, greatest,
            *recursion.bits(), recursion.most_terms,
        )  # fmt: skip
        return cost_of(self.ring_sum, workload)


def _bounds(amounts: set[int], level: Level | None) -> list[int]:
    """Return the values of a maximum. Of neighbours that a level treats alike, keep the last."""
    values = sorted(amount for amount in amounts if amount >= 0)
    return [max(run) for _, run in groupby(values, level.__contains__)] if level else values
