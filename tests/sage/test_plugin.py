import copy
import inspect
import math
import operator
import os
import pickle
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from functools import cache
from pathlib import Path

import plugin_prompt as prompt
import pytest
from plugin_prompt import (
    ZZ,
    FiniteEnumeratedSets,
    Integer,
    PartitionsMinMax,
    PerfectMatching,
    PerfectMatchings,
    Permutation,
    Set,
    SetPartition,
    SetPartitions,
    Statistic,
    dumps,
    find_counterexample,
    foata,
    foata_inverse,
    latex,
    load,
    loads,
    minmax_classes,
    pmaj,
    set_random_seed,
    with_pmaj,
)
from sage.combinat.bijectionist import Bijectionist
from sage.misc import sage_unittest
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.list_clone import ClonableArray
from sage.structure.parent import Parent

import combinat_pmaj as core
import combinat_pmaj.sage as plugin

HERE = Path(__file__).parent
C = PartitionsMinMax(8, [1, 2, 3, 5], [4, 6, 7, 8])


def is_atomic(P):
    return P.is_atomic()


def is_odd(i, j):
    return (j - i).mod(2)


PARENTS = [
    C,
    PartitionsMinMax(0, [], []),
    PartitionsMinMax(2, [2], [1]),
    PartitionsMinMax(60, range(1, 31), range(31, 61)),
    *(
        with_pmaj(SetPartitions(*size))
        for size in [(0,), (5,), (40,), (6, 3), (2, 3), (9, [3, 3, 3])]
    ),
    with_pmaj(core.SetPartitions(7, block_sizes=[2, 3])),
    with_pmaj(core.SetPartitions(60, 20, block_sizes=range(2, 5))),
    with_pmaj(core.SetPartitions(7, block_sizes=[2])),
    *(with_pmaj(PerfectMatchings(n)) for n in (0, 3, 6)),
    with_pmaj(core.PartialMatchings(5)),
    PartitionsMinMax(12, [1, 2, 5, 6, 9, 10], [3, 4, 7, 8, 11, 12]),
    C.subset(crossings=2),
    with_pmaj(SetPartitions(30)).subset(pmaj=40),
    with_pmaj(PerfectMatchings(8)).subset(max_crossing=range(3)),
    with_pmaj(SetPartitions(6)).subset(pmaj=200),
    with_pmaj(SetPartitions(20)).subset({Statistic.of_arcs(is_odd) - "blocks": -3}),
    with_pmaj(SetPartitions(5)).subset({is_atomic: False}),
    with_pmaj(SetPartitions(5)).subset(is_atomic),
    with_pmaj(SetPartitions(6)).fixed_by(Integer(2)),
    with_pmaj(SetPartitions(30)).fixed_by(1, reflection=True),
    with_pmaj(PerfectMatchings(8)).up_to_symmetry("dihedral"),
    with_pmaj(SetPartitions(6)).subset(short_arcs=0).up_to_symmetry("rotation").subset(blocks=3),
]


@pytest.mark.parametrize("parent", PARENTS, ids=lambda parent: repr(parent)[:60])
def test_each_kind_of_parent_passes_sages_test_suite(parent):
    sage_unittest.TestSuite(parent).run(raise_on_failure=True, catch=False)
    assert isinstance(parent, Parent)
    assert parent in FiniteEnumeratedSets()
    assert loads(dumps(parent)) == parent
    assert str(latex(parent))
    assert type(parent.cardinality()) is Integer
    assert bool(parent) == (parent.cardinality() > 0)
    for P in parent[:2]:
        assert loads(dumps(P)) == P
        assert P.parent() is parent
        assert latex(P) == latex(P._plain())


def test_parents_are_unique():
    assert PartitionsMinMax(Integer(8), Set([5, 3, 2, 1]), (4, 6, 7, 8)) is C
    assert with_pmaj(SetPartitions(5)) is with_pmaj(core.SetPartitions(5))
    assert C.first().minmax_class() is C.first().foata().parent() is C


