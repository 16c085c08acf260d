"""Weights and their sums, against literal products on listed elements, and against identities."""

import operator
import pickle
import random
import re
from decimal import Decimal
from fractions import Fraction
from math import comb, factorial, prod

import literal
import numpy
import pytest
import samples
import sympy
from sympy.abc import q, t
from test_limits import POSIX, run
from test_moments import random_case_by_size
from test_rules import MIXTURES, random_case, random_level, random_statistic, random_view, scrambled

from combinat_pmaj import (
    PartitionsMinMax,
    Pattern,
    PerfectMatchings,
    SetPartitions,
    Statistic,
    StatisticError,
    Weight,
    guess,
    limits,
)
from combinat_pmaj._routes import enumeration

pytestmark = pytest.mark.dependencies

GF7 = sympy.GF(7)
RINGS = [
    [1, 2, 3, -1],
    [0, 1, 1, True],
    [Fraction(1, 2), 3, Fraction(-2, 3), 0, 1],
    [q, t, 1, 1, 2, q + 1],
    [q, 0, 1, sympy.Rational(1, 2), Fraction(1, 3), 1 / q],
    [GF7(2), GF7(3), 2, 1, GF7(0)],
]


def random_block_scan(generator, make, outcome, **keywords):
    """Return a rule with a memory on block sizes, and the literal list of what it gives."""
    following = scrambled(generator, [None, 1, "two"][: generator.randint(1, 3)])
    finish = generator.choice([None, outcome])

    def outcomes(P):
        memory, found = None, []
        for block in sorted(P, key=min):
            found.append(outcome(memory, len(block)))
            memory = following(memory, len(block))
        return found + [finish(memory)] if finish else found

    return make(lambda m, s: (following(m, s), outcome(m, s)), None, finish, **keywords), outcomes


def random_part(generator, fields, ring, kinds):
    """Return a weight, and its literal factors on a partition."""
    factor, view, kind = (
        scrambled(generator, ring),
        random_view(generator, fields),
        generator.choice(kinds),
    )
    if kind == "vertices":
        return Weight.of_vertices(lambda v: factor(view(v))), lambda P: [
            factor(view(v)) for v in literal.vertices(P)
        ]
    if kind == "arcs":
        rule = generator.choice(
            [factor, lambda i, j: factor(i), lambda i, j: factor(min(j - i, 3))]
        )
        return Weight.of_arcs(rule), lambda P: [rule(*arc) for arc in literal.arcs(P)]
    if kind == "sizes":
        return Weight.of_block_sizes(factor), lambda P: [factor(len(block)) for block in P]
    if kind == "block scan":
        return random_block_scan(generator, Weight.scan_block_sizes, factor)
    if kind == "scan":

        def factors(P):
            vertices = literal.vertices(P)
            before = [None, *[v.opens for v in vertices]]
            return [*[factor(m, view(v)) for m, v in zip(before, vertices)], factor(before[-1])]

        return Weight.scan(lambda m, v: (v.opens, factor(m, view(v))), None, factor), factors
    if kind == "power":
        statistic, value = random_statistic(generator, fields)
        if any(abs(value(P)) > 500 for P in literal.partitions(5)):
            statistic, value = Statistic("arcs"), lambda P: len(literal.arcs(P))
    else:
        statistic, amounts = random_size_statistic(generator)
        value = amounts
    base = generator.choice(
        [b for b in ring[: 2 if ring is RINGS[-1] else 9] if b not in (0, q + 1)]
    )
    lifted = Fraction(base) if type(base) in (int, bool) else base
    return Weight.power(base, statistic), lambda P: [
        lifted ** value(P) if value(P) < 0 else base ** value(P)
    ]


def random_size_statistic(generator):
    amount, combine = (
        scrambled(generator, generator.choice([[0, 1], range(4), range(-2, 3)])),
        generator.choice([sum, sum, max]),
    )
    if generator.random() < 0.2:
        name = generator.choice(["blocks", "singletons", "arcs", "transients", "max_block_size"])
        return Statistic(name), lambda P: literal.values(P)[name]
    if generator.random() < 0.4:
        statistic, amounts = (
            Statistic.of_block_sizes(amount, combine=combine),
            lambda P: [amount(len(b)) for b in P],
        )
    else:
        statistic, amounts = random_block_scan(
            generator, Statistic.scan_block_sizes, amount, combine=combine
        )
    a, b = generator.choice([(1, 0), (1, 0), (2, -1), (-1, 3)])
    return statistic if b == 0 else a * statistic + b, lambda P: a * combine([0, *amounts(P)]) + b


