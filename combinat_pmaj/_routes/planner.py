"""The planner. Every question comes here, and takes the cheapest route that fits.

``answer`` and ``answers_by_size`` make a ``Question``. ``_plan_by`` simplifies it, and
``_cheapest`` asks each route in ``ROUTES`` for a plan, in turn. The plan with the least estimated
work is run. A question is refused only if every route that fits is past the limits.

To add a route, write it as ``question.py`` says, and list it in ``ROUTES``.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import IntEnum
from functools import partial
from math import inf
from typing import Any, NamedTuple

from .._statistics.indicators import not_zero
from .._statistics.statistic import told_apart
from .._support import costs
from .._support.checks import check_total, reworded
from .._support.limits import LimitError, check
from .._support.moments import Moment
from .._support.watch import ProgressBars, watched
from .._walk.budget import NoWalk
from . import enumeration, formulas, pattern_moments, walking
from .burnside import by_burnside
from .connected import by_components
from .differences import by_difference
from .existence import LenientRules
from .half_diagrams import by_half_diagrams
from .parent_base import ParentBase
from .question import Asked, Counting, Counts, Options, Plan, Planning, Question, Sum, Unfit, Wanted
from .recursions import RECURSIONS, by_recursion
from .second_moments import by_second_moments
from .simplifying import simplified

_FROM_COUNTS = 4  # a moment looks for a distribution only if that may be so many times cheaper


class Method(IntEnum):
    """How a route counts. If all are refused, the user sees the refusal of the first one here."""

    FORMULA = 0
    REDUCTION = 1  # it turns the question into others
    WALK = 2
    RECURSION = 3  # on blocks
    LISTING_A_SUBSET = 4
    LISTING_THE_FAMILY = 5


class Route(NamedTuple):
    """A row of the planner's table."""

    plan: Planning
    method: Method
    is_final: bool = False  # once it has a plan, no later route is asked
    all_sizes: bool = False  # one run answers for every size; otherwise it runs once for each
    via_counts: bool = False  # it finds the distribution, and the moment is read off that

    def plan_for(self, question: Question, budget: float) -> Plan[Any] | None:
        """Ask the route for its plan."""
        if not self.via_counts:
            return self.plan(question, budget)
        plan = self.plan(question._replace(wanted=Counting()), budget / _FROM_COUNTS)
        return plan and plan.then(question.wanted.of_counts)


def _plan_for(
    subject: ParentBase, asked: Asked, wanted: Wanted, options: Options, every_size: bool
) -> Plan[Any]:
    """Plan a new question. A reduction is given this function, for the questions that it makes."""
    if every_size and not subject._family:  # a route needs an element, so skip the empty sizes
        sizes = watched(range(subject._n, -1, -1), "sizes")
        top = next((m for m in sizes if subject._family._at_size(m)), -1)
        empty = [wanted.of_counts({})] * (subject._n - top)
        if top < 0:
            return Plan(costs.Cost(), lambda: empty)
        rest = _plan_for(subject._at_size(top), asked, wanted, options, True)
        return rest._replace(run=lambda: [*empty, *rest.run()])
    question = _question(subject, asked, wanted, every_size, options)
    routes = [_FAMILY] if options.algorithm == "enumerate" else ROUTES[type(wanted)]
    plan = _plan_by(routes, question, inf)
    assert plan is not None  # enumeration fits every question
    return plan


def _by_distribution(question: Question, budget: float) -> Plan[Any] | None:
    """Sum a product of powers, such as q^pmaj t^blocks, from the distribution of the exponents."""
    wanted = question.wanted
    assert isinstance(wanted, Sum)
    if not all(part.base for part in wanted.weight._parts):
        return None
    plan = _plan_by(ROUTES[Counting], question._replace(wanted=Counting()), budget)
    return plan and plan.then(wanted.of_counts)


def _via_counts(*routes: Route) -> list[Route]:
    """Return routes to the distribution, as routes to a moment.

    None of them is final, since the sums of a few powers may cost less than the distribution.
    """
    return [route._replace(via_counts=True, is_final=False) for route in routes]


_FORMULAS = [
    Route(formulas.by_one_value, Method.FORMULA, is_final=True),
    Route(formulas.by_product_formula, Method.FORMULA, is_final=True),
    Route(formulas.by_touchard_riordan, Method.FORMULA, is_final=True),
    Route(formulas.by_last_letter, Method.FORMULA, is_final=True),
    Route(by_half_diagrams, Method.FORMULA, is_final=True),
]
_BURNSIDE = Route(partial(by_burnside, _plan_for), Method.REDUCTION, is_final=True)
_REDUCTIONS = [
    Route(partial(reduction, _plan_for), Method.REDUCTION, all_sizes=True)
    for reduction in (by_difference, by_components)
]
_FEW = Route(enumeration.of_few, Method.LISTING_THE_FAMILY, is_final=True)
_FAMILY = Route(enumeration.of_family, Method.LISTING_THE_FAMILY)
_RECURSIONS = [
    Route(partial(by_recursion, r), Method.RECURSION, all_sizes=True) for r in RECURSIONS
]
_SUBSETS = [
    Route(x, Method.LISTING_A_SUBSET) for x in (enumeration.of_fixed, enumeration.of_levels)
]
_WALK = Route(walking.by_walk, Method.WALK, all_sizes=True)

