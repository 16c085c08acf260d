import random
from collections import Counter
from fractions import Fraction
from math import comb, factorial, isqrt

import flint
import numpy
import pytest
import sympy
from sympy.abc import n, q, t, z

from combinat_pmaj import (
    LimitError,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
    guess,
    limits,
    minmax_classes,
)

pytestmark = pytest.mark.dependencies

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
        (lambda: guess.combination([1, q], BELL), TypeError, "not q"),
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


# Planted equations


def planted_recurrence(generator, length):
    order, degree = generator.randint(1, 3), generator.randint(0, 2)
    p = [[generator.randint(1, 9) for _ in range(degree + 1)] for _ in range(order + 1)]
    terms = [Fraction(generator.randint(1, 9)) for _ in range(order)]
    for k in range(length - order):
        *lower, top = (sum(c * k**d for d, c in enumerate(each)) for each in p)
        terms.append(sum(c * terms[k + i] for i, c in enumerate(lower)) / top)
    return terms


def planted_series(generator, length):
    """F = 1 + a z F + b z^2 F + c z F^2, one coefficient after another."""
    a, b, c = (generator.randint(1, 9) for _ in range(3))
    terms = [1]
    for k in range(length - 1):
        square = sum(terms[i] * terms[k - i] for i in range(k + 1))
        terms.append(a * terms[k] + b * (terms[k - 1] if k else 0) + c * square)
    F = sympy.Symbol("F")
    return terms, 1 + a * z * F + b * z**2 * F + c * z * F**2 - F


def planted_q_terms(generator, length):
    a, b, c = (generator.randint(1, 9) for _ in range(3))
    terms = [sympy.S(1), q + c]
    for k in range(length - 2):
        terms.append(sympy.expand(a * terms[-1] + (b * q**k + q) * terms[-2]))
    return terms, [-b * sympy.Symbol("N") - q, -a, 1]


def altered(terms, place):
    return [term + int(k == place % len(terms)) for k, term in enumerate(terms)]


@pytest.mark.parametrize("seed", range(5))
def test_a_planted_recurrence_predicts_later_terms(seed):
    terms = planted_recurrence(random.Random(seed), 40)
    found = guess.recurrence(terms[:26])
    for k in range(41 - len(found)):
        assert sum(int(p.eval(k)) * terms[k + i] for i, p in enumerate(found)) == 0
    for place in -1, -2, -4:
        assert guess.recurrence(altered(terms[:26], place)) is None


@pytest.mark.parametrize("seed", range(5))
def test_a_planted_algebraic_equation_is_found(seed):
    terms, equation = planted_series(random.Random(seed), 24)
    assert guess.algebraic(terms).as_expr() == equation
    for place in -1, -2, -4:
        assert guess.algebraic(altered(terms, place)) is None


@pytest.mark.parametrize("seed", range(2))
def test_a_planted_q_recurrence_is_found(seed):
    terms, expected = planted_q_terms(random.Random(seed), 11)
    assert expressions(guess.q_recurrence(terms)) == expected


@pytest.mark.slow
def test_no_q_recurrence_survives_an_altered_term():
    terms, _ = planted_q_terms(random.Random(0), 11)
    assert guess.q_recurrence(altered(terms, -1)) is None


@pytest.mark.slow
def test_no_q_recurrence_fits_random_coefficients_that_only_shift():
    generator = random.Random(0)
    noise = [generator.randint(1, 10**6) for _ in range(30)]
    terms = [sum(x * q**d for d, x in enumerate(noise[k::3])) for k in range(9)]
    assert guess.q_recurrence(terms) is None


def test_random_terms_have_no_algebraic_equation():
    generator = random.Random(0)
    assert guess.algebraic([generator.randint(1, 10**6) for _ in range(30)]) is None


def test_a_rational_series_has_an_equation_of_degree_one():
    fibonacci = [sympy.fibonacci(k) for k in range(15)]
    [root] = sympy.solve(guess.algebraic(fibonacci).as_expr(), sympy.Symbol("F"))
    assert sympy.cancel(root - z / (1 - z - z**2)) == 0


# Fits that only hide failures, and fits that were there to find


@pytest.mark.parametrize(
    "terms", [[k.bit_length() for k in range(30)], [isqrt(k) for k in range(25)]]
)
def test_a_common_factor_may_not_erase_the_failures(terms):
    assert guess.recurrence(terms) is None


