"""The one arithmetic: a sum is the same value, of the same type, by every route."""

import pickle
import random
from fractions import Fraction

import flint
import gmpy2
import pytest
import samples
import sympy
from sympy import I, exp, pi
from sympy.abc import q, t
from test_limits import POSIX, run
from test_rules import scrambled

from combinat_pmaj import (
    PartitionsMinMax,
    PerfectMatchings,
    SetPartitions,
    Statistic,
    StatisticError,
    Weight,
    guess,
)

pytestmark = pytest.mark.dependencies

S, GF7 = SetPartitions, sympy.GF(7)
_, RING_Q = sympy.ring("q", sympy.ZZ)
X, Y = flint.fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()
ALGORITHMS = pytest.mark.parametrize("algorithm", ["auto", "enumerate"])
NUMBERS = [0, 1, 1, 2, -1, gmpy2.mpz(3), flint.fmpz(2), sympy.Integer(2), sympy.Integer(0)]
FRACTIONS = [Fraction(1, 2), Fraction(2), flint.fmpq(2, 3), sympy.Rational(-1, 2), gmpy2.mpq(1, 3)]
RINGS = [
    FRACTIONS,
    [q, t, q + 1, 1 / q, Fraction(1, 2), q * (q + 1) - q**2 - q],
    [1 / (q + 1), q, (q + t) / (q - t)],
    [I, exp(2 * pi * I / 3), exp(pi * I / 3), (-1) ** sympy.Rational(2, 5), q],
    [sympy.sqrt(2), sympy.sqrt(q), q, exp(t)],
    [GF7(2), GF7(0), GF7(3), q],
    [sympy.Poly(q + 1), sympy.Poly(t), Fraction(1, 2)],
    [RING_Q, RING_Q - 1, q, Fraction(2), Fraction(1, 3)],
    [X, X + Y, X - X, Fraction(1, 2)],
    [flint.fmpz_poly([1, 1]), flint.fmpz_poly([0, 2]), flint.fmpq(1, 2)],
    [flint.nmod_poly([1, 1], 7), GF7(3), sympy.GF(5)(2)],
]


def outcome(call):
    try:
        found = call()
    except StatisticError:
        return StatisticError
    return [(type(x), x) for x in found] if isinstance(found, list) else (type(found), found)


def random_sum(generator, on_sizes):
    """Return a parent and a weight. Many of its factors stand where no element has them."""
    n, ring = generator.choice([3, 5, 6]), generator.choice(RINGS)
    C, _ = generator.choice([*samples.families(n)][-3:] + [(S(n), None)] * 2)
    names = ["blocks", "singletons"] + ["crossings", "short_arcs"] * (not on_sizes)
    if generator.random() < 0.6:
        C = C.subset(**{generator.choice(names): generator.choice([0, 1, 2, [1, 3]])})

    def part():
        pool = [1, 1, 1, *generator.sample(NUMBERS, 2), *generator.sample(ring, 2)]
        factor, kind = scrambled(generator, pool), generator.randrange(2 if on_sizes else 4)
        if kind == 0:
            exponent = Statistic(generator.choice(names)) - generator.choice([0, 0, 1, "arcs"])
            return Weight.power(generator.choice(pool[3:]), exponent)
        makers = Weight.of_block_sizes, Weight.of_arcs, Weight.of_vertices
        return makers[kind - 1](factor if kind < 3 else lambda v: factor(v.point, v.height))

    return C, part() * part() if generator.random() < 0.7 else part()


@pytest.mark.parametrize("route", ["only_the_walk", "only_blocks"])
@pytest.mark.parametrize("seeds", [range(150), *samples.slow(range(150, 1200))], ids=str)
def test_a_sum_has_one_value_and_one_type_by_every_route(seeds, route, request):
    cases = {seed: random_sum(random.Random(seed), route == "only_blocks") for seed in seeds}
    methods = {seed: C.sum if seed % 4 else C.sum_by_size for seed, (C, _) in cases.items()}
    expected = {
        seed: outcome(lambda: methods[seed](weight, algorithm="enumerate"))  # noqa: B023
        for seed, (_, weight) in cases.items()
    }
    request.getfixturevalue(route)
    for seed, (C, weight) in cases.items():
        assert outcome(lambda: methods[seed](weight)) == expected[seed], (seed, C)  # noqa: B023
    assert 0 < [*expected.values()].count(StatisticError) < len(seeds) / 3