ON_SIZES = "sizes", "block scan", "power of sizes"
KINDS = "vertices", "vertices", "arcs", "sizes", "scan", "power", "power", "block scan"


def random_weight(generator, fields, kinds=KINDS):
    ring = generator.choice(RINGS)
    parts = [random_part(generator, fields, ring, kinds) for _ in range(generator.randint(1, 3))]
    parts += parts[: generator.random() < 0.2]  # a square
    weight = prod([w for w, _ in parts[1:]], start=parts[0][0])
    return weight, lambda P: prod([x for _, factors in parts for x in factors(P)])


def same(found, values):
    """Tell whether a sum is right, exact and expanded."""
    expected = sum(values)
    if isinstance(expected, sympy.Expr) or isinstance(found, sympy.Expr):
        return found == sympy.expand(expected)
    return found == expected and not isinstance(found, float) and "gmpy" not in str(type(found))


@pytest.mark.parametrize("route", ["walk", "auto", "enumerate"])
@pytest.mark.parametrize(
    "seeds", [range(50), range(50, 100), *samples.slow(range(100, 500))], ids=str
)
def test_a_sum_is_that_of_the_literal_products(seeds, route, request):
    if route == "walk":
        request.getfixturevalue("only_the_walk")
    for seed in seeds if route == "walk" else seeds[::3]:
        generator, (C, members, *_) = random.Random(seed), random_case(seed)
        if len(members) > 900:
            continue
        kinds = KINDS[:-1] if route == "walk" else KINDS
        weight, value = random_weight(generator, generator.choice(MIXTURES[:5]), kinds)
        found = C.sum(weight, algorithm="enumerate" if route == "enumerate" else "auto")
        assert same(found, map(value, members)), (seed, C, weight)
        assert all(same(weight(P), [value(P)]) for P in members[:3]), seed


@pytest.mark.usefixtures("only_the_walk")
def test_sums_for_all_sizes_are_those_of_the_literal_products():
    for seed in range(60):
        generator, (C, members, _) = random.Random(seed), random_case_by_size(seed)
        if len(members[-1]) < 900:
            weight, value = random_weight(generator, MIXTURES[0], KINDS[:-1])
            found = C.sum_by_size(weight)
            assert len(found) == len(members)
            assert all(same(s, map(value, each)) for s, each in zip(found, members)), seed


@pytest.mark.parametrize("seeds", [range(80), *samples.slow(range(80, 500))], ids=str)
def test_rules_on_block_sizes_take_the_recurrence_on_every_family(seeds, only_blocks):
    for seed in seeds:
        generator = random.Random(seed)
        n = generator.choice([0, 1, 4, 6, 7, 7])
        C, members = generator.choice(
            [p for p in [*samples.families(n), *samples.sized_families(n)] if p[1]]
        )
        for _ in range(generator.randint(0, 2)):
            statistic, value = random_size_statistic(generator)
            level = random_level(generator, [value(P) for P in members])
            C, members = C.subset({statistic: level}), [P for P in members if value(P) in level]
        own, amounts = random_block_scan(
            generator, Statistic.scan_block_sizes, scrambled(generator, range(-1, 3))
        )
        other, value = random_size_statistic(generator)
        weight, product = random_weight(generator, MIXTURES[0], ON_SIZES)
        assert same(C.sum(weight * Weight.of_block_sizes(lambda s: 1)), map(product, members)), seed
        rows = [(sum(amounts(P)), value(P)) for P in members]
        assert C.distribution(own, other) == {row: rows.count(row) for row in rows}, seed
        if members:
            assert C.moment(own, order=2) == Fraction(sum(x * x for x, _ in rows), len(rows)), seed
        A = C.subset({own: range(2)})
        kept = [P for P, row in zip(members, rows) if row[0] in range(2)]
        assert (A.cardinality(), bool(A)) == (len(kept), bool(kept)), seed
        assert not kept or literal.blocks_of(A.random_element(seed)) in kept, seed


