"""All partitions, those with k blocks, and perfect and partial matchings.

Each has a direct count and a direct sampler, for sizes at which the walk's table is too large.
"""

import random
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, islice
from math import comb, expm1, log1p
from typing import Any

from .. import _costs as costs
from .._checks import natural, quote
from .._elements.partition import SetPartition
from .._kernels import arcs
from .._kernels.arcs import Right
from .._limits import check
from .._progress import Progress
from .._walk.automata import BlockCount
from .._walk.paths import CLOSER, OPENER, SINGLETON, Paths
from .family import Family


def _check_count(family: Family, cost: costs.Cost) -> None:
    check("points", family._n, family)
    cost.check(family)


class SetPartitions(Family):
    """The partitions of [n], or those with k blocks.

    >>> SetPartitions(4).cardinality(), SetPartitions(4, 2).cardinality()
    (15, 7)
    """

    def __init__(self, n: int, k: int | None = None) -> None:
        super().__init__(n)
        self._k = None if k is None else natural(k, "k")

    def is_empty(self) -> bool:
        return self._k is not None and not min(self._n, 1) <= self._k <= self._n

    def _doublings(self) -> int:
        # With two blocks to choose from, each of the other points has a choice.
        return self._n - 2 if self._k is None else (self._k > 1) * (self._n - self._k)

    def _key(self) -> tuple[Any, ...]:
        return (self._n,) if self._k is None else (self._n, self._k)

    def _flaw(self, element: SetPartition) -> str | None:
        return (
            None if self._k is None or self._k == len(element) else f"it has {len(element)} blocks"
        )

    @cached_property
    def _paths(self) -> Paths:
        n, k = self._n, self._k
        return (
            Paths(n) if k is None else Paths(n, conditions=[BlockCount(k)], tallest=min(k, n - k))
        )

    @cached_property
    def _cardinality(self) -> int:
        from gmpy2 import fac, mpz

        n, k = self._n, self._k
        if self.is_empty():
            return 0
        if k is None:
            return int(self._urn_total // fac(n))
        if (n - k) ** 2 < k:
            _check_count(self, costs.sum_of_products(n - k, n))
            return _few_arcs(n, n - k)
        _check_count(self, costs.sum_of_powers(k, n))
        total, binomial = mpz(0), mpz(1)
        with Progress(None, k + 1, "term") as bar:
            for j in range(k + 1):  # surjections, by inclusion and exclusion
                total = binomial * mpz(j) ** n - total
                binomial = binomial * (k - j) // (j + 1)
                bar.advance(1)
        return int(total // fac(k))

    def _urn_weights(self) -> Iterator[Any]:
        """Yield u^n times the number of permutations of [n] with u fixed points, for u = 0..n.

        This is Dobinski's formula made finite. The number u of fixed points has the factorial
        moments 1 up to order n, so n balls in u urns give each partition the total weight n!.
        """
        from gmpy2 import mpz

        n = self._n
        _check_count(self, costs.sum_of_powers(n, n))
        permutations = binomial = mpz(1)
        for m in range(1, n + 1):  # the derangements
            permutations = m * permutations + (-1) ** m
        for u in range(n + 1):
            yield permutations * mpz(u) ** n
            permutations = (permutations - (-1) ** (n - u) * binomial) // (u + 1)
            binomial = binomial * (n - u) // (u + 1)

    @cached_property
    def _urn_total(self) -> int:
        total = 0
        with Progress(None, self._n + 1, "term") as bar:
            for weight in self._urn_weights():
                total += weight
                bar.advance(1)
        return int(total)

    @cached_property
    def _urn_bounds(self) -> list[int]:
        """The running sums of the weights, if they are few enough to keep."""
        return [int(s) for s in accumulate(self._urn_weights())] if self._n <= 2000 else []

    def _sample(self, generator: random.Random) -> Right:
        n, k, draw = self._n, self._k, generator.randrange
        if k is None:
            ticket = draw(self._urn_total)
            bounds = self._urn_bounds
            urns = bisect_right(bounds, ticket) if bounds else _pick(self._urn_weights(), ticket)
            return arcs.from_colours([draw(urns) for _ in range(n)])
        costs.sample_with_k_blocks(n, k).check(self)
        urns = _urns_to_occupy(n, k)
        while True:  # given that k urns are occupied, all partitions are equally likely
            colours = [draw(urns) for _ in range(n)]
            if len(set(colours)) == k:
                return arcs.from_colours(colours)


def _few_arcs(n: int, d: int) -> int:
    """Return the Stirling number S(n, n - d), from the second-order Eulerian numbers of order d."""
    row = [1]
    for m in range(2, d + 1):
        pairs = enumerate(zip([*row, 0], [0, *row]))
        row = [(j + 1) * same + (2 * m - 1 - j) * lower for j, (same, lower) in pairs]
    return sum(count * comb(n + d - 1 - j, 2 * d) for j, count in enumerate(row))


def _urns_to_occupy(n: int, k: int) -> int:
    """Return a number of urns of which n balls occupy about k. It affects the speed alone."""
    if k <= 1:
        return k
    candidates = range(k, 2 * n * n)
    return k + bisect_right(candidates, k - 0.5, key=lambda u: -u * expm1(n * log1p(-1 / u)))


def _pick(weights: Iterator[Any], ticket: int) -> int:
    return next(index for index, bound in enumerate(accumulate(weights)) if ticket < bound)


def _random_arcs(n: int, count: int, generator: random.Random) -> Right:
    points = list(range(1, n + 1))
    generator.shuffle(points)
    pairs = islice(zip(points[::2], points[1::2]), count)
    return arcs.from_arcs(n, ((i, j) if i < j else (j, i) for i, j in pairs))


def _odd_block(element: SetPartition, sizes: tuple[int, ...]) -> str | None:
    block = next((b for b in element._sorted_blocks() if len(b) not in sizes), None)
    return None if block is None else f"it has the block {quote(set(block))}"


class PerfectMatchings(Family):
    """The partitions of [n] into blocks of two. As in Sage, n counts points.

    >>> PerfectMatchings(6).cardinality(), PerfectMatchings(5).cardinality()
    (15, 0)
    """

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self._n, {OPENER, CLOSER})

    def _doublings(self) -> int:
        return self._n // 2 - 1

    def is_empty(self) -> bool:
        return self._n % 2 == 1

    def _flaw(self, element: SetPartition) -> str | None:
        return _odd_block(element, (2,))

    @cached_property
    def _cardinality(self) -> int:
        from gmpy2 import double_fac

        if self.is_empty():
            return 0
        check("points", self._n, self)
        return int(double_fac(max(self._n - 1, 0)))

    def _sample(self, generator: random.Random) -> Right:
        return _random_arcs(self._n, self._n // 2, generator)


class PartialMatchings(Family):
    """The partitions of [n] into blocks of one or two.

    >>> PartialMatchings(3).list()
    [{{1}, {2}, {3}}, {{1}, {2, 3}}, {{1, 3}, {2}}, {{1, 2}, {3}}]
    """

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self._n, {SINGLETON, OPENER, CLOSER})

    def _doublings(self) -> int:
        return self._n // 2

    def is_empty(self) -> bool:
        return False

    def _flaw(self, element: SetPartition) -> str | None:
        return _odd_block(element, (1, 2))

    def _by_arcs(self) -> Iterator[Any]:
        """Yield the number of elements with 0, 1, 2, ... arcs."""
        from gmpy2 import mpz

        _check_count(self, costs.sum_of_products(self._n // 2, self._n))
        count = mpz(1)
        for m in range(self._n // 2 + 1):
            yield count
            free = self._n - 2 * m
            count = count * (free * (free - 1) // 2) // (m + 1)

    @cached_property
    def _cardinality(self) -> int:
        return int(sum(self._by_arcs()))

    def _sample(self, generator: random.Random) -> Right:
        count = _pick(self._by_arcs(), generator.randrange(self.cardinality()))
        return _random_arcs(self._n, count, generator)