@pytest.mark.parametrize(
    "own", [SetPartitions(6), SetPartitions(6, 3), SetPartitions(6, [1, 3, 2]), PerfectMatchings(6)]
)
def test_elements_equal_and_hash_as_sages_own(own):
    ours = with_pmaj(own)
    assert set(ours) == set(own)
    for P in own:
        Q = with_pmaj(P)
        assert (Q == P, P == Q, hash(Q), repr(Q), Q.parent()) == (
            True,
            True,
            hash(P),
            repr(P),
            ours,
        )
        assert own(Q) == ours(P) == P
    assert SetPartition([[1], [2]]) not in ours


def test_the_core_agrees_with_sage_on_every_method_that_they_share():
    shared = {name for name in dir(core.SetPartition) if hasattr(SetPartition, name)}
    shared = sorted(name for name in shared - {"parent", "plot"} if not name.startswith("_"))
    assert len(shared) >= 9
    for P in SetPartitions(7):
        ours = core.SetPartition(P)
        assert SetPartition(ours) == P
        assert (repr(ours), list(ours)) == (repr(P), list(P))
        assert core.SetPartition(str(latex(P))) == ours
        assert [getattr(ours, name)() for name in shared] == [getattr(P, name)() for name in shared]
    for M in PerfectMatchings(6):
        assert (
            PerfectMatching(core.SetPartition(M))
            == M
            == PerfectMatching(core.SetPartition(repr(M)))
        )


def test_sages_methods_work_also_where_they_leave_the_class():
    P, plain, other = C("14-27-38-56"), SetPartition(core.SetPartition("14-27-38-56")), C.first()
    for name in "coarsenings", "refinements", "strict_coarsenings", "conjugate", "standardization":
        assert getattr(P, name)() == getattr(plain, name)()
    for name, argument in [
        ("sup", other),
        ("inf", other),
        ("pipe", other),
        ("restriction", [1, 2, 4]),
        ("apply_permutation", Permutation([8, 7, 6, 5, 4, 3, 2, 1])),
    ]:
        assert getattr(P, name)(argument) == getattr(plain, name)(argument)
    assert P * other == plain * other
    assert copy.copy(P) == copy.deepcopy(P) == P
    assert copy.copy(P).pmaj() == 4
    assert P.rank() == C.rank(plain)
    M, N = with_pmaj(PerfectMatchings(4))[:2]
    assert (M.partner(1), M.number_of_loops(N)) == (4, 1)


def test_the_plugin_has_every_method_of_the_core():
    pairs = [(core.SetPartition, C.first()), (core.PartitionsMinMax, C), (core.Parent, PARENTS[5])]
    for cls, ours in [*pairs, (core.SetPartition, with_pmaj(PerfectMatchings(2)).first())]:
        names = {name for name in dir(cls) if not name.startswith(("_", "from_"))}
        assert names - set(dir(ours)) == set()


@pytest.mark.parametrize("ours", [C("14-27-38-56"), with_pmaj(PerfectMatchings(6))("14-26-35")])
def test_each_of_sages_methods_without_arguments_gives_what_it_gives_on_a_plain_copy(ours):
    plain, tried = ours._plain(), 0
    for name in (
        set(dir(type(plain))) - set(dir(ClonableArray)) - {"plot", "rank", "cartesian_product"}
    ):
        try:
            expected = getattr(plain, name)()
        except (TypeError, ValueError, ImportError):
            continue
        if not name.startswith("_") and not inspect.isgenerator(expected):
            assert getattr(ours, name)() == expected, name
            tried += 1
    assert tried > 25


