"""Fits recurrences, and equations for a generating function, to terms that may be polynomials.

The ansatzes fit only numbers. So each variable is first replaced by a random number, and the fit of
those values shows which monomials the relation has. Their coefficients are then solved for as
polynomials, and checked on all the true terms. ``AtRandom`` does both steps.
"""

import random
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any

from sympy import ZZ, Add, Poly, Symbol

from .._support import costs
from .._support.watch import watched
from ._ansatzes import Algebraic, InSeries, Recurrence, prime_for, reduced
from ._equations import Series, order_of
from ._fitting import Found, fit, pivots
from ._terms import Given


class AtRandom:
    """Some terms, with their ``values`` at a random point. The seed is fixed.

    ``ours`` has the names of the symbols that the answer will use. Terms with a variable of such a
    name are refused.
    """

    def __init__(self, terms: Given, ours: Sequence[str]) -> None:
        if clash := [x for x in terms.variables if str(x) in ours]:
            raise ValueError(
                f"the terms have the variable {clash[0]}, which the answer needs; rename it"
            )
        # Each variable becomes about one machine word, so a term takes as many words as its degree.
        count = len(terms.values)
        costs.powers(10 * count**2, 64 * terms.degree, 10 * count).check("the search for a fit")
        generator, self._terms = random.Random(0), terms
        self._point = [generator.randrange(2**40, 2**41) for _ in terms.variables]
        self.values = [terms.at(value, self._point) for value in terms.values]

    def lifted(self, found: Found[Any], rows: Iterable[list[Any]]) -> Found[Any] | None:
        """Turn a fit of the ``values`` into a fit of the true terms, or return None.

        The monomials stay the same. ``rows`` has the equations for the true terms, with a column
        for each monomial of ``found``.
        """
        if not self._terms.variables:
            return found
        vector = self._solution(list(rows))
        if vector is None:
            return None
        return found._replace(relation={m: c for m, c in zip(found.relation, vector) if c})

    def _solution(self, rows: list[list[Any]]) -> list[Any] | None:
        """Return coprime polynomials over the integers that solve all the rows, or None."""
        ring, values = self._terms.ring, [[self._terms.at(x, self._point) for x in r] for r in rows]
        prime = prime_for(x for row in values for x in row)
        # Only the rows that are independent at the random point are solved. All are checked below.
        left = [rows[k] for k in pivots([reduced(column, prime) for column in zip(*values)], prime)]
        solved: list[list[Any]] = []  # Gauss-Jordan elimination, up to the first free column

        def cleared(row: list[Any]) -> list[Any]:
            return ring.tidy([x + ring.times(row[len(solved)], y) for x, y in zip(row, unit)])

        while left := sorted(left, key=lambda row: not row[len(solved)]):
            if not left[0][len(solved)]:
                break
            inverse = ring.inverse(left[0][len(solved)] * -1)
            unit = ring.tidy([ring.times(x, inverse) for x in left[0]])
            left, solved = list(map(cleared, left[1:])), [*map(cleared, solved), unit]
        if len(solved) == len(rows[0]):
            return None
        # The first free unknown is set to 1, and the later ones to 0. Each pivot was scaled to -1,
        # so the other unknowns can be read from the free column.
        vector = [*[row[len(solved)] for row in solved], ring.one]
        scale = reduce(lambda a, b: a * b / a.gcd(b), [ring.parts(x)[1] for x in vector])
        vector = ring.tidy([x * scale for x in vector])
        sums = (ring.sum(map(ring.times, row, vector)) for row in watched(rows, "equations"))
        return None if any(sums) else list(map(ring.result, vector))


def recurrence(terms: Given, spare: int, verbose: bool) -> Found[dict[Any, Any]] | None:
    """Fit a recurrence. Its relation maps (i, k) to the coefficient of n^k a(n + i)."""
    numbers, a = AtRandom(terms, ["n"]), terms.values
    found = fit(Recurrence(numbers.values), spare, verbose)
    if found is None:
        return None
    indices = range(len(a) - max(found.relation)[0])
    return numbers.lifted(found, ([a[n + i] * n**k for i, k in found.relation] for n in indices))


def in_series(
    ansatz_for: Callable[[Any], InSeries], terms: Given, spare: int, verbose: bool
) -> Found[dict[Any, Any]] | None:
    """Fit an equation for the generating function. Its relation maps monomials to coefficients.

    ``ansatz_for`` makes the ansatz from a list of numbers.
    """
    numbers = AtRandom(terms, ["z", "F"])
    ansatz = ansatz_for(numbers.values)
    found = fit(ansatz, spare, verbose)
    if found is None:
        return None
    series, monomials = Series(terms.ring, terms.values, ansatz.exponential), found.relation
    indices = range(len(terms.values) - order_of(monomials))
    return numbers.lifted(found, ([series.coefficient(m, n) for m in monomials] for n in indices))


def recurrence_polynomials(terms: Given, spare: int, verbose: bool) -> list[Poly] | None:
    """Fit a recurrence, and return its coefficients as polynomials in n and the variables."""
    if (found := recurrence(terms, spare, verbose)) is None:
        return None
    n, sums = Symbol("n"), [0] * (max(found.relation)[0] + 1)
    for (i, k), coefficient in found.relation.items():
        sums[i] += coefficient * n**k
    return [Poly(p, n, *terms.variables, domain=ZZ) for p in sums]


def algebraic_polynomial(terms: Given, spare: int, verbose: bool) -> Poly | None:
    """Fit an algebraic equation, and return it as a polynomial in z, F and the variables."""
    if (found := in_series(Algebraic, terms, spare, verbose)) is None:
        return None
    z, F = Symbol("z"), Symbol("F")
    total = Add(*[c * z**a * F ** len(orders) for (a, _, orders), c in found.relation.items()])
    return Poly(total, z, F, *terms.variables, domain=ZZ)
