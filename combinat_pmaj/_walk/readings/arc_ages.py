"""The open arcs by age: a closing picks the k-th from the oldest, and so lies under k arcs.

Kasraoui and Zeng (2006) read their Charlier diagrams in this way.
"""

from .base import FLAT, PATH_FIELDS, Breadth, History, Move


class ArcAges(History):
    """The reading that knows ``depth``. It needs no outline, and a new arc goes last in line."""

    knows = PATH_FIELDS | {"depth"}
    remembers = "the height"
    blank = None
    line = "depth"

    def closings(self, outline: None, height: int) -> list[Move]:
        return [Move(k, None) for k in range(height + 1)]

    def openings(self, outline: None, height: int) -> list[Move]:
        return [Move(0, None)]

    def depth(self, outline: None, height: int, move: Move) -> int:
        return 0 if move.choice == FLAT else move.choice

    def lined_up(self, line: list[int], point: int, closing: int, opens: bool) -> list[int]:
        over = [start for k, start in enumerate(line) if k != closing]
        return [*over, point] if opens else over

    def breadth(self, height: int) -> Breadth:
        return Breadth(outlines=1, closings=height, openings=1)