def test_rules_are_given_sages_integers_and_count_as_the_cores_do():
    line = """[
        Statistic.of_arcs(lambda i, j: (j - i) * (j - i + 1) / 2 % 3),
        Statistic.of_vertices(lambda v: v.slot.is_prime() - v.opens, combine=max),
        2 * Statistic.of_block_sizes(lambda s: s.is_square(), combine=sum) - 1,
        Statistic.scan(lambda m, v: ((m + v.height) % 2, m), 0, lambda m: 3 * m),
        "pmaj" - Statistic(lambda P: P.max_block_size()),
    ]"""
    own = SetPartitions(6)
    for statistic in eval(prompt.preparse(line), vars(prompt)):
        values = [statistic(P) for P in own]
        assert {type(value) for value in values} == {Integer}
        assert with_pmaj(own).distribution(statistic) == Counter(values)
        level = with_pmaj(own).subset({statistic: values[100]})
        assert set(level) == {P for P, value in zip(own, values) if value == values[100]}


def test_statistics_pickle_and_keep_to_the_walk():
    odd = Statistic.of_arcs(is_odd)
    for statistic in odd, Statistic(is_atomic), Integer(3) * odd - "pmaj":
        loaded = loads(dumps(statistic))
        assert (type(loaded), loaded, loaded(C.first())) == (Statistic, statistic, statistic(C[0]))
    huge = with_pmaj(SetPartitions(30))
    assert huge.subset(SetPartition.is_noncrossing).cardinality() == prompt.catalan_number(30)
    assert "walk" in huge.explain(odd)
    f = huge.distribution(odd - "blocks").laurent_polynomial()
    assert (f(ZZ(1)), f.valuation(), f.base_ring()) == (huge.cardinality(), -30, ZZ)
    two = C.distribution(-odd, "pmaj").laurent_polynomial("x, y")
    assert (two(ZZ(1), ZZ(1)), two.parent().variable_names()) == (18, ("x", "y"))


def test_results_are_sages():
    q, P = ZZ["q"].gen(), C.last()
    assert C.generating_function() == C.product_formula().prod() == (1 + q) * (1 + q + q**2) ** 2
    assert C.generating_function().parent() is ZZ["q"]
    assert C.generating_function("crossings", "pmaj").parent() is ZZ["q, t"]
    assert C.generating_function(variables=ZZ["x"].gen()).parent() is ZZ["x"]
    assert PARENTS[2].generating_function() == 0
    values = [P.pmaj(), C.degree(), C.rank(P), C.distribution()[1], *P.crossing_code(), *P[0]]
    assert {type(value) for value in values} == {Integer}
    D = loads(dumps(C.distribution()))
    assert (D.mean(), D[0] / D[1], D.polynomial()) == (
        ZZ(5) / 2,
        ZZ(1) / 3,
        C.generating_function(),
    )


def test_an_image_that_leaves_its_shape_gets_another_parent():
    ours = with_pmaj(SetPartitions(9, [3, 3, 3]))
    kept = Counter(P.foata().parent() is ours for P in ours)
    assert kept == Counter(P.foata().shape() == [3, 3, 3] for P in ours)
    assert kept[False] > 0
    assert sum(map(len, ours.orbits(lambda P: P.rotate()))) == 280
    assert ours.first().statistic(lambda P: P.max_block_size()) == 3


def test_moments_tables_and_guesses_are_at_home_in_sage():
    ours = with_pmaj(SetPartitions(12))
    D = ours.distribution("crossings", "pmaj")
    assert prompt.matrix(D.to_list())[1, 2] == D[1, 2]
    found = [D.covariance(), ours.covariance("crossings", pmaj), D.moment(central=True)]
    assert {(value, value.parent()) for value in found} == {(found[0], prompt.QQ)}
    assert D.marginal("pmaj").polynomial() == ours.generating_function()
    assert str(latex(D)).startswith(r"\begin{array}")
    polynomials = [row.polynomial() for row in ours.distribution_by_size("crossings")]
    assert str(core.guess.continued_fraction(polynomials)[1][:3]) == "[1, q + 1, q**2 + q + 1]"
    halves = [count / 2 for count in ours.subset(crossings=0).cardinality_by_size()]
    assert str(core.guess.recurrence(halves)[1].as_expr()) == "n + 2"
    a, b = prompt.QQ["a, b"].gens()
    assert str(core.guess.continued_fraction([a**0, a / 2, b])) == "([a/2], [-a**2/4 + b])"
    for inexact in prompt.RR(1), prompt.RR["x"].gen(), prompt.GF(3)["x"].gen():
        with pytest.raises(TypeError, match="exact"):
            core.guess.continued_fraction([1, inexact])


