"""Symbolic expressions, as rational functions in whatever is no sum, product or integer power.

A root of unity is a product of roots of prime power orders. Each such order has a variable, which
is reduced by its cyclotomic polynomial. That basis holds the basis of each smaller cyclotomic
field, so a sum looks the same whichever other roots the ring has.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from importlib import import_module
from math import lcm
from typing import Any

import sympy
from sympy.core.exprtools import decompose_power

from .._support import costs
from .._support.checks import is_from, quote
from .._support.powers import exact, is_rational
from .factors import leaves
from .libraries import Terms, polynomial_of
from .polynomials import Polynomials, Quotient


def expression_of(value: Any) -> Any:
    """Return a value as SymPy's expression. Raise a TypeError if it would change, as a residue."""
    if is_rational(value):
        return sympy.Rational(*exact(value).as_integer_ratio())
    if isinstance(value, sympy.Expr):
        return _with_plain_roots(value) if value.has(sympy.I) else value
    if is_from("sage", value, "Expression"):
        if not any(x.parent().characteristic() for x in leaves(value)):
            return expression_of(value._sympy_())
    elif is_from("sympy", value, "FracElement"):
        return expression_of(value.numer) / expression_of(value.denom)
    elif is_from("sage", value, "FractionFieldElement"):
        return expression_of(value.numerator()) / expression_of(value.denominator())
    elif polynomial := polynomial_of(value):
        variables = [sympy.Symbol(x) if isinstance(x, str) else x for x in polynomial.variables]
        return _sum(variables, {e: expression_of(c) for e, c in polynomial.terms.items()})
    raise TypeError(f"{quote(value)} is no expression over the rational numbers")


def _with_plain_roots(x: Any) -> Any:
    """Write cos t + i sin t as exp(it), and take the roots of unity out of exp(a + b)."""
    angles = [f for f in x.atoms(sympy.cos, sympy.sin) if (f.args[0] / sympy.pi).is_Rational]
    return sympy.expand_power_exp(x.xreplace({f: f.rewrite(sympy.exp) for f in angles}))


def _sum(variables: Sequence[Any], terms: Terms) -> Any:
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


def _atoms(x: Any) -> Iterator[Any]:
    if x.is_Add or x.is_Mul:
        for part in x.args:
            yield from _atoms(part)
    elif not x.is_Rational:
        base, exponent = decompose_power(x)
        yield from [x] if exponent == 1 or _turn(x) is not None else _atoms(base)


class Expressions(Polynomials):
    """The ring of some factors. Its results are SymPy's expressions, or else Sage's."""

    def __init__(
        self, subject: object, factors: Iterable[Any], tops: Sequence[float], in_sage: bool = False
    ) -> None:
        atoms = {atom for factor in factors for atom in _atoms(expression_of(factor))}
        turns = {atom: turn for atom in atoms if (turn := _turn(atom)) is not None}
        self._order = lcm(*[int(turn.q) for turn in turns.values()])
        primes = {int(p): int(p) ** int(k) for p, k in sympy.factorint(self._order).items()}
        costs.TERM_OF_RESULT.times(10 * sum(primes)).check(f"the roots of unity in {subject}")
        roots = [sympy.exp(2 * sympy.pi * sympy.I / order) for order in primes.values()]
        others = sorted(atoms - turns.keys(), key=sympy.default_sort_key)
        self.variables, self._in_sage = [*roots, *others], in_sage
        self._places = {x: k for k, x in enumerate(others, len(tops) + len(roots))}
        self._roots = list(enumerate(primes.items(), len(tops)))
        super().__init__(subject, 0, tops)
        for place, (p, order) in self._roots:
            root = self.context.gen(place)
            self._relations.append(self.sum(root**k for k in range(0, order, order // p)))

    def of(self, factor: Any) -> Any:
        return self._read(expression_of(factor))

    def _read(self, x: Any) -> Any:
        if x.is_Rational:
            return super().of(x)
        if x.is_Add or x.is_Mul:
            parts = list(map(self._read, x.args))
            return self._reduced(self.sum(parts) if x.is_Add else self.product(parts))
        if x in self._places:
            return self.context.gen(self._places[x])
        if (turn := _turn(x)) is not None:
            value, k = self.one, int(turn * self._order)
            for place, (_, order) in self._roots:
                value *= self.context.gen(place) ** (
                    k * pow(self._order // order, -1, order) % order
                )
            return self._reduced(value)
        base, exponent = decompose_power(x)
        value = self._read(base)
        return self.power(value if exponent > 0 else self.inverse(value), abs(int(exponent)))

    def inverse(self, value: Any) -> Any:
        """Multiplied by its conjugates, a denominator has no root of unity."""
        below, above = self.parts(value)
        if not below:
            raise ZeroDivisionError("0 has no inverse")
        for place, (p, order) in self._roots:
            first, places = below, range(self.context.nvars())
            for k in range(2, order if below.degrees()[place] else 0):
                if k % p:
                    conjugate = first.inflate([k if d == place else 1 for d in places])
                    above, below = self.tidy([self.times(x, conjugate) for x in (above, below)])
        return self._reduced(Quotient(above, below))

    def result(self, value: Any) -> Any:
        """A Laurent polynomial is expanded, and any other quotient is one cancelled fraction."""
        above, below = self.parts(self.tidy([value])[0])
        costs.SYMBOLIC_TERM.times(len(above) + len(below)).check(self._subject)
        if len(below) == 1:
            found = self._written(above, below)
        else:
            found = self._written(above, self.one) / self._written(below, self.one)
        return import_module("sage.symbolic.ring").SR(found._sage_()) if self._in_sage else found

    def _written(self, numerator: Any, monomial: Any) -> Any:
        found = _sum(self.variables, self._terms(numerator, monomial))
        return found if all(x.is_symbol for x in self._places) else found.expand()
