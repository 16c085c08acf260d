"""The elements of a family that meet some conditions."""

import random
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from operator import methodcaller
from typing import Any

from .._elements.partition import SetPartition
from .._kernels.arcs import ArcTable
from .._recursions.problem import allowed_by
from .._routes import planner
from .._routes.batches import size_to_enumerate
from .._routes.burnside import doubt_about
from .._routes.existence import LenientRules
from .._routes.parent_base import Candidates, Listing, WalkKey
from .._routes.question import Counting, Options, Question
from .._routes.simplifying import open_conditions
from .._routes.walking import problem_of
from .._statistics.conditions import Condition, failed_by, merged, since_least, subset_calls
from .._statistics.errors import StatisticError
from .._statistics.statistic import resolve
from .._statistics.terms import FunctionTerm
from .._support.limits import DEFAULTS, LimitError, Limits, check, limits
from .._walk.budget import TooLarge
from .._walk.plans import Walk
from .._walk.problem import Paths
from .._walk.states import Clash
from .base import Parent
from .fixed_listing import FixedListing
from .listings import FilterListing, LeastListing, WalkListing
from .samplers import Rejection, SizeSampler

_SOON_LISTED = 10**4  # elements


class Subset(Parent):
    """A family, and conditions on its elements. The planner counts it, as it does any parent.

    This class makes the two choices that the planner does not: ``_listing`` picks the order, and
    ``_sampler`` the way to draw. Each must be the same in every run, so it looks at the default
    limits and never at those in force. Those can only refuse.
    """

    def __init__(self, family: Parent, conditions: tuple[Condition, ...]) -> None:
        self._n, self._wider, self._conditions = family._n, family, conditions

    @cached_property
    def _paths(self) -> Paths:
        return self._family._paths

    def _restricted(self, conditions: Sequence[Condition]) -> Parent:
        return self._family._restricted(conditions)

    def _at_size(self, n: int) -> Parent:
        return self._family._at_size(n)._restricted([c.at_size(n) for c in self._conditions])

    # What the conditions come to

    @cached_property
    def _open_conditions(self) -> Sequence[Condition]:
        if self._family.is_empty() or any(c.is_impossible() for c in self._conditions):
            return self._conditions
        check("points", self._n, self)
        lenient = LenientRules(self._family, self._conditions).of_conditions()
        return open_conditions(lenient, self._n, self._paths)

    @cached_property
    def _is_plainly_empty(self) -> bool:
        return self._family.is_empty() or any(c.is_impossible() for c in self._open_conditions)

    @cached_property
    def _as_family(self) -> Parent | None:
        """A family with the same elements, if the open conditions at most restrict block sizes.

        A family has a direct count and a direct sampler, which are far quicker than any route.
        """
        if self._is_plainly_empty:
            return None
        tests = [condition.test_of_sizes() for condition in self._conditions]
        if None in tests or not self._open_conditions:
            return None
        try:
            return self._family._with_sizes(lambda size: all(t(size) for t in filter(None, tests)))
        except StatisticError:  # the other routes find out whether any element has that size
            return None

    @property
    def _count_question(self) -> Question:
        """The question of how many elements there are, by which to see which routes fit."""
        subject: Any = weakref.proxy(self)
        return Question(subject, self._open_conditions, [], Counting(), False, Options(), {})

    # Counting

    def is_empty(self) -> bool:
        if self._is_plainly_empty or not self._open_conditions:
            return self._is_plainly_empty
        if self._as_family is not None:
            return self._as_family.is_empty()
        if self._by_walk and self._by_walk.is_trim:
            return False
        last, later = since_least(self._conditions)
        if last and not later:  # of the images of an element, one is the least
            return self._restricted([c for c in self._conditions if c != last]).is_empty()
        return not self._has_element

    @cached_property
    def _has_element(self) -> bool:
        """Whether some element meets the open conditions.

        A count that lists nothing is best. A search comes next, since it may end early.
        """
        if not any(type(t) is FunctionTerm for c in self._conditions for t in c.terms()):
            with suppress(LimitError):
                if (count := planner.count_without_listing(self)) is not None:
                    return count > 0
        try:
            return self._count_up_to(1) > 0
        except LimitError:
            return self.cardinality() > 0

    @cached_property
    def _cardinality(self) -> int:
        if self._as_family is not None:
            return self._as_family.cardinality()
        count: int = self._answer([], Counting(), Options()).get((), 0)
        return count

    def _cardinality_by_size(self) -> list[int]:
        if self._as_family is not None:
            return self._as_family._cardinality_by_size()
        return super()._cardinality_by_size()

    # The order

    @property
    def _listing(self) -> Listing:
        """The order of the elements. The first row that fits decides."""
        if self._is_plainly_empty:
            return Listing()
        if not self._open_conditions:
            return self._family._listing
        if self._by_symmetry:
            return self._by_symmetry
        if self._by_walk is None or not self._is_walked:
            return self._by_filter
        if self._by_walk.is_trim or self._by_walk.has_ranks():
            return self._by_walk
        return self._by_walk.searched(self._family, self._conditions)  # it has the same order

    @cached_property
    def _by_symmetry(self) -> FixedListing | None:
        """The listing of the fixed elements, if one symmetry is all that the subset asks."""
        conditions = self._open_conditions
        symmetry = conditions[0].symmetry() if len(conditions) == 1 else None
        allowed = symmetry and allowed_by(self._paths)
        return FixedListing(repr(self), allowed, symmetry) if symmetry and allowed else None

    @cached_property
    def _by_walk(self) -> WalkListing | None:
        """The walk that imposes the open conditions, if they are all levels of rules."""
        conditions, size = self._open_conditions, self._family.cardinality
        if self._is_plainly_empty or not conditions or not all(c.has_walk() for c in conditions):
            return None
        return WalkListing.of(problem_of(weakref.proxy(self), self._paths, conditions, (), size))

    @property
    def _walks(self) -> Mapping[WalkKey, Walk]:
        return {((), tuple(self._open_conditions)): self._by_walk.walk} if self._by_walk else {}

    @cached_property
    def _is_walked(self) -> bool:
        """Whether the order is that of the walk. It is, unless only a filter is within reach.

        To find out, this builds the graph, which may take seconds.
        """
        if self._by_walk is None or self._by_walk.is_trim:
            return self._by_walk is not None
        outcome = self._by_walk.walk.attempt(DEFAULTS.steps)
        if isinstance(outcome, Clash):
            return False
        if self._by_walk.walk.within(DEFAULTS.steps):
            return True
        if isinstance(outcome, TooLarge) and outcome.reading and outcome.reading.prefers_filter:
            return False
        return self._split[0]._size_at_least() > DEFAULTS.elements

    @cached_property
    def _by_filter(self) -> FilterListing:
        """The listing of the wider parent of ``_split``, less the elements that fail its filter."""
        wider, others = self._split
        if isinstance(listing := wider._listing, FilterListing):
            return listing.narrowed(others)
        parts = listing, wider, wider.cardinality, partial(size_to_enumerate, wider)
        for condition in others:
            least = condition.least()
            if least and not doubt_about(self._family, least.parent._conditions, (), least.group):
                return LeastListing(*parts, [condition, *[c for c in others if c != condition]])
        return FilterListing(*parts, others)

    @cached_property
    def _split(self) -> tuple[Parent, list[Condition]]:
        """A wider parent, and the conditions by which a filter picks our elements from it.

        The wider parent keeps a symmetry if there is one, since few elements are fixed. Otherwise
        it keeps the levels. If there is nothing but levels, it gives up the last of them.
        """
        conditions = self._open_conditions
        fixed = [c for c in conditions if c.symmetry()][:1]
        if fixed and not allowed_by(self._paths):  # a class has no listing of its fixed elements
            if wider := self._fixed_around(fixed):
                return wider, [self._in_family, *[c for c in conditions if c not in fixed]]
            fixed = []
        levels = [condition for condition in conditions if condition.has_walk()]
        levels.sort(key=Condition.is_avoidance, reverse=True)  # so the others filter the avoiders
        kept = fixed or (levels[:-1] if self._by_walk else levels)
        return self._restricted(merged(kept)), [c for c in conditions if c not in kept]

    def _fixed_around(self, fixed: list[Condition]) -> Parent | None:
        """Return the fixed elements of the family around a large class, if they are fewer."""
        size, around = self._family._size_at_least(), self._family._around()
        wider = around._restricted(fixed) if around and size > _SOON_LISTED else None
        return wider if wider and wider.cardinality() < size else None

    @property
    def _in_family(self) -> Condition:
        """The condition of lying in our family, for a filter on a wider one."""
        return Condition(resolve(self._family._holds), None)

    def _count_up_to(self, most: int) -> int:
        is_family = not (self._is_plainly_empty or self._open_conditions)
        return self._family._count_up_to(most) if is_family else super()._count_up_to(most)

    def _classes(self) -> Iterator[Parent]:
        if self._is_plainly_empty or not self._open_conditions:
            return iter(()) if self._is_plainly_empty else self._family._classes()
        if any(c.involves_symmetry() for c in self._conditions):
            return _each_once(P.minmax_class() for P in self._iterate(0))
        wider, _ = self._unfiltered(limits)
        if wider is self and self._by_walk:
            if self._by_walk.order.reading.over(self._paths) is self._paths:
                return self._by_walk.classes()
            wider = self._family
        conditions = merged([self._in_family, *self._conditions])  # a family may split a class
        return (C for C in wider.minmax_classes() if C._restricted(conditions))

    # The sampler, and enumeration. Neither needs the order.

    def _random(self, generator: random.Random) -> ArcTable | None:
        if self._sampler:
            return self._sampler(generator)
        # A filter must count its candidates. Where they are too many, only the walk can have ranks.
        wider, conditions = self._unfiltered(DEFAULTS)
        is_too_long = conditions and wider._size_at_least() > limits.elements
        listing = self._by_walk if self._by_walk and is_too_long else self._listing
        return listing.unrank(generator.randrange(listing.count)) if listing.count else None

    @cached_property
    def _sampler(self) -> Callable[[random.Random], ArcTable | None] | None:
        """The way to draw an element, or None to draw a rank. The first row that fits decides."""
        if self._is_plainly_empty:
            return lambda _: None
        if not self._open_conditions:
            return self._family._random
        if self._as_family is not None:
            return self._as_family._random
        if by_sizes := SizeSampler.of(self._count_question):
            return by_sizes.sample
        rejection = Rejection(*self._unfiltered(DEFAULTS))  # it has no conditions if ranks will do
        return rejection.sample if rejection.conditions and rejection.passes_trial() else None

    def _candidates(self) -> Candidates:
        return Candidates(*self._unfiltered(limits))

    def _unfiltered(self, bounds: Limits) -> tuple[Parent, list[Condition]]:
        """Return the narrowest parent that has its ranks within some limits, and our filter on it.

        That is the subset itself, with no filter, if a walk or a symmetry lists it. To find out,
        this builds the graph of the walk.
        """
        if self._is_plainly_empty or not self._open_conditions or self._by_symmetry:
            return self, []
        if self._by_walk and self._is_walked:
            graph_sums = self._by_walk.walk.sums_within(bounds.steps)
            if graph_sums and graph_sums.completions.cost.memory <= bounds.memory:
                return self, []
        wider, others = self._split
        wider, earlier = wider._unfiltered(bounds) if isinstance(wider, Subset) else (wider, [])
        return wider, [*earlier, *others]

    # Membership and protocols

    def _flaw(self, element: SetPartition) -> str | None:
        if flaw := self._family._flaw(element):
            return flaw
        failed = failed_by(self._conditions, element)
        return failed and failed.flaw(element)

    def _key(self) -> tuple[Any, ...]:
        return self._family, self._conditions

    def _describe(self) -> str:
        return self._family._describe() + subset_calls(self._conditions)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle as the last public call that made the subset, on the parent before that call."""
        symmetric, later = since_least(self._conditions)
        least = symmetric and symmetric.least()
        if least and not later:
            return methodcaller("up_to_symmetry", least.group.name), (least.parent,)
        earlier = [*least.parent._conditions, symmetric] if symmetric and least else []
        last = later[-1]
        if last.is_named():  # then all the later ones are
            levels = {c.statistic.name: c.argument() for c in later}
            return methodcaller("subset", **levels), (self._restricted(earlier),)
        argument = last.statistic if last.level is None else {last.statistic: last.argument()}
        symmetry = last.symmetry()
        call = methodcaller("fixed_by", *symmetry) if symmetry else methodcaller("subset", argument)
        if outside := last.outside():
            call = methodcaller("difference", outside.parent)
        return call, (self._restricted(merged([*earlier, *later[:-1]])),)


def _each_once(items: Iterable[Parent]) -> Iterator[Parent]:
    seen = set()
    for item in items:
        if item not in seen:
            seen.add(item)
            yield item
