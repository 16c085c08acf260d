"""The ways in which a choice at each step of a path becomes a partition."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from math import comb, isqrt
from sys import maxsize
from typing import Any

from .._kernels import gains, rows, slots
from .statistics import Statistic

# The first choice, how many choices go with it, the memory after them, and the fields
# slot, gain, rows and columns of the step.
Option = tuple[int, int, Any, tuple[int, int, int, int]]
Caps = Mapping[str, int]
_NOTHING = 0, 0, 0, 0


class Slots:
    """An opening chooses its slot. The height is all that the walk must remember."""

    knows = {"slot"}
    even = True  # all memories of one height have equally many completions
    blank: Any = 0  # the memory at height 0
    kernel: Any = slots  # its encode and decode translate between tables and choices

    def openings(self, memory: Any, height: int, caps: Caps) -> Iterable[Option]:
        """Return the ways to open an arc. Within a run of choices, slot and gain rise by 1."""
        return [(0, height + 1, 0, _NOTHING)]

    def closings(self, memory: Any) -> Iterable[Option]:
        """Return the ways to close an arc."""
        return [(0, 1, memory >> 1, _NOTHING)]

    def widths(self, caps: Caps) -> Iterator[tuple[int, int]]:
        """Yield, for the heights 0, 1, ..., how many memories there are, and openings from each."""
        while True:
            yield 1, 1


class Gains(Slots):
    """An opening chooses its gain."""

    knows = {"gain"}
    kernel = gains


class Descents(Slots):
    """An opening chooses its slot, and the walk remembers the descents of the open word."""

    knows = {"slot", "gain"}

    def openings(self, memory: Any, height: int, caps: Caps) -> Iterable[Option]:
        allowed = _descent_counts(height + 1, caps)
        for slot in range(height + 1):
            after = gains.insert(memory, slot)
            if after.bit_count() in allowed:
                yield slot, 1, after, (slot, gains.gain_of(memory, slot), 0, 0)

    def widths(self, caps: Caps) -> Iterator[tuple[int, int]]:
        yield 1, 1
        for h in count(1):
            yield sum(comb(h - 1, d) for d in _descent_counts(h, caps)), h + 1


def _descent_counts(height: int, caps: Caps) -> range:
    gaps = height - 1
    return range(
        max(gaps - caps.get("ascents", gaps), 0), min(caps.get("descents", gaps), gaps) + 1
    )


class Diagrams(Slots):
    """Each step chooses a corner of a Young diagram, which the walk remembers."""

    knows = {"shape"}
    even = False
    blank = ()
    kernel = rows

    def openings(self, memory: Any, height: int, caps: Caps) -> Iterable[Option]:
        for row in rows.corners(memory, opening=True):
            after = rows.moved(memory, row, opening=True)
            if len(after) <= caps.get("rows", maxsize) and after[0] <= caps.get("columns", maxsize):
                yield row, 1, after, (0, 0, len(after), after[0])

    def closings(self, memory: Any) -> Iterable[Option]:
        for row in rows.corners(memory, opening=False):
            yield row, 1, rows.moved(memory, row, opening=False), _NOTHING

    def widths(self, caps: Caps) -> Iterator[tuple[int, int]]:
        narrow, wide = sorted(caps.get(side, maxsize) for side in ("rows", "columns"))
        at_most = [[1]]  # at_most[h][r] counts the diagrams of h cells in at most r rows
        yield 1, 1
        for h in count(1):
            line = [0]
            for r in range(1, min(h, narrow) + 1):
                line.append(line[-1] + at_most[h - r][min(r, h - r)])
            at_most.append(line)
            yield line[-1] if h <= narrow * wide else 0, 2 * min(isqrt(h), narrow)


READINGS = Slots(), Gains(), Descents(), Diagrams()  # the cheapest first


def reading_for(statistics: Iterable[Statistic]) -> Slots | None:
    """Return the cheapest reading that knows all the statistics, if there is one."""
    reads = {s.reads if s.on_step else "element" for s in statistics} - {"", "alone"}
    return next((reading for reading in READINGS if reads <= reading.knows), None)