# The routes for each kind of question, in the order in which they are asked. Each is given the cost
# of the best plan before it. So those that know their cost at once come first, and tell a walk when
# to give up.
ROUTES: dict[type, list[Route]] = {
    Counting: [
        *_FORMULAS,
        _BURNSIDE,
        _FEW,
        _FAMILY,
        *_REDUCTIONS,
        *_RECURSIONS,
        *_SUBSETS,
        Route(walking.by_walk_in_ring, Method.WALK, is_final=True, all_sizes=True),
        _WALK,
    ],
    Moment: [
        Route(formulas.empty_product, Method.FORMULA, is_final=True),
        *_via_counts(*_FORMULAS, _BURNSIDE, _FEW, _FAMILY),
        Route(by_second_moments, Method.REDUCTION, is_final=True, all_sizes=True),
        *_REDUCTIONS,
        *_via_counts(*_RECURSIONS),
        *_RECURSIONS,
        *_via_counts(*_SUBSETS),
        Route(pattern_moments.by_walk_if_quicker, Method.WALK, all_sizes=True),
        Route(pattern_moments.by_marks, Method.REDUCTION, is_final=True, all_sizes=True),
        Route(walking.by_power_sums, Method.WALK, all_sizes=True),
        *_via_counts(_WALK),
    ],
    Sum: [
        _BURNSIDE,
        _FAMILY,
        *_REDUCTIONS,
        *_RECURSIONS,
        *_SUBSETS,
        Route(walking.by_weighted_walk, Method.WALK, all_sizes=True),
        Route(_by_distribution, Method.WALK, all_sizes=True),
    ],
}


def answer(subject: ParentBase, asked: Asked, wanted: Wanted, options: Options) -> Any:
    """Return the distribution, moment or sum that is wanted of some statistics on a parent."""
    [found] = _run(partial(_plan_for, subject, asked, wanted, options, False), subject, options)
    return found


def answers_by_size(
    subject: ParentBase, asked: Asked, wanted: Wanted, options: Options
) -> list[Any]:
    """Return the ``answer`` for the same family and conditions on 0, 1, ..., n points."""
    subject._at_size(0)  # a class or a shape refuses
    check("points", subject._n, subject)
    planning = partial(_plan_for, subject, asked, wanted, options, True)
    return list(reversed(_run(planning, subject, options)))


def count_without_listing(subject: ParentBase) -> int | None:
    """Return the cardinality of a subset, if a route finds it that does not list the subset."""
    routes = [r for r in ROUTES[Counting] if r.method < Method.LISTING_A_SUBSET or r is _FEW]
    plan = _plan_by(routes, _question(subject, [], Counting(), False, Options()), inf)
    return None if plan is None else sum(plan.run()[0].values())


def explanation(subject: ParentBase, asked: Asked, wanted: Wanted) -> str:
    """Describe the plan for a distribution or a sum, or refuse."""
    with ProgressBars(None):
        return _plan_for(subject, asked, wanted, Options(), False).describe()


def _question(
    subject: ParentBase, asked: Asked, wanted: Wanted, every_size: bool, options: Options
) -> Question:
    """Make a question in which a user's rule fails only if it fails on an element of the parent."""
    family, conditions = subject._family, subject._conditions
    counted = [*conditions, *not_zero(wanted.weight)] if isinstance(wanted, Sum) else conditions
    if any(term.is_users for statistic in asked for term in statistic._terms):
        places = [f"statistic {k}" for k in range(1, len(asked) + 1)]
        asked = list(map(LenientRules(family, counted, every_size).of, told_apart(asked, places)))
    walks = {} if options.algorithm == "enumerate" else dict(subject._walks)
    # The walks that a subset keeps forgive a failure that no element on n points meets. A smaller
    # element may meet it, so they cannot serve for every size.
    if every_size and subject._holds_functions():
        conditions, walks = tuple(LenientRules(family, conditions, every_size).of_conditions()), {}
    return Question(subject, conditions, asked, wanted, every_size, options, walks)


def _run(planning: Callable[[], Plan[Any]], subject: ParentBase, options: Options) -> Sequence[Any]:
    """Make a plan and run it, under the progress bars that the options ask for."""
    with ProgressBars(options.progress):
        with ProgressBars(None):  # a bar from the start is for the work itself
            plan = planning()
        try:
            return plan.run()
        except MemoryError:
            pass  # what was held is freed on leaving this clause
    raise LimitError(f"{subject} needs more memory than this process has")


