"""Lists the elements in the order of a walk, which loads on first use to keep the import quick."""

import random
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from ..._elements.partition import SetPartition
from ..._kernels import slots
from ..._kernels.arcs import Right
from ..._routes.question import Source
from ..._statistics.conditions import Condition, select
from ..._statistics.statistic import Batch
from ..._support import costs
from ..._support.limits import check
from ..._walk.problem.totals import Problem
from ..protocols import Listed
from .iterators import ByRank
from .listing import Listing

if TYPE_CHECKING:
    from ..._walk.order import CountedOrder, Order
    from ..._walk.plans import LazySweeps, Sweeps

_HEAD_POINTS = 3 * 10**6  # in all the candidates of a head start
_FIRST_FEW = 300  # on more points than this, so many elements are cheaper than the completions
_LONGEST_STRIDE = 32  # past this stride, a slice is cheaper by ranks than by iteration


class WalkListing(Listing):
    """The order of a walk. Ranks need its completions, which are made on first use."""

    def sweeps(self) -> "Sweeps":
        """Return those of its graph."""
        raise NotImplementedError

    @cached_property
    def counted(self) -> "CountedOrder":
        """The order with its ranks."""
        from ..._walk.order import counted_order

        sweeps = self.sweeps()
        sweeps.check(sweeps.completions.cost)
        return counted_order(sweeps.graph, sweeps.completions.run(None))

    @cached_property
    def order(self) -> "Order":
        """An order that will do for iteration."""
        return self.counted

    def count_up_to(self, most: int) -> int:
        return min(most, self.counted.count())

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        if self.count_up_to(1) == 0:
            return iter(())
        return self.order.elements(self.unrank(start) if start else None, SetPartition, parent)

    def sample(self, generator: random.Random) -> Right | None:
        size = self.counted.count()
        return self.unrank(generator.randrange(size)) if size else None

    def classes(self) -> Iterator[Any]:
        for path in self.order.paths() if self.count_up_to(1) else ():
            yield SetPartition._of(slots.decode(path)).minmax_class()

    def last(self, parent: object) -> SetPartition:
        element: SetPartition = self.order.last(SetPartition, parent)
        return element

    def rank(self, element: SetPartition) -> int:
        return self.counted.rank(element._right)

    def unrank(self, rank: int) -> Right:
        return self.counted.unrank(rank)

    def slice(self, ranks: range, parent: object) -> Batch:
        if ranks.step > _LONGEST_STRIDE:
            return [SetPartition._of(self.unrank(rank), parent) for rank in ranks]
        return list(
            islice(self.elements(ranks[0], parent), 0, ranks[-1] - ranks[0] + 1, ranks.step)
        )


class LevelListing(WalkListing):
    """The order of the walk that imposes some levels. ``filtered`` lists the same by a filter."""

    def __init__(self, sweeps: "Sweeps", filtered: Listing) -> None:
        self._sweeps, self.has_cursor = sweeps, sweeps.graph.reading.line is not None
        self._filtered = filtered

    def sweeps(self) -> "Sweeps":
        return self._sweeps

    def classes(self) -> Iterator[Any]:
        on_true_paths = "opens" in self._sweeps.graph.reading.knows
        return super().classes() if on_true_paths else self._filtered.classes()

    def work_per_element(self, points: int) -> int:
        return costs.KERNEL_CALL if self.has_cursor else costs.RULE_CALL * points


class HeadStartListing(WalkListing):
    """A level set in the order of its family, so that a filter can find its first elements.

    They then need no completions, which may be large or past the limits.
    """

    def __init__(self, walk: "LazySweeps", family: Source, conditions: Sequence[Condition]) -> None:
        self._walk, self._family, self._conditions = walk, family, conditions

    def sweeps(self) -> "Sweeps":
        return self._walk.sweeps()

    @cached_property
    def head(self) -> Batch:
        """The first elements."""
        count = _HEAD_POINTS // (self._family._n + 1) + 1
        return select(self._conditions, list(islice(self._family._iterate(0), count)))

    def count_up_to(self, most: int) -> int:
        return most if most <= len(self.head) else super().count_up_to(most)

    def unrank(self, rank: int) -> Right:
        return self.head[rank]._right if rank < len(self.head) else super().unrank(rank)

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        return ByRank(self, start, parent)


class FamilyListing(WalkListing):
    """The order of a nonempty family, which may count and sample itself without completions."""

    has_cursor = True

    def __init__(self, family: Listed) -> None:
        self.family = family

    @cached_property
    def problem(self) -> Problem:
        """The paths of the family, and its size as a check."""
        family = self.family
        return Problem(family, family._paths, size=lambda: family.cardinality())

    def sweeps(self) -> "Sweeps":
        return _sweeps_of(self.problem)

    def count_by_walk(self) -> int:
        """Count a family that has no direct count, and so none to check against."""
        return _sweeps_of(self.problem._replace(size=None)).survey.layers[0].goal

    @cached_property
    def order(self) -> "Order":
        from ..._walk.graph.walk import Walk
        from ..._walk.order import uncounted_order

        if not self.problem.paths.foresees():
            return self.counted
        check("steps", 4 * self.family._n, self.family)
        return uncounted_order(Walk(self.problem))

    def first(self, parent: object) -> SetPartition:
        right = self.family._first()
        return super().first(parent) if right is None else SetPartition._of(right, parent)

    def is_by_slots(self) -> bool:
        return self.problem.paths.foresees() and self.order.reading.line == "slot"

    def unrank(self, rank: int) -> Right:
        if rank < _FIRST_FEW < self.family._n and self.problem.paths.foresees():
            right: Right = next(islice(self.elements(0, None), rank, None))._right
            return right
        return super().unrank(rank)

    def count_up_to(self, most: int) -> int:
        if most <= 1 or most <= self.family._size_at_least():
            return most
        return min(most, self.family.cardinality())

    def sample(self, generator: random.Random) -> Right | None:
        return self.family._sample(generator)


def _sweeps_of(problem: Problem) -> "Sweeps":
    from ..._walk.plans import LazySweeps

    return LazySweeps(problem).sweeps()
