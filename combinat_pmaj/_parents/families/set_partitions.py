"""``SetPartitions``, whose arguments name one of three kinds of family."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Any, SupportsIndex

from ..._support.checks import is_collection, natural, quote
from .any_sizes import AnySizes
from .block_sizes import OfShape, OfSizes
from .family import Family


def _of_variant(*names: str) -> list[Any]:
    """Return attributes that stand for those of the same names in ``_variant``."""
    return [property(attrgetter(f"_variant.{name}")) for name in names]


class SetPartitions(Family):
    """The partitions of {1, ..., n}: all of them, those with k blocks, or those of one shape.

    A shape is the list of the block sizes, in any order, and is given in place of k.
    ``block_sizes`` is a set or range in which the size of every block must lie. The minima and
    maxima of the blocks do not determine their sizes. So a bijection such as
    :meth:`~SetPartition.foata` can lead out of a family with a shape or with ``block_sizes``. The
    order of such a family may change between releases.

    >>> SetPartitions(4).cardinality(), SetPartitions(4, 2).cardinality()
    (15, 7)
    >>> SetPartitions(7, [3, 2, 2]).cardinality()
    105
    >>> SetPartitions(4, block_sizes=range(2, 5)).list()
    [{{1, 2}, {3, 4}}, {{1, 3}, {2, 4}}, {{1, 4}, {2, 3}}, {{1, 2, 3, 4}}]

    No element is made until you ask for it. By the default :doc:`/limits`, ``SetPartitions(n)`` is
    counted up to n = 410,391, and ranked up to n = 2,235. It is sampled with no count.
    """

    def __init__(
        self,
        n: SupportsIndex,
        k: SupportsIndex | Iterable[SupportsIndex] | None = None,
        *,
        block_sizes: Iterable[SupportsIndex] | None = None,
    ) -> None:
        super().__init__(n)
        self._variant = _variant_of(self._n, k, block_sizes)

    # Each kind is a subclass of Family. This class stands in front of them, in place of returning
    # one, because its own subclasses choose their arguments only in their __init__.

    _cardinality, _size_at_least = _of_variant("_cardinality", "_size_at_least")
    _paths, _flaw, _classes = _of_variant("_paths", "_flaw", "_classes")
    _listing, _first, _sample = _of_variant("_listing", "_first", "_sample")

    def is_empty(self) -> bool:
        return self._variant.is_empty()

    def _arguments(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return self._variant._arguments()

    def _at_size(self, n: int) -> Family:
        if isinstance(self._variant, OfShape):
            raise TypeError(f"{self} has no other sizes, since its shape fixes n; use block_sizes")
        return super()._at_size(n)

    def _with_any_blocks(self) -> Family:
        return SetPartitions(self._n, **self._variant._arguments()[1])

    def _with_sizes(self, allows: Callable[[int], bool]) -> Family | None:
        variant = self._variant
        if not isinstance(variant, AnySizes | OfSizes):
            return None
        sizes = variant.sizes if isinstance(variant, OfSizes) else range(1, self._n + 1)
        largest = self._n + 1 - (variant.k or 1)
        return SetPartitions(
            self._n, variant.k, block_sizes=[s for s in sizes if s <= largest and allows(s)]
        )

    def _cardinality_by_size(self) -> list[int]:
        self._at_size(0)  # a shape refuses
        return self._variant._cardinality_by_size()


def _variant_of(n: int, k: Any, block_sizes: Any) -> Family:
    if is_collection(k):
        if block_sizes is not None:
            raise ValueError(
                f"give the shape {quote(k)} or block_sizes={quote(block_sizes)}, but not both"
            )
        return OfShape(n, k)
    k = None if k is None else natural(k, "k")
    return AnySizes(n, k) if block_sizes is None else OfSizes(n, k, block_sizes)
