"""Polynomials and rational functions over the rationals, computed with FLINT.

A value is one of FLINT's polynomials over the integers, or a ``Quotient`` of two if it has a
denominator. Its variables are the kept ones (see ``rings.py``), and then the user's.

FLINT ends the process when memory runs out, so the cost of each large product is checked first.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import inf, lcm, log2, prod
from typing import Any

from flint import fmpz_mpoly_ctx

from .._support import costs
from .._support.fraction import Fraction
from .._support.moments import exact, is_rational
from .libraries import Terms, polynomial_of
from .rings import Ring, lifted


class Quotient:
    """A quotient of two of FLINT's polynomials. They may share a factor until it is tidied."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: Any, denominator: Any) -> None:
        self.numerator, self.denominator = numerator, denominator

    def __add__(self, other: Any) -> "Quotient":
        a, b = self.numerator, self.denominator
        if type(other) is not Quotient:
            return Quotient(a + other * b, b)
        if b == other.denominator:
            return Quotient(a + other.numerator, b)
        common = b.gcd(other.denominator)
        scale = other.denominator / common
        return Quotient(a * scale + other.numerator * (b / common), b * scale)

    def __mul__(self, other: Any) -> "Quotient":
        if type(other) is not Quotient:
            return Quotient(self.numerator * other, self.denominator)
        return Quotient(self.numerator * other.numerator, self.denominator * other.denominator)

    def __pow__(self, exponent: int) -> "Quotient":
        return Quotient(self.numerator**exponent, self.denominator**exponent)

    def __len__(self) -> int:
        """Return the number of terms above and below, or 0 for the value 0, which is then false."""
        return len(self.numerator) and len(self.numerator) + len(self.denominator)

    __radd__, __rmul__ = __add__, __mul__


