"""The routes that list the elements, and evaluate each statistic on each. One of them always fits.

They differ in what they list: the whole family, or a subset that has a listing of its own. The end
of the file has a fast path, in which a kernel counts the values and no element is ever made. It
serves where every term is compiled and nothing is filtered.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from types import FunctionType
from typing import Any, cast

from .._kernels import small
from .._kernels.counting import count_by_codes, most_values
from .._kernels.cursor import Cursor
from .._statistics.conditions import Condition, select
from .._statistics.errors import countable
from .._statistics.statistic import Batch, Statistic
from .._statistics.terms import Term
from .._statistics.weight import Weight
from .._support import costs
from .._support.checks import listed, number
from .._support.limits import limits
from .._walk.budget import NoWalk
from .batches import over_ranks, size_to_enumerate
from .existence import Existence
from .parent_base import Candidates, ParentBase
from .question import Counts, Options, Plan, Question, Sum

_MOST_PRODUCTS = 10**5  # that a sum keeps apart


def of_few(question: Question, budget: float) -> Plan[Counts] | None:
    """List a small family at once, with no batches and no estimate."""
    if not (question.is_small() and question.options == Options() and question.has_walk()):
        return None
    family, asked, conditions = question.family, question.asked, question.conditions
    size = size_to_enumerate(family)
    return Plan(
        costs.Cost(),
        lambda: [_by_tuples(_count_batch(conditions, asked, list(family._iterate(0))), asked)],
        lambda: f"By enumeration of the {size} elements of {family}, since they are few.",
    )


def of_family(question: Question, budget: float) -> Plan[Counts]:
    """Go through the whole family, and test each condition."""
    return _plan(Candidates(question.family, question.conditions), question)


def of_fixed(question: Question, budget: float) -> Plan[Counts] | None:
    """Go through the elements that a symmetry fixes, and test the other conditions."""
    if not any(condition.symmetry() for condition in question.conditions):
        return None
    return of_subset(question.subject, [], question, budget)


def of_levels(question: Question, budget: float) -> Plan[Counts] | None:
    """Go through the elements that a walk can list, and test the other conditions."""
    levels = [condition for condition in question.conditions if condition.has_walk()]
    others = [condition for condition in question.conditions if not condition.has_walk()]
    wider = question.subject._restricted(levels) if others else question.subject
    # The walk of a wider parent serves no other route, so it gets only a part of the budget.
    return of_subset(wider, others, question, budget / (10 if others else 1)) if levels else None


def of_subset(
    subset: ParentBase, others: Sequence[Condition], question: Question, budget: float
) -> Plan[Counts] | None:
    """Go through the narrowest listing of a subset, and test some other conditions too."""
    most_steps = budget / costs.STEP
    with suppress(NoWalk):
        if most_steps < limits.steps and not all(
            w.within(most_steps) for w in subset._walks.values()
        ):
            return None  # just to find the candidates would take too long
    source, conditions = subset._candidates()
    if source is question.subject and not question.asked:
        return None  # it would need the count that it is asked for
    return _plan(Candidates(source, [*conditions, *others]), question)


def _plan(candidates: Candidates, question: Question) -> Plan[Counts]:
    """Price the enumeration of some candidates, or refuse so many."""
    (source, conditions), asked, options = candidates, question.asked, question.options
    wanted = question.wanted
    terms = [t for each in [*asked, *[c.statistic for c in conditions]] for t in each._terms]
    plain = listed((f"{term.name} {term.why_no_walk}" for term in terms if not term.has_walk), 200)
    size = size_to_enumerate(source, plain)

    def describe() -> str:
        why = plain or "no other route is cheaper"
        return f"By enumeration of the {number(size)} elements of {source}, since {why}."

    listing = 0 if source._listing.is_compiled else costs.RULE_CALL * source._n
    if not isinstance(wanted, Sum) and _is_compiled(candidates, asked):
        cost = costs.enumeration(size, listing + costs.COMPILED_VALUE * len(set(terms)))
        return Plan(cost, lambda: [_count_compiled(source, asked, options)], describe)
    run: Callable[[], Any] = partial(count, candidates, asked, options)
    if isinstance(wanted, Sum):
        run = partial(_sum, candidates, wanted, question.existence(), options)
    each = listing + costs.KERNEL_CALL + sum([_work_on(term, source._n) for term in terms])
    return Plan(costs.enumeration(size, each), lambda: [run()], describe)


def _work_on(term: Term, points: int) -> int:
    """Estimate the operations for the value of a term on one element."""
    if not term.has_walk:
        return costs.FUNCTION_CALL
    if term.search:
        return costs.SEARCH_POINT * points
    is_compiled = term.method is not None and not isinstance(term.method, FunctionType)
    return costs.KERNEL_CALL if is_compiled else costs.RULE_CALL * points


def count(candidates: Candidates, asked: Sequence[Statistic], options: Options) -> Counts:
    """Count the tuples of values of the statistics."""
    counts: Counter[Any] = Counter()
    work = partial(_count, candidates.conditions, asked)
    for part in over_ranks(candidates.source, work, options):
        counts.update(part)
    return _by_tuples(counts, asked)


def _sum(candidates: Candidates, wanted: Sum, existence: Existence, options: Options) -> Any:
    """Count the elements that have the same factors, and multiply each lot out only once."""
    counts, sums, weight = Counter[Any](), [], wanted.weight
    work = partial(_count_products, candidates.conditions, weight)
    for part in over_ranks(candidates.source, work, options):
        counts.update(part)
        if len(counts) > _MOST_PRODUCTS:
            sums.append(wanted.of_counts(counts, existence.has_factor))
            counts.clear()
    sums.append(wanted.of_counts(counts, existence.has_factor))
    return weight._in_one_ring(sums, add_up=True)[0]


def _count_products(
    conditions: Sequence[Condition], weight: Weight, batches: Iterable[Batch]
) -> Counter[Any]:
    return Counter(key for batch in batches for key in weight._values(select(conditions, batch)))


def _by_tuples(counts: Counter[Any], asked: Sequence[Statistic]) -> Counts:
    """Make each key a tuple. For speed, one statistic is counted by its bare values."""
    return {(value,): times for value, times in counts.items()} if len(asked) == 1 else counts


def _count(
    conditions: Sequence[Condition], asked: Sequence[Statistic], batches: Iterable[Batch]
) -> Counter[Any]:
    counts: Counter[Any] = Counter()
    for batch in batches:
        counts.update(_count_batch(conditions, asked, batch))
    return counts


def _count_batch(
    conditions: Sequence[Condition], asked: Sequence[Statistic], batch: Batch
) -> Counter[Any]:
    batch = select(conditions, batch)
    columns = [statistic._values(batch) for statistic in asked] or [[()] * len(batch)]
    for statistic, column in zip(asked, columns):
        if column and type(column[0]) is not int:  # a slip shows in the first value as in all
            statistic._check(batch[0], column[0])
    try:
        return Counter(_keys(columns))
    except TypeError:  # some value is a list or a set, or else cannot be hashed at all
        return Counter(_keys([statistic._values(batch, countable) for statistic in asked]))


def _keys(columns: list[list[Any]]) -> Iterable[Any]:
    return columns[0] if len(columns) == 1 else zip(*columns)


_STRETCH = 2**22  # elements between two looks at the progress bar


class Stretch:
    """The next so many elements of a cursor."""

    def __init__(self, cursor: Cursor, count: int) -> None:
        self.cursor, self.count = cursor, count

    def __len__(self) -> int:
        return self.count


def _names_of_terms(asked: Sequence[Statistic]) -> list[str | None]:
    """Return the names of the terms of some sums, once each."""
    return list(dict.fromkeys([term.known_as for each in asked for term in each._terms]))


def _is_compiled(candidates: Candidates, asked: Sequence[Statistic]) -> bool:
    """Tell whether the kernel can count the candidates by these statistics."""
    source, conditions = candidates
    names = _names_of_terms(asked)
    if conditions or not names or source._n + 1 >= small.SIZE:
        return False
    fits = most_values(source._n) ** len(names) <= sys.maxsize
    return fits and set(names) <= set(small.STATISTICS) and source._listing.has_cursor


def _count_compiled(source: ParentBase, asked: Sequence[Statistic], options: Options) -> Counts:
    """Count the tuples of values of the terms in the kernel, and then add up each statistic.

    The kernel packs each tuple into one integer, with a digit for each term.
    """
    names, base = _names_of_terms(asked), most_values(source._n)
    codes = bytes(map(small.STATISTICS.index, names))
    by_key: Counter[int] = Counter()
    for part in over_ranks(source, partial(_count_stretches, codes), options, _stretches):
        by_key.update(part)
    places = {name: base**d for d, name in enumerate(reversed(names))}
    columns = []
    for statistic in asked:
        column = [statistic._constant] * len(by_key)
        for term, c in statistic._terms.items():
            place = places[term.known_as]
            column = [value + c * (key // place % base) for value, key in zip(column, by_key)]
        columns.append(column)
    counts: dict[tuple[int, ...], int] = {}
    for values, times in zip(zip(*columns), by_key.values()):
        counts[values] = counts.get(values, 0) + times
    return counts


def _stretches(source: ParentBase, start: int, size: int) -> Iterator[Stretch]:
    cursor = cast(Cursor, source._iterate(start))
    return (Stretch(cursor, min(_STRETCH, size - done)) for done in range(0, size, _STRETCH))


def _count_stretches(codes: bytes, stretches: Iterable[Stretch]) -> Counter[int]:
    counts: Counter[int] = Counter()
    for stretch in stretches:
        counts.update(count_by_codes(stretch.cursor, stretch.count, codes))
    return counts