def test_the_weingarten_matrix_and_the_text_picture():
    own, ours = PerfectMatchings(6), with_pmaj(PerfectMatchings(6))
    theirs, found = own.Weingarten_matrix(Integer(5)), ours.Weingarten_matrix(Integer(5))
    places = [own.rank(own(M)) for M in ours]
    assert found == theirs.matrix_from_rows_and_columns(places, places)
    assert [name for name in dir(own) if name[0] != "_" and not hasattr(ours, name)] == []
    P = C("14-27-38-56")
    assert str(prompt.ascii_art(P)).split() == core.SetPartition(P).ascii_art().split()


def test_huge_parents_enumerate_nothing():
    huge = with_pmaj(SetPartitions(40))
    assert huge.next(huge[-2]) == huge.last()
    assert huge.next(huge.last()) is False
    assert huge[10**30 : 10**30 + 2] == list(huge.iterator_range(10**30, 10**30 + 2))
    expected = huge.distribution("pmaj")
    for statistic in pmaj, SetPartition.number_of_crossings, type(C.first()).pmaj:
        assert huge.distribution(statistic) == expected
    with pytest.raises(core.LimitError):
        list(with_pmaj(SetPartitions(16)))


def test_the_seed_of_sage_governs():
    huge = with_pmaj(SetPartitions(200))
    set_random_seed(1)
    first, second = huge.random_element(), huge.random_element()
    set_random_seed(1)
    assert first == huge.random_element() != second


def test_the_core_takes_what_the_preparser_makes():
    assert Integer is not int
    line = """(
        core.PartitionsMinMax(8, Set([1..3]).union(Set([5])), [4, 6..8] + [7])[3],
        core.SetPartitions(9, 3).subset(pmaj=[1..2], crossings=2).unrank(4),
        core.SetPartitions(30).random_element(seed=5),
        core.SetPartition(Set([Set([1, 3]), Set([2])])),
        core.permutation_to_matching(Permutation([2, 3, 1])),
        core.SetPartitions(4).distribution(lambda P: 2 * len(P), n_jobs=1),
    )"""
    assert eval(prompt.preparse(line), vars(prompt) | {"core": core}) == (
        core.PartitionsMinMax(8, {1, 2, 3, 5}, {4, 6, 7, 8})[3],
        core.SetPartitions(9, 3).subset(pmaj=[1, 2], crossings=2).unrank(4),
        core.SetPartitions(30).random_element(seed=5),
        core.SetPartition("13-2"),
        core.permutation_to_matching([2, 3, 1]),
        {2: 1, 4: 7, 6: 6, 8: 1},
    )


def test_the_bijection_works_on_any_ordered_ground_set():
    for own in (
        SetPartitions("abcdef"),
        PerfectMatchings(range(0, 80, 10)),
        SetPartitions(6, [3, 3]),
    ):
        for P in own:
            assert foata(P).number_of_crossings() == pmaj(P)
            assert foata(P).base_set() == P.base_set()
            assert set(foata_inverse(foata(P))) == set(P)  # Sage may list the blocks unsorted
    with pytest.raises(TypeError, match="1..n"):
        with_pmaj(SetPartitions("abc"))


