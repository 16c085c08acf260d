"""The recurrence on the block of the least point, for whatever depends on block sizes alone.

That block has some size s, and its other points can be chosen in C(n - 1, s - 1) ways. What is
left is a partition of n - s points.

>>> from combinat_pmaj._routes.formulas.first_block import rows
>>> def count(terms):
...     return sum(ways * rest for size, ways, rest in terms)
>>> [int(value) for rest, value in rows(6, None, range(1, 7), 1, count)]
[1, 1, 2, 5, 15, 52, 203]
"""

from collections.abc import Callable, Iterator, Sequence
from math import comb
from typing import Any, NamedTuple, TypeVar

from ..._support.progress import Progress

Value = TypeVar("Value")


class Rest(NamedTuple):
    """The points that are left, and the blocks that they must make, or 0 if that is free."""

    points: int
    blocks: int


def _bands(n: int, k: int | None, sizes: Sequence[int]) -> Iterator[tuple[int, range]]:
    """Yield each number of blocks that can be left, with the points that they can have."""
    if sizes and k is None:
        yield 0, range(1, n + 1)
    elif sizes and k is not None and k <= n:
        low, high = sizes[0], sizes[-1]
        for j in range(1, k + 1):
            yield j, range(max(j * low, n - (k - j) * high), min(j * high, n - (k - j) * low) + 1)


def number_of_rows(n: int, k: int | None, sizes: Sequence[int]) -> int:
    """Return how many rests ``rows`` works out."""
    return sum(len(band) for _, band in _bands(n, k, sizes))


def rows(
    n: int,
    k: int | None,
    sizes: Sequence[int],
    empty: Value,
    total: Callable[[list[tuple[int, Any, Value]]], Value],
    progress: bool | None = None,
) -> Iterator[tuple[Rest, Value]]:
    """Yield each rest that has a partition into the rising sizes, with its value.

    ``total`` makes a value of its terms: for each size of the first block, that size, the ways to
    choose the block, and the value of what is left.
    """
    from gmpy2 import mpz

    yield Rest(0, 0), empty
    values = {0: empty}  # by points
    with Progress(progress, number_of_rows(n, k, sizes), "row") as bar:
        for blocks, band in _bands(n, k, sizes):
            fewer, values = values, values if k is None else {}
            for points in band:
                terms, last, ways = [], 1, mpz(1)
                for size in sizes:
                    if size > points:
                        break
                    ways, last = _next_binomial(ways, points - 1, last - 1, size - 1), size
                    if points - size in fewer:
                        terms.append((size, ways, fewer[points - size]))
                if terms:
                    values[points] = total(terms)
                    yield Rest(points, blocks), values[points]
                bar.advance(1)


def _next_binomial(binomial: Any, m: int, known: int, wanted: int) -> Any:
    """Return C(m, wanted), given C(m, known)."""
    return binomial * (m - known) // wanted if wanted == known + 1 else comb(m, wanted)
