"""The families: set partitions, and perfect and partial matchings.

Each has a direct count and a direct sampler, for sizes at which the walk's table is too large.
"""

import random
import weakref
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any, SupportsIndex

from .._elements.partition import SetPartition
from .._kernels import arcs
from .._kernels.arcs import Right
from .._support import costs
from .._support.checks import is_collection, natural, quote
from .._support.limits import check
from .._walk.paths import CLOSER, OPENER, SINGLETON, Paths
from .family import Family
from .kinds import AnySizes, Kind, odd_block, pick


class SetPartitions(Family):
    """The partitions of [n]: all of them, those with k blocks, or those of one shape.

    A shape is given in place of k, as the list of the block sizes in any order.
    ``block_sizes`` is a set or range in which the size of every block must lie. A shape or a set
    of sizes is no union of classes, so a bijection such as :meth:`~SetPartition.foata` can leave
    it, and its order may change between releases.

    >>> SetPartitions(4).cardinality(), SetPartitions(4, 2).cardinality()
    (15, 7)
    >>> SetPartitions(7, [3, 2, 2]).cardinality()
    105
    >>> SetPartitions(4, block_sizes=range(2, 5)).list()
    [{{1, 2}, {3, 4}}, {{1, 3}, {2, 4}}, {{1, 4}, {2, 3}}, {{1, 2, 3, 4}}]
    """

    def __init__(
        self,
        n: SupportsIndex,
        k: SupportsIndex | Iterable[SupportsIndex] | None = None,
        *,
        block_sizes: Iterable[SupportsIndex] | None = None,
    ) -> None:
        super().__init__(n)
        self._kind = _kind_of(weakref.proxy(self), self._n, k, block_sizes)
        self._listing_type = self._kind.listing_type

    def is_empty(self) -> bool:
        return self._kind.is_empty()

    def _arguments(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return self._kind.arguments()

    def _at_size(self, n: int) -> Family:
        if not self._kind.has_other_sizes:
            raise TypeError(f"{self} has no other sizes, since its shape fixes n; use block_sizes")
        return super()._at_size(n)

    def _flaw(self, element: SetPartition) -> str | None:
        return self._kind.flaw(element)

    @cached_property
    def _paths(self) -> Paths:
        return self._kind.paths()

    @cached_property
    def _cardinality(self) -> int:
        return self._kind.count()

    def _sample(self, generator: random.Random) -> Right:
        return self._kind.sample(generator)

    def _first(self) -> Right | None:
        return self._kind.first()

    def _doublings(self) -> int:
        return self._kind.doublings()


def _kind_of(family: Any, n: int, k: Any, block_sizes: Any) -> Kind:
    if k is None and block_sizes is None:
        return AnySizes(family, n, None)
    from .sized import OfShape, OfSizes

    if is_collection(k):
        if block_sizes is not None:
            raise ValueError(
                f"give the shape {quote(k)} or block_sizes={quote(block_sizes)}, but not both"
            )
        return OfShape(family, n, k)
    k = None if k is None else natural(k, "k")
    return AnySizes(family, n, k) if block_sizes is None else OfSizes(family, n, k, block_sizes)


def _random_arcs(n: int, count: int, generator: random.Random) -> Right:
    points = list(range(1, n + 1))
    generator.shuffle(points)
    pairs = islice(zip(points[::2], points[1::2]), count)
    return arcs.from_arcs(n, ((i, j) if i < j else (j, i) for i, j in pairs))


class PerfectMatchings(Family):
    """The partitions of [n] into blocks of two. As in Sage, n counts points.

    >>> PerfectMatchings(6).cardinality(), PerfectMatchings(5).cardinality()
    (15, 0)
    """

    @cached_property
    def _paths(self) -> Paths:
        return Paths(self._n, {OPENER, CLOSER})

    def _first(self) -> Right:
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

    def _first(self) -> Right:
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

    def _sample(self, generator: random.Random) -> Right:
        count = pick(self._by_arcs(), generator.randrange(self.cardinality()))
        return _random_arcs(self._n, count, generator)
