"""Orders the partitions that a symmetry fixes, one orbit of blocks at a time.

The next orbit is that of the first cycle left. It is given by its kind, and then by the way in
which it lies on the cycles. Its rank is a digit in mixed radix.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from .._elements.partition import SetPartition
from .._kernels.arcs import ArcTable
from .._recursions.cycles import Cycles, Left, Orbit, Symmetry, found_at, orbits, placed
from .._recursions.problem import Allowed
from .._routes.parent_base import Listing
from .._support import costs
from .._support.limits import check
from .._support.watch import Watch

Arcs = list[tuple[int, int]]  # each point of an orbit, with the next in its block or 0


class Task(NamedTuple):
    """The cycles that are left, and the number and the sizes of their blocks, if given."""

    left: Left
    k: int | None
    shape: tuple[int, ...] | None

    def after(self, orbit: Orbit) -> "Task | None":
        """Return what an orbit leaves, if it fits."""
        (e, size, _, left), (_, k, shape) = orbit, self
        if (k is not None and k < e) or (shape is not None and shape.count(size) < e):
            return None
        place = shape.index(size) if shape else 0
        return Task(left, k and k - e, shape and shape[:place] + shape[place + e :])


class Option(NamedTuple):
    """A kind of orbit, the number of the task that it leaves, and the ways to do that."""

    orbit: Orbit
    task: int
    ways: int


class FixedListing(Listing):
    """The order of the fixed elements of a family."""

    is_compiled = False

    def __init__(self, subject: str, allowed: Allowed, symmetry: Symmetry) -> None:
        self._subject, self._allowed, self._cycles = subject, allowed, symmetry.cycles(allowed.n)
        self._arcs = lru_cache(10**5 // allowed.n + 1000)(_arcs)

    @cached_property
    def _options(self) -> list[list[Option]]:
        """The options that lead to an element, for each task. The last task is the whole."""
        _, sizes, k, shape = self._allowed
        allowed, largest, steps = set(sizes), max(sizes, default=0), 0
        found: dict[Task, list[tuple[Orbit, Task]]] = {}
        waiting = [Task(Left.of(self._cycles), k, shape)]
        with Watch("rows") as watch:
            while waiting:
                if (task := waiting.pop()) not in found:
                    pairs = [(x, task.after(x)) for x in orbits(task.left, allowed, largest)]
                    found[task] = [(x, after) for x, after in pairs if after]
                    waiting += [after for _, after in found[task]]
                    steps += costs.STEPS_OF_SIZE * len(pairs)
                    check("steps", steps, self._subject, at_least=True)
                    watch.advance()
        tasks = sorted(found, key=lambda task: task.left)
        numbers, ways, options = {task: k for k, task in enumerate(tasks)}, list[int](), []
        for task in tasks:
            own = [Option(x, numbers[after], ways[numbers[after]]) for x, after in found[task]]
            options.append([option for option in own if option.ways])
            is_done = not (task.left.fixed or task.left.cycles or task.k)
            ways.append(sum([x.orbit.ways * x.ways for x in own], int(is_done)))
        return options

    @cached_property
    def count(self) -> int:
        """The number of elements."""
        return sum([x.orbit.ways * x.ways for x in self._options[-1]])

    def _path(self, rank: int) -> Iterator[tuple[Cycles, int, int, int]]:
        """Yield for each orbit of an element the cycles, the task, and its option and way there."""
        cycles, task = self._cycles, -1
        while cycles:
            for index, (orbit, _, ways) in enumerate(self._options[task]):  # noqa: B007
                if rank < orbit.ways * ways:
                    break
                rank -= orbit.ways * ways
            way, rank = divmod(rank, ways)
            yield cycles, task, index, way
            cycles, task = self._arcs(orbit, cycles, way)[1], self._options[task][index].task

    def _tables(self, start: int) -> Iterator[list[int]]:
        """Count on from a rank, as an odometer does. The one table is changed in place."""
        right, options, stack = [0] * (self._allowed.n + 1), self._options, []
        if start >= self.count:
            return
        digits = list(self._path(start))[::-1]
        while digits:
            cycles, task, index, way = digits.pop()
            orbit, following, _ = options[task][index]
            arcs, rest = self._arcs(orbit, cycles, way)
            for point, end in arcs:
                right[point] = end
            if way + 1 < orbit.ways:
                stack.append((cycles, task, index, way + 1))
            elif index + 1 < len(options[task]):
                stack.append((cycles, task, index + 1, 0))
            if not rest:
                yield right
                digits, stack = stack[-1:], stack[:-1]
            elif not digits:
                digits.append((rest, following, 0, 0))

    def elements(self, start: int, parent: object) -> Iterator[SetPartition]:
        return _Resumed(self._tables, start, parent)

    def unrank(self, rank: int) -> ArcTable:
        return tuple(next(self._tables(rank)))

    def last(self) -> ArcTable:
        return self.unrank(self.count - 1)

    def rank(self, element: SetPartition) -> int:
        block_of = {point: block for block in element._sorted_blocks() for point in block}
        rank, cycles, task = 0, self._cycles, -1
        while cycles:
            kind, way, rest = found_at(cycles, block_of[cycles[0][0]])
            for orbit, task, ways in self._options[task]:  # noqa: B007, B020
                if (orbit.blocks, orbit.size, orbit.rest.fixed) == kind:
                    break
                rank += orbit.ways * ways
            rank, cycles = rank + way * ways, rest
        return rank


def _arcs(orbit: Orbit, cycles: Cycles, way: int) -> tuple[Arcs, Cycles]:
    """Return the arcs of an orbit that lies on the cycles in one way, and the cycles left."""
    blocks, rest = placed(orbit, cycles, way)
    return [arc for block in blocks for arc in pairwise((*block, 0))], rest


class _Resumed(Iterator[SetPartition]):
    """An iterator over tables that goes on after Ctrl-C, where a generator would end for good."""

    def __init__(
        self, tables: Callable[[int], Iterator[list[int]]], start: int, parent: object
    ) -> None:
        self._tables, self._rank, self._parent, self._rest = tables, start, parent, tables(start)

    def __next__(self) -> SetPartition:
        try:
            element = SetPartition._of(next(self._rest), self._parent)
            self._rank += 1
            return element
        except KeyboardInterrupt:
            self._rest = self._tables(self._rank)
            raise
