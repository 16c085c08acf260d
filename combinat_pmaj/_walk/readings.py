"""Readings: the ways in which a choice at each step of a path becomes a partition.

A path says where arcs open and close, but not which closing belongs to which opening. A
reading settles that by a choice at each step, and each gives every partition exactly once.
It keeps an *outline* of the open arcs, just enough to know certain fields of a vertex.

With two arcs open, a third has three slots. ``Slots`` keeps no outline. ``Words`` keeps the
whole open word, and so it knows everything:

>>> from combinat_pmaj._walk.readings import *
>>> [(option.slot, option.after) for option in Slots().openings(None, 2, 3)]
[(0, None), (1, None), (2, None)]
>>> [(option.gain, option.after) for option in Words().openings((2, 1), 2, 3)]
[(1, (1, 3, 2)), (0, (3, 1, 2)), (2, (3, 2, 1))]
"""

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Sequence, Set
from itertools import count, pairwise, repeat
from math import isqrt
from typing import Any

from .._kernels import diagrams, gains, rows, slots
from .._kernels.arcs import Right
from .._kernels.diagrams import Shape

Vector = tuple[int, ...]
Word = tuple[int, ...]
FLAT = -1  # the choice at a step that closes or opens nothing


class Option:
    """The choices from ``choice`` on, ``count`` of them, that look alike and lead to ``after``.

    The other attributes are fields of the vertex, and are right where the reading knows them.
    ``paid`` has what the tags pay, for each rule that has tags.
    """

    __slots__ = ("after", "choice", "count", "diagram", "gain", "paid", "slot")

    def __init__(
        self,
        choice: int,
        after: Any,
        count: int = 1,
        slot: int = 0,
        gain: int = 0,
        diagram: Shape = (),
        paid: Vector = (),
    ) -> None:
        self.choice, self.after, self.count = choice, after, count
        self.slot, self.gain, self.diagram, self.paid = slot, gain, diagram, paid


class Reading:
    """The plainest reading: an opening chooses its slot, and nothing looks at it.

    ``starting`` and ``closings`` are the two kinds of first half of a vertex, and ``ending``
    and ``openings`` those of second half. Options come in order of choice.
    """

    knows: Set[str] = {"point", "closes", "opens", "height"}
    remembers = "the height"
    blank: Hashable = None  # the outline where no arc is open
    steps_per_option = 1
    chooses_slots = True  # its choices are those of the crossing code
    lists_slots = False  # an opening has an option for each slot
    is_factorial = False  # it keeps all the open words apart

    def starting(self, outline: Any, point: int) -> Option:
        """No arc ends at the point."""
        return Option(FLAT, outline)

    def closings(self, outline: Any, point: int) -> Sequence[Option]:
        """An arc ends at the point."""
        return [Option(0, outline)]

    def ending(self, outline: Any, point: int) -> Option:
        """No arc starts at the point."""
        return Option(FLAT, outline)

    def openings(self, outline: Any, height: int, point: int) -> Sequence[Option]:
        """An arc starts at the point, under ``height`` others."""
        return [Option(0, outline, count=height + 1)]

    def before(self, outline: Any, field: str) -> tuple[int, ...]:
        """Return ``descents`` or ``word`` for the vertex that comes after this outline."""
        raise NotImplementedError

    def widths(self) -> Iterator[int]:
        """Yield, for the heights 0, 1, ..., a number of outlines that surely occur."""
        return repeat(1)

    def most_options(self, height: int) -> int:
        """Return a bound on the options of an opening or a closing."""
        return height + 1 if self.lists_slots else 1

    def encode(self, right: Right) -> list[int]:
        """Return the choices that make a table."""
        return slots.encode(right)

    def decode(self, choices: list[int]) -> Right:
        """Return the table that the choices make."""
        return slots.decode(choices)


class Slots(Reading):
    """An opening chooses its slot, which the rules may read."""

    knows = Reading.knows | {"slot"}
    steps_per_option, lists_slots = 2, True

    def openings(self, outline: Any, height: int, point: int) -> Sequence[Option]:
        return [Option(slot, outline, 1, slot) for slot in range(height + 1)]


class Gains(Reading):
    """An opening chooses its gain. Whatever the open word, each of 0..h belongs to one slot."""

    knows = Reading.knows | {"gain"}
    steps_per_option, lists_slots = 2, True
    chooses_slots = False

    def openings(self, outline: Any, height: int, point: int) -> Sequence[Option]:
        return [Option(gain, outline, gain=gain) for gain in range(height + 1)]

    def encode(self, right: Right) -> list[int]:
        return gains.encode(right)

    def decode(self, choices: list[int]) -> Right:
        return gains.decode(choices)


