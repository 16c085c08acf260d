"""What every reading must do, and two base classes that most readings use.

A path says where arcs open and close, but not which closing belongs to which opening. A reading
settles that by a *choice* at each opening and each closing, so that each partition is made
exactly once. It keeps an *outline* of the open arcs, just enough to know certain fields. A *move*
is one half of a vertex: a choice, and the outline that it leads to.

In ``BySlots`` the openings choose, and in a ``History`` the closings do.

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
    """One half of a vertex, which leads to the outline ``after``.

    It stands for ``count`` neighbouring choices, from ``choice`` on, which all have the same
    fields.
    """

    __slots__ = ("after", "choice", "count")

    def __init__(self, choice: int, after: Any, count: int = 1) -> None:
        self.choice, self.after, self.count = choice, after, count


class Breadth(NamedTuple):
    """The number of outlines at one height, and the most moves that one has of each kind."""

    outlines: int
    closings: int
    openings: int


class Reading(ABC):
    """A bijection between partitions and paths with choices, and the fields that it can tell.

    For each field in ``knows``, other than those of the path, there is a method of the same name:
    ``(outline, height, move)``. It is given each move in the field's half, the flat one too,
    with the outline before that move.
    """

    line: str | None = None  # the line of ``_kernels/lines.py`` in which its choices are places
    owed_field: str | None = None  # see ``owes``
    effort = 1  # the steps that it takes to list one move
    prefers_filter = False  # a subset that it cannot walk is filtered, however large its family

    @property
    @abstractmethod
    def knows(self) -> Set[str]:
        """The names of the fields that the reading can tell."""

    @property
    @abstractmethod
    def remembers(self) -> str:
        """What the outline is, in words for ``explain``."""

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
        """Return the 2n choices of the partition with this arc table."""

    @abstractmethod
    def decode(self, choices: list[int]) -> ArcTable:
        """Return the arc table of the partition with these 2n choices."""

    def at(self, point: int) -> "Reading":
        """Return the reading that acts at a point.

        The walk keeps its cached moves for as long as this is the same object.
        """
        return self

    def breadth(self, height: int) -> Breadth | None:
        """Return the numbers of outlines and moves at a height, or None if no formula gives them.

        With them a hopeless walk is refused at once.
        """
        return None

    def shows_ages(self) -> bool:
        """Tell whether an automaton can follow the open arcs by age, as that of a pattern must."""
        return isinstance(self, History) and self.line in self.knows

    def owes(self, outline: Any) -> int:
        """Return a lower bound on the number of later vertices where ``owed_field`` is true."""
        return 0

    def loosened(self) -> "Reading":
        """Return a reading that shows a rule all that this one can, perhaps with fewer states.

        It may show vertices that no partition has. It serves only to search a rule for negative
        amounts.
        """
        return self

    def accepts(self, outline: Any) -> bool:
        """Tell whether a path may end with this outline."""
        return True

    def over(self, paths: Paths) -> Paths | None:
        """Return the paths that the reading follows in place of these, or None if it cannot."""
        return paths


class BySlots(Reading):
    """A reading in which each opening chooses its slot, and a closing has no choice.

    The *open word* lists the open arcs in the order in which they will close. A new arc enters it
    at a *slot*, from 0 to the height, and a closing takes its first letter.
    """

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
        """Return the line of the open arcs after a vertex, from the line before it.

        ``closing`` is the index of the arc that ends here, or ``FLAT``, which is -1 and no index.
        ``opens`` tells whether an arc starts here.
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
