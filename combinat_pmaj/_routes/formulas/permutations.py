"""Inversions and the major index together, on a class whose arcs all open before one closes.

Such a class is the permutations of its m arcs: crossings are inversions, and pmaj is maj. Only
the rank of the last letter matters to the next. A letter of rank r, from 0, after k others adds
k - r inversions, and adds k to maj if the last rank was at least r. The two statistics are those of
MacMahon (1913).
"""

from math import comb, factorial
from typing import Any

from gmpy2 import mpz

from ..._support import costs
from ..._support.checks import number
from ..._support.watch import watched
from ..._walk.problem.paths import OnePath
from ..._walk.sums.packing import Packing
from ..question import Counts, Plan, Question


def by_last_letter(question: Question, budget: float) -> Plan[Counts] | None:
    """It fits pmaj with crossings, with nestings, or with both."""
    paths = question.paths
    if not isinstance(paths, OnePath) or question.conditions:
        return None
    m = paths.tallest
    if sum(paths.profile[2::2]) - sum(paths.profile[1::2]) != m:  # the number of arcs
        return None
    names = question.names()
    if not {"pmaj"} < set(names) <= {"pmaj", "crossings", "nestings"}:
        return None
    cost = costs.inversions_and_maj(m)
    cost.check(question.subject)

    def run() -> list[Counts]:
        terms = _joint_terms(m)
        inversions, maj = zip(*terms)
        nestings = [comb(m, 2) - k for k in inversions]
        columns: dict[Any, Any] = {"crossings": inversions, "pmaj": maj, "nestings": nestings}
        return [dict(zip(zip(*[columns[name] for name in names]), terms.values()))]

    def describe() -> str:
        return (
            "By the recurrence on the last letter, since the class is the permutations of "
            f"{number(m)} arcs. It has {number(comb(m + 1, 2))} polynomials."
        )

    return Plan(cost, run, describe)


def _joint_terms(m: int) -> dict[tuple[int, ...], int]:
    """Return the number of permutations of m letters with each (inv, maj)."""
    packing = Packing(factorial(m), [comb(m, 2) + 1] * 2)
    (inversion, maj), by_last_rank = packing.strides, [mpz(1)]
    for k in watched(range(1, m), "letters"):
        total = sum(by_last_rank) << k * maj  # before the rank 0, every last letter descends
        by_last_rank.append(mpz(0))
        for r, ending_in_r in enumerate(by_last_rank):
            by_last_rank[r] = total << (k - r) * inversion
            total += ending_in_r - (ending_in_r << k * maj)
    return packing.terms(sum(by_last_rank))
