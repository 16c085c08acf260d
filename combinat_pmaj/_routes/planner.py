"""The one planner. Every question comes here, and takes the cheapest route that fits.

To add a route, write it as ``question.py`` says, and list it in ``ROUTES``.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import IntEnum
from functools import partial
from math import inf
from typing import Any, NamedTuple

from .._statistics.indicators import not_zero
from .._statistics.statistic import Statistic, told_apart
from .._support import costs
from .._support.checks import check_total
from .._support.limits import LimitError, check
from .._support.moments import Moment
from .._support.watch import ProgressBars, watched
from .._walk.budget import NoWalk
from . import enumeration, pattern_moments, walking
from .burnside import by_burnside
from .existence import Excuses
from .formulas import (
    by_last_letter,
    by_one_value,
    by_product_formula,
    by_touchard_riordan,
    empty_product,
)
from .parent_base import Source
from .question import Counting, Counts, Options, Plan, Question, Route, Sum, Unfit, Wanted
from .recursions import RECURSIONS, by_blocks
from .second_moments import by_second_moments
from .simplifying import simplified

_FROM_COUNTS = 4  # a moment looks for a distribution only if that may be so many times cheaper


class Kind(IntEnum):
    """How a route is weighed. If all are refused, the refusal of the first kind here is given."""

    UNBEATEN = 0  # a formula that no walk could replace where it is refused
    DECISIVE = 1  # once it has a plan, no later route is weighed
    WALK = 2
    BLOCKS = 3
    LEVEL_SET = 4  # it unfolds a walk of its own, just to know its cost
    LAST_RESORT = 5
    OTHER = 6


class Entry(NamedTuple):
    """A route in the planner's list. Unless it has ``one_sweep``, it answers one size at a time."""

    route: Route
    kind: Kind
    one_sweep: bool = False


def _from_counts(route: Route, question: Question, budget: float) -> Plan[Any] | None:
    """The route that finds the whole distribution, and takes from it what is wanted."""
    plan = route(question, budget / _FROM_COUNTS)
    return plan and plan.then(question.wanted.of_counts)


def _for_a_moment(entry: Entry) -> Entry:
    """A formula for the distribution has no precedence here, since powers may cost far less."""
    kind = Kind.OTHER if entry.kind <= Kind.DECISIVE else entry.kind
    return Entry(partial(_from_counts, entry.route), kind, entry.one_sweep)


def _counting(route: Route, question: Question, budget: float) -> Plan[Any] | None:
    return route(question._replace(wanted=Counting()), budget)


def _plan_for(
    subject: Source, asked: Sequence[Statistic], wanted: Wanted, options: Options
) -> Plan[Any]:
    return _plan(_question(subject, asked, wanted, False, options))


def _powers_from_counts(question: Question, budget: float) -> Plan[Any] | None:
    """The route for a product of powers that evaluates the distribution of their statistics."""
    wanted = question.wanted
    assert isinstance(wanted, Sum)
    if not all(part.base for part in wanted.weight._parts):
        return None
    plan = _plan_by(ROUTES[Counting], question._replace(wanted=Counting()), budget)
    return plan and plan.then(wanted.of_counts)


