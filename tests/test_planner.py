"""Each question takes a cheap route, and a hopeless one ends soon. Work is counted, never timed."""

import random
import re
from collections import Counter
from fractions import Fraction
from itertools import islice

import literal
import pytest
import samples
from test_conjectures import Terminal
from test_rules import MIXTURES, random_statistic

from combinat_pmaj import (
    LimitError,
    PartitionsMinMax,
    Pattern,
    PerfectMatchings,
    SetPartitions,
    Statistic,
    guess,
    limits,
)
from combinat_pmaj._parents import samplers
from combinat_pmaj._parents.listings import FilterListing
from combinat_pmaj._routes import pattern_moments, walking
from combinat_pmaj._routes.walking import problem_of
from combinat_pmaj._support import watch
from combinat_pmaj._support.limits import DEFAULTS
from combinat_pmaj._walk import budget
from combinat_pmaj._walk.plans import Walk


@pytest.fixture
def meters(monkeypatch):
    """The steps of each unfolding that is begun."""
    found, make = [], budget.Steps
    monkeypatch.setattr(budget, "Steps", lambda *a: found.append(make(*a)) or found[-1])
    return found


def moment_of(D, order, central):
    size = sum(D.values())
    centre = Fraction(sum(value * count for value, count in D.items()), size) * central
    return Fraction(sum((value - centre) ** order * count for value, count in D.items()), size)


@pytest.mark.parametrize("central", [False, True])
@pytest.mark.parametrize(
    ("n", "statistic", "order"),
    [
        (12, Pattern("1-2"), 200),
        (9, "singletons", 3000),
        (20, "pmaj", 1000),
        (8, Pattern("13-24"), 60),
    ],
)
def test_a_moment_of_high_order_comes_from_the_distribution(n, statistic, order, central):
    limits.work, limits.steps = 10**10, 10**6
    C = SetPartitions(n)
    expected = [moment_of(D, order, central) for D in C.distribution_by_size(statistic)]
    assert C.moment(statistic, order=order, central=central) == expected[-1]
    assert C.moment_by_size(statistic, order=order, central=central) == expected


def test_a_moment_of_low_order_spends_little_on_the_distribution(meters):
    SetPartitions(200).mean(Pattern("13-24"))
    marked = Counter()
    for meter in meters:
        marked[bool(meter._space.problem.readings)] += meter.so_far()
    assert marked[False] < marked[True] / 2


@pytest.mark.usefixtures("only_the_walk")
@pytest.mark.parametrize(
    "pattern", [Pattern("13-2"), Pattern.in_word("21"), Pattern.in_arcs("1-2")]
)
def test_many_equal_marks_give_the_literal_moments(pattern, drop_routes):
    values = [Counter(map(pattern, literal.partitions(n))) for n in range(8)]
    drop_routes(walking, pattern_moments.by_walk_if_quicker)
    for order in 3, 5:
        expected = [moment_of(D, order, False) for D in values]
        assert SetPartitions(7).moment_by_size(pattern, order=order) == expected


FEW_DESCENTS = {Statistic.of_vertices(lambda v: len(v.descents), combine=max): range(2)}


@pytest.mark.parametrize(
    "call",
    [
        PerfectMatchings(200).subset(FEW_DESCENTS).cardinality_by_size,
        lambda: PerfectMatchings(200).subset(FEW_DESCENTS).moment_by_size("blocks"),
        lambda: SetPartitions(4000).distribution("ls"),
        lambda: SetPartitions(100).distribution_by_size("genus"),
        lambda: SetPartitions(100).variance("genus"),
        lambda: SetPartitions(60).avoiding("17-25-38-46").cardinality_by_size(),
    ],
)
def test_a_refusal_takes_the_limit_on_steps_at_most_once(call, meters):
    limits.steps = 300_000
    with pytest.raises(LimitError, match="limits.steps"):
        call()
    assert sum(min(meter.so_far(), limits.steps) for meter in meters) < 1.3 * limits.steps


