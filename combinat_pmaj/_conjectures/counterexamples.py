"""The result of a conjecture that fails, and two tests on the library's own parents.

``Counterexample`` is the result. The tests leave its ``parent`` as None, for
``find_counterexample`` to fill in. Their argument ``sides`` has the left and the right statistics,
and ``via`` is the conjectured bijection, wrapped as a statistic.

``failure_of_bijection`` tests that a map is a bijection between two parents, and that it carries
the left statistics to the right ones.

``suspects`` is a shortcut for min-max classes, the sets of partitions with given block minima and
maxima. It tests all the classes of one size in a single pass over the partitions of that size. It
only names the *suspects*, the classes that may fail. Each of those is then tested as any parent is.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import compress, islice
from operator import ne
from typing import Any, NamedTuple, Self

from .._elements.partition import OWN_CLASS, SetPartition
from .._kernels.table import path_keys, wrap
from .._parents.base import Parent
from .._parents.families.set_partitions import SetPartitions
from .._routes.batches import batches, over_ranks, size_to_enumerate
from .._routes.parent_base import Candidates, ParentBase
from .._routes.question import Options
from .._statistics.conditions import Condition, select
from .._statistics.errors import StatisticError, frozen
from .._statistics.statistic import Batch, Statistic
from .._support import costs
from .._support.checks import quote
from .._support.collector import collector_paused
from .._support.limits import LimitError
from .._support.pickling import Public
from .._support.watch import Watch

_DIFFER = "the distributions differ"


class _Fields(NamedTuple):
    """The fields of ``Counterexample``, apart because a NamedTuple cannot define ``__new__``."""

    parent: Any
    left: Any
    right: Any
    element: Any = None
    reason: str = _DIFFER


class Counterexample(_Fields):
    """A record of where a conjecture fails. Its ``reason`` says how.

    For an equidistribution, ``left`` and ``right`` are the two distributions on ``parent``, and
    ``reason`` names a value at which they differ.
    For a bijection f, they are left(P) and right(f(P)) at the ``element`` P. If f(P) is
    outside the parent, ``right`` is None. If f misses the ``element``, ``left`` is None.
    For a pair of parents, ``parent`` is that pair.

    >>> found = find_counterexample("crossings", "pmaj", SetPartitions(6), via=lambda P: P)
    >>> found.element, found.left, found.right, found.reason
    ({{1, 5}, {2, 6}, {3, 4}}, 1, 2, 'the values differ')
    """

    __slots__ = ()

    def __new__(
        cls, parent: Any, left: Any, right: Any, element: Any = None, reason: str = _DIFFER
    ) -> Self:
        if reason == _DIFFER and isinstance(left, Mapping) and isinstance(right, Mapping):
            for value in (v for v in (*left, *right) if left.get(v) != right.get(v)):
                counts = quote(int(left.get(value, 0))), quote(int(right.get(value, 0)))
                reason += f": the value {quote(value)} has the counts {' and '.join(counts)}"
                break
        return super().__new__(cls, parent, left, right, element, reason)

    def __reduce__(self) -> tuple[Any, ...]:
        return Public("Counterexample"), tuple(self)


Sides = tuple[Sequence[Statistic], Sequence[Statistic]]


def _candidates(parent: Parent, options: Options) -> Candidates:
    """Return a parent to enumerate, and the conditions that pick out the elements of ``parent``.

    With ``algorithm="enumerate"``, these are the whole family and all the conditions.
    """
    whole = options.algorithm == "enumerate"
    return Candidates(parent._family, parent._conditions) if whole else parent._candidates()


def _members(candidates: Candidates) -> Iterator[SetPartition]:
    return (P for P in candidates.source._iterate(0) if select(candidates.conditions, [P]))


def failure_of_bijection(
    domain: Parent, target: Parent, sides: Sides, via: Statistic, options: Options
) -> Counterexample | None:
    """Test that ``via`` is a bijection from ``domain`` to ``target`` that carries left to right.

    Return the first counterexample, or None. Each image is checked and ranked. One bit is kept for
    each rank, to see that no image comes twice and that no element is missed.
    """
    ours, theirs = _candidates(domain, options), _candidates(target, options)
    size = size_to_enumerate(theirs.source)
    costs.Cost(memory=size // 8).check(theirs.source)
    taken, images = bytearray(size // 8 + 1), 0
    work = partial(_images, target, ours.conditions, theirs.source, sides, via)
    for ranks, failure in over_ranks(ours.source, work, options):
        for rank in ranks:
            byte, bit = rank >> 3, 1 << (rank & 7)
            if taken[byte] & bit:
                return _second_preimage(
                    ours,
                    sides,
                    via,
                    SetPartition._of(theirs.source._listing.unrank(rank), theirs.source),
                )
            taken[byte] |= bit
        if failure:
            return failure
        images += len(ranks)
    # The map is injective. So it is onto if it maps a parent to itself, or has taken every rank.
    if domain is target or images == size:
        return None
    elements = enumerate(theirs.source._iterate(0))
    free = (P for rank, P in elements if not taken[rank >> 3] >> (rank & 7) & 1)
    missed = next((target(P) for P in free if select(theirs.conditions, [P])), None)
    if missed is None:
        return None
    return Counterexample(
        None, None, _values(sides[1], missed), missed, "no element has this image"
    )


def _images(
    target: Parent,
    conditions: Sequence[Condition],
    ranked: ParentBase,
    sides: Sides,
    via: Statistic,
    batches: Iterable[Batch],
) -> tuple[list[int], Counterexample | None]:
    """Check some batches of the domain, and return the ranks of their images and any failure.

    Only the elements that meet the ``conditions`` are mapped. The ranks are taken in ``ranked``,
    and stop before the first element that fails.
    """
    ranks: list[int] = []
    for batch in batches:
        elements = select(conditions, batch)
        images = _checked_together(target, sides, via, elements)
        failure = None
        if images is None:
            images, failure = _checked_in_turn(target, sides, via, elements)
        ranks += map(ranked._listing.rank, images)
        if failure:
            return ranks, failure
    return ranks, None


def _checked_together(parent: Parent, sides: Sides, via: Statistic, batch: Batch) -> Batch | None:
    """Return the images of a whole batch if all pass the test, as they usually do.

    Otherwise return None, and ``_checked_in_turn`` finds the first that fails.
    """
    try:
        images = [wrap(SetPartition, P._right, parent) for P in via._values(batch, as_element)]
        if all(map(parent._holds, images)) and all(
            left._values(batch) == right._values(images) for left, right in zip(*sides)
        ):
            return images
    except StatisticError:  # an earlier element may be a counterexample
        pass
    return None


def as_element(x: Any) -> SetPartition:
    """Convert the result of a user's map to a plain ``SetPartition``."""
    return x if type(x) is SetPartition else SetPartition(x)


