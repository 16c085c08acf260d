import random
from collections import Counter
from math import comb

import pytest

from combinat_pmaj import (
    PartialMatchings,
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
)
from combinat_pmaj._parents.families import block_sizes
from combinat_pmaj._parents.families.log_concave import LogConcave
from combinat_pmaj._support.costs import Cost


def looks_uniform(sample, C):
    """Pearson's test at about five standard deviations, by Wilson and Hilferty's cube root."""
    generator, size, each = random.Random(0), C.cardinality(), 150
    seen = Counter(sample(generator) for _ in range(each * size))
    assert set(seen) <= set(C)
    chi_squared = sum((seen[P] - each) ** 2 / each for P in C)
    variance = 2 / (9 * (size - 1))
    return (chi_squared / (size - 1)) ** (1 / 3) < 1 - variance + 5 * variance**0.5


@pytest.mark.parametrize(
    "C",
    [
        SetPartitions(2),
        SetPartitions(5),
        SetPartitions(6, 2),
        SetPartitions(6, 3),
        SetPartitions(7, 6),
        SetPartitions(6, [3, 2, 1]),
        SetPartitions(6, [2, 2, 1, 1]),
        SetPartitions(6, block_sizes=range(2, 5)),
        SetPartitions(7, 3, block_sizes=[1, 3, 5]),
        SetPartitions(7, block_sizes=[1, 3]).subset(crossings=1),
        SetPartitions(6).subset({Statistic.of_arcs(lambda i, j: (j - i) % 2): 2}),
        SetPartitions(6, 3).subset(max_block_size=range(4)),
        PerfectMatchings(8),
        PartialMatchings(2),
        PartialMatchings(6),
        PartitionsMinMax(8, {1, 2, 3, 5}, {4, 6, 7, 8}),
        SetPartitions(6).subset(pmaj=[1, 3]),
        SetPartitions(7).subset(crossings=2, pmaj=range(2, 4), blocks=3),
        PerfectMatchings(8).subset(max_crossing=2),
        SetPartitions(6).subset(ls=4),
        SetPartitions(6).subset(rs=2),
        SetPartitions(6).subset(ls=range(6), rs=1),
        SetPartitions(6, 3).subset(genus=1),
        SetPartitions(6).subset({Statistic.of_vertices(lambda v: v.depth): 2}),
        SetPartitions(5).subset(lambda P: len(P[0]) == 2),
        SetPartitions(5).subset(max_block_size=[2, 4]),
        SetPartitions(6, 3).subset(max_block_size=3, singletons=1),
    ],
    ids=repr,
)
def test_each_sampler_is_uniform(C):
    assert looks_uniform(C.random_element, C)


@pytest.mark.parametrize("guess", [0, 20, 40])
def test_a_log_concave_weight_is_drawn_exactly_even_from_a_wrong_guess_at_its_mode(guess):
    draws = LogConcave(range(41), lambda k, m: (comb(40, k), comb(40, m)), lambda k: guess - k)
    generator, size = random.Random(0), 60000
    seen = Counter(draws.draw(generator) for _ in range(size))
    for k in range(8, 33):
        expected = size * comb(40, k) / 2**40
        assert abs(seen[k] - expected) < 4.5 * expected**0.5 + 1, k


@pytest.mark.parametrize("C", [SetPartitions(60), PartialMatchings(60)], ids=repr)
def test_samples_have_the_true_distribution_of_blocks(C):
    generator, size = random.Random(0), 6000
    seen = Counter(len(C.random_element(generator)) for _ in range(size))
    for blocks, count in C.distribution("blocks").items():
        expected = size * count / C.cardinality()
        assert abs(seen[blocks] - expected) < 4.5 * expected**0.5 + 1, blocks


@pytest.mark.slow
@pytest.mark.parametrize(("n", "name", "value"), [(100, "max_crossing", 12), (400, "pmaj", 9000)])
def test_no_seed_is_refused_by_luck(n, name, value):
    A = SetPartitions(n).subset(**{name: value})
    assert {Statistic(name)(A.random_element(seed)) for seed in range(12)} == {value}
    assert A.random_element(3) == SetPartitions(n).subset(**{name: value}).random_element(3)


@pytest.mark.parametrize(
    "C",
    [
        SetPartitions(6, block_sizes=[1, 2, 4]),
        SetPartitions(5, block_sizes=range(1, 6)),
        SetPartitions(7, block_sizes=[1, 6]),
        SetPartitions(6, block_sizes=[3]),
        SetPartitions(7, 3, block_sizes=[1, 3, 5]),
        SetPartitions(6, 2, block_sizes=[1, 2, 3]),
    ],
    ids=repr,
)
def test_block_sizes_that_are_drawn_by_rejection_are_uniform(C, monkeypatch):
    monkeypatch.setattr(block_sizes, "_SMALL_TABLE", Cost())
    monkeypatch.delattr(block_sizes.OfSizes, "_sizes_by_table")
    assert looks_uniform(C.random_element, C)


def test_a_size_that_rejection_never_meets_is_drawn_by_the_table(monkeypatch):
    monkeypatch.setattr(block_sizes, "_SMALL_TABLE", Cost())
    assert SetPartitions(301, block_sizes=[2, 101]).random_element(1).shape()[0] == 101


def test_a_biased_sampler_fails():
    def five_urns(generator):
        colours = [generator.randrange(5) for _ in range(5)]
        return SetPartition([[v + 1 for v in range(5) if colours[v] == c] for c in set(colours)])

    C = SetPartitions(5)
    assert not looks_uniform(five_urns, C)
    assert not looks_uniform(lambda generator: C.unrank(generator.randrange(128) % 52), C)


def test_seeds_govern():
    C = SetPartitions(50)
    random.seed(7)
    first, second = C.random_element(), C.random_element()
    assert first == C.random_element(7) == C.random_element(random.Random(7)) != second


@pytest.mark.parametrize(
    "C",
    [
        *(SetPartitions(2000, k) for k in (None, 1, 2, 500, 1999, 2000)),
        SetPartitions(2001),
        SetPartitions(3000, [3] * 1000),
        SetPartitions(1000, block_sizes=range(2, 6)),
        SetPartitions(10**5, block_sizes=[2]),
        SetPartitions(20000, block_sizes=[1, 2, 3]),
        SetPartitions(4000, 2000, block_sizes=[1, 2, 3]),
        SetPartitions(20000, 19990, block_sizes=range(1, 20000)),
        SetPartitions(1000).subset(max_block_size=range(3)),
        SetPartitions(1000, 300).subset(max_block_size=range(7)),
        PerfectMatchings(10**5),
        SetPartitions(30000),
        PartialMatchings(10**5),
        *(family(n) for family in (SetPartitions, PartialMatchings) for n in (0, 1)),
        PartitionsMinMax(10**5, range(1, 50001), range(50001, 10**5 + 1)),
    ],
    ids=lambda C: repr(C)[:30],
)
def test_large_parents_are_sampled(C):
    assert list(C.random_element(seed=1)) in C
