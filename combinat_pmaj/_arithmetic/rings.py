"""``Ring``, the interface by which a route computes, and its plain representations.

A *value* is an element of a ring in its internal representation. ``Ring.of`` makes a value from a
user's factor, and ``Ring.result`` converts one back. A route adds values by ``+``, and may multiply
one by an ``int``. All other operations go through the ring, which can refuse one that is too large.

Beside the user's variables, a value may have *kept* variables. A route uses their exponents to
track statistics, and reads them at the end. Each kept variable has a *top*, the exponent past which
its terms are dropped.

``Ring`` itself computes with the user's own elements, and ``WithVariables`` adds kept variables to
those. ``Numbers`` computes with GMP's numbers. The other subclasses are in ``polynomials.py`` and
``expressions.py``.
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
    """Convert a value to the ring of ``zero``, or to a wider ring if it does not fit there.

    A rational number goes by way of Python's numbers, so it does not matter which library made it.
    """
    return plus_number(zero, exact(value)) if is_rational(value) else zero + widened(value, zero)


class Ring:
    """The ring of a user's ``zero``, whose elements are added and multiplied as they are.

    This is also the base of the other representations. ``subject`` names the computation in the
    message of a refusal.
    """

    variables: Sequence[Any] = ()  # the user's variables, where they are known
    operation = costs.OPERATION_IN_RING  # the cost of one operation on values
    term = costs.TERM_OF_DICT  # the cost of one term of a value

    def __init__(self, subject: object, zero: Any) -> None:
        self._subject, self._zero = subject, zero
        with ProgressBars(False):
            self._watch = Watch("products")
        self.zero, self.one = self.of(0), self.of(1)

    def of(self, factor: Any) -> Any:
        """Convert an integer, or one of the factors that the ring was found for, to a value."""
        return lifted(self._zero, factor)

    def result(self, value: Any) -> Any:
        """Convert a value that has no kept variable back to the type of the user's factors."""
        return self.tidy([value])[0]

    def quotient(self, value: Any, divisor: int) -> Any:
        """Return the ``result`` of value / divisor, where the value is a multiple of the divisor.

        The user's own division is never called, since it may end the process. The integer must have
        an inverse in the ring, or else the ring must be one of Sage's integral domains.
        """
        with suppress(ArithmeticError, NotImplementedError, TypeError, ValueError):
            inverse = self.of(Fraction(1, divisor))
            if factor_of(inverse).kind == factor_of(self.one).kind:
                return self.result(value * inverse)
            if is_from("sage", value, "Element") and value.parent().is_integral_domain():
                return self.result(value.parent()(value * inverse))
        raise ZeroDivisionError(f"{divisor} is not known to have an inverse")

    def monomial(self, exponents: Sequence[int]) -> Any:
        """Return the monomial that has these exponents in the kept variables."""
        return self.one

    def coefficients(self, value: Any) -> Terms:
        """Split a value by its kept variables: map their exponents to values that have none."""
        return {(): value}

    def counts(self, value: Any) -> Terms:
        """Return the terms of a value, as a dict from exponents to Python's integers.

        This is for a ring whose only factors are integers.
        """
        return {(): int(value)} if value else {}

    def times(self, a: Any, b: Any) -> Any:
        """Multiply two values. A subclass may refuse a product that is too large."""
        self._watch.advance(0)
        return a * b

    def power(self, value: Any, exponent: int) -> Any:
        """Return value^exponent, or refuse it as too large. The exponent is >= 0, and 0^0 is 1."""
        if exponent > 1:
            self._cost_of_power(value, exponent).check(self._subject, at_least=True)
        return self.tidy([value**exponent])[0] if exponent else self.one

    def _cost_of_power(self, value: Any, exponent: int) -> costs.Cost:
        return costs.power_in_any_ring(value, exponent)

    def product(self, values: Sequence[Any]) -> Any:
        """Multiply any number of values."""
        return reduce(self.times, values) if values else self.one

    def sum(self, values: Iterable[Any]) -> Any:
        """Add any number of values. They are added in pairs, so no long one is copied often."""
        left = list(values)
        while len(left) > 1:
            left = [*map(add, left[::2], left[1::2]), *left[len(left) & ~1 :]]
        return left[0] if left else self.zero

    def dot(self, ways: Iterable[Any], left: Iterable[Any], right: Iterable[Any]) -> Any:
        """Return the sum of ways[k] * left[k] * right[k], where the ``ways`` are integers."""
        return sum(map(self.times, map(mul, left, map(int, ways)), right), self.zero)

    def convolved(self, a: Sequence[Any], b: Sequence[Any]) -> list[Any]:
        """Return the product of two series, to the length of the first."""
        return self.tidy([sum(map(self.times, a, b[k::-1]), self.zero) for k in range(len(a))])

    def tidy(self, values: list[Any], copies: int = 1) -> list[Any]:
        """Return the values of one stage of a computation in reduced form. None stays None.

        A subclass also charges their cost here. It refuses if the memory would not hold ``copies``
        lists of this size.
        """
        self._watch.advance(0)
        return [x.expand() if is_from("sage", x, "Expression") else x for x in values]

    def height(self, value: Any) -> float:
        """Estimate how many bits multiplying by a value adds to the coefficients of a product."""
        return 0


class Numbers(Ring):
    """The integers or the rationals, with no kept variable. Its values are GMP's numbers."""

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
    """A polynomial in the kept variables: a dict from exponents to the user's elements."""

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
        """Return a power of a value, which must have no kept variable."""
        return _Sparse({self._origin: self._inner.power(value[self._origin], exponent)})

    def tidy(self, values: list[Any], copies: int = 1) -> list[Any]:
        cost = self.term.times(sum(map(len, filter(None, values))))
        self._watch.spend(cost._replace(memory=copies * cost.memory), self._subject)
        return [x and _Sparse(zip(x, self._inner.tidy([*x.values()]))) for x in values]
