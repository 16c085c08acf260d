"""Pairs of parents, one pass and the searches, with Sage's parents."""

import plugin_prompt as prompt

from combinat_pmaj import guess
from combinat_pmaj.sage import find_counterexample, minmax_classes, with_pmaj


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
