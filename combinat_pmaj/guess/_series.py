"""The coefficients of monomials in z, exp(z), a generating function F and its derivatives."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, repeat
from math import perm
from typing import Any

from .._arithmetic.rings import Ring

Orders = tuple[int, ...]  # those of some derivatives of F, which never rise; 0 is F itself
Monomial = tuple[int, int, Orders]  # (a, b, orders) is z^a exp(bz) times those derivatives


def order_of(monomials: Iterable[Monomial]) -> int:
    """Return that of the highest derivative."""
    return max([0, *[j for _, _, orders in monomials for j in orders]])


@lru_cache(16)
def _binomials(n: int) -> list[int]:
    return list(accumulate(range(n), lambda x, k: x * (n - k) // (k + 1), initial=1))


class Series:
    """F has some ``terms``, and then zeros. If it is exponential, so is each series made from it.

    Then a coefficient is that of z^n / n!, and whole terms give whole coefficients.
    """

    def __init__(self, ring: Ring, terms: Iterable[Any], exponential: bool) -> None:
        self._ring, self.terms, self._exponential = ring, list(terms), exponential
        self._known: dict[tuple[int, Orders], list[Any]] = {}

    def coefficient(self, monomial: Monomial, n: int) -> Any:
        """Return the n-th."""
        a, b, orders = monomial
        if n < a:
            return self._ring.zero
        value = self._product(b, orders, n - a)[n - a]
        return value * perm(n, a) if self._exponential else value

    def append(self, term: Any) -> None:
        """Add the next term, and forget the coefficients that took it for 0."""
        for (_, orders), known in self._known.items():
            if orders:
                del known[max(len(self.terms) - orders[0], 0) :]
        self.terms.append(term)

    def _product(self, b: int, orders: Orders, last: int) -> list[Any]:
        known = self._known.setdefault((b, orders), [])
        while len(known) <= last:
            known.append(self._next(b, orders, len(known)))
        return known

    def _next(self, b: int, orders: Orders, n: int) -> Any:
        ring = self._ring
        if not orders:
            return ring.one * b**n
        if not b and len(orders) == 1:
            k = n + orders[0]
            term = self.terms[k] if k < len(self.terms) else ring.zero
            return term if self._exponential else term * perm(k, orders[0])
        if b:
            left, right = self._product(b, (), n), self._product(0, orders, n)
        else:
            left, right = self._product(0, orders[:-1], n), self._product(0, orders[-1:], n)
        ways = _binomials(n) if self._exponential else repeat(1)
        return ring.tidy([ring.dot(ways, left, right[n::-1])])[0]