FALLS = Statistic.scan_block_sizes(lambda last, size: (size, size < last), start=0, name="falls")
RISING = Weight.scan_block_sizes(lambda last, size: (size, size >= last), start=0, name="rising")


@pytest.mark.parametrize(
    "make",
    [
        SetPartitions,
        lambda n: SetPartitions(n, 3),
        lambda n: SetPartitions(n, 4, block_sizes=[1, 2, 4]),
    ],
)
def test_the_recurrence_gives_all_sizes_at_once(make):
    expected = [make(n).distribution(FALLS, algorithm="enumerate") for n in range(10)]
    assert make(9).distribution_by_size(FALLS) == expected
    never = [D.get(0, 0) for D in expected]
    assert make(9).sum_by_size(RISING) == make(9).subset({FALLS: 0}).cardinality_by_size() == never
    assert make(9).sum_by_size(FALLS) == [sum(map(prod, D.items())) for D in expected]


def test_block_sizes_that_never_fall():
    by_size = SetPartitions(60).sum_by_size(RISING)
    assert (by_size[:9], by_size[27]) == (
        [1, 1, 2, 3, 7, 12, 43, 89, 363],
        22061592185044910,
    )  # A275311
    A = SetPartitions(60).subset({FALLS: 0})
    assert A.cardinality() == by_size[60]
    assert FALLS(A.random_element(1)) == 0
    assert "By a recursion" in A.explain(Weight.power(t, "blocks"))
    mixed = SetPartitions(9).explain(FALLS, "crossings")
    assert re.search("By enumeration.*falls takes the blocks one at a time", mixed)


def test_blocks_that_are_split_again():
    """OEIS A324162, by Alois P. Heinz: each block is partitioned into k parts."""
    stirling = sympy.functions.combinatorial.numbers.stirling
    row = [
        SetPartitions(10).sum(Weight.of_block_sizes(lambda s, k=k: int(stirling(s, k))))
        for k in range(11)
    ]
    assert row == [0, 115975, 524926, 250200, 60355, 42651, 22827, 5880, 750, 45, 1]


@pytest.mark.parametrize("name", ["crossings", "nestings", "pmaj"])
def test_the_signs_of_the_perfect_matchings_add_up_to_1(name):
    assert PerfectMatchings(120).sum_by_size(Weight.power(-1, name)) == [1, 0] * 60 + [1]


def test_the_partitions_of_type_b():
    def step(first_is_open, v):
        in_first = first_is_open and v.older == 0
        return first_is_open and (v.opens or not in_first), 2 if v.closes and not in_first else 1

    found = SetPartitions(41).sum_by_size(Weight.scan(step, True))[1:]
    assert found[:7] == [1, 2, 6, 24, 116, 648, 4088]
    doubled = SetPartitions(40).sum_by_size(Weight.of_arcs(lambda i, j: 2))
    assert found[40] == sum(comb(40, m) * doubled[m] for m in range(41))


def test_ordered_partitions_and_permutations():
    ordered = Weight.of_vertices(lambda v: 1 if v.closes else v.letter + 1)
    assert SetPartitions(50).sum(ordered) == sum(
        factorial(k) * SetPartitions(50, k).cardinality() for k in range(51)
    )
    cycles = Weight.of_block_sizes(lambda size: t * factorial(size - 1))
    assert SetPartitions(30).sum(cycles) == sympy.expand(sympy.rf(t, 30).expand(func=True))


def test_a_master_polynomial_and_the_fraction_of_the_crossings():
    master = Weight.of_vertices(
        lambda v: sympy.Symbol(f"a{v.slot}{v.height - v.slot}") if v.opens else 1
    )
    assert len(SetPartitions(10).sum(master).args) == 1769
    b, lam = guess.continued_fraction(
        PerfectMatchings(10).sum_by_size(Weight.power(q, "crossings"))
    )
    assert (set(b), lam) == ({0}, [sum(q**k for k in range(h)) for h in range(1, 6)])


