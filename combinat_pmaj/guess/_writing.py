"""Sets a formula as a paper would: as SymPy's equations, as text and in LaTeX.

A generating function as an expression, where its equation is simple enough to be solved.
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
from ._terms import Terms

n, h, z = symbols("n h z")
a, b, lam, F = symbols("a b lam F", cls=Function)


def _equation(parts: Mapping[Any, Any], is_left: Callable[[Any], bool]) -> Any:
    """Return that a sum is 0, given the coefficient of each unknown thing."""
    left = Add(*[factor(c) * x for x, c in parts.items() if is_left(x)])
    right = Add(*[factor(-c) * x for x, c in parts.items() if not is_left(x)])
    return Eq(left, right, evaluate=False)


def _recurrence(relation: Mapping[Any, Any], f: Any, index: Any, N: Any, step: int = 1) -> Any:
    parts: dict[Any, Any] = defaultdict(int)
    for (i, k), c in relation.items():
        parts[f(index + step * i)] += c * N**k
    last = f(index + step * max(relation)[0])
    return _equation(parts, last.__eq__)


def by_products(relation: Mapping[Monomial, Any]) -> dict[Any, Any]:
    """Return the coefficient of each product of F and its derivatives."""
    parts: dict[Any, Any] = defaultdict(int)
    for (in_z, in_exp, orders), c in relation.items():
        parts[Mul(*[F(z).diff(z, j) for j in orders])] += c * z**in_z * exp(in_exp * z)
    return parts


def equations(formula: Any) -> tuple[Any, ...]:
    """Return its one or two."""
    kind, relation, (start, step) = formula._kind, formula._relation, formula._stride
    if kind == "continued_fraction":
        return tuple(_recurrence(each, f, h, h) for each, f in zip(relation, (b, lam)))
    if kind == "recurrence":
        return (_recurrence(relation, a, n, n),)
    if kind == "q_recurrence":
        [q] = Terms(formula._terms).variables
        return (_recurrence(relation, a, n, q ** ((n - start) / sympy.Integer(step)), step),)
    highest = F(z).diff(z, order_of(relation))
    is_curve = highest == F(z) and any(len(orders) > 1 for _, _, orders in relation)
    return (_equation(by_products(relation), lambda x: is_curve or x.has(highest)),)


def _initial_values(formula: Any) -> list[tuple[Any, Any]]:
    terms, (start, step) = formula._terms[: max(formula._initial, 1)], formula._stride
    if formula._kind != "continued_fraction":
        shown = formula.terms(start + step * (len(terms) - 1) + 1)
        return [(a(k), expression_of(value)) for k, value in enumerate(shown)]
    read = Terms(terms, quotients=True)
    lists = zip((b, lam), jacobi_fraction(read.ring, read.values))
    return [(f(k), read.ring.result(x)) for f, each in lists for k, x in enumerate(each)]


def _meaning(formula: Any) -> tuple[str, str] | None:
    """Say what F is, as text and in LaTeX."""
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
    """Return the heading, the equations and the initial values."""

    def plain(x: Any) -> str:
        primed = x.replace(sympy.Derivative, lambda f, d: Function("F" + "'" * int(d[1]))(z))
        return write(primed)

    count = formula._confirmed
    heading = f"Guess ({formula._kind}), confirmed by {count} term{'s' * (count != 1)}:"
    values = ", ".join(f"{write(x)} = {write(value)}" for x, value in _initial_values(formula))
    return heading, [f"{plain(e.lhs)} = {plain(e.rhs)}" for e in equations(formula)], values


def as_text(formula: Any) -> str:
    """Return its repr."""
    (heading, lines, values), meaning = _lines(formula, str), _meaning(formula)
    where = ", and ".join(filter(None, [meaning and meaning[0], values]))
    return "\n  ".join([heading, *lines, f"where {where}"])


def as_latex(formula: Any) -> str:
    """Return it for math mode."""

    def write(x: Any) -> str:
        text: str = latex(x).replace(r"\operatorname{lam}", r"\lambda")
        return text

    (heading, lines, values), meaning = _lines(formula, write), _meaning(formula)
    where = r", \quad ".join(filter(None, [meaning and meaning[1], values]))
    rows = [rf"\text{{{heading.replace('_', '-')}}}", *lines, rf"\text{{where }} {where}"]
    return r"\begin{array}{l} " + r" \\ ".join(rows) + r" \end{array}"


_SECONDS = 3  # for SymPy
_SPARE = 5
_CHECKED = 150  # terms, each of which takes some dozens of digits


def closed_form(terms: Terms, exponential: bool) -> Any:
    """Return one that agrees with the terms, or None."""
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
    return found.replace(sympy.log, lambda x: sympy.log(sympy.expand(x / (x.subs(z, 0) or 1))))


def _agrees(f: Any, terms: Terms, scales: Sequence[Any]) -> bool:
    """Compare it with the series at a z so small that each term has digits of its own.

    Each other variable is given two values in turn.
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
