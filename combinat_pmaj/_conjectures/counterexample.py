"""The result of a conjecture that fails."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from .._support.checks import quote
from .._support.pickling import Public

_DIFFER = "the distributions differ"


class _Fields(NamedTuple):
    parent: Any
    left: Any
    right: Any
    element: Any = None
    reason: str = _DIFFER


class Counterexample(_Fields):
    """Where a conjecture fails, and in ``reason`` how.

    For an equidistribution, ``left`` and ``right`` are the two distributions on ``parent``, and
    ``reason`` names a value at which they differ.
    For a bijection f, they are left(P) and right(f(P)) at the ``element`` P. If f(P) is
    outside the parent, ``right`` is None. If f misses the ``element``, ``left`` is None.
    For a pair of parents, ``parent`` is that pair.

    >>> found = find_counterexample("crossings", "pmaj", SetPartitions(6), via=lambda P: P)
    >>> found.element, found.left, found.right, found.reason
    ({{1, 5}, {2, 6}, {3, 4}}, 1, 2, 'the values differ')
    """

    __slots__ = ()

    def __new__(
        cls, parent: Any, left: Any, right: Any, element: Any = None, reason: str = _DIFFER
    ) -> Self:
        if reason == _DIFFER and isinstance(left, Mapping) and isinstance(right, Mapping):
            for value in (v for v in (*left, *right) if left.get(v) != right.get(v)):
                counts = quote(int(left.get(value, 0))), quote(int(right.get(value, 0)))
                reason += f": the value {quote(value)} has the counts {' and '.join(counts)}"
                break
        return super().__new__(cls, parent, left, right, element, reason)

    def __reduce__(self) -> tuple[Any, ...]:
        return Public("Counterexample"), tuple(self)
