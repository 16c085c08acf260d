"""Frontiers: the part of a state that belongs to the path and the reading, and its moves."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from ..._kernels.states import Moves, Numbering
from ..problem.paths import Types
from ..problem.vertex import FIELDS, FIRST_HALF, SECOND_HALF
from ..readings.base import PATH_FIELDS, Move, Reading
from .readers import Reader

# The least heights at which the vertex can end after a flat half, and after one that closes or
# opens. The paths allow a move if they allow that height.
Reach = tuple[int, int]
NEVER = -1


class Between(NamedTuple):
    """A frontier between two vertices."""

    reach: Reach
    height: int
    outline: Hashable


class Within(NamedTuple):
    """One within a vertex. It carries the fields of the first half that are read in the second."""

    reach: Reach
    height: int
    outline: Hashable
    carried: tuple[Hashable, ...]


class Frontiers:
    """The frontiers that have been reached, by number, and their moves at the present point."""

    def __init__(self, reading: Reading, allowed: Types, readers: Sequence[Reader]) -> None:
        self.reading, self._at, self._point = reading, reading.at, 0
        self._halves = [_Half(half, reading, readers) for half in (FIRST_HALF, SECOND_HALF)]
        late = {name for reader in self._halves[SECOND_HALF].readers for name in reader.fields}
        self.carried = [
            n for n in sorted(late - {"point", "height"}) if FIELDS[n].half == FIRST_HALF
        ]
        self._reads_point = any("point" in reader.fields for reader in readers)
        self._endings = [
            sorted([t.opens for t in allowed if t.closes == closes]) for closes in (False, True)
        ]
        self._known: dict[int, Moves] = {}
        self._by_reading = WeakKeyDictionary[Reading, dict[int, Moves]]()
        self.listed = 0  # moves
        self.numbering = Numbering()
        self.numbering.number(Between(self._reach_between(0), 0, reading.blank))

    def go_to(self, point: int) -> bool:
        """Give the moves of another point from now on. Tell whether they may differ."""
        reading, self._point = self._at(point), point
        if reading is self.reading and not self._reads_point:
            return False
        self.reading = reading
        self._known = {} if self._reads_point else self._by_reading.setdefault(reading, {})
        return True

    def moves(self, number: int, moving: int) -> Moves:
        """Return the moves from a frontier that close or open an arc, or else the flat one."""
        moves = self._known.get(2 * number + moving)
        if moves is None:
            frontier = self.numbering.things[number]
            half = self._first_half if type(frontier) is Between else self._second_half
            moves = self._known[2 * number + moving] = half(frontier, bool(moving))
            self.listed += len(moves[1])
        return moves

    def _first_half(self, before: Between, closes: bool) -> Moves:
        half, outline, height = self._halves[FIRST_HALF], before.outline, before.height - closes
        moves = (self.reading.closings if closes else self.reading.starting)(outline, height)
        fields = {"point": self._point, "closes": closes, "height": height}
        endings = self._endings[closes]
        reach = height if False in endings else NEVER, height + 1 if True in endings else NEVER
        found = []
        for move in moves:
            views = half.views(fields, outline, height, move)
            after = Within(reach, height, move.after, tuple(map(fields.get, self.carried)))
            found.append((move.choice, move.count, self.numbering.number(after), views))
        return half.taking_part, found

    def _second_half(self, before: Within, opens: bool) -> Moves:
        half, outline, height = self._halves[SECOND_HALF], before.outline, before.height
        moves = (self.reading.openings if opens else self.reading.ending)(outline, height)
        fields: dict[str, Any] = {"point": self._point, "opens": opens, "height": height}
        fields.update(zip(self.carried, before.carried))
        reach = self._reach_between(height + opens)
        found = []
        for move in moves:
            views = half.views(fields, outline, height, move)
            after = Between(reach, height + opens, move.after)
            found.append((move.choice, move.count, self.numbering.number(after), views))
        return half.taking_part, found

    def _reach_between(self, height: int) -> Reach:
        starting, closing = self._endings
        return (
            height + starting[0] if starting else NEVER,
            height - 1 + closing[0] if closing and height else NEVER,
        )


class _Half:
    """The readers that take part in one half, and the fields that the reading works out there."""

    def __init__(self, half: int, reading: Reading, readers: Sequence[Reader]) -> None:
        self.taking_part = tuple([k for k, reader in enumerate(readers) if half in reader.halves])
        self.readers = [readers[k] for k in self.taking_part]
        read = {name for reader in readers for name in reader.fields} - PATH_FIELDS
        self._views = [reader.view for reader in self.readers]
        self._methods = [(n, getattr(reading, n)) for n in read if FIELDS[n].half == half]

    def views(
        self, fields: dict[str, Any], outline: Hashable, height: int, move: Move
    ) -> tuple[Hashable, ...]:
        """Add the fields of a move to the others, and return each reader's view of it."""
        for name, method in self._methods:
            fields[name] = method(outline, height, move)
        fields["move"] = move
        views: tuple[Hashable, ...] = ()
        for view in self._views:
            views += (view(fields),)
        return views
