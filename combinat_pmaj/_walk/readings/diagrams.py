"""A partition as a vacillating tableau: a Young diagram that gains a cell at each opening.

It loses one at each closing. The bijection is that of Chen, Deng, Du, Stanley and Yan (2007), by
the insertion of Schensted (1961).
"""

from math import isqrt

from ..._kernels import diagrams, rows
from ..._kernels.arcs import ArcTable
from ..._kernels.diagrams import Diagram
from .base import PATH_FIELDS, Breadth, Move, Reading


class Diagrams(Reading):
    """The reading whose outline is a Young diagram. A choice is the row that changes."""

    knows = PATH_FIELDS | {"diagram"}
    remembers = "a Young diagram"
    blank = ()

    def closings(self, outline: Diagram, height: int) -> list[Move]:
        return _moves(outline, opening=False)

    def openings(self, outline: Diagram, height: int) -> list[Move]:
        return _moves(outline, opening=True)

    def diagram(self, outline: Diagram, height: int, move: Move) -> Diagram:
        after: Diagram = move.after
        return after

    def encode(self, right: ArcTable) -> list[int]:
        return rows.encode(right)

    def decode(self, choices: list[int]) -> ArcTable:
        return rows.decode(choices)

    def breadth(self, height: int) -> Breadth:
        # A diagram with k distinct row lengths has at least k (k + 1) / 2 cells. It can lose a cell
        # in k rows, and gain one in k + 1.
        corners = isqrt(2 * height) + 1
        return Breadth(outlines=_partitions_of(height), closings=corners, openings=corners)


def _moves(diagram: Diagram, opening: bool) -> list[Move]:
    corners = diagrams.corners(diagram, opening)
    return [Move(row, diagrams.moved(diagram, row, opening)) for row in corners]


def _partitions_of(cells: int) -> int:
    """Count the Young diagrams with so many cells."""
    ways = [1] + [0] * cells
    for row in range(1, cells + 1):
        for total in range(row, cells + 1):
            ways[total] += ways[total - row]
    return ways[cells]
