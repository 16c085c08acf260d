"""Draws the block sizes of a uniform partition by rejection, with no table of counts.

This is a Boltzmann sampler. Sizes are drawn one by one, s with the weight x^s / s!, and are kept
if they add up to n. Then x^n is common to all outcomes, so each list of k sizes is as likely as
the ordered partitions that it has. So x affects the speed alone, and floats may choose it.
"""

import random
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from math import exp, factorial, frexp, isqrt, lgamma, log

from ..._support.watch import watched

_TRIAL = 1500  # tries, if the number of blocks is free; then one try in a few adds up to n


class SizeDraws:
    """For a nonempty family on n > 0 points, with k blocks unless k is None."""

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
