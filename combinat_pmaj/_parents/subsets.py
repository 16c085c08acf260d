"""The elements of a family that meet some conditions."""

import random
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, partial
from operator import methodcaller
from typing import Any

from .._elements.partition import SetPartition
from .._kernels.arcs import ArcTable
from .._recursions.problem import allowed_by
from .._routes.batches import size_to_enumerate
from .._routes.burnside import doubt_about, doubt_about_orbits
from .._routes.existence import Excuses
from .._routes.parent_base import Candidates, Listing, WalkKey
from .._routes.question import Counting, Options, Question
from .._routes.recursions import suits_blocks
from .._routes.simplifying import open_conditions
from .._routes.walking import problem_of
from .._statistics.conditions import Condition, failed_by, merged, since_least, subset_calls
from .._statistics.errors import StatisticError
from .._statistics.statistic import resolve
from .._statistics.symmetries import least_in
from .._support.limits import DEFAULTS, LimitError, Limits, check, limits
from .._walk.budget import NoWalk, TooLarge
from .._walk.plans import Walker
from .._walk.problem import Paths
from .base import Parent
from .fixed_listing import CycleListing
from .listings import FilterListing, LeastListing, WalkListing
from .samplers import Rejection, SizeSampler

_SOON_LISTED = 10**4  # elements


