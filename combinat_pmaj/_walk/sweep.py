"""The one loop: from the last layer back to the first, sum over the ways to finish.

Each state gets a *value*, the sum over its links of the value of the target, weighted by the
run. The weights say what a value is: a count, a bound on an exponent, or a polynomial.

>>> from combinat_pmaj._walk.sweep import *
>>> from combinat_pmaj._walk.paths import Paths
>>> from combinat_pmaj._walk.problem import Problem
>>> from combinat_pmaj._walk.unfolding import graph_of
>>> from combinat_pmaj._walk.weights import Counts
>>> graph = graph_of(Problem("all partitions of [4]", Paths(4)))
>>> [list(values.values()) for values in sweep(graph.layers, Counts())][::2]
[[1], [1, 1], [2, 3, 1], [5, 10], [15]]
"""

from collections.abc import Iterator, Sequence
from typing import Any

from .graph import Layer
from .links import END, State

Values = dict[State, Any]  # a state that is left out has no way to finish


class Weights:
    """What is summed over the paths. ``end`` is the value of the empty path."""

    end: Any

    def step_layer(self, layer: Layer, later: Values) -> Values:
        """Return the values of a layer from those of the next, which it may use up."""
        raise NotImplementedError


def sweep(
    layers: Sequence[Layer], weights: Weights, later: Values | None = None
) -> Iterator[Values]:
    """Yield the values of each layer, the last first. By default the layers end the graph."""
    values = {END: weights.end} if later is None else later
    for layer in reversed(layers):
        values = weights.step_layer(layer, values)
        yield values
