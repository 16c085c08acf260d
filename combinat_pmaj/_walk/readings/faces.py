"""The reading for the genus: the faces of the surface that the closed arcs span.

Each open arc waits in one face, and the scan is in the *current* one. To close an arc of the
current face splits that face. To close an arc of another face joins the two, and adds a *handle*,
which raises the genus by 1. ``_kernels/genus.py`` does this to the faces themselves. Only their
sizes matter to the rest of the walk.
"""

from typing import Any

from ..._kernels import genus
from .base import FLAT, PATH_FIELDS, History, Move, Reading

Outline = tuple[int, tuple[int, ...]]  # the open arcs in the current face, and in each other
OpenArc = tuple[int, int]  # the number of its face, with 0 for the current one, and its start


class Faces(History):
    """The reading that knows ``handle``. Its outline has the number of open arcs in each face.

    The arcs of the current face come first in the line, and then the other faces, by size.
    """

    knows = PATH_FIELDS | {"handle"}
    remembers = "the sizes of the faces"
    blank: Any = 0, ()
    owed_field = "handle"

    def owes(self, outline: Outline) -> int:
        """Return the number of the other faces, each of which needs a handle.

        Each has an open arc, and only a handle can join it to the current face.
        """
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
    """The loosened form of ``Faces``, in which any closing may be a handle or not.

    It has no outline, and makes no partitions.
    """

    blank = None

    def closings(self, outline: Any, height: int) -> list[Move]:
        return [Move(0, None), Move(1, None)]

    def openings(self, outline: Any, height: int) -> list[Move]:
        return [Move(0, None)]

    def handle(self, outline: Any, height: int, move: Move) -> bool:
        return move.choice == 1
