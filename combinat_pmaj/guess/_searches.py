"""Searches among statistics: for equal distributions, for what a map carries, and for a sum."""

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import import_module
from itertools import islice
from typing import Any

from .._elements.partition import SetPartition
from .._parents.base import Parent
from .._routes.batches import batches, size_to_enumerate
from .._statistics.errors import frozen
from .._statistics.statistic import NAMED, Batch, Statistic, resolve
from .._support import costs
from .._support.checks import check_ordered, is_collection, is_from, number, quote, whole
from .._support.containers import members
from .._support.watch import Watch
from ._fitting import sparse_combination

_SAMPLE = 150  # elements on which all the statistics are taken at first


class Over:
    """The parents of a search, and the way to hand their elements to a user's functions."""

    def __init__(self, over: Any) -> None:
        single = hasattr(over, "cardinality") or not is_collection(over)
        self._rest = iter([over] if single else over)
        self._first = list(islice(self._rest, 1))
        if not self._first:  # an empty result would read as a finding
            raise ValueError(
                "over has no parent to test; an iterator may have been used up already"
            )

    def __iter__(self) -> Iterator[Parent]:
        for parents in self._first, self._rest:
            for given in parents:
                parent = _plugin().core_of(given) if is_from("sage", given, "Parent") else given
                if not isinstance(parent, Parent):
                    raise TypeError(f"over must be a parent or parents, not {quote(parent)}")
                yield parent

    def batches(self) -> Iterator[Batch]:
        """Yield all the elements."""
        with Watch("elements") as watch:
            for parent in self:
                for batch in batches(parent, 0, size_to_enumerate(parent)):
                    yield batch
                    watch.advance(len(batch))

    def statistic(self, x: Any) -> Statistic:
        """Read a statistic or a map. Over Sage's parents, a function is given Sage's elements."""
        return resolve(_plugin().for_core(x) if is_from("sage", self._first[0], "Parent") else x)


def _plugin() -> Any:
    """It lies above this module, and is loaded only for a user who has passed Sage's parents."""
    return import_module("combinat_pmaj.sage._functions")


def listed(statistics: Any) -> list[Any]:
    """Return the statistics of a search as they were given, by default all the names."""
    if statistics is None:
        return list(NAMED)
    check_ordered(statistics, "the statistics")
    return members(statistics, "the statistics")


def equidistributions(over: Over, statistics: Any) -> list[list[Any]]:
    """Split the groups by their distributions, one parent after another."""
    given = listed(statistics)
    read = list(map(over.statistic, given))
    groups, tested = [list(range(len(given)))], False
    for parent in over:
        tested = tested or not parent.is_empty()
        split: list[list[int]] = []
        for group in groups:
            by_counts: dict[frozenset[Any], list[int]] = {}
            for k in group:
                by_counts.setdefault(frozenset(parent.distribution(read[k]).items()), []).append(k)
            split += [part for part in by_counts.values() if len(part) > 1]
        if not (groups := split):
            break
    if groups and not tested:
        raise ValueError("over has no element to test")
    return [[given[k] for k in group] for group in sorted(groups)]


def transported(f: Any, over: Over, statistics: Any) -> list[tuple[Any, Any]]:
    """Drop each pair at the first batch on which it fails."""
    given, mapping = listed(statistics), over.statistic(f)
    read = list(map(over.statistic, given))
    pairs, tested = [(s, t) for s in range(len(given)) for t in range(len(given))], False
    for batch in over.batches():
        images, tested = mapping._values(batch, SetPartition), True
        before = {s: read[s]._values(batch, frozen) for s in {s for s, _ in pairs}}
        after = {t: read[t]._values(images, frozen) for t in {t for _, t in pairs}}
        if not (pairs := [(s, t) for s, t in pairs if before[s] == after[t]]):
            break
    if not tested:
        raise ValueError("over has no element to test")
    return [(given[s], given[t]) for s, t in pairs]


def _integer(value: Any) -> int:
    return whole(value, "each value")


def values_of(f: Any, over: Over) -> dict[SetPartition, int]:
    """Return the values of a function on all the elements."""
    function, values = over.statistic(f), dict[SetPartition, int]()
    for batch in over.batches():
        values.update(zip(batch, function._values(batch, _integer)))
        costs.list_of_elements(2 * len(values), batch[0].size()).check("the values", True)
    return values


def read_values(given: Mapping[Any, Any]) -> dict[SetPartition, int]:
    """Return a user's values. Two keys may be ways to write one partition."""
    values: dict[SetPartition, int] = {}
    for key, value in given.items():
        element, value = SetPartition(key), whole(value, f"the value of {quote(key)}")
        if values.setdefault(element, value) != value:
            raise ValueError(
                f"{quote(element)} has two values, {number(values[element])} and {number(value)}"
            )
    return values


def statistic(
    values: Mapping[SetPartition, int], parts: Sequence[Statistic], spare: int, verbose: bool
) -> Statistic | None:
    """Fit a sample, test the result on all values, and add to the sample those that refute it."""
    if not values:
        raise ValueError("there is no value to fit")
    elements = list(values)
    if verbose:
        most = min(len(elements) - spare - 1, len(parts))
        print(
            f"With {spare} values held back, the others can test a sum of up to {most} statistics."
        )
    sample = random.Random(0).sample(elements, min(_SAMPLE, len(elements)))
    rows: list[Sequence[int]] = []
    while sample:
        columns = [part._values(sample, _integer) for part in parts]
        rows += zip([1] * len(sample), *columns, map(values.__getitem__, sample))
        coefficients = sparse_combination(rows, len(elements) - spare)
        if coefficients is None:
            return None
        found = _summed(coefficients[0], zip(coefficients[1:], parts))
        sample = [P for P, x in zip(elements, found._values(elements)) if x != values[P]][:_SAMPLE]
    return found


def _summed(constant: int, terms: Iterable[tuple[int, Statistic]]) -> Statistic:
    """Write it as a person would: 'a - 2*b + 1'."""
    parts = [(c, abs(c) * part if abs(c) > 1 else Statistic(part)) for c, part in terms if c]
    if not parts:
        return Statistic._sum(number(constant), {}, constant)
    (c, total), *others = sorted(parts, key=lambda pair: pair[0] < 0)
    total = total if c > 0 else -total
    for c, part in others:
        total = total + part if c > 0 else total - part
    return total + constant if constant > 0 else total - -constant if constant else total
