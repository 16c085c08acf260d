"""Makes tables, and finds their blocks, arcs and heights by short scans.

A table ``right`` has ``right[i] == j`` for each arc (i, j), and 0 in its other entries. An arc is
*open* between its two ends. These functions take tables of any size.
"""

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from operator import sub

Arc = tuple[int, int]
ArcTable = Sequence[int]


def from_arcs(n: int, arcs: Iterable[Arc]) -> ArcTable:
    """Return the table with these arcs."""
    right = array("q", [0]) * (n + 1)  # so the tuple's integers are made, and later read, in order
    for i, j in arcs:
        right[i] = j
    return tuple(right)


def from_colours(colours: Sequence[int]) -> ArcTable:
    """Return the table in which points of equal colour share a block. The first point is 1."""
    right = [0] * (len(colours) + 1)
    last: dict[int, int] = {}
    for v, colour in enumerate(colours, 1):
        right[last.get(colour, 0)] = v
        last[colour] = v
    right[0] = 0  # the first point of each colour was written here
    return tuple(right)


def by_left(right: ArcTable) -> list[Arc]:
    """Return the arcs in order of left endpoint."""
    return [(i, j) for i, j in enumerate(right) if j]


def minima(right: ArcTable) -> list[int]:
    """Return the points at which no arc ends."""
    ends = set(right)
    return [v for v in range(1, len(right)) if v not in ends]


def closes_at(right: ArcTable) -> list[bool]:
    """Tell for each point, from 0 on, whether an arc ends there."""
    ends = set(right) - {0}
    return [v in ends for v in range(len(right))]


def heights(right: ArcTable) -> list[int]:
    """Count for each point, from 0 on, the arcs that pass over it."""
    # The running sum of openings less closings, without the arc that opens at the point itself.
    opens = list(map(bool, right))
    return list(map(sub, accumulate(map(sub, opens, closes_at(right))), opens))


def depths(right: ArcTable) -> list[int]:
    """Count for each point, from 0 on, the arcs that cover the arc that ends there."""
    left = {j: i for i, j in by_left(right)}
    found = [0] * len(right)
    starts: list[int] = []  # of the open arcs
    for v, end in enumerate(right):
        if v in left:
            found[v] = bisect_left(starts, left[v])
            del starts[found[v]]
        if end:
            starts.append(v)
    return found


def blocks(right: ArcTable) -> tuple[tuple[int, ...], ...]:
    """Return the sorted blocks, by least element."""
    result = []
    for v in minima(right):
        block = []
        while v:
            block.append(v)
            v = right[v]
        result.append(tuple(block))
    return tuple(result)


def by_block(sorted_blocks: Iterable[Sequence[int]]) -> list[Arc]:
    """Return the arcs, block by block."""
    return [arc for block in sorted_blocks for arc in zip(block, block[1:])]


def open_arcs(right: ArcTable) -> Iterator[tuple[int, list[Arc], int]]:
    """Yield (v, word, slot) at each opening, and (v, word, -1) at each closing.

    ``word`` has the arcs that are open just before that, as (right, left) pairs in the order in
    which they close. It is one list, which changes as the scan goes on. ``slot`` is the index at
    which the new arc enters it.
    """
    word: list[Arc] = []
    for v, end in enumerate(right):
        if word and word[0][0] == v:
            yield v, word, -1
            del word[0]
        if end:
            slot = bisect_left(word, (end, v))
            yield v, word, slot
            word.insert(slot, (end, v))


def pairs(right: ArcTable, nested: bool) -> list[tuple[Arc, Arc]]:
    """Return the nested pairs of arcs if ``nested``, or else the crossing pairs, sorted."""
    return sorted(
        ((i, j), (v, right[v]))
        for v, word, slot in open_arcs(right)
        if slot >= 0
        for j, i in (word[slot:] if nested else word[:slot])
    )


def split(right: ArcTable) -> ArcTable:
    """Return the table of the perfect matching M(P) that has the arcs of a partition P.

    A point with two arcs splits into two points, the closing one first. Singletons are dropped.
    """
    halves = [(2 * i + 1, 2 * j) for i, j in by_left(right)]
    rank = {half: v for v, half in enumerate(sorted(h for arc in halves for h in arc), 1)}
    return from_arcs(len(rank), ((rank[i], rank[j]) for i, j in halves))


def kasraoui_zeng(right: ArcTable) -> ArcTable:
    """Return the table of the image under the involution of Kasraoui and Zeng (2006).

    Wherever the k-th oldest open arc closes, close the k-th newest instead.
    """
    image = [0] * len(right)
    starts: list[int] = []  # of the open arcs of the image
    for v, (closes, age) in enumerate(zip(closes_at(right), depths(right))):
        if closes:
            image[starts.pop(-1 - age)] = v
        if right[v]:
            starts.append(v)
    return tuple(image)
