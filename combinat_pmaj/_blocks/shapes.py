"""For rules on the shape, nothing need be left: the sum runs over the partitions of the integer.

A shape with m(s) blocks of each size s has n! / prod(s!^m(s) m(s)!) partitions. If it has k blocks,
n! / ((n - k + 1)! prod m(s)!) of them are noncrossing (Kreweras, 1972).
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from functools import cache, cached_property
from math import factorial
from typing import Any

from .._arithmetic.rings import Ring
from .._support import costs
from .._support.checks import listed, number
from .._support.watch import watched
from .problem import Allowed, Amounts, BlockProblem, OnSizes, Weigh

Shape = tuple[int, ...]  # it never rises


def shapes_of(allowed: Allowed, noncrossing: bool = False) -> Iterator[tuple[Shape, int]]:
    """Yield each that is allowed, with the number of its partitions."""
    n, sizes, k, only = allowed
    whole, fixed, smallest = factorial(n), Counter(only), min(sizes[:1], default=1)

    @cache
    def symmetries(size: int, times: int) -> int:
        return factorial(times) * (1 if noncrossing else factorial(size) ** times)

    @cache
    def ways(blocks: int) -> int:
        return whole // factorial(n - blocks + 1) if noncrossing else whole

    stack: list[tuple[int, int, Shape, int]] = [(n, len(sizes), (), 1)]
    while stack:
        left, choices, shape, divisor = stack.pop()
        if not left:
            if k is None or k == len(shape):
                yield shape, ways(len(shape)) // divisor
            continue
        for index in range(min(choices, bisect_right(sizes, left)) - 1, -1, -1):
            size, below = sizes[index], sizes[index - 1] if index else 0
            for times in [fixed[size]] if only else range(left // size, 0, -1):
                rest, blocks = left - size * times, k and k - len(shape) - times
                if rest and (not below or (blocks is not None and rest > blocks * below)):
                    break  # and fewer of this size would leave still more
                if blocks is None or rest >= blocks * smallest >= 0:
                    longer = shape + (size,) * times
                    stack.append((rest, index, longer, divisor * symmetries(size, times)))
            if only:
                break


class ByShapes(OnSizes):
    """A piece is a whole partition."""

    knows_family = True

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        return all(rule.of_size or rule.of_shape for rule in problem.rules)

    def __init__(self, problem: BlockProblem, patience: float) -> None:
        super().__init__(problem, patience)
        self.calls = self.held = self.products = number_of_shapes(problem)
        self.most_terms = 1
        self.why_large = f"{listed(rule.name for rule in problem.rules)} is summed shape by shape"

    def describe(self) -> str:
        return f"the shape is enough. It sums over about {number(self.calls, 6)} shapes"

    @cached_property
    def _counts(self) -> list[Counter[Amounts]]:
        return [self._counts_at(m) for m in self.problem.wanted()]

    def _counts_at(self, n: int) -> Counter[Amounts]:
        by_size, counts = self.by_size, Counter[Amounts]()
        allowed = self.problem.allowed._replace(n=n, sizes=list(by_size))
        for shape, ways in watched(shapes_of(allowed, self.problem.noncrossing), "shapes"):
            amounts = []
            for d, rule in enumerate(self.problem.rules):
                amount = rule.of_shape(shape) if rule.of_shape else 0
                for size in () if rule.of_shape else set(shape):
                    amount = rule.join(amount, by_size[size][d], shape.count(size))
                if amount > rule.most:
                    break
                amounts.append(amount)
            else:
                counts[tuple(amounts)] += ways
        return counts

    def pieces(self) -> set[tuple[Amounts, int]]:
        return {(amounts, 0) for counts in self._counts for amounts in counts}

    def sum(self, ring: Ring, weight: Weigh) -> list[Any]:
        pairs = (watched(counts.items(), "terms") for counts in self._counts)
        terms = ((w * ways for a, ways in each if (w := weight(a)) is not None) for each in pairs)
        return ring.tidy(list(map(ring.sum, terms)))


def number_of_shapes(problem: BlockProblem) -> int:
    """Estimate it, for all the wanted sizes."""
    n, sizes, k, shape = problem.allowed
    return 1 if shape else costs.shapes(n, sizes, k) * (n // 8 + 1 if problem.every_size else 1)
