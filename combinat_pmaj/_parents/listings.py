"""Three orders of a parent: by a walk, by crossing code, and by a filter on another order.

``WalkListing`` serves most families and subsets. The walk loads on first use, to keep the import
of the package quick. ``CodeListing`` serves a class. ``FilterListing`` serves a subset whose
conditions no walk can impose.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice, repeat
from typing import TYPE_CHECKING, Any, Self

from .._elements.partition import SetPartition
from .._kernels import slots
from .._kernels.arcs import ArcTable
from .._kernels.cursor import mixed_radix
from .._kernels.images import Images
from .._kernels.interrupt import ALREADY_RUNNING
from .._routes.parent_base import Listing, ParentBase
from .._statistics.conditions import Condition, select
from .._statistics.statistic import Batch
from .._support import costs
from .._support.limits import check, limits
from .._support.watch import watched
from .._walk.problem import OnePath, Problem

if TYPE_CHECKING:
    from .._walk.order import CountedOrder, Order
    from .._walk.plans import GraphSums, Walk

Elements = Iterator[SetPartition]
_MANY_POINTS, _FIRST_FEW = 300, 1500  # on more points, so many elements cost less than the ranks


class WalkListing(Listing):
    """The order of a walk.

    Ranks need its *completions*: the number of ways to finish from each state. So does iteration,
    unless the problem is *trim*, which means that each state shows whether it can finish.
    """

    def __init__(self, walk: "Walk") -> None:
        self.walk, self._n = walk, walk.problem.paths.n
        self.is_trim = walk.problem.is_trim()

    @classmethod
    def of(cls, problem: Problem) -> Self:
        """Return the listing of a problem."""
        from .._walk.plans import Walk

        return cls(Walk(problem))

    def sums(self) -> "GraphSums":
        """Return the sums of the graph, which give the ranks, or refuse them."""
        graph_sums = self.walk.sums()
        graph_sums.check(graph_sums.completions.cost)
        return graph_sums

    def has_ranks(self) -> bool:
        """Tell whether its ranks are known already, or else are within the limits."""
        return "counted" in vars(self) or self.walk.sums().completions.cost.is_within_limits()

    @cached_property
    def counted(self) -> "CountedOrder":
        """The order with its ranks."""
        from .._walk.order import counted_order

        graph_sums = self.sums()
        return counted_order(graph_sums.survey.graph, graph_sums.completions.run())

    @cached_property
    def order(self) -> "Order":
        """An order that will do for iteration."""
        from .._walk.order import uncounted_order
        from .._walk.states import StateSpace

        if not self.is_trim:
            return self.counted
        check("steps", 4 * self._n, self.walk.problem.subject)
        return uncounted_order(StateSpace(self.walk.problem))

    def searched(self, family: ParentBase, conditions: Sequence[Condition]) -> "FilterListing":
        """Return a listing with the same order, for a graph whose ranks are past the limits.

        It goes through all the paths of the graph, and tests the conditions on each.
        """

        def check_all() -> None:
            if paths.count > limits.elements:
                self.sums()  # it refuses, and names what the ranks would need

        paths = self._paths
        return FilterListing(paths, family, lambda: paths.count, check_all, conditions)

    @cached_property
    def _paths(self) -> "WalkListing":
        return _PathListing(self.walk)

    @property
    def has_cursor(self) -> bool:  # type: ignore[override]
        return self.is_trim or self.walk.sums().graph.reading.line is not None

    is_compiled = has_cursor

    def _is_near(self, rank: int) -> bool:
        """Tell whether it is quicker to iterate up to a rank than to count the completions."""
        return self._n > _MANY_POINTS and self.is_trim and rank < min(self._n, _FIRST_FEW)

    @cached_property
    def count(self) -> int:
        return self.counted.count()

    def count_up_to(self, most: int) -> int:
        if self._is_near(most):
            return sum(1 for _ in islice(self.elements(0, None), most))
        return min(most, self.count)

    def elements(self, start: int, parent: object) -> Elements:
        if not (self.is_trim or self.count):
            return iter(())
        return self.order.elements(self.unrank(start) if start else None, SetPartition, parent)

    def classes(self) -> Iterator[Any]:
        """Yield the classes that have an element here. The reading must follow the true paths."""
        for path in self.order.paths() if self.is_trim or self.count else ():
            yield SetPartition._of(slots.decode(path)).minmax_class()

    def last(self) -> ArcTable:
        right: ArcTable = self.order.last(SetPartition, None)._right
        return right

    def rank(self, element: SetPartition) -> int:
        return self.counted.rank(element._right)

    def unrank(self, rank: int) -> ArcTable:
        if self._is_near(rank):
            right: ArcTable = next(islice(self.elements(0, None), rank, None))._right
            return right
        return self.counted.unrank(rank)


class _PathListing(WalkListing):
    """The order of all the paths of a graph, with its levels left out."""

    def sums(self) -> "GraphSums":
        from .._walk.plans import GraphSums

        graph_sums = GraphSums(self.walk.sums().graph.without_variables())
        graph_sums.check(graph_sums.completions.cost)
        return graph_sums


def choices_for(path: OnePath, code: Iterable[int]) -> list[int]:
    """Return the choices on a path that have an entry of the code at each opening."""
    profile, entries = path.profile, iter(code)
    return [
        -1 if before == after else next(entries) if after > before else 0
        for before, after in zip(profile, profile[1:])
    ]


class CodeListing(Listing):
    """The order of a class, by crossing code.

    The code is a number in mixed radix, so no walk is needed. The radix of an opening is the height
    that it reaches.
    """

    has_cursor = True

    def __init__(self, family: ParentBase, path: OnePath) -> None:
        self.family, self._path = family, path

    def last(self) -> ArcTable:
        return slots.decode(choices_for(self._path, [h - 1 for h in self._path.upsteps()]))

    @cached_property
    def _radices(self) -> list[int]:
        radices = self._path.upsteps()
        costs.mixed_radix(len(radices), self.family._cardinality.bit_length()).check(self.family)
        return radices

    def rank(self, element: SetPartition) -> int:
        rank = 0
        for h, slot in zip(self._radices, element.crossing_code()):
            rank = rank * h + slot
        return rank

    def unrank(self, rank: int) -> ArcTable:
        code = []
        for h in reversed(self._radices):
            rank, slot = divmod(rank, h)
            code.append(slot)
        return slots.decode(choices_for(self._path, reversed(code)))

    def elements(self, start: int, parent: object) -> Elements:
        choices = slots.encode(self.unrank(start)) if start else [-1] * (2 * self.family._n)
        return mixed_radix(self._path.profile, choices, SetPartition, parent)


_SHORT_SEARCH = 30_000  # how far to search a listing that is too long to be searched to its end


class FilterListing(Listing):
    """The elements of another listing that meet some conditions. It ranks them by enumeration."""

    def __init__(
        self,
        candidates: Listing,
        wider: object,  # their parent
        size: Callable[[], int],  # counts them
        check: Callable[[], object],  # refuses to go through them all
        conditions: Sequence[Condition],
    ) -> None:
        self._candidates, self._wider, self._conditions = candidates, wider, conditions
        self._size, self._check = size, check

    def narrowed(self, conditions: Sequence[Condition]) -> "FilterListing":
        """Return the filter of the same candidates by more conditions."""
        both = [*self._conditions, *conditions]
        return type(self)(self._candidates, self._wider, self._size, self._check, both)

    def _search(self, candidates: Elements | None = None) -> Elements:
        """Iterate for an answer that may come early. If it does not, apply the limit."""
        candidates = candidates or self._candidates.elements(0, self._wider)
        for tried, candidate in enumerate(watched(candidates, "elements")):
            if tried == _SHORT_SEARCH:
                self._check()
            yield from select(self._conditions, [candidate])

    def count_up_to(self, most: int) -> int:
        return sum(1 for _ in zip(range(most), self._search()))

    @cached_property
    def count(self) -> int:
        """The number of elements."""
        self._check()
        return self.count_up_to(self._size())

    def elements(self, start: int, parent: object) -> Elements:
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
        self, candidates: Elements, conditions: Sequence[Condition], skip: int, parent: object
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


class LeastListing(FilterListing):
    """A filter for a parent up to symmetry that is closed under its group.

    Then an element is kept if no image at all is less. That is the first of the conditions, and a
    kernel tests it.
    """

    def elements(self, start: int, parent: object) -> Elements:
        first, *others = self._conditions
        least = first.least()
        assert least
        images = Images(least.parent._n, *least.group.span(least.parent._n))
        found = filter(images.is_least, self._candidates.elements(0, parent))
        return Passing(found, others, start, parent) if others else islice(found, start, None)
