"""``find_counterexample``, which tests a conjecture on one parent after another.

The two *sides* of a conjecture are its lists of statistics, ``left`` and ``right``. Distributions
on the library's own parents are compared here. Bijections between them are tested in
``counterexamples.py``, and all other collections in ``other_objects.py``.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .._kernels.table import path_keys
from .._parents.base import Parent
from .._parents.families.minmax import Classes
from .._routes.question import Counting, Options
from .._statistics.statistic import Statistic, resolve, told_apart
from .._statistics.terms import FunctionTerm
from .._support.checks import function, is_collection, quote
from .._support.watch import ProgressBars, Watch
from .counterexamples import Counterexample, Sides, failure_of_bijection, suspects
from .other_objects import failure_on_objects, is_finite_collection


def find_counterexample(
    left: Any,
    right: Any,
    over: Parent | Iterable[Any],
    via: Callable[[Any], Any] | None = None,
    *,
    n_jobs: int | None = None,
    progress: bool | None = None,
    algorithm: str = "auto",
) -> Counterexample | None:
    """Return the first parent on which two statistics, or two tuples, differ in distribution.

    With ``via=f``, check instead that f permutes each parent and that right(f(P)) equals
    left(P). The result is a :class:`Counterexample`, or None if there is none. The keyword
    arguments are those of :meth:`~Parent.distribution`.

    An item of ``over`` may be a pair of parents, as in ``[(A, B)]``. Then ``left`` is taken on A
    and ``right`` on B, and f must be a bijection from A to B. With ``()`` for both sides, only
    the sizes are compared. Over :func:`minmax_classes`, one pass tests all the classes of a size.

    In place of a parent, an item may be a list, a set, a range or a finite Sage parent of any
    objects, if the statistics are functions. One function that returns a tuple may stand against
    a tuple of statistics.

    >>> find_counterexample(("crossings", "pmaj"), ("pmaj", "crossings"),
    ...                     over=minmax_classes(up_to=8)).parent
    PartitionsMinMax(7, {1, 2, 3}, {5, 6, 7})
    >>> print(find_counterexample("pmaj", "crossings", SetPartitions(7), via=SetPartition.foata))
    None
    >>> find_counterexample((), (), [(SetPartitions(4), PerfectMatchings(6))]) is None
    True
    >>> find_counterexample(lambda k: k % 2, lambda k: k // 2, [range(4), range(5)]).parent
    range(0, 5)
    """
    options = Options(n_jobs, progress, algorithm).checked()
    left, right = _sides(left, right)
    places = [f"{side} {k + 1}" for side in ("left", "right") for k in range(len(left))]
    both = told_apart(list(map(resolve, [*left, *right])), places)
    sides = both[: len(left)], both[len(left) :]
    is_one = all((s._terms, s._constant) == (t._terms, t._constant) for s, t in zip(*sides))
    mapping = None if via is None else resolve(function(via, "via"))
    single = hasattr(over, "cardinality") or not is_collection(over)
    items: Any = [over] if single else over
    if isinstance(over, Classes) and n_jobs is None:
        items = _suspects(over, sides, mapping)
    tested = False
    with ProgressBars(False if single else options.progress):
        watch = Watch("parents")
    if not single and options.progress:
        options = options._replace(progress=None)  # the bar counts parents instead
    with ProgressBars(options.progress), watch:
        for item in items:
            pair = _pair(item)
            if is_one and not pair and via is None:
                raise ValueError(
                    "both sides are the same and there is no via, so each parent would only be "
                    "compared with itself; to compare two parents, write over=[(A, B)]"
                )
            first, second = pair or (item, item)
            if isinstance(first, Parent) and isinstance(second, Parent):
                found = _failure(first, second, sides, mapping, options)
            else:
                found = failure_on_objects(first, second, left, right, via, options)
            if found:
                return found._replace(parent=pair or item)
            tested = True
            watch.advance()
    if not tested:  # None would read as a confirmation
        raise ValueError("over has no parent to test; an iterator may have been used up already")
    return None


def _sides(left: Any, right: Any) -> tuple[list[Any], list[Any]]:
    """Return the two sides as lists of statistics of one length.

    A lone function that stands against several statistics is taken to return a tuple. It is split
    into one function for each entry.
    """
    ours, theirs = (list(x) if isinstance(x, tuple | list) else [x] for x in (left, right))
    for side, length in (ours, len(theirs)), (theirs, len(ours)):
        if len(side) == 1 < length and isinstance(resolve(side[0])._only_term(), FunctionTerm):
            side[:] = [_entry(side[0], k, length) for k in range(length)]
    if len(ours) != len(theirs):
        raise ValueError(f"left has {len(ours)} statistics, but right has {len(theirs)}")
    return ours, theirs


def _entry(f: Callable[[Any], Any], index: int, length: int) -> Callable[[Any], Any]:
    """Return the function P -> f(P)[index], which checks that f(P) is a tuple of that length."""

    def entry(element: Any) -> Any:
        values = f(element)
        if not (isinstance(values, tuple) and len(values) == length):
            raise ValueError(
                f"the other side has {length} statistics, so the value must be a tuple of "
                f"{length}, not {quote(values)}"
            )
        return values[index]

    entry.__name__ = f"{resolve(f).name}[{index}]"
    return entry


def _pair(item: Any) -> tuple[Any, Any] | None:
    """Return the two members if an item of ``over`` is a pair, and None if it is one collection."""
    if isinstance(item, tuple | list) and len(item) == 2:
        # A list of two collections may itself be a collection of objects. So a list is a pair only
        # if both its members are parents of this library.
        is_tuple = isinstance(item, tuple) and all(map(is_finite_collection, item))
        if is_tuple or all(isinstance(member, Parent) for member in item):
            return item[0], item[1]
    if not is_finite_collection(item):
        raise TypeError(
            f"over must be a parent, or parents, collections or pairs of them, not {quote(item)}; "
            "to test on the items themselves, write over=[items], with the items in a list"
        )
    return None


def _failure(
    first: Parent, second: Parent, sides: Sides, via: Statistic | None, options: Options
) -> Counterexample | None:
    """Test the conjecture on two parents of this library, and return a counterexample or None."""
    if via is not None:
        return failure_of_bijection(first, second, sides, via, options)
    if not sides[0]:
        m, n = (sum(parent._answer([], Counting(), options).values()) for parent in (first, second))
        return None if m == n else Counterexample(None, m, n, None, "the sizes differ")
    a, b = (C.distribution(*side, **options._asdict()) for C, side in zip((first, second), sides))
    return None if a == b else Counterexample(None, a, b)


def _suspects(classes: Classes, sides: Sides, via: Statistic | None) -> Iterator[Parent]:
    """Yield the min-max classes that need a test of their own.

    For each size, the next class of the iterator always does. One pass over the partitions of that
    size then clears as many of the other classes as it can.
    """
    for first in classes:
        yield first
        keys = suspects(first.size(), sides, via)
        for C in classes.rest_of_size() if keys is None or keys else ():
            if keys is None or path_keys([C.first()])[0] in keys:
                yield C
        classes.skip_size()
