"""Users' rules against their literal evaluation, on the walk and on every other route."""

import random
import re
import zlib
from collections import Counter
from contextlib import suppress
from functools import cache
from math import comb

import literal
import pytest
import samples

from combinat_pmaj import PartialMatchings, PerfectMatchings, SetPartition, SetPartitions, Statistic

FIELDS = literal.Vertex._fields
ON_PATH = "point", "closes", "opens", "height"
BY_CLOSING = *ON_PATH, "slot", "gain", "descents", "diagram", "word", "depth"
MIXTURES = [  # the fields of one case come from one of these; only the last has no walk
    BY_CLOSING,
    BY_CLOSING,
    (*ON_PATH, "depth", "depth"),
    (*ON_PATH, "older", "older"),
    (*ON_PATH, "older", "letter", "letter"),
    ("point", "closes", "letter"),
    (*ON_PATH, "handle", "handle"),
    FIELDS,
]
NAMES_BY_FIELD = {
    "slot": [name for name in samples.NAMES[:18] if name not in ("blocks", "arcs")],
    "older": ["rs", "rb"],
    "letter": ["ls", "lb", "sagan_maj"],
    "handle": ["genus"],
    "closes": ["blocks"],
    "opens": ["arcs"],
}
AMOUNTS = [
    [0, 1],
    [False, True],
    range(4),
    range(-3, 4),
    [-5, -2],
    [0, 0, 0, 7],
    [6, 12, -18],
    [0, 1, 10**20],
]


def scrambled(generator, values):
    """Return a function of anything that looks random, and is the same in every run."""
    salt, values = generator.random(), list(values)
    return lambda *key: values[zlib.crc32(repr((salt, key)).encode()) % len(values)]


def random_view(generator, fields):
    """Return what a rule reads of a vertex: some fields always, and one only now and then."""
    always = generator.sample(fields, generator.choice([0, 1, 1, 2, 3]))
    rare, when = generator.choice(fields), scrambled(generator, [False] * 3 + [True])
    if generator.random() < 0.5:
        return lambda v: [getattr(v, field) for field in always]

    def view(v):
        seen = [getattr(v, field) for field in always]
        return [*seen, getattr(v, rare)] if when(seen, v.closes) else seen

    return view


def random_term(generator, fields, cached):
    """Return a statistic, and its literal definition."""
    combine = generator.choice([sum, sum, max])
    amount, view = scrambled(generator, generator.choice(AMOUNTS)), random_view(generator, fields)
    a, b, modulus = generator.randint(-2, 3), generator.randint(-2, 2), generator.randint(2, 4)

    def total(amounts):
        return int(combine([0, *amounts]))

    def of_vertices(rule):
        made = Statistic.of_vertices(cached(rule), combine=combine)
        return made, lambda P: total(map(rule, literal.vertices(P)))

    def of_arcs(rule):
        made = Statistic.of_arcs(rule, combine=combine)
        return made, lambda P: total(rule(*arc) for arc in literal.arcs(P))

    def of_sizes(rule):
        made = Statistic.of_block_sizes(rule, combine=combine)
        return made, lambda P: total(rule(len(block)) for block in P)

    def scan():
        following = scrambled(generator, [None, 1, "two", (3,)][:modulus])
        finish = generator.choice([None, amount])

        def step(memory, v):
            return following(memory, view(v)), amount(memory, view(v))

        def value(P):
            memory, amounts = None, []
            for v in literal.vertices(P):
                memory, found = step(memory, v)
                amounts.append(found)
            return total([*amounts, finish(memory) if finish else 0])

        return Statistic.scan(cached(step), None, finish, combine=combine), value

    def named():
        name = generator.choice([name for f in fields for name in NAMES_BY_FIELD.get(f, ())])
        return Statistic(name), lambda P: literal.values(P)[name]

    field = generator.choice([f for f in fields if f in ("slot", "gain")] or fields[-1:])
    return generator.choice([
        lambda: of_vertices(lambda v: amount(view(v))),
        lambda: of_vertices(lambda v: a * getattr(v, field) + b * v.height),
        lambda: of_vertices(lambda v: min(getattr(v, field), 2) * a),
        lambda: of_arcs(amount),
        lambda: of_arcs(lambda i, j: amount((j - i) % modulus) + b * (j - i)),
        lambda: of_sizes(amount),
        scan,
        scan,
        named,
    ])()  # fmt: skip


def random_statistic(generator, fields, cached=lambda rule: rule):
    first, value = random_term(generator, fields, cached)
    if generator.random() < 0.7:
        return first, value
    second, other = random_term(generator, fields, cached)
    a, b, c = (generator.randint(-3, 3) for _ in range(3))
    return a * first - second * b + c, lambda P: a * value(P) - b * other(P) + c


