"""``Statistic`` as an object, the choice of a route, and bad rules."""

import copy
import operator
import pickle
import re
from collections import Counter
from fractions import Fraction

import literal
import numpy
import pytest
import samples
import sympy
from sympy.abc import q, t

import combinat_pmaj
from combinat_pmaj import (
    LimitError,
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
    StatisticError,
    find_counterexample,
    limits,
)
from combinat_pmaj._parents.listings import FilterListing
from combinat_pmaj._support.limits import DEFAULTS

pytestmark = pytest.mark.interpreter

P = SetPartition("14-27-38-56")
ODD = Statistic.of_arcs(lambda i, j: (j - i) % 2, name="odd")
HISTORY = Statistic.scan(lambda m, v: ((*m, v.closes, v.opens, v.slot), v.slot), (), name="history")


def test_the_star_import_has_statistic_and_hides_nothing_of_a_users():
    assert {"Statistic", "Vertex", "Parent"} & set(combinat_pmaj.__all__) == {"Statistic"}
    assert isinstance(SetPartitions(3).subset(pmaj=0), combinat_pmaj.Parent)
    assert Statistic.of_vertices(lambda v: isinstance(v, combinat_pmaj.Vertex))(P) == 8


def test_arithmetic_takes_names_integers_and_functions():
    pmaj = Statistic("pmaj")
    made = {
        "pmaj - crossings": (pmaj - "crossings", 1),
        "crossings - pmaj": ("crossings" - pmaj, -1),
        "10 - (pmaj + odd)": (10 - (pmaj + ODD), 2),
        "-3*(pmaj - 1)": ((pmaj - 1) * numpy.int64(-3), -9),
        "-pmaj + blocks": (-pmaj + len, 0),
        "pmaj + odd + pmaj": (sum([pmaj, ODD, pmaj]), 12),
        "pmaj - pmaj": (pmaj - pmaj, 0),
    }
    for name, (statistic, value) in made.items():
        assert (statistic.name, statistic(P)) == (name, value)
        expected = Counter(map(statistic, PerfectMatchings(10)))
        assert PerfectMatchings(10).distribution(statistic) == expected
    assert "walk" in SetPartitions(12).explain(Statistic("max_crossing") - 2 * ODD + "pmaj")


def test_a_statistic_is_not_known_by_its_name():
    fake = Statistic.of_vertices(lambda v: v.opens, name="pmaj")
    C = PartitionsMinMax(8, range(1, 5), range(5, 9))
    assert C.distribution(fake) == {4: 24}
    assert C.subset({fake: 4}, pmaj=0).cardinality() == 1
    assert SetPartitions(4, 2).distribution(Statistic("crossings", name="blocks")) == {0: 6, 1: 1}
    assert SetPartitions(4).distribution(fake, "pmaj").statistics == ("pmaj", "pmaj")


def test_amounts_may_be_the_integers_and_truth_values_of_other_libraries():
    rules = [numpy.uint8, sympy.Integer, lambda s: numpy.int8(s) > 0, lambda s: sympy.S(s) > 0]
    values = [
        Statistic.of_block_sizes(rule)([range(1, 101), range(101, 201), range(201, 301)])
        for rule in rules
    ]
    assert [(type(value), value) for value in values] == [(int, v) for v in (300, 300, 3, 3)]


def test_a_laurent_polynomial_has_the_negative_powers():
    excess = Statistic("pmaj") - "crossings"
    rows = [literal.values(M) for M in literal.matchings(tuple(range(1, 9)))]
    D = PerfectMatchings(8).distribution(excess, "nestings")
    expected = sum(q ** (r["pmaj"] - r["crossings"]) * t ** r["nestings"] for r in rows)
    assert D.laurent_polynomial() == expected
    assert SetPartitions(2, 3).distribution(excess).laurent_polynomial() == 0
    with pytest.raises(ValueError, match="laurent_polynomial"):
        PerfectMatchings(8).generating_function(excess)


@pytest.mark.parametrize("n_jobs", [None, 2])
def test_a_statistic_works_wherever_a_name_does(n_jobs):
    slots = Statistic.of_vertices(lambda v: v.slot)
    C = SetPartitions(7)
    assert find_counterexample(slots, "pmaj", [C, SetPartitions(25)], n_jobs=n_jobs) is None
    assert find_counterexample("pmaj", slots, C, via=SetPartition.foata, n_jobs=n_jobs) is None
    assert find_counterexample(ODD, slots, C, n_jobs=n_jobs).left == C.distribution(ODD)
    A = C.subset({ODD - slots: 2})
    assert A.distribution(lambda P: P._right, n_jobs=n_jobs) == {P._right: 1 for P in A}
    assert A.distribution(ODD, n_jobs=n_jobs, algorithm="enumerate") == A.distribution(ODD)