@pytest.mark.parametrize("ring", RINGS[1:5], ids=str)
def test_a_reduced_sum_has_the_value_of_the_plain_products(ring):
    point = {q: sympy.Rational(3, 7), t: sympy.Rational(-5, 4)}
    for seed in range(6):
        factor = scrambled(random.Random(seed), ring)
        plain = sum(sympy.prod(factor(*arc) for arc in P.arcs()) for P in S(4))
        difference = S(4).sum(Weight.of_arcs(factor)) - plain
        assert abs(sympy.N(difference.subs(point), 30, maxn=60, chop=True)) < 1e-20, seed


@ALGORITHMS
@pytest.mark.parametrize(
    "root",
    [
        exp(2 * pi * I / 3),
        (-1) ** sympy.Rational(2, 3),
        (sympy.sqrt(3) * I - 1) / 2,
        exp(2 * pi * I / 7),
        sympy.cos(2 * pi / 7) + I * sympy.sin(2 * pi / 7),
        exp(-2 * pi * I / 6),
    ],
    ids=str,
)
def test_a_q_factorial_is_0_at_a_root_of_unity(root, algorithm):
    C = PartitionsMinMax(14, range(1, 8), range(8, 15))
    assert C.sum(Weight.power(root, "pmaj"), algorithm=algorithm) == 0


@pytest.mark.parametrize("order", [9, 12, 15, 30])
def test_roots_of_any_order_sieve_the_subsets(order):
    """The q-binomial coefficient of 2d over d is 2 at a primitive d-th root of unity."""
    root = exp(2 * pi * I / order)
    two_blocks = S(2 * order + 1, 2).subset({Statistic.of_vertices(lambda v: v.letter): order})
    places = Statistic.of_vertices(lambda v: v.letter * (v.point - 2)) - order * (order - 1) // 2
    assert two_blocks.sum(Weight.power(root, places)) == 2
    assert (
        S(3).sum(Weight.of_arcs(lambda i, j: 1 / (1 - root)) * Weight.power(1 - root, "arcs")) == 5
    )


@ALGORITHMS
def test_a_quotient_is_cancelled_and_a_laurent_polynomial_is_expanded(algorithm):
    found = S(5).sum(Weight.of_block_sizes(lambda s: 1 / (s + q)), algorithm=algorithm)
    assert found == sympy.cancel(sum(sympy.prod(1 / (s + q) for s in P.shape()) for P in S(5)))
    laurent = S(3).sum(Weight.of_block_sizes(lambda s: (q**s + 1) / q**2), algorithm=algorithm)
    assert laurent == sympy.expand(laurent) != sympy.cancel(laurent)


@pytest.mark.parametrize(
    "zero",
    [0, Fraction(0), sympy.Integer(0), q * (q + 1) - q**2 - q, 1 + I**2, GF7(0), X - X, 0 * RING_Q],
    ids=str,
)
@pytest.mark.parametrize("n", [4, 14])
def test_every_zero_is_a_factor_0_with_no_inverse(zero, n):
    expected = S(n).subset(singletons=0).cardinality()
    assert S(n).sum(Weight.power(zero, "singletons")) == zero * 0 + expected
    assert S(n).sum(Weight.of_block_sizes(lambda s: zero if s == 1 else 1)) == zero * 0 + expected
    with pytest.raises(StatisticError, match="a negative value of.*0 has no inverse"):
        S(n).sum(Weight.power(zero, Statistic("singletons") - 1))


@ALGORITHMS
@pytest.mark.parametrize(
    ("a", "b"),
    [
        (GF7(3), q),
        (GF7(3), sympy.Poly(q)),
        (GF7(3), RING_Q),
        (GF7(3), sympy.GF(5)(3)),
        (sympy.GF(6)(5), q),
        (sympy.Poly(q, modulus=7), t),
        (sympy.Poly(q, modulus=7), Fraction(1, 7)),
        (X, flint.fmpz_poly([1, 1])),
    ],
    ids=str,
)
def test_factors_with_no_common_ring_are_refused(a, b, algorithm):
    with pytest.raises(StatisticError, match="no common ring"):
        S(7).sum(Weight.power(a, "arcs") * Weight.power(b, "crossings"), algorithm=algorithm)


