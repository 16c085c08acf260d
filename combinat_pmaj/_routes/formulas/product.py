"""The product formula for one of crossings, nestings and pmaj, on a class.

It is Theorems 1 and 2 of Chen, Gessel, Yan and Yang (2008). For nestings, see Kasraoui and Zeng
(2006).
"""

from itertools import accumulate, chain
from operator import sub

from ..._support import costs
from ..._support.checks import number
from ..._support.watch import watched
from ..._walk.problem.paths import OnePath
from ..question import Counts, Plan, Question


def by_product_formula(question: Question, budget: float) -> Plan[Counts] | None:
    """Multiply out the q-integers [h], one for each opening that reaches a height h."""
    paths = question.paths
    if not isinstance(paths, OnePath) or question.conditions or len(question.asked) != 1:
        return None
    if question.names()[0] not in ("pmaj", "crossings", "nestings"):
        return None
    heights = sorted([h for h in paths.upsteps() if h > 1])
    cost = costs.q_product(heights)
    cost.check(question.subject)

    def describe() -> str:
        return (
            f"By the product formula, which holds for {question.asked[0].name} on a class. It "
            f"has {number(len(heights))} factors, and the degree "
            f"{number(sum(heights) - len(heights))}."
        )

    def run() -> list[Counts]:
        return [{(k,): count for k, count in enumerate(q_product(heights))}]

    return Plan(cost, run, describe)


def q_product(heights: list[int]) -> list[int]:
    """Return the coefficients of the product of the q-integers [h].

    Each factor is (1 - q^h) / (1 - q): a difference and a running sum. The product is a
    palindrome at every stage, so only its first half is computed.
    """
    half, length = [1], 1
    for h in watched(heights, "factors"):
        half += [
            half[length - 1 - k] if k < length else 0 for k in range(len(half), (length + h) // 2)
        ]
        half = list(accumulate(map(sub, half, chain([0] * h, half))))
        length += h - 1
    return half + half[: length // 2][::-1]
