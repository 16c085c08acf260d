"""What every reading does, and the two families of them.

A path says where arcs open and close, but not which closing belongs to which opening. A reading
settles that by a *choice* at each opening and each closing, so that each partition is made
exactly once. It keeps an *outline* of the open arcs, just enough to know certain fields.

In every method, ``height`` is the field of that name: the number of arcs that pass over the
vertex. So a closing has height + 1 arcs to choose from, and an opening height + 1 slots.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence, Set
from typing import Any, NamedTuple

from ..._kernels import slots
from ..._kernels.arcs import ArcTable, by_left
from ..problem import Paths

FLAT = -1  # the choice in a half that closes or opens nothing
PATH_FIELDS = frozenset({"point", "closes", "opens", "height"})  # the walk works these out


class Move:
    """``count`` choices, from ``choice`` on, with the same fields and the outline ``after``."""

    __slots__ = ("after", "choice", "count")

    def __init__(self, choice: int, after: Any, count: int = 1) -> None:
        self.choice, self.after, self.count = choice, after, count


class Breadth(NamedTuple):
    """The number of outlines at one height, and the most moves that one has of each kind."""

    outlines: int
    closings: int
    openings: int


class Reading(ABC):
    """The moves of a vertex, its fields, and the way between choices and partitions.

    For each field in ``knows``, past those of the path, there is a method of the same name:
    ``(outline, height, move)``. It is given each move in the field's half, the flat one too,
    with the outline before that move.
    """

    line: str | None = None  # its choices are the places in this one of ``LINES``
    owed_field: str | None = None  # see ``owes``
    effort = 1  # the steps that it takes to list one move
    prefers_filter = False  # a subset that it cannot walk is filtered, however large its family

    @property
    @abstractmethod
    def knows(self) -> Set[str]:
        """The names of the fields."""

    @property
    @abstractmethod
    def remembers(self) -> str:
        """What its outline is, in words for ``explain``."""

    @property
    @abstractmethod
    def blank(self) -> Hashable:
        """The outline before the first vertex."""

    def starting(self, outline: Any, height: int) -> Sequence[Move]:
        """Return the one first half of a vertex where no arc ends."""
        return [Move(FLAT, outline)]

    @abstractmethod
    def closings(self, outline: Any, height: int) -> Sequence[Move]:
        """Return the first halves of a vertex where an arc ends, by rising choice."""

    def ending(self, outline: Any, height: int) -> Sequence[Move]:
        """Return the one second half of a vertex where no arc starts."""
        return [Move(FLAT, outline)]

    @abstractmethod
    def openings(self, outline: Any, height: int) -> Sequence[Move]:
        """Return the second halves of a vertex where an arc starts, by rising choice."""

    @abstractmethod
    def encode(self, right: ArcTable) -> list[int]:
        """Return the 2n choices that make a table."""

    @abstractmethod
    def decode(self, choices: list[int]) -> ArcTable:
        """Return the table that the choices make."""

    def at(self, point: int) -> "Reading":
        """Return it as it acts at a point. While that is one object, its moves are kept."""
        return self

    def breadth(self, height: int) -> Breadth | None:
        """Return its size at a height, if a formula gives that. It makes a refusal quick."""
        return None

    def shows_ages(self) -> bool:
        """Tell whether an automaton can follow the open arcs by age, as that of a pattern must."""
        return isinstance(self, History) and self.line in self.knows

    def owes(self, outline: Any) -> int:
        """Return at how many later vertices, at least, ``owed_field`` must be true."""
        return 0

    def loosened(self) -> "Reading":
        """Return a reading that shows a rule all that this one can, and may have fewer states."""
        return self

    def accepts(self, outline: Any) -> bool:
        """Tell whether a path may end with this outline."""
        return True

    def over(self, paths: Paths) -> Paths | None:
        """Return the paths that it follows to read these, or None if it cannot read them."""
        return paths


class BySlots(Reading):
    """An opening chooses its slot in the open word, and a closing takes the first letter."""

    line: str = "slot"

    def encode(self, right: ArcTable) -> list[int]:
        return slots.encode(right)

    def decode(self, choices: list[int]) -> ArcTable:
        return slots.decode(choices)


class History(Reading):
    """A Charlier history: an opening has the one choice 0, and a closing picks an open arc.

    The open arcs of a partition stand in a line, and the choice k closes the k-th, from 0.
    """

    @abstractmethod
    def lined_up(self, line: list[Any], point: int, closing: int, opens: bool) -> list[Any]:
        """Return the line after a vertex, from that before it.

        ``closing`` is the index of the arc that ends here, or ``FLAT``, which is -1 and no index.
        """

    def start_of(self, arc: Any) -> int:
        """Return the left endpoint of an arc in the line. By default the line holds just that."""
        start: int = arc
        return start

    def encode(self, right: ArcTable) -> list[int]:
        left = {j: i for i, j in by_left(right)}
        choices: list[int] = []
        line: list[Any] = []
        for point in range(1, len(right)):
            closing = list(map(self.start_of, line)).index(left[point]) if point in left else FLAT
            choices += closing, 0 if right[point] else FLAT
            line = self.lined_up(line, point, closing, right[point] > 0)
        return choices

    def decode(self, choices: list[int]) -> ArcTable:
        right = [0] * (len(choices) // 2 + 1)
        line: list[Any] = []
        for point, (closing, opening) in enumerate(zip(choices[::2], choices[1::2]), 1):
            if closing != FLAT:
                right[self.start_of(line[closing])] = point
            line = self.lined_up(line, point, closing, opening != FLAT)
        return tuple(right)
