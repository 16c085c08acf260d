"""The families that restrict block sizes: ``OfSizes`` to a set, and ``OfShape`` to one list.

Neither is a union of classes. After them come ``counts``, which counts the first for each number of
points, and ``SizeDraws``, which samples it with no table of counts.
"""

import random
import weakref
from bisect import bisect_left, bisect_right
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, chain, count, repeat
from math import comb, exp, factorial, frexp, isqrt, lgamma, log, prod
from typing import Any, NamedTuple

from ..._elements.partition import SetPartition
from ..._kernels import arcs
from ..._kernels.arcs import ArcTable
from ..._recursions.sizes import Rest, number_of_rows, rows, sizes_with_ways
from ..._support import costs
from ..._support.checks import integer, is_collection, number, quote
from ..._support.containers import members
from ..._support.limits import check
from ..._support.watch import watched
from ..._walk.automata import AllowedSizes, Automaton, Shape
from ..._walk.problem import CLOSER, OPENER, SINGLETON, TRANSIENT, Paths
from ..block_listing import BlockListing, NextBlock
from .any_sizes import paths_with_blocks
from .family import Family, odd_block, pick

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
    return paths_with_blocks(n, k, types, *conditions)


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
        return int(deque(counts(n, k, sizes), maxlen=1)[0])

    def _cardinality_by_size(self) -> list[int]:
        return list_of_counts(self, self._n, self.k, self.sizes)

    def _sample(self, generator: random.Random) -> ArcTable:
        """Draw the sizes, and then a partition of that shape. Either way of drawing is exact."""
        parts = self._draws and self._draws.draw(generator, count())
        return cut_at_random(parts or self._sizes_by_table(generator), generator)

    @cached_property
    def _draws(self) -> "SizeDraws | None":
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
        found = rows(self._n, self.k, self.sizes, 1, total)
        return {rest: int(ways) for rest, ways in found}

    def _cost_of_table(self) -> costs.Cost:
        entries = number_of_rows(self._n, self.k, self.sizes)
        return costs.recurrence(self._n, entries, self.sizes, 3, kept=entries)


def _read_sizes(values: Any, n: int) -> Sizes:
    """Check the argument ``block_sizes``, and return the sizes that fit in n points."""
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


class _Parts(NamedTuple):
    """The parts that are left, with their multiplicities, and the partitions of that shape."""

    sizes: tuple[tuple[int, int], ...]
    points: int
    ways: int