def _plan_by(routes: list[Route], question: Question, budget: float) -> Plan[Any] | None:
    """Simplify a question, and return its best plan among some routes."""
    if question.every_size and any(c.involves_symmetry() for c in question.conditions):
        return _size_by_size(routes, question, budget)  # each size has its own symmetries
    if question.every_size:
        routes = _for_every_size(routes)
    if question.options.algorithm == "enumerate":  # no theorem is used, not even for a constant
        return _cheapest(routes, question, budget)
    if (found := simplified(question)) is None:
        subject = question.subject
        nothing = [question.wanted.of_counts({})] * (subject._n * question.every_size + 1)
        return Plan(costs.Cost(), lambda: nothing, lambda: f"{subject} is empty.")
    simpler, restore = found
    plan = _cheapest(routes, simpler, budget)
    if plan and isinstance(simpler.wanted, Counting) and not simpler.conditions:
        plan = plan._replace(run=partial(_checked, simpler.family, plan.run))
    return plan and plan.then(restore)


def _checked(family: ParentBase, run: Callable[[], Sequence[Counts]]) -> Sequence[Counts]:
    """Run a plan for the distribution on a whole family, and check that its counts add up."""
    found = run()
    check_total(family, sum(found[0].values()), family._cardinality)
    return found


def _cheapest(routes: list[Route], question: Question, budget: float) -> Plan[Any] | None:
    """Return the plan that costs least, or None if no route has one within the budget.

    Refuse only if every route that fits is past the limits.
    """
    best: Plan[Any] | None = None
    refusals: dict[tuple[bool, Method], Exception] = {}  # the least key is the most telling
    notes: dict[type, str] = {}  # why a route that the user may expect does not fit
    allowed, has_all_sizes = budget, False
    for k, route in enumerate(routes):
        if (False, Method.FORMULA) in refusals and route.method in (Method.WALK, Method.RECURSION):
            continue  # it would cost far more than the formula, and take long to find that out
        if has_all_sizes and not route.all_sizes:
            continue  # it would run once for each size
        try:
            plan = route.plan_for(question, budget)
        except NoWalk as error:
            notes[NoWalk] = f" It cannot be walked: {error}."
        except Unfit as error:
            notes[Unfit] = f" {error}"
        except LimitError as error:  # a copy is kept, since its traceback may hold a whole graph
            refusals.setdefault((route.via_counts, route.method), reworded(error, str(error)))
        else:
            if plan is not None and plan.cost.work < budget:
                best, budget = plan, plan.cost.work // plan.head_start
                has_all_sizes = question.every_size and route.all_sizes
                if plan.is_rough:
                    others = partial(_cheapest, routes[:k] + routes[k + 1 :], question, allowed)
                    best = plan._replace(run=partial(_or_else, plan.run, others))
            if budget == 0 or (plan is not None and route.is_final):
                break
    note = "".join(notes.values())
    if best is None and refusals:
        refusal = refusals[min(refusals)]
        raise reworded(refusal, f"{refusal}.{note}".strip(". ")) if note else refusal
    if best is None or not note:
        return best
    describe = best.describe
    return best._replace(describe=lambda: describe() + note)


def _or_else(run: Callable[[], Any], plan_again: Callable[[], Plan[Any] | None]) -> Any:
    """Run a plan that was priced roughly. If it is refused as it runs, try the other routes."""
    try:
        return run()
    except LimitError as error:
        refusal = reworded(error, str(error))
    with suppress(LimitError):
        if plan := plan_again():
            return plan.run()
    raise refusal


def _for_every_size(routes: list[Route]) -> list[Route]:
    """Adapt some routes to a question about all the sizes.

    A route that answers for one size is run size by size. To list a subset comes last, since that
    unfolds a walk just to learn its cost. With it, every route has a turn at one size.
    """

    def at_each_size(route: Route) -> Route:
        return route._replace(plan=partial(_size_by_size, [route._replace(via_counts=False)]))

    kept = [route for route in routes if route.method != Method.LISTING_A_SUBSET]
    found = [route if route.all_sizes else at_each_size(route) for route in kept]
    return [*found, Route(partial(_size_by_size, routes), Method.LISTING_A_SUBSET)]


def _size_by_size(routes: list[Route], question: Question, budget: float) -> Plan[Any] | None:
    """Plan the largest size by one of these routes, and each smaller size anew in its turn."""
    subject, asked, wanted = question.subject, question.asked, question.wanted
    quiet = question.options._replace(progress=None)  # the bar counts the sizes
    largest = _plan_by(routes, question._replace(every_size=False), budget)
    if largest is None:
        return None

    def run() -> list[Any]:
        found: list[Any] = []
        for m in watched(range(subject._n, -1, -1), "sizes"):
            with ProgressBars(None):
                if m == subject._n:
                    found += largest.run()
                else:
                    found.append(answer(subject._at_size(m), asked, wanted, quiet))
            costs.smaller_results(m, found[-1]).check(subject, at_least=True)
        return found

    # The work grows as a high power of the size, so the smaller sizes add little.
    work = largest.cost.work * (subject._n // 8 + 1)
    return Plan(largest.cost._replace(work=work), run, head_start=largest.head_start)
