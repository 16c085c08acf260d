"""Weighted automata: a statistic, or a condition of a family, read from left to right.

An automaton has a *memory*. At each vertex it gives its next memory and an *amount*, or
rejects the partition. A statistic is the sum of the amounts. The memories are part of the
state of the walk, so an automaton should remember as little as it can.

After the base class come the condition on the number of blocks, and ``Payments``, the automaton of
a rule on arcs or on blocks. ``Peak``, ``Less`` and ``AtMost`` each wrap another automaton. Last are
two conditions on the sizes of the blocks, which work by the futures of ``futures.py``.
"""

from collections.abc import Container, Hashable, Mapping, Sequence, Sized
from typing import Any

from .futures import MAX, Combine, Futures, Payment, SizeFutures
from .vertex import Vertex

Transition = tuple[Hashable, int] | None  # the next memory and an amount; None rejects


class Automaton:
    """The base class of all automata.

    An automaton on vertices implements ``transition``. One on arcs or on blocks sees no vertex. It
    has ``futures``, and implements ``pay``.

    ``others`` are further *forms* of the automaton. They have the same sum but read other fields,
    so that a walk can take the form that suits its reading. Each form must then declare its
    ``reads``.
    """

    name = "a condition"
    start: Hashable = None
    reads: frozenset[str] = frozenset()  # fields to know at once; others are found on demand
    futures: Futures | None = None
    never_negative = False  # its amounts are known to be at least 0, without a search
    is_trim = False  # ``reads`` is complete, and ``can_finish`` is never wrongly True
    others: Sequence["Automaton"] = ()  # its other forms
    is_scan = False  # it is a rule with a memory
    is_users = False  # that rule is not from the catalogue
    is_hereditary = False  # it still accepts if each open block keeps only its next point
    follows_line = False  # it follows the open arcs by age, as a pattern does; see ``in_line``
    tables: Mapping[Any, Sized] = {}  # if so, its caches, by which ``budget.py`` measures its work
    comparisons = 0  # and the partial occurrences that it has compared so far

    def transition(self, memory: Any, vertex: Vertex) -> Transition:
        """Return the next memory and the amount at a vertex, or None to reject."""
        raise NotImplementedError

    def pay(self, memory: Any, payment: int) -> Transition:
        """Return the next memory and the amount after a payment, or None to reject.

        The payment is what has just become certain of the futures of the open arcs.
        """
        raise NotImplementedError

    def in_line(self, line: str) -> "Automaton":
        """Return this automaton for a walk that keeps its open arcs in a given order.

        ``line`` names that order, and is one of ``LINES`` in ``_kernels/lines.py``.
        """
        raise NotImplementedError

    def at(self, point: int) -> "Automaton":
        """Return the automaton that acts at a point.

        The walk keeps its cached transitions for as long as this is the same object.
        """
        return self

    def finish(self, memory: Any) -> int | None:
        """Return a last amount after the last vertex. None rejects the partition."""
        return 0

    def can_finish(self, memory: Any, height: int, left: int) -> bool:
        """Tell whether it may yet accept, with ``height`` open arcs and ``left`` vertices to go.

        False must be certain. True may be wrong, unless the automaton ``is_trim``.
        """
        return True


class BlockCount(Automaton):
    """The condition of having k blocks. It remembers how many are still to start."""

    name = "the number of blocks"
    reads = frozenset({"closes"})
    is_trim = True

    def __init__(self, k: int) -> None:
        self.k = self.start = k

    def transition(self, memory: int, vertex: Vertex) -> Transition:
        if vertex.closes:
            return memory, 0
        return (memory - 1, 0) if memory else None

    def finish(self, memory: int) -> int | None:
        return None if memory else 0

    def can_finish(self, memory: int, height: int, left: int) -> bool:
        unfinished = height + memory  # each of these blocks needs a point, and any takes the rest
        return 0 < unfinished <= left or unfinished == left == 0


class Payments(Automaton):
    """The automaton of a rule on arcs or on blocks. Its amounts are just the payments."""

    def __init__(self, futures: Futures) -> None:
        self.name, self.futures = futures.name, futures

    def pay(self, memory: None, payment: int) -> Transition:
        return None, payment


