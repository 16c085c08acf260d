"""What a pattern asks of the points of an occurrence, as plain data. Here they count from 0."""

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
