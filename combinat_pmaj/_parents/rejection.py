"""Samples a subset by drawing from a wider parent. Whatever is drawn and kept is uniform.

Whether that is worth trying is decided once, with a fixed seed. So no draw is refused by luck.
"""

import random
from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

from .._elements.partition import SetPartition
from .._kernels.arcs import ArcTable
from .._statistics.conditions import Condition, select
from .._statistics.statistic import Batch
from .._support.watch import watched
from .base import Parent

_TRIAL = 10_000  # draws; a subset with one element in 1,500 fails it once in 800
# After so many misses, a level is given up if it lies so many times their spread from them.
_LOOKS = {10: 10, 100: 2}
_FAR = 1000  # occurrences of a pattern; to count them all could take hours


class Rejection(NamedTuple):
    """The sampler for the elements of ``wider`` that meet the conditions."""

    wider: Parent
    conditions: Sequence[Condition]

    def passes_trial(self) -> bool:
        """Tell whether a fixed series of draws finds an element. A small parent is soon listed."""
        generator, missed = random.Random(0), list[SetPartition]()
        levels = [condition for condition in self.conditions if condition.has_walk()]
        for tried in watched(range(1, self.wider._count_up_to(_TRIAL) + 1), "draws"):
            if select(self.conditions, [drawn := self._draw(generator)]):
                return True
            missed += [drawn] * (tried <= max(_LOOKS))
            if tried in _LOOKS and any(_is_out_of_reach(c, missed) for c in levels):
                break
        return False

    def sample(self, generator: random.Random) -> ArcTable:
        """Draw until an element comes."""
        draws = map(self._draw, watched(repeat(generator), "draws"))
        right: ArcTable = next(P for P in draws if select(self.conditions, [P]))._right
        return right

    def _draw(self, generator: random.Random) -> SetPartition:
        right = self.wider._random(generator)
        assert right is not None
        return SetPartition._of(right, self.wider)


def _is_out_of_reach(condition: Condition, drawn: Batch) -> bool:
    """Tell whether a level is further from some values than a few times their spread."""
    level, values = condition.level, condition.values(drawn, past=_FAR)
    assert level
    reach = _LOOKS[len(drawn)] * (max(values) - min(values) + 1)
    low, high = min(values) - reach, max(values) + reach
    if isinstance(level, range):
        return level.stop <= low or high < level.start
    return not any(low <= value <= high for value in level)
