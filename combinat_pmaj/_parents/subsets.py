"""The elements of a family that meet some conditions."""

import random
import weakref
from collections.abc import Sequence
from functools import cached_property
from operator import methodcaller
from typing import Any

from .._elements.partition import SetPartition
from .._kernels.arcs import Right
from .._routes.choice import plan_for_counts
from .._routes.formulas.constants import constant_value
from .._routes.question import Candidates, Options, Question
from .._routes.walking import problem_of
from .._statistics.conditions import PREDICATE_LEVELS, Condition, subset_calls
from .._statistics.statistic import Statistic
from .._support.limits import LimitError, check
from .._walk.budget import NoWalk
from .._walk.plans import LazySweeps
from .._walk.problem.paths import Paths
from .base import Parent
from .listings.by_filter import FilterListing
from .listings.by_walk import HeadStartListing, LevelListing
from .listings.listing import Listing

# The default limits. They fix the order of a subset, so here they must not be the ones in force.
_MANY_STEPS, _MANY_BYTES, _MANY_ELEMENTS = 5 * 10**6, 4 * 10**9, 10**10

_FEW_STEPS = 5 * 10**5  # past these, a head start is quicker; it changes no order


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

    @cached_property
    def _as_family(self) -> Parent | None:
        """A family with the same elements, if the conditions only restrict the block sizes."""
        tests = [condition.test_of_sizes() for condition in self._conditions]
        if None in tests or not self._open_conditions:
            return None
        return self._family._with_sizes(lambda size: all(t(size) for t in filter(None, tests)))

    # Counting

    def is_empty(self) -> bool:
        conditions = self._open_conditions
        if not conditions:
            return conditions is None
        if self._as_family is not None:
            return self._as_family.is_empty()
        if len(conditions) > 1 or not conditions[0].has_walk() or self._keeps_order(conditions):
            listing = self._listing
            if isinstance(listing, FilterListing):
                return listing.count_up_to(1) == 0
            if isinstance(listing, HeadStartListing) and listing.head:
                return False
        try:
            return self.cardinality() == 0  # this needs no completions, and may have a formula
        except LimitError:
            if not isinstance(self._listing, FilterListing):
                raise
        return self._listing.count_up_to(1) == 0

    @cached_property
    def _cardinality(self) -> int:
        if self._as_family is not None:
            return self._as_family.cardinality()
        question = self._question([], Options())
        return 0 if question is None else sum(plan_for_counts(question).run().values())

    def _cardinality_by_size(self) -> list[int]:
        if self._as_family is not None:
            return self._as_family._cardinality_by_size()
        return super()._cardinality_by_size()

    def _random(self, generator: random.Random) -> Right | None:
        if self._as_family is not None:
            return self._as_family._random(generator)
        return super()._random(generator)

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
    def _walk_on_levels(self) -> LazySweeps:
        conditions, size = self._open_conditions or (), self._family.cardinality
        return LazySweeps(problem_of(weakref.proxy(self), self._paths, conditions, (), size))

    # In order

    @cached_property
    def _listing(self) -> Listing:
        conditions = self._open_conditions
        if not conditions:
            return Listing() if conditions is None else self._family._listing
        if self._keeps_order(conditions) and not self._walk_on_levels.within(_FEW_STEPS):
            return HeadStartListing(self._walk_on_levels, self._family, conditions)
        levels = [condition for condition in conditions if condition.has_walk()]
        levels.sort(key=Condition.is_avoidance, reverse=True)  # so the others filter the avoiders
        if len(levels) == len(conditions):
            if not self._filters_by_last(levels):
                return LevelListing(
                    self._walk_on_levels.sweeps(), FilterListing(self._family, levels)
                )
            levels.pop()
        return FilterListing(self._restricted(levels), [c for c in conditions if c not in levels])

    def _keeps_order(self, conditions: Sequence[Condition]) -> bool:
        """Tell whether these are the levels of ``is_noncrossing`` and ``is_nonnesting``.

        Their walk chooses slots. As predicates, they can be iterated at any size.
        """
        levels = PREDICATE_LEVELS.values()
        return all(c in levels for c in conditions) and self._family._listing.is_by_slots()

    def _filters_by_last(self, levels: Sequence[Condition]) -> bool:
        """The last level is a filter if the default limits refuse the walk, and a filter can serve.

        It can where the rest may be enumerated. It is also the only hope where the fields clash,
        where a mixture needs whole open words, or where the walk reads the order of the blocks.
        """
        walk = self._walk_on_levels
        try:
            sweeps = walk.sweeps_within(_MANY_STEPS)
        except NoWalk:
            return True
        if sweeps and sweeps.completions.cost.memory <= _MANY_BYTES:
            return False
        knows = walk.knows()
        if knows & {"letter", "older"} or (len(levels) > 1 and not sweeps and "word" in knows):
            return True
        return self._restricted(levels[:-1])._size_at_least() <= _MANY_ELEMENTS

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
