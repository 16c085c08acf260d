"""The tropical semirings: a value is the least, or the most, that one variable can still gain."""

from collections.abc import Sequence

from ..._kernels import matrices
from ..graph.layers import Run
from .sweep import Times, Weights


class _Tropical(Weights):
    end = 0

    def __init__(self, runs: Sequence[Run], variable: int) -> None:
        self.variable = variable
        super().__init__(runs)


class Least(_Tropical):
    """(min, +)."""

    plus = staticmethod(matrices.lesser)

    def times(self, run: Run) -> Times:
        return run.least(self.variable).__add__


class Greatest(_Tropical):
    """(max, +)."""

    plus = staticmethod(matrices.greater)

    def times(self, run: Run) -> Times:
        return run.greatest(self.variable).__add__
