"""Converts a permutation pi to the perfect matching M_pi, and back."""

from typing import Any

from .._kernels import arcs
from .._support.checks import is_from, number, quote
from .._support.containers import integers, point_set
from .partition import SetPartition


def permutation_to_matching(pi: Any) -> SetPartition:
    """Return the matching of 1..2m with the arcs (m + 1 - pi(i), m + i), for i = 1, ..., m.

    Its number of crossings is the number of inversions of the permutation pi, and its pmaj is the
    major index of pi. ``pi`` lists pi(1), ..., pi(m), or is a string of digits, or a Sage or SymPy
    permutation. A SymPy permutation counts from 0, so 1 is added to each of its values.

    >>> permutation_to_matching([3, 2, 1])
    {{1, 4}, {2, 5}, {3, 6}}

    This is M_pi in Section 2 of Chen, Gessel, Yan and Yang (2008).
    """
    if isinstance(pi, str):
        if not (pi.isascii() and pi.isdigit()):
            raise ValueError(f"{quote(pi)} is not one digit to a value; pass a list instead")
        pi = map(int, pi)
    values = integers(pi, "the permutation")
    if is_from("sympy", pi, "Permutation"):
        values = [value + 1 for value in values]
    if 0 in values:
        raise ValueError(f"{quote(values)} has the entry 0; a permutation counts from 1, so add 1")
    m = len(point_set(values, len(values), "the permutation"))
    pairs = ((m + 1 - value, m + i) for i, value in enumerate(values, 1))
    return SetPartition._of(arcs.from_arcs(2 * m, pairs))


def matching_to_permutation(M: Any) -> list[int]:
    """Return [pi(1), ..., pi(m)], where :func:`permutation_to_matching` sends pi to M.

    Each block of M must join a point of 1..m to a point of m + 1..2m.

    >>> matching_to_permutation("14-26-35")
    [3, 1, 2]
    """
    matching = SetPartition(M)
    m = matching.size() // 2
    values = [0] * m
    for block in matching._sorted_blocks():
        if len(block) != 2 or not block[0] <= m < block[1]:
            raise ValueError(
                f"{quote(matching)} is not the matching of a permutation: the block "
                f"{quote(set(block))} does not join one point of 1..{number(m)} to one later point"
            )
        values[block[1] - m - 1] = m + 1 - block[0]
    return values
