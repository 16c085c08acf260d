"""Runs over a parent in batches, in constant memory, on one core or many."""

import copyreg
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, lru_cache, partial
from importlib import import_module
from itertools import islice
from time import monotonic
from typing import Any, TypeVar

from .._statistics.statistic import Batch
from .._support.limits import UNITS, check, limits
from .._support.watch import Watch
from .parent_base import ParentBase
from .question import Options

Result = TypeVar("Result")
Work = Callable[[Iterable[Any]], Result]  # what is done with the pieces of one part of a parent


def size_to_enumerate(source: ParentBase, because: str = "") -> int:
    """Return the number of elements, or refuse to go through so many."""
    check("elements", source._size_at_least(), source, True, because)
    return source._cardinality


def batches(source: ParentBase, start: int, size: int, parent: object = None) -> Iterator[Batch]:
    """Yield so many elements from a rank on, in lists. They may be given another parent."""
    elements = islice(source._listing.elements(start, source if parent is None else parent), size)
    most = min(256, 10**5 // (source._n + 1) + 1)  # few enough not to wake the garbage collector
    length = 1
    while batch := list(islice(elements, length)):
        started = monotonic()
        yield batch
        if monotonic() - started < 0.1:  # slow work keeps short batches, for the progress bar
            length = min(4 * length, most)


Pieces = Callable[[ParentBase, int, int], Iterator[Any]]  # as ``batches``; each piece has a length


def over_ranks(
    source: ParentBase, work: Work[Result], options: Options, pieces: Pieces = batches
) -> Iterator[Result]:
    """Split a parent by rank, and yield the result of the work on each part, in order."""
    total = size_to_enumerate(source)
    workers = 1
    if options.n_jobs is not None or "joblib" in sys.modules:  # else no backend can be active
        import joblib

        workers = joblib.effective_n_jobs(options.n_jobs)
    with Watch("elements", total) as watch:
        if workers == 1:
            for batch in pieces(source, 0, total):
                yield work([batch])
                watch.advance(len(batch))
            return
        size = min(total // (32 * workers) + 1, 2**20)
        starts = range(0, total, size)
        settings = {name: getattr(limits, name) for name in UNITS}
        task = partial(_part, work, partial(pieces, source), settings)
        with _sending_scripts():
            for start, result in zip(starts, _in_parallel(task, starts, size, options.n_jobs)):
                yield result
                watch.advance(min(size, total - start))


@contextmanager
def _sending_scripts() -> Iterator[None]:
    """Send by value what a script has defined, and a worker would look for by its name.

    A .sage script defines its functions in sage.all. And a cached function pickles as a name.
    """
    script = sys.modules.get("sage.all")
    pickler = sys.modules.get("joblib.externals.cloudpickle") or import_module("cloudpickle")
    caches: dict[Any, Any] = {type(cache(len)): _reduced_lru_cache}
    if sages := sys.modules.get("sage.misc.cachefunc"):
        caches[sages.CachedFunction] = lambda cached: (sages.CachedFunction, (cached.f,))
    with ExitStack() as stack:
        for kind in caches.keys() - copyreg.dispatch_table.keys():
            copyreg.pickle(kind, partial(_reduced, caches[kind]))
            stack.callback(copyreg.dispatch_table.pop, kind)
        if script and "sage.all" not in pickler.list_registry_pickle_by_value():
            pickler.register_pickle_by_value(script)
            stack.callback(pickler.unregister_pickle_by_value, script)
        yield


def _reduced(by_value: Callable[[Any], Any], cached: Any) -> Any:
    """Pickle a cached function by value, or by name if a library has defined it."""
    module = sys.modules.get(cached.__module__)
    is_own = cached.__module__ in ("__main__", "sage.all")
    is_found = not is_own and getattr(module, cached.__name__, None) is cached
    return cached.__reduce__() if is_found else by_value(cached)


def _reduced_lru_cache(cached: Any) -> Any:
    return lru_cache(**cached.cache_parameters()), (cached.__wrapped__,)


def _in_parallel(task: Any, starts: range, size: int, n_jobs: int | None) -> Iterator[Any]:
    """Yield the results in order. The parts are sized already, so joblib must not batch them."""
    import joblib

    from .._arithmetic.libraries import register_pickles

    register_pickles()
    backend, _ = joblib.parallel.get_active_backend()
    plain = not backend.supports_return_generator  # and then it cannot send a lambda either
    task = joblib.wrap_non_picklable_objects(task) if plain else task
    calls: Iterator[Any] = ((task, (start, size), {}) for start in starts)
    if plain:
        with joblib.Parallel(n_jobs, batch_size=1) as parallel:
            while some := list(islice(calls, 4 * joblib.effective_n_jobs(n_jobs))):
                yield from parallel(some)
        return
    results = joblib.Parallel(n_jobs, return_as="generator", batch_size=1)(calls)
    try:
        for result in results:  # noqa: UP028 - "yield from" would close it outside the filter below
            yield result
    finally:
        with warnings.catch_warnings(action="ignore"):  # joblib warns when a search ends early
            results.close()


def _part(
    work: Work[Result], pieces: Callable[..., Any], settings: dict[str, int], start: int, size: int
) -> Result:
    """Do the work on the elements of some ranks, in a worker."""
    for name, value in settings.items():  # a worker process starts with the defaults
        setattr(limits, name, value)
    return work(pieces(start, size))
