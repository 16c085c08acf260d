"""The storage of a set partition, and the three statistics that are called in bulk."""

from array import array
from typing import Any

from .arcs import Right
from .interrupt import checkpoint
from .slots import encode


def _ones(bits: int) -> int:
    count = 0
    while bits:
        bits &= bits - 1
        count += 1
    return count


def _small_pairs(right: bytes, nested: bool) -> int:
    """Count the crossing, or else the nested, pairs of arcs, for n < 63."""
    total = 0
    one = 1
    ends = 0  # the right endpoints of the open arcs
    for v in range(1, len(right)):
        end = right[v]
        if end:
            ends &= ~((one << v << 1) - 1)
            total += _ones(ends >> end if nested else ends & ((one << end) - 1))
            ends |= one << end
    return total


def _large_pairs(right: Right, nested: bool) -> int:
    """Count the same from the crossing code. O(n log n)."""
    choices = encode(right)
    total = height = 0
    for v in range(1, len(right)):
        height -= choices[2 * v - 2] + 1
        slot = choices[2 * v - 1]
        if slot >= 0:
            total += height - slot if nested else slot
            height += 1
    return total


def _small_pmaj(right: bytes) -> int:
    """Sum the descents of the open word at each closing, for n < 63."""
    total = 0
    one = 1
    ends = 0  # the right endpoints of the open arcs
    tops = 0  # those of the arcs that are older than the next one to close: the descents
    for v in range(1, len(right)):
        if ends >> v & 1:
            total += _ones(tops)
            ends &= ends - 1
            tops &= ends
        end = right[v]
        if end:
            earlier = ends & ((one << end) - 1)
            while earlier & (earlier - 1):
                earlier &= earlier - 1
            tops |= earlier  # the new arc is the youngest, so the one before it is a descent
            ends |= one << end
    return total


def _large_pmaj(right: tuple[int, ...]) -> int:
    """Sum, over the pairs of arcs that are ever a descent, the closings that they last. O(n)."""
    size = len(right)
    left = array("i", [0]) * size
    closed = array("i", [0]) * size  # how many arcs end at or before each vertex
    stack = array("i", [0]) * size  # right endpoints; their left endpoints increase
    for v in range(1, size):
        end = right[v]
        left[end] = v
    left[0] = 0  # the bottom of the stack: never popped, and it lasts no closing
    total = 0
    depth = 0
    for v in range(1, size):
        if v & 0xFFFF == 0:
            checkpoint()
        closed[v] = closed[v - 1]
        if left[v]:
            closed[v] += 1
            # The new arc becomes the child of the nearest older one, in place of the last popped.
            since = 0
            while left[stack[depth]] > left[v]:
                since = left[stack[depth]]
                depth -= 1
            end = stack[depth]
            if left[v] < end:
                total += closed[end] - closed[left[v]]
            if 0 < since < end:
                total -= closed[end] - closed[since]
            depth += 1
            stack[depth] = v
    return total


def _pairs(right: Any, nested: bool) -> int:
    return _small_pairs(right, nested) if len(right) < 64 else _large_pairs(right, nested)


def _pmaj(right: Any) -> int:
    return _small_pmaj(right) if len(right) < 64 else _large_pmaj(tuple(right))


def stored(right: Right) -> Right:
    """Return a table in the one form that an element keeps, so that equal tables compare equal."""
    if type(right) is bytes:
        return right
    return tuple(right) if len(right) > 256 else bytes(right)


class Table:
    """The compiled base of ``SetPartition``."""

    __slots__ = ("_blocks", "_parent", "_right")
    _right: Right
    _parent: Any  # a claim, which SetPartition.parent checks; None is SetPartitions(n)
    _blocks: tuple[tuple[int, ...], ...] | None  # filled on first use

    def number_of_crossings(self) -> int:
        """Return the paper's cr_2: how many arcs (a, c), (b, d) have a < b < c < d. O(n log n).

        >>> SetPartition("14-27-38-56").number_of_crossings()
        3
        """
        return _pairs(self._right, False)

    def number_of_nestings(self) -> int:
        """Return how many pairs of arcs (a, d), (b, c) have a < b < c < d. O(n log n).

        >>> SetPartition("1238/45/67").number_of_nestings()
        2
        """
        return _pairs(self._right, True)

    def pmaj(self) -> int:
        """Return the p-major index: the number of descents in all the sequences sigma(r). O(n).

        >>> SetPartition("14-27-38-56").pmaj()
        4
        """
        return _pmaj(self._right)


def wrap(cls: Any, right: Right, parent: Any) -> Any:
    """Return an instance of a subclass of ``Table``, unchecked."""
    element = cls.__new__(cls)
    element._right = stored(right)
    element._parent = parent
    element._blocks = None
    return element
