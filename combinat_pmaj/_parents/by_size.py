"""Counts and moments for every size up to n: in one sweep, or else size by size."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf

from .._routes.choice import has_formula, has_moment_formula, is_constant
from .._routes.enumeration import enumeration
from .._routes.marking import plan_by_marks
from .._routes.moments import plan_at_goals, unfolded_for
from .._routes.question import Candidates, Counts, MomentQuestion, Options, Question
from .._routes.walking import has_general_pattern, problem_of
from .._statistics.statistic import Statistic
from .._support import costs
from .._support.limits import LimitError, check
from .._support.powers import Means, Powers
from .._support.progress import Progress
from .._walk.budget import Unfolding
from .._walk.plans import Sweeps
from .protocols import AnyParent


def _question(parent: AnyParent, asked: Sequence[Statistic], options: Options) -> Question | None:
    """Return that for the largest size, or None if no size has an element."""
    family, conditions = parent._family, parent._conditions
    family._at_size(0)  # a class or a shape refuses
    check("points", family._n, parent)
    if any(level == range(0) for _, level in conditions):
        return None
    return Question(parent, family, family._paths, asked, options, conditions)


def _falling(parent: AnyParent, progress: bool | None) -> Iterator[AnyParent]:
    """Yield the sizes from the largest, which is the first to be refused."""
    with Progress(progress, parent._n + 1, "size") as bar:
        for m in range(parent._n, -1, -1):
            yield parent._family._at_size(m)._restricted(parent._conditions)
            bar.advance(1)


def _cost_of_enumeration(question: Question) -> float:
    with suppress(LimitError):
        if question.family.cardinality():  # an empty family says nothing of the smaller sizes
            candidates = Candidates(question.family, question.conditions)
            return enumeration(candidates, question.asked, question.options).cost.work
    return inf


def counts_by_size(parent: AnyParent, asked: Sequence[Statistic], options: Options) -> list[Counts]:
    """Return the counts of the same family and conditions, on 0..n points."""
    question = _question(parent, asked, options)
    if question is None:
        return [{} for _ in range(parent._n + 1)]
    may_walk = options.algorithm == "auto" and question.has_walk()
    if may_walk and not (is_constant(question) or has_formula(question)):
        with suppress(LimitError):  # the largest size then finds another route, or refuses
            if (counts := _in_one_sweep(question)) is not None:
                return counts
    found = []
    for smaller in _falling(parent, options.progress):
        found.append(smaller._count(asked, options))
        costs.smaller_results(smaller._n, found[-1].values()).check(parent, at_least=True)
    return found[::-1]


def means_by_size(
    parent: AnyParent, asked: Sequence[Statistic], powers: Sequence[Powers]
) -> list[Means]:
    """Return the means of the products of powers of distinct statistics, on 0..n points."""
    about = _question(parent, asked, Options())
    if about is None:
        return [{} for _ in range(parent._n + 1)]
    question = MomentQuestion(about, powers)
    if about.has_walk() and not has_moment_formula(question):
        budget, plan = _cost_of_enumeration(about), None
        with suppress(LimitError):
            if has_general_pattern(asked, ()):
                plan = plan_by_marks(question, budget, every_size=True)
            elif unfolded := unfolded_for(about, budget, every_size=True):
                plan = plan_at_goals(unfolded, question)
        if plan is not None and plan.cost.work <= budget:
            return plan.run()[::-1]
    return [smaller._means(asked, powers) for smaller in _falling(parent, None)][::-1]


def _in_one_sweep(question: Question) -> list[Counts] | None:
    """Return None if it is cheaper to enumerate."""
    family, asked, options = question.family, question.asked, question.options
    budget = _cost_of_enumeration(question)
    distinct = list(dict.fromkeys(asked))
    problem = problem_of(
        question.subject, question.paths, question.conditions, distinct, family.cardinality
    )
    patience = costs.steps_within(budget)
    unfolded = Unfolding(problem._replace(every_size=True)).within(patience, options.progress)
    if unfolded is None:
        return None
    sweeps = Sweeps(unfolded.graph)
    cost, run = sweeps.counts
    if cost.work > budget:
        return None
    sweeps.check(cost)
    found: list[Counts] = [*run(options.progress)[::-1]]
    if len(distinct) == len(asked):
        return found
    places = list(map(distinct.index, asked))
    return [{tuple([key[d] for d in places]): c for key, c in counts.items()} for counts in found]
