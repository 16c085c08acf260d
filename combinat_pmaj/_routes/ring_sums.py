"""Puts any question as the sum of one weight in one ring, and reads the answer from that sum.

A route cuts a partition into pieces, and gives each piece an integer *amount* for each *variable*.
The variables are the asked statistics, and then those that only have a level. A ``RingSum`` turns
the amounts of a piece into an element of its ring:

- A variable that is counted, or that has a level, is *kept*: its amount is an exponent.
- Any other is *paid*: its amount becomes a factor at once. That serves moments and weights.

The end of the file estimates what such a sum will cost, from the ``Workload`` of a route.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise, repeat
from math import comb, gcd, inf, prod
from operator import add
from typing import Any, NamedTuple

from gmpy2 import bincoef, mpz

from .._arithmetic.common_ring import factors_without_residue, ring_of
from .._arithmetic.libraries import Terms
from .._arithmetic.rings import Ring
from .._statistics.weight import Evaluator, Joined
from .._support import costs
from .._support.fraction import Fraction
from .._support.moments import Moment, Powers
from .._walk.graph import Graph, Run, Variable, Vector
from .._walk.problem import top_of
from .._walk.semirings import Extreme, Integers, at_goals, sweep
from .question import Question, Sum

Flags = Sequence[bool]  # for each variable
Parts = Iterable[tuple[Vector, Any]]  # sums in the ring, each with some more amounts
Greatest = Callable[[Callable[[Vector], int]], int]  # bounds the sum of a function over the pieces


class RingSum:
    """The ring and the weights for a distribution, and the base class for the other questions.

    ``falls`` says which variables have negative amounts, and ``moves`` which get any from a piece.
    ``weight(amounts)`` is the weight of a piece, or None for 0. ``tops`` has the greatest exponent
    that matters, for each variable that is kept.
    """

    ring: Ring
    by_last: Mapping[int, Vector] | None = None  # more amounts, for each allowed last variable
    spare_terms = 1  # that each weight has, beside those in the kept variables

    def __init__(
        self, question: Question, variables: Sequence[Variable], falls: Flags, moves: Flags
    ) -> None:
        self._question, self._variables = question, variables
        self.tops = {
            d: inf if level is None or falls[d] else top_of(level) - offset
            for d, (level, asked, offset, _) in enumerate(variables)
            if level is not None or not asked or not self._is_paid(d)
        }
        self._kept = [d for d, top in self.tops.items() if top > 0 and any(moves[d : d + 1])]
        self._paid = [d for d in range(len(variables)) if d not in self.tops]
        self.ring = self._ring([self.tops[d] for d in self._kept])
        self.weight = cache(self._weight)

    def _is_paid(self, variable: int) -> bool:
        return False

    def _ring(self, tops: list[float]) -> Ring:
        return ring_of(self._question.subject, [], tops)

    def _factor(self, variable: int, amount: int) -> Any:
        """Return what a variable pays for an amount that is not 0, or None for 0."""
        raise NotImplementedError

    def bits(self, greatest: Greatest, pieces: Iterable[Vector]) -> tuple[int, int]:
        """Return by about how many bits the weights lengthen a sum, and the most that one has."""
        return 0, 0

    def _weight(self, amounts: Vector) -> Any:
        if any(amounts[d] > max(top, 0) for d, top in self.tops.items()):
            return None
        factors = [self._factor(d, amounts[d]) for d in self._paid if amounts[d]]
        if any(exponents := [amounts[d] for d in self._kept]):
            factors.append(self._monomial(exponents))
        return None if any(x is None for x in factors) else self.ring.product(factors)

    def _monomial(self, exponents: Sequence[int]) -> Any:
        return self.ring.monomial(exponents)

    def _within_levels(self, more: Vector, terms: Terms) -> Iterator[tuple[Vector, Any]]:
        """Yield the terms that meet the levels, after what the variables have not yet paid."""
        columns = dict(zip(self._kept, zip(*terms)))
        totals = [
            map((variable.offset + amount).__add__, columns.get(d) or repeat(0))
            for d, (variable, amount) in enumerate(zip(self._variables, more))
        ]
        rows: Any = zip(zip(*totals) if totals else repeat(()), terms.items())
        if (last := self.by_last) is not None:
            rows = ((tuple(map(add, v, last[v[-1]])), term) for v, term in rows if v[-1] in last)
        levels = [(d, v.level) for d, v in enumerate(self._variables) if v.level is not None]
        return (r for r in rows if all(r[0][d] in k for d, k in levels)) if levels else rows

    def answer(self, parts: Parts) -> Any:
        """Return what the question wants of the total of some sums in the ring.

        Each sum comes with amounts that it has not yet been given.
        """
        counts: dict[Vector, int] = {}
        asked = len(self._question.asked)
        for more, value in parts:
            for totals, (_, count) in self._within_levels(more, self.ring.counts(value)):
                counts[totals[:asked]] = counts.get(totals[:asked], 0) + count
        return counts


class _OfMoment(RingSum):
    """The ring and the weights for a moment.

    The amount a pays (1 + x)^a, cut at the order. The coefficient of x^k in the sum is then the sum
    of C(a, k) over the elements, where a is now the whole statistic.
    """

    def _is_paid(self, variable: int) -> bool:
        return True

    def _ring(self, tops: list[float]) -> Ring:
        assert isinstance(self._question.wanted, Moment)
        self._moment, self._powers = self._question.wanted, self._question.wanted.powers()
        self._orders = [k * (d in self._paid) for d, k in enumerate(self._moment.orders)]
        self.spare_terms = prod(k + 1 for k in self._orders)
        return super()._ring([*tops, *self._orders])

    def _monomial(self, exponents: Sequence[int]) -> Any:
        return self.ring.monomial([*exponents, *[0] * len(self._orders)])

    def _factor(self, variable: int, amount: int) -> Any:
        unit = [0] * len(self._kept) + [d == variable for d in range(len(self._orders))]
        return self.ring.sum(
            self.ring.monomial([k * x for x in unit]) * int(bincoef(amount, k))
            for k in range(self._orders[variable] + 1)
        )

    def bits(self, greatest: Greatest, pieces: Iterable[Vector]) -> tuple[int, int]:
        largest = [greatest(lambda a: abs(a[d])) for d in range(len(self._orders))]  # noqa: B023
        bits = sum([k * x.bit_length() for k, x in zip(self._orders, largest)])
        return bits, bits

    def answer(self, parts: Parts) -> Fraction | None:
        """Turn the sums of binomials into sums of powers, and those into the moment.

        By Newton's series, (v + a)^p is the sum over k of C(a, k) times the k-th difference of v^p.
        """
        sums, differences = Counter[Powers](), cache(_differences)
        for more, value in parts:
            for totals, (exponents, count) in self._within_levels(more, self.ring.counts(value)):
                ks = exponents[len(self._kept) :]
                for power in self._powers:
                    if all(k <= p for k, p in zip(ks, power)):
                        rows = zip(map(differences, totals, power), ks)
                        sums[power] += count * prod([row[k] for row, k in rows])
        size = int(sums[self._powers[0]])
        return self._moment.of_means({p: Fraction(int(sums[p]), size) for p in sums if size})


def _differences(start: int, power: int) -> list[Any]:
    """Return the forward differences of v^power at v = start, of the orders 0..power."""
    row, found = [mpz(start + k) ** power for k in range(power + 1)], []
    while row:
        found.append(row[0])
        row = [b - a for a, b in pairwise(row)]
    return found


class _OfSum(RingSum):
    """The ring and the weights for the sum of a ``Weight``.

    A route may have met factors that no element has, and they must not widen the ring. So too, only
    an element with a negative exponent brings in an inverse. Without one, a power whose exponent
    may fall on the way is kept, and is paid at the end.
    """

    def __init__(
        self, question: Question, variables: Sequence[Variable], falls: Flags, moves: Flags
    ) -> None:
        assert isinstance(question.wanted, Sum)
        self._of, numbered, _ = question.wanted
        self._bases, self._factors = [base for _, base in self._of._parts], numbered.factors
        self._falls = [fall or variable.offset < 0 for fall, variable in zip(falls, variables)]
        existence = question.existence()
        self._inverted = [
            d for d, base in enumerate(self._bases)
            if base and self._falls[d] and existence.has_negative(d)
        ]  # fmt: skip
        seen = [x for x in [*self._factors, *numbered.zeros] if not isinstance(x, Joined)]
        kinds = {k for k in {x.kind for x in seen} if existence.has_factor(k)}
        self._met = dict.fromkeys(factor for factor in seen if factor.kind in kinds)
        for factor in factors_without_residue([*self._met, *filter(None, self._bases)]):
            if not existence.has_factor(factor):
                del self._met[factor]
        self._value, self._height = cache(self._find_value), cache(self._find_height)
        super().__init__(question, variables, falls, moves)

    def _is_paid(self, variable: int) -> bool:
        return not (self._bases[variable] and self._falls[variable]) or variable in self._inverted

    def _ring(self, tops: list[float]) -> Ring:
        self._evaluator = Evaluator(self._of, self._met, self._inverted, tops)
        return self._evaluator.ring

    def _factor(self, variable: int, amount: int) -> Any:
        base = self._bases[variable]
        if base is None:
            return self._value(amount)
        return None if base.is_zero() else self._evaluator.power(variable, amount)

    def _find_value(self, number: int) -> Any:
        """Return the factor that has a number, in the ring, or None for 0."""
        factor = self._factors[number]
        if not isinstance(factor, Joined):
            return self._evaluator.value(factor) if factor in self._met else None
        paid, more = self._value(factor.paid), self._value(factor.more)
        if paid is None or more is None:
            return None
        return self.ring.times(paid, self.ring.power(more, factor.times))

    def _find_height(self, variable: int, amount: int) -> float:
        """Return about the number of bits of what a variable pays for an amount."""
        if not self._bases[variable] and isinstance(factor := self._factors[amount], Joined):
            paid, more = self._height(variable, factor.paid), self._height(variable, factor.more)
            return paid + more * factor.times
        value = self._factor(variable, amount)
        return 0 if value is None else self.ring.height(value)

    def bits(self, greatest: Greatest, pieces: Iterable[Vector]) -> tuple[int, int]:
        def height(amounts: Vector) -> int:
            """Return about the bits of the weight of a piece, with no power worked out."""
            rules = [self._height(d, a) for d, a, base in zip(parts, amounts, bases) if not base]
            powers = [
                int(64 * self._height(d, -1 if a < 0 and d in self._inverted else 1)) * abs(a) // 64
                for d, a, base in zip(parts, amounts, bases)
                if base
            ]
            return int(sum(rules)) + sum(powers)

        parts, bases = range(len(self._bases)), self._bases
        return greatest(height), max(map(height, pieces), default=0)

    def answer(self, parts: Parts) -> Any:
        found = []
        for more, value in parts:
            for totals, (_, coefficient) in self._within_levels(
                more, self.ring.coefficients(value)
            ):
                rest = [(d, a) for d, a in enumerate(totals[: len(self._bases)]) if a]
                if not any(a < 0 and d not in self._inverted for d, a in rest):  # else it is 0
                    factors = [self._factor(d, a) for d, a in rest]
                    if not any(x is None for x in factors):
                        found.append(self.ring.product([coefficient, *factors]))
        return self._evaluator.total(found)


def ring_sum_for(
    question: Question, variables: Sequence[Variable], falls: Flags, moves: Flags
) -> RingSum:
    """Return the ``RingSum`` for a question, whose asked statistics are the first variables."""
    kind = {Moment: _OfMoment, Sum: _OfSum}.get(type(question.wanted), RingSum)
    return kind(question, variables, falls, moves)


class Workload(NamedTuple):
    """What a route does to sum a weight, apart from the ring.

    It makes so many ``products`` and holds so many values, on partitions of n points. ``pieces``
    are all its amounts, and a count has up to ``count_bits`` bits. It multiplies by integers of up
    to ``integer_bits`` bits.
    """

    n: int
    products: int
    held: int
    pieces: Collection[Vector]
    greatest: Greatest
    count_bits: int
    integer_bits: int = 0
    most_terms: float = inf


def workload_of(graph: Graph, has_terms: bool) -> Workload:
    """Return the workload of a walk. With kept variables, a long run costs more."""
    members = [run.members() for run in graph.runs]

    def greatest(f: Callable[[Vector], int]) -> int:
        runs = [Run((max(map(f, each)),), 1, (0,)) for each in members]
        if not any(run.amounts[0] > 0 for run in runs):
            return 0
        layers = sweep(reversed(graph.layers), Extreme(runs, 0))
        return max([0, *[value for _, value in at_goals(graph, layers)]])

    n, counts = len(graph.layers) // 2, sweep(reversed(graph.layers), Integers(graph.runs))
    paths = [count.bit_length() for _, count in at_goals(graph, counts)] if has_terms else []
    lengths = [len(each) // 2 + 1 if has_terms else 1 for each in members]
    products = sum([sum(map(lengths.__getitem__, layer.runs)) for layer in graph.layers])
    held, pieces = max(layer.size for layer in graph.layers), {a for each in members for a in each}
    return Workload(n, products, held, pieces, greatest, max(paths, default=costs.count_bits(n)))


def cost_of(ring_sum: RingSum, workload: Workload) -> costs.Cost:
    """Estimate the cost of a sum, with no weight worked out. The ring checks it as it runs."""
    ring, spans = ring_sum.ring, [_span(workload, d, top) for d, top in ring_sum.tops.items()]
    length = 1
    for k, span in enumerate(sorted([span for span in spans if span > 1], reverse=True), 1):
        length = max(length * span // k, length)  # the exponents fill about a simplex
    length = int(min(length, workload.most_terms, 1 << workload.count_bits)) * ring_sum.spare_terms
    length *= workload.n + 1 if ring.variables else 1
    bits, factor_bits = ring_sum.bits(workload.greatest, workload.pieces)
    largest = max([abs(piece[d]) for piece in workload.pieces for d in ring_sum.tops], default=0)
    # Past a word, each of FLINT's terms holds all exponents at full length, and a sum holds copies.
    bits += 8 * len(ring_sum.tops) * 64 * (largest.bit_length() // 64)
    return costs.sum_in_ring(
        ring.operation,
        ring.term,
        workload.products * ring_sum.spare_terms,
        workload.held,
        length,
        bits + workload.count_bits,
        factor_bits + workload.integer_bits,
    )


def _span(workload: Workload, d: int, top: float) -> int:
    """Return about the number of exponents that a kept variable has."""
    amounts = {piece[d] for piece in workload.pieces} - {0}
    width = min(workload.greatest(lambda a: a[d]), max(top, 0)) + workload.greatest(lambda a: -a[d])
    multisets = comb(workload.n + len(amounts), min(len(amounts), workload.n, 100))
    return min(int(width) // (gcd(*amounts) or 1) + 1, multisets)
