"""Rewrites a graph so that no amount is negative, and its exponents are as small as can be.

Let m(s) be the least that a variable can still gain from the state s. A link from s to t that
added a now adds a + m(t) - m(s), which is never negative. Along a path these changes cancel,
except for m at the start, which becomes the offset. A common divisor becomes the unit.

>>> from combinat_pmaj._walk.lifting import *
>>> from combinat_pmaj._walk.automata import Automaton
>>> from combinat_pmaj._walk.paths import Paths
>>> from combinat_pmaj._walk.problem import Problem, Total
>>> from combinat_pmaj._walk.unfolding import graph_of
>>> class Fine(Automaton):
...     def step(self, memory, vertex):
...         return None, -100 * vertex.opens
>>> graph = graph_of(Problem("fines", Paths(4), [Total([(1, Fine())], asked=True)]))
>>> graph = lifted(graph)
>>> graph.variables, sorted({run.amounts for run in graph.runs})
([Variable(level=None, asked=True, offset=-300, unit=100)], [(0,), (1,)])
"""

from math import gcd
from operator import add, floordiv, sub

from .graph import Goal, Graph, Layer
from .links import END, Link, Run, Runs, State
from .readings import Vector
from .sweep import sweep
from .weights import Least


def needs_lifting(graph: Graph) -> bool:
    """Tell whether some variable has a negative amount, only large ones, or a common divisor."""
    runs = list(graph.runs)
    return any(
        min([run.least[d] for run in runs], default=0) < 0
        or min([run.least[d] for run in runs if run.greatest[d]], default=0) > 1
        or _unit(runs, d) > 1
        for d in range(len(graph.variables))
    )


def _unit(runs: list[Run], d: int) -> int:
    return gcd(*[run.amounts[d] for run in runs], *[run.slopes[d] for run in runs]) or 1


def lifted(graph: Graph) -> Graph:
    """Return a graph with the same paths and values, and with no link to a dead end."""
    runs = Runs()
    moved: dict[tuple[Run, Vector, Vector], Run] = {}
    layers: list[Layer] = []
    dimensions = range(len(graph.variables))
    later: dict[State, Vector] = {END: (0,) * len(dimensions)}
    sweeps = [sweep(graph.layers, Least(d)) for d in dimensions]
    offsets = {goal.position: later[END] for goal in graph.goals}
    goal_states = {goal.position: goal.state for goal in graph.goals}
    for position, *columns in zip(reversed(range(len(graph.layers))), *sweeps):
        layer = graph.layers[position]
        least = dict(zip(columns[0], zip(*[column.values() for column in columns])))
        layers.append({})
        for state, here in least.items():
            links = layers[-1][state] = []
            for link in layer[state]:
                if (there := later.get(link.target)) is not None:
                    key = link.run, here, there
                    if key not in moved:
                        amounts = tuple(map(sub, map(add, link.run.amounts, there), here))
                        moved[key] = runs.of(amounts, link.run.count, link.run.slopes)
                    links.append(Link(link.choice, link.target, moved[key]))
        if position in offsets:
            offsets[position] = least.get(goal_states[position], offsets[position])
            layers[-1].setdefault(goal_states[position], [])
        later = least
        moved.clear()
    units = [_unit(list(runs), d) for d in dimensions]
    goals = [_moved_goal(goal, offsets[goal.position], units) for goal in graph.goals]
    if max(units) > 1:
        runs = _divide(layers, runs, units)
    return graph.rebuilt(layers[::-1], goals)._replace(runs=runs)


def _moved_goal(goal: Goal, offsets: Vector, units: list[int]) -> Goal:
    variables = [
        variable._replace(offset=variable.offset + offset, unit=unit)
        for variable, offset, unit in zip(goal.variables, offsets, units)
    ]
    return goal._replace(variables=variables)


def _divide(layers: list[Layer], runs: Runs, units: list[int]) -> Runs:
    """Divide the amounts of each link by the units, in place. Return the new runs."""
    divided = Runs()
    quotient = {
        run: divided.of(
            tuple(map(floordiv, run.amounts, units)),
            run.count,
            tuple(map(floordiv, run.slopes, units)),
        )
        for run in runs
    }
    for layer in layers:
        for links in layer.values():
            for link in links:
                link.run = quotient[link.run]
    return divided
