"""Connected partitions, differences and mirrored crossings, against the listed elements."""

import math
import pickle
import random
from collections import Counter
from fractions import Fraction
from functools import cache

import flint
import literal
import pytest
import samples
import sympy
from test_patterns import seeds
from test_symmetry import image

from combinat_pmaj import (
    LimitError,
    PartialMatchings,
    PartitionsMinMax,
    Pattern,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
    StatisticError,
    Weight,
    limits,
)
from combinat_pmaj._routes import enumeration, planner
from combinat_pmaj._statistics.terms import Known

S, M = SetPartitions, PerfectMatchings
q = sympy.Symbol("q")
LOCAL = sorted(samples.stated_as(Known.LOCAL))
OTHERS = ["pmaj", "nestings", "atoms", "short_arcs"]
FAMILIES = [
    (S, lambda P: True),
    (M, lambda P: all(len(b) == 2 for b in P)),
    (PartialMatchings, lambda P: all(len(b) <= 2 for b in P)),
    (lambda n: S(n, 3), lambda P: len(P) == 3),
    (lambda n: S(n, block_sizes=[1, 3, 4]), lambda P: all(len(b) in (1, 3, 4) for b in P)),
    (lambda n: S(n, 2, block_sizes=[2, 4]), lambda P: len(P) == 2 and {*map(len, P)} <= {2, 4}),
]


@pytest.fixture(params=["listing first", "listing last"])
def reductions_first(request, monkeypatch):
    """Take a reduction wherever it fits. Its own questions are listed, or only as a last resort."""

    def if_nothing_fits(question, budget):
        return enumeration.of_family(question, budget) if budget == math.inf else None

    first = [row._replace(is_final=True) for row in planner._REDUCTIONS]
    for wanted, rows in planner.ROUTES.items():
        if request.param == "listing last":
            [last] = [row for row in rows if row.plan is enumeration.of_family]
            rows = [row for row in rows if row.method < planner.Method.LISTING_A_SUBSET]
            rows.append(last._replace(plan=if_nothing_fits))
        monkeypatch.setitem(planner.ROUTES, wanted, [*first, *rows])


def random_statistic(generator, names):
    """Return a statistic and its literal value."""
    kind, table = generator.randrange(8), [generator.randint(-1, 2) for _ in range(9)]
    if kind == 0:
        own = Statistic.of_block_sizes(table.__getitem__)
        return own, lambda P: sum(table[len(b)] for b in P)
    if kind == 1:
        own = Statistic.of_block_sizes(table.__getitem__, combine=max)
        return own, lambda P: max([0, *(table[len(b)] for b in P)])
    name = generator.choice(names)
    if kind == 2:
        (s, f), c = random_statistic(generator, names), generator.choice([-1, 2])
        return c * Statistic(name) + s + 1, lambda P: c * literal.values(P)[name] + f(P) + 1
    return Statistic(name), lambda P: literal.values(P)[name]


def random_subset(generator, names, family=None):
    """Return a function from n to a parent, and a literal test for its elements."""
    make, holds = family or generator.choice(FAMILIES)
    pairs = [random_statistic(generator, names) for _ in range(generator.randrange(3))]
    levels = [generator.choice([[0], [1], [2], range(3), [1, 3], range(1, 99)]) for _ in pairs]

    def at(n):
        C = make(n)
        for (s, _), level in zip(pairs, levels):
            C = C.subset({s: level})
        return C

    return at, lambda P: holds(P) and all(f(P) in k for (_, f), k in zip(pairs, levels))


def random_weight(generator, names):
    ring = generator.choice([[0, 1, 2, -3], [Fraction(1, 2), 3], [q, 1, 2], [flint.nmod(3, 7)]])
    table = [generator.choice(ring) for _ in range(9)]
    (s, f), base = random_statistic(generator, names), generator.choice([x for x in ring if x])
    base = Fraction(base) if type(base) is int else base
    power, on_sizes = Weight.power(base, s), Weight.of_block_sizes(table.__getitem__)
    return generator.choice([
        (power, lambda P: base ** f(P)),
        (on_sizes, lambda P: math.prod(table[len(b)] for b in P)),
        (power * on_sizes, lambda P: base ** f(P) * math.prod(table[len(b)] for b in P)),
    ])  # fmt: skip


