"""Fixed elements and classes, against literal orbits."""

import pickle
import random
from collections import Counter
from fractions import Fraction
from math import prod

import literal
import pytest
import samples
import sympy
from conftest import parts_of
from samples import stated_as
from sympy.abc import q
from test_blocks import random_rule, random_statistic
from test_rules import random_level
from test_sampling import looks_uniform
from test_weights import RINGS, same

from combinat_pmaj import (
    LimitError,
    PartialMatchings,
    PartitionsMinMax,
    Pattern,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    Statistic,
    Weight,
)
from combinat_pmaj._routes import planner
from combinat_pmaj._routes.burnside import by_burnside
from combinat_pmaj._routes.planner import Method
from combinat_pmaj._statistics.terms import Known

pytestmark = pytest.mark.kernels

S, M = SetPartitions, PerfectMatchings
GROUPS = "rotation", "reflection", "dihedral"
MAKERS = "of_block_sizes", "of_shape", "of_arcs", "of_blocks", "scan_within_blocks"


def image(P, rotation, reflection=False):
    n = sum(map(len, P))
    moved = [[((n - i if reflection else i - 1) + rotation) % n + 1 for i in B] for B in P]
    return tuple(sorted(tuple(sorted(B)) for B in moved))


def least(members, group):
    def images(P):
        rotations = [0] if group == "reflection" else range(max(sum(map(len, P)), 1))
        return {image(P, k, r) for k in rotations for r in {False, group != "rotation"}}

    inside = set(members)
    return [P for P in members if min(images(P) & inside) == P]


def small_parents(n):
    return [*samples.families(n), *samples.sized_families(n), *samples.classes(n)[::5]]


@pytest.mark.parametrize("n", [0, 1, 2, 4, *samples.slow(3, 5, 6)])
def test_each_small_parent_has_its_fixed_elements_and_its_classes(n):
    for C, members in small_parents(n):
        for g in [(k, r) for k in {-1, 0, 2, n + 3} for r in (False, True)]:
            samples.assert_is_parent_of(C.fixed_by(*g), [P for P in members if image(P, *g) == P])
        for group in GROUPS:
            samples.assert_is_parent_of(C.up_to_symmetry(group), least(members, group))


def on_the_circle(generator, cls, n, values):
    """Return a rule on blocks that is invariant, and the literal list of what it gives."""
    table = {gap: generator.choice(values) for gap in range(n + 1)}

    def rule(B):
        return table[min((b - a) % n or n for a, b in zip(B, B[1:] + B[:1]))]

    return cls.of_blocks(rule), lambda P: list(map(rule, P))


def check_a_random_question(seed):
    """Symmetries and levels come in any order. Half of the questions are invariant."""
    generator = random.Random(seed)
    n, is_invariant = generator.choice([2, 4, 5, 6, 6, 7, 8]), seed % 2
    parents = small_parents(n)
    C, members = generator.choice([pair for pair in parents if pair[1]] + parents[:1] * 20)
    names = sorted(stated_as(Known.TURN)) if is_invariant else samples.NAMES
    makers = [*names, *MAKERS[: 2 if is_invariant else 5] * 4]
    steps = [generator.choice(["fixed", "least", "least"])]
    steps += generator.choices(["fixed", "least", "level", "level", "noncrossing"], k=seed % 3)
    generator.shuffle(steps)
    for step in steps:
        if step == "fixed":
            g = generator.randint(-n, 2 * n), generator.random() < 0.4
            C, members = C.fixed_by(*g), [P for P in members if image(P, *g) == P]
        elif step == "least":
            group = generator.choice(GROUPS)
            C, members = C.up_to_symmetry(group), least(members, group)
        elif step == "noncrossing":
            C = C.avoiding("13-24")
            members = [P for P in members if not literal.values(P)["crossings"]]
        elif members:
            statistic, value = random_statistic(generator, generator.choice(makers))
            level = random_level(generator, list(map(value, members)))
            C, members = C.subset({statistic: level}), [P for P in members if value(P) in level]
    s, f = random_statistic(generator, generator.choice(makers))
    ring = generator.choice(RINGS)
    if is_invariant and generator.random() < 0.4:
        weight, factors = on_the_circle(generator, Weight, n, ring)
    else:
        weight, factors = random_rule(generator, Weight, generator.choice(makers[-8:]), ring)
    assert C.cardinality() == len(members), seed
    assert C.distribution(s) == Counter(map(f, members)), seed
    assert same(C.sum(weight), [prod(factors(P)) for P in members]), seed
    if members:
        assert C.moment(s, order=2) == Fraction(sum(f(P) ** 2 for P in members), len(members)), seed
    assert sorted(map(literal.blocks_of, C)) == sorted(members), seed


