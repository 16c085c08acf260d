"""A generating function as an expression, where its equation is simple enough to be solved."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from math import factorial
from operator import mul
from typing import Any

import sympy
from sympy import Mul, Rational, exp, factor, log

from .._support.deadline import OutOfTime, deadline
from . import _polynomials
from ._series_ansatzes import Differential
from ._terms import Terms
from ._writing import F, by_products, z

_SECONDS = 3  # for SymPy
_SPARE = 5
_CHECKED = 150  # terms, each of which takes some dozens of digits


def closed_form(terms: Terms, exponential: bool) -> Any:
    """Return one that agrees with the terms, or None."""
    scales = [Rational(1, factorial(n) if exponential else 1) for n in range(_CHECKED)]
    for orders, degree, solve in (range(1), 2, _roots), (range(1, 2), 1, _integrals):
        ansatz = partial(Differential, exponential=exponential, orders=orders, degree=degree)
        if found := _polynomials.in_series(ansatz, terms, _SPARE, False):
            first = map(mul, scales, map(terms.ring.result, terms.values[: found.needed + 1]))
            start = sum(x * z**n for n, x in enumerate(first))
            with suppress(OutOfTime, Exception), deadline(_SECONDS):  # SymPy gives up in many ways
                candidates = solve(by_products(found.relation), start)
                return next((f for f in candidates if _agrees(f, terms, scales)), None)
            return None
    return None


def _roots(parts: dict[Any, Any], start: Any) -> Iterator[Any]:
    a, b, c = (sympy.S(parts.get(F(z) ** k, 0)) for k in (2, 1, 0))
    if not a:
        yield factor(-c / b)
        return
    outside, inside = _square_and_rest(b * b - 4 * a * c)
    first = inside.subs(z, 0) or 1  # it is a square, and which root is meant must not depend on q
    root = outside * _square_and_rest(first)[0] * sympy.sqrt(sympy.expand(inside / first))
    for sign in -1, 1:
        yield sympy.together((sign * root - b) / factor(2 * a))


def _square_and_rest(polynomial: Any) -> tuple[Any, Any]:
    """Return s and r, where it is s^2 r."""
    number, powers = sympy.factor_list(sympy.expand(polynomial))
    whole, _ = sympy.sqrt(abs(number)).as_coeff_Mul()
    rest = Mul(number / whole**2, *[f ** (k % 2) for f, k in powers])
    return Mul(whole, *[f ** (k // 2) for f, k in powers]), rest


def _integrals(parts: dict[Any, Any], start: Any) -> Iterator[Any]:
    """Solve p F' + r F + g = 0 by an integrating factor. The start fixes the constant."""
    p, r, g = (sympy.S(parts.get(x, 0)) for x in (F(z).diff(z), F(z), sympy.S.One))
    if _at_zero(sympy.cancel(z * r / p)).is_infinite:
        return  # as for the factorials, whose series diverges
    solution = sympy.powdenest(sympy.expand_power_exp(exp(_integral(-r / p))))
    particular = _integral(-g / p / solution)
    constant = _at_zero(start / solution - particular)
    found = solution * (particular + constant)
    forms = found, sympy.expand_mul(found), factor(found)
    yield min(map(sympy.powsimp, forms), key=sympy.count_ops)


def _at_zero(f: Any) -> Any:
    value = f.subs(z, 0)
    return sympy.limit(f, z, 0) if value.has(sympy.nan, sympy.zoo) else value


def _integral(f: Any) -> Any:
    """Return an antiderivative whose logarithms are real near 0."""
    found = sympy.expand_mul(sympy.integrate(sympy.cancel(f), z, conds="none"))
    return found.replace(log, lambda x: log(sympy.expand(x / (x.subs(z, 0) or 1))))


def _agrees(f: Any, terms: Terms, scales: Sequence[Any]) -> bool:
    """Compare it with the series at a z so small that each term has digits of its own.

    Each other variable is given two values in turn.
    """
    if f.has(sympy.Integral, sympy.Limit, sympy.RootSum, sympy.nan, sympy.zoo, sympy.oo):
        return False
    for first in [17, -23] if terms.variables else [0]:
        point = [first + 12 * k for k in range(len(terms.variables))]
        values = (Rational(*terms.at(x, point).as_integer_ratio()) for x in terms.values)
        series = list(map(mul, scales, values))
        bits = 100 + max([(x.p * x.q).bit_length() // n for n, x in enumerate(series) if n])
        small, digits = Rational(1, 2**bits), bits * (len(series) + 10) // 3
        expected = reduce(lambda total, x: total * small + x, reversed(series))
        allowed = small ** (len(series) - 1) * abs(next(filter(None, series[::-1]), 1)) / 2**40
        at_point = f.subs(dict(zip(terms.variables, point)))
        if not abs(at_point.evalf(digits, {z: small}, 3 * digits) - expected) < allowed:
            return False
    return True