def check_a_question(generator, C, members, names):
    """``members`` gives the elements on so many points. The parent has the last of those."""
    sizes, by_size = range(C._n + 1), generator.random() < 0.4

    def ask(method, *arguments, **keywords):
        if by_size:
            return list(zip(sizes, getattr(C, f"{method}_by_size")(*arguments, **keywords)))
        return [(C._n, getattr(C, method)(*arguments, **keywords))]

    (s, f), (t, g) = random_statistic(generator, names), random_statistic(generator, names)
    kind = generator.choice(["cardinality", "distribution", "moment", "sum"])
    if kind == "cardinality" or not members(C._n):
        assert bool(C) == bool(members(C._n))
        assert all(count == len(members(n)) for n, count in ask("cardinality"))
    elif kind == "distribution":
        assert all(Counter((f(P), g(P)) for P in members(n)) == D for n, D in ask(kind, s, t))
    elif kind == "moment":
        central = generator.random() < 0.5
        for n, found in ask(kind, s, t, order=(2, 1), central=central):
            a, b = (mean(list(map(h, members(n)))) if central else 0 for h in (f, g))
            assert found == mean([(f(P) - a) ** 2 * (g(P) - b) for P in members(n)])
    else:
        weight, value = random_weight(generator, names)
        for n, found in ask(kind, weight):
            gap = found - sum(map(value, members(n)))
            assert (sympy.expand(gap) if isinstance(gap, sympy.Expr) else gap) == 0


def mean(values):
    return Fraction(sum(values), len(values)) if values else None


def members_of(test):
    return cache(lambda n: list(filter(test, samples.in_order(n))))


# Connected partitions


def components_of(P):
    """Split a partition into its components, each renumbered from 1."""
    groups = [[block] for block in P]

    def cross(A, B):
        return any(a < b < c < d for a in A for c in A for b in B for d in B)

    for A in P:
        for B in P:
            first, second = (next(g for g in groups if X in g) for X in (A, B))
            if first is not second and cross(A, B):
                groups.remove(second)
                first += second
    for group in groups:
        points = sorted(v for block in group for v in block)
        yield tuple(sorted(tuple(points.index(v) + 1 for v in block) for block in group))


@pytest.mark.parametrize("n", [7, *samples.slow(8)])
def test_the_catalogue_states_just_the_local_names(n):
    split = [(P, list(components_of(P))) for P in samples.in_order(n)]

    def is_local(name):
        join = max if Statistic(name)._only_term().peak else sum
        values = (
            (literal.values(P)[name], [literal.values(part)[name] for part in parts])
            for P, parts in split
        )
        return all(whole == join(each) for whole, each in values)

    assert set(LOCAL) == set(filter(is_local, samples.NAMES))


@seeds(120, 1500)
@pytest.mark.usefixtures("reductions_first")
def test_any_question_on_components_has_its_literal_answer(seeds):
    for seed in seeds:
        generator = random.Random(seed)
        names = [*LOCAL, "components", "components", *OTHERS * (seed % 5 == 0)]
        at, holds = random_subset(generator, names)
        level = generator.choice([[1], [1], [0, 1], [2], range(3), range(99)])
        members = members_of(lambda P: literal.values(P)["components"] in level and holds(P))  # noqa: B023
        C = at(generator.choice([1, 4, 6, 7, 8] if seed >= 120 else [1, 6, 7]))
        check_a_question(generator, C.subset(components=level), members, names)


