"""The bijection between partitions and vacillating tableaux.

It is that of Chen, Deng, Du, Stanley and Yan (2007). The left ends of the open arcs are kept in a
tableau, by the row insertion of Schensted (1961), and the shapes of that tableau are the result.

A choice is the row, counting from 0, that gains a cell at an opening or loses one at a
closing. Both directions cost an operation for each row that a letter passes through.
"""

from array import array

from .arcs import ArcTable
from .interrupt import checkpoint


class Tableau:
    """A standard tableau on letters below ``size``, its rows one after another in one array."""

    def __init__(self, size: int) -> None:
        cells = size // 2  # the most open arcs; the row r, from 0, has at most cells / (r + 1)
        starts = [0]
        for row in range(cells + 1):
            starts.append(starts[row] + cells // (row + 1))
        self.start = array("i", starts)
        self.entries = array("i", [0]) * (starts[cells] + 1)
        self.length = array("i", [0]) * (cells + 1)
        self.row_of = array("i", [0]) * size

    def insert(self, letter: int) -> int:
        """Insert a letter by Schensted's rule, and return the row that grows."""
        row = 0
        column = self.length[0]  # a bumped letter lands in this column, or to its left
        while True:
            base = self.start[row]
            size = self.length[row]
            if column >= size:  # otherwise the entry below the bumped letter is greater
                if size == 0 or self.entries[base + size - 1] < letter:
                    return self.append(row, letter)
                column = size - 1
            if column and self.entries[base + column - 1] > letter:
                column = self._first_above(base, base + column, letter) - base
            bumped = self.entries[base + column]
            self.entries[base + column] = letter
            self.row_of[letter] = row
            letter = bumped
            row += 1

    def eject(self, row: int) -> int:
        """Undo an insertion that made this row grow, and return its letter."""
        self.length[row] -= 1
        column = self.length[row]
        bumped = self.entries[self.start[row] + column]
        while row:
            row -= 1
            base = self.start[row]
            if column + 1 < self.length[row] and self.entries[base + column + 1] < bumped:
                column = (
                    self._first_above(base + column, base + self.length[row], bumped) - base - 1
                )
            self.entries[base + column], bumped = bumped, self.entries[base + column]
        return bumped

    def append(self, row: int, letter: int) -> int:
        """Put a letter at the end of a row, and return the row."""
        self.entries[self.start[row] + self.length[row]] = letter
        self.length[row] += 1
        self.row_of[letter] = row
        return row

    def _first_above(self, low: int, high: int, letter: int) -> int:
        """Return the first index in low..high - 1 with an entry above a letter, or high."""
        while low < high:
            middle = (low + high) >> 1
            if self.entries[middle] > letter:
                high = middle
            else:
                low = middle + 1
        return low


def encode(right: ArcTable) -> list[int]:
    """Return the choices of a table, with a row at each opening and each closing.

    Go from right to left. Insert the left end of an arc on meeting its right end, and delete it on
    reaching the left end itself.
    """
    size = len(right)
    choices = [-1] * (2 * size - 2)
    left = array("i", [0]) * size
    for v in range(1, size):
        left[right[v]] = v
    tableau = Tableau(size)
    for v in range(size - 1, 0, -1):
        if v & 0x3F == 0:
            checkpoint()
        if right[v]:  # v is the largest entry, so it is in a corner
            row = tableau.row_of[v]
            tableau.length[row] -= 1
            choices[2 * v - 1] = row
        if left[v]:
            choices[2 * v - 2] = tableau.insert(left[v])
    return choices


def decode(choices: list[int]) -> ArcTable:
    """Return the table with these rows, by undoing the insertions from left to right."""
    size = len(choices) // 2 + 1
    right = [0] * size
    tableau = Tableau(size)
    for v in range(1, size):
        if v & 0x3F == 0:
            checkpoint()
        closing = choices[2 * v - 2]
        opening = choices[2 * v - 1]
        if closing >= 0:
            right[tableau.eject(closing)] = v
        if opening >= 0:
            tableau.append(opening, v)
    return tuple(right)
