"""A symmetry of the circle, its cycles on the points, and the orbits of blocks under it.

A ``Symmetry`` permutes the points 1..n in *cycles*. Those of a rotation all have one length. A
reflection has cycles of length 2, and at most two fixed points.

A symmetry that fixes a partition permutes its blocks in *orbits*. So take away the orbit that
covers the first cycle, and what is left is again a union of cycles. ``Left`` counts those cycles,
and ``orbits`` lists the kinds of orbit that can be taken from them, each with its number of *ways*.
That is enough for counting. For listing and ranking, ``placed`` turns the number of a way into
blocks, and ``found_at`` is its inverse.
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
        """Return the image of a point of 1..n."""
        return ((n - point if self.reflection else point - 1) + self.rotation) % n + 1

    def is_identity(self, n: int) -> bool:
        """Tell whether the symmetry moves none of n points. The first three decide that."""
        return all(self.image(point, n) == point for point in range(1, min(n, 3) + 1))

    def cycles(self, n: int) -> Cycles:
        """Return the cycles on 1..n, fixed points first. Each is a point, its image, etc."""
        if self.reflection:
            pairs = [(i, j) for i in range(1, n + 1) if i <= (j := self.image(i, n))]
            return tuple(sorted([(i,) if i == j else (i, j) for i, j in pairs], key=len))
        count = gcd(n, self.rotation)
        steps = [k * self.rotation for k in range(n // count)]
        return tuple([tuple([(i + step) % n + 1 for step in steps]) for i in range(count)])


class Left(NamedTuple):
    """What is left to cover: so many ``fixed`` points, and so many ``cycles`` of one ``length``."""

    fixed: int
    cycles: int
    length: int

    @classmethod
    def of(cls, cycles: Cycles) -> "Left":
        """Count the fixed points and the longer cycles among some cycles of a symmetry.

        The symmetry must not be the identity, so that it has at most two fixed points.
        """
        fixed = sum([len(cycle) == 1 for cycle in cycles[:2]])
        return cls(fixed, len(cycles) - fixed, len(cycles[-1]))


class Orbit(NamedTuple):
    """A kind of orbit: so many ``blocks`` of one ``size``, which cover the first cycle and others.

    It can be placed on the cycles in so many ``ways``, and each of them leaves ``rest``.
    """

    blocks: int
    size: int
    ways: int
    rest: Left


def orbits(left: Left, sizes: Container[int], largest: int) -> Iterator[Orbit]:
    """Yield each kind of orbit that covers the first cycle, with blocks of one of the ``sizes``.

    ``largest`` is the greatest of the sizes.

    If a fixed point is left, it comes first. Its block is its own image, so it takes whole cycles:
    one or both of the fixed points, and any j of the pairs.

    Otherwise the orbit has e blocks, where e divides the length d of a cycle. Each of its j cycles
    gives d / e points to every block, and can be dealt to the blocks in e ways. The first cycle
    only numbers the blocks. So of c cycles there are C(c - 1, j - 1) e^(j - 1) ways.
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
    """Return the blocks of an orbit in the way numbered ``way``, and the cycles that are left.

    The number is below ``orbit.ways``. Its quotient by a power of e, the number of blocks, picks
    the other cycles. Its digits in base e say how far each of them is turned.
    """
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
    """Invert ``placed``, given the block that holds the first point of the first cycle.

    Return the kind of its orbit, the number of its way, and the cycles that are left. The kind is
    given as the number of blocks, their size, and the number of fixed points that are left.
    """
    points, fixed = set(block), Left.of(cycles).fixed
    e, free = len(cycles[0]) // len(points.intersection(cycles[0])), cycles[max(fixed, 1) :]
    places = [k for k, cycle in enumerate(free) if not points.isdisjoint(cycle)]
    way = sum(map(comb, places, range(1, len(places) + 1)))
    for k in places:
        way = way * e + [point in points for point in free[k]].index(True)
    rest = tuple([cycle for cycle in cycles if points.isdisjoint(cycle)])
    return (e, len(block), sum([len(cycle) == 1 for cycle in rest[:1]])), way, rest
