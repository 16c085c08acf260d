"""Measures a graph by light sweeps, and so finds packings into which its polynomials fit.

The number of ways to finish from a state bounds its coefficients, and the most that a variable can
still gain is its degree. No amount may be negative.
"""

from collections.abc import Iterable, Sequence
from math import prod
from typing import NamedTuple

from ..._support.checks import check_total
from ..graph.layers import Graph, Layer, Vector
from .extremes import Extreme
from .integers import Integers
from .packing import Packing
from .sweep import Values, sweep

_NARROW_FROM = 20  # points; on fewer, a second packing saves nothing


class Measures(NamedTuple):
    """Those of one layer."""

    states: int  # from which a path can finish
    links: int
    ways: int  # the most that any state has
    degrees: Vector  # the most that any state has, in each variable
    rows: Vector  # for each variable, its degree plus 1, summed over the states
    goal: int  # the ways of the goal at this position, if there is one


def _measures(layer: Layer, goal: int | None, counts: Values, *degrees: Values) -> Measures:
    states = len(counts) - counts.count(None)
    return Measures(
        states,
        len(layer.sources),
        max(filter(None, counts), default=0),
        tuple([max(filter(None, column), default=0) for column in degrees]),
        tuple([sum(filter(None, column)) + states for column in degrees]),
        0 if goal is None else counts[goal] or 0,
    )


def _bounds(layers: Sequence[Measures]) -> tuple[int, Vector]:
    """Return the most ways, and the greatest degrees, of any state in these layers."""
    degrees = zip(*[layer.degrees for layer in layers])
    return max([layer.ways for layer in layers]), tuple(map(max, degrees))


class Survey:
    """The measures of each layer of a graph. ``layers`` are its own, the last first."""

    def __init__(self, graph: Graph, layers: Iterable[Layer]) -> None:
        self.graph = graph
        goals = {goal.position: goal.state for goal in graph.goals}
        dimensions = range(len(graph.variables))
        sweeps = [sweep(reversed(graph.layers), Extreme(graph.runs, d)) for d in dimensions]
        self.layers = [
            _measures(graph.layers[position], goals.get(position), *values)
            for position, *values in zip(
                reversed(range(len(graph.layers))), sweep(layers, Integers(graph.runs)), *sweeps
            )
        ][::-1]
        if graph.size is not None:
            subject = f"{graph.subject}, as {type(graph.reading).__name__} reads it,"
            check_total(subject, self.layers[0].goal, graph.size())
        self.ways, self.degrees = _bounds(self.layers)
        self.tops = tuple(  # the greatest exponents that can matter
            [max([g.variables[d].top(self.degrees[d]) for g in graph.goals]) for d in dimensions]
        )

    def whole_packings(self) -> tuple[int, Packing, Packing]:
        """Return a position, a packing for the layers from there on, and one for the others.

        Most of the work lies past the first third of the vertices, where the polynomials
        still have short coefficients and low degrees. So this may halve the memory.
        """
        wide = Packing(self.ways, [degree + 1 for degree in self.degrees])
        points = len(self.layers) // 2
        turn = 2 * (3 * points // 8) if points >= _NARROW_FROM else 0
        ways, degrees = _bounds(self.layers[turn:])
        return turn, Packing(ways, [degree + 1 for degree in degrees], wide.order), wide

    def truncated_packing(self) -> Packing:
        """Return one with room for one link past the top of each variable that is cut."""
        lengths = [2 * t + 1 if t < d else t + 1 for t, d in zip(self.tops, self.degrees)]
        return Packing(self.ways, lengths)

    def completions_packing(self) -> Packing:
        """Return one in which each variable is cut, and even the masses fit a coefficient."""
        levels = [variable.level for variable in self.graph.variables]
        single = [isinstance(k, range) and k.stop - k.start == 1 for k in levels]
        most = prod(1 if one else top + 1 for one, top in zip(single, self.tops))
        return Packing(self.ways * most, [2 * top + 1 for top in self.tops])
