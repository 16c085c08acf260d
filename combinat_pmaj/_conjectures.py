"""Tests a conjectured equidistribution, or a conjectured bijection, parent by parent."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from . import _costs as costs
from ._checks import is_collection, quote
from ._elements.partition import SetPartition
from ._parents.base import Parent
from ._pickling import Public
from ._progress import Progress
from ._routes.batches import over_ranks, size_to_enumerate
from ._routes.question import Candidates, Options
from ._statistics.conditions import select
from ._statistics.statistic import Batch, Statistic, resolve, resolve_all


class Counterexample(NamedTuple):
    """Where a conjecture fails, and in ``reason`` how.

    For an equidistribution, ``left`` and ``right`` are the two distributions on ``parent``.
    For a bijection f, they are left(P) and right(f(P)) at the ``element`` P. If f(P) is
    outside the parent, ``right`` is None.

    >>> found = find_counterexample("crossings", "pmaj", SetPartitions(6), via=lambda P: P)
    >>> found.element, found.left, found.right, found.reason
    ({{1, 5}, {2, 6}, {3, 4}}, 1, 2, 'the values differ')
    """

    parent: Any
    left: Any
    right: Any
    element: Any = None
    reason: str = "the distributions differ"

    def __reduce__(self) -> tuple[Any, ...]:
        return Public("Counterexample"), tuple(self)


def find_counterexample(
    left: Any,
    right: Any,
    over: Parent | Iterable[Parent],
    via: Callable[[SetPartition], Any] | None = None,
    *,
    n_jobs: int | None = None,
    progress: bool | None = None,
    algorithm: str = "auto",
) -> Counterexample | None:
    """Return the first parent on which two statistics, or two tuples, differ in distribution.

    With ``via=f``, check instead that f permutes each parent and that right(f(P)) equals
    left(P). The result is a :class:`Counterexample`, or None if there is none. The keyword
    arguments are those of :meth:`~Parent.distribution`.

    >>> find_counterexample(("crossings", "pmaj"), ("pmaj", "crossings"),
    ...                     over=minmax_classes(up_to=8)).parent
    PartitionsMinMax(7, {1, 2, 3}, {5, 6, 7})
    >>> print(find_counterexample("pmaj", "crossings", SetPartitions(7), via=SetPartition.foata))
    None
    """
    options = Options(n_jobs, progress, algorithm).checked()
    sides = resolve_all([left]), resolve_all([right])
    if len(sides[0]) != len(sides[1]):
        raise ValueError(f"left has {len(sides[0])} statistics, but right has {len(sides[1])}")
    if via is not None and not callable(via):
        raise TypeError(f"via must be a function, not {quote(via)}")
    single = hasattr(over, "cardinality") or not is_collection(over)
    if not single and progress:
        options = options._replace(progress=None)  # the bar counts parents instead
    parents: Any = [over] if single else over
    tested = False
    with Progress(False if single else progress, None, " parents") as bar:
        for parent in parents:
            if not isinstance(parent, Parent):
                raise TypeError(
                    f"over must be a parent or parents, not {quote(parent)}; "
                    "for Sage's, use combinat_pmaj.sage.find_counterexample"
                )
            if via is None:
                a, b = (parent.distribution(side, **options._asdict()) for side in (left, right))
                found = None if a == b else Counterexample(parent, a, b)
            else:
                found = _test_bijection(parent, sides, resolve(via), options)
            if found:
                return found
            tested = True
            bar.advance(1)
    if not tested:  # None would read as a confirmation
        raise ValueError("over has no parent to test; an iterator may have been used up already")
    return None


Sides = tuple[Sequence[Statistic], Sequence[Statistic]]


def _test_bijection(
    parent: Parent, sides: Sides, via: Statistic, options: Options
) -> Counterexample | None:
    """Check each image, and keep one bit for each rank to see that none comes twice."""
    whole = options.algorithm == "enumerate"
    candidates = Candidates(parent._family, parent._conditions) if whole else parent._candidates()
    source = candidates.source
    size = size_to_enumerate(source)
    costs.bitmap(size).check(source)
    taken = bytearray(size // 8 + 1)
    work = partial(_images, parent, candidates, sides, via)
    for ranks, failure in over_ranks(source, work, options):
        for rank, image in ranks:
            if taken[image >> 3] >> (image & 7) & 1:
                element = source.unrank(rank)
                values = _values(sides[0], element), _values(sides[1], source.unrank(image))
                return Counterexample(parent, *values, element, "an earlier element has this image")
            taken[image >> 3] |= 1 << (image & 7)
        if failure:
            return failure._replace(parent=parent)
    return None


def _images(
    parent: Parent,
    candidates: Candidates,
    sides: Sides,
    via: Statistic,
    batches: Iterable[Batch],
) -> tuple[list[tuple[int, int]], Counterexample | None]:
    """Return the ranks of the elements and their images, up to the first failure."""
    ranks: list[tuple[int, int]] = []
    source, conditions = candidates
    for batch in batches:
        for element in select(conditions, batch):
            before, result = _values(sides[0], element), _values([via], element)
            try:
                image = parent(result)
            except (TypeError, ValueError) as error:
                reason = f"the image is outside the parent: {error}"
                return ranks, Counterexample(None, before, None, element, reason)
            after = _values(sides[1], image)
            if before != after:
                return ranks, Counterexample(None, before, after, element, "the values differ")
            ranks.append((source._listing.rank(element), source._listing.rank(image)))
    return ranks, None


def _values(statistics: Sequence[Statistic], element: SetPartition) -> Any:
    values = tuple(statistic._values([element])[0] for statistic in statistics)
    return values[0] if len(values) == 1 else values
