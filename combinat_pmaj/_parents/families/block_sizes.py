"""The partitions whose block sizes lie in a set. They are no union of classes."""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import comb
from typing import Any

from ..._elements.partition import SetPartition
from ..._kernels import arcs
from ..._kernels.arcs import Right
from ..._routes.formulas.first_block import Rest, number_of_rows, rows
from ..._support import costs
from ..._support.checks import integer, is_collection, number
from ..._support.containers import members
from ..._support.limits import check
from ..._walk.problem.automata import Automaton
from ..._walk.problem.block_sizes import AllowedSizes
from ..._walk.problem.paths import CLOSER, OPENER, SINGLETON, TRANSIENT, Paths
from ..listings.by_blocks import BlockListing, NextBlock
from .any_sizes import paths_with_blocks
from .family import Family, odd_block, pick

Sizes = range | tuple[int, ...]  # rising; a range if they are consecutive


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


def cut_at_random(parts: Sequence[int], generator: random.Random) -> Right:
    """Return a uniform partition of one shape."""
    colours = [colour for colour, size in enumerate(parts) for _ in range(size)]
    generator.shuffle(colours)
    return arcs.from_colours(colours)


class OfSizes(Family):
    """The partitions whose block sizes all lie in a set, with k blocks if k is given."""

    _listing_type = BlockListing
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
        return self._ways.get(self._whole, 0)

    def _sample(self, generator: random.Random) -> Right:
        """Draw the sizes, each with its true weight, and then a partition of that shape."""
        rest, parts = self._whole, []
        while rest.points:
            blocks = list(self._next_blocks(rest))
            weights = (comb(rest.points - 1, block.size - 1) * block.ways for block in blocks)
            size, rest, _ = blocks[pick(weights, generator.randrange(self._ways[rest]))]
            parts.append(size)
        return cut_at_random(parts, generator)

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
        """The counts that are not 0."""
        n, k, sizes = self._n, self.k, self.sizes
        check("points", n, self)
        costs.recurrence(n, number_of_rows(n, k, sizes), len(sizes), 3).check(self)
        return {rest: int(count) for rest, count in rows(n, k, sizes, 1, _count)}


def _count(terms: list[tuple[int, Any, int]]) -> int:
    return sum([ways * rest for _, ways, rest in terms])


def _read_sizes(values: Any, n: int) -> Sizes:
    """Return those that fit in n points."""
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
