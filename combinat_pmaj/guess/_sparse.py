"""Writes the last column of a matrix as an integer combination of the first and of few others."""

from collections.abc import Iterator

from ._linear import Rows, kernel, pivots

_PRIME = 2**62 - 57
_MOST_SEARCHED = 4  # columns; a sum of more is found only as one that prefers the early columns

Vector = list[int]


def sparse_combination(rows: Rows, most: int) -> list[int] | None:
    """Return the coefficients, of which at most ``most`` are unknowns, or None."""
    width = len(rows[0])
    rows = [rows[k] for k in pivots(list(zip(*rows)), _PRIME)]
    basis = pivots(rows, _PRIME)
    if width - 1 in basis:
        return None
    first, *others = ([x % _PRIME for x in column] for column in zip(*rows))
    *columns, target = _beyond(first, others)
    for size in range(min(_MOST_SEARCHED + 1, most)):
        for chosen in _spanning(list(enumerate(columns, 1)), target, size):
            if found := _coefficients(rows, [0, *chosen]):
                return found
    return _coefficients(rows, basis) if len(basis) <= most else None


def _beyond(pivot: Vector, vectors: list[Vector]) -> list[Vector]:
    """Return what is left of some vectors, modulo one that is not 0."""
    place = next(k for k, x in enumerate(pivot) if x)
    return [[(x * pivot[place] - y * v[place]) % _PRIME for x, y in zip(v, pivot)] for v in vectors]


def _spanning(columns: list[tuple[int, Vector]], target: Vector, size: int) -> Iterator[list[int]]:
    """Yield each set of so many independent columns that spans the target, and no fewer do."""
    if size == 0 or not any(target):
        yield from [[]] if size == 0 and not any(target) else []
        return
    for k, (index, column) in enumerate(columns):
        if any(column):
            later = columns[k + 1 :] if size > 1 else []
            *rest, left = _beyond(column, [*[vector for _, vector in later], target])
            for chosen in _spanning(list(zip([i for i, _ in later], rest)), left, size - 1):
                yield [index, *chosen]


def _coefficients(rows: Rows, chosen: list[int]) -> list[int] | None:
    """Solve exactly, and return a coefficient for each column but the last, if all are integers."""
    vectors = kernel([[*[row[k] for k in chosen], -row[-1]] for row in rows], len(chosen) + 1)
    if not vectors or vectors[-1][-1] != 1:
        return None
    found = dict(zip(chosen, vectors[-1]))
    return [found.get(k, 0) for k in range(len(rows[0]) - 1)]
