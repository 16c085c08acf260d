"""A live state that is struck is a wrong count with no error, so each bound meets enumeration."""

import random
from collections import Counter
from functools import cache
from itertools import permutations
from math import factorial

import literal
import pytest
import samples
from test_moments import plain_moment
from test_patterns import random_pattern, seeds
from test_rules import random_level, scrambled

from combinat_pmaj import (
    LimitError,
    PartialMatchings,
    Pattern,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
    limits,
)
from combinat_pmaj._statistics.catalogue import NAMED
from combinat_pmaj._walk import states

pytestmark = pytest.mark.usefixtures("only_the_walk")


@pytest.fixture
def deaths(monkeypatch):
    """The states that the search for a way to close has found dead."""
    found, may_close = [], states._Closings.may_close

    def noting(search, node):
        return may_close(search, node) or bool(found.append(node))

    monkeypatch.setattr(states._Closings, "may_close", noting)
    return found


def random_basis(generator):
    """Return patterns that mostly forbid some orders in which two or three blocks can end."""
    if generator.random() < 0.15:
        return [random_pattern(generator, (3, 4, 4, 5))[0] for _ in range(generator.randint(2, 3))]
    makers = generator.choice(
        [[Pattern.in_word], [Pattern, Pattern.in_arcs], [Pattern.in_word, Pattern]]
    )
    found = []
    for ends in generator.sample(list(permutations(range(3))), generator.randint(2, 5)):
        make, word = generator.choice(makers), [0, 1, 2, *ends]
        if make == Pattern.in_word:
            word = word[generator.randint(0, 2) :]
        x = word if make == Pattern.in_word else SetPartition.from_word(word)
        place = generator.randint(1, len(word) - 1)
        conditions = [{"minima": [place]}, {"maxima": [place]}, {"adjacent": [(place, place + 1)]}]
        found.append(make(x, **generator.choice([{}] * 9 + conditions)))
    return found


@cache
def listed(C):
    return C.list()


