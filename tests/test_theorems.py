"""The left side of each theorem comes from enumeration, or from the walk where that is too far."""

from collections import Counter
from fractions import Fraction
from itertools import permutations
from math import comb

import literal
import networkx
import pytest
import samples
import sympy
from sympy.abc import q, t

from combinat_pmaj import PartitionsMinMax, PerfectMatchings, SetPartitions, minmax_classes


def tally(members, *names):
    return Counter(tuple(literal.values(P)[name] for name in names) for P in members)


def catalan(n):
    return comb(2 * n, n) // (n + 1)


@pytest.mark.parametrize("n", range(9))
def test_theorems_1_and_2_and_their_corollaries(n):
    for C, members in samples.classes(n):
        S, T = literal.minmax(members[0])
        h = [sum(v > i for v in T) - sum(v > i for v in S) for i in range(1, n + 1) if i not in T]
        expected = sympy.Poly(1, q)
        for height in h:
            expected *= sympy.Poly([1] * height, q)
        assert tally(members, "crossings") == tally(members, "pmaj") == expected.as_dict()
        assert C.generating_function("pmaj") == sympy.Poly(C.product_formula(), q) == expected
        K = C.degree()
        assert sum(h) - len(h) == K
        for name in "crossings", "pmaj":
            a = tally(members, name)
            assert all(a[i,] == a[K - i,] for i in range(K + 1))


@pytest.mark.parametrize("n", range(9))
def test_crossings_and_nestings_are_symmetric_on_every_class(n):
    for _, members in samples.classes(n):
        for a, b in ("crossings", "nestings"), ("max_crossing", "max_nesting"):
            assert tally(members, a, b) == tally(members, b, a)


@pytest.mark.parametrize("m", range(7))
def test_macmahons_theorem_is_the_case_of_permutations(m):
    C = PartitionsMinMax(2 * m, range(1, m + 1), range(m + 1, 2 * m + 1))
    maj = Counter(sum(literal.descents(w)) for w in permutations(range(m)))
    assert maj == Counter(map(literal.inv, permutations(range(m))))
    assert maj == C.distribution("pmaj", algorithm="enumerate") == C.distribution("pmaj")


@pytest.mark.parametrize("n", range(9))
def test_the_identities_of_wachs_white_and_sagan_and_that_of_alignments(n):
    members = literal.partitions(n)
    assert tally(members, "ls", "lb") == tally(members, "rb", "rs")
    assert tally(members, "blocks", "sagan_maj") == tally(members, "blocks", "lb")
    for arcs, *pairs in tally(members, "arcs", "alignments", "crossings", "nestings"):
        assert sum(pairs) == comb(arcs, 2)


def test_there_are_catalan_many_classes():
    assert Counter(C.size() for C in minmax_classes(up_to=9)) == {n: catalan(n) for n in range(10)}


@pytest.mark.parametrize(("m", "algorithm"), [*((m, "enumerate") for m in range(7)), (60, "auto")])
@pytest.mark.parametrize("name", ["crossings", "nestings", "pmaj"])
def test_touchard_riordan(m, algorithm, name):
    found = PerfectMatchings(2 * m).generating_function(name, algorithm=algorithm)
    ballot = [comb(2 * m, m - k) - (k < m and comb(2 * m, m - k - 1)) for k in range(m + 1)]
    terms = {(k * (k + 1) // 2,): (-1) ** k * b for k, b in enumerate(ballot)}
    assert (found * sympy.Poly(1 - q, q) ** m).as_dict() == terms


def test_the_mean_and_variance_of_pmaj_on_matchings():
    m = 70
    D = PerfectMatchings(2 * m).distribution("pmaj")
    assert D.mean() == Fraction(m * (m - 1), 6)
    assert D.variance() == Fraction(m * (m - 1) * (m + 3), 45)


def test_the_sum_of_pmaj_over_all_partitions():
    n, B = 100, sympy.bell
    total = sum(value * count for value, count in SetPartitions(n).distribution("pmaj").items())
    assert 4 * total == -5 * B(n + 2) + (2 * n + 9) * B(n + 1) + (2 * n + 1) * B(n)


def test_the_joint_product_for_crossings_and_nestings_on_a_large_class():
    C = SetPartitions(40).random_element(seed=1).minmax_class()
    expected = sympy.Poly(1, q, t)
    for h in C.upstep_heights().values():
        expected *= sympy.Poly(q**h - t**h, q, t).exquo(sympy.Poly(q - t, q, t))
    assert C.generating_function("crossings", "nestings") == expected


def test_three_noncrossing_matchings():
    m = 50
    expected = catalan(m) * catalan(m + 2) - catalan(m + 1) ** 2
    assert PerfectMatchings(2 * m).subset(max_crossing=range(3)).cardinality() == expected
    assert PerfectMatchings(2 * m).subset(max_nesting=range(3)).cardinality() == expected


def test_connected_matchings_are_those_without_a_closed_interval():
    for m in range(1, 6):
        for M in PerfectMatchings(2 * m):
            closed = [
                (a, b)
                for b in range(1, 2 * m + 1)
                for a in range(1, b)
                if all((a <= i <= b) == (a <= j <= b) for i, j in M.arcs())
            ]
            assert networkx.is_connected(M.crossing_graph()) == (closed == [(1, 2 * m)])
