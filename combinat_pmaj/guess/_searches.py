"""The searches among statistics, behind three public functions of ``guess``.

``equidistributions`` finds statistics with equal distributions, ``transported`` finds those that a
map carries to each other, and ``statistic`` writes given values as a combination of statistics.
``Over`` holds the parents on which they search.
"""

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

_SAMPLE = 150  # the most elements that a round of statistic() adds to its linear system


class Over:
    """The argument ``over`` of a search: one parent or several, which may be Sage's.

    It can be iterated only once, since the user may have given an iterator.
    """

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
        """Yield the elements of all the parents, in batches."""
        with Watch("elements") as watch:
            for parent in self:
                for batch in batches(parent, 0, size_to_enumerate(parent)):
                    yield batch
                    watch.advance(len(batch))

    def statistic(self, x: Any) -> Statistic:
        """Convert a user's statistic or map to a ``Statistic``.

        If the parents are Sage's, a function will be called on Sage's elements.
        """
        return resolve(_plugin().for_core(x) if is_from("sage", self._first[0], "Parent") else x)


def _plugin() -> Any:
    """Return the module of the Sage plugin that adapts its parents and functions.

    The plugin depends on this package, and is loaded only for a user who has passed Sage's parents.
    """
    return import_module("combinat_pmaj.sage._functions")


def given_statistics(statistics: Any) -> list[Any]:
    """Return the statistics of a search in a list, as given. None stands for all the named ones."""
    if statistics is None:
        return list(NAMED)
    check_ordered(statistics, "the statistics")
    return members(statistics, "the statistics")


def equidistributions(over: Over, statistics: Any) -> list[list[Any]]:
    """Return the groups of two or more statistics that are equidistributed on every parent.

    All start in one group, and each parent splits the groups by their distributions on it.
    """
    given = given_statistics(statistics)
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
    """Return the pairs of statistics (s, t) with t(f(P)) = s(P) for every element P.

    All pairs start as candidates, and each is dropped at the first batch on which it fails.
    """
    given, mapping = given_statistics(statistics), over.statistic(f)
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
    """Return the integer value of the function f on each element of the parents."""
    function, values = over.statistic(f), dict[SetPartition, int]()
    for batch in over.batches():
        values.update(zip(batch, function._values(batch, _integer)))
        costs.list_of_elements(2 * len(values), batch[0].size()).check("the values", True)
    return values


def read_values(given: Mapping[Any, Any]) -> dict[SetPartition, int]:
    """Convert a user's dict to one from partitions to integers.

    Two keys may be ways to write one partition, and must then have the same value.
    """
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
    """Return a constant plus an integer combination of ``parts`` that has the values, or None.

    A sample of the elements is fitted, and the result is tested on all of them. Elements that
    refute it join the sample, until none does.
    """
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
    """Add up a constant and pairs (coefficient, statistic), under a name like 'a - 2*b + 1'."""
    parts = [(c, abs(c) * part if abs(c) > 1 else Statistic(part)) for c, part in terms if c]
    if not parts:
        return Statistic._sum(number(constant), {}, constant)
    (c, total), *others = sorted(parts, key=lambda pair: pair[0] < 0)
    total = total if c > 0 else -total
    for c, part in others:
        total = total + part if c > 0 else total - part
    return total + constant if constant > 0 else total - -constant if constant else total
