"""Moments and tables for all sizes, against whole distributions and listed elements."""

import random
import sys
from fractions import Fraction
from math import prod

import literal
import numpy
import pytest
import samples
import sympy
from test_rules import LONG, MIXTURES, random_case, random_level, random_statistic

from combinat_pmaj import (
    Distribution,
    PartialMatchings,
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
)
from combinat_pmaj._routes import planner, second_moments

PMAJ = Statistic("pmaj")


def plain_moment(rows, orders, central):
    centres = [Fraction(sum(column), len(rows)) * central for column in zip(*rows)]
    terms = (prod((x - c) ** k for x, c, k in zip(row, centres, orders)) for row in rows)
    return Fraction(sum(terms), len(rows))


@pytest.fixture
def only_power_sums(only_the_walk, drop_routes, monkeypatch):
    drop_routes(second_moments)
    monkeypatch.setattr(planner, "_FROM_COUNTS", 10**30)


def check_random_moments(seeds):
    for seed in seeds:
        C, members, statistics, definitions = random_case(seed)
        generator = random.Random(seed)
        orders = [generator.randint(0, 3) for _ in statistics]
        central = generator.random() < 0.5
        rows = [[value(P) for value in definitions] for P in members]
        if not rows:
            with pytest.raises(ValueError, match="is empty"):
                C.moment(*statistics, order=orders)
            continue
        found = C.moment(*statistics, order=orders, central=central)
        assert isinstance(found, Fraction)
        assert found == plain_moment(rows, orders, central), seed
        assert C.distribution(*statistics).moment(orders, central) == found


def test_moments_of_random_rules_are_those_of_the_listed_elements():
    check_random_moments(range(500, 580))


@pytest.mark.usefixtures("only_power_sums")
def test_so_are_those_of_the_walk_alone():
    check_random_moments(range(600, 760))


@pytest.mark.parametrize("name", samples.NAMES)
def test_the_moments_of_each_name_on_each_kind_of_parent(name):
    parents = [SetPartitions(8), SetPartitions(8, [3, 3, 2]), PerfectMatchings(8)]
    parents += [SetPartitions(8).subset(pmaj=2), SetPartitions(7).subset(lambda P: len(P[0]) == 2)]
    for C in *parents, SetPartition("1357-2468").minmax_class():
        D = C.distribution(name, "pmaj", algorithm="enumerate")
        assert (C.mean(name), C.variance(name)) == (D.mean()[0], D.variance()[0])
        assert C.covariance(name, "pmaj") == D.covariance()


@pytest.mark.parametrize("kind", LONG)
def test_moments_of_long_walks_are_those_of_the_distribution(kind):
    for C in SetPartitions(24), PartialMatchings(30).subset(singletons=[2, 6]):
        D = C.distribution(LONG[kind])
        assert C.moment(LONG[kind], order=3, central=True) == D.moment(3, central=True)


def test_moments_of_rules_on_block_sizes_are_those_of_the_distribution():
    statistic = 3 - Statistic.of_block_sizes(lambda size: size**2 % 5)
    for C in SetPartitions(40), SetPartitions(30, 8, block_sizes=range(2, 9)):
        D = C.distribution(statistic)
        assert [C.moment(statistic, order=k) for k in range(4)] == list(map(D.moment, range(4)))


def test_a_function_may_have_rational_or_truth_values():
    C = SetPartitions(4)
    assert C.mean(lambda P: Fraction(1, len(P))) == Fraction(
        1 + Fraction(7, 2) + 2 + Fraction(1, 4), 15
    )
    for truth in SetPartition.is_noncrossing, lambda P: numpy.bool_(P.is_noncrossing()):
        assert C.mean(truth) == C.distribution(truth).mean() == Fraction(14, 15)
        assert C.generating_function(truth).all_coeffs() == [14, 1]
    assert Distribution({10**5000: 1, 0: 1}).mean() == 10**5000 // 2


@pytest.mark.parametrize("n", range(9))
def test_the_covariance_of_crossings_and_pmaj_on_a_class_is_a_quarter_of_its_degree(n):
    for C, members in samples.classes(n):
        rows = [[literal.values(P)[s] for s in ("crossings", "nestings", "pmaj")] for P in members]
        expected = plain_moment(rows, (1, 0, 1), True)
        assert expected == Fraction(rows[0][0] + rows[0][1], 4) == C.covariance("crossings", "pmaj")
        assert plain_moment(rows, (0, 1, 1), True) == C.covariance("pmaj", "nestings")


