"""Linear algebra modulo a prime, to rule fits out, and over the integers, to find them.

The search for the linear relation with the fewest unknowns that some terms support.

A *form* is a tuple of orders and degrees. A fit of one form is also one of any larger form. So a
bound on the unknowns is doubled, and only the largest forms within it are tried modulo a prime.
Under those that may fit, the smallest are then solved exactly.

Writes the last column of a matrix as an integer combination of the first and of few others.
"""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from itertools import groupby
from math import gcd, inf
from operator import mul
from typing import Any, Generic, NamedTuple, TypeVar

from flint import fmpz_mat, nmod_mat

from .._support import costs
from .._support.watch import Watch, watched

Rows = Sequence[Sequence[int]]


def _leading(reduced: Any, rank: int) -> list[int]:
    found: list[int] = []
    for column in range(reduced.ncols()):
        if len(found) < rank and reduced[len(found), column] != 0:
            found.append(column)
    return found


def pivots(rows: Rows, prime: int) -> list[int]:
    """Return the columns that are independent of those before them, modulo a prime."""
    return _leading(*nmod_mat(fmpz_mat(list(map(list, rows))), prime).rref()) if rows else []


def kernel(rows: Rows, width: int) -> list[list[int]]:
    """Return a basis of coprime integer vectors. The last nonzero entry of each is positive."""
    basis, nullity = fmpz_mat(len(rows), width, [x for row in rows for x in row]).nullspace()
    vectors = [list(map(int, column)) for column in basis.transpose().tolist()[:nullity]]
    divisors = [gcd(*v) * (1 if next(filter(None, v[::-1])) > 0 else -1) for v in vectors]
    return [[x // divisor for x in vector] for vector, divisor in zip(vectors, divisors)]


Form = tuple[int, ...]
Fit = TypeVar("Fit")


class Found(NamedTuple, Generic[Fit]):
    """A fit, and how many of the first terms were needed to find it."""

    relation: Fit
    needed: int


class Ansatz(Generic[Fit]):
    """A kind of relation, and the terms that it is to fit. Each form is a linear system."""

    names: Sequence[str]  # of the entries of a form
    prime: int  # that divides no denominator
    length: int  # the number of terms
    has_target = False  # a last column, whose coefficient is not unknown
    most_unknowns: float = inf

    def unknowns(self, form: Form) -> int:
        raise NotImplementedError

    def equations(self, form: Form) -> int:
        raise NotImplementedError

    def rows(self, form: Form) -> Iterator[list[int]]:
        """Yield the equations, with integer entries."""
        raise NotImplementedError

    def residues(self, form: Form, count: int) -> Rows:
        """Return so many equations that follow from those, modulo the prime."""
        raise NotImplementedError

    def held_back(self, form: Form, rows: Rows, spare: int) -> int:
        """Return how many of the last equations may only confirm a fit."""
        return spare

    def terms_read(self, form: Form, equations: int) -> int:
        """Return how many terms stand in the first so many equations."""
        return self.length - self.equations(form) + equations

    def preferred(self, form: Form, vectors: list[list[int]]) -> list[list[int]]:
        """Return the one to offer of a basis of the solutions, or none."""
        return vectors[:1]

    def is_spoilt(self, form: Form, other: Form) -> bool:
        """Tell whether a form need not be tried, once the solutions of another were rejected."""
        return False

    def of_last_shift(self, form: Form) -> range:
        """Return the unknowns without which the form would have more equations."""
        return range(0)

    def fit(self, form: Form, vector: list[int]) -> Fit | None:
        """Return the relation with these coefficients, or None if it only hides a failure."""
        raise NotImplementedError

    def shown(self, form: Form) -> Form:
        """Return the values of ``names``."""
        return form


def fit(ansatz: Ansatz[Fit], spare: int, verbose: bool) -> Found[Fit] | None:
    """Return the fit with the fewest unknowns that holds on ``spare`` more equations."""
    spoilt: list[Form] = []
    with closing(_screened(ansatz, spare, verbose, spoilt)) as forms:
        for form in forms:
            entries = ansatz.equations(form) * ansatz.unknowns(form)
            costs.ENTRY_OF_MATRIX.times(entries).check("the equations")
            rows = list(watched(ansatz.rows(form), "equations"))
            if found := _fit_of(ansatz, form, rows, spare):
                return found
            if _is_solvable(ansatz, rows, len(rows[0])):  # else the screen let it slip
                spoilt.append(form)
    return None


def may_fit(ansatz: Ansatz[Fit], spare: int, verbose: bool) -> bool:
    """Tell whether some form has a solution modulo the prime."""
    with closing(_screened(ansatz, spare, verbose, [])) as forms:
        return next(forms, None) is not None


def _screened(
    ansatz: Ansatz[Fit], spare: int, verbose: bool, spoilt: Sequence[Form]
) -> Generator[Form, None, None]:
    """Yield the forms that may fit, by their number of unknowns."""
    if verbose:
        print(_report(ansatz, spare))
    tried, most = 0, 8
    with Watch("forms") as watch:
        while forms := [f for f in _forms(ansatz, spare, most) if ansatz.unknowns(f) > tried]:
            largest = _largest(forms)
            size = max(map(ansatz.unknowns, largest))
            watch.spend(costs.eliminations(len(largest), size), "the search for a fit")
            failed = [form for form in largest if not _may_fit(ansatz, form, spare, watch)]
            for form in sorted(_not_below(failed, forms), key=ansatz.unknowns):
                is_open = not any(ansatz.is_spoilt(form, other) for other in spoilt)
                if is_open and _may_fit(ansatz, form, spare, watch):
                    yield form
            tried, most = most, 2 * most


def _above(form: Form) -> list[Form]:
    return [(*form[:d], k + 1, *form[d + 1 :]) for d, k in enumerate(form)]


def _not_below(failed: Sequence[Form], forms: Sequence[Form]) -> list[Form]:
    """The forms are in lexicographic order, so those above one come after it."""
    below = set(failed)
    for form in reversed(forms):
        if not below.isdisjoint(_above(form)):
            below.add(form)
    return [form for form in forms if form not in below]


def _forms(ansatz: Ansatz[Fit], spare: int, most: float, start: Form = ()) -> Iterator[Form]:
    """Yield the forms that leave the spare equations, in lexicographic order."""
    rest = (0,) * (len(ansatz.names) - len(start) - 1)
    entry = 0
    while ansatz.unknowns(form := (*start, entry, *rest)) <= min(
        most, ansatz.most_unknowns, ansatz.equations(form) - spare
    ):
        yield from _forms(ansatz, spare, most, (*start, entry)) if rest else [form]
        entry += 1


def _largest(forms: Sequence[Form]) -> list[Form]:
    present = set(forms)
    return [form for form in forms if present.isdisjoint(_above(form))]


def _report(ansatz: Ansatz[Fit], spare: int) -> str:
    """Of forms with many entries there are hundreds. Then it gives the most of each entry."""
    largest, heading = _largest(list(_forms(ansatz, spare, inf))), ""
    if largest and len(ansatz.names) > 3:
        heading = f" {max(map(ansatz.unknowns, largest))} unknowns, and each of these"
        largest = [tuple(map(max, zip(*largest)))]
    forms = map(ansatz.shown, largest)
    lines = [", ".join(f"{name} {k}" for name, k in zip(ansatz.names, form)) for form in forms]
    heading = f"With {spare} equations held back, the terms can test{heading}"
    return "\n  ".join([f"{heading} up to:", *lines]) if lines else f"{heading} nothing."


def _is_solvable(ansatz: Ansatz[Fit], rows: Rows, width: int) -> bool:
    """Columns that are independent modulo a prime are independent."""
    found = pivots(rows, ansatz.prime)
    return width - 1 not in found if ansatz.has_target else len(found) < width


def _may_fit(ansatz: Ansatz[Fit], form: Form, spare: int, watch: Watch) -> bool:
    watch.advance()
    unknowns = ansatz.unknowns(form)
    return _is_solvable(
        ansatz, ansatz.residues(form, unknowns + spare), unknowns + ansatz.has_target
    )


def _fit_of(ansatz: Ansatz[Fit], form: Form, rows: Rows, spare: int) -> Found[Fit] | None:
    """A last shift that can be spared only hides the terms on which the fit without it fails."""
    unknowns, last = ansatz.unknowns(form), ansatz.of_last_shift(form)
    spare = ansatz.held_back(form, rows, spare)
    vectors, needed = _solutions(ansatz, rows, unknowns, spare)
    if vectors and last:
        fewer = [[*row[: last.start], *row[last.stop :]] for row in rows]
        if _solutions(ansatz, fewer, unknowns - len(last), spare)[0]:
            return None
    for vector in ansatz.preferred(form, vectors):
        if (relation := ansatz.fit(form, vector)) is not None:
            return Found(relation, ansatz.terms_read(form, needed))
    return None


def _solutions(
    ansatz: Ansatz[Fit], rows: Rows, unknowns: int, spare: int
) -> tuple[list[list[int]], int]:
    """Return the solutions, and how many first equations settle them. The last may only confirm."""
    width, zeros = unknowns + ansatz.has_target, telling_zeros(rows, spare)
    places = [k for k, row in enumerate(rows) if any(row)]
    rows = [rows[k] for k in places]
    if len(rows) + zeros < unknowns + spare:
        return [], 0
    residues = [[x % ansatz.prime for x in row] for row in rows]
    settling = pivots(list(zip(*residues)), ansatz.prime)
    if settling and settling[-1] >= len(rows) + zeros - spare:
        return [], 0
    if not _is_solvable(ansatz, [residues[k] for k in settling], width):
        return [], 0
    vectors = [
        vector
        for vector in kernel([rows[k] for k in settling], width)
        if (vector[-1] or not ansatz.has_target)
        and _is_supported(vector[:unknowns], rows, spare - zeros)
        and not any(sum(map(mul, row, vector)) for row in rows)
    ]
    return vectors, places[settling[-1]] + 1 if settling else 0


def telling_zeros(rows: Rows, spare: int) -> int:
    """Count the equations 0 = 0 that are evidence: those that show that the terms have ended.

    They must run on to the end, and for longer than any earlier gap.
    """
    runs = [(telling, len(list(run))) for telling, run in groupby(map(any, rows))]
    gaps = [length for telling, length in runs if not telling]
    if not runs or runs[-1][0]:
        return 0
    beyond = gaps[-1] - max(gaps[:-1], default=0)
    return beyond if beyond >= spare else 0


def _is_supported(coefficients: list[int], rows: Rows, spare: int) -> bool:
    """In a sparse sequence, most equations may miss the coefficients that a solution uses."""
    used = [k for k, coefficient in enumerate(coefficients) if coefficient]
    return not used or sum(any(row[k] for k in used) for row in rows) >= len(used) + spare


_PRIME = 2**62 - 57
_MOST_SEARCHED = 4  # columns; a sum of more is found only as one that prefers the early columns

Vector = list[int]


def sparse_combination(rows: Rows, most: int) -> list[int] | None:
    """Return the coefficients, of which at most ``most`` are unknowns, or None."""
    width = len(rows[0])
    rows = [rows[k] for k in pivots(list(zip(*rows)), _PRIME)]
    basis = pivots(rows, _PRIME)
    if width - 1 in basis:
        return None
    first, *others = ([x % _PRIME for x in column] for column in zip(*rows))
    *columns, target = _beyond(first, others)
    for size in range(min(_MOST_SEARCHED + 1, most)):
        for chosen in _spanning(list(enumerate(columns, 1)), target, size):
            if found := _coefficients(rows, [0, *chosen]):
                return found
    return _coefficients(rows, basis) if len(basis) <= most else None


def _beyond(pivot: Vector, vectors: list[Vector]) -> list[Vector]:
    """Return what is left of some vectors, modulo one that is not 0."""
    place = next(k for k, x in enumerate(pivot) if x)
    return [[(x * pivot[place] - y * v[place]) % _PRIME for x, y in zip(v, pivot)] for v in vectors]


def _spanning(columns: list[tuple[int, Vector]], target: Vector, size: int) -> Iterator[list[int]]:
    """Yield each set of so many independent columns that spans the target, and no fewer do."""
    if size == 0 or not any(target):
        yield from [[]] if size == 0 and not any(target) else []
        return
    for k, (index, column) in enumerate(columns):
        if any(column):
            later = columns[k + 1 :] if size > 1 else []
            *rest, left = _beyond(column, [*[vector for _, vector in later], target])
            for chosen in _spanning(list(zip([i for i, _ in later], rest)), left, size - 1):
                yield [index, *chosen]


def _coefficients(rows: Rows, chosen: list[int]) -> list[int] | None:
    """Solve exactly, and return a coefficient for each column but the last, if all are integers."""
    vectors = kernel([[*[row[k] for k in chosen], -row[-1]] for row in rows], len(chosen) + 1)
    if not vectors or vectors[-1][-1] != 1:
        return None
    found = dict(zip(chosen, vectors[-1]))
    return [found.get(k, 0) for k in range(len(rows[0]) - 1)]
