"""The vertex that a rule sees, and how a walk finds out which of its fields the rule reads.

A *field* is one fact about a point of a partition, such as its height. Each is declared in the
class ``Vertex``, and only there. A *column* lists the values of one field at all the points. On a
given partition, a vertex looks its fields up in ``ColumnsOfTable``.

A walk has no partition at hand, and each field that it knows multiplies its states. So it starts
with none. When a rule asks for a field that is missing, a ``Demand`` notes the request and stops
the rule. ``with_fields_on_demand`` then starts again with that field:

>>> from combinat_pmaj._walk.vertex import with_fields_on_demand
>>> from combinat_pmaj._walk.vertex import Vertex
>>> def attempt(demands):
...     [demand] = demands
...     print("knowing", sorted(demand.fields))
...     v = Vertex(demand, 1, [(name, 1) for name in demand.fields])
...     return v.opens * v.slot
...
>>> with_fields_on_demand([set()], attempt)
knowing []
knowing ['opens']
knowing ['opens', 'slot']
1
"""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from functools import cached_property, partial
from operator import attrgetter
from typing import Any, Self, TypeVar, overload

from .._kernels import diagrams, genus, growth, open_words, rows
from .._kernels.arcs import ArcTable, closes_at, depths, heights
from .._kernels.table import Table, stored, wrap
from .._support import costs

Value = TypeVar("Value")
Columns = Mapping[str, Sequence[Any]]  # from a field to its values, indexed by point

# In the first half of a vertex an arc may close, and in the second one may open.
FIRST_HALF, SECOND_HALF = 0, 1

FIELDS: dict[str, "Field[Any]"] = {}  # by name
_SHOWN = "point", "closes", "opens", "height", "slot", "gain", "descents", "diagram", "word"
_shown = attrgetter(*_SHOWN)


class Field(cached_property[Value]):
    """A field of a vertex, as an attribute of the class ``Vertex``.

    ``half`` is the half of the vertex from which on a walk can know the field. ``column`` takes the
    arc table of a partition, and returns the values by point. The entry at index 0 means nothing.
    """

    def __init__(self, half: int, column: Callable[[ArcTable], Sequence[Value]]) -> None:
        super().__init__(column)  # type: ignore[arg-type]
        self.half, self.column, self.name = half, column, column.__name__
        self.__module__ = "combinat_pmaj"
        FIELDS[self.name] = self

    @overload
    def __get__(self, vertex: None, owner: type | None = None) -> Self: ...
    @overload
    def __get__(self, vertex: Any, owner: type | None = None) -> Value: ...
    def __get__(self, vertex: Any, owner: type | None = None) -> Any:
        return self if vertex is None else vertex._read(self.name)


def field(half: int) -> Callable[[Callable[[ArcTable], Sequence[Value]]], Field[Value]]:
    """Return a decorator that makes a field of the function that computes its column."""
    return partial(Field, half)


class ColumnsOfTable(dict[str, Sequence[Any]]):
    """The columns of one partition, by field. Each is worked out when it is first read."""

    __slots__ = ("_right",)

    def __init__(self, right: ArcTable) -> None:
        self._right = right

    def __missing__(self, name: str) -> Sequence[Any]:
        column = self[name] = FIELDS[name].column(self._right)
        return column