def test_weights_on_avoiders_and_on_a_fixed_genus():
    signs = Weight.power(-1, "blocks") * Weight.of_arcs(lambda i, j: 1 + (j == i + 1))
    for A in (
        SetPartitions(30).avoiding("13-24", Pattern.in_word("1221")),
        SetPartitions(30).subset(genus=0),
    ):
        if "By the walk" in A.explain(signs):
            D = A.distribution("blocks", "short_arcs")
            assert A.sum(signs) == sum(c * (-1) ** b * 2**s for (b, s), c in D.items())
    assert SetPartitions(200).sum(Weight.power(0, "genus")) == sympy.catalan(200)


def test_a_sum_has_the_type_of_its_factors():
    C, none = SetPartitions(14), Weight.of_arcs(lambda i, j: q)
    kinds = {
        int: [
            Weight.power(True, "pmaj"),
            Weight.of_arcs(lambda i, j: numpy.int8(100)),
            "pmaj",
            len,
        ],
        Fraction: [Weight.of_arcs(lambda i, j: Fraction(2)), Weight.power(2, -Statistic("blocks"))],
        type(GF7(1)): [
            Weight.of_arcs(lambda i, j: GF7(2) if i == 3 else 2),
            Weight.of_arcs(lambda i, j: GF7(0)),
        ],
        sympy.Poly: [Weight.power(sympy.Poly(q), "blocks")],
        sympy.Integer: [Weight.of_block_sizes(sympy.factorial)],
    }
    for kind, weights in kinds.items():
        assert all(isinstance(C.sum(weight), kind) for weight in weights), kind
    assert C.sum(Weight.of_arcs(lambda i, j: numpy.int8(100))) == C.sum(Weight.power(100, "arcs"))
    plain = [SetPartitions(1).sum(none), PerfectMatchings(5).sum(none), none("1-2")]
    assert [(type(x), x) for x in plain] == [(int, 1), (int, 0), (int, 1)]
    assert SetPartitions(12).sum(
        Weight.power(sympy.I, "blocks") * Weight.power(sympy.sqrt(2), "pmaj")
    ) == sympy.expand(
        sum(
            c * sympy.I**b * sympy.sqrt(2) ** p
            for (b, p), c in SetPartitions(12).distribution("blocks", "pmaj").items()
        )
    )


@pytest.mark.parametrize("n", [4, 14])
def test_only_a_negative_total_needs_an_inverse(n):
    C, one = PerfectMatchings(n), Weight.of_arcs(lambda i, j: 1)
    lengths_less_crossings = (
        Statistic("arc_length") - "crossings" - n // 2
    )  # it falls, but not below 0
    for weight in (
        Weight.power(0, lengths_less_crossings),
        Weight.power(0, lengths_less_crossings) * one,
    ):
        assert C.sum(weight) == C.distribution(lengths_less_crossings)[0] > 0
    assert type(C.sum(Weight.power(3, lengths_less_crossings) * one)) is int
    for weight in (
        Weight.power(0, Statistic("crossings") - 1),
        Weight.power(0, -Statistic("pmaj")) * one,
    ):
        with pytest.raises(StatisticError, match="a negative value.*no inverse"):
            C.sum(weight)


@pytest.mark.parametrize(
    "options", [{}, {"algorithm": "enumerate"}, {"algorithm": "enumerate", "n_jobs": 2}], ids=str
)
def test_a_statistic_or_a_function_has_its_total(options, monkeypatch):
    monkeypatch.setattr(enumeration, "_MOST_PRODUCTS", 5)
    A = SetPartitions(7).subset(singletons=range(2))
    for x in (
        Statistic("pmaj") - 3,
        Pattern("13-24"),
        lambda P: q ** P.pmaj(),
        lambda P: Fraction(1, len(P) + 1),
    ):
        expected = [sum(map(x, SetPartitions(n).subset(singletons=range(2)))) for n in range(8)]
        assert (A.sum(x, **options), A.sum_by_size(x, **options)) == (expected[7], expected)
    weight = Weight.of_arcs(lambda i, j: q if j - i > 2 else 2) * Weight(lambda P: len(P[0]))
    assert A.sum(weight, **options) == sympy.expand(sum(map(weight, A)))


