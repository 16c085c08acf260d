"""A family or a class, as the walk sees it: a set of Motzkin paths.

A vertex has one of four types. A family allows some of them at every vertex, and may add
conditions. A class fixes the type of each vertex, so it has a single path.

>>> from combinat_pmaj._walk.paths import *
>>> matchings = Paths(4, {OPENER, CLOSER})
>>> sorted(matchings.types(point=2, height=1))
[VertexType(closes=False, opens=True), VertexType(closes=True, opens=False)]
>>> sorted(matchings.types(point=3, height=2))  # a third arc could not close in time
[VertexType(closes=True, opens=False)]
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from .automata import Automaton


class VertexType(NamedTuple):
    """Whether an arc ends at a vertex, and whether one starts there."""

    closes: bool
    opens: bool


SINGLETON = VertexType(closes=False, opens=False)
OPENER = VertexType(closes=False, opens=True)
CLOSER = VertexType(closes=True, opens=False)
TRANSIENT = VertexType(closes=True, opens=True)

Types = frozenset[VertexType]
ALL_TYPES: Types = frozenset({SINGLETON, OPENER, CLOSER, TRANSIENT})


@cache
def _fitting(types: Types, can_close: bool, rise: int) -> Types:
    """Return the types that raise the height by at most ``rise``, which is -1, 0 or 1."""
    return frozenset(t for t in types if t.closes <= can_close and t.opens - t.closes <= rise)


class Paths:
    """The paths on n vertices of the ``allowed`` types that all the conditions accept.

    ``tallest`` is a height that no accepted path exceeds.
    """

    def __init__(
        self,
        n: int,
        allowed: Iterable[VertexType] = ALL_TYPES,
        conditions: Iterable[Automaton] = (),
        tallest: int | None = None,
    ) -> None:
        self.n, self.allowed, self.conditions = n, frozenset(allowed), tuple(conditions)
        self.tallest = n // 2 if tallest is None else tallest

    def types(self, point: int, height: int) -> Types:
        """Return the types that the point may have, if so many arcs are open before it."""
        room = self.n - point if self.n - point < self.tallest else self.tallest
        return _fitting(self.allowed, height > 0, 1 if room > height else room - height)

    def foresees(self) -> bool:
        """Tell whether a walk can see at each step that its path will finish, with no table."""
        paired = self.allowed == {OPENER, CLOSER} and self.n % 2 == 0
        free = paired or {SINGLETON, OPENER, CLOSER} <= self.allowed
        return free and all(condition.foresees for condition in self.conditions)

    def visits(self) -> Iterator[int]:
        """Yield, for the heights 0, 1, ..., after how many vertices that height can occur."""
        step = 1 if self.allowed & {SINGLETON, TRANSIENT} else 2
        return ((self.n - 2 * height) // step + 1 for height in range(self.tallest + 1))

    def without_conditions(self) -> "Paths":
        """Return these paths, and those that only a condition rejects."""
        return Paths(self.n, self.allowed, (), self.tallest)


class OnePath(Paths):
    """The single path of a nonempty class, given by its 2n + 1 heights."""

    def __init__(self, profile: Sequence[int]) -> None:
        super().__init__(len(profile) // 2, tallest=max(profile))
        self.profile = profile

    def type_of(self, point: int) -> VertexType:
        """Return the type of the point."""
        before, between, after = self.profile[2 * point - 2 : 2 * point + 1]
        return VertexType(closes=before > between, opens=after > between)

    def types(self, point: int, height: int) -> Types:
        return frozenset([self.type_of(point)])

    def visits(self) -> Iterator[int]:
        counts = Counter(self.profile[::2])
        return (counts[height] for height in range(self.tallest + 1))

    def without_conditions(self) -> Paths:
        return self