@pytest.mark.parametrize("n_jobs", [None, 2])
def test_conjectures_see_sage_elements(n_jobs):
    found = find_counterexample(pmaj, lambda P: len(P.arcs()), minmax_classes(4), n_jobs=n_jobs)
    assert found.parent is PartitionsMinMax(2, [1], [2])
    assert (
        find_counterexample(pmaj, "crossings", SetPartitions(6), via=foata, n_jobs=n_jobs) is None
    )
    wrong = find_counterexample(pmaj, "crossings", PerfectMatchings(6), via=lambda M: M)
    assert wrong.element == PerfectMatching([(1, 5), (2, 6), (3, 4)])


def test_sage_input_that_would_be_misread_is_refused():
    with pytest.raises(ValueError, match="alphabet"):
        core.words.maj(prompt.Word([1, 2, 3], alphabet=[3, 2, 1]))
    assert core.words.maj(prompt.Word([3, 2, 1])) == 3
    with pytest.raises(ValueError, match="finite"):
        C.subset(crossings=prompt.NN)
    with pytest.raises(TypeError, match="combinat_pmaj.sage"):
        core.find_counterexample("pmaj", "crossings", C)
    assert find_counterexample(pmaj, "crossings", C, via=core.SetPartition.foata) is None


def test_the_bijectionist_sends_pmaj_to_crossings():
    search = Bijectionist(C, C, lambda P: P.number_of_crossings())
    search.set_statistics((pmaj, lambda P: P.number_of_crossings()))
    assert next(search.solutions_iterator()) == {P: P.pmaj() for P in C}


def test_a_stored_sobj_opens_whole():
    P, M, A, D = load(str(HERE.parent / "stored" / "plugin-1.sobj"))
    assert (P, P.parent()) == (C("14-27-38-56"), C)
    assert (M, M.parent()) == (PerfectMatching([(1, 3), (2, 4)]), with_pmaj(PerfectMatchings(4)))
    assert A is with_pmaj(SetPartitions(6, 3)).subset(pmaj=1)
    assert C.distribution() == D
    assert b"._" not in pickle.dumps([P, M, A, D, PARENTS[-1]], 0)


def test_a_stored_sobj_with_statistics_and_shapes_opens_whole():
    s, A, P = load(str(HERE.parent / "stored" / "plugin-2.sobj"))
    assert (type(s), s) == (Statistic, 2 * Statistic.of_arcs(operator.sub) - "pmaj")
    assert with_pmaj(SetPartitions(6)).subset({s: -12}) == A
    assert (P, P.parent()) == (SetPartition([[1, 3], [2]]), with_pmaj(SetPartitions(3, [2, 1])))


def test_the_plugin_hides_none_of_sages_names():
    everything = sys.modules.get("sage.all") or sys.modules["sage.all__sagemath_combinat"]
    assert not set(plugin.__all__) & set(vars(everything))
    own = [name for name in plugin.__all__ if getattr(plugin, name) is not getattr(core, name, 0)]
    assert all("sage:" in inspect.getdoc(getattr(plugin, name)) for name in own)
    assert set(plugin.__all__) - set(own) == {"limits", "LimitError", "StatisticError"}


def test_the_examples_pass_as_sage_doctests():
    files = [*Path(plugin.__file__).parent.glob("*.py"), HERE.parent.parent / "doc" / "sage.rst"]
    command = [sys.executable, "-P", "-m", "sage.doctest", "--environment=plugin_prompt"]
    environment = os.environ | {"PYTHONPATH": str(HERE)}
    result = subprocess.run([*command, "--force-lib", *files], env=environment, capture_output=True)
    assert b"All tests passed" in result.stdout, result.stdout.decode() + result.stderr.decode()
    assert b"[0 tests" not in result.stdout.split(b"sage.rst")[-1]


