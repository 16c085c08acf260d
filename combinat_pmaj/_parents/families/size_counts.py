"""Counts the partitions of 0, 1, ..., n points whose block sizes lie in a set.

Let A be the sum of x^s / s! over the sizes s. The exponential generating function is exp(A), or
F = A^k / k! for k blocks. Each obeys a recurrence that looks back as far as the largest size.

>>> from combinat_pmaj._parents.families.size_counts import counts
>>> list(map(int, counts(6, None, [1, 2]))), list(map(int, counts(6, 3, [1, 2])))
([1, 1, 2, 4, 10, 26, 76], [0, 0, 0, 1, 6, 15, 15])
"""

from collections.abc import Iterator, Sequence
from itertools import chain, repeat
from typing import Any

from ..._blocks.first_block import rows, sizes_with_ways
from ..._support import costs
from ..._support.limits import check
from ..._support.watch import watched


def counts(n: int, k: int | None, sizes: Sequence[int]) -> Iterator[Any]:
    """Yield the count for each number of points. The sizes must rise."""
    if not sizes:  # only the empty partition is left, and it has no block
        return chain([0 if k else 1], repeat(0, n))
    return _with_any_blocks(n, sizes) if k is None else _with_k_blocks(n, k, sizes)


def list_of_counts(family: object, n: int, k: int | None, sizes: Sequence[int]) -> list[int]:
    """Return them all, or refuse."""
    check("points", n, family)
    costs.list_of_counts(n, k).check(family)
    costs.size_counts(n, k, sizes).check(family)
    return list(map(int, counts(n, k, sizes)))


def total(points: int, terms: dict[int, tuple[Any, int]]) -> int:
    """Add up a row of the recurrence on the first block."""
    return sum([ways * rest for ways, rest in terms.values()])


def _with_any_blocks(n: int, sizes: Sequence[int]) -> Iterator[Any]:
    done = 0
    for rest, count in rows(n, None, sizes, 1, total):
        yield from repeat(0, rest.points - done)
        yield count
        done = rest.points + 1
    yield from repeat(0, n + 1 - done)


def _with_k_blocks(n: int, k: int, sizes: Sequence[int]) -> Iterator[Any]:
    """This is J. C. P. Miller's recurrence for a power of a series.

    The coefficient of x^m / m! in A F' = k A' F says that the sum over the sizes s of
    (C(m, s) - k C(m, s - 1)) f(m + 1 - s) is 0. The least size gives the newest term.
    """
    from gmpy2 import fac

    least, fewest = sizes[0], k * sizes[0]
    yield from repeat(0, min(fewest, n + 1))
    if fewest > n:
        return
    f = {fewest: fac(fewest) // (fac(least) ** k * fac(k))}
    yield f[fewest]
    for points in watched(range(fewest + 1, n + 1), "rows"):
        m = points + least - 1
        (_, lead), *others = [
            (m + 1 - size, ways * (m + 1 - size - k * size) // size)
            for size, ways in sizes_with_ways(m + 1, sizes, most=m + 1 - fewest)
        ]
        f[points] = -sum([factor * f[earlier] for earlier, factor in others]) // lead
        yield f[points]
        f.pop(m + 1 - sizes[-1], None)
