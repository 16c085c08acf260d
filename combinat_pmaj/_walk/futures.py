"""How the amounts of a rule make one value: as a sum, as a maximum, or as a product.

What a rule on arcs, or on block sizes, may still give for one open arc.

The *future* of an open arc lists the amounts that are still possible, the soonest first. A
rule on arcs has an entry for each later point where the arc could end. A rule on block sizes
has one for each number of points that the block could still gain. Arcs with equal futures are
alike to the walk, whatever their pasts.

Part of an amount is paid as soon as it is certain, which makes more futures equal. The
length of an arc is paid in this way, 1 at each point that it reaches:

>>> from combinat_pmaj._walk.futures import ArcFutures
>>> length = ArcFutures("length", lambda i, j: j - i)
>>> length.extended((), point=1, n=5)
((0, 1, 2, 3), 1)
>>> length.passed((0, 1, 2, 3))
((0, 1, 2), 1)
>>> length.extended((), point=2, n=5)
((0, 1, 2), 1)
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from math import inf
from typing import Any

from .._kernels.states import Numbering
from .._support.checks import whole


class Combine:
    """The sum, and the base of the others. In each of them, the amount 0 changes nothing."""

    most: float = inf  # an amount past this rejects the partition

    def read(self, value: Any) -> Any:
        """Return the amount for what a rule has returned, or raise."""
        return whole(value)

    def total(self, amounts: Iterable[Any]) -> Any:
        """Return the value of a partition."""
        return sum(amounts)

    def is_last(self, amount: Any) -> bool:
        """Tell whether no later amount could change the value."""
        return False

    def joined(self, paid: int, more: int, times: int = 1) -> int:
        """Return one amount for ``paid`` together with so many of ``more``."""
        return paid + times * more

    def split(self, amounts: Sequence[int]) -> tuple[tuple[int, ...], int]:
        """One of these amounts is due. Return what is left of each, and what can be paid now."""
        least = min(amounts)
        return tuple([amount - least for amount in amounts] if least else amounts), least


class Greatest(Combine):
    """The greatest of 0 and the amounts. It may be announced early, but not paid in parts."""

    def total(self, amounts: Iterable[int]) -> int:
        return max([0, *amounts])

    def joined(self, paid: int, more: int, times: int = 1) -> int:
        return max(paid, more)

    def split(self, amounts: Sequence[int]) -> tuple[tuple[int, ...], int]:
        return tuple(amounts), min(amounts)


SUM, MAX = Combine(), Greatest()


Future = tuple[int, ...]
_MOST_MEMORIES = 10**4  # that are searched for a negative amount
Payment = tuple[Future, int]  # what is left of a future, and what is paid now


class Futures:
    """How a future changes.

    In the middle of a vertex, the block of that vertex has a future too, and no open arc. If
    a payment is past ``most``, the partition is rejected.
    """

    effect = "tells the open arcs apart"

    def __init__(
        self, name: str, rule: Callable[..., int], combine: Combine = SUM, most: float = inf
    ) -> None:
        self.name, self.rule, self.combine, self.most = name, rule, combine, most

    def at_most(self, top: float) -> "Futures":
        """Return the same futures, where no payment may be past ``top``."""
        return type(self)(self.name, self.rule, self.combine, min(self.most, top))

    def all_amounts(self, n: int) -> Iterator[list[int]]:
        """Yield all that the rule can give on n points, a row at a time."""
        raise NotImplementedError

    def outlook(self, future: Future) -> Future:
        """Return what matters of a future. The amounts that are past ``most`` are all alike."""
        if max(future, default=0) <= self.most:
            return future
        past = int(self.most) + 1
        return tuple([amount if amount < past else past for amount in future])

    def started(self, point: int, n: int) -> Payment:
        """The point starts a block."""
        raise NotImplementedError

    def reached(self, future: Future, point: int) -> Payment:
        """The arc ends at this vertex."""
        raise NotImplementedError

    def passed(self, future: Future) -> Payment:
        """The arc passes over this vertex."""
        raise NotImplementedError

    def extended(self, future: Future, point: int, n: int) -> Payment:
        """The block of the point goes on, by a new arc."""
        raise NotImplementedError

    def ended(self, future: Future) -> int:
        """The block ends at this vertex, and pays the rest."""
        raise NotImplementedError


class ArcFutures(Futures):
    """The futures of ``rule(i, j)``. A block has none apart from its open arc."""

    def all_amounts(self, n: int) -> Iterator[list[int]]:
        return ([self.rule(i, j) for j in range(i + 1, n + 1)] for i in range(1, n))

    def started(self, point: int, n: int) -> Payment:
        return (), 0

    def reached(self, future: Future, point: int) -> Payment:
        return (), future[0]

    def passed(self, future: Future) -> Payment:
        return self.combine.split(future[1:])

    def extended(self, future: Future, point: int, n: int) -> Payment:
        return self.combine.split([self.rule(point, j) for j in range(point + 1, n + 1)])

    def ended(self, future: Future) -> int:
        return 0


class SizeFutures(Futures):
    """The futures of ``rule(size)``."""

    effect = "tells the open arcs apart by the sizes of their blocks"

    def all_amounts(self, n: int) -> Iterator[list[int]]:
        yield [self.rule(size) for size in range(1, n + 1)]

    def started(self, point: int, n: int) -> Payment:
        return self.combine.split([self.rule(size) for size in range(1, n - point + 2)])

    def reached(self, future: Future, point: int) -> Payment:
        return future, 0

    def passed(self, future: Future) -> Payment:
        return self.combine.split(future[:-1])  # one point fewer is left to gain

    def extended(self, future: Future, point: int, n: int) -> Payment:
        return self.combine.split(future[1:])

    def ended(self, future: Future) -> int:
        return future[0]


class MemoryFutures(Futures):
    """The futures of a scan within each block. One is just the number of the block's memory.

    ``rule(memory, point)`` gives the next such number and an amount. The point 0 is the end.
    """

    effect = "tells the open arcs apart by the memories of their blocks"
    rule: Callable[..., Any]

    @classmethod
    def of(cls, name: str, scan: Any, combine: Combine) -> "MemoryFutures":
        """Return those of an automaton that is paid the points of a block."""
        memories = Numbering()
        memories.number(scan.start)

        def rule(number: int, point: int) -> Any:
            if not point:
                return scan.finish(memories.things[number])
            memory, amount = scan.pay(memories.things[number], point)
            return (memories.number(memory),), amount

        return cls(name, cache(rule), combine)

    def all_amounts(self, n: int) -> Iterator[list[int]]:
        reached: set[int] = set()
        for point in range(1, n + 1):
            steps = [self.rule(number, point) for number in {0, *reached}]
            reached.update(future[0] for future, _ in steps)
            yield [amount for _, amount in steps] if len(reached) < _MOST_MEMORIES else [-1]
        yield [self.rule(number, 0) for number in reached]

    def outlook(self, future: Future) -> Future:
        return future

    def started(self, point: int, n: int) -> Payment:
        return self.reached((0,), point)

    def reached(self, future: Future, point: int) -> Payment:
        payment: Payment = self.rule(future[0], point)
        return payment

    def passed(self, future: Future) -> Payment:
        return future, 0

    def extended(self, future: Future, point: int, n: int) -> Payment:
        return future, 0

    def ended(self, future: Future) -> int:
        amount: int = self.rule(future[0], 0)
        return amount
