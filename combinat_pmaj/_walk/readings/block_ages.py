"""The open blocks by age: a closing picks the k-th from the oldest, as in Flajolet (1980)."""

from typing import Any

from .base import FLAT, PATH_FIELDS, Breadth, History, Move


class BlockAges(History):
    """The reading that knows ``older``, and needs no outline.

    A block that goes on keeps its place in the line, and a new one goes to the end.
    """

    knows = PATH_FIELDS | {"older"}
    remembers = "the height"
    blank: Any = None
    line = "older"
    prefers_filter = True

    def closings(self, outline: Any, height: int) -> list[Move]:
        return [Move(k, None) for k in range(height + 1)]

    def openings(self, outline: Any, height: int) -> list[Move]:
        return [Move(0, None)]

    def older(self, outline: Any, height: int, move: Move) -> int:
        return height if move.choice == FLAT else move.choice

    def lined_up(self, line: list[int], point: int, closing: int, opens: bool) -> list[int]:
        place = len(line) if closing == FLAT else closing
        return [*line[:place], *[point] * opens, *line[place + 1 :]]

    def breadth(self, height: int) -> Breadth | None:
        return Breadth(outlines=1, closings=height, openings=1)
