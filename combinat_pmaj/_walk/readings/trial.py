"""Tries a reading on a few partitions before its first walk, so that a slip is never silent.

A lost or a surplus choice shows in the total of every walk. A wrong field would not, nor
a wrong ``line``, which iteration follows in place of ``decode``.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from ..._kernels import arcs
from ..._kernels.arcs import ArcTable
from ..._kernels.lines import LINES, closing_place, opening_place
from ..vertex import FIELDS, FIRST_HALF, SECOND_HALF, ColumnsOfTable
from .base import FLAT, PATH_FIELDS, Move, Reading

_SPECIMENS = (  # points with the same letter share a block
    "abcdeacbfedcf",
    "aabcdbecfdeafbb",
    "abcdefghijkelmcaknfidmbhlgejbcn",
)


def fields_along(reading: Reading, right: ArcTable) -> Iterator[dict[str, Any]]:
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
            move = _move_with(choice, moves, reading)
            for name in reading.knows - PATH_FIELDS:
                if FIELDS[name].half == half:
                    fields[name] = getattr(reading, name)(outline, height, move)
            outline = move.after
        height += opening != FLAT
        yield fields


def _move_with(choice: int, moves: Sequence[Move], reading: Reading) -> Move:
    offered = [(m.choice + k, m) for m in moves for k in range(m.count)]
    if any(m.count < 1 for m in moves) or any(a >= b for (a, _), (b, _) in pairwise(offered)):
        listed = [(m.choice, m.count) for m in moves]
        fault = f"needs rising choices and counts of at least 1, but has the moves {listed}"
    elif (move := dict(offered).get(choice)) is None:
        fault = f"encodes the choice {choice}, but has no such move"
    else:
        return move
    raise AssertionError(f"{type(reading).__name__} {fault}")


def _along_line(line: int, choices: list[int]) -> ArcTable:
    """Return the table that the choices make, as places in a line."""
    right, starts = [0] * (len(choices) // 2 + 1), list[int]()
    for point, (closing, opening) in enumerate(zip(choices[::2], choices[1::2]), 1):
        if closing != FLAT:
            right[starts.pop(closing_place(line, closing, len(starts)))] = point
        if opening != FLAT:
            starts.insert(opening_place(line, closing, opening, len(starts)), point)
    return tuple(right)


def try_out(reading: Reading) -> None:
    """Raise unless the reading agrees with the declared fields, and decodes what it encodes."""
    if reading.line not in (None, *LINES):
        raise AssertionError(
            f"{type(reading).__name__} has the line {reading.line}, not in {LINES}"
        )
    for specimen in _SPECIMENS:
        right = arcs.from_colours(list(map(ord, specimen)))
        place = f"{type(reading).__name__}, on {list(map(list, arcs.blocks(right)))},"
        if tuple(reading.decode(reading.encode(right))) != right:
            raise AssertionError(f"{place} does not decode what it encodes")
        if reading.line and _along_line(LINES.index(reading.line), reading.encode(right)) != right:
            raise AssertionError(f"{place} does not choose places in the line {reading.line}")
        columns = ColumnsOfTable(right)
        for point, fields in enumerate(fields_along(reading, right), 1):
            for name, value in fields.items():
                if value != columns[name][point]:
                    raise AssertionError(
                        f"{place} gives the point {point} the {name} {value}, but Vertex gives "
                        f"it {columns[name][point]}. Check the method, and the half of the field"
                    )
