import io
import os
import sys
from itertools import permutations

import joblib
import pytest
from test_limits import POSIX, run

from combinat_pmaj import (
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    StatisticError,
    find_counterexample,
    minmax_classes,
)
from combinat_pmaj._support import watch

pytestmark = pytest.mark.dependencies

JOBS = pytest.mark.parametrize("n_jobs", [None, 2])


@pytest.mark.parametrize("algorithm", ["auto", "enumerate"])
def test_crossings_and_pmaj_are_first_asymmetric_at_seven(algorithm):
    pair = "crossings", "pmaj"
    found = find_counterexample(pair, pair[::-1], minmax_classes(up_to=8), algorithm=algorithm)
    assert found.parent == PartitionsMinMax(7, {1, 2, 3}, {5, 6, 7})
    assert found.left == {(b, a): count for (a, b), count in found.right.items()} != found.right
    assert find_counterexample(*pair, minmax_classes(up_to=7), algorithm=algorithm) is None


@JOBS
@pytest.mark.interpreter
def test_a_bijection_is_checked_for_values_range_and_injectivity(n_jobs):
    def check(via, left="pmaj", right="crossings", over=None):
        return find_counterexample(left, right, over or SetPartitions(6), via=via, n_jobs=n_jobs)

    assert check(SetPartition.foata) is None
    assert check(SetPartition.kasraoui_zeng, ("crossings", len), ("nestings", len)) is None
    wrong = check(lambda P: P)
    assert (wrong.element, wrong.left, wrong.right) == (SetPartition("15-26-34"), 2, 1)
    outside = check(SetPartition.foata, over=SetPartitions(6).subset(pmaj=1))
    assert (outside.element, outside.right) == (SetPartition("14-26-35"), None)
    assert "outside" in check(lambda P: None).reason
    twice = check(lambda P: P.minmax_class().from_crossing_code([0] * (6 - len(P))), len, len)
    assert twice.reason == "an earlier element has this image"
    assert not twice.element.is_noncrossing()


def test_an_exhausted_iterator_confirms_nothing():
    with pytest.raises(ValueError, match="no parent"):
        find_counterexample("pmaj", "blocks", iter([]))


@pytest.mark.parametrize(
    "C",
    [
        SetPartitions(8),
        PerfectMatchings(0),
        SetPartitions(2, 3),
        SetPartitions(9).subset(pmaj=4),
        SetPartitions(7).subset(lambda P: len(P) % 2),
    ],
    ids=repr,
)
def test_workers_count_each_element_once(C):
    assert C.distribution(lambda P: P._right, n_jobs=2) == {P._right: 1 for P in C}


def test_workers_are_other_processes():
    assert os.getpid() not in SetPartitions(6).distribution(lambda P: os.getpid(), n_jobs=2)


@JOBS
@pytest.mark.parametrize("error", [KeyError, StopIteration])
def test_a_failing_statistic_names_its_element(n_jobs, error):
    def fragile(P):
        if SetPartition("135-246") == P:
            raise error("too tangled")
        return 0

    with pytest.raises(StatisticError, match=r"fragile failed on \{\{1, 3, 5\}") as caught:
        SetPartitions(6).distribution(fragile, n_jobs=n_jobs)
    assert error.__name__ in str(caught.value)
    assert caught.value.element == SetPartition("135-246")


def test_lists_count_as_tuples_and_an_unhashable_value_names_its_element():
    assert SetPartitions(2).distribution(SetPartition.minima) == {(1,): 1, (1, 2): 1}
    assert SetPartitions(2).distribution(len, lambda P: [P.arcs()])[1, (((1, 2),),)] == 1
    with pytest.raises(StatisticError, match=r"\{\{1, 2\}\}.*unhashable"):
        SetPartitions(2).distribution(lambda P: P.arc_labels() or 0)


@pytest.mark.parametrize("backend", ["multiprocessing", "threading"])
def test_enumeration_runs_on_joblibs_other_backends(backend):
    with joblib.parallel_config(backend=backend):
        found = SetPartitions(7).distribution(lambda P: P.is_noncrossing(), n_jobs=2)
    assert found == {True: 429, False: 448}


