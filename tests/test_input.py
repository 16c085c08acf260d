import itertools
import re

import networkx
import numpy
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.combinatorics import Partition, Permutation
from sympy.utilities.iterables import multiset_partitions

from combinat_pmaj import (
    Distribution,
    LatticePath,
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    find_counterexample,
    matching_to_permutation,
    permutation_to_matching,
    words,
)
from combinat_pmaj._cli import formats

pytestmark = pytest.mark.interpreter

PAPER = [[1, 4, 5, 7], [2, 6], [3]]
TEN = [[1, 4, 10], [2, 3], [5, 6, 7, 8, 9]]
FORMS = [
    *((text, PAPER) for text in [
        "1457-26-3", "1457/26/3", "1457|26|3", " 1457 - 26 - 3 ", "1457 26 3", "3-62-7541",
        "1457\u201326\u20143", "1457\u221226--3", "1457\u00a0|\u200926 | 3", "1457-26-3.",
        "{{1,4,5,7},{2,6},{3}}", "{{1457}{26}{3}}", "[1457|26|3]", "{1457/26/3}", "1457,26,3",
        "{1,4,5,7}{2,6}{3}", "{1,4,5,7}, {2,6}, {3}", "(1 4 5 7)(2 6)(3)", "((1,4,5,7),(2,6),(3,))",
        r"$\{\{1,4,5,7\},\{2,6\},\{3\}\}$", r"1457 \mid 26 \mid 3", r"$\mbox{1457-26-3}$",
        r"\left\{\left\{3\right\}, \left\{2, 6\right\}, \left\{1,\,4, 5, 7\right\}\right\}",
        "Partition({3}, {2, 6}, {1, 4, 5, 7})", "[ [ 1, 4, 5, 7 ], [ 2, 6 ], [ 3 ] ]",
        "{frozenset({3}), frozenset({2, 6}), frozenset({1, 4, 5, 7})}", '"{{1,4,5,7},{2,6},{3}}"',
        "SetPartition([[1,4,5,7],[2,6],[3]])", "List[List[1,4,5,7],List[2,6],List[3]]",
    ]),
    *((text, TEN) for text in [
        "1,4,10|2,3|5,6,7,8,9", "1 4 10 / 2 3 / 5 6 7 8 9",
        "1,4,10-2,3-5,6,7,8,9", "1, 4, 10 - 2, 3 - 5, 6, 7, 8, 9", "{1,4,10}{2,3}{5,6,7,8,9}",
        "[ [ 1, 4, 1\\\n0 ], [ 2, 3 ],\n  [ 5 .. 9 ] ]",
    ]),
    ("1|2,3|4", [[1], [2, 3], [4]]),
    ("{13,24}", [[1, 3], [2, 4]]),
    ("{1,2,3,4,5,6,7,8,9,10}", [range(1, 11)]),
    ("[(1,4),(3,2)]", [[1, 4], [2, 3]]),
    ("[ [ 1, 3 .. 5 ], [ 2, 4 ] ]", [[1, 3, 5], [2, 4]]),
    ("1|2|3|4|5|6|7|8|9|10", [[v] for v in range(1, 11)]),
    *((text, [[1, 2]]) for text in ["12", "(1,2)", "{1,2}", "[12]", "[(1, 2)]"]),
    *((text, [[1]]) for text in ["1", "[1]", "{{1}}"]),
    *((text, []) for text in ["{}", "[ ]", r"\emptyset", "EmptySet", "Partition()"]),
]  # fmt: skip


