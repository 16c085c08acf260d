"""Iteration over partitions one block at a time, where the sizes of the blocks are restricted.

The next block is that of the least point left. It is written as its size, and then the places of
its other points, in falling order. A place counts from 0 among the points that are left after the
least one. So 134-2 is written 3, 2, 1, 1. A partition of [n] takes n such *digits*, and the
partitions come in the lexicographic order of their digits.
"""

from array import array
from collections.abc import Callable
from typing import Any

from .arcs import ArcTable, blocks
from .interrupt import ALREADY_RUNNING, checkpoint
from .table import wrap


class BlockCursor:
    """Yields the elements from the table ``first`` on, as instances of ``cls`` in ``parent``.

    A *task* is the caller's number for what remains to be partitioned, and 0 is the task at the
    start. ``next_size(task, least)`` returns the first size from ``least`` on that the next block
    may have, with the task that it leaves. It returns None if there is no such size.
    """

    def __init__(
        self,
        first: ArcTable,
        next_size: Callable[[int, int], tuple[int, int] | None],
        cls: type,
        parent: Any,
    ) -> None:
        self.next_size = next_size
        self.known: dict[int, tuple[int, int] | None] = {}  # the cached answers of ``next_size``
        self.cls = cls
        self.parent = parent
        self.n = len(first) - 1
        self.digits = array("i", [0]) * self.n
        self.tasks = array("i", [0]) * (self.n + 1)  # at the first digit of each block
        self.starts = array("i", [0]) * (self.n + 1)  # where a block starts, by where it stops
        self.points = array("i", [0]) * self.n
        self.table = first  # the last table that was yielded, or the first while that is ``due``
        # While ``stale`` is set, the digits may differ from those of ``table``.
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
        """Write at the digit ``start`` the first block that has at least the size ``least``.

        Return the index just past its digits, or 0 if there is no such block.
        """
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
        """Go to the next partition, and tell whether there is one.

        Raise the last digit that can rise, and take the least digits after it.
        """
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
        """Move the block at the digits start..stop - 1 to the next places for its size.

        Return ``stop``, or 0 if the block has its last places already.
        """
        for k in range(stop - 1, start, -1):
            bound = self.digits[k - 1] if k > start + 1 else self.n - start - 1
            if self.digits[k] + 1 < bound:
                self.digits[k] += 1
                self._least_places(k + 1, stop)
                return stop
        return 0

    def _table(self) -> ArcTable:
        """Return the table that the digits stand for.

        When the digit k of a place is read, the points that are left stand in order in
        ``points[k:]``. The places fall, so taking one point does not change the places of those
        still to be taken.
        """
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
