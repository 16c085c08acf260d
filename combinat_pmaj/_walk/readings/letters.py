"""The open blocks by age, each with its letter in the restricted growth word."""

from typing import NamedTuple

from .base import FLAT, Move
from .block_ages import BlockAges


class Outline(NamedTuple):
    """The number of blocks so far, and the letters of the open ones in rising order.

    Within a vertex, ``own`` holds the letter of its block, which is then not among ``letters``.
    """

    blocks: int
    letters: tuple[int, ...]
    own: tuple[int, ...] = ()


class Letters(BlockAges):
    """The reading that knows ``letter`` together with ``older`` and the fields of the path.

    Any set of letters may be open, so the outlines are exponentially many.
    """

    knows = BlockAges.knows | {"letter"}
    remembers = "the letters of the open blocks"
    blank = Outline(0, ())

    def starting(self, outline: Outline, height: int) -> list[Move]:
        return [Move(FLAT, Outline(outline.blocks + 1, outline.letters, (outline.blocks,)))]

    def closings(self, outline: Outline, height: int) -> list[Move]:
        blocks, letters, _ = outline
        return [
            Move(k, Outline(blocks, letters[:k] + letters[k + 1 :], (letter,)))
            for k, letter in enumerate(letters)
        ]

    def ending(self, outline: Outline, height: int) -> list[Move]:
        return [Move(FLAT, Outline(outline.blocks, outline.letters))]

    def openings(self, outline: Outline, height: int) -> list[Move]:
        return [Move(0, Outline(outline.blocks, tuple(sorted(outline.letters + outline.own))))]

    def letter(self, outline: Outline, height: int, move: Move) -> int:
        return outline.blocks if move.choice == FLAT else outline.letters[move.choice]

    def breadth(self, height: int) -> None:
        return None
