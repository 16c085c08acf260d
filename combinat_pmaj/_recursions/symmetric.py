"""The recursions for the partitions that a rotation or a reflection fixes.

The symmetry permutes the points in *cycles*, and the blocks of such a partition in *orbits*; see
``cycles.py``. Each recursion here takes away a whole orbit in place of a block. ``FixedBySizes`` is
for rules on block sizes, ``FixedByGaps`` for those on noncrossing partitions, and ``FixedBySets``
for any rule on blocks. Throughout, there are f fixed points, and c longer cycles of length d.
"""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any

from .._arithmetic.rings import Ring
from .._support import costs
from .._support.checks import number
from .._support.watch import watched
from .cycles import Block, Left, Orbit, orbits, placed
from .problem import Amounts, BlockProblem, OnSizes, Weigh, cycles_of
from .sets import BySets
from .sizes import ByGaps


class FixedBySizes(OnSizes):
    """The recursion for rules on block sizes, under a symmetry.

    What is left is known by its numbers of fixed points and of longer cycles.
    """

    is_symmetric = True

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        return not problem.noncrossing and all(rule.of_size for rule in problem.rules)

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        super().__init__(problem, most_steps)
        self._whole, (n, sizes, *_) = Left.of(cycles_of(problem)), problem.allowed
        self.held = (self._whole.fixed + 1) * (self._whole.cycles + 1)
        self.products = 2 * self.held * min(self._whole.cycles + 1, len(sizes))
        self.most_terms = costs.shapes(n)

    def bits(self) -> tuple[int, int]:
        return costs.count_bits(self.problem.allowed.n) // 2, self._whole.cycles

    def describe(self) -> str:
        return "an orbit of blocks is taken away, and what is left is known by its cycles"

    def sum(self, ring: Ring, weight: Weigh) -> list[Any]:
        weights = self.weights(weight)
        power, (f, c, d) = cache(lambda s, e: ring.product([weights[s]] * e)), self._whole
        values, largest = {Left(0, 0, d): ring.one}, max(weights, default=0)
        lefts = [Left(i, j, d) for i in range(f + 1) for j in range(c + 1)]
        for left in watched(lefts[1:], "rows"):
            found = list(orbits(left, weights, largest))
            own, later = [power(x.size, x.blocks) for x in found], [values[x.rest] for x in found]
            total = ring.zero + ring.dot([x.ways for x in found], own, later)
            [values[left]] = ring.tidy([total], len(values) // 3 + 1)
        return [values[self._whole]]


class FixedByGaps(ByGaps):
    """The recursion for rules on the sizes of noncrossing blocks, under a symmetry.

    A block is its own image, or else lies in an orbit of d blocks, which weighs w(s)^d. The sums
    are kept as series in z, where z counts the longer cycles. Each is a list of coefficients up to
    z^c.
    """

    is_symmetric = True

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        super().__init__(problem, most_steps)
        self._whole = Left.of(cycles_of(problem))
        self.products //= min(self._whole.length, 4) ** 2

    def sum(self, ring: Ring, weight: Weigh) -> list[Any]:
        (f, c, d), weights = self._whole, self.weights(weight)
        copies = {s: ring.product([w] * d) for s, w in weights.items() if s <= c}

        def series(first: int) -> list[Any]:
            """Return the series for one block of ``first`` fixed points and any whole cycles."""
            return [weights.get(first + d * j, ring.zero) for j in range(c + 1)]

        assert self.problem.symmetry
        if not self.problem.symmetry.reflection:
            # At most one block is its own image. At each of c consecutive points, choose the size
            # of the other block that starts there, or none. Since no blocks cross, that settles the
            # partition, and the points left over make the block that is its own image. So the other
            # blocks give the c-th power of 1 + sum w(s)^d z^s.
            base = [ring.one, *[copies.get(s, ring.zero) for s in range(1, c + 1)]]
            power = [ring.one] + [ring.zero] * c
            for bit in bin(c)[2:]:
                power = ring.convolved(power, power)
                power = ring.convolved(power, base) if bit == "1" else power
            return [ring.convolved([ring.one, *series(0)[1:]], power)[c]]
        # Under a reflection, one side of the axis settles the other. A block is its own image, or
        # lies on one side, in a gap of those that are.
        rows = self.table(ring, copies, c)

        def on_axis(fixed: int, gaps: int = 0) -> list[Any]:
            """Return the series for one block that is its own image, with the gaps that it leaves.

            It has so many ``fixed`` points. On each side it has any number j of points, each after
            a gap, and so many more ``gaps``.
            """
            own = series(fixed)
            terms = (
                (ring.times(own[j], rows[m - j][j + gaps]) for j in range(m + 1))
                for m in range(c + 1)
            )
            return ring.tidy(list(map(ring.sum, terms)))

        # The blocks that cross the axis follow one another along it, and one last gap ends the row.
        across, half = on_axis(0)[1:], list[Any]()
        for m in range(c + 1):
            half += ring.tidy([sum(map(ring.times, across, half[::-1]), rows[m][1])])
        # Each fixed point adds a block at its end of the axis. Or else two fixed points share a
        # block, which then holds the whole axis.
        for _ in range(f):
            half = ring.convolved(on_axis(1), half)
        return [half[c] + on_axis(2, gaps=1)[c] if f == 2 else half[c]]


class FixedBySets(BySets):
    """The recursion on subsets under a symmetry, in which a bit of a mask is a whole cycle.

    A piece is an orbit. The rules are called on each of its blocks, so they need not be invariant.
    """

    is_symmetric = True

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        self._cycles, sizes = cycles_of(problem), problem.allowed.sizes
        self._sizes, self._largest = set(sizes), max(sizes, default=0)
        super().__init__(problem, most_steps)

    def _measure(self) -> tuple[int, int, list[int]]:
        kinds = [(left, x) for left in self._lefts() for x in self._orbits(left)]
        widths = {left.fixed + left.cycles - x.rest.fixed - x.rest.cycles for left, x in kinds}
        return len(self._cycles), sum([3 * x.ways * x.blocks for _, x in kinds]), sorted(widths)

    def _lefts(self) -> list[Left]:
        """Return, for each cycle, the counts of the cycles from that one on."""
        return [Left.of(self._cycles[k:]) for k in range(len(self._cycles))]

    def _orbits(self, left: Left) -> Iterator[Orbit]:
        return orbits(left, self._sizes, self._largest)

    def describe(self) -> str:
        cycles = number(len(self._cycles))
        return f"an orbit of blocks is taken away, and what is left is a set of the {cycles} cycles"

    @cached_property
    def _amounts(self) -> list[tuple[int, Amounts]]:
        """The mask of the cycles and the amounts of each orbit that no rule rejects."""
        bits = {cycle: 1 << k for k, cycle in enumerate(self._cycles)}
        placings = (
            (2 ** len(bits) - 2**first, *placed(orbit, self._cycles[first:], way))
            for first, left in enumerate(self._lefts())
            for orbit in self._orbits(left)
            for way in range(orbit.ways)
        )
        return [
            # An orbit covers the cycles from its first one on, less those that it leaves.
            (later - sum(map(bits.__getitem__, rest)), amounts)
            for later, blocks, rest in watched(placings, "orbits")
            if len(amounts := tuple(self._joined(blocks))) == len(self.problem.rules)
        ]

    def _joined(self, blocks: list[Block]) -> Iterator[int]:
        """Yield what each rule gives for an orbit, until one rejects it."""
        for rule in self.problem.rules:
            assert rule.of_block
            total = 0
            for amount in map(rule.of_block, blocks):
                if amount > rule.most:
                    return
                total = rule.join(total, amount, 1)
            yield total

    def _bits_wanted(self) -> list[int]:
        return [self._bits]
