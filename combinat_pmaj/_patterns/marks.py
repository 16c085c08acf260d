"""Readings of partitions with marked occurrences, for the moments of patterns.

The sum of a product of numbers of occurrences counts the partitions with one occurrence of each
factor marked. So the outline is one partial occurrence for each factor, and there is a move for
every way in which they can skip or match a vertex. Only those that end complete count.
"""

from collections import Counter
from collections.abc import Sequence
from functools import partial, reduce
from itertools import product, zip_longest
from math import comb, prod
from operator import or_

from .._kernels.states import Numbering
from .._support.memo import Memo
from .._walk.readings.base import FLAT, PATH_FIELDS, Move
from .._walk.readings.block_ages import BlockAges
from .templates import WORD, Matcher, Partial, Template

Mark = int  # the number of a matcher, together with one of its partial occurrences
DEAD = -1  # in place of a mark
Outline = tuple[tuple[Mark, ...], int]  # sorted marks and, within a vertex, the place of its block


class MarksInLine(BlockAges):
    """The open blocks keep their places, by age. Other automata can then follow them."""

    remembers = "the marked occurrences, and the places of their blocks"

    def __init__(self, templates: Sequence[Template]) -> None:
        matchers = list(map(Memo(Matcher).__getitem__, templates))  # equal templates share one
        marks = self._marks = Numbering()
        self.blank = tuple(sorted([marks.number((m, m.start)) for m in matchers])), 0
        self.effort = _effort(templates)
        self._outcomes = Memo(partial(_outcomes, marks))
        self._after = Memo(partial(_after_vertex, marks))
        self._borders = Memo(partial(_borders, marks))
        self._known: dict[tuple[Outline, int, bool], Counter[Outline]] = {}  # for every height

    def starting(self, outline: Outline, height: int) -> list[Move]:
        return self._moves(FLAT, 1, (outline, height, False))

    def closings(self, outline: Outline, height: int) -> list[Move]:
        return [move for k in range(height + 1) for move in self._moves(k, 1, (outline, k, True))]

    def _moves(self, choice: int, blocks: int, key: tuple[Outline, int, bool]) -> list[Move]:
        """Return those from an outline at one place, which stands for so many blocks."""
        if key not in self._known:
            (marks, _), place, closes = key
            groups = [
                self._outcomes[m, marks.count(m), place, closes] for m in dict.fromkeys(marks)
            ]
            found = self._known[key] = Counter()
            for parts in product(*groups):
                after = [mark for some, _ in parts for mark in some]
                found[self._outline(after, place)] += prod([ways for _, ways in parts])
        return [Move(choice, after, blocks * ways) for after, ways in self._known[key].items()]

    def ending(self, outline: Outline, height: int) -> list[Move]:
        return self._second_half(FLAT, outline, None)

    def openings(self, outline: Outline, height: int) -> list[Move]:
        return self._second_half(0, outline, outline[1])

    def _second_half(self, choice: int, outline: Outline, moved_to: int | None) -> list[Move]:
        marks, place = outline
        after = [self._after[mark, place, moved_to] for mark in marks]
        return [] if DEAD in after else [Move(choice, self._outline(after, None))]

    def _outline(self, marks: list[Mark], place: int | None) -> Outline:
        """Neighbouring blocks that all the marks treat alike can change places."""
        borders = reduce(or_, map(self._borders.__getitem__, marks), 0)
        return tuple(sorted(marks)), (borders & (1 << (place or 0)) - 1).bit_length()

    def accepts(self, outline: Outline) -> bool:
        marks = map(self._marks.things.__getitem__, outline[0])
        return all(mark.matched == matcher.size for matcher, mark in marks)

    def breadth(self, height: int) -> None:
        return None


