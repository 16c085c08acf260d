"""Linear algebra modulo a prime, to rule fits out, and over the integers, to find them."""

from collections.abc import Sequence
from math import gcd
from typing import Any

from flint import fmpz_mat, nmod_mat

Rows = Sequence[Sequence[int]]


def _leading(reduced: Any, rank: int) -> list[int]:
    found: list[int] = []
    for column in range(reduced.ncols()):
        if len(found) < rank and reduced[len(found), column] != 0:
            found.append(column)
    return found


def pivots(rows: Rows, prime: int) -> list[int]:
    """Return the columns that are independent of those before them, modulo a prime."""
    return _leading(*nmod_mat(fmpz_mat(list(map(list, rows))), prime).rref()) if rows else []


def kernel(rows: Rows, width: int) -> list[list[int]]:
    """Return a basis of coprime integer vectors. The last nonzero entry of each is positive."""
    basis, nullity = fmpz_mat(len(rows), width, [x for row in rows for x in row]).nullspace()
    vectors = [list(map(int, column)) for column in basis.transpose().tolist()[:nullity]]
    divisors = [gcd(*v) * (1 if next(filter(None, v[::-1])) > 0 else -1) for v in vectors]
    return [[x // divisor for x in vector] for vector, divisor in zip(vectors, divisors)]
