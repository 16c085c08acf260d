"""An equation as a way to continue a sequence: which terms it leaves open, and what the rest are.

Its coefficients and the terms are values of one ring.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import comb, perm
from typing import Any

from .._support.watch import watched
from ._fraction import jacobi_fraction, motzkin_series
from ._series import Monomial, Series, order_of


class Equation:
    """The base of the kinds."""

    def initial(self, terms: Sequence[Any]) -> int:
        """Return the number of terms up to the last one that it leaves open."""
        raise NotImplementedError

    def continued(self, terms: Sequence[Any], count: int) -> list[Any]:
        """Return so many terms, given the initial ones or more."""
        raise NotImplementedError


class LeftOpen(ValueError):
    """An equation does not determine a term."""

    def __init__(self, index: int) -> None:
        super().__init__(f"the equation leaves the term of index {index} open")
        self.index = index


class Recursive(Equation):
    """The sum of c N^k a(n + i) is 0, over the coefficients {(i, k): c}. N is n, or else q^n."""

    def __init__(self, ring: Any, coefficients: Mapping[Any, Any], q: Any = None) -> None:
        self._ring, self._coefficients, self._q = ring, coefficients, q
        self._order: int = max(i for i, _ in coefficients)

    def _factors(self, n: int) -> list[Any]:
        ring, N = self._ring, n if self._q is None else self._q**n
        found = [ring.zero] * (self._order + 1)
        for (i, k), c in self._coefficients.items():
            found[i] = found[i] + c * N**k
        return found

    def initial(self, terms: Sequence[Any]) -> int:
        silent = [n for n in range(len(terms) - self._order) if not self._factors(n)[-1]]
        return self._order + max(silent, default=-1) + 1

    def continued(self, terms: Sequence[Any], count: int) -> list[Any]:
        ring, found = self._ring, list(terms)
        for index in watched(range(len(found), count), "terms"):
            *factors, leading = self._factors(index - self._order)
            rest = ring.sum(map(ring.times, factors, found[index - self._order :]))
            found.append(_solved(ring, leading, rest, index))
        return found[:count]


def _solved(ring: Any, leading: Any, rest: Any, index: int) -> Any:
    """Return the x with leading x + rest = 0."""
    if not leading:
        raise LeftOpen(index)
    return ring.tidy([ring.times(rest, ring.inverse(leading * -1))])[0]


class Functional(Equation):
    """A sum of monomials in z, exp(z), the generating function F and its derivatives is 0.

    For some *shift* s, the term a(n) first shows in the coefficient n + s of that sum. From some n
    on it shows there linearly. Its factor comes from the partial derivatives of the equation.
    """

    def __init__(self, ring: Any, coefficients: Mapping[Monomial, Any], exponential: bool) -> None:
        self._ring, self._coefficients, self._exponential = ring, coefficients, exponential
        self._partials: list[dict[Monomial, Any]] = [{} for _ in range(order_of(coefficients) + 1)]
        for (a, b, orders), c in coefficients.items():
            for j, times in Counter(orders).items():
                k = orders.index(j)
                self._partials[j][a, b, orders[:k] + orders[k + 1 :]] = c * times

    def _at(self, series: Series, coefficients: Mapping[Monomial, Any], n: int) -> Any:
        ring = self._ring
        terms = (ring.times(c, series.coefficient(m, n)) for m, c in coefficients.items())
        return ring.tidy([ring.sum(terms)])[0]

    def _leading(self, series: Series, most: int) -> tuple[int, list[Any]]:
        """Return the shift, or ``most`` if that is less, and the partial derivatives there."""
        for shift in range(1 - len(self._partials), most + 1):
            leading = [self._at(series, p, shift + j) for j, p in enumerate(self._partials)]
            if any(leading):
                break
        return shift, leading

    def _factor(self, shift: int, leading: list[Any], n: int) -> Any:
        return self._ring.sum(
            x * (comb(n + shift, shift + j) if self._exponential else perm(n, j))
            for j, x in enumerate(leading)
            if x and j <= n
        )

    def holds(self, terms: Sequence[Any]) -> bool:
        """Check every coefficient that the terms determine, which may be more than they are."""
        series = Series(self._ring, terms, self._exponential)
        shift, _ = self._leading(series, len(terms))
        indices = watched(range(len(terms) + shift), "equations")
        return shift < len(terms) and not any(
            self._at(series, self._coefficients, n) for n in indices
        )

    def initial(self, terms: Sequence[Any]) -> int:
        shift, leading = self._leading(Series(self._ring, terms, self._exponential), len(terms))
        twice = [shift + sum(js[:2]) - a for a, _, js in self._coefficients if len(js) > 1]
        silent = [n for n in range(len(terms)) if not self._factor(shift, leading, n)]
        return max([-1, *twice, *silent]) + 1

    def continued(self, terms: Sequence[Any], count: int) -> list[Any]:
        series = Series(self._ring, terms, self._exponential)
        shift, leading = self._leading(series, count + max(a for a, _, _ in self._coefficients))
        for n in watched(range(len(terms), count), "terms"):
            rest = self._at(series, self._coefficients, n + shift)
            series.append(_solved(self._ring, self._factor(shift, leading, n), rest, n))
        return series.terms[:count]


class Jacobi(Equation):
    """Each list of Jacobi's fraction has a recurrence. The terms give b(0), lam(0), b(1), ...."""

    def __init__(self, ring: Any, of_b: Recursive, of_lam: Recursive) -> None:
        self._ring, self._recurrences = ring, (of_b, of_lam)

    def initial(self, terms: Sequence[Any]) -> int:
        lists = jacobi_fraction(self._ring, terms)
        return terms_behind(*[r.initial(x) for r, x in zip(self._recurrences, lists)])

    def continued(self, terms: Sequence[Any], count: int) -> list[Any]:
        lists = []
        for k, known in enumerate(jacobi_fraction(self._ring, terms[: self.initial(terms)])):
            try:
                lists.append(self._recurrences[k].continued(known, max(count - k, 0) // 2))
            except LeftOpen as error:
                raise LeftOpen(2 * error.index + 1 + k) from None
        return motzkin_series(self._ring, lists[0], lists[1], count)


def terms_behind(of_b: int, of_lam: int) -> int:
    """Return the number of terms that give so many entries of the two lists."""
    return max(2 * of_b, 2 * of_lam + 1)
