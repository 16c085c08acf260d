"""Orders the partitions of a family that restricts its block sizes, one block at a time.

The next block is that of the least point left. It is given by its size, and then by its other
points, as a combination in colexicographic order. Its rank is a digit in mixed radix.
"""

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property, partial
from math import comb
from typing import Any, NamedTuple, Protocol

from .._elements.partition import SetPartition
from .._kernels.arcs import ArcTable
from .._kernels.block_cursor import BlockCursor
from .._kernels.combinations import falling_combination
from .._kernels.states import Numbering
from .._routes.parent_base import Listing
from .._support import costs


class NextBlock(NamedTuple):
    """A size for the next block, what is then left to do, and in how many ways that can be done."""

    size: int
    rest: Any
    ways: int


class Blocks(Protocol):
    """What the listing needs of a family. ``_whole`` is what there is to do at the start."""

    _n: int

    def cardinality(self) -> int: ...

    @property
    def _whole(self) -> Hashable: ...

    def _next_blocks(self, rest: Any) -> Iterable[NextBlock]:
        """Yield the sizes that can come next, rising."""


class BlockListing(Listing):
    """The order of a family by blocks. It needs no walk."""

    def __init__(self, family: Blocks) -> None:
        self.family = family

    @cached_property
    def _blocks(self) -> Blocks:
        costs.mixed_radix(self.family._n, self.family.cardinality().bit_length()).check(self.family)
        return self.family

    def rank(self, element: SetPartition) -> int:
        blocks = self._blocks
        rank, rest, points = 0, blocks._whole, list(range(1, element.size() + 1))
        for _, *others in element._sorted_blocks():
            del points[0]
            for size, following, ways in blocks._next_blocks(rest):
                if size == len(others) + 1:
                    rest = following
                    break
                rank += comb(len(points), size - 1) * ways
            places = [bisect_left(points, point) for point in others]
            rank += ways * sum(map(comb, places, range(1, size)))
            for place in reversed(places):
                del points[place]
        return rank

    def unrank(self, rank: int) -> ArcTable:
        return _unrank(self._blocks, self.family._n, rank)

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        tasks = Numbering()
        tasks.number(self.family._whole)
        next_size = partial(_next_size, self.family, tasks)
        return BlockCursor(self.unrank(start), next_size, SetPartition, parent)

    def last(self) -> ArcTable:
        return self.unrank(self.family.cardinality() - 1)


def _next_size(blocks: Blocks, tasks: Numbering, task: int, least: int) -> tuple[int, int] | None:
    for size, rest, _ in blocks._next_blocks(tasks.things[task]):
        if size >= least:
            return size, tasks.number(rest)
    return None


def _unrank(blocks: Blocks, n: int, rank: int) -> ArcTable:
    right, rest, points = [0] * (n + 1), blocks._whole, list(range(1, n + 1))
    while points:
        least = points.pop(0)
        for size, following, ways in blocks._next_blocks(rest):
            if rank < (with_this_size := comb(len(points), size - 1) * ways):
                rest = following
                break
            rank -= with_this_size
        digit, rank = divmod(rank, ways)
        later = 0
        for place in falling_combination(digit, size - 1, len(points)):
            point = points.pop(place)
            right[point], later = later, point
        right[least] = later
    return tuple(right)
