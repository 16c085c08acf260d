"""The crossing code, as in the proof of the paper's Theorem 1: an opening chooses its slot."""

from .base import FLAT, PATH_FIELDS, Breadth, BySlots, Move


class Slots(BySlots):
    """The reading that knows ``slot``. It needs no outline: the height decides the slots."""

    knows = PATH_FIELDS | {"slot"}
    remembers = "the height"
    blank = None

    def closings(self, outline: None, height: int) -> list[Move]:
        return [Move(0, None)]

    def openings(self, outline: None, height: int) -> list[Move]:
        return [Move(slot, None) for slot in range(height + 1)]

    def slot(self, outline: None, height: int, move: Move) -> int:
        return 0 if move.choice == FLAT else move.choice

    def breadth(self, height: int) -> Breadth:
        return Breadth(outlines=1, closings=1, openings=height + 1)
