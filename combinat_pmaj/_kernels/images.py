"""Compares a partition with its images under rotations and reflections, without making them.

Partitions are compared lexicographically, as lists of sorted blocks in order of least point.

The symmetries of n points are numbered from 0 to 2n - 1. The symmetry g < n is the rotation by g.
The symmetry n + g is the reversal, and then that rotation.
"""

from array import array
from typing import Any


class Images:
    """Tests partitions of [n] against the symmetries ``first``, ..., ``stop`` - 1.

    It reuses its arrays, so each thread needs its own.
    """

    def __init__(self, n: int, first: int, stop: int) -> None:
        self._n, self._first, self._stop = n, first, stop
        self._after = array("i", [0]) * (n + 1)  # the next point of a block, going round
        self._before = array("i", [0]) * (n + 1)  # the inverse of that
        self._order = array("i", [0]) * (n + 1)  # the points, block by block

    def is_least(self, element: Any) -> bool:
        """Tell whether an element is at most each of its images."""
        return self.smaller(element._right, self._first) < 0

    def smaller(self, right: Any, start: int) -> int:
        """Return the first symmetry from ``start`` on that makes a table less, or -1."""
        n, done = self._n, 0
        for point in range(1, n + 1):
            self._before[point] = 0
        # Go once round each block. A point of an earlier block has its ``_before`` already.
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
        """Tell whether the symmetry g makes less the partition that is in the arrays.

        As long as the partition and its image agree, both list the same points. So it is enough to
        compare what follows each point in its block. The end of a block counts as 0.
        """
        n = self._n
        for k in range(n):
            point = self._order[k]
            # Undo the symmetry, step round the block, and apply the symmetry again.
            # A reflection reverses the direction of that step.
            if g < n:
                image = (self._after[(point - 1 - g + n) % n + 1] - 1 + g) % n + 1
            else:
                image = (n - self._before[(n - point + g) % n + 1] + g) % n + 1
            theirs = image if image > point else 0
            ours = self._after[point] if self._after[point] > point else 0
            if theirs != ours:
                return theirs < ours
        return False
