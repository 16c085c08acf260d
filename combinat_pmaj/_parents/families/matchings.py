"""The perfect and the partial matchings, each with a direct count and a direct sampler."""

import random
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from math import comb, log
from typing import Any

from ..._elements.partition import SetPartition
from ..._kernels import arcs
from ..._kernels.arcs import ArcTable
from ..._support import costs
from ..._support.limits import check
from ..._walk.problem import CLOSER, OPENER, SINGLETON, Paths
from .block_sizes import list_of_counts
from .family import Family, odd_block
from .log_concave import LogConcave, factorials


def _random_arcs(n: int, count: int, generator: random.Random) -> ArcTable:
    points = list(range(1, n + 1))
    generator.shuffle(points)
    pairs = islice(zip(points[::2], points[1::2]), count)
    return arcs.from_arcs(n, ((i, j) if i < j else (j, i) for i, j in pairs))


class PerfectMatchings(Family):
    """The partitions of {1, ..., n} into blocks of two. As in Sage, n counts points.

    There are (n - 1)(n - 3)...1 of them if n is even, and none if n is odd.

    >>> PerfectMatchings(6).cardinality(), PerfectMatchings(5).cardinality()
    (15, 0)

    They are counted and sampled without listing them, and 10^5 points are within reach.
    """

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self._n, {OPENER, CLOSER})

    def _first(self) -> ArcTable:
        half = self._n // 2
        return (0, *range(self._n, half, -1), *[0] * half)  # all the arcs nest

    def _doublings(self) -> int:
        return self._n // 2 - 1

    def is_empty(self) -> bool:
        return self._n % 2 == 1

    def _flaw(self, element: SetPartition) -> str | None:
        return odd_block(element, (2,))

    @cached_property
    def _cardinality(self) -> int:
        from gmpy2 import double_fac

        if self.is_empty():
            return 0
        check("points", self._n, self)
        return int(double_fac(max(self._n - 1, 0)))

    def _cardinality_by_size(self) -> list[int]:
        return list_of_counts(self, self._n, None, [2])

    def _sample(self, generator: random.Random) -> ArcTable:
        return _random_arcs(self._n, self._n // 2, generator)


class PartialMatchings(Family):
    """The partitions of {1, ..., n} into blocks of one or two.

    They correspond to the involutions of {1, ..., n}.

    >>> PartialMatchings(3).list()
    [{{1}, {2}, {3}}, {{1}, {2, 3}}, {{1, 3}, {2}}, {{1, 2}, {3}}]

    They are counted by a sum of about n/2 terms, one for each number of arcs.
    """

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self._n, {SINGLETON, OPENER, CLOSER})

    def _first(self) -> ArcTable:
        return (0,) * (self._n + 1)

    def _doublings(self) -> int:
        return self._n // 2

    def is_empty(self) -> bool:
        return False

    def _flaw(self, element: SetPartition) -> str | None:
        return odd_block(element, (1, 2))

    def _by_arcs(self) -> Iterator[Any]:
        """Yield the number of elements with 0, 1, 2, ... arcs."""
        from gmpy2 import mpz

        check("points", self._n, self)
        costs.sum_of_products(self._n // 2, self._n).check(self)
        count = mpz(1)
        for m in range(self._n // 2 + 1):
            yield count
            free = self._n - 2 * m
            count = count * (free * (free - 1) // 2) // (m + 1)

    @cached_property
    def _cardinality(self) -> int:
        return int(sum(self._by_arcs()))

    def _cardinality_by_size(self) -> list[int]:
        return list_of_counts(self, self._n, None, [1, 2])

    def _sample(self, generator: random.Random) -> ArcTable:
        return _random_arcs(self._n, self._arcs.draw(generator), generator)

    @cached_property
    def _arcs(self) -> LogConcave:
        """The sampler of the number m of arcs. Each m has n! / (m! 2^m (n - 2m)!) elements."""
        n = self._n

        def ratio(m: int, mode: int) -> tuple[Any, Any]:
            (a, b), (c, d) = factorials(mode, m), factorials(n - 2 * mode, n - 2 * m)
            return a * c << max(mode - m, 0), b * d << max(m - mode, 0)

        return LogConcave(range(n // 2 + 1), ratio, lambda m: log(comb(n - 2 * m, 2) / (m + 1)))
