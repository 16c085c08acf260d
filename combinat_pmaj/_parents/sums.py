"""Turns the argument of ``Parent.sum`` (a weight, a statistic or a function) into a question."""

from collections.abc import Callable, Sequence
from typing import Any

from .._routes.question import Counting, Options, Sum, Wanted
from .._statistics.statistic import Statistic, resolve
from .._statistics.terms import FunctionTerm
from .._statistics.weight import NumberedProduct, Weight
from .._support.moments import Moment

Ask = Callable[[Sequence[Statistic], Wanted, Options], list[Any]]  # the answer for each size


def question_of(weight: Weight) -> tuple[list[Statistic], Sum]:
    """Return what the planner is to be asked for the sum of a weight."""
    numbered = NumberedProduct()
    return weight._statistics(numbered), Sum(weight, numbered)


def sums(x: Any, options: Options, ask: Ask, sizes: Callable[[], list[int]]) -> list[Any]:
    """Return the sum at each size that ``ask`` answers for. ``sizes`` gives their cardinalities."""
    if not isinstance(x, Weight):
        statistic = resolve(x)
        if not any(isinstance(term, FunctionTerm) for term in statistic._terms):
            return _totals(statistic, options, ask, sizes)
        term = statistic._only_term()
        x = Weight(term.function() if term else statistic, statistic.name)
    weight: Weight = x
    return weight._in_one_ring(ask(*question_of(weight), options))


def _totals(
    statistic: Statistic, options: Options, ask: Ask, sizes: Callable[[], list[int]]
) -> list[int]:
    """Return the sum of a statistic at each size, which is its mean times the cardinality."""
    if options.algorithm == "enumerate":
        found = ask([statistic], Counting(), options)
        return [sum(value * count for (value,), count in counts.items()) for counts in found]
    means = ask([statistic], Moment((1,), False), options)
    return [int((mean or 0) * size) for mean, size in zip(means, sizes())]
