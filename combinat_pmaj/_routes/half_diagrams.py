"""The crossings of the perfect matchings that a half turn or a reflection fixes.

Such a matching of 2m points is settled by its first m points. Some of those are matched among
themselves, and the h others are *free*: an involution of [h] joins them to the other half.

A crossing within a half, or of an arc with the chord from a free point, has an image in the other
half, and so weighs q². Two chords between the halves cross under a reflection if they are an
inversion of the involution, and under the half turn if they are none.
"""

from math import comb

from flint import fmpz_poly

from .._recursions.problem import allowed_by
from .._statistics.statistic import name_in_catalogue
from .._support import costs
from .._support.watch import watched
from .._walk.problem import top_of
from .question import Counts, Plan, Question


def by_half_diagrams(question: Question, budget: float) -> Plan[Counts] | None:
    """Count the fixed matchings by crossings, or at some level of crossings."""
    allowed = allowed_by(question.paths)
    symmetries = [c.symmetry() for c in question.conditions if c.level is None]
    levels = [(s, level) for s, level in question.conditions if level is not None]
    names = {*question.names(), *[name_in_catalogue(s) for s, _ in levels]}
    if allowed is None or [*allowed.sizes[:2]] != [2] or names != {"crossings"}:
        return None
    if len(symmetries) != 1 or (symmetry := symmetries[0]) is None:
        return None
    m, (rotation, is_mirror) = allowed.n // 2, symmetry
    if not is_mirror and rotation % (2 * m) != m:
        return None
    terms = min([comb(m, 2), *[max(top_of(level), 0) for _, level in levels]]) + 1
    # There are m² / 4 products of polynomials, and most are far shorter than the answer.
    cost = costs.powers(m * m // 80 + 1, terms * costs.count_bits(m) // 4, 8 * m)
    cost.check(question.subject)

    def run() -> list[Counts]:
        counts = _crossings(m, is_mirror, is_mirror and rotation % 2 == 1, terms).coeffs()
        kept = {k: int(c) for k, c in enumerate(counts) if c and all(k in x for _, x in levels)}
        if not question.asked:
            return [{(): sum(kept.values())} if kept else {}]
        return [{(k,) * len(question.asked): count for k, count in kept.items()}]

    return Plan(cost, run, lambda: "By a formula for the crossings, from half of the diagram.")


def _crossings(m: int, is_mirror: bool, has_axis: bool, terms: int) -> fmpz_poly:
    """Return the first terms of the generating function, for m chords.

    If the mirror goes through two points, they are joined by a chord along its axis. That chord
    crosses just the h chords between the halves.
    """
    q, zero, one = fmpz_poly([0, 1]), fmpz_poly(), fmpz_poly([1])
    brackets = [fmpz_poly([1, 0] * h) for h in range(m + 2)]  # 1 + q² + ... + q^(2h - 2)
    # The next point is free, or else it closes an arc to one of h + 1 free points. That arc then
    # crosses the chords from the later ones.
    halves = [one]
    for _ in watched(range(m - has_axis), "points"):
        closed = [x.mul_low(b, terms) if x else zero for x, b in zip(halves[1:], brackets[1:])]
        halves = [a + b for a, b in zip([zero, *halves], [*closed, zero, zero])]
    # The last letter of an involution is fixed, or else it is swapped with one of h - 1 others.
    joins = [one, one]
    for h in range(2, len(halves)):
        alone, swapped = joins[-1], joins[-2].mul_low(brackets[h - 1], terms)
        joins.append(alone + q * swapped if is_mirror else q ** (h - 1) * alone + swapped)
        joins[-1] = joins[-1].truncate(terms)
    parts = (x.mul_low(joins[h] * q ** (h * has_axis), terms) for h, x in enumerate(halves))
    return sum(parts, zero)
