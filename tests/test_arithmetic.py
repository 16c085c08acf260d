"""The one arithmetic: a sum is the same value, of the same type, by every route."""

import copy
import math
import pickle
import random
from fractions import Fraction

import flint
import gmpy2
import pytest
import samples
import sympy
from sympy import I, exp, pi, sqrt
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
    [GF7(2), GF7(3), Fraction(1, 5), Fraction(1, 7)],
]
W = exp(2 * pi * I / 3)
# In each of these, Python's own * and + serve on any of the factors.
EXPRESSIONS = [
    *RINGS[1:5],
    [1 / (sqrt(3) * I + 2 * W + 1), W, sqrt(3), 1 / (1 + sqrt(2)), I],
    [1 / (q + sqrt(3) * I + 2 * W + 1), 1 / (sqrt(q) + W), sqrt(q), 1 / (sympy.cbrt(2) + I)],
    [1 / (sqrt(2) + exp(pi * I / 4) + exp(-pi * I / 4)), sympy.Function("f")(q), 1 / pi],
]
OTHER_RINGS = [
    [sympy.Poly(q, q, modulus=7), sympy.Poly(3 * q + 1, q, modulus=7)],
    [sympy.Poly(q, q, modulus=2), sympy.Poly(q + 1, q, modulus=2)],
    [sympy.Poly(q + t, q), sympy.Poly(t * q, q)],
    [sympy.Poly(q + sqrt(2), q), sympy.Poly(sqrt(2) * q, q)],
    [sympy.Poly(q + sqrt(2), q, extension=True), sympy.Poly(q + 1, q)],
    [sympy.Poly(q + I, q), sympy.Poly(q / 2, q)],
    [sympy.ZZ_I(1, 1), sympy.ZZ_I(0, 1), sympy.ZZ_I(0, 0)],
    [sympy.QQ_I(1, 1) / 2, sympy.QQ_I(0, 1)],
    [sympy.GF(6)(5), sympy.GF(6)(2)],
    [flint.nmod_poly([0, 1], 9), flint.nmod_poly([3, 2], 9)],
    [flint.nmod_poly([0, 1], 4), flint.nmod_poly([2], 4)],
    [*flint.nmod_mpoly_ctx.get(("x", "y"), 2).gens()],
    [*flint.nmod_mpoly_ctx.get(("x", "y"), 35).gens()],
    [flint.fmpz_mod_poly_ctx(6)([0, 1]), flint.fmpz_mod_poly_ctx(6)([1, 2])],
    [flint.fmpz_mod_poly_ctx(11)([0, 1]), flint.fmpz_mod_poly_ctx(11)([1, 2])],
    [flint.fmpz_mod_ctx(9)(2), flint.fmpz_mod_ctx(9)(3)],
    [flint.fq_default_ctx(3, 2).gen(), flint.fq_default_ctx(3, 2)(2)],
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


def plain_sums(ring, seed):
    """Yield parents and weights, each with its sum by Python's own * and +."""
    generator = random.Random(seed)
    factor, base = scrambled(generator, ring), generator.choice(ring)
    on_arcs = lambda P: [factor(*arc) for arc in P.arcs()]  # noqa: E731
    yield S(4), Weight.of_arcs(factor), on_arcs
    for C in S(4), S(6).up_to_symmetry("rotation"), S(5).up_to_symmetry("dihedral"):
        yield C, Weight.of_block_sizes(factor), lambda P: [factor(len(block)) for block in P]
        yield C, Weight.power(base, "blocks"), lambda P: [base] * len(P)


ROUTES = pytest.mark.parametrize("route", [None, "only_the_walk", "only_blocks"])


@ROUTES
@pytest.mark.parametrize("seed", [0, *samples.slow(*range(1, 5))])
@pytest.mark.parametrize(
    "ring", [*EXPRESSIONS[:5], *samples.slow(*EXPRESSIONS[5:]), *OTHER_RINGS], ids=str
)
def test_every_route_agrees_with_the_plain_products(ring, seed, route, request):
    cases = [
        (C, weight, sum([math.prod(factors(P), start=ring[0] * 0 + 1) for P in C]))
        for C, weight, factors in plain_sums(ring, seed)
        if route is None or S(4) == C
    ]
    if route:
        request.getfixturevalue(route)
    point = {q: sympy.Rational(3, 7), t: sympy.Rational(-5, 4), sympy.Function("f")(q): 5}
    for C, weight, plain in cases:
        found = C.sum(weight)
        if isinstance(plain, sympy.Expr):
            found = sympy.sympify(found)  # it is a fraction if no factor was a symbol
            assert not found.has(sympy.zoo, sympy.nan)
            a, b = (sympy.N(x.xreplace(point), 40) for x in (found, plain))
            assert abs(a - b) < 1e-25 * (1 + abs(b)), (C, weight)
        else:
            assert type(found) is type(plain)
            assert found - plain == plain * 0, (C, weight)


def test_a_square_root_is_reduced_as_a_root_of_unity_is():
    assert S(1).sum(Weight.power(1 / (sqrt(3) * I + 2 * W + 1), "blocks")) == -sqrt(3) * I / 6
    assert S(2).sum(Weight.power(1 + sqrt(2), -Statistic("blocks"))) == 2 - sqrt(2)
    assert S(1).sum(Weight.power((q**2 - 2) / (q - sqrt(2)), "blocks")) == q + sqrt(2)


@ALGORITHMS
@pytest.mark.parametrize(
    "zero",
    [
        (1 + sqrt(2)) ** 2 - 3 - 2 * sqrt(2),
        sqrt(3) * I - 2 * W - 1,
        q * (sqrt(3) * I - 2 * W - 1),
        (1 + sqrt(q)) ** 2 - 1 - q - 2 * sqrt(q),
        sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2),
        sympy.sin(q) ** 2 + sympy.cos(q) ** 2 - 1,
        sympy.GoldenRatio**2 - sympy.GoldenRatio - 1,
    ],
    ids=str,
)
def test_a_hidden_zero_has_no_inverse(zero, algorithm):
    for weight in (
        lambda: Weight.power(zero, -Statistic("blocks")),
        lambda: Weight.power(1 / zero, "blocks"),
        lambda: Weight.of_arcs(lambda i, j: 1 / zero),
    ):
        with pytest.raises(StatisticError, match="0 has no inverse"):
            S(7).sum(weight(), algorithm=algorithm)


