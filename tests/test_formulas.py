"""guess.formulas finds the equation that made some terms, and offers none that is false."""

import pickle
import random
import sys
import time
from fractions import Fraction
from functools import cache
from math import comb, factorial, prod

import pytest
import samples
import sympy
from sympy import Eq, Function, exp, log, sqrt
from sympy.abc import h, n, q, t, z
from test_limits import POSIX, run

from combinat_pmaj import (
    LimitError,
    PerfectMatchings,
    SetPartitions,
    Statistic,
    Weight,
    guess,
    limits,
)
from combinat_pmaj.guess import _writing

pytestmark = pytest.mark.dependencies

S, M = SetPartitions, PerfectMatchings
a, b, lam, F = map(Function, ["a", "b", "lam", "F"])
BELL = S(39).cardinality_by_size()
CATALAN = [comb(2 * k, k) // (k + 1) for k in range(40)]


def by_kind(terms, **options):
    return {formula.kind: formula for formula in guess.formulas(terms, **options)}


def small(generator, count):
    return [generator.choice([-3, -2, -1, 1, 2, 3]) for _ in range(count)]


def times(f, g):
    return [sum(f[k] * g[m - k] for k in range(m + 1)) for m in range(min(len(f), len(g)))]


def of_recurrence(generator, count):
    (c, d, e, f), terms = small(generator, 4), small(generator, 2)
    shift = generator.randint(1, 4)
    for k in range(count - 2):
        terms.append(Fraction((c * k + d) * terms[-1] + (e * k + f) * terms[-2], k + shift))
    return terms


def of_q_recurrence(generator, count):
    (c, d, e), terms = small(generator, 3), [sympy.Poly(1, q), sympy.Poly(q + 2, q)]
    for k in range(count - 2):
        terms.append(terms[-1] * (c * q**k + d) + terms[-2] * (e * q))
    return [term.as_expr() for term in terms]


def of_algebraic(generator, count):
    """F = 1 + z (c F + d F^2 + e F^3)."""
    (c, d, e), terms = small(generator, 3), [1]
    while len(terms) < count:
        square = times(terms, terms)
        terms.append(c * terms[-1] + d * square[-1] + e * times(square, terms)[-1])
    return terms


def of_differential(generator, count):
    """F = 1 + c z F + d z F^2 + e z^2 F'."""
    (c, d, e), terms = map(abs, small(generator, 3)), [1]
    for k in range(count - 1):
        terms.append((c + e * k) * terms[-1] + d * times(terms, terms)[-1])
    return terms


def of_exponential(generator, count):
    """F' = (c + d z) e^z F + e F^2, with F^2 or not."""
    (c, d, e), series = small(generator, 3), [Fraction(1)]
    factor = [Fraction(c + d * k, factorial(k)) for k in range(count)]
    e *= generator.random() < 0.5
    for k in range(1, count):
        series.append((times(factor, series)[-1] + e * times(series, series)[-1]) / k)
    return [int(x * factorial(k)) for k, x in enumerate(series)]


def of_continued_fraction(generator, count):
    c, d, e, f = small(generator, 4)

    @cache
    def paths(length, height):
        if not length or height < 0:
            return int(height == 0)
        level, down = c * height + d, e * (height + 1) * f**height
        return sum(w * paths(length - 1, height + s) for s, w in [(-1, 1), (0, level), (1, down)])

    return [paths(k, 0) for k in range(count)]


MAKERS = {  # with the terms that are surely enough
    "recurrence": (of_recurrence, 16),
    "q_recurrence": (of_q_recurrence, 11),
    "algebraic": (of_algebraic, 16),
    "differential": (of_differential, 26),
    "exponential": (of_exponential, 28),
    "continued_fraction": (of_continued_fraction, 24),
}


def residue(formula, terms):
    """Return what is left of its equation, on terms that it has not seen, by SymPy alone."""
    if formula.kind == "continued_fraction":
        pairs = zip(formula.equation, (b, lam), guess.continued_fraction(terms))
        return [x for e, f, values in pairs for x in on_terms(e, f, h, values)]
    if formula.kind.endswith("recurrence"):
        return on_terms(formula.equation, a, n, terms)
    scale = factorial if formula.kind == "exponential" else lambda k: 1
    series = sum(sympy.sympify(x) * z**k / scale(k) for k, x in enumerate(terms))
    left = (formula.equation.lhs - formula.equation.rhs).subs(F(z), series).doit()
    left = left.replace(exp, lambda x: sum(x**k / factorial(k) for k in range(len(terms))))
    return sympy.Poly(left, z).all_coeffs()[::-1][: len(terms) - 6]


def on_terms(equation, f, index, terms):
    lefts = ((equation.lhs - equation.rhs).subs(index, k) for k in range(len(terms)))
    known = {f(k): sympy.sympify(x) for k, x in enumerate(terms)}
    return [x.expand() for x in (left.xreplace(known) for left in lefts) if not x.has(f)]


@pytest.mark.parametrize("seed", [0, *samples.slow(*range(1, 15))])
@pytest.mark.parametrize("kind", MAKERS)
def test_a_random_equation_is_found_and_more_terms_never_lose_it(kind, seed):
    make, enough = MAKERS[kind]
    terms = make(random.Random(seed), enough + 12)
    for count in enough, enough + 1, enough + 5:
        found = by_kind(terms[:count])
        assert kind in found
        assert all(formula.terms(len(terms)) == terms for formula in found.values())
    left = residue(found[kind], terms)
    assert left
    assert not any(left)


@pytest.mark.parametrize("seed", [0, *samples.slow(*range(1, 10))])
@pytest.mark.parametrize("kind", MAKERS)
def test_a_wrong_last_term_leaves_no_formula(kind, seed):
    make, enough = MAKERS[kind]
    *terms, last = make(random.Random(seed), enough + seed + 3)
    assert guess.formulas([*terms, last + 1]) == []


@pytest.mark.parametrize(
    "terms",
    [
        [factorial(k) for k in range(30)],
        [1] * 30,
        [0] * 30,
        [2**k for k in range(30)],
        CATALAN,
        BELL,
        M(40).cardinality_by_size(),
        M(41).cardinality_by_size(),
        [1, 2, 3, *[0] * 20],
    ],
    ids=lambda terms: str(terms[:5]),
)
@pytest.mark.parametrize("place", [-1, -2, -4])
def test_no_equation_hides_a_wrong_term_near_the_end(terms, place):
    """Neither by leaving it unread, as for n!, nor by a factor that vanishes there."""
    wrong = list(terms)
    wrong[place] += 7
    assert guess.formulas(wrong) == []


@pytest.mark.parametrize("seed", [1, *samples.slow(0, *range(2, 40))])
def test_noise_has_no_formula(seed):
    generator = random.Random(seed)
    count, most = generator.randint(12, 50), generator.choice([100, 10**12])
    noise = [generator.randint(1, most) for _ in range(count)]
    assert guess.formulas(noise) == []
    assert guess.formulas([x for term in noise for x in (term, 0)][:50]) == []
    assert guess.formulas([0] * count + noise[: generator.randint(1, 7)]) == []
    assert guess.formulas([1, *[x + q * y for x, y in zip(noise[:10], noise[1:])]]) == []
    assert guess.formulas(list(sympy.primerange(6 * count))) == []


def test_the_kinds_come_in_their_order():
    kinds = [kind for kind in MAKERS if kind != "q_recurrence"]
    assert [formula.kind for formula in guess.formulas(CATALAN)] == kinds


@pytest.mark.slow
def test_triangles_may_be_distributions_rows_or_polynomials():
    table = S(14).distribution_by_size("blocks")
    [formula] = guess.formulas(table)
    assert formula.equation == Eq(F(z).diff(z), q * exp(z) * F(z))
    assert guess.formulas([D.to_list() for D in table]) == [formula]
    assert guess.formulas(S(14).sum_by_size(Weight.power(q, "blocks"))) == [formula]
    assert formula.terms(21)[-1] == S(20).generating_function("blocks").as_expr()
    [joint] = guess.formulas(S(10).distribution_by_size("blocks", "singletons"))
    assert joint.closed_form == exp(q * t * z - q * z + q * exp(z) - q)


def test_a_statistic_may_be_negative():
    [formula] = guess.formulas(S(12).distribution_by_size(-Statistic("blocks")))
    assert formula.closed_form == exp(exp(z) / q - 1 / q)
    assert formula.terms(16)[-1] == S(15).distribution(-Statistic("blocks")).laurent_polynomial()


@pytest.mark.slow
def test_the_crossing_polynomials_have_a_continued_fraction():
    [formula] = guess.formulas(S(20).distribution_by_size("crossings"))
    assert formula.equation[1] == Eq(lam(h + 2), (q + 1) * lam(h + 1) - q * lam(h))
    assert formula.terms(26)[-1] == S(25).generating_function("crossings").as_expr()


@pytest.mark.parametrize("start", [0, 1])
def test_zeros_at_every_other_place_may_stay(start):
    def spread(terms):
        return [x for term in terms for x in [(term, 0), (0, term)][start]]

    factors = [sum(q**i for i in range(k)) for k in range(1, 12)]
    q_factorials = [sympy.expand(prod(factors[:m])) for m in range(12)]
    for terms, given in (CATALAN, 16), (BELL, 12), (q_factorials, 9):
        found = guess.formulas(spread(terms[:given]))
        assert found
        for formula in found:
            assert formula.terms(2 * len(terms)) == spread(terms)
            assert repr(formula)
    assert not any(residue(found[0], spread(terms)))


def test_terms_are_pythons_numbers():
    assert {type(x) for x in guess.formulas(BELL)[0].terms(50)} == {int}
    formula = guess.formulas([sympy.harmonic(k) for k in range(20)])[0]
    assert formula.terms(30)[-1] == sum(Fraction(1, k) for k in range(1, 30))
    assert isinstance(formula.terms(3)[-1], Fraction)
    for formula in guess.formulas(CATALAN):
        assert [formula.terms(k) for k in range(4)] == [CATALAN[:k] for k in range(4)]


def test_an_open_term_is_named():
    for formula in guess.formulas([Fraction(1, k - 40) for k in range(30)]):
        assert formula.terms(40)[-1] == -1
        with pytest.raises(ValueError, match="index 40 open"):
            formula.terms(41)


@pytest.mark.parametrize(
    ("f", "kind"),
    [
        (z / (1 - z - z**2), "recurrence"),
        (1 / sqrt(1 - 4 * z), "continued_fraction"),
        (z + sqrt(1 - 4 * z), "algebraic"),
        pytest.param(1 / sqrt(1 - 2 * q * z + z**2), "recurrence", marks=pytest.mark.slow),
        (log(1 - z) / (z - 1), "differential"),
        ((1 - z) ** -q, "exponential"),
        (exp(-z) / (1 - z), "exponential"),
        (1 / (2 - exp(z)), "exponential"),
        (exp(z**2 / 2), "exponential"),
    ],
    ids=str,
)
def test_a_closed_form_is_the_function_that_made_the_terms(f, kind):
    terms, derivative = [], f
    for k in range(14 if f.has(q) else 24):
        terms.append(derivative.subs(z, 0) / (1 if kind == "exponential" else factorial(k)))
        derivative = sympy.factor(derivative.diff(z))
    found = by_kind(list(map(sympy.expand, terms)))[kind].closed_form
    for point in {z: sympy.Rational(1, 9), q: 2}, {z: sympy.Rational(-1, 11), q: -3}:
        assert abs((found - f).subs(point).evalf(40)) < 1e-30


def test_a_series_that_diverges_has_no_closed_form():
    assert by_kind([factorial(k) for k in range(20)])["differential"].closed_form is None


def test_a_wrong_integral_is_caught(monkeypatch):
    monkeypatch.setattr(sympy, "integrate", lambda f, z, conds: f + z**30)
    assert guess.formulas(BELL)[0].closed_form is None


def test_sympy_is_not_waited_for(monkeypatch):
    def endless(*arguments, **options):
        for k in range(10**8):
            time.sleep(0 * sympy.Integer(k).p)
        pytest.fail("it was not stopped")

    monkeypatch.setattr(sympy, "integrate", endless)
    monkeypatch.setattr(_writing, "_SECONDS", 0.05)
    before = sys.gettrace()
    assert guess.formulas(BELL)[0].closed_form is None
    assert sys.gettrace() is before


def test_a_formula_says_that_it_is_a_guess():
    formula = by_kind(CATALAN[:20])["algebraic"]
    assert repr(formula).splitlines() == [
        "Guess (algebraic), confirmed by 15 terms:",
        "  z*F(z)**2 - F(z) + 1 = 0",
        "  where F(z) is the sum of a(n) z^n, and a(0) = 1",
    ]
    assert "confirmed by 15 terms" in sympy.latex(formula) in formula._repr_latex_()


def test_a_formula_pickles_by_public_names():
    for formula in guess.formulas(CATALAN):
        data = pickle.dumps(formula, 0)
        assert b"combinat_pmaj.guess._" not in data
        assert pickle.loads(data) == formula
        assert pickle.loads(data).terms(45) == formula.terms(45)


def test_verbose_says_what_was_tried(capsys):
    guess.formulas(S(9).distribution_by_size("genus"), verbose=True)
    lines = capsys.readouterr().out.splitlines()
    assert [line[:-1] for line in lines if " " not in line] == list(MAKERS)


def test_spare_is_the_least_that_confirms():
    assert guess.formulas(BELL[:12], spare=7)
    assert not guess.formulas(BELL[:12], spare=9)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: guess.formulas([]), ValueError, "too few"),
        (lambda: guess.formulas([1, 1, 2, 5]), ValueError, "at least 8"),
        (lambda: guess.formulas([1, 2.0] * 9), TypeError, "2.0"),
        (lambda: guess.formulas(M(20).moment_by_size()), TypeError, "None"),
        (lambda: guess.formulas(set(BELL)), TypeError, "order"),
        (lambda: guess.formulas([z**k for k in range(9)]), ValueError, "rename"),
        (lambda: guess.formulas(BELL, spare=-1), ValueError, "spare"),
        (lambda: guess.formulas(BELL)[0].terms(-1), ValueError, "count"),
        (lambda: guess.formulas(BELL)[0].terms(10**12), LimitError, "terms"),
        (guess.Formula, TypeError, "guess.formulas"),
    ],
)
def test_a_bad_argument_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_search_is_refused_past_the_limit_on_work():
    limits.work = 10**5
    with pytest.raises(LimitError, match="work"):
        guess.formulas(BELL)


