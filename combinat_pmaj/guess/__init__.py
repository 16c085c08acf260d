"""From terms to a conjectured formula, and from values to a conjecture about statistics.

**A fit is a guess, not a proof.** It holds on the terms that were given, and nothing here shows
that it holds on the next. The lists are indexed from 0. Their terms are the integers and
fractions of Python, NumPy, SymPy, FLINT or Sage, and all the arithmetic is exact. Where a function
accepts polynomials as terms, they may come from any of these libraries. A ``Distribution`` of one
statistic stands for its polynomial in q. A row of a triangle also stands for a polynomial: it lists
the coefficients from q^0 up.

A fit solves linear equations for unknown coefficients. It holds back ``spare`` of the equations,
which must then come out right too. With ``verbose`` it prints the orders and degrees that the terms
can test. A small fit is found at once. Where there is none, the work grows as the fourth power of
the number of terms.

>>> from combinat_pmaj import guess
>>> catalan = SetPartitions(12).subset(crossings=0).cardinality_by_size()
>>> guess.formulas(catalan)[0].equation
Eq((n + 2)*a(n + 1), 2*(2*n + 1)*a(n))
"""

# This file has the public functions. It loads SymPy and FLINT, so the package imports it only when
# it is asked for. The other files, in reading order:
#
#   _terms.py        converts the user's terms to values of one ring
#   _fitting.py      finds the smallest linear relation that some terms support
#   _ansatzes.py     sets up the linear systems for each kind of relation
#   _polynomials.py  extends the fits from numbers to terms that are polynomials
#   _equations.py    continues a sequence by an equation, and expands continued fractions
#   _all_kinds.py    tries every kind of equation, for formulas()
#   _formula.py      has the class Formula, which formulas() returns
#   _writing.py      prints a Formula, and seeks its closed form
#   _searches.py     searches among statistics, where the files above work on sequences

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from .._statistics.statistic import Statistic, resolve
from .._support.checks import flag, function, natural, quote
from . import _all_kinds, _ansatzes, _fitting, _polynomials, _searches, _terms
from ._equations import jacobi_fraction, stieltjes_fraction
from ._formula import Formula

__all__ = [
    "Formula",
    "algebraic",
    "combination",
    "continued_fraction",
    "equidistributions",
    "formulas",
    "q_recurrence",
    "recurrence",
    "statistic",
    "transported",
]


def formulas(terms: Iterable[Any], *, spare: int = 5, verbose: bool = False) -> list[Formula]:
    """Guess equations for a sequence or a triangle, and return the simplest of each kind that fits.

    ======================  ===========================================================
    kind                    the equation
    ======================  ===========================================================
    ``recurrence``          is linear in the terms a(n), with polynomials in n
    ``q_recurrence``        is linear with polynomials in q^n, if q is the one variable
    ``algebraic``           is a polynomial in z and the ordinary generating function F
    ``differential``        also has derivatives of F, and need not be linear
    ``exponential``         also has exp(z), and F is the exponential series
    ``continued_fraction``  is a recurrence for each list of :func:`continued_fraction`
    ======================  ===========================================================

    >>> from combinat_pmaj import guess
    >>> guess.formulas(SetPartitions(14).distribution_by_size("singletons"))[0].closed_form
    exp(q*z - z + exp(z) - 1)
    >>> guess.formulas([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43])
    []

    Each :class:`Formula` gives back all the terms from its initial ones, and at least ``spare``
    conditions confirm it. There is no need to remove leading zeros, or zeros at every other index.
    A final run of equal terms confirms only that the terms stay constant. A
    distribution stands for its ``laurent_polynomial()``, and the terms may be quotients of
    polynomials. An equation with derivatives has at most the order 6, the degree 3 in F, the
    degree 8 in exp(z) and 128 unknowns.
    """
    return _all_kinds.formulas(terms, *_options(spare, verbose))