class Subset(Parent):
    """A walk imposes as many of the conditions as it can, and a filter the others."""

    def __init__(self, family: Parent, conditions: tuple[Condition, ...]) -> None:
        self._n, self._wider, self._conditions = family._n, family, conditions

    @cached_property
    def _paths(self) -> Paths:
        return self._family._paths

    def _restricted(self, conditions: Sequence[Condition]) -> Parent:
        return self._family._restricted(conditions)

    def _at_size(self, n: int) -> Parent:
        def moved(condition: Condition) -> Condition:
            if least := condition.least():
                return Condition(least_in(least.within._at_size(n), least.group.name), None)
            return condition

        return self._family._at_size(n)._restricted(list(map(moved, self._conditions)))

    @cached_property
    def _open_conditions(self) -> Sequence[Condition] | None:
        if self._family.is_empty() or any(c.level == range(0) for c in self._conditions):
            return None
        check("points", self._n, self)
        excused = Excuses(self._family, self._conditions).of_conditions()
        return open_conditions(excused, self._n, self._paths)

    @cached_property
    def _as_family(self) -> Parent | None:
        """A family with the same elements, if the conditions only restrict the block sizes."""
        tests = [condition.test_of_sizes() for condition in self._conditions]
        if None in tests or not self._open_conditions:
            return None
        try:
            return self._family._with_sizes(lambda size: all(t(size) for t in filter(None, tests)))
        except StatisticError:  # the other routes find out whether any element has that size
            return None

    @cached_property
    def _by_walk(self) -> WalkListing | None:
        """The walk that imposes the open conditions, if they are all levels of rules."""
        conditions, size = self._open_conditions, self._family.cardinality
        if not conditions or not all(condition.has_walk() for condition in conditions):
            return None
        return WalkListing.of(problem_of(weakref.proxy(self), self._paths, conditions, (), size))

    @cached_property
    def _by_cycles(self) -> CycleListing | None:
        """The listing of the fixed elements, if one symmetry is all that it asks."""
        conditions = self._open_conditions or ()
        symmetry = conditions[0].symmetry() if len(conditions) == 1 else None
        allowed = symmetry and allowed_by(self._paths)
        return CycleListing(repr(self), allowed, symmetry) if symmetry and allowed else None

    @property
    def _walkers(self) -> Mapping[WalkKey, Walker]:
        key = (), tuple(self._open_conditions or ())
        return {key: self._by_walk.walker} if self._by_walk else {}

    @cached_property
    def _split(self) -> tuple[Parent, list[Condition]]:
        """A wider parent, and its filter: the conditions with no walk, or else the last level.

        The elements that a symmetry fixes are fewer than those of most levels.
        """
        conditions = self._open_conditions or ()
        fixed = [c for c in conditions if c.symmetry()][:1]
        if fixed and not allowed_by(self._paths):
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
        return Condition(resolve(self._family._holds), None)

    # Counting

    def is_empty(self) -> bool:
        conditions = self._open_conditions
        if not conditions:
            return conditions is None
        if self._as_family is not None:
            return self._as_family.is_empty()
        if self._by_walk and self._by_walk.is_trim:
            return False
        last, later = since_least(self._conditions)
        if last and not later:  # of the images of an element, one is the least
            return self._restricted([c for c in self._conditions if c != last]).is_empty()
        least = last.least() if last else None
        if (
            (least and not doubt_about_orbits(self, least, ()))
            or suits_blocks(self._count)
            or (self._by_walk and (len(conditions) == 1 or not self._is_filtered))
        ):
            with suppress(LimitError):  # a count needs no ranks, and may have a formula
                return self.cardinality() == 0
        return self._count_up_to(1) == 0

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

    # In order

    @cached_property
    def _is_filtered(self) -> bool:
        """The last level is a filter if the default limits refuse the walk and allow the filter."""
        if self._by_walk is None or self._by_walk.is_trim:
            return self._by_walk is None
        walker = self._by_walk.walker
        try:
            if walker.within(DEFAULTS.steps):
                return False
        except NoWalk:
            return True
        reading = walker.result.reading if isinstance(walker.result, TooLarge) else None
        wider, _ = self._split
        return (
            bool(reading and reading.prefers_filter) or wider._size_at_least() <= DEFAULTS.elements
        )

    @property
    def _listing(self) -> Listing:
        try:
            return self._ranked
        except LimitError as refusal:
            return self._searched(refusal)

    @cached_property
    def _ranked(self) -> Listing:
        if not self._open_conditions:
            return Listing() if self._open_conditions is None else self._family._listing
        if self._by_cycles:
            return self._by_cycles
        if self._by_walk is None or self._is_filtered:
            return self._filter()
        if not self._by_walk.is_trim:
            self._by_walk.sweeps()
        return self._by_walk

    def _filter(self) -> FilterListing:
        wider, others = self._split
        if isinstance(listing := wider._listing, FilterListing):
            return listing.narrowed(others)
        parts = listing, wider, others, wider.cardinality, partial(size_to_enumerate, wider)
        for condition in others:
            least = condition.least()
            if least and not doubt_about(self._family, least.within._conditions, (), least.group):
                return LeastListing(*parts, condition)
        return FilterListing(*parts)

    def _searched(self, refusal: LimitError) -> Listing:
        """Where a walk has its graph but no room for ranks, a filter on its paths has its order."""
        if self._by_walk is None or self._is_filtered:
            raise refusal
        paths = self._by_walk.paths
        size = paths.counted.count

        def check_all() -> None:
            if size() > limits.elements:
                raise refusal

        return FilterListing(paths, self._family, self._conditions, size, check_all)

    def _count_up_to(self, most: int) -> int:
        is_family = self._open_conditions == []
        return self._family._count_up_to(most) if is_family else super()._count_up_to(most)

    def _classes(self) -> Iterator[Parent]:
        if not self._open_conditions:
            return iter(()) if self._open_conditions is None else self._family._classes()
        if any(c.involves_symmetry() for c in self._conditions):
            return _each_once(P.minmax_class() for P in self._iterate(0))
        wider, _ = self._unfiltered(limits)
        if wider is self and self._by_walk:
            if self._by_walk.order.reading.over(self._paths) is self._paths:
                return self._by_walk.classes()
            wider = self._family
        conditions = merged([self._in_family, *self._conditions])  # a family may split a class
        return (C for C in wider.minmax_classes() if C._restricted(conditions))

    # Without an order

    def _candidates(self) -> Candidates:
        return Candidates(*self._unfiltered(limits))

    def _unfiltered(self, bounds: Limits) -> tuple[Parent, list[Condition]]:
        """Return the narrowest parent with its ranks within some limits, and its filter."""
        if not self._open_conditions or self._by_cycles:
            return self, []
        if self._by_walk and not self._is_filtered:
            sweeps = self._by_walk.walker.sweeps_within(bounds.steps)
            if sweeps and sweeps.completions.cost.memory <= bounds.memory:
                return self, []
        wider, others = self._split
        wider, earlier = wider._unfiltered(bounds) if isinstance(wider, Subset) else (wider, [])
        return wider, [*earlier, *others]

    def _random(self, generator: random.Random) -> ArcTable | None:
        """Draw a rank where the default limits allow that, and otherwise try rejection first."""
        if not self._open_conditions:
            return None if self._open_conditions is None else self._family._random(generator)
        if self._as_family is not None:
            return self._as_family._random(generator)
        if self._by_sizes is not None:
            return self._by_sizes.sample(generator)
        if self._by_rejection is not None:
            return self._by_rejection.sample(generator)
        listing, size = self._counted_listing()
        return listing.unrank(generator.randrange(size)) if size else None

    @cached_property
    def _by_rejection(self) -> Rejection | None:
        """The sampler by rejection, if there are no ranks to draw and it passes its trial."""
        wider, conditions = self._unfiltered(DEFAULTS)
        rejection = Rejection(wider, conditions)
        return rejection if conditions and rejection.passes_trial() else None

    @cached_property
    def _by_sizes(self) -> SizeSampler | None:
        return SizeSampler.of(self._count)

    @property
    def _count(self) -> Question:
        """The question of its cardinality."""
        subject: Any = weakref.proxy(self)
        return Question(subject, self._open_conditions or (), [], Counting(), False, Options(), {})

    def _counted_listing(self) -> tuple[Listing, int]:
        """Return any listing with its length. If none is within the limits, the walk says why."""
        try:
            if isinstance(listing := self._listing, FilterListing | CycleListing):
                return listing, listing.count
        except LimitError:
            if self._by_walk is None:
                raise
        assert self._by_walk
        return self._by_walk, self._by_walk.counted.count()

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
        symmetric, later = since_least(self._conditions)
        least = symmetric and symmetric.least()
        if least and not later:
            return methodcaller("up_to_symmetry", least.group.name), (least.within,)
        earlier = [*least.within._conditions, symmetric] if symmetric and least else []
        last = later[-1]
        if last.is_named():  # then all the later ones are
            levels = {c.statistic.name: c.argument() for c in later}
            return methodcaller("subset", **levels), (self._restricted(earlier),)
        argument = last.statistic if last.level is None else {last.statistic: last.argument()}
        symmetry = last.symmetry()
        call = methodcaller("fixed_by", *symmetry) if symmetry else methodcaller("subset", argument)
        return call, (self._restricted(merged([*earlier, *later[:-1]])),)


def _each_once(items: Iterable[Parent]) -> Iterator[Parent]:
    seen = set()
    for item in items:
        if item not in seen:
            seen.add(item)
            yield item
