"""A polynomial in several variables as one big integer, so that a step is a shift and an add."""

from collections.abc import Iterator, Sequence
from itertools import product
from operator import mul
from typing import Any

from .walk import Vector, Walk


def geometric(value: Any, shift: int, count: int) -> Any:
    """Multiply by 1 + X + ... + X^(count - 1), where X = 2^shift, by doubling."""
    if shift == 0:
        return value * count
    total, terms = value, 1
    for digit in bin(count)[3:]:
        total += total << shift * terms
        terms *= 2
        if digit == "1":
            total = value + (total << shift)
            terms += 1
    return total


class Packing:
    """The layout of the polynomials of one walk: a variable for each tracked statistic.

    A statistic with a level is cut off after its top value. If it is not asked for, the
    polynomial at the end of the walk has q^(top - v) for each allowed v. The coefficient of
    q^(top - a) then counts the completions that suit a partial sum a, however many v there are.
    """

    def __init__(
        self, walk: Walk, count: int, degrees: Vector, like: "Packing | None" = None
    ) -> None:
        from gmpy2 import mpz

        self.bits = 8 * (count.bit_length() // 8 + 1)
        self.asked = [s in walk.asked for s in walk.tracked]
        self.values: list[Sequence[int]] = []
        self.cut = [s.name in walk.levels for s in walk.tracked]
        for statistic, degree in zip(walk.tracked, degrees):
            level = walk.levels.get(statistic.name, range(degree + 1))
            if isinstance(level, range):
                self.values.append(range(level.start, min(level.stop, degree + 1)))
            else:
                self.values.append(sorted(v for v in level if v <= degree))
        self.tops = [values[-1] if values else 0 for values in self.values]
        self.strides = [0] * len(degrees)
        self.end, self.mask = mpz(1 if count else 0), (mpz(1) << self.bits) - 1
        stride = self.bits
        # The variables from fastest to slowest. Only the slowest wastes no room.
        self.order: list[int] = (
            like.order if like else sorted(range(len(degrees)), key=self.tops.__getitem__)
        )
        for d in self.order:
            top, values = self.tops[d], self.values[d]
            self.strides[d] = stride
            if any(self.cut):
                self.mask = geometric(self.mask, stride, top + 1)
            if not self.asked[d]:
                self.end = sum((self.end << stride * (top - v) for v in values), mpz(0))
            stride *= 2 * top + 1 if self.cut[d] else top + 1  # room for one step past the top
        if not any(self.cut):
            self.mask = None

    def clip(self, count: int, adds: Vector, slopes: Vector) -> range:
        """Return the members of a run of choices that alone pass no top."""
        start, stop = 0, count
        for add, slope, top, cut in zip(adds, slopes, self.tops, self.cut):
            if cut and slope < 0:
                start = max(start, -((top - add) // -slope))
            elif cut and (slope or add > top):
                stop = min(stop, (top - add) // slope + 1 if slope else 0)
        return range(start, stop)

    def shift(self, exponents: Sequence[int]) -> int:
        """Return the place of a monomial, in bits."""
        return sum(map(mul, exponents, self.strides))

    def repack(self, polynomial: Any, wider: "Packing") -> Any:
        """Move a polynomial to a wider packing with the same order of variables."""
        from gmpy2 import pack, unpack

        def moved(value: Any, depth: int) -> Any:
            d = self.order[depth]
            parts = unpack(value, self.strides[d])
            return pack([moved(p, depth - 1) for p in parts] if depth else parts, wider.strides[d])

        return moved(polynomial, len(self.order) - 1)

    def completions(self, polynomial: Any, sums: Vector) -> int:
        """Count the completions that bring these partial sums to allowed values."""
        if not sums:
            return int(polynomial)
        exponents = [top - total for top, total in zip(self.tops, sums)]
        if min(exponents) < 0:
            return 0
        place = self.shift(exponents)
        return int(polynomial[place : place + self.bits])

    def terms(self, polynomial: Any) -> Iterator[tuple[Vector, int]]:
        """Yield the nonzero terms of the whole walk, by the values of the asked statistics."""
        data = polynomial.to_bytes(polynomial.bit_length() // 8 + 1, "little")
        width = self.bits // 8
        base = self.shift([0 if asked else top for asked, top in zip(self.asked, self.tops)])
        for exponents in product(*self.values[: sum(self.asked)]):  # the asked ones come first
            place = (base + self.shift(exponents)) // 8
            if coefficient := int.from_bytes(data[place : place + width], "little"):
                yield exponents, coefficient
