"""The class ``SetPartition``, with its statistics and maps.

An element stores its arc table as ``_right``: ``_right[i]`` is j if (i, j) is an arc, and
otherwise 0. The storage is in the compiled base class ``Table``, in ``_kernels/table.py``. So are
the methods that are called in bulk, such as ``pmaj``, ``number_of_crossings`` and ``foata``.

Parents, statistics and patterns all import this module. So the methods that need one of them
import it when they are called.
"""

from collections.abc import Iterable
from functools import total_ordering
from typing import TYPE_CHECKING, Any, Self, SupportsIndex, overload

from .._drawing import Drawable, Typeset
from .._kernels import arcs, diagrams, genus, growth, rows
from .._kernels.arcs import Arc, ArcTable
from .._kernels.table import Table, stored, wrap
from .._support import costs
from .._support.checks import flag, integer
from .._support.pickling import Public, restore_subclass, subclass_pickle
from .._walk.vertex import ColumnsOfTable, Vertex
from . import conversions, notation
from .path import LatticePath
from .trace import FoataTrace

if TYPE_CHECKING:
    from .._drawing.picture import Picture
    from .._parents.base import Parent
    from .._parents.families.minmax import PartitionsMinMax


class _OwnClass:
    """A stand-in for an element's parent, which means its own class P_n(S, T).

    That class is then built only if ``parent`` is called.
    """

    _wider = None  # so ``Table._image`` hands the stand-in on to the element's images


OWN_CLASS = _OwnClass()


