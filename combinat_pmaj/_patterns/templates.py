"""What a pattern asks of the points of an occurrence, as plain data. Here they count from 0.

Partial occurrences: the first points of a pattern, matched to the left of some position.

The open blocks stand in a line. For each letter that it still needs, a partial occurrence has the
set of the blocks that the letter may be, as the bits of an integer. Bit p stands for the place p.
All the bits past the line stand for the blocks that are yet to start, so a letter that may be one
of those has a negative set. Once a letter has been matched, its set has one block.

A vertex takes two halves here too. In the first, its block has the place where it stood, or the
one just past the line if it is new. After the first point of 13-2, at a new block:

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
    """One point of a pattern."""

    letter: int
    is_least: bool  # of its block
    is_greatest: bool
    ends_arc: bool  # that comes from the last point with its letter
    is_next: bool  # to the point before it


class Template(NamedTuple):
    """A pattern. Its letters are 0, 1, ..., and outside a word they first occur in that order."""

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
    """Return the template for some checked conditions, whose points count from 1."""
    least, greatest = set(minima), set(maxima)
    ends, nexts = {j for _, j in arcs}, {j for _, j in adjacent}
    points = [
        Point(
            letter, j in least, j in greatest, j in ends or (sense == ARCS and i >= 0), j in nexts
        )
        for j, (letter, i) in enumerate(zip(word, earlier_points(word)), 1)
    ]
    return Template(sense, tuple(points))


UNUSED = -1  # the set of a letter that is no longer needed; it is also that of a free letter


class Partial(NamedTuple):
    """So many points are matched. ``must_end`` is set within a vertex that must end its block."""

    matched: int
    sets: tuple[int, ...]  # by letter
    must_end: bool = False


def without_place(blocks: int, place: int) -> int:
    """Return a set after the block at a place has left the line."""
    below = (1 << place) - 1
    return blocks & below | blocks >> 1 & ~below


def moved(blocks: int, place: int, to: int) -> int:
    """Return a set after the block at a place has moved to another."""
    rest, below = without_place(blocks, place), (1 << to) - 1
    return rest & below | (blocks >> place & 1) << to | (rest & ~below) << 1


class Matcher:
    """What becomes of the partial occurrences of one template."""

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
        """Return what it becomes by skipping a vertex, and by matching it, as far as it may."""
        j, sets, _ = partial
        if j == self.size:
            return [partial]
        point, block = self.points[j], 1 << place
        ending = [letter for letter in self._on_arcs[j] if sets[letter] == block]
        found = [] if ending or point.is_next else [partial]
        fits = sets[point.letter] & block and not (point.is_least and closes)
        if fits and ending in ([], [point.letter]):
            narrowed = list(sets)
            narrowed[point.letter] = block if point.letter in self._needed[j + 1] else UNUSED
            for letter in self._free[j + 1] if point.letter in self._free[j] else ():
                narrowed[letter] &= self._beside(letter, point.letter, block)
            found += [Partial(j + 1, tuple(narrowed), point.is_greatest)] * all(narrowed)
        return found

    def _beside(self, letter: int, matched: int, block: int) -> int:
        """Return the blocks that a letter may be, given that of another."""
        if self.sense == WORD:
            return block - 1 if letter < matched else -2 * block
        return ~block if self.sense == BLOCKS else UNUSED

    def needs_ages(self, partial: Partial) -> bool:
        """Tell whether it will yet compare two blocks, so that their order in the line matters."""
        return self.sense == WORD and len(self._free[partial.matched]) > 1

    def after_vertex(self, partial: Partial, place: int, moved_to: int | None) -> Partial | None:
        """Return it after the block has gone on to a place, or ended; None if that kills it."""
        j, sets, must_end = partial
        if moved_to is None:
            sets = tuple([without_place(blocks, place) for blocks in sets])
        elif must_end:
            return None
        elif moved_to != place:
            sets = tuple([moved(blocks, place, moved_to) for blocks in sets])
        return Partial(j, sets) if all(sets) else None

    def is_sure(self, partial: Partial, height: int) -> bool:
        """Tell whether it is complete, or needs only a point that some open block must have."""
        j, sets, _ = partial
        if j != self.size - 1:
            return j == self.size
        last = self.points[j]
        hindered = last.is_least or last.is_next or (last.ends_arc and last.is_greatest)
        return not hindered and sets[last.letter] & (1 << height) - 1 != 0
