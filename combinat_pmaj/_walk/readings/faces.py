"""The faces of the surface that the closed arcs span, for the genus.

Each open arc waits in one face, and the scan is in the *current* one. ``_kernels/genus.py`` says
what an arc does to the faces when it closes. Only their sizes matter to the future.
"""

from typing import Any

from ..._kernels import genus
from .base import FLAT, PATH_FIELDS, History, Move, Reading

Outline = tuple[int, tuple[int, ...]]  # the open arcs in the current face, and in each other
OpenArc = tuple[
    int, int
]  # of the line: the number of a face, 0 for the current, and an arc's start


class Faces(History):
    """The arcs of the current face come first in the line, and then the other faces, by size."""

    knows = PATH_FIELDS | {"handle"}
    remembers = "the sizes of the faces"
    blank: Any = 0, ()
    owed_field = "handle"

    def owes(self, outline: Outline) -> int:
        """Each other face has an open arc, and only a handle can join it to the current one."""
        return len(outline[1])

    def loosened(self) -> Reading:
        return _AnyHandles()

    def closings(self, outline: Outline, height: int) -> list[Move]:
        current, others = outline
        moves = [
            Move(k, (k, tuple(sorted((*others, current - 1 - k)))))  # the face splits in two
            for k in range(current - 1)
        ]
        if current:
            moves.append(Move(current - 1, (current - 1, others)))
        choice = current
        for size in dict.fromkeys(others):  # two faces join
            place, arcs = others.index(size), size * others.count(size)
            rest = others[:place] + others[place + 1 :]
            moves.append(Move(choice, (current + size - 1, rest), count=arcs))
            choice += arcs
        return moves

    def openings(self, outline: Outline, height: int) -> list[Move]:
        current, others = outline
        return [Move(0, (current + 1, others))]

    def handle(self, outline: Outline, height: int, move: Move) -> bool:
        current, _ = outline
        return move.choice >= current

    def lined_up(self, line: list[OpenArc], point: int, closing: int, opens: bool) -> list[OpenArc]:
        faces: list[list[int]] = [[] for _ in range(line[-1][0] + 1 if line else 1)]
        for face, start in line:
            faces[face].append(start)
        if closing != FLAT:
            genus.close(faces, *line[closing])
        current, *others = faces
        ordered = [current + [point] * opens, *sorted(others, key=len)]
        return [(face, start) for face, starts in enumerate(ordered) for start in starts]

    def start_of(self, arc: OpenArc) -> int:
        return arc[1]


class _AnyHandles(Faces):
    """Any closing may be a handle, or not. It makes no partitions."""

    blank = None

    def closings(self, outline: Any, height: int) -> list[Move]:
        return [Move(0, None), Move(1, None)]

    def openings(self, outline: Any, height: int) -> list[Move]:
        return [Move(0, None)]

    def handle(self, outline: Any, height: int, move: Move) -> bool:
        return move.choice == 1
