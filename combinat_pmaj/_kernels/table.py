"""The storage of a set partition, and those of its methods that are called in bulk.

``Table`` holds the table of arcs, and ``SetPartition`` inherits from it. Most methods hand a small
table to ``small.py``, and any other to a kernel for all sizes. ``wrap`` makes an element from a
table without checking it.
"""

from array import array
from collections.abc import Iterator
from typing import Any, Self

from .._support import costs
from . import arcs, diagrams, gains, genus, growth, rows, slots, small
from .arcs import Arc, ArcTable
from .foata import Bijection, small_image
from .interrupt import checkpoint

_SMALL_SIZE = small.SIZE


def _is_small(right: ArcTable) -> bool:
    return len(right) < _SMALL_SIZE


def _of_openings(choices: list[int]) -> list[int]:
    return [choice for choice in choices[1::2] if choice >= 0]


def _large_pmaj(right: tuple[int, ...]) -> int:
    """Return pmaj for a table of any size, in time O(n).

    Instead of counting the descents at each closing, count the closings that each descent lasts.
    Take the arcs in order of right end. An arc B can end a descent only with one arc A: the last
    arc before it in that order that is older. The arcs between the two are younger than B. So the
    descent starts when B opens, and lasts until A has closed or one of those arcs opens.
    """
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
            # B ends at v. Pop the younger arcs, so that A is on top. The last one popped is the
            # first to open between A and B, and ``since`` is its left end.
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
    return (
        small.pairs(right, len(right), nested) if _is_small(right) else slots.pairs(right, nested)
    )


def _pmaj(right: Any) -> int:
    return small.pmaj(right, len(right)) if _is_small(right) else _large_pmaj(tuple(right))


def stored(right: ArcTable) -> ArcTable:
    """Return a table in the one form that an element keeps, so that equal tables compare equal."""
    if type(right) is bytes:
        return right
    return tuple(right) if len(right) > 256 else bytes(right)


