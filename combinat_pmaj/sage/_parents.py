"""Sage parents that wrap the parents of the core, which is the library outside this folder.

``PmajParent`` wraps any of them, as its ``_core``. Its subclass ``PartitionsMinMax`` adds the
methods of a class P_n(S, T). ``with_pmaj``, near the end, is how a user gets a wrapped parent or
element, from one of Sage's or one of the core's.
"""

import builtins
from collections.abc import Iterator, Mapping
from functools import wraps
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.combinat import perfect_matching, set_partition
from sage.combinat.partition import Partition as IntegerPartition
from sage.misc.latex import latex
from sage.misc.prandom import randrange
from sage.misc.randstate import current_randstate
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.sets.set import Set

import combinat_pmaj as core

from .._parents.families.block_sizes import OfShape
from .._parents.list_guard import check_list, length, note_iteration
from .._routes.formulas import constant_value
from .._statistics.conditions import subset_calls
from .._support import costs
from .._support.checks import cut, quote
from .._support.limits import check
from .._support.pickling import Public
from ._convert import from_core, to_sage
from ._distribution import Distribution
from ._elements import Matching, Partition, unwrapped
from ._statistics import Statistic, for_core, with_statistics

# Sage's _test_random checks uniformity with a fixed seed, on which even a uniform sampler can fail.
# So if a family has at most this many elements, random_element draws a rank from Sage's own
# generator, which passes that test.
_FEW_ELEMENTS = 5000