@seeds(12, 500)
def test_random_sets_of_patterns_have_the_avoiders_that_a_search_finds(seeds, deaths):
    parents = [PerfectMatchings(12), PerfectMatchings(12), SetPartitions(9), PartialMatchings(10)]
    parents += [SetPartitions(9, 4), SetPartition("1,7|2,9|3,8,12|4,6,11|5,10").minmax_class()]
    for seed in seeds:
        generator = random.Random(seed)
        C = generator.choice(parents)
        patterns = random_basis(generator)
        kept, A = [P for P in listed(C) if P.avoids(*patterns)], C.avoiding(*patterns)
        if name := generator.choice([None, None, None, "crossings", "nestings"]):
            kept, A = [P for P in kept if P.statistic(name) == 0], A.subset({name: 0})
        assert A.cardinality() == len(kept), A
        assert set(A) == set(kept), A
        assert all(A.rank(A[r]) == r for r in range(0, len(kept), len(kept) // 5 + 1))
    assert len(deaths) > len(seeds)


@pytest.mark.slow
def test_so_do_they_on_taller_matchings(deaths):
    for seed in range(44):
        C = PerfectMatchings(16 if seed < 4 else 14)
        patterns = random_basis(random.Random(seed))
        expected = C.avoiding(*patterns).distribution("atoms", algorithm="enumerate")
        assert C.avoiding(*patterns).distribution("atoms") == expected, patterns
    assert len(deaths) > 50


@pytest.mark.parametrize("most", [0, 2, 3000])
def test_a_search_that_is_cut_short_calls_a_state_alive(most, monkeypatch):
    monkeypatch.setattr(states, "_MOST_NODES", most)
    basis = [Pattern.in_arcs(x) for x in ("16-25-34", "15-26-34", "15-24-36")]
    expected = [sum(P.avoids(*basis) for P in PerfectMatchings(n)) for n in range(13)]
    assert PerfectMatchings(12).avoiding(*basis).cardinality_by_size() == expected


def test_avoiders_of_bounded_height_reach_far():
    limits.steps = 10**5
    words = Pattern.in_word("2312"), Pattern.in_word("2431")
    A = PerfectMatchings(1000).avoiding(*words)
    assert A.cardinality_by_size()[44] == 679_694_471_481
    P = PerfectMatchings(100).avoiding(*words).random_element(1)
    assert P.avoids(*words)


HANDLES = [
    Statistic("genus"),
    Statistic.of_vertices(lambda v: v.handle),
    Statistic.of_vertices(lambda v: 3 * v.handle + v.opens * (v.height == 2)),
    Statistic.of_vertices(lambda v: v.handle and v.opens),  # some handles cost these nothing
    Statistic.of_vertices(lambda v: v.handle and v.height > 1),
    Statistic.of_vertices(lambda v: not v.handle and v.closes and v.height > 2),
    Statistic.scan(lambda first, v: (first and not v.handle, v.handle and not first), True),
    Statistic.scan(lambda m, v: (m or v.handle, v.handle), False, lambda m: -m),
    Statistic.of_vertices(lambda v: v.handle - (v.point == 8 and v.closes)),
    Statistic.of_vertices(lambda v: v.handle, combine=max),
    2 * Statistic("genus") + "singletons" - 1,
    Statistic("genus") - "singletons",
]


@pytest.mark.parametrize("statistic", HANDLES, ids=range(len(HANDLES)))
@pytest.mark.parametrize("n", [8, *samples.slow(9)])
def test_a_level_on_handles_keeps_every_element(statistic, n):
    for C in SetPartitions(n), PerfectMatchings(2 * n - 6):
        D = C.distribution_by_size(statistic, "atoms", algorithm="enumerate")
        for level in [0], [1], [2], range(-1, 2):
            expected = [Counter() for _ in D]
            for row, joint in zip(expected, D):
                for (value, atoms), count in joint.items():
                    row[atoms] += count * (value in level)
            assert C.subset({statistic: level}).distribution_by_size("atoms") == [
                +r for r in expected
            ]


def test_a_fixed_genus_reaches_far():
    limits.steps = 10**6
    by_size = SetPartitions(80).subset(genus=1).cardinality_by_size()
    for n in range(4, 81):
        assert 6 * factorial(n - 4) * factorial(n - 3) * by_size[n] == factorial(2 * n - 5)
    assert SetPartitions(27).subset(genus=2).cardinality() == 209104302965011740  # OEIS A297179
    A = SetPartitions(200).subset({Statistic.of_vertices(lambda v: v.handle): 0})
    assert A.random_element(1).is_noncrossing()


def random_rule(generator):
    """Return a rule on arcs or on sizes, which is mostly not negative, and its literal value."""
    values = generator.choice([[0, 0, 1], [0, 1, 2, 9], [0, 0, 0, 50], [1, 2], [0, 0, 0, 1, 3, -2]])
    amount, combine, cut = (
        scrambled(generator, values),
        generator.choice([sum, sum, max]),
        generator.randint(1, 5),
    )
    if generator.random() < 0.25:
        return Statistic.of_block_sizes(amount, combine=combine), lambda P: combine(
            [0, *[amount(len(b)) for b in P]]
        )
    rule = generator.choice([
        amount,
        lambda i, j: amount(j - i),
        lambda i, j: j - i,
        lambda i, j: (j - i > cut) * i * j,
        lambda i, j: (j - i > cut) - 2 * (i == 7),
    ])  # fmt: skip
    return Statistic.of_arcs(rule, combine=combine), lambda P: combine(
        [0, *[rule(*a) for a in literal.arcs(P)]]
    )


@seeds(24, 300)
def test_levels_of_random_rules_on_arcs_keep_every_element(seeds):
    for seed in seeds:
        generator = random.Random(seed)
        C, members = generator.choice([
            (SetPartitions(8), literal.partitions(8)),
            (PerfectMatchings(10), list(literal.matchings(tuple(range(1, 11))))),
        ])  # fmt: skip
        (s, f), (t, g) = random_rule(generator), random_rule(generator)
        a, b = generator.choice([(1, 0), (1, 0), (2, 1), (1, -1)])
        values = {P: a * f(P) + b * g(P) + 1 for P in members}
        level = random_level(generator, sorted(values.values())[:: len(members) // 20][:6])
        A, kept = C.subset({a * s + b * t + 1: level}), [P for P in members if values[P] in level]
        name = generator.choice(["blocks", "crossings", "rs"])
        rows = [(f(P), literal.values(P)[name]) for P in kept]
        assert A.distribution(s, name) == Counter(rows), seed
        assert sorted(map(literal.blocks_of, A)) == sorted(kept), seed
        assert not rows or A.covariance(s, name) == plain_moment(rows, (1, 1), True), seed


def test_short_arcs_alone_need_few_states():
    limits.steps = 10**6
    long_ones = Statistic.of_arcs(lambda i, j: j * j if j - i > 5 else 0)
    longest = Statistic.of_arcs(lambda i, j: j - i, combine=max)
    up_to = [SetPartitions(300).subset({longest: range(k + 1)}).cardinality() for k in (2, 3, 5)]
    assert SetPartitions(300).subset({long_ones: 0}).cardinality() == up_to[2]
    assert SetPartitions(300).subset({longest: 3}).cardinality() == up_to[1] - up_to[0]


def test_a_refusal_names_the_spelling_that_prunes():
    def step(seen, v):
        return (*seen, v.opens), v.height > 0

    limits.steps = 10**5
    with pytest.raises(LimitError, match="level on step cuts nothing.*combine=max"):
        SetPartitions(40).subset({Statistic.scan(step, ()): 0}).cardinality()


@pytest.mark.parametrize("name", [name for name, s in NAMED.items() if s._only_term().others])
def test_each_rule_of_a_name_has_its_value(name):
    for rule in NAMED[name]._only_term().others:
        for P in literal.partitions(8):
            assert rule._by_rule()(SetPartition(P)) == literal.values(P)[name]


OUTER = Statistic.of_vertices(lambda v: v.closes and v.depth == 0, name="outer")


@pytest.mark.parametrize(
    ("statistics", "remembered"),
    [
        (("nestings", OUTER), "the height"),
        (("crossings", "enhanced_crossings", "enhanced_nestings", OUTER), "the height"),
        (("ls", "arcs"), "the number of blocks"),
        (("nestings", "pmaj"), "the descents"),
    ],
)
def test_a_name_takes_the_rule_that_suits_the_other_fields(statistics, remembered):
    C = SetPartitions(9)
    assert f"remembers {remembered}" in C.explain(*statistics)
    assert C.distribution(*statistics) == C.distribution(*statistics, algorithm="enumerate")


@pytest.mark.parametrize(
    "level", [{"max_crossing": range(3)}, {"max_nesting": range(2)}, {"nestings": 0}]
)
@pytest.mark.parametrize("statistic", ["crossings", "rs", OUTER], ids=str)
def test_a_bound_on_a_name_joins_other_fields_as_a_pattern(level, statistic):
    A = SetPartitions(9).subset(level)
    assert "By the walk" in A.explain(statistic)
    assert A.distribution(statistic) == A.distribution(statistic, algorithm="enumerate")
