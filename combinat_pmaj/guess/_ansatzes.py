"""The kinds of relation that can be guessed, each as a linear system for every form.

``_fitting.py`` defines an ansatz and its forms, and explains the methods of ``Ansatz``. The terms
here are numbers, or for a q-recurrence lists of numbers.

``Recurrence``, ``Combination`` and ``QRecurrence`` relate nearby terms of a sequence. ``Algebraic``
and ``Differential`` are equations for its generating function F. Their common base is ``InSeries``.
"""

import random
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, combinations_with_replacement, cycle, islice
from math import comb, inf, lcm, perm, prod
from operator import ge
from typing import Any

from flint import fmpz_mpoly_ctx, fmpz_poly, nmod_poly
from sympy import QQ, ZZ, Poly, Symbol, prevprime

from .._arithmetic.rings import Numbers
from .._support.fraction import Fraction
from ._equations import Functional, Monomial, Orders, Series, order_of
from ._fitting import Ansatz, Form, Rows
from ._terms import Number, leading_zeros

MOST_BACK = 6  # how far before n a combination looks in its basis
# The leading coefficient of a recurrence may vanish freely until this many places after the first
# nonzero term.
_FIRST_FEW = 5


def prime_for(numbers: Iterable[Number]) -> int:
    """Return a large prime that divides none of the denominators of some numbers."""
    prime, denominators = 2**62 - 57, {x.denominator for x in numbers}
    while not all(d % prime for d in denominators):
        prime = int(prevprime(prime))
    return prime


def reduced(numbers: Iterable[Number], prime: int) -> list[int]:
    """Return the residues of some fractions modulo a prime."""
    return [x.numerator * pow(x.denominator, -1, prime) % prime for x in numbers]


