"""Converts the terms that a user gives to exact numbers, or to values of one ring.

A term may be a number, a polynomial of any library, a ``Distribution``, or a row of a triangle. The
last two stand for polynomials in q. ``rationals`` serves the guesses that take only numbers, and
``Given`` serves the others.
"""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from itertools import pairwise
from typing import Any

import sympy

from .._arithmetic.expressions import Expressions, expression_of
from .._distribution import Distribution
from .._support import costs
from .._support.checks import check_ordered, is_from, quote
from .._support.containers import members
from .._support.fraction import Fraction
from .._support.moments import exact, is_rational
from .._support.watch import watched

Number = int | Fraction


def as_list(terms: Any, what: str) -> list[Any]:
    """Return the terms as a list. ``what`` names them in an error message.

    A set is refused, since it has no order. So are pairs whose first entries rise by 1, since they
    could be either the lines (n, a(n)) of an OEIS b-file or the rows of a triangle.
    """
    check_ordered(terms, what)
    rows = members(terms, what)
    are_pairs = len(rows) > 1 and all(_is_row(row) and len(row) == 2 for row in rows)
    if are_pairs and all(is_rational(a[0]) and a[0] + 1 == b[0] for a, b in pairwise(rows)):
        raise ValueError(
            f"{what} could be the pairs (n, a(n)) of a b-file, or the rows of a triangle; for the "
            "sequence pass [a for n, a in rows], and for the triangle [a + b*q for a, b in rows], "
            "with SymPy's symbol q"
        )
    return rows


def _is_row(term: Any) -> bool:
    return isinstance(term, list | tuple) or (is_from("numpy", term, "ndarray") and term.ndim > 0)


def rationals(terms: Any, what: str) -> list[Number]:
    """Return the terms as integers and fractions, or raise a TypeError that calls them ``what``."""
    found = []
    for term in as_list(terms, what):
        value = term if is_rational(term) else _expression(term, what)
        if isinstance(term, bool) or not is_rational(value):
            raise TypeError(f"{what} must be exact: integers or fractions, not {quote(term)}")
        found.append(exact(value))
    return found


def leading_zeros(terms: Sequence[Any]) -> int:
    """Return the index of the first term that is not 0, or 0 if there is none."""
    return next((n for n, term in enumerate(terms) if term), 0)


class Given:
    """A sequence of polynomials with rational coefficients, as the ``values`` of one ``ring``.

    A number is a constant polynomial. With ``quotients``, rational functions are accepted too, and
    ``are_polynomials`` tells whether none occurred. ``variables`` has SymPy's symbols, and
    ``degree`` is the highest total degree of a numerator or a denominator.
    """

    def __init__(self, terms: Any, quotients: bool = False) -> None:
        given = as_list(terms, "the terms")
        expressions = [_expression(term, "the terms") for term in given]
        self.ring = Expressions("the guess", expressions, ())
        self.variables, self.values = self.ring.variables, list(map(self.ring.of, expressions))
        for term, expression, value in zip(given, expressions, self.values):
            above, below = self.ring.parts(value)
            degrees = map(max, above.degrees(), below.degrees())
            used = [x for x, degree in zip(self.variables, degrees) if degree > 0]
            # The ring takes any expression, such as sqrt(2) or f(x), as a variable. A guess allows
            # only true symbols.
            if (
                expression.has(sympy.Float)
                or not (quotients or below.is_constant())
                or not all(x.is_symbol for x in used)
            ):
                raise _refusal(term, "the terms")
        parts = [self.ring.parts(x) for x in self.values]
        self.degree = max([0, *[int(p.total_degree()) for pair in parts for p in pair]])
        self.are_polynomials = all(below.is_constant() for _, below in parts)

    def like(self, values: list[Any]) -> "Given":
        """Return a copy with other ``values`` of the same ring, which may be quotients."""
        other = copy(self)
        other.values = values
        return other

    def results(self) -> list[Any]:
        """Return the terms as Python's numbers, or as SymPy's expressions if variables occur."""
        found = map(self.ring.result, watched(self.values, "terms"))
        return list(found if self.variables else map(exact, found))

    def at(self, value: Any, point: list[int]) -> Number:
        """Evaluate a value of the ring at ``point``, which has an integer for each variable."""
        above, below = (
            int(x(*point) if point else sum(x.coeffs())) for x in self.ring.parts(value)
        )
        return above if below == 1 else Fraction(above, below)

    def coefficient_lists(self) -> tuple[list[list[Number]], Any]:
        """Return the coefficients of each term, from the constant up, and the symbol to use for q.

        Terms in more than one variable are refused.
        """
        if len(self.variables) > 1:
            names = " and ".join(map(str, self.variables))
            raise ValueError(f"the terms must be in one variable, but they have {names}")
        costs.TERM_OF_RESULT.times(len(self.values) * self.degree).check("the guess")
        lists = []
        for above, below in map(self.ring.parts, self.values):
            terms, scale = {sum(e): c for e, c in self.ring.counts(above).items()}, below.coeffs()
            whole = [terms.get(k, 0) for k in range(max(terms, default=-1) + 1)]
            lists.append(whole if scale == [1] else [Fraction(c, int(scale[0])) for c in whole])
        own = [x for x in self.variables if str(x) != "N"]  # N stands for q^n in the answer
        return lists, own[0] if own else sympy.Symbol("q")


def _expression(term: Any, what: str) -> Any:
    """Convert one term to a SymPy expression, or raise a TypeError."""
    if isinstance(term, Distribution):
        if len(term.statistics) > 1:
            raise TypeError("a Distribution among the terms has one statistic; call polynomial()")
        return sympy.Add(*[c * sympy.Symbol("q") ** k for (k,), c in term._terms().items()])
    if _is_row(term):
        row = map(expression_of, rationals(term, "the entries of a row"))
        return sympy.Add(*[c * sympy.Symbol("q") ** k for k, c in enumerate(row)])
    with suppress(TypeError):
        if not isinstance(term, bool):
            return expression_of(term)
    raise _refusal(term, what)


def _refusal(term: Any, what: str) -> TypeError:
    advice = "; a matching has no moment on an odd number of points, so take [::2]" * (term is None)
    return TypeError(f"{what} must be exact numbers or polynomials, not {quote(term)}{advice}")
