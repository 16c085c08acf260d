"""Slots and gains together. The gain of a slot depends only on the descents of the open word."""

from ..._kernels import gains
from .base import FLAT, PATH_FIELDS, Breadth, BySlots, Move


class Descents(BySlots):
    """The reading whose outline is the open word's set of descents, as the bits of an integer."""

    knows = PATH_FIELDS | {"slot", "gain", "descents"}
    remembers = "the descents of the open word"
    blank = gains.NO_DESCENTS

    def closings(self, outline: int, height: int) -> list[Move]:
        return [Move(0, gains.without_first(outline))]

    def openings(self, outline: int, height: int) -> list[Move]:
        return [Move(slot, gains.insert(outline, slot)) for slot in range(height + 1)]

    def slot(self, outline: int, height: int, move: Move) -> int:
        return 0 if move.choice == FLAT else move.choice

    def gain(self, outline: int, height: int, move: Move) -> int:
        return 0 if move.choice == FLAT else gains.gain_of(outline, move.choice)

    def descents(self, outline: int, height: int, move: Move) -> tuple[int, ...]:
        return gains.positions(outline)

    def breadth(self, height: int) -> Breadth:
        return Breadth(outlines=2 ** max(height - 1, 0), closings=1, openings=height + 1)
