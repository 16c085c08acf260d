"""A family or a class, as the walk sees it: a set of Motzkin paths."""

from collections.abc import Iterator, Sequence

# The types of a vertex, as bits of a mask. The index of a bit is 2 * closes + opens.
SINGLETON, OPENER, CLOSER, TRANSIENT = 1, 2, 4, 8


class Paths:
    """The paths on n vertices of the given types, with k blocks if k is given. Never empty.

    A state after a vertex is its height and its *spare*: the blocks still to start, or 0
    throughout if k is not given.
    """

    def __init__(self, n: int, types: int, k: int | None = None) -> None:
        self.n, self._types, self.k = n, types, k
        self.tallest = n // 2 if k is None else min(k, n - k)

    def types(self, v: int) -> int:
        """Return the mask of the types that the vertex v may have."""
        return self._types

    def can_finish(self, v: int, height: int, spare: int) -> bool:
        """Tell whether a state that is reached after v vertices leads to the end."""
        left = self.n - v
        return height + spare <= left and (self.k is None or height + spare > 0 or left == 0)

    def bands(self, v: int, tallest: int) -> Iterator[tuple[int, range]]:
        """Yield each spare with its heights after v vertices. No state on a path is left out."""
        left = self.n - v
        if self.k is None:
            step = 1 if self._types & (SINGLETON | TRANSIENT) else 2
            yield 0, range(v % step, min(v, left, tallest) + 1, step)
            return
        for spare in range(max(self.k - v, 0), min(self.k, left) + 1):
            yield spare, range(min(self.k - spare, left - spare, tallest) + 1)


class OnePath(Paths):
    """The single path of a nonempty class."""

    def __init__(self, heights: Sequence[int]) -> None:
        super().__init__(len(heights) // 2, 0)
        self._heights = heights
        self.tallest = max(heights)

    def types(self, v: int) -> int:
        before, between, after = self._heights[2 * v - 2 : 2 * v + 1]
        return 1 << (2 * (before - between) + after - between)

    def bands(self, v: int, tallest: int) -> Iterator[tuple[int, range]]:
        height = self._heights[2 * v]
        yield 0, range(height, min(height, tallest) + 1)