@pytest.mark.parametrize("seeds", [range(150), *samples.slow(range(150, 1200))], ids=str)
@pytest.mark.parametrize("route", ["auto", "recursions first"])
def test_any_question_has_its_literal_answer(seeds, route, monkeypatch):
    for wanted, routes in planner.ROUTES.items() if route != "auto" else ():
        first = [e._replace(is_final=True) for e in routes if e.method == Method.RECURSION]
        burnside = [e for e in routes if by_burnside in parts_of(e.plan)]
        monkeypatch.setitem(planner.ROUTES, wanted, [*burnside, *first, *routes])
    for seed in seeds:
        check_a_random_question(seed + 10**4 * (route != "auto"))


@pytest.mark.parametrize(
    ("stated", "members", "g"),
    [
        (stated_as(Known.MIRROR), samples.in_order(7), (0, True)),
        (stated_as(Known.TURN), samples.in_order(7), (1, False)),
        (
            stated_as(Known.TURN_OF_MATCHINGS),
            [P for P in samples.in_order(8) if max(map(len, P)) < 3],
            (1, False),
        ),
    ],
    ids=["reflection", "rotation", "rotation of matchings"],
)
def test_the_catalogue_states_just_the_true_invariances(stated, members, g):
    def is_invariant(name):
        return all(literal.values(P)[name] == literal.values(image(P, *g))[name] for P in members)

    assert stated == set(filter(is_invariant, samples.NAMES))


@pytest.mark.parametrize("group", GROUPS)
@pytest.mark.parametrize(
    "pattern",
    [
        Pattern("13-24"),
        Pattern("14-23"),
        Pattern("12-3"),
        Pattern("123"),
        Pattern.in_arcs("14-25-36"),
        Pattern.in_arcs("16-25-34"),
        Pattern.in_word("1212"),
        Pattern.in_word("1221"),
        Pattern("1-2", minima=[2]),
    ],
    ids=repr,
)
def test_a_pattern_is_avoided_or_counted_up_to_symmetry(pattern, group):
    for C in S(7), M(8):
        avoiders = [literal.blocks_of(P) for P in C if not pattern(P)]
        assert C.avoiding(pattern).up_to_symmetry(group).cardinality() == len(
            least(avoiders, group)
        )
        classes = least(list(map(literal.blocks_of, C)), group)
        assert C.up_to_symmetry(group).distribution(pattern) == Counter(map(pattern, classes))


def test_a_rule_on_arcs_is_checked_at_each_size():
    nine = Statistic.of_arcs(lambda i, j: i + j == 9)
    assert "By Burnside's lemma" in S(8).up_to_symmetry("reflection").explain(nine)
    assert "not used, since" in S(7).up_to_symmetry("reflection").explain(nine)
    rows = [least(samples.in_order(n), "reflection") for n in range(9)]
    assert S(8).up_to_symmetry("reflection").distribution_by_size(nine) == [
        Counter(sum(i + j == 9 for i, j in literal.arcs(P)) for P in row) for row in rows
    ]


def test_a_rotation_is_reduced_anew_at_each_size():
    expected = [sum(image(P, 10) == P for P in samples.in_order(n)) for n in range(9)]
    assert S(8).fixed_by(10).cardinality_by_size() == expected


def test_the_order_of_a_subset_and_a_symmetry_matters():
    before = S(6).subset(short_arcs=0).up_to_symmetry("rotation")
    after = S(6).up_to_symmetry("rotation").subset(short_arcs=0)
    assert before != after
    assert set(after) < set(before)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: S(30).subset(short_arcs=0).up_to_symmetry("rotation").cardinality(), "short_arcs"),
        (lambda: S(30).up_to_symmetry("dihedral").distribution("crossings"), "crossings"),
        (lambda: M(40).up_to_symmetry("reflection").mean("pmaj"), "pmaj"),
    ],
)
def test_a_refusal_names_what_is_not_known_to_be_invariant(call, cause):
    with pytest.raises(LimitError, match=f"{cause} is not known to be invariant"):
        call()


@pytest.mark.parametrize("p", [2, 3, 5])
def test_a_ring_in_which_the_order_of_the_group_is_zero(p):
    one, C = sympy.GF(p)(1), S(6).up_to_symmetry("dihedral")
    classes = least(samples.in_order(6), "dihedral")
    assert C.sum(Weight.power(-one, "blocks")) == sum((-one) ** len(P) for P in classes)
    weight = Weight.of_block_sizes(lambda size: one * size)
    assert C.sum(weight) == sum(one * prod(map(len, P)) for P in classes)


def test_published_counts():
    """From the OEIS, by the authors that are named."""
    # A084423, by Wouter Meeussen, Robert G. Wilson v and Franklin T. Adams-Watters
    assert S(25).up_to_symmetry("rotation").cardinality() == 185543613289200949
    # A054499, by Christian G. Bower and N. J. A. Sloane
    assert M(44).up_to_symmetry("dihedral").cardinality() == 6407523064657917946392146
    # A054357, by Simon Plouffe, Len Smiley and Vladeta Jovovic
    assert S(28).subset(crossings=0).up_to_symmetry("rotation").cardinality() == 9419571138368
    # A003437, by N. J. A. Sloane
    neighbours = Statistic.of_arcs(lambda i, j: j - i in (1, 39))
    apart = M(40).subset({neighbours: 0}).up_to_symmetry("dihedral")
    assert apart.cardinality() == 1414806404051118314077


