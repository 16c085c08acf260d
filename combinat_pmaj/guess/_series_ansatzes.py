"""The equations for a generating function F, each as a linear system for every form."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, combinations_with_replacement
from math import comb, inf, perm

from flint import fmpz_mpoly_ctx, nmod_poly

from .._arithmetic.rings import Numbers
from .._support.fraction import Fraction
from ._ansatzes import Number, prime_for, reduced, whole
from ._equations import Functional
from ._fitting import Ansatz, Form
from ._linear import Rows
from ._series import Monomial, Orders, Series, order_of


class InSeries(Ansatz[dict[Monomial, int]]):
    """A sum of monomials is 0. Each of its coefficients is an equation."""

    def __init__(self, terms: Sequence[Number], exponential: bool = False) -> None:
        self.exponential, self.prime = exponential, (prime := prime_for(terms))
        self._ring = Numbers("the guess", Fraction(0))
        self._series = Series(self._ring, map(self._ring.of, terms), exponential)
        self.length = len(terms)
        factorials = accumulate(range(1, len(terms)), lambda x, k: x * k % prime, initial=1)
        self._scales = [pow(x, -1, prime) if exponential else 1 for x in factorials]
        self._residues = [x * y for x, y in zip(reduced(terms, prime), self._scales)]
        self._product = cache(self._find_product)
        self._column = cache(self._find_column)

    def monomials(self, form: Form) -> list[Monomial]:
        """Return one for each unknown, with the highest derivatives and powers last."""
        raise NotImplementedError

    def rows(self, form: Form) -> Iterator[list[int]]:
        monomials = self.monomials(form)
        for n in range(self.equations(form)):
            yield list(map(int, whole([self._series.coefficient(m, n) for m in monomials])))

    def _find_product(self, b: int, orders: Orders) -> nmod_poly:
        """Return it modulo the prime, as an ordinary series."""
        if not orders:
            powers = [pow(b, n, self.prime) * x for n, x in enumerate(self._scales)]
            return nmod_poly(powers, self.prime)
        if not b and len(orders) == 1:
            terms = [perm(n, orders[0]) * x for n, x in enumerate(self._residues)]
            return nmod_poly(terms[orders[0] :], self.prime)
        return self._product(b, orders[:-1]).mul_low(self._product(0, orders[-1:]), self.length)

    def _find_column(self, b: int, orders: Orders) -> list[int]:
        """Its coefficients stand between zeros, so that a power of z is a slice."""
        found = list(map(int, self._product(b, orders).coeffs()))
        return [*[0] * self.length, *found, *[0] * (self.length - len(found))]

    def residues(self, form: Form, count: int) -> Rows:
        """Half are the last equations, which see a wrong last term, and no leading zeros."""
        start, stop, half = self.length, self.length + self.equations(form), count // 2
        columns = [(self._column(b, orders), a) for a, b, orders in self.monomials(form)]
        ends = [
            x[start - a : start + count - half - a] + x[stop - half - a : stop - a]
            for x, a in columns
        ]
        return list(zip(*ends))

    def fit(self, form: Form, vector: list[int]) -> dict[Monomial, int] | None:
        """A multiple of an equation hides the last terms, and so does a small derivative."""
        found = {m: x for m, x in zip(self.monomials(form), vector) if x}
        equation = Functional(self._ring, found, self.exponential)
        return found if _is_irreducible(found) and equation.holds(self._series.terms) else None


def _is_irreducible(coefficients: dict[Monomial, int]) -> bool:
    orders = range(order_of(coefficients) + 1)
    terms = {(a, b, *map(js.count, orders)): c for (a, b, js), c in coefficients.items()}
    polynomial = fmpz_mpoly_ctx.get(("x", 2 + len(orders)), "lex").from_dict(terms)
    return [times for _, times in polynomial.factor()[1]] == [1]


class Algebraic(InSeries):
    """A polynomial in z and F vanishes. The degree in F is at least 1."""

    names = "degree in F", "degree in z"

    def shown(self, form: Form) -> Form:
        return form[0] + 1, form[1]

    def unknowns(self, form: Form) -> int:
        return (form[0] + 2) * (form[1] + 1)

    def equations(self, form: Form) -> int:
        return self.length

    def monomials(self, form: Form) -> list[Monomial]:
        return [(a, 0, (0,) * i) for i in range(form[0] + 2) for a in range(form[1] + 1)]


class Differential(InSeries):
    """A polynomial in z, F and its derivatives vanishes. If F is exponential, exp(z) is there too.

    Its monomials have the highest degree in F and its derivatives, or one of so many lower ones.
    """

    names = "order", "degree in F", "lower degrees", "degree in z", "degree in exp(z)"
    most_unknowns = 128  # the forms are many

    def __init__(
        self, terms: Sequence[Number], exponential: bool, orders: range, degree: int
    ) -> None:
        super().__init__(terms, exponential)
        self._least = orders.start
        self._most = len(orders) - 1, degree - 1, degree, inf, 8 * exponential

    def shown(self, form: Form) -> Form:
        return form[0] + self._least, form[1] + 1, *form[2:]

    def unknowns(self, form: Form) -> int:
        order, degree, lower, in_z, in_exp = self.shown(form)
        products = comb(order + 1 + degree, degree) - comb(
            order + max(degree - lower, 0), order + 1
        )
        return products * (in_z + 1) * (in_exp + 1)

    def equations(self, form: Form) -> int:
        is_allowed = form[2] <= form[1] + 1 and all(k <= m for k, m in zip(form, self._most))
        return self.length - form[0] - self._least if is_allowed else 0

    def monomials(self, form: Form) -> list[Monomial]:
        order, degree, lower, in_z, in_exp = self.shown(form)
        products = _products(order, degree - lower, degree)
        return [(a, b, js) for js in products for b in range(in_exp + 1) for a in range(in_z + 1)]

    def preferred(self, form: Form, vectors: list[list[int]]) -> list[list[int]]:
        """Beside an algebraic equation, a form has its derivative."""
        orders = [order_of(m for m, x in zip(self.monomials(form), v) if x) for v in vectors]
        return [v for v, order in zip(vectors, orders) if order >= self._least][:1]

    def is_spoilt(self, form: Form, other: Form) -> bool:
        return all(k >= m for k, m in zip(form, other))


@cache
def _products(order: int, least: int, degree: int) -> list[Orders]:
    falling = range(order, -1, -1)
    return sorted(
        js for d in range(least, degree + 1) for js in combinations_with_replacement(falling, d)
    )