class PmajParent(set_partition.SetPartitions):
    """A finite enumerated set of Sage set partitions, with every method of the core's parents.

    Counts are ``Integer`` objects, and polynomials live in ``ZZ['q']`` and its kin.
    """

    def __init__(self, parent: core.Parent, identity: int | None) -> None:
        # ``identity`` is only a part of the key by which Sage caches parents: see _parent_to_sage.
        self._core = parent
        matchings = isinstance(parent._family, core.PerfectMatchings)
        self.Element = Matching if matchings else Partition
        super().__init__(category=FiniteEnumeratedSets())

    def _wrap(self, element: core.SetPartition) -> Any:
        """Return the Sage element for an element of the core, with no check of membership."""
        blocks = [map(Integer, block) for block in element._sorted_blocks()]
        wrapped = self.element_class(self, blocks, check=False)
        wrapped._known = element
        return wrapped

    def _element_constructor_(self, x: Any, check: bool = True) -> Any:
        """Build an element. Membership is checked whatever ``check`` says: it costs no more."""
        return self._wrap(self._core(unwrapped(x)))

    def __contains__(self, x: object) -> bool:
        return unwrapped(x) in self._core

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, PmajParent) and self._core == other._core)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._core)

    def __iter__(self) -> Iterator[Any]:
        elements = iter(self._core)
        note_iteration(self._core)  # so that __len__ can refuse a list(self) that is too large
        return map(self._wrap, elements)

    def __len__(self) -> int:
        return length(self._core, costs.list_of_sage_elements)

    def __bool__(self) -> bool:
        return bool(self._core)

    def __getitem__(self, index: Any) -> Any:
        found = self._core[index]
        if isinstance(index, slice):
            self._check_list(len(found))
        return to_sage(found)

    def _check_list(self, size: int) -> None:
        """Refuse a list of ``size`` Sage elements, if it is past the limits."""
        check_list(self._core, size, costs.list_of_sage_elements)

    @wraps(core.Parent.list)
    def list(self) -> builtins.list[Any]:
        self._check_list(self._core._size_at_least())
        return builtins.list(map(self._wrap, self._core.list()))

    @wraps(core.Parent.orbits)
    def orbits(self, f: Any) -> Any:
        self._check_list(self._core._size_at_least())
        return to_sage(self._core.orbits(for_core(f)))

    avoiding = from_core(core.Parent.avoiding)
    cardinality = from_core(core.Parent.cardinality)
    cardinality_by_size = from_core(core.Parent.cardinality_by_size)
    is_empty = from_core(core.Parent.is_empty)
    fixed_by = from_core(core.Parent.fixed_by)
    up_to_symmetry = from_core(core.Parent.up_to_symmetry)
    first = from_core(core.Parent.first)
    last = from_core(core.Parent.last)
    unrank = from_core(core.Parent.unrank)

    covariance = with_statistics(core.Parent.covariance)
    distribution = with_statistics(core.Parent.distribution)
    distribution_by_size = with_statistics(core.Parent.distribution_by_size)
    explain = with_statistics(core.Parent.explain)
    mean = with_statistics(core.Parent.mean)
    moment = with_statistics(core.Parent.moment)
    moment_by_size = with_statistics(core.Parent.moment_by_size)
    sum = with_statistics(core.Parent.sum)
    sum_by_size = with_statistics(core.Parent.sum_by_size)
    svg = with_statistics(core.Parent.svg)
    tikz = with_statistics(core.Parent.tikz)
    variance = with_statistics(core.Parent.variance)

    def plot(self, ax: Any = None, *, statistics: Any = (), **options: Any) -> Any:
        """Return the gallery of the elements as a ``Graphics``.

        The options are those of :meth:`svg`, and those of Sage's ``show``.

        EXAMPLES::

            sage: with_pmaj(PerfectMatchings(4)).plot(circular=True, figsize=3)
            Graphics object consisting of 1 graphics primitive
        """
        from ._graphics import graphics

        return graphics(self._core, ax, statistics=for_core(statistics), **options)

    def rank(self, x: Any) -> Any:
        """Return the number of elements before x.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(3)).rank([[1, 3], [2]])
            2
        """
        return Integer(self._core.rank(unwrapped(x)))

    def next(self, x: Any) -> Any:
        """Return the element after x, or False after the last, as Sage's parents do.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(3)).next([[1, 3], [2]])
            {{1, 2}, {3}}
        """
        rank = self.rank(x) + 1
        return rank < self.cardinality() and self[rank]

    def unrank_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Any:
        """Return ``self[start:stop:step]``.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(3)).unrank_range(3)
            [{{1, 2}, {3}}, {{1, 2, 3}}]
        """
        return self[start:stop:step]

    def iterator_range(self, start: Any = None, stop: Any = None, step: Any = None) -> Any:
        """Iterate lazily over ``self[start:stop:step]``.

        EXAMPLES::

            sage: next(with_pmaj(SetPartitions(3)).iterator_range(4))
            {{1, 2, 3}}
        """
        return map(self.unrank, range(self.cardinality())[start:stop:step])

    def tuple(self) -> builtins.tuple[Any, ...]:
        """Return all the elements, in order.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(2)).tuple()
            ({{1}, {2}}, {{1, 2}})
        """
        return builtins.tuple(self.list())

    def random_element(self, seed: Any = None) -> Any:
        """Return an exactly uniform element. Without a seed, ``set_random_seed`` governs.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(1000)).random_element().size()
            1000
        """
        if seed is None and self._core._family._size_at_least() <= _FEW_ELEMENTS:
            self._check_nonempty()
            return self.unrank(randrange(self.cardinality()))
        if seed is None:  # in a doctest, Sage's generator is no random.Random
            seed = current_randstate().python_random().getrandbits(256)
        try:
            return self._wrap(self._core.random_element(seed))
        except core.LimitError:
            raise
        except ValueError:
            # Emptiness is tested only after a failure: the test may be past the limits where a
            # draw is not.
            self._check_nonempty()
            raise

    def _an_element_(self) -> Any:
        self._check_nonempty()
        return self.first()

    def _check_nonempty(self) -> None:
        if not self:
            raise EmptySetError(f"{self} is empty")

    def from_arcs(self, arcs: Any, n: Any) -> Any:
        """Return the element with these arcs. Unlike Sage's method, this repairs nothing.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(3)).from_arcs([(1, 3), (2, 3)], 3)
            Traceback (most recent call last):
            ...
            ValueError: the arcs (1, 3) and (2, 3) both end at 3
        """
        return self(core.SetPartition.from_arcs(arcs, n))

    def from_restricted_growth_word_blocks(self, w: Any) -> Any:
        """Return the element with this growth word, which is checked.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(3)).from_restricted_growth_word([0, 2, 1])
            Traceback (most recent call last):
            ...
            ValueError: [0, 2, 1] is not a restricted growth word: ...
        """
        return self(core.SetPartition.from_restricted_growth_word(w))

    def number_of_blocks(self) -> Any:
        """Return k, for a parent that fixes the number of blocks.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(4, 2)).number_of_blocks()
            2
        """
        k = constant_value(self._core._paths, core.Statistic("blocks"))
        if k is None:
            raise ValueError(f"{self} does not fix the number of blocks")
        return Integer(k)

    def shape(self) -> Any:
        """Return the sizes of the blocks, for a parent of one shape.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(5, [2, 3])).shape()
            [3, 2]
        """
        variant = getattr(self._core._family, "_variant", None)
        if not isinstance(variant, OfShape):
            raise ValueError(f"{self} is not given by a shape")
        return IntegerPartition(to_sage(list(variant.parts)))

    def from_word(self, w: Any) -> Any:
        """Return the element in which the points with equal letters share a block.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(4)).from_word("ABAB")
            {{1, 3}, {2, 4}}
        """
        return self(core.SetPartition.from_word(w))

    def base_set(self) -> Any:
        """Return the set 1..n.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(3)).base_set()
            {1, 2, 3}
        """
        n = self._core._n
        check("points", n, self._core)
        return Set(map(Integer, range(1, n + 1)))

    def base_set_cardinality(self) -> Any:
        """Return n, the number of points.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(3)).base_set_cardinality()
            3
        """
        return Integer(self._core._n)

    def generating_function(self, *statistics: Any, variables: Any = None, **options: Any) -> Any:
        """Return :meth:`distribution` as a polynomial over ``ZZ``.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(4)).generating_function("crossings", "pmaj")
            q*t + 14
        """
        return self.distribution(*statistics, **options).polynomial(variables)

    def cyclic_sieving_polynomial(self) -> Any:
        """Return the cyclic sieving polynomial, as the core's method does, but over ``ZZ``.

        EXAMPLES::

            sage: with_pmaj(PerfectMatchings(6)).cyclic_sieving_polynomial()
            q^5 + 3*q^4 + 2*q^3 + 3*q^2 + q + 5
        """
        coefficients = self._core.cyclic_sieving_polynomial().all_coeffs()
        return PolynomialRing(ZZ, "q")([int(c) for c in reversed(coefficients)])

    def subset(self, predicate: Any = None, /, **levels: Any) -> Any:
        """Return the Sage parent of a level set, or of the elements that satisfy a predicate.

        EXAMPLES::

            sage: with_pmaj(SetPartitions(10)).subset(nestings=0).cardinality()
            16796
        """
        if not isinstance(predicate, Mapping):
            return to_sage(self._core.subset(for_core(predicate), **levels))
        subset = self._core.subset(**levels)
        for statistic, level in predicate.items():  # one by one, since two keys may mean the same
            subset = subset.subset({for_core(statistic): level})
        return to_sage(subset)

    def difference(self, other: Any) -> Any:
        """Return the Sage parent of the elements that are not in another. It is also ``C - D``.

        The other parent may be the plugin's, the core's, or one that ``with_pmaj`` takes.

        EXAMPLES::

            sage: C = with_pmaj(SetPartitions(4))
            sage: (C - PerfectMatchings(4)).cardinality()
            12
        """
        is_parent = isinstance(other, set_partition.SetPartitions)
        return to_sage(self._core.difference(with_pmaj(other)._core if is_parent else other))

    def __sub__(self, other: Any) -> Any:
        return self.difference(other)

    def Weingarten_matrix(self, N: Any) -> Any:
        """Return the Weingarten matrix of all the perfect matchings, in the order of this parent.

        EXAMPLES::

            sage: with_pmaj(PerfectMatchings(4)).Weingarten_matrix(3)[0]
            (2/15, -1/30, -1/30)
        """
        if not isinstance(self._core, core.PerfectMatchings):
            raise ValueError(f"{self} is not a parent of all the perfect matchings of a set")
        from sage.matrix.constructor import matrix

        plain = [M._plain() for M in self.list()]
        return matrix([[N ** M.number_of_loops(other) for M in plain] for other in plain]) ** -1

    def _value_of(self, statistic: Any, element: Any) -> Any:
        """Evaluate a statistic for an element, whose module cannot import ``Statistic``."""
        return Statistic(statistic)(element)

    def minmax_classes(self) -> Iterator[Any]:
        """Yield the classes P_n(S, T) that have an element in this parent.

        EXAMPLES::

            sage: list(with_pmaj(SetPartitions(2)).minmax_classes())
            [PartitionsMinMax(2, {1, 2}, {1, 2}), PartitionsMinMax(2, {1}, {2})]
        """
        return map(with_pmaj, self._core.minmax_classes())

    def _test_rank(self, **options: Any) -> None:
        """Check rank against unrank. Sage's own check overflows on a huge parent."""
        tester = self._tester(**options)
        size = self.cardinality()
        for rank in {size * k // 10 for k in range(10)} if size else ():
            tester.assertEqual(self.rank(self.unrank(rank)), rank)

    def _repr_(self) -> str:
        family = self._core._family
        call = repr(family) if isinstance(family, core.PartitionsMinMax) else f"with_pmaj({family})"
        return cut(call + subset_calls(self._core._conditions), 200)

    def _latex_(self) -> str:
        return str(latex(repr(self)))

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return Public("with_pmaj", "combinat_pmaj.sage"), (self._core,)


class PartitionsMinMax(PmajParent):
    """The class P_n(S, T), as a Sage parent.

    EXAMPLES::

        sage: C = PartitionsMinMax(8, [1, 2, 3, 5], [4, 6, 7, 8])
        sage: C in FiniteEnumeratedSets(), C.cardinality()
        (True, 18)
        sage: C.generating_function("pmaj").factor()
        (q + 1) * (q^2 + q + 1)^2
    """

    _core: core.PartitionsMinMax

    @staticmethod
    def __classcall_private__(cls: type, n: Any, S: Any, T: Any) -> Any:
        return with_pmaj(core.PartitionsMinMax(n, S, T))

    size = from_core(core.PartitionsMinMax.size)
    minima = from_core(core.PartitionsMinMax.minima)
    maxima = from_core(core.PartitionsMinMax.maxima)
    lattice_path = from_core(core.PartitionsMinMax.lattice_path)
    upstep_heights = from_core(core.PartitionsMinMax.upstep_heights)
    degree = from_core(core.PartitionsMinMax.degree)
    from_crossing_code = from_core(core.PartitionsMinMax.from_crossing_code)
    from_pmaj_code = from_core(core.PartitionsMinMax.from_pmaj_code)

    def product_formula(self) -> Any:
        """Return the generating function of pmaj as a ``Factorization`` into q-integers.

        It is also that of the crossings, and is 0 for an empty class. This is the product in
        Theorems 1 and 2 of Chen, Gessel, Yan and Yang (2008).

        EXAMPLES::

            sage: PartitionsMinMax(6, [1, 2], [5, 6]).product_formula()
            (q + 1)^3
        """
        from sage.structure.factorization import Factorization

        ring = PolynomialRing(ZZ, "q")
        if not self:
            return ring.zero()
        factors = self._core._factors()
        costs.POINTER.times(sum(factors)).check(f"the product for {self}")
        return Factorization([(ring([1] * h), k) for h, k in factors.items()], unit=ring.one())

    def _latex_(self) -> str:
        S, T = (", ".join(map(str, points)) for points in (self.minima(), self.maxima()))
        return rf"P_{{{self.size()}}}(\{{{S}\}}, \{{{T}\}})"


@to_sage.register
def _parent_to_sage(parent: core.Parent) -> Any:
    """Return the Sage parent that wraps a parent of the core.

    Sage caches parents, so equal ones get the same wrapper. But a user's function may read a global
    that has changed. So a parent that holds a function is cached by its identity too, and shares
    nothing with its equals.
    """
    cls = PartitionsMinMax if isinstance(parent, core.PartitionsMinMax) else PmajParent
    return cls.__classcall__(cls, parent, id(parent) if parent._holds_functions() else None)


@to_sage.register
def _element_to_sage(element: core.SetPartition) -> Any:
    return to_sage(element.parent())._wrap(element)


def with_pmaj(x: Any) -> Any:
    """Return a parent or an element, Sage's or the core's, as a Sage object with pmaj added.

    The core is ``combinat_pmaj`` without Sage. The result has the core's other methods too.

    Sage's parents may be ``SetPartitions(n)``, ``SetPartitions(n, k)``, ``SetPartitions(n, shape)``
    and ``PerfectMatchings(n)``. Their ground set, and that of an element, must be 1..n.

    EXAMPLES::

        sage: with_pmaj(SetPartitions(24)).cardinality()
        445958869294805289
        sage: with_pmaj(PerfectMatching([(1, 4), (2, 6), (3, 5)])).foata()
        [(1, 5), (2, 6), (3, 4)]
    """
    if isinstance(x, PmajParent | Partition | Matching | Distribution):
        return x
    if isinstance(x, core.Distribution | core.SetPartition | core.Parent):
        return to_sage(x)
    if isinstance(x, set_partition.SetPartition):
        element = core.SetPartition(x)
        family = family_of(x.parent())
        return with_pmaj(family(element) if family is not None and element in family else element)
    if (family := family_of(x)) is not None:
        return with_pmaj(family)
    raise TypeError(
        "with_pmaj takes SetPartitions(n), with k blocks or of a shape, or PerfectMatchings(n), on "
        f"1..n; a set partition; or a parent of combinat_pmaj, not {quote(x)}"
    )


def family_of(parent: Any) -> core.Parent | None:
    """Return the core's version of one of Sage's own parents on 1..n, or None if it has none."""
    if not isinstance(parent, set_partition.SetPartitions_set):
        return None
    n = len(parent._set)
    if parent._set != set(range(1, n + 1)):
        return None
    if isinstance(parent, set_partition.SetPartitions_setparts):
        return core.SetPartitions(n, parent.shape())
    if isinstance(parent, perfect_matching.PerfectMatchings):
        return core.PerfectMatchings(n)
    if isinstance(parent, set_partition.SetPartitions_setn):
        return core.SetPartitions(n, parent.number_of_blocks())
    return core.SetPartitions(n)