def test_a_statistic_pickles_where_its_functions_do():
    widths = Statistic.of_arcs(operator.sub, name="widths")
    for statistic in widths, 2 - widths + "pmaj", widths - widths, Statistic(bool):
        loaded = pickle.loads(pickle.dumps(statistic))
        assert (
            (loaded, loaded(P))
            == (statistic, statistic(P))
            == (copy.deepcopy(statistic), loaded(P))
        )
    A = SetPartitions(8).subset({widths: -14}, pmaj=4)
    assert pickle.loads(pickle.dumps(A)) == A
    with pytest.raises((pickle.PicklingError, AttributeError)):
        pickle.dumps(ODD)
    element = SetPartitions(8).subset({ODD: 4}, pmaj=4)(P)
    assert pickle.loads(pickle.dumps(element)).parent() == SetPartitions(8).subset(pmaj=4)


def test_levels_in_a_dict_merge_with_those_by_keyword():
    C = SetPartitions(8)
    assert C.subset({"pmaj": range(3), len: 4}, pmaj=[2, 5]) == C.subset(blocks=4, pmaj=2)
    assert C.subset({ODD: [1, 2]}).subset({ODD: [-1, 2]}) == C.subset({ODD: 2})
    assert repr(C.subset({ODD: -2}, pmaj=1)) == "SetPartitions(8).subset(pmaj=1).subset({odd: -2})"
    assert C.subset({}) == C
    by_function = SetPartitions(6).subset({lambda P: len(P[0]): range(5, 10**20)})
    samples.assert_is_parent_of(by_function, [P for P in literal.partitions(6) if len(P[0]) > 4])
    with pytest.raises(ValueError, match="it has odd 4"):
        C.subset({ODD: 0})(P)


@pytest.mark.usefixtures("no_enumeration")
def test_the_two_predicates_that_are_levels_take_the_walk():
    for predicate in SetPartition.is_noncrossing, SetPartition.is_nonnesting:
        A = SetPartitions(40).subset(predicate)
        assert A.cardinality() == sympy.catalan(40)
        assert predicate(A.unrank(10**20))


@pytest.mark.parametrize(
    ("C", "statistics", "words"),
    [
        (SetPartitions(150), ["pmaj"], "By the walk.*pmaj reads gain"),
        (SetPartitions(12), ["pmaj", "max_crossing"], "By the walk.*whole open word"),
        (SetPartitions(50), [ODD], "By the walk.*odd tells the open arcs apart"),
        (SetPartitions(90), [Statistic.of_block_sizes(abs, combine=max)], "recursion"),
        (PartitionsMinMax(40, range(1, 21), range(21, 41)), [], "product formula"),
        (PerfectMatchings(10**5), ["blocks"], "one value"),
        (SetPartitions(9), [lambda P: 0], "enumeration of the 21147 .* no rule"),
        (PartitionsMinMax(16, range(1, 9), range(9, 17)), [HISTORY], "enumeration.*cheaper"),
        (SetPartitions(18).subset(pmaj=45), ["max_crossing"], "enumeration of the .*pmaj=45"),
        (SetPartitions(90), ["pmaj", "crossings"], "past the limits.*descents"),
        (SetPartitions(2, 3), ["pmaj"], "empty"),
    ],
)
def test_explain_names_the_route_and_why(C, statistics, words):
    assert re.search(words, C.explain(*statistics))


def test_explain_evaluates_no_function():
    assert "enumeration" in SetPartitions(13).explain(lambda P: pytest.fail("it was called"))


def test_a_call_is_refused_only_when_every_route_is_past_the_limits():
    expected = SetPartitions(9).subset(nestings=1).distribution()
    limits.elements = 10
    assert SetPartitions(9).subset(nestings=1).distribution() == expected
    limits.steps = 40
    with pytest.raises(LimitError, match="limits.steps"):
        SetPartitions(9).subset(nestings=1).distribution()
    limits.elements = 10**6
    assert SetPartitions(9).subset(nestings=1).distribution() == expected


def test_limits_can_refuse_an_order_but_never_change_it():
    expected = SetPartitions(9).subset(pmaj=3).list()
    A, limits.steps = SetPartitions(9).subset(pmaj=3), 100
    with pytest.raises(LimitError):
        A.first()
    limits.steps = 10**9
    assert A.list() == expected != sorted(expected, key=SetPartitions(9).rank)