class Vertex:
    """One point of a partition, as the rule of a :class:`Statistic` sees it.

    A rule declares nothing: the fields that it reads decide the walk, and :doc:`/statistics`
    gives the cost of each. To print, compare or hash a vertex is to read the nine that are shown
    here. Equal vertices also agree in any other field that has been read from either, so a rule
    may be under ``functools.cache``. The library makes the vertices.

    >>> def show(v):
    ...     print(v)
    ...     return 0
    ...
    >>> Statistic.of_vertices(show)("12")
    Vertex(point=1, closes=False, opens=True, height=0, slot=0, gain=0, descents=(),
           diagram=(1,), word=())
    Vertex(point=2, closes=True, opens=False, height=0, slot=0, gain=0, descents=(),
           diagram=(), word=(1,))
    0
    """

    __module__ = "combinat_pmaj"
    _columns: Columns
    _point: int

    def __init__(
        self, columns: Columns, point: int, known: Iterable[tuple[str, Any]] = (), /
    ) -> None:
        # ``__setattr__`` refuses everything, so write to the dict. A field that is stored there
        # hides its ``Field``, and is read without the columns.
        own = self.__dict__
        own["_columns"], own["_point"] = columns, point
        if known:
            own.update(known)

    @field(FIRST_HALF)
    @staticmethod
    def point(right: ArcTable) -> Sequence[int]:
        """The number of the point, in 1..n.

        >>> Statistic.of_vertices(lambda v: v.point * v.closes)("13-24")
        7
        """
        return range(len(right))

    @field(FIRST_HALF)
    @staticmethod
    def closes(right: ArcTable) -> Sequence[bool]:
        """Whether an arc ends here. If none does, the point is the least of its block.

        >>> Statistic.of_vertices(lambda v: not v.closes)("1457-26-3")
        3
        """
        return closes_at(right)

    @field(SECOND_HALF)
    @staticmethod
    def opens(right: ArcTable) -> Sequence[bool]:
        """Whether an arc starts here. If none does, the point is the greatest of its block.

        >>> Statistic.of_vertices(lambda v: v.closes and v.opens)("1457-26-3")
        2
        """
        return list(map(bool, right))

    @field(FIRST_HALF)
    @staticmethod
    def height(right: ArcTable) -> Sequence[int]:
        """The number of arcs that pass over the vertex.

        >>> Statistic.of_vertices(lambda v: v.height, combine=max)("15-24-3")
        2
        """
        return heights(right)

    @field(SECOND_HALF)
    @staticmethod
    def slot(right: ArcTable) -> Sequence[int]:
        """How many earlier arcs the arc from here crosses, or 0 if none starts here.

        >>> Statistic.of_vertices(lambda v: v.slot)("14-27-38-56")
        3
        """
        return _by_point(right, Table.crossing_code)

    @field(SECOND_HALF)
    @staticmethod
    def gain(right: ArcTable) -> Sequence[int]:
        """What the arc from here adds to pmaj, or 0 if none starts here.

        >>> Statistic.of_vertices(lambda v: v.gain)("14-27-38-56")
        4
        """
        return _by_point(right, Table.pmaj_code)

    @field(FIRST_HALF)
    @staticmethod
    def descents(right: ArcTable) -> Sequence[tuple[int, ...]]:
        """The positions of the descents of :attr:`word`, from 1.

        >>> Statistic.of_vertices(lambda v: v.closes * len(v.descents))("14-27-38-56")
        4
        """
        costs.POINTER.times(sum(heights(right))).check("the open words")
        return list(map(open_words.descents, open_words.before_each_point(right)))

    @field(SECOND_HALF)
    @staticmethod
    def diagram(right: ArcTable) -> Sequence[tuple[int, ...]]:
        """The row lengths of the vacillating tableau after the vertex.

        >>> Statistic.of_vertices(lambda v: len(v.diagram), combine=max)("14-25-36")
        3
        """
        return list(diagrams.along(rows.encode(right)))[::2]

    @field(FIRST_HALF)
    @staticmethod
    def word(right: ArcTable) -> Sequence[tuple[int, ...]]:
        """The arcs that are open just before the vertex, in the order in which they close.

        The newest is 1, and the oldest h. Where an arc ends, this is the paper's sigma,
        renumbered.

        >>> Statistic.of_vertices(lambda v: v.word == (1, 3, 2))("14-27-38-56")
        1
        """
        costs.POINTER.times(sum(heights(right))).check("the open words")
        return list(open_words.before_each_point(right))

    @field(FIRST_HALF)
    @staticmethod
    def depth(right: ArcTable) -> Sequence[int]:
        """The number of arcs that cover the arc that ends here, or 0 if none ends here.

        >>> Statistic.of_vertices(lambda v: v.depth)("16-25-34")  # the nestings
        3
        """
        return depths(right)

    @field(FIRST_HALF)
    @staticmethod
    def older(right: ArcTable) -> Sequence[int]:
        """How many of the arcs over the vertex belong to blocks that started before its own.

        >>> [v.older for v in SetPartition("1457-26-3").vertices()]
        [0, 1, 2, 0, 0, 1, 0]
        """
        return [0, *growth.older(right)]

    @field(FIRST_HALF)
    @staticmethod
    def letter(right: ArcTable) -> Sequence[int]:
        """The point's entry in :meth:`~SetPartition.to_restricted_growth_word`, from 0.

        >>> [v.letter for v in SetPartition("13-2-45").vertices()]
        [0, 1, 0, 2, 2]
        """
        return [0, *growth.word(right)]

    @field(FIRST_HALF)
    @staticmethod
    def handle(right: ArcTable) -> Sequence[bool]:
        """Whether the arc that ends here raises the genus of the arcs that have ended before it.

        On one partition it takes quadratic time, which shows from about 10^5 points on.

        >>> [v.handle for v in SetPartition("13-24").vertices()]
        [False, False, False, True]
        """
        return genus.handles(right)

    def _read(self, name: str) -> Any:
        return self._columns[name][self._point]

    def _known(self) -> set[str]:
        """Return the names of the fields that were given, or have been worked out since."""
        return FIELDS.keys() & {*vars(self), *self._columns}

    def _can_tell(self, name: str) -> bool:
        """Tell whether a field may be read. Once its walk is over, a vertex gets no new one."""
        return not getattr(self._columns, "is_over", False) or name in self._known()

    def _place(self) -> str:
        """Name the vertex for a message, with the fields that are known already."""
        known = self._known() - {"point"}
        fields = [f"{name}={getattr(self, name)}" for name in FIELDS if name in known]
        return f"the vertex {self._point}" + (f" ({', '.join(fields)})" if fields else "")

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a vertex cannot be changed, so its {name} cannot be set")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a vertex cannot be changed, so its {name} cannot be deleted")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Vertex):
            return NotImplemented
        return _shown(self) == _shown(other) and all(
            self._can_tell(name)
            and other._can_tell(name)
            and getattr(self, name) == getattr(other, name)
            for name in (self._known() | other._known()).difference(_SHOWN)
        )

    def __deepcopy__(self, memo: Any) -> "Vertex":
        """Return the vertex itself, which never changes.

        A copy could not tell the walk which fields are read.
        """
        return self

    def __hash__(self) -> int:
        return hash(_shown(self))

    def __repr__(self) -> str:
        return f"Vertex({', '.join(f'{name}={getattr(self, name)}' for name in _SHOWN)})"


