"""Computes with symbolic expressions, as rational functions in their *atoms*.

An atom is a part of an expression that is not a rational number, a sum, a product or an integer
power. Examples are a symbol, a root of unity, and f(x). Each atom becomes a variable of FLINT's.
Putting the atoms back is a ring homomorphism, so sums and products come out right even if the atoms
depend on each other. Only division needs more care, since a nonzero polynomial in the atoms may
stand for 0.

A root of unity is a product of roots whose orders are prime powers. Each prime gets one variable,
for a root of the highest such order, and that variable is reduced by its cyclotomic polynomial. The
resulting basis contains the basis of each smaller cyclotomic field, so a sum looks the same
whichever other roots the ring has. The square root of an integer k is reduced too, by x^2 = k.

``expression_of`` converts a value of any library to SymPy, and ``Expressions`` is the ring.
"""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib import import_module
from math import lcm
from typing import Any

import sympy
from sympy.core.exprtools import decompose_power

from .._support import costs
from .._support.checks import is_from, quote
from .._support.memo import Memo
from .._support.moments import exact, is_rational
from .._support.watch import watched
from .factors import characteristic
from .libraries import Terms, polynomial_of
from .polynomials import Polynomials, Quotient


class Opaque(sympy.Dummy):  # type: ignore[misc]
    """A symbol that stands for one of Sage's expressions, and turns back into it."""

    @classmethod
    def of(cls, original: Any) -> Any:
        symbol = cls()
        symbol.original = original
        return symbol

    def _sage_(self) -> Any:
        return self.original


def expression_of(value: Any, opaque: Mapping[Any, Any] | None = None) -> Any:
    """Convert a value to a SymPy expression, or raise a TypeError if that would change it.

    A residue would lose its modulus. And SymPy knows most of Sage's functions only by name, so
    they are refused too, unless ``opaque`` gives a symbol for each.
    """
    if is_rational(value):
        return sympy.Rational(*exact(value).as_integer_ratio())
    if isinstance(value, sympy.Expr):
        return _with_plain_roots(value) if value.has(sympy.I) else value
    if is_from("sage", value, "Expression"):
        return expression_of(_from_sage(value, opaque))
    if isinstance(value, sympy.Poly) and not characteristic(value):
        return expression_of(value.as_expr())
    if is_from("sympy", value, "FracElement"):
        return expression_of(value.numer) / expression_of(value.denom)
    if is_from("sage", value, "FractionFieldElement"):
        return expression_of(value.numerator()) / expression_of(value.denominator())
    if polynomial := polynomial_of(value):
        variables = [sympy.Symbol(x) if isinstance(x, str) else x for x in polynomial.variables]
        return _sum(variables, {e: expression_of(c) for e, c in polynomial.terms.items()})
    raise TypeError(f"{quote(value)} is no expression over the rational numbers")


@cache
def _shared_operators() -> dict[Any, Any]:
    """Map Sage's operators to SymPy's, for arithmetic and the functions in roots of unity."""
    sages, functions = map(import_module, ("sage.symbolic.operators", "sage.functions.all"))
    arithmetic = {sages.add_vararg: sympy.Add, sages.mul_vararg: sympy.Mul, operator.pow: sympy.Pow}
    return arithmetic | {getattr(functions, f): getattr(sympy, f) for f in ("exp", "cos", "sin")}


def _from_sage(x: Any, opaque: Mapping[Any, Any] | None) -> Any:
    """Convert one of Sage's expressions to SymPy. ``opaque`` is as in ``expression_of``."""
    for sages, sympys in _shared_operators().items():
        if x.operator() is sages:
            return sympys(*[_from_sage(operand, opaque) for operand in x.operands()])
    if x.is_symbol():
        return sympy.Symbol(str(x))
    value = x.pyobject() if x.operator() is None else x  # a number or a constant
    if is_rational(value) or any(is_from("sage", value, name) for name in _SHARED_CONSTANTS):
        return x._sympy_()
    if opaque is None or characteristic(value):
        raise TypeError(f"{quote(x)} is no expression over the rational numbers")
    return opaque[x]


_SHARED_CONSTANTS = "Pi", "NumberFieldElement_gaussian"


