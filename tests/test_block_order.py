"""The statistics of the growth word and the genus, far past enumeration, and fields that clash."""

from collections import Counter
from functools import cache

import literal
import pytest
import samples
import sympy
from sympy.abc import q

from combinat_pmaj import LimitError, PerfectMatchings, SetPartition, SetPartitions, Statistic
from combinat_pmaj._routes import enumeration


@cache
def carlitz(n, k):
    if n == 0 or k == 0:
        return sympy.Poly(int(n == k), q)
    return carlitz(n - 1, k - 1) + sympy.Poly([1] * k, q) * carlitz(n - 1, k)


@pytest.mark.parametrize(("n", "k"), [(20, 5), (30, 12), (25, 1), (16, 16)])
def test_the_five_names_give_carlitzs_q_stirling_numbers(n, k):
    C = SetPartitions(n, k)
    for name in "lb", "rs", "sagan_maj":
        assert C.generating_function(name) == carlitz(n, k)
    for name in "ls", "rb":
        assert C.generating_function(name) == carlitz(n, k) * q ** (k * (k - 1) // 2)


def test_the_two_pairs_of_wachs_and_white_have_one_distribution():
    C = SetPartitions(18)
    assert C.distribution("ls", "lb") == C.distribution("rb", "rs")
    assert SetPartitions(14).distribution("ls", "rs").marginal("ls") == SetPartitions(
        14
    ).distribution("ls")


def test_the_genus_of_matchings_obeys_the_recurrence_of_harer_and_zagier():
    rows = [Counter(dict(D)) for D in PerfectMatchings(50).distribution_by_size("genus")[::2]]
    for m in range(2, 26):
        for g in range(m):
            lower = (2 * m - 1) * (m - 1) * (2 * m - 3) * rows[m - 2][g - 1]
            assert (m + 1) * rows[m][g] == (4 * m - 2) * rows[m - 1][g] + lower


def test_the_genus_is_zero_exactly_on_the_noncrossing_partitions():
    assert SetPartitions(30).subset(genus=0).cardinality() == sympy.catalan(30)
    assert SetPartitions(30).subset(genus=0).random_element(seed=1).is_noncrossing()


@pytest.mark.parametrize("name", ["ls", "lb", "rs", "rb", "sagan_maj", "genus"])
def test_a_large_level_set_ranks_and_samples(name):
    value = 3 if name == "genus" else 90
    A = SetPartitions(26, 7).subset(**{name: value})
    P = A.random_element(seed=1)
    assert (literal.STATISTICS[name](literal.blocks_of(P)), len(P)) == (value, 7)
    assert A.unrank(A.rank(P)) == P
    assert A.cardinality() == SetPartitions(26, 7).distribution(name)[value]


@pytest.mark.parametrize(
    ("statistics", "fields"),
    [
        (["ls", "crossings"], "slot and letter"),
        (["genus", "rs"], "older and handle"),
        ([Statistic("genus") - "pmaj"], "gain and handle"),
        ([Statistic.of_vertices(lambda v: v.closes and v.depth * v.older)], "depth and older"),
    ],
)
def test_fields_that_clash_are_named(statistics, fields):
    assert f"knows {fields} together" in SetPartitions(9).explain(*statistics)
    C = SetPartitions(40)
    for call in C.distribution, C.distribution_by_size, lambda *s: C.moment(*s, order=3):
        with pytest.raises(LimitError, match=f"knows {fields} together"):
            call(*statistics)


def test_a_level_that_cannot_join_the_walk_is_a_filter():
    kept = [P for P in literal.partitions(7) if literal.genus(P) == 1 and literal.pmaj(P) == 2]
    samples.assert_is_parent_of(SetPartitions(7).subset(genus=1, pmaj=2), kept)
    assert SetPartitions(30).subset(crossings=3, genus=1).random_element(1).statistic("genus") == 1


@pytest.mark.slow
def test_a_level_on_the_order_of_the_blocks_is_a_filter_past_its_walk():
    A = PerfectMatchings(200).subset(ls=range(5000, 10**5))
    assert A.random_element(seed=1).statistic("ls") >= 5000
    assert A


def test_sums_take_the_compiled_count(monkeypatch):
    monkeypatch.setattr(enumeration, "count", lambda *_: pytest.fail("it made elements"))
    names = "ls", "lb", "rs", "rb", "genus", "crossings"
    sums = sum(k * Statistic(name) for k, name in enumerate(names, -2)) + 7, Statistic("ls") - "lb"
    expected = Counter(
        (sum(k * row[name] for k, name in enumerate(names, -2)) + 7, row["ls"] - row["lb"])
        for row in map(literal.values, literal.partitions(8))
    )
    assert SetPartitions(8).distribution(*sums) == expected


@pytest.mark.parametrize("field", ["depth", "older", "letter", "handle"])
def test_a_cached_rule_stays_exact_on_every_route(field):
    rule = cache(lambda v: v.closes and getattr(v, field))
    expected = Counter(
        sum(map(rule.__wrapped__, literal.vertices(P))) for P in literal.partitions(7)
    )
    for algorithm in "auto", "enumerate", "auto":
        found = SetPartitions(7).distribution(Statistic.of_vertices(rule), algorithm=algorithm)
        assert found == expected


def test_a_cached_rule_that_reads_no_new_field_keeps_its_walk():
    rule = cache(lambda v: v.slot)
    statistic, C = Statistic.of_vertices(rule), SetPartitions(12)
    assert sum(map(rule, SetPartition("13-24").vertices())) == statistic("13-24") == 1
    assert C.distribution(statistic, Statistic.of_vertices(lambda v: v.depth)) == C.distribution(
        "crossings", "nestings"
    )
    assert "By the walk" in C.explain(statistic)
    assert C.distribution(statistic) == C.distribution("crossings")


@pytest.mark.usefixtures("only_the_walk")
def test_the_vertices_of_an_element_equal_those_of_a_walk():
    marked = set(SetPartition("14-26-35").vertices())
    statistic, C = Statistic.of_vertices(marked.__contains__), SetPartitions(6)
    assert C.distribution(statistic) == C.distribution(statistic, algorithm="enumerate")
    assert max(C.distribution(statistic)) == 6
