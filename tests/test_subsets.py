from collections import Counter

import literal
import pytest
import samples

from combinat_pmaj import PerfectMatchings, SetPartitions

WALKED = [
    {"crossings": [0]},
    {"crossings": [2]},
    {"pmaj": [1]},
    {"pmaj": [0, 3, 50]},
    {"nestings": [0]},
    {"nestings": range(1, 10**12)},
    {"crossings": [1], "nestings": [0, 2]},
    {"crossings": [2], "pmaj": [1, 3]},
    {"nestings": [1], "pmaj": range(3), "blocks": [3, 4]},
    {"singletons": [0]},
    {"blocks": [2], "singletons": [-1, 1]},
    {"dimension_index": range(8, 12, 2), "pmaj": [1]},
    {"max_crossing": range(2)},
    {"max_crossing": [2]},
    {"max_crossing": range(3), "max_nesting": [0, 2], "singletons": range(2)},
    {"pmaj": []},
]
MIXED = [{"pmaj": [2], "max_crossing": [2]}, {"max_nesting": [1], "crossings": [1, 3]}]


@pytest.mark.parametrize("levels", WALKED + MIXED, ids=str)
@pytest.mark.parametrize("n", [6, *samples.slow(8)])
def test_a_level_set_is_a_parent(levels, n):
    pairs = [*samples.families(8), *samples.classes(8)[::10]] if n == 8 else samples.parents(n)
    for C, members in [*samples.parents(0), *samples.parents(3), *pairs]:
        A = C.subset(**levels)
        kept = [P for P in members if all(literal.values(P)[k] in v for k, v in levels.items())]
        samples.assert_is_parent_of(A, kept)
        assert [P for P in members[:50] if P in A] == [P for P in members[:50] if P in kept]
        for name in "pmaj", "nestings", "blocks", "max_crossing":
            assert A.distribution(name) == Counter(literal.values(P)[name] for P in kept)


def test_a_predicate_filters_and_combines_with_levels():
    def has_a_pair(P):
        return any(len(block) == 2 for block in P)

    A = SetPartitions(7).subset(has_a_pair, crossings=1).subset(lambda P: len(P) < 4)
    kept = [P for P in literal.partitions(7) if has_a_pair(P) and len(P) < 4]
    kept = [P for P in kept if literal.values(P)["crossings"] == 1]
    samples.assert_is_parent_of(A, kept)
    expected = Counter(map(literal.pmaj, kept))
    assert A.distribution() == A.distribution(algorithm="enumerate") == expected


def test_levels_on_one_statistic_intersect():
    C = SetPartitions(8)
    assert C.subset(pmaj=range(5)).subset(pmaj=[1, 4, 6]) == C.subset(pmaj={1, 4})
    assert C.subset(pmaj=range(2, 9)).subset(pmaj=range(3)) == C.subset(pmaj=2)
    assert C.subset(pmaj=1).subset(pmaj=2).is_empty()
    assert C.subset() == C


@pytest.mark.parametrize(
    ("C", "name", "value"),
    [
        (SetPartitions(70), "pmaj", 200),
        (SetPartitions(50), "crossings", 392),
        (PerfectMatchings(60), "nestings", 100),
        (SetPartitions(40, 12), "pmaj", 90),
    ],
)
def test_level_sets_far_past_enumeration(C, name, value):
    A = C.subset(**{name: value})
    P = A.random_element(seed=1)
    assert A.cardinality() == C.subset(**{name: value}).cardinality() == C.distribution(name)[value]
    assert literal.STATISTICS[name](literal.blocks_of(P)) == value
    assert A.unrank(A.rank(P)) == P


def test_three_noncrossing_partitions_are_ranked_and_sampled():
    A = SetPartitions(100).subset(max_crossing=range(3))
    P = A.random_element(seed=1)
    assert literal.largest_family(literal.blocks_of(P), literal.cross) == 2
    assert A.unrank(A.rank(P)) == P


def test_a_predicate_on_a_huge_parent_can_still_be_sampled():
    assert len(SetPartitions(100).subset(lambda P: len(P) == 30).random_element(seed=1)) == 30


def test_a_filter_on_a_huge_parent_answers_what_needs_no_count():
    C = SetPartitions(30)
    A = C.subset(lambda P: len(P) < 30)
    assert (A[0], A[:2], A[-1], A.rank(C[5])) == (C[1], C[1:3], C[-1], 4)
    assert A[5] == A.unrank(5) == C[6]
    assert C.subset(pmaj=3, max_crossing=[]).cardinality() == 0