class Marks(MarksInLine):
    """The same, but the order of the blocks is forgotten as soon as no word needs it.

    The blocks that no mark mentions are then alike, so the others are brought to the front. A
    closing picks a mentioned block, or any of the rest in one move.
    """

    knows = PATH_FIELDS
    remembers = "the marked occurrences"

    def __init__(self, templates: Sequence[Template]) -> None:
        super().__init__(templates)
        self._roles = Memo(partial(_roles, self._marks))
        self._rearranged = Memo(partial(_rearranged, self._marks))

    def closings(self, outline: Outline, height: int) -> list[Move]:
        roles = [self._roles[mark] for mark in outline[0]]
        if None in roles:
            return super().closings(outline, height)
        mentioned = max(map(len, filter(None, roles)), default=0)
        counts = [1] * mentioned + [height + 1 - mentioned]
        return [
            move
            for place, count in enumerate(counts)
            if count
            for move in self._moves(place, count, (outline, place, True))
        ]

    def _outline(self, marks: list[Mark], place: int | None) -> Outline:
        """Sort the mentioned blocks by their roles. Within a vertex, its own block comes first."""
        roles = [self._roles[mark] for mark in marks]
        if None in roles:
            return super()._outline(marks, place)
        totals = list(map(sum, zip_longest(*filter(None, roles), fillvalue=0)))
        others = sorted(
            [k for k, t in enumerate(totals) if t and k != place], key=totals.__getitem__
        )
        places = tuple(others if place is None else [place, *others])
        return tuple(sorted([self._rearranged[mark, places] for mark in marks])), 0


def _effort(templates: Sequence[Template]) -> int:
    """Equal marks merge many moves into one, which then takes longer. Those of a word merge few."""
    equal = max(Counter(templates).values(), default=0)
    merged = min(equal, 3) if any(template.sense == WORD for template in templates) else equal
    return max(merged**3 // 12, 1)


def _outcomes(marks: Numbering, key: tuple[Mark, int, int, bool]) -> list[tuple[list[Mark], int]]:
    """Return what so many equal marks can become at a vertex, each with its number of ways."""
    mark, times, place, closes = key
    matcher, before = marks.things[mark]
    ways = [marks.number((matcher, after)) for after in matcher.at_vertex(before, place, closes)]
    if len(ways) < 2:
        return [(ways * times, 1)] * len(ways)
    return [(ways[:1] * (times - k) + ways[1:] * k, comb(times, k)) for k in range(times + 1)]


def _after_vertex(marks: Numbering, key: tuple[Mark, int, int | None]) -> Mark:
    mark, place, moved_to = key
    matcher, within = marks.things[mark]
    after = matcher.after_vertex(within, place, moved_to)
    return DEAD if after is None else marks.number((matcher, after))


def _borders(marks: Numbering, mark: Mark) -> int:
    """Return the set of the places that a mark treats otherwise than it does the next."""
    return reduce(or_, [blocks ^ blocks >> 1 for blocks in marks.things[mark][1].sets], 0)


def _roles(marks: Numbering, mark: Mark) -> list[int] | None:
    """Return a number for what each place is to a mark, or None if it needs the order of them all.

    It is 0 for a place that is as a new block would be. The list ends before only those are left.
    """
    matcher, (matched, sets, _) = marks.things[mark]
    if matcher.needs_ages(Partial(matched, sets)):
        return None
    special = [~blocks if blocks < 0 else blocks for blocks in sets]
    places = range(reduce(or_, special, 0).bit_length())
    columns = [tuple([blocks >> place & 1 for blocks in special]) for place in places]
    return [abs(hash((matched, column))) + 1 if any(column) else 0 for column in columns]


def _rearranged(marks: Numbering, key: tuple[Mark, tuple[int, ...]]) -> Mark:
    """Return a mark after the blocks at these places have come to the front, in this order."""
    mark, places = key
    matcher, before = marks.things[mark]
    sets = [
        sum([(blocks >> place & 1) << k for k, place in enumerate(places)])
        - ((blocks < 0) << len(places))
        for blocks in before.sets
    ]
    return marks.number((matcher, before._replace(sets=tuple(sets))))
