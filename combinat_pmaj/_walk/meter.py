"""Counts the steps that a walk takes to unfold, so that it can be stopped in time.

Nobody can tell beforehand how many states a user's rule will make. So the walk is charged for
each move that it works out, and for each link that it follows again at a later position.

>>> from combinat_pmaj._walk.meter import *
>>> meter = Meter()
>>> meter.worked, meter.followed = 30, 50
>>> meter.steps
50
"""


class Meter:
    """The steps spent so far."""

    __slots__ = ("followed", "worked")

    def __init__(self) -> None:
        self.worked = 0  # on new moves, at the prices of the cost model
        self.followed = 0  # one for each link of each layer

    @property
    def steps(self) -> int:
        """What the limit on steps bounds."""
        return max(self.worked, self.followed)
