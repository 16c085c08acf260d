"""Burnside's lemma: a sum over the orbits is the mean, over the group, of the sums over the
elements that each symmetry fixes.

The lemma is due to Cauchy and Frobenius, and is known from Burnside (1897). It holds only if the
parent is closed under the group, and all that is asked is constant on each orbit.

The second half of this file decides that. It trusts what the catalogue states of a name, the form
of a rule, or a trial of the rule on every arc or block. Anything else is a *doubt*, and then the
lemma is not used.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations
from math import inf
from typing import Any

from .._patterns import synonyms
from .._recursions.cycles import Block, Symmetry
from .._recursions.problem import Allowed, allowed_by
from .._statistics.conditions import Condition, merged, since_least
from .._statistics.errors import StatisticError
from .._statistics.statistic import Statistic
from .._statistics.symmetries import Group, Least, fixed_by
from .._statistics.terms import ArcTerm, Known, Term
from .._support import costs
from .._support.checks import check_total, number, reworded
from .._support.limits import LimitError
from .._support.watch import watched
from .enumeration import of_subset
from .parent_base import ParentBase
from .question import Counting, Counts, Plan, Planner, Question, Sum, Unfit, cost_of_all
from .recursions import says_noncrossing


def by_burnside(plan_for: Planner, question: Question, budget: float) -> Plan[Any] | None:
    """Plan the same question on the elements that each kind of symmetry fixes, and take the mean.

    It fits a parent from ``up_to_symmetry``. Conjugate symmetries give equal sums, so one of each
    conjugacy class is enough.
    """
    subject, wanted = question.subject, question.wanted
    last, _ = since_least(subject._conditions)
    if last is None or (least := last.least()) is None:
        return None
    if doubt := doubt_about_orbits(subject, least, question.asked):
        raise Unfit(f"Burnside's lemma is not used, since {doubt}.")
    others = [condition for condition in subject._conditions if condition != last]
    classes = least.group.classes(subject._n)
    asked = [statistic._with_terms(Term.strict) for statistic in question.asked]
    fixed = [
        subject._restricted(merged([*others, *[Condition(fixed_by(*g), None)] * any(g)]))
        for g in classes
    ]
    inner = wanted if isinstance(wanted, Sum) else Counting()
    plans = [plan_for(parent, asked, inner, question.options, False) for parent in fixed]

    def run() -> Sequence[Any]:
        found = [plan.run()[0] for plan in plans]
        if not isinstance(wanted, Sum):
            return [_mean(subject, found, list(classes.values()))]
        try:
            return [wanted.weight._mean(found, list(classes.values()))]
        except ZeroDivisionError:  # the order of the group has no inverse in the ring
            pass
        if all(base for _, base in wanted.weight._parts):
            plan = plan_for(subject, asked, Counting(), question.options, False)
            return plan.then(wanted.of_counts).run()
        return _by_listing(question).run()

    def describe() -> str:
        costliest = max(plans, key=lambda plan: plan.cost.work)
        other = "" if costliest is plans[0] else f" For the costliest: {costliest.describe()}"
        return (
            f"By Burnside's lemma, from the elements that each of {number(len(plans))} kinds of "
            f"symmetry fixes. For the identity: {plans[0].describe()}{other}"
        )

    return Plan(cost_of_all(plans), run, describe)


def _mean(subject: ParentBase, found: Sequence[Counts], times: Sequence[int]) -> Counts:
    """Return the mean of some distributions, each taken so many times. It must be integral."""
    total, order = Counter[Any](), sum(times)
    for counts, k in zip(found, times):
        total.update({values: k * count for values, count in counts.items()})
    mean = {values: count // order for values, count in total.items()}
    check_total(subject, order * sum(mean.values()), total.total())
    return mean


def _by_listing(question: Question) -> Plan[Any]:
    """Plan to list one element of each orbit, for a ring in which the mean cannot be taken."""
    try:
        plan = of_subset(question.subject, [], question, inf)
    except LimitError as error:
        cause = "Burnside's lemma cannot divide by the order of the group in this ring"
        raise reworded(error, f"{error}. {cause}") from None
    assert plan
    return plan


_MOST_TRIED = 2**21  # blocks or arcs


def doubt_about(
    family: ParentBase, conditions: Iterable[Condition], asked: Sequence[Statistic], group: Group
) -> str | None:
    """Name something that is not known to be invariant, or return None if all is certain."""
    allowed = allowed_by(family._paths)
    if allowed is None:
        return f"{family} is not known to be closed under the group"
    for g in group.generators():
        doubtful = [
            f"the condition on {c.statistic.name}" for c in conditions if not _keeps(c, g, allowed)
        ]
        doubtful = doubtful or [s.name for s in asked if not _is_invariant(s, g, allowed)]
        if doubtful:
            move = "reflection" if g.reflection else "rotation"
            return f"{doubtful[0]} is not known to be invariant under {move}"
    return None


def doubt_about_orbits(parent: ParentBase, least: Least, asked: Sequence[Statistic]) -> str | None:
    """Name what stops Burnside's lemma, in the conditions before or after ``up_to_symmetry``."""
    others = [condition for condition in parent._conditions if condition.least() != least]
    return doubt_about(parent._family, [*least.parent._conditions, *others], asked, least.group)


