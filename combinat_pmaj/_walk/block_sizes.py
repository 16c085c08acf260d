"""Conditions on the sizes of the blocks. Their tags say which sizes an open block can still have.

Of 4 points, a block that starts at the first can reach the allowed size 2. One that starts at
the last cannot, which shows as a payment:

>>> from combinat_pmaj._walk.block_sizes import *
>>> futures = AllowedSizes({2}).futures
>>> futures.started((), point=1, n=4), futures.started((), point=4, n=4)
(((1, 0, 1, 1), 0), ((1,), 1))
"""

from collections.abc import Container, Sequence

from .automata import Automaton, Step
from .futures import Payment, SizeFutures
from .vertex import Vertex


class AllowedSizes(Automaton):
    """The condition that the size of every block is one of ``sizes``."""

    name = "block_sizes"
    reads = frozenset({"paid"})

    def __init__(self, sizes: Container[int]) -> None:
        self.sizes = sizes
        self.futures = SizeFutures(
            self.name, lambda size: int(size not in sizes), peak=True, most=0
        )

    def step(self, memory: None, vertex: Vertex) -> Step | None:
        return None if vertex._read("paid") else (None, 0)


class _PartFutures(SizeFutures):
    """A block pays its size when it ends, and nothing before, unless no part is left to it."""

    def _paying_least(self, amounts: Sequence[int]) -> Payment:
        least = min(amounts)
        return tuple(amounts), least if least > self.most else 0


class Shape(Automaton):
    """The condition that the sizes of the blocks are the ``parts``. It remembers those left."""

    name = "the shape"
    reads = frozenset({"paid"})

    def __init__(self, parts: Sequence[int]) -> None:
        self.parts = self.start = tuple(parts)
        sizes, most = set(parts), max(parts, default=0)
        self.futures = _PartFutures(
            self.name, lambda s: s if s in sizes else most + 1, peak=False, most=most
        )

    def step(self, memory: tuple[int, ...], vertex: Vertex) -> Step | None:
        size = vertex._read("paid")
        if size == 0:
            return memory, 0
        if size not in memory:
            return None
        place = memory.index(size)
        return memory[:place] + memory[place + 1 :], 0

    def finish(self, memory: tuple[int, ...]) -> int | None:
        return None if memory else 0
