"""Finds the occurrences of a pattern in one table, by backtracking from left to right."""

import sys
from array import array
from collections.abc import Sequence
from typing import Any

from .arcs import ArcTable
from .interrupt import checkpoint
from .table import Table

_ALL = sys.maxsize


class Search:
    """The search for one pattern. It keeps its arrays from one table to the next.

    Each of the ``points`` is a letter and four conditions, as in ``Point`` of
    ``_patterns/templates.py``. Points with the same letter must lie in one block. For each point,
    ``earlier`` has the last point before it with the same letter, or -1. Different letters must be
    different blocks if ``apart``, and a greater letter a later block if ``in_order``.

    Below, j is a point of the pattern, from 0, and v is a point of the table, from 1.
    """

    def __init__(
        self, points: Sequence[Sequence[int]], earlier: Sequence[int], apart: bool, in_order: bool
    ) -> None:
        self.arguments = points, earlier, apart, in_order
        self.size, self.apart, self.in_order = len(points), apart, in_order
        self.letter = array("i", [point[0] for point in points])
        self.is_least = array("i", [point[1] for point in points])
        self.is_greatest = array("i", [point[2] for point in points])
        self.ends_arc = array("i", [point[3] for point in points])
        self.is_next = array("i", [point[4] for point in points])
        self.earlier = array("i", earlier)
        self.later = array("i", [0]) * self.size  # the next point with the letter, or 0
        for j in range(self.size):
            if self.earlier[j] >= 0:
                self.later[self.earlier[j]] = j
        self.chosen = array("i", [0]) * self.size  # the point v that each j is matched to
        self.room = self.n = 0  # ``room`` is the length of the arrays that ``_load`` makes
        self.busy = False

    def count(self, element: Table) -> int:
        """Return the number of occurrences in an element."""
        return self.run(element._right, _ALL, None)

    def run(self, right: ArcTable, most: int, found: list[Any] | None) -> int:
        """Count the occurrences in a table, and stop at ``most``.

        If ``found`` is a list, append each occurrence to it, as the tuple of its points.
        """
        if self.busy:  # another thread is using the arrays
            return Search(*self.arguments).run(right, most, found)
        try:
            self.busy = True
            self._load(right)
            return self._backtrack(most, found)
        finally:
            self.busy = False

    def _load(self, right: ArcTable) -> None:
        """Copy a table, and find the least and the greatest point of each point's block."""
        self.n = len(right) - 1
        if self.room <= self.n:
            self.room = 0  # in case this is interrupted before all three arrays are made
            self.right = array("i", [0]) * (self.n + 1)
            self.least = array("i", [0]) * (self.n + 1)  # the ends of the block of each point
            self.greatest = array("i", [0]) * (self.n + 1)
            self.room = self.n + 1
        for v in range(self.n + 1):
            self.right[v] = right[v]
            self.least[v] = v
        for v in range(1, self.n + 1):
            self.least[self.right[v]] = self.least[v]
        for v in range(self.n, 0, -1):
            self.greatest[v] = self.greatest[self.right[v]] if self.right[v] else v

    def _backtrack(self, most: int, found: list[Any] | None) -> int:
        count = ticks = 0
        j = 0  # the point of the pattern that is to be placed after the point v of the table
        v = 0
        while count < most:
            ticks += 1
            if ticks & 0xFF == 0:
                checkpoint()
            if j == self.size:
                count += 1
                if found is not None:
                    found.append(tuple([self.chosen[i] for i in range(self.size)]))
                v = 0
            else:
                v = self._candidate(j, v)
            if v:
                self.chosen[j] = v
                j += 1
            elif j:
                j -= 1
                v = self.chosen[j]
            else:
                break
        return count

    def _candidate(self, j: int, after: int) -> int:
        """Return the first point v past ``after`` that j can be matched to, or 0."""
        last = self.n - (self.size - 1 - j)  # leave room for the rest of the pattern
        if self.is_next[j]:
            last = min(last, self.chosen[j - 1] + 1)
        for i in range(j):  # a block that is needed again must not have ended
            if self.later[i] >= j:
                v = self.chosen[i]
                end = self.right[v] if self.ends_arc[self.later[i]] else self.greatest[v]
                last = min(last, end - (self.later[i] > j))
        # A new letter may take any point. A letter that has occurred must stay in its block.
        if self.earlier[j] < 0:
            for v in range(after + 1, last + 1):
                if self._fits(j, v) and self._is_new(j, v):
                    return v
            return 0
        v = self.right[self.chosen[self.earlier[j]]]
        while 0 < v <= last:
            if v > after and self._fits(j, v):
                return v
            v = self.right[v]
        return 0

    def _fits(self, j: int, v: int) -> bool:
        """Tell whether the place of v in its block suits j.

        The last point of a block cannot serve a letter that is needed again.
        """
        if self.right[v] == 0:
            return self.later[j] == 0 and not (self.is_least[j] and self.least[v] != v)
        return not self.is_greatest[j] and not (self.is_least[j] and self.least[v] != v)

    def _is_new(self, j: int, v: int) -> bool:
        """Tell whether the block of v can take j's letter, given the blocks already chosen."""
        for i in range(j * self.apart):  # there is nothing to test unless ``apart``
            other = self.least[self.chosen[i]]
            if other == self.least[v]:
                return False
            if self.in_order and (other < self.least[v]) != (self.letter[i] < self.letter[j]):
                return False
        return True