@pytest.mark.interpreter
def test_enumeration_runs_on_a_dask_cluster():
    from distributed import Client, LocalCluster

    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    settings["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with LocalCluster(n_workers=2, **settings) as cluster, Client(cluster) as client:
        with joblib.parallel_config(backend="dask"):
            found = SetPartitions(8).distribution(lambda P: P.pmaj(), lambda P: os.getpid())
        workers = set(client.run(os.getpid).values())
    assert {pid for _, pid in found} <= workers
    for value, count in SetPartitions(8).distribution().items():
        assert sum(found.get((value, pid), 0) for pid in workers) == count


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stdout", "delay", "wanted", "shown"),
    [
        (Terminal, 0, None, True),
        (Terminal, 1000, None, False),
        (Terminal, 0, False, False),
        (io.StringIO, 0, None, False),
        (io.StringIO, 1000, True, True),
    ],
)
@pytest.mark.parametrize("algorithm", ["auto", "enumerate"])
def test_progress_shows_for_long_work_at_a_terminal(
    monkeypatch, stdout, delay, wanted, shown, algorithm
):
    C = SetPartitions(7)
    assert len(C) == 877  # the count would show a bar of its own
    monkeypatch.setattr(watch, "DELAY", delay)
    monkeypatch.setattr(sys, "stdout", stdout())
    monkeypatch.setattr(sys, "stderr", Terminal())
    C.distribution(progress=wanted, algorithm=algorithm)
    assert ("%" in sys.stderr.getvalue(), sys.stdout.getvalue()) == (shown, "")


CONJECTURES = [
    (("crossings", "nestings"), ("nestings", "crossings"), None),
    (("crossings", "pmaj"), ("pmaj", "crossings"), None),
    ("max_crossing", "crossings", None),
    ("singletons", lambda P: P.size() == 5 or sum(len(b) == 1 for b in P), None),
    ("pmaj", "crossings", SetPartition.foata),
    ("crossings", "pmaj", SetPartition.foata),
    ("blocks", "blocks", SetPartition.reverse),
    ((), (), lambda P: P if P.size() < 6 else P.minmax_class().first()),
]


@pytest.mark.parametrize(("left", "right", "via"), CONJECTURES)
@pytest.mark.kernels
def test_one_pass_finds_what_the_test_class_by_class_finds(left, right, via):
    one_pass, one_by_one = minmax_classes(7), iter(list(minmax_classes(7)))
    for _ in range(3):  # each search resumes after the class that failed
        found = find_counterexample(left, right, one_pass, via)
        assert found == find_counterexample(left, right, one_by_one, via)
        assert next(one_pass, None) == next(one_by_one, None)
        if found is None:
            break


def test_a_pair_of_parents_takes_one_side_each():
    noncrossing, nonnesting = (SetPartitions(6).subset(**{s: 0}) for s in ("crossings", "nestings"))
    pair = noncrossing, nonnesting
    assert find_counterexample("nestings", "crossings", [pair]) is None
    assert find_counterexample("crossings", "crossings", [pair]).parent == pair
    found = find_counterexample((), (), [(noncrossing, SetPartitions(6))])
    assert (found.left, found.right) == (132, 203)


def test_a_map_between_two_parents_must_be_a_bijection():
    source, target = (SetPartitions(6).subset(**{s: 2}) for s in ("pmaj", "crossings"))
    foata = SetPartition.foata
    assert find_counterexample("blocks", "blocks", [(source, target)], foata) is None
    leaves = find_counterexample((), (), [(source, source)], foata)
    assert leaves.element.foata() not in source
    misses = find_counterexample((), (), [(source, SetPartitions(6))], foata)
    assert misses.element not in target
    repeats = find_counterexample((), (), [(source, target)], lambda P: target.first())
    assert repeats.element in source
    assert len({leaves.reason, misses.reason, repeats.reason}) == 3


def test_a_set_counts_as_its_frozenset():
    found = SetPartitions(3).distribution(lambda P: set(P.minima()) - {1, 3})
    assert found == {frozenset(): 2, frozenset({2}): 3}


def parity(k):
    return k % 2


@pytest.mark.parametrize("kind", [list, set, frozenset, lambda r: r])
def test_any_finite_collection(kind):
    even, odd = kind(range(4)), kind(range(5))
    found = find_counterexample(parity, lambda k: 1 - k % 2, [even, odd])
    assert (found.parent, found.left, found.right) == (odd, {0: 3, 1: 2}, {0: 2, 1: 3})
    assert find_counterexample((), (), [(even, SetPartitions(3))])[1:3] == (4, 5)
    assert find_counterexample((), (), [(odd, SetPartitions(3))]) is None


