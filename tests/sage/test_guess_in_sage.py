"""The guessers of the plugin give the core's answers, in Sage's rings."""

import inspect
import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from plugin_prompt import QQ, ZZ, Integer, PerfectMatchings, SetPartitions, latex, load, with_pmaj
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.symbolic.function_factory import function
from sage.symbolic.ring import SR

import combinat_pmaj.sage as plugin
from combinat_pmaj import guess as core
from combinat_pmaj.sage import guess

R = ZZ["q"]
q = R.gen()


def test_it_has_the_cores_functions_and_arguments_and_hides_no_name():
    def arguments(f):
        return [(p.name, p.kind, p.default) for p in inspect.signature(f).parameters.values()]

    assert "guess" not in plugin.__all__
    assert all(arguments(getattr(guess, x)) == arguments(getattr(core, x)) for x in core.__all__)


def test_the_fraction_of_distributions_lies_in_the_polynomials_in_q():
    rows = with_pmaj(PerfectMatchings(10)).distribution_by_size("crossings")[::2]
    found = guess.continued_fraction(rows, "S")
    assert found == [(q**h - 1) // (q - 1) for h in range(1, 6)]
    assert {c.parent() for c in found} == {R}
    b, lam = guess.continued_fraction(iter(rows[:2]))
    assert (b, lam, b[0].parent()) == ([1], [], R)


VARIABLES = [
    q,
    QQ["x"].gen() / 2,
    ZZ["s", "t"].gen(1) + ZZ["s", "t"].gen(0),
    ZZ["s"]["t"].gen() * ZZ["s"].gen(),
    R.fraction_field().gen(),
    LaurentPolynomialRing(ZZ, "u").gen(),
    SR.var("e"),
    Integer(3),
    QQ(3),
]


@pytest.mark.parametrize("x", VARIABLES, ids=lambda x: str(x.parent()))
def test_answers_lie_in_the_ring_of_the_terms(x):
    terms = [x**n * Integer(n).factorial() for n in range(14)]
    found = guess.continued_fraction(terms[:5], "S")
    assert [c - k * x for c, k in zip(found, [1, 1, 2, 2])] == [0] * 4
    later = guess.formulas(terms)[0].terms(16)
    assert later[-1] - x**15 * Integer(15).factorial() == 0
    assert {c.parent() for c in [*found, *later]} == {x.parent()}


def test_only_what_must_be_is_a_fraction():
    (b0, b1), [lam] = guess.continued_fraction([1, 1, q + 1, 0])
    assert (b0, lam, b1) == (1, q, -(2 * q + 1) / q)
    assert (b0.parent(), lam.parent(), b1.parent()) == (R, R, R.fraction_field())
    assert [c.parent() for c in guess.continued_fraction([1, 1, 3, 2])[0]] == [ZZ, QQ]


def test_terms_of_other_libraries_get_a_ring_over_the_integers_or_the_rationals():
    t = sympy.Symbol("t")
    for terms, ring in (
        ([1, 2], ZZ),
        ([1, Fraction(4, 2)], ZZ),
        ([1, 2, Fraction(1, 2)], QQ),
        ([1, t], ZZ["t"]),
        ([1, t / 2], QQ["t"]),
        ([[1], [0, 1, 1]], R),
    ):
        assert guess.continued_fraction(terms)[0][0].parent() is ring


def test_the_polynomials_are_sages():
    C = with_pmaj(SetPartitions(13)).subset(crossings=0)
    n = ZZ["n"].gen()
    found = guess.recurrence(C.cardinality_by_size())
    assert (found, found[0].parent()) == ([-4 * n - 2, n + 2], ZZ["n"])
    curve = guess.algebraic(C.distribution_by_size("blocks"))
    z, F, t = ZZ["z", "F", "q"].gens()
    assert (curve, curve.parent()) == (z * F**2 + z * F * t - z * F - F + 1, z.parent())
    assert guess.q_recurrence([q**n + 1 for n in range(9)])[0].parent() is ZZ["q", "N"]
    assert guess.combination(range(12), [2] * 14)[0] == QQ["n"].gen() / 2
    primes = list(sympy.primerange(60))
    assert guess.recurrence(primes) is guess.algebraic(primes) is None
    assert guess.combination(primes, [1] * 30) is guess.q_recurrence(primes) is None


def test_a_formula_is_symbolic_and_is_stored():
    bell, fraction = guess.formulas(with_pmaj(SetPartitions(24)).cardinality_by_size())
    z, F = SR.var("z"), function("F")
    assert bell.closed_form == (z.exp() - 1).exp()
    assert bool(bell.equation.substitute_function(F, bell.closed_form.function(z)))
    assert "texttt" not in latex(bell.equation)
    assert [e.parent() for e in fraction.equation] == [SR, SR]
    assert type(fraction.equation) is tuple
    assert guess.formulas([Integer(n).factorial() for n in range(12)])[0].closed_form is None
    stored = load(str(Path(__file__).parents[1] / "stored" / "plugin-6-formula.sobj"))
    for other in stored, pickle.loads(pickle.dumps(bell)):
        assert (type(other), other, other.terms(3)[2].parent()) == (guess.Formula, bell, ZZ)
    assert b"combinat_pmaj._" not in pickle.dumps(bell)


def test_a_search_gives_the_plugins_statistic():
    found = guess.statistic(lambda P: 2 * len(P.crossings()) + 1, SetPartitions(6))
    assert (type(found), found.name) == (plugin.Statistic, "2*crossings + 1")
    assert type(found([[1, 3], [2, 4]])) is Integer
    assert guess.statistic(lambda P: len(P) ** 3, SetPartitions(6)) is None
    own = [plugin.Statistic("pmaj"), plugin.Statistic("crossings")]
    assert guess.equidistributions(SetPartitions(6), own) == [own]


def test_a_table_for_every_size_is_one_triangle():
    rows = with_pmaj(PerfectMatchings(6)).distribution_by_size("crossings")
    assert str(latex(rows[::2])).splitlines()[-2] == r"6 & 5 & 6 & 3 & 1 \\"
    assert type(rows[::2][1][0]) is Integer
    assert type(pickle.loads(pickle.dumps(rows))) is list


SERIES = ["-log(1 - z)", "arctan(z)", "sqrt(1 - 4*z)", "exp(z)/(1 - z)", "z/(1 - z^2)"]


@pytest.mark.parametrize("text", SERIES)
def test_each_equation_holds_for_its_closed_form(text):
    z, n, f = SR.var("z"), SR.var("n"), SR(text)
    terms = [QQ(c) for c in f.series(z, 26).truncate().list(z)]
    found = {formula.kind: formula for formula in guess.formulas(terms)}
    gap = found["recurrence"].equation.lhs() - found["recurrence"].equation.rhs()
    assert gap.subs({n: 9}).subs({function("a")(k): x for k, x in enumerate(terms)}) == 0
    assert abs((found["recurrence"].closed_form - f).subs({z: QQ(1) / 9}).n()) < 1e-12
    equation = found["differential"].equation.substitute_function(function("F"), f.function(z))
    assert abs((equation.lhs() - equation.rhs()).subs({z: QQ(1) / 9}).n()) < 1e-9


def test_a_q_recurrence_and_a_plain_statement_are_symbolic():
    a, n = function("a"), SR.var("n")
    [formula] = [f for f in guess.formulas([q**k + 1 for k in range(9)]) if "q_" in f.kind]
    assert set(map(str, formula.equation.variables())) == {"n", "q"}
    assert guess.formulas([1, 2] + [0] * 9)[0].equation.operands() == [a(n), 0]
