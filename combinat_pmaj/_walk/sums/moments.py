"""The sums, over the paths of a graph, of products of powers of its variables."""

from collections import deque
from collections.abc import Iterable, Sequence
from math import prod
from typing import Any

from ..._support.powers import Powers
from ..graph.layers import Graph, Layer, Run, Variable
from .counts import Counts
from .packing import Packing
from .powers import LevelledPowerSums, PowerSums
from .survey import Survey
from .sweep import sweep


def _at_start(layers: Iterable[Layer], weights: PowerSums) -> list[Any]:
    [[sums]] = deque(sweep(layers, weights), maxlen=1)
    return sums or [0] * len(weights.powers)


def count(graph: Graph, layers: Iterable[Layer]) -> int:
    """Return the one sum of a graph with no variable. Its layers come last first."""
    [[paths]] = deque(sweep(layers, Counts(graph.runs)), maxlen=1)
    return paths or 0


def power_sums(graph: Graph, powers: Sequence[Powers], layers: Iterable[Layer]) -> list[int]:
    """Return them for a graph with no level. Its layers come last first."""
    return list(map(int, _at_start(layers, PowerSums(graph.runs, graph.variables, powers))))


def levelled_packing(survey: Survey, powers: Sequence[Powers]) -> tuple[Packing, list[int]]:
    """Return a packing for the variables that have levels, and their tops."""
    variables, start = survey.graph.variables, survey.layers[0]
    spans = [variable.unit * degree + 1 for variable, degree in zip(variables, start.degrees)]
    largest = start.ways * max(prod(map(pow, spans, power)) for power in powers)
    tops = [v.top(d) for v, d in zip(variables, start.degrees) if v.level is not None]
    return Packing(largest, [2 * top + 1 for top in tops]), tops


def levelled_power_sums(
    survey: Survey, powers: Sequence[Powers], layers: Iterable[Layer]
) -> list[int]:
    """Return them within the levels of a lifted graph."""
    graph, (packing, tops) = survey.graph, levelled_packing(survey, powers)
    bounded = [variable for variable in graph.variables if variable.level is not None]
    weights = LevelledPowerSums(graph.runs, graph.variables, powers, packing, tops)
    sums = [
        sum(
            ways
            for exponents, ways in packing.terms(polynomial).items()
            if all(map(Variable.allows, bounded, exponents))
        )
        for polynomial in _at_start(layers, weights)
    ]
    offsets = tuple([variable.offset for variable in graph.variables])
    plain = PowerSums([], [Variable(None, True, 0)] * len(offsets), powers)
    add_offsets = plain.times(Run(offsets, 1, (0,) * len(offsets)))
    return sums if add_offsets is None else add_offsets(sums)