def test_weights_are_equal_by_their_calls_and_survive_storage():
    def made():
        return (
            Weight.power(Fraction(1, 2), "pmaj")
            * Weight.of_arcs(operator.add, name="ends")
            * Weight(len)
        )

    assert made() == made() == pickle.loads(pickle.dumps(made())) != Weight(made(), "other")
    assert Weight.power(2, "pmaj", name="w") != Weight.power(Fraction(2), "pmaj", name="w")
    assert repr(made()) == "Weight('(Fraction(1, 2))**pmaj * ends * len')"


BAD = {
    0.5: "exact",
    2.0: "exact",
    1j: "exact",
    Decimal(2): "exact",
    numpy.float32(2): "exact",
    0.5 * q: "exact",
    sympy.oo: "exact",
    sympy.Poly(0.5 * q): "exact",
    "2": "ring",
    None: "ring",
    sympy.Symbol("x", commutative=False): "commute",
    sympy.ImmutableMatrix([[1, 2], [3, 4]]): "commute|ring",
}


@pytest.mark.parametrize(("bad", "cause"), [*BAD.items(), ([2], "hashable")], ids=str)
@pytest.mark.parametrize("n", [4, 30])
def test_a_bad_factor_is_named_with_its_place(bad, cause, n):
    weights = {
        "vertex 3": Weight.of_vertices(lambda v: bad if v.point == 3 else 2, name="w"),
        r"arc \(2, 4\)": Weight.of_arcs(lambda i, j: bad if (i, j) == (2, 4) else 2, name="w"),
        "block size 2": Weight.of_block_sizes(lambda size: bad if size == 2 else 2, name="w"),
        "last memory": Weight.scan_block_sizes(lambda m, size: (m, 2), 0, lambda m: bad, name="w"),
    }
    for place, weight in weights.items():
        with pytest.raises(StatisticError, match=f"^w failed on the {place}.*({cause})"):
            SetPartitions(n).sum(weight)
    with pytest.raises(StatisticError, match=f"its base.*({cause})"):
        Weight.power(bad, "pmaj")


@pytest.mark.parametrize("n", [4, 30])
def test_factors_that_cannot_be_multiplied_are_named(n):
    mixed = Weight.power(GF7(2), "blocks") * Weight.of_arcs(
        lambda i, j: Fraction(1, 7), name="part"
    )
    with pytest.raises(StatisticError, match=r"part failed on its factors.*no common ring"):
        SetPartitions(n).sum(mixed)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: SetPartitions(3).distribution(RISING), TypeError, "give it to sum"),
        (lambda: SetPartitions(3).subset({RISING: 0}), TypeError, "give it to sum"),
        (lambda: SetPartitions(3).mean(RISING), TypeError, "give it to sum"),
        (lambda: Weight.power(2, RISING), TypeError, "give it to sum"),
        (lambda: RISING * "pmaj", TypeError, "by a weight"),
        (lambda: Weight("pmaj"), TypeError, "must be a function"),
        (lambda: Weight.of_arcs(max, combine=max), TypeError, "combine"),
        (lambda: SetPartitions(3).sum(2), TypeError, "not 2"),
        (lambda: SetPartitions(3).sum(Weight.power(2, lambda P: 0.5)), StatisticError, "exponent"),
        (lambda: PartitionsMinMax(1, [1], [1]).sum_by_size(RISING), TypeError, "class"),
    ],
)
def test_a_bad_argument_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@POSIX
@pytest.mark.parametrize(
    "weight",
    [
        "Weight.power(big, 'pmaj')",
        *samples.slow(
            "Weight.power(3, big * Statistic('blocks'))",
            "Weight.of_block_sizes(lambda size: vast)",
            "Weight.of_vertices(lambda v: vast + v.height)",
        ),
        "Weight.power(sympy.Symbol('q') + 1, 10**9 * Statistic('blocks'))",
    ],
)
def test_a_sum_too_large_for_memory_is_refused(weight):
    assert "needs" in run(f"""
        import resource, sympy
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        big, vast = 1 << 10**7, 1 << 10**8
        try:
            SetPartitions(40).sum({weight})
        except LimitError as error:
            print(error)
    """)


def test_polynomials_that_grow_too_long_are_refused():
    limits.memory = 10**7
    master = Weight.of_vertices(lambda v: sympy.Symbol(f"a{v.slot}_{v.height}") if v.opens else 1)
    with pytest.raises(ValueError, match="limits.memory"):
        SetPartitions(30).sum(master)
