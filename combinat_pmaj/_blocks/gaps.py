"""For rules on the sizes of noncrossing blocks, what is left is known by the lengths of its gaps.

A first block of s points leaves s gaps, which are independent. So the series M of the sums is
1 plus the sum of w(s) z^s M^s, and these are the moments of the free cumulants w (Speicher, 1994).
"""

from typing import Any

from .._arithmetic.rings import Ring
from .._support import costs
from .._support.watch import watched
from .problem import BlockProblem, OnSizes, Weigh


class ByGaps(OnSizes):
    """With no division, it serves in any ring."""

    @staticmethod
    def fits(problem: BlockProblem) -> bool:
        return problem.noncrossing and all(rule.of_size for rule in problem.rules)

    def __init__(self, problem: BlockProblem, patience: float) -> None:
        super().__init__(problem, patience)
        n, sizes, *_ = problem.allowed
        self.products, self.held = n * n * (len(sizes) + 3) // 6, n * n // 4
        self.most_terms = costs.shapes(n)

    def describe(self) -> str:
        return "what is left of a noncrossing partition is known by the lengths of its gaps"

    def sum(self, ring: Ring, weight: Weigh) -> list[Any]:
        rows = self.table(ring, self.weights(weight), self.problem.allowed.n)
        return [rows[m][1] for m in self.problem.wanted()]

    @staticmethod
    def table(ring: Ring, weights: dict[int, Any], n: int) -> list[list[Any]]:
        """The row m has the ways to put m points into 0, 1, ..., n - m + 1 gaps.

        The last gap is empty, or its first block takes s points and leaves s gaps in its place.
        """
        rows, times = [[ring.one] * (n + 2)], ring.times
        for m in watched(range(1, n + 1), "rows"):
            row, fitting = [ring.zero], [(s, w) for s, w in weights.items() if s <= m]
            factors, later = [w for _, w in fitting], [rows[m - s][s:] for s, _ in fitting]
            for _, *values in zip(range(n - m + 1), *later):
                row.append(sum(map(times, factors, values), row[-1]))
            rows.append(ring.tidy(row, m // 2 + 1))
        return rows
