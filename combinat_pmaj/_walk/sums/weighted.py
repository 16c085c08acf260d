"""Sums in any ring of the one arithmetic. Each run has a weight there, or None for 0."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ..._arithmetic.rings import Ring
from ..graph.layers import Layer, Run, Vector
from .sweep import Semiring, Times, Values


class Weighted(Semiring):
    """A value is an element of the ring. ``weight`` gives that of the amounts of one choice."""

    def __init__(self, runs: Sequence[Run], ring: Ring, weight: Callable[[Vector], Any]) -> None:
        self._ring, self._weight, self.end = ring, weight, ring.one
        super().__init__(runs)

    def times(self, run: Run) -> Times:
        ring, members = self._ring, run.members()
        total = ring.sum(w for w in map(self._weight, members) if w is not None)
        if len(members) < run.length:
            total = total * run.length
        return None if total is ring.one else partial(ring.times, total)

    def product(self, layer: Layer, later: Values) -> Values:
        return self._ring.tidy(super().product(layer, later))