def test_the_new_fields_are_sages_numbers():
    P = with_pmaj(SetPartition([[1, 3, 7], [2, 5], [4, 6], [8]]))
    for field in "depth", "older", "letter", "handle":
        expected = [getattr(v, field) for v in core.SetPartition(P).vertices()]
        found = [getattr(v, field) for v in P.vertices()]
        assert (found, type(found[0])) == (expected, bool if field == "handle" else Integer)
        rule = cache(lambda v, field=field: getattr(v, field) * Integer(1))
        D = with_pmaj(SetPartitions(6)).distribution(Statistic.of_vertices(rule))
        assert Counter(sum(map(rule, Q.vertices())) for Q in with_pmaj(SetPartitions(6))) == D
    halves = Statistic.of_vertices(lambda v: (v.letter / 2).is_integer())
    assert with_pmaj(SetPartitions(30)).distribution(halves)[30] == 1


def test_patterns_are_sages():
    pattern = prompt.Pattern.in_word([Integer(1), Integer(2), Integer(1)], minima=[Integer(1)])
    P = SetPartition([[1, 4], [2, 3]])
    assert (type(pattern(P)), type(pattern.occurrences(P)[0][0])) == (Integer, Integer)
    assert (type(pattern + 1), type(loads(dumps(pattern)))) == (Statistic, prompt.Pattern)
    A = with_pmaj(SetPartitions(5)).avoiding(SetPartition([[1, 3], [2, 4]]), pattern)
    assert set(A) == {Q for Q in with_pmaj(SetPartitions(5)) if Q.avoids("13-24", pattern)}
    assert loads(dumps(A.first())).parent() is A
    assert eval(repr(A), vars(prompt)) is A


def test_a_stored_sobj_with_patterns_opens_whole():
    pattern, P = load(str(HERE.parent / "stored" / "plugin-3.sobj"))
    assert (type(pattern), pattern) == (prompt.Pattern, prompt.Pattern.in_word("121", minima=[1]))
    assert P.parent() is with_pmaj(SetPartitions(5)).avoiding(pattern, "13-24")


def test_values_that_sage_would_draw_are_text_in_a_table():
    C = with_pmaj(SetPartitions(3))
    table = C.distribution(lambda P: P.shape())._repr_latex_()
    assert r"\mathrm{[2,\ 1]} & 3" in table
    assert r"\def" not in table
    assert r"\frac{3}{2} & 1" in latex(C.distribution(lambda P: P.cardinality() / Integer(2)))


def sage_rings():
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.number_field.number_field import CyclotomicField
    from sage.symbolic.ring import SR

    x, y = PolynomialRing(ZZ, "x,y").gens()
    return [
        (Integer(2), Integer(-3)),
        (Integer(1) / 2, Integer(3)),
        (GF(7)(2), GF(7)(3)),
        (GF(9, "a").gen(), GF(3)(2)),
        (CyclotomicField(5).gen(), Integer(1) / 2),
        (PolynomialRing(ZZ, "q").gen() + 1, Integer(2)),
        (x, x + y),
        (SR.var("u"), SR.var("v") + 1),
    ]


@pytest.mark.parametrize(("a", "b"), sage_rings(), ids=str)
def test_a_sum_lies_in_the_ring_of_its_factors(a, b):
    Weight = plugin.Weight

    def literal_weight(P):
        factors = [b if (j - i).is_prime() else 1 for i, j in P.arcs()]
        return a ** len(P.crossings()) * math.prod(factors)

    on_arcs = Weight.power(a, "crossings") * Weight.of_arcs(
        lambda i, j: b if (j - i).is_prime() else 1
    )
    on_sizes = Weight.scan_block_sizes(lambda m, s: (s, a if s.divides(m) else b), Integer(6))
    for A in (
        with_pmaj(SetPartitions(7)),
        with_pmaj(SetPartitions(7)).avoiding("1234").subset(blocks=3),
    ):
        for weight, value in (on_arcs, literal_weight), (on_sizes, on_sizes):
            expected = sum(map(value, A))
            for found in A.sum(weight), A.sum_by_size(weight)[7], A.sum(value):
                expanded = expected.expand() if hasattr(expected, "operands") else expected
                assert (str(found), found.parent()) == (str(expanded), expected.parent())


