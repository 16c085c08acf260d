import random
from itertools import islice

import literal
import pytest
import samples
import sympy
from sympy.functions.combinatorial.numbers import stirling

from combinat_pmaj import (
    PartialMatchings,
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
)
from combinat_pmaj._walk import order

pytestmark = pytest.mark.kernels


@pytest.mark.parametrize("n", range(9))
def test_every_small_parent_has_its_elements_in_the_documented_order(n):
    for C, members in samples.parents(n):
        assert list(map(literal.blocks_of, samples.assert_is_parent_of(C, members))) == members


def test_a_class_is_listed_by_crossing_code():
    for C, members in samples.classes(8):
        assert list(map(literal.blocks_of, C)) == sorted(members, key=literal.crossing_code)


def test_membership_is_exact():
    everything = [SetPartition(P) for n in (4, 5, 6) for P in literal.partitions(n)]
    for C, members in samples.parents(5):
        assert {literal.blocks_of(P) for P in everything if P in C} == set(members)


@pytest.mark.parametrize("C", [SetPartitions(6), SetPartitions(6).subset(lambda P: P.pmaj() != 1)])
def test_slices_are_those_of_the_list(C):
    listed = C.list()
    for start in None, -500, -7, 0, 5, 500:
        for stop in None, -3, 0, 100, 500:
            for step in None, 2, -1, -3, 50, -50:
                assert C[start:stop:step] == listed[start:stop:step]


def large_parents():
    yield from (SetPartitions(90), SetPartitions(60, 21), PerfectMatchings(120))
    yield from (PartialMatchings(91), SetPartitions(200).random_element(1).minmax_class())


@pytest.mark.parametrize("C", list(large_parents()), ids=lambda C: type(C).__name__)
def test_direct_counts_and_ranks_agree_with_the_walk(C):
    walked = getattr(C, "_variant", C)._by_walk.counted
    assert walked.count() == C.cardinality()
    generator = random.Random(0)
    for r in [0, C.cardinality() - 3, *(generator.randrange(C.cardinality()) for _ in range(5))]:
        P = C.unrank(r)
        assert P in C
        assert C.rank(P) == walked.rank(P._right) == r
        run = C[r : r + 3]
        assert run == [P, C.unrank(r + 1), C.unrank(r + 2)]
        assert run == sorted(run, key=lambda Q: literal.order_key(literal.blocks_of(Q)))
    assert C.last() == C.unrank(C.cardinality() - 1)


def test_large_counts_agree_with_sympy():
    assert SetPartitions(300).cardinality() == sympy.bell(300)
    assert SetPartitions(300, 70).cardinality() == stirling(300, 70)
    assert all(SetPartitions(90, k).cardinality() == stirling(90, k) for k in range(75, 91))
    assert SetPartitions(10**6, 10**6 - 1).cardinality() == sympy.binomial(10**6, 2)
    assert PerfectMatchings(3000).cardinality() == sympy.factorial2(2999)


def test_iteration_needs_no_table():
    for C in SetPartitions(5000), SetPartitions(3000, 700), PerfectMatchings(5000):
        first = list(islice(C, 50))
        assert len(set(first)) == 50
        assert all(literal.blocks_of(P) in C for P in [*first, C.last()])


@pytest.mark.parametrize("n", [254, 255, 256, 257])
def test_elements_are_equal_on_both_sides_of_the_change_of_storage(n):
    C = SetPartitions(n, n - 1)
    for r, P in enumerate(islice(C, 20)):
        assert P == SetPartition(list(P)) == C.unrank(r) == P.foata()
    assert C.last() == SetPartition.from_arcs([(1, 2)], n)


def test_a_class_of_many_points_ranks_without_a_table():
    P = PerfectMatchings(20000).random_element(seed=1)
    C = P.minmax_class()
    assert C.unrank(C.rank(P)) == P


def test_iteration_survives_the_graph_forgetting_its_edges(monkeypatch):
    monkeypatch.setattr(order, "_MOST_EDGES", 10)
    C = SetPartitions(8)
    assert list(map(literal.blocks_of, C)) == samples.in_order(8)
    assert len(C._listing.order._nodes) < 30


def test_parents_are_equal_by_their_arguments_and_their_reprs_evaluate_back():
    def made():
        yield from (SetPartitions(4), SetPartitions(4, 2), PerfectMatchings(4), PartialMatchings(4))
        yield from (PartitionsMinMax(4, [2, 1], (3, 4)), PartitionsMinMax(0, [], []))
        yield SetPartitions(4).subset(pmaj=[0, 2], blocks=range(1, 4), nestings=[1])
        yield from (
            SetPartitions(4).subset(pmaj=[]),
            SetPartitions(4).subset(pmaj=1, max_nesting=1),
        )

    assert len({*made(), *made()}) == len(list(made()))
    for C in made():
        assert eval(repr(C)) == C


@pytest.mark.parametrize(
    "C",
    [
        PartitionsMinMax(4, {2, 3}, {1, 4}),
        PartitionsMinMax(3, {1, 2}, {3}),
        SetPartitions(3, 5),
        SetPartitions(3, 0),
        PerfectMatchings(5),
        SetPartitions(5).subset(pmaj=9),
        SetPartitions(5).subset(lambda P: False),
    ],
    ids=repr,
)
def test_an_empty_parent_counts_zero_and_says_so(C):
    assert (C.cardinality(), list(C), C[:], C.generating_function().as_expr()) == (0, [], [], 0)
    for method in C.first, C.last, C.random_element:
        with pytest.raises(ValueError, match="is empty"):
            method()
