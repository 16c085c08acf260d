"""Tests that a map is a bijection between two parents, and carries some statistics to others."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any

from .._elements.partition import SetPartition
from .._kernels.table import wrap
from .._parents.base import Parent
from .._routes.batches import over_ranks, size_to_enumerate
from .._routes.question import Options
from .._routes.source import Candidates, Source
from .._statistics.conditions import Condition, select
from .._statistics.errors import StatisticError
from .._statistics.statistic import Batch, Statistic
from .._statistics.values import frozen
from .._support import costs
from .counterexample import Counterexample

Sides = tuple[Sequence[Statistic], Sequence[Statistic]]


def _candidates(parent: Parent, options: Options) -> Candidates:
    whole = options.algorithm == "enumerate"
    return Candidates(parent._family, parent._conditions) if whole else parent._candidates()


def _members(candidates: Candidates) -> Iterator[SetPartition]:
    return (P for P in candidates.source._iterate(0) if select(candidates.conditions, [P]))


def failure_of_bijection(
    domain: Parent, target: Parent, sides: Sides, via: Statistic, options: Options
) -> Counterexample | None:
    """Check each image, and keep one bit for each rank to see that none comes twice, or never."""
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
    ranked: Source,
    sides: Sides,
    via: Statistic,
    batches: Iterable[Batch],
) -> tuple[list[int], Counterexample | None]:
    """Return the ranks of the images, up to the first element that fails."""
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
    """Return the images of a batch if all is well with them, as it usually is."""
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
    """Read what a map has returned."""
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
        if _values(sides[0], element, frozen) != _values(sides[1], image, frozen):
            return images, Counterexample(None, before, after, element, "the values differ")
        images.append(image)
    return images, None


def _second_preimage(
    candidates: Candidates, sides: Sides, via: Statistic, image: SetPartition
) -> Counterexample:
    """Search again for the element that has an earlier one's image."""
    preimages = (P for P in _members(candidates) if as_element(_values([via], P)) == image)
    element = next(islice(preimages, 1, None), None)
    if element is None:
        raise ValueError(f"via must give the same image each time, but {via.name} does not")
    values = _values(sides[0], element), _values(sides[1], image)
    return Counterexample(None, *values, element, "an earlier element has this image")


def _values(statistics: Sequence[Statistic], element: SetPartition, convert: Any = None) -> Any:
    values = tuple(statistic._values([element], convert)[0] for statistic in statistics)
    return values[0] if len(values) == 1 else values