def test_sums_are_sages_numbers_and_inexact_factors_are_refused():
    from sage.matrix.constructor import matrix
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.real_mpfr import RR
    from sage.symbolic.ring import SR

    Weight, A = plugin.Weight, with_pmaj(SetPartitions(12))
    sums = (
        A.sum("pmaj"),
        A.sum(Weight.power(-1, pmaj)),
        *A.sum_by_size(Weight.of_arcs(lambda i, j: 2)),
    )
    assert {type(x) for x in sums} == {Integer}
    assert A.sum(Weight.power(2, -Statistic("blocks"))) == A.generating_function("blocks")(
        Integer(1) / 2
    )
    assert A.sum(Weight.of_arcs(lambda i, j: GF(7)(2) if i == 1 else 2)).parent() is GF(7)
    for bad in (
        RR(2),
        0.5 * SR.var("u"),
        PolynomialRing(RR, "x").gen(),
        matrix(2, [1, 2, 3, 4], immutable=True),
    ):
        with pytest.raises(core.StatisticError, match=r"arc \(2, .*(exact|commute)"):
            A.sum(Weight.of_arcs(lambda i, j, bad=bad: bad if i == 2 else 2))
    with pytest.raises(core.StatisticError, match="cannot be multiplied"):
        A.sum(Weight.of_block_sizes(lambda size: GF(7 if size == 1 else 5)(2)))


def test_a_stored_sobj_with_weights_opens_whole():
    weight, statistic = load(str(HERE.parent / "stored" / "plugin-4.sobj"))
    assert type(weight) is plugin.Weight
    assert weight == plugin.Weight.power(Integer(1) / 2, "pmaj") * plugin.Weight.of_arcs(
        operator.add
    )
    assert statistic == Statistic.scan_block_sizes(divmod, 7)


def test_a_list_is_priced_by_sages_elements(monkeypatch):
    monkeypatch.setattr(core.limits, "memory", 2 * 10**7)
    parent = with_pmaj(SetPartitions(9))
    assert len(core.SetPartitions(9).list()) == len(parent) == 21147
    ways = parent.list, parent.tuple, lambda: list(parent), lambda: parent[:]
    for listing in *ways, lambda: parent.orbits(foata):
        with pytest.raises(core.LimitError, match="listing"):
            listing()
    assert len(parent[:100]) == 100


@pytest.mark.parametrize("find", [find_counterexample, core.find_counterexample])
def test_conjectures_on_other_parents_of_sage(find):
    def inv(w):
        return w.number_of_inversions()

    def maj(w):
        return w.major_index()

    S = prompt.Permutations(5)
    assert find(maj, inv, S) is None
    assert find(maj, inv, [S], via=lambda w: list(w.foata_bijection())) is None
    assert find(maj, inv, [S], via=lambda w: w).parent is S
    assert find((), (), [(prompt.Partitions(4), SetPartitions(3))]) is None
    with pytest.raises(ValueError, match="not finite"):
        find(abs, int, ZZ)


def test_the_guesser_takes_quotients_and_triangles():
    from combinat_pmaj import guess

    q = PolynomialRing(ZZ, "q").gen()
    for x in q, PolynomialRing(ZZ, "q, t").gen(), prompt.LaurentPolynomialRing(ZZ, "q").gen():
        found = guess.recurrence([(x**k - 1) / (x - 1) for k in range(12)])
        assert [str(p.as_expr()) for p in found] == ["q", "-q - 1", "1"]
    with pytest.raises(TypeError, match="polynomials"):
        guess.recurrence([1 / q])
    triangle = with_pmaj(SetPartitions(12)).subset(crossings=0).distribution_by_size("blocks")
    assert str(guess.algebraic(triangle).as_expr()) == "F**2*z + F*q*z - F*z - F + 1"