@pytest.mark.parametrize("factor", [q, Fraction(1, 2), GF7(2), X, sympy.Poly(q)], ids=str)
def test_the_rows_lie_in_one_ring(factor):
    kind = sympy.Expr if factor is q else type(factor)
    for C in S(9), PerfectMatchings(5):
        assert all(isinstance(x, kind) for x in C.sum_by_size(Weight.of_arcs(lambda i, j: factor)))


@pytest.mark.parametrize("x", [RING_Q, X, flint.fmpz_poly([0, 1]), sympy.Poly(q)], ids=str)
def test_a_fraction_takes_a_polynomial_over_the_rationals(x):
    found = S(3).sum(Weight.power(x, "blocks") * Weight.of_arcs(lambda i, j: Fraction(1, 2)))
    assert str(4 * found).replace("QQ", "ZZ") == str(4 * x**3 + 6 * x**2 + x)


def test_no_long_integer_is_rounded_on_its_way():
    long = 3**200 + 1
    found = S(30).sum(Weight.power(gmpy2.mpz(long), "blocks") * Weight.power(q, "singletons"))
    D = S(30).distribution("blocks", "singletons")
    assert found == sum(count * long**b * q**s for (b, s), count in D.items())
    assert type(S(30).sum(Weight.of_arcs(lambda i, j: gmpy2.mpz(2)))) is int


@pytest.mark.parametrize("base", [GF7(3), X + Y, flint.fmpq_poly([1, 2], 3)], ids=str)
def test_the_elements_of_flint_reach_workers_and_pickles(base):
    weight = Weight.power(base, "arcs")
    assert pickle.loads(pickle.dumps(weight)) == weight
    rule = Weight.of_arcs(lambda i, j: base)
    assert S(6).sum(rule, algorithm="enumerate", n_jobs=2) == S(6).sum(weight)


@pytest.mark.usefixtures("only_the_walk")
def test_a_table_in_many_statistics_is_that_of_the_elements():
    statistics = "crossings", "nestings", Statistic("arc_length") - "blocks", "singletons"
    for C in S(9), S(9).subset(nestings=range(9)):
        assert C.distribution(*statistics) == C.distribution(*statistics, algorithm="enumerate")


@pytest.mark.parametrize(
    "x", [q, sympy.Poly(q), RING_Q, X, flint.fmpz_poly([0, 1]), sympy.IndexedBase("x")[1]], ids=str
)
def test_the_guessers_take_the_polynomials_that_sums_return(x):
    terms = S(14).subset(crossings=0).sum_by_size(Weight.power(x, "blocks"))
    equation = guess.algebraic(terms)
    z, F, own = equation.gens
    assert str(own) in str(x)
    assert equation.as_expr() == sympy.expand(z * F**2 + (own * z - z - 1) * F + 1)
    assert guess.continued_fraction(terms[:6]) == ([own, own + 1, own + 1], [own, own])
    assert len(guess.recurrence(terms)) == 3


def test_the_guessers_take_a_triangle_as_lists():
    triangle = S(14).subset(crossings=0).distribution_by_size("blocks")
    rows = [D.to_list() for D in triangle]
    for guesser in guess.algebraic, guess.recurrence, guess.continued_fraction:
        assert guesser(rows) == guesser(triangle) is not None
    assert guess.q_recurrence([[0] * k + [1] for k in range(9)]) is not None
    with pytest.raises(TypeError, match="row"):
        guess.recurrence([[1], [1, 0.5]])


@POSIX
def test_what_is_too_large_for_flint_is_refused_under_a_memory_cap():
    printed = run("""
        import resource, flint, sympy
        from sympy.abc import q, t
        from combinat_pmaj import guess
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        def attempt(call):
            try:
                call()
                print("answered")
            except LimitError:
                print("refused")
        for terms in [q ** (10**8 * n) for n in range(14)], [q ** (2**n - 1) for n in range(40)]:
            for guesser in guess.recurrence, guess.q_recurrence, guess.algebraic:
                attempt(lambda: guesser(terms))
        attempt(lambda: guess.continued_fraction(terms))
        vast = 10**10 * Statistic("blocks")
        for x in flint.fmpz_poly([0, 1]), flint.nmod_poly([1, 1], 7), sympy.Poly(q), q + t:
            attempt(lambda: SetPartitions(9).sum(Weight.power(x, vast)))
        quotient = Weight.of_block_sizes(lambda s: 1 / (q**10**10 + s * q + 1))
        attempt(lambda: SetPartitions(4).sum(quotient))
    """)
    assert printed.split() == ["refused"] * 12
