"""Writes out a ``Formula``, and seeks a closed form for its generating function.

The first half sets a formula as a paper would: ``equations`` for SymPy, ``as_text`` for its repr,
and ``as_latex``. The second half is ``closed_form``. It fits the terms again, to an equation that
is simple enough to solve, solves that with SymPy, and checks the result numerically.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial, reduce
from math import factorial
from operator import mul
from typing import Any

import sympy
from sympy import Add, Eq, Function, Mul, exp, factor, latex, symbols

from .._arithmetic.expressions import expression_of
from .._support.deadline import OutOfTime, deadline
from . import _polynomials
from ._ansatzes import Differential
from ._equations import Monomial, jacobi_fraction, order_of
from ._terms import Given

n, h, z = symbols("n h z")
a, b, lam, F = symbols("a b lam F", cls=Function)


def _equation(parts: Mapping[Any, Any], is_left: Callable[[Any], bool]) -> Any:
    """Return the equation that a sum is 0, with the summands that ``is_left`` picks on the left.

    ``parts`` maps each unknown, such as a(n + 1) or F(z)^2, to its coefficient.
    """
    left = Add(*[factor(c) * x for x, c in parts.items() if is_left(x)])
    right = Add(*[factor(-c) * x for x, c in parts.items() if not is_left(x)])
    return Eq(left, right, evaluate=False)


def _recurrence(relation: Mapping[Any, Any], f: Any, index: Any, N: Any, step: int = 1) -> Any:
    """Return the equation that the sum of c N^k f(index + step i) is 0.

    ``relation`` is the dict {(i, k): c}. The latest term of f stands alone on the left.
    """
    parts: dict[Any, Any] = defaultdict(int)
    for (i, k), c in relation.items():
        parts[f(index + step * i)] += c * N**k
    last = f(index + step * max(relation)[0])
    return _equation(parts, last.__eq__)


def by_products(relation: Mapping[Monomial, Any]) -> dict[Any, Any]:
    """Group an equation by its products of F, F', ..., and return the coefficient of each."""
    parts: dict[Any, Any] = defaultdict(int)
    for (in_z, in_exp, orders), c in relation.items():
        parts[Mul(*[F(z).diff(z, j) for j in orders])] += c * z**in_z * exp(in_exp * z)
    return parts


def equations(formula: Any) -> tuple[Any, ...]:
    """Return the SymPy equations of a formula: two for a continued fraction, and otherwise one."""
    kind, relation, (start, step) = formula._kind, formula._relation, formula._stride
    if kind == "continued_fraction":
        return tuple(_recurrence(each, f, h, h) for each, f in zip(relation, (b, lam)))
    if kind == "recurrence":
        return (_recurrence(relation, a, n, n - start),)
    if kind == "q_recurrence":
        [q] = Given(formula._terms).variables
        return (_recurrence(relation, a, n, q ** ((n - start) / sympy.Integer(step)), step),)
    if kind == "algebraic":  # it was fitted to F / z^start, so clear the denominators
        powers = {m: m[0] - start * len(m[2]) for m in relation}
        relation = {(powers[m] - min(powers.values()), *m[1:]): c for m, c in relation.items()}
    highest = F(z).diff(z, order_of(relation))
    # The highest derivative goes on the left. A nonlinear equation without derivatives is written
    # with everything on the left.
    is_curve = highest == F(z) and any(len(orders) > 1 for _, _, orders in relation)
    return (_equation(by_products(relation), lambda x: is_curve or x.has(highest)),)


def _initial_values(formula: Any) -> list[tuple[Any, Any]]:
    """Return the pairs such as (a(0), 1) to show. A continued fraction shows b and lam instead."""
    terms, (start, step) = formula._terms[: max(formula._initial, 1)], formula._stride
    if formula._kind != "continued_fraction":
        shown = formula.terms(start + step * (len(terms) - 1) + 1)
        return [(a(k), expression_of(value)) for k, value in enumerate(shown)]
    read = Given(terms, quotients=True)
    lists = zip((b, lam), jacobi_fraction(read.ring, read.values))
    return [(f(k), read.ring.result(x)) for f, each in lists for k, x in enumerate(each)]


def _meaning(formula: Any) -> tuple[str, str] | None:
    """Say which series the equation is about, as text and in LaTeX. A recurrence gets None."""
    kind, (start, step) = formula._kind, formula._stride
    if kind == "exponential":
        term = a(step * n + start)
        return (
            f"F(z) is the sum of {term} z^n / n!",
            rf"F(z) = \sum {latex(term)} \frac{{z^n}}{{n!}}",
        )
    if kind == "continued_fraction":
        top, x = z**start, z**step
        return (
            f"the sum of a(n) z^n is {top}/(1 - b(0)*{x} - lam(0)*{x**2}/(1 - b(1)*{x} - ...))",
            rf"\sum a(n) z^n = \cfrac{{{latex(top)}}}{{1 - b(0) {latex(x)} - \cfrac{{\lambda(0) "
            rf"{latex(x**2)}}}{{1 - b(1) {latex(x)} - \cdots}}}}",
        )
    ordinary = "F(z) is the sum of a(n) z^n", r"F(z) = \sum a(n) z^n"
    return None if kind.endswith("recurrence") else ordinary


