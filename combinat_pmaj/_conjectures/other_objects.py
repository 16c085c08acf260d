"""Tests a conjecture on finite collections of any objects, one object at a time.

A collection is a list, a set, a range, a finite Sage parent, or a parent of this library that is
paired with one of those. The objects may be mutable, so a user's function gets a copy, and objects
are compared through a hashable key.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence, Set
from copy import deepcopy
from itertools import islice
from typing import Any

from .._distribution import Distribution
from .._elements.partition import SetPartition
from .._parents.base import Parent
from .._routes.batches import size_to_enumerate
from .._routes.question import Options
from .._statistics.errors import countable, failure, frozen
from .._statistics.statistic import resolve
from .._statistics.terms import name_of
from .._support import costs
from .._support.checks import is_from, quote
from .._support.limits import check
from .._support.watch import Watch, watched
from .counterexamples import Counterexample

Function = Callable[[Any], Any]

_BATCH = 1000


def is_finite_collection(x: Any) -> bool:
    """Tell whether x has a type that an item of ``over`` may have. Its size is checked later."""
    return isinstance(x, Parent | list | Set | range) or is_from("sage", x, "Parent")


def failure_on_objects(
    domain: Any, target: Any, left: Sequence[Any], right: Sequence[Any], via: Any, options: Options
) -> Counterexample | None:
    """Test a conjecture on two collections, and return a counterexample or None.

    With ``via``, check that it is a bijection that carries ``left`` to ``right``. Without it,
    compare the two distributions, or just the sizes if there are no statistics.
    """
    if options.n_jobs not in (None, 1):
        raise ValueError("n_jobs is for parents of this library, not other objects")
    m, n = _size(domain), _size(target)
    if via is not None:
        costs.OTHER_OBJECT.times(m + n).check("the test of the map")
        ours = list(domain)
        theirs = ours if target is domain else list(target)
        f, g = _together(left, ours, frozen), _together(right, theirs, frozen)
        return _failure_of_map(ours, theirs, target, f, g, _together([via], ours, lambda x: x))
    if not left:
        return None if m == n else Counterexample(None, m, n, None, "the sizes differ")
    a, b = _counts(left, domain, m), _counts(right, target, n)
    return None if a == b else Counterexample(None, Distribution(a), Distribution(b))


def _counts(statistics: Sequence[Any], objects: Iterable[Any], size: int) -> Counter[Any]:
    """Tally the values of some statistics in batches, as the objects may be too many to list."""
    values, rest, counts = _together(statistics, objects, countable), iter(objects), Counter[Any]()
    with Watch("elements", size) as watch:
        while batch := list(islice(rest, _BATCH)):
            counts.update(map(values, batch))
            watch.advance(len(batch))
            costs.OTHER_OBJECT.times(len(counts)).check("the distribution", at_least=True)
    return counts


def _size(collection: Any) -> int:
    """Return the number of objects, or refuse a collection that is infinite or past the limit."""
    if isinstance(collection, Parent):
        return size_to_enumerate(collection)
    if is_from("sage", collection, "Parent"):
        size = collection.cardinality()
        if not hasattr(size, "__index__"):
            raise ValueError(f"{quote(collection)} is not finite")
    elif isinstance(collection, range) and collection:  # it may be too long for len
        size = (collection[-1] - collection[0]) // collection.step + 1
    else:
        size = len(collection)
    check("elements", int(size), quote(collection))
    return int(size)


def _together(statistics: Sequence[Any], objects: Iterable[Any], convert: Function) -> Function:
    """Combine some statistics into one function, whose value is a tuple unless there is just one.

    ``convert`` is applied to each value. A statistic may be given by name only if all the
    ``objects`` are partitions of this library.
    """
    names = [x for x in statistics if isinstance(x, str)]
    if names and not all(isinstance(x, SetPartition) for x in objects):
        raise TypeError(
            f"{names[0]!r} is a statistic of this library's partitions, so give a function for "
            "other objects; for Sage's partitions, use combinat_pmaj.sage.find_counterexample"
        )
    functions = [resolve(x) if isinstance(x, str) else x for x in statistics]

    def values(x: Any) -> Any:
        found = []
        for function in functions:
            try:
                found.append(convert(function(_copy(x))))
            except Exception as cause:
                error: Any = failure(name_of(function, None), quote(x), cause)
                error.element = x
                raise error from cause
        return found[0] if len(found) == 1 else tuple(found)

    return values


def _copy(x: Any) -> Any:
    """Copy the mutable parts of an object, since a user's function may work in place."""
    if type(x) in (list, tuple):
        return type(x)(map(_copy, x))
    if type(x) is dict:
        return {key: _copy(value) for key, value in x.items()}
    return x if isinstance(x, Hashable) else deepcopy(x)


def _failure_of_map(
    ours: list[Any], theirs: list[Any], target: Any, f: Function, g: Function, via: Function
) -> Counterexample | None:
    """Test that ``via`` is a bijection from ``ours`` to ``theirs``, with g(via(x)) = f(x).

    ``target`` is the collection that ``theirs`` lists. If it is a parent, it converts each image to
    its own type of element.
    """
    free = {_key(y): y for y in theirs}
    if len(free) < len(theirs) or len(set(map(_key, ours))) < len(ours):
        raise ValueError("a bijection is between sets, but a list has some object twice")
    taken: dict[Hashable, Any] = {}
    for x in watched(ours, "elements"):
        before, image = f(x), via(x)
        key = _key(target(image) if callable(target) and image in target else image)
        if key in taken:
            reason = "an earlier element has this image"
            return Counterexample(None, before, g(taken[key]), x, reason)
        if key not in free:
            reason = f"the image is outside the parent: {quote(image)}"
            return Counterexample(None, before, None, x, reason)
        taken[key] = free.pop(key)
        if before != (after := g(taken[key])):
            return Counterexample(None, before, after, x, "the values differ")
    if not free:
        return None
    missed = next(iter(free.values()))
    return Counterexample(None, None, g(missed), missed, "no element has this image")


def _key(x: Any) -> Any:
    """Return a hashable stand-in for an object, which is equal for equal objects."""
    if type(x) in (list, tuple):
        return type(x), *map(_key, x)
    if isinstance(x, dict):
        return dict, frozenset(map(_key, x.items()))
    return frozenset(x) if isinstance(x, set) else x
