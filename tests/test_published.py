"""Values published in the OEIS (oeis.org) and in FindStat (findstat.org, The FindStat Crew)."""

import networkx

from combinat_pmaj import (
    PartitionsMinMax,
    PerfectMatchings,
    SetPartition,
    SetPartitions,
    matching_to_permutation,
    permutation_to_matching,
    words,
)


def test_a226505_partitions_by_crossings():  # N. J. A. Sloane, after Chern, Diaconis, Kane, Rhoades
    for name in "crossings", "nestings", "pmaj":
        row = list(SetPartitions(9).distribution(name).values())
        assert row == [4862, 6188, 4900, 2940, 1394, 586, 203, 59, 13, 2]


def test_a067311_matchings_by_crossings():  # Henry Bottomley
    row = list(PerfectMatchings(10).distribution("crossings").values())
    assert row == [42, 120, 180, 195, 165, 117, 70, 35, 15, 5, 1]


def test_a008302_permutations_by_major_index():  # N. J. A. Sloane
    row = list(PartitionsMinMax(10, range(1, 6), range(6, 11)).distribution("pmaj").values())
    assert row == [1, 4, 9, 15, 20, 22, 20, 15, 9, 4, 1]


def test_a108304_three_noncrossing_partitions():  # Mireille Bousquet-Melou
    assert SetPartitions(25).subset(max_crossing=range(3)).cardinality() == 90913254352507057


def test_a005700_three_noncrossing_matchings():  # N. J. A. Sloane
    assert PerfectMatchings(44).subset(max_crossing=range(3)).cardinality() == 313839729380499376860


def test_a000699_connected_matchings():  # N. J. A. Sloane
    connected = PerfectMatchings(10).subset(lambda M: networkx.is_connected(M.crossing_graph()))
    assert connected.cardinality() == 248


def test_mp00067_foata_on_permutations():
    pi, image = [3, 2, 4, 1, 6, 5, 8, 7], [8, 6, 3, 2, 4, 1, 5, 7]
    assert words.foata(pi) == matching_to_permutation(permutation_to_matching(pi).foata()) == image


def test_mp00116_kasraoui_zeng():
    assert SetPartition("[(1,5),(2,3),(4,6)]").kasraoui_zeng() == SetPartition("13-26-45")
    assert SetPartition("[(1,8),(2,5),(3,4),(6,7)]").kasraoui_zeng() == SetPartition("14-25-37-68")


def test_st000229_dimension_index():
    assert SetPartition("13-24").minmax_class().distribution("dimension_index") == {6: 2}
    assert "124-3" in SetPartitions(4).subset(dimension_index=5)
