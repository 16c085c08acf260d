"""A sparse matrix times a vector, over any semiring. Every sweep of a walk is this one loop."""

from array import array
from collections.abc import Callable
from typing import Any

from .interrupt import checkpoint


def product(
    size: int,
    rows: "array[int]",
    columns: "array[int]",
    kinds: "array[int]",
    entries: Any,
    plus: Callable[[Any, Any], Any],
    vector: list[Any],
) -> list[Any]:
    """Return the product of a sparse matrix with ``size`` rows and a vector.

    In the vector and in the result, None stands for zero. ``plus`` adds two values.

    The k-th entry of the matrix stands in the row ``rows[k]`` and the column ``columns[k]``. It is
    ``entries[kinds[k]]``: a function that multiplies a value by that entry, or None if the entry is
    one. The vector is used up, so that each of its values is freed as soon as it has served.
    """
    last_use = array("i", [0]) * len(vector)
    for k in range(len(columns)):
        last_use[columns[k]] = k
    result: list[Any] = [None] * size
    for k in range(len(columns)):
        if k & 0xF == 0xF:
            checkpoint()
        term = vector[columns[k]]
        if term is None:
            continue
        if last_use[columns[k]] == k:
            vector[columns[k]] = None
        times = entries[kinds[k]]
        if times is not None:
            term = times(term)
        total = result[rows[k]]
        result[rows[k]] = term if total is None else plus(total, term)
    return result


def greater(a: Any, b: Any) -> Any:
    """Return ``max(a, b)``, at a fraction of its cost."""
    return a if a > b else b


def lesser(a: Any, b: Any) -> Any:
    """Return ``min(a, b)``."""
    return a if a < b else b
