"""The crossing code: where each new arc enters the open word.

The *open word* lists the open arcs in the order in which they will close. The *slot* of a new arc
is its place in that word, from 0. An arc that enters at slot t crosses the t arcs before it, and
nests under the others. A closing always takes the first arc, so its choice is 0.

``encode`` and ``decode`` go between a table and its slots. On a large table they count arcs with
the tree of Fenwick (1994), which changes an entry or sums a prefix in time O(log n).
"""

from array import array
from typing import Any

from . import small
from .arcs import ArcTable
from .interrupt import checkpoint


def _add(tree: "array[int]", size: int, place: int, amount: int) -> None:
    """Add an amount to the entry at a place, from 1, of a Fenwick tree."""
    while place < size:
        tree[place] += amount
        place += place & -place


def _sum_to(tree: "array[int]", place: int) -> int:
    """Sum the entries 1..place of a Fenwick tree."""
    total = 0
    while place:
        total += tree[place]
        place &= place - 1
    return total


def encode(right: Any) -> list[int]:
    """Return the choices of a table, with a slot at each opening."""
    is_small = type(right) is bytes and len(right) < small.SIZE
    return small.slot_choices(right, len(right)) if is_small else _encode_by_tree(right)


def _encode_by_tree(right: ArcTable) -> list[int]:
    """Return the choices of a table of any size, as ``encode`` does. O(n log n)."""
    size = len(right)
    choices = [-1] * (2 * size - 2)
    tree = array("i", [0]) * size  # the right endpoints of the arcs opened so far
    is_end = bytearray(size)
    closed = 0
    for v in range(1, size):
        if v & 0xFFFF == 0:
            checkpoint()
        if is_end[v]:
            choices[2 * v - 2] = 0
            closed += 1
        end = right[v]
        if end:
            # Of the earlier arcs that end before this one, leave out those that have closed.
            choices[2 * v - 1] = _sum_to(tree, end) - closed
            _add(tree, size, end, 1)
            is_end[end] = 1
    return choices


def decode(choices: list[int]) -> ArcTable:
    """Return the table with these slots. O(n log n).

    Go from right to left. A point that opens an arc at slot t is joined to the (t + 1)-th of the
    later right ends that are still free. This follows the proof of Theorem 1 of Chen, Gessel, Yan
    and Yang (2008).
    """
    size = len(choices) // 2 + 1
    right = [0] * size
    tree = array("i", [0]) * size  # the right ends after v that are still free
    top = 1
    while 2 * top < size:
        top *= 2
    for v in range(size - 1, 0, -1):
        if v & 0xFFFF == 0:
            checkpoint()
        skip = choices[2 * v - 1]
        if skip >= 0:
            # Descend the tree to the last place with at most ``skip`` free ends up to it.
            place = 0
            jump = top
            while jump:
                if place + jump < size and tree[place + jump] <= skip:
                    place += jump
                    skip -= tree[place]
                jump >>= 1
            right[v] = place + 1
            _add(tree, size, place + 1, -1)
        closing = choices[2 * v - 2]
        if closing >= 0:
            _add(tree, size, v, 1)
    return tuple(right)


def profile(right: ArcTable) -> list[int]:
    """Return the 2n + 1 heights of the path of a table."""
    heights = [0]
    height = 0
    is_end = bytearray(len(right))
    for v in range(1, len(right)):
        height -= is_end[v]
        heights.append(height)
        end = right[v]
        if end:
            is_end[end] = 1
            height += 1
        heights.append(height)
    return heights


def flat_halves(heights: list[int], half: int) -> tuple[int, ...]:
    """Return the points at which a half is flat, given the 2n + 1 heights of a path.

    With ``half`` 0 these are the minima of the blocks, S. With 1 they are the maxima, T.
    """
    found = []
    for position in range(half, len(heights) - 1, 2):
        if heights[position] == heights[position + 1]:
            found.append((position >> 1) + 1)
    return tuple(found)


def pairs(right: ArcTable, nested: bool) -> int:
    """Count the nested pairs of arcs if ``nested``, or else the crossing pairs. O(n log n)."""
    choices = _encode_by_tree(right)
    total = height = 0
    for v in range(1, len(right)):
        height -= choices[2 * v - 2] + 1  # the choice is 0 at a closing, and -1 if flat
        slot = choices[2 * v - 1]
        if slot >= 0:
            total += height - slot if nested else slot
            height += 1
    return total
