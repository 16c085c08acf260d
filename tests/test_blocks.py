"""Rules on blocks, and the recursions, against literal products on listed elements."""

import pickle
import random
import re
from collections import Counter
from fractions import Fraction
from itertools import combinations
from math import gcd, prod

import literal
import networkx
import pytest
import samples
import sympy
from sympy.abc import t
from test_limits import POSIX, run
from test_rules import random_level, scrambled
from test_weights import RINGS, random_block_scan, same

from combinat_pmaj import (
    LimitError,
    PartialMatchings,
    Pattern,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
    StatisticError,
    Weight,
    limits,
)
from combinat_pmaj._recursions import sets
from combinat_pmaj._recursions.intervals import ByIntervals
from combinat_pmaj._recursions.sets import BySets
from combinat_pmaj._recursions.sizes import ByGaps, ByShapes, BySizes

pytestmark = pytest.mark.kernels

S = SetPartitions
WAYS = {  # the rules that each is tried with, and whether on noncrossing partitions
    BySizes: (["of_block_sizes", "scan_block_sizes", "of_shape"], [False]),
    ByGaps: (["of_block_sizes"], [True]),
    ByShapes: (["of_block_sizes", "of_shape"], [False, True]),
    ByIntervals: (["of_arcs", "of_blocks", "scan_within_blocks", "of_shape"], [True]),
    BySets: (["of_arcs", "of_blocks", "scan_within_blocks", "of_shape"], [False]),
}
NAMES = "blocks", "singletons", "arcs", "transients", "max_block_size"


def random_rule(generator, cls, maker, values, **keywords):
    """Return a statistic or a weight, and the literal list of what it gives on a partition."""
    rule, make = scrambled(generator, values), getattr(cls, maker)
    if maker == "scan_block_sizes":
        return random_block_scan(generator, make, rule, **keywords)
    if maker == "of_shape":
        return make(rule), lambda P: [rule(tuple(sorted(map(len, P), reverse=True)))]
    if maker != "scan_within_blocks":
        inputs = {
            "of_arcs": literal.arcs,
            "of_block_sizes": lambda P: [(len(block),) for block in P],
            "of_blocks": lambda P: [(tuple(sorted(block)),) for block in P],
        }[maker]
        return make(rule, **keywords), lambda P: [rule(*x) for x in inputs(P)]
    following, period = (
        scrambled(generator, "abc"[: generator.randint(1, 3)]),
        generator.choice([2, 3, 9]),
    )
    finish = generator.choice([None, rule])

    def outcomes(P):
        for block in P:
            memory = "a"
            for point in sorted(block):
                yield rule(memory, point % period)
                memory = following(memory, point % period)
            yield from [finish(memory)] if finish else []

    def step(memory, point):
        return following(memory, point % period), rule(memory, point % period)

    return make(step, "a", finish, **keywords), lambda P: list(outcomes(P))


def random_statistic(generator, maker):
    if maker in Statistic.names():
        return Statistic(maker), lambda P: literal.values(P)[maker]
    combine = sum if maker == "of_shape" else generator.choice([sum, sum, max])
    values = generator.choice([[0, 1], [0, 0, 0, 1], range(4), range(-2, 3)])
    statistic, amounts = random_rule(generator, Statistic, maker, values, combine=combine)
    a, b = generator.choice([(1, 0), (1, 0), (1, 0), (2, -1), (-1, 3)])
    return a * statistic + b if b else statistic, lambda P: a * combine([0, *amounts(P)]) + b