@pytest.mark.slow
def test_the_fixed_elements_of_a_large_parent_are_listed_directly():
    C = M(20).fixed_by(rotation=10)
    assert C.subset(crossings=4).cardinality() == 1680
    assert C.distribution("pmaj") == Counter(P.pmaj() for P in C)
    for A in S(60).fixed_by(20), S(41).fixed_by(3, True), PartialMatchings(60).fixed_by(6):
        for P in A.random_element(1), A.first(), A.last():
            assert P in A
            assert A.unrank(A.rank(P)) == P


def test_the_fixed_elements_of_a_large_class_are_found_among_those_of_a_family():
    permutations = PartitionsMinMax(16, range(1, 9), range(9, 17))
    expected = [P for P in map(literal.blocks_of, permutations) if image(P, 0, True) == P]
    assert sorted(map(literal.blocks_of, permutations.fixed_by(reflection=True))) == sorted(
        expected
    )
    large = PartitionsMinMax(40, range(1, 21), range(21, 41))
    assert large.fixed_by(4).cardinality() == 10  # one for each involution of four points


@pytest.mark.parametrize("n", [0, 1, 2, 6, 9, 12])
def test_the_noncrossing_partitions_are_sieved_by_the_q_catalan_numbers(n):
    catalan = sympy.cancel(prod([(1 - q ** (n + i)) / (1 - q**i) for i in range(2, n + 1)]))
    found = S(n).subset(crossings=0).cyclic_sieving_polynomial()
    assert found.as_expr() == sympy.rem(catalan, q ** max(n, 1) - 1, q)


@pytest.mark.parametrize(
    "C",
    [
        S(6),
        S(6, 3),
        M(8),
        M(7),
        S(6, [3, 2, 1]),
        S(6).subset(lambda P: len(P) % 2),
        S(6).fixed_by(3),
    ],
    ids=repr,
)
def test_the_sieving_polynomial_counts_the_fixed_elements(C):
    f, members = C.cyclic_sieving_polynomial(), list(map(literal.blocks_of, C))
    n = C._n
    assert f.degree() < n
    for d in sympy.divisors(n):
        value = sympy.rem(f.as_expr(), sympy.cyclotomic_poly(d, q), q)
        assert value == sum(image(P, n // d) == P for P in members)


@pytest.mark.parametrize(
    "C",
    [S(5).subset(short_arcs=0), S(40).subset(short_arcs=0), PartitionsMinMax(4, {1, 2}, {3, 4})],
    ids=repr,
)
def test_a_parent_that_is_not_closed_has_no_sieving_polynomial(C):
    with pytest.raises(ValueError, match="not closed under rotation"):
        C.cyclic_sieving_polynomial()


@pytest.mark.parametrize(
    "C",
    [S(5).up_to_symmetry("dihedral"), S(6).fixed_by(2), S(5).fixed_by(1, True), M(8).fixed_by(4)],
    ids=repr,
)
def test_each_sampler_is_uniform(C):
    assert looks_uniform(C.random_element, C)


@pytest.mark.parametrize(
    "text",
    [
        "SetPartitions(6).fixed_by(rotation=-9)",
        "PerfectMatchings(8).fixed_by(rotation=1, reflection=True).up_to_symmetry('rotation')",
        "SetPartitions(6).subset(short_arcs=0).up_to_symmetry('rotation').subset(blocks=3)",
        "SetPartitions(6).up_to_symmetry('reflection').up_to_symmetry('dihedral')",
    ],
)
def test_a_parent_reads_back_from_its_repr_and_its_pickle(text):
    C = eval(text)
    assert repr(C) == text
    assert pickle.loads(pickle.dumps(C)) == C == pickle.loads(pickle.dumps(C.last())).parent()
    assert C.distribution(lambda P: P.pmaj(), n_jobs=2) == C.distribution("pmaj")


def test_an_elements_pickle_leaves_out_a_symmetry_that_follows_a_predicate():
    P = S(4).subset(lambda P: SetPartition("14-23") == P).up_to_symmetry("rotation").first()
    loaded = pickle.loads(pickle.dumps(P))
    assert (loaded, loaded.parent()) == (P, S(4))


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: S(3).up_to_symmetry("cyclic"), ValueError, "'rotation', 'reflection', 'dihedral'"),
        (lambda: S(3).up_to_symmetry(["rotation"]), ValueError, "one of"),
        (lambda: S(3).fixed_by(1.0), TypeError, "rotation"),
        (lambda: S(3).fixed_by(1, "yes"), TypeError, "reflection"),
    ],
)
def test_a_bad_argument_is_named(call, error, cause):
    with pytest.raises(error, match=cause):
        call()
