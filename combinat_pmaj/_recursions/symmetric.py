"""The recursions under a symmetry. Each takes away a whole orbit in place of a block."""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any

from .._arithmetic.rings import Ring
from .._support import costs
from .._support.checks import number
from .._support.watch import watched
from .cycles import Block, Left, orbits, placed
from .problem import Amounts, BlockProblem, OnSizes, Weigh, cycles_of
from .sets import BySets
from .sizes import ByGaps


class FixedBySizes(OnSizes):
    """What is left is known by how many cycles of each length it has."""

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
        for left in watched(
            [Left(i, j, d) for i in range(f + 1) for j in range(c + 1)][1:], "rows"
        ):
            found = list(orbits(left, weights, largest))
            own, later = [power(x.size, x.blocks) for x in found], [values[x.rest] for x in found]
            total = ring.zero + ring.dot([x.ways for x in found], own, later)
            [values[left]] = ring.tidy([total], len(values) // 3 + 1)
        return [values[self._whole]]


class FixedByGaps(ByGaps):
    """Noncrossing partitions. A block that is not its own image has d of them."""

    is_symmetric = True

    def __init__(self, problem: BlockProblem, most_steps: float) -> None:
        super().__init__(problem, most_steps)
        self._whole = Left.of(cycles_of(problem))
        self.products //= min(self._whole.length, 4) ** 2

    def sum(self, ring: Ring, weight: Weigh) -> list[Any]:
        (f, c, d), weights = self._whole, self.weights(weight)
        copies = {s: ring.product([w] * d) for s, w in weights.items() if s <= c}

        def convolved(a: list[Any], b: list[Any]) -> list[Any]:
            terms = (map(ring.times, a, b[m::-1]) for m in range(c + 1))
            return ring.tidy([sum(each, ring.zero) for each in terms])

        def series(first: int) -> list[Any]:
            return [weights.get(first + d * j, ring.zero) for j in range(c + 1)]

        assert self.problem.symmetry
        if not self.problem.symmetry.reflection:
            # At most one block is its own image. The rest is the c-th power of 1 + sum w(s)^d z^s.
            base = [ring.one, *[copies.get(s, ring.zero) for s in range(1, c + 1)]]
            power = [ring.one] + [ring.zero] * c
            for bit in bin(c)[2:]:
                power = convolved(power, power)
                power = convolved(power, base) if bit == "1" else power
            return [convolved([ring.one, *series(0)[1:]], power)[c]]
        rows = self.table(ring, copies, c)

        def on_axis(fixed: int, gaps: int = 0) -> list[Any]:
            """One block with so many fixed points, and j more on each side, each after a gap."""
            own = series(fixed)
            terms = (
                (ring.times(own[j], rows[m - j][j + gaps]) for j in range(m + 1))
                for m in range(c + 1)
            )
            return ring.tidy(list(map(ring.sum, terms)))

        across, half = on_axis(0)[1:], list[Any]()  # the blocks on the axis follow one another
        for m in range(c + 1):
            half += ring.tidy([sum(map(ring.times, across, half[::-1]), rows[m][1])])
        for _ in range(f):
            half = convolved(on_axis(1), half)
        return [half[c] + on_axis(2, gaps=1)[c] if f == 2 else half[c]]


class FixedBySets(BySets):
    """What is left is a set of cycles. The rules need not be invariant."""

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
        return [Left.of(self._cycles[k:]) for k in range(len(self._cycles))]

    def _orbits(self, left: Left) -> Any:
        return orbits(left, self._sizes, self._largest)

    def describe(self) -> str:
        cycles = number(len(self._cycles))
        return f"an orbit of blocks is taken away, and what is left is a set of the {cycles} cycles"

    @cached_property
    def _amounts(self) -> list[tuple[int, Amounts]]:
        bits = {cycle: 1 << k for k, cycle in enumerate(self._cycles)}
        placings = (
            (2 ** len(bits) - 2**first, *placed(orbit, self._cycles[first:], way))
            for first, left in enumerate(self._lefts())
            for orbit in self._orbits(left)
            for way in range(orbit.ways)
        )
        return [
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
