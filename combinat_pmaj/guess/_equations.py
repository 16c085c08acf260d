"""Continues a sequence by an equation that has been guessed for it.

An equation *leaves a term open* if it does not determine that term from the earlier ones. The
*initial terms* run up to the last open one, and the equation gives all the rest. The terms and the
coefficients of the equation are values of one ring, which needs a method ``inverse`` wherever a
term is solved for.

In reading order:

- ``Series`` gives the coefficients of *monomials*: products of a power of z, a power of exp(z), and
  derivatives of the generating function F.
- ``Equation`` is the base of ``Recursive``, for recurrences, of ``Functional``, for equations in F,
  and of ``Jacobi``, for continued fractions.
- ``jacobi_fraction`` and ``stieltjes_fraction`` expand a series as a continued fraction, and
  ``motzkin_series`` turns a Jacobi fraction back into its series.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, islice, repeat, zip_longest
from math import comb, perm
from operator import length_hint
from typing import Any

from .._arithmetic.rings import Ring
from .._support import costs
from .._support.watch import watched

Orders = tuple[int, ...]  # the orders of some derivatives of F, highest first; 0 is F itself
Monomial = tuple[int, int, Orders]  # (a, b, orders) is z^a exp(bz) times those derivatives


def order_of(monomials: Iterable[Monomial]) -> int:
    """Return the order of the highest derivative of F in some monomials, or 0 if there is none."""
    return max([0, *[j for _, _, orders in monomials for j in orders]])


@lru_cache(16)
def _binomials(n: int) -> list[int]:
    return list(accumulate(range(n), lambda x, k: x * (n - k) // (k + 1), initial=1))


class Series:
    """A generating function F, which computes and caches the coefficients of monomials in it.

    F has the given ``terms``, and then zeros. If it is ``exponential``, every coefficient here is
    that of z^n / n!, so that integer terms give integer coefficients.
    """

    def __init__(self, ring: Ring, terms: Iterable[Any], exponential: bool) -> None:
        self._ring, self.terms, self._exponential = ring, list(terms), exponential
        self._known: dict[tuple[int, Orders], list[Any]] = {}

    def coefficient(self, monomial: Monomial, n: int) -> Any:
        """Return the n-th coefficient of a monomial."""
        a, b, orders = monomial
        if n < a:
            return self._ring.zero
        value = self._product(b, orders, n - a)[n - a]
        return value * perm(n, a) if self._exponential else value

    def append(self, term: Any) -> None:
        """Add the next term, and forget the cached coefficients that took it to be 0."""
        for (_, orders), known in self._known.items():
            if orders:
                del known[max(len(self.terms) - orders[0], 0) :]
        self.terms.append(term)

    def _product(self, b: int, orders: Orders, last: int) -> list[Any]:
        """Return the coefficients of exp(bz) times some derivatives, at least up to ``last``."""
        known = self._known.setdefault((b, orders), [])
        while len(known) <= last:
            known.append(self._next(b, orders, len(known)))
        return known

    def _next(self, b: int, orders: Orders, n: int) -> Any:
        """Compute the n-th coefficient of exp(bz) times some derivatives."""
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


class Equation:
    """An equation, seen as a rule that continues a sequence."""

    def initial(self, terms: Sequence[Any]) -> int:
        """Return how many of the ``terms`` are initial: those up to the last one left open."""
        raise NotImplementedError

    def continued(self, terms: Sequence[Any], count: int) -> list[Any]:
        """Return the first ``count`` terms. ``terms`` must include the initial ones."""
        raise NotImplementedError


class LeftOpen(ValueError):
    """Raised where an equation does not determine the term at ``index``."""

    def __init__(self, index: int) -> None:
        super().__init__(f"the equation leaves the term of index {index} open")
        self.index = index


class Recursive(Equation):
    """A recurrence: the sum of c N^k a(n + i) is 0, over the ``coefficients`` {(i, k): c}.

    N is q^n if ``q`` is given, and otherwise n.
    """

    def __init__(self, ring: Any, coefficients: Mapping[Any, Any], q: Any = None) -> None:
        self._ring, self._coefficients, self._q = ring, coefficients, q
        self._order: int = max(i for i, _ in coefficients)

    def _factors(self, n: int) -> list[Any]:
        """Return the factors of a(n), ..., a(n + order) in the recurrence at n."""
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
    """Return the x with leading x + rest = 0. It is the term at ``index``, which may be open."""
    if not leading:
        raise LeftOpen(index)
    return ring.tidy([ring.times(rest, ring.inverse(leading * -1))])[0]


class Functional(Equation):
    """An equation for the generating function F: a linear combination of monomials is 0.

    For some *shift* s, the term a(n) first shows in the coefficient of z^(n + s) of that
    combination. From some n on it shows there linearly, so that it can be solved for. Its factor
    comes from the partial derivatives of the equation with respect to F, F', F'' and so on.
    """

    def __init__(self, ring: Any, coefficients: Mapping[Monomial, Any], exponential: bool) -> None:
        self._ring, self._coefficients, self._exponential = ring, coefficients, exponential
        # The entry j is the partial derivative with respect to the j-th derivative of F.
        self._partials: list[dict[Monomial, Any]] = [{} for _ in range(order_of(coefficients) + 1)]
        for (a, b, orders), c in coefficients.items():
            for j, times in Counter(orders).items():
                k = orders.index(j)
                self._partials[j][a, b, orders[:k] + orders[k + 1 :]] = c * times

    def _at(self, series: Series, coefficients: Mapping[Monomial, Any], n: int) -> Any:
        """Return the n-th coefficient of a linear combination of monomials."""
        ring = self._ring
        terms = (ring.times(c, series.coefficient(m, n)) for m, c in coefficients.items())
        return ring.tidy([ring.sum(terms)])[0]

    def _leading(self, series: Series, most: int) -> tuple[int, list[Any]]:
        """Return the shift, and the coefficient of z^(shift + j) in the j-th partial derivative.

        The j-th derivative of F has a(n) at z^(n - j). So the shift is the least for which one of
        those coefficients is not 0. The search stops at the shift ``most``.
        """
        for shift in range(1 - len(self._partials), most + 1):
            leading = [self._at(series, p, shift + j) for j, p in enumerate(self._partials)]
            if any(leading):
                break
        return shift, leading

    def _factor(self, shift: int, leading: list[Any], n: int) -> Any:
        """Return the factor of a(n) in the coefficient n + shift of the equation."""
        return self._ring.sum(
            x * (comb(n + shift, shift + j) if self._exponential else perm(n, j))
            for j, x in enumerate(leading)
            if x and j <= n
        )

    def holds(self, terms: Sequence[Any]) -> bool:
        """Tell whether the equation holds in every coefficient that the terms determine.

        With a positive shift, there are more such coefficients than terms.
        """
        series = Series(self._ring, terms, self._exponential)
        shift, _ = self._leading(series, len(terms))
        indices = watched(range(len(terms) + shift), "equations")
        return shift < len(terms) and not any(
            self._at(series, self._coefficients, n) for n in indices
        )

    def initial(self, terms: Sequence[Any]) -> int:
        shift, leading = self._leading(Series(self._ring, terms, self._exponential), len(terms))
        # A term is open if it may show twice in one product, so that the equation is not linear in
        # it, or if its factor is 0.
        twice = [shift + sum(js[:2]) - a for a, _, js in self._coefficients if len(js) > 1]
        silent = [n for n in range(len(terms)) if not self._factor(shift, leading, n)]
        return max([-1, *twice, *silent]) + 1

    def continued(self, terms: Sequence[Any], count: int) -> list[Any]:
        series = Series(self._ring, terms, self._exponential)
        shift, leading = self._leading(series, count + max(a for a, _, _ in self._coefficients))
        for n in watched(range(len(terms), count), "terms"):
            # The series still has 0 in place of a(n), so this is the part without a(n).
            rest = self._at(series, self._coefficients, n + shift)
            series.append(_solved(self._ring, self._factor(shift, leading, n), rest, n))
        return series.terms[:count]


class Jacobi(Equation):
    """A Jacobi continued fraction whose lists b and lam each satisfy a recurrence.

    The terms a(1), a(2), a(3), ... determine b(0), lam(0), b(1), ... in turn.
    """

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
    """Return how many terms determine ``of_b`` entries of b and ``of_lam`` entries of lam."""
    return max(2 * of_b, 2 * of_lam + 1)


class NoFraction(ValueError):
    """Raised where a series has no continued fraction of the kind that was asked for."""


def stieltjes_fraction(ring: Any, series: Sequence[Any]) -> list[Any]:
    """Return the list c of the Stieltjes fraction of a series that starts with 1.

    With z^2 in place of z, that is a Jacobi fraction with b = 0 and lam = c.
    """
    return jacobi_fraction(ring, [x for term in series for x in (term, ring.zero)][:-1], "c")[1]


def jacobi_fraction(
    ring: Any, series: Sequence[Any], name: str = "lam"
) -> tuple[list[Any], list[Any]]:
    """Return the lists b and lam of the Jacobi fraction of a series that starts with 1.

    They go as far as the terms determine them. ``name`` is what an error message calls lam.

    The method is Stieltjes' table of Motzkin paths. An up move weighs 1, a level move at the height
    k weighs b[k], and a down move to the height k weighs lam[k]. At the level k, ``ending[m]`` is
    the total weight of the paths of k + m moves that end at the height k, and ``below`` is that
    list for the level before. Such a path comes from below, from the same height, or from above.
    Solving for the last of the three gives b[k], lam[k] and the next level.
    """
    ending, below = list(series), [ring.zero] * len(series)
    b: list[Any] = []
    lam: list[Any] = []
    for _ in watched(range(len(ending) // 2), "levels"):
        last = ending[-1]
        cost = costs.jacobi_levels(len(ending), length_hint(last), ring.height(last))
        cost.check("the continued fraction", at_least=True)
        b += ring.tidy([ending[1] + below[1] * -1])
        others = (below[m] + ring.times(b[-1], ending[m - 1]) for m in range(2, len(ending)))
        above = ring.tidy([x + other * -1 for x, other in zip(ending[2:], others)])
        if not above:
            break
        lam.append(above[0])
        if not any(above):
            break
        if not above[0]:
            raise NoFraction(
                f"the fraction breaks down at level {len(b) - 1}: {name}[{len(b) - 1}] would be 0, "
                "yet the later terms do not follow from the levels so far"
            )
        inverse = ring.inverse(above[0])
        below, ending = ending, ring.tidy([ring.times(weight, inverse) for weight in above])
    return b, lam


def motzkin_series(ring: Any, b: Sequence[Any], lam: Sequence[Any], count: int) -> list[Any]:
    """Return the first ``count`` terms of the Jacobi fraction with the lists b and lam.

    Each term is a sum over weighted Motzkin paths (Flajolet, 1980).
    """
    found, ending = [], [ring.one]  # the weights of the paths so far, by their last height
    for left in watched(range(count - 2, -2, -1), "terms"):
        found.append(ending[0])
        up = [ring.zero, *ending]
        level, down = map(ring.times, b, ending), map(ring.times, lam, ending[1:])
        # A path that is higher than the number of moves left cannot return to 0.
        moves = islice(zip_longest(up, level, down, fillvalue=ring.zero), left + 1)
        ending = ring.tidy(list(map(ring.sum, moves)))
    return found
