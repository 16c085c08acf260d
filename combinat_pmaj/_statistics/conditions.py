"""The conditions that define a subset of a family.

A *level* is a set of allowed values for a statistic: a ``range`` if they are consecutive, and else
a frozenset. A ``Condition`` says that a statistic lies in a level, or that a predicate is true.

After the class come the functions on lists of conditions. They filter partitions, parse the
arguments of ``subset``, put conditions in a standard order, and write them back as calls.
"""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import compress
from typing import Any, NamedTuple

from .._elements.partition import SetPartition
from .._recursions.cycles import Symmetry
from .._support.checks import integer, is_collection, number, quote, whole, written
from .._support.containers import members
from .._support.pickling import Call
from .._walk.problem import Level, top_of
from .errors import StatisticError, truth
from .statistic import NAMED, Batch, Statistic, resolve
from .symmetries import Fixed, Least, least_in
from .terms import FunctionTerm, SizeTerm, Term


class Outside(FunctionTerm):
    """The predicate that a partition is not in a parent. It makes a difference of parents."""

    is_users = False
    why_no_walk = "is a subtraction only within one family, or with a part of SetPartitions(n)"

    def __init__(self, parent: Any) -> None:
        super().__init__(f"difference({parent})", Call(outside_of, parent))
        self.parent, self.method = parent, lambda P: not parent._holds(P)


def outside_of(parent: Any) -> Statistic:
    """Return the predicate ``Outside`` for a parent."""
    return Statistic._of(Outside(parent))


class Condition(NamedTuple):
    """The condition that a statistic lies in ``level`` or, if that is None, that it is true."""

    statistic: Statistic
    level: Level | None

    def has_walk(self) -> bool:
        """Tell whether a walk can impose this condition."""
        return self.level is not None and self.statistic._has_walk()

    def is_impossible(self) -> bool:
        """Tell whether the level is empty, so that no element meets the condition."""
        return self.level is not None and not self.level

    def is_named(self) -> bool:
        """Tell whether the condition is a level of a named statistic."""
        return self.level is not None and self.statistic._is_named()

    def is_avoidance(self) -> bool:
        """Tell whether the condition says that a pattern does not occur."""
        level = self.level
        only_zero = isinstance(level, range) and level.start <= 0 and level.stop == 1
        return only_zero and self.statistic._is_pattern()

    def is_storable(self) -> bool:
        """Tell whether the condition is made of names, patterns and symmetries alone.

        Then it is sure to pickle, as a user's function is not.
        """
        if inner := self.least() or self.outside():
            return all(condition.is_storable() for condition in inner.parent._conditions)
        if self.level is None:
            return self.symmetry() is not None
        return self.is_named() or self.statistic._is_pattern()

    def symmetry(self) -> Symmetry | None:
        """Return the symmetry of a condition from ``fixed_by``, and None for any other."""
        term = self.statistic._only_term()
        return term.symmetry if isinstance(term, Fixed) else None

    def least(self) -> Least | None:
        """Return the term of a condition from ``up_to_symmetry``, and None for any other."""
        term = self.statistic._only_term()
        return term if isinstance(term, Least) else None

    def outside(self) -> Outside | None:
        """Return the term of this condition, if it takes away the elements of a parent."""
        term = self.statistic._only_term()
        return term if isinstance(term, Outside) else None

    def terms(self) -> list[Term]:
        """Return the terms that decide this condition, also within a parent that it takes away."""
        if outside := self.outside():
            return [term for condition in outside.parent._conditions for term in condition.terms()]
        return list(self.statistic._terms)

    def at_size(self, n: int) -> "Condition":
        """Return the same condition for n points. Only one that holds a parent changes."""
        if least := self.least():
            return Condition(least_in(least.parent._at_size(n), least.group.name), None)
        outside = self.outside()
        return Condition(outside_of(outside.parent._at_size(n)), None) if outside else self

    def involves_symmetry(self) -> bool:
        """Tell whether the condition comes from ``fixed_by`` or from ``up_to_symmetry``."""
        return isinstance(self.statistic._only_term(), Fixed | Least)

    def test_of_sizes(self) -> Callable[[int], bool] | None:
        """Return a test that the size of each block must pass, if the condition says just that."""
        term, level = self.statistic._only_term(), self.level
        if not (isinstance(term, SizeTerm) and term.peak and isinstance(level, range)):
            return None
        # A maximum is never negative, so such a level only bounds each amount from above.
        is_bound = level.start <= 0 < level.stop
        return (lambda size: term.amount(size) < level.stop) if is_bound else None

    def select(self, batch: Batch) -> Batch:
        """Return the partitions of a batch that meet the condition."""
        if self.level is None:
            return list(compress(batch, self.statistic._values(batch, truth)))
        return list(compress(batch, map(self.level.__contains__, self.values(batch, past=1))))

    def values(self, batch: Batch, past: int) -> list[int]:
        """Return the values of the statistic on a batch, which must be integers.

        The search for a pattern stops once its count is ``past`` more than the top of the level. So
        a count beyond that comes out too low, but still outside the level.
        """
        term = self.statistic._only_term()
        if not (term and term.search and self.level):
            return self.statistic._values(batch, _for_a_level)
        most = min(max(top_of(self.level) + past, 1), sys.maxsize)
        return [term.search.run(P._right, most, None) for P in batch]

    def flaw(self, element: SetPartition) -> str:
        """Say, for a message, why an element does not meet the condition."""
        if outside := self.outside():
            return f"it is in {outside.parent}"
        if self.level is None:
            flaw = "one of its images is less" if self.least() else "it fails the predicate"
            return "the symmetry moves it" if self.symmetry() else flaw
        return f"it has {self.statistic.name} {number(whole(self.statistic(element)))}"

    def argument(self) -> int | range | list[int]:
        """Return the level as a user would write it."""
        if not isinstance(self.level, range) or not self.level:
            return sorted(self.level or ())
        return self.level.start if self.level.stop == self.level.start + 1 else self.level


