"""Arithmetic on the factors of one sum, in the fastest form that their ring has.

Python's numbers become GMP's, and SymPy's expressions become sparse polynomials. Anything else is
multiplied as it is. A value stays a plain integer until it meets a factor that is not one.
"""

from collections.abc import Iterable, Sequence
from math import log2
from typing import Any

from . import costs
from .checks import is_from
from .factors import Factor, is_zero
from .fraction import Fraction
from .powers import exact, is_rational
from .watch import ProgressBars, Watch


class Ring:
    """The ring of some factors, and of some ``bases`` that may need their inverses too."""

    def __init__(self, subject: object, factors: Iterable[Factor], bases: Sequence[Factor]) -> None:
        from gmpy2 import mpq, mpz

        self._subject, self._sparse = subject, None
        self._values = {factor: factor.value for factor in [*factors, *bases]}
        self._inverses: dict[Factor, Any] = {}
        self._powers: dict[tuple[Factor, int], Any] = {}
        kinds = {factor.kind for factor in self._values}
        self._is_plain = kinds <= {int, Fraction}
        self._expands = any(is_from("sage", x, "Expression") for x in self._values.values())
        if self._is_plain:
            self._values = {
                f: mpz(f.value) if f.kind is int else mpq(*f.value.as_integer_ratio())
                for f in self._values
            }
        elif kinds <= {int, Fraction, "sympy"}:
            self._make_sparse([base for base in bases if not is_zero(base.value)])
        self.integer = mpz if self._is_plain else int
        self.has_variables = any(_terms(x) is not None for x in self._values.values())
        with ProgressBars(False):
            self._watch = Watch("products")

    def _make_sparse(self, bases: Sequence[Factor]) -> None:
        from sympy import sring, sympify

        own = [factor for factor in self._values if factor.kind is not int]
        inverses = [1 / sympify(base.value) for base in bases]
        self._sparse, made = sring([*[sympify(factor.value) for factor in own], *inverses])
        self._values.update(zip(own, made))
        self._inverses.update(zip(bases, made[len(own) :]))

    def power(self, factor: Factor, exponent: int) -> Any:
        """Return a power of one of the factors. Only that of a base may be negative."""
        if (factor, exponent) not in self._powers:
            value = self._values[factor] if exponent >= 0 else self._inverse(factor)
            if (k := abs(exponent)) > 1:
                costs.power_in_ring(k, height(value), _growth(value)).check(self._subject, True)
            self._powers[factor, exponent] = (
                value + 1 if not k and is_zero(factor.value) else value**k
            )
        return self._powers[factor, exponent]

    def reserve(self, powers: Iterable[tuple[Factor, int]]) -> None:
        """Refuse to work out and to add up some powers, if they cannot all be kept."""
        heights = {factor: int(64 * height(value)) for factor, value in self._values.items()}
        bits = sum([heights[factor] * abs(exponent) for factor, exponent in powers]) // 64
        costs.Cost(memory=3 * bits // 8).check(self._subject)

    def _inverse(self, factor: Factor) -> Any:
        from gmpy2 import mpq

        if is_zero(factor.value):
            raise ZeroDivisionError("0 has no inverse")
        if factor in self._inverses:
            return self._inverses[factor]
        if self._is_plain:
            return 1 / mpq(factor.value)
        inverse = (Fraction(factor.value) if factor.kind is int else factor.value) ** -1
        for other in {f.kind: value for f, value in self._values.items()}.values():
            other * inverse  # Sage's rings, for one, do not take a Fraction
        return inverse

    def times(self, a: Any, b: Any) -> Any:
        """Multiply, with an eye on the memory."""
        if self._is_plain:
            return a * b
        self._watch.advance(0)
        value = a * b
        return value.expand() if self._expands and is_from("sage", value, "Expression") else value

    def product(self, values: Iterable[Any]) -> Any:
        """Multiply any number of values."""
        found = None
        for value in values:
            found = value if found is None else self.times(found, value)
        return 1 if found is None else found

    def sum(self, values: list[Any]) -> Any:
        """Add in pairs, so that no long polynomial is copied often."""
        while len(values) > 1:
            values = [a + b for a, b in zip(values[::2], values[1::2])] + values[len(values) & ~1 :]
        return values[0] if values else 0

    def check(self, values: Iterable[Any]) -> None:
        """Refuse to go on with polynomials that have become too long."""
        if self.has_variables:
            self._watch.spend(costs.RING_TERM.times(sum(map(terms, values))), self._subject)

    def result(self, value: Any) -> Any:
        """Return a value as the user's factors are."""
        if self._sparse is not None and not isinstance(value, int):
            costs.SYMBOLIC_TERM.times(len(value)).check(self._subject)
            domain = self._sparse.domain
            used = [x for x, degree in zip(self._sparse.symbols, value.degrees()) if degree > 0]
            is_expanded = all(x.is_Symbol for x in used) and (domain.is_ZZ or domain.is_QQ)
            return value.as_expr() if is_expanded else value.as_expr().expand()
        if not self._is_plain:
            return self.times(1, value)
        is_whole = isinstance(value, int | self.integer)
        return int(value) if is_whole else Fraction(int(value.numerator), int(value.denominator))


def _terms(value: Any) -> int | None:
    """Return the number of terms of a polynomial, or None for what has no variables."""
    if is_from("sympy", value, "PolyElement"):
        return len(value)
    if is_from("sympy", value, "Poly"):
        return int(value.length())
    if is_from("sage", value, "Expression"):
        return max(int(value.number_of_operands()), 1)
    return int(value.number_of_terms()) if hasattr(value, "number_of_terms") else None


def terms(value: Any) -> int:
    """Return the number of terms of a value."""
    return len(value) if isinstance(value, dict) else _terms(value) or 1


def _growth(value: Any) -> int:
    """Return by how many terms, at least, each power is longer than the last."""
    is_dense = is_from("sage", value, "Polynomial") or is_from("sympy", value, "Poly")
    return int(value.degree()) if is_dense and value else terms(value) - 1


def height(value: Any) -> float:
    """Return about the bits that a value adds to the coefficients of a product."""
    if is_rational(value) or type(value).__module__ == "gmpy2":
        number = exact(value)
        return log2(max(abs(int(number.numerator)), 1) * int(number.denominator))
    if _terms(value) is None or is_from("sage", value, "Expression"):
        return 0
    coefficients = value.coefficients() if hasattr(value, "coefficients") else value.coeffs()
    return max(map(height, coefficients), default=0) + log2(terms(value))
