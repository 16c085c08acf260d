"""Two ways to draw from a subset without its ranks.

``Rejection`` draws from a wider parent until an element meets the conditions. Whatever is kept is
uniform. Whether that is worth trying is decided once, with a fixed seed, so no draw is refused by
luck. ``SizeSampler`` serves the levels that see only block sizes, by the table of their recursion.
"""

import random
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

from .._elements.partition import SetPartition
from .._kernels import arcs
from .._kernels.arcs import ArcTable
from .._recursions.problem import Amounts, TooLong
from .._recursions.sizes import BySizes, Rest, Row, sizes_with_ways
from .._routes.question import Question
from .._routes.recursions import BlockSums, has_tags, translated
from .._statistics.conditions import Condition, select
from .._statistics.statistic import Batch
from .._support.limits import DEFAULTS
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


class SizeSampler:
    """Draws the size of each block in turn, in proportion to the ways to finish."""

    def __init__(self, sums: BlockSums) -> None:
        assert isinstance(sums.recursion, BySizes)
        self._sums, self._sizes = sums, sums.recursion
        self._cost = sums.cost(self._sizes.rows * self._sizes.width)

    @classmethod
    def of(cls, question: Question) -> "SizeSampler | None":
        """Return the sampler for a subset, if it fits and the default limits allow its table."""
        found = translated(BySizes, question)
        if found and has_tags(question) and not found[0].is_coded:
            with suppress(TooLong):
                sampler = cls(BlockSums(question, found[0], BySizes(found[1], DEFAULTS.steps)))
                work, memory = sampler._cost
                return sampler if work <= DEFAULTS.work and memory <= DEFAULTS.memory else None
        return None

    @cached_property
    def _table(self) -> dict[Rest, Row]:
        self._cost.check(self._sizes.problem.subject)
        return dict(self._sizes.table(self._sums.ring_sum.ring, self._sums.weights))

    def _ways(self, rest: Rest, memory: int, before: Amounts) -> int:
        """Count the ways to partition the rest, so that the levels are met after ``before``."""
        sums = self._table.get(rest, {}).get(memory)
        return self._sums.answer(sums, before).get((), 0) if sums else 0

    def sample(self, generator: random.Random) -> ArcTable | None:
        """Return a uniform partition, or None if there is none."""
        n, _, k, _ = self._sizes.problem.allowed
        state = Rest(n, k or 0), 0, self._sums.nothing
        if not self._ways(*state):
            return None
        colours = [0] * n  # the least point of each block stands for it
        shuffled = iter(generator.sample(range(n), n))
        for least in range(n):
            if not colours[least]:
                size, state = self._next_block(*state, generator.randrange(self._ways(*state)))
                colours[least] = least + 1
                free = (point for point in shuffled if not colours[point])
                for _, point in zip(range(size - 1), free):
                    colours[point] = least + 1
        return arcs.from_colours(colours)

    def _next_block(
        self, rest: Rest, memory: int, before: Amounts, ticket: int
    ) -> tuple[int, tuple[Rest, int, Amounts]]:
        """Return the size that a ticket below ``_ways`` falls on, and the state after it."""
        blocks = rest.blocks - (self._sizes.problem.allowed.k is not None)
        choices = dict(sizes_with_ways(rest.points, self._sizes.sizes, rest.points))
        for size, target, amounts in self._sizes.links[memory]:
            state = Rest(rest.points - size, blocks), target, self._sums.joined(before, amounts)
            ticket -= choices[size] * self._ways(*state)
            if ticket < 0:
                return size, state
        raise AssertionError("the ways to finish do not add up; this is a bug")
