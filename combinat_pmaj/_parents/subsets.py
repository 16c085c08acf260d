"""The elements of a family that meet some conditions."""

import weakref
from collections.abc import Sequence
from functools import cached_property
from operator import methodcaller
from typing import Any

from .._elements.partition import SetPartition
from .._routes import plan_for
from .._routes.formulas.constants import constant_value
from .._routes.question import Candidates, Options, Question
from .._routes.walking import problem_of
from .._statistics.conditions import PREDICATE_LEVELS, Condition, subset_calls
from .._statistics.statistic import Statistic
from .._support import costs
from .._support.limits import check
from .._walk.paths import Paths
from .._walk.tally import LazyTally, Tally
from .base import Parent
from .listings import FilterListing, HeadStartListing, LevelListing, Listing

# The choice between a walk and a filter fixes the order, so it must not depend on the limits.
_FEW_STEPS, _MANY_STEPS = 5 * 10**5, 5 * 10**6
_LARGE_TABLE = 4 * 10**9  # bytes
_FILTERABLE = 10**10  # elements
_LONGEST_WORDS = 10  # past this height, a walk on whole open words is small or hopeless


class Subset(Parent):
    """A walk imposes as many of the conditions as it can, and a filter the others."""

    def __init__(self, family: Parent, conditions: tuple[Condition, ...]) -> None:
        self._n, self._wider, self._conditions = family._n, family, conditions

    @cached_property
    def _paths(self) -> Paths:
        return self._family._paths

    def _restricted(self, conditions: Sequence[Condition]) -> Parent:
        return self._family._restricted(conditions)

    @cached_property
    def _open_conditions(self) -> list[Condition] | None:
        """The conditions that the family does not settle, or None if nothing can meet them."""
        if self._family.is_empty() or any(c.level == range(0) for c in self._conditions):
            return None
        check("points", self._n, self)
        remaining = []
        for condition in self._conditions:
            statistic, level = condition
            value = None if level is None else constant_value(self._paths, statistic)
            if level is None or value is None:
                remaining.append(condition)
            elif value not in level:
                return None
        return remaining

    # Counting

    def is_empty(self) -> bool:
        conditions = self._open_conditions
        if not conditions:
            return conditions is None
        if len(conditions) > 1 or not conditions[0].has_walk() or self._keeps_order(conditions):
            listing = self._listing
            if isinstance(listing, FilterListing):
                return listing.count_up_to(1) == 0
            if isinstance(listing, HeadStartListing) and listing.head:
                return False
        return self.cardinality() == 0  # this needs no table, and may have a formula

    @cached_property
    def _cardinality(self) -> int:
        question = self._question([], Options())
        return 0 if question is None else sum(plan_for(question).run().values())

    def _question(self, asked: Sequence[Statistic], options: Options) -> Question | None:
        conditions = self._open_conditions
        if conditions is None:
            return None
        question = Question(self, self._family, self._paths, asked, options, conditions)
        if not conditions:
            return question
        levels = self._walk_on_levels if all(c.has_walk() for c in conditions) else None
        return question._replace(candidates=self._candidates, walk_on_levels=levels)

    @cached_property
    def _walk_on_levels(self) -> LazyTally:
        conditions, size = self._open_conditions or (), self._family.cardinality
        return LazyTally(problem_of(weakref.proxy(self), self._paths, conditions, (), size))

    # In order

    @cached_property
    def _listing(self) -> Listing:
        conditions = self._open_conditions
        if not conditions:
            return Listing() if conditions is None else self._family._listing
        if self._keeps_order(conditions) and not self._walk_on_levels.tally(_FEW_STEPS):
            return HeadStartListing(self._walk_on_levels, self._family, conditions)
        levels = [condition for condition in conditions if condition.has_walk()]
        if len(levels) == len(conditions):
            if tally := self._tally_for_order(levels):
                return LevelListing(tally)
            levels.pop()
        source, inner = self._restricted(levels)._candidates()
        return FilterListing(source, [*inner, *[c for c in conditions if c not in levels]])

    def _keeps_order(self, conditions: Sequence[Condition]) -> bool:
        """Tell whether these are the levels of ``is_noncrossing`` and ``is_nonnesting``.

        Their walk chooses slots. As predicates, they can be iterated at any size.
        """
        levels = PREDICATE_LEVELS.values()
        return all(c in levels for c in conditions) and self._family._listing.is_by_slots()

    def _tally_for_order(self, levels: Sequence[Condition]) -> Tally | None:
        """Return the tally of the walk on these levels, unless it is better to filter by the last.

        A small walk is always taken. A large one gives way to a filter that can run to its
        end, and so does one that keeps all the open words apart only to join several levels.
        """
        walk = self._walk_on_levels
        filtering = costs.enumeration(self._family._size_at_least(), costs.RULE_CALL * self._n)
        steps = max(filtering.work // costs.STEP, _FEW_STEPS)
        several = len(levels) > 1
        tall = several and self._paths.tallest > _LONGEST_WORDS
        if tall and not walk.tally(_FEW_STEPS) and walk.reading().is_factorial:
            return None
        if tally := walk.tally(min(steps, _MANY_STEPS)):
            table = tally.cost_of_table()
            if table.work <= steps * costs.STEP and table.memory <= _LARGE_TABLE:
                return tally
        elif several and walk.reading().is_factorial:
            return None
        return (
            None if self._restricted(levels[:-1])._size_at_least() <= _FILTERABLE else walk.tally()
        )

    def _candidates(self) -> Candidates:
        if isinstance(self._listing, FilterListing):
            return Candidates(self._listing.source, self._listing.conditions)
        return Candidates(self)

    # Membership and protocols

    def _flaw(self, element: SetPartition) -> str | None:
        flaws = (condition.flaw(element) for condition in self._conditions)
        return self._family._flaw(element) or next(filter(None, flaws), None)

    def _key(self) -> tuple[Any, ...]:
        return self._family, self._conditions

    def _describe(self) -> str:
        return self._family._describe() + subset_calls(self._conditions)

    def __reduce__(self) -> tuple[Any, ...]:
        *others, last = self._conditions
        if last.is_named():  # then all are
            levels = {c.statistic.name: c.argument() for c in self._conditions}
            return methodcaller("subset", **levels), (self._family,)
        argument = last.statistic if last.level is None else {last.statistic: last.argument()}
        return methodcaller("subset", argument), (self._restricted(others),)