class OfShape(Family):
    """The partitions whose block sizes are the given parts."""

    _called = "SetPartitions"

    def __init__(self, n: int, shape: Any) -> None:
        super().__init__(n)
        self.parts = tuple(sorted(positive_sizes(shape, "the shape"), reverse=True))
        if sum(self.parts) != n:
            raise ValueError(
                f"the shape {quote(list(self.parts))} adds up to {number(sum(self.parts))}, "
                f"not to n = {number(n)}"
            )

    def _arguments(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self._n, list(self.parts)), {}

    def is_empty(self) -> bool:
        return False

    def _order(self) -> BlockListing:
        return BlockListing(weakref.proxy(self))

    def _flaw(self, element: SetPartition) -> str | None:
        shape = element.shape()
        return None if tuple(shape) == self.parts else f"it has the shape {quote(shape)}"

    @cached_property
    def _paths(self) -> Paths:
        return paths_for(self._n, len(self.parts), sorted(set(self.parts)), Shape(self.parts))

    @cached_property
    def _cardinality(self) -> int:
        from gmpy2 import fac

        check("points", self._n, self)
        symmetries = prod(fac(size) ** k * fac(k) for size, k in Counter(self.parts).items())
        return int(fac(self._n) // symmetries)

    def _sample(self, generator: random.Random) -> ArcTable:
        return cut_at_random(self.parts, generator)

    @property
    def _whole(self) -> _Parts:
        """The parts that are left at the start: all of them."""
        return _Parts(tuple(sorted(Counter(self.parts).items())), self._n, self.cardinality())

    def _next_blocks(self, rest: _Parts) -> Iterator[NextBlock]:
        """Yield each size that the next block can have.

        The least point is as likely as any other to lie in a block of a given size.
        """
        for size, times in rest.sizes:
            ways = rest.ways * size * times // (rest.points * comb(rest.points - 1, size - 1))
            left = tuple([(s, k - (s == size)) for s, k in rest.sizes if (s, k) != (size, 1)])
            yield NextBlock(size, _Parts(left, rest.points - size, ways), ways)


def counts(n: int, k: int | None, sizes: Sequence[int]) -> Iterator[Any]:
    """Yield the number of partitions of 0, 1, ..., n points whose block sizes are among ``sizes``.

    The sizes must rise. Let A be the sum of x^s / s! over them. The exponential generating function
    is exp(A), or F = A^k / k! for k blocks. Each obeys a recurrence that looks back as far as the
    largest size.

    >>> from combinat_pmaj._parents.families.block_sizes import counts
    >>> list(map(int, counts(6, None, [1, 2]))), list(map(int, counts(6, 3, [1, 2])))
    ([1, 1, 2, 4, 10, 26, 76], [0, 0, 0, 1, 6, 15, 15])
    """
    if not sizes:  # only the empty partition is left, and it has no block
        return chain([0 if k else 1], repeat(0, n))
    return _with_any_blocks(n, sizes) if k is None else _with_k_blocks(n, k, sizes)


def list_of_counts(family: object, n: int, k: int | None, sizes: Sequence[int]) -> list[int]:
    """Return the ``counts`` as a list, or refuse in the name of a family."""
    check("points", n, family)
    costs.list_of_counts(n, k).check(family)
    costs.size_counts(n, k, sizes).check(family)
    return list(map(int, counts(n, k, sizes)))


def total(points: int, terms: dict[int, tuple[Any, int]]) -> int:
    """Add up a row of the recurrence on the first block."""
    return sum([ways * rest for ways, rest in terms.values()])


def _with_any_blocks(n: int, sizes: Sequence[int]) -> Iterator[Any]:
    done = 0
    for rest, ways in rows(n, None, sizes, 1, total):
        yield from repeat(0, rest.points - done)
        yield ways
        done = rest.points + 1
    yield from repeat(0, n + 1 - done)


def _with_k_blocks(n: int, k: int, sizes: Sequence[int]) -> Iterator[Any]:
    """Yield the counts with k blocks, by J. C. P. Miller's recurrence for a power of a series.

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


_TRIAL = 1500  # tries, if the number of blocks is free; then one try in a few adds up to n


class SizeDraws:
    """Draws the block sizes of a uniform partition, by rejection. It is a Boltzmann sampler.

    Sizes are drawn one by one, s with the weight x^s / s!, and are kept if they add up to n. Then
    x^n is common to all outcomes, so each list of sizes is as likely as the ordered partitions that
    it has. So x affects the speed alone, and floats may choose it.

    The family must be nonempty, on n > 0 points. It has k blocks, unless k is None.
    """

    def __init__(self, n: int, k: int | None, sizes: Sequence[int]) -> None:
        self._n, self._k, self._sizes = n, k, sizes
        x, largest = _tilt(n, k, sizes), sizes[-1]
        scale = factorial(largest) * x.denominator**largest
        weights = accumulate(
            range(1, largest + 1),
            lambda weight, s: weight * x.numerator // (x.denominator * s),
            initial=scale,
        )
        allowed = set(sizes)
        self._bounds = list(accumulate(w for s, w in enumerate(weights) if s in allowed))
        self._total = Fraction(self._bounds[-1], scale)

    def passes_trial(self) -> bool:
        """Tell whether a fixed series of tries finds sizes. None may, if n needs a rare size."""
        if self._k is not None and self._sizes[-1] - self._sizes[0] < len(self._sizes):
            return True  # their sum has log-concave chances, and n is its mean
        tries = _TRIAL if self._k is None else _TRIAL * isqrt(self._n) // 15
        return self.draw(random.Random(0), range(tries)) is not None

    def draw(self, generator: random.Random, tries: Iterable[object]) -> list[int] | None:
        """Return the sizes, or None if the tries come to an end first."""
        n, k, sizes, bounds = self._n, self._k, self._sizes, self._bounds
        for _ in watched(tries, "draws"):
            parts: list[int] = []
            points = 0
            while points < n and len(parts) != k:
                parts.append(sizes[bisect_right(bounds, generator.randrange(bounds[-1]))])
                points += parts[-1]
            if points == n and self._keeps(len(parts), generator):
                return parts
        return None

    def _keeps(self, blocks: int, generator: random.Random) -> bool:
        """If their number j is free, keep the sizes with a chance in proportion to Z^j / j!.

        That undoes the division of each weight by their total Z, and forgets the order of the
        blocks. It is greatest at the floor of Z, and each step from there is one coin.
        """
        if self._k is not None:
            return blocks == self._k
        low, high = sorted([blocks, int(self._total)])
        coins = (min(self._total / j, j / self._total) for j in range(low + 1, high + 1))
        return all(generator.randrange(p.denominator) < p.numerator for p in coins)


def _tilt(n: int, k: int | None, sizes: Sequence[int]) -> Fraction:
    """Return a short fraction x at which k blocks, or else Z blocks, have about n points."""

    def log_of_points(t: float) -> float:
        logs = [s * t - lgamma(s + 1) for s in sizes]
        top = max(logs)
        weights = [exp(value - top) for value in logs]
        points = sum(s * weight for s, weight in zip(sizes, weights))
        return log(points) + top if k is None else log(k * points / sum(weights))

    grid = 2**16
    ticks = range(-30 * grid, 30 * grid)
    tick = ticks.start + bisect_left(ticks, log(n), key=lambda tick: log_of_points(tick / grid))
    mantissa, exponent = frexp(exp(tick / grid))
    return Fraction(round(mantissa * grid), grid) * Fraction(2) ** exponent
