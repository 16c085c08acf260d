"""Finds the statistics on which all the elements of a family agree. They need no route."""

from collections.abc import Sequence

from ..._statistics.statistic import Statistic
from ..._statistics.terms import ScanTerm, SizeTerm, Term
from ..._walk.problem.automata import BlockCount
from ..._walk.problem.block_sizes import Shape
from ..._walk.problem.demand import with_only
from ..._walk.problem.paths import CLOSER, OPENER, SINGLETON, OnePath, Paths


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
    return with_only(path.columns, lambda known: term.combined(term.amounts_along(known, path.n)))
