"""The graph of a walk: a layer of states for each position, each state with its links.

A path through it, with one choice from each link, is a partition. The amounts along the path
add up to an *exponent* for each variable, and the variable turns that into a value.

>>> from combinat_pmaj._walk.graph import *
>>> half_of_it = Variable(level=range(10, 16), asked=False, offset=10, unit=2)
>>> half_of_it.value(2), half_of_it.allows(3), half_of_it.top(degree=100)
(14, False, 2)
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._support import costs
from .links import Link, Runs, State
from .problem import Level, top_of
from .readings import Reading

Layer = dict[State, Sequence[Link]]


def count_links(layers: Sequence[Layer]) -> int:
    """Count a link once for each layer that has it."""
    return sum(len(links) for layer in layers for links in layer.values())


class Variable(NamedTuple):
    """A total, as a graph has it: ``offset``, plus ``unit`` times the exponent."""

    level: Level | None
    asked: bool
    offset: int
    unit: int = 1

    def value(self, exponent: int) -> int:
        """Return the total of a path with this exponent."""
        return self.offset + self.unit * exponent

    def allows(self, exponent: int) -> bool:
        """Tell whether that total is in the level."""
        return self.level is None or self.value(exponent) in self.level

    def top(self, degree: int) -> int:
        """Return the greatest exponent in 0..degree that can matter, or 0."""
        if self.level is None:
            return degree
        return max(min(degree, (top_of(self.level) - self.offset) // self.unit), 0)


class Goal(NamedTuple):
    """A state whose value is wanted, with its position and what its exponents mean."""

    position: int
    state: State
    variables: Sequence[Variable]


class Graph(NamedTuple):
    """2n + 1 layers, the last of which links to ``END``. A link may lead to a dead end.

    The first of the ``goals`` is the start, and usually there is no other. ``size`` counts its
    paths in some other way, where there is one. ``reason`` says what the states remember, and
    why. ``worked`` is the steps that they took to find. ``exits`` has, if they were asked for,
    the links to ``END`` after each number of vertices.
    """

    subject: object
    reading: Reading
    layers: list[Layer]
    runs: Runs
    goals: Sequence[Goal]
    reason: str
    worked: int
    size: Callable[[], int] | None
    exits: Sequence[Layer] = ()

    @property
    def start(self) -> State:
        """The one state at position 0."""
        return self.goals[0].state

    @property
    def variables(self) -> Sequence[Variable]:
        """Those of the start."""
        return self.goals[0].variables

    def rebuilt(self, layers: list[Layer], goals: Sequence[Goal]) -> "Graph":
        """Return it with layers whose links are all new, and charge it for those."""
        worked = self.worked + 2 * costs.LINK_STEPS * count_links(layers)
        return self._replace(layers=layers, goals=goals, worked=worked)
