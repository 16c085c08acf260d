"""Draws an integer with a chance in proportion to a log-concave weight, from only a few weights.

Away from its mode, such a weight falls at least geometrically. So it lies under a staircase that
halves at each step, from which a candidate is drawn, and then kept with the exact ratio of the two.
See Devroye, "A simple generator for discrete log-concave distributions" (1987).
"""

import random
from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache
from typing import Any

Ratio = tuple[Any, Any]  # a numerator and a denominator, which are not reduced


class LogConcave:
    """A sampler for the log-concave weights w(k), which are positive on a ``support``.

    ``ratio(k, m)`` gives w(k) / w(m) exactly, as a pair. ``rise(k)`` is about log w(k + 1) / w(k),
    and affects the speed alone.
    """

    def __init__(
        self, support: range, ratio: Callable[[int, int], Ratio], rise: Callable[[int], float]
    ) -> None:
        mode = support[bisect_left(support[:-1], True, key=lambda k: rise(k) <= 0)]
        for step in 1, -1:
            while mode + step in support and (pair := ratio(mode + step, mode))[0] > pair[1]:
                mode += step
        self._mode, self._width = mode, 1
        self._relative = lru_cache(64)(lambda k: ratio(k, mode) if k in support else (0, 1))
        while not (self._is_halved(mode + self._width) and self._is_halved(mode - self._width)):
            self._width += self._width // 2 + 1

    def _is_halved(self, k: int) -> bool:
        numerator, denominator = self._relative(k)
        return bool(2 * numerator <= denominator)

    def draw(self, generator: random.Random) -> int:
        """Return a random integer of the support, with a chance in proportion to its weight."""
        while True:
            halvings = 0
            while generator.getrandbits(1):
                halvings += 1
            distance = halvings * self._width + generator.randrange(self._width)
            k = self._mode + distance if generator.getrandbits(1) else self._mode - 1 - distance
            numerator, denominator = self._relative(k)
            if generator.randrange(int(denominator)) < numerator << halvings:
                return k


def factorials(a: int, b: int) -> Ratio:
    """Return a! / b! as a pair, one of which is 1."""
    from gmpy2 import comb, fac

    gap = abs(a - b)
    product = comb(max(a, b), gap) * fac(gap)
    return (product, 1) if a > b else (1, product)