class Descents(Reading):
    """An opening chooses its slot. The outline is the set of descents of the open word."""

    knows = Reading.knows | {"slot", "gain", "descents"}
    remembers = "the descents of the open word"
    blank = gains.NO_DESCENTS
    lists_slots = True

    def closings(self, outline: int, point: int) -> Sequence[Option]:
        return [Option(0, gains.without_first(outline))]

    def openings(self, outline: int, height: int, point: int) -> Sequence[Option]:
        return [
            Option(slot, gains.insert(outline, slot), 1, slot, gains.gain_of(outline, slot))
            for slot in range(height + 1)
        ]

    def before(self, outline: int, field: str) -> tuple[int, ...]:
        return gains.positions(outline)

    def widths(self) -> Iterator[int]:
        return (2 ** max(height - 1, 0) for height in count())


class Diagrams(Reading):
    """The outline is a Young diagram. Each step chooses the row that gains or loses a cell."""

    knows = Reading.knows | {"diagram"}
    remembers = "a Young diagram"
    blank = ()
    chooses_slots = False

    def __init__(self) -> None:
        self._known: dict[tuple[Shape, bool], list[Option]] = {}

    def closings(self, outline: Shape, point: int) -> Sequence[Option]:
        return self._moves(outline, opening=False)

    def ending(self, outline: Shape, point: int) -> Option:
        return Option(FLAT, outline, diagram=outline)

    def openings(self, outline: Shape, height: int, point: int) -> Sequence[Option]:
        return self._moves(outline, opening=True)

    def _moves(self, shape: Shape, opening: bool) -> list[Option]:
        options = self._known.get((shape, opening))
        if options is None:
            afters = {
                row: diagrams.moved(shape, row, opening) for row in diagrams.corners(shape, opening)
            }
            options = [Option(row, after, diagram=after) for row, after in afters.items()]
            self._known[shape, opening] = options
        return options

    def most_options(self, height: int) -> int:
        return isqrt(2 * height) + 1

    def widths(self) -> Iterator[int]:
        at_most = [[1]]  # at_most[h][r] counts the diagrams of h cells in at most r rows
        for height in count(1):
            yield at_most[-1][-1]
            line = [0]
            for r in range(1, height + 1):
                line.append(line[-1] + at_most[height - r][min(r, height - r)])
            at_most.append(line)

    def encode(self, right: Right) -> list[int]:
        return rows.encode(right)

    def decode(self, choices: list[int]) -> Right:
        return rows.decode(choices)


class Words(Reading):
    """An opening chooses its slot. The outline is the open word, whose newest letter is 1."""

    knows = Descents.knows | {"word"}
    remembers = "the whole open word"
    blank = ()
    steps_per_option, lists_slots = 2, True
    is_factorial = True

    def closings(self, outline: Word, point: int) -> Sequence[Option]:
        first = outline[0]
        return [Option(0, tuple([letter - (letter > first) for letter in outline[1:]]))]

    def openings(self, outline: Word, height: int, point: int) -> Sequence[Option]:
        older = tuple([letter + 1 for letter in outline])
        descents = gains.from_positions(descents_of(outline))
        return [
            Option(slot, (*older[:slot], 1, *older[slot:]), 1, slot, gains.gain_of(descents, slot))
            for slot in range(height + 1)
        ]

    def before(self, outline: Word, field: str) -> tuple[int, ...]:
        return outline if field == "word" else descents_of(outline)

    def widths(self) -> Iterator[int]:
        words = 1
        for height in count(1):
            yield words
            words *= height


class ShapedWords(Words):
    """``Words``, which also works out the diagram after each vertex."""

    knows = Words.knows | {"diagram"}
    steps_per_option = 5

    def ending(self, outline: Word, point: int) -> Option:
        return Option(FLAT, outline, diagram=shape_of(outline))

    def openings(self, outline: Word, height: int, point: int) -> Sequence[Option]:
        options = super().openings(outline, height, point)
        for option in options:
            option.diagram = shape_of(option.after)
        return options


def descents_of(word: Word) -> tuple[int, ...]:
    """Return the positions of the descents of a word, from 1."""
    return tuple([position for position, (a, b) in enumerate(pairwise(word), 1) if a > b])


def shape_of(word: Word) -> Shape:
    """Return the shape of the tableau that Schensted's row insertion makes of a word."""
    tableau: list[list[int]] = []
    for letter in word:
        for row in tableau:
            if row[-1] < letter:
                row.append(letter)
                break
            place = bisect_left(row, letter)
            row[place], letter = letter, row[place]
        else:
            tableau.append([letter])
    return tuple(map(len, tableau))


# The cheapest first. The last knows every field.
READINGS = Reading, Slots, Gains, Descents, Diagrams, Words, ShapedWords