def _lines(formula: Any, write: Callable[[Any], str]) -> tuple[str, list[str], str]:
    """Return the heading, the equations and the initial values, with ``write`` as the printer."""

    def plain(x: Any) -> str:
        primed = x.replace(sympy.Derivative, lambda f, d: Function("F" + "'" * int(d[1]))(z))
        return write(primed)

    count = formula._confirmed
    heading = f"Guess ({formula._kind}), confirmed by {count} term{'s' * (count != 1)}:"
    values = ", ".join(f"{write(x)} = {write(value)}" for x, value in _initial_values(formula))
    return heading, [f"{plain(e.lhs)} = {plain(e.rhs)}" for e in equations(formula)], values


def as_text(formula: Any) -> str:
    """Return a formula as plain text, for its repr."""
    (heading, lines, values), meaning = _lines(formula, str), _meaning(formula)
    where = ", and ".join(filter(None, [meaning and meaning[0], values]))
    return "\n  ".join([heading, *lines, f"where {where}"])


def as_latex(formula: Any) -> str:
    """Return a formula in LaTeX, for math mode."""

    def write(x: Any) -> str:
        text: str = latex(x).replace(r"\operatorname{lam}", r"\lambda")
        return text

    (heading, lines, values), meaning = _lines(formula, write), _meaning(formula)
    where = r", \quad ".join(filter(None, [meaning and meaning[1], values]))
    rows = [rf"\text{{{heading.replace('_', '-')}}}", *lines, rf"\text{{where }} {where}"]
    return r"\begin{array}{l} " + r" \\ ".join(rows) + r" \end{array}"


_SECONDS = 3  # the time that SymPy gets to solve an equation
_SPARE = 5  # the equations that the fit for a closed form holds back
_CHECKED = 150  # the most terms to compare; each takes some dozens of digits of precision


def closed_form(terms: Given, exponential: bool) -> Any:
    """Return an expression in z whose series agrees with the terms, or None.

    Two kinds of equation are tried: one of degree at most 2 in F with no derivative, and then a
    linear differential equation of the first order. Only the first that fits is solved.
    """
    scales = [sympy.Rational(1, factorial(n) if exponential else 1) for n in range(_CHECKED)]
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
    """Yield the solutions F of a F^2 + b F + c = 0, where a may be 0.

    ``parts`` comes from ``by_products``. ``start`` is unused, and is there to match ``_integrals``.
    """
    a, b, c = (sympy.S(parts.get(F(z) ** k, 0)) for k in (2, 1, 0))
    if not a:
        yield factor(-c / b)
        return
    outside, inside = _square_and_rest(b * b - 4 * a * c)
    # The constant term is a square. It is taken out of the root, so that the right choice of sign
    # does not depend on the value of a variable such as q.
    first = inside.subs(z, 0) or 1
    root = outside * _square_and_rest(first)[0] * sympy.sqrt(sympy.expand(inside / first))
    for sign in -1, 1:
        yield sympy.together((sign * root - b) / factor(2 * a))


def _square_and_rest(polynomial: Any) -> tuple[Any, Any]:
    """Write a polynomial as s^2 r with r free of squares, and return s and r."""
    number, powers = sympy.factor_list(sympy.expand(polynomial))
    whole, _ = sympy.sqrt(abs(number)).as_coeff_Mul()
    rest = Mul(number / whole**2, *[f ** (k % 2) for f, k in powers])
    return Mul(whole, *[f ** (k // 2) for f, k in powers]), rest


def _integrals(parts: dict[Any, Any], start: Any) -> Iterator[Any]:
    """Yield the solution of p F' + r F + g = 0, found by an integrating factor.

    ``parts`` comes from ``by_products``. ``start`` is the beginning of the series, and fixes the
    constant of integration.
    """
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
    """Return the value of f at z = 0, or its limit where substitution fails."""
    value = f.subs(z, 0)
    return sympy.limit(f, z, 0) if value.has(sympy.nan, sympy.zoo) else value


def _integral(f: Any) -> Any:
    """Return an antiderivative whose logarithms are real near 0."""
    found = sympy.expand_mul(sympy.integrate(sympy.cancel(f), z, conds="none"))
    return found.replace(sympy.log, lambda x: sympy.log(sympy.expand(x / (x.subs(z, 0) or 1))))


def _agrees(f: Any, terms: Given, scales: Sequence[Any]) -> bool:
    """Tell whether the expression f has the terms, times their ``scales``, as its series.

    Both are evaluated at a z so small that each term has digits of its own. If the terms have
    variables, this is done at two points.
    """
    if f.has(sympy.Integral, sympy.Limit, sympy.RootSum, sympy.nan, sympy.zoo, sympy.oo):
        return False
    for first in [17, -23] if terms.variables else [0]:
        point = [first + 12 * k for k in range(len(terms.variables))]
        values = (sympy.Rational(*terms.at(x, point).as_integer_ratio()) for x in terms.values)
        series = list(map(mul, scales, values))
        bits = 100 + max([(x.p * x.q).bit_length() // n for n, x in enumerate(series) if n])
        small, digits = sympy.Rational(1, 2**bits), bits * (len(series) + 10) // 3
        expected = reduce(lambda total, x: total * small + x, reversed(series))
        allowed = small ** (len(series) - 1) * abs(next(filter(None, series[::-1]), 1)) / 2**40
        at_point = f.subs(dict(zip(terms.variables, point)))
        if not abs(at_point.evalf(digits, {z: small}, 3 * digits) - expected) < allowed:
            return False
    return True
