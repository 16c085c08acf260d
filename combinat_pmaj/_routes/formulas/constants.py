"""Finds the statistics on which all the elements of a family agree. They need no route."""

from collections.abc import Sequence
from operator import sub
from typing import Any

from ..._statistics.statistic import Statistic
from ..._statistics.terms import ScanTerm, SizeTerm, Term
from ..._walk.automata import BlockCount
from ..._walk.block_sizes import Shape
from ..._walk.paths import CLOSER, OPENER, SINGLETON, OnePath, Paths
from ..._walk.vertex import MissingField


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
    shape, blocks = _shape(paths), _blocks(paths)
    if isinstance(term, SizeTerm):
        return None if shape is None else term.combined(map(term.amount, shape))
    if term.known_as == "singletons":
        return shape.count(1) if shape else None if SINGLETON in paths.allowed else 0
    if term.known_as == "arcs":
        return None if blocks is None else paths.n - blocks
    return blocks if term.known_as == "blocks" else None


def _blocks(paths: Paths) -> int | None:
    if paths.allowed == {OPENER, CLOSER}:
        return paths.n // 2
    return next((c.k for c in paths.conditions if isinstance(c, BlockCount)), None)


def _shape(paths: Paths) -> Sequence[int] | None:
    return next((c.parts for c in paths.conditions if isinstance(c, Shape)), None)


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