@pytest.mark.parametrize(("text", "blocks"), FORMS)
def test_written_forms_are_read(text, blocks):
    assert SetPartition(text) == SetPartition(blocks)


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ("1 2 3", "[[1, 2, 3]] or [[1], [2], [3]]"),
        ("1,2", "ambiguous"),
        ("1-3, 2-4", "[[1], [3, 2], [4]] or [[1, 3], [2, 4]]"),
        ("1-3,2-4", "ambiguous"),
        ("{1-3 2}", "ambiguous"),
        ("{1,3 2,4}", "both commas and spaces"),
        ("Partition([3,2,1])", "flat list"),
        ("[2,1,4,3]", "permutation"),
        ([2, 1, 4, 3], "permutation"),
        (numpy.array([1, 2]), "flat list"),
        ("02-13", "standardize=True"),
        ("01|2", "standardize=True"),
        ([[0, 1]], "standardize=True"),
        ("(1,4)(4,5)(2,3)", "from_arcs"),
        ([(1, 3)], "from_arcs"),
        ("12-23", "2 is repeated"),
        ([[1, 1, 2]], "1 is repeated"),
        ("12-4", "3 is missing"),
        ([[1], [10**12]], "1000000000000 is outside"),
        ([[1], [10**5000]], "10^5000 is outside"),
        ([[-1, 1]], "-1 is outside"),
        ("{{-1,1}}", "'-1' is not a point"),
        ("1,-2", "missing beside a comma"),
        ("{{1,2},{34}}", "34 is outside"),
        ("1,02|3", "leading zero"),
        ("12||3", "empty"),
        ("{{1},{}}", "empty"),
        ([[1], []], "empty"),
        ("", "{}"),
        ("{{1,2}", "'}' is missing"),
        ("{1,2)", "matches no"),
        ("{1,2}3", "outside the blocks"),
        ("{{{1}}}", "inside a block"),
        ("[" * 10**5, "deep"),
        ("1.5|2", "'1.5' is not a point"),
        ("1\u00b2", "unexpected"),
        ("9" * 5000, "not a point"),
        ("[[3..1]]", "range"),
        ([[1.0]], "1.0"),
        ([[True]], "True"),
        ([["1", 2]], "'1'"),
        (["12", "3"], "'12'"),
        ({1: 3, 2: 4}, "mapping"),
        (networkx.path_graph([1, 2]), "from_graph"),
        (None, "None"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_is_no_partition_is_refused_with_the_cause(x, cause):
    with pytest.raises(ValueError if isinstance(x, str) else (TypeError, ValueError)) as caught:
        SetPartition(x)
    assert cause in str(caught.value)
    assert len(str(caught.value)) < 400
    assert x not in SetPartitions(2)


C = PartitionsMinMax(4, {1, 2}, {3, 4})


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: SetPartitions(-1), ValueError, "-1"),
        (lambda: SetPartitions(3, -2), ValueError, "-2"),
        (lambda: SetPartitions(5, [3, 3]), ValueError, "[3, 3] adds up to 6"),
        (lambda: SetPartitions(3, [3, 0]), ValueError, "not 0"),
        (lambda: SetPartitions(3, [4, -1]), ValueError, "not -1"),
        (lambda: SetPartitions(3, [1.5, 1.5]), TypeError, "1.5"),
        (lambda: SetPartitions(3, block_sizes=range(4)), ValueError, "not 0"),
        (lambda: SetPartitions(3, block_sizes={2, -7}), ValueError, "not -7"),
        (lambda: SetPartitions(3, block_sizes="12"), TypeError, "'12'"),
        (
            lambda: SetPartitions(3, [2, 1], block_sizes=[1]),
            ValueError,
            "[2, 1] or block_sizes=[1]",
        ),
        (lambda: C.orbits(lambda P: C.first()), ValueError, "both {{1, 4}, {2, 3}} and {{1, 3}"),
        (lambda: C.orbits(SetPartition.rotate), ValueError, "sends {{1, 4}, {2, 3}} outside"),
        (lambda: C.orbits("foata"), TypeError, "'foata'"),
        (lambda: SetPartition.from_word({1, 2}), TypeError, "is a set"),
        (lambda: SetPartition.from_word([[1], [1]]), TypeError, "hashable"),
        (lambda: SetPartition.from_word("1,,2"), ValueError, "missing"),
        (lambda: SetPartition.from_word("{1,3},{2}"), ValueError, "brackets"),
        (lambda: PerfectMatchings(4.0), TypeError, "4.0"),
        (lambda: PartitionsMinMax(3, {1, 4}, {2, 3}), ValueError, "4 of S"),
        (lambda: PartitionsMinMax(3, [1, 2], [3, 3]), ValueError, "3 is repeated"),
        (lambda: PartitionsMinMax(3, "12", [2, 3]), TypeError, "'12'"),
        (lambda: C.unrank(2), ValueError, "rank 2"),
        (lambda: C.unrank(-1), ValueError, "rank -1"),
        (lambda: C[-3], IndexError, "rank -3"),
        (lambda: C[0.0], TypeError, "0.0"),
        (lambda: C[:1.5], TypeError, "1.5"),
        (lambda: C.rank("12-34"), ValueError, "minima [1, 3]"),
        (lambda: C("123"), ValueError, "3 points"),
        (lambda: C.random_element(1.5), TypeError, "1.5"),
        (lambda: C.from_crossing_code([0, 2]), ValueError, "entry 2"),
        (lambda: C.from_pmaj_code([0]), ValueError, "2 entries"),
        (lambda: C.from_pmaj_code({0, 1}), TypeError, "is a set"),
        (lambda: C.distribution("crossing"), ValueError, "did you mean 'crossings'"),
        (lambda: C.distribution(3), TypeError, "not 3"),
        (lambda: C.distribution(algorithm="fast"), ValueError, "'fast'"),
        (lambda: C.distribution(n_jobs=0), ValueError, "n_jobs"),
        (lambda: C.distribution(progress="no"), TypeError, "'no'"),
        (lambda: C.generating_function(variables="x y"), ValueError, "1 distinct"),
        (lambda: C.generating_function(lambda P: -1), ValueError, "-1"),
        (lambda: C.generating_function(lambda P: 0.5), TypeError, "0.5"),
        (lambda: C.subset(pmaj=1.5), TypeError, "1.5"),
        (lambda: C.subset(major=1), ValueError, "'major'"),
        (lambda: C.subset("pmaj"), TypeError, "'pmaj'"),
        (lambda: C.first().svg(label=True), TypeError, "'label'"),
        (lambda: find_counterexample("pmaj", ("pmaj", len), C), ValueError, "right has 2"),
        (lambda: find_counterexample("pmaj", "pmaj", 5), TypeError, "not 5"),
        (lambda: Distribution({}).mean(), ValueError, "empty"),
        (lambda: Distribution({0.1: 1}).mean(), TypeError, "0.1"),
        (lambda: Distribution({(1, 2): 1}).is_unimodal(), ValueError, "one statistic"),
        (lambda: SetPartition.from_arcs([(1, 3), (2, 3)]), ValueError, "both end at 3"),
        (lambda: SetPartition.from_arcs([(1, 3), (1, 2)]), ValueError, "both start at 1"),
        (lambda: SetPartition.from_arcs([(1, 3)], 2), ValueError, "3 is outside"),
        (lambda: SetPartition.from_arcs([(2, 2)]), ValueError, "(2, 2)"),
        (lambda: SetPartition.from_restricted_growth_word([0, 2, 1]), ValueError, "letter 2"),
        (lambda: SetPartition.from_vacillating_tableau([(), (1,), ()]), ValueError, "index 1"),
        (lambda: SetPartition.from_graph(networkx.path_graph(2)), ValueError, "point 0"),
        (
            lambda: SetPartition.from_graph(networkx.cycle_graph([1, 2, 3])),
            ValueError,
            "components",
        ),
        (lambda: SetPartition([[1, "a"]], standardize=True), TypeError, "order"),
        (lambda: SetPartition([[{1}], [{2}]], standardize=True), ValueError, "not comparable"),
        (lambda: SetPartition("2|10", standardize=True), ValueError, "ambiguous"),
        (lambda: SetPartition([itertools.count(1)]), ValueError, "limits.points"),
        (lambda: LatticePath([1, -1]), ValueError, "index 0"),
        (lambda: permutation_to_matching([0, 1]), ValueError, "counts from 1"),
        (lambda: permutation_to_matching([1, 1]), ValueError, "1 is repeated"),
        (lambda: matching_to_permutation("12-34"), ValueError, "{1, 2}"),
        (lambda: words.maj("10 2"), ValueError, "list"),
    ],
)
def test_a_bad_argument_is_named(call, error, cause):
    with pytest.raises(error, match=re.escape(cause)):
        call()