def _with_plain_roots(x: Any) -> Any:
    """Rewrite an expression so that its roots of unity can be recognised.

    It turns cos t + i sin t into exp(it) where t is a rational multiple of pi, and splits exp(a +
    b) into a product. In a numerical denominator that has a square root, the roots of unity are
    written by square roots where SymPy can. So the terms of sqrt(3) i + 2 exp(2 pi i / 3) + 1 come
    together.
    """
    mixed = [p for p in x.atoms(sympy.Pow) if p.exp.is_negative and p.base.is_number]
    mixed = [p for p in mixed if any(map(_is_square_root, _atoms(p.base)))]
    x = x.xreplace({p: sympy.expand_complex(p.base) ** p.exp for p in mixed})
    angles = [f for f in x.atoms(sympy.cos, sympy.sin) if (f.args[0] / sympy.pi).is_Rational]
    return sympy.expand_power_exp(x.xreplace({f: f.rewrite(sympy.exp) for f in angles}))


def _sum(variables: Sequence[Any], terms: Terms) -> Any:
    """Return the SymPy expression that has these terms in these variables."""
    power = cache(lambda place, k: variables[place] ** k)
    powers = ([power(place, k) for place, k in enumerate(e) if k] for e in terms)
    return sympy.Add(*[sympy.Mul(c, *each) for c, each in zip(terms.values(), powers)])


def _turn(x: Any) -> Any:
    """Return r if x is exp(2 pi i r) for a rational r, and otherwise None."""
    base, exponent = x.as_base_exp()
    if base not in (-1, sympy.E):
        return None
    turn = exponent / 2 if base == -1 else exponent / (2 * sympy.pi * sympy.I)
    return turn if turn.is_Rational else None


def _is_square_root(x: Any) -> bool:
    return bool(x.is_Pow and x.base.is_Integer and x.exp == sympy.S.Half)


def _atoms(x: Any) -> Iterator[Any]:
    """Yield the atoms of a SymPy expression, perhaps with repeats."""
    if x.is_Add or x.is_Mul:
        for part in x.args:
            yield from _atoms(part)
    elif x in (sympy.zoo, sympy.nan):
        raise ZeroDivisionError("0 has no inverse")
    elif not x.is_Rational:
        base, exponent = decompose_power(x)
        yield from [x] if exponent == 1 or _turn(x) is not None else _atoms(base)


