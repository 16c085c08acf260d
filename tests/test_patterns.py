"""Patterns, on every route, against a literal search."""

import pickle
import random
import re
from collections import Counter
from fractions import Fraction
from functools import cache

import literal
import pytest
import samples
from test_limits import POSIX, run

from combinat_pmaj import (
    LimitError,
    Pattern,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
    limits,
)
from combinat_pmaj._patterns import synonyms
from combinat_pmaj._patterns.automata import Dominance
from combinat_pmaj._patterns.templates import Matcher


def random_pattern(generator, sizes=(0, 1, 2, 3, 3, 4, 4, 4, 5, 5, 6)):
    """Return a pattern, and the literal list of its occurrences in a partition."""
    k, sense = generator.choice(sizes), generator.choice(["blocks", "arcs", "word"])
    word = [generator.randrange(k // 2 + 2) for _ in range(k)]
    x = [[i for i in range(1, k + 1) if word[i - 1] == a] for a in set(word)]
    chance = generator.choice([0, 0, 0.15, 0.4])
    options = range(1, k + 1), range(1, k + 1), literal.arcs(x), [(i, i + 1) for i in range(1, k)]
    drawn = [[c for c in each if generator.random() < chance] for each in options]
    conditions = dict(zip(("minima", "maxima", "arcs", "adjacent"), drawn))
    make = {"blocks": Pattern, "arcs": Pattern.in_arcs, "word": Pattern.in_word}[sense]
    pattern = make(word if sense == "word" else x, **conditions)
    return pattern, cache(lambda P: literal.occurrences(P, sense, word, *drawn))


def random_parent(generator, sizes=(0, 2, 5, 6, 6, 7, 7, 8)):
    n = generator.choice(sizes)
    kind = generator.choice([samples.families] * 3 + [samples.sized_families, samples.classes])
    pairs = list(kind(n))
    C, members = generator.choices(pairs, [len(found) ** 0.6 + 0.1 for _, found in pairs])[0]
    if generator.random() < 0.3:
        name = generator.choice(["blocks", "crossings", "rs", "ls", "short_arcs", "pmaj"])
        level = range(generator.randint(1, 6))
        C, members = (
            C.subset({name: level}),
            [P for P in members if literal.values(P)[name] in level],
        )
    return C, members


def seeds(quick, slow):
    return pytest.mark.parametrize(
        "seeds",
        [range(0, quick, 2), range(1, quick, 2), *samples.slow(range(quick, slow))],
        ids=str,
    )


@seeds(200, 600)
@pytest.mark.kernels
def test_the_search_finds_exactly_the_occurrences(seeds):
    for seed in seeds:
        generator = random.Random(seed)
        pattern, search = random_pattern(generator)
        for P in [
            *generator.sample(literal.partitions(8), 25),
            (),
            literal.random_partition(11, 4, generator),
        ]:
            assert pattern.occurrences(P) == search(P), (pattern, P)
            assert (pattern(P), SetPartition(P).avoids(pattern)) == (len(search(P)), not search(P))


@pytest.mark.usefixtures("only_the_walk")
@seeds(100, 500)
def test_the_avoiders_are_a_parent(seeds):
    for seed in seeds:
        generator = random.Random(seed)
        C, members = random_parent(generator)
        patterns, searches = zip(
            *[random_pattern(generator) for _ in range(generator.choice([1, 1, 2]))]
        )
        kept = [P for P in members if not any(search(P) for search in searches)]
        A = C.avoiding(*patterns)
        samples.assert_is_parent_of(A, kept)
        name = generator.choice(samples.NAMES)
        assert A.distribution(name) == Counter(literal.values(P)[name] for P in kept), (A, name)


@pytest.mark.parametrize("walk", [True, False])
@seeds(40, 200)
def test_a_distribution_is_that_of_the_literal_search(seeds, walk, request):
    if walk:
        request.getfixturevalue("only_the_walk")
    for seed in seeds:
        generator = random.Random(seed)
        (C, members), (pattern, search) = random_parent(generator), random_pattern(generator)
        expected = Counter((len(search(P)), len(P)) for P in members)
        assert C.distribution(pattern, "blocks") == expected, (C, pattern)
        assert C.subset({pattern: 1}).cardinality() == sum(len(search(P)) == 1 for P in members)


@pytest.mark.usefixtures("only_the_walk")
@seeds(80, 400)
def test_moments_are_those_of_the_literal_search(seeds):
    for seed in seeds:
        generator = random.Random(seed)
        C, members = random_parent(generator, sizes=(0, 3, 6, 7))
        (p, in_p), (q, in_q), (r, in_r) = (random_pattern(generator, range(5)) for _ in range(3))
        if generator.random() < 0.3:
            C, members = C.avoiding(r), [P for P in members if not in_r(P)]
        name = generator.choice(["blocks", "crossings", "arc_length", "rb"])
        rows = [(len(in_p(P)), 2 * len(in_q(P)) - literal.values(P)[name] + 1) for P in members]
        for a, b in [(1, 0), (2, 0), (1, 1)] if rows else []:
            expected = Fraction(sum(x**a * y**b for x, y in rows), len(rows))
            assert C.moment(p, 2 * q - name + 1, order=(a, b)) == expected, (C, p, q, name)


def test_all_sizes_come_in_one_sweep():
    for seed in range(30):
        pattern, search = random_pattern(random.Random(seed))
        counts = [sum(not search(P) for P in literal.partitions(n)) for n in range(8)]
        assert SetPartitions(10).avoiding(pattern).cardinality_by_size()[:8] == counts, pattern


@pytest.mark.usefixtures("only_the_walk")
@pytest.mark.parametrize(
    ("n", "seeds"),
    [
        (12, range(12)),
        *[pytest.param(n, range(10 * n, 10 * n + 20), marks=pytest.mark.slow) for n in (13, 14)],
    ],
    ids=str,
)
def test_dropping_partial_occurrences_changes_no_count(n, seeds, monkeypatch):
    patterns = [random_pattern(random.Random(seed), (3, 4, 4, 5))[0] for seed in seeds]
    found = [SetPartitions(n).avoiding(pattern).cardinality() for pattern in patterns]
    limits.steps = 10**9
    monkeypatch.setattr(Dominance, "is_easier", lambda *_: False)
    monkeypatch.setattr(Matcher, "is_sure", lambda self, partial, _: partial.matched == self.size)
    assert [SetPartitions(n).avoiding(pattern).cardinality() for pattern in patterns] == found


KNOWN = [
    Pattern.in_arcs("13-24"),
    Pattern("14-23", arcs=[(1, 4), (2, 3)]),
    Pattern.in_arcs("12"),
    Pattern.in_arcs("123"),
    Pattern("12", arcs=[(1, 2)], adjacent=[(1, 2)]),
    Pattern("1", minima=[1]),
    Pattern("1", minima=[1], maxima=[1]),
]


@pytest.mark.parametrize("pattern", KNOWN, ids=repr)
def test_a_known_statistic_is_walked_as_its_name(pattern):
    assert all(pattern(P) == len(pattern.occurrences(P)) for P in SetPartitions(7))
    [term] = pattern._terms
    assert SetPartitions(60).distribution(pattern) == SetPartitions(60).distribution(term.known_as)


@pytest.mark.parametrize("x", ["14-25-36", "16-25-34", "15-26-37-48"])
def test_many_crossing_or_nesting_arcs_are_a_bound(x, monkeypatch):
    C = SetPartitions(13).avoiding(Pattern.in_arcs(x))
    assert "Young diagram" in C.explain("blocks")
    found = C.distribution("blocks")
    monkeypatch.setattr(synonyms, "bounded_name", lambda _: None)
    assert SetPartitions(13).avoiding(Pattern.in_arcs(x)).distribution("blocks") == found


def test_a_statistic_that_cannot_join_the_walk_lists_the_avoiders_alone():
    A = SetPartitions(18).avoiding("13-2", "1234")
    assert re.search(r"enumeration of the \d+ elements of .*avoiding", A.explain("pmaj"))
    assert A.distribution("pmaj") == {0: A.cardinality()}
    B = SetPartitions(30).avoiding("14-25-3")
    assert B.subset(pmaj=0)[1] == next(P for P in B[1:9] if P.pmaj() == 0)
    assert "a memory for Pattern('14-25-3')" in B.explain("blocks")


def test_crossings_and_nestings_join_the_walk_of_a_pattern():
    D = SetPartitions(22).avoiding("15-24-3").distribution("crossings")
    assert sum(D.values()) == SetPartitions(22).avoiding("15-24-3").cardinality()


def test_patterns_made_by_one_call_are_equal_and_survive_storage():
    for seed in range(40):
        pattern, again = (random_pattern(random.Random(seed), range(12))[0] for _ in range(2))
        assert pattern == again == eval(repr(pattern)) == pickle.loads(pickle.dumps(pattern))
        assert (hash(pattern), type(pickle.loads(pickle.dumps(pattern)))) == (hash(again), Pattern)
    named = Pattern.in_word("bab", name="valley")
    assert (named.name, eval(repr(named))) == ("valley", named)
    A = SetPartitions(6).subset(blocks=3).avoiding(named, "13-24").subset({Pattern("12"): 4})
    assert eval(repr(A)) == A == pickle.loads(pickle.dumps(A.first())).parent()
    assert A.distribution(lambda P: named(P), n_jobs=2) == {0: A.cardinality()}


def test_arithmetic_and_the_inherited_constructors_give_plain_statistics():
    p = Pattern("13-2")
    made = [p + 1, 1 - p, 2 * p, -p, +p, p + "pmaj", Statistic(p), Pattern.of_arcs(min)]
    assert {type(statistic) for statistic in made} == {Statistic}
    assert pickle.loads(pickle.dumps(p - "pmaj"))("14-23") == 2


def test_the_empty_pattern_occurs_once_in_everything():
    for empty in Pattern([]), Pattern.in_arcs("{}"), Pattern.in_word(""):
        assert (empty.occurrences("13-2"), empty([]), SetPartitions(40).mean(empty)) == ([()], 1, 1)
        assert SetPartitions(20).avoiding(empty).cardinality_by_size() == [0] * 21
        assert SetPartitions(20).distribution(empty) == {1: SetPartitions(20).cardinality()}


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: SetPartitions(3).avoiding("12312"), ValueError, "Pattern.in_word('12312')"),
        (lambda: SetPartitions(3).avoiding("231"), ValueError, "Pattern.in_word('231')"),
        (lambda: SetPartition("1").avoids("1", "abab"), ValueError, "Pattern.in_word('abab')"),
        (lambda: Pattern.in_arcs([0, 1, 0]), (TypeError, ValueError), "Pattern.in_word([0, 1, 0])"),
        (lambda: SetPartitions(3).avoiding(Statistic("pmaj")), TypeError, "use subset"),
        (lambda: Pattern("12", minima=[3]), ValueError, "point 3 of minima"),
        (lambda: Pattern("12", maxima=[0]), ValueError, "point 0 of maxima"),
        (lambda: Pattern("1-2-3", adjacent=[(1, 3)]), ValueError, "(1, 3) of adjacent"),
        (lambda: Pattern("1-2", adjacent=[(2, 3)]), ValueError, "(2, 3) of adjacent is outside"),
        (lambda: Pattern("123", arcs=[(1, 3)]), ValueError, "(1, 3) of arcs is not an arc"),
        (lambda: Pattern.in_word("12", arcs=[(1, 2)]), ValueError, "(1, 2) of arcs"),
        (lambda: Pattern.in_word("13-24"), ValueError, "'-' is no letter"),
        (lambda: Pattern.in_word([1, "a"]), TypeError, "must have an order"),
        (lambda: Pattern.in_word(1212), TypeError, "1212"),
        (lambda: Pattern("12", name=""), ValueError, "empty"),
    ],
)
def test_a_bad_argument_is_named(call, error, cause):
    with pytest.raises(error, match=re.escape(cause)):
        call()


