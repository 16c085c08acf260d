"""Restricted growth words: each point joins any block so far, or starts a new one.

Wachs and White (1991) define their statistics on these words.

No block is ever ended, so every vertex opens an arc, and the height counts the blocks. The true
``opens`` and ``height`` are unknown, and so the family must not restrict them.
"""

from ..._kernels import arcs, growth
from ..._kernels.arcs import ArcTable
from ..problem import ALL_TYPES, OPENER, TRANSIENT, OnePath, Paths
from .base import FLAT, Move, Reading


class EndlessPaths(Paths):
    """The paths on which every vertex opens an arc, and the arcs need not close."""

    must_close = False

    def __init__(self, paths: Paths) -> None:
        super().__init__(paths.n, {OPENER, TRANSIENT}, paths.conditions, tallest=paths.n)

    def heights(self, position: int) -> tuple[int, int]:
        return 0, self.n


class GrowthWords(Reading):
    """The reading that knows ``letter`` with no outline: a closing chooses the letter."""

    knows = frozenset({"point", "closes", "letter"})
    remembers = "the number of blocks"
    blank = None
    prefers_filter = True

    def over(self, paths: Paths) -> Paths | None:
        free = paths.allowed == ALL_TYPES and not isinstance(paths, OnePath)
        return EndlessPaths(paths) if free else None

    def closings(self, outline: None, height: int) -> list[Move]:
        return [Move(letter, None) for letter in range(height + 1)]

    def openings(self, outline: None, height: int) -> list[Move]:
        return [Move(0, None)]

    def letter(self, outline: None, height: int, move: Move) -> int:
        return height if move.choice == FLAT else move.choice

    def encode(self, right: ArcTable) -> list[int]:
        pairs = zip(arcs.closes_at(right)[1:], growth.word(right))
        return [choice for closes, letter in pairs for choice in (letter if closes else FLAT, 0)]

    def decode(self, choices: list[int]) -> ArcTable:
        new = iter(range(len(choices)))
        return arcs.from_colours([next(new) if k == FLAT else k for k in choices[::2]])
