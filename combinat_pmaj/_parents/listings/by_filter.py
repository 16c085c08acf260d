"""Lists the elements of another parent that meet some conditions, in its order."""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from ..._elements.partition import SetPartition
from ..._kernels.arcs import Right
from ..._routes.batches import size_to_enumerate
from ..._statistics.conditions import Condition, select
from ..._statistics.statistic import Batch, resolve
from ..base import Parent
from .iterators import Passing
from .listing import Listing

_PATIENCE = 30_000  # how far to search a parent that is too large to be searched to its end
_REJECTIONS = 1000  # after so many misses, a filtered subset is sampled by rank


class FilterListing(Listing):
    """It counts and ranks by enumeration, and samples by rejection."""

    def __init__(self, source: Parent, conditions: Sequence[Condition]) -> None:
        self.source: Parent = source
        self.conditions: Sequence[Condition] = conditions
        if isinstance(inner := source._listing, FilterListing):
            self.source, self.conditions = inner.source, [*inner.conditions, *conditions]

    def _passing(self, candidates: Iterator[SetPartition]) -> Iterator[SetPartition]:
        return filter(lambda P: select(self.conditions, [P]), candidates)

    def _search(self, candidates: Iterator[SetPartition] | None = None) -> Iterator[SetPartition]:
        """Iterate for an answer that may come early. If it does not, apply the limit."""
        candidates = candidates or self.source._iterate(0)
        yield from self._passing(islice(candidates, _PATIENCE))
        size_to_enumerate(self.source)
        yield from self._passing(candidates)

    def count_up_to(self, most: int) -> int:
        return sum(1 for _ in zip(range(most), self._search()))

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        return Passing(self.source._iterate(0), self.conditions, start, parent)

    def sample(self, generator: random.Random) -> Right | None:
        for _ in range(_REJECTIONS):  # either way is uniform, so their mixture is
            right = self.source._random(generator)
            if right is None or select(self.conditions, [SetPartition._of(right, self.source)]):
                return right
        size = self._count
        return self.unrank(generator.randrange(size)) if size else None

    @cached_property
    def _count(self) -> int:
        return self.count_up_to(size_to_enumerate(self.source))

    def classes(self) -> Iterator[Any]:
        in_family = Condition(resolve(self.source._family._holds), None)  # it may split a class
        conditions = *self.source._conditions, in_family, *self.conditions
        return (C for C in self.source.minmax_classes() if C._restricted(conditions))

    def last(self, parent: object) -> SetPartition:
        ranks = range(self.source.cardinality())[::-1]
        return SetPartition._of(next(self._search(map(self.source.unrank, ranks)))._right, parent)

    def rank(self, element: SetPartition) -> int:
        return next(rank for rank, other in enumerate(self._search()) if other == element)

    def unrank(self, rank: int) -> Right:
        right: Right = next(self.elements(rank, None))._right
        return right

    def slice(self, ranks: range, parent: object) -> Batch:
        found = islice(self._search(), ranks.start, ranks[-1] + 1, ranks.step)
        return [SetPartition._of(P._right, parent) for P in found]
