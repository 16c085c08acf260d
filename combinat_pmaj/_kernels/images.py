"""Compares a partition with its images under rotations and reflections, as lists of sorted blocks.

The symmetry g < n is the rotation by g. The symmetry n + g is the reversal, and then that rotation.
"""

from array import array
from typing import Any


class Images:
    """For the symmetries ``first``, ..., ``stop`` - 1 of n points. It serves one thread."""

    def __init__(self, n: int, first: int, stop: int) -> None:
        self._n, self._first, self._stop = n, first, stop
        self._after = array("i", [0]) * (n + 1)  # the next point of a block, going round
        self._before = array("i", [0]) * (n + 1)
        self._order = array("i", [0]) * (n + 1)  # the points, block by block

    def is_least(self, element: Any) -> bool:
        """Tell whether no image of an element is less."""
        return self.smaller(element._right, self._first) < 0

    def smaller(self, right: Any, start: int) -> int:
        """Return the first symmetry from ``start`` on whose image is less, or -1."""
        n, done = self._n, 0
        for point in range(1, n + 1):
            self._before[point] = 0
        for least in range(1, n + 1):
            point = least
            while not self._before[least]:
                following = right[point] or least
                self._after[point], self._before[following] = following, point
                self._order[done] = point
                point, done = following, done + 1
        for g in range(start, self._stop):
            if self._is_smaller(g):
                return g
        return -1

    def _is_smaller(self, g: int) -> bool:
        """As long as they agree, both list the same points. So compare what follows each."""
        n = self._n
        for k in range(n):
            point = self._order[k]
            if g < n:
                image = (self._after[(point - 1 - g + n) % n + 1] - 1 + g) % n + 1
            else:
                image = (n - self._before[(n - point + g) % n + 1] + g) % n + 1
            theirs = image if image > point else 0
            ours = self._after[point] if self._after[point] > point else 0
            if theirs != ours:
                return theirs < ours
        return False
