"""The relations that can be guessed, each as a linear system for every form."""

import random
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, cycle, islice
from math import lcm, prod
from operator import ge
from typing import Any

from flint import fmpz_poly, nmod_poly
from sympy import QQ, ZZ, Poly, Symbol, prevprime

from ._fitting import Ansatz, Form
from ._linear import Rows

Number = int | Fraction
MOST_BACK = 6  # how far before n a combination looks in its basis
_FIRST_FEW = 5  # so many terms, from the first that is not 0, need not follow a recurrence


def prime_for(numbers: Iterable[Number]) -> int:
    """Return a large prime that divides no denominator."""
    prime, denominators = 2**62 - 57, {x.denominator for x in numbers}
    while not all(d % prime for d in denominators):
        prime = int(prevprime(prime))
    return prime


def reduced(numbers: Iterable[Number], prime: int) -> list[int]:
    """Return the residues of some fractions."""
    return [x.numerator * pow(x.denominator, -1, prime) % prime for x in numbers]


def whole(row: Sequence[Number]) -> list[int]:
    """Return its least multiple that has no fractions."""
    scale = lcm(*[x.denominator for x in row])
    return [x.numerator * (scale // x.denominator) for x in row]


def _times_powers(
    entries: Sequence[int], n: int, degree: int, prime: int | None = None
) -> list[int]:
    """Return each entry times each of 1, n, ..., n^degree."""
    powers = [pow(n, k, prime) for k in range(degree + 1)]
    return [x * power for x in entries for power in powers]


def _pieces(vector: Sequence[Any], size: int) -> list[Sequence[Any]]:
    return [vector[k : k + size] for k in range(0, len(vector), size)]


def _predicts(
    leading: Callable[[int], bool], terms: Sequence[Any], order: int, p: list[Any]
) -> bool:
    """Tell whether a recurrence gives each term past the first few from those before it.

    Where its leading coefficient is 0 it gives none, and so may hide a failure. That is no excuse
    after a term 0, which a true recurrence can pass in no other way, unless all its coefficients
    ``p`` vanish together.
    """
    start = next((n for n, term in enumerate(terms) if term), 0) + _FIRST_FEW
    silent = [n for n in range(start, len(terms) - order) if not leading(n)]
    return all(not all(terms[n : n + order]) and any(f(n) for f in p) for n in silent)


class Recurrence(Ansatz[dict[tuple[int, int], int]]):
    """The sum of p_i(n) a(n + i) is 0. A fit has the coefficient of n^k a(n + i), by (i, k)."""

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
    """a(n) is the sum of p_j(n) b(n + j)."""

    names = "back", "ahead", "degree"
    has_target = True

    def __init__(self, terms: Sequence[Number], basis: Sequence[Number]) -> None:
        self.length = len(terms)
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
    """The sum of p_i(q, q^n) a(n + i) is 0. A term is the list of its coefficients, from q^0 up."""

    names = "order", "degree in N", "degree in q"
    most_unknowns = 128  # a few terms have thousands of coefficients

    def __init__(self, terms: Sequence[Sequence[Number]], q: Symbol) -> None:
        self._terms, self._q, self.length = terms, q, len(terms)
        self.prime = prime_for(x for term in terms for x in term)
        self._residues = [nmod_poly(reduced(term, self.prime), self.prime) for term in terms]
        self._generator = random.Random(0)
        self._samples: list[tuple[int, list[int]]] = []  # values of q, with those of the terms

    def unknowns(self, form: Form) -> int:
        return prod(k + 1 for k in form)

    def _lengths(self, form: Form) -> list[int]:
        order, in_n, in_q = form
        windows = (self._terms[n : n + order + 1] for n in range(len(self._terms) - order))
        return [max(1, *map(len, each)) + in_q + in_n * n for n, each in enumerate(windows)]

    def equations(self, form: Form) -> int:
        """With too few values of n, the powers of N could give each a relation of its own."""
        lengths = self._lengths(form)
        return sum(lengths) if len(lengths) > form[1] + 1 else 0

    def held_back(self, form: Form, rows: Rows, spare: int) -> int:
        """The coefficients of one term may all say the same, so a whole term must be predicted."""
        return spare and max(spare, sum(map(any, rows[-self._lengths(form)[-1] :])))

    def terms_read(self, form: Form, equations: int) -> int:
        return form[0] + 1 + bisect_left(list(accumulate(self._lengths(form))), equations)

    def is_spoilt(self, form: Form, other: Form) -> bool:
        """Higher degrees keep each solution that the last term refutes."""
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
        """Each equation is for one n, at a random value of q of its own.

        The last term gets more, or else a multiple of a recurrence could hide that it is wrong.
        """
        (order, in_n, in_q), prime, rows = form, self.prime, []
        indices = len(self._terms) - order
        last = [indices - 1] * ((in_n + 1) * (in_q + 1))
        for k, n in enumerate([*islice(cycle(range(indices)), count + indices), *last]):
            q, values = self._sample(k)
            row = _times_powers(values[n : n + order + 1], pow(q, n, prime), in_n, prime)
            rows.append(_times_powers([x % prime for x in row], q, in_q, prime))
        return rows

    def _sample(self, index: int) -> tuple[int, list[int]]:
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
