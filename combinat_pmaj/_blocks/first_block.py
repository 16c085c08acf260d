"""The recurrence on the block of the least point, for whatever depends on block sizes alone.

That block has some size s, and its other points can be chosen in C(n - 1, s - 1) ways. What is
left is a partition of n - s points.

>>> from combinat_pmaj._blocks.first_block import rows
>>> def count(points, terms):
...     return sum(ways * rest for ways, rest in terms.values())
>>> [int(value) for rest, value in rows(6, None, range(1, 7), 1, count)]
[1, 1, 2, 5, 15, 52, 203]
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from .._support.watch import Watch

Value = TypeVar("Value")


class Rest(NamedTuple):
    """The points that are left, and the blocks that they must make, or 0 if that is free."""

    points: int
    blocks: int


def _bands(
    n: int, k: int | None, sizes: Sequence[int], every_size: bool
) -> Iterator[tuple[int, range]]:
    """Yield each number of blocks that can be left, with the points that they can have."""
    if sizes and k is None:
        yield 0, range(1, n + 1)
    elif sizes and k is not None and k <= n:
        low, high = sizes[0], sizes[-1]
        for j in range(1, k + 1):
            fewest = j * low if every_size else max(j * low, n - (k - j) * high)
            yield j, range(fewest, min(j * high, n - (k - j) * low) + 1)


def number_of_rows(n: int, k: int | None, sizes: Sequence[int], every_size: bool = False) -> int:
    """Return how many rests ``rows`` works out."""
    return sum(len(band) for _, band in _bands(n, k, sizes, every_size))


def rows(
    n: int,
    k: int | None,
    sizes: Sequence[int],
    empty: Value,
    total: Callable[[int, dict[int, tuple[Any, Value]]], Value],
    every_size: bool = False,
) -> Iterator[tuple[Rest, Value]]:
    """Yield each rest that has a partition into the rising sizes, with its value.

    ``total`` makes the value for so many points from its terms. For each size of the first
    block, they have the ways to choose the block, and the value of what is left.
    """
    yield Rest(0, 0), empty
    values = {0: empty}  # by points
    with Watch("rows", number_of_rows(n, k, sizes, every_size)) as watch:
        for blocks, band in _bands(n, k, sizes, every_size):
            fewer, values = values, values if k is None else {}
            for points in band:
                choices = sizes_with_ways(points, sizes, most=points)
                terms = {s: (ways, fewer[points - s]) for s, ways in choices if points - s in fewer}
                if terms:
                    values[points] = total(points, terms)
                    yield Rest(points, blocks), values[points]
                fewer.pop(points - sizes[-1], None)  # no later row looks so far back
                watch.advance()


def sizes_with_ways(points: int, sizes: Sequence[int], most: int) -> Iterator[tuple[int, Any]]:
    """Yield each of the rising sizes up to ``most``, with the ways to choose the first block."""
    from gmpy2 import comb

    last, ways = 1, comb(0, 0)
    for size in sizes:
        if size > most:
            return
        ways = ways * (points - last) // last if size == last + 1 else comb(points - 1, size - 1)
        last = size
        yield size, ways
