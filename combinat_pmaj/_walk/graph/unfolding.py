"""Unfolds a walk from its start, layer by layer.

>>> from combinat_pmaj._walk.graph.unfolding import unfold
>>> from combinat_pmaj._walk.graph.walk import Walk
>>> from combinat_pmaj._walk.problem.paths import Paths
>>> from combinat_pmaj._walk.problem.totals import Problem
>>> walk = Walk(Problem("all partitions of [4]", Paths(4)))
>>> [list(map(walk.height, reached)) for layer, reached in unfold(walk)][1::2]
[[0, 1], [0, 1, 2], [0, 1], [0]]
"""

from collections.abc import Callable, Iterator

from ..._kernels.interrupt import checkpoint
from .layers import Layer
from .walk import START, Walk

Layers = Iterator[tuple[Layer, list[int]]]  # each with the states that it reaches


def unfold(walk: Walk, checkpoint: Callable[[], None] = checkpoint) -> Layers:
    """Yield the layers of the 2n halves. ``checkpoint`` is called now and then within each.

    Whoever takes a layer may strike out some of the states that it reaches. They get no links.
    """
    states = [START]
    for position in range(2 * walk.paths.n):
        layer, states = walk.layer(position, states, checkpoint)
        yield layer, states
