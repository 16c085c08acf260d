"""The result of a conjecture that fails."""

from typing import Any, NamedTuple

from .._support.pickling import Public


class Counterexample(NamedTuple):
    """Where a conjecture fails, and in ``reason`` how.

    For an equidistribution, ``left`` and ``right`` are the two distributions on ``parent``.
    For a bijection f, they are left(P) and right(f(P)) at the ``element`` P. If f(P) is
    outside the parent, ``right`` is None. If f misses the ``element``, ``left`` is None.
    For a pair of parents, ``parent`` is that pair.

    >>> found = find_counterexample("crossings", "pmaj", SetPartitions(6), via=lambda P: P)
    >>> found.element, found.left, found.right, found.reason
    ({{1, 5}, {2, 6}, {3, 4}}, 1, 2, 'the values differ')
    """

    parent: Any
    left: Any
    right: Any
    element: Any = None
    reason: str = "the distributions differ"

    def __reduce__(self) -> tuple[Any, ...]:
        return Public("Counterexample"), tuple(self)
