"""Readings of partitions with marked occurrences, for the moments of patterns.

A moment needs the sum, over all partitions, of a product of numbers of occurrences. That sum counts
the partitions in which one occurrence of each pattern of the product has been *marked*.

A *mark* is the part of such an occurrence that has been matched so far: a ``Partial``, from
``templates.py``. The *outline* of a reading is what it remembers, and here that is one mark for
each pattern. There is a move for every way in which the marks can skip or match a vertex. A path
counts only if all its marks end complete.

``MarksInLine`` keeps the open blocks in order of age. ``Marks`` forgets that order where it can,
and so has fewer states. The functions after them work out what happens to single marks. Each takes
its key as one argument, so that a ``Memo`` can cache it.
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
DEAD = -1  # stands for a mark that can no longer be completed
Outline = tuple[tuple[Mark, ...], int]  # sorted marks and, within a vertex, the place of its block


class MarksInLine(BlockAges):
    """The reading with marks in which the open blocks keep their places, by age.

    Other automata can then follow the blocks too. ``templates`` has one pattern for each mark.
    """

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
        """Return the moves for the first half of a vertex, whose block is at one place.

        ``key`` holds the outline, that place, and whether an arc ends at the vertex. The place
        stands for so many ``blocks``, which multiplies the count of each move.
        """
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
        """Return the one move by which the block of a vertex goes on at ``moved_to``, or ends.

        There is no move if that kills a mark.
        """
        marks, place = outline
        after = [self._after[mark, place, moved_to] for mark in marks]
        return [] if DEAD in after else [Move(choice, self._outline(after, None))]

    def _outline(self, marks: list[Mark], place: int | None) -> Outline:
        """Return the outline of some marks. ``place`` is that of the vertex, or None between two.

        Neighbouring blocks that all the marks treat alike can change places. So the place is
        replaced by the first of its run of such blocks, which makes more outlines equal.
        """
        borders = reduce(or_, map(self._borders.__getitem__, marks), 0)
        return tuple(sorted(marks)), (borders & (1 << (place or 0)) - 1).bit_length()

    def accepts(self, outline: Outline) -> bool:
        marks = map(self._marks.things.__getitem__, outline[0])
        return all(mark.matched == matcher.size for matcher, mark in marks)

    def breadth(self, height: int) -> None:
        return None


class Marks(MarksInLine):
    """The reading with marks that forgets the order of the blocks once no word needs it.

    A mark *mentions* an open block if it treats it otherwise than a new block. The blocks that no
    mark mentions are alike, so the others are brought to the front. A closing picks a mentioned
    block, or any of the rest in one move.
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
        """Return the outline of some marks, with the mentioned blocks sorted by their roles.

        Within a vertex, its own block comes first. Any order would give the right counts, so equal
        sums of roles do no harm. The sort only makes more outlines equal.
        """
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
    """Estimate the steps that it takes to list one move, for the budget of the walk.

    Equal marks merge many moves into one, which then takes longer. Those of a word merge few.
    """
    equal = max(Counter(templates).values(), default=0)
    merged = min(equal, 3) if any(template.sense == WORD for template in templates) else equal
    return max(merged**3 // 12, 1)


def _outcomes(marks: Numbering, key: tuple[Mark, int, int, bool]) -> list[tuple[list[Mark], int]]:
    """Return what some equal marks can become at a vertex, each with its number of ways.

    ``key`` holds the mark, the number of its copies, the place of the block, and whether an arc
    ends.
    """
    mark, times, place, closes = key
    matcher, before = marks.things[mark]
    ways = [marks.number((matcher, after)) for after in matcher.at_vertex(before, place, closes)]
    if len(ways) < 2:
        return [(ways * times, 1)] * len(ways)
    # Each copy skips the vertex or matches it, and any k of them may be those that match.
    return [(ways[:1] * (times - k) + ways[1:] * k, comb(times, k)) for k in range(times + 1)]


def _after_vertex(marks: Numbering, key: tuple[Mark, int, int | None]) -> Mark:
    """Return a mark after the second half of a vertex, or ``DEAD``."""
    mark, place, moved_to = key
    matcher, within = marks.things[mark]
    after = matcher.after_vertex(within, place, moved_to)
    return DEAD if after is None else marks.number((matcher, after))


def _borders(marks: Numbering, mark: Mark) -> int:
    """Return, as bits, the places that a mark treats otherwise than it does the next place."""
    return reduce(or_, [blocks ^ blocks >> 1 for blocks in marks.things[mark][1].sets], 0)


def _roles(marks: Numbering, mark: Mark) -> list[int] | None:
    """Return the role of each place for a mark, or None if the mark needs the blocks by age.

    A *role* is a hash of which letters the block may be. It is 0 for a place that is as a new block
    would be. The list ends at the last place whose role is not 0.
    """
    matcher, (matched, sets, _) = marks.things[mark]
    if matcher.needs_ages(Partial(matched, sets)):
        return None
    # For each letter, the finitely many places where its set differs from that for new blocks.
    special = [~blocks if blocks < 0 else blocks for blocks in sets]
    places = range(reduce(or_, special, 0).bit_length())
    columns = [tuple([blocks >> place & 1 for blocks in special]) for place in places]
    return [abs(hash((matched, column))) + 1 if any(column) else 0 for column in columns]


def _rearranged(marks: Numbering, key: tuple[Mark, tuple[int, ...]]) -> Mark:
    """Return a mark after the blocks at some places have come to the front, in the given order.

    ``key`` holds the mark and those places, which must include all that it mentions.
    """
    mark, places = key
    matcher, before = marks.things[mark]
    sets = [
        sum([(blocks >> place & 1) << k for k, place in enumerate(places)])
        # A negative set keeps all the later places.
        - ((blocks < 0) << len(places))
        for blocks in before.sets
    ]
    return marks.number((matcher, before._replace(sets=tuple(sets))))
