"""Tallies compiled statistics over the elements of a cursor, without making any element."""

from array import array

from . import small
from .cursor import Cursor

_MOST_CELLS = 2**19  # the smaller keys are counted in an array, and the others in a dict


def most_values(points: int) -> int:
    """Return a strict upper bound on each of ``small.STATISTICS``, on so many points."""
    return points * points // 2 + 2


def count_by_codes(cursor: Cursor, count: int, statistics: bytes) -> dict[int, int]:
    """Return the tally of some statistics over the next ``count`` elements of a cursor.

    ``statistics`` has indices into ``small.STATISTICS``. A key of the result packs their values as
    its digits in base ``most_values(n)``, with the first statistic as the leading digit. The keys
    must fit in a C integer.
    """
    size = cursor.n + 1
    base = most_values(cursor.n)
    cells = 1
    for _ in statistics:
        cells = min(cells * base, _MOST_CELLS)
    counts = array("q", [0]) * cells
    beyond: dict[int, int] = {}  # the keys that are past the array
    letters = bytearray(size)
    on_letters = max(statistics) >= small.FIRST_ON_LETTERS
    while count and cursor.fill_buffer():
        if on_letters:
            small.fill_letters(cursor.buffer, size, letters)
        key = 0
        for statistic in statistics:
            key = key * base + small.value(statistic, cursor.buffer, size, letters)
        if key < cells:
            counts[key] += 1
        else:
            beyond[key] = beyond.get(key, 0) + 1
        cursor.index += 1
        count -= 1
    return {key: counts[key] for key in range(cells) if counts[key]} | beyond
