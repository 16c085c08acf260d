"""The whole open word, which decides all that depends on the order in which arcs close.

It is the sequence sigma of Section 2 of the paper, with its labels renumbered.
"""

from math import factorial

from ..._kernels import open_words
from ..._kernels.diagrams import Diagram
from ..._kernels.open_words import Word
from .base import FLAT, PATH_FIELDS, Breadth, BySlots, Move


class OpenWords(BySlots):
    """The reading whose outline is the open word. There are h! of them at the height h."""

    knows = PATH_FIELDS | {"slot", "gain", "descents", "diagram", "word", "depth"}
    remembers = "the whole open word"
    blank = ()
    prefers_filter = True

    def closings(self, outline: Word, height: int) -> list[Move]:
        return [Move(0, open_words.without_first(outline))]

    def openings(self, outline: Word, height: int) -> list[Move]:
        return [Move(slot, open_words.with_newest(outline, slot)) for slot in range(height + 1)]

    def slot(self, outline: Word, height: int, move: Move) -> int:
        return 0 if move.choice == FLAT else move.choice

    def gain(self, outline: Word, height: int, move: Move) -> int:
        return 0 if move.choice == FLAT else open_words.gain(outline, move.choice)

    def descents(self, outline: Word, height: int, move: Move) -> tuple[int, ...]:
        return open_words.descents(outline)

    def diagram(self, outline: Word, height: int, move: Move) -> Diagram:
        return open_words.diagram(move.after)

    def word(self, outline: Word, height: int, move: Move) -> Word:
        return outline

    def depth(self, outline: Word, height: int, move: Move) -> int:
        return 0 if move.choice == FLAT else len(outline) - outline[0]

    def breadth(self, height: int) -> Breadth:
        return Breadth(outlines=factorial(height), closings=1, openings=height + 1)