def test_levels_whose_walk_is_too_large_are_filtered(monkeypatch):
    monkeypatch.setattr(DEFAULTS, "steps", 3000)
    A = SetPartitions(8).subset({HISTORY: 2}, pmaj=3)
    kept = [P for P in literal.partitions(8) if literal.values(P)["crossings"] == 2]
    samples.assert_is_parent_of(A, [P for P in kept if literal.pmaj(P) == 3])
    assert isinstance(A._listing, FilterListing)
    sample = SetPartitions(40).subset(pmaj=60, max_crossing=4).random_element(seed=1)
    assert (sample.pmaj(), sample.max_crossing()) == (60, 4)


@pytest.mark.parametrize(
    ("statistic", "place"),
    [
        (Statistic.of_vertices(lambda v: 1 // (v.point - 3), name="bad"), "vertex 3.*ZeroDivision"),
        (Statistic.of_vertices(lambda v: v.slot / 1, name="bad"), r"vertex 1 .*slot=0.*not 0\.0"),
        (Statistic.of_vertices(lambda v: None, name="bad"), "vertex 1.*not None"),
        (Statistic.of_vertices(lambda v: v.colour, name="bad"), "vertex 1.*colour"),
        (Statistic.of_vertices(lambda v: next(iter(())), name="bad"), "vertex 1.*StopIteration"),
        (Statistic.of_arcs(lambda i, j: {(2, 4): "x"}.get((i, j), 0), name="bad"), r"arc \(2, 4\)"),
        (Statistic.of_arcs(lambda i: 0, name="bad"), "arc .*argument"),
        (Statistic.of_block_sizes(lambda s: s < 3 or Fraction(1, 2), name="bad"), "block size 3"),
        (Statistic.scan(lambda m, v: ([m], 0), 0, name="bad"), r"vertex 1.*hashable.*\[0\]"),
        (Statistic.scan(lambda m, v: 5, 0, name="bad"), "vertex 1.*a memory and an amount"),
        (Statistic.scan(lambda m, v: (m, 0), 7, str, name="bad"), "last memory, 7"),
        (Statistic(Statistic.of_vertices(lambda v: 0.5), name="bad") + 1, "vertex 1"),
    ],
)
def test_a_bad_rule_is_named_with_its_place_on_every_route(statistic, place):
    C = SetPartitions(20)
    for call in (
        lambda: C.distribution(statistic),
        lambda: C.distribution(statistic, "blocks"),
        lambda: C.subset({statistic: 0}).random_element(),
        lambda: SetPartitions(4).distribution(statistic, algorithm="enumerate"),
        lambda: statistic("135-24"),
    ):
        with pytest.raises(StatisticError, match=f"^bad failed on the {place}"):
            call()
    assert sum(C.distribution().values()) == C.cardinality()


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: Statistic("major"), ValueError, "'major'"),
        (lambda: Statistic(3), TypeError, "not 3"),
        (lambda: Statistic("pmaj", name=3), TypeError, "not 3"),
        (lambda: Statistic.of_arcs("pmaj"), TypeError, "'pmaj'"),
        (lambda: Statistic.of_arcs(max, combine=min), ValueError, "min"),
        (lambda: Statistic.scan(max, 0, finish=1), TypeError, "finish"),
        (lambda: Statistic.scan(max, []), StatisticError, "hashable"),
        (lambda: ODD * ODD, TypeError, "integer"),
        (lambda: ODD * 0.5, TypeError, "0.5"),
        (lambda: ODD + 0.5, TypeError, "0.5"),
        (lambda: ODD + "major", ValueError, "'major'"),
        (lambda: (ODD + (lambda P: 0.5))(P), StatisticError, "0.5"),
        (lambda: ODD("1-1"), ValueError, "repeated"),
        (lambda: SetPartitions(3).subset({ODD: 0.5}), TypeError, "0.5"),
        (lambda: SetPartitions(3).subset({3: 1}), TypeError, "not 3"),
        (lambda: SetPartitions(3).subset({repr: 1}).list(), StatisticError, "for a level"),
    ],
)
def test_a_bad_argument_is_named(call, error, cause):
    with pytest.raises(error, match=re.escape(cause)):
        call()


@pytest.mark.parametrize("name", ["crossings", "nestings", "blocks", "singletons"])
@pytest.mark.parametrize("spelling", ["number_of_{}", "num_{}", "Number of {}"])
def test_the_name_of_a_method_suggests_its_statistic(name, spelling):
    with pytest.raises(ValueError, match=f"did you mean '{name}'"):
        Statistic(spelling.format(name))


def test_a_refusal_blames_no_field_that_nothing_reads():
    with pytest.raises(LimitError, match="the order of the open arcs and handle") as caught:
        SetPartitions(63, block_sizes=[3]).subset(genus=1).cardinality()
    assert "slot" not in str(caught.value)
