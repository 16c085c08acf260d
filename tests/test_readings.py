"""Every reading in the package, against the literal definitions."""

import random
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

import literal
import pytest

from combinat_pmaj import LimitError, SetPartition, SetPartitions, Statistic
from combinat_pmaj._kernels import arcs
from combinat_pmaj._kernels.lines import LINES, closing_place, opening_place
from combinat_pmaj._walk import readings
from combinat_pmaj._walk.problem import Paths
from combinat_pmaj._walk.readings.base import FLAT, PATH_FIELDS
from combinat_pmaj._walk.readings.block_ages import BlockAges
from combinat_pmaj._walk.readings.gains import Gains
from combinat_pmaj._walk.readings.slots import Slots
from combinat_pmaj._walk.vertex import FIELDS, FIRST_HALF, SECOND_HALF, ColumnsOfTable

EACH = pytest.mark.parametrize("reading", readings.READINGS, ids=lambda r: type(r).__name__)


SPECIMENS = (  # points with the same letter share a block
    "abcdeacbfedcf",
    "aabcdbecfdeafbb",
    "abcdefghijkelmcaknfidmbhlgejbcn",
)


def fields_along(reading, right):
    """Yield, for each vertex of a table, the fields that the reading works out for it."""
    choices, outline, height = reading.encode(right), reading.blank, 0
    for closing, opening in zip(choices[::2], choices[1::2]):
        height -= closing != FLAT
        fields = {}
        for half, choice, flat, moving in (
            (FIRST_HALF, closing, reading.starting, reading.closings),
            (SECOND_HALF, opening, reading.ending, reading.openings),
        ):
            moves = (flat if choice == FLAT else moving)(outline, height)
            move = move_with(choice, moves, reading)
            for name in reading.knows - PATH_FIELDS:
                if FIELDS[name].half == half:
                    fields[name] = getattr(reading, name)(outline, height, move)
            outline = move.after
        height += opening != FLAT
        yield fields


def move_with(choice, moves, reading):
    offered = [(m.choice + k, m) for m in moves for k in range(m.count)]
    if any(m.count < 1 for m in moves) or any(a >= b for (a, _), (b, _) in pairwise(offered)):
        listed = [(m.choice, m.count) for m in moves]
        fault = f"needs rising choices and counts of at least 1, but has the moves {listed}"
    elif (move := dict(offered).get(choice)) is None:
        fault = f"encodes the choice {choice}, but has no such move"
    else:
        return move
    raise AssertionError(f"{type(reading).__name__} {fault}")


def along_line(line, choices):
    """Return the table that the choices make, as places in a line."""
    right, starts = [0] * (len(choices) // 2 + 1), []
    for point, (closing, opening) in enumerate(zip(choices[::2], choices[1::2]), 1):
        if closing != FLAT:
            right[starts.pop(closing_place(line, closing, len(starts)))] = point
        if opening != FLAT:
            starts.insert(opening_place(line, closing, opening, len(starts)), point)
    return tuple(right)


def try_out(reading):
    """Raise unless the reading agrees with the declared fields, and decodes what it encodes."""
    for name in reading.knows:
        assert name in FIELDS, f"{type(reading).__name__} knows {name}, which is no field"
        assert name in PATH_FIELDS or hasattr(reading, name), (
            f"{type(reading).__name__} knows {name}, but has no method for it"
        )
    if reading.line not in (None, *LINES):
        raise AssertionError(
            f"{type(reading).__name__} has the line {reading.line}, not in {LINES}"
        )
    for specimen in SPECIMENS:
        right = arcs.from_colours(list(map(ord, specimen)))
        place = f"{type(reading).__name__}, on {list(map(list, arcs.blocks(right)))},"
        if tuple(reading.decode(reading.encode(right))) != right:
            raise AssertionError(f"{place} does not decode what it encodes")
        if reading.line and along_line(LINES.index(reading.line), reading.encode(right)) != right:
            raise AssertionError(f"{place} does not choose places in the line {reading.line}")
        columns = ColumnsOfTable(right)
        for point, fields in enumerate(fields_along(reading, right), 1):
            for name, value in fields.items():
                if value != columns[name][point]:
                    raise AssertionError(
                        f"{place} gives the point {point} the {name} {value}, but Vertex gives "
                        f"it {columns[name][point]}. Check the method, and the half of the field"
                    )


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


def test_each_file_has_its_reading_in_the_list():
    files = {path.stem for path in Path(readings.__file__).parent.glob("[a-z]*.py")}
    listed = {type(reading).__module__.rpartition(".")[2] for reading in readings.READINGS}
    assert files - listed == {"base", "bags"}


@EACH
def test_it_has_its_fields_and_its_line_and_decodes_what_it_encodes(reading):
    try_out(reading)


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
def test_the_trial_stops_a_wrong_reading(reading, fault):
    with pytest.raises(AssertionError, match=f"{reading.__name__}.*{fault}"):
        try_out(reading())


@pytest.mark.parametrize(("name", "fault"), [("gain", "no method"), ("colour", "no field")])
def test_a_reading_has_no_field_by_default(name, fault):
    class Boastful(Slots):
        knows = Slots.knows | {name}

    with pytest.raises(AssertionError, match=fault):
        try_out(Boastful())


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
