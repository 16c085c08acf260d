"""Level sets, which the walk counts, and filtered subsets, which are enumerated."""

import random
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from itertools import compress, islice
from operator import methodcaller
from typing import Any

from .._checks import integer, is_collection, number, quote
from .._containers import members
from .._counting.enumeration import Batch, Options, evaluate, tally
from .._counting.readings import reading_for
from .._counting.statistics import STATISTICS, resolve
from .._counting.sweep import Sweep
from .._counting.walk import Level, top_of
from .._elements.partition import SetPartition
from .._kernels.arcs import Right
from .._limits import check
from .base import Parent
from .families import Family
from .minmax import PartitionsMinMax

Predicate = Callable[[Any], Any]
_PATIENCE = 30_000  # how far to search a parent that is too large to be searched to its end
_REJECTIONS = 1000  # after so many misses, a filtered subset is sampled by rank


def subset_of(parent: Parent, predicate: Predicate | None, levels: Mapping[str, Any]) -> Parent:
    """Add conditions to those that a parent has."""
    if predicate is not None and not callable(predicate):
        raise TypeError(f"the predicate must be a function, not {quote(predicate)}")
    wanted, predicates = parent._key()[1:] if isinstance(parent, LevelSet) else ((), ())
    merged = dict(wanted)
    for name, values in levels.items():
        level = _level(values, resolve(name).name)
        merged[name] = _meet(merged[name], level) if name in merged else level
    merged = {name: merged[name] for name in STATISTICS if name in merged}
    return _made(parent._family, merged, predicates + (() if predicate is None else (predicate,)))


def _made(family: Family, wanted: dict[str, Level], predicates: tuple[Predicate, ...]) -> Parent:
    if predicates or not reading_for(STATISTICS[name] for name in wanted):
        return Filtered(family, wanted, predicates)
    return LevelSet(family, wanted, ()) if wanted else family


def _level(values: Any, name: str) -> Level:
    """Return the values that are >= 0, as a range wherever they are consecutive."""
    if isinstance(values, range) and values.step == 1:
        return range(max(values.start, 0), values.stop)
    listed = members(values, f"the level of {name}") if is_collection(values) else [values]
    found = {v for value in listed if (v := integer(value, f"a value of {name}")) >= 0}
    if found and max(found) - min(found) >= len(found):
        return frozenset(found)
    return range(min(found, default=0), max(found, default=-1) + 1)


def _meet(a: Level, b: Level) -> Level:
    if isinstance(a, range) and isinstance(b, range):
        return range(max(a.start, b.start), min(a.stop, b.stop))
    few, many = (b, a) if isinstance(a, range) else (a, b)
    return _level([v for v in few if v in many], "")


def _as_argument(level: Level) -> int | range | list[int]:
    if isinstance(level, frozenset) or not level:
        return sorted(level)
    return level.start if level.stop == level.start + 1 else level


class LevelSet(Parent):
    """The elements of a family at levels that one reading knows."""

    def __init__(
        self, family: Family, wanted: dict[str, Level], predicates: tuple[Predicate, ...]
    ) -> None:
        self._n, self._family, self._wanted, self._predicates = (
            family._n,
            family,
            wanted,
            predicates,
        )

    @cached_property
    def _levels(self) -> Mapping[str, Level]:  # type: ignore[override]
        constant = self._family._constant
        return {
            k: v
            for k, v in self._wanted.items()
            if not self._family or constant(STATISTICS[k]) is None
        }

    def _may_have_elements(self) -> bool:
        if self._family.is_empty() or not all(self._wanted.values()):
            return False
        settled = self._wanted.keys() - self._levels.keys()
        return all(self._family._constant(STATISTICS[k]) in self._wanted[k] for k in settled)

    @cached_property
    def _cardinality(self) -> int:
        if not self._may_have_elements():
            return 0
        if not self._levels:
            return self._family.cardinality()
        if "_counted_order" in vars(self):
            return self._counted_order.count()
        # This takes far less memory than the table for ranks.
        return sum(Sweep(self._walk(), keep=False).counts().values())

    def _check_nonempty(self, wanted: str) -> None:
        if self._levels and self._may_have_elements():
            self._counted_order.count()  # the caller needs the table, and the count comes with it
        super()._check_nonempty(wanted)

    def _sample(self, generator: random.Random) -> Right:
        return super()._sample(generator) if self._levels else self._family._sample(generator)

    def _selection(self, algorithm: str) -> tuple[Parent, Callable[[Batch], Batch] | None]:
        return (self._family, self._select) if algorithm == "enumerate" else (self, None)

    def _select(self, batch: Batch) -> Batch:
        for name, level in self._wanted.items():
            batch = [P for P in batch if STATISTICS[name].on_element(P) in level]
        for predicate in self._predicates:
            batch = list(compress(batch, evaluate(resolve(predicate), batch)))
        return batch

    def _flaw(self, element: SetPartition) -> str | None:
        if flaw := self._family._flaw(element):
            return flaw
        for name, level in self._wanted.items():
            if (value := STATISTICS[name].on_element(element)) not in level:
                return f"it has {name} {number(value)}"
        return None if not self._predicates or self._select([element]) else "it fails the predicate"

    def _key(self) -> tuple[Any, ...]:
        return self._family, tuple(self._wanted.items()), self._predicates

    def _describe(self) -> str:
        levels = ", ".join(f"{name}={_written(level)}" for name, level in self._wanted.items())
        calls = [levels] * bool(levels) + [resolve(p).name for p in self._predicates]
        return self._family._describe() + "".join(f".subset({call})" for call in calls)

    def _last_predicate(self) -> tuple[Parent, Predicate | None]:
        if not self._predicates:
            return self, None
        return _made(self._family, self._wanted, self._predicates[:-1]), self._predicates[-1]

    def __reduce__(self) -> tuple[Any, ...]:
        rest, predicate = self._last_predicate()
        if predicate is not None:
            return methodcaller("subset", predicate), (rest,)
        arguments = {name: _as_argument(level) for name, level in self._wanted.items()}
        return methodcaller("subset", **arguments), (self._family,)


