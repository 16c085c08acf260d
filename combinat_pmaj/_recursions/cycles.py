"""A symmetry of the circle, its cycles, and the orbits of blocks on them.

A partition that a symmetry fixes is a union of orbits of blocks. So take away a whole orbit, and
what is left is a union of cycles. A rotation has cycles of one length. A reflection has cycles of
the length 2, and at most two fixed points.
"""

from collections.abc import Container, Iterator, Sequence
from math import comb, gcd
from typing import NamedTuple

from .._kernels.combinations import falling_combination

Block = tuple[int, ...]
Cycles = tuple[tuple[int, ...], ...]  # the fixed points come first


class Symmetry(NamedTuple):
    """The rotation by so many points, after the reversal if it is a ``reflection``."""

    rotation: int
    reflection: bool = False

    def image(self, point: int, n: int) -> int:
        """Return that of a point."""
        return ((n - point if self.reflection else point - 1) + self.rotation) % n + 1

    def is_identity(self, n: int) -> bool:
        """Tell whether it moves no point."""
        return all(self.image(point, n) == point for point in range(1, min(n, 3) + 1))

    def cycles(self, n: int) -> Cycles:
        """Return them. Each lists a point, its image, and so on."""
        if self.reflection:
            pairs = [(i, j) for i in range(1, n + 1) if i <= (j := self.image(i, n))]
            return tuple(sorted([(i,) if i == j else (i, j) for i, j in pairs], key=len))
        count = gcd(n, self.rotation)
        steps = [k * self.rotation for k in range(n // count)]
        return tuple([tuple([(i + step) % n + 1 for step in steps]) for i in range(count)])


class Left(NamedTuple):
    """So many ``fixed`` points, and so many longer ``cycles``, which have one ``length``."""

    fixed: int
    cycles: int
    length: int

    @classmethod
    def of(cls, cycles: Cycles) -> "Left":
        """Return that of some cycles of a symmetry that is not the identity."""
        fixed = sum([len(cycle) == 1 for cycle in cycles[:2]])
        return cls(fixed, len(cycles) - fixed, len(cycles[-1]))


class Orbit(NamedTuple):
    """So many blocks of one size, which fill the first cycle and some others, in so many ways."""

    blocks: int
    size: int
    ways: int
    rest: Left


def orbits(left: Left, sizes: Container[int], largest: int) -> Iterator[Orbit]:
    """Yield each kind whose blocks have one of the sizes.

    The block of a fixed point is its own image. Any other orbit has e blocks, where e divides the
    length d. Each of its cycles gives d / e points to a block, in e ways, but the first in one.
    """
    f, c, d = left
    for taken in range(1, f + 1):
        for j in range(min(c, (largest - taken) // 2) + 1):
            if taken + 2 * j in sizes:
                yield Orbit(1, taken + 2 * j, comb(c, j), Left(f - taken, c - j, d))
    for e in [e for e in range(1, d + 1) if d % e == 0 and not f]:
        ways = 1
        for j in range(1, min(c, largest * e // d) + 1):
            if j * d // e in sizes:
                yield Orbit(e, j * d // e, ways, Left(0, c - j, d))
            ways = ways * (c - j) * e // j


def placed(orbit: Orbit, cycles: Cycles, way: int) -> tuple[list[Block], Cycles]:
    """Return the blocks of an orbit in one of its ways, and the cycles that are left."""
    e, fixed = orbit.blocks, Left.of(cycles).fixed
    head, free = max(fixed - orbit.rest.fixed, 1), list(cycles[max(fixed, 1) :])
    count = len(free) - orbit.rest.cycles
    digit, offsets = divmod(way, e**count)
    taken: list[Sequence[int]] = list(cycles[:head])
    for place in falling_combination(digit, count, len(free)):
        cycle, (offsets, offset) = free.pop(place), divmod(offsets, e)
        taken.append(cycle[offset:] + cycle[:offset])
    blocks = [tuple(sorted([point for cycle in taken for point in cycle[t::e]])) for t in range(e)]
    return blocks, (*cycles[head:fixed], *free)


def found_at(cycles: Cycles, block: Sequence[int]) -> tuple[tuple[int, int, int], int, Cycles]:
    """Invert ``placed``, given the first block.

    Return the blocks, the size and the fixed points left of its orbit, then its way and the rest.
    """
    points, fixed = set(block), Left.of(cycles).fixed
    e, free = len(cycles[0]) // len(points.intersection(cycles[0])), cycles[max(fixed, 1) :]
    places = [k for k, cycle in enumerate(free) if not points.isdisjoint(cycle)]
    way = sum(map(comb, places, range(1, len(places) + 1)))
    for k in places:
        way = way * e + [point in points for point in free[k]].index(True)
    rest = tuple([cycle for cycle in cycles if points.isdisjoint(cycle)])
    return (e, len(block), sum([len(cycle) == 1 for cycle in rest[:1]])), way, rest
