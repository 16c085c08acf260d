"""The routes that are closed formulas. Each fits a few named statistics on one kind of parent.

``constant_value`` finds the statistics on which all the elements agree, and which so cost nothing.
Three formulas follow: the product formula on a class, that of Touchard and Riordan on the perfect
matchings, and a recurrence for the classes that are permutations.
"""

from itertools import accumulate, chain
from math import comb, factorial
from operator import sub
from typing import Any

from gmpy2 import mpz

from .._recursions.problem import allowed_by
from .._statistics.statistic import Statistic
from .._statistics.terms import ScanTerm, SizeTerm, Term
from .._support import costs
from .._support.checks import number
from .._support.costs import Cost
from .._support.fraction import Fraction
from .._support.watch import watched
from .._walk.problem import OnePath, Paths
from .._walk.semirings import Packing
from .._walk.vertex import with_only
from .question import Counts, Plan, Question


def by_one_value(question: Question, budget: float) -> Plan[Counts] | None:
    """Count the family, if no statistic and no condition is left after simplifying."""
    if question.asked or question.conditions:
        return None
    return Plan(
        Cost(),
        lambda: [{(): question.family._cardinality}],
        lambda: f"By the formula for its size, since all of {question.subject} has one value.",
    )


def empty_product(question: Question, budget: float) -> Plan[Fraction | None] | None:
    """Give 1 for the moment of no statistic, unless the parent is empty."""
    if question.asked:
        return None
    return Plan(Cost(), lambda: [Fraction(1) if question.subject else None])


def constant_value(paths: Paths | None, statistic: Statistic) -> int | None:
    """Return the value of a statistic, if every partition on the paths is known to have it.

    With no paths, the partition may be any.
    """
    total = statistic._constant
    for term, coefficient in statistic._terms.items():
        if paths is None:
            return None
        value = _on_class(paths, term) if isinstance(paths, OnePath) else _on_family(paths, term)
        if value is None:
            return None
        total += coefficient * value
    return total


def _on_family(paths: Paths, term: Term) -> int | None:
    """Return the value of a term on a family, if its sizes, blocks or shape decide it."""
    is_known = isinstance(term, SizeTerm) or term.known_as in ("singletons", "arcs", "blocks")
    if not is_known or (allowed := allowed_by(paths)) is None:
        return None
    n, sizes, blocks, shape = allowed
    blocks = n // sizes[0] if len(sizes) == 1 else blocks
    if isinstance(term, SizeTerm):
        return None if shape is None else term.combine.total(map(term.amount, shape))
    if term.known_as == "singletons":
        return shape.count(1) if shape else None if 1 in sizes else 0
    if term.known_as == "arcs":
        return None if blocks is None else n - blocks
    return blocks


def _on_class(path: OnePath, term: Term) -> int | None:
    """Return the value of a term on a class, if its rule reads only the path.

    Such a rule sees the same vertices in every element of the class.
    """
    if not isinstance(term, ScanTerm):
        return None
    amounts = with_only(path.columns, lambda known: [a for _, a in term.steps(known, path.n)])
    return None if amounts is None else term.combine.total(amounts)


def by_product_formula(question: Question, budget: float) -> Plan[Counts] | None:
    """Count a class by one of crossings, nestings and pmaj, as a product of q-integers.

    There is a factor [h] for each opening that reaches a height h. This is Theorems 1 and 2 of
    Chen, Gessel, Yan and Yang (2008). For nestings, see Kasraoui and Zeng (2006).
    """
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


def by_touchard_riordan(question: Question, budget: float) -> Plan[Counts] | None:
    """Count all the perfect matchings by one of crossings, nestings and pmaj.

    The formula is that of Touchard (1952) and Riordan (1975). For m arcs, (1 - q)^m times the
    generating function is the sum over k = 0..m of
    (-1)^k (C(2m, m - k) - C(2m, m - k - 1)) q^(k(k + 1)/2).
    """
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
    """Divide the sum of Touchard and Riordan by 1 - q, m times. Each division is a running sum."""
    terms = [0] * (comb(m, 2) + 1)  # the later ones do not affect these
    for k in range(max(m, 1)):
        ballots = comb(2 * m, m - k) - (comb(2 * m, m - k - 1) if k < m else 0)
        terms[comb(k + 1, 2)] = (-1) ** k * ballots
    for _ in watched(range(m), "sums"):
        terms = list(accumulate(terms))
    return {(k,): count for k, count in enumerate(terms)}


def by_last_letter(question: Question, budget: float) -> Plan[Counts] | None:
    """Count by pmaj with crossings or nestings, on a class whose arcs all open before one closes.

    Such a class is the permutations of its m arcs. Its crossings are their inversions, and pmaj is
    maj, the two statistics of MacMahon (1913). Only the rank of the last letter matters to the
    next. A letter of rank r, from 0, after k others adds k - r inversions. It adds k to maj if the
    last rank was at least r.
    """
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
