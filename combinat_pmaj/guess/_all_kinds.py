"""The work of ``guess.formulas``: tries each kind of equation, and keeps the confirmed fits.

``_SEARCHES`` has a search for each kind. It takes the terms, ``spare`` and ``verbose``, and returns
a fit or None. ``_confirmed`` then makes a ``Formula`` of a fit, if its equation gives back the
terms.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any

from flint import nmod

from .._arithmetic.rings import Ring
from .._distribution import Distribution
from .._support.checks import number
from .._support.watch import ProgressBars
from . import _polynomials
from ._ansatzes import Algebraic, Differential, QRecurrence, Recurrence, prime_for, reduced
from ._equations import NoFraction, jacobi_fraction, terms_behind
from ._fitting import Found, fit, may_fit, telling_zeros
from ._formula import Formula, Stride
from ._terms import Given, as_list, leading_zeros

Search = Callable[[Given, int, bool], Found[Any] | None]

# An equation with derivatives has an order below _ORDERS, and a degree in F of at most _DEGREE.
_ORDERS, _DEGREE = 7, 3


def _q_recurrence(terms: Given, spare: int, verbose: bool) -> Found[Any] | None:
    """Fit a q-recurrence. Its relation maps (i, k) to the coefficient of q^(kn) a(n + i)."""
    found = fit(QRecurrence(*terms.coefficient_lists()), spare, verbose)
    if found is None:
        return None
    [q], coefficients = terms.variables, dict[Any, Any]()
    for i, p in enumerate(found.relation):
        for (a, k), c in p.terms():
            coefficients[i, k] = coefficients.get((i, k), 0) + c * q**a
    return Found({key: c for key, c in coefficients.items() if c}, found.needed)


class _Residues(Ring):
    """The integers modulo a prime, with the ``inverse`` that ``jacobi_fraction`` needs."""

    def inverse(self, value: Any) -> Any:
        return 1 / value


def _continued_fraction(terms: Given, spare: int, verbose: bool) -> Found[Any] | None:
    """Fit a recurrence to each of the two lists of the Jacobi fraction.

    Where the lists follow no pattern, their exact entries are huge. So they are first computed and
    screened modulo a prime.
    """
    values = _polynomials.AtRandom(terms, []).values
    prime, lists = prime_for(values), list[Any]()
    if terms.values[0] == terms.ring.one:
        with suppress(NoFraction):
            ring = _Residues("the guess", nmod(0, prime))
            lists += jacobi_fraction(ring, [nmod(x, prime) for x in reduced(values, prime)])
    ansatzes = [Recurrence(list(map(int, each)), prime) for each in lists]
    if verbose and not lists:
        print("The terms have no such fraction.")
    if not lists or not all(may_fit(ansatz, spare, verbose) for ansatz in ansatzes):
        return None
    exact = map(terms.like, jacobi_fraction(terms.ring, terms.values))
    of_b, of_lam = (_polynomials.recurrence(each, spare, False) for each in exact)
    if of_b is None or of_lam is None:
        return None
    return Found((of_b.relation, of_lam.relation), terms_behind(of_b.needed, of_lam.needed))


_SEARCHES: dict[str, Search] = {
    "recurrence": _polynomials.recurrence,
    "q_recurrence": _q_recurrence,
    "algebraic": partial(_polynomials.in_series, Algebraic),
    "differential": partial(
        _polynomials.in_series, lambda terms: Differential(terms, False, range(1, _ORDERS), _DEGREE)
    ),
    "exponential": partial(
        _polynomials.in_series, lambda terms: Differential(terms, True, range(_ORDERS), _DEGREE)
    ),
    "continued_fraction": _continued_fraction,
}


def formulas(given: Any, spare: int, verbose: bool) -> list[Formula]:
    """Return a confirmed formula for each kind of equation that has one.

    If every other term is 0, the kinds are still tried on the whole sequence, with two exceptions.
    A q-recurrence is fitted without those zeros, since q^(n/2) is no polynomial in q^n. And if
    nothing fits, the exponential kind and the continued fraction are tried again without them.

    A recurrence and an algebraic equation are also tried without any leading zeros.
    """
    terms = Given(list(map(_with_variables, as_list(given, "the terms"))), quotients=True)
    _polynomials.AtRandom(terms, ["n", "h", "z", "F"])  # refuses variables with these names
    whole, stride = Stride(0, 1), _stride_of(terms.values)
    are_in_q = len(terms.variables) == 1 and terms.are_polynomials
    kinds = [kind for kind in _SEARCHES if kind != "q_recurrence" or are_in_q]

    # Each kind is tried at some strides in turn. One that can start late is tried again past the
    # leading zeros.
    late = [Stride(zeros, 1)] if (zeros := leading_zeros(terms.values)) else []
    strides = {"recurrence": [whole, *late], "q_recurrence": [stride], "algebraic": [whole, *late]}

    def search(kind: str, tried: list[Stride]) -> Formula | None:
        for start, step in tried if terms.values else ():
            if verbose:
                where = ", on every other term" if step > 1 else ", past the zeros" * (start > 0)
                print(f"{kind}{where}:")
            some = terms.like(terms.values[start::step])
            # A final run is no evidence, and the search would only try to hide data to fit it.
            head = some.like(some.values[: _start_of_final_run(some.values) + 2])
            found = _SEARCHES[kind](head, spare, verbose)
            if found and (formula := _confirmed(kind, found, some, Stride(start, step), spare)):
                return formula
        return _ending_constant(kind, terms, spare)

    with ProgressBars(None):
        found = [f for kind in kinds if (f := search(kind, strides.get(kind, [whole])))]
        if not found and stride != whole:
            found = [f for k in ("exponential", "continued_fraction") if (f := search(k, [stride]))]
    if not found and len(terms.values) < spare + 3:
        raise ValueError(
            f"too few terms to find a formula and to confirm it with spare={number(spare)}; "
            f"give at least {number(spare + 3)}, not {number(len(terms.values))}"
        )
    return found


def _with_variables(term: Any) -> Any:
    """Turn a distribution into its Laurent polynomial, and leave any other term as it is.

    The method is called on the base class, so that a distribution of the Sage plugin also gives a
    SymPy expression.
    """
    return Distribution.laurent_polynomial(term) if isinstance(term, Distribution) else term


def _stride_of(values: Sequence[Any]) -> Stride:
    """Return the even or the odd indices if just those have nonzero terms, and otherwise all."""
    starts = [k for k in (0, 1) if any(values[k::2])]
    return Stride(starts[0], 2) if len(starts) == 1 else Stride(0, 1)


def _confirmed(
    kind: str, found: Found[Any], terms: Given, stride: Stride, spare: int
) -> Formula | None:
    """Make a formula of a fit, or return None if the terms do not confirm it.

    The equation must give back all the terms from the initial ones, and at least ``spare``
    conditions must confirm it. A term is such a condition if it is not initial, and was not needed
    to find the equation. For a q-recurrence, each coefficient of a term is a condition.

    Some terms are no evidence, since they may be there for a simpler reason. Those are the zeros,
    and the terms of a final run of equal ones, apart from its first two.
    """
    formula = Formula._of(kind, found.relation, terms.results(), stride)
    equation, values = formula._equation_in(terms.ring), terms.values
    initial, run = equation.initial(values), _start_of_final_run(values)
    telling = [x for x in values[max(initial, found.needed) : run + 2] if x]
    conditions = sum(map(len, telling)) if kind == "q_recurrence" else len(telling)
    if conditions < spare or initial > len(values):
        return None
    again = equation.continued(values[:initial], len(values))
    if any(terms.ring.tidy([x + y * -1 for x, y in zip(again, values)])):
        return None
    formula._initial, formula._confirmed = initial, len(telling)
    return formula


def _start_of_final_run(values: Sequence[Any]) -> int:
    """Return the index from which all the values of a ring are equal."""
    return max([0, *[n + 1 for n, (a, b) in enumerate(pairwise(values)) if a + b * -1]])


def _ending_constant(kind: str, given: Given, spare: int) -> Formula | None:
    """Return the statement that the terms stay constant, as a recurrence or a rational series.

    They must end in a run of equal terms that is longer, by ``spare``, than any before it.
    """
    run = _start_of_final_run(given.values)
    if kind not in ("recurrence", "algebraic") or len(given.values) - run < max(spare, 1):
        return None
    terms = given.results()
    # In the end a(n) is 0, or else a(n) - a(n - 1) is. So F, or (1 - z) F, is a polynomial.
    factor = [1, -1] if terms[-1] else [1]
    rest = [a - b for a, b in zip(terms, [0, *terms])] if terms[-1] else terms
    if not (confirmed := telling_zeros([[x] for x in rest], spare)):
        return None
    relation: dict[Any, Any] = {(i, 0): c for i, c in enumerate(factor[::-1])}
    if kind == "algebraic":
        relation = {(k, 0, ()): -x for k, x in enumerate(rest) if x}
        relation |= {(k, 0, (0,)): c for k, c in enumerate(factor)}
    formula = Formula._of(kind, relation, terms, Stride(0, 1))
    formula._initial = run + len(factor) - 1 if kind == "recurrence" else 0
    formula._confirmed = confirmed
    return formula