def test_standardize_renumbers_in_order():
    for x in "02-13", "0,2|1,3", "{{10,30},{20,40}}", [[0.5, 2], [1, 9]], [{"a", "c"}, ["d", "b"]]:
        assert SetPartition(x, standardize=True) == SetPartition("13-24")


partitions = st.builds(
    lambda n, seed: SetPartitions(n).random_element(seed), st.integers(0, 25), st.integers()
)


@given(partitions)
def test_every_printed_form_reads_back(P):
    partition = P.to_sympy()
    texts = [repr(P), str(P), P._latex_(), P._repr_latex_(), formats.short(P), formats.compact(P)]
    for text in [*texts, str(list(P)), str(partition), sympy.latex(partition)]:
        assert SetPartition(text) == P


@given(partitions)
def test_conversions_round_trip(P):
    graph = P.graph()
    assert SetPartition(P.to_sympy()) == SetPartition.from_graph(graph) == P
    assert SetPartition(networkx.connected_components(graph)) == P
    assert SetPartition.from_arcs(P.arcs(), P.size()) == P
    word = P.to_restricted_growth_word()
    assert SetPartition.from_restricted_growth_word(numpy.array(word, dtype=numpy.uint8)) == P
    assert networkx.is_frozen(graph)
    for v, kind in graph.nodes(data="type"):
        types = {(1, 1): "singleton", (1, 0): "opener", (0, 1): "closer", (0, 0): "transient"}
        assert kind == types[v in P.minima(), v in P.maxima()]