def _by_point(right: ArcTable, code: Callable[[Table], list[int]]) -> list[int]:
    """Spread a code, which has an entry for each arc, over the points."""
    entries = iter(code(wrap(Table, stored(right), None)))
    return [end and next(entries) for end in right]


Result = TypeVar("Result")


class MissingField(Exception):
    """Stops a rule that reads a field which the walk does not know.

    A rule that catches it hides nothing, since the ``Demand`` has already noted the request.
    """


class Demand(dict[str, Sequence[Any]]):
    """The fields that one rule is given in one attempt, and those that it has missed.

    It stands in for the columns of the rule's vertices. To look up a column that it lacks adds the
    name to ``missed``, and raises ``MissingField``. ``asked`` has the fields that were requested
    before this attempt, and ``fields`` those that the rule is given.
    """

    def __init__(self, fields: Set[str]) -> None:
        self.asked = self.fields = frozenset(fields)  # a walk may give it more than it has asked
        self.missed: set[str] = set()
        self.is_over = False  # its attempt has ended

    def __missing__(self, name: str) -> Sequence[Any]:
        self.missed.add(name)
        raise MissingField(f"the walk that made this vertex does not know its {name}")


def _attempted(attempt: Callable[[], Result], demands: Sequence[Demand]) -> list[Result]:
    """Return a list with the result of an attempt, or an empty list if a field was missed.

    After a miss, both a result and an exception are void: the rule may have caught
    ``MissingField``.
    """
    try:
        result = attempt()
    except Exception:
        if not any(demand.missed for demand in demands):
            raise
        return []
    finally:
        for demand in demands:
            demand.is_over = True
    return [] if any(demand.missed for demand in demands) else [result]


def with_fields_on_demand(
    fields: Iterable[Set[str]], attempt: Callable[[Sequence[Demand]], Result]
) -> Result:
    """Repeat an attempt with more fields until no rule misses one, and return its result.

    ``fields`` has, for each rule, the set to start with. ``attempt`` gets a ``Demand`` for each
    rule.
    """
    demands = [Demand(each) for each in fields]
    while not (results := _attempted(lambda: attempt(demands), demands)):
        demands[:] = [Demand(demand.asked | demand.missed) for demand in demands]
    return results[0]


def with_only(columns: Columns, attempt: Callable[[Columns], Result]) -> Result | None:
    """Return the result of one attempt on these columns, or None if it needs another field."""
    demand = Demand(columns.keys())
    demand.update(columns)
    return next(iter(_attempted(lambda: attempt(demand), [demand])), None)