# Each route is given the cost of the best before it. So those that know theirs at once come first,
# and tell a walk when to give up.
_BURNSIDE = Entry(partial(by_burnside, _plan_for), Kind.DECISIVE)
_ENUMERATION = Entry(enumeration.of_family, Kind.OTHER)
_WALK = Entry(walking.by_walk, Kind.WALK, one_sweep=True)
_IN_RING = Entry(walking.by_walk_in_ring, Kind.DECISIVE, one_sweep=True)
_BY_BLOCKS = [Entry(partial(by_blocks, way), Kind.BLOCKS, one_sweep=True) for way in RECURSIONS]
_WITHOUT_WALK = [
    Entry(by_one_value, Kind.DECISIVE),
    Entry(by_product_formula, Kind.UNBEATEN),
    Entry(by_touchard_riordan, Kind.UNBEATEN),
    Entry(by_last_letter, Kind.UNBEATEN),
    _BURNSIDE,
    Entry(enumeration.of_few, Kind.DECISIVE),
    _ENUMERATION,
]
_LEVEL_SET = Entry(enumeration.of_level_set, Kind.LEVEL_SET)
ROUTES: dict[type, list[Entry]] = {
    Counting: [*_WITHOUT_WALK, *_BY_BLOCKS, _LEVEL_SET, _IN_RING, _WALK],
    Moment: [
        Entry(empty_product, Kind.DECISIVE),
        *map(_for_a_moment, _WITHOUT_WALK),
        Entry(by_second_moments, Kind.DECISIVE, one_sweep=True),
        *[_for_a_moment(e._replace(route=partial(_counting, e.route))) for e in _BY_BLOCKS],
        *_BY_BLOCKS,
        _for_a_moment(_LEVEL_SET),
        _for_a_moment(_WALK._replace(route=pattern_moments.by_walk_if_quicker)),
        Entry(pattern_moments.by_marks, Kind.DECISIVE, one_sweep=True),
        Entry(walking.by_power_sums, Kind.WALK, one_sweep=True),
        _for_a_moment(_WALK),
    ],
    Sum: [
        _BURNSIDE,
        _ENUMERATION,
        *_BY_BLOCKS,
        _LEVEL_SET,
        Entry(walking.by_weighted_walk, Kind.WALK, one_sweep=True),
        Entry(_powers_from_counts, Kind.WALK, one_sweep=True),
    ],
}


def answer(subject: Source, asked: Sequence[Statistic], wanted: Wanted, options: Options) -> Any:
    """Return what is wanted of some statistics on a parent."""
    [found] = _answers(_question(subject, asked, wanted, False, options))
    return found


def answers_by_size(
    subject: Source, asked: Sequence[Statistic], wanted: Wanted, options: Options
) -> list[Any]:
    """Return the same on 0, 1, ..., n points."""
    subject._at_size(0)  # a class or a shape refuses
    check("points", subject._n, subject)
    sizes = watched(range(subject._n, -1, -1), "sizes")
    top = next((m for m in sizes if subject._family._at_size(m)), -1)  # a route needs an element
    empty = [wanted.of_counts({})] * (subject._n - top)
    if top < 0:
        return empty
    largest = subject._at_size(top) if empty else subject
    return [*reversed(_answers(_question(largest, asked, wanted, True, options))), *empty]


def explanation(subject: Source, asked: Sequence[Statistic], wanted: Wanted) -> str:
    """Describe the plan for a distribution or a sum, or refuse."""
    with ProgressBars(None):
        return _plan_for(subject, asked, wanted, Options()).describe()


def _question(
    subject: Source, asked: Sequence[Statistic], wanted: Wanted, every_size: bool, options: Options
) -> Question:
    family, conditions = subject._family, subject._conditions
    counted = [*conditions, *not_zero(wanted.weight)] if isinstance(wanted, Sum) else conditions
    if any(term.is_users for statistic in asked for term in statistic._terms):
        places = [f"statistic {k}" for k in range(1, len(asked) + 1)]
        asked = list(map(Excuses(family, counted, every_size).of, told_apart(asked, places)))
    walkers = {} if options.algorithm == "enumerate" else dict(subject._walkers)
    if every_size and subject._holds_functions():  # its own walks are excused on n points alone
        conditions, walkers = tuple(Excuses(family, conditions, every_size).of_conditions()), {}
    return Question(subject, conditions, asked, wanted, every_size, options, walkers)


def _answers(question: Question) -> Sequence[Any]:
    with ProgressBars(question.options.progress):
        with ProgressBars(None):  # a bar from the start is for the work itself
            plan = _plan(question)
        try:
            return plan.run()
        except MemoryError:
            pass  # what was held is freed on leaving this clause
    raise LimitError(f"{question.subject} needs more memory than this process has")


def _plan(question: Question) -> Plan[Any]:
    is_forced = question.options.algorithm == "enumerate"
    plan = _plan_by([_ENUMERATION] if is_forced else ROUTES[type(question.wanted)], question, inf)
    assert plan is not None  # enumeration fits every question
    return plan


