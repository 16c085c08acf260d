"""Parents paired with their elements, which are found without the library."""

from collections import defaultdict
from functools import cache

import literal
import pytest

from combinat_pmaj import (
    PartialMatchings,
    PartitionsMinMax,
    PerfectMatchings,
    SetPartitions,
    Statistic,
)

NAMES = Statistic.names()  # from the catalogue, so that none escapes its literal definition


def slow(*values):
    """Mark the large cases of a parametrized test."""
    return [pytest.param(value, marks=pytest.mark.slow) for value in values]


@cache
def in_order(n):
    return sorted(literal.partitions(n), key=literal.order_key)


def families(n):
    everything = in_order(n)
    yield SetPartitions(n), everything
    for k in range(n + 2):
        yield SetPartitions(n, k), [P for P in everything if len(P) == k]
    yield PerfectMatchings(n), [P for P in everything if all(len(b) == 2 for b in P)]
    yield PartialMatchings(n), [P for P in everything if all(len(b) <= 2 for b in P)]


def sized_families(n):
    """Those that restrict the sizes of the blocks. Their order is their own."""
    everything, by_shape = in_order(n), defaultdict(list)
    for P in everything:
        by_shape[tuple(sorted(map(len, P)))].append(P)
    yield from ((SetPartitions(n, shape), found) for shape, found in by_shape.items())
    for sizes in (
        [],
        [1],
        [2],
        [3],
        [1, 2],
        [1, 3],
        [2, 3, 5],
        range(1, 4),
        range(2, 99),
        range(1, 9, 2),
    ):
        allowed = [P for P in everything if all(len(block) in sizes for block in P)]
        yield SetPartitions(n, block_sizes=sizes), allowed
        for k in 0, 2, 3, n:
            yield SetPartitions(n, k, block_sizes=sizes), [P for P in allowed if len(P) == k]


def classes(n):
    members = defaultdict(list)
    for P in in_order(n):
        members[literal.minmax(P)].append(P)
    return [(PartitionsMinMax(n, *key), found) for key, found in members.items()]


def parents(n):
    return [*families(n), *classes(n), (PartitionsMinMax(n + 1, [], [n + 1]), [])]


def assert_is_parent_of(C, expected):
    """Check counting, listing, ranking and slicing against the expected elements, in any order."""
    found = list(C)
    assert sorted(map(literal.blocks_of, found)) == sorted(expected), C
    size = len(expected)
    assert (C.cardinality(), len(C), bool(C), C.is_empty()) == (size, size, size > 0, size == 0)
    assert C.list() == found
    for r in range(0, size, size // 40 + 1):
        assert C.unrank(r) == C[r] == C[r - size] == found[r]
        assert C.rank(literal.blocks_of(found[r])) == r
        assert C[r : r + 3] == found[r : r + 3]
    if found:
        assert (C.first(), C.last()) == (found[0], found[-1])
        assert C.random_element(seed=size) in found
        assert found[0].parent() == C.last().parent() == C.random_element(1).parent() == C
    met = [(tuple(D.minima()), tuple(D.maxima())) for D in C.minmax_classes()]
    assert sorted(met) == sorted({literal.minmax(P) for P in expected})
    return found


def stated_as(fact):
    """Return the names of which the catalogue states a fact."""
    return {name for name in NAMES if fact in Statistic(name)._only_term().known}