def check_a_random_question(seed, first, others, noncrossing, with_classes=False):
    """Each question has the ``first`` kind of rule. Levels and further rules are of any kind."""
    generator = random.Random(seed)
    n, by_size = generator.choice([0, 1, 3, 5, 6, 7, 7]), generator.random() < 0.25
    parents = [*samples.families(n), *samples.sized_families(n)]
    parents += samples.classes(n)[:: 9 if with_classes else 10**9][1:]
    C, members = generator.choice([pair for pair in parents if pair[1]] + parents[:1] * 15)
    tests = [lambda P: not literal.values(P)["crossings"]] * noncrossing
    A = C.subset(crossings=0) if noncrossing else C
    for _ in range(generator.choice([0, 0, 1, 2])):
        statistic, value = random_statistic(generator, generator.choice(others))
        level = random_level(generator, [value(P) for P in members])
        A = A.subset({statistic: level})
        tests.append(lambda P, value=value, level=level: value(P) in level)
    members = [P for P in members if all(test(P) for test in tests)]
    (s, f), (u, g) = (random_statistic(generator, m) for m in (first, generator.choice(others)))
    ring = generator.choice(RINGS)
    weight, factors = random_rule(generator, Weight, first, ring)
    base = ring[0] if ring is RINGS[-1] else Fraction(2)
    weight *= Weight.power(base, u)
    assert A.distribution(s, u) == Counter((f(P), g(P)) for P in members), seed
    assert same(A.sum(weight), [prod(factors(P)) * base ** g(P) for P in members]), seed
    assert A.subset({s: [0, 2]}).cardinality() == sum(f(P) in (0, 2) for P in members), seed
    if members:
        total = sum(f(P) ** 2 * g(P) for P in members)
        assert A.moment(s, u, order=(2, 1)) == Fraction(total, len(members)), seed
    if by_size and "[" not in repr(C).partition("block_sizes")[0] and "MinMax" not in repr(C):
        rows = [map(literal.blocks_of, C._at_size(m)) for m in range(n + 1)]
        rows = [[P for P in row if all(test(P) for test in tests)] for row in rows]
        assert A.distribution_by_size(s) == [Counter(map(f, row)) for row in rows], seed
    return A.subset({s: range(2)}), [P for P in members if f(P) in range(2)]


@pytest.mark.parametrize("seeds", [range(60), *samples.slow(range(60, 400))], ids=str)
@pytest.mark.parametrize("way", WAYS, ids=lambda way: way.__name__)
def test_each_recursion_agrees_with_the_literal_values(way, seeds, only_blocks, drop_routes):
    """A question that this recursion leaves to a simpler one may go to the shapes."""
    drop_routes(*(WAYS.keys() - {way, ByShapes}))
    makers, noncrossing = WAYS[way]
    others = [*makers, "of_block_sizes", *NAMES]
    others += ["short_arcs", "arc_length", "dimension_index"] * (way in (BySets, ByIntervals))
    for seed in seeds:
        first = makers[seed % max(len(makers) - (way is not ByShapes), 1)]
        check_a_random_question(seed, first, others, noncrossing[seed % len(noncrossing)])


@pytest.mark.parametrize("way", [BySizes, ByGaps], ids=lambda way: way.__name__)
@pytest.mark.parametrize("k", [None, 4])
def test_the_recursions_on_sizes_agree_with_the_shapes(way, k, only_blocks, drop_routes):
    C = S(16, k).subset(crossings=0) if way is ByGaps else S(16, k)
    weight, factors = random_rule(random.Random(k), Weight, "of_block_sizes", [0, 2, 3, t, 1])
    by_shape = Weight.of_shape(lambda shape: prod(factors([range(s) for s in shape])))
    expected = C.sum_by_size(by_shape)
    drop_routes(*(WAYS.keys() - {way}))
    assert C.sum_by_size(weight) == expected


@pytest.mark.parametrize("loop", ["_by_all_sets", "_by_reached_sets"])
def test_both_loops_over_sets_agree_with_the_literal_values(loop, only_blocks, monkeypatch):
    chosen, other = getattr(sets, loop), sets._by_reached_sets
    for name in "_by_all_sets", "_by_reached_sets":  # the list needs a point
        monkeypatch.setattr(sets, name, lambda ring, n, x: (chosen if n else other)(ring, n, x))
    for seed in range(500, 530):
        check_a_random_question(seed, "of_blocks", ["of_arcs", *NAMES], False)


@pytest.mark.parametrize("seeds", [range(50), *samples.slow(range(50, 300))], ids=str)
def test_a_memory_in_each_block_is_walked_ranked_and_sampled(seeds, only_the_walk):
    others = [
        "scan_within_blocks",
        "of_arcs",
        "of_block_sizes",
        "crossings",
        "pmaj",
        "rs",
        "blocks",
    ]
    for seed in seeds:
        A, members = check_a_random_question(seed, "scan_within_blocks", others, False, True)
        samples.assert_is_parent_of(A, members)


def test_the_new_rules_mix_with_any_other_on_any_parent():
    others = ["of_blocks", "of_shape", "scan_block_sizes", "scan_within_blocks", "pmaj", "genus"]
    for seed in range(40):
        A, members = check_a_random_question(seed, others[seed % 2], others, seed % 3 == 0, True)
        samples.assert_is_parent_of(A, members)