@total_ordering
class SetPartition(Table, Drawable, Typeset):
    """A partition of {1, ..., n}: immutable, hashable and ordered.

    ``x`` is blocks, text (see :doc:`/input`), or a Sage or SymPy partition. With
    ``standardize=True`` the points may be any ordered things, and become 1..n in order.
    ``len``, indexing and iteration give the blocks as frozensets, by least element. A frozenset
    has no order, so ``for a, b in M`` can give (8, 1): use :meth:`arcs` for that.
    Partitions compare as their lists of sorted blocks do, whatever their parents.

    >>> P = SetPartition("1457-26-3")
    >>> P
    {{1, 4, 5, 7}, {2, 6}, {3}}
    >>> P == SetPartition([[3], {6, 2}, (1, 4, 5, 7)]), len(P), P[1]
    (True, 3, frozenset({2, 6}))
    >>> SetPartition([["a", "c"], ["b"]], standardize=True)
    {{1, 3}, {2}}
    """

    __slots__ = ()

    def __init__(self, x: Any, *, standardize: bool = False) -> None:
        if isinstance(x, SetPartition):
            right = x._right
        else:
            read = notation.read_text if isinstance(x, str) else conversions.read_blocks
            right = read(x, flag(standardize, "standardize"))
        self._right, self._parent, self._blocks = stored(right), None, None

    @classmethod
    def _of(cls, right: ArcTable, parent: object = None) -> Self:
        """Return the element with this arc table, which is not checked."""
        element: Self = wrap(cls, right, parent)
        return element

    @classmethod
    def from_arcs(
        cls, arcs: Iterable[Iterable[SupportsIndex]], n: SupportsIndex | None = None
    ) -> Self:
        """Return the partition of {1, ..., n} with these arcs (i, j), where i < j.

        An arc joins a point to the next one in its block. By default n is the greatest j.

        >>> SetPartition.from_arcs([(1, 3), (3, 4)], 5)
        {{1, 3, 4}, {2}, {5}}
        """
        return cls._of(conversions.read_arcs(arcs, n))

    @classmethod
    def from_graph(cls, G: Any) -> Self:
        """Return the partition whose arcs are the edges of a networkx graph on 1..n.

        >>> import networkx
        >>> SetPartition.from_graph(networkx.Graph([(3, 1), (2, 4)]))
        {{1, 3}, {2, 4}}
        """
        return cls._of(conversions.read_graph(G))

    @classmethod
    def from_restricted_growth_word(cls, w: Iterable[int]) -> Self:
        """Invert :meth:`to_restricted_growth_word`. The letters may start at 0 or at 1.

        >>> SetPartition.from_restricted_growth_word([0, 1, 0, 2])
        {{1, 3}, {2}, {4}}
        """
        return cls._of(conversions.read_growth_word(w))

    @classmethod
    def from_vacillating_tableau(cls, shapes: Iterable[Iterable[int]]) -> Self:
        """Invert :meth:`vacillating_tableau`.

        >>> SetPartition.from_vacillating_tableau([(), (), (1,), (), ()])
        {{1, 2}}
        """
        return cls._of(conversions.read_tableau(shapes))

    @classmethod
    def from_word(cls, w: Iterable[Any]) -> Self:
        """Return the partition in which the points with equal letters share a block.

        A text with commas or spaces is split at them. Otherwise each character is a letter.
        A text that could be the stanzas of a rhyme scheme, or several growth words, is a
        ``ValueError``. So is one in quotes, or with a full stop after it.

        >>> SetPartition.from_word("ABAB"), SetPartition.from_word([1, 2, 3, 2, 1])
        ({{1, 3}, {2, 4}}, {{1, 5}, {2, 4}, {3}})
        >>> SetPartition.from_word("10, 7, 10")
        {{1, 3}, {2}}
        """
        return cls._of(conversions.read_word(w))

    # Structure

    def parent(self) -> "Parent":
        """Return the parent that made this element, or else ``SetPartitions(n)``.

        An image under a map has the family or class of its preimage, if it belongs to that.

        >>> SetPartition("13-2").parent(), PerfectMatchings(4).first().parent()
        (SetPartitions(3), PerfectMatchings(4))
        """
        from .._parents.families.set_partitions import SetPartitions

        if self._parent is OWN_CLASS:
            return self.minmax_class()
        # A map hands the family on to its image unchecked, so membership is checked here.
        parent: Parent | None = self._parent
        if parent is not None and parent._family._holds(self):
            return parent
        return SetPartitions(self.size())

    def maxima(self) -> list[int]:
        """Return max(P), the greatest elements of the blocks, sorted.

        >>> SetPartition("1457-26-3").maxima()
        [3, 6, 7]
        """
        return [v for v, end in enumerate(self._right) if v and not end]

    def shape(self) -> list[int]:
        """Return the sizes of the blocks, from the largest to the smallest.

        >>> SetPartition("1457-26-3").shape()
        [4, 2, 1]
        """
        return sorted(map(len, self._sorted_blocks()), reverse=True)

    def vertices(self) -> list[Vertex]:
        """Return the points 1..n as the rule of a :class:`Statistic` sees them.

        >>> [(v.height, v.slot, v.depth) for v in SetPartition("14-23").vertices()]
        [(0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 0, 0)]
        """
        costs.VERTEX.times(self.size()).check("the list of vertices")
        columns = ColumnsOfTable(self._right)
        return [Vertex(columns, point) for point in range(1, self.size() + 1)]

    def statistic(self, statistic: Any) -> Any:
        """Return the value of a named statistic, or of a :class:`Statistic`.

        >>> SetPartition("1457-26-3").statistic("lb")
        7
        """
        from .._statistics.statistic import resolve

        return resolve(statistic)(self)

    def avoids(self, *patterns: Any) -> bool:
        """Tell whether none of the patterns occurs in this partition.

        A pattern is a :class:`Pattern`, or a partition ``x``, which stands for ``Pattern(x)``. Such
        an ``x`` occurs if it can be obtained by deleting some points, and numbering the others 1,
        2, ... in order.

        >>> P = SetPartition("1457-26-3")
        >>> P.avoids("13-24"), P.avoids("14-25-36", Pattern.in_word("1233"))
        (False, True)

        The cost rises quickly with the size of the patterns. Containment in this sense is that of
        Klazar (1996).
        """
        from .._patterns.pattern import as_pattern

        return not any(pattern._occurs_in(self) for pattern in list(map(as_pattern, patterns)))

    def minmax_class(self) -> "PartitionsMinMax":
        """Return the set of all partitions with the same block minima and maxima as this one.

        This set is called the class of the partition.

        >>> SetPartition("1457-26-3").minmax_class()
        PartitionsMinMax(7, {1, 2, 3}, {3, 6, 7})

        It takes time O(n), and lists no partition. This is P_n(min(P), max(P)) in Chen, Gessel, Yan
        and Yang (2008).
        """
        from .._parents.families.minmax import PartitionsMinMax

        return PartitionsMinMax._of(self._right)

    def lattice_path(self) -> LatticePath:
        """Return the Motzkin path whose height is the number of arcs overhead.

        Each point gives two steps. The first goes down if an arc ends there, and the second goes
        up if one starts there. Otherwise a step is flat. So the path depends only on the minima
        and the maxima of the blocks.

        >>> SetPartition("13-2").lattice_path()
        LatticePath([0, 1, 0, 0, -1, 0])
        >>> def steps(P):
        ...     starts, ends = {i for i, _ in P.arcs()}, {j for _, j in P.arcs()}
        ...     return [s for v in range(1, P.size() + 1) for s in (-(v in ends), int(v in starts))]
        ...
        >>> all(LatticePath(steps(P)) == P.lattice_path() for P in SetPartitions(6))
        True

        It takes time O(n). This is L(S, T) in Remark 2 of Chen, Gessel, Yan and Yang (2008).
        """
        return LatticePath.from_minmax(self.size(), self.minima(), self.maxima())

    def to_matching(self) -> Self:
        """Return the perfect matching that comes from pulling the arcs apart.

        Drop the blocks of one point. Split each point that two arcs share into two neighbours: the
        first ends the one arc, and the second starts the other. Then number the points 1, 2, ... in
        order. The crossings, the nestings and pmaj stay the same.

        >>> SetPartition("135-246").to_matching()
        {{1, 3}, {2, 5}, {4, 7}, {6, 8}}

        It takes time O(n log n). This is M(P) in Chen, Gessel, Yan and Yang (2008).
        """
        matching = self._of(arcs.split(self._right))
        return self if matching == self else matching

    def to_text(self) -> str:
        """Return the blocks with dashes between them, which ``SetPartition`` reads back.

        From ten points on, commas separate the points, and bars the blocks. Then a single block
        stands in braces, and the empty partition is ``{}``.

        >>> SetPartition([[1, 4], [2, 7], [3, 8], [5, 6]]).to_text()
        '14-27-38-56'
        >>> SetPartition([[1, 10], range(2, 10)]).to_text()
        '1,10|2,3,4,5,6,7,8,9'
        """
        return notation.dashes(self._sorted_blocks())

    def to_sympy(self) -> Any:
        """Return a SymPy ``Partition`` of the same points.

        >>> SetPartition("13-2").to_sympy()
        Partition({2}, {1, 3})
        """
        from sympy.combinatorics import Partition

        return Partition(*map(list, self._sorted_blocks()))

    def graph(self) -> Any:
        """Return the graph on 1..n whose edges are the arcs, as a frozen ``networkx.Graph``.

        Each edge has its ``label`` from :meth:`arc_labels`. Each node has a ``type``. It is a
        singleton if it is alone in its block. Otherwise it is an opener if it is the least point of
        its block, a closer if it is the greatest, and a transient if it is neither.

        >>> G = SetPartition("1457-26-3").graph()
        >>> G.edges[1, 4], G.nodes[4]
        ({'label': 4}, {'type': 'transient'})

        It takes time O(n). This is the standard representation in Chen, Deng, Du, Stanley and Yan
        (2007).
        """
        costs.GRAPH_ITEM.times(2 * self.size()).check("the graph")
        return conversions.standard_graph(self._right, self.arc_labels())

    # Crossings and nestings

    def nestings(self) -> list[tuple[Arc, Arc]]:
        """Return the pairs of arcs that nest, the outer one first, in lexicographic order.

        The arcs (a, d) and (b, c) nest if a < b < c < d.

        >>> SetPartition("1457-26-3").nestings()
        [((2, 6), (4, 5))]

        The list can have on the order of n^2 pairs. :meth:`number_of_nestings` counts them without
        listing them.
        """
        costs.PAIR_OF_ARCS.times(self.number_of_nestings()).check("the list of nestings")
        return arcs.pairs(self._right, nested=True)

    def is_noncrossing(self) -> bool:
        """Tell whether there are no arcs (a, c) and (b, d) with a < b < c < d.

        >>> SetPartition("14-23").is_noncrossing()
        True

        It takes time O(n log n).
        """
        return self.number_of_crossings() == 0

    def is_nonnesting(self) -> bool:
        """Tell whether there are no arcs (a, d) and (b, c) with a < b < c < d.

        >>> SetPartition("14-23").is_nonnesting()
        False

        It takes time O(n log n).
        """
        return self.number_of_nestings() == 0

    def crossing_graph(self) -> Any:
        """Return the frozen ``networkx.Graph`` with the arcs as nodes and the crossings as edges.

        >>> list(SetPartition("13-24-56").crossing_graph().degree)
        [((1, 3), 1), ((2, 4), 1), ((5, 6), 0)]

        The cost grows with the number of :meth:`crossings`, which can be on the order of n^2.
        """
        costs.GRAPH_ITEM.times(self.size() + self.number_of_crossings()).check("the crossing graph")
        return conversions.crossing_graph(self._right, self.crossings())

    def max_nesting(self) -> int:
        """Return the largest number of arcs that nest pairwise.

        This is the largest k for which there are arcs (i_1, j_1), ..., (i_k, j_k) with
        i_1 < ... < i_k < j_k < ... < j_1. It is 0 if there is no arc.

        >>> SetPartition("16-24-35").max_nesting()
        2

        It takes time O(n log n). This is ne(P) in Chen, Deng, Du, Stanley and Yan (2007).
        """
        return diagrams.most_columns(self._right)

    def vacillating_tableau(self) -> list[tuple[int, ...]]:
        """Return the sequence of 2n + 1 Young diagrams that encodes the partition.

        Start from the empty tableau, and take two steps for each point v = n, ..., 1. First, if an
        arc starts at v, delete the entry v. Second, if an arc (i, v) ends at v, insert i by
        Schensted's row insertion. The result lists the shapes of these tableaux from last to first,
        each as the tuple of its row lengths. The most rows in a shape is :meth:`max_crossing`, and
        the most columns is :meth:`max_nesting`.

        >>> SetPartition("13-24").vacillating_tableau()
        [(), (), (1,), (1,), (1, 1), (1,), (1,), (), ()]

        It takes O(n k) steps of row insertion, where k is the most rows. The bijection is due to
        Chen, Deng, Du, Stanley and Yan (2007).
        """
        choices = self._rows()
        costs.POINTER.times(self.size() * max(choices, default=0)).check("the tableau")
        return list(diagrams.along(choices))

    # The major index

    def arc_labels(self) -> dict[Arc, int]:
        """Return the label of each arc: 1, 2, ... by left end, from right to left.

        >>> SetPartition("14-27-38-56").arc_labels()
        {(1, 4): 4, (2, 7): 3, (3, 8): 2, (5, 6): 1}

        It takes time O(n). These are the labels that define :meth:`pmaj` in Chen, Gessel, Yan and
        Yang (2008).
        """
        found = arcs.by_left(self._right)
        return dict(zip(found, range(len(found), 0, -1)))

    def label_sequences(self) -> dict[int, tuple[int, ...]]:
        """Return the sequence sigma(r) for each point r where an arc ends.

        Take the arcs (i, j) with i < r <= j, in the order of their right ends. Then sigma(r) lists
        their :meth:`arc_labels`. The number of descents in all these sequences is :meth:`pmaj`.

        >>> SetPartition("14-27-38-56").label_sequences()
        {4: (4, 3, 2), 6: (1, 3, 2), 7: (3, 2), 8: (2,)}

        The cost grows with the total length, which can be on the order of n^2. The sequences are
        from Section 2 of Chen, Gessel, Yan and Yang (2008).
        """
        overlaps = self.number_of_crossings() + self.number_of_nestings()
        costs.POINTER.times(overlaps).check("the label sequences")
        label = {i: k for (i, _), k in self.arc_labels().items()}
        return {
            r: tuple(label[i] for _, i in word)
            for r, word, slot in arcs.open_arcs(self._right)
            if slot < 0  # an arc ends at r
        }

    # Bijections

    def foata_trace(self) -> FoataTrace:
        """Return the run of :meth:`foata` as a sequence with a :class:`FoataStage` for each arc.

        It prints as a table, whose columns :class:`FoataStage` defines. It has the picture methods
        of a partition, without options.

        >>> SetPartition("14-26-35").foata_trace()
        arc    e_L    e_S    R0  R1   R2  result
        (1,4)  -      -      -   -    -   (1,4)
        (3,5)  (1,4)  -      -   -    4   (1,4)(3,5)
        (2,6)  (1,4)  (3,5)  -   4,5  -   (1,5)(2,6)(3,4)

        It takes time and memory O(n^2). The notation is that of Section 4 of Chen, Gessel, Yan and
        Yang (2008).
        """
        return FoataTrace(self)

    def chen_deng_du_stanley_yan(self) -> Self:
        """Apply the involution that swaps :meth:`max_crossing` and :meth:`max_nesting`.

        It transposes each diagram of the :meth:`vacillating_tableau`, and returns the partition
        that the new sequence encodes. The blocks keep their minima and maxima.

        >>> SetPartition("14-25-36").chen_deng_du_stanley_yan()
        {{1, 6}, {2, 5}, {3, 4}}

        It takes O(n k) steps of row insertion, where k is the greater of the two statistics. The
        involution is due to Chen, Deng, Du, Stanley and Yan (2007).
        """
        conjugate = diagrams.columns(self._rows())
        costs.BUMP.times(sum(conjugate[::2]) + self.size()).check("the conjugate tableau")
        return self._image(rows.decode(conjugate))

    def reverse(self) -> Self:
        """Return the mirror image, in which each point i becomes n + 1 - i.

        >>> SetPartition("12-3").reverse()
        {{1}, {2, 3}}

        It takes time O(n).
        """
        n = self.size()
        right = arcs.from_arcs(n, ((n + 1 - j, n + 1 - i) for i, j in arcs.by_left(self._right)))
        return self._image(right)

    def rotate(self, steps: SupportsIndex = 1) -> Self:
        """Return the image under the rotation that sends i to i + ``steps``, modulo n.

        >>> SetPartition("14-2-3").rotate(), SetPartition("14-2-3").rotate(-1)
        ({{1, 2}, {3}, {4}}, {{1}, {2}, {3, 4}})

        It takes time O(n).
        """
        # Rotate the growth word. The points with equal letters then form the new blocks.
        letters = growth.word(self._right)
        first = -integer(steps, "steps") % max(len(letters), 1)
        return self._image(arcs.from_colours(letters[first:] + letters[:first]))

    def kreweras_complement(self) -> Self:
        """Return the partition into the cycles of t^-1 s, where s is applied first.

        Here s is the cycle (1 2 ... n), and t is the permutation whose cycles are the blocks, each
        in increasing order. On the noncrossing partitions this map is a bijection, and to apply it
        twice is ``rotate(-1)``.

        >>> SetPartition("12-3-4").kreweras_complement()
        {{1}, {2, 3, 4}}

        It takes time O(n). For a noncrossing partition this is the complement of Kreweras (1972).
        """
        return self._image(arcs.from_colours(genus.cycles(self._right)))

    # Pictures and protocols

    def _layout(
        self,
        labels: bool = False,
        sigma: bool = False,
        crossings: bool = False,
        highlight: Any = (),
        circular: bool = False,
    ) -> "Picture":
        from .._drawing import layouts

        items, crossed = 4 * self.size(), self.number_of_crossings()
        items += flag(crossings, "crossings") * crossed
        items += flag(sigma, "sigma") * (crossed + self.number_of_nestings())
        costs.DRAWN_ITEM.times(items).check("the picture")
        layout = layouts.chord_diagram if flag(circular, "circular") else layouts.arc_diagram
        shown = layouts.Annotations(
            labels=self.arc_labels() if flag(labels, "labels") else {},
            sigma=self.label_sequences() if sigma else {},
            crossings=self.crossings() if crossings else (),
            highlight=conversions.read_highlight(highlight, self._right),
        )
        return layout(self.size(), arcs.by_left(self._right), shown)

    def _points_drawn(self) -> int:
        return self.size()

    @overload
    def __getitem__(self, index: SupportsIndex) -> frozenset[int]: ...
    @overload
    def __getitem__(self, index: slice) -> list[frozenset[int]]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Any:
        if isinstance(index, slice):
            return [frozenset(block) for block in self._sorted_blocks()[index]]
        if not -len(self) <= integer(index, "an index") < len(self):
            raise IndexError(f"the index {index} is out of range for {len(self)} blocks")
        return frozenset(self._sorted_blocks()[index])

    def __eq__(self, other: object) -> bool:
        return self._right == other._right if isinstance(other, SetPartition) else NotImplemented

    def __lt__(self, other: "SetPartition") -> bool:
        if not isinstance(other, SetPartition):
            return NotImplemented
        return self._sorted_blocks() < other._sorted_blocks()

    def __hash__(self) -> int:
        return hash(tuple(self._right))  # the hash of bytes changes from run to run

    def __repr__(self) -> str:
        return notation.braces(self._sorted_blocks())

    def _latex_(self) -> str:
        return notation.braces(self._sorted_blocks(), escape="\\")

    def __reduce__(self) -> tuple[Any, ...]:
        # A pickle is the call parent(blocks) or SetPartition(blocks), so it names nothing private.
        parent = None if self._parent is None else self.parent()._storable()
        points = [list(block) for block in self._sorted_blocks()]
        if type(self) is not SetPartition:
            return subclass_pickle(self, (points, parent), getattr(self, "__dict__", {}))
        return Public("SetPartition") if parent is None else parent, (points,)

    def __setstate__(self, state: Any) -> None:
        """Restore a pickled instance of a user's subclass. No other pickle has a state."""
        points, parent = restore_subclass(self, state)
        SetPartition.__init__(self, points)
        self._parent = parent
