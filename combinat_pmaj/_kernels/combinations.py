"""Combinations by their ranks, in colexicographic order."""

from bisect import bisect_right
from collections.abc import Sequence
from math import comb


def falling_combination(rank: int, count: int, bound: int) -> Sequence[int]:
    """Return the combination of ``count`` numbers below ``bound`` that has this rank.

    It is the falling sequence c_count > ... > c_1 >= 0 whose binomials C(c_i, i) add up to the
    rank.
    """
    places = []
    for i in range(count, 0, -1):
        # Take the greatest c below the last one for which C(c, i) is at most the rank.
        bound = bisect_right(range(bound), rank, i, key=lambda c: comb(c, i)) - 1  # noqa: B023
        rank -= comb(bound, i)
        places.append(bound)
    return places
