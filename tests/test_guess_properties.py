"""For each kind of fit, the terms of a random equation give it back, and more terms keep it."""

import random
from fractions import Fraction
from math import comb

import pytest
import samples
import sympy
from sympy.abc import F, N, n, q, t, z

from combinat_pmaj import PerfectMatchings, SetPartitions, guess

pytestmark = pytest.mark.dependencies

SEEDS = pytest.mark.parametrize("seed", range(6))


def drawn(generator, *monomials):
    """Positive coefficients keep a leading coefficient from vanishing."""
    return sum(generator.randint(1, 9) * monomial for monomial in monomials)


def is_multiple(found, true):
    found = [p.as_expr() for p in found]
    pairs = zip(found, true, strict=True)
    return found[-1] != 0 and all(sympy.expand(a * true[-1] - b * found[-1]) == 0 for a, b in pairs)


def solution(p, start, length):
    terms = list(start)
    for k in range(length - len(start)):
        *lower, leading = (sympy.sympify(x).subs({n: k, N: q**k}) for x in p)
        terms.append(sympy.expand(-sum(c * a for c, a in zip(lower, terms[k:])) / leading))
    return terms


def root(a, b, length):
    """The series with F = 1 + a z F + b z F^2."""
    terms = [sympy.Poly(1, q)]
    for k in range(length - 1):
        terms.append(a * terms[k] + b * sum(terms[i] * terms[k - i] for i in range(k + 1)))
    return terms


@SEEDS
@pytest.mark.parametrize("extra", [(), (q,)])
def test_recurrence(seed, extra):
    generator = random.Random(seed)
    p = [drawn(generator, 1, n, *extra) for _ in range(1 + seed % 2)] + [drawn(generator, 1, n)]
    terms = solution(p, [1, 3][: len(p) - 1], 20)
    for length in 14, 15, 17, 20:
        assert is_multiple(guess.recurrence(terms[:length]), p)


@SEEDS
@pytest.mark.parametrize("extra", [(), (q,)])
def test_algebraic(seed, extra):
    generator = random.Random(seed)
    a, b = drawn(generator, 1, *extra), drawn(generator, 1, *extra)
    terms = root(a, b, 20)
    for length in 12, 13, 16, 20:
        found = guess.algebraic(terms[:length]).as_expr()
        assert sympy.expand(found - (1 + a * z * F + b * z * F**2 - F)) == 0


@pytest.mark.parametrize("seed", [*range(4), *samples.slow(*range(4, 12))])
def test_q_recurrence(seed):
    generator = random.Random(seed)
    monomials = [1, q, q**2, N, q * N]
    p = [drawn(generator, *generator.sample(monomials, 1 + seed % 3)) for _ in range(1 + seed % 2)]
    terms = solution([*p, 1], [1, 1 + q][: len(p)], 18)
    for length in 13, 14, 18:
        assert is_multiple(guess.q_recurrence(terms[:length]), [*p, 1])


@SEEDS
def test_combination(seed):
    generator = random.Random(seed)
    p = {j: drawn(generator, 1, n) for j in generator.sample(range(3), 2)}
    bell = [sympy.bell(k) for k in range(34)]
    terms = [sum(f.subs(n, k) * bell[k + j] for j, f in p.items()) for k in range(30)]
    for length in 14, 15, 30:
        assert {j: f.as_expr() for j, f in guess.combination(terms[:length], bell).items()} == p


def paths(length, b, lam, height=0):
    """The weight of the Motzkin paths from a height down to 0."""
    if not 0 <= height <= length or length == 0:
        return int(height == length == 0)
    weights = {1: 1, 0: b[height], -1: lam[height - 1]}
    return sum(w * paths(length - 1, b, lam, height + move) for move, w in weights.items() if w)


@SEEDS
def test_continued_fractions(seed):
    generator = random.Random(seed)
    b, lam = ([Fraction(generator.randint(1, 9), 2) for _ in range(13)] for _ in range(2))
    for depth in range(1, 5):
        motzkin = [paths(k, b, lam) for k in range(2 * depth + 1)]
        assert guess.continued_fraction(motzkin) == (b[:depth], lam[:depth])
        dyck = [paths(2 * k, [0] * 13, lam) for k in range(depth + 1)]
        assert guess.continued_fraction(dyck, kind="S") == lam[:depth]


def q_catalan(k):
    factors = [(sympy.Poly(1 - q ** (k + i), q), sympy.Poly(1 - q**i, q)) for i in range(2, k + 1)]
    above, below = (sympy.prod((f[side] for f in factors), sympy.Poly(1, q)) for side in (0, 1))
    return above.exquo(below)


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (q_catalan, [-(1 + q * N) * (1 - q * N**2), 1 - q**2 * N]),
        (lambda k: (1 + q**2) ** k, [-1 - q**2, 1]),
        (lambda k: q**k, [-q, 1]),
        (lambda k: q ** comb(k, 2), [-N, 1]),
    ],
)
def test_a_form_that_is_too_small_spoils_no_q_recurrence(term, expected):
    terms = [term(k) for k in range(16)]
    for length in 10, 12, 16:
        assert is_multiple(guess.q_recurrence(terms[:length]), expected)


def test_q_stirling_numbers_have_a_recurrence_that_predicts():
    terms = [SetPartitions(k, 3).generating_function("lb").as_expr() for k in range(16)]
    p = [f.as_expr() for f in guess.q_recurrence(terms[:12])]
    assert solution(p, terms[: len(p) - 1], 16) == terms


def test_triangles():
    noncrossing = SetPartitions(20).subset(crossings=0)
    narayana = guess.algebraic(noncrossing.distribution_by_size("blocks"))
    assert narayana == sympy.Poly(z * F**2 + (q * z - z - 1) * F + 1, z, F, q)
    found = guess.recurrence([(t / 3 + q / 2) ** k for k in range(9)])
    assert found == [sympy.Poly(p, n, q, t) for p in (-3 * q - 2 * t, 6)]
    stirling = SetPartitions(20).distribution_by_size("blocks")
    assert guess.algebraic(stirling) is None
    assert guess.recurrence(stirling) is None
    quotients = [(q**k - 1) / (q - 1) for k in range(12)]
    assert is_multiple(guess.recurrence(quotients), [q, -1 - q, 1])


def test_a_wrong_coefficient_in_the_last_polynomial_is_seen():
    terms = root(q, 1, 16)
    terms[-1] += q**3 - q**2
    assert guess.algebraic(terms) is None
    assert guess.recurrence(terms) is None


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: guess.recurrence([1, n, n**2]), ValueError, "variable n"),
        (lambda: guess.algebraic([1, z]), ValueError, "variable z"),
        (lambda: guess.algebraic([1, q + F]), ValueError, "variable F"),
        (lambda: guess.recurrence([1, 1 / q]), TypeError, "polynomials"),
        (lambda: guess.recurrence([SetPartitions(3).distribution("ls", "lb")]), TypeError, "one"),
        (lambda: guess.continued_fraction([1, 1], kind="T"), ValueError, "'J' or 'S'"),
        (lambda: guess.continued_fraction([1, 0, 1], kind="S"), ValueError, r"c\[0\] would be 0"),
        (lambda: guess.equidistributions([PerfectMatchings(3)] * 2), ValueError, "no element"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
