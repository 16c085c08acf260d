"""The formula of Touchard (1952) and Riordan (1975), for a statistic on all perfect matchings.

It is one of crossings, nestings and pmaj.
For m arcs, (1 - q)^m times the generating function is the sum over k = 0..m of
(-1)^k (C(2m, m - k) - C(2m, m - k - 1)) q^(k(k + 1)/2).
"""

from itertools import accumulate
from math import comb

from ..._blocks.problem import allowed_by
from ..._support import costs
from ..._support.checks import number
from ..._support.watch import watched
from ..question import Counts, Plan, Question


def by_touchard_riordan(question: Question, budget: float) -> Plan[Counts] | None:
    """Divide that sum by 1 - q, which is a running sum, m times."""
    allowed = allowed_by(question.paths)
    if allowed is None or [*allowed.sizes[:2]] not in ([], [2]) or question.conditions:
        return None
    if question.names() not in (["pmaj"], ["crossings"], ["nestings"]):
        return None
    m = allowed.n // 2
    cost = costs.touchard_riordan(m)
    cost.check(question.subject)

    def describe() -> str:
        return (
            f"By the Touchard-Riordan formula, which holds for {question.asked[0].name} on "
            f"perfect matchings. It takes {number(m)} running sums of "
            f"{number(comb(m, 2) + 1)} terms."
        )

    return Plan(cost, lambda: [_counts(m)], describe)


def _counts(m: int) -> Counts:
    terms = [0] * (comb(m, 2) + 1)  # the later ones do not affect these
    for k in range(max(m, 1)):
        ballots = comb(2 * m, m - k) - (comb(2 * m, m - k - 1) if k < m else 0)
        terms[comb(k + 1, 2)] = (-1) ** k * ballots
    for _ in watched(range(m), "sums"):
        terms = list(accumulate(terms))
    return {(k,): count for k, count in enumerate(terms)}
