"""The one walk behind every parent: its states, and the moves between them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

from .paths import Paths
from .readings import Option, reading_for
from .statistics import CLOSE, END, OPEN, START, STATISTICS, Statistic, Step

Level = range | frozenset[int]  # a range has step 1
Vector = tuple[int, ...]  # an entry for each tracked statistic

# Height, spare, the reading's memory, the records of the peak statistics, and what is
# pending. That is 0 between vertices, and between the two steps of one it has these bits.
State = tuple[int, int, Any, Vector, int]
MAY_END, MAY_OPEN, STARTED = 1, 2, 4

# The first choice, how many choices go with it, the state after them, what the first adds
# to each statistic, and how much more each later one adds.
Move = tuple[int, int, State, Vector, Vector]
_FLAT: Option = -1, 1, None, (0, 0, 0, 0)


def top_of(level: Level) -> int:
    """Return the greatest value of a nonempty level."""
    return level[-1] if isinstance(level, range) else max(level)


def _added(
    rules: list[Callable[[Step], int]],
    basics: tuple[int, int, bool],
    details: tuple[int, int, int, int],
    run: bool,
) -> tuple[Vector, Vector]:
    """Return what a step adds to each statistic, and how much more the next of its run adds."""
    step = Step(*basics, *details)
    second = step._replace(slot=step.slot + 1, gain=step.gain + 1) if run else step
    return tuple([rule(step) for rule in rules]), tuple(
        [rule(second) - rule(step) for rule in rules]
    )


class Walk:
    """The walk over ``paths`` that can impose the levels and tally the asked statistics.

    Position p is the moment after p steps. ``subject`` names the parent in messages.
    """

    def __init__(
        self, subject: str, paths: Paths, levels: Mapping[str, Level], asked: Sequence[Statistic]
    ) -> None:
        self.subject, self.paths, self.asked = subject, paths, asked
        involved = list(dict.fromkeys([*asked, *(STATISTICS[name] for name in levels)]))
        reading = reading_for(involved)
        assert reading is not None  # the parent enumerates instead
        self.reading = reading
        self.caps = {"height": paths.tallest}
        self.levels, self.restricted = dict(levels), bool(levels)
        for name, level in levels.items():
            statistic, top = STATISTICS[name], top_of(level)
            self.caps[statistic.bounds] = min(top, self.caps.get(statistic.bounds, top))
            if statistic.peak and level == range(top + 1):
                del self.levels[name]  # the cap says it all
        self.tracked = [s for s in involved if s in asked or s.name in self.levels]
        self.rules = [s.on_step for s in self.tracked if s.on_step]
        self._added = lru_cache(4096)(partial(_added, self.rules))
        self._peaks = any(s.peak for s in self.tracked)
        self._started = STARTED if any(s.reads == "alone" for s in self.tracked) else 0
        self.start: State = 0, paths.k or 0, reading.blank, (0,) * len(self.tracked), 0

    def types_at(self, position: int) -> int:
        """Return what ``moves`` must know of a position."""
        return 0 if position % 2 else self.paths.types(position // 2 + 1)

    def moves(self, types: int, state: State) -> Iterator[Move]:
        """Yield the moves from a state in order of choice. A flat step, -1, comes first."""
        height, spare, memory, _, pending = state
        if pending:
            if pending & MAY_END:
                step = END, height, pending >= STARTED
                yield self._move(state, step, _FLAT, height, spare, 0)
            if pending & MAY_OPEN and height < self.caps["height"]:
                for option in self.reading.openings(memory, height, self.caps):
                    yield self._move(state, (OPEN, height, False), option, height + 1, spare, 0)
            return
        if types & 3 and (spare or self.paths.k is None):
            pending = types & 3 | self._started
            yield self._move(
                state, (START, height, False), _FLAT, height, max(spare - 1, 0), pending
            )
        if types >> 2 and height:
            for option in self.reading.closings(memory):
                yield self._move(
                    state, (CLOSE, height, False), option, height - 1, spare, types >> 2
                )

    def _move(
        self,
        state: State,
        basics: tuple[int, int, bool],
        option: Option,
        height: int,
        spare: int,
        pending: int,
    ) -> Move:
        choice, count, memory, details = option
        adds, slopes = self._added(basics, details, count > 1)
        records = state[3]
        if self._peaks:  # a peak statistic grows by as much as its record is broken
            trios = list(zip(self.tracked, adds, records))
            adds = tuple([max(add - record, 0) if s.peak else add for s, add, record in trios])
            records = tuple([max(add, record) if s.peak else 0 for s, add, record in trios])
        after = height, spare, state[2] if choice < 0 else memory, records, pending
        return choice, count, after, adds, slopes

    def is_alive(self, position: int, state: State) -> bool:
        """Tell whether the path can go on from a state to the end. Levels are not considered."""
        height, spare, _, _, pending = state
        v = (position + 1) // 2
        if pending & MAY_OPEN and self.paths.can_finish(v, height + 1, spare):
            return True
        return pending & 3 != MAY_OPEN and self.paths.can_finish(v, height, spare)
