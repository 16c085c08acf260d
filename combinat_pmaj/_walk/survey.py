"""Measures a graph before the heavy sweep: to pack its polynomials, and to refuse it in time.

Light sweeps give each state its number of ways to finish, which bounds its coefficients, and
the most that each variable can still gain, which is its degree. No amount may be negative.

>>> from combinat_pmaj._walk.survey import *
>>> from combinat_pmaj._walk.paths import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> from combinat_pmaj._walk.unfolding import graph_of
>>> survey(graph_of(Problem("all partitions of [4]", Paths(4))))[2]
Size(states=2, links=3, ways=10, degrees=(), rows=(), goal=0)
"""

from typing import NamedTuple

from .._support.checks import check_total
from .graph import Graph
from .readings import Vector
from .sweep import sweep
from .weights import Counts, Greatest


class Size(NamedTuple):
    """The measures of one layer."""

    states: int  # from which a path can finish
    links: int
    ways: int  # the most that any state has
    degrees: Vector  # the most that any state has, in each variable
    rows: Vector  # for each variable, its degree plus 1, summed over the states
    goal: int  # the ways of the goal at this position, if there is one


def survey(graph: Graph) -> list[Size]:
    """Return the size of each layer, and check the number of paths where that is known."""
    sweeps = [sweep(graph.layers, Greatest(d)) for d in range(len(graph.variables))]
    goals = {goal.position: goal.state for goal in graph.goals}
    sizes = [
        Size(
            len(counts),
            sum(map(len, graph.layers[position].values())),
            max(counts.values(), default=0),
            tuple([max(column.values(), default=0) for column in degrees]),
            tuple([sum(column.values()) + len(column) for column in degrees]),
            counts.get(goals[position], 0) if position in goals else 0,
        )
        for position, counts, *degrees in zip(
            reversed(range(len(graph.layers))), sweep(graph.layers, Counts()), *sweeps
        )
    ][::-1]
    if graph.size is not None:
        check_total(graph.subject, sizes[0].goal, graph.size())
    return sizes
