"""Lists the elements of another listing that meet some conditions, in its order."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, repeat

from ..._elements.partition import SetPartition
from ..._kernels.arcs import ArcTable
from ..._kernels.images import Images
from ..._kernels.interrupt import ALREADY_RUNNING
from ..._routes.source import Listing
from ..._statistics.conditions import Condition, select
from ..._statistics.statistic import Batch
from ..._support.watch import watched

_PATIENCE = 30_000  # how far to search a listing that is too long to be searched to its end


@dataclass
class FilterListing(Listing):
    """It counts and ranks by enumeration."""

    _candidates: Listing
    _wider: object  # their parent
    _conditions: Sequence[Condition]
    _size: Callable[[], int]  # counts the candidates
    _check: Callable[[], object]  # refuses to go through them all

    def narrowed(self, conditions: Sequence[Condition]) -> "FilterListing":
        """Return the filter of the same candidates by more conditions."""
        return replace(self, _conditions=[*self._conditions, *conditions])

    def _search(self, candidates: Iterator[SetPartition] | None = None) -> Iterator[SetPartition]:
        """Iterate for an answer that may come early. If it does not, apply the limit."""
        candidates = candidates or self._candidates.elements(0, self._wider)
        for tried, candidate in enumerate(watched(candidates, "elements")):
            if tried == _PATIENCE:
                self._check()
            yield from select(self._conditions, [candidate])

    def count_up_to(self, most: int) -> int:
        return sum(1 for _ in zip(range(most), self._search()))

    @cached_property
    def count(self) -> int:
        """The number of elements."""
        self._check()
        return self.count_up_to(self._size())

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        return Passing(self._candidates.elements(0, self._wider), self._conditions, start, parent)

    def last(self) -> ArcTable:
        tables = map(self._candidates.unrank, range(self._size())[::-1])
        falling = map(SetPartition._of, tables, repeat(self._wider))
        right: ArcTable = next(self._search(falling))._right
        return right

    def rank(self, element: SetPartition) -> int:
        return next(rank for rank, other in enumerate(self._search()) if other == element)

    def unrank(self, rank: int) -> ArcTable:
        right: ArcTable = next(self.elements(rank, None))._right
        return right

    def slice(self, ranks: range, parent: object) -> Batch:
        found = islice(self._search(), ranks.start, ranks[-1] + 1, ranks.step)
        return [SetPartition._of(P._right, parent) for P in found]


class Passing(Iterator[SetPartition]):
    """The candidates that meet the conditions, less the first ``skip`` of them.

    It goes on after Ctrl-C or an error, where a generator would end for good. Python handles a
    signal only at a call or at the end of a loop, so each change of state here has neither.
    """

    def __init__(
        self,
        candidates: Iterator[SetPartition],
        conditions: Sequence[Condition],
        skip: int,
        parent: object,
    ) -> None:
        self._candidates, self._conditions, self._skip = candidates, conditions, skip
        self._parent, self._running = parent, False
        self._pending: list[SetPartition] = []  # the candidate under test

    def __next__(self) -> SetPartition:
        if self._running:  # like a generator, it serves one thread
            raise ValueError(ALREADY_RUNNING)
        try:
            self._running = True
            while True:
                if not self._pending:
                    self._pending.extend(islice(self._candidates, 1))
                if not self._pending:
                    raise StopIteration
                passed = select(self._conditions, self._pending)
                elements = [SetPartition._of(P._right, self._parent) for P in passed]
                del self._pending[0]
                if elements and not self._skip:
                    return elements[0]
                if elements:
                    self._skip -= 1
        finally:
            self._running = False


@dataclass
class LeastListing(FilterListing):
    """One of its conditions says that no image at all is less. A kernel tests that first."""

    _least: Condition

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        least = self._least.least()
        assert least
        images = Images(least.within._n, *least.group.span(least.within._n))
        found = filter(images.is_least, self._candidates.elements(0, parent))
        others = [condition for condition in self._conditions if condition != self._least]
        return Passing(found, others, start, parent) if others else islice(found, start, None)
