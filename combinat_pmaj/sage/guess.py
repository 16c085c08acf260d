"""The guessers of :mod:`combinat_pmaj.guess`, with their answers in Sage's rings.

They take the same arguments. A distribution counts as its polynomial in q over ``ZZ``.

EXAMPLES::

    sage: from combinat_pmaj.sage import guess
    sage: rows = with_pmaj(PerfectMatchings(8)).distribution_by_size("crossings")[::2]
    sage: [factor(c) for c in guess.continued_fraction(rows, "S")]
    [1, q + 1, q^2 + q + 1, (q + 1) * (q^2 + 1)]
"""

from functools import lru_cache
from math import prod
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element, get_coercion_model
from sage.symbolic.function_factory import function
from sage.symbolic.ring import SR
from sympy.core.function import AppliedUndef, Derivative

from .. import guess as core
from .._arithmetic.expressions import Opaque, expression_of
from .._distribution import Distribution, variables_for
from ..guess import equidistributions, transported  # noqa: F401 - they return what they are given
from ..guess._terms import Given, as_list
from ._statistics import Statistic

__all__ = core.__all__


class Formula(core.Formula):
    """The core's ``Formula``, with its equation in the symbolic ring and its terms in their own.

    EXAMPLES::

        sage: from combinat_pmaj.sage import guess
        sage: guess.formulas([catalan_number(n) for n in range(14)])[0]
        Guess (recurrence), confirmed by 10 terms:
          (n + 2)*a(n + 1) = 2*(2*n + 1)*a(n)
          where a(0) = 1
    """

    _ring: Any  # of the given terms

    @property
    def equation(self) -> Any:
        """The equation, in the symbolic ring. A continued fraction has a pair of them.

        EXAMPLES::

            sage: from combinat_pmaj.sage import guess
            sage: guess.formulas([factorial(n) for n in range(12)])[0].equation
            a(n + 1) == (n + 1)*a(n)
        """
        return _symbolic(super().equation)

    @property
    def closed_form(self) -> Any:
        """The generating function in the symbolic ring, or None if none was found.

        EXAMPLES::

            sage: from combinat_pmaj.sage import guess
            sage: guess.formulas([2**n for n in range(12)])[0].closed_form
            -1/(2*z - 1)
        """
        return _symbolic(super().closed_form)

    def terms(self, count: Any) -> list[Any]:
        """Return the first ``count`` terms, in the ring of the given ones or else its fractions.

        EXAMPLES::

            sage: from combinat_pmaj.sage import guess
            sage: guess.formulas([2**n for n in range(12)])[0].terms(21)[-1].factor()
            2^20
        """
        return [_in_ring(term, self._ring) for term in super().terms(count)]

    def __getstate__(self) -> tuple[Any, ...]:
        return *super().__getstate__(), self._ring

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        super().__setstate__(state[:-1])
        self._ring = state[-1]


def formulas(terms: Any, *, spare: int = 5, verbose: bool = False) -> list[Any]:
    """Guess equations as :func:`combinat_pmaj.guess.formulas` does, each as a :class:`Formula`.

    EXAMPLES::

        sage: from combinat_pmaj.sage import guess
        sage: rows = with_pmaj(SetPartitions(14)).distribution_by_size("blocks")
        sage: guess.formulas(rows)[0].closed_form
        e^(q*e^z - q)
    """
    given = as_list(terms, "the terms")
    found, ring = core.formulas(given, spare=spare, verbose=verbose), _ring_of(given)
    for formula in found:
        formula.__class__, vars(formula)["_ring"] = Formula, ring
    return found


def continued_fraction(terms: Any, kind: str = "J") -> Any:
    """Return the core's lists, in the ring of the terms, or in its fractions where they must be.

    EXAMPLES::

        sage: from combinat_pmaj.sage import guess
        sage: guess.continued_fraction([1, 1, 3, 2])
        ([1, -3/2], [2])
    """
    given = as_list(terms, "the terms")
    found, ring = core.continued_fraction(given, kind), _ring_of(given)
    lists = [[_in_ring(c, ring) for c in each] for each in (found if kind == "J" else [found])]
    return tuple(lists) if kind == "J" else lists[0]


def recurrence(terms: Any, *, spare: int = 5, verbose: bool = False) -> list[Any] | None:
    """Return the polynomials of :func:`combinat_pmaj.guess.recurrence`, over ``ZZ``.

    EXAMPLES::

        sage: from combinat_pmaj.sage import guess
        sage: guess.recurrence([catalan_number(n) for n in range(12)])
        [-4*n - 2, n + 2]
    """
    found = core.recurrence(terms, spare=spare, verbose=verbose)
    return found and list(map(_polynomial, found))


