"""Rules that fail, or that make a slip. A failure counts just if some element meets it."""

import functools
import random
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from math import prod

import literal
import pytest
import samples
import sympy

from combinat_pmaj import (
    PartitionsMinMax,
    PerfectMatchings,
    SetPartitions,
    Statistic,
    StatisticError,
    Weight,
    find_counterexample,
)

S = SetPartitions
ALGORITHMS = pytest.mark.parametrize("algorithm", ["auto", "enumerate"])


@pytest.mark.parametrize(
    ("slip", "cause"),
    [
        (lambda P: P.is_noncrossing, "is_noncrossing itself; call it"),
        (lambda P: (len(block) > 1 for block in P), "generator"),
        (lambda P: map(len, P), "generator"),
        (lambda P: lambda: True, "call it"),
    ],
)
def test_what_is_always_true_is_no_answer_of_a_function(slip, cause):
    for call in (
        lambda: S(5).subset(slip).cardinality(),
        lambda: S(5).subset(slip).first(),
        lambda: "13-24-5" in S(5).subset(slip),
        lambda: S(5).distribution(slip),
        lambda: find_counterexample(slip, "pmaj", S(4), via=lambda P: P),
    ):
        with pytest.raises(StatisticError, match=cause):
            call()


def test_a_predicate_may_return_any_container_or_number():
    assert len(S(5).subset(lambda P: P.crossings())) == len(S(5).subset(lambda P: P.pmaj())) == 10


class Box:
    def __init__(self):
        self.count = 0


class Slotted:
    __slots__ = ("count",)
    __init__ = Box.__init__


@dataclass(unsafe_hash=True)
class Hashed:
    count: int = 0


@pytest.mark.parametrize("kind", [Box, Slotted, Hashed])
@pytest.mark.parametrize("wrap", [False, True])
@pytest.mark.parametrize("n", [3, 12])
def test_a_step_that_changes_its_memory_in_place_is_refused(kind, wrap, n):
    def step(memory, x):
        box = memory[1] if wrap else memory
        box.count += 1
        return memory, box.count % 2

    for make in Statistic.scan, Statistic.scan_block_sizes, Weight.scan:
        rule = make(step, (0, kind()) if wrap else kind())
        for _ in range(2):  # the start is spoilt by then
            with pytest.raises(StatisticError, match="in place"):
                S(n).sum(rule)


def test_equal_starts_in_different_rings_make_different_scans():
    def step(m, v):
        return m + v.opens, m == 0

    def in_a_tuple(m, v):
        return (m[0] + v.opens,), m[0] == 0

    a, b = (Statistic.scan(step, sympy.GF(p)(0)) for p in (2, 5))
    c, d = (Statistic.scan(in_a_tuple, (sympy.GF(p)(0),)) for p in (2, 5))
    expected = Fraction(sum(a(P) - b(P) for P in S(6)), 203)
    assert S(6).mean(a - b) == S(6).mean(c - d) == expected != 0
    assert a == Statistic.scan(step, sympy.GF(2)(0))


@ALGORITHMS
def test_the_base_0_beside_a_level_of_its_statistic(algorithm):
    nothing = Weight.power(0, "crossings")
    assert S(8).subset(crossings=1).sum(nothing, algorithm=algorithm) == 0
    assert S(8).subset(crossings=[1, 3]).sum_by_size(nothing, algorithm=algorithm) == [0] * 9
    assert S(8).subset(crossings=[0, 3]).sum(nothing, algorithm=algorithm) == 1430


@ALGORITHMS
def test_a_size_that_no_element_has_is_no_failure(algorithm):
    by_size = Weight.of_block_sizes({3: 2, 4: 5}.__getitem__)
    assert S(7, [4, 3]).sum(by_size, algorithm=algorithm) == 350
    inverse = Weight.of_block_sizes(lambda s: Fraction(1, s - 1))
    assert S(4).subset(singletons=0).sum(inverse, algorithm=algorithm) == Fraction(10, 3)
    assert S(4).subset(singletons=0).sum_by_size(inverse, algorithm=algorithm)[2:] == [
        1,
        Fraction(1, 2),
        Fraction(10, 3),
    ]