_for_a_level = partial(whole, what="for a level, the value")

# The predicates that are the same as a level of a named statistic, and so need no enumeration.
PREDICATE_LEVELS = {
    SetPartition.is_noncrossing: Condition(NAMED["crossings"], range(1)),
    SetPartition.is_nonnesting: Condition(NAMED["nestings"], range(1)),
}


def select(conditions: Sequence[Condition], batch: Batch) -> Batch:
    """Return the elements that meet all the conditions."""
    try:
        kept = batch
        for condition in conditions:
            kept = condition.select(kept)
        return kept
    except StatisticError:
        # A later condition may rule out the element that raised, so try them one at a time.
        return [element for element in batch if not failed_by(conditions, element)]


def failed_by(conditions: Sequence[Condition], element: SetPartition) -> Condition | None:
    """Return the first condition that an element does not meet, or None if it meets all.

    If a condition raises on the element, the error counts only when no other rules the element out.
    """
    errors = []
    for condition in conditions:
        try:
            if not condition.select([element]):
                return condition
        except StatisticError as error:
            errors.append(error)
    if errors:
        raise errors[0]
    return None


def read_conditions(first: Any, levels: Mapping[str, Any]) -> list[Condition]:
    """Return the conditions that the arguments of ``subset`` stand for.

    ``first`` is None, a predicate, or a dict from statistics to their allowed values. ``levels``
    holds the keyword arguments.
    """
    pairs = [*(first.items() if isinstance(first, Mapping) else ()), *levels.items()]
    found = [_condition(resolve(statistic), values) for statistic, values in pairs]
    if first is None or isinstance(first, Mapping):
        return found
    if not callable(first):
        raise TypeError(
            f"the first argument must be a predicate or a dict of levels, not {quote(first)}"
        )
    for method, level in PREDICATE_LEVELS.items():
        if first is method:
            return [*found, level]
    return [*found, Condition(resolve(first), None)]


