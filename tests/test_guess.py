import random
from fractions import Fraction
from math import comb, factorial

import numpy
import pytest
import sympy
from sympy.abc import n, q, t, z

from combinat_pmaj import PerfectMatchings, SetPartitions, guess

BELL = [int(sympy.bell(k)) for k in range(70)]


def expressions(polynomials):
    return [p.as_expr() for p in polynomials]


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ([2**k for k in range(9)], [-2, 1]),
        ([sympy.fibonacci(k) for k in range(12)], [-1, -1, 1]),
        ([Fraction(1, factorial(k)) for k in range(12)], [-1, n + 1]),
        (numpy.array([comb(2 * k, k) for k in range(30)]), [-4 * n - 2, n + 1]),
        (PerfectMatchings(40).cardinality_by_size(), [-n - 1, 0, 1]),
        ([0] * 6, [1]),
    ],
)
def test_a_recurrence_is_found_in_lowest_terms(terms, expected):
    assert expressions(guess.recurrence(terms)) == expected


def test_a_fit_needs_five_spare_terms_and_must_hold_on_the_last():
    powers = [3**k for k in range(30)]
    assert (guess.recurrence(powers[:7]), expressions(guess.recurrence(powers[:8]))) == (
        None,
        [-3, 1],
    )
    assert guess.recurrence([*powers, 3**30 + 1]) is None
    assert guess.combination(BELL[:5], BELL) is None
    assert guess.combination(BELL[:6], BELL) == {0: 1}
    assert guess.combination([*BELL[:29], BELL[29] + 1], BELL) is None


@pytest.mark.slow
def test_a_further_shift_does_not_hide_the_terms_that_contradict_a_fit():
    for length in range(20, 34):
        assert guess.combination([*BELL[:19], 999], BELL[:length]) is None
        assert guess.combination([*range(19), 999], [1] * length) is None
    almost = SetPartitions(16).subset(max_crossing=range(7)).cardinality_by_size()
    assert guess.combination(almost, BELL[:22]) is None
    assert guess.combination([0] * 14 + [5], BELL[:15]) is None


def test_zeros_are_no_evidence():
    assert guess.recurrence(SetPartitions(23, block_sizes=[8]).cardinality_by_size()) is None
    assert guess.recurrence([x for p in sympy.primerange(20) for x in (p, 0, 0, 0, 0, 0)]) is None


def test_nothing_fits_random_terms_or_the_primes():
    generator = random.Random(0)
    noise = [generator.randrange(10**6) for _ in range(40)]
    aerated = [term * (k % 2) for k, term in enumerate(noise)]
    for terms in noise, aerated, list(sympy.primerange(200)), [], [1]:
        assert guess.recurrence(terms) is None
        assert guess.combination(terms, BELL) is None


def test_a_combination_may_look_back_and_have_fractions():
    terms = [k * k * BELL[k - 2] * (k > 1) + Fraction(BELL[k + 1], 3) for k in range(30)]
    found = guess.combination(terms, BELL)
    assert {j: p.as_expr() for j, p in found.items()} == {-2: n**2, 1: sympy.Rational(1, 3)}


def test_a_combination_holds_where_the_basis_has_a_recurrence_of_its_own():
    catalan = [sympy.catalan(k) for k in range(40)]
    terms = [k**3 * catalan[k + 1] for k in range(30)]
    found = guess.combination(terms, catalan)
    assert [sum(p(k) * catalan[k + j] for j, p in found.items()) for k in range(6, 30)] == terms[6:]


@pytest.mark.parametrize("count", range(1, 8))
def test_a_continued_fraction_gives_back_the_weights_that_made_the_series(count):
    b, lam = [q, 2 - t, sympy.Rational(1, 2), 0], [q * t, -3, 1 + q]
    paths, terms = {0: sympy.S.One}, []
    for _ in range(count):
        terms.append(sympy.expand(paths.get(0, 0)))
        paths = {
            h: paths.get(h - 1, 0) + b[h] * paths.get(h, 0) + (lam + [0])[h] * paths.get(h + 1, 0)
            for h in range(4)
        }
    assert guess.continued_fraction(terms) == (b[: count // 2], lam[: (count - 1) // 2])


def test_a_continued_fraction_may_end_or_have_quotients():
    assert guess.continued_fraction([1, 2, 4, 8, 16, 32]) == ([2], [0])
    assert guess.continued_fraction([(q + 1) ** 2 - q * q - 2 * q, q]) == ([q], [])
    terms = [1, q, 1, q**2, 5]
    (b0, b1), (lam0, lam1) = guess.continued_fraction(terms)
    fraction = 1 / (1 - b0 * z - lam0 * z**2 / (1 - b1 * z - lam1 * z**2))
    series = [fraction.diff(z, k).subs(z, 0) / factorial(k) for k in range(5)]
    assert list(map(sympy.cancel, series)) == terms


def test_the_crossing_polynomials_have_the_fraction_of_kasraoui_and_zeng():
    terms = [D.polynomial() for D in SetPartitions(14).distribution_by_size("crossings")]
    q_integers = [sum(q**k for k in range(h)) for h in range(8)]
    assert guess.continued_fraction(terms) == ([1 + h for h in q_integers[:7]], q_integers[1:])


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: guess.recurrence([1, 2.0]), TypeError, "2.0"),
        (lambda: guess.recurrence([1, sympy.Float(2)]), TypeError, "2.0"),
        (lambda: guess.recurrence([1, q]), TypeError, "not q"),
        (lambda: guess.recurrence({1, 2}), TypeError, "is a set"),
        (lambda: guess.recurrence("123"), TypeError, "'123'"),
        (lambda: guess.combination([1], numpy.ones(2)), TypeError, "the basis"),
        (lambda: guess.continued_fraction([1, 0.5 * q]), TypeError, "0.5"),
        (lambda: guess.continued_fraction([1, sympy.sqrt(2) * q]), TypeError, "sqrt"),
        (lambda: guess.continued_fraction([2, 1]), ValueError, "level 0"),
        (lambda: guess.continued_fraction([1, 0, 1, 0, 1, 7]), ValueError, "level 1"),
    ],
)
def test_a_bad_argument_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
