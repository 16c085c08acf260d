"""Readings of partitions with marked occurrences, for the moments of patterns.

The sum of a product of numbers of occurrences counts the partitions with one occurrence of each
factor marked. So the outline is one partial occurrence for each factor, and there is a move for
every way in which they can skip or match a vertex. Only those that end complete count.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from .._walk.readings.base import FLAT, PATH_FIELDS, Move
from .._walk.readings.block_ages import BlockAges
from .partial import Matcher, Partial
from .template import Template


class Outline(NamedTuple):
    """The marks and, within a vertex, the place of its block."""

    marks: tuple[Partial, ...]
    place: int = 0


class MarksInLine(BlockAges):
    """The open blocks keep their places, by age. Other automata can then follow them."""

    remembers = "the marked occurrences, and the places of their blocks"

    def __init__(self, templates: Sequence[Template]) -> None:
        self._matchers = list(map(Matcher, templates))
        self._firsts = list(map(templates.index, templates))  # equal templates stand together
        self.blank = Outline(tuple([matcher.start for matcher in self._matchers]))

    def starting(self, outline: Outline, height: int) -> list[Move]:
        return [Move(FLAT, after) for after in self._at_vertex(outline, height, closes=False)]

    def closings(self, outline: Outline, height: int) -> list[Move]:
        places = range(height + 1)
        return [Move(k, after) for k in places for after in self._at_vertex(outline, k, True)]

    def _at_vertex(self, outline: Outline, place: int, closes: bool) -> list[Outline]:
        ways = [m.at_vertex(mark, place, closes) for m, mark in zip(self._matchers, outline.marks)]
        return [self._outline(marks, place) for marks in product(*ways)]

    def ending(self, outline: Outline, height: int) -> list[Move]:
        return [Move(FLAT, after) for after in self._after_vertex(outline, None)]

    def openings(self, outline: Outline, height: int) -> list[Move]:
        return [Move(0, after) for after in self._after_vertex(outline, outline.place)]

    def _after_vertex(self, outline: Outline, moved_to: int | None) -> list[Outline]:
        marks, place = outline
        after = [m.after_vertex(mark, place, moved_to) for m, mark in zip(self._matchers, marks)]
        alive = tuple(filter(None, after))
        return [self._outline(alive, None)] if len(alive) == len(marks) else []

    def _outline(self, marks: tuple[Partial, ...], place: int | None) -> Outline:
        """Marks of one pattern can change places, as can neighbours that all sets treat alike."""
        marks = tuple([mark for _, mark in sorted(zip(self._firsts, marks))])
        borders = 0
        for mark in marks:
            for blocks in mark.sets:
                borders |= blocks ^ blocks >> 1
        return Outline(marks, (borders & (1 << (place or 0)) - 1).bit_length())

    def accepts(self, outline: Outline) -> bool:
        return all(mark.matched == m.size for m, mark in zip(self._matchers, outline.marks))

    def breadth(self, height: int) -> None:
        return None


class Marks(MarksInLine):
    """The same, but the order of the blocks is forgotten as soon as no word needs it.

    The blocks that no mark mentions are then alike, so the others are brought to the front. A
    closing picks a mentioned block, or any of the rest in one move.
    """

    knows = PATH_FIELDS
    remembers = "the marked occurrences"

    def closings(self, outline: Outline, height: int) -> list[Move]:
        if self._needs_ages(outline.marks):
            return super().closings(outline, height)
        mentioned = len(_mentioned(outline.marks))
        counts = [1] * mentioned + [height + 1 - mentioned]
        return [
            Move(place, after, count)
            for place, count in enumerate(counts)
            if count
            for after in self._at_vertex(outline, place, True)
        ]

    def _outline(self, marks: tuple[Partial, ...], place: int | None) -> Outline:
        in_line = super()._outline(marks, place)
        return in_line if self._needs_ages(marks) else _brought_forward(in_line.marks, place)

    def _needs_ages(self, marks: tuple[Partial, ...]) -> bool:
        return any(map(Matcher.needs_ages, self._matchers, marks))


@lru_cache(2**12)  # the same marks come again at each height
def _brought_forward(marks: tuple[Partial, ...], place: int | None) -> Outline:
    """Within a vertex, its own block comes first."""
    places = [other for other in _mentioned(marks) if other != place]
    places.sort(key=lambda other: [s >> other & 1 for mark in marks for s in mark.sets])
    places[:0] = [] if place is None else [place]
    return Outline(tuple([_rearranged(mark, places) for mark in marks]))


def _mentioned(marks: Sequence[Partial]) -> list[int]:
    """Return the places that some set treats otherwise than it does a new block."""
    special = 0
    for mark in marks:
        for blocks in mark.sets:
            special |= ~blocks if blocks < 0 else blocks
    return [place for place in range(special.bit_length()) if special >> place & 1]


def _rearranged(mark: Partial, places: list[int]) -> Partial:
    """Return a mark after the blocks at these places have come to the front, in this order."""
    sets = [
        sum([(blocks >> place & 1) << k for k, place in enumerate(places)])
        - ((blocks < 0) << len(places))
        for blocks in mark.sets
    ]
    return mark._replace(sets=tuple(sets))
