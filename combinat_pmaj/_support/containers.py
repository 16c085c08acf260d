"""Turns the collections that users pass into checked lists, never past the limit on points.

In each function, ``what`` names the argument for the message of an error.
"""

import sys
from collections.abc import Sized
from itertools import islice
from typing import Any

from .checks import check_ordered, integer, is_collection, is_from, number, quote
from .limits import check, limits


def members(values: Any, what: str) -> list[Any]:
    """Return the members of a collection as a list. Refuse one past the limit on points."""
    if type(values) in (list, tuple):
        size, result = len(values), list(values)
    elif type(values) is dict and not values:  # {} is how the empty set is written
        return []
    elif not is_collection(values):
        raise TypeError(f"{what} must be a list or another iterable, not {quote(values)}")
    else:
        if _is_infinite(values):
            raise ValueError(f"{what} must be finite, not {quote(values)}")
        if isinstance(values, range) and values:
            check("points", (values[-1] - values[0]) // values.step + 1, what)
        elif isinstance(values, Sized) and not hasattr(values, "cardinality"):
            check("points", len(values), what)
        # The collection may be endless. One member past the limit is enough to refuse it.
        result = list(islice(values, min(limits.points, sys.maxsize - 1) + 1))
        size = len(result)
    if size > limits.points:
        check("points", size, what, at_least=True)
    return result


def _is_infinite(values: Any) -> bool:
    """Recognize Sage's infinite sets, which are slow to list up to the limit."""
    return is_from("sage", values, "Parent") and "Infinite" in values.category().axioms()


def integers(values: Any, what: str) -> list[int]:
    """Return a sequence of integers as a list. Refuse a set, since the order matters."""
    check_ordered(values, what)
    return [
        v if type(v) is int else integer(v, f"an entry of {what}") for v in members(values, what)
    ]


def point_set(values: Any, n: int, what: str) -> tuple[int, ...]:
    """Return some points of 1..n as a sorted tuple. Refuse any other point, or a repeat."""
    points = sorted(integer(v, f"a point of {what}") for v in members(values, what))
    for point in points[:1] + points[-1:]:
        if not 1 <= point <= n:
            raise ValueError(f"the point {number(point)} of {what} is outside 1..{number(n)}")
    for point, following in zip(points, points[1:]):
        if point == following:
            raise ValueError(f"the point {number(point)} is repeated in {what}")
    return tuple(points)
