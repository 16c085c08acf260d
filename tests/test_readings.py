"""Every reading in the package, found by its file, against the literal definitions."""

import random
from collections import defaultdict

import literal
import pytest

from combinat_pmaj import LimitError, SetPartition, SetPartitions, Statistic
from combinat_pmaj._walk import readings
from combinat_pmaj._walk.problem import Paths
from combinat_pmaj._walk.readings.base import FLAT, PATH_FIELDS
from combinat_pmaj._walk.readings.block_ages import BlockAges
from combinat_pmaj._walk.readings.gains import Gains
from combinat_pmaj._walk.readings.slots import Slots
from combinat_pmaj._walk.readings.trial import fields_along
from combinat_pmaj._walk.vertex import FIELDS, ColumnsOfTable

EACH = pytest.mark.parametrize("reading", readings.READINGS, ids=lambda r: type(r).__name__)


def table(P):
    right = [0] * (sum(map(len, P)) + 1)
    for i, j in literal.arcs(P):
        right[i] = j
    return tuple(right)


def ways(reading, n):
    """Return every list of choices that its moves offer, and its outlines and moves by height."""
    found, outlines, most = [((), reading.blank, 0)], defaultdict(set), defaultdict(int)
    must_close = reading.over(Paths(n)).must_close  # otherwise every vertex opens
    for position in range(2 * n):
        following, room = [], n - position // 2 - 1 if must_close else n
        for choices, outline, height in found:
            if position % 2:
                halves = [(reading.ending(outline, height), height)] * must_close
                halves.append((reading.openings(outline, height), height + 1))
            else:
                outlines[height].add(outline)
                halves = [(reading.starting(outline, height), height)]
                halves += [(reading.closings(outline, height - 1), height - 1)] if height else []
            for moves, after in halves:
                most[height, after] = max(most[height, after], len(moves))
                steps = [(m.choice + k, m.after) for m in moves for k in range(m.count)]
                assert [c for c, _ in steps] == sorted({c for c, _ in steps}), "they must rise"
                assert all((c == FLAT) == (after == height) for c, _ in steps)
                following += [((*choices, c), o, after) for c, o in steps if after <= room]
        found = following
    return [list(choices) for choices, _, _ in found], outlines, most


def test_each_field_has_a_literal_definition_and_a_reading():
    assert set(FIELDS) == set(literal.Vertex._fields)
    assert set(FIELDS) == {name for reading in readings.READINGS for name in reading.knows}


@EACH
@pytest.mark.parametrize("n", [0, 1, 4, 8])
def test_its_choices_make_each_partition_once(reading, n):
    offered, _, _ = ways(reading, n)
    tables = [tuple(reading.decode(choices)) for choices in offered]
    assert sorted(tables) == sorted(map(table, literal.partitions(n)))
    assert [reading.encode(right) for right in tables] == offered


@EACH
def test_each_field_that_it_knows_is_as_defined(reading):
    names = reading.knows - PATH_FIELDS
    for P in [*literal.partitions(8), *literal.matchings(tuple(range(1, 11)))]:
        expected = [{name: getattr(v, name) for name in names} for v in literal.vertices(P)]
        assert list(fields_along(reading, table(P))) == expected, P


@EACH
def test_on_tall_partitions_it_agrees_with_the_declared_fields(reading):
    generator = random.Random(0)
    for blocks in 10, 25, 40:
        right = table(literal.random_partition(90, blocks, generator))
        columns = ColumnsOfTable(right)
        assert tuple(reading.decode(reading.encode(right))) == right
        for point, fields in enumerate(fields_along(reading, right), 1):
            assert fields == {name: columns[name][point] for name in fields}


@EACH
@pytest.mark.usefixtures("only_the_walk")
def test_its_walk_shows_a_rule_exactly_the_vertices_that_exist(reading, monkeypatch):
    def record(v):
        seen.add(tuple(getattr(v, name) for name in names))
        return 0

    seen, names = set(), sorted(reading.knows)
    monkeypatch.setattr(readings, "READINGS", [reading])
    SetPartitions(7).distribution(Statistic.of_vertices(record))
    vertices = (v for P in literal.partitions(7) for v in literal.vertices(P))
    assert seen == {tuple(getattr(v, name) for name in names) for v in vertices}


@EACH
def test_its_breadth_is_true(reading):
    _, outlines, most = ways(reading, 8)
    for height in range(5):
        if breadth := reading.breadth(height):
            assert len(outlines[height]) == breadth.outlines
            assert most[height, height - 1] <= breadth.closings
            assert most[height, height + 1] <= breadth.openings


class WrongField(Slots):
    def slot(self, outline, height, move):
        return 0


class WrongWayBack(Gains):
    decode = Slots.decode


class WrongLine(BlockAges):
    line = "depth"


class NeedlessLine(Gains):
    line = "slot"


class UnknownLine(Slots):
    line = "gain"


class Falling(Slots):
    def openings(self, outline, height):
        return super().openings(outline, height)[::-1]


class LostMove(Slots):
    def openings(self, outline, height):
        return super().openings(outline, height)[:2]


@pytest.mark.parametrize(
    ("reading", "fault"),
    [
        (WrongField, "the slot 0, but"),
        (WrongWayBack, "does not decode"),
        (LostMove, "no such move"),
        (Falling, "rising"),
        (WrongLine, "line depth"),
        (NeedlessLine, "line slot"),
        (UnknownLine, "line gain"),
    ],
)
def test_a_wrong_reading_is_stopped_before_its_first_walk(reading, fault, monkeypatch):
    monkeypatch.setattr(readings, "READINGS", [reading()])
    with pytest.raises(AssertionError, match=f"{reading.__name__}.*{fault}"):
        SetPartitions(20).distribution("blocks")


@pytest.mark.parametrize(("name", "fault"), [("gain", "no method"), ("colour", "no field")])
def test_a_reading_has_no_field_by_default(name, fault):
    class Boastful(Slots):
        knows = Slots.knows | {name}

    with pytest.raises(TypeError, match=fault):
        readings._checked(Boastful())


def test_a_rule_cannot_change_its_vertex():
    def meddle(v):
        v.slot = 1

    with pytest.raises(RuntimeError, match="cannot be changed"):
        Statistic.of_vertices(meddle)(SetPartition("12"))


def test_fields_that_no_reading_knows_together_are_enumerated_or_refused(monkeypatch):
    expected = SetPartitions(8).distribution("crossings", "pmaj")
    monkeypatch.setattr(readings, "READINGS", [Slots(), Gains()])
    assert SetPartitions(8).distribution("crossings", "pmaj") == expected
    assert len(SetPartitions(8).subset(crossings=2, pmaj=3).list()) == expected[2, 3]
    assert "no walk knows slot and gain together" in SetPartitions(8).explain("crossings", "pmaj")
    with pytest.raises(LimitError, match="crossings reads slot and pmaj reads gain, and no walk"):
        SetPartitions(30).distribution("crossings", "pmaj")