class Polynomials(Ring):
    """The ring of a user's ``zero``, with kept variables, computed with FLINT's polynomials.

    ``zero`` is a number, or a polynomial over the rationals of SymPy, Sage or FLINT. Results have
    its type.
    """

    operation, term = costs.OPERATION_OF_FLINT, costs.TERM_OF_FLINT

    def __init__(self, subject: object, zero: Any, tops: Sequence[float]) -> None:
        self._own = polynomial_of(zero)
        self.variables = self._own.variables if self._own else self.variables
        self._kept, self._origin = len(tops), (0,) * len(self.variables)
        self.context = fmpz_mpoly_ctx.get(("x", self._kept + len(self.variables)), "lex")
        gens = self.context.gens()
        # The relations are the polynomials that count as 0. These drop the terms past each top.
        self._relations = [x ** (int(top) + 1) for x, top in zip(gens, tops) if top < inf]
        super().__init__(subject, zero)

    def of(self, factor: Any) -> Any:
        own = None if is_rational(factor) else polynomial_of(lifted(self._zero, factor))
        return self._of_terms(own.terms if own else {self._origin: factor}, (0,) * self._kept)

    def monomial(self, exponents: Sequence[int]) -> Any:
        if min(exponents, default=0) >= 0:
            return self.context.term(1, (*exponents, *self._origin))
        return self._of_terms({self._origin: 1}, tuple(exponents))

    def _of_terms(self, terms: Terms, kept: tuple[int, ...]) -> Any:
        """Return the value with these terms in the user's variables, times a kept monomial.

        ``kept`` has the exponents of that monomial. Coefficients may be fractions, and exponents
        may be negative. Both go into a denominator of one term.
        """
        numbers = {kept + e: exact(c) for e, c in terms.items()}
        scale = lcm(*[c.denominator for c in numbers.values()])
        shifts = [max(-min(column), 0) for column in zip(*numbers)]
        numerator = self.context.from_dict(
            {tuple(map(sum, zip(e, shifts))): int(c * scale) for e, c in numbers.items()}
        )
        is_whole = scale == 1 and not any(shifts)
        return numerator if is_whole else Quotient(numerator, self.context.term(scale, shifts))

    def parts(self, value: Any) -> tuple[Any, Any]:
        """Return the numerator and the denominator of a value."""
        is_quotient = type(value) is Quotient
        return (value.numerator, value.denominator) if is_quotient else (value, self.one)

    def result(self, value: Any) -> Any:
        terms = self._terms(*self.parts(self.tidy([value])[0]))
        if self._own:
            return self._own.like(terms)
        return lifted(self._zero, terms.get((), 0))

    def quotient(self, value: Any, divisor: int) -> Any:
        return self.result(value * Quotient(self.one, self.one * divisor))

    def _terms(self, numerator: Any, monomial: Any) -> Terms:
        """Return the terms of numerator / monomial, by their exponents in the user's variables."""
        scale, terms = int(monomial.coefficient(0)), self.counts(Quotient(numerator, monomial))
        return {e[self._kept :]: c if scale == 1 else Fraction(c, scale) for e, c in terms.items()}

    def counts(self, value: Any) -> Terms:
        numerator, denominator = self.parts(value)
        self._price(len(numerator), numerator, costs.TERM_OF_RESULT).check(self._subject)
        columns = [
            [int(k) - shift for k in column]
            for column, shift in zip(zip(*numerator.monoms()), map(int, denominator.monomial(0)))
        ]
        return dict(zip(zip(*columns) if columns else [()], map(int, numerator.coeffs())))

    def coefficients(self, value: Any) -> Terms:
        (numerator, denominator), kept = self.parts(value), self._kept
        if not kept:
            return {(): value}
        shifts, blank = list(map(int, denominator.monomial(0)[:kept])), (0,) * kept
        below = denominator / self.monomial(shifts)
        found = defaultdict[Any, Terms](dict)
        for e, c in numerator.terms():
            found[tuple([int(k) - shift for k, shift in zip(e, shifts)])][blank + e[kept:]] = c
        return {e: Quotient(self.context.from_dict(terms), below) for e, terms in found.items()}

    def times(self, a: Any, b: Any) -> Any:
        if (terms := len(a) * len(b)) > costs.FEW_TERMS:
            # The product has no more terms than fit within its degrees.
            sides = zip(*[self.parts(x)[0].degrees() for x in (a, b)])
            terms = min(terms, prod([int(m + n) + 1 for m, n in sides]))
            self._price(terms, max(a, b, key=len)).check(self._subject, at_least=True)
            self._watch.advance(0)
        return a * b

    def dot(self, ways: Iterable[Any], left: Iterable[Any], right: Iterable[Any]) -> Any:
        terms = zip(map(int, ways), left, right)
        return self.sum(b * c if a is self.one else self.times(a * c, b) for c, a, b in terms if a)

    def _cost_of_power(self, value: Any, exponent: int) -> costs.Cost:
        longer = max(self.parts(value), key=len)
        terms = costs.terms_of_power(len(longer), map(int, longer.degrees()), exponent)
        return costs.power_of_polynomial(exponent, self.height(value), terms)

    def tidy(self, values: list[Any], copies: int = 1) -> list[Any]:
        values = [x if x is None else self._reduced(x) for x in values]
        present = list(filter(None, values))
        cost = self._price(sum(map(len, present)), max(present, key=len, default=self.one))
        self._watch.spend(cost._replace(memory=copies * cost.memory), self._subject)
        self._watch.advance(0)
        return values

    def _reduced(self, value: Any) -> Any:
        """Reduce a value by the relations, and cancel it to lowest terms.

        The denominator gets a positive leading coefficient, and is dropped if it is 1.
        """
        numerator, denominator = self.parts(value)
        for relation in self._relations:
            numerator %= relation
        if type(value) is not Quotient:
            return numerator
        if len(denominator) > 1:
            # For a common divisor, FLINT makes both polynomials dense, in one variable at a time.
            degree = int(max([0, *numerator.degrees(), *denominator.degrees()]))
            costs.powers(1, 64 * degree, 10).check(self._subject)
        common = numerator.gcd(denominator) * (1 if denominator.coefficient(0) > 0 else -1)
        numerator, denominator = numerator / common, denominator / common
        return numerator if denominator.is_one() else Quotient(numerator, denominator)

    def _price(self, terms: int, sample: Any, each: costs.Cost = term) -> costs.Cost:
        """Estimate the cost of ``terms`` terms, each as large as the middle term of ``sample``."""
        numerator, _ = self.parts(sample)
        bits = numerator.coefficient(len(numerator) // 2).bit_length() if numerator else 0
        return costs.terms(each, terms, bits, self.context.nvars())

    def height(self, value: Any) -> float:
        return sum([log2(max(int(sum(map(abs, x.coeffs()))), 1)) for x in self.parts(value)])