def test_connected_partitions_are_counted_far_past_the_walk():
    # Stein's recurrence for connected chord diagrams, OEIS A000699
    c = [0, 1]
    for m in range(2, 61):
        c.append((m - 1) * sum(c[k] * c[m - k] for k in range(1, m)))
    assert M(120).subset(components=1).cardinality_by_size()[::2] == c
    assert sum(M(40).subset(components=1).distribution("crossings").values()) == c[20]
    assert min(M(40).subset(components=1).distribution("crossings")) == 19
    assert M(30).subset(components=1).distribution("genus")[1] > 0
    D = S(40).distribution("components")
    assert (sum(D.values()), D[40]) == (S(40).cardinality(), 1)
    assert "free cumulants" in S(40).explain("components")


@pytest.mark.parametrize("n", [9, 40])
def test_a_rule_may_fail_on_what_no_connected_partition_has(n):
    C, failing = S(n).subset(components=1), Weight.of_block_sizes(lambda s: Fraction(1, s - 1))
    plain = Weight.of_block_sizes(lambda s: Fraction(1, max(s - 1, 1)))
    assert C.sum(failing) == C.sum(plain)
    assert n != 9 or C.sum(failing) == Fraction(1867, 4)
    for stray in q, Fraction(1, 2), flint.nmod(1, 7):
        found = C.sum(Weight.of_block_sizes(lambda s, x=stray: x if s == 1 else 1))
        assert (type(found), found) == (int, C.cardinality())
    with pytest.raises(StatisticError, match="block size 1"):
        C.sum_by_size(failing)  # the one point is connected
    with pytest.raises(StatisticError, match="block size 1"):
        S(n).subset(components=2).sum(failing)


