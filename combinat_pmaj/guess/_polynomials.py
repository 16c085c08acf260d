"""Recurrences and algebraic equations whose terms are polynomials.

With a random number for each variable, the search for numbers shows which monomials the relation
has. Their coefficients are then solved for as polynomials, and checked on all the true terms.
"""

import random
from collections.abc import Sequence
from functools import reduce
from typing import Any

from sympy import ZZ, Poly, Symbol

from .._support import costs
from .._support.watch import watched
from ._ansatzes import Algebraic, Recurrence, prime_for, product, reduced
from ._fitting import fit
from ._linear import pivots
from ._terms import Terms


class _AtRandom:
    """Some terms, and their ``values`` at a random point."""

    def __init__(self, terms: Terms, ours: Sequence[str]) -> None:
        if clash := [x for x in terms.variables if str(x) in ours]:
            raise ValueError(
                f"the terms have the variable {clash[0]}, which the answer needs; rename it"
            )
        costs.specialised(len(terms.values), terms.degree).check("the search for a fit")
        generator, self._terms = random.Random(0), terms
        self._point = [generator.randrange(2**40, 2**41) for _ in terms.variables]
        self.values = [terms.at(value, self._point) for value in terms.values]

    def solution(self, rows: list[list[Any]]) -> list[Any] | None:
        """Return coprime polynomials over the integers that solve all the rows, if any do."""
        ring, values = self._terms.ring, [[self._terms.at(x, self._point) for x in r] for r in rows]
        prime = prime_for(x for row in values for x in row)
        left = [rows[k] for k in pivots([reduced(column, prime) for column in zip(*values)], prime)]
        solved: list[list[Any]] = []  # by Gauss and Jordan, up to the first free column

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
        vector = [*[row[len(solved)] for row in solved], ring.one]
        scale = reduce(lambda a, b: a * b / a.gcd(b), [ring.parts(x)[1] for x in vector])
        vector = ring.tidy([x * scale for x in vector])
        sums = (ring.sum(map(ring.times, row, vector)) for row in watched(rows, "equations"))
        return None if any(sums) else list(map(ring.result, vector))


def recurrence(terms: Terms, spare: int, verbose: bool) -> list[Poly] | None:
    """Return the coefficients of a recurrence, as polynomials in n and the variables."""
    numbers = _AtRandom(terms, ["n"])
    found = fit(Recurrence(numbers.values), spare, verbose)
    if found is None or not terms.variables:
        return found
    a, monomials = terms.values, sorted((i, *k) for i, p in enumerate(found) for k in p.as_dict())
    indices = range(len(a) - len(found) + 1)
    vector = numbers.solution([[a[n + i] * n**k for i, k in monomials] for n in indices])
    if vector is None:
        return None
    n, sums = Symbol("n"), [0] * len(found)
    for (i, k), coefficient in zip(monomials, vector):
        sums[i] += coefficient * n**k
    return [Poly(p, n, *terms.variables, domain=ZZ) for p in sums]


def algebraic(terms: Terms, spare: int, verbose: bool) -> Poly | None:
    """Return an equation, as a polynomial in z, F and the variables."""
    numbers = _AtRandom(terms, ["z", "F"])
    found = fit(Algebraic(numbers.values), spare, verbose)
    if found is None or not terms.variables:
        return found
    a, zero, monomials = terms.values, terms.ring.zero, sorted(m[::-1] for m in found.monoms())
    powers = [[terms.ring.one, *[zero] * (len(a) - 1)], a]
    while len(powers) <= monomials[-1][0]:
        powers.append(terms.ring.tidy(product(powers[-1], a)))
    rows = [[powers[i][n - k] if n >= k else zero for i, k in monomials] for n in range(len(a))]
    vector = numbers.solution(rows)
    if vector is None:
        return None
    z, F = found.gens
    total = sum(x * F**i * z**k for (i, k), x in zip(monomials, vector))
    return Poly(total, z, F, *terms.variables, domain=ZZ)
