"""Young diagrams, as the tuples of their row lengths, and the vacillating tableaux of partitions.

A vacillating tableau is a sequence of diagrams that gains a cell where an arc opens, and loses one
where an arc closes. Its choices are the rows of those cells, from 0, as ``rows.py`` finds them.
"""

from bisect import bisect_left
from collections.abc import Iterator

from .arcs import ArcTable

Diagram = tuple[int, ...]


def most_columns(right: ArcTable) -> int:
    """Return the most columns in any diagram of a table, which is its largest nesting. O(n log n).

    This is the insertion of ``rows.encode`` on the first row alone, which no later row affects.
    """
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


def most_rows_at_most(right: ArcTable) -> int:
    """Return an upper bound on the number of rows in any diagram of a table. O(n log n).

    The most rows is the most arcs that cross pairwise, and both ends of such arcs rise. So the
    bound is the longest rising subsequence of the right ends, found by patience sorting.
    """
    piles: list[int] = []
    for end in filter(None, right):
        place = bisect_left(piles, end)
        piles[place : place + 1] = [end]
    return len(piles)


def columns(choices: list[int]) -> list[int]:
    """Return the choices of the conjugate tableau: each cell's column in place of its row."""
    lengths = [0] * (max(choices, default=0) + 1)
    result = list(choices)
    for position, row in enumerate(choices):
        if row >= 0:
            # An odd position opens an arc, and adds a cell past the end of the row.
            # An even one closes an arc, and takes the last cell.
            result[position] = lengths[row] - 1 + position % 2
            lengths[row] += 1 if position % 2 else -1
    return result


def moved(diagram: Diagram, row: int, opening: bool) -> Diagram:
    """Return the diagram with a cell added to a row if ``opening``, or else taken from it."""
    length = (diagram[row] if row < len(diagram) else 0) + (1 if opening else -1)
    return (*diagram[:row], length, *diagram[row + 1 :]) if length else diagram[:row]


def corners(diagram: Diagram, opening: bool) -> list[int]:
    """Return the rows that can gain a cell if ``opening``, or else those that can lose one."""
    last_of_length = [r for r, (a, b) in enumerate(zip(diagram, (*diagram[1:], 0))) if a > b]
    return [0, *(r + 1 for r in last_of_length)] if opening else last_of_length


def along(choices: list[int]) -> Iterator[Diagram]:
    """Yield the 2n + 1 diagrams of the vacillating tableau with these choices."""
    diagram: Diagram = ()
    yield diagram
    for position, row in enumerate(choices):
        if row >= 0:
            diagram = moved(diagram, row, position % 2 == 1)
        yield diagram
