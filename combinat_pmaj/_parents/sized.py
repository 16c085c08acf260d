"""The two kinds of ``SetPartitions`` that restrict block sizes. Neither is a union of classes."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import comb, prod
from typing import Any, NamedTuple

from .._elements.partition import SetPartition
from .._kernels import arcs
from .._kernels.arcs import Right
from .._support import costs
from .._support.checks import integer, is_collection, number, quote
from .._support.containers import members
from .._support.limits import check
from .._support.progress import Progress
from .._walk.automata import Automaton
from .._walk.block_sizes import AllowedSizes, Shape
from .._walk.paths import CLOSER, OPENER, SINGLETON, TRANSIENT, Paths
from .by_blocks import BlockListing, NextBlock
from .kinds import Kind, odd_block, paths_with_blocks, pick

Sizes = range | tuple[int, ...]  # rising; a range if they are consecutive


def _positive(values: Any, what: str) -> list[int]:
    sizes = [integer(value, f"a size in {what}") for value in members(values, what)]
    if min(sizes, default=1) < 1:
        raise ValueError(f"a size in {what} must be at least 1, not {number(min(sizes))}")
    return sizes


def _paths(n: int, k: int | None, sizes: Sequence[int], condition: Automaton) -> Paths:
    """Return the paths for these rising sizes. The condition is left out where the types say it."""
    largest = sizes[-1] if sizes else 1
    types = [SINGLETON] if 1 in sizes else []
    types += [OPENER, CLOSER] * (largest > 1) + [TRANSIENT] * (largest > 2)
    all_from_two = len(sizes) - (1 in sizes) == n - 1 and isinstance(condition, AllowedSizes)
    conditions = [] if largest <= 2 or all_from_two else [condition]
    return paths_with_blocks(n, k, types, conditions)


def _cut_at_random(parts: Sequence[int], generator: random.Random) -> Right:
    """Return a uniform partition of one shape."""
    colours = [colour for colour, size in enumerate(parts) for _ in range(size)]
    generator.shuffle(colours)
    return arcs.from_colours(colours)


class _Parts(NamedTuple):
    """The parts that are left, with their multiplicities, and the partitions of that shape."""

    sizes: tuple[tuple[int, int], ...]
    points: int
    ways: int


class OfShape(Kind):
    """The partitions whose block sizes are the given parts."""

    listing_type = BlockListing
    has_other_sizes = False

    def __init__(self, family: Any, n: int, shape: Any) -> None:
        super().__init__(family, n)
        self.parts = tuple(sorted(_positive(shape, "the shape"), reverse=True))
        if sum(self.parts) != n:
            raise ValueError(
                f"the shape {quote(list(self.parts))} adds up to {number(sum(self.parts))}, "
                f"not to n = {number(n)}"
            )

    def arguments(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.n, list(self.parts)), {}

    def is_empty(self) -> bool:
        return False

    def flaw(self, element: SetPartition) -> str | None:
        shape = element.shape()
        return None if tuple(shape) == self.parts else f"it has the shape {quote(shape)}"

    def paths(self) -> Paths:
        return _paths(self.n, len(self.parts), sorted(set(self.parts)), Shape(self.parts))

    def count(self) -> int:
        from gmpy2 import fac

        check("points", self.n, self.family)
        symmetries = prod(fac(size) ** k * fac(k) for size, k in Counter(self.parts).items())
        return int(fac(self.n) // symmetries)

    def sample(self, generator: random.Random) -> Right:
        return _cut_at_random(self.parts, generator)

    @property
    def whole(self) -> _Parts:
        """All that there is to do."""
        return _Parts(tuple(sorted(Counter(self.parts).items())), self.n, self.family.cardinality())

    def next_blocks(self, rest: _Parts) -> Iterator[NextBlock]:
        """Yield each size. The least point is as likely as any other to be in a block of it."""
        for size, times in rest.sizes:
            ways = rest.ways * size * times // (rest.points * comb(rest.points - 1, size - 1))
            left = tuple([(s, k - (s == size)) for s, k in rest.sizes if (s, k) != (size, 1)])
            yield NextBlock(size, _Parts(left, rest.points - size, ways), ways)


class _Rest(NamedTuple):
    """The points that are left, and the blocks that they must make, or 0 if that is free."""

    points: int
    blocks: int


class OfSizes(Kind):
    """The partitions whose block sizes all lie in a set, with k blocks if k is given."""

    listing_type = BlockListing

    def __init__(self, family: Any, n: int, k: int | None, sizes: Any) -> None:
        super().__init__(family, n)
        self.k, self.sizes = k, _read_sizes(sizes, n)
        self.whole = _Rest(n, k or 0)

    def arguments(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        sizes = self.sizes if isinstance(self.sizes, range) else list(self.sizes)
        return (self.n,) if self.k is None else (self.n, self.k), {"block_sizes": sizes}

    def is_empty(self) -> bool:
        return bool(self.family.cardinality() == 0)

    def flaw(self, element: SetPartition) -> str | None:
        if self.k is not None and len(element) != self.k:
            return f"it has {len(element)} blocks"
        return odd_block(element, self._allowed)

    @cached_property
    def _allowed(self) -> range | frozenset[int]:
        return self.sizes if isinstance(self.sizes, range) else frozenset(self.sizes)

    def paths(self) -> Paths:
        return _paths(self.n, self.k, self.sizes, AllowedSizes(self._allowed))

    def count(self) -> int:
        return self._ways.get(self.whole, 0)

    def sample(self, generator: random.Random) -> Right:
        """Draw the sizes, each with its true weight, and then a partition of that shape."""
        rest, parts = self.whole, []
        while rest.points:
            blocks = list(self.next_blocks(rest))
            weights = (comb(rest.points - 1, block.size - 1) * block.ways for block in blocks)
            size, rest, _ = blocks[pick(weights, generator.randrange(self._ways[rest]))]
            parts.append(size)
        return _cut_at_random(parts, generator)

    def next_blocks(self, rest: _Rest) -> Iterator[NextBlock]:
        """Yield each size after which the other points can be partitioned."""
        blocks = rest.blocks - (self.k is not None)
        for size in self.sizes:
            if size > rest.points:
                return
            following = _Rest(rest.points - size, blocks)
            if ways := self._ways.get(following):
                yield NextBlock(size, following, ways)

    @cached_property
    def _ways(self) -> dict[_Rest, int]:
        """The counts that are not 0, by the recurrence on the block of the least point."""
        from gmpy2 import mpz

        n, k, sizes = self.n, self.k, self.sizes
        check("points", n, self.family)
        bands = self._bands()
        rows = sum(len(band) for band in bands.values())
        costs.recurrence(n, rows, len(sizes), 3).check(self.family)
        ways = {_Rest(0, 0): mpz(1)}
        with Progress(None, rows, "row") as bar:
            for blocks, band in bands.items():
                fewer = blocks - (k is not None)
                for points in band:
                    total, size, binomial = mpz(0), 1, mpz(1)
                    for allowed in sizes:
                        if allowed > points:
                            break
                        binomial = _next_binomial(binomial, points - 1, size - 1, allowed - 1)
                        size = allowed
                        total += binomial * ways.get(_Rest(points - size, fewer), 0)
                    if total:
                        ways[_Rest(points, blocks)] = total
                    bar.advance(1)
        return {rest: int(count) for rest, count in ways.items()}

    def _bands(self) -> dict[int, range]:
        """Return, for each number of blocks that can be left, the points that they can have."""
        n, k = self.n, self.k
        if not self.sizes or (k is not None and k > n):
            return {}
        if k is None:
            return {0: range(1, n + 1)}
        low, high = self.sizes[0], self.sizes[-1]
        return {
            j: range(max(j * low, n - (k - j) * high), min(j * high, n - (k - j) * low) + 1)
            for j in range(1, k + 1)
        }


def _next_binomial(binomial: Any, m: int, known: int, wanted: int) -> Any:
    """Return C(m, wanted), given C(m, known)."""
    return binomial * (m - known) // wanted if wanted == known + 1 else comb(m, wanted)


def _read_sizes(values: Any, n: int) -> Sizes:
    """Return those that fit in n points."""
    if isinstance(values, range) and values:  # it may be vast
        rising = values if values.step > 0 else values[::-1]
        _positive([rising[0]], "block_sizes")
        values = fitting = range(rising.start, min(rising.stop, n + 1), rising.step)
        if fitting.step == 1 and fitting:
            return fitting
    listed = _positive(values if is_collection(values) or values == {} else [values], "block_sizes")
    sizes = sorted({size for size in listed if size <= n})
    consecutive = sizes and sizes[-1] - sizes[0] < len(sizes)
    return range(sizes[0], sizes[-1] + 1) if consecutive else tuple(sizes)
