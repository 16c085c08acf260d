"""Jacobi and Stieltjes continued fractions."""

from collections.abc import Sequence
from typing import Any

from .._arithmetic.expressions import Expressions
from .._support import costs
from .._support.watch import watched


def stieltjes_fraction(ring: Expressions, series: Sequence[Any]) -> list[Any]:
    """With z^2 for z, it is a Jacobi fraction without level moves."""
    return jacobi_fraction(ring, [x for term in series for x in (term, ring.zero)][:-1], "c")[1]


def jacobi_fraction(
    ring: Expressions, series: Sequence[Any], name: str = "lam"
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
        cost = costs.jacobi_levels(len(ending), len(ending[-1]), ring.height(ending[-1]))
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
            raise ValueError(
                f"the fraction breaks down at level {len(b) - 1}: {name}[{len(b) - 1}] would be 0, "
                "yet the later terms do not follow from the levels so far"
            )
        inverse = ring.inverse(above[0])
        below, ending = ending, ring.tidy([ring.times(weight, inverse) for weight in above])
    return list(map(ring.result, b)), list(map(ring.result, lam))