def recurrence(terms: Iterable[Any], *, spare: int = 5, verbose: bool = False) -> list[Any] | None:
    """Guess polynomials ``[p_0, ..., p_r]`` in n, with the sum of p_i(n) a(n + i) equal to 0.

    They are ``sympy.Poly`` objects with coprime integer coefficients. The fit with the fewest
    unknown coefficients is returned. It must hold for ``spare`` more values of n than it
    has unknowns; if none does, the result is None. The terms may be polynomials, whose
    variables then come after n in each p_i.

    >>> from combinat_pmaj import guess
    >>> guess.recurrence(PartialMatchings(14).cardinality_by_size())
    [Poly(-n - 1, n, domain='ZZ'), Poly(-1, n, domain='ZZ'), Poly(1, n, domain='ZZ')]
    >>> print(guess.recurrence(SetPartitions(30).cardinality_by_size()))
    None
    """
    return _polynomials.recurrence_polynomials(_terms.Given(terms), *_options(spare, verbose))


def q_recurrence(
    terms: Iterable[Any], *, spare: int = 5, verbose: bool = False
) -> list[Any] | None:
    """Guess ``[p_0, ..., p_r]``, with the sum of p_i(q, q^n) a(n + i) equal to 0, or return None.

    The terms are polynomials in one variable q, and the p_i are ``sympy.Poly`` objects in q and N,
    where N stands for q^n. Each power of q gives an equation, and all the equations that involve
    the last term are held back. At most 128 unknowns are tried.

    >>> from combinat_pmaj import guess
    >>> def nested(m):
    ...     return PartitionsMinMax(2 * m, range(1, m + 1), range(m + 1, 2 * m + 1))
    ...
    >>> factorials = [nested(m).generating_function() for m in range(7)]
    >>> [p.as_expr() for p in guess.q_recurrence(factorials)]
    [-N*q + 1, q - 1]
    """
    ansatz = _ansatzes.QRecurrence(*_terms.Given(terms).coefficient_lists())
    found = _fitting.fit(ansatz, *_options(spare, verbose))
    return None if found is None else found.relation


def algebraic(terms: Iterable[Any], *, spare: int = 5, verbose: bool = False) -> Any:
    """Guess a ``sympy.Poly`` in z and F that vanishes at the series F(z) of the terms, or None.

    The polynomial has the least degree in F. If that degree is 1, F is a rational function. The
    terms may be polynomials, whose variables then come after z and F.

    >>> from combinat_pmaj import guess
    >>> guess.algebraic(SetPartitions(12).subset(crossings=0).cardinality_by_size()).as_expr()
    F**2*z - F + 1
    >>> guess.algebraic(SetPartitions(12).subset(crossings=0).distribution_by_size("blocks"))
    Poly(z*F**2 + z*F*q - z*F - F + 1, z, F, q, domain='ZZ')
    """
    return _polynomials.algebraic_polynomial(_terms.Given(terms), *_options(spare, verbose))


def combination(
    terms: Iterable[Any], basis: Iterable[Any], *, spare: int = 5, verbose: bool = False
) -> dict[int, Any] | None:
    """Guess ``{j: p_j}``, with a(n) equal to the sum of p_j(n) basis[n + j].

    The p_j are ``sympy.Poly`` objects in n. A shift j may be as low as -6, and before its start
    the basis counts as 0. A term is checked only if the basis reaches far enough, so give a
    basis that is a few terms longer. The result is None unless the fit holds on ``spare``
    more terms than it has unknowns.

    >>> from combinat_pmaj import guess
    >>> singletons = [D.mean() * sum(D.values())
    ...               for D in SetPartitions(15).distribution_by_size("singletons")]
    >>> guess.combination(singletons, SetPartitions(20).cardinality_by_size())
    {-1: Poly(n, n, domain='QQ')}
    """
    a, b = _terms.rationals(terms, "the terms"), _terms.rationals(basis, "the basis")
    found = _fitting.fit(_ansatzes.Combination(a, b), *_options(spare, verbose))
    return None if found is None else found.relation