@pytest.mark.parametrize("algorithm", ["auto", "enumerate"])
def test_sums_are_reduced_and_sages_numbers_are_just_numbers(algorithm):
    from sage.symbolic.ring import SR
    from sympy.abc import q, t

    def total(C, weight):
        return C.sum(weight, algorithm=algorithm)

    def mixed(one):
        on_arcs = core.Weight.of_arcs(lambda i, j: t if j == i + 1 else one)
        return total(core.SetPartitions(7), core.Weight.power(q, "crossings") * on_arcs)

    assert mixed(Integer(1)) == mixed(1)
    assert mixed(Integer(1) / 2) == mixed(Fraction(1, 2))
    Weight, x = plugin.Weight, SR.var("x")
    root = (2 * SR("pi") * SR("I") / 7).exp()
    seven = PartitionsMinMax(14, range(1, 8), range(8, 15))
    assert total(seven, Weight.power(root, "pmaj")).is_trivial_zero()
    found = total(with_pmaj(SetPartitions(2)), Weight.of_block_sizes(lambda s: 1 / (s + x)))
    assert str(found) == "(x^2 + 3*x + 3)/(x^3 + 4*x^2 + 5*x + 2)"
    disguised = Weight.of_arcs(lambda i, j: x * (x + 1) - x**2 - x)
    assert repr(total(with_pmaj(SetPartitions(7)), disguised)) == "1"
    rows = with_pmaj(SetPartitions(5)).sum_by_size(Weight.of_arcs(lambda i, j: ZZ["q"].gen()))
    assert {row.parent() for row in rows} == {ZZ["q"]}


def test_rules_on_blocks_are_given_sages_integers():
    Weight, A = plugin.Weight, with_pmaj(SetPartitions(11))
    assert A.sum(Weight.of_blocks(lambda B: (sum(B) / len(B)).is_integer())) == 29214
    prime = Statistic.of_shape(lambda shape: shape[0].is_prime())
    assert A.mean(prime) == A.distribution("max_block_size").map(Integer.is_prime).mean()
    inverses = Weight.scan_within_blocks(lambda m, i: (m, 1 / i), None)
    assert A.sum(inverses) == A.cardinality() / Integer(11).factorial()
    B = with_pmaj(SetPartitions(5)).subset({Statistic.of_blocks(max): 9})
    sage_unittest.TestSuite(B).run(raise_on_failure=True, catch=False)


def test_a_stored_sobj_with_blocks_and_symmetry_opens_whole():
    weight, A, P = load(str(HERE.parent / "stored" / "plugin-5.sobj"))
    assert (type(weight), weight) == (plugin.Weight, plugin.Weight.of_blocks(sum))
    assert A is with_pmaj(SetPartitions(6)).fixed_by(1, reflection=True)
    assert P.parent() is with_pmaj(PerfectMatchings(6)).up_to_symmetry("dihedral")


def test_an_element_gives_its_text():
    assert C("14-27-38-56").to_text() == "14-27-38-56"
    A = with_pmaj(PerfectMatchings(12))
    assert A(A.last().to_text()) == A.last()


def test_a_difference_is_a_sage_parent():
    A = with_pmaj(SetPartitions(4))
    D = A - PerfectMatchings(4)
    assert D is A.difference(with_pmaj(PerfectMatchings(4))) is A - core.PerfectMatchings(4)
    assert (type(D.cardinality()), D.cardinality()) == (Integer, 12)
    assert D.list() == [P for P in A if P.shape() != [2, 2]]
    assert D.up_to_symmetry("rotation").subset(blocks=2).cardinality() == 1
    sage_unittest.TestSuite(D).run(raise_on_failure=True, catch=False)
    assert load(str(HERE.parent / "stored" / "plugin-6-difference.sobj")).parent() is D
    large = with_pmaj(SetPartitions(40))
    assert (large - large.subset(crossings=0)).sum(plugin.Weight.power(-1, "blocks")).parent() is ZZ
    with pytest.raises(ValueError, match="its n is not the same"):
        A - SetPartitions(5)
