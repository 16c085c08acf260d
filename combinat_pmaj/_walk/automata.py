"""Automata: a statistic, or a condition of a family, read from left to right.

An automaton has a *memory*. At each vertex it gives its next memory and an *amount*, or
rejects the partition. A statistic is the sum of the amounts. The memories are part of the
state of the walk, so an automaton should remember as little as it can.

>>> from combinat_pmaj._walk.automata import *
>>> two_blocks = BlockCount(2)
>>> starter = Vertex({"closes": {1: False}}, 1)
>>> two_blocks.step(two_blocks.start, starter)
(1, 0)
>>> print(two_blocks.step(0, starter))
None
"""

from collections.abc import Hashable
from typing import Any

from .futures import Futures
from .vertex import Vertex

Step = tuple[Hashable, int]  # the next memory, and an amount


class Automaton:
    """The base of all automata. Only ``step`` has to be written."""

    name = "a condition"
    start: Hashable = None
    reads: frozenset[str] = frozenset()  # fields to know at once; others are found on demand
    futures: Futures | None = None  # the rule behind its tags, if it has tags on the open arcs
    never_negative = False  # known without trying it
    foresees = False  # ``reads`` is complete, and ``can_finish`` is never wrongly True

    def step(self, memory: Any, vertex: Vertex) -> Step | None:
        """Read one vertex. None rejects the partition."""
        raise NotImplementedError

    def finish(self, memory: Any) -> int | None:
        """Return a last amount after the last vertex. None rejects the partition."""
        return 0

    def can_finish(self, memory: Any, height: int, left: int) -> bool:
        """Tell whether it may yet accept, with so many arcs open and so many vertices left."""
        return True

    def most_memories(self, tallest: int) -> int | None:
        """Return about the most memories that it can have, or None if nobody can tell."""
        return None


class BlockCount(Automaton):
    """The condition of having k blocks. It remembers how many are still to start."""

    name = "the number of blocks"
    reads = frozenset({"closes"})
    foresees = True

    def __init__(self, k: int) -> None:
        self.k = self.start = k

    def step(self, memory: int, vertex: Vertex) -> Step | None:
        if vertex.closes:
            return memory, 0
        return (memory - 1, 0) if memory else None

    def finish(self, memory: int) -> int | None:
        return None if memory else 0

    def can_finish(self, memory: int, height: int, left: int) -> bool:
        unfinished = height + memory  # each of these blocks needs a point, and any takes the rest
        return 0 < unfinished <= left or unfinished == left == 0

    def most_memories(self, tallest: int) -> int:
        return self.k + 1


class Tagged(Automaton):
    """A rule on arcs or on block sizes. The reading keeps its tags, and says what they pay."""

    reads = frozenset({"paid"})

    def __init__(self, futures: Futures) -> None:
        self.name, self.futures = futures.name, futures

    def step(self, memory: None, vertex: Vertex) -> Step | None:
        return None, vertex._read("paid")


class Peak(Automaton):
    """The greatest of 0 and the amounts of another automaton, as a sum of broken records."""

    never_negative = True

    def __init__(self, inner: Automaton) -> None:
        self.inner = inner
        self.name, self.reads, self.futures = inner.name, inner.reads, inner.futures
        self.start = inner.start, 0

    def step(self, memory: tuple[Hashable, int], vertex: Vertex) -> Step | None:
        remembered, record = memory
        step = self.inner.step(remembered, vertex)
        if step is None:
            return None
        remembered, amount = step
        return (remembered, max(record, amount)), max(amount - record, 0)

    def finish(self, memory: tuple[Hashable, int]) -> int | None:
        remembered, record = memory
        amount = self.inner.finish(remembered)
        return None if amount is None else max(amount - record, 0)

    def most_memories(self, tallest: int) -> int | None:
        inner = self.inner.most_memories(tallest)
        return inner and inner * (tallest + 1)  # if its amounts are heights, or less


class AtMost(Automaton):
    """The condition that no amount of another automaton is past ``top``. It needs no record."""

    def __init__(self, inner: Automaton, top: int) -> None:
        self.inner, self.top = inner, top
        self.name, self.reads, self.futures = inner.name, inner.reads, inner.futures
        self.start = inner.start

    def step(self, memory: Hashable, vertex: Vertex) -> Step | None:
        step = self.inner.step(memory, vertex)
        return None if step is None or step[1] > self.top else step

    def finish(self, memory: Hashable) -> int | None:
        amount = self.inner.finish(memory)
        return None if amount is None or amount > self.top else 0

    def most_memories(self, tallest: int) -> int | None:
        return self.inner.most_memories(tallest)
