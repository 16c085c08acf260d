"""Sets a formula as a paper would: as SymPy's equations, as text and in LaTeX."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from sympy import Add, Derivative, Eq, Function, Integer, Mul, exp, factor, latex, symbols

from .._arithmetic.expressions import expression_of
from ._fraction import jacobi_fraction
from ._series import Monomial, order_of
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
        return (_recurrence(relation, a, n, q ** ((n - start) / Integer(step)), step),)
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
        primed = x.replace(Derivative, lambda f, d: Function("F" + "'" * int(d[1]))(z))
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