@pytest.mark.parametrize(
    ("root", "order"),
    [(I, 4), (-I, 4), (W**2, 3), ((sqrt(3) * I - 1) / 2, 3), (exp(28 * pi * I / 15), 15)],
    ids=str,
)
@pytest.mark.parametrize("n", [4, 9])
def test_a_vast_power_of_a_root_of_unity_is_reduced_on_the_way(root, order, n):
    for times in 10**9, 10**18 + 1:
        vast, small = (Weight.power(root, k * Statistic("blocks")) for k in (times, times % order))
        assert S(n).sum(vast) == S(n).sum(small)
    assert S(4).sum(Weight.power(I, 10**9 * Statistic("blocks"))) == 15
    assert S(1).sum(Weight.power(q * W, 10**9 * Statistic("blocks"))) == q**10**9 * W


def test_a_root_of_high_order_is_inverted():
    base = 2 + exp(2 * pi * I / 211)
    found = S(1).sum(Weight.power(1 / base, "blocks"))
    assert abs(sympy.N(found, 30) * sympy.N(base, 30) - 1) < 1e-25


@pytest.mark.parametrize("ring", [flint.nmod_poly([0, 1], 77), sympy.Poly(q, modulus=7)], ids=str)
def test_burnsides_lemma_divides_by_a_unit(ring):
    C, sizes = S(40).up_to_symmetry("rotation"), Weight.of_block_sizes(lambda size: ring + size)
    over_integers = C.sum(Weight.of_block_sizes(lambda size: flint.fmpz_poly([size, 1])))
    assert C.sum(sizes) == sum(int(c) * ring**k for k, c in enumerate(over_integers.coeffs()))


@ALGORITHMS
def test_a_negative_power_takes_the_inverse_where_there_is_one(algorithm):
    def inverted(base):
        return S(3).sum(Weight.power(base, -Statistic("blocks")), algorithm=algorithm)

    assert inverted(flint.fmpz(2)) == flint.fmpq(11, 8)
    assert inverted(flint.nmod_poly([3], 4)) == flint.nmod_poly([1], 4)
    assert inverted(sympy.ZZ_I(0, 1)) == sympy.QQ_I(-3, 0)
    for base in [2], [1, 2], [0, 1], [2, 1]:
        with pytest.raises(StatisticError, match="a negative value of"):
            inverted(flint.nmod_poly(base, 4))


@ALGORITHMS
@pytest.mark.parametrize("one", [GF7(1), flint.nmod_poly([1], 7), sympy.Poly(1, q, modulus=7)])
def test_a_fraction_beside_a_residue_is_a_residue(one, algorithm):
    weight = Weight.power(one, "blocks") * Weight.of_block_sizes(lambda size: Fraction(1, size))
    C = S(8).subset(singletons=range(2, 9))  # so that no block has 7 points
    plain = sum(math.prod(pow(len(block), -1, 7) for block in P) for P in C)
    assert C.sum(weight, algorithm=algorithm) == one * plain
    with pytest.raises(StatisticError, match="1, 7.* has no residue modulo 7"):
        S(7).sum(weight, algorithm=algorithm)


@pytest.mark.parametrize(
    "domain",
    [GF7, sympy.GF(6, symmetric=False), sympy.QQ, GF7[t], sympy.ZZ.frac_field(t), sympy.EX],
    ids=str,
)
def test_a_polynomial_keeps_its_domain_in_a_pickle_and_in_a_worker(domain):
    base = sympy.Poly(q + 3, q, domain=domain)
    weight = Weight.power(base, "blocks")
    expected = sum(base ** len(P) for P in S(6))
    for found in (
        S(6).sum(pickle.loads(pickle.dumps(weight))),
        S(6).sum(Weight.of_block_sizes(lambda size: base), algorithm="enumerate", n_jobs=2),
        pickle.loads(pickle.dumps(copy.deepcopy(expected))),
    ):
        assert (found, found.domain) == (expected, domain)


def test_a_single_factor_that_lies_in_no_ring_is_called_so():
    class Lonely:
        __add__ = __mul__ = __rmul__ = lambda self, other: self if other in (0, self) else 1 / 0

    with pytest.raises(StatisticError, match="cannot be added to an integer"):
        S(3).sum(Weight.power(Lonely(), "blocks"))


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
