from collections import Counter
from fractions import Fraction
from itertools import combinations

import literal
import pytest
import samples
import sympy

from combinat_pmaj import (
    Distribution,
    PartialMatchings,
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
)

pytestmark = pytest.mark.dependencies

ON_PATHS = ["blocks", "singletons", "dimension_index"]
ADDITIVE = ["crossings", "nestings", "pmaj", *ON_PATHS]
ON_DIAGRAMS = ["max_crossing", "max_nesting", *ON_PATHS]
EVERY_WALK = sorted(
    {c for names in (ADDITIVE, ON_DIAGRAMS) for k in range(1, 7) for c in combinations(names, k)}
)
MAIN_WALKS = [
    *((name,) for name in samples.NAMES),
    *combinations(ADDITIVE[:3], 2),
    ("pmaj", "singletons", "nestings", "blocks", "crossings"),
    ("max_nesting", "blocks", "max_crossing"),
    ("pmaj", "max_crossing", "nestings"),
]


def expected(members, names):
    rows = (tuple(literal.values(P)[name] for name in names) for P in members)
    return Counter(row if len(row) > 1 else row[0] for row in rows)


@pytest.mark.usefixtures("no_enumeration")
@pytest.mark.parametrize("n", [*range(5), *samples.slow(5, 6, 7, 8)])
def test_the_walks_agree_with_enumeration_on_every_small_parent(n):
    others = [*samples.classes(n), *samples.sized_families(n)]
    for pairs, walks in (samples.families(n), EVERY_WALK + MAIN_WALKS), (others, MAIN_WALKS):
        for C, members in pairs:
            for names in walks:
                assert C.distribution(*names) == expected(members, names), (C, names)


@pytest.mark.usefixtures("no_enumeration")
@pytest.mark.parametrize(
    "C", [SetPartitions(21), SetPartitions(20, 6), PerfectMatchings(20), PartialMatchings(22)]
)
def test_long_walks_which_change_their_packing_agree_with_their_level_sets(C):
    for a, b in ("crossings", "pmaj"), ("nestings", "crossings"), ("max_nesting", "singletons"):
        joint = C.distribution(a, b)
        assert sum(joint.values()) == C.cardinality()
        for level in 2, 7:
            row = {y: count for (x, y), count in joint.items() if x == level}
            assert C.subset(**{a: level}).distribution(b) == row


COSTLY = "ls", "lb", "sagan_maj", "components", "max_crossing", "max_nesting", "genus"


@pytest.mark.parametrize("name", [*sorted({*samples.NAMES} - {*COSTLY}), *samples.slow(*COSTLY)])
def test_each_long_walk_agrees_with_its_level_sets(name):
    n = 20 if name == "components" else 28  # it has 2^h states
    permutations = PartitionsMinMax(24, range(1, 13), range(13, 25))
    m = 16 if name in ("ls", "lb", "sagan_maj") else n - 2  # on matchings, they keep the letters
    for C in PerfectMatchings(min(m + 6, 24)), PartialMatchings(m), SetPartitions(n), permutations:
        D = C.distribution(name)
        assert sum(D.values()) == C.cardinality()
        assert all(C.subset(**{name: v}).cardinality() == D[v] for v in list(D)[:5])


@pytest.mark.usefixtures("no_enumeration")
def test_diagrams_of_one_size_with_unequal_completions_are_counted_right():
    S, T = {1, 2, 4, 5, 6, 7, 8, 9, 13, 16, 17}, {5, 7, 8, 9, 11, 12, 15, 17, 18, 19, 20}
    C, counts = PartitionsMinMax(20, S, T), {1: 1, 2: 1497, 3: 3308, 4: 378}
    assert C.distribution("max_crossing") == Counter(P.max_crossing() for P in C) == counts


def test_a_function_is_not_mistaken_for_the_statistic_of_its_name():
    def blocks(P):
        return max(map(len, P))

    class Unhashable:
        __hash__ = None
        __call__ = staticmethod(blocks)

    C = SetPartitions(4, 2)
    assert C.distribution(blocks) == C.distribution(Unhashable()) == {2: 3, 3: 4}


@pytest.mark.usefixtures("no_enumeration")
@pytest.mark.slow
def test_a_long_walk_agrees_with_enumeration():
    C = SetPartitions(20, 18)
    for names in MAIN_WALKS:
        assert C.distribution(*names) == C.distribution(*names, algorithm="enumerate")


@pytest.mark.usefixtures("no_enumeration")
def test_built_in_methods_take_the_walk():
    C = SetPartitions(20)
    found = C.distribution(SetPartition.number_of_crossings, SetPartition.pmaj, len)
    assert found == C.distribution("crossings", "pmaj", "blocks")


def test_any_mixture_of_statistics_is_counted():
    members = literal.partitions(7)
    for names in ("pmaj", "max_crossing"), ("pmaj", "blocks", "pmaj"):
        assert SetPartitions(7).distribution(*names) == expected(members, names)
    names = samples.NAMES
    assert SetPartitions(7).distribution(*names, algorithm="enumerate") == expected(members, names)


def test_any_hashable_value_will_do():
    shapes = SetPartitions(4).distribution(lambda P: tuple(sorted(map(len, P))))
    assert shapes == {(1, 1, 1, 1): 1, (1, 1, 2): 6, (1, 3): 4, (2, 2): 3, (4,): 1}
    assert SetPartitions(3).distribution(lambda P: P.pmaj() or None) == {None: 5}
    assert SetPartitions(4).generating_function(SetPartition.is_noncrossing).all_coeffs() == [14, 1]


def test_results_are_plain_integers():
    D = SetPartitions(30).distribution()
    counts = [*D, *D.values(), SetPartitions(30).subset(pmaj=3).cardinality()]
    counts += [C.cardinality() for C, _ in samples.parents(3)] + [
        SetPartitions(9).rank("123456789")
    ]
    assert {type(count) for count in counts} == {int}


def test_a_distribution_describes_itself_exactly():
    D = Distribution({1: 1, 2: 2, 4: 1, 7: 0})
    assert (D.mean(), D.variance()) == (Fraction(9, 4), Fraction(19, 16))
    assert (D.is_palindromic(), D.is_unimodal(), 7 in D) == (False, False, False)
    assert not Distribution({0: 2, 1: 1, 2: 2}).is_unimodal()
    assert not Distribution({0: 1, 1: 2, 3: 2, 5: 1}).is_palindromic()
    assert Distribution({(0, 1): 1, (1, 3): 1}).mean() == (Fraction(1, 2), 2)
    assert Distribution({Fraction(1, 3): 2, -1: 1}).mean() == Fraction(-1, 9)
    with pytest.raises(TypeError):
        D[1] = 5


def test_variables_default_to_q_t_u_v_w():
    C, x = SetPartitions(4), sympy.Symbol("x", positive=True)
    assert C.generating_function(*ADDITIVE[:5]).gens == sympy.symbols("q t u v w")
    assert C.generating_function(variables=x).as_expr() == x + 14
    assert C.generating_function("pmaj", len, variables=["a", "b"]).gens == sympy.symbols("a b")
    assert SetPartitions(2, 3).generating_function("pmaj", len) == sympy.Poly(
        0, *sympy.symbols("q t")
    )
