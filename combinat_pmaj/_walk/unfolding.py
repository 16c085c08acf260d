"""Builds the graph of a walk from its start, layer by layer.

``unfold`` yields each layer with the states that it reaches. Here are their heights after each
vertex:

>>> from combinat_pmaj._walk.unfolding import unfold
>>> from combinat_pmaj._walk.states import StateSpace
>>> from combinat_pmaj._walk.problem import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> space = StateSpace(Problem("all partitions of [4]", Paths(4)))
>>> [list(map(space.height, reached)) for layer, reached in unfold(space)][1::2]
[[0, 1], [0, 1, 2], [0, 1], [0]]

``finishable`` and ``Pruning`` wrap such a stream of layers. They *strike out* the states that are
of no use at their position, by putting ``STRUCK`` in their place in the list. The next layer is
made only afterwards, so those states get no links.

``graph_from`` applies the wrappers, and collects the layers in a graph. ``reversed_graph``
transposes a graph, so that one sweep gives the counts for every size up to n.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .._kernels import matrices
from .._kernels.interrupt import checkpoint
from .._kernels.states import STRUCK
from .._support.memo import Memo
from .graph import Goal, Graph, Layer, Run, Variable
from .problem import MonotoneTotal
from .states import START, Bound, StateSpace

Layers = Iterator[tuple[Layer, list[int]]]  # each with the states that it reaches


def unfold(space: StateSpace, checkpoint: Callable[[], None] = checkpoint) -> Layers:
    """Yield the layers of the 2n halves. ``checkpoint`` is called now and then within each.

    Whoever takes a layer may strike out some of the states that it reaches. They get no links.
    """
    states = [START]
    for position in range(2 * space.paths.n):
        layer, states = space.layer(position, states, checkpoint)
        yield layer, states


def finishable(layers: Layers, space: StateSpace) -> Layers:
    """Yield the layers, after striking out the states from which a condition cannot be met."""
    for position, (layer, reached) in enumerate(layers, 1):
        if position % 2 == 0:
            reached[:] = [
                s if s != STRUCK and space.can_finish(position, s) else STRUCK for s in reached
            ]
        yield layer, reached


class Pruning:
    """Strikes out the states from which a monotone total must pass its top.

    A state is useless once every way to it has left less room than it owes. This is what keeps the
    walk polynomial for the partitions with few crossings and a small pmaj.
    """

    def __init__(self, total: MonotoneTotal, bound: Bound) -> None:
        self._total, self._owed = total, bound.owed
        self.has_struck = False

    def over(self, layers: Layers, runs: Sequence[Run]) -> Layers:
        """Yield the layers, after striking out the useless states.

        The least sum on the way to each state comes from a forward sweep in (min, +).
        """
        variable, top, _ = self._total
        entries: Memo[int, Any] = Memo(lambda run: runs[run].least(variable).__add__)
        least: list[Any] = [0]
        for layer, reached in layers:
            _, sources, _, targets, kinds = layer
            # Targets and sources change places, since this sweep goes forwards.
            least = matrices.product(
                len(reached), targets, sources, kinds, entries, matrices.lesser, least
            )
            for k, (state, total) in enumerate(zip(reached, least)):
                if state != STRUCK and total + self._owed[state] > top:
                    reached[k], self.has_struck = STRUCK, True
            yield layer, reached


def graph_from(space: StateSpace, layers: Layers, every_size: bool) -> Graph:
    """Return the graph of a state space, from the layers that ``unfold`` yields for it.

    With ``every_size``, the graph also gets the ``exits`` that ``reversed_graph`` needs.
    """
    problem = space.problem
    # With a top of 0 nothing may be added at all, so the bound on single links is enough.
    prunings = [Pruning(c, bound) for c, bound in zip(problem.monotone, space.bounds) if c.top > 0]
    for pruning in prunings:
        layers = pruning.over(layers, space.runs)
    exits: list[Layer] = []
    # The exits are noted before ``finishable`` strikes: a state that cannot last until the vertex n
    # may still end a smaller partition.
    if every_size:
        layers = _noting_exits(layers, space, exits)
    if space.lookouts:
        layers = finishable(layers, space)
    found, last = [], [START]
    for layer, last in layers:  # noqa: B007
        found.append(layer)
    found.append(space.exits(last))
    variables = [Variable(total.level, total.asked, total.constant) for total in problem.totals]
    # The known size is a check only if the graph still has all the paths.
    is_cut = space.has_dropped() or any(pruning.has_struck for pruning in prunings)
    size = None if problem.conditions or is_cut else problem.size
    goals = [Goal(0, 0, variables)]
    return Graph(problem.subject, space.reading, found, space.runs, goals, size, exits)


def _noting_exits(layers: Layers, space: StateSpace, exits: list[Layer]) -> Layers:
    """Yield the layers, and add to ``exits`` the links to the end after 0, 1, ... vertices."""
    exits.append(space.exits([START]))
    for position, (layer, reached) in enumerate(layers, 1):
        if position % 2 == 0:
            exits.append(space.exits(reached))
        yield layer, reached


def reversed_graph(graph: Graph) -> Graph:
    """Return the transposed graph, with a goal for each size from n down to 0.

    The graph must have its ``exits``. A sweep of the transposed graph sums over the ways to *reach*
    a state. A path that can end after m vertices is a partition of [m], so the goal of that size is
    a new state that links to the states with exits there.

    Positions then count from the old end. The links are no longer sorted by source, so such a graph
    can be swept, but has no order.
    """
    exits, layers = graph.exits, list[Layer]()
    goals: list[Goal] = []
    later = 0  # the number of states at the next position; at the end there is only a goal
    for position in reversed(range(len(graph.layers))):
        layer = graph.layers[position]
        transposed = Layer(later, layer.targets, layer.choices, layer.sources, layer.runs)
        if position % 2 == 0:
            goals.append(Goal(len(layers), later, graph.variables))
            transposed = _with_goal(transposed if layers else Layer.of(0, []), exits[position // 2])
        layers.append(transposed)
        later = layer.size
    return graph._replace(layers=layers, goals=goals)


def _with_goal(layer: Layer, exits: Layer) -> Layer:
    """Return a layer with one more state, which links to the sources of the exits."""
    return Layer(
        layer.size + 1,
        layer.sources + array("i", [layer.size]) * len(exits.sources),
        layer.choices + exits.choices,
        layer.targets + exits.sources,
        layer.runs + exits.runs,
    )
