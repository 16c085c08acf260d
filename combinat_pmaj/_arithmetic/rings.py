"""What a ring offers to a route, and the two plain forms: the user's elements, and numbers.

A route adds values by ``+``, and may multiply one by an ``int``. Beside the user's ring, a
value may have *kept* variables, whose exponents the route reads at the end. Each has a *top*, past
which its terms are dropped.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import reduce
from math import log2
from operator import add, le, mul
from typing import Any

from gmpy2 import mpq, mpz

from .._support import costs
from .._support.checks import is_from
from .._support.fraction import Fraction
from .._support.moments import exact, is_rational
from .._support.watch import ProgressBars, Watch
from .factors import factor_of
from .libraries import Terms, plus_number, widened


def lifted(zero: Any, value: Any) -> Any:
    """Return a value in the ring of a 0. The numbers of one library are just numbers to another."""
    return plus_number(zero, exact(value)) if is_rational(value) else zero + widened(value, zero)


class Ring:
    """The ring of a user's ``zero``, whose elements are multiplied as they are."""

    variables: Sequence[Any] = ()  # the user's, where they are known
    operation = costs.OPERATION_IN_RING
    term = costs.TERM_OF_DICT

    def __init__(self, subject: object, zero: Any) -> None:
        self._subject, self._zero = subject, zero
        with ProgressBars(False):
            self._watch = Watch("products")
        self.zero, self.one = self.of(0), self.of(1)

    def of(self, factor: Any) -> Any:
        """Return the value of one of the factors that the ring was found for, or of an integer."""
        return lifted(self._zero, factor)

    def result(self, value: Any) -> Any:
        """Return a value with no kept variable, as the user's factors are."""
        return self.tidy([value])[0]

    def quotient(self, value: Any, divisor: int) -> Any:
        """Return the result for a multiple of an integer, divided by that.

        The user's own division is never called, since it may end the process. The integer must
        have an inverse in the ring, or else the ring must be one of Sage's integral domains.
        """
        with suppress(ArithmeticError, NotImplementedError, TypeError, ValueError):
            inverse = self.of(Fraction(1, divisor))
            if factor_of(inverse).kind == factor_of(self.one).kind:
                return self.result(value * inverse)
            if is_from("sage", value, "Element") and value.parent().is_integral_domain():
                return self.result(value.parent()(value * inverse))
        raise ZeroDivisionError(f"{divisor} is not known to have an inverse")

    def monomial(self, exponents: Sequence[int]) -> Any:
        """Return one in the kept variables."""
        return self.one

    def coefficients(self, value: Any) -> Terms:
        """Return those of the monomials in the kept variables, as values."""
        return {(): value}

    def counts(self, value: Any) -> Terms:
        """Return them as Python's integers, in a ring that has no other factors."""
        return {(): int(value)} if value else {}

    def times(self, a: Any, b: Any) -> Any:
        """Multiply, or refuse a product that is too large."""
        self._watch.advance(0)
        return a * b

    def power(self, value: Any, exponent: int) -> Any:
        """Return a power, where 0^0 is 1, or refuse it. The exponent is not negative."""
        if exponent > 1:
            self._cost_of_power(value, exponent).check(self._subject, at_least=True)
        return self.tidy([value**exponent])[0] if exponent else self.one

    def _cost_of_power(self, value: Any, exponent: int) -> costs.Cost:
        return costs.power_in_any_ring(value, exponent)

    def product(self, values: Sequence[Any]) -> Any:
        """Multiply any number of values."""
        return reduce(self.times, values) if values else self.one

    def sum(self, values: Iterable[Any]) -> Any:
        """Add in pairs, so that no long polynomial is copied often."""
        left = list(values)
        while len(left) > 1:
            left = [*map(add, left[::2], left[1::2]), *left[len(left) & ~1 :]]
        return left[0] if left else self.zero

    def dot(self, ways: Iterable[Any], left: Iterable[Any], right: Iterable[Any]) -> Any:
        """Return the sum of the products of two lists of values, each taken in so many ways."""
        return sum(map(self.times, map(mul, left, map(int, ways)), right), self.zero)

    def tidy(self, values: list[Any], copies: int = 1) -> list[Any]:
        """Reduce the values of one stage, or refuse to keep so many copies. None stays None."""
        self._watch.advance(0)
        return [x.expand() if is_from("sage", x, "Expression") else x for x in values]

    def height(self, value: Any) -> float:
        """Return about the bits that a value adds to the coefficients of a product."""
        return 0


class Numbers(Ring):
    """The integers or the rationals, as GMP's."""

    times: Any = staticmethod(mul)
    operation = term = costs.Cost()

    def of(self, factor: Any) -> Any:
        number = exact(factor)
        return mpz(number) if isinstance(number, int) else mpq(*number.as_integer_ratio())

    def result(self, value: Any) -> Any:
        return lifted(self._zero, value)

    def quotient(self, value: Any, divisor: int) -> Any:
        found = mpq(value) / divisor
        return self.result(
            found.numerator if isinstance(value, mpz) and found.denominator == 1 else found
        )

    def dot(self, ways: Iterable[Any], left: Iterable[Any], right: Iterable[Any]) -> Any:
        return sum(map(mul, map(mul, left, ways), right))

    def _cost_of_power(self, value: Any, exponent: int) -> costs.Cost:
        return costs.power_of_polynomial(exponent, self.height(value), 1)

    def tidy(self, values: list[Any], copies: int = 1) -> list[Any]:
        return values

    def height(self, value: Any) -> float:
        return log2(max(abs(int(value.numerator)), 1) * int(value.denominator))


class _Sparse(Terms):
    def __add__(self, other: "_Sparse") -> "_Sparse":
        return _Sparse(self | {e: self[e] + c if e in self else c for e, c in other.items()})

    def __mul__(self, integer: int) -> "_Sparse":
        return _Sparse({e: c * integer for e, c in self.items()})


class WithVariables(Ring):
    """A user's ring with kept variables. A value is a dict of its terms."""

    def __init__(self, subject: object, zero: Any, tops: Sequence[float]) -> None:
        self._inner, self._tops, self._origin = Ring(subject, zero), tops, (0,) * len(tops)
        super().__init__(subject, zero)
        self.zero = _Sparse()

    def of(self, factor: Any) -> _Sparse:
        return _Sparse({self._origin: self._inner.of(factor)})

    def result(self, value: _Sparse) -> Any:
        return self._inner.result(value.get(self._origin, self._inner.zero))

    def monomial(self, exponents: Sequence[int]) -> _Sparse:
        return _Sparse({tuple(exponents): self._inner.one})

    def coefficients(self, value: _Sparse) -> Terms:
        return {exponents: _Sparse({self._origin: c}) for exponents, c in value.items()}

    def times(self, a: _Sparse, b: _Sparse) -> Any:
        self._watch.advance(0)
        found = _Sparse()
        for e, x in a.items():
            for f, y in b.items():
                if all(map(le, key := tuple(map(add, e, f)), self._tops)):
                    found[key] = found[key] + x * y if key in found else x * y
        return found

    def power(self, value: _Sparse, exponent: int) -> _Sparse:
        return _Sparse({self._origin: self._inner.power(value[self._origin], exponent)})

    def tidy(self, values: list[Any], copies: int = 1) -> list[Any]:
        cost = self.term.times(sum(map(len, filter(None, values))))
        self._watch.spend(cost._replace(memory=copies * cost.memory), self._subject)
        return [x and _Sparse(zip(x, self._inner.tidy([*x.values()]))) for x in values]
