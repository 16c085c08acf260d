"""Finds the statistics on which all the elements of a family agree. They need no route."""

from collections.abc import Sequence
from operator import sub
from typing import Any

from .._statistics.statistic import NAMED, Statistic
from .._statistics.terms import ScanTerm, Term
from .._walk.automata import BlockCount
from .._walk.paths import CLOSER, OPENER, OnePath, Paths
from .._walk.vertex import MissingField


def constant_value(paths: Paths, statistic: Statistic) -> int | None:
    """Return the value of a statistic, if every partition on the paths is known to have it."""
    total = statistic._constant
    for term, coefficient in statistic._terms.items():
        value = _on_class(paths, term) if isinstance(paths, OnePath) else _on_family(paths, term)
        if value is None:
            return None
        total += coefficient * value
    return total


def _on_family(paths: Paths, term: Term) -> int | None:
    matchings = paths.allowed == {OPENER, CLOSER}
    if term in NAMED["blocks"]._terms:
        counted = (c.k for c in paths.conditions if isinstance(c, BlockCount))
        return paths.n // 2 if matchings else next(counted, None)
    return 0 if matchings and term in NAMED["singletons"]._terms else None


def _on_class(path: OnePath, term: Term) -> int | None:
    """A rule that reads only the path sees the same vertices in every element of a class."""
    if not isinstance(term, ScanTerm):
        return None
    columns = _ColumnsOfPath(path.profile)
    try:
        value = term.combined(term.amounts_along(columns, path.n))
    except Exception:
        if not columns.missed:
            raise
    return None if columns.missed else value


class _ColumnsOfPath(dict[str, Sequence[Any]]):
    """The fields that a path decides. ``missed`` tells whether any other was read."""

    def __init__(self, profile: Sequence[int]) -> None:
        self._profile, self.missed = profile, False

    def __missing__(self, field: str) -> Sequence[Any]:
        profile = self._profile
        if field == "point":
            self[field] = range(len(profile) // 2 + 1)
        elif field == "height":
            self[field] = [0, *profile[1::2]]
        elif field == "closes":
            self[field] = [False, *map(bool, map(sub, profile[::2], profile[1::2]))]
        elif field == "opens":
            self[field] = [False, *map(bool, map(sub, profile[2::2], profile[1::2]))]
        else:
            self.missed = True
            raise MissingField(f"a path does not know the {field} of a vertex")
        return self[field]
