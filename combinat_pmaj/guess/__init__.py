"""From a list of terms to a conjectured formula.

**A fit is a guess, not a proof.** It holds on the terms that were given, and nothing here shows
that it holds on the next. The lists are indexed from 0. Their terms are the integers and
fractions of Python, NumPy, SymPy or Sage, and all the arithmetic is exact.

>>> from combinat_pmaj import guess
>>> catalan = SetPartitions(12).subset(crossings=0).cardinality_by_size()
>>> [p.as_expr() for p in guess.recurrence(catalan)]
[-4*n - 2, n + 2]
"""

from collections.abc import Iterable
from typing import Any

from .._support.checks import check_ordered, is_collection, is_from, quote
from .._support.containers import members

__all__ = ["combination", "continued_fraction", "recurrence"]

_MOST_BACK = 6  # how far before n a combination looks in its basis


def recurrence(terms: Iterable[Any]) -> list[Any] | None:
    """Guess polynomials ``[p_0, ..., p_r]`` in n, with the sum of p_i(n) a(n + i) equal to 0.

    They are ``sympy.Poly`` objects with coprime integer coefficients. The fit with the fewest
    unknown coefficients is returned. It must hold for at least five more values of n than it
    has unknowns; if none does, the result is None.

    >>> from combinat_pmaj import guess
    >>> guess.recurrence(PartialMatchings(14).cardinality_by_size())
    [Poly(-n - 1, n, domain='ZZ'), Poly(-1, n, domain='ZZ'), Poly(1, n, domain='ZZ')]
    >>> print(guess.recurrence(SetPartitions(30).cardinality_by_size()))
    None
    """
    from ._fitting import Ansatz, fit

    a = _rationals(terms, "the terms")
    found = fit([Ansatz({i: a[i:] for i in range(r + 1)}, len(a) - r) for r in range(len(a) // 2)])
    if found is None:
        return None
    last = max(i for i, p in found.items() if p)
    sign = 1 if found[last].LC() > 0 else -1
    return [sign * found[i].set_domain("ZZ") for i in range(last + 1)]


def combination(terms: Iterable[Any], basis: Iterable[Any]) -> dict[int, Any] | None:
    """Guess ``{j: p_j}``, with a(n) equal to the sum of p_j(n) basis[n + j].

    The p_j are ``sympy.Poly`` objects in n. A shift j may be as low as -6, and before its start
    the basis counts as 0. A term is checked only if the basis reaches far enough, so give a
    basis that is a few terms longer. The result is None unless the fit holds on at least five
    more terms than it has unknowns.

    >>> from combinat_pmaj import guess
    >>> singletons = [D.mean() * sum(D.values())
    ...               for D in SetPartitions(15).distribution_by_size("singletons")]
    >>> guess.combination(singletons, SetPartitions(20).cardinality_by_size())
    {-1: Poly(n, n, domain='QQ')}
    """
    from ._fitting import Ansatz, fit

    a, b = _rationals(terms, "the terms"), _rationals(basis, "the basis")
    padded = [0] * _MOST_BACK + b
    found = fit(
        [
            Ansatz(
                {j: padded[_MOST_BACK + j :] for j in range(-back, ahead + 1)},
                min(len(a), len(b) - ahead),
                target=a,
            )
            for back in range(_MOST_BACK + 1)
            for ahead in range(min(len(a), len(b)))
        ]
    )
    return None if found is None else {j: p for j, p in found.items() if p}


def continued_fraction(terms: Iterable[Any]) -> tuple[list[Any], list[Any]]:
    """Return the lists ``(b, lam)`` of the Jacobi fraction, as far as the terms determine them.

    The sum of a(n) z^n is then 1 / (1 - b[0] z - lam[0] z^2 / (1 - b[1] z - ...)). The terms
    are numbers or polynomials, of which the first is 1, and the results are SymPy expressions.
    A fraction that ends has 0 as its last ``lam``. Where no fraction fits, the ``ValueError``
    names the level. Any pattern that you see in the lists is a guess.

    >>> from combinat_pmaj import guess
    >>> guess.continued_fraction(SetPartitions(7).cardinality_by_size())
    ([1, 2, 3, 4], [1, 2, 3])
    """
    from ._fitting import jacobi_fraction

    series = [_exact(term, "the terms", polynomial=True) for term in _listed(terms, "the terms")]
    if series and series[0] != 1:
        raise ValueError(
            f"the first term must be 1, not {quote(series[0])}; the fraction breaks down at "
            "level 0, unless you divide all the terms by the first"
        )
    return jacobi_fraction(series) if series else ([], [])


def _listed(terms: Any, what: str) -> list[Any]:
    check_ordered(terms, what)
    return members(terms, what)


def _rationals(terms: Any, what: str) -> list[Any]:
    return [_exact(term, what, polynomial=False) for term in _listed(terms, what)]


def _exact(term: Any, what: str, polynomial: bool) -> Any:
    """Return a SymPy number, or a polynomial with rational coefficients where that is allowed."""
    import numbers

    import sympy

    from .._support.powers import exact

    if isinstance(term, numbers.Rational) and not isinstance(term, bool):
        return sympy.Rational(*exact(term).as_integer_ratio())
    if polynomial and any(is_from("sage", term, name) for name in ("Polynomial", "MPolynomial")):
        return _from_sage(term, what)
    value = term._sympy_() if is_from("sage", term, "Expression") else term
    value = value.as_expr() if isinstance(value, sympy.Poly) else value
    if isinstance(value, sympy.Expr) and not value.has(sympy.Float):
        if value.is_Rational:
            return value
        if polynomial and value.free_symbols and value.is_polynomial():
            domain = sympy.Poly(value, *value.free_symbols).domain
            if domain.is_ZZ or domain.is_QQ:
                return sympy.expand(value)
    kinds = "exact numbers or polynomials" if polynomial else "exact: integers or fractions"
    raise TypeError(f"{what} must be {kinds}, not {quote(term)}")


def _from_sage(polynomial: Any, what: str) -> Any:
    import sympy

    symbols = list(map(sympy.Symbol, polynomial.parent().variable_names()))
    terms = []
    for key, coefficient in polynomial.monomial_coefficients().items():
        exponents = map(int, key if is_collection(key) else [key])
        terms.append(sympy.Mul(_exact(coefficient, what, True), *map(pow, symbols, exponents)))
    return sympy.expand(sympy.Add(*terms))