def continued_fraction(terms: Iterable[Any], kind: str = "J") -> Any:
    """Return the lists ``(b, lam)`` of the Jacobi fraction, as far as the terms determine them.

    The sum of a(n) z^n is then 1 / (1 - b[0] z - lam[0] z^2 / (1 - b[1] z - ...)). The terms
    are numbers or polynomials, of which the first is 1, and the results are SymPy expressions.
    A fraction that ends has 0 as its last ``lam``. Where no fraction fits, the ``ValueError``
    names the level. Any pattern that you see in the lists is a guess.

    With ``kind="S"``, return the one list c of the Stieltjes fraction
    1 / (1 - c[0] z / (1 - c[1] z / ...)).

    >>> from combinat_pmaj import guess
    >>> guess.continued_fraction(SetPartitions(7).cardinality_by_size())
    ([1, 2, 3, 4], [1, 2, 3])
    >>> guess.continued_fraction(PerfectMatchings(6).distribution_by_size("crossings")[::2], "S")
    [1, q + 1, q**2 + q + 1]
    """
    if kind not in ("J", "S"):
        raise ValueError(f"kind must be 'J' or 'S', not {quote(kind)}")
    read = _terms.Given(terms)
    ring, series = read.ring, read.values
    if series and series[0] != 1:
        raise ValueError(
            f"the first term must be 1, not {quote(ring.result(series[0]))}; the fraction breaks "
            "down at level 0, unless you divide all the terms by the first"
        )
    if kind == "S":
        return list(map(ring.result, stieltjes_fraction(ring, series)))
    return tuple(list(map(ring.result, each)) for each in jacobi_fraction(ring, series))


def equidistributions(over: Any, statistics: Iterable[Any] | None = None) -> list[list[Any]]:
    """Return the groups of two or more statistics that are equidistributed on every parent.

    ``over`` is one parent or several, and ``statistics`` is by default all the named statistics.
    The result is evidence from those parents, and no proof.

    >>> from combinat_pmaj import guess
    >>> guess.equidistributions(minmax_classes(7), ["pmaj", "blocks", "crossings", "nestings"])
    [['pmaj', 'crossings', 'nestings']]
    """
    return _searches.equidistributions(_searches.Over(over), statistics)


def transported(
    f: Callable[[Any], Any], over: Any, statistics: Iterable[Any] | None = None
) -> list[tuple[Any, Any]]:
    """Return the pairs of statistics (s, t) with t(f(P)) = s(P) for each element P.

    The arguments are as in :func:`equidistributions`. This too is evidence, and no proof.

    >>> from combinat_pmaj import guess
    >>> guess.transported(SetPartition.foata, SetPartitions(7), ["pmaj", "crossings", "blocks"])
    [('pmaj', 'crossings'), ('blocks', 'blocks')]
    """
    return _searches.transported(function(f, "f"), _searches.Over(over), statistics)


def statistic(
    f: Callable[[Any], Any] | Mapping[Any, Any],
    over: Any = None,
    statistics: Iterable[Any] | None = None,
    *,
    spare: int = 5,
    verbose: bool = False,
) -> Statistic | None:
    """Guess a :class:`~combinat_pmaj.Statistic` that equals a function, and is quick to count.

    The result is a constant plus an integer combination of a few of the ``statistics``, which are
    by default all the named ones. In place of ``f`` and ``over``, you may give a dict from
    partitions to values. The result is None unless a combination fits all the values, and there
    are at least ``spare`` more values than it has unknowns. A fit is no proof.

    >>> from combinat_pmaj import guess
    >>> guess.statistic(lambda P: len(P.crossings()) + 2 * len(P.nestings()), SetPartitions(7))
    Statistic('crossings + 2*nestings')
    """
    options, given = _options(spare, verbose), _searches.given_statistics(statistics)
    if not isinstance(f, Mapping):
        parents = _searches.Over(over)
        parts = list(map(parents.statistic, given))
        return _searches.statistic(_searches.values_of(function(f, "f"), parents), parts, *options)
    if over is not None:
        raise TypeError("a dict of values takes no over; give the statistics by keyword")
    return _searches.statistic(_searches.read_values(f), list(map(resolve, given)), *options)


def _options(spare: Any, verbose: Any) -> tuple[int, bool]:
    return natural(spare, "spare"), flag(verbose, "verbose")