@POSIX
@pytest.mark.parametrize("term", ["q**(10**8 * k)", "q**(2**k)"])
def test_vast_terms_are_refused(term):
    assert "needs" in run(f"""
        import resource
        from sympy.abc import q
        from combinat_pmaj import guess
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        try:
            guess.formulas([{term} for k in range(40)])
        except LimitError as error:
            print(error)
    """)


LATE = {
    "(2 4^n + 1) / 3": [(2 * 4**n + 1) // 3 for n in range(10)],
    "Catalan": [sympy.catalan(n) for n in range(11)],
    "factorials": [sympy.factorial(n) for n in range(10)],
    "polynomials": [(1 + q) ** n for n in range(9)],
}


@pytest.mark.parametrize("zeros", [1, 5, *samples.slow(23)])
@pytest.mark.parametrize("name", LATE)
def test_leading_zeros_cost_nothing(name, zeros):
    terms = LATE[name]
    bare, late = by_kind(terms), by_kind([0] * zeros + terms)
    assert "recurrence" in bare
    for kind in bare.keys() & {"recurrence", "algebraic"}:
        more = late[kind].terms(zeros + 16)
        assert more == [0] * zeros + bare[kind].terms(16)
        equation = late[kind].equation
        if kind == "recurrence":
            at_end = (equation.lhs - equation.rhs).subs(n, zeros + 12)
            assert at_end.replace(a, lambda k, more=more: more[k]).expand() == 0
        else:
            series = sum(x * z**k for k, x in enumerate(more))
            gap = (equation.lhs - equation.rhs).subs(F(z), series).expand()
            assert all(gap.coeff(z, k) == 0 for k in range(zeros + 16))
        if bare[kind].closed_form is not None:
            assert sympy.simplify(late[kind].closed_form - z**zeros * bare[kind].closed_form) == 0
        assert pickle.loads(pickle.dumps(late[kind])) == late[kind]


POWERS = [int(k & (k - 1) == 0) for k in range(30)]


@pytest.mark.parametrize(
    "terms",
    [
        POWERS,
        [1 - x for x in POWERS],
        [q, 2, 5 * q] + [q + 2] * 12,
        [3, 1, 4, 1, 5, 9, 2, 6] + [7] * 20,
        [0, 0, 5, Fraction(1, 2)] + [0] * 12,
        [7] * 12,
        [0] * 12,
    ],
    ids=lambda terms: str(terms[:4]),
)
def test_a_final_run_confirms_only_that_the_terms_stay_constant(terms):
    recurrence, series = guess.formulas(terms)
    assert (recurrence.kind, series.kind) == ("recurrence", "algebraic")
    assert recurrence.equation == (Eq(a(n + 1), a(n)) if terms[-1] else Eq(a(n), 0))
    assert recurrence.terms(70) == series.terms(70) == terms + terms[-1:] * (70 - len(terms))
    head = sum((x - terms[-1]) * z**k for k, x in enumerate(terms))
    [solved] = sympy.solve(series.equation, F(z))
    assert sympy.cancel(solved - head - terms[-1] / (1 - z)) == 0
    assert "confirmed by" in repr(recurrence) + series._repr_latex_()


def test_a_run_that_is_no_longer_than_an_earlier_one_confirms_nothing():
    assert guess.formulas(POWERS[:25]) == guess.formulas([1 - x for x in POWERS[:25]]) == []


def test_a_formula_that_is_confirmed_before_a_final_run_stays():
    row = [sympy.binomial(12, k) for k in range(25)]
    assert guess.formulas(row)[0].equation == Eq((n + 1) * a(n + 1), (12 - n) * a(n))