def _written(level: Level) -> str:
    argument = _as_argument(level)
    return str(argument) if not level or top_of(level) < 10**30 else quote(argument)


class Filtered(LevelSet):
    """The elements of a level set that pass further tests, in its order."""

    @cached_property
    def _source(self) -> Parent:
        """The level set of as many of the levels as one reading knows, empty ones first."""
        walkable: dict[str, Level] = {}
        for name, level in sorted(self._wanted.items(), key=lambda item: bool(item[1])):
            if reading_for(STATISTICS[k] for k in [*walkable, name]):
                walkable[name] = level
        return _made(self._family, walkable, ())

    def is_empty(self) -> bool:
        return self._count_up_to(1) == 0

    def minmax_classes(self) -> Iterator[PartitionsMinMax]:
        classes = self._source.minmax_classes()
        return (C for C in classes if Filtered(C, self._wanted, self._predicates))

    @cached_property
    def _cardinality(self) -> int:
        return tally(self._source, self._select, [STATISTICS["blocks"]], Options()).total()

    def _check_nonempty(self, wanted: str) -> None:
        Parent._check_nonempty(self._source if wanted == "random element" else self, wanted)

    def _selection(self, algorithm: str) -> tuple[Parent, Callable[[Batch], Batch] | None]:
        return self._family if algorithm == "enumerate" else self._source, self._select

    def _passing(self, candidates: Iterator[SetPartition]) -> Iterator[SetPartition]:
        # Built from map and filter, since a generator would end for good on Ctrl-C.
        passing = filter(lambda P: self._select([P]), candidates)
        return map(lambda P: SetPartition._of(P._right, self), passing)  # noqa: C417

    def _iterate(self, start: int) -> Iterator[SetPartition]:
        return islice(self._passing(self._source._iterate(0)), start, None)

    def _search(self, candidates: Iterator[SetPartition] | None = None) -> Iterator[SetPartition]:
        """Iterate for an answer that may come early. If it does not, apply the limit."""
        candidates = candidates or self._source._iterate(0)
        yield from self._passing(islice(candidates, _PATIENCE))
        check("elements", self._source._least_size(), self, at_least=True)
        yield from self._passing(candidates)

    def _count_up_to(self, most: int) -> int:
        return sum(1 for _ in zip(range(most), self._search()))

    def _last(self) -> SetPartition:
        ranks = range(self._source.cardinality())[::-1]
        return next(self._search(map(self._source.unrank, ranks)))

    def _rank(self, element: SetPartition) -> int:
        return next(r for r, other in enumerate(self._search()) if other == element)

    def _unrank(self, r: int) -> Right:
        return next(self._iterate(r))._right

    def _slice(self, ranks: range) -> Batch:
        return list(islice(self._search(), ranks.start, ranks[-1] + 1, ranks.step))

    def _sample(self, generator: random.Random) -> Right:
        for _ in range(_REJECTIONS):  # either route is uniform, so their mixture is
            candidate = SetPartition._of(self._source._sample(generator), self._source)
            if self._select([candidate]):
                return candidate._right
        size = self.cardinality()
        Parent._check_nonempty(self, "random element")
        return self._unrank(generator.randrange(size))

    def _storable(self) -> Parent:
        return _made(self._family, self._wanted, ())  # a lambda cannot be pickled
