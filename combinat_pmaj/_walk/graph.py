"""The graph of a walk, as plain data: a sparse transfer matrix for each position.

The matrix at one position is a *layer*. Its entries are *links*, from a state to a state of the
next layer. One link stands for a *run* of neighbouring choices. A way through the graph, with one
choice from each of its links, is a partition.

The graph has a *variable* for each total of its problem. The amounts along a way add up to an
*exponent* for each variable, and the variable turns that into the value of the total. A *goal* is
a state whose sum over the ways to finish is wanted.
"""

from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from .problem import Level, top_of
from .readings.base import Reading

Vector = tuple[int, ...]


class Run(NamedTuple):
    """Neighbouring choices whose amounts form an arithmetic progression.

    There are ``length`` choices, the *members* of the run. The first adds ``amounts`` to the
    variables, and each next one adds ``slopes`` more than the one before.

    A run is summed in a few operations, however long it is. Runs are found by trying every
    choice, so a rule need not be linear in anything.
    """

    amounts: Vector
    length: int
    slopes: Vector

    def member(self, k: int) -> Vector:
        """Return the amounts of the k-th choice, from 0."""
        return tuple([amount + k * slope for amount, slope in zip(self.amounts, self.slopes)])

    def members(self) -> list[Vector]:
        """Return the amounts of each choice, or of just one if they all add the same."""
        return list(map(self.member, range(self.length if any(self.slopes) else 1)))

    def least(self, variable: int) -> int:
        """Return the least that a choice adds to a variable."""
        return self.amounts[variable] + min(self.slopes[variable], 0) * (self.length - 1)

    def greatest(self, variable: int) -> int:
        """Return the most that a choice adds to a variable."""
        return self.amounts[variable] + max(self.slopes[variable], 0) * (self.length - 1)


class Layer(NamedTuple):
    """The links from the ``size`` states at one position, which are numbered from 0.

    The k-th link leads from ``sources[k]`` to the state ``targets[k]`` of the next layer. It stands
    for the run with the number ``runs[k]``, and its first choice is ``choices[k]``. The links are
    sorted by source, except in a reversed graph.
    """

    size: int
    sources: "array[int]"
    choices: "array[int]"
    targets: "array[int]"
    runs: "array[int]"

    @classmethod
    def of(cls, size: int, links: Iterable[tuple[int, int, int, int]]) -> "Layer":
        """Return the layer whose links have these sources, choices, targets and runs."""
        columns = list(zip(*links)) or [()] * 4
        return cls(size, *[array("i", column) for column in columns])

    def links_from(self, state: int) -> Iterable[tuple[int, int, int]]:
        """Return the choice, the target and the run of each link from a state, by rising choice."""
        own = slice(bisect_left(self.sources, state), bisect_left(self.sources, state + 1))
        return zip(self.choices[own], self.targets[own], self.runs[own])


class Variable(NamedTuple):
    """A total, as a graph has it: its value is ``offset`` plus ``unit`` times the exponent."""

    level: Level | None
    asked: bool
    offset: int
    unit: int = 1

    def value(self, exponent: int) -> int:
        """Return the total of a partition with this exponent."""
        return self.offset + self.unit * exponent

    def allows(self, exponent: int) -> bool:
        """Tell whether the level allows the total of a partition with this exponent."""
        return self.level is None or self.value(exponent) in self.level

    def top(self, degree: int) -> int:
        """Return the greatest exponent in 0..degree that does not pass the level, or else 0."""
        if self.level is None:
            return degree
        return max(min(degree, (top_of(self.level) - self.offset) // self.unit), 0)


class Goal(NamedTuple):
    """A state whose value is wanted, with its position and what its exponents mean."""

    position: int
    state: int
    variables: Sequence[Variable]


class Graph(NamedTuple):
    """The 2n + 1 layers of a walk, with the runs that their links refer to.

    The last layer links to a single end. A link may lead to a dead end. The one goal is the start,
    unless the graph comes from ``unfolding.reversed_graph``.

    ``subject`` names the graph in messages. ``size``, if given, counts the partitions in some other
    way, as a check. If every size is wanted, ``exits`` has the links to the end after 0, 1, ..., n
    vertices.
    """

    subject: object
    reading: Reading
    layers: Sequence[Layer]
    runs: Sequence[Run]
    goals: Sequence[Goal]
    size: Callable[[], int] | None = None
    exits: Sequence[Layer] = ()

    @property
    def variables(self) -> Sequence[Variable]:
        """The variables of the first goal. Those of the others differ only in their offsets."""
        return self.goals[0].variables

    def without_variables(self) -> "Graph":
        """Return a graph with the same paths but no variables, and so no level to meet."""
        runs = [Run((), run.length, ()) for run in self.runs]
        return self._replace(runs=runs, goals=[Goal(0, 0, ())])