def test_a_failing_rule_joins_the_crossings_of_connected_partitions():
    C, signs = PartialMatchings(40).subset(components=1), Weight.power(-1, "crossings")
    doubled = signs * Weight.of_block_sizes(lambda s: 2 // (s - 1))
    assert C.sum(doubled) == 2**20 * M(40).subset(components=1).sum(signs) != 0


def test_a_statistic_that_is_not_local_keeps_the_walk():
    for other in "pmaj", "nestings", Statistic.of_arcs(lambda i, j: j - i):
        assert "cumulants" not in M(16).subset(components=1).explain(other)
    limits.steps = 10**4
    with pytest.raises(LimitError):
        M(60).subset(components=1).distribution("nestings")


# Differences


def random_difference(generator, names):
    family = generator.choice(FAMILIES)
    at, holds = random_subset(generator, names, generator.choice([family, FAMILIES[0]]))
    taken, is_taken = random_subset(generator, names, generator.choice([family, family, None]))
    return lambda n: at(n) - taken(n), lambda P: holds(P) and not is_taken(P)


@seeds(100, 1200)
@pytest.mark.usefixtures("reductions_first")
def test_any_question_on_a_difference_has_its_literal_answer(seeds):
    for seed in seeds:
        generator, names = random.Random(seed), ["blocks", "singletons", "crossings", *OTHERS]
        at, holds = random_difference(generator, names)
        n = generator.choice([0, 5, 6, 6, 7])
        C, members = at(n), members_of(holds)
        if seed % 4 == 0:
            other, is_other = generator.choice([random_subset, random_difference])(generator, names)
            C, members = C - other(n), members_of(lambda P: holds(P) and not is_other(P))  # noqa: B023
        check_a_question(generator, C, members, names)


@seeds(30, 200)
def test_a_difference_is_a_parent(seeds):
    for seed in seeds:
        generator = random.Random(seed)
        at, holds = random_difference(generator, ["pmaj", "crossings", "blocks"])
        samples.assert_is_parent_of(at(6), members_of(holds)(6))
        assert [P for P in samples.in_order(6) if P in at(6)] == members_of(holds)(6)


MOVES = {
    "rotation": lambda n: [(k, False) for k in range(n)],
    "reflection": lambda n: [(0, False), (0, True)],
    "dihedral": lambda n: [(k, flip) for k in range(n) for flip in (False, True)],
}


@pytest.mark.parametrize("group", MOVES)
@pytest.mark.parametrize("n", [6, *samples.slow(7, 8)])
@pytest.mark.usefixtures("reductions_first")
def test_a_difference_is_taken_up_to_symmetry_whether_or_not_it_is_closed(group, n):
    for D in (
        S(n).fixed_by(reflection=True),
        S(n).fixed_by(1, True),
        S(n).fixed_by(2),
        S(n).subset(crossings=1),
        S(n).subset(pmaj=0),
        S(n).subset(singletons=0) - S(n, 2),
        S(n).up_to_symmetry("rotation"),
        M(n).subset(crossings=1),
        SetPartition([[1, n], *([k] for k in range(2, n))]).minmax_class(),
    ):
        kept = {P for P in samples.in_order(n) if P not in D}
        orbits = {frozenset(image(P, *g) for g in MOVES[group](n)) & kept for P in kept}
        expected = Counter(len(min(orbit)) for orbit in orbits)
        assert (S(n) - D).up_to_symmetry(group).distribution("blocks") == expected, D
        least = S(n).up_to_symmetry(group)
        assert (least - D).cardinality() == sum(P not in D for P in least), D


def test_large_differences_are_counted_by_subtraction():
    C, A = S(24), S(30, 5)
    assert (C - C.avoiding("14-25-3")).cardinality() == 445940001654296233
    both = S(12) - S(12).subset(crossings=0) - S(12).subset(singletons=0)
    assert both.cardinality() == 3429481  # OEIS A247494
    pairs = (A - A.fixed_by(reflection=True)).up_to_symmetry("reflection")
    assert pairs.cardinality() == 3856500105221902326  # OEIS A320528
    assert "By subtraction" in (S(50) - M(50)).explain("crossings")
    assert not S(50) - S(50).subset(blocks=range(51))
    assert (S(50) - M(50)).random_element(1) not in M(50)
    assert (M(50) - S(50).subset(crossings=0)).mean("crossings") > M(50).mean("crossings")


@pytest.mark.parametrize("n", [6, 30])
@pytest.mark.usefixtures("reductions_first")
def test_what_is_taken_away_neither_fails_nor_widens_the_ring(n):
    C = S(n) - S(n).subset(singletons=range(1, n + 1))
    same = S(n, block_sizes=range(2, n + 1))
    halves = Statistic.of_block_sizes(lambda s: 2 // (s - 1), name="halves")
    assert C.distribution(halves) == same.distribution(halves)
    assert C.variance(halves) == same.variance(halves)
    assert C.subset({halves: 2}).cardinality() == same.subset({halves: 2}).cardinality()
    weights = [
        Weight.of_block_sizes(lambda s: Fraction(1, s - 1)),
        Weight.of_vertices(lambda v: 2 if v.opens or v.closes else q),
        Weight.of_block_sizes(lambda s: flint.nmod(1, 7) if s == 1 else s),
        Weight.power(2, Statistic("blocks") - 2 * Statistic("singletons")),
        Weight.power(0, -Statistic("singletons")),
    ]
    for weight in weights:
        found, expected = C.sum(weight, n_jobs=2), same.sum(weight)
        assert (type(found), found) == (type(expected), expected), weight
    assert C.sum_by_size(weights[2]) == same.sum_by_size(weights[2])
    with pytest.raises(StatisticError, match="halves"):
        (S(n) - M(n)).distribution(halves)


def test_a_plain_function_is_called_only_on_the_difference():
    C = S(6) - S(6).subset(crossings=0)
    assert C.sum(lambda P: Fraction(1, P.number_of_crossings())) > 0
    assert (S(30) - S(30, 29).subset(lambda P: P.arcs() == [(1, 2)])).cardinality() == (
        S(30).cardinality() - 1
    )
    assert S(30) - S(30).subset(lambda P: len(P) == 2)


def test_a_difference_is_printed_compared_and_pickled():
    C = (S(5).subset(blocks=3) - S(5).avoiding("13-24")).subset(pmaj=1)
    assert repr(C) == (
        "SetPartitions(5).subset(pmaj=1, blocks=3)"
        ".difference(SetPartitions(5).avoiding(Pattern('13-24')))"
    )
    assert C == eval(repr(C), {"SetPartitions": S, "Pattern": Pattern}) != S(5) - S(5, 3)
    for A in C, C.up_to_symmetry("rotation") - S(5, 2), S(5) - C:
        assert pickle.loads(pickle.dumps(A)) == A
        assert pickle.loads(pickle.dumps(A.first())).parent() == A
        assert b"combinat_pmaj._" not in pickle.dumps(A)
    assert pickle.loads(pickle.dumps((S(3) - S(3).subset(lambda P: 0)).first())).parent() == S(3)
    with pytest.raises(ValueError, match=r"it is in SetPartitions\(3, 1\)"):
        (S(3) - S(3, 1))("123")


def test_only_a_parent_on_as_many_points_is_taken_away():
    with pytest.raises(ValueError, match="its n is not the same"):
        S(4) - M(6)
    with pytest.raises(TypeError, match="only a parent"):
        S(4).difference(["12-34"])
    with pytest.raises(TypeError, match="unsupported operand"):
        S(4) - 1
    with pytest.raises(TypeError, match="no other sizes"):
        (S(4) - PartitionsMinMax(4, {1, 2}, {3, 4})).cardinality_by_size()


# Crossings under a half turn or a reflection


@pytest.mark.parametrize("m", [*range(2, 6), *samples.slow(6, 7)])
def test_the_formula_has_the_crossings_of_the_fixed_matchings(m):
    matchings = list(literal.matchings(tuple(range(1, 2 * m + 1))))
    for g in (m, False), (-m, False), (0, True), (1, True), (2, True), (-1, True):
        C = M(2 * m).fixed_by(*g)
        fixed = [P for P in matchings if image(P, *g) == P]
        expected = Counter(literal.values(P)["crossings"] for P in fixed)
        assert "half of the diagram" in C.explain("crossings")
        assert C.distribution("crossings") == expected
        assert C.sum(Weight.power(2, "crossings")) == sum(2**k * c for k, c in expected.items())
        for level in [0], [1], [2, 5], range(3, 99):
            assert C.subset(crossings=level).cardinality() == sum(expected[k] for k in level)


def test_orbits_of_chord_diagrams_are_counted_by_crossings_past_listing_them():
    counts = [M(40).subset(crossings=k).fixed_by(20).cardinality() for k in range(3)]
    assert counts == [184756, 167960, 1511640]
    orbits = M(26).up_to_symmetry("dihedral")
    assert sum(orbits.distribution("crossings").values()) == orbits.cardinality()


def test_a_fraction_with_no_residue_may_be_taken_away_by_a_listed_parent():
    factors = {1: Fraction(1, 2), 2: flint.nmod(3, 7), 28: Fraction(1, 7)}
    weight = Weight.of_block_sizes(lambda size: factors.get(size, 1))
    taken = S(28, 1).subset(lambda P: True)
    without = Weight.of_block_sizes(lambda size: 0 if size == 28 else factors.get(size, 1))
    assert (S(28) - taken).sum(weight) == S(28).sum(without)


FAILING = [
    Statistic.scan(lambda run, v: (0, 1) if v.opens or v.closes else (run + 1, 1 // (1 - run)), 0),
    Statistic.of_arcs(lambda i, j: 6 // (j - i - 1), combine=max),
    Statistic.scan_within_blocks(lambda k, i: (k + 1, i // (2 - k)), 0),
    Statistic.scan_block_sizes(lambda last, s: (s, 4 // (s - last)), 0),
    Statistic.of_blocks(lambda B: 9 // (sum(B) - 7)),
]


@pytest.mark.parametrize("rule", FAILING, ids=range(len(FAILING)))
@pytest.mark.usefixtures("reductions_first")
def test_each_kind_of_rule_may_fail_on_what_is_taken_away(rule):
    def fails(P):
        try:
            rule(P)
        except StatisticError:
            return True
        return False

    C = S(7) - S(7).subset(fails)
    assert 0 < C.cardinality() < S(7).cardinality()
    assert C.distribution(rule) == Counter(map(rule, C))
    assert C.sum(Weight.power(2, rule)) == sum(Fraction(2) ** rule(P) for P in C)
