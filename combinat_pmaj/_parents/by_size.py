"""Counts for every size up to n: in one sweep where there is a walk, and otherwise size by size."""

from collections.abc import Sequence
from contextlib import suppress
from math import inf

from .._routes.choice import has_formula
from .._routes.enumeration import enumeration
from .._routes.question import Candidates, Counts, Options, Question
from .._routes.walking import problem_of
from .._statistics.statistic import Statistic
from .._support import costs
from .._support.limits import LimitError, check
from .._walk.budget import Unfolding
from .._walk.graph.reversal import reversed_graph
from .._walk.plans import Sweeps
from .protocols import AnyParent


def counts_by_size(parent: AnyParent, asked: Sequence[Statistic], options: Options) -> list[Counts]:
    """Return the counts of the same family and conditions, on 0..n points."""
    family, conditions = parent._family, parent._conditions
    family._at_size(0)  # a class or a shape refuses
    check("points", family._n, parent)
    question = Question(parent, family, family._paths, asked, options, conditions)
    if any(level == range(0) for _, level in conditions):
        return [{} for _ in range(family._n + 1)]
    if options.algorithm == "auto" and question.has_walk() and not has_formula(question):
        with suppress(LimitError):  # the largest size then finds another route, or refuses
            if (counts := _in_one_sweep(question)) is not None:
                return counts
    falling = (family._at_size(m)._restricted(conditions) for m in range(family._n, -1, -1))
    return [smaller._count(asked, options) for smaller in falling][::-1]


def _in_one_sweep(question: Question) -> list[Counts] | None:
    """Return None if it is cheaper to enumerate."""
    family, asked, options = question.family, question.asked, question.options
    budget: float = inf
    with suppress(LimitError):
        if family.cardinality():  # an empty family says nothing of the smaller sizes
            budget = enumeration(Candidates(family, question.conditions), asked, options).cost.work
    distinct = list(dict.fromkeys(asked))
    problem = problem_of(
        question.subject, question.paths, question.conditions, distinct, family.cardinality
    )
    patience = costs.steps_within(budget)
    unfolded = Unfolding(problem._replace(every_size=True)).within(patience, options.progress)
    if unfolded is None:
        return None
    sweeps = Sweeps(reversed_graph(unfolded.graph))
    cost, run = sweeps.counts
    if cost.work > budget:
        return None
    sweeps.check(cost)
    found: list[Counts] = [*run(options.progress)[::-1]]
    if len(distinct) == len(asked):
        return found
    places = list(map(distinct.index, asked))
    return [{tuple([key[d] for d in places]): c for key, c in counts.items()} for counts in found]
