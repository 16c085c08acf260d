"""What a walk is asked: which Motzkin paths to follow, and which totals to keep on the way.

A vertex has one of four types, by whether an arc closes there and whether one opens. A family
allows some of the types at every vertex, and may add conditions (``Paths``). A class of partitions
with given block minima and maxima fixes the type of each vertex, so it has a single path
(``OnePath``).

Each vertex has two halves, one for closing and one for opening. *Position* p is the moment after p
halves, so the vertex v lies between 2v - 2 and 2v. The *height* is the number of open arcs.

A *total* is a sum of automata with integer coefficients. It may be asked for, and it may be
held to a *level*, a set of allowed values. A ``Problem`` puts the paths and the totals together.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from math import inf
from operator import gt, lt
from typing import Any, NamedTuple

from .automata import Automaton
from .vertex import Columns


class VertexType(NamedTuple):
    """Whether an arc ends at a vertex, and whether one starts there."""

    closes: bool
    opens: bool


SINGLETON = VertexType(closes=False, opens=False)
OPENER = VertexType(closes=False, opens=True)
CLOSER = VertexType(closes=True, opens=False)
TRANSIENT = VertexType(closes=True, opens=True)

Types = frozenset[VertexType]
ALL_TYPES: Types = frozenset({SINGLETON, OPENER, CLOSER, TRANSIENT})


class Paths:
    """The paths on n vertices of the ``allowed`` types that all the conditions accept.

    ``tallest`` is a height that no accepted path exceeds.
    """

    must_close = True  # a partition ends only where no arc is open

    def __init__(
        self,
        n: int,
        allowed: Iterable[VertexType] = ALL_TYPES,
        conditions: Iterable[Automaton] = (),
        tallest: int | None = None,
    ) -> None:
        self.n, self.allowed, self.conditions = n, frozenset(allowed), tuple(conditions)
        self.tallest = n // 2 if tallest is None else tallest

    def types(self, point: int) -> Types:
        """Return the types that the point may have."""
        return self.allowed

    def heights(self, position: int) -> tuple[int, int]:
        """Return the least and the greatest height at a position. Each arc needs a later end."""
        return 0, min(self.n - (position + 1) // 2, self.tallest)

    def is_trim(self) -> bool:
        """Tell whether a dead end always shows in the state itself, with nothing counted."""
        paired = self.allowed == {OPENER, CLOSER} and self.n % 2 == 0
        free = paired or {SINGLETON, OPENER, CLOSER} <= self.allowed
        return free and all(condition.is_trim for condition in self.conditions)

    def visits(self) -> Iterator[int]:
        """Yield, for the heights 0, 1, ..., the number of even positions where each can occur."""
        # A height h needs h vertices before it and h after it. If every vertex changes the height,
        # it can occur only after every second vertex.
        period = 1 if self.allowed & {SINGLETON, TRANSIENT} else 2
        return ((self.n - 2 * height) // period + 1 for height in range(self.tallest + 1))

    def without_conditions(self) -> "Paths":
        """Return these paths, and those that only a condition rejects."""
        return Paths(self.n, self.allowed, (), self.tallest)


class OnePath(Paths):
    """The single path of a nonempty class, given by its 2n + 1 heights."""

    def __init__(self, profile: list[int]) -> None:
        super().__init__(len(profile) // 2, tallest=max(profile))
        self.profile = profile

    @cached_property
    def columns(self) -> Columns:
        """The values, by point, of the four fields that the path alone decides."""
        before, within, after = self.profile[::2], self.profile[1::2], self.profile[2::2]
        return {
            "point": range(self.n + 1),
            "closes": [False, *map(gt, before, within)],
            "opens": [False, *map(lt, within, after)],
            "height": [0, *within],
        }

    def upsteps(self) -> list[int]:
        """Return the height that each opening reaches."""
        return [h for before, h in zip(self.profile[1::2], self.profile[2::2]) if h > before]

    def types(self, point: int) -> Types:
        return frozenset([VertexType(self.columns["closes"][point], self.columns["opens"][point])])

    def heights(self, position: int) -> tuple[int, int]:
        return self.profile[position], self.profile[position]

    def visits(self) -> Iterator[int]:
        counts = Counter(self.profile[::2])
        return (counts[height] for height in range(self.tallest + 1))

    def without_conditions(self) -> Paths:
        return self


Level = range | frozenset[int]  # a range has step 1


def top_of(level: Level) -> int:
    """Return the greatest value of a nonempty level."""
    return level[-1] if isinstance(level, range) else max(level)


class Total(NamedTuple):
    """A statistic, as a constant plus an integer combination of automata.

    Each of the ``parts`` is a coefficient and an automaton, which stands for the sum of its
    amounts. Only the partitions whose total lies in ``level`` are counted. If the total is
    ``asked``, they are counted by its value.
    """

    parts: Sequence[tuple[int, Automaton]]
    constant: int = 0
    level: Level | None = None  # never empty
    asked: bool = False


class MonotoneTotal(NamedTuple):
    """A total that has a level and never falls, so that a walk can prune by it.

    ``variable`` is its index among the totals of the problem. The sum of its amounts may not exceed
    ``top``. It rises by at least ``rate`` at each of the vertices that ``Reading.owes`` counts.
    """

    variable: int
    top: int
    rate: int


class Problem(NamedTuple):
    """The input of a walk: some paths, with the totals to keep and the conditions to meet.

    ``subject`` names the problem in messages. ``conditions`` reject paths, beside the paths' own.
    ``size`` counts the partitions on the paths in some other way, as a check. ``readings``, if
    given, take the place of the usual ones. ``monotone`` is filled in by ``budget.unfold_within``.
    """

    subject: object
    paths: Paths
    totals: Sequence[Total] = ()
    conditions: Sequence[Automaton] = ()
    size: Callable[[], int] | None = None
    readings: Sequence[Any] = ()
    monotone: Sequence[MonotoneTotal] = ()

    def all_conditions(self) -> list[Automaton]:
        """Return the conditions of the paths, and then those of the problem."""
        return [*self.paths.conditions, *self.conditions]

    def is_trim(self) -> bool:
        """Tell whether the partitions can be listed without counting them first.

        That needs a problem with no total and no hidden dead end.
        """
        return self.paths.is_trim() and not self.totals and all(c.is_trim for c in self.conditions)

    def automata(self) -> list[Automaton]:
        """Return each automaton once, the conditions first."""
        counted = [automaton for total in self.totals for _, automaton in total.parts]
        return list(dict.fromkeys([*self.all_conditions(), *counted]))

    def most_of(self, automaton: Automaton) -> float:
        """Return the most that the monotone totals allow one automaton to add, or infinity."""
        parts = ((top, part) for d, top, _ in self.monotone for part in self.totals[d].parts)
        return min([top // c for top, (c, part) in parts if part is automaton], default=inf)

    def coefficients(self) -> list[tuple[int, ...]]:
        """Return, for each total, its coefficient of each automaton."""
        automata = self.automata()
        return [
            tuple([sum([c for c, part in total.parts if part is a]) for a in automata])
            for total in self.totals
        ]
