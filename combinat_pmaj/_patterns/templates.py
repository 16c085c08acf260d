"""A pattern as plain data, and the matching of its occurrences from left to right.

A ``Template`` says what a pattern asks of each point of an occurrence. Each point has a *letter*,
and points with the same letter must share a block. Points and letters count from 0 here.

A *partial occurrence*, or ``Partial``, is a match of the first points of the pattern to the left of
some position. A ``Matcher`` says what becomes of it at the next vertex.

A block is *open* if it has points on both sides of the position. The open blocks stand in a line,
and a *place* is an index in that line. For each letter that it still needs, a partial occurrence
has the set of the blocks that the letter may be, as the bits of an integer. Bit p stands for the
place p. All the bits past the line stand for the blocks that are yet to start, so a letter that may
be one of those has a negative set. Once a letter has been matched, its set has one block. Before
that, the letter is *free*.

As in the walk, a vertex takes two halves. In the first, ``at_vertex``, its block has the place
where it stood, or the one just past the line if it is new. In the second, ``after_vertex``, the
block ends or goes on. Here is the first point of 13-2, at a new block:

>>> from combinat_pmaj._patterns.templates import Matcher
>>> from combinat_pmaj._patterns.templates import BLOCKS, template_of
>>> matcher = Matcher(template_of(BLOCKS, [0, 1, 0]))
>>> skipped, matched = matcher.at_vertex(matcher.start, place=0, closes=False)
>>> matched  # the first letter is this block, and the second is any other
Partial(matched=1, sets=(1, -2), must_end=False)
>>> print(matcher.after_vertex(matched, place=0, moved_to=None))  # but the block ends here
None
"""

from collections.abc import Sequence
from typing import NamedTuple

# The senses. Points with the same letter share a block in each of them.
BLOCKS = "blocks"  # different letters are different blocks
ARCS = "arcs"  # different letters may be any blocks
WORD = "word"  # a greater letter is a block that starts later


class Point(NamedTuple):
    """One point of a pattern: its letter, and the conditions on it."""

    letter: int
    is_least: bool  # it must be the least point of its block
    is_greatest: bool  # it must be the greatest
    ends_arc: bool  # an arc must join it to the last earlier point with its letter
    is_next: bool  # it must come directly after the point before it


class Template(NamedTuple):
    """A pattern, as its sense and its points.

    The letters are 0, 1, ... Except in the sense ``WORD``, they first occur in that order.
    """

    sense: str
    points: tuple[Point, ...]

    def word(self) -> list[int]:
        """Return the letters of the points."""
        return [point.letter for point in self.points]

    def earlier(self) -> list[int]:
        """Return for each point the last one before it with its letter, or -1."""
        return earlier_points(self.word())


def earlier_points(word: Sequence[int]) -> list[int]:
    """Return for each place in a word the last one before it with the same letter, or -1."""
    found, last = [], dict[int, int]()
    for place, letter in enumerate(word):
        found.append(last.get(letter, -1))
        last[letter] = place
    return found


def template_of(
    sense: str,
    word: Sequence[int],
    minima: Sequence[int] = (),
    maxima: Sequence[int] = (),
    arcs: Sequence[tuple[int, int]] = (),
    adjacent: Sequence[tuple[int, int]] = (),
) -> Template:
    """Return the template of a word in one of the senses, with some conditions.

    The conditions are those of ``Pattern``. They are already checked, and their points count from
    1.
    """
    least, greatest = set(minima), set(maxima)
    ends, nexts = {j for _, j in arcs}, {j for _, j in adjacent}
    points = [
        Point(
            letter, j in least, j in greatest, j in ends or (sense == ARCS and i >= 0), j in nexts
        )
        for j, (letter, i) in enumerate(zip(word, earlier_points(word)), 1)
    ]
    return Template(sense, tuple(points))


UNUSED = -1  # all blocks: the set of a letter that is no longer needed, or not yet restricted


class Partial(NamedTuple):
    """A partial occurrence, in which the first ``matched`` points of the pattern are matched.

    ``must_end`` is set only within a vertex, if that was matched to the greatest point of a block.
    """

    matched: int
    sets: tuple[int, ...]  # for each letter, the blocks that it may be
    must_end: bool = False