class Table:
    """The compiled base of ``SetPartition``."""

    __slots__ = ("_blocks", "_parent", "_right")
    _right: Any  # an ArcTable, which is bytes on fewer than 256 points
    _parent: Any  # unchecked until SetPartition.parent is called; None is SetPartitions(n)
    _blocks: tuple[tuple[int, ...], ...] | None  # filled on first use

    def number_of_crossings(self) -> int:
        """Return the number of pairs of arcs (a, c) and (b, d) with a < b < c < d.

        An arc joins a point to the next one in its block.

        >>> P = SetPartition("14-27-38-56")
        >>> P.number_of_crossings()
        3
        >>> def crossings(P):
        ...     return sum(a < b < c < d for a, c in P.arcs() for b, d in P.arcs())
        ...
        >>> all(crossings(P) == P.number_of_crossings() for P in SetPartitions(7))
        True

        It takes time O(n log n). This is cr_2 in Chen, Gessel, Yan and Yang (2008).
        """
        return _pairs(self._right, False)

    def number_of_nestings(self) -> int:
        """Return the number of pairs of arcs (a, d) and (b, c) with a < b < c < d.

        An arc joins a point to the next one in its block.

        >>> SetPartition("1238/45/67").number_of_nestings()
        2

        It takes time O(n log n). This is ne_2 in Kasraoui and Zeng (2006).
        """
        return _pairs(self._right, True)

    def pmaj(self) -> int:
        """Return the major index of a set partition.

        Label the arcs 1, 2, ... by their left ends, from right to left. At each point r where an
        arc ends, take the arcs (i, j) with i < r <= j, in the order of their right ends. Their
        labels are the sequence sigma(r). Then pmaj is the number of descents in all these
        sequences, where a descent is a label that is followed at once by a smaller one.

        >>> P = SetPartition("14-27-38-56")
        >>> P.label_sequences(), P.pmaj()
        ({4: (4, 3, 2), 6: (1, 3, 2), 7: (3, 2), 8: (2,)}, 4)
        >>> def pmaj(P):
        ...     label = {arc: k for k, arc in enumerate(sorted(P.arcs(), reverse=True), 1)}
        ...     by_end = sorted(P.arcs(), key=lambda arc: arc[1])
        ...     sigmas = [[label[i, j] for i, j in by_end if i < r <= j] for _, r in by_end]
        ...     return sum(a > b for sigma in sigmas for a, b in zip(sigma, sigma[1:]))
        ...
        >>> all(pmaj(P) == P.pmaj() for P in SetPartitions(7))
        True

        It takes time O(n). This is the p-major index of Chen, Gessel, Yan and Yang (2008).
        """
        return _pmaj(self._right)

    def size(self) -> int:
        """Return n, the number of points.

        >>> SetPartition("1457-26-3").size()
        7
        """
        return len(self._right) - 1

    def arcs(self) -> list[Arc]:
        """Return the arcs, block by block. An arc (i, j) joins i to the next point j of its block.

        >>> SetPartition("1457-26-3").arcs()
        [(1, 4), (4, 5), (5, 7), (2, 6)]
        """
        right = self._right
        if _is_small(right):
            return small.arcs(right, len(right))
        return arcs.by_block(self._sorted_blocks())

    def minima(self) -> list[int]:
        """Return min(P), the least elements of the blocks, sorted.

        >>> SetPartition("1457-26-3").minima()
        [1, 2, 3]
        """
        right = self._right
        if _is_small(right):
            return small.minima(right, len(right))
        return arcs.minima(right)

    def to_restricted_growth_word(self) -> list[int]:
        """Return the restricted growth word, whose i-th letter is the number of the block of i.

        The blocks are numbered 0, 1, ... in the order of their least elements. So each letter is at
        most one more than the greatest letter before it.

        >>> SetPartition("1457-26-3").to_restricted_growth_word()
        [0, 1, 2, 0, 0, 1, 0]

        It takes time O(n).
        """
        right = self._right
        if _is_small(right):
            return small.growth_word(right, len(right))
        return growth.word(right)

    def crossings(self) -> list[tuple[Arc, Arc]]:
        """Return the pairs of arcs that cross, in lexicographic order.

        The arcs (a, c) and (b, d) cross if a < b < c < d.

        >>> SetPartition("1457-26-3").crossings()
        [((1, 4), (2, 6)), ((2, 6), (5, 7))]

        The list can have on the order of n^2 pairs. :meth:`number_of_crossings` counts them without
        listing them.
        """
        right = self._right
        if _is_small(right):
            return small.crossings(right, len(right))
        costs.PAIR_OF_ARCS.times(self.number_of_crossings()).check("the list of crossings")
        return arcs.pairs(right, nested=False)

    def crossing_code(self) -> list[int]:
        """Return, for each arc in the order of the left ends, how many earlier arcs it crosses.

        The entry for (b, d) is the number of arcs (a, c) with a < b < c < d, so the entries add up
        to the number of crossings. With the minima and maxima of the blocks, they determine the
        partition: see :meth:`PartitionsMinMax.from_crossing_code`.

        >>> SetPartition("14-27-38-56").crossing_code()
        [0, 1, 2, 0]

        It takes time O(n log n). The entries are the a_j - 1 in the proof of Theorem 1 of Chen,
        Gessel, Yan and Yang (2008).
        """
        right = self._right
        if _is_small(right):
            return small.code(right, len(right), False)
        return _of_openings(slots.encode(right))

    def pmaj_code(self) -> list[int]:
        """Return, for each arc in the order of the left ends, what it adds to :meth:`pmaj`.

        For the arc that starts at i, list the :meth:`arc_labels` of the arcs (a, b) with
        a <= i < b, in the order of their right ends. The entry is the major index of this word,
        less the major index of the word without that arc's label. The entries add up to pmaj. With
        the minima and maxima of the blocks, they determine the partition: see
        :meth:`PartitionsMinMax.from_pmaj_code`.

        >>> SetPartition("14-27-38-56").pmaj_code()
        [0, 1, 2, 1]

        It takes O(n log n + n h) operations, where h is the length of the longest of these words.
        The entries come from the proof of Theorem 2 of Chen, Gessel, Yan and Yang (2008).
        """
        right = self._right
        if _is_small(right):
            return small.code(right, len(right), True)
        return _of_openings(gains.encode(right))

    def max_crossing(self) -> int:
        """Return the largest number of arcs that cross pairwise.

        This is the largest k for which there are arcs (i_1, j_1), ..., (i_k, j_k) with
        i_1 < ... < i_k < j_1 < ... < j_k. It is 0 if there is no arc.

        >>> SetPartition("14-25-36").max_crossing(), SetPartition("1-2").max_crossing()
        (3, 0)

        It takes O(n k) steps of Schensted's row insertion. This is cr(P) in Chen, Deng, Du, Stanley
        and Yan (2007).
        """
        right = self._right
        if _is_small(right):
            return small.max_crossing(right, len(right))
        return max(self._rows(), default=-1) + 1

    def foata(self) -> Self:
        """Apply the bijection that turns pmaj into crossings, and keeps the minima and maxima.

        It builds the image by adding the arcs one at a time, in the order of their right ends.
        Before it adds an arc, it goes through the earlier arcs that end under that one, and lets
        some of them trade their left ends. The trades are chosen so that the image gains as many
        crossings as the new arc adds to pmaj. No left end becomes a right end, so the blocks keep
        their minima and maxima. :meth:`foata_trace` shows each stage.

        >>> P = SetPartition("14-27-38-56")
        >>> P.foata()
        {{1, 4}, {2, 6}, {3, 8}, {5, 7}}
        >>> P.pmaj(), P.foata().number_of_crossings()
        (4, 4)

        It takes time O(n^2). This is the map phi in Section 4 of Chen, Gessel, Yan and Yang
        (2008), which extends Foata's bijection on permutations.
        """
        right = self._right
        if _is_small(right):
            return self._image(small_image(right, False))
        return self._image(self._bijection().forward())

    def foata_inverse(self) -> Self:
        """Return the partition whose image under :meth:`foata` is this one.

        The result has the same block minima and maxima, and its pmaj is the number of crossings of
        this partition.

        >>> SetPartition("14-26-38-57").foata_inverse()
        {{1, 4}, {2, 7}, {3, 8}, {5, 6}}

        It takes time O(n^2). It follows Algorithms III and IV in Section 4 of Chen, Gessel, Yan and
        Yang (2008).
        """
        right = self._right
        if _is_small(right):
            return self._image(small_image(right, True))
        return self._image(self._bijection().backward())

    def kasraoui_zeng(self) -> Self:
        """Apply the involution that swaps the numbers of crossings and of nestings.

        The image has the same left ends and the same right ends of arcs, so the blocks keep their
        minima and maxima. Go through the right ends r from left to right. Among the left ends
        before r that are not yet joined, this partition joins r to the k-th from the left, for some
        k. The image joins r to the k-th from the right among its own.

        >>> SetPartition("13-25-46").kasraoui_zeng()
        {{1, 6}, {2, 3}, {4, 5}}

        It takes time O(n h), where h is the most left ends that wait to be joined at one time. The
        involution is due to Kasraoui and Zeng (2006).
        """
        right = self._right
        if _is_small(right):
            return self._image(small.kasraoui_zeng(right, len(right)))
        return self._image(arcs.kasraoui_zeng(right))

    def _genus(self) -> int:
        right = self._right
        return small.genus(right, len(right)) if _is_small(right) else genus.genus(right)

    def _rows(self) -> list[int]:
        """Return the choices of the vacillating tableau, unless that is past the limit on work."""
        right = self._right
        if not costs.BUMP.times(len(right) ** 2).is_within_limits():
            # An arc bumps only arcs that it crosses, and at most one in each row.
            passes = min(self.number_of_crossings(), len(right) * diagrams.most_rows_at_most(right))
            costs.BUMP.times(passes).check("the vacillating tableau")
        return rows.encode(right)

    def _bijection(self) -> Bijection:
        costs.OVERLAP.times(self.number_of_crossings() + self.number_of_nestings()).check(
            "the Foata bijection"
        )
        return Bijection(self._right)

    def _image(self, right: ArcTable) -> Self:
        """Return the element with this table, as the image of this one under a map.

        It is given the family of this element's parent, though it may not lie there. That is safe,
        since ``SetPartition.parent`` checks the claim when it is asked.
        """
        parent = self._parent
        wider = None if parent is None else parent._wider
        image: Self = wrap(type(self), right, parent if wider is None else wider)
        return image

    def _sorted_blocks(self) -> tuple[tuple[int, ...], ...]:
        if self._blocks is None:
            self._blocks = arcs.blocks(self._right)
        return self._blocks

    def __len__(self) -> int:
        blocks: int = self._right.count(0) - 1 if self._blocks is None else len(self._blocks)
        return blocks

    def __iter__(self) -> Iterator[frozenset[int]]:
        right = self._right
        if _is_small(right):
            return iter(small.blocks(right, len(right)))
        return map(frozenset, self._sorted_blocks())


def path_keys(elements: list[Any]) -> list[int]:
    """Return an integer for each element, which is equal for elements with the same path.

    The bit 2v is set if an arc starts at v, and the bit 2v + 1 if one ends there. The elements may
    have at most 30 points, so that the key fits in a C integer.
    """
    keys = []
    for element in elements:
        right = element._right
        key = 0
        one = 1
        for v in range(1, len(right)):
            end = right[v]
            key |= (one << 2 * v | one << 2 * end + 1) * (end != 0)
        keys.append(key)
    return keys


def wrap(cls: Any, right: ArcTable, parent: Any) -> Any:
    """Return an instance of ``cls``, a subclass of ``Table``. Nothing is checked."""
    element = cls.__new__(cls)
    element._right = stored(right)
    element._parent = parent
    element._blocks = None
    return element
