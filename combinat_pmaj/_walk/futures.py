"""What a rule on arcs or on blocks may still give for one open arc.

An *amount* is what a rule gives for one vertex, arc or block. The file begins with ``Combine``,
which says how the amounts make the value of a partition: as their sum, or as their maximum. The
product is in ``_statistics/weight.py``.

The amount of an arc is not known when the arc opens. So an open arc carries its *future*: the
amounts that are still possible, the soonest first. A rule on arcs has an entry for each later point
where the arc could end (``ArcFutures``). A rule on block sizes has one for each number of points
that the block could still gain (``SizeFutures``). For a rule that scans each block, the future is
the memory of that scan (``MemoryFutures``). Arcs with equal futures are alike to the walk, whatever
their pasts.

Part of an amount is *paid* as soon as it is certain, which makes more futures equal. The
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
    """How the amounts of a rule make one value. This base class adds them.

    In every subclass, too, the amount 0 changes nothing.
    """

    most: float = inf  # an amount past this rejects the partition

    def read(self, value: Any) -> Any:
        """Check what a rule has returned, and convert it to an amount."""
        return whole(value)

    def total(self, amounts: Iterable[Any]) -> Any:
        """Return the value of a partition that has these amounts."""
        return sum(amounts)

    def is_last(self, amount: Any) -> bool:
        """Tell whether an amount settles the value, whatever comes after it."""
        return False

    def joined(self, paid: int, more: int, times: int = 1) -> int:
        """Return the one amount that is worth ``paid`` and ``times`` copies of ``more``."""
        return paid + times * more

    def split(self, amounts: Sequence[int]) -> tuple[tuple[int, ...], int]:
        """Split some amounts, just one of which will be due, into their rests and a sure part.

        Return what is left of each amount, and what can be paid now.
        """
        least = min(amounts)
        return tuple([amount - least for amount in amounts] if least else amounts), least


class Greatest(Combine):
    """The value is the greatest of 0 and the amounts.

    A maximum cannot be paid in parts. So ``split`` announces the least amount early, and leaves the
    amounts whole: to pay a smaller one first does not change the maximum.
    """

    def total(self, amounts: Iterable[int]) -> int:
        return max([0, *amounts])

    def joined(self, paid: int, more: int, times: int = 1) -> int:
        return max(paid, more)

    def split(self, amounts: Sequence[int]) -> tuple[tuple[int, ...], int]:
        return tuple(amounts), min(amounts)


SUM, MAX = Combine(), Greatest()


Future = tuple[int, ...]
_MOST_MEMORIES = 10**4  # the most that are searched for a negative amount
Payment = tuple[Future, int]  # what is left of a future, and what is paid now


class Futures:
    """The futures of one rule, and how they change at a vertex.

    In the first half of a vertex, its block is ``started`` or is ``reached`` by an arc, and the
    other open arcs have ``passed``. The block then has a future, but no open arc. In the second
    half it is ``extended`` by a new arc, or is ``ended``.

    A payment greater than ``most`` rejects the partition. ``effect`` says, for messages, why such a
    rule makes a walk large.
    """

    effect = "tells the open arcs apart"

    def __init__(
        self, name: str, rule: Callable[..., int], combine: Combine = SUM, most: float = inf
    ) -> None:
        self.name, self.rule, self.combine, self.most = name, rule, combine, most

    def at_most(self, top: float) -> "Futures":
        """Return a copy of these futures in which no payment may exceed ``top``."""
        return type(self)(self.name, self.rule, self.combine, min(self.most, top))

    def all_amounts(self, n: int) -> Iterator[list[int]]:
        """Yield every amount that the rule can give on n points, a list at a time."""
        raise NotImplementedError

    def outlook(self, future: Future) -> Future:
        """Return the key by which futures are compared. All amounts past ``most`` look alike."""
        if max(future, default=0) <= self.most:
            return future
        past = int(self.most) + 1
        return tuple([amount if amount < past else past for amount in future])

    def started(self, point: int, n: int) -> Payment:
        """Return the future and the payment of a block that starts at a point."""
        raise NotImplementedError

    def reached(self, future: Future, point: int) -> Payment:
        """Return the future and the payment of a block whose open arc ends at a point."""
        raise NotImplementedError

    def passed(self, future: Future) -> Payment:
        """Return the new future and the payment of an arc that passes over a vertex."""
        raise NotImplementedError

    def extended(self, future: Future, point: int, n: int) -> Payment:
        """Return the future and the payment of the arc by which a block goes on from a point."""
        raise NotImplementedError

    def ended(self, future: Future) -> int:
        """Return the last payment of a block that ends at this vertex."""
        raise NotImplementedError


class ArcFutures(Futures):
    """The futures of a rule on arcs, ``rule(i, j)``.

    The entry k is due if the arc passes over k more points. Between two arcs, a block has the empty
    future.
    """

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
    """The futures of a rule on block sizes, ``rule(size)``.

    The entry k is due if the block gains k more points, besides the end of its open arc.
    """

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
    """The futures of a scan within each block. A future holds the number of its memory.

    ``rule(number, point)`` returns the next future and an amount. The point 0 stands for the end of
    the block, and then the rule returns just the last amount.
    """

    effect = "tells the open arcs apart by the memories of their blocks"
    rule: Callable[..., Any]

    @classmethod
    def of(cls, name: str, scan: Any, combine: Combine) -> "MemoryFutures":
        """Return the futures of the automaton ``scan``, whose ``pay`` takes a block's points."""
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
            # With too many memories, give up: the -1 says that an amount may be negative.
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
