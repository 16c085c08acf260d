"""Iteration over partitions one block at a time, where the sizes of the blocks are restricted.

The next block is that of the least point left. It is written as its size, and then the places of
its other points among those that are left, falling. So a partition is n digits, and the
partitions come in the lexicographic order of those.
"""

from array import array
from collections.abc import Callable
from typing import Any

from .arcs import ArcTable, blocks
from .interrupt import ALREADY_RUNNING, checkpoint
from .table import wrap


class BlockCursor:
    """Yields the elements from the table ``first`` on.

    A *task* is a number for what is left to do, and 0 is the whole. ``next_size(task, least)`` is
    the first size from ``least`` on that can come next, with the task that it leaves, or None.
    """

    def __init__(
        self,
        first: ArcTable,
        next_size: Callable[[int, int], tuple[int, int] | None],
        cls: type,
        parent: Any,
    ) -> None:
        self.next_size = next_size
        self.known: dict[int, tuple[int, int] | None] = {}  # its answers
        self.cls = cls
        self.parent = parent
        self.n = len(first) - 1
        self.digits = array("i", [0]) * self.n
        self.tasks = array("i", [0]) * (self.n + 1)  # at the first digit of each block
        self.starts = array("i", [0]) * (self.n + 1)  # after each block, its first digit
        self.points = array("i", [0]) * self.n
        self.table = first  # the last that was given, unless it is still ``due``
        self.due = self.stale = True
        self.running = self.done = False
        self.ticks = 0

    def __iter__(self) -> "BlockCursor":
        return self

    def __next__(self) -> Any:
        if self.running:
            raise ValueError(ALREADY_RUNNING)
        try:
            self.running = True
            self.ticks += 1
            if self.ticks & 0xFF == 0:
                checkpoint()
            if self.stale and not self.done:  # Ctrl-C may have landed inside the last call
                self._seek()
            self.stale = True
            if self.done or not (self.due or self._advance()):
                self.done = True
                raise StopIteration
            table = self._table()
            element = wrap(self.cls, table, self.parent)
            self.table, self.due, self.stale = table, False, False
            return element
        finally:
            self.running = False

    def _seek(self) -> None:
        """Set the digits to those of ``table``."""
        start = 0
        left = list(range(1, self.n + 1))
        for block in blocks(self.table):
            self._begin(start, len(block))
            del left[0]
            for k in range(1, len(block)):
                self.digits[start + k] = left.index(block[len(block) - k])
                del left[self.digits[start + k]]
            start += len(block)

    def _begin(self, start: int, least: int) -> int:
        """Write the first block of at least this size, and return where it stops, or 0."""
        key = self.tasks[start] * (self.n + 2) + least
        if key not in self.known:
            self.known[key] = self.next_size(self.tasks[start], least)
        found = self.known[key]
        if found is None:
            return 0
        size, task = found
        self.digits[start] = size
        self._least_places(start + 1, start + size)
        self.tasks[start + size] = task
        self.starts[start + size] = start
        return start + size

    def _least_places(self, first: int, stop: int) -> None:
        for k in range(first, stop):
            self.digits[k] = stop - 1 - k

    def _advance(self) -> bool:
        """Raise the last digit that can rise, and take the least ones after it."""
        stop = self.n
        while stop:
            start = self.starts[stop]
            resume = self._next_places(start, stop) or self._begin(start, stop - start + 1)
            if resume:
                while resume < self.n:
                    resume = self._begin(resume, 1)
                return True
            stop = start
        return False

    def _next_places(self, start: int, stop: int) -> int:
        """Give a block the next places for its size, and return where it stops, or 0."""
        for k in range(stop - 1, start, -1):
            bound = self.digits[k - 1] if k > start + 1 else self.n - start - 1
            if self.digits[k] + 1 < bound:
                self.digits[k] += 1
                self._least_places(k + 1, stop)
                return stop
        return 0

    def _table(self) -> ArcTable:
        """Take each block out of ``points``. Those that are left stand from its first digit on."""
        right = [0] * (self.n + 1)
        for k in range(self.n):
            self.points[k] = k + 1
        start = 0
        while start < self.n:
            least = self.points[start]
            later = 0
            for k in range(start + 1, start + self.digits[start]):
                place = k + self.digits[k]
                point = self.points[place]
                for gap in range(place, k, -1):
                    self.points[gap] = self.points[gap - 1]
                right[point] = later
                later = point
            right[least] = later
            start += self.digits[start]
        return right
