"""The route that evaluates each statistic on each element. It always applies."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from .._statistics.conditions import Condition, select
from .._statistics.statistic import Batch, Statistic
from .._statistics.terms import Term
from .._support import costs
from .._support.checks import cut, number
from . import census
from .batches import over_ranks, size_to_enumerate
from .question import Candidates, Counts, Options, Plan, Question, Source


class FewElements:
    """Lists a small family at once, with no batches and no estimate."""

    def plan(self, question: Question, budget: float) -> Plan[Counts] | None:
        if not (question.is_small() and question.options == Options() and question.has_walk()):
            return None
        family, asked, conditions = question.family, question.asked, question.conditions
        size = size_to_enumerate(family)
        return Plan(
            costs.Cost(),
            lambda: f"By enumeration of the {size} elements of {family}, since they are few.",
            lambda: _by_tuples(_count_batch(conditions, asked, list(family._iterate(0))), asked),
        )


class FamilyEnumeration:
    """Goes through the whole family, and tests each condition."""

    def plan(self, question: Question, budget: float) -> Plan[Counts] | None:
        candidates = Candidates(question.family, question.conditions)
        return enumeration(candidates, question.asked, question.options)


class SubsetEnumeration:
    """Goes through what a subset can list by its walk, and tests the other conditions."""

    def plan(self, question: Question, budget: float) -> Plan[Counts] | None:
        if question.candidates is None:
            return None
        candidates = question.candidates()
        if candidates.source is question.subject and not question.asked:
            return None  # it would need the count that it is asked for
        return enumeration(candidates, question.asked, question.options)


def enumeration(
    candidates: Candidates, asked: Sequence[Statistic], options: Options
) -> Plan[Counts]:
    """Plan to count the candidates by the asked statistics."""
    source, conditions = candidates
    plain = cut(" and ".join(term.name for term in _terms(asked, conditions) if not term.has_walk))
    size = size_to_enumerate(source, plain and f"{plain} is not written as a rule of Statistic")

    def describe() -> str:
        why = f"there is no rule to walk with for {plain}" if plain else "no other route is cheaper"
        return f"By enumeration of the {number(size)} elements of {source}, since {why}."

    if census.applies(candidates, asked):
        making = source._listing.work_per_element(source._n)
        cost = costs.enumeration(size, making - costs.KERNEL_CALL + census.work_on_element(asked))
        return Plan(cost, describe, partial(census.count, source, asked, options))
    cost = costs.enumeration(size, _work_on_element(source, asked, conditions))
    return Plan(cost, describe, partial(count, candidates, asked, options))


def _terms(asked: Sequence[Statistic], conditions: Sequence[Condition]) -> list[Term]:
    statistics = [*asked, *[condition.statistic for condition in conditions]]
    return [term for statistic in statistics for term in statistic._terms]


def _work_on_element(
    source: Source, asked: Sequence[Statistic], conditions: Sequence[Condition]
) -> int:
    values = [term.work(source._n) for term in _terms(asked, conditions)]
    return source._listing.work_per_element(source._n) + sum(values)


def count(candidates: Candidates, asked: Sequence[Statistic], options: Options) -> Counts:
    """Count the tuples of values of the statistics."""
    counts: Counter[Any] = Counter()
    work = partial(_count, candidates.conditions, asked)
    for part in over_ranks(candidates.source, work, options):
        counts.update(part)
    return _by_tuples(counts, asked)


def _by_tuples(counts: Counter[Any], asked: Sequence[Statistic]) -> Counts:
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
    try:
        return Counter(_keys(columns))
    except TypeError:  # some value is a list or a set, or else cannot be hashed at all
        return Counter(_keys([statistic._values(batch, _frozen) for statistic in asked]))


def _keys(columns: list[list[Any]]) -> Iterable[Any]:
    return columns[0] if len(columns) == 1 else zip(*columns)


def _frozen(value: Any) -> Any:
    """Return a value that can be counted, with tuples for its lists and its sets frozen."""
    if type(value) is set:
        return frozenset(value)
    if type(value) in (list, tuple):
        return tuple(map(_frozen, value))
    hash(value)
    return value