def q_recurrence(terms: Any, *, spare: int = 5, verbose: bool = False) -> list[Any] | None:
    """Return the polynomials of :func:`combinat_pmaj.guess.q_recurrence`, over ``ZZ``.

    EXAMPLES::

        sage: from combinat_pmaj.sage import guess
        sage: from sage.combinat.q_analogues import q_factorial
        sage: guess.q_recurrence([q_factorial(n) for n in range(7)])
        [-q*N + 1, q - 1]
    """
    found = core.q_recurrence(terms, spare=spare, verbose=verbose)
    return found and list(map(_polynomial, found))


def algebraic(terms: Any, *, spare: int = 5, verbose: bool = False) -> Any:
    """Return the polynomial of :func:`combinat_pmaj.guess.algebraic`, over ``ZZ``.

    EXAMPLES::

        sage: from combinat_pmaj.sage import guess
        sage: guess.algebraic([catalan_number(n) for n in range(13)])
        z*F^2 - F + 1
    """
    found = core.algebraic(terms, spare=spare, verbose=verbose)
    return found and _polynomial(found)


def combination(terms: Any, basis: Any, *, spare: int = 5, verbose: bool = False) -> Any:
    """Return the polynomials of :func:`combinat_pmaj.guess.combination`, over ``QQ``.

    EXAMPLES::

        sage: from combinat_pmaj.sage import guess
        sage: bell = with_pmaj(SetPartitions(15)).cardinality_by_size()
        sage: guess.combination([n * bell[n] / 2 for n in range(12)], bell)
        {0: 1/2*n}
    """
    found = core.combination(terms, basis, spare=spare, verbose=verbose)
    return found and {ZZ(shift): _polynomial(p) for shift, p in found.items()}


def statistic(
    f: Any, over: Any = None, statistics: Any = None, *, spare: int = 5, verbose: bool = False
) -> Statistic | None:
    """Return the guess of :func:`combinat_pmaj.guess.statistic`, as the plugin's ``Statistic``.

    EXAMPLES::

        sage: from combinat_pmaj.sage import guess
        sage: s = guess.statistic(lambda P: len(P.crossings()), SetPartitions(6))
        sage: s, s([[1, 3], [2, 4]]).parent()
        (Statistic('crossings'), Integer Ring)
    """
    found = core.statistic(f, over, statistics, spare=spare, verbose=verbose)
    return None if found is None else Statistic(found)


def _ring_of(terms: list[Any]) -> Any:
    """Return the common ring of some terms. Those that are not Sage's lie over ``ZZ`` or ``QQ``."""
    others = Given([x for x in terms if not isinstance(x, Element | Distribution)], quotients=True)
    base = ZZ if all(others.ring.parts(x)[1] == 1 for x in others.values) else QQ
    rings = [base[tuple(map(str, others.variables))] if others.variables else base]
    arities = {D._arity() for D in terms if isinstance(D, Distribution)}
    rings += [PolynomialRing(ZZ, variables_for(None, arity)) for arity in arities]
    return get_coercion_model().common_parent(*rings, *[x for x in terms if isinstance(x, Element)])


def _in_ring(x: Any, ring: Any) -> Any:
    """Convert one of the core's rational functions to a ring, or else to its field of fractions."""
    value = _evaluated(expression_of(x), ring)
    return ring(value) if value in ring else ring.fraction_field()(value)


@lru_cache(1000)  # the same powers of the variables come again and again
def _evaluated(x: Any, ring: Any) -> Any:
    """Work out a SymPy expression in Sage, with the variables of a ring for its symbols."""
    if x.is_Rational:
        return QQ((int(x.p), int(x.q)))
    if x.is_symbol:
        return SR.var(str(x)) if ring is SR else ring(str(x))
    parts = [_evaluated(part, ring) for part in x.args]
    return sum(parts) if x.is_Add else prod(parts) if x.is_Mul else parts[0] ** ZZ(parts[1])


def _polynomial(p: Any) -> Any:
    """Convert a ``sympy.Poly`` to Sage's ring with the same coefficients and variables."""
    ring = PolynomialRing(ZZ if p.domain.is_ZZ else QQ, list(map(str, p.gens)))
    return _in_ring(p.as_expr(), ring)


def _symbolic(x: Any) -> Any:
    """Convert a SymPy expression, or a pair of them, to the symbolic ring. None stays None."""
    if x is None or type(x) is tuple:
        return x and tuple(map(_symbolic, x))
    # SymPy would convert a(n) or F(z) by importing sage.all, which passagemath lacks.
    unknowns = {f: Opaque.of(_unknown(f)) for f in x.atoms(AppliedUndef, Derivative)}
    return SR(x.xreplace(unknowns)._sage_())


def _unknown(f: Any) -> Any:
    """Convert an unknown of an equation, such as a(n + 1) or F'(z), to the symbolic ring."""
    if f.is_Derivative:
        return _unknown(f.expr).diff(SR.var("z"), int(f.derivative_count))
    return function(f.name)(_symbolic(*f.args))
