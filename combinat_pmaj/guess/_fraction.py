"""Jacobi and Stieltjes continued fractions."""

from collections.abc import Sequence
from itertools import islice, zip_longest
from operator import length_hint
from typing import Any

from .._support import costs
from .._support.watch import watched


class NoFraction(ValueError):
    """The series has none."""


def stieltjes_fraction(ring: Any, series: Sequence[Any]) -> list[Any]:
    """With z^2 for z, it is a Jacobi fraction without level moves."""
    return jacobi_fraction(ring, [x for term in series for x in (term, ring.zero)][:-1], "c")[1]


def jacobi_fraction(
    ring: Any, series: Sequence[Any], name: str = "lam"
) -> tuple[list[Any], list[Any]]:
    """Expand a series that starts with 1, by Stieltjes' table of Motzkin paths.

    At the level k, ``ending[m]`` weighs the paths of k + m moves that end at the height k, if
    only their level and down moves have weights. Such a path comes from below, from the same
    height, or from above, and that gives the next level.
    """
    ending, below = list(series), [ring.zero] * len(series)
    b: list[Any] = []
    lam: list[Any] = []
    for _ in watched(range(len(ending) // 2), "levels"):
        last = ending[-1]
        cost = costs.jacobi_levels(len(ending), length_hint(last), ring.height(last))
        cost.check("the continued fraction", at_least=True)
        b += ring.tidy([ending[1] + below[1] * -1])
        others = (below[m] + ring.times(b[-1], ending[m - 1]) for m in range(2, len(ending)))
        above = ring.tidy([x + other * -1 for x, other in zip(ending[2:], others)])
        if not above:
            break
        lam.append(above[0])
        if not any(above):
            break
        if not above[0]:
            raise NoFraction(
                f"the fraction breaks down at level {len(b) - 1}: {name}[{len(b) - 1}] would be 0, "
                "yet the later terms do not follow from the levels so far"
            )
        inverse = ring.inverse(above[0])
        below, ending = ending, ring.tidy([ring.times(weight, inverse) for weight in above])
    return b, lam


def motzkin_series(ring: Any, b: Sequence[Any], lam: Sequence[Any], count: int) -> list[Any]:
    """Return the first terms of a Jacobi fraction, as sums over Motzkin paths (Flajolet, 1980)."""
    found, ending = [], [ring.one]  # the weights of the paths so far, by their last height
    for left in watched(range(count - 2, -2, -1), "terms"):
        found.append(ending[0])
        up = [ring.zero, *ending]
        level, down = map(ring.times, b, ending), map(ring.times, lam, ending[1:])
        moves = islice(zip_longest(up, level, down, fillvalue=ring.zero), left + 1)
        ending = ring.tidy(list(map(ring.sum, moves)))
    return found