@pytest.mark.parametrize(
    ("target", "via", "element", "reason"),
    [
        (range(4), lambda k: k + 2, 2, "the image is outside the parent: 4"),
        (range(4), parity, 2, "an earlier element has this image"),
        (range(4), lambda k: 3 - k, 0, "the values differ"),
        (range(2, 7), lambda k: k + 2, 6, "no element has this image"),
    ],
)
def test_each_way_for_a_map_of_other_objects_to_fail(target, via, element, reason):
    found = find_counterexample(parity, parity, [(range(4), target)], via)
    assert (found.parent, found.element, found.reason) == ((range(4), target), element, reason)


def test_a_bijection_onto_lists_which_have_no_hash():
    words = [P.to_restricted_growth_word() for P in SetPartitions(4)]
    pair, via = (SetPartitions(4), words), SetPartition.to_restricted_growth_word
    assert find_counterexample("blocks", lambda w: max(w) + 1, [pair], via) is None
    assert find_counterexample("blocks", max, [pair], via).reason == "the values differ"


@pytest.mark.parametrize("via", [None, SetPartition.foata])
def test_a_function_that_returns_a_tuple_stands_against_a_tuple(via):
    def both(P):
        return P.pmaj(), len(P)

    assert find_counterexample(both, ("crossings", "blocks"), minmax_classes(6), via) is None
    assert find_counterexample(("blocks", "pmaj"), both, minmax_classes(6), via)
    with pytest.raises(StatisticError, match="must be a tuple of 3"):
        find_counterexample(both, ("crossings", "blocks", "ls"), SetPartitions(3), via)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (((), (), (SetPartitions(3), SetPartitions(4))), ValueError, r"over=\[\(A, B\)\]"),
        (((), (), SetPartitions(3)), ValueError, "itself"),
        (((), (), minmax_classes(3)), ValueError, "itself"),
        (((), (), [range(3)]), ValueError, "itself"),
        ((len, len, ["ab", "c"]), TypeError, r"\[items\]"),
        ((len, len, SetPartitions(2).list()), TypeError, r"\[items\]"),
        ((len, len, [(1, 2)]), TypeError, r"\[items\]"),
        ((len, len, [([], [], [])]), TypeError, r"\[items\]"),
        (("pmaj", abs, [range(3)]), TypeError, "give a function"),
        ((abs, abs, [[1, 1]], abs), ValueError, "twice"),
        ((abs, len, [range(3)]), StatisticError, "len failed on 0"),
    ],
)
def test_a_conjecture_that_is_unclear_or_cannot_fail_is_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        find_counterexample(*arguments)


@pytest.mark.parametrize("side", ["blocks", len, ("pmaj", "crossings"), ()])
def test_a_test_that_cannot_fail_is_refused(side):
    A, B = SetPartitions(4), PerfectMatchings(6)
    with pytest.raises(ValueError, match=r"\[\(A, B\)\]"):
        find_counterexample(side, side, (A, B))
    assert (find_counterexample(side, side, [(A, B)]) is None) == (side == ())


def test_a_list_and_a_tuple_are_one_value():
    as_list, as_tuple = (lambda P: [len(P), 0]), (lambda P: (len(P), 0))
    assert find_counterexample(as_list, as_tuple, SetPartitions(4), via=lambda P: P) is None
    words = [list(w) for w in permutations(range(3))]
    assert find_counterexample(as_list, as_tuple, [words], via=lambda w: w) is None


def test_a_map_that_works_in_place_leaves_the_data_alone():
    def flip(w):
        w.reverse()
        return w

    words = [list(w) for w in permutations(range(3))]
    assert find_counterexample(lambda w: w[0], lambda w: w[-1], [words], via=flip) is None
    assert words == [list(w) for w in permutations(range(3))]


@pytest.mark.parametrize("kind", [list, set])
def test_values_on_other_objects_may_be_lists_and_sets(kind):
    def places(test):
        return lambda w: kind(i for i in range(1, 4) if test(w[i - 1], w[i]))

    words = [list(permutations(range(4)))]
    assert find_counterexample(places(int.__gt__), places(int.__lt__), words) is None
    assert find_counterexample(places(int.__gt__), places(int.__eq__), words)


def test_a_counterexample_names_a_value_whose_counts_differ():
    found = find_counterexample("blocks", "singletons", SetPartitions(4))
    assert found.reason.endswith("the value 1 has the counts 1 and 4")


@POSIX
@pytest.mark.slow
def test_too_many_other_objects_are_refused_under_a_memory_cap():
    printed = run("""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
        for via in None, abs:
            try:
                find_counterexample(abs, int, [range(10**8)], via=via)
            except LimitError as error:
                print("ulimit" in str(error))
    """)
    assert printed.split() == ["True", "True"]