def test_the_steps_that_are_foreseen_are_all_taken(meters):
    for seed in range(60):
        generator = random.Random(seed)
        statistic, _ = random_statistic(generator, generator.choice(MIXTURES))
        C = generator.choice([SetPartitions(11), PerfectMatchings(14), SetPartitions(12, 4)])
        if statistic._has_walk():
            unfolding = Walk(problem_of(C, C._paths, [], [statistic]))
            try:
                if measured := unfolding.within(10**5):
                    assert meters[-1].at_least <= measured.steps, seed
            except budget.NoWalk:
                continue
    assert any(meter.at_least > 100 for meter in meters)


@pytest.mark.parametrize(
    ("C", "cause"),
    [
        (SetPartitions(300).avoiding(Pattern.in_word("1212")), "1212"),
        (SetPartitions(200).avoiding("17-25-38-46").subset(singletons=range(99)), "17-25-38-46"),
        (SetPartitions(900).subset(lb=[5, 10**9]), "lb reads"),
    ],
    ids=str,
)
def test_a_sampler_gives_up_hopeless_rejection_and_names_the_walk(C, cause, monkeypatch):
    monkeypatch.setattr(DEFAULTS, "steps", 10**5)
    limits.steps, draws, select = 10**5, [], samplers.select
    monkeypatch.setattr(samplers, "select", lambda *a: draws.append(1) or select(*a))
    with pytest.raises(LimitError, match=f"limits.steps.*{cause}"):
        C.random_element(1)
    assert len(draws) <= 100


@pytest.mark.slow
def test_a_level_near_the_mean_is_sampled_past_its_walk():
    value = SetPartitions(3000).random_element(0).statistic("ls")
    level = range(value - 500, value + 500)
    assert SetPartitions(3000).subset(ls=level).random_element(1).statistic("ls") in level


def test_a_pattern_with_more_points_than_the_parent_is_never_walked(meters):
    long, C = Pattern.in_word(list(range(3000))), SetPartitions(50)
    assert (C.mean(long), C.variance(long + 1), C.moment_by_size(long)) == (0, 0, [0] * 51)
    assert C.distribution(long) == {0: C.avoiding(long).cardinality()} == {0: C.cardinality()}
    assert C.avoiding(long).cardinality_by_size() == C.cardinality_by_size()
    assert C.subset({long: 1}).cardinality_by_size() == [0] * 51
    assert C.avoiding(long).random_element(1) == C.random_element(1)
    assert not meters
    assert C.distribution(long + "pmaj") == C.distribution("pmaj")
    assert C.subset({long + "pmaj": 3}).cardinality() == C.distribution("pmaj")[3]


def test_an_enumerated_rule_is_not_called_on_every_vertex():
    calls = []
    rule = Statistic.of_vertices(lambda v: calls.append(1) or (v.gain if v.height > 2 else v.depth))
    expected = Counter(
        sum(v.gain if v.height > 2 else v.depth for v in literal.vertices(P))
        for P in literal.partitions(8)
    )
    assert SetPartitions(8).distribution(rule, algorithm="enumerate") == expected
    assert len(calls) < 8 * 4140 / 3


def test_explain_says_each_thing_once():
    rules = [Statistic.of_vertices(lambda v, k=k: v.slot > k) for k in range(3)]
    rules += [Statistic.scan(lambda m, v, k=k: (v.opens, m * k), 0) for k in range(2)]
    rules += [Statistic.of_arcs(lambda i, j, k=k: k * (j - i)) for k in range(2)]
    text = SetPartitions(14).explain(*rules)
    assert text.count("reads slot") == text.count("(statistic 1)") == 1
    assert text.count("(statistic 5)") == 1
    assert SetPartitions(9).explain(len, *[lambda P: 1] * 2).count("<lambda>") == 1


@pytest.mark.slow
def test_the_avoiders_of_a_word_are_ranked_by_the_walk_and_past_it_filtered():
    pattern = Pattern.in_word("12321")
    small, large = (SetPartitions(n).avoiding(pattern) for n in (20, 100))
    assert small.rank(small[10**6]) == 10**6
    assert large.first() == SetPartitions(100).first()
    assert isinstance(large._listing, FilterListing)