def _keeps(condition: Condition, g: Symmetry, allowed: Allowed) -> bool:
    """Tell whether g is known to map the elements that meet a condition to themselves."""
    if symmetry := condition.symmetry():
        return symmetry == g or not symmetry.reflection  # each group of rotations is normal
    if outside := condition.outside():  # a difference is closed if both parents are
        own = allowed_by(outside.parent._paths)
        return own is not None and all(_keeps(c, g, own) for c in outside.parent._conditions)
    if says_noncrossing(condition):
        return True
    term = condition.statistic._only_term()
    if term and condition.is_avoidance() and (bound := synonyms.bounded_name(term.template)):
        return _is_invariant(bound[0], g, allowed)
    return _is_invariant(condition.statistic, g, allowed)


def _is_invariant(statistic: Statistic, g: Symmetry, allowed: Allowed) -> bool:
    return all(_has_invariant(term.strict(), g, allowed) for term in statistic._terms)


def _has_invariant(term: Term, g: Symmetry, allowed: Allowed) -> bool:
    """Tell whether g is known to keep the value of one term of a statistic."""
    n, sizes, *_ = allowed
    if term.known_as:
        is_matching = max(sizes[-1:], default=0) <= 2
        turn = Known.TURN_OF_MATCHINGS if is_matching else Known.TURN
        return (Known.MIRROR if g.reflection else turn) in term.known
    if term.template:
        return g.reflection and synonyms.is_own_mirror(term.template)
    rule = term.on_blocks()
    if rule.of_size or rule.of_shape or rule.of_block is None:
        return bool(rule.of_size or rule.of_shape)
    if g.reflection and isinstance(term, ArcTerm):  # a reflection takes arcs to arcs
        sizes = [2]
    blocks = (block for size in sizes for block in combinations(range(1, n + 1), size))
    return costs.blocks(n, sizes) <= _MOST_TRIED and not any(_changes(rule.of_block, blocks, g, n))


def _changes(
    rule: Callable[[Block], Any], blocks: Iterable[Block], g: Symmetry, n: int
) -> Iterator[bool]:
    """Yield for each block whether the rule gives another value on its image under g."""

    def outcome(block: Block) -> Any:
        try:
            return rule(block)
        except StatisticError:  # the count itself finds out whether an element has that block
            return None

    images = [0, *[g.image(point, n) for point in range(1, n + 1)]]
    for block in watched(blocks, "blocks"):
        yield outcome(block) != outcome(tuple(sorted(map(images.__getitem__, block))))