class Peak(Automaton):
    """The greatest of 0 and the amounts of another automaton.

    It remembers the greatest so far, and adds each rise of that.
    """

    never_negative = True

    def __init__(self, inner: Automaton) -> None:
        self.inner = inner
        self.name, self.reads, self.futures = inner.name, inner.reads, inner.futures
        self.start = inner.start, 0

    def transition(self, memory: tuple[Hashable, int], vertex: Vertex) -> Transition:
        return _raised(memory[1], self.inner.transition(memory[0], vertex))

    def pay(self, memory: tuple[Hashable, int], payment: int) -> Transition:
        return _raised(memory[1], self.inner.pay(memory[0], payment))

    def finish(self, memory: tuple[Hashable, int]) -> int | None:
        remembered, greatest = memory
        amount = self.inner.finish(remembered)
        return None if amount is None else max(amount - greatest, 0)


def _raised(greatest: int, inner: Transition) -> Transition:
    """Turn a transition of the inner automaton into that of its ``Peak``."""
    if inner is None:
        return None
    remembered, amount = inner
    return (remembered, max(greatest, amount)), max(amount - greatest, 0)


class Less(Automaton):
    """Another automaton, less 1 at each vertex where a field is true.

    If this is never negative, the other adds at least 1 at each such vertex.
    """

    def __init__(self, inner: Automaton, field: str) -> None:
        self.inner, self.field, self.start = inner, field, inner.start

    def transition(self, memory: Hashable, vertex: Vertex) -> Transition:
        inner = self.inner.transition(memory, vertex)
        return inner and (inner[0], inner[1] - getattr(vertex, self.field))

    def finish(self, memory: Hashable) -> int | None:
        return self.inner.finish(memory)


class AtMost(Automaton):
    """The condition that no amount of another automaton is past ``top``."""

    def __init__(self, inner: Automaton, top: float) -> None:
        self.inner, self.top = inner, top
        self.name, self.reads, self.start = inner.name, inner.reads, inner.start
        self.futures = inner.futures and inner.futures.at_most(top)

    def transition(self, memory: Hashable, vertex: Vertex) -> Transition:
        return self._within(self.inner.transition(memory, vertex))

    def pay(self, memory: Hashable, payment: int) -> Transition:
        return self._within(self.inner.pay(memory, payment))

    def _within(self, inner: Transition) -> Transition:
        return None if inner is None or inner[1] > self.top else inner

    def finish(self, memory: Hashable) -> int | None:
        amount = self.inner.finish(memory)
        return None if amount is None or amount > self.top else amount


class AllowedSizes(Automaton):
    """The condition that the size of every block is one of ``sizes``.

    A forbidden size has the amount 1, so a block is rejected once it can reach no allowed size.
    """

    name = "block_sizes"

    def __init__(self, sizes: Container[int]) -> None:
        self.sizes = sizes
        self.futures = SizeFutures(self.name, lambda size: int(size not in sizes), MAX, most=0)

    def pay(self, memory: None, payment: int) -> Transition:
        return None if payment else (None, 0)


class _AtTheEnd(Combine):
    """The way in which ``Shape`` is paid: a block pays its whole size, when it ends.

    An amount past ``largest`` marks a size that is no part. A block that has only such sizes left
    pays at once, and so is rejected early.
    """

    def __init__(self, largest: int) -> None:
        self._largest = largest

    def split(self, amounts: Sequence[int]) -> Payment:
        least = min(amounts)
        return tuple(amounts), least if least > self._largest else 0


class Shape(Automaton):
    """The condition that the block sizes are the ``parts``. It remembers the unused parts."""

    name = "the shape"

    def __init__(self, parts: Sequence[int]) -> None:
        self.parts = self.start = tuple(parts)
        sizes, most = set(parts), max(parts, default=0)
        self.futures = SizeFutures(
            self.name, lambda s: s if s in sizes else most + 1, _AtTheEnd(most), most
        )

    def pay(self, memory: tuple[int, ...], payment: int) -> Transition:
        if payment == 0:
            return memory, 0
        if payment not in memory:
            return None
        place = memory.index(payment)
        return memory[:place] + memory[place + 1 :], 0

    def finish(self, memory: tuple[int, ...]) -> int | None:
        return None if memory else 0