@pytest.mark.parametrize(
    "spell",
    [
        lambda C: C.subset(crossings=0),
        lambda C: C.subset(genus=0),
        lambda C: C.subset(max_crossing=range(2)),
        lambda C: C.subset(max_crossing=[0, 1], crossings=range(1)),
        lambda C: C.avoiding("13-24"),
        lambda C: C.avoiding(Pattern.in_arcs("13-24")),
        lambda C: C.avoiding(Pattern.in_word("1212")),
        lambda C: C.subset(SetPartition.is_noncrossing),
    ],
)
def test_noncrossing_partitions_are_known_in_every_spelling(spell):
    assert spell(S(26)).sum(Weight.of_block_sizes(lambda s: s)) == 17_517_821_081_185_677
    assert "gaps" in spell(S(90)).explain(Weight.of_block_sizes(lambda s: s))
    assert {*spell(S(6))} == {P for P in S(6) if P.is_noncrossing()}


@pytest.mark.parametrize(
    "level", [{"max_crossing": 1}, {"crossings": 1}, {"genus": range(2)}, {"nestings": 0}], ids=str
)
def test_other_levels_are_not_taken_for_noncrossing(level):
    A, weight = S(8).subset(**level), Weight.of_blocks(sum)
    assert A.sum(weight) == sum(map(weight, A))


def test_known_values():
    def apart(has_one, point):
        return has_one or point % 3 == 0, not (has_one and point % 3 == 0)

    symbols = Weight.of_block_sizes(lambda size: sympy.Symbol(f"k{size}"))
    assert len(S(20).subset(crossings=0).sum(symbols).args) == 627
    even = Weight.of_block_sizes(lambda size: size % 2 == 0)
    assert S(40).subset(crossings=0).sum(even) == 102_240_109_897_695
    assert S(30).sum(Weight.scan_within_blocks(apart, False)) == 5_539_249_052_390_802_977_772


@pytest.mark.slow
def test_the_hafnian_of_the_lengths():
    found = PerfectMatchings(28).sum(Weight.of_arcs(lambda i, j: j - i))
    assert found == 6453314383740665352565391360


def test_a369073_blocks_with_an_integer_mean():  # Alois P. Heinz and Christian Sievers
    terms = [1, 1, 1, 3, 6, 16, 46, 145, 480, 1820, 6809, 29214, 133441, 626090]
    assert S(13).sum_by_size(Weight.of_blocks(lambda B: sum(B) % len(B) == 0)) == terms
    odd_mean = Statistic.of_blocks(lambda B: sum(B) % len(B) != 0)
    assert S(13).subset({odd_mean: 0}).cardinality_by_size() == terms


def test_a363429_at_most_one_even_point_in_a_block():  # Alois P. Heinz
    second = Statistic.scan_within_blocks(lambda m, i: (m or i % 2 == 0, m and i % 2 == 0), False)
    A = S(27).subset({second: 0})
    assert A.cardinality() == 19619325078384593
    assert A.rank(A[10**16]) == 10**16
    assert second(A.random_element(1)) == 0


def test_a400428_sizes_that_occur_equally_often():  # Vladeta Jovovic
    found = S(29).sum_by_size(Weight.of_shape(lambda shape: len({*Counter(shape).values()}) < 2))
    assert (found[:8], found[29]) == ([1, 1, 2, 5, 9, 17, 153, 170], 13242158988496348748)


def test_the_chromatic_polynomial():
    for G in networkx.cycle_graph(12), networkx.wheel_graph(7), networkx.gnm_random_graph(6, 9, 1):
        apart = Weight.of_blocks(
            lambda B, G=G: not any(G.has_edge(i - 1, j - 1) for i, j in combinations(B, 2))
        )
        colours = Weight.of_shape(lambda shape: prod(t - k for k in range(len(shape))))
        found = S(len(G)).sum(apart * colours)
        assert found == networkx.chromatic_polynomial(G).subs("x", t).expand()


def test_a_rule_is_called_once_on_each_allowed_block_and_not_after_a_0():
    first, second = Counter(), Counter()
    weight = Weight.of_blocks(lambda B: first.update([B]) or gcd(*B) == 1 or len(B) == 1)
    PartialMatchings(18).sum(weight * Weight.of_blocks(lambda B: second.update([B]) or 2))
    assert (len(first), max(first.values())) == (18 + 153, 1)
    assert set(second) == {B for B in first if gcd(*B) == 1 or len(B) == 1}


