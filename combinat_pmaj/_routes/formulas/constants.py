"""Finds the statistics on which all the elements of a family agree. They cost nothing."""

from ..._blocks.problem import allowed_by
from ..._statistics.statistic import Statistic
from ..._statistics.terms import ScanTerm, SizeTerm, Term
from ..._support.costs import Cost
from ..._support.fraction import Fraction
from ..._walk.problem.demand import with_only
from ..._walk.problem.paths import OnePath, Paths
from ..question import Counts, Plan, Question


def by_one_value(question: Question, budget: float) -> Plan[Counts] | None:
    """If every statistic was constant and has been taken out, it remains to count the family."""
    if question.asked or question.conditions:
        return None
    return Plan(
        Cost(),
        lambda: [{(): question.family._cardinality}],
        lambda: f"By the formula for its size, since all of {question.subject} has one value.",
    )


def empty_product(question: Question, budget: float) -> Plan[Fraction | None] | None:
    """The moment of no statistic is 1, unless the parent is empty."""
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
    """A rule that reads only the path sees the same vertices in every element of a class."""
    if not isinstance(term, ScanTerm):
        return None
    amounts = with_only(path.columns, lambda known: [a for _, a in term.steps(known, path.n)])
    return None if amounts is None else term.combine.total(amounts)