def test_a_common_factor_may_excuse_the_start():
    terms = [0, *[comb(2 * k, k) // (k + 1) for k in range(20)]]
    assert [p.expand() for p in (n * (2 - 4 * n), n * (n + 1))] == expressions(
        guess.recurrence(terms)
    )


@pytest.mark.parametrize("start", [[1, 3, 3, 1], [0, 1]])
def test_terms_that_end_have_a_recurrence(start):
    terms = start + [0] * 40
    found = guess.recurrence(terms)
    for k in range(len(terms) + 1 - len(found)):
        assert sum(p.eval(k) * terms[k + i] for i, p in enumerate(found)) == 0


def test_thousands_of_terms_are_cheap_if_the_fit_is_small():
    powers = [2**k for k in range(1500)]
    assert expressions(guess.recurrence(powers)) == [-2, 1]
    found = guess.combination([k * x for k, x in enumerate(powers)], powers)
    assert {j: p.as_expr() for j, p in found.items()} == {0: n}


@pytest.mark.parametrize("fit", [guess.recurrence, guess.algebraic, guess.continued_fraction])
def test_a_search_is_refused_past_the_limit_on_work(fit, monkeypatch):
    monkeypatch.setattr(limits, "work", 10**3)
    with pytest.raises(LimitError):
        fit(BELL)


def test_spare_is_the_number_of_equations_held_back(capsys):
    terms = [1, 2, 4, 8, 16]
    assert guess.recurrence(terms) is None
    assert expressions(guess.recurrence(terms, spare=2, verbose=True)) == [-2, 1]
    assert "order 1, degree 0" in capsys.readouterr().out
    with pytest.raises(ValueError, match="spare"):
        guess.algebraic(terms, spare=-1)


@pytest.mark.parametrize(
    ("fit", "term", "shown"),
    [
        (guess.algebraic, 0.5, "0.5"),
        (guess.q_recurrence, 0.5, "0.5"),
        (guess.q_recurrence, q * t, "q and t"),
    ],
)
def test_a_bad_term_is_refused_with_its_value(fit, term, shown):
    with pytest.raises((TypeError, ValueError), match=shown):
        fit([1, term, 2])


def test_the_numbers_of_flint_are_exact():
    assert expressions(guess.recurrence([flint.fmpq(1, 2**k) for k in range(9)])) == [-1, 2]
    assert SetPartitions(flint.fmpz(4)).cardinality() == 15
    assert SetPartitions(4).distribution(lambda P: flint.fmpq(len(P), 2)).mean() == Fraction(37, 30)


# Searches among statistics


def test_the_groups_of_equidistributed_statistics_are_those_of_a_loop():
    names = ["pmaj", "blocks", "crossings", "nestings", "max_crossing", "max_nesting", "singletons"]
    groups = {}
    for name in names:
        counts = [Counter(Statistic(name)(P) for P in C) for C in minmax_classes(6)]
        groups.setdefault(str([sorted(c.items()) for c in counts]), []).append(name)
    expected = [group for group in groups.values() if len(group) > 1]
    assert len(expected) == 2
    assert guess.equidistributions(minmax_classes(6), names) == expected


def test_what_a_map_transports_is_what_a_loop_finds():
    names, C = ["pmaj", "crossings", "nestings", "blocks"], SetPartitions(6)
    expected = [
        (a, b)
        for a in names
        for b in names
        if all(Statistic(a)(P) == Statistic(b)(P.foata()) for P in C)
    ]
    assert guess.transported(SetPartition.foata, C, names) == expected


@pytest.mark.parametrize("seed", range(4))
def test_a_planted_statistic_is_found_and_holds_at_a_larger_size(seed):
    generator = random.Random(seed)
    a, b = generator.sample(["pmaj", "crossings", "nestings", "blocks", "singletons"], 2)
    planted = Statistic(a) * generator.randint(1, 5) - Statistic(b) * generator.randint(1, 5) + seed
    values = {P: planted(P) for k in range(1, 8) for P in SetPartitions(k)}
    found = guess.statistic(values)
    C = SetPartitions(8)
    assert C.distribution(found - planted, algorithm="enumerate") == {0: 4140}
    values[SetPartitions(7).last()] += 1
    assert guess.statistic(values, statistics=[a, b]) is None


def test_random_values_are_no_statistic():
    generator = random.Random(0)
    assert guess.statistic({P: generator.randrange(9) for P in SetPartitions(6)}) is None


@pytest.mark.parametrize("search", [guess.transported, guess.statistic])
def test_a_search_needs_something_to_test(search):
    with pytest.raises(ValueError, match="no parent"):
        search(lambda P: P, iter([]))


@pytest.mark.parametrize("rows", [list, lambda pairs: numpy.array(list(pairs)), iter])
@pytest.mark.parametrize("start", [0, 1, -2])
@pytest.mark.parametrize("guesser", ["formulas", "recurrence", "algebraic", "continued_fraction"])
def test_the_pairs_of_a_b_file_are_refused(guesser, start, rows):
    with pytest.raises(ValueError, match=r"b-file.*\[a for n, a in rows\].*a \+ b\*q"):
        getattr(guess, guesser)(rows(enumerate([2**n for n in range(14)], start)))


def test_other_pairs_are_the_rows_of_a_triangle():
    rows = [(2**n, n) for n in range(14)]
    assert guess.recurrence(rows) == guess.recurrence([a + b * q for a, b in rows]) is not None


def test_the_missing_moments_of_matchings_get_advice():
    with pytest.raises(TypeError, match=r"None.*\[::2\]"):
        guess.formulas(PerfectMatchings(20).moment_by_size("crossings"))


def test_formulas_with_fractions_or_an_indexed_variable_are_printed():
    for formula in guess.formulas([Fraction(1, k + 2) for k in range(20)]):
        assert r"a{\left(0 \right)} = \frac{1}{2}" in formula._repr_latex_()
    x = sympy.IndexedBase("t")[1]
    [formula] = guess.formulas([x ** (n * (n - 1) // 2) for n in range(9)])
    assert "a(n + 1) = a(n)*t[1]**n" in repr(formula)
    assert "{t}_{1}" in sympy.latex(formula)
