"""The class P_n(S, T)."""

import random
import weakref
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from math import prod
from typing import Any, SupportsIndex, cast

from ..._elements.partition import SetPartition
from ..._elements.path import LatticePath
from ..._kernels import gains, slots
from ..._kernels.arcs import ArcTable
from ..._support import costs
from ..._support.checks import natural, number, quote
from ..._support.containers import integers, point_set
from ..._walk.problem import OnePath
from ..listings import CodeListing, choices_for
from .family import Family
from .set_partitions import SetPartitions

_SHORT_PRODUCT = 1000  # points; on more, the factors are multiplied in a balanced tree


class PartitionsMinMax(Family):
    """The partitions of {1, ..., n} whose blocks have the minima S and the maxima T.

    Such a set is called a class. Its elements are listed in the lexicographic order of their
    :meth:`~SetPartition.crossing_code`. It is empty unless its :meth:`lattice_path` is a Motzkin
    path, and then its size is the product of the :meth:`upstep_heights`.

    >>> C = PartitionsMinMax(4, {1, 2}, {3, 4})
    >>> C.list()
    [{{1, 4}, {2, 3}}, {{1, 3}, {2, 4}}]

    A class is counted, ranked and sampled without listing it, and 10^5 points are within reach.
    This is P_n(S, T) in Chen, Gessel, Yan and Yang (2008).
    """

    def __init__(
        self, n: SupportsIndex, S: Iterable[SupportsIndex], T: Iterable[SupportsIndex]
    ) -> None:
        super().__init__(n)
        self._S, self._T = point_set(S, self._n, "S"), point_set(T, self._n, "T")

    @classmethod
    def _of(cls, right: ArcTable) -> "PartitionsMinMax":
        """Return the class of a table, with nothing to check."""
        found, profile = cls.__new__(cls), slots.profile(right)
        S, T = slots.flat_halves(profile, 0), slots.flat_halves(profile, 1)
        vars(found).update(_n=len(right) - 1, _S=S, _T=T, _empty=False, _paths=OnePath(profile))
        return found

    def _around(self) -> Family:
        S, T = set(self._S), set(self._T)
        largest = 2 + self._n - len(S | T)  # each other point is inside a block
        return SetPartitions(self._n, len(S), block_sizes=range(1 if S & T else 2, largest + 1))

    def size(self) -> int:
        """Return n, the number of points.

        >>> PartitionsMinMax(6, {1, 2}, {5, 6}).size()
        6
        """
        return self._n

    def minima(self) -> list[int]:
        """Return S, sorted.

        >>> PartitionsMinMax(6, {1, 2}, {5, 6}).minima()
        [1, 2]
        """
        return list(self._S)

    def maxima(self) -> list[int]:
        """Return T, sorted.

        >>> PartitionsMinMax(6, {1, 2}, {5, 6}).maxima()
        [5, 6]
        """
        return list(self._T)

    def lattice_path(self) -> LatticePath:
        """Return the path L(S, T) that the elements share: see :meth:`LatticePath.from_minmax`.

        >>> PartitionsMinMax(3, {1}, {3}).lattice_path()
        LatticePath([0, 1, -1, 1, -1, 0])
        """
        return LatticePath.from_minmax(self._n, self._S, self._T)

    def upstep_heights(self) -> dict[int, int]:
        """Return h(i) for each point i that is not in T, and so starts an arc.

        Here h(i) is the number of points of T after i, less the number of points of S after i. In
        each element of the class, it is the number of arcs (a, b) with a <= i < b.

        >>> PartitionsMinMax(6, {1, 2}, {5, 6}).upstep_heights()
        {1: 1, 2: 2, 3: 2, 4: 2}

        It takes time O(n). This is h(i) in Theorem 1 of Chen, Gessel, Yan and Yang (2008).
        """
        return dict(self._upsteps)

    def degree(self) -> int:
        """Return the most crossings that an element has, which is also the greatest pmaj.

        It is the sum of h(i) - 1 over the :meth:`upstep_heights` h(i). An empty class raises
        ``ValueError``.

        >>> PartitionsMinMax(6, {1, 2}, {5, 6}).degree()
        3

        It takes time O(n). This is K in Section 2 of Chen, Gessel, Yan and Yang (2008).
        """
        if self.is_empty():
            raise self._has_no("degree")
        return sum(self._upsteps.values()) - len(self._upsteps)

    def product_formula(self) -> Any:
        """Return the generating function of the crossings, and of pmaj, as a SymPy product.

        It has a factor 1 + q + ... + q^(h - 1) for each h among the :meth:`upstep_heights`, and is
        not expanded. An empty class gives 0.

        >>> PartitionsMinMax(8, {1, 2, 3, 5}, {4, 6, 7, 8}).product_formula()
        (q + 1)*(q**2 + q + 1)**2

        The cost grows with n and with the sum of the distinct heights. The formula is Theorems 1
        and 2 of Chen, Gessel, Yan and Yang (2008).
        """
        from sympy import Add, Integer, Mul, Symbol

        if self.is_empty():
            return Integer(0)
        factors = self._factors()
        costs.SYMBOLIC_TERM.times(sum(factors)).check(f"the product for {self}")
        powers = [Symbol("q") ** k for k in range(max(factors, default=0))]
        return Mul(*(Add(*powers[:h]) ** times for h, times in factors.items()))

    def from_crossing_code(self, code: Iterable[int]) -> SetPartition:
        """Return the element with this :meth:`~SetPartition.crossing_code`.

        A code has an entry in 0..h - 1 for each h among the :meth:`upstep_heights`, in order. Each
        such list is the code of exactly one element.

        >>> PartitionsMinMax(6, {1, 2}, {5, 6}).from_crossing_code([0, 1, 1, 1])
        {{1, 3, 5}, {2, 4, 6}}

        It takes time O(n log n). This is the bijection in the proof of Theorem 1 of Chen, Gessel,
        Yan and Yang (2008).
        """
        return SetPartition._of(slots.decode(choices_for(self._paths, self._checked(code))), self)

    def from_pmaj_code(self, code: Iterable[int]) -> SetPartition:
        """Return the element with this :meth:`~SetPartition.pmaj_code`.

        A code has an entry in 0..h - 1 for each h among the :meth:`upstep_heights`, in order. Each
        such list is the code of exactly one element.

        >>> PartitionsMinMax(6, {1, 2, 3}, {4, 5, 6}).from_pmaj_code([0, 1, 0])
        {{1, 4}, {2, 6}, {3, 5}}

        The cost grows with n times the greatest h. The bijection comes from the proof of Theorem 2
        of Chen, Gessel, Yan and Yang (2008).
        """
        return SetPartition._of(gains.decode(choices_for(self._paths, self._checked(code))), self)

    def is_empty(self) -> bool:
        return self._empty

    @cached_property
    def _empty(self) -> bool:
        return not self.lattice_path().is_motzkin()

    @cached_property
    def _upsteps(self) -> dict[int, int]:
        heights = self.lattice_path().heights()
        ends = set(self._T)
        return {i: heights[2 * i] - heights[-1] for i in range(1, self._n + 1) if i not in ends}

    @cached_property
    def _paths(self) -> OnePath:
        return OnePath(self.lattice_path().heights())

    def _factors(self) -> Counter[int]:
        """Count the q-integers [h] with h > 1 in the product formula, by rising h."""
        return Counter(sorted(h for h in self._upsteps.values() if h > 1))

    def _checked(self, code: Iterable[int]) -> list[int]:
        if self.is_empty():
            raise self._has_no("element with a code")
        entries = integers(code, "the code")
        if len(entries) != len(self._upsteps):
            raise ValueError(f"the code {quote(entries)} must have {len(self._upsteps)} entries")
        for entry, (i, h) in zip(entries, self._upsteps.items()):
            if not 0 <= entry < h:
                raise ValueError(
                    f"the entry {number(entry)}, for the arc from {i}, is outside 0..{h - 1}"
                )
        return entries

    @cached_property
    def _cardinality(self) -> int:
        if self.is_empty():
            return 0
        if self._n <= _SHORT_PRODUCT:
            return prod(self._paths.upsteps())
        from gmpy2 import mpz

        factors = [mpz(h) ** times for h, times in self._factors().items()]
        while len(factors) > 2:
            factors = [prod(factors[k : k + 2]) for k in range(0, len(factors), 2)]
        return int(prod(factors))

    def _order(self) -> CodeListing:
        return CodeListing(cast(Family, weakref.proxy(self)), self._paths)

    def _first(self) -> ArcTable:
        return slots.decode(choices_for(self._paths, [0] * len(self._upsteps)))

    def _doublings(self) -> int:
        return self._factors().total()

    def _sample(self, generator: random.Random) -> ArcTable:
        code = map(generator.randrange, self._upsteps.values())
        return slots.decode(choices_for(self._paths, code))

    def _at_size(self, n: int) -> Family:
        raise TypeError(f"{self} is a class, so it has no other sizes")

    def _arguments(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self._n, self._S, self._T), {}

    def _flaw(self, element: SetPartition) -> str | None:
        S, T = element.minima(), element.maxima()
        if (tuple(S), tuple(T)) == (self._S, self._T):
            return None
        return f"it has the minima {quote(S)} and the maxima {quote(T)}"

    def _describe(self) -> str:
        S, T = ("{" + ", ".join(map(number, s)) + "}" for s in (self._S, self._T))
        return f"PartitionsMinMax({number(self._n)}, {S}, {T})"


