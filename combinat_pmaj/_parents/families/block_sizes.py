"""The partitions whose block sizes lie in a set. They are no union of classes."""

import random
import weakref
from collections import deque
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count
from math import comb
from typing import Any

from ..._blocks.first_block import Rest, number_of_rows, rows
from ..._elements.partition import SetPartition
from ..._kernels import arcs
from ..._kernels.arcs import ArcTable
from ..._support import costs
from ..._support.checks import integer, is_collection, number
from ..._support.containers import members
from ..._support.limits import check
from ..._walk.problem.automata import Automaton
from ..._walk.problem.block_sizes import AllowedSizes
from ..._walk.problem.paths import CLOSER, OPENER, SINGLETON, TRANSIENT, Paths
from ..listings.by_blocks import BlockListing, NextBlock
from . import size_counts
from .any_sizes import paths_with_blocks
from .family import Family, odd_block, pick
from .size_draws import SizeDraws

Sizes = range | tuple[int, ...]  # rising; a range if they are consecutive

_SMALL_TABLE = costs.Cost(work=10**9, memory=10**8)


def positive_sizes(values: Any, what: str) -> list[int]:
    sizes = [integer(value, f"a size in {what}") for value in members(values, what)]
    if min(sizes, default=1) < 1:
        raise ValueError(f"a size in {what} must be at least 1, not {number(min(sizes))}")
    return sizes


def paths_for(n: int, k: int | None, sizes: Sequence[int], condition: Automaton) -> Paths:
    """Return the paths for these rising sizes. The condition is left out where the types say it."""
    largest = sizes[-1] if sizes else 1
    types = [SINGLETON] if 1 in sizes else []
    types += [OPENER, CLOSER] * (largest > 1) + [TRANSIENT] * (largest > 2)
    all_from_two = len(sizes) - (1 in sizes) == n - 1 and isinstance(condition, AllowedSizes)
    conditions = [] if largest <= 2 or all_from_two else [condition]
    return paths_with_blocks(n, k, types, conditions)


def cut_at_random(parts: Sequence[int], generator: random.Random) -> ArcTable:
    """Return a uniform partition of one shape."""
    colours = [colour for colour, size in enumerate(parts) for _ in range(size)]
    generator.shuffle(colours)
    return arcs.from_colours(colours)


class OfSizes(Family):
    """The partitions whose block sizes all lie in a set, with k blocks if k is given."""

    _called = "SetPartitions"

    def __init__(self, n: int, k: int | None, sizes: Any) -> None:
        super().__init__(n)
        self.k, self.sizes = k, _read_sizes(sizes, n)
        self._whole = Rest(n, k or 0)

    def _arguments(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        sizes = self.sizes if isinstance(self.sizes, range) else list(self.sizes)
        return (self._n,) if self.k is None else (self._n, self.k), {"block_sizes": sizes}

    def is_empty(self) -> bool:
        return self.cardinality() == 0

    def _order(self) -> BlockListing:
        return BlockListing(weakref.proxy(self))

    def _flaw(self, element: SetPartition) -> str | None:
        if self.k is not None and len(element) != self.k:
            return f"it has {len(element)} blocks"
        return odd_block(element, self._allowed)

    @cached_property
    def _allowed(self) -> range | frozenset[int]:
        return self.sizes if isinstance(self.sizes, range) else frozenset(self.sizes)

    @cached_property
    def _paths(self) -> Paths:
        return paths_for(self._n, self.k, self.sizes, AllowedSizes(self._allowed))

    @cached_property
    def _cardinality(self) -> int:
        n, k, sizes = self._n, self.k, self.sizes
        check("points", n, self)
        if k is None and len(sizes) == 1:  # the size fixes the number of blocks
            k = -(-n // sizes[0])
        costs.size_counts(n, k, sizes).check(self)
        return int(deque(size_counts.counts(n, k, sizes), maxlen=1)[0])

    def _cardinality_by_size(self) -> list[int]:
        return size_counts.list_of_counts(self, self._n, self.k, self.sizes)

    def _sample(self, generator: random.Random) -> ArcTable:
        """Draw the sizes, and then a partition of that shape. Either way of drawing is exact."""
        parts = self._draws and self._draws.draw(generator, count())
        return cut_at_random(parts or self._sizes_by_table(generator), generator)

    @cached_property
    def _draws(self) -> SizeDraws | None:
        """The sampler by rejection, unless the table is small or the sampler fails its trial."""
        cost = self._cost_of_table()
        if cost.work <= _SMALL_TABLE.work and cost.memory <= _SMALL_TABLE.memory:
            return None
        largest = self._n - (self.k - 1) * self.sizes[0] if self.k else self._n
        sizes = [size for size in self.sizes if size <= largest]
        costs.size_draws(sizes).check(self)
        draws = SizeDraws(self._n, self.k, sizes)
        return draws if draws.passes_trial() else None

    def _sizes_by_table(self, generator: random.Random) -> list[int]:
        rest, parts = self._whole, []
        while rest.points:
            blocks = list(self._next_blocks(rest))
            weights = (comb(rest.points - 1, block.size - 1) * block.ways for block in blocks)
            size, rest, _ = blocks[pick(weights, generator.randrange(self._ways[rest]))]
            parts.append(size)
        return parts

    def _next_blocks(self, rest: Rest) -> Iterator[NextBlock]:
        """Yield each size after which the other points can be partitioned."""
        blocks = rest.blocks - (self.k is not None)
        for size in self.sizes:
            if size > rest.points:
                return
            following = Rest(rest.points - size, blocks)
            if ways := self._ways.get(following):
                yield NextBlock(size, following, ways)

    @cached_property
    def _ways(self) -> dict[Rest, int]:
        """The table of the counts that are not 0."""
        self._cost_of_table().check(self)
        found = rows(self._n, self.k, self.sizes, 1, size_counts.total)
        return {rest: int(ways) for rest, ways in found}

    def _cost_of_table(self) -> costs.Cost:
        entries = number_of_rows(self._n, self.k, self.sizes)
        return costs.recurrence(self._n, entries, self.sizes, 3, kept=entries)


def _read_sizes(values: Any, n: int) -> Sizes:
    """Return those that fit in n points."""
    if callable(values):
        raise TypeError(
            "block_sizes must be a set or a range, such as range(1, n + 1, 2), and no function"
        )
    if isinstance(values, range) and values:  # it may be vast
        rising = values if values.step > 0 else values[::-1]
        positive_sizes([rising[0]], "block_sizes")
        values = fitting = range(rising.start, min(rising.stop, n + 1), rising.step)
        if fitting.step == 1 and fitting:
            return fitting
    listed = positive_sizes(
        values if is_collection(values) or values == {} else [values], "block_sizes"
    )
    sizes = sorted({size for size in listed if size <= n})
    consecutive = sizes and sizes[-1] - sizes[0] < len(sizes)
    return range(sizes[0], sizes[-1] + 1) if consecutive else tuple(sizes)