def random_level(generator, values):
    value = generator.choice(values or [0])
    return generator.choice([
        [value],
        [value, value - 2, generator.choice(values or [0])],
        range(value - 2, value + 1),
        range(-(10**30), value + 1),
        range(value, 10**30),
        [value + 1],
    ])  # fmt: skip


def random_case(seed):
    """Return a parent, its elements, some statistics, and their definitions."""
    generator = random.Random(seed)
    n = generator.choice([0, 1, 2, 4, 5, 6, 6, 7, 7, 8, 8])
    fields, cached = generator.choice(MIXTURES), generator.choice([cache, *[lambda rule: rule] * 4])
    if "handle" in fields or (cached is cache and fields is not BY_CLOSING):
        n = min(n, 6)  # the fields may clash, and a filter is slow to rank
    pairs = list(generator.choice([samples.families, samples.sized_families, samples.classes])(n))
    C, members = generator.choices(pairs, [len(found) ** 0.7 + 0.1 for _, found in pairs])[0]
    drawn = [random_statistic(generator, fields, cached) for _ in range(generator.randint(1, 3))]
    for statistic, value in generator.sample(drawn, generator.randint(0, min(len(drawn), 2))):
        level = random_level(generator, [value(P) for P in members[::7]])
        C, members = C.subset({statistic: level}), [P for P in members if value(P) in level]
    return C, members, *zip(*drawn[: generator.randint(1, 2)])


def check_case(seed, **options):
    C, members, statistics, definitions = random_case(seed)
    rows = (tuple(value(P) for value in definitions) for P in members)
    expected = Counter(row if len(row) > 1 else row[0] for row in rows)
    assert C.distribution(*statistics, **options) == expected, seed
    return C, members


@pytest.mark.usefixtures("only_the_walk")
@pytest.mark.parametrize("seeds", [range(80), *samples.slow(range(80, 320))], ids=str)
@pytest.mark.kernels
def test_the_walk_agrees_with_the_literal_value_of_random_rules(seeds):
    for seed in seeds:
        samples.assert_is_parent_of(*check_case(seed))


@pytest.mark.slow
@pytest.mark.usefixtures("only_the_walk")
def test_the_walk_agrees_on_many_more_random_rules():
    for seed in range(1000, 2000):
        samples.assert_is_parent_of(*check_case(seed))


@pytest.mark.parametrize("algorithm", ["auto", "enumerate"])
def test_the_other_routes_agree_with_the_literal_value_of_random_rules(algorithm):
    for seed in range(320, 380):
        check_case(seed, algorithm=algorithm)


def test_each_field_of_a_vertex_is_as_defined():
    for P in [*literal.partitions(7), *literal.matchings(tuple(range(1, 11)))]:
        seen = [tuple(getattr(v, field) for field in FIELDS) for v in SetPartition(P).vertices()]
        assert repr(seen) == repr(list(map(tuple, literal.vertices(P))))


def test_the_random_rules_draw_every_name():
    assert sorted(name for names in NAMES_BY_FIELD.values() for name in names) == sorted(
        samples.NAMES
    )


@pytest.mark.parametrize("name", samples.NAMES)
def test_the_rule_and_the_method_of_each_name_agree(name):
    [term] = Statistic(name)._terms
    for P in literal.partitions(7):
        assert Statistic(name)(P) == term._by_rule()(SetPartition(P)) == literal.values(P)[name]


def hiding(v):
    with suppress(BaseException):
        return v.slot
    return 0


def translating(v):
    try:
        return v.slot
    except Exception:
        raise ValueError("no slot") from None


@pytest.mark.usefixtures("only_the_walk")
@pytest.mark.parametrize(
    "statistic",
    [
        Statistic.of_vertices(hiding),
        Statistic.of_vertices(translating),
        Statistic.of_vertices(lambda v: getattr(v, "slot", 0)),
        Statistic.of_vertices(lambda v: int(repr(v).partition("slot=")[2][0])),
        Statistic.scan(lambda last, v: (v, last.slot if last else 0), None),
        Statistic.scan(lambda last, v: (lambda: hiding(v), last()), int),
    ],
)
def test_a_rule_cannot_hide_the_fields_that_it_reads(statistic):
    for C in SetPartitions(6), SetPartition("14-25-36").minmax_class():
        assert C.distribution(statistic) == C.distribution("crossings", algorithm="enumerate")


@pytest.mark.usefixtures("only_the_walk")
def test_a_negative_amount_at_the_last_point_keeps_a_level_from_cutting_the_walk():
    late = Statistic.of_vertices(lambda v: v.slot - 3 * (v.point == 8 and v.closes))
    kept = [P for P in literal.partitions(8) if literal.values(P)["crossings"] == 3]
    A = SetPartitions(8).subset({late: 0, "singletons": 0})
    samples.assert_is_parent_of(A, [P for P in kept if min(map(len, P)) > 1])


