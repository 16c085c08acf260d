"""Finds the linear relation with the fewest unknowns that some terms support.

An *ansatz* is a kind of relation with unknown coefficients, such as a linear recurrence. A *form*
is a tuple of orders and degrees that fixes its size. Each form gives a linear system, with a column
for each unknown and a row for each equation. A *fit* is a solution that also satisfies some *spare*
equations, which played no part in finding it. The ansatzes themselves are in ``_ansatzes.py``.

A fit of one form is also a fit of any larger form. So a bound on the number of unknowns is doubled
again and again, and the largest forms within it are *screened*: they are solved modulo a prime,
which is quick. A form with no solution there rules out all the forms below it. The forms that
remain are screened in turn and solved over the integers, the smallest first.

The file has three parts: ``pivots`` and ``kernel``, which are the linear algebra; ``Ansatz`` and
the search ``fit``; and ``sparse_combination``, a separate search that serves ``guess.statistic``.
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
    """Return the column of the leading entry of each nonzero row of a reduced echelon matrix."""
    found: list[int] = []
    for column in range(reduced.ncols()):
        if len(found) < rank and reduced[len(found), column] != 0:
            found.append(column)
    return found


def pivots(rows: Rows, prime: int) -> list[int]:
    """Return the indices of the columns that are independent of earlier ones, modulo a prime."""
    return _leading(*nmod_mat(fmpz_mat(list(map(list, rows))), prime).rref()) if rows else []


def kernel(rows: Rows, width: int) -> list[list[int]]:
    """Return a basis of the kernel of an integer matrix that has ``width`` columns.

    Each vector has coprime integer entries, and its last nonzero entry is positive.
    """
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
    """A kind of relation, together with the terms that it is to fit.

    A subclass gives the linear system of each form, and turns a solution into a relation of the
    type ``Fit``. The entries of a form count from 0.
    """

    names: Sequence[str]  # what the entries of a form are called, for verbose output
    prime: int  # the modulus of the screen; it divides no denominator of a term
    length: int  # the number of terms
    has_target = False  # whether the rows end with one more column, for a right-hand side
    most_unknowns: float = inf

    def unknowns(self, form: Form) -> int:
        """Return the number of unknown coefficients of a form."""
        raise NotImplementedError

    def equations(self, form: Form) -> int:
        """Return the number of equations that the terms give for a form."""
        raise NotImplementedError

    def rows(self, form: Form) -> Iterator[list[int]]:
        """Yield the equations of a form, as rows of integers."""
        raise NotImplementedError

    def residues(self, form: Form, count: int) -> Rows:
        """Return at least ``count`` equations modulo the prime, each a consequence of ``rows``."""
        raise NotImplementedError

    def held_back(self, form: Form, rows: Rows, spare: int) -> int:
        """Return how many of the last equations may only confirm a fit."""
        return spare

    def terms_read(self, form: Form, equations: int) -> int:
        """Return how many terms are involved in the first ``equations`` equations of a form."""
        return self.length - self.equations(form) + equations

    def preferred(self, form: Form, vectors: list[list[int]]) -> list[list[int]]:
        """Choose the solution to use from a basis of them. Return a list of one vector, or none."""
        return vectors[:1]

    def is_spoilt(self, form: Form, other: Form) -> bool:
        """Tell whether ``form`` can be skipped, given that the solutions of ``other`` failed."""
        return False

    def of_last_shift(self, form: Form) -> range:
        """Return the columns of the unknowns that belong to the highest shift, as in a(n + order).

        Without that shift, the terms would give the form more equations. The range is empty if
        there is no shift to drop.
        """
        return range(0)

    def fit(self, form: Form, vector: list[int]) -> Fit | None:
        """Return the relation whose coefficients are ``vector``, or None to reject it.

        A relation is rejected if it holds only because it avoids testing some of the terms.
        """
        raise NotImplementedError

    def shown(self, form: Form) -> Form:
        """Return the true orders and degrees of a form, one for each of ``names``."""
        return form


def fit(ansatz: Ansatz[Fit], spare: int, verbose: bool) -> Found[Fit] | None:
    """Return the fit with the fewest unknowns that holds on ``spare`` more equations, or None."""
    spoilt: list[Form] = []
    with closing(_screened(ansatz, spare, verbose, spoilt)) as forms:
        for form in forms:
            entries = ansatz.equations(form) * ansatz.unknowns(form)
            costs.ENTRY_OF_MATRIX.times(entries).check("the equations")
            rows = list(watched(ansatz.rows(form), "equations"))
            if found := _fit_of(ansatz, form, rows, spare):
                return found
            # The screen sees only some of the equations, so it may pass a form that has no solution
            # at all. Such a form says nothing about larger ones.
            if _is_solvable(ansatz, rows, len(rows[0])):
                spoilt.append(form)
    return None


def may_fit(ansatz: Ansatz[Fit], spare: int, verbose: bool) -> bool:
    """Tell whether some form has a solution modulo the prime."""
    with closing(_screened(ansatz, spare, verbose, [])) as forms:
        return next(forms, None) is not None


def _screened(
    ansatz: Ansatz[Fit], spare: int, verbose: bool, spoilt: Sequence[Form]
) -> Generator[Form, None, None]:
    """Yield the forms that have a solution modulo the prime, the fewest unknowns first.

    ``spoilt`` lists the forms whose solutions were rejected. The caller adds to it between yields.
    """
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
    """Return the forms that exceed a form by 1 in one entry."""
    return [(*form[:d], k + 1, *form[d + 1 :]) for d, k in enumerate(form)]


def _not_below(failed: Sequence[Form], forms: Sequence[Form]) -> list[Form]:
    """Return the ``forms`` that have not failed, and lie below no form that has."""
    below = set(failed)
    # The forms are in lexicographic order, so going backwards meets those above a form first.
    for form in reversed(forms):
        if not below.isdisjoint(_above(form)):
            below.add(form)
    return [form for form in forms if form not in below]


def _forms(ansatz: Ansatz[Fit], spare: int, most: float, start: Form = ()) -> Iterator[Form]:
    """Yield the forms with at most ``most`` unknowns and ``spare`` equations to spare.

    They come in lexicographic order, and all begin with the entries ``start``.
    """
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
    """Describe the largest forms that the terms can test, for verbose output.

    If a form has more than three entries, there can be hundreds of largest ones. Then only the
    maximum of each entry is given.
    """
    largest, heading = _largest(list(_forms(ansatz, spare, inf))), ""
    if largest and len(ansatz.names) > 3:
        heading = f" {max(map(ansatz.unknowns, largest))} unknowns, and each of these"
        largest = [tuple(map(max, zip(*largest)))]
    forms = map(ansatz.shown, largest)
    lines = [", ".join(f"{name} {k}" for name, k in zip(ansatz.names, form)) for form in forms]
    heading = f"With {spare} equations held back, the terms can test{heading}"
    return "\n  ".join([f"{heading} up to:", *lines]) if lines else f"{heading} nothing."


def _is_solvable(ansatz: Ansatz[Fit], rows: Rows, width: int) -> bool:
    """Tell whether a system has a nonzero solution modulo the prime, or one that meets its target.

    Columns that are independent modulo a prime are independent over the rationals too. That is why
    the screen can rule a form out.
    """
    found = pivots(rows, ansatz.prime)
    return width - 1 not in found if ansatz.has_target else len(found) < width


def _may_fit(ansatz: Ansatz[Fit], form: Form, spare: int, watch: Watch) -> bool:
    watch.advance()
    unknowns = ansatz.unknowns(form)
    return _is_solvable(
        ansatz, ansatz.residues(form, unknowns + spare), unknowns + ansatz.has_target
    )


def _fit_of(ansatz: Ansatz[Fit], form: Form, rows: Rows, spare: int) -> Found[Fit] | None:
    """Solve the equations ``rows`` of one form exactly, and return its fit or None."""
    unknowns, last = ansatz.unknowns(form), ansatz.of_last_shift(form)
    spare = ansatz.held_back(form, rows, spare)
    vectors, needed = _solutions(ansatz, rows, unknowns, spare)
    # If these rows can be solved without the last shift, that shift is idle. All it does is to
    # remove the equations on which the shorter relation fails.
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
    """Return the confirmed solutions of a system, and how many of its first rows determine them.

    The last ``spare`` equations may only confirm a solution. An equation 0 = 0 confirms nothing,
    unless ``telling_zeros`` counts it.
    """
    width, zeros = unknowns + ansatz.has_target, telling_zeros(rows, spare)
    places = [k for k, row in enumerate(rows) if any(row)]
    rows = [rows[k] for k in places]
    if len(rows) + zeros < unknowns + spare:
        return [], 0
    residues = [[x % ansatz.prime for x in row] for row in rows]
    # These are the rows that are independent of the rows before them. None may be a spare one.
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
    """Count the equations 0 = 0 that are evidence, because they show that the terms have ended.

    They must run on to the last row. Only the length by which that run exceeds every earlier run of
    zeros is counted, and only if it is at least ``spare``.
    """
    runs = [(telling, len(list(run))) for telling, run in groupby(map(any, rows))]
    gaps = [length for telling, length in runs if not telling]
    if not runs or runs[-1][0]:
        return 0
    beyond = gaps[-1] - max(gaps[:-1], default=0)
    return beyond if beyond >= spare else 0


def _is_supported(coefficients: list[int], rows: Rows, spare: int) -> bool:
    """Tell whether the nonzero coefficients occur in ``spare`` more equations than their number.

    In a sparse sequence, most equations may involve none of them, and so confirm nothing.
    """
    used = [k for k, coefficient in enumerate(coefficients) if coefficient]
    return not used or sum(any(row[k] for k in used) for row in rows) >= len(used) + spare


_PRIME = 2**62 - 57
# sparse_combination tries every set of up to this many columns, besides the first.
_MOST_SEARCHED = 4

Vector = list[int]


def sparse_combination(rows: Rows, most: int) -> list[int] | None:
    """Write the last column as an integer combination of the first column and a few others.

    Return a coefficient for each column but the last, or None. At most ``most`` columns are used,
    the first included. Small sets of columns are tried first. If none will do, the combination is
    sought in the basis that prefers the early columns.
    """
    width = len(rows[0])
    rows = [rows[k] for k in pivots(list(zip(*rows)), _PRIME)]
    basis = pivots(rows, _PRIME)
    if width - 1 in basis:
        return None
    first, *others = ([x % _PRIME for x in column] for column in zip(*rows))
    # The first column is always used, so the search works modulo that column.
    *columns, target = _beyond(first, others)
    for size in range(min(_MOST_SEARCHED + 1, most)):
        for chosen in _spanning(list(enumerate(columns, 1)), target, size):
            if found := _coefficients(rows, [0, *chosen]):
                return found
    return _coefficients(rows, basis) if len(basis) <= most else None


def _beyond(pivot: Vector, vectors: list[Vector]) -> list[Vector]:
    """Reduce vectors modulo the nonzero vector ``pivot`` and the prime, up to a common factor."""
    place = next(k for k, x in enumerate(pivot) if x)
    return [[(x * pivot[place] - y * v[place]) % _PRIME for x, y in zip(v, pivot)] for v in vectors]


def _spanning(columns: list[tuple[int, Vector]], target: Vector, size: int) -> Iterator[list[int]]:
    """Yield the indices of ``size`` independent columns whose span has the target, in every way.

    The columns come as pairs (index, vector). A set is left out if its earlier columns span the
    target without its last one.
    """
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
    """Write the last column exactly as an integer combination of the ``chosen`` ones.

    Return a coefficient for each column but the last, or None if there is no such combination.
    """
    vectors = kernel([[*[row[k] for k in chosen], -row[-1]] for row in rows], len(chosen) + 1)
    if not vectors or vectors[-1][-1] != 1:
        return None
    found = dict(zip(chosen, vectors[-1]))
    return [found.get(k, 0) for k in range(len(rows[0]) - 1)]
