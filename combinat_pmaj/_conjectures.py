"""Tests a conjectured equidistribution, or a conjectured bijection, parent by parent."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from ._elements.partition import SetPartition
from ._kernels.table import wrap
from ._parents.base import Parent
from ._routes.batches import over_ranks, size_to_enumerate
from ._routes.question import Candidates, Options
from ._statistics.conditions import select
from ._statistics.errors import StatisticError
from ._statistics.statistic import Batch, Statistic, resolve, resolve_all
from ._support import costs
from ._support.checks import is_collection, quote
from ._support.pickling import Public
from ._support.progress import Progress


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
        for rank in ranks:
            byte, bit = rank >> 3, 1 << (rank & 7)
            if taken[byte] & bit:
                return _second_preimage(parent, candidates, sides, via, source.unrank(rank))
            taken[byte] |= bit
        if failure:
            return failure._replace(parent=parent)
    return None


def _images(
    parent: Parent, candidates: Candidates, sides: Sides, via: Statistic, batches: Iterable[Batch]
) -> tuple[list[int], Counterexample | None]:
    """Return the ranks of the images, up to the first element that fails."""
    source, conditions = candidates
    ranks: list[int] = []
    for batch in batches:
        elements = select(conditions, batch)
        images = _checked_together(parent, sides, via, elements)
        failure = None
        if images is None:
            images, failure = _checked_in_turn(parent, sides, via, elements)
        ranks += map(source._listing.rank, images)
        if failure:
            return ranks, failure
    return ranks, None


def _checked_together(parent: Parent, sides: Sides, via: Statistic, batch: Batch) -> Batch | None:
    """Return the images of a batch if all is well with them, as it usually is."""
    try:
        images = [wrap(SetPartition, P._right, parent) for P in via._values(batch, _as_element)]
        if all(map(parent._holds, images)) and all(
            left._values(batch) == right._values(images) for left, right in zip(*sides)
        ):
            return images
    except StatisticError:  # an earlier element may be a counterexample
        pass
    return None


def _as_element(x: Any) -> SetPartition:
    return x if type(x) is SetPartition else SetPartition(x)


def _checked_in_turn(
    parent: Parent, sides: Sides, via: Statistic, batch: Batch
) -> tuple[Batch, Counterexample | None]:
    """Return the images up to the first element that fails, and how it does."""
    images: Batch = []
    for element in batch:
        before, result = _values(sides[0], element), _values([via], element)
        try:
            image = parent(result)
        except (TypeError, ValueError) as error:
            reason = f"the image is outside the parent: {error}"
            return images, Counterexample(None, before, None, element, reason)
        after = _values(sides[1], image)
        if before != after:
            return images, Counterexample(None, before, after, element, "the values differ")
        images.append(image)
    return images, None


def _second_preimage(
    parent: Parent, candidates: Candidates, sides: Sides, via: Statistic, image: SetPartition
) -> Counterexample:
    """Search again for the element that has an earlier one's image."""
    source, conditions = candidates
    elements = (P for P in source._iterate(0) if select(conditions, [P]))
    preimages = (P for P in elements if _as_element(_values([via], P)) == image)
    element = next(islice(preimages, 1, None), None)
    if element is None:
        raise ValueError(f"via must give the same image each time, but {via.name} does not")
    values = _values(sides[0], element), _values(sides[1], image)
    return Counterexample(parent, *values, element, "an earlier element has this image")


def _values(statistics: Sequence[Statistic], element: SetPartition) -> Any:
    values = tuple(statistic._values([element])[0] for statistic in statistics)
    return values[0] if len(values) == 1 else values
