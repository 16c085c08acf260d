"""Runs over a parent element by element, in constant memory, on one core or many."""

import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from operator import length_hint
from time import monotonic
from typing import Any, NamedTuple, Protocol, TypeVar

from .._checks import cut, flag, integer, quote
from .._elements.partition import SetPartition
from .._limits import UNITS, check, limits
from .._progress import Progress
from .statistics import Statistic

Batch = list[SetPartition]
Result = TypeVar("Result")


class StatisticError(RuntimeError):
    """A user's function raised an error. ``element`` is the partition that it was given.

    >>> SetPartitions(2).distribution(lambda P: 1 // P.pmaj())
    Traceback (most recent call last):
    combinat_pmaj.StatisticError: <lambda> failed on {{1}, {2}}: ZeroDivisionError: ...
    """

    __module__ = "combinat_pmaj"
    element: SetPartition


class Source(Protocol):
    """A parent that can start to iterate at any rank."""

    _n: int

    def cardinality(self) -> int: ...

    def _least_size(self) -> int: ...

    def _iterate(self, start: int) -> Iterator[SetPartition]: ...


class Options(NamedTuple):
    """The keyword arguments that say how to compute."""

    n_jobs: int | None = None
    progress: bool | None = None
    algorithm: str = "auto"

    def checked(self) -> "Options":
        """Return the options as plain values, or raise."""
        n_jobs = None if self.n_jobs is None else integer(self.n_jobs, "n_jobs")
        if n_jobs == 0:
            raise ValueError("n_jobs must not be 0; give a number of workers, or -1 for all cores")
        if self.algorithm not in ("auto", "enumerate"):
            raise ValueError(
                f"algorithm must be 'auto' or 'enumerate', not {quote(self.algorithm)}"
            )
        progress = None if self.progress is None else flag(self.progress, "progress")
        return Options(n_jobs, progress, self.algorithm)


def evaluate(statistic: Statistic, batch: Batch) -> list[Any]:
    """Return the values on a batch, or name the element on which the function fails."""
    rest = iter(batch)
    try:
        values = list(map(statistic.on_element, rest))
        if len(values) < len(batch):  # map takes the function's StopIteration for its own end
            raise StopIteration
    except Exception as cause:
        element = batch[-1 - length_hint(rest)]
        reason = cut(f"{type(cause).__name__}: {cause}", 300)
        error = StatisticError(f"{statistic.name} failed on {quote(element)}: {reason}")
        error.element = SetPartition(element)
        raise error from cause
    return values


def over_ranks(
    source: Source, work: Callable[[Iterable[Batch]], Result], options: Options
) -> Iterator[Result]:
    """Split a parent by rank, and yield the result of the work on each part, in order."""
    check("elements", source._least_size(), source, at_least=True)
    total = source.cardinality()
    workers = 1
    if options.n_jobs is not None or "joblib" in sys.modules:  # else no backend can be active
        import joblib

        workers = joblib.effective_n_jobs(options.n_jobs)
    with Progress(options.progress, total, " elements") as bar:
        if workers == 1:
            for batch in _batches(source, 0, total):
                yield work([batch])
                bar.advance(len(batch))
            return
        size = min(total // (32 * workers) + 1, 2**20)
        starts = range(0, total, size)
        settings = {name: getattr(limits, name) for name in UNITS}
        task = joblib.delayed(partial(_part, source, work, settings))
        # The parts are sized already. Batches of them would leave workers idle at the end.
        results = joblib.Parallel(options.n_jobs, return_as="generator", batch_size=1)(
            task(start, size) for start in starts
        )
        try:
            for start, result in zip(starts, results):
                yield result
                bar.advance(min(size, total - start))
        finally:
            with warnings.catch_warnings(action="ignore"):  # joblib warns when a search ends early
                results.close()


def _part(
    source: Source,
    work: Callable[[Iterable[Batch]], Result],
    settings: dict[str, int],
    start: int,
    size: int,
) -> Result:
    for name, value in settings.items():  # a worker process starts with the defaults
        setattr(limits, name, value)
    return work(_batches(source, start, size))


def _batches(source: Source, start: int, size: int) -> Iterator[Batch]:
    elements = islice(source._iterate(start), size)
    most = min(256, 10**5 // (source._n + 1) + 1)  # few enough not to wake the garbage collector
    length = 1
    while batch := list(islice(elements, length)):
        started = monotonic()
        yield batch
        if monotonic() - started < 0.1:  # slow work keeps short batches, for the progress bar
            length = min(4 * length, most)


def tally(
    source: Source,
    select: Callable[[Batch], Batch] | None,
    statistics: Sequence[Statistic],
    options: Options,
) -> Counter[tuple[Any, ...]]:
    """Count the tuples of values of the statistics, over the selected elements."""
    counts: Counter[Any] = Counter()
    for part in over_ranks(source, partial(_tally, select, statistics), options):
        counts.update(part)
    return Counter({(v,): c for v, c in counts.items()}) if len(statistics) == 1 else counts


def _tally(
    select: Callable[[Batch], Batch] | None,
    statistics: Sequence[Statistic],
    batches: Iterable[Batch],
) -> Counter[Any]:
    counts: Counter[Any] = Counter()
    for batch in batches if select is None else map(select, batches):
        columns = [evaluate(statistic, batch) for statistic in statistics]
        try:
            counts.update(columns[0] if len(columns) == 1 else zip(*columns))
        except TypeError:  # a value cannot be hashed: find its element
            for statistic in statistics:
                evaluate(statistic._replace(on_element=partial(_hashed, statistic)), batch)
            raise
    return counts


def _hashed(statistic: Statistic, element: SetPartition) -> int:
    return hash(statistic.on_element(element))