@pytest.mark.parametrize("bad", [lambda: 1 // 0, lambda: 0.5], ids=["raises", "float"])
@pytest.mark.parametrize("cls", [Statistic, Weight])
def test_a_failure_names_the_block(cls, bad):
    for C in S(5), S(13), S(12).subset(crossings=0):
        with pytest.raises(StatisticError, match=r"w failed on the block \(2, 4\)"):
            C.sum(cls.of_blocks(lambda B: bad() if B == (2, 4) else 1, name="w"))
        with pytest.raises(StatisticError, match=r"w failed on the shape \(3, 2"):
            C.sum(cls.of_shape(lambda s: bad() if s[:2] == (3, 2) else 1, name="w"))
    for C in S(5), S(40):
        with pytest.raises(StatisticError, match=r"w failed on the block \(.*4"):
            C.sum(
                cls.scan_within_blocks(lambda m, i: (1, bad() if m and i == 4 else 1), 0, name="w")
            )


def test_a_block_that_no_element_has_is_no_failure():
    inverse = Weight.of_blocks(lambda B: Fraction(1, len(B) - 1))
    assert S(13).subset(singletons=0).sum(inverse) == S(13, block_sizes=range(2, 14)).sum(inverse)
    table = Statistic.of_shape({(4, 3): 1, (5, 2): 2}.__getitem__)
    assert S(7, 2).subset(singletons=0).distribution(table) == {1: 35, 2: 21}


@pytest.mark.parametrize("C", [S(40), S(40).subset(crossings=0), S(100), S(40, 3)], ids=repr)
def test_whole_blocks_of_many_points_are_refused_at_once(C):
    def never(block):
        pytest.fail("the rule was called")

    for call in lambda: C.sum(Weight.of_blocks(never)), lambda: C.mean(Statistic.of_blocks(never)):
        with pytest.raises(
            LimitError, match="memory with few values, by scan_within_blocks, or a rule"
        ):
            call()


def test_explain_says_why_a_mixture_is_enumerated():
    text = S(9).explain(Statistic.of_blocks(max), "pmaj")
    assert re.search("By enumeration.*max reads whole blocks", text)
    assert "known by its set" in S(15).explain(Statistic.of_blocks(max), "short_arcs")


def test_the_new_rules_survive_pickles_and_workers():
    for x in Statistic.of_blocks(max), Weight.of_shape(len), Weight.scan_within_blocks(divmod, 7):
        assert pickle.loads(pickle.dumps(x)) == x
        assert S(6).sum(x, algorithm="enumerate", n_jobs=2) == S(6).sum(x)


@POSIX
def test_the_loop_over_sets_shows_a_bar_and_stops_at_ctrl_c():
    assert (
        run("""
        import contextlib, io, signal
        def stop(*_):
            if "blocks" in shown.getvalue() and len(calls) == 2**18 - 1:
                raise KeyboardInterrupt
        signal.signal(signal.SIGALRM, stop)
        signal.setitimer(signal.ITIMER_REAL, 0.5, 0.5)
        calls, weight = [], Weight.of_blocks(lambda B: calls.append(0) or 3)
        with contextlib.redirect_stderr(shown := io.StringIO()):
            try:
                SetPartitions(18).sum(weight, progress=True)
            except KeyboardInterrupt:
                print("stopped")
        signal.setitimer(signal.ITIMER_REAL, 0)
    """)
        == "stopped\n"
    )


def test_the_sampler_of_sizes_draws_what_it_was_released_with():
    odd = Statistic.of_block_sizes(lambda s: s % 2)
    assert S(9).subset(max_block_size=[2, 4]).random_element(5) == SetPartition("15-2-36-47-8-9")
    assert S(9, 4).subset({odd: 3}).random_element(1) == SetPartition("13-249-5-678")


def test_a_rule_that_is_mostly_0_is_priced_by_the_blocks_that_it_keeps():
    limits.work = 12 * 10**8  # the sum over all the blocks would be past it
    assert S(16).sum(Weight.of_blocks(lambda B: sum(B) == 17)) == 1
    with pytest.raises(LimitError):
        S(16).sum(Weight.of_blocks(lambda B: 2))