def _condition(statistic: Statistic, values: Any) -> Condition:
    """Return the condition that a statistic has one value, or one of a collection of values."""
    named, what = statistic._is_named(), f"a value of {statistic.name}"
    if isinstance(values, range) and values.step == 1:
        return Condition(statistic, range(max(values.start, 0), values.stop) if named else values)
    listed = (
        members(values, f"the level of {statistic.name}") if is_collection(values) else [values]
    )
    if named:  # these are counts: a negative value never occurs, and a bool is a slip
        return Condition(statistic, _level([k for v in listed if (k := integer(v, what)) >= 0]))
    return Condition(statistic, _level([whole(value, what) for value in listed]))


def _level(values: Iterable[int]) -> Level:
    """Return the values as a range if they are consecutive, and else as a frozenset."""
    found = frozenset(values)
    if found and max(found) - min(found) >= len(found):
        return found
    return range(min(found, default=0), max(found, default=-1) + 1)


def _meet(a: Level, b: Level) -> Level:
    """Return the intersection of two levels."""
    if isinstance(a, range) and isinstance(b, range):
        return range(max(a.start, b.start), min(a.stop, b.stop))
    # A range may be huge, so run through the set.
    few, many = (b, a) if isinstance(a, range) else (a, b)
    return _level([value for value in few if value in many])


def merged(conditions: Sequence[Condition]) -> tuple[Condition, ...]:
    """Return the conditions in their standard order, with the levels of one statistic intersected.

    First come the levels of named statistics, in the order of the catalogue, and then the others
    that have a walk, by name. What has to be enumerated keeps its order and is not merged, since
    one function may rely on the test before it.
    """
    levels: dict[Statistic, Level] = {}
    for condition in conditions:
        statistic, level = condition
        if level is not None and (condition.has_walk() or condition.is_named()):
            levels[statistic] = _meet(levels.get(statistic, level), level)
    named = [statistic for statistic in NAMED.values() if statistic in levels]
    own = sorted([s for s in levels if not s._is_named()], key=lambda statistic: statistic.name)
    rest = [c for c in conditions if not (c.has_walk() or c.is_named())]
    return *[Condition(statistic, levels[statistic]) for statistic in named + own], *rest


def since_least(conditions: Sequence[Condition]) -> tuple[Condition | None, list[Condition]]:
    """Return the last condition of ``up_to_symmetry``, and the conditions that were added after it.

    If there is no such condition, return None and all the conditions.
    """
    for condition in reversed(conditions):
        if least := condition.least():
            return condition, [
                c for c in conditions if c not in (*least.parent._conditions, condition)
            ]
    return None, list(conditions)


def subset_calls(conditions: Sequence[Condition]) -> str:
    """Return the calls that impose the conditions, as text such as ``.subset(crossings=0)``."""
    last, later = since_least(conditions)
    if last and (least := last.least()):
        return f"{subset_calls(least.parent._conditions)}.{least.name}{subset_calls(later)}"
    named = ", ".join(
        f"{c.statistic.name}={written(c.argument())}" for c in conditions if c.is_named()
    )
    others = [_call(condition) for condition in conditions if not condition.is_named()]
    return "".join([f".subset({named})"] * bool(named) + others)


def _call(condition: Condition) -> str:
    """Return the call, as text, for one condition that is no level of a named statistic."""
    statistic, level = condition
    # An instance of Pattern is shown as the call that makes it, and anything else by its name.
    is_written = statistic._is_pattern() and type(statistic) is not statistic._plain_class()
    name = repr(statistic) if is_written else statistic.name
    if level is None:
        return f".{name}" if condition.symmetry() or condition.outside() else f".subset({name})"
    if is_written and level == range(1):
        return f".avoiding({name})"
    return f".subset({{{name}: {written(condition.argument())}}})"
