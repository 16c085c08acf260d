"""Burnside's lemma: the sum over the orbits is the mean, over the group, of the fixed sums.

That holds only if the parent is closed under the group, and all that is asked is invariant. The
lemma is in Burnside (1897), and is older.

What is certain to keep its value under a symmetry. Anything else is not known to.

The catalogue states it for the names. A user's rule on arcs or on blocks is tried on them all.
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
from .._support.costs import Cost
from .._support.limits import LimitError
from .._support.watch import watched
from .enumeration import of_level_set
from .parent_base import ParentBase
from .question import Counting, Counts, Options, Plan, Question, Sum, Unfit, Wanted
from .recursions import says_noncrossing

Planner = Callable[[ParentBase, Sequence[Statistic], Wanted, Options], Plan[Any]]


def by_burnside(plan_for: Planner, question: Question, budget: float) -> Plan[Any] | None:
    """Plan the same question on the elements that each kind of symmetry fixes."""
    subject, wanted = question.subject, question.wanted
    last, _ = since_least(subject._conditions)
    if last is None or (least := last.least()) is None:
        return None
    if doubt := doubt_about_orbits(subject, least, question.asked):
        raise Unfit(f"Burnside's lemma is not used, since {doubt}.")
    others = [condition for condition in subject._conditions if condition != last]
    classes = least.group.classes(subject._n)
    asked = [statistic._with_terms(Term.strict) for statistic in question.asked]
    plans = [
        plan_for(
            subject._restricted(merged([*others, *[Condition(fixed_by(*g), None)] * any(g)])),
            asked,
            wanted if isinstance(wanted, Sum) else Counting(),
            question.options,
        )
        for g in classes
    ]

    def run() -> Sequence[Any]:
        found = [plan.run()[0] for plan in plans]
        if not isinstance(wanted, Sum):
            return [_mean(subject, found, list(classes.values()))]
        try:
            return [wanted.weight._mean(found, list(classes.values()))]
        except ZeroDivisionError:  # the order of the group has no inverse in the ring
            pass
        if all(base for _, base in wanted.weight._parts):
            return (
                plan_for(subject, asked, Counting(), question.options).then(wanted.of_counts).run()
            )
        return _by_listing(question).run()

    def describe() -> str:
        costliest = max(plans, key=lambda plan: plan.cost.work)
        other = "" if costliest is plans[0] else f" For the costliest: {costliest.describe()}"
        return (
            f"By Burnside's lemma, from the elements that each of {number(len(plans))} kinds of "
            f"symmetry fixes. For the identity: {plans[0].describe()}{other}"
        )

    cost = Cost(sum([plan.cost.work for plan in plans]), max([plan.cost.memory for plan in plans]))
    return Plan(cost, run, describe)


def _mean(subject: ParentBase, found: Sequence[Counts], times: Sequence[int]) -> Counts:
    total, order = Counter[Any](), sum(times)
    for counts, k in zip(found, times):
        total.update({values: k * count for values, count in counts.items()})
    mean = {values: count // order for values, count in total.items()}
    check_total(subject, order * sum(mean.values()), total.total())
    return mean


def _by_listing(question: Question) -> Plan[Any]:
    try:
        plan = of_level_set(question, inf)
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
    """The same for Burnside's lemma, which needs the conditions before and after a symmetry."""
    others = [condition for condition in parent._conditions if condition.least() != least]
    return doubt_about(parent._family, [*least.within._conditions, *others], asked, least.group)


def _keeps(condition: Condition, g: Symmetry, allowed: Allowed) -> bool:
    if symmetry := condition.symmetry():
        return not symmetry.reflection  # each subgroup of the rotations is normal
    if says_noncrossing(condition):
        return True
    term = condition.statistic._only_term()
    if term and condition.is_avoidance() and (bound := synonyms.bounded_name(term.template)):
        return _is_invariant(bound[0], g, allowed)
    return _is_invariant(condition.statistic, g, allowed)


def _is_invariant(statistic: Statistic, g: Symmetry, allowed: Allowed) -> bool:
    return all(_has_invariant(term.strict(), g, allowed) for term in statistic._terms)


def _has_invariant(term: Term, g: Symmetry, allowed: Allowed) -> bool:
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
    if g.reflection and isinstance(term, ArcTerm):  # it takes arcs to arcs
        sizes = [2]
    blocks = (block for size in sizes for block in combinations(range(1, n + 1), size))
    return costs.blocks(n, sizes) <= _MOST_TRIED and not any(_changes(rule.of_block, blocks, g, n))


def _changes(
    rule: Callable[[Block], Any], blocks: Iterable[Block], g: Symmetry, n: int
) -> Iterator[bool]:
    def outcome(block: Block) -> Any:
        try:
            return rule(block)
        except StatisticError:  # the count itself finds out whether an element has that block
            return None

    images = [0, *[g.image(point, n) for point in range(1, n + 1)]]
    for block in watched(blocks, "blocks"):
        yield outcome(block) != outcome(tuple(sorted(map(images.__getitem__, block))))