def whole(row: Sequence[Number]) -> list[int]:
    """Multiply a row of fractions by their least common denominator."""
    scale = lcm(*[x.denominator for x in row])
    return [x.numerator * (scale // x.denominator) for x in row]


def _times_powers(
    entries: Sequence[int], n: int, degree: int, prime: int | None = None
) -> list[int]:
    """Return each entry times each of 1, n, ..., n^degree. A ``prime`` reduces the powers."""
    powers = [pow(n, k, prime) for k in range(degree + 1)]
    return [x * power for x in entries for power in powers]


def _pieces(vector: Sequence[Any], size: int) -> list[Sequence[Any]]:
    return [vector[k : k + size] for k in range(0, len(vector), size)]


def _predicts(
    leading: Callable[[int], bool], terms: Sequence[Any], order: int, p: list[Any]
) -> bool:
    """Tell whether a recurrence really determines the terms past the first few.

    ``p`` has its coefficients as functions of n, and ``leading`` is the last of them. Where that is
    0, the recurrence says nothing about a(n + order), and so could hide a wrong term. This is
    allowed only just after a term 0, which a true recurrence may have no other way to pass. Even
    there, the coefficients must not all vanish together.
    """
    start = leading_zeros(terms) + _FIRST_FEW
    silent = [n for n in range(start, len(terms) - order) if not leading(n)]
    return all(not all(terms[n : n + order]) and any(f(n) for f in p) for n in silent)


class Recurrence(Ansatz[dict[tuple[int, int], int]]):
    """The ansatz that the sum of p_i(n) a(n + i) is 0, for polynomials p_0, ..., p_order.

    A fit is a dict that maps (i, k) to the coefficient of n^k a(n + i).
    """

    names = "order", "degree"

    def __init__(self, terms: Sequence[Number], prime: int | None = None) -> None:
        self._terms, self.prime, self.length = terms, prime or prime_for(terms), len(terms)
        self._residues = reduced(terms, self.prime)

    def unknowns(self, form: Form) -> int:
        return prod(k + 1 for k in form)

    def equations(self, form: Form) -> int:
        return len(self._terms) - form[0]

    def rows(self, form: Form) -> Iterator[list[int]]:
        order, degree = form
        for n in range(self.equations(form)):
            yield _times_powers(whole(self._terms[n : n + order + 1]), n, degree)

    def residues(self, form: Form, count: int) -> Rows:
        order, degree = form
        a = self._residues
        return [_times_powers(a[n : n + order + 1], n, degree, self.prime) for n in range(count)]

    def of_last_shift(self, form: Form) -> range:
        order, degree = form
        return range(order * (degree + 1), self.unknowns(form)) if order else range(0)

    def fit(self, form: Form, vector: list[int]) -> dict[tuple[int, int], int] | None:
        order, degree = form
        p = [fmpz_poly(piece) for piece in _pieces(vector, degree + 1)]
        found = {divmod(place, degree + 1): x for place, x in enumerate(vector) if x}
        return found if p[-1] and _predicts(p[-1], self._terms, order, p) else None


class Combination(Ansatz[dict[int, Poly]]):
    """The ansatz that a(n) is the sum of p_j(n) b(n + j), for a given sequence b, the basis.

    The shift j runs from -back to ahead. A fit maps each j to its polynomial p_j, unless that is 0.
    """

    names = "back", "ahead", "degree"
    has_target = True

    def __init__(self, terms: Sequence[Number], basis: Sequence[Number]) -> None:
        self.length = len(terms)
        # The basis is padded with zeros, which stand for b(n) at negative n.
        self._exact = terms, [*[0] * MOST_BACK, *basis]
        self.prime = prime_for([*terms, *basis])
        self._residues = [reduced(each, self.prime) for each in self._exact]

    def unknowns(self, form: Form) -> int:
        back, ahead, degree = form
        return (back + ahead + 1) * (degree + 1)

    def equations(self, form: Form) -> int:
        (back, ahead, _), (a, b) = form, self._exact
        return min(len(a), len(b) - MOST_BACK - ahead) if back <= MOST_BACK else 0

    def _row(self, a: Sequence[Number], b: Sequence[Number], form: Form, n: int) -> list[int]:
        back, ahead, degree = form
        *entries, target = whole([*b[MOST_BACK + n - back : MOST_BACK + n + ahead + 1], a[n]])
        return [*_times_powers(entries, n, degree), -target]

    def rows(self, form: Form) -> Iterator[list[int]]:
        return (self._row(*self._exact, form, n) for n in range(self.equations(form)))

    def residues(self, form: Form, count: int) -> Rows:
        a, b = self._residues
        return [self._row(a, b, form, n) for n in range(count)]

    def of_last_shift(self, form: Form) -> range:
        _, ahead, degree = form
        return range(self.unknowns(form) - degree - 1, self.unknowns(form)) if ahead else range(0)

    def fit(self, form: Form, vector: list[int]) -> dict[int, Poly]:
        back, _, degree = form
        pieces = _pieces([QQ(x, vector[-1]) for x in vector[:-1]], degree + 1)
        polynomials = [Poly(piece[::-1], Symbol("n"), domain=QQ) for piece in pieces]
        return {j: p for j, p in enumerate(polynomials, -back) if p}


class QRecurrence(Ansatz[list[Poly]]):
    """The ansatz that the sum of p_i(q, N) a(n + i) is 0, where N is q^n.

    A term is a polynomial in q, given as the list of its coefficients from q^0 up. There is an
    equation for each n and each power of q. A fit is the list of the polynomials p_i.
    """

    names = "order", "degree in N", "degree in q"
    most_unknowns = 128  # even a few terms can give thousands of equations

    def __init__(self, terms: Sequence[Sequence[Number]], q: Symbol) -> None:
        self._terms, self._q, self.length = terms, q, len(terms)
        self.prime = prime_for(x for term in terms for x in term)
        self._residues = [nmod_poly(reduced(term, self.prime), self.prime) for term in terms]
        self._generator = random.Random(0)
        self._samples: list[tuple[int, list[int]]] = []  # each is q, and the terms at that q

    def unknowns(self, form: Form) -> int:
        return prod(k + 1 for k in form)

    def _lengths(self, form: Form) -> list[int]:
        """Return the number of equations for each n, which is the number of powers of q."""
        order, in_n, in_q = form
        windows = (self._terms[n : n + order + 1] for n in range(len(self._terms) - order))
        return [max(1, *map(len, each)) + in_q + in_n * n for n, each in enumerate(windows)]

    def equations(self, form: Form) -> int:
        """Return the number of equations, or 0 if the terms give too few values of n.

        With no more values of n than powers of N, each n could get a relation of its own.
        """
        lengths = self._lengths(form)
        return sum(lengths) if len(lengths) > form[1] + 1 else 0

    def held_back(self, form: Form, rows: Rows, spare: int) -> int:
        """Hold back all the equations of the last n, unless ``spare`` is 0.

        The coefficients of one term may all say the same, so a whole term must be predicted.
        """
        return spare and max(spare, sum(map(any, rows[-self._lengths(form)[-1] :])))

    def terms_read(self, form: Form, equations: int) -> int:
        return form[0] + 1 + bisect_left(list(accumulate(self._lengths(form))), equations)

    def is_spoilt(self, form: Form, other: Form) -> bool:
        """Tell whether ``form`` has the order of ``other``, and degrees that are no lower.

        It then still has each solution that the last term has refuted.
        """
        return form[0] == other[0] and all(map(ge, form, other))

    def rows(self, form: Form) -> Iterator[list[int]]:
        order, in_n, in_q = form
        for n, length in enumerate(self._lengths(form)):
            shifts = [b * n + a for b in range(in_n + 1) for a in range(in_q + 1)]
            window = self._terms[n : n + order + 1]
            for k in range(length):
                yield whole(
                    [t[k - s] if 0 <= k - s < len(t) else 0 for t in window for s in shifts]
                )

    def residues(self, form: Form, count: int) -> Rows:
        """Return equations that each take one n, at a random value of q of its own.

        The last n gets more of them. Otherwise a multiple of a recurrence could hide that the last
        term is wrong.
        """
        (order, in_n, in_q), prime, rows = form, self.prime, []
        indices = len(self._terms) - order
        last = [indices - 1] * ((in_n + 1) * (in_q + 1))
        telling = range(max(leading_zeros(self._terms) - order, 0), indices)  # not just 0 = 0
        for k, n in enumerate([*islice(cycle(telling), count + indices), *last]):
            q, values = self._sample(k)
            row = _times_powers(values[n : n + order + 1], pow(q, n, prime), in_n, prime)
            rows.append(_times_powers([x % prime for x in row], q, in_q, prime))
        return rows

    def _sample(self, index: int) -> tuple[int, list[int]]:
        """Return a random q and the terms at it. ``index`` is at most the number drawn so far."""
        if index == len(self._samples):
            q = self._generator.randrange(self.prime)
            self._samples.append((q, [int(term(q)) for term in self._residues]))
        return self._samples[index]

    def of_last_shift(self, form: Form) -> range:
        unknowns = self.unknowns(form)
        return range(unknowns - unknowns // (form[0] + 1), unknowns) if form[0] else range(0)

    def fit(self, form: Form, vector: list[int]) -> list[Poly] | None:
        order, in_n, in_q = form
        q, N = self._q, Symbol("N")
        powers = [(a, b) for b in range(in_n + 1) for a in range(in_q + 1)]
        p = [
            Poly.from_dict(dict(zip(powers, piece)), q, N, domain=ZZ)
            for piece in _pieces(vector, len(powers))
        ]
        at = [lambda n, f=f: f.as_expr().subs(N, q**n).expand() != 0 for f in p]
        return p if p[-1] and _predicts(at[-1], self._terms, order, at) else None


class InSeries(Ansatz[dict[Monomial, int]]):
    """The ansatz that a linear combination of monomials in z, exp(z), F, F', ... is 0.

    F is the generating function of the terms, ordinary or ``exponential``. Each power of z gives an
    equation. A subclass chooses the monomials, which are written as in ``_equations.py``. A fit
    maps each monomial to its coefficient.
    """

    def __init__(self, terms: Sequence[Number], exponential: bool = False) -> None:
        self.exponential, self.prime = exponential, (prime := prime_for(terms))
        self._ring = Numbers("the guess", Fraction(0))
        self._series = Series(self._ring, map(self._ring.of, terms), exponential)
        self.length, self._leading_zeros = len(terms), leading_zeros(terms)
        factorials = accumulate(range(1, len(terms)), lambda x, k: x * k % prime, initial=1)
        self._scales = [pow(x, -1, prime) if exponential else 1 for x in factorials]
        self._residues = [x * y for x, y in zip(reduced(terms, prime), self._scales)]
        self._product = cache(self._find_product)
        self._column = cache(self._find_column)

    def monomials(self, form: Form) -> list[Monomial]:
        """Return the monomial of each unknown, with the highest derivatives and powers last."""
        raise NotImplementedError

    def rows(self, form: Form) -> Iterator[list[int]]:
        monomials = self.monomials(form)
        for n in range(self.equations(form)):
            yield list(map(int, whole([self._series.coefficient(m, n) for m in monomials])))

    def _find_product(self, b: int, orders: Orders) -> nmod_poly:
        """Return exp(bz) times some derivatives of F, as an ordinary series modulo the prime."""
        if not orders:
            powers = [pow(b, n, self.prime) * x for n, x in enumerate(self._scales)]
            return nmod_poly(powers, self.prime)
        if not b and len(orders) == 1:
            terms = [perm(n, orders[0]) * x for n, x in enumerate(self._residues)]
            return nmod_poly(terms[orders[0] :], self.prime)
        return self._product(b, orders[:-1]).mul_low(self._product(0, orders[-1:]), self.length)

    def _find_column(self, b: int, orders: Orders) -> list[int]:
        """Return the coefficients of ``_find_product``, with zeros before and after them.

        With this padding, to multiply by a power of z is to take a slice.
        """
        found = list(map(int, self._product(b, orders).coeffs()))
        return [*[0] * self.length, *found, *[0] * (self.length - len(found))]

    def residues(self, form: Form, count: int) -> Rows:
        """Return the first equations and the last ones, equally many from each end.

        The last ones notice a wrong last term. If F starts with z^k, then F^d is missing from the
        first k d equations. Those cannot rule it out, so the screen takes as many more.
        """
        monomials, equations = self.monomials(form), self.equations(form)
        missing = self._leading_zeros * max(len(orders) for _, _, orders in monomials)
        count = min(count + 2 * missing, equations)
        start, stop, half = self.length, self.length + equations, count // 2
        columns = [(self._column(b, orders), a) for a, b, orders in monomials]
        ends = [
            x[start - a : start + count - half - a] + x[stop - half - a : stop - a]
            for x, a in columns
        ]
        return list(zip(*ends))

    def fit(self, form: Form, vector: list[int]) -> dict[Monomial, int] | None:
        """Return the equation with these coefficients, unless it factors or fails on a term.

        A multiple of an equation can hide the last terms from the linear system. So can an equation
        whose partial derivatives start at a high power of z. ``Functional.holds`` checks the
        further coefficients in which those terms show.
        """
        found = {m: x for m, x in zip(self.monomials(form), vector) if x}
        equation = Functional(self._ring, found, self.exponential)
        return found if _is_irreducible(found) and equation.holds(self._series.terms) else None


def _is_irreducible(coefficients: dict[Monomial, int]) -> bool:
    """Tell whether an equation is irreducible, as a polynomial in z, exp(z), F, F', ...."""
    orders = range(order_of(coefficients) + 1)
    terms = {(a, b, *map(js.count, orders)): c for (a, b, js), c in coefficients.items()}
    polynomial = fmpz_mpoly_ctx.get(("x", 2 + len(orders)), "lex").from_dict(terms)
    return [times for _, times in polynomial.factor()[1]] == [1]


class Algebraic(InSeries):
    """The ansatz that a polynomial in z and F vanishes.

    The degree in F is at least 1, so the first entry of a form is that degree less 1.
    """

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
    """The ansatz that a polynomial in z, F and the derivatives of F vanishes.

    If F is exponential, the polynomial may have exp(z) too. The order of the equation lies in
    ``orders``, and its total degree in F and the derivatives is at most ``degree``.

    A form has the five entries of ``names``, with the order and the degree counted from their least
    values. Its monomials have that degree in F and the derivatives, or fall short of it by at most
    "lower degrees". So 0 lower degrees give a homogeneous equation.
    """

    names = "order", "degree in F", "lower degrees", "degree in z", "degree in exp(z)"
    most_unknowns = 128  # with five entries, there are very many forms

    def __init__(
        self, terms: Sequence[Number], exponential: bool, orders: range, degree: int
    ) -> None:
        super().__init__(terms, exponential)
        self._least = orders.start
        # The largest value of each entry of a form.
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
        """Choose the first solution that has at least the least order that was asked for.

        If F is algebraic, the solutions may include its algebraic equation beside the derivative of
        that equation.
        """
        orders = [order_of(m for m, x in zip(self.monomials(form), v) if x) for v in vectors]
        return [v for v, order in zip(vectors, orders) if order >= self._least][:1]

    def is_spoilt(self, form: Form, other: Form) -> bool:
        return all(k >= m for k, m in zip(form, other))


@cache
def _products(order: int, least: int, degree: int) -> list[Orders]:
    """Return the products of ``least`` to ``degree`` derivatives of F, up to the given order."""
    falling = range(order, -1, -1)
    return sorted(
        js for d in range(least, degree + 1) for js in combinations_with_replacement(falling, d)
    )
