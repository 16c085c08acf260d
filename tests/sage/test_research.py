"""Conjectures, searches and samples with the parents of Sage, and its own kinds of value."""

import plugin_prompt as prompt
import pytest

from combinat_pmaj import StatisticError, guess
from combinat_pmaj.sage import Statistic, find_counterexample, minmax_classes, with_pmaj


def partitions(n):
    return with_pmaj(prompt.SetPartitions(n))


def test_one_pass_names_the_class_that_fails_first():
    pair = "crossings", "pmaj"
    found = find_counterexample(pair, pair[::-1], minmax_classes(7))
    assert found.parent == find_counterexample(pair, pair[::-1], list(minmax_classes(7))).parent


def test_a_pair_of_parents_takes_one_side_each():
    pair = partitions(5).subset(crossings=0), partitions(5).subset(nestings=0)
    assert find_counterexample("nestings", "crossings", [pair]) is None
    assert find_counterexample("crossings", "crossings", [pair]).parent == pair


def test_a_search_takes_sages_parents():
    names = ["pmaj", "blocks", "crossings"]
    assert guess.equidistributions(partitions(6), names) == [["pmaj", "crossings"]]
    assert guess.statistic(lambda P: len(P.crossings()), partitions(6)).name == "crossings"


def test_the_moments_by_size_are_rationals():
    found = partitions(4).moment_by_size("blocks")
    assert found[4] == prompt.ZZ(37) / 15
    assert found[4].parent() is prompt.ZZ.fraction_field()


def test_a_symbolic_comparison_counts_as_its_truth():
    from sage.misc.functional import sqrt

    C = partitions(6)
    expected = C.distribution(lambda P: P.pmaj() > 1)
    assert C.distribution(lambda P: P.pmaj() > sqrt(prompt.ZZ(2))) == expected
    long_arcs = Statistic.of_arcs(lambda i, j: j - i > sqrt(prompt.ZZ(2)))
    assert C.distribution(long_arcs) == C.distribution(Statistic("arcs") - "short_arcs")


@pytest.mark.parametrize(
    "call",
    [
        lambda C, one: C.subset(pmaj=one).cardinality(),
        lambda C, one: C.subset(pmaj=[0, one]).cardinality(),
        lambda C, one: C.distribution(Statistic.of_arcs(lambda i, j: one)),
    ],
)
def test_a_residue_is_no_integer(call):
    from sage.rings.finite_rings.integer_mod import mod

    with pytest.raises((TypeError, StatisticError), match="1 modulo 2"):
        call(partitions(5), mod(1, 2))


def test_the_smallest_parents_pass_sages_test_of_their_sampler():
    from sage.misc.sage_unittest import TestSuite

    for parent in prompt.PerfectMatchings(4), prompt.SetPartitions(4, [2, 2]):
        TestSuite(with_pmaj(parent)).run(raise_on_failure=True)


def test_formulas_take_what_the_plugin_gives():
    from sage.misc.latex import latex

    A = partitions(12)
    [formula] = guess.formulas(A.cardinality_by_size(), spare=prompt.Integer(4))
    assert formula.terms(prompt.Integer(20))[-1] == partitions(19).cardinality()
    assert "Guess" in latex(formula)
    table = A.distribution_by_size("blocks")
    for terms in table, [D.polynomial() for D in table], [D.to_list() for D in table]:
        assert str(guess.formulas(terms)[0].closed_form) == "exp(q*exp(z) - q)"
