"""What a rule sees of one point of a partition.

A walk knows only some fields of a vertex, since each field that it knows multiplies its
states. It starts with none. When a rule asks for one that is missing, the request is
recorded, and the walk starts again with that field.

>>> from combinat_pmaj._walk.vertex import *
>>> missed = []
>>> v = Vertex(KnownFields({"opens": True}, 3, missed.append), 3)
>>> v.opens
True
>>> v.slot
Traceback (most recent call last):
combinat_pmaj._walk.vertex.MissingField: the walk that made this vertex does not know its slot
>>> missed
['slot']
"""

from collections.abc import Callable, Mapping
from typing import Any

# A vertex takes two steps. In its first half it may close an arc, and in its second open one.
FIRST_HALF = "point", "closes", "height", "descents", "word"
FIELDS = "point", "closes", "opens", "height", "slot", "gain", "descents", "diagram", "word"

Columns = Mapping[str, Any]  # from a field to its values, indexed by point


class MissingField(Exception):
    """Stops a rule that reads a field which is not known. Catching it hides nothing."""


class KnownFields(dict[str, Any]):
    """The columns of a single vertex. A request for any other field goes to ``report``."""

    __slots__ = ("_report",)

    def __init__(
        self, values: Mapping[str, Any], point: int, report: Callable[[str], None]
    ) -> None:
        for field, value in values.items():
            self[field] = {point: value}
        self._report = report

    def __missing__(self, field: str) -> Any:
        self._report(field)
        raise MissingField(f"the walk that made this vertex does not know its {field}")


class Vertex:
    """One point of a partition, as the rule of a :class:`Statistic` sees it.

    A rule declares nothing: the fields that it reads decide the walk, and :doc:`statistics`
    gives the cost of each. To print, compare or hash a vertex is to read all of them. The
    library makes the vertices.

    >>> def show(v):
    ...     print(v)
    ...     return 0
    >>> Statistic.of_vertices(show)("12")
    Vertex(point=1, closes=False, opens=True, height=0, slot=0, gain=0, descents=(),
           diagram=(1,), word=())
    Vertex(point=2, closes=True, opens=False, height=0, slot=0, gain=0, descents=(),
           diagram=(), word=(1,))
    0
    """

    __module__ = "combinat_pmaj"
    __slots__ = ("_columns", "_point")

    def __init__(self, columns: Columns, point: int, /) -> None:
        self._columns, self._point = columns, point

    def _read(self, field: str) -> Any:
        return self._columns[field][self._point]

    @property
    def point(self) -> int:
        """Its number, in 1..n.

        >>> Statistic.of_vertices(lambda v: v.point * v.closes)("13-24")
        7
        """
        point: int = self._read("point")
        return point

    @property
    def closes(self) -> bool:
        """Whether an arc ends here. If none does, the point is the least of its block.

        >>> Statistic.of_vertices(lambda v: not v.closes)("1457-26-3")
        3
        """
        closes: bool = self._read("closes")
        return closes

    @property
    def opens(self) -> bool:
        """Whether an arc starts here. If none does, the point is the greatest of its block.

        >>> Statistic.of_vertices(lambda v: v.closes and v.opens)("1457-26-3")
        2
        """
        opens: bool = self._read("opens")
        return opens

    @property
    def height(self) -> int:
        """The number of arcs that pass over the vertex.

        >>> Statistic.of_vertices(lambda v: v.height, combine=max)("15-24-3")
        2
        """
        height: int = self._read("height")
        return height

    @property
    def slot(self) -> int:
        """How many earlier arcs the arc from here crosses, or 0 if none starts here.

        >>> Statistic.of_vertices(lambda v: v.slot)("14-27-38-56")
        3
        """
        slot: int = self._read("slot")
        return slot

    @property
    def gain(self) -> int:
        """What the arc from here adds to pmaj, or 0 if none starts here.

        >>> Statistic.of_vertices(lambda v: v.gain)("14-27-38-56")
        4
        """
        gain: int = self._read("gain")
        return gain

    @property
    def descents(self) -> tuple[int, ...]:
        """The positions of the descents of :attr:`word`, from 1.

        >>> Statistic.of_vertices(lambda v: v.closes * len(v.descents))("14-27-38-56")
        4
        """
        descents: tuple[int, ...] = self._read("descents")
        return descents

    @property
    def diagram(self) -> tuple[int, ...]:
        """The row lengths of the vacillating tableau after the vertex.

        >>> Statistic.of_vertices(lambda v: len(v.diagram), combine=max)("14-25-36")
        3
        """
        diagram: tuple[int, ...] = self._read("diagram")
        return diagram

    @property
    def word(self) -> tuple[int, ...]:
        """The arcs that are open just before the vertex, in the order in which they close.

        The newest is 1, and the oldest h. Where an arc ends, this is the paper's sigma,
        renumbered.

        >>> Statistic.of_vertices(lambda v: v.word == (1, 3, 2))("14-27-38-56")
        1
        """
        word: tuple[int, ...] = self._read("word")
        return word

    def _place(self) -> str:
        """Name the vertex for a message, with the fields that are known already."""
        known = [field for field in FIELDS[1:] if field in self._columns]
        fields = ", ".join(f"{field}={self._read(field)}" for field in known)
        return f"the vertex {self._point}" + (fields and f" ({fields})")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Vertex):
            return NotImplemented
        return all(self._read(field) == other._read(field) for field in FIELDS)

    def __hash__(self) -> int:
        return hash(tuple(map(self._read, FIELDS)))

    def __repr__(self) -> str:
        return f"Vertex({', '.join(f'{field}={self._read(field)}' for field in FIELDS)})"