def test_a_list_of_occurrences_keeps_to_the_memory_limit():
    limits.memory = 10**6
    with pytest.raises(LimitError, match="list of occurrences"):
        Pattern("1-2-3-4").occurrences(SetPartitions(3000).first())
    assert not SetPartitions(3000).first().avoids("1-2-3-4")


@POSIX
@pytest.mark.kernels
def test_ctrl_c_stops_a_search():
    assert (
        run("""
        import signal
        pattern, P = Pattern("1-2-3-4"), SetPartitions(10**5).first()
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        try:
            pattern(P)
        except KeyboardInterrupt:
            print(pattern("1-2-3-4-5"))
    """)
        == "5\n"
    )


@POSIX
@pytest.mark.slow
def test_a_walk_that_explodes_is_refused_and_names_the_pattern():
    assert "Pattern('17-25-38-46')" in run("""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        try:
            SetPartitions(60).avoiding("17-25-38-46").cardinality()
        except LimitError as error:
            print(str(error).partition("because")[2])
    """)


def test_the_moments_of_a_pattern_reach_far():
    C = PerfectMatchings(80)  # on matchings, this pattern is the crossings
    assert (C.mean(Pattern("13-24")), C.variance(Pattern("13-24"))) == (C.mean(), C.variance())
    assert PerfectMatchings(40).mean(Pattern.in_word("1212")) == PerfectMatchings(40).mean()


