"""The exact algebra behind ``guess``."""

from collections.abc import Iterator, Mapping, Sequence
from math import gcd, lcm
from typing import Any, NamedTuple

from sympy import QQ, ZZ, Poly, Rational, Symbol, construct_domain
from sympy.polys.matrices import DomainMatrix

from .._support import costs

SPARE = 5  # equations beyond the number of unknowns
_PRIME = 2**61 - 1


class Ansatz(NamedTuple):
    """The sum of p_j(n) ``columns[j][n]`` is ``target[n]``, or else 0, for n below ``length``."""

    columns: Mapping[int, Sequence[Any]]
    length: int
    target: Sequence[Any] | None = None

    def unknowns(self, degree: int) -> int:
        """Count the coefficients of polynomials of this degree."""
        return len(self.columns) * (degree + 1)

    def top_degree(self, most_unknowns: int) -> int:
        """Return the greatest degree that leaves the spare equations, or a negative number."""
        return min(self.length - SPARE, most_unknowns) // len(self.columns) - 1

    def rows(self, degree: int, count: int) -> Iterator[list[int]]:
        """Yield the first equations, with integer entries. That of the target comes last."""
        for n in range(count):
            entries = [column[n] for column in self.columns.values()]
            entries += [] if self.target is None else [-self.target[n]]
            scale = lcm(*[entry.denominator for entry in entries])
            whole = [int(entry.numerator) * (scale // entry.denominator) for entry in entries]
            width = len(self.columns)
            yield [x * n**k for x in whole[:width] for k in range(degree + 1)] + whole[width:]


def fit(ansatzes: Sequence[Ansatz]) -> dict[int, Poly] | None:
    """Return the polynomials of the ansatz and degree that fit with the fewest unknowns."""
    longest = max([ansatz.length for ansatz in ansatzes], default=0)
    tried, most = 0, 8
    while tried < longest - SPARE:  # small fits first, since the cost grows as a cube
        within = [(a, a.top_degree(most)) for a in ansatzes if a.top_degree(most) >= 0]
        costs.eliminations(len(within), min(most, longest)).check("the search for a fit")
        shapes = [
            (ansatz, degree)
            for ansatz, top in within
            if ansatz.unknowns(top) > tried and _may_fit(ansatz, top)
            for degree in range(top + 1)
            if ansatz.unknowns(degree) > tried
        ]
        for ansatz, degree in sorted(shapes, key=lambda shape: shape[0].unknowns(shape[1])):
            found = _solution(ansatz, degree) if _may_fit(ansatz, degree) else None
            if found is not None and not _can_spare_last_shift(ansatz, degree):
                return found
        tried, most = most, 2 * most
    return None


def _can_spare_last_shift(ansatz: Ansatz, degree: int) -> bool:
    """Then that shift only hides the last terms, on which the fit without it has failed."""
    fewer = dict(list(ansatz.columns.items())[:-1])
    return max(ansatz.columns) > 0 and _solution(ansatz._replace(columns=fewer), degree) is not None


def _may_fit(ansatz: Ansatz, degree: int) -> bool:
    """Rule most fits out quickly: columns that are independent modulo a prime are independent."""
    count = ansatz.unknowns(degree) + SPARE
    rows = [[x % _PRIME for x in row] for row in ansatz.rows(degree, count)]
    while rows[0]:
        index = next((k for k, row in enumerate(rows) if row[0]), None)
        if index is None:
            return True
        first, *rest = rows.pop(index)
        inverse = pow(first, -1, _PRIME)
        pivot = [x * inverse % _PRIME for x in rest]
        rows = [[(x - head * y) % _PRIME for x, y in zip(tail, pivot)] for head, *tail in rows]
    return False


def _solution(ansatz: Ansatz, degree: int) -> dict[int, Poly] | None:
    """Solve without the last equations, and then test those, so that they are predictions."""
    rows = list(ansatz.rows(degree, ansatz.length))
    rows = [row for row in rows if any(row)] or rows  # 0 = 0 is no evidence, unless it is all
    if len(rows) < ansatz.unknowns(degree) + SPARE:
        return None
    shape = len(rows) - SPARE, len(rows[0])
    matrix = DomainMatrix([list(map(ZZ, row)) for row in rows[:-SPARE]], shape, ZZ)
    kernel = [
        [Rational(int(x.numerator), int(x.denominator)) for x in vector]
        for vector in matrix.convert_to(QQ).nullspace().to_list()
    ]
    if any(sum(x * y for x, y in zip(row, vector)) for row in rows[-SPARE:] for vector in kernel):
        return None
    if ansatz.target is None:
        vectors = [_primitive(vector) for vector in kernel]
    else:
        vectors = [[x / vector[-1] for x in vector] for vector in kernel if vector[-1]]
    if not vectors or not _is_supported(vectors[0][: ansatz.unknowns(degree)], rows):
        return None
    n, size = Symbol("n"), degree + 1
    return {
        j: Poly(vectors[0][k * size : (k + 1) * size][::-1], n, domain=QQ)
        for k, j in enumerate(ansatz.columns)
    }


def _is_supported(coefficients: list[Any], rows: list[list[int]]) -> bool:
    """In a sparse sequence, most equations may miss the coefficients that a solution uses."""
    used = [k for k, coefficient in enumerate(coefficients) if coefficient]
    telling = sum(any(row[k] for k in used) for row in rows)
    return telling >= len(used) + SPARE or not any(map(any, rows)) or not used


def _primitive(vector: list[Any]) -> list[Any]:
    scale = Rational(lcm(*[x.q for x in vector]), gcd(*[x.p for x in vector]))
    return [scale * x for x in vector]


def jacobi_fraction(series: Sequence[Any]) -> tuple[list[Any], list[Any]]:
    """Expand a series that starts with 1, by Stieltjes' table of Motzkin paths.

    At the level k, ``ending[m]`` weighs the paths of k + m steps that end at the height k, if
    only their level and down steps have weights. Such a path comes from below, from the same
    height, or from above, and that gives the next level.
    """
    field, ending = construct_domain(list(series), field=True)
    below = [field.zero] * len(ending)
    b: list[Any] = []
    lam: list[Any] = []
    while len(ending) > 1:
        b.append(ending[1] - below[1])
        above = [ending[m] - below[m] - b[-1] * ending[m - 1] for m in range(2, len(ending))]
        if not above:
            break
        lam.append(above[0])
        if not any(above):
            break
        if not above[0]:
            raise ValueError(
                f"the fraction breaks down at level {len(b) - 1}: lam[{len(b) - 1}] would be 0, "
                "yet the later terms do not follow from the levels so far"
            )
        below, ending = ending, [weight / above[0] for weight in above]
    return list(map(field.to_sympy, b)), list(map(field.to_sympy, lam))
