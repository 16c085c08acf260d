"""Kronecker substitution: a polynomial in several variables as one big integer.

Each coefficient gets the same number of bits. The variable with the least degree counts
fastest, like the last digit of a number. To multiply by a monomial is then to shift.

>>> from combinat_pmaj._walk.sums.packing import Packing
>>> packing = Packing(largest=99, lengths=[2, 3])
>>> packing.bits, packing.strides
(8, [8, 16])
>>> polynomial = (5 << packing.shift((0, 0))) + (7 << packing.shift((1, 2)))
>>> packing.terms(polynomial)
{(0, 0): 5, (1, 2): 7}
"""

from collections.abc import Sequence
from itertools import product
from operator import itemgetter, mul
from typing import Any, NamedTuple

from ..graph.layers import Run, Vector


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


class Factor(NamedTuple):
    """2^shift times 1 + X + ... + X^(terms - 1), for X = 2^stride."""

    shift: int
    stride: int
    terms: int

    def times(self, value: Any) -> Any:
        """Multiply a value by it."""
        shift, stride, terms = self
        value = geometric(value, stride, terms) if terms > 1 else value
        return value << shift if shift else value


class Packing:
    """A layout for coefficients up to ``largest``, and for exponents below ``lengths``.

    ``order`` lists the variables from the fastest to the slowest. Only the slowest wastes no
    room where a polynomial is of lower degree, so by default it is the longest.
    """

    def __init__(
        self, largest: int, lengths: Sequence[int], order: Sequence[int] | None = None
    ) -> None:
        self.bits = 8 * (largest.bit_length() // 8 + 1)  # so that no coefficient is all ones
        self.lengths = lengths
        self.order = order or sorted(range(len(lengths)), key=lengths.__getitem__)
        self.slowest = self.order[-1]
        self.strides = [0] * len(lengths)  # in bits
        stride = self.bits
        for variable in self.order:
            self.strides[variable] = stride
            stride *= lengths[variable]

    def shift(self, exponents: Sequence[int]) -> int:
        """Return the place of a monomial, in bits."""
        return sum(map(mul, exponents, self.strides))

    def factor(self, run: Run, members: range) -> Factor:
        """Return the sum of the monomials of one or more neighbouring members of a run."""
        stride = self.shift(run.slopes)
        lowest = members[0] if stride >= 0 else members[-1]
        return Factor(self.shift(run.amounts) + stride * lowest, abs(stride), len(members))

    def coefficient(self, polynomial: Any, exponents: Sequence[int]) -> int:
        """Return one coefficient."""
        place = self.shift(exponents)
        return int(polynomial[place : place + self.bits])

    def terms(self, polynomial: Any) -> dict[Vector, int]:
        """Return the coefficients that are not 0, by their exponents."""
        from gmpy2 import mpz, unpack

        slowest_first = self.order[::-1]
        places = product(*(range(self.lengths[variable]) for variable in slowest_first))
        if len(self.order) > 1:
            in_order = itemgetter(*map(slowest_first.index, range(len(self.order))))
            places = map(in_order, places)  # type: ignore[assignment]
        return {e: int(c) for e, c in zip(places, unpack(mpz(polynomial), self.bits)) if c}

    def product_of(self, factors: Sequence[Sequence[bool]], corner: int = 1) -> Any:
        """Return ``corner`` times a product of one polynomial in each variable.

        Each factor lists its coefficients, which are 0 or 1, from the constant term up.
        """
        from gmpy2 import mpz, pack

        total, zero = mpz(corner), mpz(0)
        for variable in self.order:
            rows = [total if present else zero for present in factors[variable]]
            total = pack(rows, self.strides[variable])
        return total

    def mask(self, tops: Sequence[int]) -> Any:
        """Return the bits of the terms that pass none of the tops."""
        return self.product_of([[True] * (top + 1) for top in tops], 2**self.bits - 1)

    def repack(self, polynomial: Any, wider: "Packing") -> Any:
        """Move a polynomial to a wider packing with the same order of variables."""
        from gmpy2 import pack, unpack

        def moved(value: Any, depth: int) -> Any:
            variable = self.order[depth]
            rows = unpack(value, self.strides[variable])
            if depth:
                rows = [moved(row, depth - 1) for row in rows]
            return pack(rows, wider.strides[variable])

        return moved(polynomial, len(self.order) - 1)