class Expressions(Polynomials):
    """The ring of some symbolic factors, with a variable for each of their atoms.

    Its results are Sage's expressions if ``in_sage``, and otherwise SymPy's. A *place* is the index
    of one of FLINT's variables. The kept variables come first, then the roots of unity, and then
    the other atoms.
    """

    def __init__(
        self, subject: object, factors: Iterable[Any], tops: Sequence[float], in_sage: bool = False
    ) -> None:
        self._opaque = Memo(Opaque.of) if in_sage else None
        atoms = {atom for x in factors for atom in _atoms(expression_of(x, self._opaque))}
        turns = {atom: turn for atom in atoms if (turn := _turn(atom)) is not None}
        self._order = lcm(*[int(turn.q) for turn in turns.values()])
        primes = {int(p): int(p) ** int(k) for p, k in sympy.factorint(self._order).items()}
        costs.TERM_OF_RESULT.times(10 * sum(primes)).check(f"the roots of unity in {subject}")
        roots = [sympy.exp(2 * sympy.pi * sympy.I / order) for order in primes.values()]
        others = sorted(atoms - turns.keys(), key=sympy.default_sort_key)
        self.variables = [*roots, *others]
        self._places = {x: k for k, x in enumerate(others, len(tops) + len(roots))}
        self._roots = list(enumerate(primes.items(), len(tops)))
        self._square_roots = {k: int(x.base) for x, k in self._places.items() if _is_square_root(x)}
        super().__init__(subject, 0, tops)
        gens = self.context.gens()
        self._relations += [gens[place] ** 2 - k for place, k in self._square_roots.items()]
        for place, (p, order) in self._roots:
            cyclotomic = self.sum(gens[place] ** k for k in range(0, order, order // p))
            # The first relation follows from the second, and only makes the reduction quicker.
            self._relations += [gens[place] ** order - 1, cyclotomic]

    def of(self, factor: Any) -> Any:
        return self._read(expression_of(factor, self._opaque))

    def _read(self, x: Any) -> Any:
        """Convert a SymPy expression in the atoms of this ring to a value."""
        if x.is_Rational:
            return super().of(x)
        if x.is_Add or x.is_Mul:
            parts = list(map(self._read, x.args))
            return self._reduced(self.sum(parts) if x.is_Add else self.product(parts))
        if x in self._places:
            return self.context.gen(self._places[x])
        if (turn := _turn(x)) is not None:
            value, k = self.one, int(turn * self._order)
            for place, (_, order) in self._roots:  # by the Chinese remainder theorem
                value *= self.context.gen(place) ** (
                    k * pow(self._order // order, -1, order) % order
                )
            return self._reduced(value)
        base, exponent = decompose_power(x)
        value = self._read(base)
        return self.power(value if exponent > 0 else self.inverse(value), abs(int(exponent)))

    def _has_roots(self, value: Any) -> bool:
        """Tell whether the numerator of a value has a root of unity or a square root."""
        degrees = self.parts(value)[0].degrees()
        return any(degrees[place] > 0 for place in [*dict(self._roots), *self._square_roots])

    def power(self, value: Any, exponent: int) -> Any:
        """Return a power. With roots, square and multiply, so that each step reduces them."""
        if exponent < 3 or not self._has_roots(value):
            return super().power(value, exponent)
        costs.power_of_polynomial(exponent, self.height(value), len(value)).check(self._subject)
        half = self.power(self.power(value, 2), exponent // 2)
        return self._reduced(self.times(half, value)) if exponent % 2 else half

    def height(self, value: Any) -> float:
        """Estimate the bits that a value adds to a product, as ``Ring.height`` does.

        A root of unity, times any symbols, adds none, though it may have many terms.
        """
        above, below = self.parts(value)
        # An algebraic integer here is a root of unity if its absolute value is 1, by Kronecker's
        # theorem. One that is written with square roots may have the denominator 2.
        if self._has_roots(above) and len(above) <= self._order and below in (1, 2):
            mirrored = self._conjugate(above, {d: order - 1 for d, (_, order) in self._roots})
            if self._reduced(above * mirrored).coeffs() == (below**2).coeffs():
                return 0
        return super().height(value)

    def inverse(self, value: Any) -> Any:
        """Return 1 / value, or raise a ZeroDivisionError.

        The new denominator is multiplied by its conjugates, which frees it of roots. If one of
        those is 0, the roots stay in the denominator.
        """
        # The numerator of the value goes below, and its denominator above.
        below, above = self.parts(value)
        if self._vanishes(below):
            raise ZeroDivisionError("0 has no inverse")
        norm, others = below, self.one
        for place in self._square_roots:
            if norm.degrees()[place] > 0:
                # For the square root x, this turns a + b x into a - b x.
                conjugate = 2 * (norm % self.context.gen(place)) - norm
                norm, others = self.tidy([self.times(x, conjugate) for x in (norm, others)])
        for place, (p, order) in self._roots:
            if norm.degrees()[place] > 0:
                costs.conjugates(order, len(norm), self.height(norm)).check(self._subject)
                product = self.one
                for k in watched([k for k in range(2, order) if k % p], "conjugates"):
                    [product] = self.tidy([self.times(product, self._conjugate(norm, {place: k}))])
                norm, others = self.tidy([self.times(x, product) for x in (norm, others)])
        if self._vanishes(norm):  # a radical lies in the field of the roots, so a conjugate is 0
            return self._reduced(Quotient(above, below))
        return self._reduced(Quotient(self.times(above, others), norm))

    def _conjugate(self, polynomial: Any, exponents: Mapping[int, int]) -> Any:
        """Replace the root of unity at each place in ``exponents`` by that power of itself."""
        return polynomial.inflate([exponents.get(d, 1) for d in range(self.context.nvars())])

    def _vanishes(self, polynomial: Any) -> bool:
        """Tell whether a polynomial is 0 once its atoms are put back, as sin^2 + cos^2 - 1 is."""
        degrees = polynomial.degrees()
        atoms = [x for x, place in self._places.items() if degrees[place] > 0]
        if len(polynomial) < 2 or all(map(_is_symbol, atoms)):
            return not polynomial
        found = _sum(self.variables, self._terms(polynomial, self.one))
        in_sage = self._opaque and self.result(polynomial).expand().is_trivial_zero()
        return bool(in_sage or found.equals(0))

    def result(self, value: Any) -> Any:
        """Convert a value back to an expression.

        A Laurent polynomial is expanded, and any other quotient becomes one cancelled fraction.
        """
        above, below = self.parts(self.tidy([value])[0])
        costs.SYMBOLIC_TERM.times(len(above) + len(below)).check(self._subject)
        if len(below) == 1:
            return self._written(above, below)
        return self._written(above, self.one) / self._written(below, self.one)

    def _written(self, numerator: Any, monomial: Any) -> Any:
        """Return numerator / monomial as an expanded expression of the user's library."""
        found = _sum(self.variables, self._terms(numerator, monomial))
        found = found if all(x.is_symbol for x in self._places) else found.expand()
        if self._opaque is None:
            return found
        return import_module("sage.symbolic.ring").SR(found._sage_())


def _is_symbol(x: Any) -> bool:
    return bool(x.is_symbol) and not isinstance(x, Opaque)
