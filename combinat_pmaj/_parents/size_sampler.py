"""Samples a subset whose levels see only block sizes, by the tables of their recursion."""

import random
from contextlib import suppress
from functools import cached_property

from .._blocks.first_block import Rest, sizes_with_ways
from .._blocks.problem import Amounts, TooLong
from .._blocks.sizes import BySizes, Row
from .._kernels import arcs
from .._kernels.arcs import ArcTable
from .._routes.block_problems import has_tags, translated
from .._routes.blockwise import BlockSums
from .._routes.question import Question
from .._support.limits import DEFAULTS


class SizeSampler:
    """It draws the size of each block in turn, in proportion to the ways to finish."""

    def __init__(self, sums: BlockSums) -> None:
        assert isinstance(sums.recursion, BySizes)
        self._sums, self._sizes = sums, sums.recursion
        self._cost = sums.cost(self._sizes.rows * self._sizes.width)

    @classmethod
    def of(cls, question: Question) -> "SizeSampler | None":
        """Return that for the count of a subset, if the default limits allow its tables."""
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
        return dict(self._sizes.table(self._sums.weighing.ring, self._sums.weights))

    def _ways(self, rest: Rest, memory: int, before: Amounts) -> int:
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
        blocks = rest.blocks - (self._sizes.problem.allowed.k is not None)
        choices = dict(sizes_with_ways(rest.points, self._sizes.sizes, rest.points))
        for size, target, amounts in self._sizes.links[memory]:
            state = Rest(rest.points - size, blocks), target, self._sums.joined(before, amounts)
            ticket -= choices[size] * self._ways(*state)
            if ticket < 0:
                return size, state
        raise AssertionError("the ways to finish do not add up; this is a bug")
