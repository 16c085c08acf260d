"""The relations that can be guessed, each as a linear system for every form."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import lcm, prod
from operator import ge, mul
from typing import Any

from flint import nmod_poly
from sympy import QQ, ZZ, Poly, Symbol, prevprime

from .._support.watch import watched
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


def _whole(row: Sequence[Number]) -> list[int]:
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


class Recurrence(Ansatz[list[Poly]]):
    """The sum of p_i(n) a(n + i) is 0."""

    names = "order", "degree"

    def __init__(self, terms: Sequence[Number]) -> None:
        self._terms, self.prime = terms, prime_for(terms)
        self._residues = reduced(terms, self.prime)

    def unknowns(self, form: Form) -> int:
        return prod(k + 1 for k in form)

    def equations(self, form: Form) -> int:
        return len(self._terms) - form[0]

    def rows(self, form: Form) -> Iterator[list[int]]:
        order, degree = form
        for n in range(self.equations(form)):
            yield _times_powers(_whole(self._terms[n : n + order + 1]), n, degree)

    def residues(self, form: Form, count: int) -> Rows:
        order, degree = form
        a = self._residues
        return [_times_powers(a[n : n + order + 1], n, degree, self.prime) for n in range(count)]

    def of_last_shift(self, form: Form) -> range:
        order, degree = form
        return range(order * (degree + 1), self.unknowns(form)) if order else range(0)

    def fit(self, form: Form, vector: list[int]) -> list[Poly] | None:
        p = [Poly(piece[::-1], Symbol("n"), domain=ZZ) for piece in _pieces(vector, form[1] + 1)]
        return p if p[-1] and _predicts(p[-1], self._terms, form[0], p) else None


class Combination(Ansatz[dict[int, Poly]]):
    """a(n) is the sum of p_j(n) b(n + j)."""

    names = "back", "ahead", "degree"
    has_target = True

    def __init__(self, terms: Sequence[Number], basis: Sequence[Number]) -> None:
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
        *entries, target = _whole([*b[MOST_BACK + n - back : MOST_BACK + n + ahead + 1], a[n]])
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


def product(a: Sequence[Any], b: Sequence[Any]) -> list[Any]:
    """Multiply two series of one length."""
    return [sum(map(mul, a, b[n::-1])) for n in watched(range(len(a)), "terms")]


class Algebraic(Ansatz[Poly]):
    """A polynomial in z and F vanishes at the series F(z). The degree in F is at least 1."""

    names = "degree in F", "degree in z"

    def __init__(self, terms: Sequence[Number]) -> None:
        self._terms, self.prime = terms, prime_for(terms)
        one = [int(n == 0) for n in range(len(terms))]
        self._exact: list[Sequence[Number]] = [one, terms]  # the powers of F so far
        self._residues = [one, reduced(terms, self.prime)]  # the others go only as far as needed

    def shown(self, form: Form) -> Form:
        return form[0] + 1, form[1]

    def unknowns(self, form: Form) -> int:
        return (form[0] + 2) * (form[1] + 1)

    def equations(self, form: Form) -> int:
        return len(self._terms)

    def _row(self, powers: Sequence[Sequence[Any]], form: Form, n: int) -> list[Any]:
        shifts = range(n, n - form[1] - 1, -1)
        return [power[m] if m >= 0 else 0 for power in powers[: form[0] + 2] for m in shifts]

    def rows(self, form: Form) -> Iterator[list[int]]:
        while len(self._exact) < form[0] + 2:
            self._exact.append(product(self._exact[-1], self._terms))
        return (_whole(self._row(self._exact, form, n)) for n in range(len(self._terms)))

    def residues(self, form: Form, count: int) -> Rows:
        powers = self._residues
        powers += [[] for _ in range(len(powers), form[0] + 2)]
        for lower, power in pairwise(powers[1 : form[0] + 2]):
            missing = range(len(power), count)
            power += [sum(map(mul, lower, powers[1][n::-1])) % self.prime for n in missing]
        return [self._row(powers, form, n) for n in range(count)]

    def fit(self, form: Form, vector: list[int]) -> Poly | None:
        """A multiple of an equation hides the last terms, and so does a small derivative."""
        pieces = _pieces(vector, form[1] + 1)
        terms = {(k, i): x for i, piece in enumerate(pieces) for k, x in enumerate(piece) if x}
        equation = Poly.from_dict(terms, Symbol("z"), Symbol("F"), domain=ZZ)
        if [times for _, times in equation.factor_list()[1]] != [1]:
            return None
        derivative = [[i * x for x in piece] for i, piece in enumerate(pieces)][1:]
        hidden = next((n for n, x in enumerate(self._at(derivative, 0)) if x), None)
        return None if hidden is None or any(self._at(pieces, hidden)) else equation

    def _at(self, pieces: Sequence[Sequence[int]], more: int) -> list[Number]:
        """Substitute the terms for F, by Horner's rule, with some more coefficients."""
        series = [*self._terms, *[0] * more]
        total: list[Number] = [0] * len(series)
        for piece in reversed(pieces):
            total = product(total, series)
            for k, x in enumerate(piece):
                total[k] += x
        return total


class QRecurrence(Ansatz[list[Poly]]):
    """The sum of p_i(q, q^n) a(n + i) is 0. A term is the list of its coefficients, from q^0 up."""

    names = "order", "degree in N", "degree in q"
    most_unknowns = 128  # a few terms have thousands of coefficients

    def __init__(self, terms: Sequence[Sequence[Number]], q: Symbol) -> None:
        self._terms, self._q = terms, q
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

    def is_spoilt(self, form: Form, other: Form) -> bool:
        """Higher degrees keep each solution that the last term refutes."""
        return form[0] == other[0] and all(map(ge, form, other))

    def rows(self, form: Form) -> Iterator[list[int]]:
        order, in_n, in_q = form
        for n, length in enumerate(self._lengths(form)):
            shifts = [b * n + a for b in range(in_n + 1) for a in range(in_q + 1)]
            window = self._terms[n : n + order + 1]
            for k in range(length):
                yield _whole(
                    [t[k - s] if 0 <= k - s < len(t) else 0 for t in window for s in shifts]
                )

    def residues(self, form: Form, count: int) -> Rows:
        """Each equation is for one n, at a random value of q of its own."""
        (order, in_n, in_q), prime, rows = form, self.prime, []
        indices = len(self._terms) - order
        for k in range(count + indices):
            n, (q, values) = k % indices, self._sample(k)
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