def _checked_in_turn(
    parent: Parent, sides: Sides, via: Statistic, batch: Batch
) -> tuple[Batch, Counterexample | None]:
    """Check a batch one by one. Return the images before the first failure, and that or None."""
    images: Batch = []
    for element in batch:
        before, result = _values(sides[0], element), _values([via], element)
        try:
            image = parent(result)
        except (TypeError, ValueError) as error:
            reason = f"the image is outside the parent: {error}"
            return images, Counterexample(None, before, None, element, reason)
        after = _values(sides[1], image)
        if _values(sides[0], element, frozen) != _values(sides[1], image, frozen):
            return images, Counterexample(None, before, after, element, "the values differ")
        images.append(image)
    return images, None


def _second_preimage(
    candidates: Candidates, sides: Sides, via: Statistic, image: SetPartition
) -> Counterexample:
    """Return the counterexample for an image that came twice.

    Only a bit was kept for each image, so the domain is searched again for the second preimage.
    """
    preimages = (P for P in _members(candidates) if as_element(_values([via], P)) == image)
    element = next(islice(preimages, 1, None), None)
    if element is None:
        raise ValueError(f"via must give the same image each time, but {via.name} does not")
    values = _values(sides[0], element), _values(sides[1], image)
    return Counterexample(None, *values, element, "an earlier element has this image")


def _values(statistics: Sequence[Statistic], element: SetPartition, convert: Any = None) -> Any:
    """Return the values of some statistics on an element: a tuple, unless there is just one."""
    values = tuple(statistic._values([element], convert)[0] for statistic in statistics)
    return values[0] if len(values) == 1 else values


_MOST_POINTS = 13  # on more points, the counts for all the classes are too many to keep


def suspects(n: int, sides: Sides, via: Statistic | None) -> set[int] | None:
    """Return the keys of the min-max classes on n points that may fail, or None to test them all.

    The partitions of a class share their Motzkin path, and its key is the number that ``path_keys``
    gives that path. If a user's function raises an error, the result is None too. The error must
    wait for the test of its own class, since an earlier class may be a counterexample.
    """
    if n > _MOST_POINTS:
        return None
    try:
        if via is not None:
            return _of_bijection(n, sides, via)
        if all(statistic._has_walk() for side in sides for statistic in side):
            with collector_paused():
                return _of_distributions(n, sides)
        return _of_distributions(n, sides)
    except (StatisticError, LimitError, TypeError):
        return None


def _batches(n: int) -> Iterator[Batch]:
    """Yield all the partitions of n points in batches, each with its min-max class as parent."""
    family = SetPartitions(n)
    size = size_to_enumerate(family)
    with Watch("elements", size) as watch:
        for batch in batches(family, 0, size, OWN_CLASS):
            yield batch
            watch.advance(len(batch))


def _columns(statistics: Sequence[Statistic], batch: Batch) -> dict[Statistic, list[Any]]:
    return {statistic: statistic._values(batch) for statistic in dict.fromkeys(statistics)}


def _of_distributions(n: int, sides: Sides) -> set[int]:
    """Return the keys of the classes on which the two sides differ in distribution.

    An element with the same values on both sides adds the same to both tallies, and is left out.
    """
    counts: list[Counter[tuple[Any, ...]]] = [Counter(), Counter()]
    for batch in _batches(n):
        keys, columns = path_keys(batch), _columns([*sides[0], *sides[1]], batch)
        left, right = (list(zip(keys, *map(columns.__getitem__, side))) for side in sides)
        differing = list(map(ne, left, right))
        counts[0].update(compress(left, differing))
        counts[1].update(compress(right, differing))
    if dict.__eq__(*counts):
        return set()
    return {row[0] for row, _ in counts[0].items() ^ counts[1].items()}


def _of_bijection(n: int, sides: Sides, via: Statistic) -> set[int] | None:
    """Return the keys of the classes on which ``via`` may fail, or None if it changes a size.

    A class is cleared if its images stay in it, have the right values, and are distinct.
    """
    found: set[int] = set()
    taken: set[bytes] = set()
    for batch in _batches(n):
        results = via._values(batch, as_element)
        images = [SetPartition._of(P._right, OWN_CLASS) for P in results]
        if any(P.size() != n for P in images):
            return None
        keys = path_keys(batch)
        before = zip(keys, *[statistic._values(batch) for statistic in sides[0]])
        after = zip(path_keys(images), *[statistic._values(images) for statistic in sides[1]])
        for key, image, differs in zip(keys, images, map(ne, before, after)):
            if differs or image._right in taken:
                found.add(key)
            else:
                taken.add(image._right)
    return found