@pytest.mark.parametrize("levels", [{"pmaj": [2, 3]}, {"ls": range(9, 12), "blocks": 4}], ids=str)
def test_the_order_is_the_same_where_there_is_no_room_for_ranks(levels):
    expected = SetPartitions(9).subset(**levels).list()
    A = SetPartitions(9).subset(**levels)
    graph_sums = A._by_walk.walk.sums()
    vars(graph_sums)["completions"] = graph_sums.completions._replace(
        cost=watch.Cost(memory=10**12)
    )
    assert isinstance(A._listing, FilterListing)
    assert (list(A), A[7], A.rank(expected[9]), A.last()) == (
        expected,
        expected[7],
        9,
        expected[-1],
    )


@pytest.mark.parametrize("name", ["crossings", "nestings"])
def test_the_partitions_with_no_crossing_or_no_nesting_are_listed_uncounted(name, meters):
    for C, members in samples.parents(6):
        expected = [P for P in members if literal.values(P)[name] == 0]
        assert list(map(literal.blocks_of, C.subset({name: 0}))) == expected
    meters.clear()
    A = SetPartitions(3000).subset({name: 0})
    assert A[400] == next(islice(A, 400, None))
    tall = PartitionsMinMax(400, range(1, 201), range(201, 401)).subset({name: 0})
    assert [P.statistic(name) for P in tall] == [0]
    assert not meters


@pytest.mark.parametrize(
    ("call", "units"),
    [
        (lambda: SetPartitions(30).mean(Pattern("13-24")), "layers"),
        (lambda: SetPartitions(30).explain("genus"), "layers"),
        (lambda: PerfectMatchings(60).distribution_by_size(), "sizes"),
        (lambda: SetPartitions(40).subset(lambda P: len(P) == 17).random_element(3), "draws"),
        (lambda: guess.continued_fraction(SetPartitions(20).cardinality_by_size()), "levels"),
        (lambda: guess.algebraic(SetPartitions(40).cardinality_by_size()), "forms"),
    ],
)
def test_long_work_shows_a_bar(call, units, monkeypatch):
    monkeypatch.setattr(watch, "DELAY", 0)
    monkeypatch.setattr("sys.stdout", Terminal())
    monkeypatch.setattr("sys.stderr", shown := Terminal())
    call()
    assert re.search(f" {units}", shown.getvalue())


@pytest.mark.parametrize(
    ("fit", "count"), [(guess.algebraic, 20000), (guess.continued_fraction, 3000)]
)
def test_a_guess_on_many_random_terms_is_refused_by_its_work(fit, count):
    generator, limits.work = random.Random(0), 3 * 10**9
    with pytest.raises(LimitError, match="limits.work"):
        fit([1, *[generator.randrange(10**9) for _ in range(count)]])


def test_the_smaller_listing_is_filtered():
    near = Statistic.of_arcs(lambda i, j: j - i in (1, 39))
    C = PerfectMatchings(40).subset({near: 3}, crossings=0)
    assert C.fixed_by(20).cardinality() == 0
    assert not C.fixed_by(20)
    assert C.fixed_by(reflection=True).cardinality() == sum(P.reverse() == P for P in C) > 0


def test_a_subset_is_listed_for_each_size_where_its_family_would_take_longer():
    C, calls = PerfectMatchings(14).avoiding("14-23").subset(components=1), []
    table = C.distribution_by_size(lambda P: calls.append(P) or 0)
    limits.elements = 10**4
    assert C.cardinality_by_size() == [D.get(0, 0) for D in table]
    assert len(calls) == 1 + 1 + 2 + 5 + 14 + 42 + 132


def test_a_rule_on_blocks_is_not_refused_for_the_blocks_that_it_rejects():
    limits.work = 10**8
    widest = Statistic.of_blocks(lambda B: B[-1] - B[0] + 1, combine=max)
    within = Statistic.scan_within_blocks(lambda a, i: (a or i, i - (a or i) + 1), 0, combine=max)
    C = SetPartitions(15)
    assert C.subset({widest: 4}).cardinality() == C.subset({within: 4}).cardinality()


@pytest.mark.slow
def test_a_bell_number_that_takes_seconds_is_not_refused():
    p = 32003  # Touchard's congruence: B(n + p) is B(n) + B(n + 1), modulo a prime p
    a, b, c = (SetPartitions(n).cardinality() for n in (31997, 31998, 64000))
    assert (a + b - c) % p == 0
