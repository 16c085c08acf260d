"""Iterators that go on after Ctrl-C or an error, with no element lost or repeated.

A generator would end for good. Python handles a signal only at a call or at the end of a loop,
so each change of state here is made by statements with neither.
"""

from collections.abc import Iterator, Sequence
from itertools import islice

from ..._elements.partition import SetPartition
from ..._kernels.interrupt import ALREADY_RUNNING
from ..._statistics.conditions import Condition, select
from .listing import Listing


class Resumable(Iterator[SetPartition]):
    """Hands out what ``_prepare`` has put in ``_ready``. Like a generator, it serves one thread."""

    def __init__(self, parent: object) -> None:
        self._parent = parent
        self._ready: list[SetPartition] = []
        self._running = False

    def _prepare(self) -> None:
        """Make the next element ready, if there is one."""
        raise NotImplementedError

    def __next__(self) -> SetPartition:
        if self._running:
            raise ValueError(ALREADY_RUNNING)
        try:
            self._running = True
            if not self._ready:
                self._prepare()
            if not self._ready:
                raise StopIteration
            element = self._ready[0]
            del self._ready[0]
            return element
        finally:
            self._running = False


class ByRank(Resumable):
    """Unranks one element of a listing after another."""

    def __init__(self, listing: Listing, start: int, parent: object) -> None:
        super().__init__(parent)
        self._listing, self._rank = listing, start

    def _prepare(self) -> None:
        if self._listing.count_up_to(self._rank + 1) > self._rank:
            element = SetPartition._of(self._listing.unrank(self._rank), self._parent)
            self._ready += [element]
            self._rank += 1


class Passing(Resumable):
    """The candidates that meet the conditions, less the first ``skip`` of them."""

    def __init__(
        self,
        candidates: Iterator[SetPartition],
        conditions: Sequence[Condition],
        skip: int,
        parent: object,
    ) -> None:
        super().__init__(parent)
        self._candidates, self._conditions, self._skip = candidates, conditions, skip
        self._pending: list[SetPartition] = []  # the candidate under test

    def _prepare(self) -> None:
        while not self._ready:
            if not self._pending:
                self._pending.extend(islice(self._candidates, 1))
            if not self._pending:
                return
            passed = select(self._conditions, self._pending)
            elements = [SetPartition._of(P._right, self._parent) for P in passed]
            if elements and self._skip:
                self._skip -= 1
            else:
                self._ready += elements
            del self._pending[0]