class Classes(Iterator[PartitionsMinMax]):
    """Iterates over the classes size by size, and can leave out the rest of a size."""

    def __init__(self, up_to: int) -> None:
        self._sizes = iter(range(up_to + 1))
        self._rest: Iterator[PartitionsMinMax] = iter(())

    def __next__(self) -> PartitionsMinMax:
        while (found := next(self._rest, None)) is None:
            self._rest = SetPartitions(next(self._sizes)).minmax_classes()
        return found

    def rest_of_size(self) -> Iterator[PartitionsMinMax]:
        """Iterate on, over the classes that have the size of the last."""
        return self._rest

    def skip_size(self) -> None:
        """Leave out the other classes of the size of the last."""
        self._rest = iter(())


def minmax_classes(up_to: SupportsIndex) -> Iterator[PartitionsMinMax]:
    """Yield every nonempty class with 0 <= n <= ``up_to``, smallest n first.

    A class is a :class:`PartitionsMinMax`: the partitions of {1, ..., n} with given block minima
    and maxima.

    >>> [C.size() for C in minmax_classes(up_to=3)]
    [0, 1, 2, 2, 3, 3, 3, 3, 3]

    The number of classes on n points is the n-th Catalan number. They are made one at a time.
    """
    return Classes(natural(up_to, "up_to"))
