"""The open word, which records the order of the open arcs as a permutation.

It lists the h open arcs in the order in which they will close. The newest has the letter 1, and the
oldest has h. A new arc enters at a *slot*, which is its place in the word, from 0.
"""

from bisect import bisect_left
from collections.abc import Iterator

from .arcs import ArcTable

Word = tuple[int, ...]


def without_first(word: Word) -> Word:
    """Return the word after its first arc has closed."""
    first = word[0]
    return tuple([letter - (letter > first) for letter in word[1:]])


def with_newest(word: Word, slot: int) -> Word:
    """Return the word after an arc has opened at a slot."""
    older = [letter + 1 for letter in word]
    older.insert(slot, 1)
    return tuple(older)


def descents(word: Word) -> tuple[int, ...]:
    """Return the positions of the descents, from 1."""
    return tuple([k for k in range(1, len(word)) if word[k - 1] > word[k]])


def gain(word: Word, slot: int) -> int:
    """Return the rise in major index when an arc opens at a slot. Later descents move up by 1."""
    later = 0
    for k in range(slot + 1, len(word)):
        later += word[k - 1] > word[k]
    inside_descent = 0 < slot < len(word) and word[slot - 1] > word[slot]
    return later if inside_descent else later + slot


def diagram(word: Word) -> tuple[int, ...]:
    """Return the row lengths of the tableau that Schensted's row insertion makes of the word."""
    lengths = []
    letters = list(word)
    while letters:  # what the first row bumps out, in order, makes the other rows
        row: list[int] = []
        bumped = []
        for letter in letters:
            place = len(row)
            while place and row[place - 1] > letter:
                place -= 1
            if place == len(row):
                row.append(letter)
            else:
                bumped.append(row[place])
                row[place] = letter
        lengths.append(len(row))
        letters = bumped
    return tuple(lengths)


def before_each_point(right: ArcTable) -> Iterator[Word]:
    """Yield the open word of a table before each point, from 0 on."""
    word: Word = ()
    ends: list[int] = []
    for point, end in enumerate(right):
        yield word
        if ends and ends[0] == point:
            del ends[0]
            word = without_first(word)
        if end:
            slot = bisect_left(ends, end)
            ends.insert(slot, end)
            word = with_newest(word, slot)