@pytest.mark.parametrize(
    "C",
    [
        SetPartitions(15),
        SetPartitions(16, 6).subset(singletons=[0, 2], atoms=1),
        PerfectMatchings(18),
        SetPartitions(14).subset(crossings=range(9)),  # these three are no unions of classes
        SetPartitions(13, block_sizes=range(1, 4)),
        SetPartitions(13).subset(short_arcs=0),
    ],
    ids=repr,
)
def test_second_moments_of_sums_are_those_of_the_joint_distribution(C):
    s, t = 2 * PMAJ - "nestings" + "blocks" + 7, 3 * Statistic("crossings") - PMAJ
    for pair in (s, t), ("nestings", "pmaj"), (s + "transients", Statistic("short_arcs") + PMAJ):
        D = C.distribution(*pair)
        assert (C.covariance(*pair), C.moment(*pair)) == (D.covariance(), D.moment())
        assert C.variance(pair[0]) == D.variance()[0]


def test_the_identities_for_moments_at_500_points():
    n, m, B = 500, 250, SetPartitions(502).cardinality_by_size()
    assert B[n] == sympy.bell(n)
    total = SetPartitions(n).mean("pmaj") * B[n]
    assert 4 * total == -5 * B[n + 2] + (2 * n + 9) * B[n + 1] + (2 * n + 1) * B[n]
    C = PerfectMatchings(n)
    assert C.mean("pmaj") == Fraction(m * (m - 1), 6)
    assert C.variance("pmaj") == Fraction(m * (m - 1) * (m + 3), 45)
    assert C.covariance("crossings", "pmaj") == Fraction(m * (m - 1) * (m + 8), 90)


def random_case_by_size(seed):
    generator = random.Random(seed)
    n, k, sizes = (
        generator.randint(0, 8),
        generator.randint(0, 4),
        generator.choice([[1, 3], [2, 3, 4]]),
    )
    make, belongs = generator.choice([
        (SetPartitions, lambda P: True),
        (lambda n: SetPartitions(n, k), lambda P: len(P) == k),
        (PerfectMatchings, lambda P: all(len(b) == 2 for b in P)),
        (lambda n: SetPartitions(n, block_sizes=sizes), lambda P: all(len(b) in sizes for b in P)),
    ])  # fmt: skip
    C, members = make(n), [list(filter(belongs, literal.partitions(m))) for m in range(n + 1)]
    fields = generator.choice(MIXTURES)
    drawn = [random_statistic(generator, fields) for _ in range(2)]
    for statistic, value in generator.sample(drawn, generator.randint(0, 1)):
        level = random_level(generator, [value(P) for found in members for P in found[:9]])
        C, members = (
            C.subset({statistic: level}),
            [[P for P in f if value(P) in level] for f in members],
        )
    return C, members, generator.choices(drawn, k=generator.randint(1, 2))


@pytest.mark.parametrize("one_sweep", [True, False])
def test_tables_for_all_sizes_are_those_of_the_listed_elements(request, one_sweep):
    if one_sweep:
        request.getfixturevalue("only_the_walk")
    for seed in range(200 if one_sweep else 40):
        C, members, drawn = random_case_by_size(seed)
        assert C.cardinality_by_size() == list(map(len, members)), seed
        for D, found in zip(C.distribution_by_size(*(s for s, _ in drawn)), members, strict=True):
            rows = [tuple(value(P) for _, value in drawn) for P in found]
            assert {r if len(r) > 1 else r[0]: rows.count(r) for r in set(rows)} == D, seed


@pytest.mark.parametrize("kind", LONG)
def test_long_tables_agree_with_their_rows(kind):
    for make in SetPartitions, lambda n: SetPartitions(n, 7).subset(singletons=range(3)):
        table = make(26).distribution_by_size(LONG[kind])
        assert all(table[n] == make(n).distribution(LONG[kind]) for n in (3, 15, 16, 17, 25, 26))


def test_sizes_below_an_empty_parent_are_counted():
    assert PerfectMatchings(7).cardinality_by_size() == [1, 0, 1, 0, 3, 0, 15, 0]
    assert PerfectMatchings(6).subset(blocks=2).cardinality_by_size() == [0, 0, 0, 0, 3, 0, 0]
    assert SetPartitions(3).subset(pmaj=[]).distribution_by_size() == [{}] * 4
    assert SetPartitions(4).subset(lambda P: len(P) == 2).cardinality_by_size() == [0, 0, 1, 3, 7]
    assert SetPartitions(3).distribution_by_size("ls", algorithm="enumerate")[2] == {0: 1, 1: 1}