@pytest.mark.parametrize(
    "w", ["1212,1221", "1212 1221", "[1212, 1221]", ["1212", "1221"], "121, 1221"]
)
def test_a_basis_given_as_one_word_is_refused_with_both_ways_to_write_it(w):
    with pytest.raises(ValueError, match=r"map\(Pattern.in_word, \['121.*integers \[121"):
        Pattern.in_word(w)
    assert repr(Pattern.in_word([1212, 1221])) == "Pattern.in_word('12')"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("w", ["10,2,1", [1221, 1212, 100], "100 20 3", "321"])
def test_large_letters_get_no_warning(w):
    assert repr(Pattern.in_word(w)) == "Pattern.in_word('321')"


@pytest.mark.parametrize("patterns", [["13-24", "14-23"], ("123",), {Pattern("12")}])
def test_a_list_of_patterns_is_to_be_unpacked(patterns):
    with pytest.raises(TypeError, match="unpack the list"):
        SetPartitions(4).avoiding(patterns)


@pytest.mark.parametrize("permutation", ["231", "312", [2, 3, 1], "3 1 2"])
def test_the_advice_for_a_permutation_gives_the_numbers_of_bloom_and_elizalde(permutation):
    with pytest.raises(ValueError, match="Bloom and Elizalde") as caught:
        Pattern.in_arcs(permutation)
    spellings = str(caught.value).partition("in_arcs")[2].split("'")[1::2]
    assert len(spellings) == 2
    for spelling in spellings:
        avoiders = PerfectMatchings(14).avoiding(Pattern.in_arcs(spelling))
        assert avoiders.cardinality_by_size()[::2] == [1, 1, 3, 14, 83, 570, 4318, 35068]  # A220910