TOKENS = [*'0123456789,|-/ {}[]().$\\\0\n"', "10", "..", r"\{", r"\mid", "Partition(", "set("]


@pytest.mark.slow
@settings(max_examples=3000)
@given(st.text() | st.lists(st.sampled_from(TOKENS), max_size=14).map("".join), st.booleans())
def test_the_reader_returns_a_partition_or_raises_value_error(text, standardize):
    try:
        P = SetPartition(text, standardize=standardize)
    except ValueError as error:
        assert len(str(error)) < 600
    else:
        assert sorted(v for block in P for v in block) == list(range(1, P.size() + 1))


def test_sympy_and_numpy_objects_are_read():
    assert {SetPartition(x) for x in multiset_partitions([1, 2, 3, 4])} == set(SetPartitions(4))
    assert {SetPartition(x, standardize=True) for x in multiset_partitions(4)} == set(
        SetPartitions(4)
    )
    assert SetPartition(Partition([1, 3], [2, 4])) == SetPartition(numpy.array([[1, 3], [2, 4]]))
    assert matching_to_permutation(permutation_to_matching(Permutation([2, 0, 1]))) == [3, 1, 2]
    assert permutation_to_matching(Permutation(0, 1, size=3)) == permutation_to_matching([2, 1, 3])
    assert words.foata(Permutation([2, 0, 3, 1])) == Permutation([2, 3, 0, 1])
    assert PartitionsMinMax(numpy.int8(4), numpy.arange(1, 3), sympy.FiniteSet(3, 4)) == C
    assert C.subset(pmaj=numpy.array([0, 1]))[numpy.int64(1)] in C


