"""How the elements of a parent are put in order: by a walk, or by filtering another parent.

A listing holds no strong reference to its own parent, so that its tables go when the parent does.
The walk loads on first use, which keeps the package quick to import.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from .._elements.partition import SetPartition
from .._kernels import slots
from .._kernels.arcs import Right
from .._routes.batches import size_to_enumerate
from .._statistics.conditions import Condition, select
from .._statistics.statistic import Batch, resolve
from .._support import costs
from .._walk.problem import Problem
from .iterators import ByRank, Passing

if TYPE_CHECKING:
    from .._walk.order import CountedOrder, Order
    from .._walk.tally import LazyTally, Tally

_PATIENCE = 30_000  # how far to search a parent that is too large to be searched to its end
_REJECTIONS = 1000  # after so many misses, a filtered subset is sampled by rank
_HEAD_POINTS = 3 * 10**6  # in all the candidates of a head start
_FIRST_FEW = 300  # on more points than this, so many elements are cheaper than a table
_LONGEST_STRIDE = 32  # past this step, a slice is cheaper by ranks than by iteration


class Listing:
    """The listing of an empty parent, and the base of the others.

    Apart from ``count_up_to``, ``elements``, ``sample`` and ``classes``, a method may assume
    that what it is asked for exists. ``parent`` is what the elements get as theirs.
    """

    has_cursor = False  # ``elements`` returns the kernel's ``Cursor``

    def count_up_to(self, most: int) -> int:
        """Return the number of elements, or ``most`` if that is less."""
        return 0

    def elements(self, start: int, parent: Any) -> Iterator[SetPartition]:
        """Iterate from a rank on."""
        return iter(())

    def sample(self, generator: random.Random) -> Right | None:
        """Return a uniform element, or None if there is none."""
        return None

    def classes(self) -> Iterator[Any]:
        """Yield the classes that have an element here."""
        return iter(())

    def is_by_slots(self) -> bool:
        """Tell whether this is a family that iterates, with no table, in the order of the slots."""
        return False

    def work_per_element(self, points: int) -> int:
        """Estimate the operations that ``elements`` takes for each."""
        return costs.KERNEL_CALL

    def first(self, parent: Any) -> SetPartition:
        """Return the first element."""
        return next(self.elements(0, parent))

    def last(self, parent: Any) -> SetPartition:
        """Return the last element."""
        raise NotImplementedError

    def rank(self, element: SetPartition) -> int:
        """Return the number of elements before a member."""
        raise NotImplementedError

    def unrank(self, rank: int) -> Right:
        """Invert ``rank``."""
        raise NotImplementedError

    def slice(self, ranks: range, parent: Any) -> Batch:
        """Return the elements of some rising ranks."""
        raise NotImplementedError


class WalkListing(Listing):
    """The order of a walk. Ranks need its table, which is made on first use."""

    def tally(self) -> "Tally":
        """Return the tally whose table gives the ranks."""
        raise NotImplementedError

    @cached_property
    def counted(self) -> "CountedOrder":
        """The order with its table."""
        from .._walk.order import counted_order

        return counted_order(self.tally())

    @cached_property
    def order(self) -> "Order":
        """An order that will do for iteration."""
        return self.counted

    def count_up_to(self, most: int) -> int:
        return min(most, self.counted.count())

    def elements(self, start: int, parent: Any) -> Iterator[SetPartition]:
        if self.count_up_to(1) == 0:
            return iter(())
        return self.order.elements(self.unrank(start) if start else None, SetPartition, parent)

    def sample(self, generator: random.Random) -> Right | None:
        size = self.counted.count()
        return self.unrank(generator.randrange(size)) if size else None

    def classes(self) -> Iterator[Any]:
        for path in self.order.paths() if self.count_up_to(1) else ():
            yield SetPartition._of(slots.decode(path)).minmax_class()

    def last(self, parent: Any) -> SetPartition:
        element: SetPartition = self.order.last(SetPartition, parent)
        return element

    def rank(self, element: SetPartition) -> int:
        return self.counted.rank(element._right)

    def unrank(self, rank: int) -> Right:
        return self.counted.unrank(rank)

    def slice(self, ranks: range, parent: Any) -> Batch:
        if ranks.step > _LONGEST_STRIDE:
            return [SetPartition._of(self.unrank(rank), parent) for rank in ranks]
        return list(
            islice(self.elements(ranks[0], parent), 0, ranks[-1] - ranks[0] + 1, ranks.step)
        )


class LevelListing(WalkListing):
    """The order of the walk that imposes some levels."""

    def __init__(self, tally: "Tally") -> None:
        self._tally, self.has_cursor = tally, tally.graph.reading.chooses_slots

    def tally(self) -> "Tally":
        return self._tally

    def work_per_element(self, points: int) -> int:
        decoded = not self._tally.graph.reading.chooses_slots
        return costs.RULE_CALL * points if decoded else costs.KERNEL_CALL


class HeadStartListing(WalkListing):
    """A level set in the order of its family, so that a filter can find its first elements.

    They then need no table, which may be large or past the limits.
    """

    def __init__(self, walk: "LazyTally", family: Any, conditions: Sequence[Condition]) -> None:
        self._walk, self._family, self._conditions = walk, family, conditions

    def tally(self) -> "Tally":
        tally = self._walk.tally()
        assert tally is not None
        return tally

    @cached_property
    def head(self) -> Batch:
        """The first elements."""
        count = _HEAD_POINTS // (self._family._n + 1) + 1
        return select(self._conditions, list(islice(self._family._iterate(0), count)))

    def count_up_to(self, most: int) -> int:
        return most if most <= len(self.head) else super().count_up_to(most)

    def unrank(self, rank: int) -> Right:
        return self.head[rank]._right if rank < len(self.head) else super().unrank(rank)

    def elements(self, start: int, parent: Any) -> Iterator[SetPartition]:
        return ByRank(self, start, parent)


class FamilyListing(WalkListing):
    """The order of a nonempty family, which may count and sample itself without the table."""

    has_cursor = True

    def __init__(self, family: Any) -> None:
        self.family = family
        self.problem = Problem(family, family._paths, size=lambda: family.cardinality())

    def tally(self) -> "Tally":
        return _tally_of(self.problem)

    def count_by_walk(self) -> int:
        """Count a family that has no direct count, and so none to check against."""
        return _tally_of(self.problem._replace(size=None)).ways

    @cached_property
    def order(self) -> "Order":
        from .._walk.order import uncounted_order

        return uncounted_order(self.problem) if self.problem.paths.foresees() else self.counted

    def first(self, parent: Any) -> SetPartition:
        right = self.family._first()
        return super().first(parent) if right is None else SetPartition._of(right, parent)

    def is_by_slots(self) -> bool:
        return self.problem.paths.foresees() and self.order.reading.chooses_slots

    def unrank(self, rank: int) -> Right:
        if rank < _FIRST_FEW < self.family._n and self.problem.paths.foresees():
            right: Right = next(islice(self.elements(0, None), rank, None))._right
            return right
        return super().unrank(rank)

    def count_up_to(self, most: int) -> int:
        if most <= 1 or most <= self.family._size_at_least():
            return most
        size: int = self.family.cardinality()
        return min(most, size)

    def sample(self, generator: random.Random) -> Right | None:
        right: Right = self.family._sample(generator)
        return right


def _tally_of(problem: Problem) -> "Tally":
    from .._walk.tally import tally_of
    from .._walk.unfolding import graph_of

    return tally_of(graph_of(problem))


class FilterListing(Listing):
    """The elements of another parent that meet the conditions, in its order."""

    def __init__(self, source: Any, conditions: Sequence[Condition]) -> None:
        self.source, self.conditions = source, conditions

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

    def elements(self, start: int, parent: Any) -> Iterator[SetPartition]:
        return Passing(self.source._iterate(0), self.conditions, start, parent)

    def sample(self, generator: random.Random) -> Right | None:
        for _ in range(_REJECTIONS):  # either way is uniform, so their mixture is
            right: Right | None = self.source._listing.sample(generator)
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

    def last(self, parent: Any) -> SetPartition:
        ranks = range(self.source.cardinality())[::-1]
        return SetPartition._of(next(self._search(map(self.source.unrank, ranks)))._right, parent)

    def rank(self, element: SetPartition) -> int:
        return next(rank for rank, other in enumerate(self._search()) if other == element)

    def unrank(self, rank: int) -> Right:
        right: Right = next(self.elements(rank, None))._right
        return right

    def slice(self, ranks: range, parent: Any) -> Batch:
        found = islice(self._search(), ranks.start, ranks[-1] + 1, ranks.step)
        return [SetPartition._of(P._right, parent) for P in found]
