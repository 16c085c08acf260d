"""All the partitions of [n], or those with k blocks, with a direct count and a direct sampler."""

import random
import sys
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from math import expm1, isqrt, log1p
from typing import Any

from ..._elements.partition import SetPartition
from ..._kernels import arcs
from ..._kernels.arcs import ArcTable
from ..._support import costs
from ..._support.limits import check
from ..._support.watch import watched
from ..._walk.automata import Automaton, BlockCount
from ..._walk.problem import ALL_TYPES, Paths, VertexType
from .family import Family
from .log_concave import LogConcave, factorials


def paths_with_blocks(
    n: int, k: int | None, types: Iterable[VertexType], *more: Automaton
) -> Paths:
    """Return the paths that have k blocks, or any number if k is None, and meet ``more``."""
    if k is None:
        return Paths(n, types, more)
    return Paths(n, types, [BlockCount(k), *more], tallest=max(min(k, n - k), 0))


class AnySizes(Family):
    """All partitions, or those with k blocks."""

    _called = "SetPartitions"

    def __init__(self, n: int, k: int | None) -> None:
        super().__init__(n)
        self.k = k

    def _arguments(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self._n,) if self.k is None else (self._n, self.k), {}

    def is_empty(self) -> bool:
        return self.k is not None and not min(self._n, 1) <= self.k <= self._n

    def _flaw(self, element: SetPartition) -> str | None:
        return None if self.k is None or self.k == len(element) else f"it has {len(element)} blocks"

    @cached_property
    def _paths(self) -> Paths:
        return paths_with_blocks(self._n, self.k, ALL_TYPES)

    def _first(self) -> ArcTable:
        k = self._n if self.k is None else self.k
        return (*[0] * k, *range(k + 1, self._n + 1), 0)  # singletons, and then one block

    def _doublings(self) -> int:
        # Once two blocks have started, each of the other points has a choice.
        return self._n - 2 if self.k is None else (self.k > 1) * (self._n - self.k)

    @cached_property
    def _cardinality(self) -> int:
        from flint import fmpz

        n, k = self._n, self.k
        if self.is_empty():
            return 0
        check("points", n, self)
        costs.bell_or_stirling(n, k).check(self)
        return int(fmpz.bell_number(n) if k is None else fmpz.stirling_s2(n, k))

    def _cardinality_by_size(self) -> list[int]:
        n, k = self._n, self.k
        check("points", n, self)
        costs.list_of_counts(n, k).check(self)
        costs.triangle(n, k).check(self)
        return _bell_numbers(n) if k is None else _stirling_numbers(n, k)

    @cached_property
    def _urns(self) -> LogConcave:
        """The sampler of the number of urns, by Stam (1983).

        Throw n balls into u urns, where u has a chance in proportion to u^n / u!. The urns that are
        occupied are then the blocks of a uniform partition.
        """
        from gmpy2 import mpz

        n = self._n
        costs.powers(100, n * n.bit_length(), 130).check(self)

        def ratio(u: int, mode: int) -> tuple[Any, Any]:
            above, below = factorials(mode, u)
            return mpz(u) ** n * above, mpz(mode) ** n * below

        return LogConcave(range(1, sys.maxsize), ratio, lambda u: n * log1p(1 / u) - log1p(u))

    def _sample(self, generator: random.Random) -> ArcTable:
        n, k, draw = self._n, self.k, generator.randrange
        if k is None:
            urns = self._urns.draw(generator)
            return arcs.from_colours([draw(urns) for _ in range(n)])
        # The number of tries grows as the standard deviation of the occupied urns.
        costs.Cost(work=costs.TERM // 2 * n * (1 + isqrt(min(k, n - k)))).check(self)
        urns = _urns_to_occupy(n, k)
        while True:  # given that k urns are occupied, all partitions are equally likely
            colours = [draw(urns) for _ in range(n)]
            if len(set(colours)) == k:
                return arcs.from_colours(colours)


def _bell_numbers(n: int) -> list[int]:
    """Return the Bell numbers up to B(n), by Bell's triangle. FLINT gives only one at a time."""
    row, found = [1], [1]
    for _ in watched(range(n), "rows"):
        row = list(accumulate(row, initial=row[-1]))
        found.append(row[0])
    return found


def _stirling_numbers(n: int, k: int) -> list[int]:
    """Return S(m, k) for m = 0..n. The column j holds S(j + d, j) for d = 0..n - k."""
    if k > n:
        return [0] * (n + 1)
    column = [1] + [0] * (n - k)
    for j in watched(range(1, k + 1), "columns"):
        for d in range(1, len(column)):
            column[d] += j * column[d - 1]
    return [0] * k + column


def _urns_to_occupy(n: int, k: int) -> int:
    """Return a number of urns of which n balls occupy about k. It affects the speed alone."""
    if k <= 1:
        return k
    candidates = range(k, 2 * n * n)
    return k + bisect_right(candidates, k - 0.5, key=lambda u: -u * expm1(n * log1p(-1 / u)))