def test_a_failure_that_no_element_meets_is_harmless_far_past_enumeration():
    one = Weight.of_arcs(lambda i, j: (j - i - 1) // (j - i - 1))
    A = S(40).subset(short_arcs=0)
    assert A.sum(one) == A.cardinality()
    odd = Statistic.of_arcs(lambda i, j: {1: 1}[(j - i) % 2])
    assert PerfectMatchings(40).subset(crossings=0).distribution(odd) == {20: sympy.catalan(20)}
    with pytest.raises(StatisticError, match="KeyError"):
        PerfectMatchings(40).subset(crossings=range(2)).distribution(odd)


@ALGORITHMS
def test_nothing_is_computed_after_a_factor_0(algorithm):
    no_singleton = Weight.of_block_sizes(lambda s: s > 1)
    inverse = Weight.of_block_sizes(lambda s: Fraction(1, s - 1))
    for weight in (
        no_singleton * inverse,
        inverse * no_singleton,
        Weight.power(0, "singletons") * inverse,
        no_singleton * Weight(lambda P: prod(Fraction(1, len(b) - 1) for b in P)),
    ):
        assert S(4).sum(weight, algorithm=algorithm) == Fraction(10, 3)
        assert weight("1-23") == 0

    def step(has_died, v):
        assert not has_died
        return v.height > 0, v.height == 0

    assert S(7).sum(Weight.scan(step, False), algorithm=algorithm) == 2**6


PLACES = {
    "of_arcs": literal.arcs,
    "of_block_sizes": lambda P: [(len(block),) for block in P],
    "of_vertices": lambda P: [((v.point, v.opens, v.height),) for v in literal.vertices(P)],
}


@pytest.mark.parametrize("route", ["walk", "auto"])
def test_a_rule_fails_just_if_an_element_meets_its_gap(route, request):
    if route == "walk":
        request.getfixturevalue("only_the_walk")
    outcomes = Counter()
    for seed in range(150):
        generator = random.Random(seed)
        n, maker = generator.choice([5, 6, 7]), generator.choice(list(PLACES))
        parents = generator.choice([samples.families, samples.sized_families, samples.classes])(n)
        C, members = generator.choice([pair for pair in parents if pair[1]])
        name = generator.choice(["singletons", "short_arcs", "crossings", "blocks"])
        level = literal.values(generator.choice(members))[name]
        C = C.subset(**{name: level})
        members = [P for P in members if literal.values(P)[name] == level]
        places = sorted({x for P in samples.in_order(n) for x in PLACES[maker](P)})
        table = {x: generator.randint(1, 3) for x in places}
        del table[generator.choice(places)]

        def rule(*x, table=table, maker=maker):
            return table[((x[0].point, x[0].opens, x[0].height),) if maker == "of_vertices" else x]

        statistic, weight = getattr(Statistic, maker)(rule), getattr(Weight, maker)(rule)
        rows = [[table.get(x) for x in PLACES[maker](P)] for P in members]
        outcomes[is_met := any(None in row for row in rows)] += 1
        if is_met:
            for method, argument in (C.distribution, statistic), (C.sum, weight):
                with pytest.raises(StatisticError, match="KeyError"):
                    method(argument)
        else:
            totals = list(map(sum, rows))
            assert C.distribution(statistic) == Counter(totals), seed
            assert C.sum(weight) == sum(map(prod, rows)), seed
            assert C.mean(statistic) == Fraction(sum(totals), len(totals)), seed
            assert len(C.subset({statistic: totals[0]}).list()) == totals.count(totals[0]), seed
    assert min(outcomes.values()) > 30


def test_rules_without_names_are_told_apart_by_their_places():
    good, bad = Statistic.of_arcs(lambda i, j: 1), Statistic.of_arcs(lambda i, j: 1 // 0)
    with pytest.raises(StatisticError, match=r"<lambda> \(statistic 2\) failed"):
        S(20).distribution(good, bad)
    with pytest.raises(StatisticError, match=r"<lambda> \(statistic 1, term 2\) failed"):
        S(20).mean(good + bad)
    with pytest.raises(StatisticError, match=r"<lambda> \(factor 2\) failed"):
        S(20).sum(Weight.of_arcs(lambda i, j: 2) * Weight.of_arcs(lambda i, j: 1 // 0))
    slot, handle = (Statistic.of_vertices(f) for f in (lambda v: v.slot, lambda v: v.handle))
    assert "(statistic 1) reads slot and <lambda> (statistic 2) reads handle" in S(10).explain(
        slot, handle
    )


def test_a_cached_function_of_a_script_reaches_the_workers():
    @functools.cache
    def odd(i, j):
        return (j - i) % 2

    C, statistic = PartitionsMinMax(8, [1, 2, 3, 5], [4, 6, 7, 8]), Statistic.of_arcs(odd)
    assert C.distribution(statistic, n_jobs=2, algorithm="enumerate") == C.distribution(statistic)