@pytest.mark.parametrize(
    "holds",
    [
        lambda: SetPartition("1238/45/67").number_of_nestings() == 2,
        lambda: SetPartitions(23).cardinality() == 44152005855084346,
        lambda: SetPartitions(*numpy.array([26, 10])).cardinality() == 13199555372846848005,
        lambda: SetPartitions(1500, 2).cardinality() == 2**1499 - 1,
        lambda: len(SetPartitions(1500, 2).unrank(2**1498)) == 2,
        lambda: (bool(SetPartitions(30)), bool(SetPartitions(2, 3))) == (True, False),
        lambda: not any(x in SetPartitions(2) for x in (None, [None], [[1.5, 2.5]], [[1.0, 2.0]])),
        lambda: len(set(SetPartitions(3))) == 5,
    ],
)
def test_faults_that_other_libraries_have_shipped(holds):
    assert holds()


@pytest.mark.parametrize("empty", [SetPartitions(0), SetPartitions(0, 0), PerfectMatchings(0)])
def test_size_zero_has_one_element(empty):
    assert empty.list() == [empty.random_element()] == [SetPartition([])]
    assert empty.generating_function().as_expr() == 1


def test_equality_ignores_the_source():
    sources = ["13-24", [[1, 3], [2, 4]], {frozenset({2, 4}), frozenset({1, 3})}]
    made = [*map(SetPartition, sources), SetPartition.from_arcs([(1, 3), (2, 4)]), C.last()]
    assert len({*made, PerfectMatchings(4)("24|13")}) == len(set(map(hash, made))) == 1


@pytest.mark.parametrize("make", [numpy.random.default_rng, numpy.random.RandomState])
def test_a_numpy_generator_is_a_seed_that_moves_on(make):
    C, generator = SetPartitions(40), make(1)
    assert C.random_element(make(1)) == C.random_element(generator) != C.random_element(generator)


def test_sympy_sets_a_partition_as_mathematics():
    import sympy

    assert sympy.latex(SetPartition("13-2")).replace(" ", "") == r"\{\{1,3\},\{2\}\}"


@pytest.mark.parametrize(
    ("text", "blocks"),
    [
        *[(text, "1") for text in ("[0]", "(1)", "(0,)", "[ 10 ]")],
        *[(text, "13-24") for text in ("+-+-", "x.x.", "-1, 1, -1, 1", "['0', '1', '0', '1']")],
        *[(text, "1-2-3") for text in ("10,2,1", "100,2,1", "[112, 2, 1]", "1/2 1/3 0.5")],
    ],
)
def test_words_that_read_as_they_were_meant(text, blocks):
    assert SetPartition.from_word(text) == SetPartition(blocks)


@pytest.mark.parametrize(
    "text",
    ["0101 => 1", "0101=>1", "0101,1", "1212, 1, 0", "01,0", "[010]", "[10]", "{0}", "0;1;0",
     "0; 1; 0", "0, 1, 0.", '"010"', "0.1.0", "010: 2", "0|1|0"],
)  # fmt: skip
def test_punctuation_beside_digits_is_no_letter(text):
    with pytest.raises(ValueError, match=r"no letter|with a value"):
        SetPartition.from_word(text)


def test_large_points_are_read_as_the_oeis_writes_them():
    assert SetPartition("13579|2468(10)") == SetPartition([range(1, 10, 2), range(2, 11, 2)])
    assert SetPartition("1(11)|23456789(10)") == SetPartition([[1, 11], range(2, 11)])
    assert SetPartition("123456789-(10)(11)-(12)") == SetPartition([range(1, 10), [10, 11], [12]])
    with pytest.raises(ValueError, match="10"):
        SetPartition("13579|2468(11)")


def test_each_text_reads_back():
    small = [P for n in range(8) for P in SetPartitions(n)]
    large = [
        SetPartitions(n, k).random_element(seed)
        for n in (9, 10, 11, 12, 21, 123)
        for k in (1, 2, n // 2, n - 2, n - 1, n)
        for seed in range(20)
    ]
    assert all(SetPartition(P.to_text()) == P for P in small + large)
    assert SetPartition("56-14-38-27").to_text() == "14-27-38-56"
