"""The restricted growth word of a table, and the statistics on it.

The letter of a point is the index of its block, from 0, in the order of the least points. For each
letter, Wachs and White (1991) count the distinct letters to its left or right that are smaller or
bigger. The four sums are ls, lb, rs and rb. The major index here is that of Sagan (1991).
"""

from bisect import bisect_left

from .arcs import ArcTable, heights, minima


def word(right: ArcTable) -> list[int]:
    """Return the letters of the points 1..n."""
    letters = [-1] * len(right)
    blocks = 0
    for v in range(1, len(right)):
        if letters[v] < 0:
            letters[v] = blocks
            blocks += 1
        letters[right[v]] = letters[v]
    return letters[1:]


def older(right: ArcTable) -> list[int]:
    """Count for each of the points 1..n the smaller letters that occur again after it."""
    found = []
    letters: list[int] = []  # of the open blocks, rising
    for v, letter in enumerate(word(right), 1):
        place = bisect_left(letters, letter)
        # Keep or add the letter if its block goes on, and drop it if not. A new one is the biggest.
        letters[place : place + 1] = [letter] * bool(right[v])
        found.append(place)
    return found


def left_smaller(right: ArcTable) -> int:
    """Return ls, the sum over the points of the distinct smaller letters to the left.

    Every smaller letter has occurred already, so a point adds its own letter.
    """
    return sum(word(right))


def left_bigger(right: ArcTable) -> int:
    """Return lb, the sum over the points of the distinct bigger letters to the left.

    The letters that have occurred are exactly those up to the biggest so far.
    """
    total = biggest = 0
    for letter in word(right):
        biggest = max(biggest, letter)
        total += biggest - letter
    return total


def right_smaller(right: ArcTable) -> int:
    """Return rs, the sum over the points of the distinct smaller letters to the right."""
    return sum(older(right))


def right_bigger(right: ArcTable) -> int:
    """Return rb, the sum over the points of the distinct bigger letters to the right.

    Such a letter belongs to a block that passes over the point, or to one that starts later. Of the
    first kind, rs counts those that are smaller. A block that starts at v is later for v - 1
    points.
    """
    return sum(heights(right)) - right_smaller(right) + sum([v - 1 for v in minima(right)])


def sagan_maj(right: ArcTable) -> int:
    """Return Sagan's major index.

    A point adds the number of its block, from 1, if the next block has started before it.
    """
    total = biggest = 0
    for letter in word(right):
        biggest = max(biggest, letter)
        if letter < biggest:
            total += letter + 1
    return total