def test_a_distribution_is_reshaped_exactly():
    D = SetPartitions(7).distribution("crossings", "blocks", "pmaj")
    assert D.marginal("pmaj", 0) == SetPartitions(7).distribution("pmaj", "crossings")
    assert (D.marginal(-2).statistics, D.marginal(PMAJ)) == (("blocks",), D.marginal("crossings"))
    assert D.map(lambda v: v[2] - v[0]) == SetPartitions(7).distribution(PMAJ - "crossings")
    table = numpy.array(D.to_list())
    assert {index: count for index, count in numpy.ndenumerate(table) if count} == D
    assert Distribution({}).to_list() == []
    concave = [{}, {5: 2}, {0: 1, 1: 2, 2: 4}, {0: 1, 1: 2, 2: 5}, {0: 1, 3: 1}]
    assert [Distribution(d).is_log_concave() for d in concave] == [True] * 3 + [False] * 2


def test_a_distribution_shows_as_a_table():
    D = SetPartitions(4).distribution("max_crossing")
    assert sympy.latex(D) == D._repr_latex_().strip("$")
    assert sympy.latex(D).splitlines() == [
        r"\begin{array}{r|r}",
        r"\mathrm{max\_crossing} & \mathrm{count} \\ \hline",
        r"0 & 1 \\",
        r"1 & 13 \\",
        r"2 & 1 \\",
        r"\end{array}",
    ]
    assert "1 & 1 & 0 \\\\" in sympy.latex(SetPartitions(4).distribution("crossings", "nestings"))
    assert len(sympy.latex(Distribution({0: 10**5000}))) > sys.get_int_max_str_digits()


JOINT = SetPartitions(4).distribution("pmaj", "blocks", "pmaj")


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: SetPartitions(2, 3).mean("pmaj"), ValueError, "is empty"),
        (lambda: SetPartitions(30).subset(pmaj=999).variance("blocks"), ValueError, "is empty"),
        (lambda: SetPartitions(3).moment("pmaj", order=-1), ValueError, "not -1"),
        (lambda: SetPartitions(3).moment("pmaj", order=[1, 2]), ValueError, "each of 1"),
        (lambda: SetPartitions(3).moment("pmaj", order=0.5), TypeError, "0.5"),
        (lambda: SetPartitions(3).moment("blocks", order=10**12), ValueError, "limit"),
        (lambda: SetPartitions(3).moment("pmaj", central="no"), TypeError, "'no'"),
        (lambda: SetPartitions(3).mean(("pmaj", "blocks")), TypeError, "'blocks'"),
        (lambda: SetPartitions(3).mean(lambda P: 0.5), TypeError, "0.5"),
        (lambda: SetPartitions(3, [2, 1]).cardinality_by_size(), TypeError, "shape"),
        (
            lambda: PartitionsMinMax(1, [1], [1]).subset(pmaj=0).distribution_by_size(),
            TypeError,
            "class",
        ),
        (lambda: JOINT.marginal("nestings"), ValueError, "'nestings'"),
        (lambda: JOINT.marginal("pmaj"), ValueError, "give a position"),
        (lambda: JOINT.marginal(3), ValueError, "position 3"),
        (lambda: JOINT.marginal(), TypeError, "at least one"),
        (lambda: JOINT.covariance(), ValueError, "not 3"),
        (lambda: JOINT.moment(-2), ValueError, "not -2"),
        (lambda: Distribution({1: 2, (1,): 1}).to_list(), ValueError, "some are not"),
        (lambda: Distribution({(): 3}).to_list(), ValueError, "empty tuple"),
        (lambda: Distribution({-1: 1}).to_list(), ValueError, "not -1"),
        (lambda: Distribution({10**12: 1}).to_list(), ValueError, "limit"),
    ],
)
def test_a_bad_argument_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_long_values_and_high_orders_stay_exact():
    big = 3**20000
    rule = Statistic.of_vertices(lambda v: big * v.opens + v.slot)
    values = [big * P.statistic("arcs") + len(P.crossings()) for P in SetPartitions(6)]
    mean = Fraction(sum(values), len(values))
    expected = sum((value - mean) ** 3 for value in values) / len(values)
    assert SetPartitions(6).moment(rule, order=3, central=True) == expected
    halves = SetPartitions(6).distribution(rule).map(lambda value: Fraction(value, 2))
    assert halves.moment(3, central=True) == expected / 8
    assert type(halves.moment(2).numerator) is int
    assert SetPartitions(4).distribution().moment(10**10) == Fraction(1, 15)