def without_place(blocks: int, place: int) -> int:
    """Return a set of blocks after the one at a place has left, and the later ones closed up."""
    below = (1 << place) - 1
    return blocks & below | blocks >> 1 & ~below


def moved(blocks: int, place: int, to: int) -> int:
    """Return a set of blocks after the one at ``place`` has moved to the place ``to``."""
    rest, below = without_place(blocks, place), (1 << to) - 1
    return rest & below | (blocks >> place & 1) << to | (rest & ~below) << 1


class Matcher:
    """Advances the partial occurrences of one template, a vertex at a time."""

    def __init__(self, template: Template) -> None:
        self.sense, self.points = template
        word, earlier = template.word(), template.earlier()
        self.size = len(word)
        self.start = Partial(0, (UNUSED,) * len(set(word)))
        # For each number of matched points: the letters that are still needed, those of them that
        # have no block yet, and those whose open arc must end at their next point.
        self._needed = [set(word[j:]) for j in range(self.size + 1)]
        self._free = [needed - set(word[:j]) for j, needed in enumerate(self._needed)]
        self._on_arcs = [
            [p.letter for p, i in zip(self.points[j:], earlier[j:]) if p.ends_arc and i < j]
            for j in range(self.size + 1)
        ]

    def at_vertex(self, partial: Partial, place: int, closes: bool) -> list[Partial]:
        """Return what a partial occurrence can become in the first half of a vertex.

        There are at most two results: it skips the vertex, or it matches its next point there.
        ``place`` is that of the block of the vertex, and ``closes`` tells whether an arc ends at
        the vertex.
        """
        j, sets, _ = partial
        if j == self.size:
            return [partial]
        point, block = self.points[j], 1 << place
        # If the pattern needs the arc that ends here, the vertex cannot be skipped, and must match
        # the letter of that arc.
        ending = [letter for letter in self._on_arcs[j] if sets[letter] == block]
        found = [] if ending or point.is_next else [partial]
        fits = sets[point.letter] & block and not (point.is_least and closes)
        if fits and ending in ([], [point.letter]):
            narrowed = list(sets)
            narrowed[point.letter] = block if point.letter in self._needed[j + 1] else UNUSED
            # A letter that gets its block here restricts those that are still free.
            for letter in self._free[j + 1] if point.letter in self._free[j] else ():
                narrowed[letter] &= self._beside(letter, point.letter, block)
            found += [Partial(j + 1, tuple(narrowed), point.is_greatest)] * all(narrowed)
        return found

    def _beside(self, letter: int, matched: int, block: int) -> int:
        """Return the blocks that ``letter`` may be, if the letter ``matched`` is ``block``."""
        if self.sense == WORD:
            # The line is by age, so these are all the earlier places, or all the later ones.
            return block - 1 if letter < matched else -2 * block
        return ~block if self.sense == BLOCKS else UNUSED

    def needs_ages(self, partial: Partial) -> bool:
        """Tell whether a partial occurrence has yet to compare two blocks by their age."""
        return self.sense == WORD and len(self._free[partial.matched]) > 1

    def after_vertex(self, partial: Partial, place: int, moved_to: int | None) -> Partial | None:
        """Return a partial occurrence after the second half of a vertex, or None if it has died.

        The block at ``place`` goes on at the place ``moved_to``, or ends if that is None.
        """
        j, sets, must_end = partial
        if moved_to is None:
            sets = tuple([without_place(blocks, place) for blocks in sets])
        elif must_end:
            return None
        elif moved_to != place:
            sets = tuple([moved(blocks, place, moved_to) for blocks in sets])
        return Partial(j, sets) if all(sets) else None

    def is_sure(self, partial: Partial, height: int) -> bool:
        """Tell whether a partial occurrence is complete, or is sure to become so.

        It is sure if it needs only one more point, which one of the ``height`` open blocks must
        have.
        """
        j, sets, _ = partial
        if j != self.size - 1:
            return j == self.size
        last = self.points[j]
        # An open block has a next point and a greatest one, but they need not be the same.
        hindered = last.is_least or last.is_next or (last.ends_arc and last.is_greatest)
        return not hindered and sets[last.letter] & (1 << height) - 1 != 0