LONG = {
    "not linear": Statistic.of_vertices(lambda v: v.gain**2 % 5 + (v.gain > 1)),
    "negative": Statistic.of_vertices(lambda v: v.opens * (v.height - 3 * v.slot)),
    "point": Statistic.of_vertices(lambda v: v.slot * (v.point % 3 - 1)),
    "memory": Statistic.scan(lambda m, v: (v.slot % 2, m * v.closes), 0, lambda m: -m),
    "arcs": Statistic.of_arcs(lambda i, j: (j - i) % 2 - (i == 3)),
    "peak": Statistic.of_vertices(lambda v: v.height - 2, combine=max),
    "gaps": Statistic.of_vertices(lambda v: 10**15 * v.opens - (v.height == 1)),
}


@pytest.mark.parametrize("kind", LONG)
@pytest.mark.parametrize(
    "C", [SetPartitions(21), SetPartitions(26, 9), PerfectMatchings(44), PartialMatchings(33)]
)
def test_marginals_and_level_sets_add_up_where_packings_change_width(C, kind):
    statistic, other = LONG[kind], Statistic.of_vertices(lambda v: v.closes and v.height % 2)
    D, joint = C.distribution(statistic), C.distribution(statistic, other)
    marginal = Counter()
    for (value, _), count in joint.items():
        marginal[value] += count
    assert (marginal, sum(D.values())) == (D, C.cardinality())
    values = list(D)
    for value in values[0], values[len(values) // 3]:
        A = C.subset({statistic: value})
        assert A.cardinality() == D[value]
        assert A.distribution(other) == {y: c for (x, y), c in joint.items() if x == value}
        P = A.random_element(seed=1)
        assert (statistic(P), A.unrank(A.rank(P))) == (value, P)
    middle = values[len(values) // 2]
    halves = range(-(10**40), middle), range(middle, 10**40)
    assert sum(C.subset({statistic: half}).cardinality() for half in halves) == C.cardinality()


@pytest.mark.parametrize("combine", [sum, max])
def test_the_recurrence_agrees_with_the_literal_value_and_with_the_walk(combine, request):
    def rule(size):
        return [3, -1, 0, 2][size % 4]

    statistic = 5 - 2 * Statistic.of_block_sizes(rule, combine=combine)
    for n in range(9):
        for C, members in *samples.families(n), *samples.sized_families(n):
            expected = Counter(5 - 2 * combine([0, *(rule(len(b)) for b in P)]) for P in members)
            assert C.distribution(statistic) == expected
            assert C.subset({statistic: [1, -1]}).cardinality() == expected[1] + expected[-1]
    parents = SetPartitions(20), SetPartitions(22, 7), PartialMatchings(25)
    parents += (SetPartitions(24, block_sizes=[2, 3, 7]),)
    assert all("recursion" in C.explain(statistic) for C in parents)
    found = [C.distribution(statistic) for C in parents]
    request.getfixturevalue("only_the_walk")
    assert [C.distribution(statistic) for C in parents] == found


def test_users_rules_reach_known_values_far_past_enumeration():
    short = Statistic.of_arcs(lambda i, j: j == i + 1)
    bell = [SetPartitions(n).cardinality() for n in range(60)]
    assert SetPartitions(60).distribution(short) == {
        k: comb(59, k) * bell[59 - k] for k in range(60)
    }
    mine = Statistic.of_vertices(lambda v: v.closes * len(v.descents))
    assert SetPartitions(20).distribution(mine) == SetPartitions(20).distribution("pmaj")
    assert SetPartitions(16).distribution(mine - "pmaj") == {0: bell[16]}
    slots, gains = Statistic.of_vertices(lambda v: v.slot), Statistic.of_vertices(lambda v: v.gain)
    few = SetPartitions(70).subset({slots: 1, gains: range(3)})
    assert few.cardinality() == SetPartitions(70).subset(crossings=1, pmaj=range(3)).cardinality()
    assert few.random_element(seed=1).number_of_crossings() == 1


@pytest.mark.parametrize("name", ["pmaj", "crossings", "max_crossing"])
def test_a_rule_with_one_kind_of_arc_costs_nothing(name):
    C, lengths = SetPartitions(30), Statistic.of_arcs(lambda i, j: j - i)
    ours, named = lengths - name, Statistic("arc_length") - name
    assert C.distribution(ours) == C.distribution(named)
    states = [int(re.search(r"(\d+) states", C.explain(s))[1]) for s in (ours, named)]
    assert states[0] < 2 * states[1]


def test_a_rule_may_copy_its_vertex():
    from copy import copy, deepcopy

    C, copied = SetPartitions(6), Statistic.of_vertices(lambda v: deepcopy(copy(v)).slot or 0)
    assert C.distribution(copied) == C.distribution(Statistic.of_vertices(lambda v: v.slot or 0))
