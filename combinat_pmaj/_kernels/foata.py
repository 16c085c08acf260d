"""The generalized Foata bijection, which turns pmaj into crossings, and its inverse.

It is the map phi in Section 4 of Chen, Gessel, Yan and Yang (2008). The names of the algorithms,
their steps, the regions R, R1 and R2 and the critical arcs e_L and e_S are those of that paper.

The bijection moves left endpoints among fixed right endpoints. So j stands for the j-th
right endpoint, counting from 0, and ``left[j]`` for the left endpoint now joined to it.
``closed[i]`` counts the right endpoints before the left endpoint i. A vertex that is
both closes first, and isolated points play no part, so this is the map on M(P).

At stage k the new arc is (i, k), and R is ``range(closed[i], k)``. An arc is large if
its left endpoint is less than i, and small otherwise. A right endpoint lies between the
left endpoints a and b exactly when ``closed[a] != closed[b]``.
"""

from array import array
from collections.abc import Callable

from .arcs import ArcTable
from .interrupt import checkpoint

# Called after each stage with k, e_L and e_S (-1 for none), the ends of R2 and R1, the
# names of the steps taken, and the left endpoints.
Observer = Callable[[int, int, int, int, int, list[str], list[int]], None]


class Bijection:
    """One run of the bijection, or of its inverse, on a table. O(arcs^2)."""

    def __init__(self, right: ArcTable, record: bool = False) -> None:
        self.ends = array("q", [0]) * len(right)
        self.left = array("q", [0]) * len(right)
        self.closed = array("q", [0]) * len(right)
        self.older = array("q", [0]) * len(right)  # scratch: the last earlier j with a lesser left
        self.steps: list[str] | None = [] if record else None
        self.i = 0
        self.buffer = bytearray(256)
        self.load(right)

    def load(self, right: ArcTable) -> None:
        """Start on a table, which must be no longer than the one given to the constructor."""
        self.size = len(right)
        for v in range(self.size):
            self.older[v] = 0  # for now, the left endpoint of the arc that ends here
        for v, end in enumerate(right):
            self.older[end] = v
        self.arcs = 0
        for v in range(1, self.size):
            if self.older[v]:
                self.ends[self.arcs] = v
                self.left[self.arcs] = self.older[v]
                self.arcs += 1
            self.closed[v] = self.arcs

    def forward(self, observe: Observer | None = None) -> ArcTable:
        """Add the arcs in order of right endpoint, and return the table of phi(P)."""
        for k in range(self.arcs):
            if k & 0xF == 0xF:
                checkpoint()
            self.i = self.left[k]
            start = self.closed[self.i]
            large = self._critical_large(start, k)
            small = self._critical_small(large, k) if large >= 0 else -1
            if small >= 0:
                r2_stop = self.closed[self.left[small]]
                r1_stop = small + 1
                self._algorithm_1(r2_stop, r1_stop)
            else:
                r2_stop = r1_stop = large + 1 if large >= 0 else start
            if start < r2_stop:
                self._algorithm_2(start, r2_stop)
            if observe is not None:
                observe(
                    k,
                    large,
                    small,
                    r2_stop,
                    r1_stop,
                    self.steps or [],
                    list(self.left[: self.arcs]),
                )
                self.steps = []
        return self._table()

    def backward(self) -> ArcTable:
        """Undo the stages from last to first, and return the table of the preimage."""
        for k in range(self.arcs - 1, -1, -1):
            if k & 0xF == 0xF:
                checkpoint()
            self.i = self.left[k]
            start = self.closed[self.i]
            if self._critical_large(start, k) < 0:
                continue
            f = self._first_uncrossed_small(start, k)
            r2_stop = self.closed[self.left[f]] if f >= 0 else k
            if start < r2_stop:
                self._algorithm_3(start, r2_stop, k)
            if r2_stop < k:
                self._algorithm_4(r2_stop, k)
        return self._table()

    def _critical_large(self, start: int, k: int) -> int:
        """Find e_L, the large arc with the last right endpoint in R."""
        for j in range(k - 1, start - 1, -1):
            if self.left[j] < self.i:
                return j
        return -1

    def _critical_small(self, large: int, k: int) -> int:
        """Find e_S, the small arc with the first left endpoint among those crossing e_L."""
        best = -1
        for j in range(large + 1, k):
            if self.closed[self.left[j]] <= large and (best < 0 or self.left[j] < self.left[best]):
                best = j
        return best

    def _algorithm_1(self, start: int, stop: int) -> None:
        """Algorithm I, on R1 from right to left. The pointers are j1 and j2."""
        j1 = stop - 1
        for j2 in range(stop - 2, start - 1, -1):
            i1 = self.left[j1]
            i2 = self.left[j2]
            if i2 < self.i:
                self._step("B1")
                self._swap(j1, j2)
            elif self.closed[i1] == self.closed[i2]:
                self._step("B2.1")
            elif i1 < i2:
                self._step("B2.2")
                continue
            else:
                self._step("B2.3")
                j3 = self._next_large(j1)
                self._swap(j1, j2)
                self._swap(j1, j3)
            j1 = j2

    def _algorithm_2(self, start: int, stop: int) -> None:
        """Algorithm II, on R2 from right to left."""
        t0 = stop - 1
        if self.left[t0] > self.i:
            self._step("borrow")
            self._swap(t0, self._next_large(t0))
        for j2 in range(t0 - 1, start - 1, -1):
            self._b_prime(j2 + 1, j2)

    def _b_prime(self, j1: int, j2: int) -> None:
        """Step (B'), which Algorithms II and III share."""
        if self.left[j2] < self.i:
            self._step("B'1")
        else:
            self._step("B'2")
            self._swap(j1, j2)

    def _first_uncrossed_small(self, start: int, k: int) -> int:
        """Find f, the first small arc in R that no arc crosses from the left."""
        for j in range(start, k):
            i1 = self.left[j]
            if i1 > self.i:
                other = j - 1
                while other >= start and self.left[other] > i1:
                    other = self.older[other]
                if other < self.closed[i1]:
                    return j
                self.older[j] = other
        return -1

    def _algorithm_3(self, start: int, stop: int, k: int) -> None:
        """Algorithm III, on R2 from left to right, and then Invert borrowing."""
        for j2 in range(start + 1, stop):
            self._b_prime(j2 - 1, j2)
        j1 = stop - 1
        passed_large = False
        for j2 in range(stop, k):
            if self.left[j2] < self.i:
                passed_large = True
            elif self.closed[self.left[j2]] <= j1:
                if passed_large:
                    self._step("unborrow (b)")
                else:
                    self._step("unborrow (c)")
                    self._swap(j1, j2)
                return
        self._step("unborrow (a)")

    def _algorithm_4(self, start: int, k: int) -> None:
        """Algorithm IV, on the rest of R from left to right."""
        j1 = start
        for j2 in range(start + 1, k):
            i1 = self.left[j1]
            i2 = self.left[j2]
            if i2 < self.i:
                j3 = j2 + 1
                while self.left[j3] > self.i and self.closed[self.left[j3]] >= self.closed[i1]:
                    j3 += 1  # the new arc stops this at k, if no other arc does
                self._swap(j1, j2)
                if self.left[j3] > self.i:
                    self._step("IB1.1")
                    self._swap(j1, j3)
                else:
                    self._step("IB1.2")
            elif self.closed[i1] == self.closed[i2]:
                self._step("IB2.1")
            else:
                self._step("IB2.2")
                continue
            j1 = j2

    def _next_large(self, j: int) -> int:
        j += 1
        while self.left[j] > self.i:
            j += 1
        return j

    def _swap(self, j1: int, j2: int) -> None:
        self.left[j1], self.left[j2] = self.left[j2], self.left[j1]

    def _step(self, name: str) -> None:
        if self.steps is not None:
            self.steps.append(name)

    def _table(self) -> ArcTable:
        return self._short_table() if self.size <= 256 else self._long_table()

    def _short_table(self) -> ArcTable:
        for v in range(self.size):
            self.buffer[v] = 0
        for j in range(self.arcs):
            self.buffer[self.left[j]] = self.ends[j]
        return self.buffer[: self.size]  # compiled, this is bytes already

    def _long_table(self) -> ArcTable:
        right = [0] * self.size
        for j in range(self.arcs):
            right[self.left[j]] = self.ends[j]
        return tuple(right)


# Instances that wait to be used again. To set one up costs more than a run on a few points.
_idle: list[Bijection] = []


def small_image(right: bytes, inverse: bool) -> ArcTable:
    """Return the image of a table of at most 256 entries, or its preimage if ``inverse``."""
    run = _idle.pop() if _idle else Bijection(bytes(256))
    run.load(right)
    image = run.backward() if inverse else run.forward()
    _idle.append(run)
    return image
