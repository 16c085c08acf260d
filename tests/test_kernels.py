"""The fast routes and kernels, each against its literal twin or against the walk."""

import random
from collections import Counter
from itertools import permutations

import literal
import pytest
import samples

from combinat_pmaj import (
    LimitError,
    PartialMatchings,
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    find_counterexample,
    limits,
    permutation_to_matching,
)
from combinat_pmaj._kernels import small
from combinat_pmaj._routes import enumeration

pytestmark = [pytest.mark.kernels, pytest.mark.interpreter]

METHODS = [
    "arcs", "minima", "crossings", "crossing_code", "pmaj_code", "max_crossing", "max_nesting",
    "number_of_crossings", "number_of_nestings", "pmaj",
]  # fmt: skip
MAPS = ["foata", "foata_inverse", "kasraoui_zeng", "chen_deng_du_stanley_yan"]


@pytest.mark.parametrize("n", [8, 14, 15, 30, 62])
def test_the_kernels_for_small_tables_agree_with_those_for_any(n):
    generator = random.Random(n)
    drawn = [literal.random_partition(n, generator.randint(1, n), generator) for _ in range(300)]
    padding = [(v,) for v in range(n + 1, 70)]
    for blocks in literal.partitions(n)[::3] if n == 8 else drawn:
        P, padded = SetPartition(blocks), SetPartition([*blocks, *padding])
        assert list(P) == list(map(frozenset, blocks)) == list(padded)[: len(P)]
        assert P.to_restricted_growth_word() == padded.to_restricted_growth_word()[:n]
        for name in METHODS:
            expected = getattr(padded, name)()
            assert getattr(P, name)() == (expected[: len(P)] if name == "minima" else expected)
        for name in MAPS:
            assert getattr(P, name)().arcs() == getattr(padded, name)().arcs()


def test_the_tableau_of_a_large_partition_has_the_shapes_of_its_open_words():
    def shape(word):
        rows = []
        for letter in word:
            for row in [*rows, None]:
                if row is None:
                    rows.append([letter])
                elif greater := [a for a in row if a > letter]:
                    row[row.index(greater[0])], letter = letter, greater[0]
                else:
                    row.append(letter)
                    break
        return tuple(map(len, rows))

    generator = random.Random(0)
    for blocks in (
        literal.random_matching(150, generator),
        literal.random_partition(300, 60, generator),
    ):
        P = SetPartition(blocks)
        shapes = P.vacillating_tableau()
        assert shapes[::20] == [shape(literal.open_word(blocks, v + 1)) for v in range(0, 301, 10)]
        assert SetPartition.from_vacillating_tableau(shapes) == P
        assert (P.max_crossing(), P.max_nesting()) == (max(map(len, shapes)), max(max(shapes)))


def test_tableaux_are_refused_only_where_letters_pass_many_rows():
    crossing, nesting = (permutation_to_matching(range(1, 2001)[::step]) for step in (-1, 1))
    assert crossing.chen_deng_du_stanley_yan() == nesting
    limits.work = 10**6
    assert (nesting.max_crossing(), nesting.max_nesting(), crossing.max_nesting()) == (1, 2000, 1)
    for call in (
        crossing.max_crossing,
        crossing.vacillating_tableau,
        nesting.chen_deng_du_stanley_yan,
    ):
        with pytest.raises(LimitError, match="limits.work"):
            call()


@pytest.mark.parametrize("name", small.STATISTICS)
def test_the_compiled_count_agrees_with_the_literal_values(monkeypatch, name):
    monkeypatch.setattr(enumeration, "count", lambda *_: pytest.fail("it made elements"))
    monkeypatch.setattr(enumeration, "_STRETCH", 1000)
    for C, members in [*samples.families(0), *samples.families(8), *samples.classes(6)]:
        if members:
            expected = Counter((literal.values(P)[name], literal.values(P)["rb"]) for P in members)
            assert C.distribution(name, "rb", algorithm="enumerate") == expected
    for C in SetPartitions(62, 61), SetPartitions(62, 1), SetPartitions(9).subset(crossings=3):
        assert C.distribution(name, "lb") == Counter(
            (P.statistic(name), P.statistic("lb")) for P in C
        )


def test_the_compiled_count_runs_on_two_jobs():
    C = SetPartitions(9)
    assert C.distribution("ls", "pmaj", n_jobs=2) == Counter(
        (P.statistic("ls"), P.pmaj()) for P in C
    )


def test_the_formula_for_matchings_agrees_with_the_walk(request):
    jobs = [(PerfectMatchings(2 * m), s) for m in (0, 1, 2, 7, 40) for s in ("pmaj", "nestings")]
    assert all("Touchard" in C.explain(name) for C, name in jobs)
    found = [C.distribution(name) for C, name in jobs]
    request.getfixturevalue("only_the_walk")
    assert [C.distribution(name) for C, name in jobs] == found


@pytest.mark.slow
def test_the_recurrence_for_permutations_agrees_with_the_walk_and_the_definitions(request):
    parents = [PartitionsMinMax(2 * m, range(1, m + 1), range(m + 1, 2 * m + 1)) for m in range(15)]
    expected = Counter((literal.inv(w), sum(literal.descents(w))) for w in permutations(range(7)))
    assert parents[7].distribution("crossings", "pmaj") == expected
    parents.append(SetPartition("17-2-39-48-5-6").minmax_class())
    jobs = [(C, ("crossings", "pmaj")) for C in parents] + [
        (parents[9], ("pmaj", "nestings", "crossings"))
    ]
    assert all("last letter" in C.explain(*names) for C, names in jobs[1:])
    assert "last letter" not in SetPartition("135-246").minmax_class().explain("crossings", "pmaj")
    found = [C.distribution(*names) for C, names in jobs]
    request.getfixturevalue("only_the_walk")
    assert [C.distribution(*names) for C, names in jobs] == found


def test_the_first_elements_of_a_vast_family_need_no_table():
    for make in SetPartitions, lambda n: SetPartitions(n, 5), PerfectMatchings, PartialMatchings:
        assert make(10**6).first().size() == 10**6
        C = make(3000)
        assert [C.first(), C[1], C.unrank(2)] == C[:3]


def test_a_counterexample_comes_before_a_later_error_in_its_batch():
    C = SetPartitions(6)
    found = find_counterexample("pmaj", "crossings", C, via=lambda P: P)
    later = C[C.rank(found.element) + 1]
    again = find_counterexample("pmaj", "crossings", C, via=lambda P: 1 // 0 if later == P else P)
    assert again.element == found.element
