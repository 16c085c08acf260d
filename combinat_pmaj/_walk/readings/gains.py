"""The pmaj code, as in the proof of the paper's Theorem 2: an opening chooses its gain.

The *gain* of an arc is what it adds to pmaj.
"""

from ..._kernels import gains
from ..._kernels.arcs import ArcTable
from .base import FLAT, PATH_FIELDS, Breadth, Move, Reading


class Gains(Reading):
    """The reading that knows ``gain``.

    It needs no outline: whatever the open word, each gain from 0 to the height belongs to one slot.
    """

    knows = PATH_FIELDS | {"gain"}
    remembers = "the height"
    blank = None

    def closings(self, outline: None, height: int) -> list[Move]:
        return [Move(0, None)]

    def openings(self, outline: None, height: int) -> list[Move]:
        return [Move(gain, None) for gain in range(height + 1)]

    def gain(self, outline: None, height: int, move: Move) -> int:
        return 0 if move.choice == FLAT else move.choice

    def encode(self, right: ArcTable) -> list[int]:
        return gains.encode(right)

    def decode(self, choices: list[int]) -> ArcTable:
        return gains.decode(choices)

    def breadth(self, height: int) -> Breadth:
        return Breadth(outlines=1, closings=1, openings=height + 1)