def _plan_by(entries: list[Entry], question: Question, budget: float) -> Plan[Any] | None:
    """Return the best plan among some routes."""
    if question.every_size and any(c.involves_symmetry() for c in question.conditions):
        return _size_by_size(entries, question, budget)  # a symmetry is another at each size
    if question.every_size:
        entries = _for_every_size(entries)
    if question.options.algorithm == "enumerate":  # no theorem is used, not even for a constant
        return _cheapest(entries, question, budget)
    if (found := simplified(question)) is None:
        subject = question.subject
        nothing = [question.wanted.of_counts({})] * (subject._n * question.every_size + 1)
        return Plan(costs.Cost(), lambda: nothing, lambda: f"{subject} is empty.")
    simpler, restore = found
    plan = _cheapest(entries, simpler, budget)
    if plan and isinstance(simpler.wanted, Counting) and not simpler.conditions:
        plan = plan._replace(run=partial(_checked, simpler.family, plan.run))
    return plan and plan.then(restore)


def _checked(family: Source, run: Callable[[], Sequence[Counts]]) -> Sequence[Counts]:
    """Whichever route has counted a whole family, its counts must add up."""
    found = run()
    check_total(family, sum(found[0].values()), family._cardinality)
    return found


def _cheapest(entries: list[Entry], question: Question, budget: float) -> Plan[Any] | None:
    """Refuse only if every route that fits is past the limits."""
    best: Plan[Any] | None = None
    refusals: dict[Kind, str] = {}
    notes: dict[type, str] = {}
    allowed = budget
    for k, (route, kind, one_sweep) in enumerate(entries):
        if one_sweep and Kind.UNBEATEN in refusals:
            continue
        try:
            plan = route(question, budget)
        except NoWalk as error:
            notes[NoWalk] = f" It cannot be walked: {error}."
        except Unfit as error:
            notes[Unfit] = f" {error}"
        except LimitError as error:
            refusals.setdefault(kind, str(error))
        else:
            if plan is not None and plan.cost.work < budget:
                best, budget = plan, plan.cost.work
                if plan.is_rough:
                    others = partial(_cheapest, entries[:k] + entries[k + 1 :], question, allowed)
                    best = plan._replace(run=partial(_or_else, plan.run, others))
            if budget == 0 or (plan is not None and kind <= Kind.DECISIVE):
                break
    note = "".join(notes.values())
    if best is None and refusals:
        refusal = refusals[min(refusals)]
        raise LimitError(f"{refusal}.{note}".strip(". ") if note else refusal)
    if best is None or not note:
        return best
    describe = best.describe
    return best._replace(describe=lambda: describe() + note)


def _or_else(run: Callable[[], Any], plan_again: Callable[[], Plan[Any] | None]) -> Any:
    """A plan that was priced roughly may be refused as it runs. Then the others have their turn."""
    try:
        return run()
    except LimitError as error:
        refusal = str(error)
    with suppress(LimitError):
        if plan := plan_again():
            return plan.run()
    raise LimitError(refusal)


def _for_every_size(entries: list[Entry]) -> list[Entry]:
    """A route with no one sweep goes size by size. As a last resort, so may any route."""
    found = [
        entry if entry.one_sweep else entry._replace(route=partial(_size_by_size, [entry]))
        for entry in entries
        if entry.kind != Kind.LEVEL_SET
    ]

    def last_resort(question: Question, budget: float) -> Plan[Any] | None:
        has_no_plan = budget == inf
        return _size_by_size(entries, question, budget) if has_no_plan else None

    return [*found, Entry(last_resort, Kind.LAST_RESORT)]


def _size_by_size(entries: list[Entry], question: Question, budget: float) -> Plan[Any] | None:
    """The route that takes one of these for the largest size, and plans each other size anew."""
    subject, asked, wanted = question.subject, question.asked, question.wanted
    quiet = question.options._replace(progress=None)  # the bar counts the sizes
    largest = _plan_by(entries, question._replace(every_size=False), budget)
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
    return Plan(largest.cost._replace(work=work), run)
