"""Turns a graph round, so that one sweep gives the counts for every size up to n.

A sweep of the reversed graph sums over the ways to *reach* a state. A path that is at height 0
after m vertices is a partition of [m], so each size has a goal of its own.

>>> from combinat_pmaj._walk.reversal import *
>>> from combinat_pmaj._walk.paths import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> from combinat_pmaj._walk.tally import tally_of
>>> from combinat_pmaj._walk.unfolding import graph_of
>>> graph = graph_of(Problem("partitions up to [4]", Paths(4), every_size=True))
>>> tally_of(reversed_graph(graph)).counts_of_goals()
[{(): 15}, {(): 5}, {(): 2}, {(): 1}, {(): 1}]
"""

from .graph import Goal, Graph, Layer
from .links import END, Link, State
from .readings import FLAT


def reversed_graph(graph: Graph) -> Graph:
    """Return the reverse of a graph that has exits. Its goals are the sizes from n down to 0."""
    nothing = graph.runs.of((0,) * len(graph.variables))
    layers: list[Layer] = [{graph.start: [Link(FLAT, END, nothing)]}]
    goals, last = [], len(graph.layers)
    for position, layer in enumerate(graph.layers):
        size, within_vertex = divmod(position, 2)
        kept = graph.layers[position + 1] if position + 1 < last else {}
        leaving = graph.exits[size + 1] if within_vertex else {}
        arrivals: dict[State, list[Link]] = {state: [] for state in (*kept, *leaving)}
        for state, links in layer.items():
            for link in links:
                if link.target in arrivals:
                    arrivals[link.target].append(Link(link.choice, state, link.run))
        if not within_vertex:
            goal = Goal(last - position - 1, State(0, None, ()), graph.variables)
            exits = graph.exits[size].items()
            arrivals[goal.state] = [
                Link(FLAT, state, k.run) for state, links in exits for k in links
            ]
            goals.append(goal)
        layers.append(dict(arrivals))
    return graph.rebuilt(layers[::-1], goals[::-1])._replace(exits=())
