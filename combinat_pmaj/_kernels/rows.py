"""The walk on Young diagrams of Chen, Deng, Du, Stanley and Yan.

A choice is the row, counting from 0, that gains a cell on an up step or loses one on a
down step. Both directions cost O(n r log n), where r is the largest number of rows.
"""

from bisect import bisect_left
from collections.abc import Iterator

from .arcs import Right

Shape = tuple[int, ...]


def encode(right: Right) -> list[int]:
    """Return the choices of a table: from right to left, row-insert each arc while it is open."""
    choices = [-1] * (2 * len(right) - 2)
    left = {j: i for i, j in enumerate(right) if j}
    tableau: list[list[int]] = []
    row_of: dict[int, int] = {}
    for v in range(len(right) - 1, 0, -1):
        if right[v]:  # v is the largest entry, so it is in a corner
            choices[2 * v - 1] = row = row_of.pop(v)
            tableau[row].pop()
        if v in left:
            letter, row = left[v], 0
            while row < len(tableau) and tableau[row] and tableau[row][-1] > letter:
                place = bisect_left(tableau[row], letter)
                row_of[letter] = row
                tableau[row][place], letter = letter, tableau[row][place]
                row += 1
            _place(tableau, row, letter)
            choices[2 * v - 2] = row_of[letter] = row
    return choices


def decode(choices: list[int]) -> Right:
    """Return the table with these rows, by undoing the insertions from left to right."""
    right = [0] * (len(choices) // 2 + 1)
    tableau: list[list[int]] = []
    for v in range(1, len(right)):
        closing, opening = choices[2 * v - 2 : 2 * v]
        if closing >= 0:
            letter = tableau[closing].pop()
            for row in reversed(tableau[:closing]):
                place = bisect_left(row, letter) - 1
                row[place], letter = letter, row[place]
            right[letter] = v
        if opening >= 0:
            _place(tableau, opening, v)
    return tuple(right)


def _place(tableau: list[list[int]], row: int, letter: int) -> None:
    if row == len(tableau):
        tableau.append([])
    tableau[row].append(letter)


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
