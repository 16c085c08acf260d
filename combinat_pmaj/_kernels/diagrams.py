"""Young diagrams, as the tuples of their row lengths, and the walks of ``rows`` on them."""

from bisect import bisect_left
from collections.abc import Iterator

from .arcs import Right

Shape = tuple[int, ...]


def most_columns(right: Right) -> int:
    """Return the longest that the first row gets, for which no other is needed. O(n log n)."""
    left = {j: i for i, j in enumerate(right) if j}
    row: list[int] = []
    longest = 0
    for v in range(len(right) - 1, 0, -1):
        if row and row[-1] == v:
            row.pop()
        if v in left:
            place = bisect_left(row, left[v])
            row[place : place + 1] = [left[v]]
            longest = max(longest, len(row))
    return longest


def most_rows_at_most(right: Right) -> int:
    """Return a bound on the number of rows: the most arcs whose two ends both rise. O(n log n)."""
    piles: list[int] = []
    for end in filter(None, right):
        place = bisect_left(piles, end)
        piles[place : place + 1] = [end]
    return len(piles)


def columns(choices: list[int]) -> list[int]:
    """Return the choices of the conjugate walk: the column of each cell in place of its row."""
    lengths = [0] * (max(choices, default=0) + 1)
    result = list(choices)
    for position, row in enumerate(choices):
        if row >= 0:
            result[position] = lengths[row] - 1 + position % 2
            lengths[row] += 1 if position % 2 else -1
    return result


def moved(shape: Shape, row: int, opening: bool) -> Shape:
    """Add a cell to a row, or take one from it."""
    length = (shape[row] if row < len(shape) else 0) + (1 if opening else -1)
    return (*shape[:row], length, *shape[row + 1 :]) if length else shape[:row]


def corners(shape: Shape, opening: bool) -> list[int]:
    """Return the rows that can gain a cell, or those that can lose one."""
    last_of_length = [r for r, (a, b) in enumerate(zip(shape, (*shape[1:], 0))) if a > b]
    return [0, *(r + 1 for r in last_of_length)] if opening else last_of_length


def shapes(choices: list[int]) -> Iterator[Shape]:
    """Yield the 2n + 1 diagrams of the walk."""
    shape: Shape = ()
    yield shape
    for position, row in enumerate(choices):
        if row >= 0:
            shape = moved(shape, row, position % 2 == 1)
        yield shape
