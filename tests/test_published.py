"""Values published in the OEIS (oeis.org) and in FindStat (findstat.org, The FindStat Crew)."""

import networkx

from combinat_pmaj import (
    PartitionsMinMax,
    Pattern,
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


def row(D, first=0):
    return [D.get(value, 0) for value in range(first, max(D) + 1)]


def test_a000699_connected_matchings_by_components():  # N. J. A. Sloane
    assert PerfectMatchings(24).subset(components=1).cardinality() == 101551822350


def test_a079267_matchings_by_short_arcs():
    found = row(PerfectMatchings(16).distribution("short_arcs"))
    assert found == [721315, 769159, 386407, 120274, 25585, 3850, 406, 28, 1]


def test_a080510_partitions_by_largest_block():
    found = row(SetPartitions(10).distribution("max_block_size"), 1)
    assert found == [1, 9495, 51640, 38010, 12978, 3150, 600, 90, 10, 1]


def test_a099947_connected_partitions():
    assert SetPartitions(20).subset(components=1).cardinality() == 3739408304962


def test_a126347_the_q_bell_numbers():
    for name in "ls", "rb":
        found = row(SetPartitions(6).distribution(name))
        assert found == [1, 5, 10, 20, 25, 26, 29, 26, 20, 14, 12, 7, 4, 2, 1, 1]


def test_a127743_partitions_by_atoms():
    found = row(SetPartitions(10).distribution("atoms"), 1)
    assert found == [67146, 30832, 11610, 4184, 1481, 507, 161, 44, 9, 1]


def test_a324173_partitions_by_components():
    found = row(SetPartitions(10).distribution("components"))
    assert found == [0, 10205, 24370, 29700, 24780, 15792, 7812, 2730, 540, 45, 1]


def test_mp00067_foata_on_permutations():
    pi, image = [3, 2, 4, 1, 6, 5, 8, 7], [8, 6, 3, 2, 4, 1, 5, 7]
    assert words.foata(pi) == matching_to_permutation(permutation_to_matching(pi).foata()) == image


def test_mp00116_kasraoui_zeng():
    assert SetPartition("[(1,5),(2,3),(4,6)]").kasraoui_zeng() == SetPartition("13-26-45")
    assert SetPartition("[(1,8),(2,5),(3,4),(6,7)]").kasraoui_zeng() == SetPartition("14-25-37-68")


def test_st000229_dimension_index():
    assert SetPartition("13-24").minmax_class().distribution("dimension_index") == {6: 2}
    assert "124-3" in SetPartitions(4).subset(dimension_index=5)


def test_a370235_partitions_by_genus():
    rows = [D.to_list() for D in SetPartitions(13).distribution_by_size("genus")]
    assert rows[8] == [1430, 2310, 399, 1]
    assert rows[13] == [742900, 6466460, 13258674, 6633484, 541541, 1378]


def test_a220910_and_a220912_avoiders_of_three_arcs():
    pattern = Pattern.in_arcs("14-26-35")
    matchings = PerfectMatchings(20).avoiding(pattern).cardinality_by_size()
    assert matchings[12::2] == [4318, 35068, 299907, 2668994, 24513578]
    assert SetPartitions(11).avoiding(pattern).cardinality_by_size()[8:] == [
        3909,
        18822,
        94712,
        493834,
    ]


def test_a326245_partitions_that_contain_one_pattern_and_avoid_another():
    A = SetPartitions(12).avoiding("14-23")
    pairs = zip(A.cardinality_by_size(), A.avoiding("13-24").cardinality_by_size())
    assert [a - b for a, b in pairs][4:] == [1, 7, 34, 141, 537, 1941, 6777, 23096, 77340]


def test_a108410_matchings_that_avoid_a_word_by_crossings():
    D = PerfectMatchings(16).avoiding(Pattern.in_word("12312")).distribution("crossings")
    assert D.to_list() == [1430, 5005, 9009, 10725, 9075, 5445, 2145, 429]


def test_a192855_partitions_with_no_enhanced_4_crossing():
    patterns = map(Pattern.in_arcs, ["15-26-37-48", "147-25-36"])
    counts = SetPartitions(14).avoiding(*patterns).cardinality_by_size()
    assert counts[10:] == [113034, 648410, 3917021, 24785452, 163525976]
